//! Running a command line as a reader would type it.

use std::env;
use std::process::Command;

use super::run::{binary, process};

/// `sh` about to run `line`, with the binary under test first on its path, and with standard error
/// merged into standard output as on a terminal.
pub fn shell(line: &str) -> Command {
    let inherited = env::var_os("PATH").unwrap_or_default();
    let own_folder = binary().parent().unwrap().to_owned();
    let path = env::join_paths([own_folder].into_iter().chain(env::split_paths(&inherited)));
    let mut command = process("sh");
    command.env("PATH", path.unwrap()).arg("-c").arg(format!("exec 2>&1\n{line}"));
    command
}
