//! What only the command shows: each `-o` but JSON, and the screens for errors and findings.

pub(crate) mod browse;
mod csv;
mod error;
pub(crate) mod findings;
mod flat;
mod hexdump;
mod page;
mod sheet;
mod sizes;
mod sql;
mod table;
mod tape;

pub(crate) use error::{error_line, error_screen, message_line};
pub(crate) use sizes::print_sizes;

use super::{Screen, View, Writer, print_json};
use crate::diagnostic::{Result, Warnings};
use crate::event::{Document, DynSink};
use flat::FlatTables;
use tape::TapeSink;

/// Decodes `document` and prints it. After an error, the records before it have been printed,
/// except as CSV or SQL.
pub(crate) fn print<D: Document>(
    document: &mut D,
    view: View,
    screen: Screen,
    out: &mut dyn Writer,
    warnings: &mut Warnings,
) -> Result<()> {
    let shape = document.shape();
    match view {
        View::Json | View::CompactJson | View::JsonLines => {
            print_json(document, view, screen, out, warnings)
        }
        // The browser needs a terminal of its own. Printed, what it shows is the table view.
        View::Table | View::Browse => {
            let mut sink = TapeSink::new(table::TableView::new(shape, D::SHOWS_TYPES, screen, out));
            let outcome = document.emit(&mut DynSink(&mut sink), warnings);
            sink.into_collector().finish(outcome.is_ok());
            outcome
        }
        View::Csv => csv::print(&flatten(document, 1, warnings)?, screen, out),
        View::Sql => {
            let tables = flatten(document, usize::MAX, warnings)?;
            sql::print(&tables, document.has_failures() || warnings.fail_the_run(), screen, out)
        }
        View::Hexdump => {
            let mut sink = hexdump::HexdumpSink::new(shape, screen, out);
            let outcome = document.emit(&mut DynSink(&mut sink), warnings);
            sink.finish();
            outcome
        }
    }
}

/// All of `document`, with the rows of its first `most_filled` tables.
fn flatten(
    document: &mut impl Document,
    most_filled: usize,
    warnings: &mut Warnings,
) -> Result<FlatTables> {
    let mut sink = TapeSink::new(FlatTables::new(document.shape(), most_filled));
    document.emit(&mut DynSink(&mut sink), warnings)?;
    Ok(sink.into_collector())
}
