//! Which keys and collections have been shown. Several threads may mark them at once.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::formats::near::storage::KeyId;

/// A mark for each key and collection. Keys that stay unmarked are listed as unclaimed, and a
/// collection that is marked twice gets a warning.
pub(crate) struct Shown {
    keys: Vec<AtomicBool>,
    collections: Vec<AtomicBool>,
}

impl Shown {
    pub(crate) fn new(keys: usize, collections: usize) -> Shown {
        let unmarked = |count| (0..count).map(|_| AtomicBool::new(false)).collect();
        Shown { keys: unmarked(keys), collections: unmarked(collections) }
    }

    #[inline]
    pub(super) fn mark_key(&self, id: KeyId) {
        self.keys[id].store(true, Relaxed);
    }

    pub(super) fn has_key(&self, id: KeyId) -> bool {
        self.keys[id].load(Relaxed)
    }

    /// Marks a collection, and returns whether it had been shown before.
    pub(super) fn mark_collection(&self, identity: usize) -> bool {
        self.collections[identity].swap(true, Relaxed)
    }
}
