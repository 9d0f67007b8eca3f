//! The options that choose a view, and how it fits the screen.

use clap::Args;

use super::console::Console;
use super::{browse, values};
use crate::diagnostic::{Error, Result};
use crate::output::{Screen, View};

const VIEWS: [View; 7] =
    [View::Table, View::Json, View::JsonLines, View::Csv, View::Sql, View::Hexdump, View::Browse];

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub(super) struct OutputArgs {
    /// How to print; the default is table on a terminal and json in a pipe
    #[arg(short, long, value_name = "OUTPUT", value_parser = values::one_of(&VIEWS, View::name))]
    output: Option<View>,
    #[command(flatten)]
    browse: BrowseArgs,
    /// Print the rows and bytes of each table or top-level member, in place of the data
    #[arg(long)]
    pub(super) sizes: bool,
    #[command(flatten)]
    pub(super) layout: LayoutArgs,
}

impl OutputArgs {
    /// The view that is asked for by name, if any.
    pub(super) fn chosen(&self, console: &Console) -> Result<Option<View>> {
        if self.sizes && self.browse.or(self.output) == Some(View::Browse) {
            return Err(Error::usage("--sizes is printed, not browsed")
                .help("the browser lists each table's size without it"));
        }
        self.browse.chosen(self.output, console)
    }

    /// The view that a format must decode for, if the result is printed as `view`.
    pub(super) fn decoded_for(&self, view: View) -> Result<View> {
        match view {
            _ if !self.sizes => Ok(view),
            View::Hexdump => {
                Err(Error::usage("--sizes has no hexdump: its numbers are not stored")
                    .help("leave out --sizes to see the bytes, or -o hexdump to count them"))
            }
            // Sizes are those of tables, which NEAR would merge into one JSON document.
            View::Json | View::CompactJson => Ok(View::JsonLines),
            _ => Ok(view),
        }
    }
}

#[derive(Args)]
pub(super) struct BrowseArgs {
    /// Browse the result and its bytes on a full screen; the same as -o browse
    #[arg(short, long, conflicts_with_all = ["output", "json"])]
    interactive: bool,
}

impl BrowseArgs {
    fn or(&self, output: Option<View>) -> Option<View> {
        if self.interactive { Some(View::Browse) } else { output }
    }

    /// The view that `-i` or the `-o` of `output` asks for, if the console can show it.
    pub(super) fn chosen(&self, output: Option<View>, console: &Console) -> Result<Option<View>> {
        let chosen = self.or(output);
        if chosen == Some(View::Browse) {
            browse::require_terminal(console)?;
        }
        Ok(chosen)
    }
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
