//! The bytes that a document was decoded from.
//!
//! All sources lie in one space of addresses, so that a single number says both which source a
//! node comes from and where in it.

use std::ops::Range;

use bytes::Bytes;

use super::names::{NameId, Names};
use crate::diagnostic::{Error, Span};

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

    /// Grows to reach over `other`.
    #[inline]
    pub(super) fn cover(&mut self, other: Extent) {
        if !other.is_none() {
            self.start = if self.is_none() { other.start } else { self.start.min(other.start) };
            self.end = self.end.max(other.end);
        }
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
    labels: Names,
    copied: Vec<u8>,
    shared: Vec<Bytes>,
    /// The source that spans point into.
    latest: Extent,
}

impl Sources {
    pub(super) fn count(&self) -> usize {
        self.entries.len()
    }

    /// The size of the sources from `first` on.
    pub(super) fn size_from(&self, first: usize) -> usize {
        (first..self.count()).map(|index| self.bytes(index).len()).sum()
    }

    pub(super) fn add_copy(&mut self, label: &str, bytes: &[u8]) {
        self.add(label, Home::Copied(self.copied.len()), bytes.len());
        self.copied.extend_from_slice(bytes);
    }

    pub(super) fn add_shared(&mut self, bytes: &Bytes) {
        self.add("", Home::Shared(self.shared.len()), bytes.len());
        self.shared.push(bytes.clone());
    }

    fn add(&mut self, label: &str, home: Home, length: usize) {
        // The gap keeps an empty range at the end of one source apart from the next source.
        let start = self.entries.last().map_or(0, |last| last.extent.end) + 1;
        self.latest = Extent { start, end: start + length };
        self.entries.push(Entry { extent: self.latest, label: self.labels.intern(label), home });
    }

    pub(super) fn label_if_unlabelled(&mut self, label: &str) {
        if let Some(last) = self.entries.last_mut().filter(|last| last.label == 0) {
            last.label = self.labels.intern(label);
        }
    }

    /// Keeps the nodes of the next item from pointing into the sources so far.
    pub(super) fn end_item(&mut self) {
        self.latest = Extent::NONE;
    }

    /// The addresses of a `span` of the latest source.
    #[inline]
    pub(super) fn extent_of(&self, span: Span) -> Extent {
        let Extent { start, end } = self.latest;
        if span == Span::NONE || self.latest.is_none() || span.end > end - start {
            return Extent::NONE;
        }
        Extent { start: start + span.start, end: start + span.end }
    }

    #[inline]
    fn bytes(&self, index: usize) -> &[u8] {
        let Entry { extent, home, .. } = &self.entries[index];
        match *home {
            Home::Copied(at) => &self.copied[at..][..extent.end - extent.start],
            Home::Shared(index) => &self.shared[index],
        }
    }

    pub(super) fn get(&self, index: usize) -> Source<'_> {
        Source { label: self.labels.get(self.entries[index].label), bytes: self.bytes(index) }
    }

    /// Whether the parts of a node, which span `hull`, share one source.
    #[inline]
    pub(super) fn is_in_one(&self, hull: Extent) -> bool {
        let is_in_latest = !self.latest.is_none() && hull.start >= self.latest.start;
        is_in_latest
            || self
                .locate(hull)
                .is_some_and(|(index, _)| hull.end <= self.entries[index].extent.end)
    }

    /// The place of `error` in the sources from `first` on. Its excerpt tells which one is meant.
    pub(super) fn bad_bytes(&self, error: &Error, first: usize) -> Option<ByteRange> {
        let (span, excerpt) = (error.details().span?, error.details().excerpt.as_ref()?);
        (first..self.count()).rev().find_map(|index| {
            let bytes = self.bytes(index);
            bytes.get(excerpt.start..)?.starts_with(&excerpt.bytes).then(|| ByteRange {
                source: index - first,
                range: span.start.min(bytes.len())..span.end.min(bytes.len()),
            })
        })
    }

    /// The index of the source that `extent` lies in, and its place there.
    pub(super) fn locate(&self, extent: Extent) -> Option<(usize, Span)> {
        if extent.is_none() {
            return None;
        }
        // While the model is built, it is nearly always one of the newest item's few sources.
        const NEWEST: usize = 8;
        let starts_before = |entry: &Entry| entry.extent.start <= extent.start;
        let newest = self.entries.len().saturating_sub(NEWEST);
        let first = if self.entries.get(newest).is_some_and(starts_before) { newest } else { 0 };
        let index =
            (first + self.entries[first..].partition_point(starts_before)).checked_sub(1)?;
        let base = self.entries[index].extent.start;
        Some((index, Span::new(extent.start - base, extent.end - base)))
    }
}
