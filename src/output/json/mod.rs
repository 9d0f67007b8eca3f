//! `-o json` and `-o jsonl`: events written straight to compact JSON.

mod buffer;
mod indent;
mod parallel;

pub(super) use indent::Indenter;

use super::Writer;
use crate::binary::ShortText;
use crate::diagnostic::{Result, Span, Warnings};
use crate::event::{BytesFormat, Chunks, Name, Scalar, Sink};
use crate::json::escape;
use crate::runtime::parallel::is_worthwhile;
use buffer::{Buffer, copy, put};

/// How many bytes are encoded at a time: a multiple of three, so that base64 needs no padding.
const BYTES_AT_ONCE: usize = 3 << 10;

/// Writes events as compact JSON.
///
/// Every value is followed by a comma, and a closing bracket takes the last one back.
/// That way no event has to ask whether it is the first.
pub(super) struct JsonSink<'o> {
    buffer: Buffer<'o>,
    /// Whether the items are the elements of one array, or each has a line.
    is_array: bool,
    has_items: bool,
    is_in_item: bool,
    spares: parallel::Spares,
}

impl<'o> JsonSink<'o> {
    /// `is_validated` says that no error can follow, so that an item need not be kept until it ends.
    pub(super) fn new(out: &'o mut dyn Writer, is_array: bool, is_validated: bool) -> Self {
        let buffer = Buffer::new(Vec::new(), out, is_validated);
        JsonSink {
            buffer,
            is_array,
            has_items: false,
            is_in_item: false,
            spares: Default::default(),
        }
    }

    /// Ends the output. After an error, the item that was begun is dropped.
    pub(super) fn finish(mut self, is_complete: bool) {
        self.buffer.drop_open_item();
        if self.is_array && (self.has_items || is_complete) {
            self.buffer.push(if self.has_items { b"]\n" } else { b"[]\n" });
            self.buffer.end_item();
        }
        self.buffer.pass_on_whole_items();
    }

    #[inline(always)]
    fn close(&mut self, bracket: u8) {
        self.buffer.take_back_comma();
        self.buffer.push(&[bracket, b',']);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn quoted(&mut self, text: &str, after: u8) {
        self.buffer.fill(
            text.len() + 3,
            #[inline(always)]
            |room| {
                room[0] = b'"';
                copy(text.as_bytes(), &mut room[1..][..text.len()]);
                put(room, 1 + text.len(), [b'"', after]);
            },
        );
    }

    #[inline]
    fn escaping(&mut self, text: &str, after: u8) {
        self.buffer.push(b"\"");
        escape::write_escaped(text, |chunk| self.buffer.push(chunk));
        self.buffer.push(&[b'"', after]);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn bare(&mut self, text: &str) {
        self.buffer.fill(
            text.len() + 1,
            #[inline(always)]
            |room| {
                copy(text.as_bytes(), &mut room[..text.len()]);
                room[text.len()] = b',';
            },
        );
    }

    fn float(&mut self, value: f64) {
        match non_finite_name(value) {
            Some(name) => self.quoted(name, b','),
            None => self.bare(zmij::Buffer::new().format(value)),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn bytes(&mut self, bytes: &[u8], format: BytesFormat) {
        if bytes.len() > BYTES_AT_ONCE || format == BytesFormat::Base64 {
            return self.long_bytes(bytes, format);
        }
        let opening: &[u8] = if format == BytesFormat::PrefixedHex { b"\"0x" } else { b"\"" };
        let digits = opening.len()..opening.len() + 2 * bytes.len();
        self.buffer.fill(
            digits.end + 2,
            #[inline(always)]
            |room| {
                copy(opening, &mut room[..digits.start]);
                put(room, digits.end, *b"\",");
                write_hex(bytes, format, &mut room[digits]);
            },
        );
    }

    #[inline(never)]
    fn long_bytes(&mut self, bytes: &[u8], format: BytesFormat) {
        self.buffer.push(b"\"");
        self.buffer.push(prefix(format).as_bytes());
        for chunk in bytes.chunks(BYTES_AT_ONCE) {
            let length = digit_count(chunk, format);
            self.buffer.fill(length, |room| write_digits(chunk, format, room));
        }
        self.buffer.push(b"\",");
    }
}

impl Sink for JsonSink<'_> {
    #[inline(always)]
    fn takes_json(&self) -> bool {
        true
    }

    #[inline]
    fn begin_item(&mut self, _title: &str) {
        self.is_in_item = true;
        if self.is_array {
            self.buffer.push(&[if self.has_items { b',' } else { b'[' }]);
        }
    }

    #[inline]
    fn end_item(&mut self) {
        self.buffer.take_back_comma();
        if !self.is_array {
            self.buffer.push(b"\n");
        }
        self.buffer.end_item();
        self.has_items = true;
        self.is_in_item = false;
    }

    #[inline(always)]
    fn begin_object(&mut self, _type_name: &str) {
        self.buffer.push(b"{");
    }

    #[inline(always)]
    fn end_object(&mut self) {
        self.close(b'}');
    }

    #[inline(always)]
    fn begin_array(&mut self, _type_name: &str) {
        self.buffer.push(b"[");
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
        match name.short_key() {
            Some(key) => self.buffer.push_short(key),
            None => self.escaping(name.as_str(), b':'),
        }
    }

    // Inlined, the match is resolved where the scalar is made. Without optimisation it is not,
    // and each copy would only make the decoders' stack frames larger.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn scalar(&mut self, value: Scalar<'_>, _type_name: &str, _span: Span) {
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
            Scalar::Bytes(bytes, format) => self.bytes(bytes, format),
        }
    }

    #[inline(always)]
    fn short_text<const N: usize>(&mut self, text: &ShortText<N>, _type_name: &str, _span: Span) {
        self.buffer.push_short_string(text);
    }

    #[inline]
    fn json(&mut self, compact: &str) {
        self.bare(compact);
    }

    fn chunks(&mut self, chunks: &impl Chunks, warnings: &mut Warnings) -> Result<()> {
        if is_worthwhile(chunks.count()) {
            self.chunks_in_parallel(chunks, warnings)
        } else {
            chunks.emit_serially(self, warnings)
        }
    }

    fn flush(&mut self) {
        self.buffer.pass_on_whole_items();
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

pub(super) fn prefix(format: BytesFormat) -> &'static str {
    if format == BytesFormat::PrefixedHex { "0x" } else { "" }
}

/// The length of `bytes` in `format`, without its prefix.
#[inline]
pub(super) fn digit_count(bytes: &[u8], format: BytesFormat) -> usize {
    if format == BytesFormat::Base64 { 4 * bytes.len().div_ceil(3) } else { 2 * bytes.len() }
}

/// Encodes `bytes` into a `room` of their [`digit_count`].
#[inline]
pub(super) fn write_digits(bytes: &[u8], format: BytesFormat, room: &mut [u8]) {
    if format == BytesFormat::Base64 {
        crate::binary::base64::encode_exactly(bytes, room);
    } else {
        write_hex(bytes, format, room);
    }
}

#[inline(always)]
fn write_hex(bytes: &[u8], format: BytesFormat, room: &mut [u8]) {
    let written = match format {
        BytesFormat::UpperHex => const_hex::encode_to_slice_upper(bytes, room),
        _ => const_hex::encode_to_slice(bytes, room),
    };
    debug_assert!(written.is_ok(), "room was made for every digit");
}
