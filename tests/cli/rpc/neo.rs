//! `decode neo --rpc`: pages of `findstorage`, or of `findstates` for a past block.

use base64_simd::STANDARD as BASE64;
use serde_json::{Value, json};

use super::node::{Answer, Node, Request};
use super::{assert_fails, assert_reads_like, saved_result};
use crate::support::{Outcome, Scratch, decode};

const SAMPLE: &str = "testdata/neo/findstorage.json";
const SCHEMA: &str = "testdata/neo/token.schema.json";
const FROM_FILE: [&str; 4] = ["neo", SAMPLE, "-s", SCHEMA];
/// An account that has a balance of 2 in the sample.
const HOLDER: &str = "NbbeK4itcuYzktZCBt1nnpj232vbK5suV7";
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
        "findstorage" if is_known(&params[0]) => {
            let start = params[2].as_u64().unwrap() as usize;
            let mut page = page_from(start, &entries_under(&params[1]));
            page["next"] = json!(start + page["results"].as_array().unwrap().len());
            page
        }
        "findstates" if params[0] == STATE_ROOT && params[1] == CONTRACT_HASH => {
            let entries = entries_under(&params[2]);
            let last = entries.iter().position(|entry| entry["key"] == params[3]);
            page_from(last.map_or(0, |last| last + 1), &entries)
        }
        "getstateroot" if params[0] == BLOCK => json!({"index": BLOCK, "roothash": STATE_ROOT}),
        "getcontractstate" if is_known(&params[0]) => json!({"hash": CONTRACT_HASH}),
        _ => return Answer::error(-102, "Unknown contract"),
    })
}

fn entries() -> Vec<Value> {
    saved_result(SAMPLE)["results"].as_array().unwrap().clone()
}

fn entries_under(prefix: &Value) -> Vec<Value> {
    let bytes = |text: &Value| BASE64.decode_to_vec(text.as_str().unwrap()).unwrap();
    entries().into_iter().filter(|entry| bytes(&entry["key"]).starts_with(&bytes(prefix))).collect()
}

fn page_from(start: usize, entries: &[Value]) -> Value {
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

#[cfg(unix)]
#[test]
fn its_entries_can_be_browsed_and_none_is_fetched_without_a_terminal() {
    let node = Node::start(answer);
    assert_fails(fetch(&node.url(), &["-i"]), 2, "needs a terminal");
    assert_eq!(node.requests().len(), 0);
    let call = format!("decode neo --rpc {} --contract {CONTRACT_HASH} -s {SCHEMA} -i", node.url());
    crate::browse::quit(crate::browse::browsing(&call, "Balance"), 0);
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

/// Fetches the entries under `prefix` as they are now and as of a block. Gives each outcome with the
/// number of pages that it took.
fn fetch_prefix(prefix: &str, options: &[&str]) -> [(Outcome, usize); 2] {
    [&[][..], &["--block", &BLOCK.to_string()]].map(|block| {
        let node = Node::start(answer);
        let outcome = fetch(&node.url(), &[&["--prefix", prefix], options, block].concat());
        let is_page = |request: &&Request| request.method.starts_with("find");
        (outcome, node.requests().iter().filter(is_page).count())
    })
}

#[test]
fn one_balance_takes_one_page() {
    let balance = json!([{"table": "Balance", "key": {"owner": HOLDER}, "value": "2"}]);
    for (outcome, pages) in fetch_prefix(&format!("Balance+{HOLDER}"), &["-s", SCHEMA]) {
        assert_eq!((outcome.succeeds_quietly().json(), pages), (balance.clone(), 1));
    }
}

#[test]
fn every_page_is_asked_for_under_the_prefix() {
    let tokens = decode(&[&FROM_FILE[..], &["--table", "Token"]].concat(), "").json();
    for (outcome, pages) in fetch_prefix("Token", &["-s", SCHEMA]) {
        assert_eq!((outcome.succeeds_quietly().json(), pages), (tokens.clone(), 2));
    }
}

#[test]
fn a_file_saved_with_a_prefix_holds_only_its_entries_and_a_note_says_so() {
    let scratch = Scratch::new();
    let saved = scratch.path("saved.json");
    for (outcome, _) in fetch_prefix("0x03", &["--save", &saved, "--strict"]) {
        let outcome = outcome.exits(0);
        assert!(outcome.stderr.contains("holds only the entries"), "{}", outcome.stderr);
        let reread = decode(&["neo", &saved, "--no-schema"], "").succeeds_quietly().json();
        assert_eq!(reread.as_array().unwrap().len(), 3);
        assert_eq!(reread, outcome.json());
    }
}

#[test]
fn a_draft_is_made_of_the_entries_under_the_prefix() {
    let options = ["--draft-schema", "--prefix", "0x01"];
    let expected = decode(&[&["neo", SAMPLE][..], &options].concat(), "").exits(0).text();
    assert!(expected.contains("Prefix01") && !expected.contains("Prefix03"), "{expected}");
    let node = Node::start(answer);
    let from_node = ["neo", "--rpc", &node.url(), "--contract", CONTRACT_HASH];
    assert_eq!(decode(&[&from_node[..], &options].concat(), "").exits(0).text(), expected);
    assert_eq!(node.requests().len(), 1);
}

#[test]
fn a_prefix_that_the_node_has_nothing_under_is_shown_as_hex() {
    for (outcome, _) in fetch_prefix("0x01+ab", &[]) {
        let outcome = outcome.exits(0);
        assert!(outcome.stderr.contains("starts with 0x016162"), "{}", outcome.stderr);
        assert_eq!(outcome.json(), json!([]));
    }
}

#[test]
fn a_wrong_way_to_ask_for_one_entry_contacts_nothing() {
    let node = Node::start(answer);
    let mistyped = HOLDER.replace("V7", "V8");
    for (options, words) in [
        (["--key", "0x00"], "--prefix"),
        (["--type", "Integer"], "--prefix"),
        (["--prefix", "0x1"], "hex"),
        (["--prefix", &mistyped], "checksum"),
    ] {
        assert_fails(fetch(&node.url(), &options), 2, words);
    }
    assert!(node.requests().is_empty());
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
