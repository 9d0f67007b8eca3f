//! Inputs that are long enough to be shared among threads come out whole, and in order.

use base64_simd::STANDARD;
use serde_json::{Value, json};

use crate::support::{Scratch, decode};

/// With their notes, these take 3 MB in binary, which is many chunks for every format.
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
    assert_same(decoded.stdout.trim_ascii_end(), &text);
    let indented = decode(&[format, decoding].concat(), &encoded).succeeds_quietly();
    assert_same(indented.stdout.trim_ascii_end(), &format!("{document:#}"));
    encoded
}

/// `assert_eq!` would print megabytes.
#[track_caller]
fn assert_same(printed: &[u8], expected: &str) {
    let same = expected.bytes().zip(printed).take_while(|(one, other)| one == *other).count();
    assert!(printed == expected.as_bytes(), "it differs from byte {same} on");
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
fn keys_out_of_order_late_in_an_epee_array() {
    let last = |mut document: Value, item| {
        document["items"][ITEMS - 1] = item;
        decode(&["encode", "epee"], document.to_string()).succeeds_quietly().stdout
    };
    let encoded = last(json!({"items": items()}), json!({"a": 1, "b": 2}));
    let rename_last = |key: u8| {
        let mut renamed = encoded.clone();
        renamed[encoded.iter().rposition(|&byte| byte == b'b').unwrap()] = key;
        decode(&["epee"], renamed)
    };
    let unsorted = rename_last(b'A').succeeds_quietly().json();
    assert_eq!(unsorted["items"][ITEMS - 1].to_string(), r#"{"a":1,"A":2}"#);
    let repeated = rename_last(b'a').exits(1);
    assert!(repeated.stderr.contains("duplicate key"), "{}", repeated.stderr);
    assert_eq!(repeated.stdout.len(), 0);
}

#[test]
fn a_screen_counts_the_elements_that_it_leaves_out() {
    let document = json!({"items": items(), "last": "here"}).to_string();
    let encoded = decode(&["encode", "epee"], document).succeeds_quietly().stdout;
    let screen = decode(&["epee", "--width", "80"], encoded).succeeds_quietly().text();
    assert!(screen.contains(&format!("… {} more", ITEMS - 25)), "{screen}");
    assert!(screen.trim_end().ends_with("here"), "{screen}");
}

#[test]
fn a_diff_finds_the_few_changes_in_a_long_value() {
    let (old, mut new) = (json!({"items": items()}), json!({"items": items(), "more": 1}));
    new["items"][1_234]["id"] = json!(12_340);
    new["items"].as_array_mut().unwrap().pop();
    let scratch = Scratch::new();
    let [old, new] = [("old", old), ("new", new)].map(|(name, document)| {
        scratch.write(name, decode(&["encode", "epee"], document.to_string()).exits(0).stdout)
    });
    let changes = decode(&["diff", "epee", &old, &new], "").exits(1).json();
    let summary = |change: &Value| json!([change["change"], change["path"]]);
    assert_eq!(
        changes.as_array().unwrap().iter().map(summary).collect::<Value>(),
        json!([
            ["changed", ["items", 1_234, "id"]],
            ["removed", ["items", ITEMS - 1]],
            ["added", ["more"]]
        ])
    );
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
fn a_psibase_snapshot() {
    const DAMAGED: usize = 1_000;
    let schema = json!({
        "service": "0",
        "types": {
            "string": {"Custom": {"id": "string", "type": {"List": "u8"}}},
            "u32": {"Int": {"bits": 32, "isSigned": false}},
            "u8": {"Int": {"bits": 8, "isSigned": false}},
        },
        "database": {"service": [{
            "name": "Items",
            "table": 0,
            "type": {"Struct": {"id": "u32", "note": "string"}},
            "indexes": [[{"path": [0]}]],
        }]},
    });
    let sized = |bytes: &[u8]| [&(bytes.len() as u32).to_le_bytes(), bytes].concat();
    let (mut snapshot, mut expected) = (vec![0x00, 0xCF, 0x88, 0x73, 0, 0, 0, 0], Vec::new());
    for id in 0..ITEMS {
        // The account `0` has the number 256.
        let key = [&256_u64.to_be_bytes()[..], &[0; 3], &(id as u32).to_be_bytes()].concat();
        let slots = [id as u32, 4].map(u32::to_le_bytes).concat();
        let (row, value) = match id % DAMAGED {
            0 => (vec![0xAB], json!({"$hex": "AB"})),
            _ => {
                ([slots, sized(note(id).as_bytes())].concat(), json!({"id": id, "note": note(id)}))
            }
        };
        snapshot.extend([vec![0; 4], sized(&key), sized(&row)].concat());
        expected.push(json!({"table": "0::Items", "key": {"id": id}, "value": value}));
    }
    let scratch = Scratch::new();
    let schema = scratch.write("schema.json", schema.to_string());
    let decoded = decode(&["psibase", "-s", &schema, "--compact"], &snapshot).exits(0);
    assert_same(decoded.stdout.trim_ascii_end(), &Value::from(expected).to_string());
    assert!(decoded.stderr.contains(&format!("({} times)", ITEMS / DAMAGED)), "{}", decoded.stderr);
}

#[test]
fn a_near_collection() {
    let state = json!({"items": {"$collection": "Vector", "prefix": "i", "entries": items()}});
    assert_round_trip(&["near"], &["--tagged"], &state);
}

#[test]
fn near_collections_that_share_prefixes_give_one_warning_on_every_run() {
    let pair = |key: &str, value: Value| {
        let [key, value] = [key, &value.to_string()].map(|text| STANDARD.encode_to_string(text));
        json!({"key": key, "value": value})
    };
    let entry = |index: usize| {
        pair(&format!("m{index:05}"), json!({"prefix": format!("v{}.", index % 300), "length": 0}))
    };
    let state = pair("STATE", json!({"users": {"keyPrefix": "m"}}));
    let values: Value = [state].into_iter().chain((0..8_000).map(entry)).collect();
    let page = json!({"values": values}).to_string();
    for _ in 0..12 {
        let warnings = decode(&["near", "--compact"], &page).exits(0).stderr;
        assert!(warnings.contains("the prefix `v0.` too"), "{warnings}");
    }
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
