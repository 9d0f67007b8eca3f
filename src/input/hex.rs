//! Hex in every spelling that people paste.

use super::{hex_dump, text};
use crate::model::wording::quote;
use crate::model::{Error, Result};

/// `digits` without a leading `0x` or `0X`.
#[inline]
pub(crate) fn without_prefix(digits: &str) -> &str {
    match digits.as_bytes() {
        [b'0', b'x' | b'X', ..] => &digits[2..],
        _ => digits,
    }
}

pub(crate) fn has_prefix(text: &str) -> bool {
    without_prefix(text).len() < text.len()
}

/// A number in decimal, or as `0x` and hex.
#[inline]
pub(crate) fn parse_quantity(text: &str) -> Option<u64> {
    let digits = without_prefix(text);
    let number =
        if digits.len() < text.len() { u64::from_str_radix(digits, 16) } else { digits.parse() };
    number.ok().filter(|_| !digits.starts_with('+'))
}

/// Whether `text` is whole bytes of hex, with or without `0x`, and nothing else.
pub(crate) fn is_plain(text: &str) -> bool {
    let digits = without_prefix(text);
    digits.len().is_multiple_of(2) && const_hex::check_raw(digits)
}

/// Decodes whole bytes of hex, with or without `0x`.
pub(crate) fn decode(text: &str) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    decode_onto(text, &mut bytes).map(|()| bytes)
}

/// Like [`decode`], appending to `bytes`.
#[inline]
pub(crate) fn decode_onto(text: &str, bytes: &mut Vec<u8>) -> Result<()> {
    let start = bytes.len();
    bytes.resize(start + without_prefix(text).len() / 2, 0);
    decode_exactly(text, &mut bytes[start..])
}

/// Like [`decode`], for hex that must be `N` bytes.
#[inline]
pub(crate) fn decode_array<const N: usize>(text: &str) -> Result<[u8; N]> {
    let mut bytes = [0; N];
    decode_exactly(text, &mut bytes).map(|()| bytes)
}

#[inline]
fn decode_exactly(text: &str, bytes: &mut [u8]) -> Result<()> {
    let digits = without_prefix(text);
    // The crate would skip a second `0x`, but then the length would not match.
    if digits.len() == bytes.len() * 2 && const_hex::decode_to_slice(digits, bytes).is_ok() {
        return Ok(());
    }
    Err(fault(text, bytes.len()))
}

#[cold]
fn fault(text: &str, length: usize) -> Error {
    let digits = without_prefix(text);
    let error = Error::invalid(format!("{} is not valid hex", quote(text)));
    match digits.chars().find(|digit| !digit.is_ascii_hexdigit()) {
        Some(stray) => error.expected("a hex digit", format_args!("`{stray}`")),
        None if digits.len() % 2 == 1 => error.expected("whole bytes", "an odd number of digits"),
        None => Error::invalid(format!("{} has the wrong length", quote(text)))
            .expected(format_args!("{length} bytes"), digits.len() / 2),
    }
}

/// Decodes hex as people paste it: with separators, quotes and line breaks, or as a tool's dump.
pub(super) fn decode_pasted(text: &str) -> Result<Vec<u8>> {
    if let Some(dumped) = hex_dump::decode(text) {
        return dumped;
    }
    let mut digits = String::with_capacity(text.len());
    for word in words(text) {
        let place = |error: Error| error.in_text(text, word.as_ptr().addr() - text.as_ptr().addr());
        let word_digits = without_prefix(word);
        if !const_hex::check_raw(word_digits) {
            return Err(place(fault(word, 0)));
        }
        // Lines may wrap inside a byte, but `0x1, 0x2` must not be read as 0x12.
        let after = text[word.as_ptr().addr() - text.as_ptr().addr() + word.len()..]
            .trim_start_matches(' ');
        let may_wrap = after.starts_with(['\r', '\n']) && word_digits.len() > 2;
        digits.push_str(word_digits);
        if digits.len() % 2 == 1 && !may_wrap {
            return Err(place(Error::invalid("the hex has an odd number of digits")));
        }
    }
    hex::decode(&digits).map_err(|_| Error::invalid("the hex has an odd number of digits"))
}

pub(crate) use hex_dump::is_dump;

/// Whether `text` is meant as hex, even if it then proves faulty.
pub(crate) fn is_intended(text: &str) -> bool {
    let mut words = words(text).peekable();
    let Some(first) = words.peek() else { return false };
    has_prefix(first)
        || hex_dump::is_dump(text)
        || words.all(|word| const_hex::check_raw(without_prefix(word)))
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    let is_separator = |c: char| matches!(c, ':' | ',') || text::is_quote(c) || text::is_blank(c);
    // C#'s `BitConverter` puts a dash between bytes. Elsewhere a dash is base64 for URLs.
    fn between_dashes(word: &str) -> impl Iterator<Item = &str> {
        let is_dashed =
            word.as_bytes().get(2) == Some(&b'-') && word.split('-').all(|byte| byte.len() == 2);
        word.splitn(if is_dashed { usize::MAX } else { 1 }, '-')
    }
    text.split(is_separator)
        .flat_map(|word| word.split("\\x"))
        .flat_map(between_dashes)
        .filter(|word| !word.is_empty())
}
