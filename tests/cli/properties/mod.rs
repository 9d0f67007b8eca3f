//! Properties that hold for random data. Where a format has one right encoding, the tests write it
//! themselves, so that a fault which decoder and encoder share does not cancel out.
//!
//! The seed is fixed. To search further, set `PROPERTY_SEED` and `PROPERTY_ROUNDS`.

mod epee;
mod epee_blobs;
mod near;
mod neo;
mod psibase;
mod sql;
mod store;

use std::env;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use serde_json::Value;

use crate::support::{Json, Outcome};

const ROUNDS: u32 = 32;
/// Each step of shrinking starts a process or more.
const SHRINKING_STEPS: u32 = 400;

/// Calls `check`, which asserts, with one random value after another.
fn for_all<S: Strategy>(values: S, check: impl Fn(S::Value)) {
    let setting = |name| env::var(name).ok().map(|value| value.parse::<u32>().unwrap());
    let config = Config {
        cases: setting("PROPERTY_ROUNDS").unwrap_or(ROUNDS),
        rng_seed: RngSeed::Fixed(setting("PROPERTY_SEED").unwrap_or(1).into()),
        max_shrink_iters: SHRINKING_STEPS,
        failure_persistence: None,
        ..Config::default()
    };
    let verdict = TestRunner::new(config).run(&values, |value| {
        check(value);
        Ok(())
    });
    verdict.unwrap_or_else(|failure| panic!("{failure}"));
}

#[track_caller]
fn assert_prints(outcome: &Outcome, expected: &Value) {
    let printed = Json::parse(&outcome.text()).unwrap();
    if let Some(difference) = Json::parse(&expected.to_string()).unwrap().difference(&printed) {
        panic!("output{difference}\nexpected: {expected}");
    }
}

/// Bytes that are often at the edge of a range, whatever integer they are read as.
fn bytes(length: impl Into<prop::collection::SizeRange> + Clone) -> BoxedStrategy<Vec<u8>> {
    let edge = prop::sample::select(&[0x00, 0x7f, 0x80, 0xff][..]);
    let uniform = prop::collection::vec(any::<u8>(), length.clone());
    prop_oneof![uniform, prop::collection::vec(edge, length)].boxed()
}

/// Text of at most 20 bytes, with all that JSON must escape and characters of every UTF-8 length.
fn text() -> impl Strategy<Value = String> + Clone {
    let characters: Vec<char> = "abx0 $\"\\/\n\0\u{7f}é\u{202e}\u{feff}€😀".chars().collect();
    prop::collection::vec(prop::sample::select(characters), 0..=5).prop_map(String::from_iter)
}
