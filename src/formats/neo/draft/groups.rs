//! Groups the entries of a dump by their keys. Each group becomes one definition of the draft.

use std::collections::BTreeMap;

use super::HASH160_SIZE;
use crate::formats::neo::decode::as_likely_text;
use crate::formats::neo::primitive::MAX_KEY_BYTES;

/// Up to this many keys that are all text, under one first byte, are taken for single settings.
const MAX_SETTINGS: usize = 8;
/// Up to this many key lengths under one prefix are taken for that many kinds of entry.
const MAX_KEY_LENGTHS: usize = 3;
/// A word that all keys start with is taken for their prefix if it has this many letters.
const MIN_WORD_LETTERS: usize = 3;

pub(super) struct Sample {
    pub(super) key: Vec<u8>,
    /// `None` if the entry is deleted.
    pub(super) value: Option<Vec<u8>>,
}

/// The entries of one definition. A group is never empty.
pub(super) struct Group<'s> {
    pub(super) prefix: &'s [u8],
    pub(super) samples: Vec<&'s Sample>,
}

impl<'s> Group<'s> {
    /// The keys without the prefix.
    pub(super) fn key_suffixes(&self) -> Vec<&'s [u8]> {
        self.samples.iter().map(|sample| &sample.key[self.prefix.len()..]).collect()
    }

    pub(super) fn values(&self) -> Vec<&'s [u8]> {
        self.samples.iter().filter_map(|sample| sample.value.as_deref()).collect()
    }

    /// A group for each length of key, if the lengths seem to tell kinds of entry apart.
    fn split_by_length(self) -> Vec<Group<'s>> {
        let suffixes = self.key_suffixes();
        let by_length = group_by(self.samples.iter().copied(), |sample| sample.key.len());
        let longest_suffix = suffixes.iter().map(|suffix| suffix.len()).max().unwrap_or(0);
        // Short suffixes of differing lengths are one integer segment, and text is one string.
        let are_kinds = by_length.len() <= MAX_KEY_LENGTHS
            && (HASH160_SIZE..=MAX_KEY_BYTES).contains(&longest_suffix)
            && suffixes.iter().any(|suffix| as_likely_text(suffix).is_none());
        if !are_kinds {
            return vec![self];
        }
        by_length.into_values().map(|samples| Group { prefix: self.prefix, samples }).collect()
    }
}

/// Divides the entries into groups, such that no key fits two groups whose prefixes have the same
/// length.
pub(super) fn group_samples(samples: &[Sample]) -> Vec<Group<'_>> {
    let by_first_byte = group_by(samples, |sample| sample.key.first());
    by_first_byte.into_values().flat_map(group_same_first_byte).collect()
}

/// Divides entries whose keys all start with the same byte.
fn group_same_first_byte(samples: Vec<&Sample>) -> Vec<Group<'_>> {
    let (texts, mut others): (Vec<_>, Vec<_>) =
        samples.into_iter().partition(|sample| as_likely_text(&sample.key).is_some());
    let mut settings = group_by(texts, |sample| sample.key.as_slice());
    if settings.len() > MAX_SETTINGS {
        others.extend(std::mem::take(&mut settings).into_values().flatten());
    }
    let mut groups = Vec::new();
    if let Some(first) = others.first() {
        let word = common_word(&first.key, &others);
        let is_prefix = word.len() >= MIN_WORD_LETTERS && !settings.contains_key(word);
        let prefix = if is_prefix { word } else { first.key.get(..1).unwrap_or_default() };
        groups = Group { prefix, samples: others }.split_by_length();
    }
    groups.extend(settings.into_iter().map(|(prefix, samples)| Group { prefix, samples }));
    groups
}

/// The letters at the start of `key` that all keys start with.
fn common_word<'s>(key: &'s [u8], samples: &[&Sample]) -> &'s [u8] {
    let is_shared = |&(index, letter): &(usize, &u8)| {
        letter.is_ascii_alphabetic()
            && samples.iter().all(|sample| sample.key.get(index) == Some(letter))
    };
    &key[..key.iter().enumerate().take_while(is_shared).count()]
}

fn group_by<'s, K: Ord>(
    samples: impl IntoIterator<Item = &'s Sample>,
    feature: impl Fn(&'s Sample) -> K,
) -> BTreeMap<K, Vec<&'s Sample>> {
    let mut groups: BTreeMap<K, Vec<&Sample>> = BTreeMap::new();
    for sample in samples {
        groups.entry(feature(sample)).or_default().push(sample);
    }
    groups
}
