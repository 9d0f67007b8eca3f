//! Reads the values that are neither sections nor arrays, and emits them by their wire type or as
//! the kind that a definition gives them.

use std::fmt;
use std::net::{Ipv4Addr, Ipv6Addr};

use super::kind::{Base, Item};
use super::text::as_text;
use super::wire::{Varint, WireType, read_varint};
use crate::binary::Cursor;
use crate::diagnostic::wording::count;
use crate::diagnostic::{Error, Result, Span};
use crate::event::{BytesFormat, Scalar, Sink};

#[derive(Clone, Copy)]
pub(super) enum Leaf<'a> {
    Integer(i128),
    Float(f64),
    Bool(bool),
    String { length: Varint, bytes: &'a [u8] },
}

/// Reads a value of any type but `Object` and `Array`. The span leaves out a string's length.
#[inline(always)]
pub(super) fn read<'a>(cursor: &mut Cursor<'a>, wire: WireType) -> Result<(Leaf<'a>, Span)> {
    let mut start = cursor.position();
    let leaf = match wire {
        WireType::String => {
            let length = read_varint(cursor, "a string's length")?;
            start = cursor.position();
            Leaf::String { length, bytes: cursor.take(length.value, "a string")? }
        }
        WireType::F64 => Leaf::Float(f64::from_le_bytes(cursor.array("a double")?)),
        WireType::Bool => match cursor.byte("a bool")? {
            byte @ (0 | 1) => Leaf::Bool(byte == 1),
            other => {
                return Err(Error::invalid("a bool is invalid")
                    .expected("0 or 1", other)
                    .at(cursor.since(start)));
            }
        },
        _ => Leaf::Integer(read_integer(cursor, wire)?),
    };
    Ok((leaf, cursor.since(start)))
}

#[inline(always)]
fn read_integer(cursor: &mut Cursor<'_>, wire: WireType) -> Result<i128> {
    let bits = cursor.unsigned(wire.width(), "an integer")?;
    let unused = 64 - 8 * wire.width();
    Ok(if wire.is_signed() { ((bits << unused) as i64 >> unused).into() } else { bits.into() })
}

#[inline(always)]
fn integer(value: i128) -> Scalar<'static> {
    u64::try_from(value).map_or(Scalar::Signed(value as i64), Scalar::Unsigned)
}

impl Leaf<'_> {
    /// Emits the value by its wire type, for a field that has no definition.
    #[inline(always)]
    pub(super) fn emit_schemaless<S: Sink + ?Sized>(
        self,
        type_name: &str,
        span: Span,
        sink: &mut S,
    ) {
        match self {
            _ if sink.is_discarding() => {}
            Leaf::Integer(value) => sink.scalar(integer(value), type_name, span),
            Leaf::Float(value) => sink.scalar(Scalar::Float(value), type_name, span),
            Leaf::Bool(value) => sink.scalar(Scalar::Bool(value), type_name, span),
            Leaf::String { bytes, .. } => match as_text(bytes) {
                Some(text) => sink.scalar(Scalar::Text(text), type_name, span),
                None => {
                    sink.scalar(Scalar::Bytes(bytes, BytesFormat::PrefixedHex), type_name, span)
                }
            },
        }
    }

    /// Emits the value as `base`, which the schema calls `name`. The caller has checked that `base`
    /// matches the value's wire type.
    pub(super) fn emit_as(
        self,
        base: Base,
        name: &str,
        span: Span,
        sink: &mut impl Sink,
    ) -> Result<()> {
        match (self, base) {
            (Leaf::Integer(value), Base::Integer(wire)) if wire.range().contains(&value) => {
                sink.scalar(integer(value), name, span)
            }
            (Leaf::Integer(value), Base::Ipv4) if WireType::U32.range().contains(&value) => {
                let address = Ipv4Addr::from((value as u32).to_le_bytes());
                sink.scalar(Scalar::Escaped(&address.to_string()), name, span);
            }
            (Leaf::Integer(value), _) => return Err(mismatch(name, value).at(span)),
            (Leaf::String { bytes, .. }, _) if base != Base::String => {
                emit_string_as(bytes, base, name, span, sink)?
            }
            _ => self.emit_schemaless(name, span, sink),
        }
        Ok(())
    }
}

pub(super) fn mismatch(expected: impl fmt::Display, found: impl fmt::Display) -> Error {
    Error::invalid("a field does not fit its definition").expected(expected, found)
}

fn emit_string_as(
    bytes: &[u8],
    base: Base,
    name: &str,
    span: Span,
    sink: &mut impl Sink,
) -> Result<()> {
    match (base, <[u8; 16]>::try_from(bytes)) {
        (Base::Bytes(length), _) if length.is_none_or(|length| length == bytes.len()) => {
            sink.scalar(Scalar::Bytes(bytes, BytesFormat::Hex), name, span);
        }
        (Base::Uuid, Ok(_)) => {
            let groups = [0..4, 4..6, 6..8, 8..10, 10..16].map(|group| hex::encode(&bytes[group]));
            sink.scalar(Scalar::Escaped(&groups.join("-")), name, span);
        }
        (Base::Ipv6, Ok(octets)) => {
            sink.scalar(Scalar::Escaped(&Ipv6Addr::from(octets).to_string()), name, span)
        }
        (Base::Packed(item), _) if bytes.len().is_multiple_of(item.size()) => {
            emit_packed(bytes, item, name, span, sink)?
        }
        (Base::Varints, _) => emit_varints(bytes, span, sink)?,
        _ => {
            return Err(
                mismatch(name, format_args!("a string of {}", count(bytes.len(), "byte"))).at(span)
            );
        }
    }
    Ok(())
}

fn emit_packed(
    bytes: &[u8],
    item: Item,
    name: &str,
    span: Span,
    sink: &mut impl Sink,
) -> Result<()> {
    let item_name =
        name.strip_prefix("packed<").and_then(|inner| inner.strip_suffix('>')).unwrap_or(name);
    sink.begin_array(item_name);
    for (index, item_bytes) in bytes.chunks_exact(item.size()).enumerate() {
        let value = match item {
            Item::Integer(wire) => integer(read_integer(&mut Cursor::new(item_bytes), wire)?),
            Item::Bytes(_) => Scalar::Bytes(item_bytes, BytesFormat::Hex),
        };
        sink.scalar(value, item_name, Span::at(span.start + index * item.size(), item.size()));
    }
    sink.end_array();
    Ok(())
}

/// Emits a string of LEB128 numbers, the varints of Monero's blocks and transactions.
fn emit_varints(bytes: &[u8], span: Span, sink: &mut impl Sink) -> Result<()> {
    sink.begin_array("varint");
    let mut start = span.start;
    for number in bytes.split_inclusive(|byte| byte & 0x80 == 0) {
        let span = Span::at(start, number.len());
        let value = number
            .iter()
            .rev()
            .try_fold(0_u64, |value, byte| Some(value.checked_mul(0x80)? | u64::from(byte & 0x7f)));
        match (value, number) {
            (_, [.., 0x80..=0xff]) => {
                return Err(mismatch("a whole varint", "one that is cut short").at(span));
            }
            (_, [_, .., 0]) => {
                return Err(mismatch("a varint in its shortest form", "a longer one").at(span));
            }
            (None, _) => return Err(mismatch("a varint below 2^64", "a larger one").at(span)),
            (Some(value), _) => sink.scalar(Scalar::Unsigned(value), "varint", span),
        }
        start = span.end;
    }
    sink.end_array();
    Ok(())
}
