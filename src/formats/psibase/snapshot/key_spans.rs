//! Places a key's parts in the hexdump of its entry.
//!
//! The decoder reads a key after it is repacked as fracpack, so its spans are not the entry's.

use crate::diagnostic::Span;
use crate::event::{Audience, DynSink, Scalar, Sink};

/// Passes on the events of one key, with spans in the entry and without fracpack's framing.
pub(super) struct KeySpans<'s> {
    sink: DynSink<'s>,
    parts: Span,
    /// Repacking moves no part of a fixed-size key. In any other, each value gets the whole span.
    is_fixed_size: bool,
}

impl<'s> KeySpans<'s> {
    pub(super) fn new(sink: DynSink<'s>, parts: Span, is_fixed_size: bool) -> Self {
        KeySpans { sink, parts, is_fixed_size }
    }
}

impl Sink for KeySpans<'_> {
    fn audience(&self) -> Audience {
        Audience::Hexdump
    }

    fn scalar(&mut self, value: Scalar<'_>, type_name: &str, span: Span) {
        let in_entry = match self.is_fixed_size {
            true => Span::at(self.parts.start + span.start, span.len()),
            false => self.parts,
        };
        self.sink.scalar(value, type_name, in_entry);
    }

    fn begin_item(&mut self, _: &str) {}

    fn end_item(&mut self) {}

    fn begin_object(&mut self, type_name: &str) {
        self.sink.begin_object(type_name);
    }

    fn end_object(&mut self) {
        self.sink.end_object();
    }

    fn begin_array(&mut self, type_name: &str) {
        self.sink.begin_array(type_name);
    }

    fn end_array(&mut self) {
        self.sink.end_array();
    }

    fn key(&mut self, name: &str) {
        self.sink.key(name);
    }

    fn escaped_key(&mut self, name: &str) {
        self.sink.escaped_key(name);
    }
}
