//! Reads the notation of the rules' examples, for their tests.

use super::Guess;
use super::addresses::KnownAddresses;
use super::values::{self, Type, Value};
use crate::formats::neo::dump::{Entry, Origin};
use crate::formats::neo::schema::Schema;

/// The bytes of `KNOWN`: the letter `x`, then 19 that are not printable.
const KNOWN: [u8; 20] = {
    let mut address = [0xa1; 20];
    address[0] = b'x';
    address
};

pub(super) fn known_addresses() -> KnownAddresses {
    KnownAddresses::new(&[KNOWN])
}

/// The bytes of pieces such as `'text' 01ff b2*20 KNOWN`.
pub(super) fn bytes(pieces: &str) -> Vec<u8> {
    let piece = |piece: &str| match piece.split_once('*') {
        _ if piece == "KNOWN" => KNOWN.to_vec(),
        _ if piece.starts_with('\'') => piece.trim_matches('\'').into(),
        Some((digits, times)) => hex::decode(digits).unwrap().repeat(times.parse().unwrap()),
        None => hex::decode(piece).unwrap(),
    };
    pieces.split_whitespace().flat_map(piece).collect()
}

/// Calls `rule` with the bytes of each of `examples`.
pub(super) fn with_bytes<T>(examples: &[&str], rule: impl FnOnce(&[&[u8]]) -> T) -> T {
    let examples: Vec<Vec<u8>> = examples.iter().map(|example| bytes(example)).collect();
    rule(&examples.iter().map(Vec::as_slice).collect::<Vec<_>>())
}

/// The type that is guessed for a table with these values.
pub(super) fn type_of(examples: &[&str]) -> Type {
    with_bytes(examples, |all| {
        values::type_of(&all.iter().map(|bytes| Value::new(bytes)).collect::<Vec<_>>())
    })
}

/// The schema that is guessed for these keys and values.
pub(super) fn schema_of(examples: &[(&str, &str)]) -> Schema {
    let examples: Vec<_> = examples.iter().map(|(key, value)| (bytes(key), bytes(value))).collect();
    let origin = &Origin::default();
    let entries = examples.iter().map(|(key, value)| Entry { key, value: Some(value), origin });
    Guess::new(&entries.collect::<Vec<_>>(), &[]).schema().unwrap()
}
