//! `decode epee`, and its part of `encode`.

use std::path::PathBuf;

use clap::{Args, ValueHint};

use super::console::{Console, Status};
use super::decoding::{self, FormatArgs};
use super::encoding::{EncodeArgs, Encoded, Request};
use super::inputs::{self, InputArgs};
use super::view::OutputArgs;
use crate::diagnostic::{Result, Warnings};
use crate::event::TableFilter;
use crate::formats::Format;
use crate::formats::epee::{self, Options};
use crate::output::View;

const EXAMPLES: &str = "\
Examples:
  decode epee testdata/epee/get_outs.bin
  decode epee testdata/epee/get_outs.bin --message get_outs.bin -o hexdump
  decode epee testdata/epee/p2p.pcap --table handshake";

/// Monero's Portable Storage, Levin messages and packet captures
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
        decoding::run(&self.args, &self.output, || Ok(self.input.open("epee")?), console, warnings)
    }
}

#[derive(Args)]
pub(super) struct SchemaArgs {
    /// A schema file with your own types and commands
    #[arg(short, long, value_name = "SCHEMA", value_hint = ValueHint::FilePath)]
    schema: Option<PathBuf>,
    /// What the storage is: an endpoint (get_outs.bin), a command (handshake), either with
    /// :request, or a type of the schema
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
            tables: TableFilter::new(&self.table),
            ..self.schema.load()?
        })
    }
}

impl EncodeArgs for SchemaArgs {
    fn encode(&self, request: &Request<'_>, warnings: &mut Warnings) -> Result<Encoded> {
        epee::encode(request.values, &self.load()?, warnings).map(Encoded::Bytes)
    }
}
