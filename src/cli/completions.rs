//! `decode completions` and `decode man`, both made from the definition of the command line.

use std::path::PathBuf;

use anyhow::Context;
use clap::{Args, CommandFactory, ValueHint};
use clap_complete::Shell;

use super::Cli;
use super::console::{Console, Status};
use crate::output::Writer;

const EXAMPLES: &str = "\
Examples:
  decode completions bash > ~/.local/share/bash-completion/completions/decode
  decode completions fish > ~/.config/fish/completions/decode.fish";

const MAN_EXAMPLES: &str = "\
Examples:
  decode man ~/.local/share/man/man1
  decode man . && man ./decode-store.1";

/// Print the completion script for a shell
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Command {
    /// The shell to complete in
    shell: Shell,
}

impl Command {
    pub(super) fn run(&self, console: &Console) -> Status {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "decode", &mut script);
        console.stdout(Status::Done).write(&script);
        Status::Done
    }
}

/// Write a man page for each subcommand
#[derive(Args)]
#[command(after_help = MAN_EXAMPLES)]
pub(super) struct ManCommand {
    /// The folder to write them into
    #[arg(value_hint = ValueHint::DirPath)]
    folder: PathBuf,
}

impl ManCommand {
    pub(super) fn run(&self) -> anyhow::Result<Status> {
        let written = std::fs::create_dir_all(&self.folder)
            .and_then(|()| clap_mangen::generate_to(Cli::command(), &self.folder));
        written
            .with_context(|| format!("cannot write man pages into {}", self.folder.display()))?;
        Ok(Status::Done)
    }
}
