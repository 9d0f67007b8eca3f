//! One value's events, kept as a tree, so that a format can rearrange them for people.

use super::{BytesFormat, Scalar, Sink};
use crate::diagnostic::Span;
use crate::json::escape;

/// A value that owns its data. Type names, spans and annotations are not kept.
pub(crate) enum Recorded {
    Object(Vec<(String, Recorded)>),
    Array(Vec<Recorded>),
    Text(String),
    Number(String),
    Bytes(Vec<u8>, BytesFormat),
    /// A scalar that borrows nothing.
    Plain(Scalar<'static>),
}

impl Recorded {
    /// The value of an object's first member with this name.
    pub(crate) fn get(&self, name: &str) -> Option<&Recorded> {
        let Recorded::Object(members) = self else { return None };
        members.iter().find(|(key, _)| key == name).map(|(_, value)| value)
    }

    /// Whether the value is null, or has no members, elements, characters or bytes.
    pub(crate) fn is_empty(&self) -> bool {
        match self {
            Recorded::Object(members) => members.is_empty(),
            Recorded::Array(elements) => elements.is_empty(),
            Recorded::Text(text) | Recorded::Number(text) => text.is_empty(),
            Recorded::Bytes(bytes, _) => bytes.is_empty(),
            Recorded::Plain(scalar) => matches!(scalar, Scalar::Null),
        }
    }

    pub(crate) fn emit(&self, sink: &mut dyn Sink) {
        match self {
            Recorded::Object(members) => {
                sink.begin_object("");
                for (key, value) in members {
                    sink.key(key);
                    value.emit(sink);
                }
                sink.end_object();
            }
            Recorded::Array(elements) => {
                sink.begin_array("");
                elements.iter().for_each(|element| element.emit(sink));
                sink.end_array();
            }
            Recorded::Text(text) => sink.derived(Scalar::Text(text)),
            Recorded::Number(digits) => sink.derived(Scalar::Number(digits)),
            Recorded::Bytes(bytes, format) => sink.derived(Scalar::Bytes(bytes, *format)),
            Recorded::Plain(scalar) => sink.derived(*scalar),
        }
    }
}

/// The sink that makes a [`Recorded`] of what a program would be sent.
#[derive(Default)]
pub(crate) struct Recorder {
    /// Each open container, with the key that it will have in its parent.
    open: Vec<(String, Recorded)>,
    next_key: String,
    /// The value, once it is whole.
    pub(crate) value: Option<Recorded>,
}

impl Recorder {
    fn add(&mut self, value: Recorded) {
        match self.open.last_mut() {
            Some((_, Recorded::Object(members))) => {
                members.push((std::mem::take(&mut self.next_key), value));
            }
            Some((_, Recorded::Array(elements))) => elements.push(value),
            _ => self.value = Some(value),
        }
    }

    fn begin(&mut self, container: Recorded) {
        self.open.push((std::mem::take(&mut self.next_key), container));
    }

    fn end(&mut self) {
        if let Some((key, container)) = self.open.pop() {
            self.next_key = key;
            self.add(container);
        }
    }
}

impl Sink for Recorder {
    fn begin_item(&mut self, _: &str) {}
    fn end_item(&mut self) {}

    fn begin_object(&mut self, _: &str) {
        self.begin(Recorded::Object(Vec::new()));
    }

    fn end_object(&mut self) {
        self.end();
    }

    fn begin_array(&mut self, _: &str) {
        self.begin(Recorded::Array(Vec::new()));
    }

    fn end_array(&mut self) {
        self.end();
    }

    fn key(&mut self, name: &str) {
        name.clone_into(&mut self.next_key);
    }

    fn escaped_key(&mut self, name: &str) {
        self.key(&escape::unescape(name));
    }

    fn scalar(&mut self, value: Scalar<'_>, _: &str, _: Span) {
        self.add(match value {
            Scalar::Null => Recorded::Plain(Scalar::Null),
            Scalar::Bool(value) => Recorded::Plain(Scalar::Bool(value)),
            Scalar::Float(number) => Recorded::Plain(Scalar::Float(number)),
            Scalar::Unsigned(number) => Recorded::Number(number.to_string()),
            Scalar::Signed(number) => Recorded::Number(number.to_string()),
            Scalar::Number(digits) | Scalar::Decimal(digits) => Recorded::Number(digits.into()),
            Scalar::Text(text) | Scalar::Remark(text) => Recorded::Text(text.into()),
            Scalar::Escaped(text) => Recorded::Text(escape::unescape(text).into()),
            Scalar::Bytes(bytes, format) => Recorded::Bytes(bytes.into(), format),
        });
    }
}
