//! What the five decoding subcommands share: the output options, and the run itself.

use clap::{Args, ValueEnum};

use super::console::{Console, Status};
use super::detect;
use crate::diagnostic::{Result, Warnings};
use crate::event::Document;
use crate::formats::Format;
use crate::input::Input;
use crate::output;
use crate::output::{Screen, View};
use crate::runtime::teardown;

/// A format's own options, which `decode FORMAT` and `decode diff FORMAT` both take.
pub(super) trait FormatArgs: Args + Sync {
    const FORMAT: Format;
    /// The options with their files read. A pipe can be read only once, and `diff` opens twice.
    type Options: Clone + Send;

    /// Whether an option is given that only JSON shows, so that a terminal gets JSON too.
    fn prefers_json(&self) -> bool {
        false
    }

    fn load(&self, view: View) -> Result<Self::Options>;

    /// Completes the options with what depends on where the `first` input is.
    fn settle(
        options: Self::Options,
        _first: Option<&Input>,
        _warnings: &mut Warnings,
    ) -> Result<Self::Options> {
        Ok(options)
    }

    fn open(
        inputs: Vec<Input>,
        options: Self::Options,
        warnings: &mut Warnings,
    ) -> Result<impl Document + use<Self>>;
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Output {
    Table,
    Json,
    Jsonl,
    Csv,
    Hexdump,
}

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub(super) struct OutputArgs {
    /// How to print; the default is table on a terminal and json in a pipe
    #[arg(short, long, value_name = "OUTPUT")]
    output: Option<Output>,
    #[command(flatten)]
    layout: LayoutArgs,
}

#[derive(Args)]
pub(super) struct LayoutArgs {
    /// The same as -o json
    #[arg(long, conflicts_with = "output")]
    json: bool,
    /// Print JSON on one line
    #[arg(short, long)]
    compact: bool,
    /// Cut nothing to fit the terminal
    #[arg(long)]
    full: bool,
    /// Fit tables and hexdumps to this many columns, even in a pipe
    #[arg(long, value_name = "COLUMNS", conflicts_with = "full")]
    #[arg(value_parser = clap::value_parser!(u16).range(20..))]
    width: Option<u16>,
}

impl LayoutArgs {
    /// The view for the `-o` that was `chosen`, or for none.
    pub(super) fn view(&self, chosen: Option<View>, console: &Console) -> View {
        let wants_table =
            (console.out.is_terminal || self.width.is_some()) && !self.json && !self.compact;
        match chosen.unwrap_or(if wants_table { View::Table } else { View::Json }) {
            View::Json if self.compact => View::CompactJson,
            view => view,
        }
    }

    pub(super) fn screen(&self, console: &Console) -> Screen {
        let width = self.width.map(usize::from).or(console.out.width).filter(|_| !self.full);
        Screen { width, ..console.out }
    }
}

impl OutputArgs {
    fn view(&self, prefers_json: bool, console: &Console) -> View {
        let chosen =
            self.output.or(prefers_json.then_some(Output::Json)).map(|output| match output {
                Output::Table => View::Table,
                Output::Json => View::Json,
                Output::Jsonl => View::JsonLines,
                Output::Csv => View::Csv,
                Output::Hexdump => View::Hexdump,
            });
        self.layout.view(chosen, console)
    }

    /// Decodes `inputs` as the format that `args` belong to, and prints the result.
    pub(super) fn decode<A: FormatArgs>(
        &self,
        args: &A,
        inputs: impl FnOnce() -> anyhow::Result<Vec<Input>>,
        console: &Console,
        warnings: &mut Warnings,
    ) -> anyhow::Result<Status> {
        let view = self.view(args.prefers_json(), console);
        let options = args.load(view)?;
        let inputs = inputs()?;
        let options = A::settle(options, inputs.first(), warnings)?;
        let first_file = inputs.first().and_then(|input| input.path.clone());
        let with_hint =
            |error| detect::hint_at_other_format(error, first_file.as_deref(), A::FORMAT);
        let mut document = A::open(inputs, options, warnings).map_err(with_hint)?;
        let (screen, mut out) = (self.layout.screen(console), console.stdout(Status::Done));
        output::print(&mut document, view, screen, &mut out, warnings).map_err(with_hint)?;
        teardown::release(document);
        Ok(Status::Done)
    }
}
