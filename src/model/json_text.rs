//! The text between JSON's quotes: writing it, and reading it back.

use std::borrow::Cow;

/// Whether `byte` may not stand bare in a JSON string.
#[inline(always)]
fn needs_escape(byte: u8) -> bool {
    byte < 0x20 || byte == b'"' || byte == b'\\'
}

/// The length of the run at the start of `bytes` that needs no escapes.
#[inline]
pub(crate) fn plain_run(bytes: &[u8]) -> usize {
    const ONES: u64 = u64::MAX / 0xff;
    // Sets the top bit of the first byte of `word` that is below `limit`.
    let below =
        |word: u64, limit: u8| word.wrapping_sub(ONES * u64::from(limit)) & !word & ONES << 7;
    let equal = |word: u64, byte: u8| below(word ^ (ONES * u64::from(byte)), 1);

    let (words, tail) = bytes.as_chunks::<8>();
    for (index, &word) in words.iter().enumerate() {
        let word = u64::from_le_bytes(word);
        let special = below(word, 0x20) | equal(word, b'"') | equal(word, b'\\');
        if special != 0 {
            return index * 8 + special.trailing_zeros() as usize / 8;
        }
    }
    words.len() * 8 + tail.iter().position(|&byte| needs_escape(byte)).unwrap_or(tail.len())
}

/// `bytes` as text, if they are only ASCII letters and `_`, and digits after the first.
/// Nearly every name in stored data is, and this one pass replaces validating and escaping it.
#[inline(always)]
#[allow(unsafe_code)]
pub(crate) fn as_identifier(bytes: &[u8]) -> Option<&str> {
    const IS_ALLOWED: [bool; 256] = {
        let mut table = [false; 256];
        let mut byte: u8 = 0;
        while byte < 0x80 {
            table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_';
            byte += 1;
        }
        table
    };
    let is_identifier = bytes.first().is_some_and(|first| !first.is_ascii_digit())
        && bytes.iter().all(|&byte| IS_ALLOWED[usize::from(byte)]);
    // SAFETY: the table allows only ASCII, which is UTF-8.
    is_identifier.then(|| unsafe { str::from_utf8_unchecked(bytes) })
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
    let mut text = String::with_capacity(escaped.len());
    for piece in pieces(escaped) {
        match piece {
            Piece::Plain(plain) => text.push_str(plain),
            Piece::Character(character) => text.push(character),
            Piece::LoneSurrogate(unit) => text.push_str(&format!("\\u{unit:04x}")),
        }
    }
    Cow::Owned(text)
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
    fn surrogates_are_paired_or_kept() {
        assert_eq!(normalize(r"\uD83D\uDE00\/\uD83D\u0041"), r"😀/\ud83dA");
    }
}
