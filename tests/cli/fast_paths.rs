//! What is spelled as usual takes a fast path. It must read exactly as any other spelling does.

use base64_simd::STANDARD;
use serde_json::{Value, json};

use crate::support::{Outcome, Scratch, decode};

/// Enough for a dump of over 512 kB, which is where scanning starts.
const ELEMENTS: usize = 3_000;

/// The text of a dump as a node prints it, and in spellings that are less and less usual.
fn spellings(elements: &[Value], wrap: impl Fn(Vec<Value>) -> Value) -> Vec<String> {
    let with_stranger_in_every = |step: usize| {
        let mut elements = elements.to_vec();
        elements.iter_mut().skip(step / 2).step_by(step).for_each(|one| one["extra"] = json!([]));
        wrap(elements).to_string()
    };
    let usual = wrap(elements.to_vec());
    vec![
        usual.to_string(),
        format!("{usual:#}"),
        usual.to_string().replace('+', "\\u002B").replace("0x12", "0x\\u00312"),
        with_stranger_in_every(100),
        with_stranger_in_every(1),
    ]
}

/// Asserts that every spelling has one outcome, and returns it.
fn assert_alike(args: &[&str], spellings: &[String]) -> Outcome {
    let first = decode(args, &spellings[0]);
    for (index, spelling) in spellings.iter().enumerate().skip(1) {
        let other = decode(args, spelling);
        assert_eq!((other.status, &other.stderr), (first.status, &first.stderr), "{index}");
        assert!(other.stdout == first.stdout, "spelling {index} prints something else");
    }
    first
}

fn pair(key: impl AsRef<[u8]>, value: impl AsRef<[u8]>) -> Value {
    json!({"key": STANDARD.encode_to_string(key), "value": STANDARD.encode_to_string(value)})
}

#[test]
fn store_logs() {
    let table = json!({"schema": {"id": "uint32", "note": "string"}, "key": ["id"]});
    let scratch = Scratch::new();
    let config = scratch.write("config.json", json!({"tables": {"Item": table}}).to_string());
    let address = format!("0x{}", "12".repeat(20));
    let row = |id: usize| {
        let value = json!({"note": id.to_string()});
        json!({"address": address, "table": "Item", "key": {"id": id}, "value": value})
    };
    let rows: Value = (0..ELEMENTS).map(row).collect();
    let args = ["store", "-s", &config];
    let mut logs = decode(&[&["encode"], &args[..]].concat(), rows.to_string()).exits(0).json();
    let logs = logs.as_array_mut().unwrap();
    for (block, log) in logs.iter_mut().enumerate() {
        log["blockNumber"] = json!(format!("{block:#x}"));
    }
    let reply = |logs| json!({"jsonrpc": "2.0", "id": 1, "result": logs});

    // Another contract's event takes the place of one row, and a reorganisation that of another.
    logs[7]["topics"] = json!([format!("0x{}", "ab".repeat(32))]);
    logs.push(logs[9].clone());
    logs[ELEMENTS]["removed"] = json!(true);
    let mut expected = rows.as_array().unwrap().clone();
    expected.retain(|row| row["key"]["id"] != 7 && row["key"]["id"] != 9);
    assert!(assert_alike(&args, &spellings(logs, reply)).exits(0).json() == json!(expected));

    // An explorer's full page, whose last log is not the Store's.
    let mut page = logs[..1_000].to_vec();
    page[999]["topics"] = logs[7]["topics"].clone();
    let warning = assert_alike(&args, &spellings(&page, reply)).exits(0).stderr;
    assert!(warning.contains("from block 999 on"), "{warning}");

    logs[2_345]["data"] = json!("0x00");
    let message = assert_alike(&args, &spellings(logs, reply)).exits(1).stderr;
    assert!(message.contains("result[2345].data"), "{message}");
}

#[test]
fn near_pairs() {
    let note = |id: usize| format!("{id} {}", "~>?".repeat(60));
    let entry = |id| pair(format!("m{id:04}"), json!(note(id)).to_string());
    let mut pairs = vec![pair("STATE", r#"{"notes":{"keyPrefix":"m"}}"#)];
    pairs.extend((0..ELEMENTS).map(entry));
    let reply = |values| json!({"jsonrpc": "2.0", "result": {"values": values}, "id": 1});

    let notes: Value = (0..ELEMENTS).map(|id| (format!("{id:04}"), note(id))).collect();
    let outcome = assert_alike(&["near"], &spellings(&pairs, reply)).succeeds_quietly();
    assert!(outcome.json() == json!({"notes": notes}));

    pairs[2_345]["value"] = json!("not base64");
    let message = assert_alike(&["near"], &spellings(&pairs, reply)).exits(1).stderr;
    assert!(message.contains("result.values[2345].value"), "{message}");
}

#[test]
fn neo_pages() {
    let mut pairs: Vec<Value> = (0..=u8::MAX).map(|byte| pair([1, byte], [byte; 3])).collect();
    let reply = |results| json!({"id": 1, "result": {"truncated": true, "results": results}});
    let args = ["neo", "-o", "jsonl"];

    let outcome = assert_alike(&args, &spellings(&pairs, reply)).exits(0);
    assert_eq!(outcome.text().lines().count(), pairs.len());
    assert!(outcome.stderr.contains("truncated"), "{}", outcome.stderr);

    pairs[200]["key"] = json!("not base64");
    let outcome = assert_alike(&args, &spellings(&pairs, reply)).exits(1);
    assert!(outcome.stderr.contains("result.results[200].key"), "{}", outcome.stderr);
    assert_eq!(outcome.text().lines().count(), 200);

    let lone_surrogate = decode(&args, r#"{"truncated":"\ud800","results":[]}"#).exits(1);
    assert!(lone_surrogate.stderr.contains("not valid JSON"), "{}", lone_surrogate.stderr);
}

#[test]
fn stored_json() {
    let values = [
        r#"{"a":[1.50,-0,null,true,{}],"b":"\ud83d\"é"}"#,
        r#"[{"value":"-12","typeInfo":"bigint"},{"value":"2024","typeInfo":"date"}]"#,
        r#"{"typeInfo":"bigint","value":"7"}"#,
        r#"{"value":"\u0037","typeInfo":"bigint"}"#,
        r#"{"value":"x","typeInfo":"bigint"}"#,
        r#"{"value":"7","typeInfo":"bigint","more":1}"#,
        r#"{"inner":{"pref\u0069x":"v","length":0}}"#,
    ];
    // The SDK writes no blanks, so one before a value keeps it from the fast path.
    let state = |blank: &str| {
        let entries = values.iter().zip('a'..);
        let mut pairs = vec![pair("STATE", r#"{"all":{"keyPrefix":"m"}}"#)];
        pairs
            .extend(entries.map(|(value, key)| pair(format!("m{key}"), format!("{blank}{value}"))));
        json!({"values": pairs}).to_string()
    };
    let printed = assert_alike(&["near", "--compact"], &[state(""), state(" ")]).exits(0).text();
    assert!(printed.contains(r#""b":["-12","2024"],"c":"7","d":"7""#), "{printed}");
    assert!(printed.contains(r#""g":{"inner":[]}"#), "{printed}");
}
