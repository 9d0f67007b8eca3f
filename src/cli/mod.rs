//! The command line: arguments, wiring and the exit status. Only this layer uses clap and anyhow.

mod check;
mod console;
mod decoding;
mod encode;
mod epee;
mod inputs;
mod near;
mod neo;
mod progress;
mod psibase;
mod store;
mod values;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::model::{Warnings, stack};
use console::{Console, ConsoleArgs, Status};

const EXAMPLES: &str = "\
Examples:
  decode epee testdata/epee/get_outs.bin --message get_outs.bin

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
    Near(near::Command),
    Neo(neo::Command),
    Psibase(psibase::Command),
    Store(store::Command),
    Check(check::Command),
    Encode(encode::Command),
}

impl Command {
    fn run(&self, console: &Console, warnings: &mut Warnings) -> anyhow::Result<Status> {
        match self {
            Command::Epee(command) => command.run(console, warnings),
            Command::Near(command) => command.run(console, warnings),
            Command::Neo(command) => command.run(console, warnings),
            Command::Psibase(command) => command.run(console, warnings),
            Command::Store(command) => command.run(console, warnings),
            Command::Check(command) => command.run(console),
            Command::Encode(command) => command.run(console, warnings),
        }
    }
}

/// Runs the `decode` command with the arguments of this process. It is not a library function.
pub fn run() -> ExitCode {
    let cli = Cli::parse();
    let console = Console::new(&cli.console);
    let mut warnings = console.warnings();
    progress::start(&console);
    let outcome = stack::with_stack(stack::DEEP, || cli.command.run(&console, &mut warnings));
    console.conclude(outcome.unwrap_or_else(|error| Err(error.into())), warnings).into()
}
