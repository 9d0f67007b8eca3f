//! The fast path for the elements of long arrays that have no definition.
//!
//! It accepts only what monerod writes: valid sections whose keys ascend. Such keys cannot repeat,
//! and valid data needs no path for an error, so it keeps track of neither. On anything else it
//! returns `None`, and the full decoder reads the element.

use super::leaf;
use super::text::KeyName;
use super::wire::{ARRAY_FLAG, WireType, ascends, read_varint};
use crate::binary::Cursor;
use crate::diagnostic::Span;
use crate::event::Sink;
use crate::limits::EPEE_DEPTH;

/// Emits `count` values from `bytes`, inside `depth` sections, and returns the bytes after them.
/// Returns `None` at anything that might be an error or a warning.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn elements<'a, S: Sink>(
    count: u64,
    wire: WireType,
    bytes: &'a [u8],
    depth: usize,
    sink: &mut S,
) -> Option<&'a [u8]> {
    match wire {
        WireType::Array => None,
        WireType::Object => sections(count, bytes, depth + 1, sink),
        _ if sink.is_discarding() && wire.is_integer() => {
            bytes.get(usize::try_from(count).ok()?.checked_mul(wire.width())?..)
        }
        _ => {
            let mut cursor = Cursor::new(bytes);
            for _ in 0..count {
                leaf::read(&mut cursor, wire).ok()?.0.emit_schemaless("", Span::NONE, sink);
            }
            Some(cursor.rest())
        }
    }
}

fn sections<'a>(
    count: u64,
    bytes: &'a [u8],
    depth: usize,
    sink: &mut impl Sink,
) -> Option<&'a [u8]> {
    if depth > EPEE_DEPTH {
        return None;
    }
    let mut cursor = Cursor::new(bytes);
    for _ in 0..count {
        sink.begin_object("");
        let mut last_key: &[u8] = &[];
        for _ in 0..read_varint(&mut cursor, "").ok()?.value {
            let length = cursor.byte("").ok()?;
            let (key, code) = (cursor.take(length.into(), "").ok()?, cursor.byte("").ok()?);
            last_key = ascends(last_key, key).then_some(key)?;
            KeyName(key).emit(sink);
            cursor = Cursor::new(value(code, cursor, depth, sink)?);
        }
        sink.end_object();
    }
    Some(cursor.rest())
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn value<'a>(
    code: u8,
    mut cursor: Cursor<'a>,
    depth: usize,
    sink: &mut impl Sink,
) -> Option<&'a [u8]> {
    let wire = WireType::from_code(code & !ARRAY_FLAG)?;
    if code & ARRAY_FLAG == 0 {
        return elements(1, wire, cursor.rest(), depth, sink);
    }
    let count = read_varint(&mut cursor, "").ok()?.value;
    if wire.is_unreadable_to_monerod(count, cursor.remaining()) {
        return None;
    }
    sink.begin_array("");
    elements(count, wire, cursor.rest(), depth, sink).inspect(|_| sink.end_array())
}
