//! Reads the `as-text` listing of near-cli-rs, and strips what that tool prints around a listing.

use crate::diagnostic::wording::quote;
use crate::diagnostic::{Error, Result};
use crate::formats::near::storage::Pairs;
use crate::input::text;

const VALUES_HEADING: &str = "Contract state (values):";
const PROOF_HEADING: &str = "Contract state (proof):";
/// What the logger of near-cli-rs puts before each line, in its releases of 2025.
const GUTTER: &str = " |    ";

/// Returns the listing alone: without colours, headings, gutters, the proof and any preamble.
pub(super) fn strip_decoration(text: &str) -> String {
    let text = text::without_colors(text);
    let has_headings = text.contains(VALUES_HEADING);
    let (mut listing, mut is_listing) = (String::new(), !has_headings);
    for line in text.lines() {
        let heading = line.trim_matches(text::is_blank).trim_start_matches("INFO ");
        if has_headings && (heading == VALUES_HEADING || heading == PROOF_HEADING) {
            is_listing = heading == VALUES_HEADING;
        } else if is_listing && line.trim_end() != GUTTER.trim_end() {
            listing.push_str(line.strip_prefix(GUTTER).unwrap_or(line));
        }
        // Every line is kept, if only as an empty one, so that errors have the right line number.
        listing.push('\n');
    }
    listing
}

/// Reads an `as-text` listing, in which an entry is a key's line, a value's line and dashes.
/// Returns `None` if `text` is not such a listing.
pub(super) fn read(text: &str) -> Result<Option<Pairs>> {
    if !text.trim_start().starts_with("key:  ") {
        return Ok(None);
    }
    let (mut pairs, mut key) = (Pairs::default(), None);
    for (line, number) in text.lines().zip(1..) {
        read_line(line.trim_start(), &mut key, &mut pairs)
            .map_err(|error| error.at_line(number, 1))?;
    }
    key.map_or(Ok(Some(pairs)), |_| {
        Err(Error::invalid("the listing is cut short: its last key has no value"))
    })
}

/// Reads one line. `key` holds a key that is waiting for its value.
fn read_line(line: &str, key: &mut Option<Vec<u8>>, pairs: &mut Pairs) -> Result<()> {
    // Blanks beyond the label's padding are data. An editor may have trimmed the padding from a
    // line whose data is empty.
    let after = |label: &str| {
        line.strip_prefix(label).or_else(|| (line.trim_end() == label.trim_end()).then_some(""))
    };
    match (after("key:   "), after("value: "), key.take()) {
        (Some(text), _, None) => *key = Some(unescape(text)?),
        (_, Some(text), Some(key)) => pairs.add(&key, &unescape(text)?),
        (None, None, waiting) if line.trim_matches(['-', ' ']).is_empty() => *key = waiting,
        (_, _, waiting) => {
            return Err(Error::invalid("this line is out of place")
                .expected(if waiting.is_some() { "`value:`" } else { "`key:`" }, quote(line)));
        }
    }
    Ok(())
}

/// Undoes the listing's escapes, each of which stands for one byte.
fn unescape(text: &str) -> Result<Vec<u8>> {
    let (mut bytes, mut rest) = (Vec::new(), text.as_bytes());
    while !rest.is_empty() {
        let (byte, length) = match rest {
            [b'\\', b't', ..] => (b'\t', 2),
            [b'\\', b'n', ..] => (b'\n', 2),
            [b'\\', b'r', ..] => (b'\r', 2),
            [b'\\', mark @ (b'\'' | b'"' | b'\\'), ..] => (*mark, 2),
            [b'\\', b'x', high, low, ..]
                if let Ok([byte]) = hex::decode([*high, *low]).as_deref() =>
            {
                (*byte, 4)
            }
            [b'\\', ..] => {
                return Err(Error::invalid(format!("{} has an invalid escape", quote(text))));
            }
            _ => (rest[0], 1),
        };
        bytes.push(byte);
        rest = &rest[length..];
    }
    Ok(bytes)
}
