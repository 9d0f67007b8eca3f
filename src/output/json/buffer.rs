//! The buffer that JSON is written to, and that passes it on when it is full.
//!
//! Unlike a `Vec`, its room is there to be written to, so a whole token takes one check.

use crate::binary::ShortText;
use crate::output::Writer;

/// Output is passed on in blocks of about this size, which stay in the processor's cache.
const USUAL_SIZE: usize = 64 << 10;
/// Most outputs are small, and need not pay for more.
const FIRST_SIZE: usize = 2 << 10;

/// JSON in a buffer that can be used again.
pub(super) struct Written {
    pub(super) bytes: Vec<u8>,
    pub(super) length: usize,
}

pub(super) struct Buffer<'o> {
    bytes: Vec<u8>,
    length: usize,
    /// How many of the bytes are whole items.
    whole: usize,
    /// Whether an item may be passed on before it is whole.
    passes_parts: bool,
    out: &'o mut dyn Writer,
}

impl<'o> Buffer<'o> {
    pub(super) fn new(bytes: Vec<u8>, out: &'o mut dyn Writer, passes_parts: bool) -> Self {
        Buffer { bytes, length: 0, whole: 0, passes_parts, out }
    }

    pub(super) fn passes_parts(&self) -> bool {
        self.passes_parts
    }

    pub(super) fn has_failed(&self) -> bool {
        self.out.has_failed()
    }

    /// Gives `write` room of `size` bytes, and keeps as many of them as it returns.
    #[inline(always)]
    fn write(&mut self, size: usize, write: impl FnOnce(&mut [u8]) -> usize) {
        let mut start = self.length;
        let room = match self.bytes.get_mut(start..start + size) {
            Some(room) => room,
            None => {
                start = self.make_room(size);
                &mut self.bytes[start..start + size]
            }
        };
        self.length = start + write(room);
    }

    /// Appends `size` bytes, which `write` fills in. They must be whole characters.
    #[inline(always)]
    pub(super) fn fill(&mut self, size: usize, write: impl FnOnce(&mut [u8])) {
        self.write(
            size,
            #[inline(always)]
            |room| {
                write(room);
                size
            },
        );
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn push(&mut self, bytes: &[u8]) {
        self.fill(
            bytes.len(),
            #[inline(always)]
            |room| copy(bytes, room),
        );
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn push_short<const N: usize>(&mut self, text: &ShortText<N>) {
        self.write(
            N,
            #[inline(always)]
            |room| {
                put(room, 0, *text.padded());
                text.len()
            },
        );
    }

    /// Appends `text` in quotes, and a comma.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn push_short_string<const N: usize>(&mut self, text: &ShortText<N>) {
        self.write(
            N + 3,
            #[inline(always)]
            |room| {
                let end = 1 + text.len();
                room[0] = b'"';
                put(room, 1, *text.padded());
                put(room, end, *b"\",");
                end + 2
            },
        );
    }

    #[inline(always)]
    fn ends_in_comma(&self) -> bool {
        self.bytes.get(self.length.wrapping_sub(1)) == Some(&b',')
    }

    #[inline(always)]
    pub(super) fn take_back_comma(&mut self) {
        self.length -= usize::from(self.ends_in_comma());
    }

    #[inline(always)]
    pub(super) fn end_item(&mut self) {
        self.whole = self.length;
    }

    pub(super) fn drop_open_item(&mut self) {
        self.length = self.whole;
    }

    pub(super) fn pass_on_whole_items(&mut self) {
        self.pass_on(self.whole);
    }

    fn pass_on(&mut self, length: usize) {
        if length > 0 {
            self.out.write(&self.bytes[..length]);
            self.bytes.copy_within(length..self.length, 0);
            self.length -= length;
            self.whole = 0;
        }
    }

    /// Makes room for `size` more bytes, and returns where it starts.
    #[cold]
    #[inline(never)]
    fn make_room(&mut self, size: usize) -> usize {
        if self.bytes.len() >= USUAL_SIZE {
            // The last comma may still be taken back.
            let settled = self.length - usize::from(self.ends_in_comma());
            self.pass_on(if self.passes_parts { settled } else { self.whole });
        }
        if self.bytes.len() < self.length + size {
            let spare = self.length.clamp(FIRST_SIZE, USUAL_SIZE);
            self.bytes.resize(self.length + size + spare, 0);
        }
        self.length
    }

    /// Passes everything on and takes `next` in its place. Returns the buffer that is now free.
    pub(super) fn continue_with(&mut self, next: Written) -> Vec<u8> {
        self.pass_on(self.length);
        self.length = next.length;
        std::mem::replace(&mut self.bytes, next.bytes)
    }

    pub(super) fn into_written(self) -> Written {
        Written { bytes: self.bytes, length: self.length }
    }
}

/// Stores `bytes` at offset `at`. `copy_from_slice` would be a call, even for a known length: the
/// build has no LTO to inline it with.
#[inline(always)]
pub(super) fn put<const N: usize>(room: &mut [u8], at: usize, bytes: [u8; N]) {
    *room[at..].first_chunk_mut().expect("room was made") = bytes;
}

/// Like `copy_from_slice`. Most names and numbers are so short that a call would cost more than
/// the copy, so they are copied as two blocks of a fixed size that overlap.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn copy(bytes: &[u8], room: &mut [u8]) {
    #[inline(always)]
    fn in_two<const N: usize>(bytes: &[u8], room: &mut [u8]) {
        if let (Some(&first), Some(&last)) = (bytes.first_chunk::<N>(), bytes.last_chunk::<N>()) {
            put(room, 0, first);
            put(room, bytes.len() - N, last);
        }
    }
    let room = &mut room[..bytes.len()];
    match bytes.len() {
        17.. => room.copy_from_slice(bytes),
        8.. => in_two::<8>(bytes, room),
        4.. => in_two::<4>(bytes, room),
        2.. => in_two::<2>(bytes, room),
        _ => in_two::<1>(bytes, room),
    }
}
