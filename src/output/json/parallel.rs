//! JSON that several threads write, each a chunk at a time, put together in order.

use std::sync::Mutex;

use super::buffer::{Buffer, Written};
use super::{JsonSink, Writer};
use crate::diagnostic::{Error, Result, Warnings};
use crate::event::Chunks;
use crate::runtime::parallel::{self, CHUNK_SIZE};

/// Room for the JSON of a usual chunk, which is then handed over without a copy.
const CHUNK_CAPACITY: usize = 4 * CHUNK_SIZE;

/// A chunk that overflows gives back more buffers than it took.
const MAX_SPARES: usize = 32;

/// What the thread that writes a chunk sends back.
struct FromChunk {
    json: Written,
    /// How the chunk ended, if this is the last of it.
    end: Option<(Warnings, Result<()>)>,
}

impl Writer for &mut dyn FnMut(FromChunk) {
    fn write(&mut self, bytes: &[u8]) {
        let json = Written { bytes: bytes.to_vec(), length: bytes.len() };
        self(FromChunk { json, end: None });
    }
}

/// Buffers that are free. A new one would have to be cleared, and its pages be mapped.
#[derive(Default)]
pub(super) struct Spares(Mutex<Vec<Vec<u8>>>);

impl Spares {
    fn take(&self) -> Vec<u8> {
        let spare = parallel::lock(&self.0).pop();
        spare.unwrap_or_else(|| vec![0; CHUNK_CAPACITY])
    }

    fn give_back(&self, buffer: Vec<u8>) {
        let mut spares = parallel::lock(&self.0);
        if buffer.len() == CHUNK_CAPACITY && spares.len() < MAX_SPARES {
            spares.push(buffer);
        }
    }
}

impl JsonSink<'_> {
    pub(super) fn chunks_in_parallel(
        &mut self,
        chunks: &impl Chunks,
        warnings: &mut Warnings,
    ) -> Result<()> {
        let (is_array, is_in_item, spares) =
            (self.is_array, self.is_in_item, std::mem::take(&mut self.spares));
        let write = |chunk, cache: &mut _, mut send: &mut dyn FnMut(FromChunk)| {
            let mut warnings = Warnings::default();
            let buffer = Buffer::new(spares.take(), &mut send, is_in_item);
            let mut sink = JsonSink {
                buffer,
                is_array,
                has_items: true,
                is_in_item,
                spares: Spares::default(),
            };
            let outcome = chunks.emit(chunk, cache, &mut sink, &mut warnings);
            if !is_in_item {
                sink.buffer.drop_open_item();
            }
            let json = sink.buffer.into_written();
            send(FromChunk { json, end: Some((warnings, outcome)) });
        };
        let outcome = parallel::in_order(chunks.count(), write, |FromChunk { json, end }| {
            spares.give_back(self.take_over(json));
            if self.buffer.has_failed() {
                // The owner of the writer has the cause, and reports that.
                return Err(Error::unwritable(std::io::ErrorKind::Other.into()));
            }
            let Some((of_chunk, outcome)) = end else { return Ok(()) };
            warnings.absorb(of_chunk);
            outcome
        });
        self.spares = spares;
        outcome
    }

    /// Appends the JSON of a chunk. It stays in the buffer until more comes, since its last comma may be taken back.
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
