//! A contract's storage: byte keys and their values, in key order.

use std::cmp::Ordering;
use std::ops::Range;

use crate::diagnostic::wording::quote;
use crate::diagnostic::{Error, Result};
use crate::runtime::parallel;

/// The position of a key in key order.
pub(super) type KeyId = usize;

/// Keys and values in the order in which they were read. They share one buffer, so that a large
/// dump does not cost two allocations for each pair.
#[derive(Default)]
pub(super) struct Pairs {
    bytes: Vec<u8>,
    /// Where each key ends, and where its value does.
    ends: Vec<(usize, usize)>,
}

impl Pairs {
    pub(super) fn reserve(&mut self, bytes: usize) {
        self.bytes.reserve(bytes);
    }

    pub(super) fn len(&self) -> usize {
        self.ends.len()
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (&[u8], &[u8])> {
        let mut start = 0;
        self.ends.iter().map(move |&(middle, end)| {
            let key = &self.bytes[std::mem::replace(&mut start, end)..middle];
            (key, &self.bytes[middle..end])
        })
    }

    /// Frees unused capacity, and drops the bytes that a failed [`Pairs::add_with`] has left.
    pub(super) fn trim(&mut self) {
        self.bytes.truncate(self.ends.last().map_or(0, |&(_, end)| end));
        self.bytes.shrink_to_fit();
    }

    /// Adds a pair whose key and value `write_key` and `write_value` append to a buffer.
    #[inline]
    pub(super) fn add_with(
        &mut self,
        write_key: impl FnOnce(&mut Vec<u8>) -> Result<()>,
        write_value: impl FnOnce(&mut Vec<u8>) -> Result<()>,
    ) -> Result<()> {
        write_key(&mut self.bytes)?;
        let middle = self.bytes.len();
        write_value(&mut self.bytes)?;
        self.ends.push((middle, self.bytes.len()));
        Ok(())
    }

    pub(super) fn add(&mut self, key: &[u8], value: &[u8]) {
        self.bytes.extend(key.iter().chain(value));
        self.ends.push((self.bytes.len() - value.len(), self.bytes.len()));
    }
}

/// The keys and values of all pages, sorted by key and without repeats.
pub(super) struct Storage<'a> {
    entries: Vec<(&'a [u8], &'a [u8])>,
    /// The total size of all keys and values, in bytes.
    pub(super) size: usize,
}

impl<'a> Storage<'a> {
    /// Merges the pages. They may overlap, but one key with two values is an error.
    pub(super) fn of(parts: &'a [Pairs]) -> Result<Storage<'a>> {
        let mut entries = Vec::with_capacity(parts.iter().map(Pairs::len).sum());
        parts.iter().for_each(|part| entries.extend(part.iter()));
        // A node sends keys in order, so sorting is seldom needed.
        if !entries.is_sorted_by(|a: &(&[u8], _), b| compare(a.0, b.0).is_lt()) {
            entries.sort_unstable();
            entries.dedup();
            if let Some(pair) = entries.windows(2).find(|pair| pair[0].0 == pair[1].0) {
                let error = Error::invalid(format!(
                    "the key {} has two different values",
                    quote(&escape_bytes(pair[0].0))
                ));
                return Err(error.help("the input mixes blocks or accounts"));
            }
        }
        Ok(Storage { size: parts.iter().map(|part| part.bytes.len()).sum(), entries })
    }

    pub(super) fn len(&self) -> usize {
        self.entries.len()
    }

    #[inline]
    pub(super) fn key(&self, id: KeyId) -> &'a [u8] {
        self.entries[id].0
    }

    #[inline]
    pub(super) fn value(&self, id: KeyId) -> &'a [u8] {
        self.entries[id].1
    }

    #[inline]
    pub(super) fn size_of(&self, id: KeyId) -> usize {
        self.key(id).len() + self.value(id).len()
    }

    pub(super) fn find(&self, key: &[u8]) -> Option<KeyId> {
        self.find_among(0..self.len(), key)
    }

    /// Like [`Storage::find`], but faster if the key is close to `last`. The keys of one collection
    /// are neighbours, and are sought one after another.
    #[inline]
    pub(super) fn find_close_to(&self, last: KeyId, key: &[u8]) -> Option<KeyId> {
        const MAX_DISTANCE: usize = 16;
        let next = last + 1;
        let nearby = match self.entries.get(next).map(|&(own, _)| compare(own, key)) {
            Some(Ordering::Equal) => return Some(next),
            Some(Ordering::Less) => next..self.len().min(next + MAX_DISTANCE),
            _ => next.saturating_sub(MAX_DISTANCE)..next,
        };
        let is_close = compare(self.key(nearby.start), key).is_le()
            && compare(key, self.key(nearby.end - 1)).is_le();
        self.find_among(if is_close { nearby } else { 0..self.len() }, key)
    }

    #[inline]
    fn find_among(&self, ids: Range<KeyId>, key: &[u8]) -> Option<KeyId> {
        let found = self.entries[ids.clone()].binary_search_by(|&(own, _)| compare(own, key));
        found.ok().map(|index| ids.start + index)
    }

    /// For each key, whether its value passes `test`, which may run on several threads.
    pub(super) fn test_values(&self, test: impl Fn(&[u8]) -> bool + Sync) -> Result<Vec<bool>> {
        const KEYS_PER_CHUNK: usize = 4_096;
        let test_chunk =
            |chunk: &[(_, &[u8])]| Vec::from_iter(chunk.iter().map(|(_, value)| test(value)));
        let (chunks, mut answers) = (self.entries.chunks(KEYS_PER_CHUNK), Vec::new());
        let is_long = parallel::is_worthwhile(chunks.len());
        parallel::map(chunks, is_long, test_chunk, |of_chunk| answers.extend(of_chunk))?;
        Ok(answers)
    }

    /// The keys that start with `prefix`.
    pub(super) fn with_prefix(&self, prefix: &[u8]) -> Range<KeyId> {
        let start = self.entries.partition_point(|(key, _)| *key < prefix);
        start..start + self.entries[start..].partition_point(|(key, _)| key.starts_with(prefix))
    }
}

/// Compares two keys as bytes. Keys are so short that a call to `memcmp` would cost more.
#[inline(always)]
fn compare(mut left: &[u8], mut right: &[u8]) -> Ordering {
    while let (Some((&a, left_rest)), Some((&b, right_rest))) =
        (left.split_first_chunk(), right.split_first_chunk())
    {
        if a != b {
            return u64::from_be_bytes(a).cmp(&u64::from_be_bytes(b));
        }
        (left, right) = (left_rest, right_rest);
    }
    left.iter().cmp(right)
}

/// Bytes as near-cli prints them: printable text as it is, and anything else as `\xNN`.
pub(super) fn escape_bytes(bytes: &[u8]) -> String {
    match str::from_utf8(bytes) {
        Ok(text) if !text.contains(char::is_control) => text.to_owned(),
        _ => bytes.escape_ascii().to_string(),
    }
}
