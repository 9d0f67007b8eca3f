//! The cursor that enforces the order of the heap.

use super::Decoder;
use crate::binary::Cursor;
use crate::diagnostic::wording::{count, quote_bytes};
use crate::diagnostic::{Error, Result, Span};
use crate::event::Sink;
use crate::formats::psibase::types::{EMPTY, NONE, OFFSET_SIZE};

/// The bytes of one value that stands alone: the input, or the inside of a Variant or FracPack.
pub(super) struct Heap<'b> {
    /// They end where the value must, and start where the input does.
    pub(super) bytes: &'b [u8],
    pub(super) position: usize,
    /// The unknown fields whose data starts at the cursor. Their length is unknown, so the next
    /// item may start anywhere after it.
    skipped: Option<Box<Skipped>>,
}

struct Skipped {
    owner: String,
    slots: Span,
    data_start: usize,
}

impl<'b> Heap<'b> {
    pub(super) fn new(bytes: &'b [u8], position: usize) -> Self {
        Heap { bytes, position, skipped: None }
    }

    pub(super) fn is_skipping(&self) -> bool {
        self.skipped.is_some()
    }

    /// Passes over `length` bytes, and returns where they start.
    #[inline(always)]
    pub(super) fn take(&mut self, length: usize, what: &str) -> Result<usize> {
        if length > self.bytes.len() - self.position {
            return Err(
                Cursor::starting_at(self.bytes, self.position).too_short(length as u64, what)
            );
        }
        self.position += length;
        Ok(self.position - length)
    }

    #[inline(always)]
    pub(super) fn u32_at(&self, at: usize) -> u32 {
        unsigned(&self.bytes[at..at + OFFSET_SIZE]) as u32
    }

    /// Where the offset in the slot at `at` points, if that is after the cursor and within bounds.
    #[inline]
    fn target(&self, at: usize) -> Result<usize> {
        let (offset, span) = (self.u32_at(at), Span::at(at, OFFSET_SIZE));
        let target = at.saturating_add(offset as usize);
        if (offset as usize) < OFFSET_SIZE {
            return Err(bad_offset(offset, span));
        }
        if target < self.position || target > self.bytes.len() {
            return Err(self.misplaced(target, span));
        }
        Ok(target)
    }

    #[cold]
    fn misplaced(&self, target: usize, slot: Span) -> Error {
        let fault = match target {
            _ if target > self.bytes.len() => "beyond the end of the data",
            _ if target < self.position => "back into data that was already read",
            _ => "past a gap",
        };
        Error::invalid(format!("an offset points {fault}"))
            .expected(
                format_args!("the offset of byte {}", self.position),
                format_args!("that of byte {target}"),
            )
            .at(slot)
    }
}

/// A little-endian integer of 1, 2, 4 or 8 bytes.
#[inline(always)]
pub(super) fn unsigned(bytes: &[u8]) -> u64 {
    match *bytes {
        [a, b, c, d, e, f, g, h] => u64::from_le_bytes([a, b, c, d, e, f, g, h]),
        [a, b, c, d] => u32::from_le_bytes([a, b, c, d]).into(),
        [a, b] => u16::from_le_bytes([a, b]).into(),
        _ => bytes[0].into(),
    }
}

#[cold]
pub(super) fn bad_offset(offset: u32, slot: Span) -> Error {
    let meaning = match offset {
        EMPTY => "which is only for an empty list or string",
        NONE => "which is only for an option that is none",
        _ => "which is reserved",
    };
    Error::invalid("an offset is invalid")
        .expected("4 or more", format_args!("{offset}, {meaning}"))
        .at(slot)
}

impl<S: Sink> Decoder<'_, S> {
    /// Moves the cursor to where the offset in the slot at `at` points.
    #[inline(always)]
    pub(super) fn follow(&mut self, at: usize, heap: &mut Heap<'_>) -> Result<()> {
        let offset = heap.u32_at(at) as usize;
        let points_to_cursor = offset >= OFFSET_SIZE && heap.position.wrapping_sub(at) == offset;
        if !points_to_cursor || heap.is_skipping() {
            self.follow_past_unknown_data(at, heap)?;
        }
        let target = heap.position;
        self.sink.framing(Span::at(at, OFFSET_SIZE), format_args!("offset → {target:04x}"));
        Ok(())
    }

    /// Only the data of unknown fields may lie between the cursor and an offset's target.
    #[cold]
    fn follow_past_unknown_data(&mut self, at: usize, heap: &mut Heap<'_>) -> Result<()> {
        let target = heap.target(at)?;
        if !heap.is_skipping() {
            return Err(heap.misplaced(target, Span::at(at, OFFSET_SIZE)));
        }
        self.end_skipping(heap, target);
        Ok(())
    }

    /// Passes over a container's size and as many bytes, and returns those.
    #[inline(always)]
    pub(super) fn sized_content(&mut self, heap: &mut Heap<'_>) -> Result<Span> {
        let at = heap.take(OFFSET_SIZE, "a size")?;
        let size = heap.u32_at(at) as usize;
        self.sink.framing(Span::at(at, OFFSET_SIZE), format_args!("size: {size}"));
        Ok(Span::at(heap.take(size, "content")?, size))
    }

    /// The content of the container whose slot is at `at`.
    #[inline]
    pub(super) fn follow_to_content(&mut self, at: usize, heap: &mut Heap<'_>) -> Result<Span> {
        if heap.u32_at(at) == EMPTY {
            self.sink.framing(Span::at(at, OFFSET_SIZE), format_args!("empty"));
            return Ok(Span::at(at + OFFSET_SIZE, 0));
        }
        self.follow(at, heap)?;
        let content = self.sized_content(heap)?;
        if content.len() == 0 {
            return Err(Error::invalid("an empty container lies in the heap")
                .expected("the offset 0", "a real offset")
                .at(Span::at(at, OFFSET_SIZE)));
        }
        Ok(content)
    }

    /// Skips the slots that a newer schema has after the known members, and their data.
    #[cold]
    pub(super) fn skip_unknown(&mut self, slots: Span, heap: &mut Heap<'_>) -> Result<()> {
        if !slots.len().is_multiple_of(OFFSET_SIZE) {
            return Err(Error::invalid("the bytes after the known members are not whole slots")
                .expected("a multiple of 4 bytes", slots.len())
                .at(slots));
        }
        self.saw_unknown_fields = true;
        let mut data_start = None;
        for at in slots.range().step_by(OFFSET_SIZE) {
            match heap.u32_at(at) {
                EMPTY | NONE => {
                    self.sink.framing(Span::at(at, OFFSET_SIZE), format_args!("unknown field"))
                }
                _ if data_start.is_none() => {
                    data_start = Some(self.follow(at, heap).map(|()| heap.position)?)
                }
                _ => {
                    heap.position = heap.target(at)?;
                    self.sink.framing(
                        Span::at(at, OFFSET_SIZE),
                        format_args!("offset → {:04x}", heap.position),
                    );
                }
            }
        }
        let owner = self.whereabouts();
        match data_start {
            Some(data_start) => heap.skipped = Some(Box::new(Skipped { owner, slots, data_start })),
            None => self.warnings.example("unknown", || {
                format!(
                    "{owner} has unknown fields, all empty: {}",
                    quote_bytes(&heap.bytes[slots.range()])
                )
            }),
        }
        Ok(())
    }

    #[cold]
    fn end_skipping(&mut self, heap: &mut Heap<'_>, end: usize) {
        if let Some(skipped) = heap.skipped.take() {
            let data = Span::new(skipped.data_start, end);
            self.sink.framing(data, format_args!("data of unknown fields"));
            let [slots, data] = [skipped.slots, data].map(|span| &heap.bytes[span.range()]);
            self.warnings.example("unknown", || {
                format!(
                    "{} has unknown fields, from a newer schema; skipped the slots {} and the \
                     data {}",
                    skipped.owner,
                    quote_bytes(slots),
                    quote_bytes(data)
                )
            });
        }
        heap.position = end;
    }

    /// Checks that the value has used all its bytes.
    #[inline]
    pub(super) fn close(&mut self, heap: &mut Heap<'_>) -> Result<()> {
        let left = Span::new(heap.position, heap.bytes.len());
        if heap.skipped.is_some() {
            self.end_skipping(heap, left.end);
        } else if left.len() > 0 {
            return Err(Error::invalid("bytes are left over after the value")
                .expected("the end of the data", count(left.len(), "more byte"))
                .at(left));
        }
        Ok(())
    }
}
