//! The command line: arguments, wiring and the exit status. Only this layer uses clap and anyhow.

mod browse;
mod check;
mod completions;
mod console;
mod decoding;
mod detect;
mod diff;
mod encode;
mod epee;
mod git;
mod inputs;
mod near;
mod neo;
mod node;
mod progress;
mod psibase;
mod rust_source;
mod store;
mod values;
mod view;

use std::path::PathBuf;
use std::process::ExitCode;
use std::{env, io};

use clap::error::{ContextKind, ErrorKind};
use clap::{Args, Parser, Subcommand};

use crate::diagnostic::Warnings;
use crate::runtime::{stack, teardown};
use console::{Console, ConsoleArgs, Status};

const EXAMPLES: &str = "\
Examples:
  decode store testdata/store/logs.json
  decode epee testdata/epee/get_outs.bin --message get_outs.bin -o hexdump
  decode detect testdata/near/state.json

Exit status:
  0  done, perhaps with warnings
  1  invalid data or schema, a finding, a difference, or a warning with --strict
  2  a wrong call, or a file or node that cannot be read";

/// Show what is inside blockchain storage: tables for people, JSON for pipes
#[derive(Parser)]
#[command(name = "decode", version, after_help = EXAMPLES, max_term_width = 100)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    console: ConsoleArgs,
}

#[derive(Subcommand)]
enum Command {
    Epee(epee::Command),
    Store(store::Command),
    Psibase(psibase::Command),
    Neo(neo::Command),
    Near(near::Command),
    Check(check::Command),
    Encode(encode::Command),
    Diff(diff::Command),
    Detect(detect::Command),
    Completions(completions::Command),
    Man(completions::ManCommand),
}

/// A call of one subcommand, with none of the others defined.
#[derive(Parser)]
struct Alone<C: Args> {
    #[command(flatten)]
    command: C,
    #[command(flatten)]
    console: ConsoleArgs,
}

impl Cli {
    /// A correct call of a format's subcommand. Defining all the others slows a short run, so
    /// that is left to the calls that may need them for a message.
    fn of_format() -> Option<Cli> {
        fn alone<C: Args>(wrap: fn(C) -> Command) -> Option<Cli> {
            let Alone { command, console } = Alone::try_parse_from(env::args_os().skip(1)).ok()?;
            Some(Cli { command: wrap(command), console })
        }
        match env::args_os().nth(1)?.to_str()? {
            "epee" => alone(Command::Epee),
            "store" => alone(Command::Store),
            "psibase" => alone(Command::Psibase),
            "neo" => alone(Command::Neo),
            "near" => alone(Command::Near),
            _ => None,
        }
    }
}

impl Command {
    fn run(&self, console: &Console, warnings: &mut Warnings) -> anyhow::Result<Status> {
        match self {
            Command::Epee(command) => command.run(console, warnings),
            Command::Store(command) => command.run(console, warnings),
            Command::Psibase(command) => command.run(console, warnings),
            Command::Neo(command) => command.run(console, warnings),
            Command::Near(command) => command.run(console, warnings),
            Command::Check(command) => command.run(console),
            Command::Encode(command) => command.run(console, warnings),
            Command::Diff(command) => command.run(console, warnings),
            Command::Detect(command) => command.run(console, warnings),
            Command::Completions(command) => Ok(command.run(console)),
            Command::Man(command) => command.run(),
        }
    }
}

/// Runs the `decode` command with the arguments of this process. It is not a library function.
pub fn run() -> ExitCode {
    match Cli::of_format().map_or_else(Cli::try_parse, Ok) {
        Ok(cli) => {
            run_command(&cli.console, |console, warnings| cli.command.run(console, warnings))
        }
        Err(error) => match file_in_place_of_subcommand(&error) {
            Some(path) => run_command(&ConsoleArgs::default(), |_, _| {
                Err(detect::missing_subcommand(&path).into())
            }),
            None => print_usage(&error).into(),
        },
    }
}

/// Prints what clap has to say: a wrong call, or the help or version that was asked for.
fn print_usage(message: &clap::Error) -> Status {
    match message.print() {
        _ if message.use_stderr() => Status::Failed,
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
            Console::new(&ConsoleArgs::default()).report(&console::cannot_write(cause))
        }
        _ => Status::Done,
    }
}

fn run_command(
    args: &ConsoleArgs,
    command: impl FnOnce(&Console, &mut Warnings) -> anyhow::Result<Status> + Send,
) -> ExitCode {
    let console = Console::new(args);
    let mut warnings = Warnings::heard_by(console, console.is_strict);
    teardown::leave_to_the_system();
    if console.err.is_terminal && !console.is_quiet {
        progress::start();
    }
    let outcome = stack::deep(|| command(&console, &mut warnings));
    console.conclude(outcome.unwrap_or_else(|error| Err(error.into())), warnings).into()
}

fn file_in_place_of_subcommand(error: &clap::Error) -> Option<PathBuf> {
    let first = PathBuf::from(env::args_os().nth(1)?);
    let refused = error
        .get(ContextKind::InvalidSubcommand)
        .filter(|_| error.kind() == ErrorKind::InvalidSubcommand)?
        .to_string();
    (refused == first.to_string_lossy()
        && (first.is_file() || crate::binary::hex::has_prefix(&refused)))
    .then_some(first)
}
