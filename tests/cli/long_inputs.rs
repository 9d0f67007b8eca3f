//! Inputs that are long enough to be shared among threads come out whole, and in order.

use serde_json::{Value, json};

use crate::support::{Scratch, decode};

/// With their notes, these take over 512 kB in binary and over 4 MB as a node's JSON, which is
/// where `decode` starts to cut an input into pieces.
const ITEMS: usize = 4_000;

/// It differs in length from its neighbours, and holds what looks like the start of an element.
fn note(id: usize) -> String {
    format!("{id} \"}},{{\"key\": {}", "x".repeat(700 + id % 200))
}

fn items() -> Value {
    (0..ITEMS).map(|id| json!({"id": id, "note": note(id)})).collect()
}

/// Encodes a document, and asserts that it decodes to the same text. Returns what was encoded.
fn assert_round_trip(format: &[&str], decoding: &[&str], document: &Value) -> Vec<u8> {
    let text = document.to_string();
    let encoded = decode(&[&["encode"], format].concat(), &text).succeeds_quietly().stdout;
    let decoded = decode(&[format, decoding, &["--compact"]].concat(), &encoded).succeeds_quietly();
    // `assert_eq!` would print megabytes.
    let same = text.bytes().zip(&decoded.stdout).take_while(|(one, other)| one == *other).count();
    assert!(decoded.stdout.trim_ascii_end() == text.as_bytes(), "it differs from byte {same} on");
    encoded
}

/// Asserts that a fault in the last item is named, and that nothing is printed before it.
fn assert_cut_is_found(args: &[&str], encoded: &[u8]) {
    let outcome = decode(args, &encoded[..encoded.len() - 1]).exits(1);
    assert!(outcome.stderr.contains(&format!("[{}].note", ITEMS - 1)), "{}", outcome.stderr);
    assert_eq!(outcome.stdout.len(), 0);
}

#[test]
fn an_epee_array() {
    let encoded = assert_round_trip(&["epee"], &[], &json!({"items": items()}));
    assert_cut_is_found(&["epee"], &encoded);
}

#[test]
fn a_psibase_list() {
    let schema = json!({
        "Items": {"List": {"Object": {"id": "u32", "note": "string"}}},
        "string": {"Custom": {"id": "string", "type": {"List": "u8"}}},
        "u32": {"Int": {"bits": 32, "isSigned": false}},
        "u8": {"Int": {"bits": 8, "isSigned": false}},
    });
    let scratch = Scratch::new();
    let schema = scratch.write("schema.json", schema.to_string());
    let format = ["psibase", "-s", &schema, "--type", "Items"];
    let encoded = assert_round_trip(&format, &[], &items());
    assert_cut_is_found(&format, &encoded);
}

#[test]
fn a_near_collection() {
    let state = json!({"items": {"$collection": "Vector", "prefix": "i", "entries": items()}});
    assert_round_trip(&["near"], &["--tagged"], &state);
}

#[test]
fn a_neo_dump() {
    let key = json!({"prefix": "item", "segments": {"name": "id", "type": "Integer"}});
    let scratch = Scratch::new();
    let schema = json!({"storage": {"Item": {"key": key, "value": "String"}}});
    let schema = scratch.write("schema.json", schema.to_string());
    let record =
        |id: usize| json!({"table": "Item", "key": {"id": id.to_string()}, "value": note(id)});
    assert_round_trip(
        &["neo", "-s", &schema],
        &["--from", "hex"],
        &(0..ITEMS).map(record).collect(),
    );
}

#[test]
fn a_store_history() {
    let table = json!({"schema": {"id": "uint32", "note": "string"}, "key": ["id"]});
    let scratch = Scratch::new();
    let config = scratch.write("config.json", json!({"tables": {"Item": table}}).to_string());
    let address = format!("0x{}", "12".repeat(20));
    let row = |id| {
        let value = json!({"note": note(id)});
        json!({"address": address, "table": "Item", "key": {"id": id}, "value": value})
    };
    assert_round_trip(&["store", "-s", &config], &[], &(0..ITEMS).map(row).collect());
}
