//! `--lines` on lines that are damaged, very many, very long, or saved in another way.

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;
use serde_json::json;

use crate::build::epee;
use crate::capped::{VIEWS, Verdicts, capped};

const BYTES: &[&str] = &["psibase", "--type", "u8", "--lines", "-o", "json"];

#[test]
fn no_view_shows_a_part_of_a_line_that_fails() {
    let line = |count, key| hex::encode(epee::storage(count, &epee::entry(key, epee::U8, &[1])));
    let lines = [line(1, "before"), line(2, "half"), line(1, "after")].join("\n");
    for view in VIEWS {
        let shown = capped(&["epee", "--lines", "-o", view], &lines).exits(1).says("line 2").text();
        assert!(!shown.contains("half"), "{view}:\n{shown}");
        for word in ["before", "$error", "line 2", "after"] {
            assert!(shown.contains(word), "no {word} in {view}:\n{shown}");
        }
    }
}

#[test]
fn every_view_shows_failures_among_records() {
    for view in VIEWS {
        let args = ["neo", "--native", "gas", "--key", "0x0b", "--lines", "-o", view];
        let shown = capped(&args, "?\n0x63\n?\n0x4d\n").exits(1).says("2 of 4 lines").text();
        for word in ["line 1", "99", "line 3", "77"] {
            assert!(shown.contains(word), "no {word} in {view}:\n{shown}");
        }
    }
}

#[test]
fn a_line_leaves_none_of_its_records_if_a_later_one_fails() {
    let record = json!([{"table": "ping", "kind": "response", "value": {"status": "kept"}}]);
    let frame = capped(&["encode", "epee"], record.to_string()).succeeds_quietly().stdout;
    let frame = hex::encode(frame);
    let storage = hex::encode(epee::storage(0, &[]));
    let lines = format!("{frame}\n{frame}{}\n{storage}\n", &frame[..frame.len() - 2]);
    for view in ["jsonl", "table"] {
        let shown = capped(&["epee", "--lines", "-o", view], &lines).says("of another kind").text();
        assert_eq!(shown.matches("kept").count(), 1, "{shown}");
        assert!(shown.contains("line 2") && shown.contains("line 3"), "{shown}");
    }
}

#[test]
fn gzip_and_wide_text_are_cut_into_lines() {
    // In UTF-16, one byte of U+200A, a blank, is that of a line feed.
    let text = "\u{feff}0x07\r\n\u{200a}\r\n0x08\r\n";
    let mut packed = GzEncoder::new(Vec::new(), Compression::fast());
    packed.write_all(text.as_bytes()).unwrap();
    let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let big = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
    let cut = [&little[..], b"0"].concat();
    for input in [packed.finish().unwrap(), little, big] {
        assert_eq!(capped(BYTES, input).succeeds_quietly().json(), json!([7, 8]));
    }
    assert_eq!(capped(BYTES, cut).exits(1).says("cut short").json()[2]["line"], 4);
}

#[test]
fn a_line_that_is_not_text_fails_alone() {
    let results = capped(BYTES, b"0x07\n\xff\n0x08").exits(1).says("line 2").json();
    assert_eq!([&results[0], &results[1]["line"], &results[2]], [7, 2, 8]);
}

#[test]
fn a_very_long_line_is_one_value() {
    let lines = format!("0x{}\n0x62\n", "61".repeat(4 << 20));
    let args = ["neo", "--type", "String", "--lines", "-o", "json"];
    assert!(capped(&args, lines).succeeds_quietly().json() == json!(["a".repeat(4 << 20), "b"]));
}

#[test]
fn a_warning_about_every_line_is_counted() {
    let args = ["neo", "--type", "Hash160", "--lines", "-o", "jsonl"];
    let run = capped(&args, "0x01\n".repeat(5_000)).exits(0).says("line 10").says("4990 more");
    assert_eq!((run.text().lines().count(), run.stderr.lines().count()), (5_000, 11));
}

#[test]
fn records_after_very_many_failures_are_still_shown() {
    let args = ["neo", "--native", "gas", "--key", "0x0b", "--lines", "-o", "csv"];
    let shown = capped(&args, "?\n".repeat(2_000) + "0x15cd5b07").exits(1).says("line 2000").text();
    assert_eq!(shown.lines().count(), 2_002);
    assert!(shown.contains("123456789"));
}
