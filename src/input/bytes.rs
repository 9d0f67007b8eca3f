//! A whole input in memory.

use std::fs::File;
use std::ops::Deref;

use memmap2::Mmap;

/// Bytes that were read, or a large file that is mapped so that it need not be copied.
#[derive(Debug)]
pub(crate) enum Bytes {
    Owned(Vec<u8>),
    Mapped(Mmap),
}

impl Bytes {
    #[allow(unsafe_code)]
    pub(super) fn map(file: &File) -> Option<Bytes> {
        // SAFETY: the map is only read. As in every tool that maps its input, the file must not
        // be changed while it is being decoded; `docs/limits.md` says so.
        unsafe { Mmap::map(file) }.ok().map(Bytes::Mapped)
    }
}

impl Deref for Bytes {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        match self {
            Bytes::Owned(bytes) => bytes,
            Bytes::Mapped(map) => map,
        }
    }
}
