//! Runs git.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};

use crate::diagnostic::Error;

fn git(folder: &Path, arguments: &[&str]) -> Command {
    let mut command = Command::new("git");
    command.arg("-C").arg(folder).args(arguments).stdin(Stdio::null());
    // A hook inherits these for its own folder. In any other, they would name the wrong files.
    for variable in ["GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE"] {
        command.env_remove(variable);
    }
    // Complaints are told apart by their English words.
    command.env("LC_ALL", "C");
    command
}

fn cannot_run(cause: io::Error) -> Error {
    match cause.kind() {
        io::ErrorKind::NotFound => Error::unreadable("--since needs git, which is not on the PATH")
            .help("install git, or compare two schemas with --against"),
        _ => Error::io("run git", &cause),
    }
}

/// What git prints, or else the first line of its complaint. The outer error is a failure to run it.
pub(super) fn answer(folder: &Path, arguments: &[&str]) -> Result<Result<Vec<u8>, String>, Error> {
    let output = git(folder, arguments).output().map_err(cannot_run)?;
    if output.status.success() {
        return Ok(Ok(output.stdout));
    }
    let complaint = String::from_utf8_lossy(&output.stderr);
    let line = complaint.lines().next().map(|line| line.trim_start_matches("fatal: "));
    Ok(Err(line.map_or_else(|| output.status.to_string(), str::to_owned)))
}

/// What git prints, for a command that should not fail.
pub(super) fn output(folder: &Path, arguments: &[&str]) -> Result<Vec<u8>, Error> {
    answer(folder, arguments)?
        .map_err(|complaint| Error::unreadable(format!("git {} failed: {complaint}", arguments[0])))
}

/// A path as git prints it with `-z`.
pub(super) fn path(bytes: &[u8]) -> PathBuf {
    #[cfg(unix)]
    return <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes).into();
    #[cfg(not(unix))]
    return String::from_utf8_lossy(bytes).into_owned().into();
}

/// A running `git cat-file --batch`, which gives the content of one object after another.
#[derive(Debug)]
pub(super) struct Objects {
    process: Child,
    replies: BufReader<ChildStdout>,
}

impl Objects {
    pub(super) fn start(folder: &Path) -> io::Result<Objects> {
        let mut command = git(folder, &["cat-file", "--batch"]);
        let mut process =
            command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn()?;
        let replies = BufReader::new(process.stdout.take().expect("it is piped"));
        Ok(Objects { process, replies })
    }

    pub(super) fn read(&mut self, id: &str) -> io::Result<Vec<u8>> {
        let requests = self.process.stdin.as_mut().expect("it is piped");
        requests.write_all(format!("{id}\n").as_bytes())?;

        // The reply is a line `ID blob SIZE`, the content and a line break, or else `ID missing`.
        let mut head = String::new();
        self.replies.read_line(&mut head)?;
        let size = head.trim_end().split(' ').nth(2).and_then(|size| size.parse::<u64>().ok());
        let size = size.ok_or_else(|| io::Error::other("the clone lacks its content"))?;
        let mut content = Vec::new();
        self.replies.by_ref().take(size).read_to_end(&mut content)?;
        self.replies.read_exact(&mut [0])?;
        Ok(content)
    }
}

impl Drop for Objects {
    fn drop(&mut self) {
        // Waiting closes git's input, which ends it.
        let _ = self.process.wait();
    }
}
