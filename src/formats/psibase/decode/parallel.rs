//! Splitting a long list into chunks that several threads can decode.
//!
//! An element's offset says where its data starts, so a chunk can begin there without reading the
//! elements before it. The previous chunk checks that offset when it reaches its own end.

use super::heap::Heap;
use super::{Decoder, NameCache};
use crate::diagnostic::{Result, Span, Step, Warnings};
use crate::event::{Audience, Chunks, Sink};
use crate::formats::psibase::catalog::Catalog;
use crate::formats::psibase::types::{OFFSET_SIZE, Type};
use crate::runtime::parallel::{CHUNK_SIZE, MIN_CHUNKS};

/// One thread finds all the chunk boundaries, so it looks at only one element in this many.
const SAMPLING_STRIDE: usize = 16;

/// The first element of a chunk, and the position of the heap's cursor when that element is
/// reached.
#[derive(Clone, Copy)]
struct Boundary {
    index: usize,
    position: usize,
}

/// What the threads share in order to decode the chunks of one list.
struct LongList<'a, 'l> {
    catalog: &'a Catalog,
    path: &'l [Option<Step<'a>>],
    element: &'a Type,
    slots: Span,
    bytes: &'l [u8],
    /// Chunk `i` runs from boundary `i` to boundary `i + 1`.
    boundaries: Vec<Boundary>,
}

impl<'a, S: Sink> Decoder<'a, S> {
    /// Reads most of the open list in chunks, if it is long. Returns how many elements it read.
    #[inline]
    pub(super) fn leading_chunks(
        &mut self,
        element: &'a Type,
        slots: Span,
        heap: &mut Heap<'_>,
    ) -> Result<usize> {
        let may_be_long = slots.len() >= CHUNK_SIZE;
        if may_be_long
            && self.may_split
            && self.sink.audience() == Audience::Program
            && !heap.is_skipping()
        {
            self.read_in_chunks(element, slots, heap)
        } else {
            Ok(0)
        }
    }

    fn read_in_chunks(
        &mut self,
        element: &'a Type,
        slots: Span,
        heap: &mut Heap<'_>,
    ) -> Result<usize> {
        // The limit on values of size 0 needs one count for the whole input.
        if self.catalog.types.0.iter().any(|ty| ty.fixed_size == Some(0)) {
            self.may_split = false;
            return Ok(0);
        }
        let boundaries = boundaries(element, slots, heap);
        let Some(&last) = boundaries.get(MIN_CHUNKS..).and_then(<[Boundary]>::last) else {
            return Ok(0);
        };
        let (catalog, bytes) = (self.catalog, heap.bytes);
        let list = LongList { catalog, path: &self.path, element, slots, bytes, boundaries };
        if let Err(error) = self.sink.chunks(&list, self.warnings) {
            // The error has the path from this list down.
            self.leave();
            return Err(error);
        }
        heap.position = last.position;
        Ok(last.index)
    }
}

/// Picks chunk boundaries that are at least `CHUNK_SIZE` bytes of slots and heap apart.
fn boundaries(element: &Type, slots: Span, heap: &Heap<'_>) -> Vec<Boundary> {
    let slot_size = element.slot_size();
    let mut last = Boundary { index: 0, position: heap.position };
    let mut boundaries = vec![last];
    for index in (0..slots.len() / slot_size).step_by(SAMPLING_STRIDE) {
        let slot = slots.start + index * slot_size;
        let position = match element.fixed_size {
            Some(_) => heap.position,
            None if (heap.u32_at(slot) as usize) < OFFSET_SIZE => continue,
            None => slot.saturating_add(heap.u32_at(slot) as usize),
        };
        let is_in_order = (last.position..=heap.bytes.len()).contains(&position);
        if is_in_order && (index - last.index) * slot_size + position - last.position >= CHUNK_SIZE
        {
            last = Boundary { index, position };
            boundaries.push(last);
        }
    }
    boundaries
}

impl Chunks for LongList<'_, '_> {
    type Cache = NameCache;

    fn count(&self) -> usize {
        self.boundaries.len() - 1
    }

    fn emit<S: Sink>(
        &self,
        chunk: usize,
        names: &mut NameCache,
        sink: &mut S,
        warnings: &mut Warnings,
    ) -> Result<()> {
        let mut decoder = Decoder::new(self.catalog, sink, warnings);
        decoder.path = self.path.to_vec();
        decoder.names = std::mem::take(names);
        let outcome = self.read(self.boundaries[chunk], self.boundaries[chunk + 1], &mut decoder);
        *names = std::mem::take(&mut decoder.names);
        decoder.path.drain(..self.path.len());
        outcome.map_err(|error| decoder.with_path(error))
    }
}

impl<'a> LongList<'a, '_> {
    fn read<'d, S: Sink>(
        &self,
        first: Boundary,
        next: Boundary,
        decoder: &mut Decoder<'d, S>,
    ) -> Result<()>
    where
        'a: 'd,
    {
        let slot_of = |index| self.slots.start + index * self.element.slot_size();
        let mut heap = Heap::new(self.bytes, first.position);
        for index in first.index..next.index {
            decoder.step_to(Step::Index(index));
            decoder.slot(self.element, slot_of(index), &mut heap)?;
        }
        if self.element.fixed_size.is_none() {
            decoder.step_to(Step::Index(next.index));
            decoder.follow(slot_of(next.index), &mut heap)?;
        }
        Ok(())
    }
}
