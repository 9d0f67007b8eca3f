//! Decides which collection owns which storage key. One prefix often starts another, so the answer
//! must not depend on the order in which collections are met.
//!
//! First every descriptor is discovered. The slots below a stored length, and the keys that those
//! slots name, are exact claims. Then each other key goes to the lookup (a LookupMap or a
//! LookupSet) with the longest prefix that it starts with.

use foldhash::{HashMap, HashSet};

use super::storage::{KeyId, Storage, escape_bytes};
use crate::diagnostic::wording::quote;
use crate::diagnostic::{Error, Result, Warnings};
use crate::limits::{NEAR_ENTRIES_PER_KEY, NEAR_ENTRY_BYTES, NEAR_FREE_ENTRIES};

/// From this length on, one scan of a vector's keys is faster than a search for each slot.
const MIN_SLOTS_TO_SCAN: u64 = 1_000;

/// A limit on the entries that are visited, in proportion to the input. Without it, nested
/// collections that share a prefix could make a small input take exponential time.
#[derive(Clone, Copy)]
pub(super) struct Budget {
    limit: usize,
    pub(super) spent: usize,
}

impl Budget {
    pub(super) fn for_storage(storage: &Storage<'_>) -> Budget {
        let stored_entries = storage.len() + storage.size / NEAR_ENTRY_BYTES;
        Budget { limit: NEAR_FREE_ENTRIES + NEAR_ENTRIES_PER_KEY * stored_entries, spent: 0 }
    }

    #[inline]
    pub(super) fn spend(&mut self, entries: usize) -> Result<()> {
        self.spent += entries;
        if self.spent > self.limit {
            return Err(Error::invalid(format!(
                "collections that share prefixes have more entries to show than the limit of {}",
                self.limit
            )));
        }
        Ok(())
    }
}

/// An element of a vector that is present in storage: its index, and the key that holds it.
#[derive(Clone, Copy)]
pub(super) struct Slot {
    pub(super) index: u64,
    pub(super) id: KeyId,
}

/// A collection that owns its keys by their prefix alone.
struct Lookup {
    prefix: Vec<u8>,
    /// The keys from which its descriptor was read.
    sources: HashSet<KeyId>,
    /// Whether one of `sources` is the state, or lies outside the lookup's own prefix.
    is_named_from_outside: bool,
}

/// The claims that have been made on the keys so far. Exact claims are marked at once; lookups get
/// their keys only in [`Claims::assign`], when all competitors are known.
pub(super) struct Claims<'s, 'a> {
    pub(super) storage: &'s Storage<'a>,
    pub(super) budget: Budget,
    state: Option<KeyId>,
    /// Where the search for the next key starts.
    last_claimed: KeyId,
    /// For each key, whether it has been claimed exactly.
    is_exact: Vec<bool>,
    /// Whether some key has been claimed exactly more than once.
    pub(super) has_repeated_claim: bool,
    lookups: Vec<Lookup>,
    /// For a prefix and an index width, every key that could be a slot, in index order.
    possible_slots: HashMap<(Vec<u8>, usize), Vec<Slot>>,
    scratch: Vec<u8>,
}

impl<'s, 'a> Claims<'s, 'a> {
    /// Starts with only the key `state` taken, since that belongs to no collection.
    pub(super) fn new(storage: &'s Storage<'a>, state: Option<KeyId>) -> Self {
        let mut is_exact = vec![false; storage.len()];
        state.into_iter().for_each(|state| is_exact[state] = true);
        Claims {
            storage,
            budget: Budget::for_storage(storage),
            state,
            last_claimed: state.unwrap_or_default(),
            is_exact,
            has_repeated_claim: false,
            lookups: Vec::new(),
            possible_slots: HashMap::default(),
            scratch: Vec::new(),
        }
    }

    /// Claims the key that is made of `parts`, if it exists.
    #[inline]
    pub(super) fn claim(&mut self, parts: &[&[u8]]) -> Option<KeyId> {
        self.scratch.clear();
        parts.iter().for_each(|part| self.scratch.extend_from_slice(part));
        let id = self
            .storage
            .find_close_to(self.last_claimed, &self.scratch)
            .filter(|&id| Some(id) != self.state)?;
        self.last_claimed = id;
        self.mark_exact(id);
        Some(id)
    }

    #[inline]
    fn mark_exact(&mut self, id: KeyId) {
        self.has_repeated_claim |= std::mem::replace(&mut self.is_exact[id], true);
    }

    pub(super) fn is_exact(&self, id: KeyId) -> bool {
        self.is_exact[id]
    }

    /// Claims the slots below `length` whose indexes take `width` bytes after `prefix`.
    /// A stored length may lie, so nothing counts up to it beyond the keys that exist.
    pub(super) fn claim_slots(
        &mut self,
        prefix: &[u8],
        width: usize,
        length: u64,
    ) -> Result<Vec<Slot>> {
        let unbroken = (0..length).map_while(|index| {
            Some(Slot { index, id: self.claim(&[prefix, &index.to_le_bytes()[..width]])? })
        });
        // After a gap, and for a long vector, the slots come from a scan of the prefix.
        let mut slots: Vec<Slot> =
            if length < MIN_SLOTS_TO_SCAN { unbroken.collect() } else { Vec::new() };
        if (slots.len() as u64) < length {
            let claimed = slots.len();
            let storage = self.storage;
            let possible = self
                .possible_slots
                .entry((prefix.to_vec(), width))
                .or_insert_with(|| possible_slots(storage, prefix, width));
            slots = possible
                .iter()
                .copied()
                .take_while(|slot| slot.index < length)
                .filter(|slot| Some(slot.id) != self.state)
                .collect();
            slots[claimed..].iter().for_each(|slot| self.mark_exact(slot.id));
        }
        self.budget.spend(slots.len()).map(|()| slots)
    }

    /// Adds a lookup, and returns its number.
    pub(super) fn add_lookup(&mut self, prefix: Vec<u8>) -> usize {
        self.lookups.push(Lookup {
            prefix,
            sources: HashSet::default(),
            is_named_from_outside: false,
        });
        self.lookups.len() - 1
    }

    /// Records that the descriptor of `lookup` was read from the value of the key `source`.
    pub(super) fn note_source(&mut self, lookup: usize, source: KeyId) {
        let (lookup, key) = (&mut self.lookups[lookup], self.storage.key(source));
        lookup.is_named_from_outside |=
            Some(source) == self.state || !key.starts_with(&lookup.prefix);
        lookup.sources.insert(source);
    }

    /// Returns the keys of each lookup, in key order. `fits` says whether a lookup can read a key
    /// at all.
    pub(super) fn assign(
        self,
        mut fits: impl FnMut(usize, KeyId) -> bool,
        warnings: &mut Warnings,
    ) -> Vec<Vec<KeyId>> {
        let mut by_length: Vec<usize> = (0..self.lookups.len()).collect();
        by_length.sort_by_key(|&number| std::cmp::Reverse(self.lookups[number].prefix.len()));

        let (mut owners, mut keys) =
            (vec![None::<usize>; self.storage.len()], vec![Vec::new(); self.lookups.len()]);
        for number in by_length {
            let lookup = &self.lookups[number];
            for id in self.storage.with_prefix(&lookup.prefix) {
                if self.is_exact[id]
                    || lookup.is_own_descriptor(id, self.storage)
                    || !fits(number, id)
                {
                    continue;
                }
                match &self.lookups[*owners[id].get_or_insert(number)].prefix {
                    // Lookups of one prefix each show the entries, as the SDK would.
                    winner if winner.len() == lookup.prefix.len() => keys[number].push(id),
                    winner => warnings.example("overlap", || {
                        overlap(self.storage.key(id), winner, &lookup.prefix)
                    }),
                }
            }
        }
        keys
    }
}

impl Lookup {
    /// Whether the key `id` holds this lookup's descriptor, and so is an entry of its parent. A
    /// nested lookup is often stored under the very prefix that it uses. If the lookup is also
    /// named from outside, a longer key is an entry that makes a cycle, which is reported later.
    fn is_own_descriptor(&self, id: KeyId, storage: &Storage<'_>) -> bool {
        self.sources.contains(&id)
            && (!self.is_named_from_outside || storage.key(id) == self.prefix)
    }
}

fn overlap(key: &[u8], winner: &[u8], loser: &[u8]) -> String {
    let [key, winner, loser] = [key, winner, loser].map(|bytes| quote(&escape_bytes(bytes)));
    format!("the key {key} fits the prefixes {winner} and {loser}, and goes to the longer")
}

/// The keys that are `prefix` and `width` more bytes, sorted by index. Indexes are little-endian,
/// so key order is not index order.
fn possible_slots(storage: &Storage<'_>, prefix: &[u8], width: usize) -> Vec<Slot> {
    let ids =
        storage.with_prefix(prefix).filter(|&id| storage.key(id).len() == prefix.len() + width);
    let index = |id| {
        storage.key(id)[prefix.len()..]
            .iter()
            .rev()
            .fold(0, |index, &byte| index << 8 | u64::from(byte))
    };
    let mut slots: Vec<Slot> = ids.map(|id| Slot { index: index(id), id }).collect();
    slots.sort_unstable_by_key(|slot| slot.index);
    slots
}
