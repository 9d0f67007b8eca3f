//! JSON that several threads write, each a piece at a time, put together in order.

use std::sync::Mutex;

use super::buffer::{Buffer, Written};
use super::{JsonSink, Outlet};
use crate::diagnostic::{Result, Warnings};
use crate::event::Pieces;
use crate::runtime::parallel::{self, PIECE_SIZE};

/// Room for the JSON of a usual piece, which is then handed over without a copy.
const PIECE_CAPACITY: usize = 4 * PIECE_SIZE;

/// A piece that overflows gives back more buffers than it took.
const MOST_SPARES: usize = 32;

/// What the thread that writes a piece sends back.
struct FromPiece {
    json: Written,
    /// How the piece ended, if this is the last of it.
    end: Option<(Warnings, Result<()>)>,
}

impl Outlet for &mut dyn FnMut(FromPiece) {
    fn write(&mut self, bytes: &[u8]) {
        let json = Written { bytes: bytes.to_vec(), length: bytes.len() };
        self(FromPiece { json, end: None });
    }
}

/// Buffers that are free. A new one would have to be cleared, and its pages be mapped.
#[derive(Default)]
pub(super) struct Spares(Mutex<Vec<Vec<u8>>>);

impl Spares {
    fn take(&self) -> Vec<u8> {
        let spare = parallel::lock(&self.0).pop();
        spare.unwrap_or_else(|| vec![0; PIECE_CAPACITY])
    }

    fn give_back(&self, buffer: Vec<u8>) {
        let mut spares = parallel::lock(&self.0);
        if buffer.len() == PIECE_CAPACITY && spares.len() < MOST_SPARES {
            spares.push(buffer);
        }
    }
}

impl JsonSink<'_> {
    pub(super) fn pieces_in_parallel(
        &mut self,
        pieces: &impl Pieces,
        warnings: &mut Warnings,
    ) -> Result<()> {
        let (is_array, is_in_item, spares) =
            (self.is_array, self.is_in_item, std::mem::take(&mut self.spares));
        let write = |piece, cache: &mut _, mut send: &mut dyn FnMut(FromPiece)| {
            let mut warnings = Warnings::default();
            let buffer = Buffer::new(spares.take(), &mut send, is_in_item);
            let mut sink = JsonSink {
                buffer,
                is_array,
                has_items: true,
                is_in_item,
                spares: Spares::default(),
            };
            let outcome = pieces.emit(piece, cache, &mut sink, &mut warnings);
            if !is_in_item {
                sink.buffer.drop_open_item();
            }
            let json = sink.buffer.into_written();
            send(FromPiece { json, end: Some((warnings, outcome)) });
        };
        let outcome = parallel::in_order(pieces.count(), write, |FromPiece { json, end }| {
            spares.give_back(self.take_over(json));
            let Some((of_piece, outcome)) = end else { return Ok(()) };
            warnings.absorb(of_piece);
            outcome
        });
        self.spares = spares;
        outcome
    }

    /// The JSON stays in the buffer until more comes, since its last comma may be taken back.
    /// Returns a buffer that is now free.
    fn take_over(&mut self, mut json: Written) -> Vec<u8> {
        let must_hold_back = self.is_in_item && !self.buffer.passes_parts();
        if must_hold_back || json.length == 0 {
            self.buffer.push(&json.bytes[..json.length]);
            return json.bytes;
        }
        if self.is_in_item {
            return self.buffer.continue_with(json);
        }
        if self.is_array && !self.has_items {
            json.bytes[0] = b'[';
        }
        self.has_items = true;
        let free = self.buffer.continue_with(json);
        self.buffer.end_item();
        free
    }
}
