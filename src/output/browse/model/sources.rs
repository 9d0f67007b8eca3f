//! The bytes that a document was decoded from.
//!
//! All sources lie in one space of addresses, so that a single number says both which source a
//! node comes from and where in it.

use std::ops::Range;

use bytes::Bytes;

use super::names::{NameId, Names};
use crate::diagnostic::Span;

/// Bytes that a row was decoded from.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Source<'m> {
    /// What they are, such as `key`. A whole input has no label.
    pub(crate) label: &'m str,
    pub(crate) bytes: &'m [u8],
}

/// Some of the bytes of a row.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct ByteRange {
    /// An index into the row's sources.
    pub(crate) source: usize,
    /// It never reaches past the source's end.
    pub(crate) range: Range<usize>,
}

/// A range of addresses within one source. No source has the address 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Extent {
    pub(super) start: usize,
    pub(super) end: usize,
}

impl Extent {
    pub(super) const NONE: Extent = Extent { start: 0, end: 0 };

    #[inline]
    pub(super) fn is_none(self) -> bool {
        self.start == 0
    }
}

enum Home {
    /// An offset in the copied bytes.
    Copied(usize),
    /// An index among the shared inputs.
    Shared(usize),
}

struct Entry {
    extent: Extent,
    label: NameId,
    home: Home,
}

#[derive(Default)]
pub(super) struct Sources {
    entries: Vec<Entry>,
    copied: Vec<u8>,
    shared: Vec<Bytes>,
}

impl Sources {
    pub(super) fn count(&self) -> usize {
        self.entries.len()
    }

    pub(super) fn add_copy(&mut self, label: NameId, bytes: &[u8]) -> Extent {
        let home = Home::Copied(self.copied.len());
        self.copied.extend_from_slice(bytes);
        self.add(label, home, bytes.len())
    }

    pub(super) fn add_shared(&mut self, bytes: &Bytes) -> Extent {
        self.shared.push(bytes.clone());
        self.add(0, Home::Shared(self.shared.len() - 1), bytes.len())
    }

    fn add(&mut self, label: NameId, home: Home, length: usize) -> Extent {
        // The gap keeps an empty range at the end of one source apart from the next source.
        let start = self.entries.last().map_or(0, |last| last.extent.end) + 1;
        let extent = Extent { start, end: start + length };
        self.entries.push(Entry { extent, label, home });
        extent
    }

    #[inline]
    pub(super) fn bytes(&self, index: usize) -> &[u8] {
        let Entry { extent, home, .. } = &self.entries[index];
        match *home {
            Home::Copied(at) => &self.copied[at..][..extent.end - extent.start],
            Home::Shared(index) => &self.shared[index],
        }
    }

    pub(super) fn get<'m>(&'m self, index: usize, names: &'m Names) -> Source<'m> {
        Source { label: names.get(self.entries[index].label), bytes: self.bytes(index) }
    }

    pub(super) fn is_in_one(&self, extent: Extent) -> bool {
        // The caller asks about a node that has just ended, so the source is among the last.
        let source = self.entries.iter().rfind(|entry| entry.extent.start <= extent.start);
        source.is_some_and(|source| extent.end <= source.extent.end)
    }

    /// The index of the source that `extent` lies in, and its place there.
    pub(super) fn locate(&self, extent: Extent) -> Option<(usize, Span)> {
        let after = self.entries.partition_point(|entry| entry.extent.start <= extent.start);
        let index = after.checked_sub(1)?;
        let base = self.entries[index].extent.start;
        Some((index, Span::new(extent.start - base, extent.end - base)))
    }
}
