//! Reading from a node: the options that the formats share, and `--save`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::Context;
use clap::{Args, ValueHint};
use tempfile::NamedTempFile;

use crate::diagnostic::{Error, Result};
use crate::input::Input;
use crate::rpc::{Client, Kept};

#[derive(Args)]
#[command(next_help_heading = "From a node")]
pub(super) struct NodeArgs {
    /// Fetch the data from this node, in place of reading INPUT
    #[arg(long, value_name = "URL", value_hint = ValueHint::Url)]
    #[arg(conflicts_with_all = ["inputs", "hex", "base64", "from", "lines"])]
    rpc: Option<String>,
    /// Also keep the node's replies in this file, which can be given as INPUT later
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, requires = "rpc")]
    save: Option<PathBuf>,
    /// How long one request may take
    #[arg(long, value_name = "SECONDS", default_value_t = 60, requires = "rpc")]
    #[arg(value_parser = clap::value_parser!(u32).range(1..))]
    timeout: u32,
}

impl NodeArgs {
    /// The node to read from, if `--rpc` names one.
    pub(super) fn node(&self) -> Result<Option<Node<'_>>> {
        let Some(url) = &self.rpc else { return Ok(None) };
        let client = Client::new(url, Duration::from_secs(self.timeout.into()))?;
        Ok(Some(Node { client, save: self.save.as_deref() }))
    }
}

/// A node that has not been contacted yet.
pub(super) struct Node<'a> {
    client: Client,
    save: Option<&'a Path>,
}

impl Node<'_> {
    /// Whether the replies are kept in a file.
    pub(super) fn saves(&self) -> bool {
        self.save.is_some()
    }

    /// The replies that `requests` keeps, as one input.
    pub(super) fn fetch(
        mut self,
        requests: impl FnOnce(&mut Client) -> Result<()>,
    ) -> anyhow::Result<Input> {
        let cannot_save = |path: &Path| format!("cannot save to {}", path.display());
        // A fetch can take long, so a place that cannot be written is found out first.
        if let Some(path) = self.save {
            check_writable(path).with_context(|| cannot_save(path))?;
        }
        let outcome = requests(&mut self.client);
        let (name, kept) = (self.client.host().to_owned(), self.client.into_kept());
        outcome.map_err(|error| save_part(self.save, &kept, error))?;
        if let Some(path) = self.save {
            save(path, &kept.replies).with_context(|| cannot_save(path))?;
        }
        Ok(Input::from_bytes(&name, kept.replies)?)
    }
}

/// Saves the pages of a fetch that ended in `error`, and adds to the error where they are.
fn save_part(path: Option<&Path>, kept: &Kept, error: Error) -> Error {
    if kept.replies.is_empty() {
        return error;
    }
    let Some(path) = path else {
        return error.help("with --save FILE, the pages before a failure are kept");
    };
    let part = if is_special(path) { path.to_owned() } else { unused_part_name(path) };
    if let Err(cause) = save(&part, &kept.replies) {
        let act = format_args!("save the pages so far to {}", part.display());
        return error.help(Error::io(act, &cause).to_string());
    }
    let how_to_go_on = kept.options_for_rest.as_ref().map(|options| {
        format!("to fetch the rest, run again with {options}; then give both files as INPUT")
    });
    error.help(format!("the pages so far are in {}", part.display())).maybe_help(how_to_go_on)
}

/// `FILE.part`, or else `FILE.part2` and so on: the run that fetches the rest may fail too.
fn unused_part_name(path: &Path) -> PathBuf {
    let (mut part, mut number) = (path.with_added_extension("part"), 1);
    while part.exists() {
        number += 1;
        part = path.with_added_extension(format!("part{number}"));
    }
    part
}

/// The error for `--rpc` without the `option` that says what to fetch.
pub(super) fn needs(option: &str) -> Error {
    Error::usage(format!("--rpc needs {option}, to know what to fetch"))
}

/// Whether `path` is a pipe or a device, which is written to and not replaced.
fn is_special(path: &Path) -> bool {
    path.exists() && !path.is_file()
}

fn check_writable(path: &Path) -> io::Result<()> {
    if path.is_dir() {
        return Err(io::ErrorKind::IsADirectory.into());
    }
    if is_special(path) { Ok(()) } else { file_beside(path).map(drop) }
}

fn file_beside(path: &Path) -> io::Result<NamedTempFile> {
    let folder = path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
    // Made as any other file is, so that it gets the usual permissions.
    tempfile::Builder::new().make_in(folder, |path| std::fs::File::create_new(path))
}

/// Writes another file and renames it, so that a good file is never replaced by half of one.
fn save(path: &Path, replies: &[u8]) -> io::Result<()> {
    if is_special(path) {
        return std::fs::write(path, replies);
    }
    let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let mut file = file_beside(&target)?;
    file.write_all(replies)?;
    file.as_file().sync_all()?;
    file.persist(target).map(drop).map_err(|failure| failure.error)
}
