//! Splits long arrays into chunks that several threads can emit.
//!
//! The format has no offsets, so the validation pass records where each chunk starts.

use foldhash::HashMap;

use super::decode::{DecodeOptions, Decoder, Meaning};
use super::fast;
use super::opening::BlobContext;
use super::wire::{Sections, Varint, WireType};
use crate::diagnostic::{Error, Result, Warnings};
use crate::event::{Chunks, Discard, Sink};
use crate::runtime::parallel::{CHUNK_SIZE, MIN_CHUNKS};

/// Arrays with fewer elements are never split, and so cost no bookkeeping.
pub(super) const MIN_ELEMENTS: u64 = 256;

/// The start of a chunk: the index and the offset of its first element.
#[derive(Clone, Copy)]
struct Boundary {
    index: usize,
    position: usize,
}

/// How one array is split into chunks.
struct Boundaries {
    /// The start of each chunk, followed by the array's end.
    list: Vec<Boundary>,
    /// Whether [`fast`] can read the elements.
    use_fast_path: bool,
}

/// The chunk boundaries that validation found in the long arrays of one storage.
#[derive(Default)]
pub(super) struct LongArrays {
    /// Each array's boundaries, by the offset of its first element.
    boundaries: HashMap<usize, Boundaries>,
    /// Whether the fast path has failed on an array. It is then not tried again, since each level
    /// of nested arrays would read the same bytes once more.
    fast_path_failed: bool,
}

impl<'s, S: Sink> Decoder<'_, 's, '_, S> {
    /// Decodes an array of at least [`MIN_ELEMENTS`]. Validation records its chunk boundaries, and
    /// the pass that emits uses them.
    pub(super) fn long_array(
        &mut self,
        count: Varint,
        wire: WireType,
        meaning: Meaning<'s>,
    ) -> Result<()> {
        let (start, count) = (self.sections.cursor.position(), count.value as usize);
        if self.sink.is_discarding() {
            return self.find_boundaries(count, wire, meaning);
        }
        let Some(boundaries) =
            self.options.long_arrays.and_then(|arrays| arrays.boundaries.get(&start))
        else {
            return self.elements(0..count, wire, meaning);
        };
        let array = LongArray {
            sections: &self.sections,
            options: self.options,
            wire,
            meaning,
            boundaries,
            blobs: &self.blobs,
        };
        self.sink.chunks(&array, self.warnings)?;
        let end = boundaries.list[boundaries.list.len() - 1].position;
        self.sections.cursor = self.sections.cursor.moved_to(end);
        Ok(())
    }

    /// Validates `count` elements, and records a boundary about every [`CHUNK_SIZE`] bytes.
    fn find_boundaries(
        &mut self,
        count: usize,
        wire: WireType,
        meaning: Meaning<'s>,
    ) -> Result<()> {
        let start = self.sections.cursor.position();
        let mut use_fast_path = meaning.is_none() && !self.found_arrays.fast_path_failed;
        let mut list = vec![Boundary { index: 0, position: start }];
        for index in 1..=count {
            if use_fast_path && !self.skip_by_fast_path(wire) {
                (use_fast_path, self.found_arrays.fast_path_failed) = (false, true);
            }
            if !use_fast_path {
                self.elements(index - 1..index, wire, meaning)?;
            }
            let position = self.sections.cursor.position();
            if index == count || position - list[list.len() - 1].position >= CHUNK_SIZE {
                list.push(Boundary { index, position });
                preload(self.sections.cursor.rest());
            }
        }
        if list.len() > MIN_CHUNKS {
            self.found_arrays.boundaries.insert(start, Boundaries { list, use_fast_path });
        }
        Ok(())
    }

    /// Moves past one element if the fast path can read it, and returns whether it did.
    fn skip_by_fast_path(&mut self, wire: WireType) -> bool {
        let (depth, cursor) = (self.sections.depth(), &mut self.sections.cursor);
        let rest = fast::elements(1, wire, cursor.rest(), depth, &mut Discard);
        rest.is_some_and(|rest| cursor.take((cursor.remaining() - rest.len()) as u64, "").is_ok())
    }
}

/// Brings the next chunk into the CPU's cache in one sweep. Each length that the decoder reads says
/// where the next one is, so it would otherwise wait for one cache miss after another.
fn preload(rest: &[u8]) {
    const CACHE_LINE: usize = 64;
    let lines = rest[..rest.len().min(CHUNK_SIZE)].iter().step_by(CACHE_LINE);
    std::hint::black_box(lines.fold(0, |sum, byte| sum ^ byte));
}

/// All that a thread needs to decode any chunk of one array.
struct LongArray<'l, 's> {
    sections: &'l Sections<'l>,
    options: DecodeOptions<'s>,
    wire: WireType,
    meaning: Meaning<'s>,
    boundaries: &'l Boundaries,
    blobs: &'l BlobContext,
}

impl Chunks for LongArray<'_, '_> {
    type Cache = ();

    fn count(&self) -> usize {
        self.boundaries.list.len() - 1
    }

    fn emit<S: Sink>(
        &self,
        chunk: usize,
        (): &mut (),
        sink: &mut S,
        warnings: &mut Warnings,
    ) -> Result<()> {
        let (first, next) = (self.boundaries.list[chunk], self.boundaries.list[chunk + 1]);
        let sections = self.sections.fork(first.position);
        preload(sections.cursor.rest());
        if self.boundaries.use_fast_path && sink.takes_json() {
            let (count, bytes) = ((next.index - first.index) as u64, sections.cursor.rest());
            let rest = fast::elements(count, self.wire, bytes, sections.depth(), sink);
            return rest
                .map(drop)
                .ok_or_else(|| Error::invalid("the input changed as it was read"));
        }
        let options = DecodeOptions { long_arrays: None, ..self.options };
        let mut decoder = Decoder::new(sections, options, sink, warnings);
        decoder.blobs = self.blobs.clone();
        decoder.elements(first.index..next.index, self.wire, self.meaning)
    }
}
