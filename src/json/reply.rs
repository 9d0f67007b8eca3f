//! The JSON that nodes and tools print, read into structs that borrow from it.

use std::borrow::Cow;
use std::fmt::{self, Display};
use std::marker::PhantomData;

use serde::de::value::MapAccessDeserializer;
use serde::de::{Deserialize, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde_json::Value;

use super::scanner::{Scan, Scanner};
use crate::diagnostic::wording::quote;
use crate::diagnostic::{Error, Result};
use crate::input::{http, text};

/// A JSON value of any type, whose objects are read as `O`.
///
/// Tools put different things under one name, so a format's struct takes each member as this
/// and decides afterwards. Members that the struct does not name cost only their scanning.
#[derive(Debug, Default)]
pub(crate) enum Loose<'a, O = IgnoredAny> {
    #[default]
    Absent,
    Null,
    Bool(bool),
    Unsigned(u64),
    /// A number that is negative, has a fraction or is too large.
    OtherNumber(f64),
    Text(Cow<'a, str>),
    Array(Vec<Loose<'a, O>>),
    Object(Box<O>),
}

impl<O> Loose<'_, O> {
    pub(crate) fn is_present(&self) -> bool {
        !matches!(self, Loose::Absent)
    }

    /// Whether the value is neither absent nor null.
    pub(crate) fn has_value(&self) -> bool {
        !matches!(self, Loose::Absent | Loose::Null)
    }

    #[inline]
    pub(crate) fn as_str(&self) -> Option<&str> {
        if let Loose::Text(text) = self { Some(text) } else { None }
    }

    pub(crate) fn as_object(&self) -> Option<&O> {
        if let Loose::Object(object) = self { Some(object) } else { None }
    }

    pub(crate) fn as_array(&self) -> Option<&[Self]> {
        if let Loose::Array(elements) = self { Some(elements) } else { None }
    }

    #[inline]
    pub(crate) fn expect_str(&self, expected: &str) -> Result<&str> {
        self.as_str().ok_or_else(|| self.mismatch(expected))
    }

    /// The error for finding this where `expected` should be.
    #[cold]
    pub(crate) fn mismatch(&self, expected: impl Display) -> Error {
        let found = match self {
            Loose::Absent => {
                return Error::invalid("a member is missing").expected(expected, "nothing");
            }
            Loose::Null => "null".to_owned(),
            Loose::Bool(value) => value.to_string(),
            Loose::Unsigned(number) => format!("the number {number}"),
            Loose::OtherNumber(number) => format!("the number {number}"),
            Loose::Text(text) => format!("the string {}", quote(text)),
            Loose::Array(_) => "an array".to_owned(),
            Loose::Object(_) => "an object".to_owned(),
        };
        Error::invalid("the JSON has an unknown shape").expected(expected, found)
    }
}

impl<'de: 'a, 'a, O: Deserialize<'de>> Deserialize<'de> for Loose<'a, O> {
    #[inline]
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        deserializer.deserialize_any(LooseVisitor(PhantomData))
    }
}

struct LooseVisitor<'a, O>(PhantomData<Loose<'a, O>>);

impl<'de: 'a, 'a, O: Deserialize<'de>> Visitor<'de> for LooseVisitor<'a, O> {
    type Value = Loose<'a, O>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("any JSON value")
    }

    fn visit_unit<E>(self) -> std::result::Result<Self::Value, E> {
        Ok(Loose::Null)
    }

    fn visit_bool<E>(self, value: bool) -> std::result::Result<Self::Value, E> {
        Ok(Loose::Bool(value))
    }

    fn visit_u64<E>(self, value: u64) -> std::result::Result<Self::Value, E> {
        Ok(Loose::Unsigned(value))
    }

    fn visit_i64<E>(self, value: i64) -> std::result::Result<Self::Value, E> {
        Ok(Loose::OtherNumber(value as f64))
    }

    fn visit_f64<E>(self, value: f64) -> std::result::Result<Self::Value, E> {
        Ok(Loose::OtherNumber(value))
    }

    fn visit_borrowed_str<E>(self, text: &'de str) -> std::result::Result<Self::Value, E> {
        Ok(Loose::Text(Cow::Borrowed(text)))
    }

    fn visit_str<E>(self, text: &str) -> std::result::Result<Self::Value, E> {
        Ok(Loose::Text(Cow::Owned(text.to_owned())))
    }

    fn visit_seq<A: SeqAccess<'de>>(
        self,
        mut sequence: A,
    ) -> std::result::Result<Self::Value, A::Error> {
        let mut elements = Vec::new();
        while let Some(element) = sequence.next_element()? {
            elements.push(element);
        }
        Ok(Loose::Array(elements))
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> std::result::Result<Self::Value, A::Error> {
        O::deserialize(MapAccessDeserializer::new(map))
            .map(|object| Loose::Object(Box::new(object)))
    }
}

/// The text of a saved reply, without the head that `curl -i` leaves. A web page is an error.
pub(crate) fn body_text(bytes: &[u8]) -> Result<Cow<'_, str>> {
    let body = if bytes.starts_with(b"HTTP/") { http::parse(bytes)?.body } else { bytes };
    let text = text::decode(body)?;
    http::web_page_error(text.as_bytes()).map_or(Ok(text), Err)
}

pub(crate) fn starts_like_json(text: &str) -> bool {
    text.trim_start_matches(text::is_blank).starts_with(['{', '['])
}

/// Whether `text` starts like a reply whose `result` is a string. Only its start is looked at,
/// so that a huge dump need not be parsed to learn that it is not one value.
pub(crate) fn has_string_result(text: &str) -> bool {
    let start = &text[..text.floor_char_boundary(256)];
    let before_and_after = start
        .trim_start_matches(text::is_blank)
        .strip_prefix('{')
        .and_then(|members| members.split_once("\"result\""));
    before_and_after.is_some_and(|(before, after)| {
        !before.contains(['{', '['])
            && after.trim_start_matches(|c: char| c == ':' || c.is_whitespace()).starts_with('"')
    })
}

/// Reads the JSON value that `text` starts with, and returns it with its length.
pub(crate) fn first_document<'a, O: Deserialize<'a>>(
    text: &'a str,
) -> serde_json::Result<(Loose<'a, O>, usize)> {
    let mut stream = serde_json::Deserializer::from_str(text).into_iter();
    let document = stream.next().transpose()?.unwrap_or_default();
    Ok((document, stream.byte_offset()))
}

/// Like [`first_document`], but much sooner if it is an object that is written as nodes write it.
#[inline]
pub(crate) fn scan_first_document<'a, O: Deserialize<'a> + Scan<'a>>(
    text: &'a str,
) -> serde_json::Result<(Loose<'a, O>, usize)> {
    let mut scanner = Scanner::new(text);
    match O::scan(&mut scanner) {
        Some(object) => Ok((Loose::Object(Box::new(object)), scanner.position())),
        None => first_document(text),
    }
}

/// Reads any number of JSON values in a row: JSON Lines, or replies appended to one file.
pub(crate) fn documents<'a, O: Deserialize<'a>>(text: &'a str) -> Result<Vec<Loose<'a, O>>> {
    let (mut documents, mut rest) = (Vec::new(), text);
    loop {
        rest = rest.trim_start_matches(text::is_blank);
        if rest.is_empty() {
            return Ok(documents);
        }
        let (document, length) = first_document(rest).map_err(|fault| {
            let (error, offset) = syntax_error(&fault, rest);
            error.in_text(text, text.len() - rest.len() + offset)
        })?;
        documents.push(document);
        rest = &rest[length..];
    }
}

/// The error for a `fault` in `text`, and the offset of the fault.
pub(crate) fn syntax_error(fault: &serde_json::Error, text: &str) -> (Error, usize) {
    let line_start: usize =
        text.split_inclusive('\n').take(fault.line().saturating_sub(1)).map(str::len).sum();
    let cause = fault.to_string();
    let cause = cause.split(" at line ").next().unwrap_or_default();
    let error = match http::web_page_error(text.as_bytes()) {
        Some(error) => error,
        None if fault.is_eof() => Error::invalid("the JSON is cut short"),
        None if cause.contains("recursion") => {
            Error::invalid("the JSON is nested deeper than the limit of 128 levels")
        }
        None => Error::invalid(format!("this is not valid JSON: {cause}")),
    };
    let offset = line_start + fault.column().saturating_sub(1);
    (error.maybe_help(likely_cause(text.as_bytes().get(offset..).unwrap_or_default())), offset)
}

/// What went wrong when a file was saved, judging by the text at its fault.
fn likely_cause(rest: &[u8]) -> Option<String> {
    let cause = match rest {
        [b'H', b'T', b'T', b'P', b'/', ..] => "each appended reply has a head; run curl without -i",
        [0 | 0xe0.., ..] => "files of different encodings may have been joined; save all as UTF-8",
        [0x1b, ..] => "the text has a terminal's colours; save it without them",
        _ => return None,
    };
    Some(cause.to_owned())
}

/// The error for a reply whose member `error` is `error`.
pub(crate) fn node_error(error: &Value) -> Error {
    let as_text = |value: &Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
    // NEAR names the cause, and tRPC wraps its errors in `json`.
    let pointers = ["/cause/name", "/message", "/json/message", "/data"];
    let parts: Vec<String> = pointers
        .iter()
        .filter_map(|at| error.pointer(at))
        .filter(|part| !part.is_null())
        .map(as_text)
        .collect();
    let said = if parts.is_empty() { as_text(error) } else { parts.join(": ") };
    let said = &said[..said.floor_char_boundary(1_000)];
    let code = error.get("code").map(|code| format!(" (code {code})")).unwrap_or_default();
    Error::invalid(format!("the node answered with an error: {said}{code}"))
}
