//! `decode epee --rpc`: one storage is posted, and one comes back.

use std::fs;

use super::node::{Answer, Node};
use super::{assert_fails, assert_reads_like};
use crate::support::{Outcome, decode, project_path};

const REPLY: &str = "testdata/epee/get_outs.bin";
const REQUEST: &str = "testdata/epee/request.json";

fn reply() -> Answer {
    Answer::bytes(fs::read(project_path(REPLY)).unwrap())
}

fn ask(url: &str, options: &[&str]) -> Outcome {
    decode(&[&["epee", "--rpc", url], options].concat(), "")
}

#[test]
fn the_request_is_encoded_and_the_reply_reads_as_a_file_does() {
    let node = Node::start(|_| reply());
    let request = format!("@{REQUEST}");
    assert_reads_like(
        |options| ask(&node.url(), &[options, &["--request", &request]].concat()),
        &["epee", REPLY, "--message", "get_outs"],
    );
    let encoded = decode(&["encode", "epee", REQUEST, "--message", "get_outs.bin:request"], "");
    let [sent] = &node.requests()[..] else { panic!("not one request") };
    assert_eq!((sent.target.as_str(), &sent.body), ("/get_outs.bin", &encoded.stdout));
}

#[test]
fn the_endpoint_is_added_to_the_path_once() {
    let node = Node::start(|_| reply());
    for path in ["/proxy", "/proxy/", "/proxy/get_outs.bin"] {
        ask(&(node.url() + path), &["--message", "get_outs.bin"]).succeeds_quietly();
    }
    assert!(node.requests().iter().all(|request| request.target == "/proxy/get_outs.bin"));
}

#[test]
fn a_refusal_of_monerod_is_final_and_explained() {
    for (status, words) in [(500, "restricted"), (401, "curl --digest"), (404, "/json_rpc")] {
        let node = Node::start(move |_| Answer::body(status, ""));
        assert_fails(ask(&node.url(), &["--message", "get_outs.bin"]), 2, words);
        assert_eq!(node.requests().len(), 1);
    }
}

#[test]
fn a_failing_proxy_is_asked_again() {
    let node =
        Node::start(|request| if request.number == 0 { Answer::body(502, "") } else { reply() });
    ask(&node.url(), &["--message", "get_outs.bin"]).succeeds_quietly();
}

#[test]
fn a_wrong_call_contacts_nobody() {
    let node = Node::start(|_| reply());
    let calls: [(&[&str], i32, &str); 7] = [
        (&[], 2, "endpoint"),
        (&["--message", "get_outs.bin:request"], 2, "endpoint"),
        (&["--message", "get_outs.bin", "-s", "testdata/epee/vote.schema.json"], 2, "-s"),
        (&["--message", "get_outs.bin", REPLY], 2, "INPUT"),
        (&["--message", "get_outs.bin", "--table", "ping"], 2, "--table"),
        (&["--message", "get_outs.bin", "--request", "[1]"], 1, "an object"),
        (&["--message", "get_outs.bin", "--request", r#"{"output": []}"#], 1, "outputs"),
    ];
    for (options, status, words) in calls {
        assert_fails(ask(&node.url(), options), status, words);
    }
    assert_eq!(node.requests().len(), 0);
}
