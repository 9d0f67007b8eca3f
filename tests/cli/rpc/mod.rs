//! `--rpc`, against nodes that the tests play on loopback.

mod client;
mod epee;
mod near;
mod near_part;
mod neo;
mod node;
mod store;

use serde_json::Value;

use crate::support::{Outcome, Scratch, decode, project_path, read_text};

/// The `result` of a saved reply, for a node to serve.
fn saved_result(sample: &str) -> Value {
    serde_json::from_str::<Value>(&read_text(&project_path(sample))).unwrap()["result"].take()
}

/// Asserts that a fetch prints what `from_file` prints, and that so does the file which it saves.
#[track_caller]
fn assert_reads_like(fetch: impl FnOnce(&[&str]) -> Outcome, from_file: &[&str]) {
    let [format, _sample, options @ ..] = from_file else { panic!("no format and sample") };
    let expected = decode(from_file, "").succeeds_quietly().json();
    let scratch = Scratch::new();
    let saved = scratch.path("saved.json");
    assert_eq!(fetch(&[options, &["--save", &saved]].concat()).succeeds_quietly().json(), expected);
    let reread = decode(&[&[*format, &saved], options].concat(), "");
    assert_eq!(reread.succeeds_quietly().json(), expected);
}

/// Asserts that a fetch failed with this status, said these words, and printed no part of a result.
#[track_caller]
fn assert_fails(outcome: Outcome, status: i32, words: &str) {
    let outcome = outcome.exits(status);
    assert!(outcome.stderr.contains(words), "no {words:?} in:\n{}", outcome.stderr);
    assert_eq!(outcome.text(), "");
}
