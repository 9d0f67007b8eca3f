//! Levin messages and `--lines` from a pipe are printed as they come, while the pipe is still open.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;
use std::sync::mpsc;
use std::time::Duration;
use std::{fs, thread};

use serde_json::{Value, json};

use crate::support::{decode, decode_process, project_path};

/// Turns a message that never comes into a failure instead of a hang.
const PATIENCE: Duration = Duration::from_secs(120);

const EPEE: &[&str] = &["epee", "-o", "jsonl"];
const LINES: &[&str] = &["psibase", "--type", "u8", "--lines", "-o", "jsonl"];

#[test]
fn each_frame_is_printed_before_the_next_is_sent() {
    let exchanges = (0..3).map(|key| {
        let value = json!({"peer_id": key, "status": "OK"});
        let record = json!([{"table": "ping", "kind": "response", "value": value}]);
        let frame = decode(&["encode", "epee"], record.to_string()).succeeds_quietly().stdout;
        (frame, vec![value])
    });
    converse(EPEE, "/value", exchanges.collect(), 0);
}

#[test]
fn a_capture_is_printed_before_it_ends() {
    let capture = fs::read(project_path("testdata/epee/p2p.pcap")).unwrap();
    let records = decode(&["epee"], &capture).succeeds_quietly().json();
    let values: Vec<Value> =
        records.as_array().unwrap().iter().map(|record| record["value"].clone()).collect();
    assert!(!values.is_empty());
    converse(EPEE, "/value", vec![(capture, values)], 0);
}

#[test]
fn each_line_is_answered_before_the_next_is_sent() {
    // The first is shorter than any header of a compressed file, and the third comes in two parts.
    let exchanges = [("07\n", vec![7]), ("0x08\r\n0x", vec![8]), ("09\n\nCg==\n", vec![9, 10])];
    let exchanges = exchanges
        .map(|(text, numbers)| (text.into(), numbers.into_iter().map(Value::from).collect()));
    converse(LINES, "", exchanges.into(), 0);
}

#[test]
fn a_line_that_fails_is_answered_at_once_too() {
    let exchanges = vec![("?\n".into(), vec![json!(1)]), ("\n0x0102\n".into(), vec![json!(3)])];
    converse(LINES, "/line", exchanges, 1);
}

/// Sends each piece of input, and then waits for lines that have these values at `pointer`.
fn converse(args: &[&str], pointer: &str, exchanges: Vec<(Vec<u8>, Vec<Value>)>, status: i32) {
    let mut command = decode_process(args);
    command.stderr(Stdio::null());
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let (mut input, output) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
    let (sender, lines) = mpsc::channel();
    thread::spawn(move || BufReader::new(output).lines().try_for_each(|line| sender.send(line)));

    for (bytes, values) in exchanges {
        input.write_all(&bytes).unwrap();
        for value in values {
            let line = lines.recv_timeout(PATIENCE).expect("no record came").unwrap();
            assert_eq!(
                serde_json::from_str::<Value>(&line).unwrap().pointer(pointer),
                Some(&value)
            );
        }
    }
    drop(input);
    assert_eq!(child.wait().unwrap().code(), Some(status));
    assert_eq!(lines.iter().count(), 0, "more records came after the input's end");
}
