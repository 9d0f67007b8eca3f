//! A call compiles its options once, however many inputs it opens with them.

use crate::support::{Scratch, decode};

const BANK: &str = "testdata/psibase/bank.json";

#[test]
fn a_diff_warns_once_of_its_schemas() {
    let scratch = Scratch::new();
    let other = std::fs::read_to_string(BANK).unwrap().replace("\"credit\"", "\"lend\"");
    let (other, value) = (scratch.write("other.json", other), "testdata/psibase/credit.hex");
    let call = ["diff", "psibase", value, value, "-s", BANK, "-s", &other, "--action", "credit"];
    assert_said_once(&decode(&call, "").exits(0).stderr, "differ");
}

#[test]
fn a_diff_warns_once_of_its_options() {
    let call = ["diff", "neo", "0x01", "0x01", "--no-schema", "--key", "abcd"];
    assert_said_once(&decode(&call, "").exits(0).stderr, "base64 too");
}

#[test]
fn a_fault_in_the_options_still_points_to_the_format_of_the_file() {
    let refusal = decode(&["neo", "testdata/store/logs.json", "--table", "Hero"], "").exits(2);
    assert_said_once(&refusal.stderr, "`decode store ");
}

fn assert_said_once(messages: &str, words: &str) {
    assert!(messages.matches(words).count() == 1 && !messages.contains("times)"), "{messages}");
}
