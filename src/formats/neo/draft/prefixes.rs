//! Finds where the prefix of each key ends. In the examples, `|` marks that place.

use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};

use super::addresses::KnownAddresses;
use super::samples::{ADDRESS_SIZE, is_hash_sized, is_printable};
use crate::formats::neo::primitive::MAX_KEY_BYTES;
use crate::limits::NEO_GUESSED_PREFIXES;

/// More first bytes than this are not the prefixes of one contract, and more text keys than this
/// that start alike are not its settings.
const FEW: usize = 16;
/// The second byte of a prefix counts up from zero, and stays below this.
const SECOND_BYTE_BOUND: u8 = 0x10;
/// A number of up to this many bytes is often printable by chance.
const MAX_PRINTABLE_NUMBER_BYTES: usize = 4;

struct Key<'k> {
    bytes: &'k [u8],
    /// `None` until a rule takes the key.
    prefix: Option<&'k [u8]>,
}

impl<'k> Key<'k> {
    fn is_open(&self) -> bool {
        self.prefix.is_none()
    }

    fn end_prefix_at(&mut self, length: usize) {
        self.prefix = Some(&self.bytes[..length]);
    }

    /// Whether the key is printable. A space at the start is the prefix `20`.
    fn is_text(&self) -> bool {
        !matches!(self.bytes, [] | [b' ', ..]) && is_printable(self.bytes)
    }

    /// The first byte, and if that is a letter, the rest of the word that it starts.
    fn head(&self) -> &'k [u8] {
        let is_in_word = |byte: &&u8| byte.is_ascii_alphanumeric() || b"_.:/#-".contains(byte);
        let length = match self.bytes.first() {
            Some(first) if first.is_ascii_alphabetic() => {
                self.bytes.iter().take(MAX_KEY_BYTES).take_while(is_in_word).count()
            }
            _ => 1,
        };
        start(self.bytes, length)
    }
}

/// Each prefix, with its keys. A rule takes only the keys that no earlier one took.
pub(super) fn keys_by_prefix<'k>(
    keys: &[&'k [u8]],
    known: &KnownAddresses,
) -> BTreeMap<&'k [u8], Vec<&'k [u8]>> {
    let keys = keys.iter().map(|&bytes| Key { bytes, prefix: bytes.is_empty().then_some(bytes) });
    let (mut texts, mut binaries): (Vec<_>, Vec<_>) = keys.partition(Key::is_text);
    // Text keys are counted, and a log of changes repeats them.
    texts.sort_unstable_by_key(|key| key.bytes);
    texts.dedup_by_key(|key| key.bytes);

    before_a_known_address(&mut binaries, known);
    none_before_bare_hashes(&mut binaries);
    two_bytes(&mut binaries);
    shortest_head(&mut binaries);
    before_a_printable_number(&mut texts, &binaries);
    common_start_of_many(&mut texts, FEW);

    let mut tables: HashMap<&[u8], Vec<&[u8]>> = HashMap::default();
    for key in binaries.iter().chain(&texts) {
        // A text key that is still open names one setting, and is its own prefix.
        let prefix = key.prefix.unwrap_or(key.bytes);
        tables.entry(prefix).or_default().push(key.bytes);
    }
    merge_crowds(tables)
}

/// The prefix ends where a known address starts, within the head or right after it.
///
/// `'own' | KNOWN`, although that address starts with a letter.
fn before_a_known_address(keys: &mut [Key<'_>], known: &KnownAddresses) {
    for key in keys {
        if let Some(offset) = (1..=key.head().len()).find(|&at| known.start(&key.bytes[at..])) {
            key.end_prefix_at(offset);
        }
    }
}

/// Keys of a hash's length have no prefix if their first bytes look random. A length of 32 or 40
/// is often a prefix and something else, so it takes more to show that.
///
/// `| b2*20` and `| c3*20` are two holders, not two tables.
fn none_before_bare_hashes(keys: &mut [Key<'_>]) {
    for length in [ADDRESS_SIZE, 32, 2 * ADDRESS_SIZE] {
        let is_member = |key: &&mut Key<'_>| {
            key.is_open() && key.bytes.len() == length && !is_printable(&key.bytes[1..])
        };
        let group: Vec<_> = keys.iter_mut().filter(is_member).collect();
        let first_bytes = group.iter().map(|key| key.bytes[0]).collect::<HashSet<_>>().len();
        let are_bare = match length {
            ADDRESS_SIZE => first_bytes > 1 || group.iter().all(|key| key.bytes == group[0].bytes),
            _ => first_bytes > FEW,
        };
        if are_bare {
            group.into_iter().for_each(|key| key.end_prefix_at(0));
        }
    }
}

/// Keys with one first byte have prefixes of two bytes if the second is always small, and the data
/// seems to start after it: a hash follows, or keys differ only from there on.
///
/// `05 01 | b2*20` and `05 02 | 07`.
fn two_bytes(keys: &mut [Key<'_>]) {
    for group in open_keys_by_start(keys, 1) {
        let has_second_prefix = |key: &&mut Key<'_>| {
            key.bytes.get(1).is_some_and(|&second| second < SECOND_BYTE_BOUND)
                && !is_hash_sized(&key.bytes[1..])
        };
        if group.iter().all(has_second_prefix)
            && (group.iter().any(|key| is_hash_sized(&key.bytes[2..])) || fork_at_third(&group))
        {
            group.into_iter().for_each(|key| key.end_prefix_at(2));
        }
    }
}

/// Whether two keys have the same second byte and different third ones.
fn fork_at_third(keys: &[&mut Key<'_>]) -> bool {
    let mut third_after = [None; 256];
    keys.iter().any(|key| match *key.bytes {
        [_, second, third, ..] => *third_after[usize::from(second)].get_or_insert(third) != third,
        _ => false,
    })
}

/// Data may start with letters by chance, but seldom in all keys. So the prefix is the shortest
/// head or prefix, among keys of the same length, that the key starts with. It gives up as few of
/// its last bytes as leave a hash, if any do.
///
/// `'id' | 'A' 99` because of `'id' | 07 99`; `'own' | 'b' b2*19` because 20 bytes are left.
fn shortest_head(keys: &mut [Key<'_>]) {
    let mut starts = HashSet::default();
    for key in keys.iter() {
        starts.insert((key.bytes.len(), key.prefix.unwrap_or_else(|| key.head())));
    }
    for key in keys.iter_mut().filter(|key| key.is_open()) {
        let (bytes, own) = (key.bytes, key.head().len());
        let shortest = (1..own).find(|&at| starts.contains(&(bytes.len(), &bytes[..at])));
        let shortest = shortest.unwrap_or(own);
        let before_hash = (1..=shortest).rev().find(|&at| is_hash_sized(&bytes[at..]));
        key.end_prefix_at(before_hash.unwrap_or(shortest));
    }
}

/// A short number may be printable by chance. So a text key takes the longest prefix that leaves
/// such a number, among the binary keys of its length.
///
/// `'id' | 'A'` is the number 65 because of `'id' | 07`.
fn before_a_printable_number(texts: &mut [Key<'_>], binaries: &[Key<'_>]) {
    let before_numbers: HashSet<(usize, &[u8])> = binaries
        .iter()
        .filter_map(|key| Some((key.bytes.len(), key.prefix?)))
        .filter(|(length, prefix)| length - prefix.len() <= MAX_PRINTABLE_NUMBER_BYTES)
        .collect();
    for key in texts {
        let length = key.bytes.len();
        let mut ends = (1..length).rev().take(MAX_PRINTABLE_NUMBER_BYTES);
        if let Some(end) = ends.find(|&end| before_numbers.contains(&(length, &key.bytes[..end]))) {
            key.end_prefix_at(end);
        }
    }
}

/// More than `few` keys that share their first three bytes, or else their first, are one table.
/// Its prefix is what all start with, less any digits at the end.
///
/// `'user' | '100'`, `'user' | '101'` and so on, to `'user' | '116'`.
fn common_start_of_many(keys: &mut [Key<'_>], few: usize) {
    for shared in [3, 1] {
        for group in open_keys_by_start(keys, shared).filter(|group| group.len() > few) {
            let mut common = group[0].bytes;
            for key in &group {
                common =
                    &common[..common.iter().zip(key.bytes).take_while(|(a, b)| a == b).count()];
            }
            let last = common.iter().rposition(|byte| !byte.is_ascii_digit()).unwrap_or(0);
            group.into_iter().for_each(|key| key.end_prefix_at(last + 1));
        }
    }
}

/// Very many prefixes that start alike have taken in a part of the data, and are merged as text
/// keys are. That also bounds the definitions which the decoder tries for each key.
///
/// `'lot' | '1' KNOWN`, `'lot' | '2' KNOWN` and so on, to `'lot' | '1000' KNOWN`.
fn merge_crowds<'k>(
    mut tables: HashMap<&'k [u8], Vec<&'k [u8]>>,
) -> BTreeMap<&'k [u8], Vec<&'k [u8]>> {
    let mut prefixes: Vec<_> = tables.keys().map(|&bytes| Key { bytes, prefix: None }).collect();
    common_start_of_many(&mut prefixes, NEO_GUESSED_PREFIXES);
    let mut merged: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for Key { bytes, prefix } in prefixes {
        let keys = tables.remove(bytes).unwrap_or_default();
        merged.entry(prefix.unwrap_or(bytes)).or_default().extend(keys);
    }
    merged
}

/// The keys that no rule has taken, grouped by their first `length` bytes.
fn open_keys_by_start<'a, 'k>(
    keys: &'a mut [Key<'k>],
    length: usize,
) -> impl Iterator<Item = Vec<&'a mut Key<'k>>> {
    let mut groups: HashMap<&[u8], Vec<_>> = HashMap::default();
    for key in keys.iter_mut().filter(|key| key.is_open()) {
        groups.entry(start(key.bytes, length)).or_default().push(key);
    }
    groups.into_values()
}

/// The first `length` of `bytes`, or all if there are fewer.
fn start(bytes: &[u8], length: usize) -> &[u8] {
    bytes.get(..length).unwrap_or(bytes)
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::super::examples::{bytes, known_addresses};
    use super::*;

    /// Asserts that the prefix of each key, when they are guessed together, ends at its `|`.
    #[track_caller]
    fn assert_cuts(examples: impl IntoIterator<Item = impl AsRef<str>>) {
        let cut = |example: &str| example.split_once('|').map(|(a, b)| (bytes(a), bytes(b)));
        let cuts: Vec<_> = examples.into_iter().map(|it| cut(it.as_ref()).unwrap()).collect();
        let keys: Vec<_> = cuts.iter().map(|(prefix, tail)| [&prefix[..], tail].concat()).collect();
        let keys: Vec<_> = keys.iter().map(Vec::as_slice).collect();
        let mut found = BTreeSet::new();
        for (prefix, keys) in keys_by_prefix(&keys, &known_addresses()) {
            found.extend(keys.iter().map(|key| (prefix.to_vec(), key[prefix.len()..].to_vec())));
        }
        assert_eq!(found, BTreeSet::from_iter(cuts));
    }

    #[test]
    fn a_prefix_ends_before_a_known_address() {
        assert_cuts(["'own' | KNOWN"]);
        assert_cuts(["'own' | KNOWN 07"]);
        assert_cuts(["'ownb' | b2*19 07 07"]);
    }

    #[test]
    fn bare_hashes_have_no_prefix() {
        assert_cuts(["| b2*20", "| c3*20", "|"]);
        assert_cuts(["| b2*20", "| b2*20"]);
        assert_cuts(["b2 | b2*19", "b2 | c3*19"]);
        assert_cuts(["01 | 61*19"]);
        assert_cuts((0..17).map(|first| format!("| {first:02x} b2*31")));
        assert_cuts((0..16).map(|first| format!("{first:02x} | b2*31")));
    }

    #[test]
    fn a_small_second_byte_before_the_data_is_part_of_the_prefix() {
        assert_cuts(["05 01 | b2*20", "05 02 | 07"]);
        assert_cuts(["05 01 | 07", "05 01 | 08"]);
        assert_cuts(["05 | 01 07", "05 | 02 08"]);
        assert_cuts(["05 | 01 b2*20", "05 | 10 b2*20"]);
        assert_cuts(["05 | 02 b2*32"]);
    }

    #[test]
    fn letters_that_start_the_data_by_chance_are_no_prefix() {
        assert_cuts(["'id' | 'A' 99", "'id' | 07 99", "'idle' | 99"]);
        assert_cuts(["'own' | 'b' b2*19"]);
    }

    #[test]
    fn a_printable_number_joins_the_other_numbers() {
        assert_cuts(["'id' | 'A'", "'id' | 07", "'idle' |"]);
        assert_cuts(["'id' | 07*5", "'identic' |"]);
    }

    #[test]
    fn many_text_keys_that_start_alike_are_one_table() {
        let users = (100..=116).map(|id| format!("'user' | '{id}'"));
        assert_cuts(users.chain(["'unit' |".to_owned()]));
        assert_cuts(('a'..='q').map(|letter| format!("'n' | '{letter}'")));
        assert_cuts((100..=116).map(|id| format!("'1' | '{id}'")));
    }

    #[test]
    fn any_other_text_key_is_its_own_prefix() {
        assert_cuts((100..116).chain(100..116).map(|id| format!("'user{id}' |")));
        assert_cuts(["'owner' |", "20 | 'owner'"]);
    }

    #[test]
    fn a_crowd_of_prefixes_is_merged() {
        let lots = (1..=1000).map(|id| format!("'lot' | '{id}' KNOWN"));
        assert_cuts(lots.chain(["'limit' |".to_owned()]));
    }
}
