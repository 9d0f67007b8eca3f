//! A cache for text that is costly to compute and comes up again and again, such as addresses.

use std::hash::{BuildHasher, Hash, Hasher};

use foldhash::fast::RandomState;
use hashbrown::HashTable;

/// When the cache has this many entries it starts afresh, so that a stream's memory is bounded.
const CAPACITY: usize = 100_000;

/// What was computed for each run of `N` bytes. `N` is 8 or more.
pub(crate) struct Memo<const N: usize, V> {
    /// Unlike `HashMap`, this table compares keys inline in a build without LTO.
    known: HashTable<(Key<N>, V)>,
    hasher: RandomState,
}

#[derive(PartialEq, Eq)]
struct Key<const N: usize>([u8; N]);

/// Hashes the key as 64-bit words, which is several times as fast as hashing its bytes.
impl<const N: usize> Hash for Key<N> {
    #[inline(always)]
    fn hash<H: Hasher>(&self, state: &mut H) {
        let (words, rest) = self.0.as_chunks();
        for &word in words {
            state.write_u64(u64::from_ne_bytes(word));
        }
        if let Some(&last) = self.0.last_chunk().filter(|_| !rest.is_empty()) {
            state.write_u64(u64::from_ne_bytes(last));
        }
    }
}

impl<const N: usize, V> Default for Memo<N, V> {
    fn default() -> Self {
        Memo { known: HashTable::new(), hasher: RandomState::default() }
    }
}

impl<const N: usize, V: Copy> Memo<N, V> {
    #[inline(always)]
    pub(crate) fn find(&self, key: [u8; N]) -> Option<&V> {
        let key = Key(key);
        let found = self.known.find(self.hasher.hash_one(&key), |(known, _)| *known == key);
        found.map(|(_, value)| value)
    }

    /// Adds the entries of a cache that another thread has filled.
    pub(crate) fn absorb(&mut self, other: Self) {
        for (Key(key), value) in other.known {
            self.add(key, |_| value);
        }
    }

    /// Calls `read` with the value for `key`.
    #[inline(always)]
    pub(crate) fn with<T>(
        &mut self,
        key: [u8; N],
        compute: impl FnOnce(&[u8; N]) -> V,
        read: impl FnOnce(&V) -> T,
    ) -> T {
        let added;
        read(match self.find(key) {
            Some(value) => value,
            None => {
                added = self.add(key, compute);
                &added
            }
        })
    }

    #[inline(never)]
    fn add(&mut self, key: [u8; N], compute: impl FnOnce(&[u8; N]) -> V) -> V {
        if self.known.len() >= CAPACITY {
            self.known.clear();
        }
        let (value, key) = (compute(&key), Key(key));
        let hash = |key: &Key<N>| self.hasher.hash_one(key);
        let entry = self.known.entry(hash(&key), |(known, _)| *known == key, |(key, _)| hash(key));
        entry.or_insert((key, value)).get().1
    }
}
