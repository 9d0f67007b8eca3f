//! Long arrays, cut into chunks that several threads can write out.
//!
//! The format has no offsets, so it is the validation that notes where elements start.

use foldhash::HashMap;

use super::decode::{Decoder, Meaning, Reading};
use super::fast;
use super::wire::{Sections, Varint, WireType};
use crate::diagnostic::{Error, Result, Warnings};
use crate::event::{Chunks, Discard, Sink};
use crate::runtime::parallel::{CHUNK_SIZE, MIN_CHUNKS};

/// Arrays with fewer elements are never cut, and so cost no bookkeeping.
pub(super) const MIN_ELEMENTS: u64 = 256;

/// The first element of a chunk, and its offset.
#[derive(Clone, Copy)]
struct Cut {
    index: usize,
    position: usize,
}

struct Cuts {
    /// The last is the array's end.
    list: Vec<Cut>,
    /// Whether [`fast`] can read the elements.
    are_plain: bool,
}

/// What the validation has found out about the long arrays of one storage.
#[derive(Default)]
pub(super) struct LongArrays {
    /// By the offset of the first element.
    cuts: HashMap<usize, Cuts>,
    /// Once one array was not plain, none is tried, or nested ones would be read over and over.
    has_unusual: bool,
}

impl<'s, S: Sink> Decoder<'_, 's, S> {
    /// The elements of an array that may be long.
    pub(super) fn many_elements(
        &mut self,
        count: Varint,
        wire: WireType,
        meaning: Meaning<'s>,
    ) -> Result<()> {
        let (start, count) = (self.sections.cursor.position(), count.value as usize);
        if self.sink.is_discarding() {
            return self.note_cuts(count, wire, meaning);
        }
        let Some(cuts) = self.reading.long_arrays.and_then(|arrays| arrays.cuts.get(&start)) else {
            return self.elements(0..count, wire, meaning);
        };
        let array =
            LongArray { sections: &self.sections, reading: self.reading, wire, meaning, cuts };
        self.sink.chunks(&array, self.warnings)?;
        let end = cuts.list[cuts.list.len() - 1].position;
        self.sections.cursor = self.sections.cursor.moved_to(end);
        Ok(())
    }

    fn note_cuts(&mut self, count: usize, wire: WireType, meaning: Meaning<'s>) -> Result<()> {
        let start = self.sections.cursor.position();
        let mut are_plain = meaning.is_none() && !self.found_arrays.has_unusual;
        let mut list = vec![Cut { index: 0, position: start }];
        for index in 1..=count {
            if are_plain && !self.skip_if_plain(wire) {
                (are_plain, self.found_arrays.has_unusual) = (false, true);
            }
            if !are_plain {
                self.elements(index - 1..index, wire, meaning)?;
            }
            let position = self.sections.cursor.position();
            if index == count || position - list[list.len() - 1].position >= CHUNK_SIZE {
                list.push(Cut { index, position });
                preload(self.sections.cursor.rest());
            }
        }
        if list.len() > MIN_CHUNKS {
            self.found_arrays.cuts.insert(start, Cuts { list, are_plain });
        }
        Ok(())
    }

    fn skip_if_plain(&mut self, wire: WireType) -> bool {
        let (depth, cursor) = (self.sections.depth(), &mut self.sections.cursor);
        let rest = fast::elements(1, wire, cursor.rest(), depth, &mut Discard);
        rest.is_some_and(|rest| cursor.take((cursor.remaining() - rest.len()) as u64, "").is_ok())
    }
}

/// Brings the next chunk into the cache in one sweep. Each length that the decoder reads says
/// where the next one is, so it would wait for them one by one.
fn preload(rest: &[u8]) {
    const CACHE_LINE: usize = 64;
    let lines = rest[..rest.len().min(CHUNK_SIZE)].iter().step_by(CACHE_LINE);
    std::hint::black_box(lines.fold(0, |sum, byte| sum ^ byte));
}

struct LongArray<'l, 's> {
    sections: &'l Sections<'l>,
    reading: Reading<'s>,
    wire: WireType,
    meaning: Meaning<'s>,
    cuts: &'l Cuts,
}

impl Chunks for LongArray<'_, '_> {
    type Cache = ();

    fn count(&self) -> usize {
        self.cuts.list.len() - 1
    }

    fn emit<S: Sink>(
        &self,
        chunk: usize,
        (): &mut (),
        sink: &mut S,
        warnings: &mut Warnings,
    ) -> Result<()> {
        let (first, next) = (self.cuts.list[chunk], self.cuts.list[chunk + 1]);
        let sections = self.sections.fork(first.position);
        preload(sections.cursor.rest());
        if self.cuts.are_plain && sink.takes_json() {
            let (count, bytes) = ((next.index - first.index) as u64, sections.cursor.rest());
            let rest = fast::elements(count, self.wire, bytes, sections.depth(), sink);
            return rest
                .map(drop)
                .ok_or_else(|| Error::invalid("the input changed as it was read"));
        }
        let reading = Reading { long_arrays: None, ..self.reading };
        let mut decoder = Decoder::new(sections, reading, sink, warnings);
        decoder.elements(first.index..next.index, self.wire, self.meaning)
    }
}
