//! The options that choose a view, and how it fits the screen.

use clap::Args;

use super::console::Console;
use super::values;
use crate::output::{Screen, View};

const VIEWS: [View; 6] =
    [View::Table, View::Json, View::JsonLines, View::Csv, View::Sql, View::Hexdump];

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub(super) struct OutputArgs {
    /// How to print; the default is table on a terminal and json in a pipe
    #[arg(short, long, value_name = "OUTPUT", value_parser = values::one_of(&VIEWS, View::name))]
    pub(super) output: Option<View>,
    #[command(flatten)]
    pub(super) layout: LayoutArgs,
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
