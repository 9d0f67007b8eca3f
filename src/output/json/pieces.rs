//! JSON that several threads write, each a piece at a time, put together in order.

use super::{JsonSink, Outlet};
use crate::model::parallel::{self, PIECE_SIZE, Pieces};
use crate::model::{Result, Warnings};

/// Room for the JSON of a usual piece, which is then handed over without a copy.
const PIECE_CAPACITY: usize = 4 * PIECE_SIZE;

/// What the thread that writes a piece sends back.
enum FromPiece {
    Json(Vec<u8>),
    End(Warnings, Result<()>),
}

impl Outlet for &mut dyn FnMut(FromPiece) {
    fn write(&mut self, bytes: &[u8]) {
        self(FromPiece::Json(bytes.to_vec()));
    }
}

impl JsonSink<'_> {
    pub(super) fn pieces_in_parallel(
        &mut self,
        pieces: &impl Pieces,
        warnings: &mut Warnings,
    ) -> Result<()> {
        let (is_array, is_in_item) = (self.is_array, self.is_in_item);
        let write = |piece, cache: &mut _, mut send: &mut dyn FnMut(FromPiece)| {
            let mut warnings = Warnings::default();
            let mut sink = JsonSink {
                buffer: Vec::with_capacity(PIECE_CAPACITY),
                out: &mut send,
                is_array,
                has_items: true,
                is_in_item,
                whole: 0,
                spill_size: PIECE_CAPACITY,
                early_spill_size: if is_in_item { PIECE_CAPACITY } else { usize::MAX },
            };
            let outcome = pieces.emit(piece, cache, &mut sink, &mut warnings);
            let mut rest = sink.buffer;
            if !is_in_item {
                rest.truncate(sink.whole);
            }
            send(FromPiece::Json(rest));
            send(FromPiece::End(warnings, outcome));
        };
        parallel::in_order(pieces.count(), write, |sent| match sent {
            FromPiece::Json(json) => {
                self.take_over(json);
                Ok(())
            }
            FromPiece::End(of_piece, outcome) => {
                warnings.absorb(of_piece);
                outcome
            }
        })
    }

    /// The JSON stays in the buffer until more comes, since its last comma may be taken back.
    fn take_over(&mut self, json: Vec<u8>) {
        let must_hold_back = self.is_in_item && self.early_spill_size == usize::MAX;
        if must_hold_back || json.is_empty() {
            return self.buffer.extend(json);
        }
        self.spill_all();
        self.buffer = json;
        if !self.is_in_item {
            if self.is_array && !self.has_items {
                self.buffer[0] = b'[';
            }
            self.has_items = true;
            self.whole = self.buffer.len();
        }
    }
}
