//! The part of the Solidity ABI that a Store uses: a head of 32-byte words, each a value or the
//! offset of a dynamic one.

use super::word::Word;
use crate::binary::Cursor;
use crate::diagnostic::wording::count;
use crate::diagnostic::{Error, Locate, Result, Span};

const WORD: usize = 32;

/// ABI-encoded parameters, read by their position in the head. Any offset within bounds is
/// accepted, not only the canonical one.
#[derive(Clone, Copy)]
pub(super) struct Abi<'a>(pub(super) &'a [u8]);

impl<'a> Abi<'a> {
    #[inline(always)]
    fn word_at(self, offset: usize) -> Result<Word> {
        Cursor::starting_at(self.0, offset).array("a word")
    }

    #[inline(always)]
    fn integer_at(self, offset: usize, bits: u32, what: &str) -> Result<u64> {
        let word = self.word_at(offset)?;
        let (high, low) = word.split_last_chunk().unwrap_or((&word, &[0; 8]));
        let value = u64::from_be_bytes(*low);
        if high == [0; 24] && value.checked_shr(bits).unwrap_or(0) == 0 {
            return Ok(value);
        }
        Err(too_large(word, bits, what).at(Span::at(offset, WORD)))
    }

    /// Reads a count of `unit`-byte items, and returns their size in bytes, which must not exceed
    /// `available`.
    #[inline]
    fn size_at(self, offset: usize, unit: usize, available: usize, what: &str) -> Result<usize> {
        let units = self.integer_at(offset, 64, what)?;
        let size = usize::try_from(units)
            .ok()
            .and_then(|units| units.checked_mul(unit))
            .filter(|&size| size <= available);
        size.ok_or_else(|| {
            Error::invalid(format!("{what} leaves the data"))
                .expected(format_args!("{} at most", available / unit), units)
                .at(Span::at(offset, WORD))
        })
    }

    pub(super) fn word(self, position: usize) -> Result<Word> {
        self.word_at(position * WORD)
    }

    pub(super) fn integer(self, position: usize, bits: u32) -> Result<u64> {
        self.integer_at(position * WORD, bits, "an integer")
    }

    /// Where the content of a dynamic parameter lies. `unit` is 1 for `bytes`, and 32 for an array
    /// of words.
    #[inline]
    pub(super) fn content(self, position: usize, unit: usize) -> Result<Span> {
        let offset =
            self.size_at(position * WORD, 1, self.0.len().saturating_sub(WORD), "an offset")?;
        let size = self.size_at(offset, unit, self.0.len() - offset - WORD, "a length")?;
        Ok(Span::at(offset + WORD, size))
    }

    #[inline]
    pub(super) fn bytes(self, position: usize) -> Result<&'a [u8]> {
        self.content(position, 1).map(|span| &self.0[span.range()])
    }

    /// Reads the only parameter as a `string[]` of exactly `expected` strings.
    pub(super) fn strings(self, expected: usize) -> Result<Vec<&'a str>> {
        let offsets = self.content(0, WORD)?;
        if offsets.len() != expected * WORD {
            return Err(Error::invalid("the names do not match the fields")
                .expected(count(expected, "name"), offsets.len() / WORD));
        }
        let array = Abi(&self.0[offsets.start..]);
        let string = |index| {
            str::from_utf8(array.bytes(index)?).map_err(|_| Error::invalid("a name is not UTF-8"))
        };
        (0..expected).map(|index| string(index).in_element(index)).collect()
    }
}

#[cold]
fn too_large(word: Word, bits: u32, what: &str) -> Error {
    let found = format!("0x{}", hex::encode(word).trim_start_matches('0'));
    Error::invalid(format!("{what} is too large"))
        .expected(format_args!("{bits} bits at most"), found)
}

/// A value for [`encode`] to write.
pub(super) enum Parameter<'a> {
    Word(Word),
    Bytes(&'a [u8]),
    /// The words of a `bytes32[]`, end to end.
    Words(&'a [u8]),
}

pub(super) fn encode(parameters: &[Parameter<'_>]) -> Vec<u8> {
    let word_of = |number: usize| [&[0; 24][..], &(number as u64).to_be_bytes()].concat();
    let (mut head, mut tail) = (Vec::new(), Vec::new());
    for parameter in parameters {
        let (content, count) = match parameter {
            Parameter::Word(word) => {
                head.extend(word);
                continue;
            }
            Parameter::Bytes(bytes) => (bytes, bytes.len()),
            Parameter::Words(words) => (words, words.len() / WORD),
        };
        head.extend(word_of(parameters.len() * WORD + tail.len()));
        tail.extend(word_of(count));
        tail.extend(*content);
        tail.resize(tail.len().next_multiple_of(WORD), 0);
    }
    [head, tail].concat()
}
