//! `decode near --rpc`: pages of `view_state`, all of one block.

use serde_json::{Value, json};

use super::node::{Answer, Node, Request};
use super::{assert_fails, assert_reads_like, saved_result};
use crate::support::{Outcome, decode};

const SAMPLE: &str = "testdata/near/state.json";
const ACCOUNT: &str = "library.testnet";
const ITEMS_PER_PAGE: usize = 2;

pub fn fetch(url: &str, options: &[&str]) -> Outcome {
    decode(&[&["near", "--rpc", url, "--account", ACCOUNT], options].concat(), "")
}

pub fn answer(request: &Request) -> Answer {
    Answer::result(page(request))
}

fn page(Request { method, params, .. }: &Request) -> Value {
    assert_eq!((method.as_str(), &params["request_type"]), ("query", &json!("view_state")));
    assert_eq!(params["account_id"], ACCOUNT);
    assert!(params["limit"].is_u64(), "a node pages only if it is given a limit");

    let mut page = saved_result(SAMPLE);
    let Value::Array(items) = page["values"].take() else { panic!("no values in {SAMPLE}") };
    let last = items.iter().position(|item| item["key"] == params["after_key_base64"]);
    let start = last.map_or(0, |last| last + 1);
    let end = items.len().min(start + ITEMS_PER_PAGE);
    page["values"] = json!(items[start..end]);
    if end < items.len() {
        page["last_key"] = items[end - 1]["key"].clone();
    }
    page
}

#[test]
fn its_pages_read_like_the_saved_reply() {
    let node = Node::start(answer);
    assert_reads_like(|options| fetch(&node.url(), options), &["near", SAMPLE]);
}

#[test]
fn later_pages_are_asked_of_the_first_page_s_block() {
    let hash = saved_result(SAMPLE)["block_hash"].take();
    let starts: [(&[&str], &str, Value); 3] = [
        (&[], "finality", json!("final")),
        (&["--block", "1234"], "block_id", json!(1234)),
        (&["--block", hash.as_str().unwrap()], "block_id", hash.clone()),
    ];
    for (options, member, value) in starts {
        let node = Node::start(answer);
        fetch(&node.url(), options).succeeds_quietly();
        let requests = node.requests();
        assert!(requests.len() > 2);
        assert_eq!(requests[0].params[member], value);
        for Request { params, .. } in &requests[1..] {
            assert_eq!((&params["block_id"], params.get("finality")), (&hash, None));
        }
    }
}

#[test]
fn a_page_of_another_block_is_an_error() {
    let node = Node::start(|request| {
        let mut page = page(request);
        page["block_hash"] = json!(format!("Block{}", request.number));
        Answer::result(page)
    });
    assert_fails(fetch(&node.url(), &[]), 2, "another block");
}

#[test]
fn pages_that_never_advance_are_an_error() {
    let node = Node::start(|request| {
        let mut for_the_first = request.clone();
        for_the_first.params["after_key_base64"] = Value::Null;
        answer(&for_the_first)
    });
    assert_fails(fetch(&node.url(), &[]), 2, "do not advance");
}

#[test]
fn an_old_node_sends_a_small_state_whole() {
    let node = Node::start(|_| Answer::result(saved_result(SAMPLE)));
    assert_reads_like(|options| fetch(&node.url(), options), &["near", SAMPLE]);
    assert_eq!(node.requests().len(), 1);
}

#[test]
fn an_old_node_s_refusal_of_a_large_state_is_explained() {
    let cause = json!({"name": "TOO_LARGE_CONTRACT_STATE", "info": {}});
    let replies = [
        json!({"error": {"name": "HANDLER_ERROR", "cause": cause, "code": -32000}}),
        json!({"result": {"error": "the state is too large", "logs": []}}),
    ];
    for reply in replies {
        let node = Node::start(move |_| Answer::body(200, &reply));
        assert_fails(fetch(&node.url(), &[]), 1, "nearcore 2.13");
    }
}
