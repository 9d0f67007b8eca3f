//! `decode store`, and its part of `encode`.

use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};

use super::console::{Console, Status};
use super::decoding::{self, FormatArgs};
use super::encode::EncodeArgs;
use super::inputs::{self, InputArgs};
use super::node::{self, Node, NodeArgs};
use super::values;
use super::view::OutputArgs;
use crate::binary::hex;
use crate::diagnostic::{Result, Warnings};
use crate::formats::Format;
use crate::formats::store::{Address, Compiled, Fetch, Mode, Options, WordKind};
use crate::input::Input;
use crate::output::View;

const EXAMPLES: &str = "\
Examples:
  decode store testdata/store/logs.json
  decode store testdata/store/logs.json --table Hero --key 2
  decode store testdata/store/logs.json --table Hero --events
  decode store testdata/store/logs.json -s testdata/store/mud.config.ts
  decode store testdata/store/logs.json --list-tables";

/// ERC-7813 (MUD) Store logs, replayed into tables
#[derive(Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_arg("sizes", |sizes| sizes.conflicts_with_all(["events", "tx", "list_tables"])))]
#[command(mut_arg("rpc", |rpc| rpc.conflicts_with_all(["record", "word"])))]
pub(super) struct Command {
    #[command(flatten)]
    args: DecodeArgs,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    node: NodeArgs,
    /// With --rpc: the first block to fetch [default: the one in which the Store was deployed]
    #[arg(long, value_name = "N", requires = "rpc", value_parser = values::quantity)]
    #[arg(help_heading = "From a node")]
    from_block: Option<u64>,
}

impl Command {
    pub(super) fn run(&self, console: &Console, warnings: &mut Warnings) -> anyhow::Result<Status> {
        if let Some(node) = self.node.node()? {
            let fetch = |compiled: &mut _, warnings: &mut _| self.fetch(node, compiled, warnings);
            return decoding::run_on_fetched(&self.args, &self.output, fetch, console, warnings);
        }
        let lists_only_schemas =
            self.args.list_tables && !self.args.schema.schema.is_empty() && self.input.is_absent();
        let inputs =
            || Ok(if lists_only_schemas { Vec::new() } else { self.input.open("store")? });
        decoding::run(&self.args, &self.output, inputs, console, warnings)
    }

    fn fetch(
        &self,
        node: Node<'_>,
        compiled: &mut Compiled,
        warnings: &mut Warnings,
    ) -> anyhow::Result<Input> {
        if compiled.options.addresses.is_empty() && compiled.options.transaction.is_none() {
            return Err(node::needs("--address or --tx").into());
        }
        let fetch = Fetch { first_block: self.from_block, is_saved: node.saves() };
        node.fetch(|client| fetch.run(client, compiled, warnings))
    }
}

#[derive(Args)]
pub(super) struct SchemaArgs {
    /// Schemas of tables that the input does not register: mud.config.ts, its JSON, or other
    /// logs; may be repeated
    #[arg(short, long, value_name = "SCHEMA", value_hint = ValueHint::FilePath)]
    schema: Vec<PathBuf>,
    /// The data is one record of this table, as getRecord returns it
    #[arg(long, value_name = "NAME", group = "mode")]
    record: Option<String>,
    /// With --record: the data is this one field, as getField returns it
    #[arg(long, value_name = "FIELD", requires = "record")]
    field: Option<String>,
    /// The data is one 32-byte word of this kind
    #[arg(long, value_name = "KIND", group = "mode")]
    #[arg(value_parser = values::one_of(&WordKind::ALL, WordKind::name))]
    word: Option<WordKind>,
}

impl SchemaArgs {
    fn load(&self) -> Result<Options> {
        let record =
            self.record.clone().map(|table| Mode::Record { table, field: self.field.clone() });
        let schemas = inputs::schemas(&self.schema)?;
        Ok(Options {
            mode: record.or(self.word.map(Mode::Word)).unwrap_or_default(),
            schemas,
            ..Options::default()
        })
    }
}

#[derive(Args)]
pub(super) struct DecodeArgs {
    #[command(flatten)]
    schema: SchemaArgs,
    /// Keep only this table: a label, a name, a 0x id or a pattern with *; may be repeated
    #[arg(long, value_name = "NAME")]
    table: Vec<String>,
    /// Keep only what the one --table has under this key, as in 7 or -7,12; may be repeated
    #[arg(long, value_name = "KEY", allow_hyphen_values = true)]
    #[arg(conflicts_with_all = ["tx", "list_tables", "record", "word"])]
    key: Vec<String>,
    /// Print only this transaction's events, with the old values beside the new
    #[arg(long, value_name = "HASH", value_parser = |text: &str| hex::decode_array::<32>(text))]
    #[arg(conflicts_with_all = ["list_tables", "record", "word"])]
    tx: Option<[u8; 32]>,
    /// Keep only the Store at this address; may be repeated
    #[arg(long, value_name = "ADDR", value_parser = |text: &str| hex::decode_array::<20>(text))]
    address: Vec<Address>,
    /// Show the rows as of this block
    #[arg(long, value_name = "N", value_parser = values::quantity)]
    block: Option<u64>,
    /// Print each event instead of the final rows
    #[arg(long, group = "mode")]
    events: bool,
    /// Print the tables and their schemas instead of their rows
    #[arg(long, group = "mode")]
    list_tables: bool,
    /// Print rows or events undecoded
    #[arg(long)]
    raw: bool,
}

impl FormatArgs for DecodeArgs {
    const FORMAT: Format = Format::Store;
    type Options = Options;

    fn load(&self, _view: View) -> Result<Options> {
        let Options { mode, schemas, .. } = self.schema.load()?;
        let mode = match (self.events || self.tx.is_some(), self.list_tables) {
            (true, _) => Mode::Events,
            (_, true) => Mode::ListTables,
            _ => mode,
        };
        Ok(Options {
            mode,
            schemas,
            tables: self.table.clone(),
            keys: self.key.clone(),
            transaction: self.tx,
            addresses: self.address.clone(),
            last_block: self.block,
            is_raw: self.raw,
        })
    }
}

impl EncodeArgs for SchemaArgs {
    type Options = Options;

    fn options(&self, _: Option<&Path>, _: &mut Warnings) -> Result<Options> {
        self.load()
    }
}
