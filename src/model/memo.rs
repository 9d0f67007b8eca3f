//! A cache for text that is dear to compute and comes up again and again, such as addresses.

use std::hash::Hash;

use foldhash::HashMap;

/// When the cache has this many entries it starts afresh, so that a stream's memory is bounded.
const CAPACITY: usize = 100_000;

pub(crate) struct Memo<K, V> {
    known: HashMap<K, V>,
}

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Memo { known: HashMap::default() }
    }
}

impl<K: Hash + Eq, V> Memo<K, V> {
    #[inline]
    pub(crate) fn get(&mut self, key: K, compute: impl FnOnce(&K) -> V) -> &V {
        if self.known.len() >= CAPACITY {
            self.known.clear();
        }
        self.known.entry(key).or_insert_with_key(compute)
    }
}
