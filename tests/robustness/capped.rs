//! Running the binary with little memory, and judging a refusal.

use std::process::Command;

use crate::support::{Outcome, decode_process, run};

/// Far below any length that a test's input claims. Reserved stacks count against it.
const CAP_MIB: usize = 1_024;
/// The parsers of TypeScript and Rust reserve a stack that grows with the source.
const SOURCE_CAP_MIB: usize = 3_072;

/// Every value of `-o`.
pub const VIEWS: [&str; 6] = ["json", "jsonl", "csv", "sql", "table", "hexdump"];

/// Runs `decode` to its end. On Linux its memory is capped.
pub fn capped(args: &[&str], input: impl AsRef<[u8]>) -> Outcome {
    run(within(CAP_MIB, decode_process(args)), input)
}

/// Like [`capped`], for a run that parses deeply nested TypeScript or Rust.
pub fn capped_for_source(args: &[&str]) -> Outcome {
    run(within(SOURCE_CAP_MIB, decode_process(args)), "")
}

pub fn within(mebibytes: usize, command: Command) -> Command {
    if !cfg!(target_os = "linux") {
        return command;
    }
    let mut shell = Command::new("sh");
    shell.arg("-c").arg(format!(r#"ulimit -d {} && exec "$0" "$@""#, mebibytes << 10));
    shell.arg(command.get_program()).args(command.get_args());
    shell.current_dir(command.get_current_dir().unwrap());
    for (name, value) in command.get_envs() {
        match value {
            Some(value) => shell.env(name, value),
            None => shell.env_remove(name),
        };
    }
    shell
}

pub trait Verdicts {
    /// Asserts that standard error holds `words`.
    fn says(self, words: &str) -> Self;
    /// Asserts status 1, no result, and an error that holds `words`.
    fn refuses(self, words: &str) -> Self;
    /// Asserts that `check` fails with a finding that holds `words`.
    fn finds(self, words: &str) -> Self;
}

impl Verdicts for Outcome {
    #[track_caller]
    fn says(self, words: &str) -> Outcome {
        assert!(self.stderr.contains(words), "no {words:?} in standard error:\n{}", self.stderr);
        self
    }

    #[track_caller]
    fn refuses(self, words: &str) -> Outcome {
        let refusal = self.exits(1).says(words);
        assert_eq!(refusal.text(), "", "a refusal prints no result");
        refusal
    }

    #[track_caller]
    fn finds(self, words: &str) -> Outcome {
        let report = self.exits(1);
        assert!(report.text().contains(words), "no {words:?} in the findings:\n{}", report.text());
        report
    }
}
