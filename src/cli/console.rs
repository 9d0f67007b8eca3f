//! Standard output, standard error and the exit status.

use std::io::{self, Write};
use std::process::ExitCode;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use anstream::AutoStream;
use anstream::stream::RawStream;
use clap::{Args, ColorChoice};

use super::progress;
use crate::diagnostic::{Error, ErrorKind, Level, Listener, Warnings};
use crate::output::{Screen, Writer, views};
use crate::runtime::parallel::lock;

/// The columns and rows that are assumed of a terminal which does not tell its own.
const USUAL_SIZE: (u16, u16) = (80, 24);

#[derive(Args, Default)]
#[command(next_help_heading = "Messages")]
pub(super) struct ConsoleArgs {
    /// When to use colour; NO_COLOR turns `auto` off
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto", display_order = 90)]
    color: ColorChoice,
    /// Print no warnings, notes or progress
    #[arg(short, long, global = true, display_order = 91)]
    quiet: bool,
    /// Exit with status 1 if there is a warning
    #[arg(long, global = true, display_order = 92)]
    strict: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Status {
    Done = 0,
    /// The data or the schema is at fault.
    Rejected = 1,
    /// The call is at fault, or the surroundings are.
    Failed = 2,
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> ExitCode {
        ExitCode::from(status as u8)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Console {
    pub(super) out: Screen,
    pub(super) err: Screen,
    pub(super) is_quiet: bool,
    pub(super) is_strict: bool,
}

impl Console {
    pub(super) fn new(args: &ConsoleArgs) -> Console {
        Console {
            out: screen_of(io::stdout(), args.color),
            err: screen_of(io::stderr(), args.color),
            is_quiet: args.quiet,
            is_strict: args.strict,
        }
    }

    /// Standard output. If its reader goes away, the run ends at once with `status`.
    pub(super) fn stdout(&self, status: Status) -> Stdout {
        Stdout { writer: unbuffered_stdout(), console: *self, status_if_closed: status }
    }

    pub(super) fn say(&self, level: Level, message: &str) {
        if !self.is_quiet {
            write_stderr(&views::message_line(level, message, self.err));
        }
    }

    /// Prints the warnings and the error of a run, and returns its exit status.
    pub(super) fn conclude(&self, outcome: anyhow::Result<Status>, warnings: Warnings) -> Status {
        progress::stop();
        let fails_strictly = warnings.fail_the_run();
        warnings.into_lines().iter().for_each(|(level, message)| self.say(*level, message));
        match outcome {
            Ok(Status::Done) if fails_strictly => self.report_strictness(),
            Ok(status) => status,
            Err(error) => self.report(&error),
        }
    }

    /// Like [`Console::conclude`], with the warnings so far, when nobody reads the rest.
    fn conclude_early(&self, status: Status) -> Status {
        self.show_held();
        if HAS_FAILED.load(Relaxed) {
            return status.max(Status::Rejected);
        }
        let fails_strictly = self.is_strict && HAS_WARNED.load(Relaxed);
        if status == Status::Done && fails_strictly { self.report_strictness() } else { status }
    }

    fn report_strictness(&self) -> Status {
        self.report(&Error::invalid("there were warnings, and --strict is given").into())
    }

    /// Prints an error that does not end the run: the first in full, and the others on a line each.
    pub(super) fn report_and_go_on(&self, error: &Error) {
        write_stderr(&match HAS_FAILED.swap(true, Relaxed) {
            false => views::error_screen(error, self.err),
            true => views::error_line(&error.to_string(), self.err),
        });
    }

    /// Prints an error, and returns the exit status that it calls for. The library's errors know
    /// their place and whose fault they are. Any other is the command's own: a wrong call, or a
    /// failure of the system with the context in which it came.
    pub(super) fn report(&self, error: &anyhow::Error) -> Status {
        match error.downcast_ref::<Error>() {
            Some(error) => {
                write_stderr(&views::error_screen(error, self.err));
                if error.kind() == ErrorKind::Invalid { Status::Rejected } else { Status::Failed }
            }
            None => {
                write_stderr(&views::error_line(&format!("{error:#}"), self.err));
                Status::Failed
            }
        }
    }
}

/// The messages that are recorded and not yet shown. A closed pipe ends the run in the middle of
/// a write, where the run's [`Warnings`] are out of reach.
static HELD: Mutex<Vec<(Level, String)>> = Mutex::new(Vec::new());
static HAS_WARNED: AtomicBool = AtomicBool::new(false);
static HAS_FAILED: AtomicBool = AtomicBool::new(false);

impl Listener for Console {
    fn hold(&self, level: Level, message: &str) {
        HAS_WARNED.fetch_or(level == Level::Warning, Relaxed);
        lock(&HELD).push((level, message.to_owned()));
    }

    fn show_held(&self) {
        lock(&HELD).drain(..).for_each(|(level, message)| self.say(level, &message));
    }
}

pub(super) fn cannot_write(cause: io::Error) -> anyhow::Error {
    anyhow::Error::new(cause).context("cannot write the output")
}

/// The terminal's columns and rows.
pub(super) fn window_size() -> (u16, u16) {
    terminal_size::terminal_size().map_or(USUAL_SIZE, |(width, height)| (width.0, height.0))
}

fn screen_of(stream: impl RawStream, color: ColorChoice) -> Screen {
    let is_terminal = stream.is_terminal();
    let width = || window_size().0.into();
    // Making the stream is what asks a Windows console to accept escape sequences. One that
    // refuses reports another choice, and gets no colour.
    let takes_escapes =
        |stream: AutoStream<_>| stream.current_choice() == anstream::ColorChoice::AlwaysAnsi;
    let has_color = match color {
        ColorChoice::Auto => takes_escapes(AutoStream::auto(stream)),
        ColorChoice::Always => takes_escapes(AutoStream::always(stream)),
        ColorChoice::Never => false,
    };
    Screen { is_terminal, width: is_terminal.then(width), has_color }
}

fn write_stderr(text: &str) {
    progress::stop();
    // GitHub Actions takes `##[` for a command anywhere in a line, and a path may hold it.
    let text = text.replace("##[", "## [");
    // If standard error is gone too, there is nobody left to tell.
    let _ignored = io::stderr().write_all(text.as_bytes());
}

/// Standard output without its line buffer, which would search the views' large writes for line
/// ends.
fn unbuffered_stdout() -> Box<dyn Write> {
    #[cfg(unix)]
    if let Ok(descriptor) = std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned() {
        return Box::new(std::fs::File::from(descriptor));
    }
    Box::new(io::stdout())
}

pub(super) struct Stdout {
    writer: Box<dyn Write>,
    console: Console,
    status_if_closed: Status,
}

impl Writer for Stdout {
    fn write(&mut self, bytes: &[u8]) {
        if self.console.out.is_terminal && !bytes.is_empty() {
            progress::stop();
        }
        if let Err(cause) = self.writer.write_all(bytes).and_then(|()| self.writer.flush()) {
            progress::stop();
            let status = match cause.kind() {
                io::ErrorKind::BrokenPipe => self.console.conclude_early(self.status_if_closed),
                _ => self.console.report(&cannot_write(cause)),
            };
            std::process::exit(status as i32);
        }
    }
}
