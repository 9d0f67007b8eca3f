//! Reading from a node: the options that `store`, `neo` and `near` share, and `--save`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::Context;
use clap::{Args, ValueHint};
use tempfile::NamedTempFile;

use super::inputs::InputArgs;
use crate::diagnostic::{Error, Result};
use crate::input::Input;
use crate::rpc::Client;

#[derive(Args)]
#[command(next_help_heading = "From a node")]
pub(super) struct NodeArgs {
    /// Fetch every page from this JSON-RPC node, in place of reading INPUT
    #[arg(long, value_name = "URL", value_hint = ValueHint::Url)]
    #[arg(conflicts_with_all = ["inputs", "hex", "base64", "from"])]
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
    pub(super) fn is_given(&self) -> bool {
        self.rpc.is_some()
    }

    /// What `fetch` gets from the node or, without `--rpc`, the inputs of the subcommand `command`.
    pub(super) fn inputs(
        &self,
        otherwise: &InputArgs,
        command: &str,
        fetch: impl FnOnce(&mut Client) -> Result<()>,
    ) -> anyhow::Result<Vec<Input>> {
        let Some(url) = &self.rpc else { return Ok(otherwise.open(command)?) };
        let mut client = Client::new(url, Duration::from_secs(self.timeout.into()))?;
        let cannot_save = |path: &Path| format!("cannot save to {}", path.display());
        // A fetch can take long, so a folder that cannot be written is found out first.
        if let Some(path) = self.save.as_deref().filter(|path| !is_special(path)) {
            file_beside(path).with_context(|| cannot_save(path))?;
        }
        fetch(&mut client)?;
        let (name, replies) = (client.host().to_owned(), client.into_kept());
        if let Some(path) = &self.save {
            save(path, &replies).with_context(|| cannot_save(path))?;
        }
        Ok(vec![Input::from_bytes(&name, replies)?])
    }
}

/// The error for `--rpc` without the `option` that says what to fetch.
pub(super) fn needs(option: &str) -> Error {
    Error::usage(format!("--rpc needs {option}, to know what to fetch"))
}

/// Whether `path` is a pipe or a device, which is written to and not replaced.
fn is_special(path: &Path) -> bool {
    path.exists() && !path.is_file()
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
