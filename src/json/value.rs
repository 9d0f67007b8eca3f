//! JSON data, kept exactly as it is written: member order, repeated names, every digit.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;

use foldhash::HashSet;

use super::escape::{self, Segment};
use crate::diagnostic::wording::{count, did_you_mean, quote};
use crate::diagnostic::{Error, Result};

/// A JSON value that borrows from its text.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Json<'a> {
    Null,
    Bool(bool),
    /// The digits as they are written.
    Number(&'a str),
    String(JsonText<'a>),
    Array(Vec<Json<'a>>),
    Object(Vec<(JsonText<'a>, Json<'a>)>),
}

/// A string as it stands between its quotes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct JsonText<'a> {
    pub(crate) escaped: &'a str,
}

impl<'a> JsonText<'a> {
    /// The text, in which a lone surrogate keeps its escape.
    #[inline]
    pub(crate) fn text(self) -> Cow<'a, str> {
        escape::unescape(self.escaped)
    }

    /// The text, which must be valid Unicode.
    pub(crate) fn unicode(self) -> Result<Cow<'a, str>> {
        if escape::segments(self.escaped)
            .any(|segment| matches!(segment, Segment::LoneSurrogate(_)))
        {
            return Err(Error::invalid(
                "the string holds half of a surrogate pair, which UTF-8 cannot",
            ));
        }
        Ok(self.text())
    }

    #[inline(always)]
    pub(crate) fn is(self, name: &str) -> bool {
        // An escape is longer than what it stands for, so shorter text needs no closer look.
        match self.escaped.len().cmp(&name.len()) {
            Ordering::Less => false,
            Ordering::Equal => self.escaped == name && !name.contains('\\'),
            Ordering::Greater => {
                let first = self.escaped.bytes().next();
                (first == Some(b'\\') || first == name.bytes().next()) && self.text() == name
            }
        }
    }
}

impl fmt::Display for JsonText<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text())
    }
}

impl<'a> Json<'a> {
    /// The last member called `name`, if this is an object.
    #[inline]
    pub(crate) fn get(&self, name: &str) -> Option<&Json<'a>> {
        let Json::Object(members) = self else { return None };
        members.iter().rev().find(|(key, _)| key.is(name)).map(|(_, value)| value)
    }

    #[inline]
    pub(crate) fn as_text(&self) -> Option<Cow<'a, str>> {
        match self {
            Json::String(string) => Some(string.text()),
            _ => None,
        }
    }

    /// The digits of a number, or the text of a string that may hold one.
    pub(crate) fn as_digits(&self) -> Option<Cow<'a, str>> {
        if let Json::Number(digits) = self { Some(Cow::Borrowed(digits)) } else { self.as_text() }
    }

    pub(crate) fn is_null(&self) -> bool {
        matches!(self, Json::Null)
    }

    /// The error for finding this where `expected` should be.
    pub(crate) fn mismatch(&self, expected: impl fmt::Display) -> Error {
        Error::invalid("the value does not fit").expected(expected, self.describe())
    }

    /// What this is, for a message.
    pub(crate) fn describe(&self) -> String {
        match self {
            Json::Null => "null".to_owned(),
            Json::Bool(value) => value.to_string(),
            Json::Number(digits) => format!("the number {}", quote(digits)),
            Json::String(string) => format!("the string {}", quote(&string.text())),
            Json::Array(elements) => format!("an array of {}", elements.len()),
            Json::Object(members) => match &members[..] {
                [(only, _)] => format!("an object of {}", quote(&only.text())),
                _ => "an object".to_owned(),
            },
        }
    }

    pub(crate) fn expect_bool(&self) -> Result<bool> {
        match self {
            Json::Bool(value) => Ok(*value),
            _ => Err(self.mismatch("true or false")),
        }
    }

    pub(crate) fn expect_text(&self) -> Result<Cow<'a, str>> {
        match self {
            Json::String(string) => string.unicode(),
            _ => Err(self.mismatch("a string")),
        }
    }

    /// A string of hex, with or without `0x`.
    pub(crate) fn expect_hex(&self) -> Result<Vec<u8>> {
        crate::binary::hex::decode(&self.as_text().ok_or_else(|| self.mismatch("a string of hex"))?)
    }

    /// Like [`Json::expect_hex`], of exactly `size` bytes if that is given.
    pub(crate) fn expect_sized_hex(&self, size: Option<usize>) -> Result<Vec<u8>> {
        let bytes = self.expect_hex()?;
        match size {
            Some(size) if size != bytes.len() => {
                Err(Error::invalid("the hex has the wrong length")
                    .expected(count(size, "byte"), bytes.len()))
            }
            _ => Ok(bytes),
        }
    }

    /// A number without a fraction or an exponent, in the range of `T`.
    pub(crate) fn expect_integer<T: std::str::FromStr>(&self) -> Result<T> {
        let integer = if let Json::Number(digits) = self { digits.parse().ok() } else { None };
        integer.ok_or_else(|| {
            self.mismatch(format_args!("an integer that fits {}", std::any::type_name::<T>()))
        })
    }

    /// A number in the range of a double, or the name of a double that is not finite.
    pub(crate) fn expect_float(&self) -> Result<f64> {
        let float = match (self, self.as_text().as_deref()) {
            (Json::Number(digits), _) => {
                digits.parse().ok().filter(|float: &f64| float.is_finite())
            }
            (_, Some("NaN")) => Some(f64::NAN),
            (_, Some("Infinity" | "inf")) => Some(f64::INFINITY),
            (_, Some("-Infinity" | "-inf")) => Some(f64::NEG_INFINITY),
            _ => None,
        };
        float.ok_or_else(|| {
            self.mismatch("a number in the range of f64, `NaN`, `Infinity` or `-Infinity`")
        })
    }

    /// Like [`Json::expect_float`], in the range of an `f32`.
    pub(crate) fn expect_single_float(&self) -> Result<f32> {
        let wide = self.expect_float()?;
        Some(wide as f32)
            .filter(|narrow| narrow.is_finite() == wide.is_finite())
            .ok_or_else(|| self.mismatch("a number in the range of f32"))
    }

    pub(crate) fn expect_array(&self) -> Result<&[Json<'a>]> {
        match self {
            Json::Array(elements) => Ok(elements),
            _ => Err(self.mismatch("an array")),
        }
    }

    /// Calls `visit` with each element of an array, and adds the index to the path of an error.
    pub(crate) fn each_element(
        &self,
        mut visit: impl FnMut(&Json<'a>) -> Result<()>,
    ) -> Result<()> {
        let mut elements = self.expect_array()?.iter().enumerate();
        elements.try_for_each(|(index, element)| {
            visit(element).map_err(|error| error.in_element(index))
        })
    }

    /// Reads the member `name` if it is there, and adds the name to the path of an error.
    pub(crate) fn optional<'j, T>(
        &'j self,
        name: &str,
        read: impl FnOnce(&'j Json<'a>) -> Result<T>,
    ) -> Result<Option<T>> {
        self.get(name).map(read).transpose().map_err(|error| error.in_field(name))
    }

    /// Reads the member `name`, which must be there, and adds the name to the path of an error.
    pub(crate) fn required<'j, T>(
        &'j self,
        name: &str,
        read: impl FnOnce(&'j Json<'a>) -> Result<T>,
    ) -> Result<T> {
        read(self.expect_member(name)?).map_err(|error| error.in_field(name))
    }

    /// The members of an object in which no name comes twice.
    pub(crate) fn expect_object(&self) -> Result<&[(JsonText<'a>, Json<'a>)]> {
        let Json::Object(members) = self else { return Err(self.mismatch("an object")) };
        let mut seen = HashSet::default();
        match members.iter().find(|(key, _)| !seen.insert(escape::normalize(key.escaped))) {
            Some((key, _)) => {
                Err(Error::invalid("a member is given twice (duplicate key)").in_field(key))
            }
            None => Ok(members),
        }
    }

    /// Checks that this is an object whose members are all among `known`.
    pub(crate) fn expect_only<'k>(
        &self,
        known: impl Iterator<Item = &'k str> + Clone,
    ) -> Result<()> {
        for (key, _) in self.expect_object()? {
            let name = key.text();
            if !known.clone().any(|known| known == name) {
                let error = Error::invalid(format!("there is no member {} here", quote(&name)));
                return Err(error.maybe_help(did_you_mean(&name, known)).in_field(key));
            }
        }
        Ok(())
    }

    pub(crate) fn expect_member(&self, name: &str) -> Result<&Json<'a>> {
        match self {
            Json::Object(_) => self.get(name).ok_or_else(|| {
                Error::invalid(format!("the member {} is missing", quote(name))).in_field(name)
            }),
            _ => Err(self.mismatch("an object")),
        }
    }
}
