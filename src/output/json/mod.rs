//! `-o json` and `-o jsonl`: events written straight to compact JSON.

mod layout;
mod pieces;

pub(super) use layout::JsonLayout;

use super::Outlet;
use crate::model::parallel::{self, Pieces};
use crate::model::{Name, Result, Scalar, Sink, Span, Spelling, Warnings, json_text};

/// Output is passed on in pieces of about this size, which stay in the processor's cache.
const SPILL_SIZE: usize = 64 << 10;

/// Every value is followed by a comma, and a closing bracket takes the last one back.
/// That way no event has to ask whether it is the first.
pub(super) struct JsonSink<'o> {
    buffer: Vec<u8>,
    out: &'o mut dyn Outlet,
    /// Whether the items are the elements of one array, or each has a line.
    is_array: bool,
    has_items: bool,
    is_in_item: bool,
    /// How much of the buffer is whole items.
    whole: usize,
    spill_size: usize,
    /// The size at which to spill in the middle of an item: never, unless no error can follow.
    early_spill_size: usize,
}

impl<'o> JsonSink<'o> {
    pub(super) fn new(out: &'o mut dyn Outlet, is_array: bool, is_sound: bool) -> Self {
        let early_spill_size = if is_sound { SPILL_SIZE } else { usize::MAX };
        JsonSink {
            buffer: Vec::new(),
            out,
            is_array,
            has_items: false,
            is_in_item: false,
            whole: 0,
            spill_size: SPILL_SIZE,
            early_spill_size,
        }
    }

    /// Ends the output. After an error, the item that was begun is dropped.
    pub(super) fn finish(mut self, is_complete: bool) {
        self.buffer.truncate(self.whole);
        if self.is_array && (self.has_items || is_complete) {
            self.buffer.extend_from_slice(if self.has_items { b"]\n" } else { b"[]\n" });
        }
        self.out.write(&self.buffer);
    }

    #[inline(always)]
    fn close(&mut self, bracket: u8) {
        self.buffer.pop_if(|last| *last == b',');
        self.buffer.extend_from_slice(&[bracket, b',']);
    }

    /// Called only before a value, when no byte in the buffer can be taken back any more.
    #[inline(always)]
    fn spill_early(&mut self) {
        if self.buffer.len() >= self.early_spill_size {
            self.spill_all();
        }
    }

    #[inline(never)]
    fn spill_all(&mut self) {
        self.out.write(&self.buffer);
        self.buffer.clear();
        self.whole = 0;
    }

    #[inline(always)]
    fn quoted(&mut self, text: &str, after: u8) {
        self.buffer.push(b'"');
        append(&mut self.buffer, text.as_bytes());
        self.buffer.extend_from_slice(&[b'"', after]);
    }

    #[inline]
    fn escaping(&mut self, text: &str, after: u8) {
        self.buffer.push(b'"');
        json_text::write_escaped(&mut self.buffer, text);
        self.buffer.extend_from_slice(&[b'"', after]);
    }

    #[inline(always)]
    fn bare(&mut self, text: &str) {
        append(&mut self.buffer, text.as_bytes());
        self.buffer.push(b',');
    }

    fn float(&mut self, value: f64) {
        match non_finite_name(value) {
            Some(name) => self.quoted(name, b','),
            None => self.bare(zmij::Buffer::new().format(value)),
        }
    }

    fn bytes(&mut self, bytes: &[u8], spelling: Spelling) {
        self.buffer.push(b'"');
        self.buffer.extend_from_slice(prefix(spelling).as_bytes());
        // A multiple of three, so that base64 needs no padding between pieces.
        for piece in bytes.chunks(3 * SPILL_SIZE / 8) {
            self.spill_early();
            write_digits(&mut self.buffer, piece, spelling);
        }
        self.buffer.extend_from_slice(b"\",");
    }
}

impl Sink for JsonSink<'_> {
    #[inline]
    fn begin_item(&mut self, _title: &str) {
        self.is_in_item = true;
        if self.is_array {
            self.buffer.push(if self.has_items { b',' } else { b'[' });
        }
    }

    #[inline]
    fn end_item(&mut self) {
        self.buffer.pop();
        if !self.is_array {
            self.buffer.push(b'\n');
        }
        self.has_items = true;
        self.is_in_item = false;
        self.whole = self.buffer.len();
        if self.whole >= self.spill_size {
            self.spill_all();
        }
    }

    #[inline(always)]
    fn begin_object(&mut self, _type_name: &str) {
        self.spill_early();
        self.buffer.push(b'{');
    }

    #[inline(always)]
    fn end_object(&mut self) {
        self.close(b'}');
    }

    #[inline(always)]
    fn begin_array(&mut self, _type_name: &str) {
        self.spill_early();
        self.buffer.push(b'[');
    }

    #[inline(always)]
    fn end_array(&mut self) {
        self.close(b']');
    }

    #[inline(always)]
    fn key(&mut self, name: &str) {
        self.escaping(name, b':');
    }

    #[inline(always)]
    fn escaped_key(&mut self, name: &str) {
        self.quoted(name, b':');
    }

    #[inline(always)]
    fn field(&mut self, name: &Name) {
        let Some((key, length)) = name.padded_key() else {
            return self.escaping(name.as_str(), b':');
        };
        let end = self.buffer.len() + length;
        self.buffer.extend_from_slice(key);
        self.buffer.truncate(end);
    }

    // Inlined, the match is resolved where the scalar is made. Without optimisation it is not,
    // and each copy would only make the decoders' stack frames larger.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn scalar(&mut self, value: Scalar<'_>, _type_name: &str, _span: Span) {
        self.spill_early();
        match value {
            Scalar::Null => self.bare("null"),
            Scalar::Bool(true) => self.bare("true"),
            Scalar::Bool(false) => self.bare("false"),
            Scalar::Unsigned(number) => self.bare(itoa::Buffer::new().format(number)),
            Scalar::Signed(number) => self.bare(itoa::Buffer::new().format(number)),
            Scalar::Float(number) => self.float(number),
            Scalar::Number(digits) => self.bare(digits),
            Scalar::Decimal(text) | Scalar::Escaped(text) => self.quoted(text, b','),
            Scalar::Text(text) | Scalar::Remark(text) => self.escaping(text, b','),
            Scalar::Bytes(bytes, spelling) => self.bytes(bytes, spelling),
        }
    }

    fn pieces(&mut self, pieces: &impl Pieces, warnings: &mut Warnings) -> Result<()> {
        if parallel::is_worthwhile(pieces.count()) {
            self.pieces_in_parallel(pieces, warnings)
        } else {
            pieces.emit_in_turn(self, warnings)
        }
    }

    fn flush(&mut self) {
        self.out.write(&self.buffer[..self.whole]);
        self.buffer.drain(..self.whole);
        self.whole = 0;
    }
}

/// Like `extend_from_slice`. Most names and numbers are so short that a call would cost more than
/// the copy, so they are copied as two pieces of a fixed size that overlap.
#[cfg_attr(not(debug_assertions), inline(always))]
fn append(buffer: &mut Vec<u8>, bytes: &[u8]) {
    #[inline(always)]
    fn in_two<const N: usize>(buffer: &mut Vec<u8>, bytes: &[u8]) {
        let (start, last_at) = (buffer.len(), bytes.len() - N);
        buffer.extend_from_slice(&bytes[..N]);
        buffer.truncate(start + last_at);
        buffer.extend_from_slice(&bytes[last_at..][..N]);
    }
    match bytes.len() {
        4..=8 => in_two::<4>(buffer, bytes),
        9..=16 => in_two::<8>(buffer, bytes),
        _ => buffer.extend_from_slice(bytes),
    }
}

/// JavaScript's name for a float that JSON has no number for.
pub(super) fn non_finite_name(value: f64) -> Option<&'static str> {
    match value {
        f64::INFINITY => Some("Infinity"),
        f64::NEG_INFINITY => Some("-Infinity"),
        _ => value.is_nan().then_some("NaN"),
    }
}

pub(super) fn prefix(spelling: Spelling) -> &'static str {
    if spelling == Spelling::PrefixedHex { "0x" } else { "" }
}

/// Appends `bytes` in `spelling`, without its prefix.
#[inline]
pub(super) fn write_digits(out: &mut Vec<u8>, bytes: &[u8], spelling: Spelling) {
    if spelling == Spelling::Base64 {
        return out.extend_from_slice(crate::input::base64::encode(bytes).as_bytes());
    }
    let start = out.len();
    out.resize(start + 2 * bytes.len(), 0);
    let written = match spelling {
        Spelling::UpperHex => const_hex::encode_to_slice_upper(bytes, &mut out[start..]),
        _ => const_hex::encode_to_slice(bytes, &mut out[start..]),
    };
    debug_assert!(written.is_ok(), "room was made for every digit");
}
