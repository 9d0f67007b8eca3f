//! The arguments that say where the data is.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use clap::{Args, ValueEnum, ValueHint};

use crate::diagnostic::{Error, Result};
use crate::input::{Encoding, Input, SchemaFile};
use crate::syntax::rust;

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum From {
    Raw,
    Hex,
    Base64,
    Json,
}

impl From {
    pub(super) fn encoding(self) -> Encoding {
        match self {
            From::Raw => Encoding::Raw,
            From::Hex => Encoding::Hex,
            From::Base64 => Encoding::Base64,
            From::Json => Encoding::Json,
        }
    }
}

#[derive(Args)]
#[command(next_help_heading = "Input")]
pub(super) struct InputArgs {
    /// Files, `-` or nothing for standard input, or the data itself as 0x...
    #[arg(value_name = "INPUT", value_hint = ValueHint::FilePath)]
    inputs: Vec<PathBuf>,
    /// The data itself, in hex
    #[arg(long, value_name = "STRING")]
    hex: Vec<String>,
    /// The data itself, in base64
    #[arg(long, value_name = "STRING")]
    base64: Vec<String>,
    /// How the input is written, if it should not be recognised
    #[arg(long, value_name = "ENCODING")]
    from: Option<From>,
    /// Decode each line as an input of its own, and go on after one that fails
    #[arg(long)]
    lines: bool,
}

impl InputArgs {
    /// Whether no input is named and none is piped in.
    pub(super) fn is_absent(&self) -> bool {
        self.is_unnamed() && io::stdin().is_terminal()
    }

    fn is_unnamed(&self) -> bool {
        self.inputs.is_empty() && self.hex.is_empty() && self.base64.is_empty()
    }

    /// Opens every input of the subcommand `command`.
    pub(super) fn open(&self, command: &str) -> Result<Vec<Input>> {
        if self.is_absent() {
            return Err(no_input(command));
        }
        let standard_input = self.is_unnamed().then_some(Path::new("-"));
        let named = self
            .inputs
            .iter()
            .map(PathBuf::as_path)
            .chain(standard_input)
            .map(|path| open(path, self.from));
        let hex = self.hex.iter().map(|text| inline("--hex", text, Encoding::Hex));
        let base64 = self.base64.iter().map(|text| inline("--base64", text, Encoding::Base64));
        let mut inputs = named.chain(hex).chain(base64).collect::<Result<Vec<_>>>()?;
        inputs.iter_mut().for_each(|input| input.has_lines = self.lines);
        Ok(inputs)
    }
}

/// The error that stands in for waiting on a terminal.
pub(super) fn no_input(command: &str) -> Error {
    Error::usage("no input is given")
        .help(format!("usage: decode {command} FILE, or pipe the data in"))
        .help(format!("`decode {command} --help` has the options and examples"))
}

/// Opens one INPUT argument: a file, `-`, or the data itself as `0x...`.
pub(super) fn open(argument: &Path, from: Option<From>) -> Result<Input> {
    let mut input = open_whatever_it_is(argument, from)?;
    match input.refuse_other_compression() {
        Ok(()) => Ok(input),
        Err(_) if argument.extension().is_some_and(|extension| extension == "psi") => {
            // The shell turns `-s *.psi` into one schema and many inputs.
            Err(Error::invalid("this is a psibase package, a zip of schemas, and not data")
                .in_file(&input.name)
                .help("give each package its own -s, or give -s their folder")
                .help("`decode check` checks a package"))
        }
        Err(error) => Err(error),
    }
}

/// Like [`open`], for `detect`, to which no content is an error.
pub(super) fn open_whatever_it_is(argument: &Path, from: Option<From>) -> Result<Input> {
    let input = match argument.to_str() {
        Some("-") => standard_input()?,
        // A file may be named after an address or a hash.
        Some(text)
            if crate::binary::hex::has_prefix(text)
                && !text.contains(['.', '/'])
                && !argument.exists() =>
        {
            return inline("the command line", text, Encoding::Hex);
        }
        _ => Input::open(argument)?,
    };
    Ok(input.with_encoding(from.map(From::encoding)))
}

/// Opens standard input, once: a second reader would find it empty, and take that for no data.
fn standard_input() -> Result<Input> {
    static IS_TAKEN: AtomicBool = AtomicBool::new(false);
    if IS_TAKEN.swap(true, Ordering::Relaxed) {
        return Err(Error::usage("only one input or schema can be standard input"));
    }
    Input::stdin()
}

fn inline(name: &str, text: &str, encoding: Encoding) -> Result<Input> {
    let mut input = Input::from_bytes(name, text.into())?.with_encoding(Some(encoding));
    input.is_inline = true;
    Ok(input)
}

/// Reads a schema argument: a file, a pipe, or `-`.
pub(super) fn schema(argument: &Path) -> Result<SchemaFile> {
    SchemaFile::read(schema_input(argument)?)
}

fn schema_input(argument: &Path) -> Result<Input> {
    if argument == Path::new("-") { standard_input() } else { Input::open(argument) }
}

/// Like [`schema`], where a folder or a `Cargo.toml` may stand for a Rust contract.
pub(super) fn schema_or_crate(argument: &Path) -> Result<SchemaFile> {
    schema(&rust::schema_path(argument)?)
}

/// Like [`schema_or_crate`], where the file may also be a psibase package.
pub(super) fn schema_of_any_format(argument: &Path) -> Result<SchemaFile> {
    SchemaFile::read_with_zip(schema_input(&rust::schema_path(argument)?)?)
}

/// Like [`schemas`], where each may also be a psibase package or a folder.
pub(super) fn schemas_or_packages(arguments: &[PathBuf]) -> Result<Vec<SchemaFile>> {
    let read = |argument: &PathBuf| {
        if argument.is_dir() && argument != Path::new("-") {
            return Ok(SchemaFile::of_folder(argument));
        }
        SchemaFile::read_with_zip(schema_input(argument)?)
    };
    arguments.iter().map(read).collect()
}

pub(super) fn schemas(arguments: &[PathBuf]) -> Result<Vec<SchemaFile>> {
    arguments.iter().map(|argument| schema(argument)).collect()
}
