//! A transaction's `extra`: a row of tagged fields, in which anyone may write anything.

use super::reader::{KEY_SIZE, Reader, read_varint};
use crate::binary::Cursor;
use crate::diagnostic::{Result, Span};
use crate::event::{BytesFormat, Scalar, Sink};

/// The most bytes of padding, its tag included, and of a nonce.
const MAX_FIELD_SIZE: usize = 255;

pub(super) struct Field<'b> {
    pub(super) name: &'static str,
    pub(super) value: Value<'b>,
    /// Where the field lies in `extra`, from its tag on.
    span: Span,
}

pub(super) enum Value<'b> {
    /// This many zeros, the tag included.
    Padding(usize),
    Bytes(&'b [u8]),
    Keys(&'b [u8]),
    MergeMining {
        depth: u64,
        merkle_root: &'b [u8],
    },
}

/// The fields of `extra`. From the first that does not parse, the rest is one field, `unparsed`.
pub(super) fn fields(extra: &[u8]) -> impl Iterator<Item = Field<'_>> {
    let mut cursor = Cursor::new(extra);
    std::iter::from_fn(move || {
        let (start, rest) = (cursor.position(), cursor.rest());
        let (name, value) = field(cursor.byte("").ok()?, &mut cursor).unwrap_or_else(|| {
            cursor = cursor.moved_to(extra.len());
            ("unparsed", Value::Bytes(rest))
        });
        Some(Field { name, value, span: cursor.since(start) })
    })
}

fn field<'b>(tag: u8, cursor: &mut Cursor<'b>) -> Option<(&'static str, Value<'b>)> {
    Some(match tag {
        0x00 => {
            let zeros = take(cursor, cursor.remaining() as u64)?;
            let is_padding = zeros.len() < MAX_FIELD_SIZE && zeros.iter().all(|&byte| byte == 0);
            is_padding.then_some(("padding", Value::Padding(1 + zeros.len())))?
        }
        0x01 => ("pub_key", Value::Bytes(take(cursor, KEY_SIZE as u64)?)),
        0x02 => match sized(cursor, 1).filter(|nonce| nonce.len() <= MAX_FIELD_SIZE)? {
            [0x00, id @ ..] if id.len() == 32 => ("payment_id", Value::Bytes(id)),
            [0x01, id @ ..] if id.len() == 8 => ("encrypted_payment_id", Value::Bytes(id)),
            nonce => ("nonce", Value::Bytes(nonce)),
        },
        0x03 => {
            let mut content = Cursor::new(sized(cursor, 1)?);
            let (depth, merkle_root) = (read_varint(&mut content).ok()?, content.rest());
            (merkle_root.len() == KEY_SIZE)
                .then_some(("merge_mining", Value::MergeMining { depth, merkle_root }))?
        }
        0x04 => ("additional_pub_keys", Value::Keys(sized(cursor, KEY_SIZE as u64)?)),
        0xde => ("minergate", Value::Bytes(sized(cursor, 1)?)),
        _ => return None,
    })
}

fn take<'b>(cursor: &mut Cursor<'b>, length: u64) -> Option<&'b [u8]> {
    cursor.take(length, "").ok()
}

/// A count, and that many items of `item_size` bytes.
fn sized<'b>(cursor: &mut Cursor<'b>, item_size: u64) -> Option<&'b [u8]> {
    let length = read_varint(cursor).ok()?.checked_mul(item_size)?;
    take(cursor, length)
}

/// Reads `extra`, and sends it twice: as monerod's array of numbers, and as `extra_fields`.
pub(super) fn read<'b, S: Sink>(reader: &mut Reader<'b, '_, S>) -> Result<&'b [u8]> {
    let (start, extra) = reader.member("extra", |reader| {
        let length = reader.count()?;
        let start = reader.cursor.position();
        let extra = reader.cursor.take(length as u64, "the extra field")?;
        reader.sink.begin_array("");
        extra.iter().for_each(|&byte| reader.sink.derived(Scalar::Unsigned(byte.into())));
        reader.sink.end_array();
        Ok((start, extra))
    })?;
    if !reader.sink.is_discarding() {
        let origin = reader.since(start).start;
        reader.sink.escaped_key("extra_fields");
        reader.sink.begin_array("");
        fields(extra).for_each(|field| field.emit(origin, reader.sink));
        reader.sink.end_array();
    }
    Ok(extra)
}

impl Field<'_> {
    /// `origin` is where `extra` starts in the sink's source.
    fn emit(&self, origin: usize, sink: &mut dyn Sink) {
        sink.begin_object("");
        sink.escaped_key(self.name);
        self.emit_value(origin, sink);
        sink.end_object();
    }

    fn emit_value(&self, origin: usize, sink: &mut dyn Sink) {
        let span = Span::at(origin + self.span.start, self.span.len());
        // The data of every field is its last bytes, after the tag and any length.
        let split = |length: usize| {
            (Span::at(span.start, span.len() - length), Span::at(span.end - length, length))
        };
        let hex = |bytes| Scalar::Bytes(bytes, BytesFormat::Hex);
        match self.value {
            Value::Padding(length) => sink.scalar(Scalar::Unsigned(length as u64), "zeros", span),
            Value::Bytes(bytes) => {
                let (head, data) = split(bytes.len());
                sink.framing(head, format_args!("tag"));
                sink.scalar(hex(bytes), "bytes", data);
            }
            Value::Keys(keys) => {
                let (head, data) = split(keys.len());
                sink.framing(head, format_args!("tag and count"));
                sink.begin_array("");
                for (key, start) in keys.chunks(KEY_SIZE).zip(data.range().step_by(KEY_SIZE)) {
                    sink.scalar(hex(key), "bytes", Span::at(start, KEY_SIZE));
                }
                sink.end_array();
            }
            Value::MergeMining { depth, merkle_root } => {
                // The content is under 128 bytes, so its length takes one.
                let (head, root) = split(KEY_SIZE);
                sink.framing(Span::at(head.start, 2), format_args!("tag and length"));
                sink.begin_object("");
                sink.escaped_key("depth");
                sink.scalar(Scalar::Unsigned(depth), "varint", Span::new(head.start + 2, head.end));
                sink.escaped_key("merkle_root");
                sink.scalar(hex(merkle_root), "bytes", root);
                sink.end_object();
            }
        }
    }
}
