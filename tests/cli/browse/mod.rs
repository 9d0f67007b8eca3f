//! `-i` on a pseudo-terminal: how it starts and ends. Its screens are tested beside their code.

mod pty;

use rustix::process::Signal;

use crate::support::{Scratch, decode};
use pty::Pty;

const ENTER_SCREEN: &str = "\x1b[?1049h";
const LEAVE_SCREEN: &str = "\x1b[?1049l";
const CLEAR: &str = "\x1b[2J";
const HEROES: &str = "decode store testdata/store/logs.json --table app__Hero -i";

/// Runs `line`, and waits until the browser shows `word`.
#[track_caller]
pub fn browsing(line: &str, word: &str) -> Pty {
    let mut pty = Pty::run(line);
    pty.read_to(ENTER_SCREEN);
    pty.read_to(word);
    assert!(!pty.has_first_settings() && !pty.is_as_before());
    pty
}

/// Presses `q`, asserts the exit status, and returns what is printed after leaving.
#[track_caller]
pub fn quit(mut pty: Pty, status: i32) -> String {
    pty.press("q");
    pty.read_to(LEAVE_SCREEN);
    pty.ends_with(status)
}

#[test]
fn every_format_opens() {
    for (call, word) in [
        ("epee testdata/epee/get_outs.bin -i", "outs"),
        ("store testdata/store/logs.json -o browse", "app__Hero"),
        (
            "psibase testdata/psibase/credit.hex --action credit -s testdata/psibase/bank.json -i",
            "lunch",
        ),
        ("neo testdata/neo/findstorage.json -s testdata/neo/token.schema.json -i", "Balance"),
        ("near testdata/near/state.json --interactive", "STATE"),
    ] {
        assert_eq!(quit(browsing(&format!("decode {call}"), word), 0), "", "{call}");
    }
}

#[test]
fn a_diff_keeps_its_status() {
    let files = "testdata/store/logs.json testdata/store/logs-later.json";
    assert_eq!(quit(browsing(&format!("decode diff store {files} -i"), "app__Hero"), 1), "");
}

#[test]
fn keys_come_from_the_terminal_when_the_input_is_a_pipe() {
    quit(browsing("cat testdata/epee/get_outs.bin | decode epee -i", "outs"), 0);
}

#[test]
fn without_a_terminal_the_call_is_wrong_before_any_input_is_read() {
    for call in [&["near", "missing", "-i"][..], &["diff", "near", "a", "b", "-o", "browse"]] {
        let outcome = decode(call, "").exits(2);
        assert!(outcome.stderr.contains("needs a terminal"), "{}", outcome.stderr);
        assert_eq!(outcome.text(), "");
    }
    assert!(Pty::run(&format!("TERM=dumb {HEROES}")).ends_with(2).contains("needs a terminal"));
}

#[test]
fn a_data_error_is_printed_after_leaving() {
    let call = "head -c 70 testdata/epee/get_outs.bin | decode epee";
    let printed = Pty::run(&format!("{call} -o json")).ends_with(1);
    assert!(printed.contains("the data ends too soon"), "{printed}");
    assert_eq!(quit(browsing(&format!("{call} -i"), "height"), 1), printed);
}

#[test]
fn warnings_are_printed_after_leaving_and_fail_a_strict_run() {
    let call = "decode epee testdata/epee/cut.pcap -i --color never";
    assert!(quit(browsing(call, CLEAR), 0).starts_with("warning: "));
    assert!(quit(browsing(&format!("{call} --strict"), CLEAR), 1).contains("--strict is given"));
}

#[test]
fn failed_lines_are_counted_after_leaving() {
    let call = "(cat testdata/psibase/credit.hex; echo 00) | decode psibase --lines -i \
        --action credit -s testdata/psibase/bank.json";
    assert!(quit(browsing(call, CLEAR), 1).contains("1 of 2 lines failed"));
}

#[test]
fn a_wrong_table_opens_nothing() {
    let printed = Pty::run("decode store testdata/store/logs.json --table Nope -i").ends_with(2);
    assert!(printed.contains("Nope") && !printed.contains(ENTER_SCREEN), "{printed:?}");
}

#[test]
fn control_c_leaves_like_q() {
    let mut pty = browsing(HEROES, "Brakka");
    pty.press("\x03");
    pty.ends_with(0);
}

#[test]
fn a_signal_ends_it_with_the_terminal_as_before() {
    for signal in [Signal::TERM, Signal::HUP, Signal::INT] {
        let pty = browsing(HEROES, "Brakka");
        pty.signal(signal);
        pty.ends_with(128 + signal.as_raw());
    }
}

#[test]
fn control_z_gives_the_terminal_back_until_the_job_goes_on() {
    let mut pty = browsing(&format!("set -m; {HEROES}; echo paused; read line; fg"), "Brakka");
    pty.press("\x1a");
    pty.read_to("paused");
    assert!(pty.is_as_before());
    pty.press("\n");
    pty.read_to(ENTER_SCREEN);
    pty.read_to("Brakka");
    quit(pty, 0);
}

#[test]
fn control_z_goes_on_where_no_shell_could_continue_the_job() {
    let mut pty = browsing(HEROES, "Brakka");
    pty.press("\x1a");
    pty.read_to(ENTER_SCREEN);
    pty.read_to("Brakka");
    quit(pty, 0);
}

#[test]
fn a_burst_of_keys_is_read_to_its_end() {
    let mut pty = browsing(HEROES, "Brakka");
    pty.press(&"jk".repeat(1500));
    quit(pty, 0);
}

#[test]
fn a_resized_window_is_drawn_anew() {
    let mut pty = browsing(HEROES, "Brakka");
    pty.resize(120, 40);
    pty.read_to(CLEAR);
    pty.read_to("\x1b[40;");
    quit(pty, 0);
}

#[test]
fn a_copy_goes_to_the_clipboard_as_base64() {
    let scratch = Scratch::new();
    let storage = scratch.path("storage.bin");
    let encoded = decode(&["encode", "epee"], r#"{"name":"Pip"}"#).succeeds_quietly();
    std::fs::write(&storage, encoded.stdout).unwrap();
    let mut pty = browsing(&format!("decode epee {storage} -i"), "Pip");
    pty.press("GY");
    pty.read_to("\x1b]52;c;");
    assert_eq!(
        pty.read_to("\x07"),
        format!("{}\x07", base64_simd::STANDARD.encode_to_string(".name"))
    );
    quit(pty, 0);
}

#[test]
fn a_large_file_may_be_emptied_while_it_is_browsed() {
    let scratch = Scratch::new();
    let storage = scratch.path("storage.bin");
    let json = format!(r#"{{"first":"Pip","padding":"{}","last":7}}"#, "x".repeat(2 << 20));
    std::fs::write(&storage, decode(&["encode", "epee"], json).succeeds_quietly().stdout).unwrap();
    let mut pty = browsing(&format!("decode epee {storage} -i"), "Pip");
    std::fs::write(&storage, "").unwrap();
    pty.press("\x0c");
    pty.read_to(CLEAR);
    pty.read_to("Pip");
    quit(pty, 0);
}

#[test]
fn a_table_that_cuts_rows_mentions_it() {
    let json = format!(r#"{{"rows":[{}]}}"#, [r#"{"a":{"b":{"c":1}}}"#; 500].join(","));
    let storage = decode(&["encode", "epee"], json).succeeds_quietly().stdout;
    let printed = decode(&["epee", "--width", "80"], storage).succeeds_quietly().text();
    assert!(printed.contains("more (see -i or --full)"), "{printed}");
}
