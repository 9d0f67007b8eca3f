//! The releases of near-sdk-js, and how each encodes text and keys.

use std::borrow::Cow;
use std::sync::LazyLock;

use crate::json::JsonText;
use crate::json::escape::{self, Segment};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Sdk {
    V0_4,
    V0_5,
    V0_6,
    V0_7,
    V1,
    V2,
}

impl Sdk {
    pub(crate) const ALL: [Sdk; 6] = [Sdk::V0_4, Sdk::V0_5, Sdk::V0_6, Sdk::V0_7, Sdk::V1, Sdk::V2];

    pub(crate) fn name(self) -> &'static str {
        ["0.4", "0.5", "0.6", "0.7", "1", "2"][self as usize]
    }
}

/// How a release stores text: as UTF-8 from 0.7 on, and as Latin-1 before.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Charset {
    Utf8,
    Latin1,
}

impl Charset {
    pub(super) fn of(sdk: Option<Sdk>) -> Charset {
        if sdk.is_some_and(|sdk| sdk < Sdk::V0_7) { Charset::Latin1 } else { Charset::Utf8 }
    }

    /// The charsets to look for a key in, the newest first.
    pub(super) fn candidates(sdk: Option<Sdk>) -> impl Iterator<Item = Charset> {
        std::iter::once(Charset::of(sdk)).chain(sdk.is_none().then_some(Charset::Latin1))
    }

    /// The bytes of `text`, or `None` if it has a character that the charset lacks.
    #[inline]
    pub(super) fn encode(self, text: &str) -> Option<Cow<'_, [u8]>> {
        if self == Charset::Utf8 || text.is_ascii() {
            return Some(Cow::Borrowed(text.as_bytes()));
        }
        text.chars().map(|character| u8::try_from(character).ok()).collect()
    }

    /// The bytes of a JavaScript string. In UTF-8, a lone surrogate takes three bytes, as other
    /// code units of its size do.
    #[inline]
    pub(super) fn encode_string(self, string: JsonText<'_>) -> Option<Cow<'_, [u8]>> {
        if !string.escaped.contains('\\') {
            return self.encode(string.escaped);
        }
        let mut bytes = Vec::new();
        for segment in escape::segments(string.escaped) {
            match segment {
                Segment::Literal(text) => bytes.extend(&*self.encode(text)?),
                Segment::Character(character) => {
                    bytes.extend(&*self.encode(character.encode_utf8(&mut [0; 4]))?)
                }
                Segment::LoneSurrogate(_) if self == Charset::Latin1 => return None,
                Segment::LoneSurrogate(unit) => bytes.extend([
                    0xe0 | (unit >> 12) as u8,
                    0x80 | (unit >> 6 & 0x3f) as u8,
                    0x80 | (unit & 0x3f) as u8,
                ]),
            }
        }
        Some(Cow::Owned(bytes))
    }
}

/// Stored bytes read as text, in the charset of the release if that is known.
pub(super) struct StoredText<'b> {
    pub(super) text: Cow<'b, str>,
    /// Whether the bytes were read as Latin-1 only because they are not UTF-8.
    pub(super) is_guess: bool,
}

impl<'b> StoredText<'b> {
    #[inline]
    pub(super) fn read(bytes: &'b [u8], sdk: Option<Sdk>) -> StoredText<'b> {
        let is_utf8 = Charset::of(sdk) == Charset::Utf8;
        match str::from_utf8(bytes) {
            Ok(text) if is_utf8 || text.is_ascii() => {
                StoredText { text: Cow::Borrowed(text), is_guess: false }
            }
            _ => StoredText {
                text: bytes.iter().copied().map(char::from).collect(),
                is_guess: is_utf8,
            },
        }
    }
}

/// Appends the bytes of `json` as decimal numbers with commas, so that `"a"` gives `34,97,34`. A
/// set's keys have this form from 0.7 on, because the SDK adds a `Uint8Array` to a string.
pub(super) fn write_decimal_list(json: &[u8], out: &mut Vec<u8>) {
    /// Each byte's digits and a comma, and how many characters that is.
    static DECIMALS: LazyLock<[([u8; 4], usize); 256]> = LazyLock::new(|| {
        std::array::from_fn(|byte| {
            let (mut digits, mut decimal) = (itoa::Buffer::new(), [b','; 4]);
            let digits = digits.format(byte).as_bytes();
            decimal[..digits.len()].copy_from_slice(digits);
            (decimal, digits.len() + 1)
        })
    });
    let decimals = &*DECIMALS;
    for &byte in json {
        let (decimal, length) = decimals[usize::from(byte)];
        let end = out.len() + length;
        out.extend_from_slice(&decimal);
        out.truncate(end);
    }
    out.pop_if(|_| !json.is_empty());
}

/// Undoes [`write_decimal_list`]. Returns `None` for anything that it would not have written.
pub(super) fn read_decimal_list(list: &[u8]) -> Option<Vec<u8>> {
    let is_canonical =
        |digits: &&str| !digits.starts_with('+') && (digits.len() == 1 || !digits.starts_with('0'));
    str::from_utf8(list)
        .ok()?
        .split(',')
        .map(|digits| Some(digits).filter(is_canonical)?.parse().ok())
        .collect()
}
