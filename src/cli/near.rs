//! `decode near`, and its part of `encode`.

use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};

use super::console::{Console, Status};
use super::decoding::{self, FormatArgs};
use super::encode::EncodeArgs;
use super::inputs::{self, InputArgs};
use super::node::{self, NodeArgs};
use super::rust_source::SourceArgs;
use super::values;
use super::view::OutputArgs;
use crate::diagnostic::{Error, Result, Warnings};
use crate::event::TableFilter;
use crate::formats::Format;
use crate::formats::near::{Fetch, Layout, Options, Sdk};
use crate::output::View;

const EXAMPLES: &str = "\
Examples:
  decode near testdata/near/state.json
  decode near testdata/near/state.json --table books -o csv
  decode near testdata/near/state.json --table books --key A2
  decode near testdata/near/rust-state.json -s testdata/near/lib.rs";

/// NEAR contract state, with its collections rebuilt
#[derive(Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_arg("sizes", |sizes| sizes.conflicts_with("tagged")))]
pub(super) struct Command {
    #[command(flatten)]
    args: DecodeArgs,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    node: NodeArgs,
    /// With --rpc: fetch the state as of this block, by its height or its hash
    #[arg(long, value_name = "N", requires = "rpc", help_heading = "From a node")]
    block: Option<String>,
}

impl Command {
    pub(super) fn run(&self, console: &Console, warnings: &mut Warnings) -> anyhow::Result<Status> {
        let Some(node) = self.node.node()? else {
            let inputs = || Ok(self.input.open("near")?);
            return decoding::run(&self.args, &self.output, inputs, console, warnings);
        };
        let account =
            self.args.schema.account.as_deref().ok_or_else(|| node::needs("--account"))?;
        let saves = node.saves();
        let fetch = |compiled: &mut _, _: &mut _| {
            node.fetch(|client| {
                let mut fetch = Fetch::new(client, account, self.block.as_deref());
                // A saved file must serve any later question.
                if saves { fetch.everything() } else { fetch.what_is_shown(compiled) }
            })
        };
        decoding::run_on_fetched(&self.args, &self.output, fetch, console, warnings)
    }
}

#[derive(Args)]
pub(super) struct SchemaArgs {
    /// The contract's source (.ts, .js, .rs, or a Rust project's folder), or a JSON schema
    #[arg(short, long, value_name = "SCHEMA", value_hint = ValueHint::AnyPath)]
    schema: Option<PathBuf>,
    #[command(flatten)]
    source: SourceArgs,
    /// The class or Rust type of STATE, in place of the marked one
    #[arg(long = "type", value_name = "NAME")]
    type_name: Option<String>,
    /// The account whose state this is
    #[arg(long, value_name = "ID")]
    account: Option<String>,
}

impl SchemaArgs {
    fn load(&self) -> Result<Options> {
        let schema = self.schema.as_deref().map(inputs::schema_or_crate).transpose()?;
        Ok(Options {
            schema,
            source: self.source.load()?,
            state_type: self.type_name.clone(),
            account: self.account.clone(),
            ..Options::default()
        })
    }
}

#[derive(Args)]
pub(super) struct DecodeArgs {
    #[command(flatten)]
    schema: SchemaArgs,
    /// The release of near-sdk-js that wrote the data
    #[arg(long, value_name = "RELEASE", value_parser = values::one_of(&Sdk::ALL, Sdk::name))]
    sdk: Option<Sdk>,
    /// Keep only this table: STATE, a collection's path or $unclaimed; may be repeated
    #[arg(long, value_name = "NAME")]
    table: Vec<String>,
    /// Keep only what the one --table has under this key; may be repeated
    #[arg(long, value_name = "KEY", allow_hyphen_values = true, conflicts_with = "tagged")]
    key: Vec<String>,
    /// Keep kinds, prefixes and brands in the JSON, so that `encode` can undo it
    #[arg(long, conflicts_with = "table")]
    tagged: bool,
}

impl FormatArgs for DecodeArgs {
    const FORMAT: Format = Format::Near;
    type Options = Options;

    fn prefers_json(&self) -> bool {
        self.tagged
    }

    fn load(&self, view: View) -> Result<Options> {
        let layout = match (view.is_one_json_document() && self.table.is_empty(), self.tagged) {
            (true, true) => Layout::Tagged,
            (true, false) => Layout::Document,
            (false, false) => Layout::Records,
            (false, true) => return Err(Error::usage("--tagged applies only to -o json")),
        };
        Ok(Options {
            sdk: self.sdk,
            layout,
            tables: TableFilter::new(&self.table),
            keys: self.key.clone(),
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
