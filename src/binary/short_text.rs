//! Short text in a buffer of a fixed size.

use std::fmt;

/// Up to `N` bytes of text, where `N` is below 256.
///
/// Names, addresses and times are written millions of times. As a `String`, each would cost an
/// allocation, a pointer to follow and a call to `memcpy`. This type lies inside a cache's entry,
/// and is written by copying all `N` bytes at once and then keeping only its length.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ShortText<const N: usize> {
    padded: [u8; N],
    length: u8,
}

impl<const N: usize> ShortText<N> {
    /// Returns `None` if `text` is longer than `N`.
    #[inline]
    pub(crate) fn new(text: &str) -> Option<Self> {
        let mut padded = [0; N];
        padded.get_mut(..text.len())?.copy_from_slice(text.as_bytes());
        Some(ShortText::of_first(text.len(), padded))
    }

    /// The first `length` bytes of `padded`, which must be UTF-8.
    #[inline]
    pub(crate) fn of_first(length: usize, padded: [u8; N]) -> Self {
        ShortText { padded, length: length as u8 }
    }

    #[inline(always)]
    pub(crate) fn len(&self) -> usize {
        usize::from(self.length).min(N)
    }

    #[inline(always)]
    pub(crate) fn padded(&self) -> &[u8; N] {
        &self.padded
    }

    #[inline]
    pub(crate) fn as_str(&self) -> &str {
        str::from_utf8(&self.padded[..self.len()]).unwrap_or_default()
    }
}

impl<const N: usize> fmt::Display for ShortText<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}
