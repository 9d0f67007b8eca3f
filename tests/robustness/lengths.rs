//! Counts and lengths that lie, and values that take no bytes.

use serde_json::json;

use crate::build::{epee, near_state, psibase_byte, rust_contract, sample};
use crate::capped::{VIEWS, Verdicts, capped};
use crate::support::Scratch;

/// Times 8, this overflows to 0.
const HUGE: u64 = 1 << 61;

const DELETE_RECORD: &str = "0x0e1f72f429eb97e64878619984a91e687ae91610348b9ff4216782cc96e49d07";
const SPLICE_STATIC: &str = "0x8c0b5119d4cec7b284c6b1b39252a03d1e2f2d7451a5895562524c113bb952be";

fn store_log(topic: &str, words: &[u64]) -> String {
    let data: String = words.iter().map(|word| format!("{word:064x}")).collect();
    let table = format!("0x{}", hex::encode(format!("tb{:\0<14}{:\0<16}", "app", "Pet")));
    let address = format!("0x{}", "11".repeat(20));
    json!([{"address": address, "topics": [topic, table], "data": format!("0x{data}")}]).to_string()
}

#[test]
fn epee_counts_are_held_against_the_bytes_left() {
    let arrays = [epee::U64, epee::STRING, epee::OBJECT].map(|element| epee::ARRAY_OF | element);
    for wire_type in arrays.into_iter().chain([epee::STRING]) {
        let storage = epee::storage(1, &epee::entry("liar", wire_type, &epee::varint(HUGE)));
        for view in VIEWS {
            capped(&["epee", "-o", view], &storage).exits(1).says("liar").says(&HUGE.to_string());
        }
    }
    capped(&["epee"], epee::storage(HUGE, &[])).refuses(&HUGE.to_string());
}

#[test]
fn a_levin_length_is_not_believed() {
    for length in [1 << 32, u64::MAX] {
        capped(&["epee", "-o", "jsonl"], epee::levin_header(length)).refuses("cut short");
    }
}

#[test]
fn a_packet_length_is_not_believed() {
    let mut capture = sample("epee/p2p.pcap");
    let lengths_of_first_packet = 32..40;
    capture[lengths_of_first_packet].fill(0xff);
    assert_eq!(capped(&["epee"], capture).exits(0).says("cut short").json(), json!([]));
}

#[test]
fn an_http_chunk_length_is_not_believed() {
    let reply = "HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\nffffffffffffffff\r\nabc";
    capped(&["epee"], reply).refuses("cut short");
}

#[test]
fn a_fracpack_size_is_not_believed() {
    capped(&["psibase", "--type", "string", "0xffffffff41"], "").refuses("4294967295");
}

#[test]
fn a_neo_count_is_not_believed() {
    for item in ["40ffffffffffffffffff", "400128ffffffffffffffffff"] {
        let call = ["neo", "--no-schema", "--type", "Array<String>", &format!("0x{item}")];
        assert_eq!(capped(&call, "").exits(0).says("warning:").json(), json!({"$hex": item}));
    }
}

#[test]
fn a_store_count_is_not_believed() {
    capped(&["store"], store_log(DELETE_RECORD, &[32, HUGE])).refuses("keyTuple");
}

#[test]
fn a_splice_far_beyond_a_record_allocates_nothing() {
    let (key_offset, start, data_offset) = (96, (1 << 48) - 1, 128);
    let log = store_log(SPLICE_STATIC, &[key_offset, start, data_offset, 0, 1, 0]);
    let rows = capped(&["store"], log).exits(0).says("surplus").json();
    assert_eq!(rows[0]["table"], "app__Pet");
}

#[test]
fn the_length_of_a_near_vector_is_not_counted_up_to() {
    let state = json!({"log": {"prefix": "p", "length": u32::MAX}}).to_string();
    let shown = capped(&["near"], near_state([("STATE", state)])).exits(0).says("missing").json();
    assert_eq!(shown, json!({"log": [{"$missing": u32::MAX}]}));
}

#[test]
fn a_borsh_count_is_not_believed() {
    let scratch = Scratch::new();
    for field in ["liar: Vec<u64>", "liar: String", "liar: Vec<()>"] {
        let source = scratch.write("lib.rs", rust_contract("", field));
        capped(&["near", "-s", &source], near_state([("STATE", [0xff; 4])])).refuses("liar");
    }
}

#[test]
fn huge_borsh_arrays_of_nothing_are_refused() {
    let scratch = Scratch::new();
    let source = scratch.write("lib.rs", rust_contract("", "a: [[(); 4000000000]; 4000000000]"));
    capped(&["near", "-s", &source], near_state([("STATE", [0])])).refuses("size 0");
}

#[test]
fn huge_fracpack_arrays_are_refused_with_their_schema() {
    let elements = [(json!({"Struct": {}}), "zero-size-element"), (psibase_byte(), "too-large")];
    for (element, rule) in elements {
        let schema = json!({"Huge": {"Array": {"type": element, "len": u64::MAX.to_string()}}});
        capped(&["psibase", "0x00", "--type", "Huge", "-s", "-"], schema.to_string()).refuses(rule);
    }
}

#[test]
fn the_zeros_of_an_encoded_frame_are_bounded() {
    let noise = json!([{"kind": "noise", "command": 0, "value": null, "length": HUGE}]);
    capped(&["encode", "epee"], noise.to_string()).refuses("length");
    let padded = json!([{"kind": "request", "command": 1, "value": {}, "padding": HUGE}]);
    capped(&["encode", "epee"], padded.to_string()).refuses("padding");
}

#[test]
fn the_zeros_of_many_encoded_frames_are_bounded_together() {
    let noise = json!({"kind": "noise", "command": 0, "value": null, "length": 100_000_000});
    capped(&["encode", "epee"], json!(vec![noise; 100]).to_string()).refuses("limit");
}
