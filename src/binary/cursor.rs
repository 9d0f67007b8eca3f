//! A position in a run of bytes that never reads, or reserves, past their end.

use crate::diagnostic::wording::count;
use crate::diagnostic::{Error, Result, Span};

/// Reads forward through bytes. Offsets always count from the start of the outermost input.
#[derive(Clone, Debug)]
pub(crate) struct Cursor<'a> {
    bytes: &'a [u8],
    /// The part of `bytes` that is still to be read.
    rest: &'a [u8],
}

impl<'a> Cursor<'a> {
    #[inline(always)]
    pub(crate) fn new(bytes: &'a [u8]) -> Self {
        Cursor { bytes, rest: bytes }
    }

    /// A cursor that has already passed `position` bytes, or all of them if there are fewer.
    #[inline(always)]
    pub(crate) fn starting_at(bytes: &'a [u8], position: usize) -> Self {
        Cursor { bytes, rest: &bytes[position.min(bytes.len())..] }
    }

    #[inline(always)]
    pub(crate) fn moved_to(&self, position: usize) -> Self {
        Cursor::starting_at(self.bytes, position)
    }

    #[inline(always)]
    pub(crate) fn position(&self) -> usize {
        self.bytes.len() - self.rest.len()
    }

    #[inline(always)]
    pub(crate) fn remaining(&self) -> usize {
        self.rest.len()
    }

    #[inline(always)]
    pub(crate) fn rest(&self) -> &'a [u8] {
        self.rest
    }

    /// The span from `start` up to the current position.
    #[inline(always)]
    pub(crate) fn since(&self, start: usize) -> Span {
        Span::new(start, self.position())
    }

    /// The next `length` bytes. `what` names them if they are not there.
    #[inline(always)]
    pub(crate) fn take(&mut self, length: u64, what: &str) -> Result<&'a [u8]> {
        match usize::try_from(length).ok().and_then(|length| self.rest.split_at_checked(length)) {
            Some((taken, rest)) => {
                self.rest = rest;
                Ok(taken)
            }
            None => Err(self.too_short(length, what)),
        }
    }

    #[inline(always)]
    pub(crate) fn array<const N: usize>(&mut self, what: &str) -> Result<[u8; N]> {
        match self.rest.split_first_chunk() {
            Some((&taken, rest)) => {
                self.rest = rest;
                Ok(taken)
            }
            None => Err(self.too_short(N as u64, what)),
        }
    }

    #[inline(always)]
    pub(crate) fn byte(&mut self, what: &str) -> Result<u8> {
        self.array(what).map(|[byte]| byte)
    }

    /// A little-endian unsigned integer of 1, 2, 4 or 8 bytes.
    #[inline(always)]
    pub(crate) fn unsigned(&mut self, width: usize, what: &str) -> Result<u64> {
        Ok(match width {
            1 => self.byte(what)?.into(),
            2 => u16::from_le_bytes(self.array(what)?).into(),
            4 => u32::from_le_bytes(self.array(what)?).into(),
            _ => u64::from_le_bytes(self.array(what)?),
        })
    }

    /// The error for wanting `length` bytes here.
    #[inline(always)]
    pub(crate) fn too_short(&self, length: u64, what: &str) -> Error {
        // The cursor itself is not passed on, so that it can stay in registers.
        ends_too_soon(Span::new(self.position(), self.bytes.len()), length, what)
    }
}

#[cold]
#[inline(never)]
fn ends_too_soon(left: Span, length: u64, what: &str) -> Error {
    let found = match left.len() {
        0 => "the end of the data".to_owned(),
        left => format!("only {}", count(left, "byte")),
    };
    Error::invalid("the data ends too soon")
        .expected(format!("{what} of {}", count(length, "byte")), found)
        .at(left)
}
