//! `decode store --rpc`, and the chain that its tests serve.

mod contract;
mod key;
mod ranges;
mod tables;
mod tx;

use std::ops::RangeInclusive;

use serde_json::{Value, json};

use super::node::{Answer, Node, Request};
use super::{assert_fails, assert_reads_like, saved_result};
use crate::support::{Outcome, Scratch, decode};

/// Its logs lie in the blocks from 10 to below 20. The Tables table's own row is not among them.
const SAMPLE: &str = "testdata/store/logs-later.json";
const STORE: &str = "0x486ea46224d1bb4fb680f34f7c9ad96a8f24ec88";
const OTHER_STORE: &str = "0x00000000000000000000000000000000000000aa";
const CONFIG: &str = "testdata/store/mud.config.ts";
const LATEST_BLOCK: u64 = 200;

/// The HTTP status, code and message of a refusal.
type Refusal = (u16, i32, &'static str);
const NO_OLD_STATE: Refusal = (200, -32000, "missing trie node");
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
                && (filter["topics"][1].is_null() || fits(&filter["topics"][1], &log["topics"][1]))
                && blocks.contains(&quantity(&log["blockNumber"]))
        });
        logs.cloned().collect()
    }

    fn receipt(&self, hash: &Value) -> Value {
        let logs: Vec<_> = self.logs.iter().filter(|log| log["transactionHash"] == *hash).collect();
        let receipt = |log: &&Value| json!({"status": "0x1", "blockNumber": log["blockNumber"], "logs": logs});
        logs.first().map_or(Value::Null, receipt)
    }

    fn answer(&self, request: &Request) -> Answer {
        let has_code = || self.logs.iter().any(|log| log["address"] == request.params[0]);
        Answer::result(match request.method.as_str() {
            "eth_blockNumber" => json!(format!("{:#x}", self.latest_block)),
            "eth_getCode" => json!(if has_code() { "0x6080" } else { "0x" }),
            "eth_call" => contract::call(self, request).into(),
            "eth_getTransactionReceipt" => self.receipt(&request.params[0]),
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

fn methods_asked_of(node: &Node) -> Vec<String> {
    node.requests().into_iter().map(|request| request.method).collect()
}

/// Asserts that a run succeeded, and that it warned with these words.
#[track_caller]
fn assert_warns(outcome: Outcome, words: &[&str]) -> Value {
    let outcome = outcome.exits(0);
    for words in words {
        assert!(outcome.stderr.contains(words), "no {words:?} in:\n{}", outcome.stderr);
    }
    outcome.json()
}

fn ranges_asked_of(node: &Node) -> Vec<RangeInclusive<u64>> {
    node.requests().iter().filter_map(blocks_of).collect()
}

/// Refuses the ranges that reach `block` or below. `Retry-After: 0` spares the test all waits.
fn refuse_up_to(block: u64, refusal: Refusal) -> impl Fn(&Request) -> Option<Answer> {
    move |request| (*blocks_of(request)?.start() <= block).then(|| refuse(refusal).retry_after(0))
}
