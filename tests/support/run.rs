//! Running the binary, and what comes of it.

use std::env;
use std::ffi::OsStr;
use std::path::PathBuf;
use std::process::{Command, Output};
use std::time::Duration;

use serde_json::Value;

use super::project_path;

/// The binary under test. `DECODE_BINARY` names another, such as a release build.
pub(super) fn binary() -> PathBuf {
    env::var_os("DECODE_BINARY")
        .map_or(env!("CARGO_BIN_EXE_decode").into(), |path| std::path::absolute(path).unwrap())
}

/// Turns a hang into a failure. No run comes near it.
pub const PATIENCE: Duration = Duration::from_secs(120);

/// A program that starts in the project's root, and whose look the caller's terminal cannot change.
pub(super) fn process(program: impl AsRef<OsStr>) -> Command {
    let mut command = Command::new(program);
    command.current_dir(project_path("")).env("COLUMNS", "80");
    for variable in ["NO_COLOR", "CLICOLOR", "CLICOLOR_FORCE"] {
        command.env_remove(variable);
    }
    command
}

/// `decode` with these arguments, not yet started.
pub fn decode_process(args: &[impl AsRef<OsStr>]) -> Command {
    let mut command = process(binary());
    command.args(args);
    command
}

/// Runs `decode` to its end, with `input` as standard input.
pub fn decode(args: &[&str], input: impl AsRef<[u8]>) -> Outcome {
    run(decode_process(args), input)
}

pub fn run(command: Command, input: impl AsRef<[u8]>) -> Outcome {
    let mut command = assert_cmd::Command::from_std(command);
    let Output { status, stdout, stderr } =
        command.timeout(PATIENCE).write_stdin(input.as_ref()).output().unwrap();
    Outcome { status: status.code(), stdout, stderr: String::from_utf8_lossy(&stderr).into_owned() }
}

pub struct Outcome {
    /// `None` if a signal ended the process.
    pub status: Option<i32>,
    pub stdout: Vec<u8>,
    pub stderr: String,
}

impl Outcome {
    /// Asserts the exit status.
    #[track_caller]
    pub fn exits(self, status: i32) -> Outcome {
        assert_eq!(self.status, Some(status), "standard error:\n{}", self.stderr);
        self
    }

    /// Asserts success without a warning.
    #[track_caller]
    pub fn succeeds_quietly(self) -> Outcome {
        assert_eq!(self.stderr, "", "standard error is not empty");
        self.exits(0)
    }

    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.stdout).into_owned()
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_slice(&self.stdout)
            .unwrap_or_else(|fault| panic!("{fault} in standard output:\n{}", self.text()))
    }
}
