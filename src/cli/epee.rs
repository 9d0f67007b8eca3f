//! `decode epee`, and its part of `encode`.

use std::path::{Path, PathBuf};

use anyhow::ensure;
use clap::{Args, ValueHint};

use super::console::{Console, Status};
use super::decoding::{self, FormatArgs};
use super::encode::EncodeArgs;
use super::inputs::{self, InputArgs};
use super::node::NodeArgs;
use super::view::OutputArgs;
use crate::diagnostic::{Locate, Result, Warnings};
use crate::event::TableFilter;
use crate::formats::Format;
use crate::formats::epee::{self, Options};
use crate::output::View;

const EXAMPLES: &str = "\
Examples:
  decode epee testdata/epee/get_outs.bin
  decode epee testdata/epee/get_outs.bin --message get_outs.bin -o hexdump
  decode epee testdata/epee/get_blocks.bin --open
  decode epee testdata/epee/p2p.pcap --table handshake";

/// Monero's Portable Storage, blocks, transactions, Levin messages and packet captures
#[derive(Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_arg("sizes", |sizes| sizes.conflicts_with("typed")))]
pub(super) struct Command {
    #[command(flatten)]
    args: DecodeArgs,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    node: NodeArgs,
    /// With --rpc: the request's fields as JSON, or @FILE [default: {}]
    #[arg(long, value_name = "JSON", requires = "rpc", help_heading = "From a node")]
    request: Option<String>,
}

impl Command {
    pub(super) fn run(&self, console: &Console, warnings: &mut Warnings) -> anyhow::Result<Status> {
        let Some(node) = self.node.node()? else {
            let inputs = || Ok(self.input.open("epee")?);
            return decoding::run(&self.args, &self.output, inputs, console, warnings);
        };
        ensure!(
            self.args.schema.schema.is_none(),
            "--rpc cannot be used with -s: its endpoints are built in"
        );
        ensure!(
            self.args.table.is_empty(),
            "--table applies to Levin traffic; a node's reply is one value and has no tables"
        );
        let request = self.request()?;
        let fetch = |_: &mut _, _: &mut _| node.fetch(|client| request.send(client));
        decoding::run_on_fetched(&self.args, &self.output, fetch, console, warnings)
    }

    fn request(&self) -> Result<epee::Request> {
        let endpoint = epee::Request::endpoint(self.args.schema.message.as_deref())?;
        let argument = self.request.as_deref().unwrap_or("{}");
        let (name, fields) = match argument.strip_prefix('@') {
            Some(path) => (path, inputs::open(Path::new(path), None)?.read_text()?),
            None => ("--request", argument.to_owned()),
        };
        epee::Request::new(endpoint, &fields).in_file(name)
    }
}

#[derive(Args)]
pub(super) struct SchemaArgs {
    /// A schema file with your own types and commands
    #[arg(short, long, value_name = "SCHEMA", value_hint = ValueHint::FilePath)]
    schema: Option<PathBuf>,
    /// What the storage is: an endpoint (get_outs.bin), a command (handshake), either with
    /// :request, a type of the schema, or a bare `block` or `tx`
    #[arg(long, value_name = "NAME")]
    message: Option<String>,
}

impl SchemaArgs {
    fn load(&self) -> Result<Options> {
        let schema = self.schema.as_deref().map(inputs::schema).transpose()?;
        Ok(Options { schema, message: self.message.clone(), ..Options::default() })
    }
}

#[derive(Args)]
pub(super) struct DecodeArgs {
    #[command(flatten)]
    schema: SchemaArgs,
    /// Keep every wire type in the JSON, so that `encode` gives back the same bytes
    #[arg(long)]
    typed: bool,
    /// Recognise the message, and open blocks and transactions, in JSON and CSV too
    #[arg(long, conflicts_with = "typed")]
    open: bool,
    /// Keep only the Levin messages of this command; may be repeated
    #[arg(long, value_name = "NAME")]
    table: Vec<String>,
}

impl FormatArgs for DecodeArgs {
    const FORMAT: Format = Format::Epee;
    type Options = Options;

    fn prefers_json(&self) -> bool {
        self.typed
    }

    fn load(&self, _view: View) -> Result<Options> {
        Ok(Options {
            is_typed: self.typed,
            opens_blobs: self.open,
            tables: TableFilter::new(&self.table),
            ..self.schema.load()?
        })
    }
}

impl EncodeArgs for SchemaArgs {
    type Options = Options;

    fn options(&self, _: Option<&Path>, _: &mut Warnings) -> Result<Options> {
        self.load()
    }
}
