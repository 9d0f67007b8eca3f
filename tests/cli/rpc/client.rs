//! What the three formats share: retries, time-outs, limits, secrets and `--save`.

use std::fs;
use std::path::Path;

use super::node::{Answer, Node, Request};
use super::{assert_fails, near, neo, store};
use crate::support::{Outcome, Scratch, decode, read_text};

const API_KEY: &str = "k3yThatMustStaySecret";

/// How a format fetches, and a node that serves it in more than two requests.
struct Format {
    fetch: fn(&str, &[&str]) -> Outcome,
    answer: fn(&Request) -> Answer,
}

const FORMATS: [Format; 3] = [
    Format { fetch: store::fetch, answer: store::answer },
    Format { fetch: neo::fetch, answer: neo::answer },
    Format { fetch: near::fetch, answer: near::answer },
];

#[test]
fn a_passing_fault_is_retried_and_changes_nothing() {
    let faults: [fn() -> Answer; 5] = [
        || Answer::body(429, "").retry_after(0),
        || Answer::body(503, "").retry_after(0),
        || Answer::body(502, "Bad Gateway"),
        || Answer::error(-32005, "Rate limit exceeded"),
        || Answer::CutShort,
    ];
    for Format { fetch, answer } in FORMATS {
        let healthy = Node::start(answer);
        let expected = fetch(&healthy.url(), &[]).succeeds_quietly().json();
        for fault in faults {
            let node = Node::start(move |it| if it.number == 0 { fault() } else { answer(it) });
            assert_eq!(fetch(&node.url(), &[]).succeeds_quietly().json(), expected);
            let requests = node.requests();
            assert_eq!(requests.len(), healthy.requests().len() + 1);
            assert_eq!(requests[0].params, requests[1].params);
        }
    }
}

#[test]
fn retries_come_to_an_end() {
    for Format { fetch, .. } in FORMATS {
        let node = Node::start(|_| Answer::body(503, "").retry_after(0));
        assert_fails(fetch(&node.url(), &[]), 2, "503");
        assert_eq!(node.requests().len(), 6);
    }
}

#[test]
fn a_retry_after_of_a_day_is_neither_awaited_nor_ignored() {
    let node = Node::start(|_| Answer::body(429, "").retry_after(86_400));
    assert_fails(neo::fetch(&node.url(), &[]), 2, "86400 seconds");
    assert_eq!(node.requests().len(), 1);
}

#[test]
fn a_refusal_is_not_retried() {
    let node = Node::start(|_| Answer::body(401, ""));
    assert_fails(neo::fetch(&node.url(), &[]), 2, "401");
    assert_eq!(node.requests().len(), 1);
}

#[test]
fn an_error_under_status_200_is_quoted() {
    for Format { fetch, .. } in FORMATS {
        let node = Node::start(|_| Answer::error(-32000, "the database is closed"));
        assert_fails(fetch(&node.url(), &[]), 1, "the database is closed");
    }
}

#[test]
fn a_reply_that_is_not_json_rpc_is_named() {
    for (body, words) in [
        ("<!DOCTYPE html><html><body>Welcome</body></html>", "HTML"),
        ("OK", "not JSON-RPC"),
        (r#"{"result": 7}"#, "another shape"),
    ] {
        let node = Node::start(move |_| Answer::body(200, body));
        assert_fails(neo::fetch(&node.url(), &[]), 2, words);
    }
}

#[test]
fn a_silent_node_times_out() {
    let node = Node::start(|_| Answer::Silence);
    assert_fails(neo::fetch(&node.url(), &["--timeout", "1"]), 2, "timed out");
}

#[test]
fn an_endless_reply_is_cut_off() {
    let node = Node::start(|_| Answer::Endless);
    assert_fails(neo::fetch(&node.url(), &[]), 2, "larger than the limit");
}

#[test]
fn a_redirect_is_not_followed() {
    let elsewhere = Node::start(neo::answer);
    let location = format!("Location: {}", elsewhere.url());
    let node = Node::start(move |_| Answer::Http {
        status: 302,
        header: Some(location.clone()),
        body: Vec::new(),
    });
    assert_fails(neo::fetch(&node.url(), &[]), 2, "302");
    assert_eq!(elsewhere.requests().len(), 0);
}

#[test]
fn a_failure_part_way_keeps_its_pages_and_leaves_the_saved_file_whole() {
    for Format { fetch, answer } in FORMATS {
        let scratch = Scratch::new();
        let saved = scratch.path("saved.json");
        let healthy = Node::start(answer);
        fetch(&healthy.url(), &["--save", &saved]).succeeds_quietly();
        let good = read_text(Path::new(&saved));

        let last = healthy.requests().len() - 1;
        let failing =
            Node::start(
                move |it| if it.number < last { answer(it) } else { Answer::body(403, "") },
            );
        let part = format!("{saved}.part");
        assert_fails(fetch(&failing.url(), &["--save", &saved]), 2, &part);
        assert_eq!(read_text(Path::new(&saved)), good);
        let (pages_but_last, _) = good.trim_end().rsplit_once('\n').unwrap();
        assert_eq!(read_text(Path::new(&part)).trim_end(), pages_but_last);
        assert_eq!(fs::read_dir(scratch.folder()).unwrap().count(), 2, "a file was left behind");
    }
}

#[test]
fn a_failure_before_the_first_page_leaves_no_file() {
    for Format { fetch, .. } in FORMATS {
        let (scratch, node) = (Scratch::new(), Node::start(|_| Answer::body(403, "")));
        assert_fails(fetch(&node.url(), &["--save", &scratch.path("saved.json")]), 2, "403");
        assert_eq!(fs::read_dir(scratch.folder()).unwrap().count(), 0);
    }
}

#[test]
fn a_place_that_cannot_be_saved_to_is_found_before_fetching() {
    let (scratch, node) = (Scratch::new(), Node::start(neo::answer));
    for place in ["absent/saved.json", "."] {
        assert_fails(neo::fetch(&node.url(), &["--save", &scratch.path(place)]), 2, "cannot save");
    }
    assert_eq!(node.requests().len(), 0);
}

#[test]
fn messages_show_the_host_and_no_api_key() {
    let failures: [fn(&Request) -> Answer; 3] = [
        |request| Answer::body(403, &request.target),
        |request| Answer::error(-32000, &format!("no project at {}", request.target)),
        |request| Answer::result(request.target.clone().into()),
    ];
    for Format { fetch, .. } in FORMATS {
        for failure in failures {
            let node = Node::start(failure);
            let target = format!("/v3/{API_KEY}1?token={API_KEY}2");
            let url = format!("http://user:{API_KEY}3@{}{target}", node.host());
            let Outcome { stderr, .. } = fetch(&url, &[]);
            assert_eq!(node.requests()[0].target, target);
            assert!(stderr.contains(&node.host()) && !stderr.contains(API_KEY), "{stderr}");
        }
    }
}

#[test]
fn a_wrong_call_contacts_nothing() {
    let node = Node::start(neo::answer);
    for (format, needed) in [("store", "--address"), ("neo", "--contract"), ("near", "--account")] {
        assert_fails(decode(&[format, "--rpc", &node.url()], ""), 2, needed);
    }
    assert_fails(neo::fetch(&node.host(), &[]), 2, "http://");
    let url = node.url();
    assert_fails(store::fetch(&url, &["--record", "Tables"]), 2, "--record");
    assert_fails(store::fetch(&url, &["--word", "schema"]), 2, "--word");
    assert_fails(store::fetch(&url, &["--from-block", "9", "--block", "8"]), 2, "--from-block");
    assert_fails(neo::fetch(&url, &["--key", "0x01"]), 2, "--key");
    assert_fails(neo::fetch(&url, &["--type", "Integer"]), 2, "--type");
    assert_fails(neo::fetch(&url, &["--table", "Absent"]), 2, "Absent");
    assert_fails(neo::fetch(&url, &["-s", Scratch::new().path(".").as_str()]), 2, "storage-schema");
    assert_fails(near::fetch(&url, &["--type", "Contract"]), 2, "type `Contract`");
    assert_fails(near::fetch(&url, &["-s", "testdata/near/lib.rs", "--tagged"]), 2, "--tagged");
    assert_eq!(node.requests().len(), 0);
}

#[test]
fn a_wrong_schema_contacts_nothing() {
    let (scratch, node) = (Scratch::new(), Node::start(neo::answer));
    let schema = scratch.write("schema.json", "{ broken");
    for Format { fetch, .. } in FORMATS {
        assert_fails(fetch(&node.url(), &["-s", &schema]), 1, "schema.json");
    }
    assert_eq!(node.requests().len(), 0);
}
