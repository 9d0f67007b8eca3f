//! The cursor over packed bytes, which enforces the order of the heap, and its integer readers.

use crate::binary::Cursor;
use crate::diagnostic::{Error, Result, Span};
use crate::formats::psibase::types::{EMPTY, Int, NONE, OFFSET_SIZE};

/// A cursor in one value that stands alone: the input, or the inside of a Variant or FracPack.
/// Every offset must point at the cursor, which rules out gaps, overlaps and cycles.
pub(super) struct Heap<'b> {
    /// The input from its first byte, so that positions are absolute, to the end of this value.
    pub(super) bytes: &'b [u8],
    pub(super) position: usize,
    /// The unknown fields whose data starts at the cursor. Their length is unknown, so the next
    /// item may start anywhere after it.
    pub(super) skipped: Option<Box<Skipped>>,
}

/// Fields that the schema does not know, kept for a warning until the end of their data is found.
pub(super) struct Skipped {
    /// The location of the record that has the fields.
    pub(super) owner: String,
    pub(super) slots: Span,
    pub(super) data_start: usize,
}

impl<'b> Heap<'b> {
    pub(super) fn new(bytes: &'b [u8], position: usize) -> Self {
        Heap { bytes, position, skipped: None }
    }

    pub(super) fn is_skipping(&self) -> bool {
        self.skipped.is_some()
    }

    /// Consumes `length` bytes, and returns where they start. `what` names them in an error.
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

    /// Returns where the offset in the slot at `at` points, which must be in bounds and not before
    /// the cursor.
    #[inline]
    pub(super) fn target(&self, at: usize) -> Result<usize> {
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
    pub(super) fn misplaced(&self, target: usize, slot: Span) -> Error {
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

/// Reads a little-endian integer of 1, 2, 4 or 8 bytes.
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

/// Reads an integer of any width and sign. Only one of 1 bit can be invalid.
#[inline(always)]
pub(super) fn read_int(int: Int, bytes: &[u8], span: Span) -> Result<i128> {
    let (bits, unused) = (unsigned(&bytes[span.range()]), 64 - 8 * span.len());
    let value: i128 =
        if int.is_signed { ((bits << unused) as i64 >> unused).into() } else { bits.into() };
    if int.bits == 1 && !int.range().contains(&value) {
        return Err(bad_bit(int, bits, span));
    }
    Ok(value)
}

#[cold]
fn bad_bit(int: Int, bits: u64, span: Span) -> Error {
    let expected = if int.is_signed { "0x00 or 0xff" } else { "0 or 1" };
    Error::invalid("a bool, or a 1-bit integer, is invalid")
        .expected(expected, format_args!("{bits:#04x}"))
        .at(span)
}
