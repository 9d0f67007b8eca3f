//! What byte strings look like: text, or something of a hash's size.

use crate::formats::neo::primitive::Primitive;

pub(super) const ADDRESS_SIZE: usize = 20;
/// Up to this many bytes may well be a number that is valid UTF-8 by chance.
const MAX_CHANCE_TEXT_BYTES: usize = 8;
const MIN_WORD_BYTES: usize = 3;

/// Whether all `bytes` are ASCII from the space to `~`.
#[inline]
pub(super) fn is_printable(bytes: &[u8]) -> bool {
    // With no early exit, this compiles to vector instructions.
    bytes.iter().fold(true, |so_far, byte| so_far & matches!(byte, b' '..=b'~'))
}

/// Whether `bytes` could be an address, a hash, a public key, or an address beside an address or a
/// hash.
#[inline]
pub(super) fn is_hash_sized(bytes: &[u8]) -> bool {
    matches!((bytes.len(), bytes), (20 | 32 | 40 | 52, _) | (33, [2 | 3, ..]))
}

/// Whether `samples` are text: all are UTF-8 without control characters, and one is too long for
/// that to be chance, or is a word of 3 or more ASCII characters.
///
/// `'a'` and `'KITE'` together are text; `'a'` alone is more likely the number 97.
pub(super) fn are_text(samples: &[&[u8]]) -> bool {
    are_text_with(samples, u8::is_ascii)
}

/// Like [`are_text`], for values that are more often amounts: a word has only letters, digits,
/// spaces and `. _ -`.
///
/// `'KITE'` is text, and `'@B{'` is a number.
pub(super) fn are_plain_text(samples: &[&[u8]]) -> bool {
    are_text_with(samples, |byte| byte.is_ascii_alphanumeric() || b" ._-".contains(byte))
}

fn are_text_with(samples: &[&[u8]], is_in_word: fn(&u8) -> bool) -> bool {
    samples.iter().all(|sample| may_be_text(sample))
        && samples.iter().any(|sample| suggests_text(sample, is_in_word))
}

#[inline]
fn may_be_text(bytes: &[u8]) -> bool {
    is_printable(bytes) || str::from_utf8(bytes).is_ok_and(|text| !text.contains(char::is_control))
}

#[inline]
fn suggests_text(bytes: &[u8], is_in_word: fn(&u8) -> bool) -> bool {
    bytes.len() > MAX_CHANCE_TEXT_BYTES
        || (bytes.len() >= MIN_WORD_BYTES && bytes.iter().all(is_in_word))
}

/// The type that has the size of `bytes`, and for a public key their start.
#[inline]
pub(super) fn type_by_size(bytes: &[u8]) -> Option<Primitive> {
    match (bytes.len(), bytes) {
        (ADDRESS_SIZE, _) => Some(Primitive::Address),
        (32, _) => Some(Primitive::Hash256),
        (33, [2 | 3, ..]) => Some(Primitive::PublicKey),
        _ => None,
    }
}

/// What byte strings have in common, gathered one at a time so that they need not be kept.
#[derive(Clone, Copy)]
pub(super) struct ByteStrings {
    all_may_be_text: bool,
    one_suggests_text: bool,
    common_type_by_size: Option<Primitive>,
}

impl ByteStrings {
    pub(super) fn of(first: &[u8]) -> ByteStrings {
        ByteStrings {
            all_may_be_text: may_be_text(first),
            one_suggests_text: suggests_text(first, u8::is_ascii),
            common_type_by_size: type_by_size(first),
        }
    }

    /// Adds a sample, and asks of it only what is still open.
    #[inline]
    pub(super) fn add(&mut self, bytes: &[u8]) {
        self.all_may_be_text = self.all_may_be_text && may_be_text(bytes);
        self.one_suggests_text = self.one_suggests_text || suggests_text(bytes, u8::is_ascii);
        self.common_type_by_size.take_if(|common| Some(*common) != type_by_size(bytes));
    }

    pub(super) fn merge(&mut self, other: ByteStrings) {
        self.all_may_be_text &= other.all_may_be_text;
        self.one_suggests_text |= other.one_suggests_text;
        self.common_type_by_size.take_if(|common| Some(*common) != other.common_type_by_size);
    }

    /// `String` if the samples [are text](are_text), else the type whose size all have, else
    /// `ByteArray`.
    ///
    /// `b2*20` and `KNOWN` are an `Address`.
    pub(super) fn likeliest_type(self) -> Primitive {
        if self.all_may_be_text && self.one_suggests_text {
            Primitive::String
        } else {
            self.common_type_by_size.unwrap_or(Primitive::ByteArray)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::examples::with_bytes;
    use super::*;

    #[test]
    fn text_needs_one_sample_that_is_no_chance() {
        assert!(with_bytes(&["'a'", "'KITE'"], are_text));
        assert!(with_bytes(&["'ééééé'"], are_text));
        assert!(!with_bytes(&["'a'"], are_text));
        assert!(!with_bytes(&["'éééé'"], are_text));
        assert!(!with_bytes(&["'KITE'", "'KITE' 0a"], are_text));
    }

    #[test]
    fn a_plain_word_has_no_odd_characters() {
        assert!(with_bytes(&["'KITE'"], are_plain_text));
        assert!(with_bytes(&["'@B{'", "'https://a'"], are_plain_text));
        assert!(!with_bytes(&["'@B{'"], are_plain_text));
    }

    #[test]
    fn byte_strings_are_text_or_have_one_size() {
        let likeliest = |samples: &[&[u8]]| {
            let mut strings = ByteStrings::of(samples[0]);
            strings.add(samples[1]);
            strings.likeliest_type()
        };
        assert_eq!(with_bytes(&["b2*20", "KNOWN"], likeliest), Primitive::Address);
        assert_eq!(with_bytes(&["61*20", "62*20"], likeliest), Primitive::String);
        assert_eq!(with_bytes(&["02*33", "03*33"], likeliest), Primitive::PublicKey);
        assert_eq!(with_bytes(&["02*33", "04*33"], likeliest), Primitive::ByteArray);
    }
}
