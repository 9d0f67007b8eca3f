//! `decode neo --rpc`: pages of `findstorage`, or of `findstates` for a past block.

use serde_json::{Value, json};

use super::node::{Answer, Node, Request};
use super::{assert_fails, assert_reads_like, saved_result};
use crate::support::{Outcome, decode};

const SAMPLE: &str = "testdata/neo/findstorage.json";
const FROM_FILE: [&str; 4] = ["neo", SAMPLE, "-s", "testdata/neo/token.schema.json"];
const CONTRACT_ID: i32 = 7;
const CONTRACT_HASH: &str = "0x0102030405060708090a0b0c0d0e0f1011121314";
const BLOCK: u32 = 42;
const STATE_ROOT: &str = "0x1111111111111111111111111111111111111111111111111111111111111111";
const ENTRIES_PER_PAGE: usize = 2;

pub fn fetch(url: &str, options: &[&str]) -> Outcome {
    fetch_contract(url, CONTRACT_HASH, options)
}

fn fetch_contract(url: &str, contract: &str, options: &[&str]) -> Outcome {
    let schema: &[&str] = if options.contains(&"-s") { &[] } else { &["--no-schema"] };
    decode(&[&["neo", "--rpc", url, "--contract", contract], schema, options].concat(), "")
}

pub fn answer(Request { method, params, .. }: &Request) -> Answer {
    let is_known = |contract: &Value| contract == CONTRACT_HASH || contract == CONTRACT_ID;
    Answer::result(match method.as_str() {
        "findstorage" if is_known(&params[0]) && params[1] == "" => {
            let start = params[2].as_u64().unwrap() as usize;
            let mut page = page_from(start);
            page["next"] = json!(start + page["results"].as_array().unwrap().len());
            page
        }
        "findstates" if params[0] == STATE_ROOT && params[1] == CONTRACT_HASH => {
            let last = entries().iter().position(|entry| entry["key"] == params[3]);
            page_from(last.map_or(0, |last| last + 1))
        }
        "getstateroot" if params[0] == BLOCK => json!({"index": BLOCK, "roothash": STATE_ROOT}),
        "getcontractstate" if is_known(&params[0]) => json!({"hash": CONTRACT_HASH}),
        _ => return Answer::error(-102, "Unknown contract"),
    })
}

fn entries() -> Vec<Value> {
    saved_result(SAMPLE)["results"].as_array().unwrap().clone()
}

fn page_from(start: usize) -> Value {
    let entries = entries();
    let end = entries.len().min(start + ENTRIES_PER_PAGE);
    json!({"results": entries[start..end], "truncated": end < entries.len()})
}

#[test]
fn its_pages_read_like_the_saved_reply() {
    for contract in [CONTRACT_HASH.to_owned(), CONTRACT_ID.to_string()] {
        let node = Node::start(answer);
        assert_reads_like(|options| fetch_contract(&node.url(), &contract, options), &FROM_FILE);
        assert_eq!(node.requests().len(), entries().len().div_ceil(ENTRIES_PER_PAGE));
    }
}

#[test]
fn a_past_block_is_read_under_its_state_root() {
    let block = BLOCK.to_string();
    for contract in [CONTRACT_HASH.to_owned(), CONTRACT_ID.to_string()] {
        let node = Node::start(answer);
        let fetch = |options: &[&str]| {
            fetch_contract(&node.url(), &contract, &[options, &["--block", &block]].concat())
        };
        assert_reads_like(fetch, &FROM_FILE);
        assert!(node.requests().iter().all(|request| request.method != "findstorage"));
    }
}

#[test]
fn a_name_or_an_address_is_sent_as_a_hash() {
    const GAS: &str = "0xd2a4cff31913016155e38e474a2c06d08be276cf";
    let node = Node::start(|_| Answer::result(json!({"results": [], "truncated": false})));
    let spellings = ["gas", "GAS", "gastoken", "NepwUjd9GhqgNkrfXaxj9mmsFhFzGoFuWM", &GAS[2..]];
    for contract in spellings {
        fetch_contract(&node.url(), contract, &[]).exits(0);
        assert_eq!(node.requests().pop().unwrap().params[0], GAS, "{contract}");
    }
}

#[test]
fn a_state_that_the_node_has_dropped_names_its_setting() {
    let node = Node::start(|request| match request.method.as_str() {
        "findstates" => Answer::error(-606, "Old state requests are not supported"),
        _ => answer(request),
    });
    assert_fails(fetch(&node.url(), &["--block", &BLOCK.to_string()]), 1, "FullState");
}

#[test]
fn pages_of_states_from_an_old_neo_go_give_a_warning() {
    for (agent, warns) in
        [("/NEO-GO:0.99.4/", true), ("/NEO-GO:0.117.0/", false), ("/Neo:3.8.2/", false)]
    {
        let node = Node::start(move |request| match request.method.as_str() {
            "getversion" => Answer::result(json!({"useragent": agent})),
            _ => answer(request),
        });
        let outcome = fetch(&node.url(), &["--block", &BLOCK.to_string()]).exits(0);
        assert_eq!(outcome.stderr.contains("entries may be missing"), warns, "{agent}");
    }
}

#[test]
fn an_unknown_contract_is_reported() {
    let node = Node::start(answer);
    assert_fails(fetch_contract(&node.url(), "8", &[]), 1, "Unknown contract");
}

#[test]
fn pages_that_never_advance_are_an_error() {
    let pages: [fn(usize) -> Value; 3] = [
        |_| json!({"results": entries()[..1], "truncated": true, "next": 1}),
        |number| json!({"results": entries()[..1], "truncated": true, "next": number + 1}),
        |number| json!({"results": [], "truncated": true, "next": number + 1}),
    ];
    for page in pages {
        let node = Node::start(move |request| Answer::result(page(request.number)));
        assert_fails(fetch(&node.url(), &[]), 2, "do not advance");
    }
}
