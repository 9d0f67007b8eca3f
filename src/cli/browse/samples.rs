//! Tests that the browser's model of each format's samples agrees with `-o json` and with the bytes.

use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use crate::diagnostic::Warnings;
use crate::formats::{Compile, Open, epee, near, neo, psibase, store};
use crate::input::{Input, SchemaFile};
use crate::output::views::browse::model::{Model, Node, Row};
use crate::output::{self, View};

fn sample(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("testdata").join(name)
}

fn schema(name: &str) -> SchemaFile {
    SchemaFile::open_with_zip(&sample(name)).unwrap()
}

fn model_of(options: impl Compile, name: &str) -> Model {
    let warnings = &mut Warnings::default();
    let compiled = options.compile(warnings).unwrap();
    let mut document = compiled.open(vec![Input::open(&sample(name)).unwrap()], warnings).unwrap();
    let (model, outcome) = Model::read(&mut document, warnings);
    outcome.unwrap();
    model
}

fn json_of(options: impl Compile, name: &str, view: View) -> String {
    let warnings = &mut Warnings::default();
    let compiled = options.compile(warnings).unwrap();
    let mut document = compiled.open(vec![Input::open(&sample(name)).unwrap()], warnings).unwrap();
    output::to_json(&mut document, view, warnings).unwrap()
}

fn rows(model: &Model) -> impl Iterator<Item = Row<'_>> {
    (0..model.tables().len())
        .flat_map(move |table| (0..).map_while(move |row| model.row(table, row)))
}

/// Every node of `row`, with its path.
fn nodes(row: Row<'_>) -> Vec<(Vec<usize>, Node<'_>)> {
    let (mut found, mut next) = (vec![(Vec::new(), row.root())], 0);
    while let Some((path, node)) = found.get(next).cloned() {
        let children = node.children().enumerate();
        found.extend(children.map(|(index, child)| ([&path[..], &[index]].concat(), child)));
        next += 1;
    }
    found
}

/// What jq's `filter` picks out of `value`.
fn pick<'v>(value: &'v Value, filter: &str) -> Option<&'v Value> {
    let filter = filter.strip_prefix('.').unwrap_or(filter);
    if filter.is_empty() {
        return Some(value);
    }
    let Some(rest) = filter.strip_prefix('[') else {
        let (name, rest) = filter.split_at(filter.find(['.', '[']).unwrap_or(filter.len()));
        return pick(value.get(name)?, rest);
    };
    let mut steps = serde_json::Deserializer::from_str(rest).into_iter();
    let child = match steps.next()?.ok()? {
        Value::String(name) => value.get(name),
        index => value.get(index.as_u64()? as usize),
    };
    pick(child?, rest[steps.byte_offset()..].strip_prefix(']')?)
}

fn assert_rows_are_the_lines(model: &Model, lines: &str) {
    let mut ours = Vec::from_iter(rows(model).map(|row| row.root().json(usize::MAX).unwrap()));
    let mut theirs = Vec::from_iter(lines.lines());
    ours.sort();
    theirs.sort_unstable();
    assert!(!ours.is_empty());
    assert_eq!(ours, theirs);
}

fn assert_picks(document: &Value, filter: &str, node: Node<'_>) {
    let expected: Value = serde_json::from_str(&node.json(usize::MAX).unwrap()).unwrap();
    assert_eq!(pick(document, filter), Some(&expected), "{filter}");
}

/// The model of a sample, once its rows and jq paths have been compared with the JSON.
fn checked(options: impl Compile + Clone, name: &str) -> Model {
    let model = model_of(options.clone(), name);
    assert_rows_are_the_lines(&model, &json_of(options.clone(), name, View::JsonLines));
    let document = serde_json::from_str(&json_of(options, name, View::Json)).unwrap();
    for row in rows(&model) {
        nodes(row)
            .iter()
            .for_each(|(path, node)| assert_picks(&document, &row.jq_path(path), *node));
    }
    model
}

/// Like [`checked`] for NEAR, whose `-o json` is one object, and has only the records' values.
fn checked_near(schema: Option<SchemaFile>, name: &str) -> Model {
    let whole = near::Options { schema, ..Default::default() };
    let records = near::Options { layout: near::Layout::Records, ..whole.clone() };
    let model = model_of(records.clone(), name);
    assert_rows_are_the_lines(&model, &json_of(records, name, View::JsonLines));
    let document = serde_json::from_str(&json_of(whole, name, View::Json)).unwrap();
    for row in rows(&model) {
        let is_in_set = row.caption().contains("Set");
        // The members of a record are `table`, `key` and `value`.
        for (path, node) in nodes(row) {
            let is_shown = if is_in_set { path == [1] } else { path.first() == Some(&2) };
            let names_table = node.json(usize::MAX).unwrap().contains("\"$table\"")
                || node.key().as_deref() == Some("$table");
            if is_shown && !names_table {
                assert_picks(&document, &row.jq_path(&path), node);
            }
        }
    }
    model
}

/// The text and the bytes of the first member called `key` that has bytes.
fn field<'m>(model: &'m Model, key: &str) -> (String, &'m [u8]) {
    let in_row = |row: Row<'m>| {
        let mut named =
            nodes(row).into_iter().filter(|(_, node)| node.key().as_deref() == Some(key));
        let (node, bytes) = named.find_map(|(_, node)| Some((node, node.bytes()?)))?;
        Some((node.text(usize::MAX), &row.sources()[bytes.source].bytes[bytes.range]))
    };
    rows(model).find_map(in_row).unwrap_or_else(|| panic!("no `{key}` has bytes"))
}

fn assert_text_is_its_bytes(model: &Model, key: &str) {
    let (text, bytes) = field(model, key);
    assert_eq!(text, String::from_utf8_lossy(bytes));
}

#[test]
fn epee_values_and_messages() {
    let options = epee::Options::default();
    assert_text_is_its_bytes(&checked(options.clone(), "epee/get_outs.bin"), "status");
    assert_text_is_its_bytes(&checked(options.clone(), "epee/p2p.pcap"), "status");
    checked(options.clone(), "epee/cut.pcap");
    checked(epee::Options { opens_blobs: true, ..options.clone() }, "epee/get_blocks.bin");
    checked(epee::Options { is_typed: true, ..options }, "epee/vote.bin");
}

#[test]
fn store_rows_and_events() {
    for mode in [store::Mode::Rows, store::Mode::Events] {
        let model = checked(store::Options { mode, ..Default::default() }, "store/logs.json");
        assert_text_is_its_bytes(&model, "name");
    }
}

#[test]
fn psibase_values_traces_and_snapshots() {
    let options =
        psibase::Options { schemas: vec![schema("psibase/bank.json")], ..Default::default() };
    let selector = Some(psibase::Selector::Action("credit".to_owned()));
    let action = psibase::Options { selector, ..options.clone() };
    assert_text_is_its_bytes(&checked(action, "psibase/credit.hex"), "memo");
    assert_text_is_its_bytes(&checked(options, "psibase/trace.json"), "memo");
    let snapshot = checked(psibase::Options::default(), "psibase/snapshot.bin");
    assert_eq!(field(&snapshot, "account").1.len(), 8);
}

#[test]
fn neo_entries_with_a_schema_and_without() {
    let schema = neo::SchemaChoice::File(schema("neo/token.schema.json"));
    let typed = checked(neo::Options { schema, ..Default::default() }, "neo/findstorage.json");
    assert_text_is_its_bytes(&typed, "Name");
    let untyped = checked(neo::Options::default(), "neo/findstorage.json");
    let (text, bytes) = field(&untyped, "$hex");
    assert_eq!(text, hex::encode(bytes));
}

#[test]
fn near_states_of_both_families() {
    let js = checked_near(None, "near/state.json");
    assert_eq!(field(&js, "year"), ("1818".to_owned(), &b"1818"[..]));
    let rust = checked_near(Some(schema("near/lib.rs")), "near/rust-state.json");
    assert_text_is_its_bytes(&rust, "title");
    checked_near(Some(schema("near/vault.rs")), "near/vault-state.json");
    checked_near(None, "near/vault-state.json");
}

#[test]
fn near_paths_lead_through_missing_slots_and_nested_collections() {
    let entries = [
        ("STATE", r#"{"a list":{"prefix":"v","length":5},"deep":[0,{"map":{"keyPrefix":"m"}}]}"#),
        ("v\0\0\0\0", "10"),
        ("v\x03\0\0\0", r#"{"prefix":"w","length":2}"#),
        ("v\x04\0\0\0", "14"),
        ("w\x01\0\0\0", "21"),
        ("mann.near", r#"{"n":1}"#),
        ("stray", "x"),
    ];
    let encode = |text| base64_simd::STANDARD.encode_to_string(text);
    let values = entries.map(|(key, value)| json!({"key": encode(key), "value": encode(value)}));
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, json!({"values": values}).to_string()).unwrap();
    let model = checked_near(None, file.path().to_str().unwrap());
    let filters = Vec::from_iter(rows(&model).map(|row| row.jq_path(&[])));
    for filter in [r#".["a list"][2][1]"#, r#".["a list"][3]"#, r#".deep[1].map["ann.near"]"#] {
        assert!(filters.iter().any(|found| found == filter), "{filter} in {filters:?}");
    }
}

#[test]
fn a_leaf_that_the_hexdump_does_not_split_off_marks_what_holds_it() {
    let typed = checked_near(Some(schema("near/vault.rs")), "near/vault-state.json");
    let hash = typed.row(0, 1).unwrap().root().child(2).unwrap();
    assert_eq!(hash.child(5).unwrap().bytes().unwrap().range, 17..49);
    assert_text_is_its_bytes(&checked_near(None, "near/vault-state.json"), "$text");
}
