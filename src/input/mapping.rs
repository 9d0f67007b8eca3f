//! A large file in memory, without a copy.

use std::fs::File;

use bytes::Bytes;
use memmap2::Mmap;

#[allow(unsafe_code)]
pub(super) fn map(file: &File) -> Option<Bytes> {
    // SAFETY: the map is only read. As in every tool that maps its input, the file must not
    // be changed while it is being decoded; `docs/limits.md` says so.
    unsafe { Mmap::map(file) }.ok().map(Bytes::from_owner)
}
