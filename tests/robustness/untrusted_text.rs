//! Stored text and names stay text: on a terminal, in a spreadsheet and in CI annotations.

use serde_json::json;

use crate::build::{epee, near_state, psibase_byte};
use crate::support::{Outcome, Scratch, decode};

/// Sets a terminal's title, starts a colour, reverses the line, and starts a command for CI.
const HOSTILE: &str = "\x1b]0;title\x07\u{9b}31m\u{202e}\r\n::error::payload";

/// Asserts that the text was shown, and that nothing in it can act.
#[track_caller]
fn assert_defused(outcome: &Outcome) {
    let shown = outcome.text() + &outcome.stderr;
    assert!(shown.contains("payload"), "the text is not shown:\n{shown:?}");
    assert!(!shown.contains(['\x1b', '\x07', '\u{9b}', '\u{202e}', '\r']), "{shown:?}");
    assert!(!shown.contains("\n::error::payload"), "{shown:?}");
}

fn assert_defused_in_views(call: &[&str], input: impl AsRef<[u8]>) {
    for view in ["table", "hexdump"] {
        assert_defused(&decode(&[call, &["-o", view]].concat(), &input).exits(0));
    }
}

fn schema_with_hostile_names() -> String {
    json!({"epee": 1, "types": {"Reply": {HOSTILE: HOSTILE}}}).to_string()
}

#[test]
fn epee_keys_and_strings_are_escaped() {
    // A string with any other control character is shown as hex anyway.
    let text = "\u{202e}\r\n::error::payload";
    let storage = epee::storage(1, &epee::string_entry(text, text.as_bytes()));
    assert_defused_in_views(&["epee", "--message", "ping"], storage);
}

#[test]
fn near_fields_keys_and_values_are_escaped() {
    let state = near_state([
        ("STATE".to_owned(), json!({HOSTILE: {"keyPrefix": "p"}}).to_string()),
        (format!("p{HOSTILE}"), json!({HOSTILE: HOSTILE}).to_string()),
        (format!("unclaimed{HOSTILE}"), HOSTILE.to_owned()),
    ]);
    assert_defused_in_views(&["near"], &state);

    let scratch = Scratch::new();
    let empty = scratch.write("empty.json", near_state([("STATE", "{}")]));
    assert_defused(&decode(&["diff", "near", &empty, "-", "-o", "table"], state).exits(1));
}

#[test]
fn neo_tables_segments_and_strings_are_escaped() {
    let key = json!({"prefix": 1, "segments": {"name": HOSTILE, "type": "String"}});
    let schema = json!({"storage": {HOSTILE: {"key": key, "value": "String"}}});
    let scratch = Scratch::new();
    let schema = scratch.write("schema.json", schema.to_string());
    let entry = format!("0x01{0}: 0x{0}\n", hex::encode(HOSTILE));
    assert_defused_in_views(&["neo", "-s", &schema], entry);
}

#[test]
fn psibase_members_and_strings_are_escaped() {
    let string = json!({"Custom": {"id": "string", "type": {"List": psibase_byte()}}});
    let scratch = Scratch::new();
    let schema =
        scratch.write("schema.json", json!({"T": {"Struct": {HOSTILE: string}}}).to_string());
    let packed = [&[4, 0, 0, 0, HOSTILE.len() as u8, 0, 0, 0], HOSTILE.as_bytes()].concat();
    assert_defused_in_views(&["psibase", "--type", "T", "-s", &schema], packed);
}

#[test]
fn a_store_string_is_escaped() {
    let field = ["store", "-s", "testdata/store/mud.config.ts", "--record=Hero", "--field=name"];
    assert_defused_in_views(&field, format!("0x{}", hex::encode(HOSTILE)));
}

#[test]
fn the_error_of_a_node_is_escaped() {
    let reply = json!({"jsonrpc": "2.0", "id": 1, "error": {"code": -1, "message": HOSTILE}});
    for format in ["store", "neo", "near"] {
        assert_defused(&decode(&[format], reply.to_string()).exits(1));
    }
}

#[test]
fn findings_are_escaped() {
    for output in ["text", "github", "sarif"] {
        assert_defused(
            &decode(&["check", "-", "-o", output], schema_with_hostile_names()).exits(1),
        );
    }
}

#[cfg(unix)]
#[test]
fn a_file_name_is_escaped() {
    let scratch = Scratch::new();
    assert_defused(&decode(&["epee", &scratch.path(HOSTILE)], "").exits(2));
    let file = scratch.write(HOSTILE, r#"{"epee": 2, "types": {}}"#);
    assert_defused(&decode(&["detect", &file, "-o", "table"], "").exits(0));
    assert_defused(&decode(&["check", &file], "").exits(1));

    let annotations = decode(&["check", &file, "-o", "github"], "").exits(1);
    assert_defused(&annotations);
    assert_eq!(annotations.text().matches("::").count(), 2, "{}", annotations.text());
}

#[test]
fn csv_marks_formulas_as_text_and_leaves_numbers_alone() {
    let state = r#"{"=key": "=1+1", "plus": "+1", "minus": "-A1", "at": " @SUM", "number": -5}"#;
    let csv = decode(&["near", "-o", "csv"], near_state([("STATE", state)])).succeeds_quietly();
    let rows = ["key,value", "'=key,'=1+1", "plus,'+1", "minus,'-A1", "at,' @SUM", "number,-5"];
    assert_eq!(csv.text().lines().collect::<Vec<_>>(), rows);
}

#[test]
fn csv_marks_a_formula_in_its_header_too() {
    let storage = epee::storage(1, &epee::string_entry("=1+1", b"x"));
    assert_eq!(decode(&["epee", "-o", "csv"], storage).succeeds_quietly().text(), "'=1+1\nx\n");
}
