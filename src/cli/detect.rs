//! `decode detect`: what a file is, and the command that reads it.

use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};

use super::console::{Console, Status};
use super::view::LayoutArgs;
use super::{inputs, values};
use crate::diagnostic::{Error, Result, Warnings};
use crate::event::{Audience, Document, Scalar, Shape, Sink};
use crate::formats::Format;
use crate::formats::detect::{self, Kind};
use crate::output;
use crate::output::{View, views};

const EXAMPLES: &str = "\
Examples:
  decode detect testdata/epee/get_outs.bin
  decode detect testdata/store/logs.json testdata/near/contract.ts -o json";

const VIEWS: [View; 2] = [View::Table, View::Json];

/// Say which format a file has, and which command reads it
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Command {
    /// Files, `-` for standard input, or the data itself as 0x...
    #[arg(value_name = "INPUT", required = true, value_hint = ValueHint::FilePath)]
    inputs: Vec<PathBuf>,
    /// How to print; the default is table on a terminal and json in a pipe
    #[arg(short, long, value_name = "OUTPUT", value_parser = values::one_of(&VIEWS, View::name))]
    output: Option<View>,
    #[command(flatten)]
    layout: LayoutArgs,
}

impl Command {
    pub(super) fn run(&self, console: &Console, warnings: &mut Warnings) -> anyhow::Result<Status> {
        // A file that cannot be read does not hide the others.
        let (mut verdicts, mut failures) = (Vec::new(), Vec::new());
        for path in &self.inputs {
            match Verdict::of(path) {
                Ok(verdict) => verdicts.push(verdict),
                Err(error) => failures.push(error.into()),
            }
        }
        let status = if verdicts.iter().all(|verdict| verdict.identity.is_some()) {
            Status::Done
        } else {
            Status::Rejected
        };
        if !verdicts.is_empty() {
            let view = self.layout.view(self.output, console);
            // A command that is cut cannot be copied.
            let screen = output::Screen { width: None, ..console.out };
            views::print(
                &mut Verdicts(verdicts),
                view,
                screen,
                &mut console.stdout(status),
                warnings,
            )?;
        }
        Ok(failures.iter().map(|error| console.report(error)).fold(status, Status::max))
    }
}

/// The error for `decode FILE`, which gives the command that was probably meant.
pub(super) fn missing_subcommand(path: &Path) -> Error {
    let error =
        Error::usage(format!("`{}` is not a subcommand: the format comes first", path.display()));
    match Verdict::of(path).ok().and_then(|verdict| verdict.command()) {
        Some(command) => error.help(format!("try: {command}")),
        None => error.help(format!(
            "its format cannot be told from its content; the formats are {}",
            crate::diagnostic::wording::list(Format::ALL)
        )),
    }
}

/// Adds to the `error` of decoding `file` as `tried` the command that suits the file, if another
/// does.
pub(super) fn hint_at_other_format(error: Error, file: Option<&Path>, tried: Format) -> Error {
    // A pipe cannot be read again, and a fault in a schema is not the data's.
    let file = file.filter(|file| file.is_file() && error.details().findings.is_empty());
    let verdict = file.and_then(|file| Verdict::of(file).ok());
    let other = verdict.filter(|verdict| verdict.identity != Some((tried, Kind::Data)));
    let command = other.and_then(|verdict| verdict.command());
    error.maybe_help(command.map(|command| format!("the file looks like one for `{command}`")))
}

struct Verdict {
    file: String,
    identity: Option<(Format, Kind)>,
}

impl Verdict {
    fn of(path: &Path) -> Result<Verdict> {
        let identity = detect::identify_input(inputs::open_whatever_it_is(path, None)?)?;
        Ok(Verdict { file: path.to_string_lossy().into_owned(), identity })
    }

    fn command(&self) -> Option<String> {
        let needs_no_quotes =
            self.file.chars().all(|c| c.is_alphanumeric() || "._-/+,:@%".contains(c));
        let argument = if needs_no_quotes {
            self.file.clone()
        } else {
            format!("'{}'", self.file.replace('\'', r"'\''"))
        };
        self.identity.map(|(format, kind)| {
            format!(
                "decode {} {argument}",
                if kind == Kind::Schema { "check" } else { format.name() }
            )
        })
    }
}

struct Verdicts(Vec<Verdict>);

impl Document for Verdicts {
    fn shape(&self) -> Shape {
        Shape::Records
    }

    fn emit<S: Sink>(&mut self, sink: &mut S, _warnings: &mut Warnings) -> Result<()> {
        let sink: &mut dyn Sink = sink;
        let unknown =
            if sink.audience() == Audience::Table { Scalar::Remark("?") } else { Scalar::Null };
        for verdict in &self.0 {
            sink.begin_item("files");
            sink.begin_object("");
            sink.member("file", Scalar::Text(&verdict.file));
            sink.member(
                "format",
                verdict.identity.map_or(unknown, |(format, _)| Scalar::Text(format.name())),
            );
            sink.member(
                "kind",
                verdict.identity.map_or(unknown, |(_, kind)| {
                    Scalar::Text(if kind == Kind::Schema { "schema" } else { "data" })
                }),
            );
            sink.member("command", verdict.command().as_deref().map_or(unknown, Scalar::Text));
            sink.end_object();
            sink.end_item();
        }
        Ok(())
    }
}
