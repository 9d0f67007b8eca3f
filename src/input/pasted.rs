//! Hex and base64 as people paste them: wrapped, quoted, and with separators.

use super::{hex_dump, printed, text};
use crate::binary::{base64, hex};
use crate::diagnostic::{Error, Result};

/// Decodes hex as people paste it: with separators, quotes and line breaks, as a tool's dump,
/// or as a program prints bytes.
pub(super) fn decode_hex(text: &str) -> Result<Vec<u8>> {
    if let Some(digits) = lone_word(text) {
        return hex::decode(digits);
    }
    if let Some(bytes) = hex_dump::decode(text).or_else(|| printed::decode(text)) {
        return bytes;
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

/// The digits of `text`, if it is just one word of hex. Most hex is, and then has no other form to try.
fn lone_word(text: &str) -> Option<&str> {
    let word = text.trim_ascii();
    Some(hex::without_prefix(word)).filter(|digits| !digits.is_empty() && hex::is_valid(word))
}

pub(crate) use hex_dump::is_dump;

/// Whether `text` is meant as hex, even if it then proves faulty.
pub(crate) fn is_meant_as_hex(text: &str) -> bool {
    if lone_word(text).is_some() {
        return true;
    }
    let mut words = words(text).peekable();
    let Some(first) = words.peek() else { return false };
    hex::has_prefix(first)
        || hex_dump::is_dump(text)
        || printed::decode(text).is_some()
        || words.all(|word| const_hex::check_raw(hex::without_prefix(word)))
}

/// Whether `text` is bytes as a program prints them. A list such as `[1, 17]` is JSON too, so a
/// format asks this before it takes the text for a dump.
pub(crate) fn is_printed_bytes(text: &str) -> bool {
    lone_word(text).is_none() && printed::decode(text).is_some()
}

/// What else the hex in `text`, which was read as `bytes`, could have meant.
pub(super) fn ambiguity(text: &str, bytes: &[u8]) -> Option<&'static str> {
    if lone_word(text).is_some() {
        None
    } else if may_be_swapped(text, bytes) {
        Some(
            "has groups of bytes that `xxd -e` would have swapped, and is read from left to right; \
             plain `xxd` leaves no doubt",
        )
    } else if is_list_of_values(text) {
        Some(
            "has several lines that start with 0x, which are joined into one value; if each is a \
             value, give --lines",
        )
    } else {
        None
    }
}

/// Whether `text` is a dump of `xxd -g4` or `xxd -e` whose column of characters does not tell which.
fn may_be_swapped(text: &str, bytes: &[u8]) -> bool {
    let first_line = text.trim_start().lines().next().filter(|_| is_dump(text));
    let Some((_, columns)) = first_line.and_then(|line| line.split_once(": ")) else {
        return false;
    };
    // `xxd -e` aligns a short group to the right.
    let has_groups = columns.starts_with(' ')
        || columns.split(' ').next().is_some_and(|group| matches!(group.len(), 8 | 16));
    let has_characters = columns.trim().contains("  ");
    let shown = |byte: &u8| if matches!(byte, b' '..=b'~') { *byte } else { b'.' };
    let looks_alike = |group: &[u8]| group.iter().map(shown).eq(group.iter().rev().map(shown));
    let is_alike = |group: &[u8]| group.iter().eq(group.iter().rev());
    has_groups
        && (!has_characters || bytes.chunks(4).all(looks_alike))
        && !bytes.chunks(4).all(is_alike)
}

fn is_list_of_values(text: &str) -> bool {
    let first_words = || text.lines().filter_map(|line| words(line).next());
    first_words().nth(1).is_some()
        && first_words().all(|word| hex::has_prefix(word) && word.len() > "0x00".len())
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
