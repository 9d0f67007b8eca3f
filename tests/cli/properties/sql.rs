//! Whatever names and values a stranger stores, `-o sql` gives SQLite what `-o jsonl` shows.

use proptest::prelude::*;
use serde_json::{Value, json};

use super::for_all;
use crate::sql::{cell, load, members, tables};
use crate::support::decode;

/// Text that SQL, or the `sqlite3` shell, could take for something else.
fn text() -> impl Strategy<Value = String> + Clone {
    const PIECES: &str =
        "'|\"|\0|\\0|\n|\r|\r\n|\n.quit\n|\ngo\n|\n/\n|.|;|--|/*|');|=|\u{1b}[2J|\u{202e}|é|1";
    let pieces = prop::sample::select(PIECES.split('|').collect::<Vec<_>>());
    prop::collection::vec(pieces, 0..=4).prop_map(String::from_iter)
}

fn names() -> impl Strategy<Value = Vec<String>> {
    const ALIKE: &str = "a A a_2 A_2 sqlite SQLite sqlite_master _sqlite_master decode_obstacles";
    let alike = prop::sample::select(ALIKE.split(' ').collect::<Vec<_>>()).prop_map(String::from);
    prop::collection::btree_set(prop_oneof![alike, text()], 1..=COLUMNS).prop_map(Vec::from_iter)
}

const COLUMNS: usize = 8;

/// A value as JSON text.
fn value() -> impl Strategy<Value = String> {
    let near_an_edge =
        (prop::sample::select(&[i64::MIN as i128, 1 << 63, 1 << 64][..]), -2..2_i128);
    let finite = any::<u64>().prop_map(f64::from_bits).prop_filter("finite", |it| it.is_finite());
    prop_oneof![
        prop::sample::select(&["null", "true", "false", "{}"][..]).prop_map(String::from),
        near_an_edge.prop_map(|(edge, step)| (edge + step).to_string()),
        any::<i128>().prop_map(|integer| integer.to_string()),
        finite.prop_map(|double| json!(double).to_string()),
        any::<i32>().prop_map(|integer| json!(f64::from(integer) / 80.0).to_string()),
        text().prop_map(|text| json!(text).to_string()),
        (text(), text()).prop_map(|(name, text)| json!({name: [text]}).to_string()),
    ]
}

/// A near-sdk-js state with a vector for each table, which holds an object for each row.
fn state(tables: &[String], columns: &[String], rows: &[Vec<String>]) -> String {
    let base64 = |bytes: &[u8]| base64_simd::STANDARD.encode_to_string(bytes);
    let entry =
        |key: &[u8], json: String| json!({"key": base64(key), "value": base64(json.as_bytes())});
    let (mut root, mut entries) = (json!({}), Vec::new());
    for (table, prefix) in tables.iter().zip('a'..) {
        root[table] = json!({"prefix": prefix, "length": rows.len()});
        for (row, index) in rows.iter().zip(0_u8..) {
            let member = |(name, value)| format!("{}:{value}", json!(name));
            let members: Vec<String> = columns.iter().zip(row).map(member).collect();
            entries
                .push(entry(&[prefix as u8, index, 0, 0, 0], format!("{{{}}}", members.join(","))));
        }
    }
    entries.push(entry(b"STATE", root.to_string()));
    json!({"values": Value::Array(entries)}).to_string()
}

/// A name changes only if SQLite could not have it.
fn assert_named(found: &str, name: &str, all: &[String]) {
    let folded = name.to_ascii_lowercase();
    let spelled = |name: &str| name.replace('\0', "\\0").replace("\r\n", "\\r\n");
    let alike = all.iter().filter(|other| spelled(other).eq_ignore_ascii_case(&spelled(name)));
    if alike.count() > 1 || folded.contains("sqlite_") || folded == "decode_obstacles" {
        assert!(found.contains(&spelled(name)), "{name:?} became {found:?}");
    } else {
        assert_eq!(found, spelled(name));
    }
}

#[test]
fn names_stay_names_and_cells_keep_their_values() {
    let rows = prop::collection::vec(prop::collection::vec(value(), COLUMNS), 1..6);
    for_all((names(), names(), rows), |(table_names, columns, rows)| {
        let state = state(&table_names, &columns, &rows);
        let [sql, lines] =
            ["sql", "jsonl"].map(|view| decode(&["near", "-o", view], &state).exits(0).text());
        assert!(
            !sql.contains('\0') && !sql.contains("\r\n"),
            "the shell would lose part of {sql:?}"
        );

        let records = lines.lines().map(|line| members(line).unwrap());
        let records: Vec<_> = records.filter(|it| it["table"].get() != "\"STATE\"").collect();
        let mut tables = tables(&load(&sql));
        tables.retain(|table| table.name != "STATE");
        assert_eq!((tables.len(), records.len()), (table_names.len(), tables.len() * rows.len()));
        for (table, records) in tables.iter().zip(records.chunks(rows.len())) {
            let name: String = serde_json::from_str(records[0]["table"].get()).unwrap();
            assert_named(&table.name, &name, &table_names);
            for (found, name) in table.columns[1..].iter().zip(&columns) {
                assert_named(found, name, &columns);
            }
            let expected = records.iter().map(|record| {
                let value = members(record["value"].get()).unwrap();
                let cells = columns.iter().map(|name| cell(value[name]));
                [cell(record["key"])].into_iter().chain(cells).collect::<Vec<_>>()
            });
            assert_eq!(table.rows, expected.collect::<Vec<_>>());
        }
    });
}
