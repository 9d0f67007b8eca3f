//! The leaves of a decoded tree, and names that are escaped once.

use std::fmt;

use crate::binary::ShortText;
use crate::json::escape;

/// A leaf value. It borrows from the input, and says how JSON writes it.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Scalar<'a> {
    Null,
    Bool(bool),
    Unsigned(u64),
    Signed(i64),
    /// Written as the shortest number that reads back the same, or as `NaN` or `Infinity`.
    Float(f64),
    /// A JSON number that is already formatted.
    Number(&'a str),
    /// An integer that JSON writes as a string, because JavaScript would round it.
    Decimal(&'a str),
    Text(&'a str),
    /// Text as it stands between JSON's quotes: with its escapes, or in need of none.
    Escaped(&'a str),
    Bytes(&'a [u8], BytesFormat),
    /// Something that a person reads in place of a value, such as `?`. Programs never get one.
    Remark(&'a str),
}

/// How bytes are written as text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BytesFormat {
    Hex,
    /// Lower-case hex after `0x`.
    PrefixedHex,
    UpperHex,
    Base64,
}

/// The name of a field or table, escaped for JSON when the schema is compiled.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Name {
    text: Box<str>,
    escaped: Box<str>,
    short_key: Option<ShortText<32>>,
}

impl Name {
    pub(crate) fn new(text: &str) -> Name {
        let escaped = escape::escape(text);
        let short_key = ShortText::new(&format!("\"{escaped}\":"));
        Name { text: text.into(), escaped: escaped.into(), short_key }
    }

    /// The name as a key of JSON, with its quotes and colon, if it is short.
    #[inline(always)]
    pub(crate) fn short_key(&self) -> Option<&ShortText<32>> {
        self.short_key.as_ref()
    }

    #[inline]
    pub(crate) fn as_str(&self) -> &str {
        &self.text
    }

    #[inline]
    pub(crate) fn escaped(&self) -> &str {
        &self.escaped
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}
