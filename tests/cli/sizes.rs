//! `--sizes` adds up to the stored bytes, which these tests count from the inputs themselves.

use std::collections::HashMap;
use std::fs;

use serde_json::Value;

use crate::support::{decode, project_path, read_text};

/// Asserts that the sizes of a call add up to `stored`, for programs and in the table view.
#[track_caller]
fn assert_total(args: &[&str], input: &[u8], stored: usize) {
    let sizes = |view| decode(&[args, &["--sizes", "-o", view]].concat(), input).exits(0);
    let json = sizes("json").json();
    let bytes = json.as_array().unwrap().iter().map(|size| size["bytes"].as_u64().unwrap());
    assert_eq!(bytes.sum::<u64>(), stored as u64, "{args:?}: {json}");
    assert_eq!(total_line(&sizes("table").text())[2], stored.to_string(), "{args:?}");
}

/// The cells of the table view's last line, without the commas of numbers.
fn total_line(table: &str) -> Vec<String> {
    table.lines().last().unwrap().split_whitespace().map(|cell| cell.replace(',', "")).collect()
}

fn read_json(file: &str) -> Value {
    serde_json::from_str(&read_text(&project_path(file))).unwrap()
}

/// The size of each `{"key": BASE64, "value": BASE64}` anywhere in `json`.
fn pair_sizes(json: &Value) -> Vec<usize> {
    let size =
        |text: &Value| base64_simd::STANDARD.decode_to_vec(text.as_str().unwrap()).unwrap().len();
    match json {
        Value::Object(pair) if pair.contains_key("key") => {
            vec![size(&pair["key"]) + size(&pair["value"])]
        }
        Value::Object(members) => members.values().flat_map(pair_sizes).collect(),
        Value::Array(elements) => elements.iter().flat_map(pair_sizes).collect(),
        _ => Vec::new(),
    }
}

#[test]
fn neo_counts_every_key_and_value() {
    let dump = "testdata/neo/findstorage.json";
    let stored = pair_sizes(&read_json(dump)).iter().sum();
    for schema in ["--schema=testdata/neo/token.schema.json", "--infer", "--no-schema"] {
        assert_total(&["neo", dump, schema], b"", stored);
    }
}

#[test]
fn near_counts_every_key_and_value_and_their_stake() {
    for args in [
        &["near", "testdata/near/state.json"][..],
        &["near", "testdata/near/rust-state.json"],
        &["near", "testdata/near/rust-state.json", "-s", "testdata/near/lib.rs"],
        &["near", "testdata/near/vault-state.json"],
        &["near", "testdata/near/vault-state.json", "-s", "testdata/near/vault.rs"],
    ] {
        let sizes = pair_sizes(&read_json(args[1]));
        assert_total(args, b"", sizes.iter().sum());

        let yocto: u128 = sizes.iter().map(|&size| (size as u128 + 40) * 10_u128.pow(19)).sum();
        let table = decode(&[args, &["--sizes", "-o", "table"]].concat(), "").text();
        let total = total_line(&table);
        let (whole, fraction) = total[3].split_once('.').unwrap();
        assert_eq!(format!("{whole}{fraction:0<24}").parse(), Ok(yocto), "{args:?}");
    }
}

/// Replays only the lengths of the records, from the ABI of the four events.
#[test]
fn store_counts_the_final_rows() {
    let file = "testdata/store/logs.json";
    let mut records: HashMap<(String, Vec<u8>), (usize, usize)> = HashMap::new();
    for log in read_json(file)["result"].as_array().unwrap() {
        let data = hex::decode(&log["data"].as_str().unwrap()[2..]).unwrap();
        let word = |at: usize| usize::from_be_bytes(*data[at..at + 32].last_chunk().unwrap());
        let length_of = |argument: usize| word(word(32 * argument));
        let key = data[word(0) + 32..][..32 * length_of(0)].to_vec();
        let id = (log["topics"][1].to_string(), key);
        match &log["topics"][0].as_str().unwrap()[..10] {
            "0x8dbb3a96" => drop(records.insert(id, (length_of(1), length_of(3)))),
            "0x8c0b5119" => {
                let (fixed, _) = records.entry(id).or_default();
                *fixed = (*fixed).max(word(32) + length_of(2));
            }
            "0xfe158a7a" => {
                let (_, dynamic) = records.entry(id).or_default();
                *dynamic = *dynamic + length_of(5) - word(32 * 3);
            }
            "0x0e1f72f4" => drop(records.remove(&id)),
            other => panic!("{other} is no event of a Store"),
        }
    }
    let sizes = records.iter().map(|((_, key), (fixed, dynamic))| key.len() + fixed + dynamic);
    let stored = sizes.sum();
    assert_total(&["store", file], b"", stored);
    assert_total(&["store", file, "--raw"], b"", stored);
}

fn levin_frame(command: u32, flags: u32, body: &[u8]) -> Vec<u8> {
    let numbers = [command, 0, flags, 1].map(u32::to_le_bytes).concat();
    let length = (body.len() as u64).to_le_bytes();
    [&b"\x01\x21\x01\x01\x01\x01\x01\x01"[..], &length, &[0], &numbers, body].concat()
}

#[test]
fn levin_counts_whole_frames_with_fragments_and_noise() {
    let (request, begin, end) = (1, 4, 8);
    let message = levin_frame(1003, request, b"\x01\x11\x01\x01\x01\x01\x02\x01\x01\x00");
    let filled = [&message[..], &[0; 7]].concat();
    let stream = [
        levin_frame(0, begin, &filled[..25]),
        levin_frame(0, end, &filled[25..]),
        levin_frame(0, begin | end, &[0; 25]),
        message,
    ]
    .concat();
    assert_total(&["epee"], &stream, stream.len());
}

#[test]
fn a_snapshot_counts_every_key_and_value() {
    let snapshot = fs::read(project_path("testdata/psibase/snapshot.bin")).unwrap();
    let size_at = |at: usize| u32::from_le_bytes(*snapshot[at..].first_chunk().unwrap()) as usize;
    let (mut at, mut stored) = (8, 0);
    while at < snapshot.len() {
        let key = size_at(at + 4);
        let value = size_at(at + 8 + key);
        stored += key + value;
        at += 12 + key + value;
    }
    assert_total(&["psibase", "--indexes"], &snapshot, stored);
}

#[test]
fn a_value_counts_every_byte() {
    for file in ["testdata/epee/get_blocks.bin", "testdata/epee/get_outs.bin"] {
        let storage = fs::read(project_path(file)).unwrap();
        assert_total(&["epee"], &storage, storage.len());
    }
    let digits = read_text(&project_path("testdata/psibase/transaction.hex"));
    let packed = hex::decode(digits.trim().trim_start_matches("0x")).unwrap();
    assert_total(&["psibase", "--type", "SignedTransaction"], &packed, packed.len());
    assert_total(&["neo", "0x4102210105280161"], b"", 8);
}
