//! A batch of entries: what the reader hands over, and one thread decodes, at a time.

use super::{Entry, Origin};
use crate::diagnostic::{Span, Warnings};
use crate::runtime::parallel::CHUNK_SIZE;

pub(super) const MAX_ENTRIES: usize = 500;

/// Entries whose bytes share one buffer.
#[derive(Default)]
pub(crate) struct Batch {
    pub(super) bytes: Vec<u8>,
    /// The place of each key and value in `bytes`.
    entries: Vec<(Span, Option<Span>)>,
    /// A run is consecutive entries with the same origin. This has each run's origin and the index
    /// of its first entry.
    runs: Vec<(Origin, usize)>,
    pub(crate) warnings: Warnings,
}

impl Batch {
    /// An empty batch with room for as much as this one holds.
    pub(super) fn successor(&self) -> Batch {
        Batch {
            bytes: Vec::with_capacity(self.bytes.len() + self.bytes.len() / 8),
            entries: Vec::with_capacity(self.entries.len()),
            ..Batch::default()
        }
    }

    /// Adds an entry whose bytes are in the buffer.
    #[inline]
    pub(super) fn push(&mut self, key: Span, value: Option<Span>, origin: Origin) {
        if self.runs.last().is_none_or(|(last, _)| *last != origin) {
            self.runs.push((origin, self.entries.len()));
        }
        self.entries.push((key, value));
    }

    pub(super) fn is_full(&self) -> bool {
        self.bytes.len() >= CHUNK_SIZE || self.entries.len() >= MAX_ENTRIES
    }

    /// This batch with only the runs for which `is_kept` is true, in no more memory than they need.
    pub(crate) fn with_runs(self, is_kept: &[bool]) -> Batch {
        if !is_kept.contains(&false) {
            return self;
        }
        let mut kept = Batch::default();
        for ((origin, entries), _) in self.runs().zip(is_kept).filter(|(_, is_kept)| **is_kept) {
            for entry in entries {
                let (key, value) =
                    (kept.copy(entry.key), entry.value.map(|value| kept.copy(value)));
                kept.push(key, value, origin.clone());
            }
        }
        Batch { warnings: self.warnings, ..kept }
    }

    fn copy(&mut self, bytes: &[u8]) -> Span {
        self.bytes.extend_from_slice(bytes);
        Span::at(self.bytes.len() - bytes.len(), bytes.len())
    }

    /// The origin and the entries of each run.
    pub(crate) fn runs(&self) -> impl Iterator<Item = (&Origin, impl Iterator<Item = Entry<'_>>)> {
        let ends = self.runs.iter().skip(1).map(|&(_, first)| first).chain([self.entries.len()]);
        self.runs.iter().zip(ends).map(move |((origin, first), end)| {
            let entries = self.entries[*first..end].iter().map(move |(key, value)| Entry {
                key: &self.bytes[key.range()],
                value: value.map(|value| &self.bytes[value.range()]),
                origin,
            });
            (origin, entries)
        })
    }
}
