//! The examples in `--help` work.

use crate::support::shell::shell;
use crate::support::{Scratch, Subcommand, assert_no_faults, project_path, run, subcommands};

#[test]
fn examples_run() {
    // Some examples write to the current folder or to the home folder.
    let scratch = Scratch::new();
    std::os::unix::fs::symlink(project_path("testdata"), scratch.path("testdata")).unwrap();

    let mut faults = Vec::new();
    for subcommand in subcommands() {
        let examples = examples(&subcommand);
        if examples.is_empty() && subcommand.words.len() <= 1 {
            faults.push(format!("decode {} --help has no examples", subcommand.words.join(" ")));
        }
        for example in examples.iter().filter(|example| !example.contains("--rpc")) {
            let mut command = shell(own_part(example));
            command.current_dir(scratch.folder()).env("HOME", scratch.folder());
            let outcome = run(command, "");
            let (status, proof) = expectation(example);
            if outcome.status != Some(status) || !outcome.text().contains(proof) {
                faults.push(format!("$ {example}\n{}status: {:?}", outcome.text(), outcome.status));
            }
        }
    }
    assert_no_faults(&faults);
}

/// Each example on one line, however the help has wrapped it.
fn examples(subcommand: &Subcommand) -> Vec<String> {
    let mut examples: Vec<String> = Vec::new();
    for line in subcommand.section("Examples:").map(|line| line.trim_matches([' ', '\\'])) {
        match examples.last_mut() {
            Some(example) if !line.starts_with("decode ") || example.ends_with('|') => {
                *example += &format!(" {line}");
            }
            _ => examples.push(line.to_owned()),
        }
    }
    examples
}

/// An example without what it goes on to ask of the reader's machine, such as `man` or a folder.
fn own_part(example: &str) -> &str {
    let end = [" && ", " > "].iter().filter_map(|operator| example.find(operator)).min();
    &example[..end.unwrap_or(example.len())]
}

/// The exit status, and words that tell a 1 which is the example's point from a 1 for bad data.
fn expectation(example: &str) -> (i32, &'static str) {
    if example.starts_with("decode diff ") {
        (1, "change")
    } else if example.contains("--against") {
        (1, "error[")
    } else {
        (0, "")
    }
}
