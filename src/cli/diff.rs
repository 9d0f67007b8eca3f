//! `decode diff`: what differs between two inputs of one format.

use std::path::{Path, PathBuf};

use anyhow::ensure;
use clap::{Args, Subcommand, ValueHint};

use super::console::{Console, Status};
use super::decoding::FormatArgs;
use super::inputs::{self, From};
use super::view::{BrowseArgs, LayoutArgs};
use super::{browse, epee, near, neo, psibase, store, values};
use crate::diagnostic::{Result, Warnings};
use crate::diff::{self, Diff, Side};
use crate::event::{Document, Shape};
use crate::formats::{Compile, Open};
use crate::output;
use crate::output::{View, views};
use crate::runtime::stack;

const EXAMPLES: &str = "\
Examples:
  decode diff near testdata/near/state.json testdata/near/state-later.json
  decode diff store testdata/store/logs.json testdata/store/logs-later.json \\
      --table Hero -o json";

/// Compare two inputs by meaning: records by their keys, values by their fields
#[derive(Args)]
#[command(after_help = EXAMPLES, subcommand_value_name = "FORMAT")]
#[command(subcommand_help_heading = "Formats")]
pub(super) struct Command {
    #[command(subcommand)]
    format: Format,
}

#[derive(Subcommand)]
enum Format {
    /// Two storages, or two streams of Levin messages
    Epee(Call<epee::DecodeArgs>),
    /// The rows of two Store histories
    Store(Call<store::DecodeArgs>),
    /// Two packed values
    Psibase(Call<psibase::DecodeArgs>),
    /// Two dumps of Neo storage
    Neo(Call<neo::DecodeArgs>),
    /// Two states of a NEAR contract
    Near(Call<near::DecodeArgs>),
}

impl Command {
    pub(super) fn run(&self, console: &Console, warnings: &mut Warnings) -> anyhow::Result<Status> {
        match &self.format {
            Format::Epee(call) => call.run(console, warnings),
            Format::Store(call) => call.run(console, warnings),
            Format::Psibase(call) => call.run(console, warnings),
            Format::Neo(call) => call.run(console, warnings),
            Format::Near(call) => call.run(console, warnings),
        }
    }
}

const VIEWS: [View; 5] = [View::Table, View::Json, View::JsonLines, View::Sql, View::Browse];

#[derive(Args)]
struct Call<A: FormatArgs> {
    /// The earlier input: a file, `-`, or the data itself as 0x...
    #[arg(value_hint = ValueHint::FilePath)]
    old: PathBuf,
    /// The later input
    #[arg(value_hint = ValueHint::FilePath)]
    new: PathBuf,
    #[command(flatten)]
    args: A,
    /// How both inputs are written, if that should not be recognised
    #[arg(long, value_name = "ENCODING", help_heading = "Input")]
    from: Option<From>,
    /// How to print; the default is table on a terminal and json in a pipe
    #[arg(short, long, value_name = "OUTPUT", help_heading = "Output")]
    #[arg(value_parser = values::one_of(&VIEWS, View::name))]
    output: Option<View>,
    #[command(flatten, next_help_heading = "Output")]
    browse: BrowseArgs,
    #[command(flatten, next_help_heading = "Output")]
    layout: LayoutArgs,
}

/// One input as JSON Lines, and what there was to say about it.
struct Decoded {
    lines: String,
    shape: Shape,
    warnings: Warnings,
}

impl<A: FormatArgs> Call<A> {
    fn run(&self, console: &Console, warnings: &mut Warnings) -> anyhow::Result<Status> {
        ensure!(
            [&self.old, &self.new] != [Path::new("-"); 2],
            "only one of the two inputs can be standard input"
        );
        let view = self.layout.view(self.browse.chosen(self.output, console)?, console);
        let mut options = self.args.load(View::JsonLines)?;
        let (old, new) = (inputs::open(&self.old, self.from)?, inputs::open(&self.new, self.from)?);
        self.args.complete(&mut options, Some(&old), view, warnings)?;

        let compiled = options.compile(warnings)?;
        let [old, new] = compiled.open_pair([old, new], warnings)?;
        let (old, new) = stack::join(|| Self::decode(old), || Self::decode(new))?;
        let (mut old, mut new) = (old?, new?);
        [&mut old, &mut new]
            .into_iter()
            .for_each(|side| warnings.absorb(std::mem::take(&mut side.warnings)));
        ensure!(
            old.shape.has_records() == new.shape.has_records(),
            "one input is records and the other a single value, so they cannot be compared"
        );
        let (old_lines, new_lines, shape) = (&old.lines, &new.lines, old.shape);
        let (old_side, new_side) =
            stack::join(|| Side::read(old_lines, shape), || Side::read(new_lines, shape))?;
        let (old_side, new_side) = (old_side?, new_side?);
        diff::warn_of_hidden_difference(&old_side, &new_side, warnings);
        self.print(Diff::between(&old_side, &new_side), view, console, warnings)
    }

    fn decode(mut document: impl Document) -> Result<Decoded> {
        let mut warnings = Warnings::default();
        let shape = document.shape();
        Ok(Decoded {
            lines: output::to_json(&mut document, View::JsonLines, &mut warnings)?,
            shape,
            warnings,
        })
    }

    fn print(
        &self,
        mut diff: Diff<'_>,
        view: View,
        console: &Console,
        warnings: &mut Warnings,
    ) -> anyhow::Result<Status> {
        let status = if diff.has_changes()? { Status::Rejected } else { Status::Done };
        if view == View::Browse {
            browse::run(&mut diff, console, warnings)?;
        } else {
            let screen = self.layout.screen(console);
            views::print(&mut diff, view, screen, &mut console.stdout(status), warnings)?;
        }
        Ok(status)
    }
}
