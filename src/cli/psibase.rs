//! `decode psibase`, and its part of `encode`.

use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};

use super::console::{Console, Status};
use super::decoding::{self, FormatArgs};
use super::encode::EncodeArgs;
use super::inputs::{self, InputArgs};
use super::values;
use super::view::OutputArgs;
use crate::diagnostic::{Result, Warnings};
use crate::event::TableFilter;
use crate::formats::Format;
use crate::formats::psibase::{AccountEncoding, Options, Selector};
use crate::output::View;

const EXAMPLES: &str = "\
Examples:
  decode psibase testdata/psibase/transaction.hex --type SignedTransaction
  decode psibase testdata/psibase/credit.hex -s testdata/psibase/bank.json \\
      --action credit -o hexdump
  decode psibase testdata/psibase/trace.json -s testdata/psibase/bank.json
  decode psibase testdata/psibase/snapshot.bin --table 'bank::*'";

/// fracpack data by a psibase schema, or a snapshot
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Command {
    #[command(flatten)]
    args: DecodeArgs,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    output: OutputArgs,
}

impl Command {
    pub(super) fn run(&self, console: &Console, warnings: &mut Warnings) -> anyhow::Result<Status> {
        decoding::run(
            &self.args,
            &self.output,
            || Ok(self.input.open("psibase")?),
            console,
            warnings,
        )
    }
}

#[derive(Args)]
pub(super) struct DecodeArgs {
    #[command(flatten)]
    schema: SchemaArgs,
    /// Keep only this table of a snapshot: a name or a pattern with *; may be repeated
    #[arg(long, value_name = "NAME", conflicts_with = "selector")]
    table: Vec<String>,
    /// Also show the entries of a snapshot's secondary indexes
    #[arg(long, conflicts_with = "selector")]
    indexes: bool,
}

/// The options that say what a value is, which `encode` takes too.
#[derive(Args)]
pub(super) struct SchemaArgs {
    /// A schema, a package (.psi), or a folder of those; may be repeated
    #[arg(short, long, value_name = "SCHEMA", value_hint = ValueHint::FilePath)]
    schema: Vec<PathBuf>,
    /// The data is a named type of a schema, or a built-in one such as SignedTransaction
    #[arg(long = "type", value_name = "NAME", group = "selector")]
    type_name: Option<String>,
    /// The data is the arguments of this action
    #[arg(long, value_name = "NAME", group = "selector")]
    action: Option<String>,
    /// The data is what this action returned
    #[arg(long, value_name = "NAME", group = "selector")]
    result: Option<String>,
    /// The data is this event
    #[arg(long, value_name = "NAME", group = "selector")]
    event: Option<String>,
    /// The data is a row of the table with this name or number
    #[arg(long, value_name = "TABLE", group = "selector")]
    row: Option<String>,
    /// How account names are coded: current from psibase 0.24 on, legacy before
    #[arg(long, value_name = "CODE")]
    #[arg(value_parser = values::one_of(&AccountEncoding::ALL, AccountEncoding::option_name))]
    account_names: Option<AccountEncoding>,
}

impl FormatArgs for DecodeArgs {
    const FORMAT: Format = Format::Psibase;
    type Options = Options;

    fn load(&self, _view: View) -> Result<Options> {
        let tables = TableFilter::new(&self.table);
        Ok(Options { tables, shows_indexes: self.indexes, ..self.schema.load()? })
    }
}

impl SchemaArgs {
    fn load(&self) -> Result<Options> {
        let selectors = [
            self.type_name.clone().map(Selector::Type),
            self.action.clone().map(Selector::Action),
            self.result.clone().map(Selector::Result),
            self.event.clone().map(Selector::Event),
            self.row.clone().map(Selector::Row),
        ];
        Ok(Options {
            schemas: inputs::schemas_or_packages(&self.schema)?,
            selector: selectors.into_iter().flatten().next(),
            accounts: self.account_names,
            ..Options::default()
        })
    }
}

impl EncodeArgs for SchemaArgs {
    type Options = Options;

    fn options(&self, _: Option<&Path>, _: &mut Warnings) -> Result<Options> {
        self.load()
    }
}
