//! Decoding strict hex: whole bytes, with or without `0x`. `input::pasted` reads looser forms.
//!
//! Data goes through `const-hex`, which is vectorised; the few bytes in a message go through `hex`.

use crate::diagnostic::wording::quote;
use crate::diagnostic::{Error, Result};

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
pub(crate) fn is_valid(text: &str) -> bool {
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
    // `const-hex` would skip a second `0x`, but then the length would not match.
    if digits.len() == bytes.len() * 2 && const_hex::decode_to_slice(digits, bytes).is_ok() {
        return Ok(());
    }
    Err(fault(text, bytes.len()))
}

/// The error for `text`, which is not `length` bytes of hex.
#[cold]
pub(crate) fn fault(text: &str, length: usize) -> Error {
    let digits = without_prefix(text);
    let error = Error::invalid(format!("{} is not valid hex", quote(text)));
    match digits.chars().find(|digit| !digit.is_ascii_hexdigit()) {
        Some(stray) => error.expected("a hex digit", format_args!("`{stray}`")),
        None if digits.len() % 2 == 1 => error.expected("whole bytes", "an odd number of digits"),
        None => Error::invalid(format!("{} has the wrong length", quote(text)))
            .expected(format_args!("{length} bytes"), digits.len() / 2),
    }
}
