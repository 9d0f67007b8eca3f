//! A range of byte offsets: where a value, or a fault, lies.

/// A range of byte offsets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Span {
    pub(crate) start: usize,
    pub(crate) end: usize,
}

impl Span {
    /// The span of a value that is derived, and so has no bytes of its own.
    pub(crate) const NONE: Span = Span { start: usize::MAX, end: usize::MAX };

    pub(crate) const fn new(start: usize, end: usize) -> Span {
        Span { start, end }
    }

    pub(crate) const fn at(start: usize, length: usize) -> Span {
        Span { start, end: start + length }
    }

    pub(crate) const fn len(self) -> usize {
        self.end - self.start
    }

    pub(crate) const fn range(self) -> std::ops::Range<usize> {
        self.start..self.end
    }
}
