//! Closed pipes, a full disk, and files that are not ordinary ones.

use std::ffi::OsStr;
use std::fs::{self, File};
use std::os::unix::ffi::OsStrExt;
use std::process::{Command, Stdio};
use std::{io, thread};

use crate::build::{mud_config, near_state, sample};
use crate::capped::Verdicts;
use crate::support::{Outcome, Scratch, decode, decode_process, run};

/// A call for each way of writing a result, and the status that it ends with.
const WRITERS: [(&str, i32); 11] = [
    ("epee testdata/epee/p2p.pcap -o json", 0),
    ("epee testdata/epee/p2p.pcap -o jsonl", 0),
    ("epee testdata/epee/vote.bin -o hexdump", 0),
    ("store testdata/store/logs.json -o table", 0),
    ("store testdata/store/logs.json -o csv --table Hero", 0),
    ("encode epee testdata/epee/request.json", 0),
    ("detect testdata/store/logs.json", 0),
    ("completions bash", 0),
    ("diff near testdata/near/state.json testdata/near/state-later.json", 1),
    ("check testdata/psibase/bank.json --against testdata/psibase/bank-before.json -o json", 1),
    ("--help", 0),
];

fn write_into(call: &str, output: impl Into<Stdio>) -> Outcome {
    println!("{call}");
    let args: Vec<&str> = call.split(' ').collect();
    let ended = decode_process(&args).stdin(Stdio::null()).stdout(output).output().unwrap();
    let stderr = String::from_utf8(ended.stderr).unwrap();
    Outcome { status: ended.status.code(), stdout: ended.stdout, stderr }
}

fn full_disk() -> File {
    File::options().write(true).open("/dev/full").unwrap()
}

fn make_fifo(scratch: &Scratch, name: &str) -> String {
    let path = scratch.path(name);
    assert!(Command::new("mkfifo").arg(&path).status().unwrap().success());
    path
}

#[test]
fn a_closed_pipe_ends_the_run_quietly_and_keeps_its_verdict() {
    for (call, status) in WRITERS {
        let (reader, writer) = io::pipe().unwrap();
        drop(reader);
        assert_eq!(write_into(call, writer).exits(status).stderr, "");
    }
}

#[test]
fn a_closed_pipe_does_not_hide_a_warning() {
    let scratch = Scratch::new();
    let page = near_state([("STATE", "{}")]).replacen('{', r#"{"last_key":"eg==","#, 1);
    let call = format!("near {}", scratch.write("page.json", page));
    for (flag, status) in [("", 0), (" --strict", 1)] {
        let (reader, writer) = io::pipe().unwrap();
        drop(reader);
        write_into(&format!("{call}{flag}"), writer).exits(status).says("more pages follow");
    }
}

#[test]
fn a_full_disk_is_an_error() {
    for (call, _) in WRITERS {
        write_into(call, full_disk()).exits(2).says("No space left on device");
    }
}

#[test]
fn a_message_that_cannot_be_written_leaves_the_status_as_it_is() {
    let status = decode_process(&["epee", "0x00"]).stderr(full_disk()).status().unwrap();
    assert_eq!(status.code(), Some(1));
}

#[test]
fn a_folder_is_named_as_one() {
    for subcommand in ["epee", "store", "psibase", "neo", "near", "detect"] {
        decode(&[subcommand, "testdata"], "").exits(2).says("cannot read testdata: Is a directory");
    }
    decode(&["check", "completions"], "").exits(2).says("no schema in completions");
}

#[test]
fn data_and_schema_may_be_fifos() {
    let scratch = Scratch::new();
    let [state, source] = ["near/rust-state.json", "near/lib.rs"].map(|name| {
        // The name does not tell what is inside, as with a shell's `<(...)`.
        let fifo = make_fifo(&scratch, &name.len().to_string());
        let path = fifo.clone();
        thread::spawn(move || fs::write(path, sample(name)));
        fifo
    });
    let from_files = ["near", "testdata/near/rust-state.json", "-s", "testdata/near/lib.rs"];
    assert_eq!(
        decode(&["near", &state, "-s", &source], "").succeeds_quietly().json(),
        decode(&from_files, "").succeeds_quietly().json()
    );
}

#[test]
fn an_import_does_not_wait_on_a_fifo() {
    let scratch = Scratch::new();
    make_fifo(&scratch, "tables.ts");
    let config = mud_config("import { tables } from './tables';", "tables");
    decode(&["check", &scratch.write("mud.config.ts", config)], "").finds("./tables");
}

#[test]
fn standard_input_cannot_be_both_schema_and_data() {
    decode(&["neo", "-s", "-"], sample("neo/token.schema.json")).exits(2).says("standard input");
}

#[test]
fn a_file_name_need_not_be_utf8() {
    let scratch = Scratch::new();
    let path = scratch.folder().join(OsStr::from_bytes(b"caf\xe9.bin"));
    let read = || run(decode_process(&[OsStr::new("epee"), path.as_os_str()]), "");
    read().exits(2).says("caf\u{fffd}.bin");

    fs::write(&path, sample("epee/vote.bin")).unwrap();
    let expected = decode(&["epee", "testdata/epee/vote.bin"], "").succeeds_quietly().json();
    assert_eq!(read().succeeds_quietly().json(), expected);
}
