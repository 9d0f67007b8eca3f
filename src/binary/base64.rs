//! Base64, vectorised where the processor allows.

use base64_simd::{AsOut, STANDARD, STANDARD_NO_PAD};

use crate::diagnostic::wording::quote;
use crate::diagnostic::{Error, Result};

pub(crate) fn encode(bytes: &[u8]) -> String {
    STANDARD.encode_to_string(bytes)
}

/// Like [`encode`], into a buffer of exactly the encoded length.
pub(crate) fn encode_exactly(bytes: &[u8], room: &mut [u8]) {
    let _filled = STANDARD.encode(bytes, room.as_out());
}

/// Decodes standard base64, with or without its padding.
pub(crate) fn decode(text: &str) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    decode_onto(text, &mut bytes).map(|()| bytes)
}

/// Like [`decode`], appending to `bytes`.
#[inline]
pub(crate) fn decode_onto(text: &str, bytes: &mut Vec<u8>) -> Result<()> {
    STANDARD.decode_append(text, bytes).or_else(|_| decode_unpadded_onto(text, bytes))
}

/// For text whose padding is left out, wholly or in part.
#[cold]
fn decode_unpadded_onto(text: &str, bytes: &mut Vec<u8>) -> Result<()> {
    let is_short_of_padding = text.len() % 4 == 3;
    let digits = text.strip_suffix('=').filter(|_| is_short_of_padding).unwrap_or(text);
    STANDARD_NO_PAD.decode_append(digits, bytes).map_err(|_| fault(text))
}

/// Whether `text` is base64 exactly as an encoder writes it.
pub(crate) fn is_padded(text: &str) -> bool {
    STANDARD.check(text.as_bytes()).is_ok()
}

#[cold]
fn fault(text: &str) -> Error {
    let error = Error::invalid(format!("{} is not valid base64", quote(text)));
    let is_digit = |c: char| c.is_ascii_alphanumeric() || c == '+' || c == '/';
    match text.trim_end_matches('=').chars().find(|&c| !is_digit(c)) {
        Some(stray) => error.expected("a base64 digit", format_args!("`{stray}`")),
        None => error.expected("whole bytes", "an ending that is cut short"),
    }
}
