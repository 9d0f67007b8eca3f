//! `decode neo`, and its part of `encode`.

use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};

use super::console::{Console, Status};
use super::decoding::{self, FormatArgs};
use super::encode::EncodeArgs;
use super::inputs::{self, InputArgs};
use super::node::{self, NodeArgs};
use super::values;
use super::view::OutputArgs;
use crate::diagnostic::{Error, Result, Warnings};
use crate::event::TableFilter;
use crate::formats::neo::{self, Compiled, NATIVES, Native, Options, SchemaChoice};
use crate::formats::{Compile, Format};
use crate::input::Input;
use crate::output::{View, Writer};

const EXAMPLES: &str = "\
Examples:
  decode neo testdata/neo/findstorage.json
  decode neo testdata/neo/findstorage.json --infer -o jsonl
  decode neo testdata/neo/findstorage.json -s testdata/neo/token.schema.json
  decode neo testdata/neo/findstorage.json --draft-schema
  decode neo testdata/neo/gas.txt --native gas";

const HOW_TO_DRAFT: &str =
    "no compiler writes a schema; `decode neo DUMP --draft-schema` infers one to start from";

/// Neo N3 contract storage, by a Storage Schema
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Command {
    #[command(flatten)]
    args: DecodeArgs,
    /// Print a storage-schema.json inferred from the entries, for you to rename
    #[arg(long, conflicts_with_all = ["schema", "native", "key", "type_name", "table", "output"])]
    #[arg(conflicts_with_all = ["lines", "sizes", "interactive"])]
    draft_schema: bool,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    node: NodeArgs,
    /// With --rpc: fetch the storage as of this block; the node must keep state roots
    #[arg(long, value_name = "N", requires = "rpc", value_parser = values::quantity)]
    #[arg(help_heading = "From a node")]
    block: Option<u64>,
}

impl Command {
    pub(super) fn run(&self, console: &Console, warnings: &mut Warnings) -> anyhow::Result<Status> {
        let Some(node) = self.node.node()? else {
            let inputs = || Ok(self.input.open("neo")?);
            return if self.draft_schema {
                print_draft(&self.args.compile_for_draft(warnings)?, inputs()?, console, warnings)
            } else {
                decoding::run(&self.args, &self.output, inputs, console, warnings)
            };
        };
        let args = self.args.for_node()?;
        let contract = self.args.contract.as_deref().or(args.schema.native.map(Native::name));
        let contract = contract.ok_or_else(|| node::needs("--contract"))?;
        let fetch = |compiled: &mut Compiled, warnings: &mut Warnings| {
            let (prefix, saves) = (compiled.prefix.as_ref(), node.saves());
            let replies =
                node.fetch(|client| neo::fetch(client, contract, prefix, self.block, warnings))?;
            if saves && prefix.is_some() {
                // A node's replies do not repeat the prefix, so the file passes for a whole dump.
                warnings.note("the saved file holds only the entries that --prefix keeps");
            }
            Ok(replies)
        };
        if self.draft_schema {
            let mut compiled = args.compile_for_draft(warnings)?;
            let replies = fetch(&mut compiled, warnings)?;
            print_draft(&compiled, vec![replies], console, warnings)
        } else {
            decoding::run_on_fetched(&args, &self.output, fetch, console, warnings)
        }
    }
}

fn print_draft(
    compiled: &Compiled,
    inputs: Vec<Input>,
    console: &Console,
    warnings: &mut Warnings,
) -> anyhow::Result<Status> {
    let draft = neo::draft_schema(inputs, compiled, warnings)?;
    console.stdout(Status::Done).write(draft.as_bytes());
    Ok(Status::Done)
}

#[derive(Args, Clone)]
struct SchemaArgs {
    /// A storage-schema.json, or a folder or .nef file from which to search for one
    #[arg(short, long, value_name = "SCHEMA", value_hint = ValueHint::AnyPath)]
    #[arg(group = "schema_choice")]
    schema: Option<PathBuf>,
    /// Use the built-in schema of a native contract
    #[arg(long, value_name = "NAME", group = "schema_choice")]
    #[arg(value_parser = values::one_of(&NATIVES, Native::name))]
    native: Option<Native>,
    /// The data is one value of this type, such as Array<Address>
    #[arg(long = "type", value_name = "TYPE")]
    type_name: Option<String>,
    /// The first byte of an address [default: 53]
    #[arg(long, value_name = "N")]
    address_version: Option<u8>,
}

impl SchemaArgs {
    fn load(&self) -> Result<Options> {
        let schema = match (self.schema.as_deref(), self.native) {
            (Some(path), _) if has_extension(path, "nefdbgnfo") => {
                return Err(Error::invalid("debug info is not a schema: it says nothing of keys")
                    .in_file(&path.display().to_string())
                    .help(HOW_TO_DRAFT));
            }
            (Some(path), _) if self.folder_to_search().is_none() => {
                SchemaChoice::File(inputs::schema(path)?)
            }
            (None, Some(native)) => SchemaChoice::Native(native),
            _ => SchemaChoice::OnlyNatives,
        };
        Ok(Options {
            schema,
            value_type: self.type_name.clone(),
            address_version: self.address_version,
            ..Options::default()
        })
    }

    /// Where `-s` says to search, if it names a folder or a compiled contract.
    fn folder_to_search(&self) -> Option<PathBuf> {
        let path = self.schema.as_deref()?;
        let is_nef = has_extension(path, "nef");
        if path.is_dir() { Some(path.to_owned()) } else { is_nef.then(|| folder_of(Some(path))) }
    }

    /// Searches for `storage-schema.json` where `-s` says, or else beside the `input`.
    fn search(
        &self,
        options: &mut Options,
        input: Option<&Path>,
        warnings: &mut Warnings,
    ) -> Result<()> {
        if !matches!(options.schema, SchemaChoice::OnlyNatives) {
            return Ok(());
        }
        let found = match self.folder_to_search() {
            Some(folder) => Some(neo::search_schema(&folder).ok_or_else(|| {
                let folder = folder.display();
                Error::usage(format!("there is no storage-schema.json in {folder} or above it"))
                    .help(HOW_TO_DRAFT)
            })?),
            None => neo::search_schema(&folder_of(input.filter(|path| path.is_file()))),
        };
        if let Some(path) = found {
            // A schema does not name its contract, so the user must be able to see which was taken.
            warnings.note(format!("using the schema {}", path.display()));
            options.schema = SchemaChoice::File(inputs::schema(&path)?);
            options.is_schema_found = self.schema.is_none();
        }
        Ok(())
    }
}

fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}

fn folder_of(file: Option<&Path>) -> PathBuf {
    file.and_then(Path::parent)
        .filter(|folder| *folder != Path::new(""))
        .unwrap_or(Path::new("."))
        .to_owned()
}

#[derive(Args, Clone)]
pub(super) struct DecodeArgs {
    #[command(flatten)]
    schema: SchemaArgs,
    /// Guess a schema from the entries; the table view does so by itself if it has none
    #[arg(long, group = "schema_choice", conflicts_with_all = ["key", "type_name"])]
    infer: bool,
    /// Use no schema, neither found, guessed nor built-in
    #[arg(long, group = "schema_choice")]
    no_schema: bool,
    /// The data is one value, stored under this key (hex or base64)
    #[arg(long, value_name = "KEY", conflicts_with = "type_name")]
    key: Option<String>,
    /// Keep only this table; may be repeated
    #[arg(long, value_name = "NAME")]
    table: Vec<String>,
    /// Keep only the entries of this contract: an id, a hash, an address or a name
    #[arg(long, value_name = "CONTRACT", allow_negative_numbers = true)]
    contract: Option<String>,
    /// Keep only the keys that start with P: a table's name, 0xHEX, an address or text, joined by +
    #[arg(long, value_name = "P", conflicts_with_all = ["key", "type_name"])]
    prefix: Option<String>,
    /// Each key, or that of --key, starts with its contract's id
    #[arg(long)]
    id_prefix: bool,
}

impl DecodeArgs {
    /// The options for decoding what `--rpc` fetched. That is all of one contract and does not name
    /// it, so `--contract` filters nothing, and can only choose a native schema.
    fn for_node(&self) -> Result<DecodeArgs> {
        if self.key.is_some() || self.schema.type_name.is_some() {
            return Err(Error::usage("--rpc fetches entries, and --key and --type read one value")
                .help("to fetch one entry, give its key with --prefix"));
        }
        let mut args = self.clone();
        if let Some(native) = args.contract.take().as_deref().and_then(Native::find)
            && !args.no_schema
            && args.schema.schema.is_none()
        {
            args.schema.native.get_or_insert(native);
            args.infer = false;
        }
        Ok(args)
    }

    /// The options for `--draft-schema`, which searches for no schema.
    fn compile_for_draft(&self, warnings: &mut Warnings) -> Result<Compiled> {
        self.load(View::Json)?.compile(warnings)
    }
}

impl FormatArgs for DecodeArgs {
    const FORMAT: Format = Format::Neo;
    type Options = Options;

    fn load(&self, _view: View) -> Result<Options> {
        let options = self.schema.load()?;
        Ok(Options {
            schema: match (self.infer, self.no_schema) {
                (true, _) => SchemaChoice::Guessed { is_asked_for: true },
                (_, true) => SchemaChoice::NoSchema,
                _ => options.schema,
            },
            key: self.key.clone(),
            prefix: self.prefix.clone(),
            contract: self.contract.clone(),
            tables: TableFilter::new(&self.table),
            has_id_prefix: self.id_prefix,
            ..options
        })
    }

    fn complete(
        &self,
        options: &mut Options,
        first: Option<&Input>,
        view: View,
        warnings: &mut Warnings,
    ) -> Result<()> {
        self.schema.search(options, first.and_then(|input| input.path.as_deref()), warnings)?;
        // The table view and the browser are for people, and so may guess.
        if matches!(view, View::Table | View::Browse)
            && matches!(options.schema, SchemaChoice::OnlyNatives)
        {
            options.schema = SchemaChoice::Guessed { is_asked_for: false };
        }
        Ok(())
    }
}

#[derive(Args)]
pub(super) struct EncodeOptions {
    #[command(flatten)]
    schema: SchemaArgs,
    /// Write structs as Array items, which is what C# classes become
    #[arg(long)]
    structs_as_arrays: bool,
}

impl EncodeArgs for EncodeOptions {
    type Options = Options;

    fn options(&self, input: Option<&Path>, warnings: &mut Warnings) -> Result<Options> {
        let mut options =
            Options { writes_structs_as_arrays: self.structs_as_arrays, ..self.schema.load()? };
        self.schema.search(&mut options, input, warnings)?;
        Ok(options)
    }
}
