//! Everything that is printed: JSON, which the library gives too, and the command's `views`.
//!
//! This layer knows no format.

mod json;
mod screen;
#[cfg(feature = "cli")]
pub(crate) mod views;

pub(crate) use screen::{Screen, Tone};

use crate::diagnostic::{Result, Warnings};
use crate::event::{Document, Shape};
use json::{Indenter, JsonSink};

/// Where results go. Writing cannot fail here: the owner of a writer deals with a closed pipe
/// or a full disk, since nothing that is decoded afterwards could be shown.
pub(crate) trait Writer {
    fn write(&mut self, bytes: &[u8]);

    /// Whether what is written is lost, so that a long run may as well end.
    fn has_failed(&self) -> bool {
        false
    }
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

/// Writes compact JSON as it is made, even where an error may then leave half a value.
pub(crate) fn stream_json(
    document: &mut impl Document,
    out: &mut dyn Writer,
    warnings: &mut Warnings,
) -> Result<()> {
    document.validate()?;
    let mut sink = JsonSink::new(out, document.shape() != Shape::Value, true);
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
