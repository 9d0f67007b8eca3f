//! Makes a whole value of the events of a storage that breaks off.

use std::fmt::Arguments;

use crate::diagnostic::Span;
use crate::event::{Audience, Scalar, Sink};

const CUT_MARK: Scalar<'_> = Scalar::Remark("(not captured)");

/// Passes events on, and remembers what they leave open.
pub(super) struct Unfinished<'s> {
    sink: &'s mut dyn Sink,
    /// For each open container, whether it is an object.
    open: Vec<bool>,
    /// Whether the last key still lacks its value.
    awaits_value: bool,
}

impl<'s> Unfinished<'s> {
    pub(super) fn new(sink: &'s mut dyn Sink) -> Self {
        Unfinished { sink, open: Vec::new(), awaits_value: true }
    }

    /// Marks the place at which the events stopped, and closes all that is open.
    pub(super) fn finish(mut self) {
        match self.open.last() {
            _ if self.awaits_value => self.sink.derived(CUT_MARK),
            Some(true) => self.sink.member("…", CUT_MARK),
            Some(false) => self.sink.derived(CUT_MARK),
            None => {}
        }
        while let Some(is_object) = self.open.pop() {
            if is_object { self.sink.end_object() } else { self.sink.end_array() }
        }
    }

    fn begin(&mut self, is_object: bool) {
        self.awaits_value = false;
        self.open.push(is_object);
    }
}

impl Sink for Unfinished<'_> {
    fn audience(&self) -> Audience {
        self.sink.audience()
    }

    fn hides_next_object(&self) -> bool {
        self.sink.hides_next_object()
    }

    fn begin_item(&mut self, _title: &str) {}

    fn end_item(&mut self) {}

    fn begin_object(&mut self, type_name: &str) {
        self.begin(true);
        self.sink.begin_object(type_name);
    }

    fn end_object(&mut self) {
        self.open.pop();
        self.sink.end_object();
    }

    fn begin_array(&mut self, type_name: &str) {
        self.begin(false);
        self.sink.begin_array(type_name);
    }

    fn end_array(&mut self) {
        self.open.pop();
        self.sink.end_array();
    }

    fn key(&mut self, name: &str) {
        self.awaits_value = true;
        self.sink.key(name);
    }

    fn escaped_key(&mut self, name: &str) {
        self.awaits_value = true;
        self.sink.escaped_key(name);
    }

    fn scalar(&mut self, value: Scalar<'_>, type_name: &str, span: Span) {
        self.awaits_value = false;
        self.sink.scalar(value, type_name, span);
    }

    fn framing(&mut self, span: Span, meaning: Arguments<'_>) {
        self.sink.framing(span, meaning);
    }

    fn annotate(&mut self, text: Arguments<'_>) {
        self.sink.annotate(text);
    }
}
