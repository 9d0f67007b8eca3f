//! `decode store --rpc`: ranges of blocks.

use std::ops::RangeInclusive;

use serde_json::{Value, json};

use super::node::{Answer, Node, Request};
use super::{assert_fails, assert_reads_like, saved_result};
use crate::support::{Outcome, decode};

const SAMPLE: &str = "testdata/store/logs-later.json";
/// The sample's logs all lie before this block.
const BUSY_UNTIL: u64 = 20;
const LATEST_BLOCK: u64 = 200;

pub fn fetch(url: &str, options: &[&str]) -> Outcome {
    let address = saved_result(SAMPLE)[0]["address"].as_str().unwrap().to_owned();
    decode(&[&["store", "--rpc", url, "--address", &address], options].concat(), "")
}

/// A node that gives at most 100 blocks at a time.
pub fn answer(request: &Request) -> Answer {
    match blocks_of(request) {
        Some(blocks) if blocks.clone().count() > 100 => {
            Answer::error(-32602, "block range too wide")
        }
        _ => answer_any_range(request),
    }
}

fn answer_any_range(request: &Request) -> Answer {
    let Some(blocks) = blocks_of(request) else {
        assert_eq!(request.method, "eth_blockNumber");
        return Answer::result(json!(format!("{LATEST_BLOCK:#x}")));
    };
    let filter = &request.params[0];
    let Value::Array(mut logs) = saved_result(SAMPLE) else { panic!("no logs in {SAMPLE}") };
    logs.retain(|log| {
        log["address"] == filter["address"]
            && filter["topics"][0].as_array().unwrap().contains(&log["topics"][0])
            && blocks.contains(&quantity(&log["blockNumber"]))
    });
    Answer::result(logs.into())
}

fn blocks_of(request: &Request) -> Option<RangeInclusive<u64>> {
    let filter = (request.method == "eth_getLogs").then(|| &request.params[0])?;
    Some(quantity(&filter["fromBlock"])..=quantity(&filter["toBlock"]))
}

fn quantity(text: &Value) -> u64 {
    u64::from_str_radix(text.as_str().unwrap().strip_prefix("0x").unwrap(), 16).unwrap()
}

fn ranges_asked_of(node: &Node) -> Vec<RangeInclusive<u64>> {
    node.requests().iter().filter_map(blocks_of).collect()
}

#[test]
fn it_reads_like_the_saved_reply() {
    let node = Node::start(answer);
    assert_reads_like(|options| fetch(&node.url(), options), &["store", SAMPLE]);
    assert_reads_like(|options| fetch(&node.url(), options), &["store", SAMPLE, "--events"]);
}

#[test]
fn ranges_shrink_where_the_node_refuses_and_grow_after() {
    let is_too_much =
        |blocks: &RangeInclusive<u64>| *blocks.start() < BUSY_UNTIL && blocks.clone().count() > 3;
    let refusals: [fn() -> Answer; 2] =
        [|| Answer::error(-32005, "query exceeds max results"), || Answer::body(413, "")];
    for refusal in refusals {
        let node = Node::start(move |request| match blocks_of(request) {
            Some(blocks) if is_too_much(&blocks) => refusal(),
            _ => answer_any_range(request),
        });
        assert_reads_like(|options| fetch(&node.url(), options), &["store", SAMPLE]);

        let mut served = ranges_asked_of(&node);
        served.retain(|blocks| !is_too_much(blocks));
        assert!(served.iter().any(|blocks| blocks.clone().count() > 10), "{served:?}");
        assert!(served.iter().cloned().flatten().eq(0..=LATEST_BLOCK), "{served:?}");
    }
}

#[test]
fn the_options_bound_the_range() {
    let node = Node::start(answer);
    let fetch = |options: &[&str]| fetch(&node.url(), &[options, &["--from-block", "10"]].concat());
    assert_reads_like(fetch, &["store", SAMPLE, "--block", "14"]);
    assert_eq!(ranges_asked_of(&node), [10..=14]);
}

#[test]
fn a_block_after_the_latest_is_a_wrong_call() {
    let node = Node::start(answer);
    for option in ["--from-block", "--block"] {
        assert_fails(fetch(&node.url(), &[option, &(LATEST_BLOCK + 1).to_string()]), 2, option);
    }
}

#[test]
fn one_block_that_is_always_refused_is_named_and_not_skipped() {
    let node = Node::start(|request| match blocks_of(request) {
        Some(blocks) if blocks.contains(&12) => Answer::error(-32005, "response too large"),
        _ => answer_any_range(request),
    });
    assert_fails(fetch(&node.url(), &[]), 1, "12 to 12");
}

#[test]
fn a_node_without_the_method_is_not_asked_for_smaller_ranges() {
    let node = Node::start(|_| Answer::error(-32601, "method not found"));
    assert_fails(fetch(&node.url(), &["--block", "1000"]), 1, "method not found");
    assert_eq!(ranges_asked_of(&node), [0..=1000]);
}
