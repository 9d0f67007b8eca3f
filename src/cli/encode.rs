//! `decode encode`: JSON back to bytes.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use clap::{Args, Subcommand, ValueHint};

use super::console::{Console, Status};
use super::{epee, inputs, near, neo, psibase, store, values};
use crate::diagnostic::{Error, Result, Warnings};
use crate::formats::Compile;
use crate::formats::encode::{Encode, Encoded, Request, To};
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

/// A format's own options for `encode`.
pub(super) trait EncodeArgs: Args {
    type Options: Compile<Compiled: Encode>;

    /// The options, with the files that they name read. A schema may lie near the `input`.
    fn options(&self, input: Option<&Path>, warnings: &mut Warnings) -> Result<Self::Options>;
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
    #[arg(long, value_name = "ENCODING", value_parser = values::one_of(&To::ALL, To::name))]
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
        let request = Request::parse(&input.name, &text, self.to)?;
        let compiled = self.args.options(input.path.as_deref(), warnings)?.compile(warnings)?;
        let encoded = request.run(&compiled, warnings)?;
        let mut to = self.to;
        if console.out.is_terminal
            && matches!(encoded, Encoded::Bytes(_))
            && *to.get_or_insert(To::Hex) == To::Raw
        {
            let error = Error::usage("raw bytes would garble the terminal");
            return Err(error.help("redirect the output to a file, or use --to hex").into());
        }
        console.stdout(Status::Done).write(&compiled.written(encoded, to));
        Ok(Status::Done)
    }
}
