//! Cuts the bytes of one TCP stream into Levin frames. After a hole (bytes that the capture lacks),
//! it resynchronises at the next Levin signature.
//!
//! A stretch is a run of bytes with no hole in it. No frame spans two stretches.

use memchr::memmem;

use super::foreign::START_SIZE;
use crate::event::Sink;
use crate::formats::epee::levin::{Fragments, Frame, Origin, Reassembled, RecordWriter, SIGNATURE};
use crate::limits::CAPTURE_FOREIGN_BYTES;

#[derive(Default)]
pub(super) struct Framer {
    /// Bytes in order that make no whole frame yet.
    buffer: Vec<u8>,
    /// How many bytes at the start of `buffer` are known to begin no frame.
    stray: usize,
    fragments: Fragments,
    has_signature: bool,
    /// The stream's first bytes, which tell what it carries if that is not Levin.
    start: Vec<u8>,
    /// Stretches that ended in a hole before any signature showed that the stream is Levin.
    early_stretches: Vec<Vec<u8>>,
    early_size: usize,
    /// How many bytes were dropped because the stream seemed to be another protocol.
    discarded: usize,
    /// Whether any byte has left `buffer`, after which [`Framer::take_back`] is impossible.
    has_used_bytes: bool,
}

impl Framer {
    /// The first bytes of a stream that carried data, none of which was Levin.
    pub(super) fn foreign_start(&self) -> Option<&[u8]> {
        (!self.has_signature && !self.start.is_empty()).then_some(&self.start)
    }

    pub(super) fn has_unfinished_frame(&self) -> bool {
        self.has_signature && (!self.buffer.is_empty() || self.fragments.is_open())
    }

    /// Gives back every byte that was pushed, if none has been used yet.
    pub(super) fn take_back(&mut self) -> Option<Vec<u8>> {
        if self.has_used_bytes {
            return None;
        }
        Some(std::mem::take(self).buffer)
    }

    pub(super) fn push<S: Sink>(
        &mut self,
        bytes: &[u8],
        origin: Origin,
        records: &mut RecordWriter<'_, S>,
    ) {
        if !self.has_signature {
            self.start.extend(bytes.iter().take(START_SIZE - self.start.len()));
        }
        self.buffer.extend_from_slice(bytes);
        self.cut_frames(false, origin, records);
        if !self.has_signature && self.stray + self.early_size > CAPTURE_FOREIGN_BYTES {
            self.discard_stray_bytes();
        }
    }

    fn discard_stray_bytes(&mut self) {
        self.discarded += self.stray + self.early_size;
        self.buffer.drain(..self.stray);
        self.stray = 0;
        self.early_stretches.clear();
        self.early_size = 0;
        self.has_used_bytes = true;
    }

    /// Ends a stretch. The bytes left over can no longer become a frame, so they are unparsed.
    pub(super) fn end_stretch<S: Sink>(
        &mut self,
        origin: Origin,
        records: &mut RecordWriter<'_, S>,
    ) {
        self.cut_frames(true, origin, records);
        self.abandon_fragments(origin, records);
        let rest = std::mem::take(&mut self.buffer);
        self.stray = 0;
        self.has_used_bytes = true;
        if self.has_signature {
            self.unparsed(&rest, origin, records);
        } else if !rest.is_empty() {
            self.early_size += rest.len();
            self.early_stretches.push(rest);
        }
    }

    fn cut_frames<S: Sink>(
        &mut self,
        is_end: bool,
        origin: Origin,
        records: &mut RecordWriter<'_, S>,
    ) {
        let mut buffer = std::mem::take(&mut self.buffer);
        let mut used = 0;
        while let Some(start) = self.next_signature(&buffer) {
            match Frame::read(&buffer[start..]) {
                Some(frame) => {
                    self.unparsed(&buffer[used..start], origin, records);
                    self.frame(frame, origin, records);
                    used = start + frame.bytes.len();
                    self.stray = used;
                }
                // The incomplete frame's length may be wrong, and whole frames may follow its
                // header.
                None if is_end => self.stray = start + 1,
                None => break,
            }
        }
        buffer.drain(..used);
        self.stray -= used;
        self.has_used_bytes |= used > 0;
        // An idle connection keeps no memory.
        self.buffer = if buffer.is_empty() { Vec::new() } else { buffer };
    }

    /// The offset of the next Levin signature in `buffer`. The bytes before it become stray.
    fn next_signature(&mut self, buffer: &[u8]) -> Option<usize> {
        let unsearched = &buffer[self.stray..];
        let found = if unsearched.starts_with(&SIGNATURE) {
            Some(0)
        } else {
            memmem::find(unsearched, &SIGNATURE)
        };
        let Some(distance) = found else {
            // The last bytes may be the start of a signature.
            self.stray += unsearched.len().saturating_sub(SIGNATURE.len() - 1);
            return None;
        };
        self.stray += distance;
        self.has_signature = true;
        Some(self.stray)
    }

    fn frame<S: Sink>(
        &mut self,
        frame: Frame<'_>,
        origin: Origin,
        records: &mut RecordWriter<'_, S>,
    ) {
        match self.fragments.take(frame) {
            Ok(Reassembled::Whole(frame)) => records.frame(frame, Some(origin)),
            Ok(Reassembled::Pending) => {}
            Ok(Reassembled::Joined(joined)) => records.joined(&joined, Some(origin)),
            // With the earlier fragments abandoned, this frame may begin a new message.
            Err(_) if self.fragments.is_open() => {
                self.abandon_fragments(origin, records);
                self.frame(frame, origin, records);
            }
            Err(_) => self.unparsed(frame.bytes, origin, records),
        }
    }

    fn abandon_fragments<S: Sink>(&mut self, origin: Origin, records: &mut RecordWriter<'_, S>) {
        let bodies = self.fragments.abandon();
        if !bodies.is_empty() {
            records.unparsed(&bodies, origin);
        }
    }

    /// Emits `bytes` as an unparsed record, after the stretches that were kept from before the
    /// stream proved to be Levin.
    fn unparsed<S: Sink>(
        &mut self,
        bytes: &[u8],
        origin: Origin,
        records: &mut RecordWriter<'_, S>,
    ) {
        if self.discarded > 0 {
            let size = std::mem::take(&mut self.discarded);
            let from = origin.source;
            let message = format!(
                "the first {size} bytes from {from} held no Levin signature and are not shown"
            );
            records.warnings.add(message);
        }
        for stretch in self.early_stretches.drain(..) {
            records.unparsed(&stretch, origin);
        }
        if !bytes.is_empty() {
            records.unparsed(bytes, origin);
        }
    }
}
