//! Text as editors and shells save it: UTF-8, UTF-16 or UTF-32, with or without a byte-order mark.

use std::borrow::Cow;

use crate::diagnostic::{Error, Result};

const BYTE_ORDER_MARK: char = '\u{feff}';
/// How many code units are looked at to recognise UTF-16 that has no mark.
const UNITS_SNIFFED: usize = 32;

#[derive(Clone, Copy)]
pub(super) struct WideEncoding {
    pub(super) unit_size: usize,
    is_big_endian: bool,
}

impl WideEncoding {
    /// The whole code units in `bytes`.
    pub(super) fn units(self, bytes: &[u8]) -> impl Iterator<Item = u32> {
        let append = |unit: u32, byte: &u8| unit << 8 | u32::from(*byte);
        bytes.chunks_exact(self.unit_size).map(move |unit| match self.is_big_endian {
            true => unit.iter().fold(0, append),
            false => unit.iter().rev().fold(0, append),
        })
    }

    /// The text that `bytes` hold, without a byte-order mark.
    pub(super) fn decode(self, bytes: &[u8]) -> Result<String> {
        let units = self.units(bytes);
        let text: Option<String> = match self.unit_size {
            size if !bytes.len().is_multiple_of(size) => None,
            2 => char::decode_utf16(units.map(|unit| unit as u16)).map(|unit| unit.ok()).collect(),
            _ => units.map(char::from_u32).collect(),
        };
        let mut text = text.ok_or_else(|| {
            let bits = self.unit_size * 8;
            Error::invalid(format!("the text starts as UTF-{bits} but is cut short or damaged"))
                .help("files of different encodings may have been joined; save the text as UTF-8")
        })?;
        text.drain(..text.len() - text.trim_start_matches(BYTE_ORDER_MARK).len());
        Ok(text)
    }
}

pub(super) fn wide_encoding(bytes: &[u8]) -> Option<WideEncoding> {
    let (unit_size, is_big_endian) = match bytes {
        [0xff, 0xfe, 0, 0, ..] => (4, false),
        [0, 0, 0xfe, 0xff, ..] => (4, true),
        [0xff, 0xfe, ..] => (2, false),
        [0xfe, 0xff, ..] => (2, true),
        _ if looks_like_utf16(bytes, u16::from_le_bytes) => (2, false),
        _ if looks_like_utf16(bytes, u16::from_be_bytes) => (2, true),
        _ => return None,
    };
    Some(WideEncoding { unit_size, is_big_endian })
}

/// Whether the bytes start with printable ASCII in 16-bit units, and go on without a NUL.
fn looks_like_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> bool {
    let units = || bytes.as_chunks::<2>().0.iter().map(|&pair| unit(pair));
    let is_ascii_text = |unit| matches!(unit, 9 | 10 | 13 | 0x20..0x7f);
    bytes.len() >= 8
        && units().take(4).all(is_ascii_text)
        && units().take(UNITS_SNIFFED).all(|unit| unit != 0)
}

/// Whether text that starts with these bytes is UTF-16 or UTF-32.
pub(crate) fn is_wide(bytes: &[u8]) -> bool {
    wide_encoding(bytes).is_some()
}

/// The text that `bytes` hold, without a byte-order mark or a Markdown fence.
pub(crate) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>> {
    if let Some(encoding) = wide_encoding(bytes) {
        return Ok(Cow::Owned(without_fence(&encoding.decode(bytes)?).to_owned()));
    }
    Ok(Cow::Borrowed(without_fence(utf8(bytes)?.trim_start_matches(BYTE_ORDER_MARK))))
}

/// Whether text that starts with these bytes may be in a Markdown fence.
pub(crate) fn opens_fence(start: &[u8]) -> bool {
    let start = start.strip_prefix("\u{feff}".as_bytes()).unwrap_or(start).trim_ascii_start();
    start.starts_with(b"```") || start.starts_with(b"~~~")
}

/// Whether `line` is nothing but a Markdown fence, with or without a language.
pub(super) fn is_fence_line(line: &str) -> bool {
    let language = line.trim_matches(is_blank).trim_start_matches(['`', '~']);
    opens_fence(line.as_bytes()) && language.chars().all(|letter| letter.is_ascii_alphanumeric())
}

/// The content of a Markdown code block, if `text` is one. It starts with the first line's break, so
/// that lines keep their numbers.
fn without_fence(text: &str) -> &str {
    let content = || {
        let block = text.trim_matches(is_blank);
        let mark = block.chars().next().filter(|_| opens_fence(block.as_bytes()))?;
        let (first_break, last_break) = (block.find('\n')?, block.rfind('\n')?);
        let closing = block[last_break..].trim_start();
        let is_closed = closing.len() >= 3 && closing.chars().all(|other| other == mark);
        is_closed.then(|| &block[first_break..=last_break])
    };
    content().unwrap_or(text)
}

/// `bytes` as UTF-8, or an error that gives the line of the first byte that is not.
pub(crate) fn utf8(bytes: &[u8]) -> Result<&str> {
    simdutf8::compat::from_utf8(bytes).map_err(|fault| {
        let (valid, rest) = bytes.split_at(fault.valid_up_to());
        Error::invalid("the input is not UTF-8 or UTF-16 text")
            .expected("UTF-8", format_args!("the byte {:#04x}", rest[0]))
            .in_text(str::from_utf8(valid).unwrap_or_default(), valid.len())
            .help("if it is text in a legacy code page, save it as UTF-8")
    })
}

/// The text that `bytes` hold, if it is something that a person could have typed.
pub(crate) fn printable(bytes: &[u8]) -> Option<Cow<'_, str>> {
    let is_control = |byte: &u8| matches!(byte, 0..=8 | 11 | 14..=0x1a | 0x1c..=0x1f);
    // Binary data nearly always gives itself away at once, which saves a pass over it.
    if !is_wide(bytes) && bytes.iter().take(64).any(is_control) {
        return None;
    }
    decode(bytes).ok().filter(|text| !text.as_bytes().iter().any(is_control))
}

/// Whether a character is blank, counting the byte-order mark that joined files leave inside.
pub(crate) fn is_blank(character: char) -> bool {
    character.is_whitespace() || character == BYTE_ORDER_MARK
}

/// Whether a character quotes pasted text, counting those that word processors put in.
pub(super) fn is_quote(character: char) -> bool {
    matches!(character, '"' | '\'' | '`' | '“' | '”' | '‘' | '’')
}

/// Removes the escape sequences that colour a terminal's text.
pub(crate) fn without_colors(text: &str) -> Cow<'_, str> {
    let mut parts = text.split("\x1b[");
    let mut stripped = Cow::Borrowed(parts.next().unwrap_or_default());
    for part in parts {
        let after_parameters = part.trim_start_matches(|c: char| c.is_ascii_digit() || c == ';');
        stripped +=
            after_parameters.strip_prefix(|c: char| c.is_ascii_alphabetic()).unwrap_or(part);
    }
    stripped
}
