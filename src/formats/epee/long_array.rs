//! Long arrays, cut into pieces that several threads can write out.
//!
//! The format has no offsets, so it is the rehearsal that notes where elements start.

use foldhash::HashMap;

use super::decode::{Decoder, Meaning, Reading};
use super::wire::{Sections, Varint, WireType};
use crate::model::parallel::{FEWEST_PIECES, PIECE_SIZE, Pieces};
use crate::model::{Result, Sink, Warnings};

/// Arrays with fewer elements are never cut, and so cost no bookkeeping.
pub(super) const FEWEST_ELEMENTS: u64 = 256;

/// The first element of a piece, and its offset.
#[derive(Clone, Copy)]
struct Cut {
    index: usize,
    position: usize,
}

/// The cuts of each long array of one storage, by the offset of its first element.
/// The last cut is the array's end.
#[derive(Default)]
pub(super) struct LongArrays(HashMap<usize, Vec<Cut>>);

impl<'s, S: Sink> Decoder<'_, 's, S> {
    /// The elements of an array that may be long.
    pub(super) fn many_elements(
        &mut self,
        count: Varint,
        wire: WireType,
        meaning: Meaning<'s>,
    ) -> Result<()> {
        let (start, count) = (self.sections.cursor.position(), count.value as usize);
        if S::IS_DISCARDING {
            return self.note_cuts(count, wire, meaning);
        }
        let Some(cuts) = self.reading.long_arrays.and_then(|arrays| arrays.0.get(&start)) else {
            return self.elements(0..count, wire, meaning);
        };
        let array =
            LongArray { sections: &self.sections, reading: self.reading, wire, meaning, cuts };
        self.sink.pieces(&array, self.warnings)?;
        let end = cuts[cuts.len() - 1].position;
        self.sections.cursor.take((end - start) as u64, "an array").map(|_| ())
    }

    fn note_cuts(&mut self, count: usize, wire: WireType, meaning: Meaning<'s>) -> Result<()> {
        let start = self.sections.cursor.position();
        let mut cuts = vec![Cut { index: 0, position: start }];
        for index in 1..=count {
            self.elements(index - 1..index, wire, meaning)?;
            let position = self.sections.cursor.position();
            if index == count || position - cuts[cuts.len() - 1].position >= PIECE_SIZE {
                cuts.push(Cut { index, position });
                preload(self.sections.cursor.rest());
            }
        }
        if cuts.len() > FEWEST_PIECES {
            self.found_arrays.0.insert(start, cuts);
        }
        Ok(())
    }
}

/// Brings the next piece into the cache in one sweep. Each length that the decoder reads says
/// where the next one is, so it would wait for them one by one.
fn preload(rest: &[u8]) {
    const CACHE_LINE: usize = 64;
    let lines = rest[..rest.len().min(PIECE_SIZE)].iter().step_by(CACHE_LINE);
    std::hint::black_box(lines.fold(0, |sum, byte| sum ^ byte));
}

struct LongArray<'l, 's> {
    sections: &'l Sections<'l>,
    reading: Reading<'s>,
    wire: WireType,
    meaning: Meaning<'s>,
    cuts: &'l [Cut],
}

impl Pieces for LongArray<'_, '_> {
    type Cache = ();

    fn count(&self) -> usize {
        self.cuts.len() - 1
    }

    fn emit<S: Sink>(
        &self,
        piece: usize,
        (): &mut (),
        sink: &mut S,
        warnings: &mut Warnings,
    ) -> Result<()> {
        let (first, next) = (self.cuts[piece], self.cuts[piece + 1]);
        let reading = Reading { long_arrays: None, ..self.reading };
        let sections = self.sections.fork(first.position);
        preload(sections.cursor.rest());
        Decoder::new(sections, reading, sink, warnings).elements(
            first.index..next.index,
            self.wire,
            self.meaning,
        )
    }
}
