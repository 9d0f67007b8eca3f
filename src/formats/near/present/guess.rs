//! Finds what can be seen in Borsh without its type: strings, amounts, and the prefix of a key.
//! All of it is guesswork, and only for people.

use std::ops::Range;

/// The size of the length before a string.
const LENGTH_SIZE: usize = 4;
/// A length below this has a zero byte, which ends the search for any string that starts earlier.
/// So the search takes linear time.
const MAX_STRING: usize = 1 << 24;
/// The longest prefix that is looked for. Contracts use a byte or a short word.
pub(super) const MAX_PREFIX: usize = 16;
/// The size of a `u128`, in which tokens are counted.
pub(super) const AMOUNT_SIZE: usize = 16;
/// Tokens have many decimals, so the amounts that people choose are multiples of this.
const ROUND: u128 = 10_u128.pow(12);
const HASH_SIZE: usize = 32;
/// The years 2020 to 2039 in nanoseconds, as blocks are timed.
const TIMESTAMPS: Range<u64> = 1_577_836_800_000_000_000..2_208_988_800_000_000_000;

/// What a run of bytes seems to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Guess<'b> {
    Text(&'b str),
    /// The prefix of a collection, where that is no text.
    Prefix(&'b [u8]),
    Number(u128),
    Unknown,
}

pub(super) struct Piece<'b> {
    pub(super) range: Range<usize>,
    pub(super) guess: Guess<'b>,
}

/// Cuts `bytes` into pieces, which cover them in order. Strings are the surest, so they are found
/// first, then round amounts between them, and then whatever fills the gaps exactly.
pub(super) fn pieces(bytes: &[u8]) -> Vec<Piece<'_>> {
    let mut cutter = Cutter { bytes, pieces: Vec::new(), done: 0 };
    let mut at = 0;
    while at < bytes.len() {
        let (length, guess) = match &bytes[at..] {
            rest if let Some(text) = string_at(rest) => (text.len(), Guess::Text(text)),
            // The tag of an enum of storage keys, and the letter that a collection adds to it.
            rest @ [2, 0, 0, 0, 0..b' ', b'a'..=b'z', ..] => {
                (2, Guess::Prefix(&rest[LENGTH_SIZE..][..2]))
            }
            _ => {
                at += 1;
                continue;
            }
        };
        cutter.amounts_until(at);
        cutter.add(LENGTH_SIZE + length, guess);
        at = cutter.done;
    }
    cutter.amounts_until(bytes.len());
    cutter.pieces
}

struct Cutter<'b> {
    bytes: &'b [u8],
    pieces: Vec<Piece<'b>>,
    /// Where the last piece ends.
    done: usize,
}

impl<'b> Cutter<'b> {
    fn add(&mut self, size: usize, guess: Guess<'b>) {
        self.pieces.push(Piece { range: self.done..self.done + size, guess });
        self.done += size;
    }

    fn amounts_until(&mut self, end: usize) {
        let bytes = &self.bytes[..end];
        let round_at = |at: usize| {
            let amount = amount(&bytes[at..]).filter(|&n| n > 0 && n.is_multiple_of(ROUND))?;
            Some((at, amount))
        };
        while let Some((first, _)) = (self.done..end).find_map(round_at) {
            // Read a byte too early, an amount is 256 times as much and still round, but less so.
            let readings = (first..first + AMOUNT_SIZE).filter_map(round_at);
            let Some((at, amount)) = readings.min_by_key(|&(_, n)| without_final_zeros(n)) else {
                break;
            };
            self.fill_until(at);
            self.add(AMOUNT_SIZE, Guess::Number(amount));
        }
        self.fill_until(end);
    }

    fn fill_until(&mut self, end: usize) {
        let gap = &self.bytes[self.done..end];
        if let Some(text) = padded_text(gap) {
            self.add(gap.len(), Guess::Text(text));
        } else if let Some(numbers) = numbers(gap) {
            numbers.into_iter().for_each(|(size, number)| self.add(size, Guess::Number(number)));
        } else {
            self.add(gap.len(), Guess::Unknown);
        }
    }
}

/// `bytes` as text, if a person could have written them.
pub(super) fn as_text(bytes: &[u8]) -> Option<&str> {
    let is_control = |byte: &u8| byte.is_ascii_control() && !b"\t\n\r".contains(byte);
    if bytes.iter().any(is_control) { None } else { str::from_utf8(bytes).ok() }
}

/// The string that `bytes` start with: a length, and that much text.
fn string_at(bytes: &[u8]) -> Option<&str> {
    let (length, rest) = bytes.split_first_chunk()?;
    let length = u32::from_le_bytes(*length) as usize;
    let text = as_text(rest.get(..length).filter(|_| length < MAX_STRING)?)?;
    // The number 1 is often followed by a byte that happens to be a character.
    (length > 1 || text.starts_with(char::is_alphabetic)).then_some(text)
}

/// A word that zeros fill up to the size of a hash.
fn padded_text(bytes: &[u8]) -> Option<&str> {
    let (word, padding) = bytes.split_at(bytes.iter().position(|&byte| byte == 0)?);
    let is_word = word.len() >= 3 && word.iter().all(u8::is_ascii_alphanumeric);
    as_text(word).filter(|_| bytes.len() == HASH_SIZE && is_word && padding.iter().all(|&b| b == 0))
}

/// The `u128` that `bytes` start with, unless it is more than any token has.
fn amount(bytes: &[u8]) -> Option<u128> {
    bytes.first_chunk().map(|&bytes| u128::from_le_bytes(bytes)).filter(|amount| amount >> 120 == 0)
}

fn without_final_zeros(mut number: u128) -> u128 {
    while number > 0 && number.is_multiple_of(10) {
        number /= 10;
    }
    number
}

fn little_endian(bytes: &[u8]) -> u64 {
    bytes.iter().rev().fold(0, |number, &byte| number << 8 | u64::from(byte))
}

/// The sizes and values of likely integers, if they fill `bytes` exactly.
fn numbers(mut bytes: &[u8]) -> Option<Vec<(usize, u128)>> {
    if let [_] | [_, _, _, 0] = bytes {
        return Some(vec![(bytes.len(), little_endian(bytes).into())]);
    }
    let mut numbers = Vec::new();
    while !bytes.is_empty() {
        let low = little_endian(bytes.get(..8)?);
        // Two small numbers side by side would read as one huge one.
        let is_two_u32 = low >> 32 != 0 && (low as u32) < 1 << 16;
        let is_u64 = low >> 56 == 0 && !is_two_u32 || TIMESTAMPS.contains(&low);
        let (size, number) = match amount(bytes) {
            Some(amount) if amount >> 64 == 0 && !is_two_u32 => (AMOUNT_SIZE, amount),
            Some(amount) if low >> 48 != 0 && !(is_u64 && bytes.len() > AMOUNT_SIZE) => {
                (AMOUNT_SIZE, amount)
            }
            _ if is_u64 => (8, low.into()),
            _ => return None,
        };
        numbers.push((size, number));
        bytes = &bytes[size..];
    }
    Some(numbers)
}

/// The kind of collection that a key seems to be from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Origin<'b> {
    Prefix(&'b [u8]),
    /// One that hashes its prefix and its keys together.
    Hashed,
    Unknown,
}

/// Takes a key for a prefix and then a string, an index or a hash.
pub(super) fn origin(key: &[u8]) -> Origin<'_> {
    let before_string =
        || (0..key.len().min(MAX_PREFIX + 1)).find(|&at| string_at(&key[at..]).is_some());
    let before_index = |width: usize| {
        let at = key.len().checked_sub(width).filter(|at| (1..=MAX_PREFIX).contains(at))?;
        (little_endian(&key[at..]) >> 24 == 0).then_some(at)
    };
    match before_string().or_else(|| before_index(8)).or_else(|| before_index(4)) {
        Some(length) => Origin::Prefix(&key[..length]),
        None if key.len() < HASH_SIZE || as_text(key).is_some() => Origin::Unknown,
        None if key.len() == HASH_SIZE => Origin::Hashed,
        // A collection of several parts adds a letter to the byte that it was given.
        None if key.len() == HASH_SIZE + 2 => Origin::Prefix(&key[..2]),
        None => Origin::Prefix(&key[..1]),
    }
}

#[cfg(test)]
mod tests {
    use super::Guess::{Number, Text, Unknown};
    use super::*;

    const NEAR: u128 = 10_u128.pow(24);

    #[track_caller]
    fn assert_guesses(parts: &[&[u8]], expected: &[Guess<'_>]) {
        let bytes = parts.concat();
        assert_eq!(Vec::from_iter(pieces(&bytes).iter().map(|piece| piece.guess)), expected);
    }

    #[test]
    fn a_round_amount_is_found_at_its_own_offset() {
        let amount = (5 * NEAR).to_le_bytes();
        assert_guesses(&[&[0; 3], &amount, &[0; 5]], &[Unknown, Number(5 * NEAR), Unknown]);
    }

    #[test]
    fn numbers_are_guessed_only_where_they_fill_a_gap() {
        let (odd, name) = (NEAR + 123_456_789, b"\x03\0\0\0ann");
        assert_guesses(&[name, &odd.to_le_bytes()], &[Text("ann"), Number(odd)]);
        assert_guesses(&[name, &[1], &odd.to_le_bytes()], &[Text("ann"), Unknown]);
        assert_guesses(&[&5_u64.to_le_bytes(), &7_u64.to_le_bytes()], &[Number(5), Number(7)]);
        assert_guesses(&[&[0xab; 32]], &[Unknown]);
    }

    #[test]
    fn a_stored_prefix_need_not_be_text() {
        let parts: [&[u8]; 2] = [&4_u32.to_le_bytes(), b"\x02\0\0\0\x01v"];
        assert_guesses(&parts, &[Number(4), Guess::Prefix(b"\x01v")]);
    }

    #[test]
    fn pieces_cover_every_byte_once() {
        let bytes = [&b"\x02\0\0\0hi\xff\xff\xff\xff\0"[..], &NEAR.to_le_bytes(), b"\x09\0\0\0cut"]
            .concat();
        for end in 0..=bytes.len() {
            for start in 0..=end {
                let covered = pieces(&bytes[start..end]).into_iter().flat_map(|piece| piece.range);
                assert!(covered.eq(0..end - start));
            }
        }
    }

    #[test]
    fn a_prefix_ends_before_a_string_an_index_or_a_hash() {
        assert_eq!(origin(b"t\x03\0\0\0ann"), Origin::Prefix(b"t"));
        assert_eq!(origin(b"\0v\0\0\0\0"), Origin::Prefix(b"\0v"));
        assert_eq!(origin(b"logs\x01\x01\0\0\0\0\0\0"), Origin::Prefix(b"logs"));
        assert_eq!(origin(&[0xfe; 33]), Origin::Prefix(b"\xfe"));
        assert_eq!(origin(&[0xfe; 32]), Origin::Hashed);
        assert_eq!(origin(b"~o\x01"), Origin::Unknown);
    }
}
