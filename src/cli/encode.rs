//! `decode encode`: JSON back to bytes.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use clap::{Args, Subcommand, ValueHint};

use super::console::{Console, Status};
use super::encoding::{EncodeArgs, Encoded, Request, To};
use super::{epee, inputs, near, neo, psibase, store};
use crate::binary::base64;
use crate::diagnostic::{Error, ErrorKind, Locate, Result, Warnings};
use crate::json::Json;
use crate::output::Writer;

const EXAMPLES: &str = "\
Examples:
  decode encode epee testdata/epee/request.json --message get_outs.bin:request \\
      --to hex
  decode encode psibase testdata/psibase/credit.json --action credit \\
      -s testdata/psibase/bank.json --to hex
  decode encode neo testdata/neo/key.json -s testdata/neo/token.schema.json";

/// Turn JSON, as `decode` prints it, back into bytes
#[derive(Args)]
#[command(after_help = EXAMPLES, subcommand_value_name = "FORMAT")]
#[command(subcommand_help_heading = "Formats")]
pub(super) struct Command {
    #[command(subcommand)]
    format: Format,
}

#[derive(Subcommand)]
enum Format {
    /// A storage from an object, or Levin frames from records
    Epee(Call<epee::SchemaArgs>),
    /// A contract's storage from its --tagged document
    Near(Call<near::SchemaArgs>),
    /// Keys and values from records; or one value
    Neo(Call<neo::EncodeOptions>),
    /// One packed value
    Psibase(Call<psibase::SchemaArgs>),
    /// Logs from rows; or one record, field or word
    Store(Call<store::SchemaArgs>),
}

impl Command {
    pub(super) fn run(&self, console: &Console, warnings: &mut Warnings) -> anyhow::Result<Status> {
        match &self.format {
            Format::Epee(call) => call.run("encode epee", console, warnings),
            Format::Near(call) => call.run("encode near", console, warnings),
            Format::Neo(call) => call.run("encode neo", console, warnings),
            Format::Psibase(call) => call.run("encode psibase", console, warnings),
            Format::Store(call) => call.run("encode store", console, warnings),
        }
    }
}

#[derive(Args)]
struct Call<A: EncodeArgs> {
    /// A JSON file, or `-` or nothing for standard input
    #[arg(value_name = "JSON_INPUT", value_hint = ValueHint::FilePath)]
    input: Option<PathBuf>,
    #[command(flatten)]
    args: A,
    /// How to write bytes; the default is hex on a terminal and for neo, and else raw. Without
    /// it, store's rows and near's document become JSON
    #[arg(long, value_name = "ENCODING")]
    to: Option<To>,
}

impl<A: EncodeArgs> Call<A> {
    fn run(
        &self,
        command: &str,
        console: &Console,
        warnings: &mut Warnings,
    ) -> anyhow::Result<Status> {
        if self.input.is_none() && io::stdin().is_terminal() {
            return Err(inputs::no_input(command).into());
        }
        let mut input = inputs::open(self.input.as_deref().unwrap_or(Path::new("-")), None)?;
        let text = input.read_text()?;
        let values = Json::parse_sequence(&text).in_file(&input.name)?;
        if values.is_empty() {
            return Err(Error::invalid("the input is empty").in_file(&input.name).into());
        }
        let is_in_input = |error: &Error| {
            error.kind() == ErrorKind::Invalid && error.details().findings.is_empty()
        };
        let request = Request { values: &values, path: input.path.as_deref(), to: self.to };
        let encoded = self.args.encode(&request, warnings).map_err(|error| {
            if is_in_input(&error) { error.in_file(&input.name) } else { error }
        })?;
        let output = match encoded {
            Encoded::Bytes(bytes) => self.format(bytes, console)?,
            Encoded::Text(text) => text.into(),
        };
        console.stdout(Status::Done).write(&output);
        Ok(Status::Done)
    }

    fn format(&self, bytes: Vec<u8>, console: &Console) -> Result<Vec<u8>> {
        match (self.to.or(A::DEFAULT_ENCODING), console.out.is_terminal) {
            (Some(To::Raw), true) => Err(Error::usage("raw bytes would garble the terminal")
                .help("redirect the output to a file, or use --to hex")),
            (Some(To::Raw) | None, false) => Ok(bytes),
            (Some(To::Hex), _) | (None, true) => {
                Ok(format!("{}{}\n", A::HEX_PREFIX, const_hex::encode(bytes)).into())
            }
            (Some(To::Base64), _) => Ok((base64::encode(&bytes) + "\n").into()),
        }
    }
}
