//! The releases of near-sdk-js, and how each encodes text and keys.

use std::borrow::Cow;
use std::sync::LazyLock;

use crate::json::escape::{self, Segment};
use crate::json::{Json, JsonText};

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

/// How text is stored. From 0.7 on it is UTF-8. Before, a string is bytes: a call's arguments stay
/// the UTF-8 that they came as, and only the contract's own literals are Latin-1.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Charset {
    Utf8,
    Latin1,
}

impl Charset {
    /// The charsets in which `text` may stand in a key, the newest first.
    #[inline]
    pub(super) fn candidates(sdk: Option<Sdk>, text: &str) -> impl Iterator<Item = Charset> {
        let may_be_old = sdk.is_none_or(|sdk| sdk < Sdk::V0_7);
        [Charset::Utf8, Charset::Latin1]
            .into_iter()
            .filter(move |&charset| charset == Charset::Utf8 || (may_be_old && !text.is_ascii()))
    }

    /// The bytes of `text` in each of its [`Charset::candidates`].
    #[inline]
    pub(super) fn spellings(sdk: Option<Sdk>, text: &str) -> impl Iterator<Item = Cow<'_, [u8]>> {
        Charset::candidates(sdk, text).filter_map(|charset| charset.encode(text))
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

/// Stored bytes read as text: as UTF-8 if they are that, and otherwise as Latin-1.
pub(super) struct StoredText<'b> {
    pub(super) text: Cow<'b, str>,
    /// Whether the bytes were read as Latin-1, though the release is not known to write that.
    pub(super) is_guess: bool,
}

impl<'b> StoredText<'b> {
    #[inline]
    pub(super) fn read(bytes: &'b [u8], sdk: Option<Sdk>) -> StoredText<'b> {
        match simdutf8::basic::from_utf8(bytes) {
            Ok(text) => StoredText { text: Cow::Borrowed(text), is_guess: false },
            Err(_) => StoredText {
                text: bytes.iter().copied().map(char::from).collect(),
                is_guess: sdk.is_none_or(|sdk| sdk >= Sdk::V0_7),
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

/// The JSON of the element whose key in a LookupSet has `rest` after the prefix.
#[inline]
pub(super) fn set_element(rest: &[u8], sdk: Option<Sdk>) -> Cow<'_, [u8]> {
    let is_json = |bytes: &[u8]| {
        str::from_utf8(bytes).is_ok_and(|text| matches!(Json::try_parse(text), Ok(Some(_))))
    };
    let listed = read_decimal_list(rest).filter(|json| {
        sdk.map_or_else(|| rest.contains(&b',') || is_json(json), |sdk| sdk >= Sdk::V0_7)
    });
    listed.map_or(rest.into(), Cow::Owned)
}

/// Undoes [`write_decimal_list`]. Returns `None` for anything that it would not have written.
fn read_decimal_list(list: &[u8]) -> Option<Vec<u8>> {
    let is_canonical =
        |digits: &&str| !digits.starts_with('+') && (digits.len() == 1 || !digits.starts_with('0'));
    str::from_utf8(list)
        .ok()?
        .split(',')
        .map(|digits| Some(digits).filter(is_canonical)?.parse().ok())
        .collect()
}
