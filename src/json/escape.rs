//! The text between JSON's quotes: writing it, and reading it back.

use std::borrow::Cow;

/// How many bytes are looked at in one step.
const BLOCK: usize = 16;

/// Whether `byte` may not stand bare in a JSON string.
#[inline(always)]
fn needs_escape(byte: u8) -> bool {
    (byte < 0x20) | (byte == b'"') | (byte == b'\\')
}

/// A bit for each byte of `block` that needs an escape, and with `ASCII_ONLY` for each from DEL up.
#[cfg(target_feature = "sse2")]
#[inline(always)]
fn special_bits<const ASCII_ONLY: bool>(block: [u8; BLOCK]) -> u32 {
    use safe_arch::{
        add_saturating_u8_m128i as add, cmp_eq_mask_i8_m128i as equal, m128i, min_u8_m128i as min,
        move_mask_i8_m128i as top_bits,
    };
    let (bytes, all) = (m128i::from(block), |byte: u8| m128i::from([byte; BLOCK]));
    let is_control = equal(min(bytes, all(0x1f)), bytes);
    let special = is_control | equal(bytes, all(b'"')) | equal(bytes, all(b'\\'));
    // Adding 1 sets the top bit of DEL too.
    top_bits(if ASCII_ONLY { special | add(bytes, all(1)) } else { special }) as u32
}

#[cfg(not(target_feature = "sse2"))]
use portable_special_bits as special_bits;

/// `special_bits` for any processor.
#[cfg(any(test, not(target_feature = "sse2")))]
#[inline(always)]
fn portable_special_bits<const ASCII_ONLY: bool>(block: [u8; BLOCK]) -> u32 {
    let is_special = |byte| needs_escape(byte) | (ASCII_ONLY & (byte >= 0x7f));
    block.iter().rev().fold(0, |bits, &byte| bits << 1 | u32::from(is_special(byte)))
}

/// The index of the first byte of `block` that needs an escape, or else its length.
#[inline(always)]
fn first_special(block: [u8; BLOCK]) -> usize {
    (special_bits::<false>(block) | 1 << BLOCK).trailing_zeros() as usize
}

/// A block with the last bytes of `bytes`. If they are too few, some come twice.
#[inline(always)]
fn last_block(bytes: &[u8]) -> [u8; BLOCK] {
    let join = |low: u64, high: u64| (u128::from(high) << 64 | u128::from(low)).to_le_bytes();
    if let Some(&block) = bytes.last_chunk() {
        block
    } else if let (Some(&first), Some(&last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        join(u64::from_le_bytes(first), u64::from_le_bytes(last))
    } else if let (Some(&first), Some(&last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        let both = u64::from(u32::from_le_bytes(first)) << 32 | u64::from(u32::from_le_bytes(last));
        join(both, both)
    } else {
        let byte = |index: usize| bytes.get(index).copied().unwrap_or(b' ');
        let all = u64::from_le_bytes([byte(0), byte(1), byte(2), b' ', b' ', b' ', b' ', b' ']);
        join(all, all)
    }
}

/// The length of the run at the start of `bytes` that needs no escapes.
#[inline(always)]
pub(crate) fn unescaped_run(bytes: &[u8]) -> usize {
    let mut rest = bytes;
    while let Some((&block, after)) = rest.split_first_chunk() {
        match special_bits::<false>(block) {
            0 => rest = after,
            bits => return bytes.len() - rest.len() + bits.trailing_zeros() as usize,
        }
    }
    bytes.len() - rest.len() + short_unescaped_run(rest)
}

#[inline]
fn short_unescaped_run(bytes: &[u8]) -> usize {
    match first_special(last_block(bytes)) {
        BLOCK => bytes.len(),
        in_first_half @ ..8 if bytes.len() >= 8 => in_first_half,
        in_last_half if bytes.len() >= 8 => bytes.len() + in_last_half - BLOCK,
        _ => bytes.iter().take_while(|&&byte| !needs_escape(byte)).count(),
    }
}

/// `bytes` as text, if they are printable ASCII that needs no escapes. Most stored text is, and
/// this one pass then replaces validating and escaping it.
#[inline(always)]
#[allow(unsafe_code)]
pub(crate) fn as_safe_ascii(bytes: &[u8]) -> Option<&str> {
    let is_safe = |block| special_bits::<true>(block) == 0;
    let is_all_safe =
        is_safe(last_block(bytes)) && bytes.as_chunks().0.iter().all(|&block| is_safe(block));
    // SAFETY: every byte was in a block of bytes below 0x7f, and ASCII is UTF-8.
    is_all_safe.then(|| unsafe { str::from_utf8_unchecked(bytes) })
}

/// Gives `write` the segments of `text`, with the escapes that `JSON.stringify` uses.
#[inline]
pub(crate) fn write_escaped(text: &str, mut write: impl FnMut(&[u8])) {
    let mut rest = text.as_bytes();
    loop {
        let (literal, special) = rest.split_at(unescaped_run(rest));
        write(literal);
        let Some((&byte, after)) = special.split_first() else { return };
        match escape_letter(byte) {
            Some(letter) => write(&[b'\\', letter]),
            None => write(format!("\\u{byte:04x}").as_bytes()),
        }
        rest = after;
    }
}

#[inline]
fn escape_letter(byte: u8) -> Option<u8> {
    match byte {
        b'"' | b'\\' => Some(byte),
        0x08 => Some(b'b'),
        0x0c => Some(b'f'),
        b'\n' => Some(b'n'),
        b'\r' => Some(b'r'),
        b'\t' => Some(b't'),
        _ => None,
    }
}

#[inline]
pub(crate) fn escape(text: &str) -> Cow<'_, str> {
    if unescaped_run(text.as_bytes()) == text.len() {
        return Cow::Borrowed(text);
    }
    let mut out = Vec::new();
    write_escaped(text, |segment| out.extend_from_slice(segment));
    Cow::Owned(String::from_utf8_lossy(&out).into_owned())
}

/// A segment of a JSON string.
pub(crate) enum Segment<'a> {
    Literal(&'a str),
    Character(char),
    /// Half of a UTF-16 pair. JavaScript's strings can hold one; Rust's cannot.
    LoneSurrogate(u16),
}

/// Cuts the inside of a valid JSON string into literal runs and escapes.
pub(crate) fn segments(mut rest: &str) -> impl Iterator<Item = Segment<'_>> {
    std::iter::from_fn(move || {
        let (segment, length) = match rest.as_bytes() {
            [] => return None,
            [b'\\', b'u', ..] => unicode_escape(rest)?,
            [b'\\', letter, ..] => (Segment::Character(escaped_character(*letter)), 2),
            bytes => {
                let length = unescaped_run(bytes).max(1);
                (Segment::Literal(&rest[..length]), length)
            }
        };
        rest = rest.get(length..)?;
        Some(segment)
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

fn unicode_escape(text: &str) -> Option<(Segment<'_>, usize)> {
    let unit_at =
        |at: usize| u16::from_str_radix(text.get(at..at + 6)?.strip_prefix("\\u")?, 16).ok();
    let first = unit_at(0)?;
    Some(match char::decode_utf16([first].into_iter().chain(unit_at(6))).next()? {
        Ok(character) => (Segment::Character(character), 6 * character.len_utf16()),
        Err(_) => (Segment::LoneSurrogate(first), 6),
    })
}

/// The text that the inside of a valid JSON string stands for. A lone surrogate keeps its escape.
#[inline]
pub(crate) fn unescape(escaped: &str) -> Cow<'_, str> {
    if unescaped_run(escaped.as_bytes()) == escaped.len() {
        return Cow::Borrowed(escaped);
    }
    Cow::Owned(resolve_escapes(escaped))
}

/// Appends the start of `escaped` in which only quotes are escaped, and returns the rest, which
/// begins with any other special byte. JSON inside a JSON string seldom has another escape.
pub(crate) fn unescape_quotes<'e>(mut escaped: &'e [u8], text: &mut Vec<u8>) -> &'e [u8] {
    loop {
        // The runs are short, so a whole block is copied and then cut.
        let start = text.len();
        let run = match escaped.first_chunk() {
            Some(&block) => {
                text.extend_from_slice(&block);
                first_special(block)
            }
            None => {
                text.extend_from_slice(escaped);
                short_unescaped_run(escaped)
            }
        };
        text.truncate(start + run);
        escaped = match &escaped[run..] {
            [b'\\', b'"', rest @ ..] => {
                text.push(b'"');
                rest
            }
            rest if run == BLOCK => rest,
            rest => return rest,
        };
    }
}

fn resolve_escapes(escaped: &str) -> String {
    let mut text = String::with_capacity(escaped.len());
    for segment in segments(escaped) {
        match segment {
            Segment::Literal(literal) => text.push_str(literal),
            Segment::Character(character) => text.push(character),
            Segment::LoneSurrogate(unit) => text.push_str(&format!("\\u{unit:04x}")),
        }
    }
    text
}

/// The inside of a valid JSON string, escaped the one way that `JSON.stringify` does it.
pub(crate) fn normalize(escaped: &str) -> Cow<'_, str> {
    if unescaped_run(escaped.as_bytes()) == escaped.len() {
        return Cow::Borrowed(escaped);
    }
    let escape_again = |segment| match segment {
        Segment::Literal(literal) => Cow::Borrowed(literal),
        Segment::Character(character) => {
            escape(character.encode_utf8(&mut [0; 4])).into_owned().into()
        }
        Segment::LoneSurrogate(unit) => format!("\\u{unit:04x}").into(),
    };
    Cow::Owned(segments(escaped).map(escape_again).collect())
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
    fn text_is_safe_ascii_only_if_every_byte_is() {
        for length in 1..40 {
            for position in 0..length {
                for byte in 0..=u8::MAX {
                    let mut bytes = vec![b'~'; length];
                    bytes[position] = byte;
                    let is_safe = (0x20..0x7f).contains(&byte) && !b"\"\\".contains(&byte);
                    assert_eq!(as_safe_ascii(&bytes).is_some(), is_safe, "{bytes:?}");
                    let run = if needs_escape(byte) { position } else { length };
                    assert_eq!(unescaped_run(&bytes), run, "{bytes:?}");
                }
            }
        }
    }

    #[test]
    fn every_processor_finds_the_same_special_bytes() {
        for first in 0..=u8::MAX {
            let block = std::array::from_fn(|index| first.wrapping_add(7 * index as u8));
            assert_eq!(special_bits::<false>(block), portable_special_bits::<false>(block));
            assert_eq!(special_bits::<true>(block), portable_special_bits::<true>(block));
        }
    }

    #[test]
    fn surrogates_are_paired_or_kept() {
        assert_eq!(normalize(r"\uD83D\uDE00\/\uD83D\u0041"), r"😀/\ud83dA");
    }
}
