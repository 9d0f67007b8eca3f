//! One item as a flat tree, for the views that must see all of it before they print.

use std::fmt::{Arguments, Write};

use crate::diagnostic::Span;
use crate::event::{Audience, Name, Scalar, Sink};
use crate::json::escape;
use crate::output::Tone;
use crate::output::json::{digit_count, non_finite_name, prefix, write_digits};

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

    /// A node's type as people read it. An array comes with the type name of its `count` elements.
    pub(super) fn type_label(self, type_name: &str, count: usize) -> String {
        match self {
            Kind::Array if !type_name.is_empty() => format!("{type_name}[{count}]"),
            _ => type_name.to_owned(),
        }
    }

    pub(super) fn is_numeric(self) -> bool {
        matches!(self, Kind::Number | Kind::Decimal)
    }

    pub(super) fn tone(self) -> Tone {
        match self {
            Kind::Object | Kind::Array | Kind::Remark => Tone::Normal,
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
pub(super) fn format_scalar(value: Scalar<'_>, out: &mut String, scratch: &mut Vec<u8>) -> Kind {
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
        Scalar::Bytes(bytes, format) => {
            scratch.resize(digit_count(bytes, format), 0);
            write_digits(bytes, format, scratch);
            put(prefix(format), Kind::Bytes);
            put(escape::as_safe_ascii(scratch).unwrap_or_default(), Kind::Bytes)
        }
    }
}

/// One node. Its key, type, text and annotation lie end to end in the tape's text, at these offsets.
struct Entry {
    kind: Kind,
    holds_container: bool,
    key_at: usize,
    type_at: usize,
    text_at: usize,
    annotation_at: usize,
    text_end: usize,
    /// The number of children, or of bytes.
    count: usize,
    /// The index of the next entry that is not inside this one.
    after: usize,
}

/// The nodes of one item in document order, as in simdjson. Two buffers hold them all, and are
/// used again for the next item.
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
        &self.tape.text[self.entry().text_at..self.entry().annotation_at]
    }

    pub(super) fn annotation(self) -> &'t str {
        &self.tape.text[self.entry().annotation_at..self.entry().text_end]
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

/// A view that takes a document one whole item at a time.
pub(super) trait Collector {
    const AUDIENCE: Audience;

    fn item(&mut self, item: Item<'_>);

    /// How many elements of a list are looked at. Further objects and arrays are only counted.
    fn elements_shown(&self) -> usize {
        usize::MAX
    }

    /// Offers an element of an item that is a list. If it is taken, the item goes on without it.
    fn takes_element(&mut self, _element: Node<'_>) -> bool {
        false
    }

    fn flush(&mut self) {}
}

/// Builds each item on a tape that is used again for the next.
pub(super) struct TapeSink<C> {
    collector: C,
    tape: Tape,
    open: Vec<usize>,
    /// How deep the sink is in an element that is only counted.
    skipped_depth: usize,
    title: String,
    caption: String,
    scratch: Vec<u8>,
}

impl<C: Collector> TapeSink<C> {
    pub(super) fn new(collector: C) -> Self {
        TapeSink {
            collector,
            tape: Tape::default(),
            open: Vec::new(),
            skipped_depth: 0,
            title: String::new(),
            caption: String::new(),
            scratch: Vec::new(),
        }
    }

    pub(super) fn into_collector(self) -> C {
        self.collector
    }

    /// Adds a node, whose key is all the text since the node before.
    fn push(
        &mut self,
        type_name: &str,
        count: usize,
        write_text: impl FnOnce(&mut String, &mut Vec<u8>) -> Kind,
    ) {
        let Tape { entries, text } = &mut self.tape;
        if let Some(&parent) = self.open.last() {
            entries[parent].count += 1;
        }
        let (key_at, type_at) = (entries.last().map_or(0, |last| last.text_end), text.len());
        text.push_str(type_name);
        let text_at = text.len();
        let kind = write_text(text, &mut self.scratch);
        let (annotation_at, text_end, after) = (text.len(), text.len(), entries.len() + 1);
        entries.push(Entry {
            kind,
            holds_container: false,
            key_at,
            type_at,
            text_at,
            annotation_at,
            text_end,
            count,
            after,
        });
    }

    fn begin(&mut self, kind: Kind, type_name: &str) {
        let is_hidden = self.hides_next_object();
        if let Some(&parent) = self.open.last().filter(|_| self.skipped_depth == 0) {
            let parent = &mut self.tape.entries[parent];
            parent.holds_container = true;
            parent.count += usize::from(is_hidden);
        }
        if is_hidden {
            self.skipped_depth += 1;
            return;
        }
        self.push(type_name, 0, |_, _| kind);
        self.open.push(self.tape.entries.len() - 1);
    }

    fn end(&mut self) {
        if self.skipped_depth > 0 {
            self.skipped_depth -= 1;
        } else if let Some(index) = self.open.pop() {
            self.tape.entries[index].after = self.tape.entries.len();
            self.offer_if_element(index);
        }
    }

    /// Offers a node that has just become whole, if it is an element of the item.
    #[inline]
    fn offer_if_element(&mut self, index: usize) {
        let root = &self.tape.entries[0];
        if self.open.len() == 1
            && root.kind == Kind::Array
            && self.collector.takes_element(Node { tape: &self.tape, index })
        {
            self.tape.text.truncate(root.text_end);
            self.tape.entries.truncate(1);
        }
    }
}

impl<C: Collector> Sink for TapeSink<C> {
    fn audience(&self) -> Audience {
        C::AUDIENCE
    }

    fn hides_next_object(&self) -> bool {
        // The first container is always kept, since it decides how the list is laid out.
        let is_full = |parent: &Entry| {
            parent.kind == Kind::Array
                && parent.holds_container
                && parent.count >= self.collector.elements_shown()
        };
        self.skipped_depth > 0
            || self.open.last().is_some_and(|&parent| is_full(&self.tape.entries[parent]))
    }

    fn begin_item(&mut self, title: &str) {
        title.clone_into(&mut self.title);
        self.caption.clear();
        self.tape.entries.clear();
        self.tape.text.clear();
    }

    fn end_item(&mut self) {
        let root = Node { tape: &self.tape, index: 0 };
        self.collector.item(Item { title: &self.title, caption: &self.caption, root });
    }

    fn begin_object(&mut self, type_name: &str) {
        self.begin(Kind::Object, type_name);
    }

    fn end_object(&mut self) {
        self.end();
    }

    fn begin_array(&mut self, type_name: &str) {
        self.begin(Kind::Array, type_name);
    }

    fn end_array(&mut self) {
        self.end();
    }

    fn key(&mut self, name: &str) {
        if self.skipped_depth == 0 {
            self.tape.text.push_str(name);
        }
    }

    fn escaped_key(&mut self, name: &str) {
        self.key(&escape::unescape(name));
    }

    fn field(&mut self, name: &Name) {
        self.key(name.as_str());
    }

    fn scalar(&mut self, value: Scalar<'_>, type_name: &str, _span: Span) {
        if self.skipped_depth == 0 {
            let byte_count = if let Scalar::Bytes(bytes, _) = value { bytes.len() } else { 0 };
            self.push(type_name, byte_count, |text, scratch| format_scalar(value, text, scratch));
            self.offer_if_element(self.tape.entries.len() - 1);
        }
    }

    fn caption(&mut self, text: Arguments<'_>) {
        let _infallible = self.caption.write_fmt(text);
    }

    fn annotate(&mut self, text: Arguments<'_>) {
        if C::AUDIENCE == Audience::Table
            && self.skipped_depth == 0
            && let Some(last) = self.tape.entries.last_mut()
        {
            let _infallible = self.tape.text.write_fmt(text);
            last.text_end = self.tape.text.len();
        }
    }

    fn flush(&mut self) {
        self.collector.flush();
    }
}
