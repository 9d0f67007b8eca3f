//! Everything that is printed: a sink for each `-o`, and the screens for errors and findings.
//!
//! This layer knows no format.

pub(crate) mod browse;
mod csv;
mod error;
pub(crate) mod findings;
mod flat;
mod hexdump;
mod json;
mod page;
mod screen;
mod sheet;
mod sizes;
mod sql;
mod table;
mod tape;

pub(crate) use error::{error_line, error_screen, message_line};
pub(crate) use screen::{Screen, Tone};
pub(crate) use sizes::print_sizes;

use crate::diagnostic::{Result, Warnings};
use crate::event::{Document, DynSink, Shape};
use flat::FlatTables;
use json::{Indenter, JsonSink};
use tape::TapeSink;

/// Where results go. Writing cannot fail here: the owner of a writer deals with a closed pipe
/// or a full disk, since nothing that is decoded afterwards could be shown.
pub(crate) trait Writer {
    fn write(&mut self, bytes: &[u8]);
}

impl Writer for Vec<u8> {
    fn write(&mut self, bytes: &[u8]) {
        self.extend_from_slice(bytes);
    }
}

/// The ways to show a document.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum View {
    Table,
    Json,
    CompactJson,
    JsonLines,
    Csv,
    Sql,
    Hexdump,
    Browse,
}

impl View {
    /// The value of `-o` that asks for it.
    pub(crate) fn name(self) -> &'static str {
        match self {
            View::Table => "table",
            View::Json | View::CompactJson => "json",
            View::JsonLines => "jsonl",
            View::Csv => "csv",
            View::Sql => "sql",
            View::Hexdump => "hexdump",
            View::Browse => "browse",
        }
    }

    /// Whether the output is exactly one JSON document.
    pub(crate) fn is_one_json_document(self) -> bool {
        matches!(self, View::Json | View::CompactJson)
    }
}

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
            sql::print(&tables, document.has_failures(), screen, out)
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

fn print_json(
    document: &mut impl Document,
    view: View,
    screen: Screen,
    out: &mut dyn Writer,
    warnings: &mut Warnings,
) -> Result<()> {
    let is_validated = document.validate()?;
    let is_array = view != View::JsonLines && document.shape() != Shape::Value;
    let out: &mut dyn Writer = if view == View::Json || screen.is_styled() {
        &mut Indenter::new(view == View::Json, screen, out)
    } else {
        out
    };
    let mut sink = JsonSink::new(out, is_array, is_validated);
    let outcome = document.emit(&mut sink, warnings);
    sink.finish(outcome.is_ok());
    outcome
}

/// A document as JSON in memory.
pub(crate) fn to_json(
    document: &mut impl Document,
    view: View,
    warnings: &mut Warnings,
) -> Result<String> {
    let mut json = Vec::new();
    print_json(document, view, Screen::PIPE, &mut json, warnings)?;
    Ok(String::from_utf8(json).expect("the JSON sink writes only UTF-8"))
}
