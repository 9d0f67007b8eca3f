//! `--sizes`: what takes the room, in place of the data.
//!
//! A format states the sizes of its records. `members` measures a value instead, and `chart` draws
//! the result for people.

mod chart;
mod members;

use std::cmp::Reverse;

use foldhash::HashMap;

use crate::diagnostic::{Result, Span, Warnings};
use crate::event::{Amount, Audience, Document, DynSink, Scalar, Shape, Sink};
use crate::output::{Screen, View, Writer};
use members::MemberSink;

/// Decodes `document`, and prints its sizes. After an error it prints none, since they would pass
/// for those of the whole input.
pub(crate) fn print_sizes(
    document: &mut impl Document,
    view: View,
    screen: Screen,
    out: &mut dyn Writer,
    warnings: &mut Warnings,
) -> Result<()> {
    let mut tally = Tally::default();
    let sink: &mut dyn Sink = if document.shape().has_records() {
        let audience = if view == View::Table { Audience::Table } else { Audience::Program };
        &mut RecordSink { tally: &mut tally, audience }
    } else {
        &mut MemberSink::new(&mut tally)
    };
    document.emit(&mut DynSink(sink), warnings)?;
    let mut sizes = Sizes { tables: tally.into_sorted(), has_failures: document.has_failures() };
    if view == View::Table {
        let noun = if document.shape().has_records() { "table" } else { "member" };
        chart::print(&sizes.tables, noun, screen, out);
        return Ok(());
    }
    super::print(&mut sizes, view, screen, out, warnings)
}

/// What one table, or one member of a value, takes.
#[derive(Default)]
struct Size {
    name: String,
    rows: usize,
    bytes: usize,
    locked: Option<Amount>,
}

impl Size {
    fn lock(&mut self, amount: Amount) {
        self.locked.get_or_insert(Amount { units: 0, ..amount }).units += amount.units;
    }
}

/// The sizes so far, by name.
#[derive(Default)]
struct Tally {
    sizes: Vec<Size>,
    positions: HashMap<String, usize>,
}

impl Tally {
    /// Where `name` is in `sizes`, to which it is added if it is new.
    fn position(&mut self, name: &str) -> usize {
        if let Some(&position) = self.positions.get(name) {
            return position;
        }
        self.positions.insert(name.to_owned(), self.sizes.len());
        self.sizes.push(Size { name: name.to_owned(), ..Size::default() });
        self.sizes.len() - 1
    }

    fn size(&mut self, name: &str) -> &mut Size {
        let position = self.position(name);
        &mut self.sizes[position]
    }

    /// The largest first, then by name.
    fn into_sorted(mut self) -> Vec<Size> {
        self.sizes.sort_by(|a, b| (Reverse(a.bytes), &a.name).cmp(&(Reverse(b.bytes), &b.name)));
        self.sizes
    }
}

/// Adds up what a format says of its records, and ignores their content.
struct RecordSink<'t> {
    tally: &'t mut Tally,
    audience: Audience,
}

impl Sink for RecordSink<'_> {
    fn audience(&self) -> Audience {
        self.audience
    }

    fn takes_sizes(&self) -> bool {
        true
    }

    fn stored(&mut self, table: &str, rows: usize, bytes: usize) {
        let size = self.tally.size(table);
        size.rows += rows;
        size.bytes += bytes;
    }

    fn locked(&mut self, table: &str, amount: Amount) {
        self.tally.size(table).lock(amount);
    }

    fn begin_item(&mut self, _: &str) {}
    fn end_item(&mut self) {}
    fn begin_object(&mut self, _: &str) {}
    fn end_object(&mut self) {}
    fn begin_array(&mut self, _: &str) {}
    fn end_array(&mut self) {}
    fn key(&mut self, _: &str) {}
    fn escaped_key(&mut self, _: &str) {}
    fn scalar(&mut self, _: Scalar<'_>, _: &str, _: Span) {}
}

/// The sizes as a document of their own, for the views that programs read.
struct Sizes {
    tables: Vec<Size>,
    has_failures: bool,
}

impl Document for Sizes {
    fn shape(&self) -> Shape {
        Shape::Values
    }

    fn emit<S: Sink>(&mut self, sink: &mut S, _: &mut Warnings) -> Result<()> {
        for size in &self.tables {
            sink.begin_item(&size.name);
            sink.begin_object("");
            sink.member("table", Scalar::Text(&size.name));
            sink.member("rows", Scalar::Unsigned(size.rows as u64));
            sink.member("bytes", Scalar::Unsigned(size.bytes as u64));
            sink.end_object();
            sink.end_item();
        }
        Ok(())
    }

    fn has_failures(&self) -> bool {
        self.has_failures
    }
}
