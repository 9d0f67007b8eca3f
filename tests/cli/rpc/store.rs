//! `decode store --rpc`: ranges of blocks, from the last one backwards.

use std::ops::RangeInclusive;

use serde_json::{Value, json};

use super::node::{Answer, Node, Request};
use super::{assert_fails, assert_reads_like, saved_result};
use crate::support::{Outcome, Scratch, decode};

/// Its logs lie in the blocks from 10 to below 20. The Tables table's own row is not among them.
const SAMPLE: &str = "testdata/store/logs-later.json";
const STORE: &str = "0x486ea46224d1bb4fb680f34f7c9ad96a8f24ec88";
const OTHER_STORE: &str = "0x00000000000000000000000000000000000000aa";
const LATEST_BLOCK: u64 = 200;

/// The HTTP status, code and message of a refusal.
type Refusal = (u16, i32, &'static str);
const TOO_WIDE: Refusal = (200, -32602, "exceed maximum block range");

pub fn fetch(url: &str, options: &[&str]) -> Outcome {
    decode(&[&["store", "--rpc", url, "--address", STORE], options].concat(), "")
}

/// A node with the sample's logs, which gives at most 100 blocks at a time.
pub fn answer(request: &Request) -> Answer {
    if is_wider(request, 100) { refuse(TOO_WIDE) } else { Chain::sample().answer(request) }
}

#[derive(Clone)]
struct Chain {
    logs: Vec<Value>,
    latest_block: u64,
}

impl Chain {
    fn sample() -> Chain {
        let Value::Array(logs) = saved_result(SAMPLE) else { panic!("no logs in {SAMPLE}") };
        Chain { logs, latest_block: LATEST_BLOCK }
    }

    /// Adds the Tables table's own row, and then the sample's logs, for a Store made in `block`.
    fn with_store(mut self, address: &str, block: u64) -> Chain {
        let sample = Chain::sample().logs;
        let id = |log: &Value| log["topics"][1].as_str().unwrap()[2..].to_owned();
        let (mut own_row, tables, hero) = (sample[0].clone(), id(&sample[0]), id(&sample[2]));
        own_row["data"] = own_row["data"].as_str().unwrap().replace(&hero, &tables).into();
        own_row["blockNumber"] = json!("0x0");
        self.logs.extend([own_row].into_iter().chain(sample).map(|mut log| {
            log["blockNumber"] = json!(format!("{:#x}", block + quantity(&log["blockNumber"])));
            log["address"] = json!(address);
            log
        }));
        self
    }

    /// Adds 1,200 copies of a write, with `per_block` in each block from 100 on.
    fn with_many_logs(mut self, per_block: usize) -> Chain {
        let write = self.logs[2].clone();
        self.logs.extend((0..1200).map(|index| {
            let mut log = write.clone();
            log["blockNumber"] = json!(100 + index / per_block);
            log["logIndex"] = json!(index);
            log
        }));
        self
    }

    fn logs_for(&self, request: &Request) -> Vec<Value> {
        let (filter, blocks) = (&request.params[0], blocks_of(request).unwrap());
        let fits = |wanted: &Value, value| {
            wanted.as_array().map_or(wanted == value, |any| any.contains(value))
        };
        let logs = self.logs.iter().filter(|log| {
            fits(&filter["address"], &log["address"])
                && fits(&filter["topics"][0], &log["topics"][0])
                && blocks.contains(&quantity(&log["blockNumber"]))
        });
        logs.cloned().collect()
    }

    fn answer(&self, request: &Request) -> Answer {
        let has_code = || self.logs.iter().any(|log| log["address"] == request.params[0]);
        Answer::result(match request.method.as_str() {
            "eth_blockNumber" => json!(format!("{:#x}", self.latest_block)),
            "eth_getCode" => json!(if has_code() { "0x6080" } else { "0x" }),
            _ => self.logs_for(request).into(),
        })
    }

    /// A node that answers from this chain, unless `exception` has an answer.
    fn serve(&self, exception: impl Fn(&Request) -> Option<Answer> + Send + 'static) -> Node {
        let chain = self.clone();
        Node::start(move |request| exception(request).unwrap_or_else(|| chain.answer(request)))
    }

    /// A node that sends the first 1,000 logs of a range, as Blockscout does.
    fn serve_capped(&self) -> Node {
        let chain = self.clone();
        self.serve(move |request| {
            blocks_of(request)?;
            Some(Answer::result(chain.logs_for(request).into_iter().take(1000).collect()))
        })
    }

    /// Asserts that a fetch, and the file that it saves, read like all of the chain's logs.
    #[track_caller]
    fn assert_is_fetched(&self, node: &Node) {
        let scratch = Scratch::new();
        let whole = scratch.write("whole.json", json!(self.logs).to_string());
        assert_reads_like(|options| fetch(&node.url(), options), &["store", &whole, "--events"]);
    }
}

fn refuse((status, code, message): Refusal) -> Answer {
    Answer::body(status, json!({"error": {"code": code, "message": message}}))
}

fn blocks_of(request: &Request) -> Option<RangeInclusive<u64>> {
    let filter = (request.method == "eth_getLogs").then(|| &request.params[0])?;
    Some(quantity(&filter["fromBlock"])..=quantity(&filter["toBlock"]))
}

fn width(blocks: &RangeInclusive<u64>) -> u64 {
    blocks.end() - blocks.start() + 1
}

fn is_wider(request: &Request, most: u64) -> bool {
    blocks_of(request).is_some_and(|blocks| width(&blocks) > most)
}

fn quantity(number: &Value) -> u64 {
    let from_hex = |text: &str| u64::from_str_radix(text.strip_prefix("0x").unwrap(), 16).unwrap();
    number.as_u64().unwrap_or_else(|| from_hex(number.as_str().unwrap()))
}

fn ranges_asked_of(node: &Node) -> Vec<RangeInclusive<u64>> {
    node.requests().iter().filter_map(blocks_of).collect()
}

/// Refuses the ranges that reach `block` or below. `Retry-After: 0` spares the test all waits.
fn refuse_up_to(block: u64, refusal: Refusal) -> impl Fn(&Request) -> Option<Answer> {
    move |request| (*blocks_of(request)?.start() <= block).then(|| refuse(refusal).retry_after(0))
}

#[test]
fn it_reads_like_the_saved_reply() {
    let node = Chain::sample().serve(|request| is_wider(request, 4).then(|| refuse(TOO_WIDE)));
    assert_reads_like(|options| fetch(&node.url(), options), &["store", SAMPLE]);
    assert_reads_like(|options| fetch(&node.url(), options), &["store", SAMPLE, "--events"]);
}

#[test]
fn too_much_halves_the_range_with_no_second_try() {
    let refusals: [fn() -> Answer; 10] = [
        || refuse(TOO_WIDE),
        || refuse((200, -32005, "query returned more than 10000 results")),
        || refuse((400, -32600, "up to a 500 block range")),
        || refuse((413, -32614, "limited to a 10,000 range")),
        || refuse((503, -32005, "Too many logs requested")),
        || refuse((500, -32020, "backend response too large")),
        || refuse((200, 1, "words that nobody has seen")),
        || Answer::body(408, ""),
        || Answer::body(504, "<html>Gateway Time-out</html>"),
        || Answer::CutShort,
    ];
    for refusal in refusals {
        let node = Chain::sample().serve(move |request| is_wider(request, 101).then(refusal));
        assert_reads_like(|options| fetch(&node.url(), options), &["store", SAMPLE]);
        assert_eq!(ranges_asked_of(&node), [0..=200, 100..=200, 0..=99]);
    }
}

#[test]
fn not_now_repeats_the_same_range() {
    let refusals: [Refusal; 9] = [
        (429, -32090, "call limit exhausted, retry in 10s"),
        (200, 429, "compute units per second capacity"),
        (200, -32007, "25/second"),
        (200, -32012, "6000/sec"),
        (200, -32000, "Request limit reached"),
        (200, -32005, "project ID request rate exceeded"),
        (200, -32602, "block range extends beyond current head block"),
        (400, -32602, "block is out of range"),
        (400, -32019, "not there yet"),
    ];
    for refusal in refusals {
        let node = Chain::sample().serve(move |it| (it.number == 2).then(|| refuse(refusal)));
        assert_reads_like(|options| fetch(&node.url(), options), &["store", SAMPLE]);
        assert_eq!(ranges_asked_of(&node), [0..=200, 0..=200], "{refusal:?}");
    }
}

#[test]
fn a_refusal_of_access_or_of_the_method_ends_the_fetch() {
    let refusals = [
        ((200, -32601, "method not found"), 1),
        ((401, -32000, "unknown key"), 2),
        ((403, -32000, "not on this plan"), 2),
    ];
    for (refusal, status) in refusals {
        let node = Chain::sample().serve(refuse_up_to(LATEST_BLOCK, refusal));
        assert_fails(fetch(&node.url(), &[]), status, refusal.2);
        assert_eq!(ranges_asked_of(&node), [0..=200]);
    }
}

#[test]
fn a_page_of_exactly_1000_logs_is_asked_for_in_halves() {
    let chain = Chain::sample().with_many_logs(100);
    chain.assert_is_fetched(&chain.serve_capped());
}

#[test]
fn one_block_of_exactly_1000_logs_is_kept_with_a_warning() {
    let node = Chain::sample().with_many_logs(1200).serve_capped();
    let outcome = fetch(&node.url(), &["--events"]).exits(0);
    assert!(outcome.stderr.contains("block 100 may be cut off"), "{}", outcome.stderr);
    assert_eq!(outcome.json().as_array().unwrap().len(), Chain::sample().logs.len() + 1000);
}

#[test]
fn a_doubling_that_is_refused_makes_the_next_one_rarer() {
    let node = Chain::sample().serve(|request| is_wider(request, 4).then(|| refuse(TOO_WIDE)));
    fetch(&node.url(), &["--from-block", "73"]).exits(0);
    let widths: Vec<u64> = ranges_asked_of(&node).iter().map(width).collect();
    let runs: Vec<usize> = widths.split(|&width| width > 4).map(<[_]>::len).collect();
    assert_eq!(runs, [0, 0, 0, 0, 0, 3, 6, 12, 11]);
}

#[test]
fn ranges_grow_again_past_a_crowded_stretch() {
    let is_too_much = |blocks: &RangeInclusive<u64>| *blocks.end() > 190 && width(blocks) > 2;
    let node = Chain::sample()
        .serve(move |request| is_too_much(&blocks_of(request)?).then(|| refuse(TOO_WIDE)));
    assert_reads_like(|options| fetch(&node.url(), options), &["store", SAMPLE]);

    let mut served = ranges_asked_of(&node);
    served.retain(|blocks| !is_too_much(blocks));
    assert!(served.iter().any(|blocks| width(blocks) > 10), "{served:?}");
    assert!(served.iter().rev().cloned().flatten().eq(0..=LATEST_BLOCK), "{served:?}");
}

#[test]
fn a_long_chain_is_read_back_only_to_the_deployment() {
    let chain = Chain { logs: Vec::new(), latest_block: 20_000_000 }.with_store(STORE, 19_980_000);
    let node = chain.serve(|request| is_wider(request, 1000).then(|| refuse(TOO_WIDE)));
    chain.assert_is_fetched(&node);
    assert!(node.requests().len() < 100, "{} requests", node.requests().len());
}

#[test]
fn several_stores_are_read_back_to_the_oldest_and_no_pruned_block_is_needed() {
    let chain = Chain { logs: Vec::new(), latest_block: LATEST_BLOCK };
    let chain = chain.with_store(STORE, 170).with_store(OTHER_STORE, 60);
    let node = chain.serve(refuse_up_to(59, (200, 4444, "pruned history unavailable")));
    let scratch = Scratch::new();
    let whole = scratch.write("whole.json", json!(chain.logs).to_string());
    let fetch =
        |options: &[&str]| fetch(&node.url(), &[options, &["--address", OTHER_STORE]].concat());
    assert_reads_like(fetch, &["store", &whole]);

    let node = chain.serve(refuse_up_to(99, (200, 4444, "pruned history unavailable")));
    let options = ["--address", OTHER_STORE, "--save", &scratch.path("saved.json")];
    let outcome = self::fetch(&node.url(), &options);
    assert!(outcome.stderr.contains("--from-block 100"), "{}", outcome.stderr);
    assert_fails(outcome, 1, &format!("--block 99 and only --address {OTHER_STORE};"));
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
fn an_address_without_a_contract_is_not_searched_for() {
    let node = Node::start(answer);
    let outcome = fetch(&node.url(), &["--address", OTHER_STORE]);
    assert_fails(outcome, 2, &format!("no contract at {OTHER_STORE}"));
    assert_eq!(ranges_asked_of(&node), []);
}

#[test]
fn a_node_that_gives_no_code_still_gives_logs() {
    let chain = Chain::sample();
    let no_method = || refuse((200, -32601, "method not found"));
    let node = chain.serve(move |request| (request.method == "eth_getCode").then(no_method));
    chain.assert_is_fetched(&node);
}

#[test]
fn only_one_block_is_tried_again_and_it_is_not_skipped() {
    let node = Chain::sample().serve(refuse_up_to(12, (200, -32005, "response too large")));
    assert_fails(fetch(&node.url(), &[]), 1, "12 to 12");
    let ranges = ranges_asked_of(&node);
    let repeated: Vec<_> = ranges.chunk_by(|a, b| a == b).filter(|run| run.len() > 1).collect();
    assert_eq!(repeated, [vec![12..=12; 6]]);
}

#[test]
fn a_fetch_that_failed_goes_on_from_the_block_that_it_names() {
    let scratch = Scratch::new();
    let saved = scratch.path("saved.json");
    let fail_at = |block, options: &[&str]| {
        let node = Chain::sample().serve(refuse_up_to(block, (200, -32000, "disk failure")));
        let outcome = fetch(&node.url(), &[options, &["--save", &saved]].concat());
        assert_fails(outcome, 1, &format!("again with --block {block};"));
    };
    fail_at(13, &[]);
    fail_at(11, &["--block", "13"]);
    fetch(&Node::start(answer).url(), &["--block", "11", "--save", &saved]).succeeds_quietly();

    let (first, second) = (format!("{saved}.part"), format!("{saved}.part2"));
    let joined = decode(&["store", "--events", &first, &second, &saved], "");
    let expected = decode(&["store", "--events", SAMPLE], "");
    assert_eq!(joined.succeeds_quietly().json(), expected.json());
}
