//! Levin messages from a pipe are printed as they come, while the pipe is still open.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;
use std::sync::mpsc;
use std::time::Duration;
use std::{fs, thread};

use serde_json::{Value, json};

use crate::support::{decode, decode_process, project_path};

/// Turns a message that never comes into a failure instead of a hang.
const PATIENCE: Duration = Duration::from_secs(120);

#[test]
fn each_frame_is_printed_before_the_next_is_sent() {
    let exchanges = (0..3).map(|key| {
        let value = json!({"peer_id": key, "status": "OK"});
        let record = json!([{"table": "ping", "kind": "response", "value": value}]);
        let frame = decode(&["encode", "epee"], record.to_string()).succeeds_quietly().stdout;
        (frame, vec![value])
    });
    converse(exchanges.collect());
}

#[test]
fn a_capture_is_printed_before_it_ends() {
    let capture = fs::read(project_path("testdata/epee/p2p.pcap")).unwrap();
    let records = decode(&["epee"], &capture).succeeds_quietly().json();
    let values: Vec<Value> =
        records.as_array().unwrap().iter().map(|record| record["value"].clone()).collect();
    assert!(!values.is_empty());
    converse(vec![(capture, values)]);
}

/// Sends each piece of input, and then waits for records with these values.
fn converse(exchanges: Vec<(Vec<u8>, Vec<Value>)>) {
    let mut command = decode_process(&["epee", "-o", "jsonl"]);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let (mut input, output) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
    let (sender, lines) = mpsc::channel();
    thread::spawn(move || BufReader::new(output).lines().try_for_each(|line| sender.send(line)));

    for (bytes, values) in exchanges {
        input.write_all(&bytes).unwrap();
        for value in values {
            let line = lines.recv_timeout(PATIENCE).expect("no record came").unwrap();
            assert_eq!(serde_json::from_str::<Value>(&line).unwrap()["value"], value);
        }
    }
    drop(input);
    assert!(child.wait().unwrap().success());
    assert_eq!(lines.iter().count(), 0, "more records came after the input's end");
}
