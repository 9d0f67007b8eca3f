//! The text between JSON's quotes: writing it, and reading it back.

use std::borrow::Cow;

/// Whether `byte` may not stand bare in a JSON string.
#[inline(always)]
fn needs_escape(byte: u8) -> bool {
    byte < 0x20 || byte == b'"' || byte == b'\\'
}

/// A word with 1 in each byte.
const ONES: u64 = u64::MAX / 0xff;
const TOP_BITS: u64 = ONES << 7;

/// Sets the top bit of the first byte of `word` that needs an escape, and perhaps of later ones.
#[inline(always)]
fn mark_special(word: u64) -> u64 {
    let below = |word: u64, limit: u8| word.wrapping_sub(ONES * u64::from(limit)) & !word;
    let equal = |byte: u8| below(word ^ (ONES * u64::from(byte)), 1);
    (below(word, 0x20) | equal(b'"') | equal(b'\\')) & TOP_BITS
}

/// The length of the run at the start of `bytes` that needs no escapes.
#[inline(always)]
pub(crate) fn plain_run(bytes: &[u8]) -> usize {
    let (words, tail) = bytes.as_chunks::<8>();
    for (index, &word) in words.iter().enumerate() {
        let special = mark_special(u64::from_le_bytes(word));
        if special != 0 {
            return index * 8 + special.trailing_zeros() as usize / 8;
        }
    }
    words.len() * 8 + tail.iter().position(|&byte| needs_escape(byte)).unwrap_or(tail.len())
}

/// `bytes` as text, if they are printable ASCII that needs no escapes. Most stored text is, and
/// this one pass then replaces validating and escaping it.
#[inline(always)]
#[allow(unsafe_code)]
pub(crate) fn as_plain(bytes: &[u8]) -> Option<&str> {
    // Adding 1 sets the top bit of DEL too.
    let is_plain =
        |word: u64| mark_special(word) | (word | word.wrapping_add(ONES)) & TOP_BITS == 0;
    let is_all_plain =
        match (bytes.last_chunk::<8>(), bytes.first_chunk::<4>(), bytes.last_chunk::<4>()) {
            (Some(&last), _, _) => {
                let words = bytes.as_chunks::<8>().0;
                words.iter().all(|&word| is_plain(u64::from_le_bytes(word)))
                    && is_plain(u64::from_le_bytes(last))
            }
            (_, Some(&first), Some(&last)) => is_plain(
                u64::from(u32::from_le_bytes(first)) << 32 | u64::from(u32::from_le_bytes(last)),
            ),
            _ => bytes.iter().all(|&byte| byte < 0x7f && !needs_escape(byte)),
        };
    // SAFETY: every byte was in a word without top bits, or is below 0x7f; and ASCII is UTF-8.
    is_all_plain.then(|| unsafe { str::from_utf8_unchecked(bytes) })
}

/// Appends `text` with the escapes that `JSON.stringify` uses.
#[inline]
pub(crate) fn write_escaped(out: &mut Vec<u8>, text: &str) {
    let mut rest = text.as_bytes();
    loop {
        let (plain, special) = rest.split_at(plain_run(rest));
        out.extend_from_slice(plain);
        let Some((&byte, after)) = special.split_first() else { return };
        write_escape(out, byte);
        rest = after;
    }
}

fn write_escape(out: &mut Vec<u8>, byte: u8) {
    let letter = match byte {
        b'"' | b'\\' => byte,
        0x08 => b'b',
        0x0c => b'f',
        b'\n' => b'n',
        b'\r' => b'r',
        b'\t' => b't',
        _ => return out.extend_from_slice(format!("\\u{byte:04x}").as_bytes()),
    };
    out.extend_from_slice(&[b'\\', letter]);
}

pub(crate) fn escape(text: &str) -> Cow<'_, str> {
    if plain_run(text.as_bytes()) == text.len() {
        return Cow::Borrowed(text);
    }
    let mut out = Vec::new();
    write_escaped(&mut out, text);
    Cow::Owned(String::from_utf8_lossy(&out).into_owned())
}

/// A piece of a JSON string.
pub(crate) enum Piece<'a> {
    Plain(&'a str),
    Character(char),
    /// Half of a UTF-16 pair. JavaScript's strings can hold one; Rust's cannot.
    LoneSurrogate(u16),
}

/// Cuts the inside of a valid JSON string into plain runs and escapes.
pub(crate) fn pieces(mut rest: &str) -> impl Iterator<Item = Piece<'_>> {
    std::iter::from_fn(move || {
        let (piece, length) = match rest.as_bytes() {
            [] => return None,
            [b'\\', b'u', ..] => unicode_escape(rest)?,
            [b'\\', letter, ..] => (Piece::Character(escaped_character(*letter)), 2),
            bytes => {
                let length = plain_run(bytes).max(1);
                (Piece::Plain(&rest[..length]), length)
            }
        };
        rest = rest.get(length..)?;
        Some(piece)
    })
}

fn escaped_character(letter: u8) -> char {
    match letter {
        b'b' => '\u{8}',
        b'f' => '\u{c}',
        b'n' => '\n',
        b'r' => '\r',
        b't' => '\t',
        other => other.into(),
    }
}

fn unicode_escape(text: &str) -> Option<(Piece<'_>, usize)> {
    let unit_at =
        |at: usize| u16::from_str_radix(text.get(at..at + 6)?.strip_prefix("\\u")?, 16).ok();
    let first = unit_at(0)?;
    Some(match char::decode_utf16([first].into_iter().chain(unit_at(6))).next()? {
        Ok(character) => (Piece::Character(character), 6 * character.len_utf16()),
        Err(_) => (Piece::LoneSurrogate(first), 6),
    })
}

/// The text that the inside of a valid JSON string stands for. A lone surrogate keeps its escape.
#[inline]
pub(crate) fn unescape(escaped: &str) -> Cow<'_, str> {
    if plain_run(escaped.as_bytes()) == escaped.len() {
        return Cow::Borrowed(escaped);
    }
    Cow::Owned(resolve_escapes(escaped))
}

/// Appends the start of `escaped` in which only quotes are escaped, and returns the rest, which
/// begins with any other special byte. JSON inside a JSON string seldom has another escape.
pub(crate) fn unescape_quotes<'e>(mut escaped: &'e str, text: &mut String) -> &'e str {
    // After an escape, its quote is the first character of the next run.
    let mut quote = 0;
    loop {
        let (plain, special) = escaped.split_at(quote + plain_run(&escaped.as_bytes()[quote..]));
        text.push_str(plain);
        if !special.starts_with("\\\"") {
            return special;
        }
        (escaped, quote) = (&special[1..], 1);
    }
}

fn resolve_escapes(escaped: &str) -> String {
    let mut text = String::with_capacity(escaped.len());
    for piece in pieces(unescape_quotes(escaped, &mut text)) {
        match piece {
            Piece::Plain(plain) => text.push_str(plain),
            Piece::Character(character) => text.push(character),
            Piece::LoneSurrogate(unit) => text.push_str(&format!("\\u{unit:04x}")),
        }
    }
    text
}

/// The inside of a valid JSON string, spelled the one way that `JSON.stringify` spells it.
pub(crate) fn normalize(escaped: &str) -> Cow<'_, str> {
    if plain_run(escaped.as_bytes()) == escaped.len() {
        return Cow::Borrowed(escaped);
    }
    let respell = |piece| match piece {
        Piece::Plain(plain) => Cow::Borrowed(plain),
        Piece::Character(character) => {
            escape(character.encode_utf8(&mut [0; 4])).into_owned().into()
        }
        Piece::LoneSurrogate(unit) => format!("\\u{unit:04x}").into(),
    };
    Cow::Owned(pieces(escaped).map(respell).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escaping_agrees_with_serde_json_at_every_position() {
        for special in (0..=0x7f).map(char::from).chain(['é', '😀']) {
            for position in 0..20 {
                let text = format!(
                    "{}{special}tail",
                    "ü".repeat(position / 2) + &"x".repeat(position % 2)
                );
                assert_eq!(format!("\"{}\"", escape(&text)), serde_json::to_string(&text).unwrap());
                assert_eq!(unescape(&escape(&text)), text);
            }
        }
    }

    #[test]
    fn text_is_plain_only_if_every_byte_is() {
        for length in 1..20 {
            for position in 0..length {
                for byte in 0..=u8::MAX {
                    let mut bytes = vec![b'~'; length];
                    bytes[position] = byte;
                    let is_plain = (0x20..0x7f).contains(&byte) && !b"\"\\".contains(&byte);
                    assert_eq!(as_plain(&bytes).is_some(), is_plain, "{bytes:?}");
                }
            }
        }
    }

    #[test]
    fn surrogates_are_paired_or_kept() {
        assert_eq!(normalize(r"\uD83D\uDE00\/\uD83D\u0041"), r"😀/\ud83dA");
    }
}
