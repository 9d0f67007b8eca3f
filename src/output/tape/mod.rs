//! One item as a flat tree, for the views that must see all of it before they print.

mod sink;

pub(super) use sink::{Collector, TapeSink};

use super::Tone;
use super::json::{digit_count, non_finite_name, prefix, write_digits};
use crate::event::Scalar;
use crate::json::escape;

/// What a node is, as far as showing it goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Object,
    Array,
    Null,
    Bool,
    Number,
    /// A number that JSON puts in quotes.
    Decimal,
    Text,
    Bytes,
    Remark,
}

impl Kind {
    pub(super) fn is_container(self) -> bool {
        matches!(self, Kind::Object | Kind::Array)
    }

    pub(super) fn is_numeric(self) -> bool {
        matches!(self, Kind::Number | Kind::Decimal)
    }

    pub(super) fn tone(self) -> Tone {
        match self {
            Kind::Object | Kind::Array | Kind::Remark => Tone::Plain,
            Kind::Null => Tone::Faint,
            Kind::Bool => Tone::Literal,
            Kind::Number | Kind::Decimal => Tone::Number,
            Kind::Text => Tone::Text,
            Kind::Bytes => Tone::Bytes,
        }
    }
}

/// Appends a scalar's text, as JSON has it but without quotes or escapes.
#[inline]
pub(super) fn spell(value: Scalar<'_>, out: &mut String, scratch: &mut Vec<u8>) -> Kind {
    let mut put = |text: &str, kind| {
        out.push_str(text);
        kind
    };
    match value {
        Scalar::Null => put("null", Kind::Null),
        Scalar::Bool(value) => put(if value { "true" } else { "false" }, Kind::Bool),
        Scalar::Unsigned(number) => put(itoa::Buffer::new().format(number), Kind::Number),
        Scalar::Signed(number) => put(itoa::Buffer::new().format(number), Kind::Number),
        Scalar::Float(number) => match non_finite_name(number) {
            Some(name) => put(name, Kind::Decimal),
            None => put(zmij::Buffer::new().format(number), Kind::Number),
        },
        Scalar::Number(digits) => put(digits, Kind::Number),
        Scalar::Decimal(digits) => put(digits, Kind::Decimal),
        Scalar::Text(text) => put(text, Kind::Text),
        Scalar::Escaped(text) => put(&escape::unescape(text), Kind::Text),
        Scalar::Remark(text) => put(text, Kind::Remark),
        Scalar::Bytes(bytes, spelling) => {
            scratch.resize(digit_count(bytes, spelling), 0);
            write_digits(bytes, spelling, scratch);
            put(prefix(spelling), Kind::Bytes);
            put(escape::as_plain(scratch).unwrap_or_default(), Kind::Bytes)
        }
    }
}

/// A node's four texts lie end to end in the tape's text.
struct Entry {
    kind: Kind,
    holds_container: bool,
    key_at: usize,
    type_at: usize,
    text_at: usize,
    gloss_at: usize,
    text_end: usize,
    /// The number of children, or of bytes.
    count: usize,
    /// The index of the next entry that is not inside this one.
    after: usize,
}

#[derive(Default)]
struct Tape {
    entries: Vec<Entry>,
    text: String,
}

/// A value on the tape.
#[derive(Clone, Copy)]
pub(super) struct Node<'t> {
    tape: &'t Tape,
    index: usize,
}

impl<'t> Node<'t> {
    fn entry(self) -> &'t Entry {
        &self.tape.entries[self.index]
    }

    pub(super) fn kind(self) -> Kind {
        self.entry().kind
    }

    pub(super) fn key(self) -> &'t str {
        &self.tape.text[self.entry().key_at..self.entry().type_at]
    }

    pub(super) fn type_name(self) -> &'t str {
        &self.tape.text[self.entry().type_at..self.entry().text_at]
    }

    pub(super) fn text(self) -> &'t str {
        &self.tape.text[self.entry().text_at..self.entry().gloss_at]
    }

    pub(super) fn gloss(self) -> &'t str {
        &self.tape.text[self.entry().gloss_at..self.entry().text_end]
    }

    /// The number of children, or of bytes.
    pub(super) fn count(self) -> usize {
        self.entry().count
    }

    pub(super) fn children(self) -> impl Iterator<Item = Node<'t>> + Clone {
        let inside = move |index| (index < self.entry().after).then_some(Node { index, ..self });
        std::iter::successors(inside(self.index + 1), move |child| inside(child.entry().after))
    }

    pub(super) fn get(self, key: &str) -> Option<Node<'t>> {
        self.children().find(|child| child.key() == key)
    }

    /// Appends the value as compact JSON.
    pub(super) fn write_json(self, out: &mut String) {
        let quoted = |out: &mut String, text: &str| out.extend(["\"", &escape::escape(text), "\""]);
        match self.kind() {
            Kind::Null | Kind::Bool | Kind::Number => out.push_str(self.text()),
            Kind::Decimal | Kind::Text | Kind::Bytes | Kind::Remark => quoted(out, self.text()),
            Kind::Object | Kind::Array => {
                let is_object = self.kind() == Kind::Object;
                out.push(if is_object { '{' } else { '[' });
                for (index, child) in self.children().enumerate() {
                    out.push_str(if index == 0 { "" } else { "," });
                    if is_object {
                        quoted(out, child.key());
                        out.push(':');
                    }
                    child.write_json(out);
                }
                out.push(if is_object { '}' } else { ']' });
            }
        }
    }
}

/// A record or top-level value that is whole.
pub(super) struct Item<'t> {
    pub(super) title: &'t str,
    pub(super) caption: &'t str,
    pub(super) root: Node<'t>,
}
