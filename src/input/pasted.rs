//! Hex and base64 as people paste them: wrapped, quoted, and with separators.

use super::{hex_dump, text};
use crate::binary::{base64, hex};
use crate::diagnostic::{Error, Result};

/// Decodes hex as people paste it: with separators, quotes and line breaks, or as a tool's dump.
pub(super) fn decode_hex(text: &str) -> Result<Vec<u8>> {
    if let Some(dumped) = hex_dump::decode(text) {
        return dumped;
    }
    let mut digits = String::with_capacity(text.len());
    for word in words(text) {
        let place = |error: Error| error.in_text(text, word.as_ptr().addr() - text.as_ptr().addr());
        let word_digits = hex::without_prefix(word);
        if !const_hex::check_raw(word_digits) {
            return Err(place(hex::fault(word, 0)));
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
    const_hex::decode(&digits).map_err(|_| Error::invalid("the hex has an odd number of digits"))
}

pub(crate) use hex_dump::is_dump;

/// Whether `text` is meant as hex, even if it then proves faulty.
pub(crate) fn is_meant_as_hex(text: &str) -> bool {
    let mut words = words(text).peekable();
    let Some(first) = words.peek() else { return false };
    hex::has_prefix(first)
        || hex_dump::is_dump(text)
        || words.all(|word| const_hex::check_raw(hex::without_prefix(word)))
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

/// Decodes base64 as people paste it: wrapped, quoted, or in the alphabet for URLs.
pub(super) fn decode_base64(text: &str) -> Result<Vec<u8>> {
    let unquoted = text
        .trim_start_matches(|c| text::is_blank(c) || text::is_quote(c))
        .trim_end_matches(|c| text::is_blank(c) || text::is_quote(c) || c == ',');
    // Only lines are joined: words with spaces between them are prose.
    let joined: String =
        unquoted.split(['\r', '\n']).map(|line| line.trim_matches(text::is_blank)).collect();
    base64::decode(&joined.replace('-', "+").replace('_', "/"))
}
