//! Gives each part of a stored JSON value its own bytes, for the hexdump.

use super::discover::{Wrapping, as_pair};
use crate::diagnostic::Span;
use crate::event::{Scalar, Sink};
use crate::formats::near::storage::escape_bytes;
use crate::json::Json;

/// Shows a storage key, and its value part by part. `wrapping` says what the value may be.
pub(super) fn key_and_value(key: &[u8], value: &[u8], wrapping: Wrapping, sink: &mut dyn Sink) {
    sink.source("", key);
    sink.key("key");
    in_one_piece(key, sink);
    sink.source("", value);
    sink.key("value");
    let Some((text, json)) = str::from_utf8(value).ok().and_then(|text| Some((text, parse(text)?)))
    else {
        return in_one_piece(value, sink);
    };
    // The object keeps what surrounds the value under the path `value` too.
    sink.begin_object("");
    let mut walk = Walk { text, offsets: None, at: 0, sink };
    match as_pair(&json, wrapping).filter(|_| wrapping != Wrapping::Bare) {
        Some((first, index)) => {
            walk.pair(first, wrapping);
            walk.framing(text.len(), &format!("slot {index}"));
        }
        None => walk.whole(&json),
    }
    sink.end_object();
}

fn in_one_piece(bytes: &[u8], sink: &mut dyn Sink) {
    sink.scalar(Scalar::Remark(&escape_bytes(bytes)), "", Span::at(0, bytes.len()));
}

fn parse(text: &str) -> Option<Json<'_>> {
    Json::try_parse(text).ok().flatten()
}

/// Goes through `text` in step with the value that was parsed from it.
struct Walk<'w> {
    text: &'w str,
    /// If `text` was unescaped from a string: where each of its bytes, and its end, are stored.
    offsets: Option<&'w [usize]>,
    /// How much of `text` has been shown.
    at: usize,
    sink: &'w mut dyn Sink,
}

impl Walk<'_> {
    fn whole(&mut self, json: &Json<'_>) {
        self.value(json);
        self.framing(self.text.len(), "blanks");
    }

    /// Shows an UnorderedMap's `[value, index]` up to the end of its `first` element.
    fn pair(&mut self, first: &Json<'_>, wrapping: Wrapping) {
        let start = self.token_from(self.token_from(0) + 1);
        if let (Json::String(string), Wrapping::PairWithText) = (first, wrapping)
            && let Some(offsets) = unescaped_offsets(string.escaped, start + 1)
            && let text = string.text()
            && let Some(json) = parse(&text)
        {
            self.framing(start + 1, "pair of JSON text and slot");
            Walk { text: &text, offsets: Some(&offsets), at: 0, sink: self.sink }.whole(&json);
            self.at += string.escaped.len();
        } else {
            self.framing(start, "pair of value and slot");
            self.value(first);
        }
    }

    fn value(&mut self, json: &Json<'_>) {
        let start = self.token_from(self.at);
        self.framing(start, "separator");
        let (scalar, length) = match json {
            Json::Null => (Scalar::Null, "null".len()),
            Json::Bool(value) => (Scalar::Bool(*value), value.to_string().len()),
            Json::Number(digits) => (Scalar::Number(digits), digits.len()),
            Json::String(string) => (Scalar::Escaped(string.escaped), string.escaped.len() + 2),
            Json::Array(elements) => {
                self.sink.begin_array("");
                self.framing(start + 1, "array");
                elements.iter().for_each(|element| self.value(element));
                self.framing(self.token_from(self.at) + 1, "end of array");
                return self.sink.end_array();
            }
            Json::Object(members) => {
                self.sink.begin_object("");
                self.framing(start + 1, "object");
                for (name, value) in members {
                    let name_end = self.token_from(self.at) + name.escaped.len() + 2;
                    self.sink.escaped_key(name.escaped);
                    self.framing(self.token_from(name_end), "name");
                    self.value(value);
                }
                self.framing(self.token_from(self.at) + 1, "end of object");
                return self.sink.end_object();
            }
        };
        let span = self.take(start + length);
        self.sink.scalar(scalar, "", span);
    }

    /// Where the first token from `at` on starts, if commas and colons count as none.
    fn token_from(&self, at: usize) -> usize {
        let is_between = |byte: &u8| matches!(byte, b',' | b':' | b' ' | b'\t' | b'\n' | b'\r');
        at + self.text[at..].bytes().take_while(is_between).count()
    }

    fn framing(&mut self, end: usize, meaning: &str) {
        if self.at < end {
            let span = self.take(end);
            self.sink.framing(span, format_args!("{meaning}"));
        }
    }

    /// Moves on to `end`, and returns the stored bytes that were passed.
    fn take(&mut self, end: usize) -> Span {
        let start = std::mem::replace(&mut self.at, end);
        self.offsets.map_or(Span::new(start, end), |stored| Span::new(stored[start], stored[end]))
    }
}

/// Where each byte that `escaped` stands for is stored, and its end, if it begins at `start`. JSON
/// inside a string needs no `\u`, so a string with one gives `None`.
fn unescaped_offsets(escaped: &str, start: usize) -> Option<Vec<usize>> {
    let (mut offsets, mut bytes) = (Vec::new(), escaped.bytes().zip(start..));
    while let Some((byte, offset)) = bytes.next() {
        if byte == b'\\' && bytes.next()?.0 == b'u' {
            return None;
        }
        offsets.push(offset);
    }
    offsets.push(start + escaped.len());
    Some(offsets)
}
