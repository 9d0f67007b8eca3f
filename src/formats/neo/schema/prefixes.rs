//! Finds the definitions that may share keys, so that `check` need not compare every pair.

use std::collections::{BTreeMap, BTreeSet};

use super::Definition;

/// The positions of definitions, by their prefixes.
pub(crate) struct Prefixes<'s> {
    positions: BTreeMap<&'s [u8], Vec<usize>>,
    lengths: BTreeSet<usize>,
}

impl<'s> Prefixes<'s> {
    /// Takes definitions with their positions, in ascending order.
    pub(crate) fn new(definitions: impl Iterator<Item = (usize, &'s Definition)>) -> Self {
        let mut positions: BTreeMap<&[u8], Vec<usize>> = BTreeMap::new();
        for (position, definition) in definitions {
            positions.entry(&definition.prefix).or_default().push(position);
        }
        Prefixes { lengths: positions.keys().map(|prefix| prefix.len()).collect(), positions }
    }

    /// The first position that `is_sought`, of those whose prefix starts `prefix` or starts with it.
    pub(crate) fn first_related(
        &self,
        prefix: &'s [u8],
        is_sought: impl Fn(usize) -> bool,
    ) -> Option<usize> {
        let shorter = self.lengths.range(..prefix.len());
        let shorter = shorter.filter_map(|&length| self.positions.get(&prefix[..length]));
        let others = self.positions.range(prefix..).take_while(|(key, _)| key.starts_with(prefix));
        let groups = shorter.chain(others.map(|(_, group)| group));
        groups.filter_map(|group| group.iter().copied().find(|&at| is_sought(at))).min()
    }
}
