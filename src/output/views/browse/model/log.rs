//! The nodes of a document, in order, in about a dozen bytes each.
//!
//! ```text
//! node      = tag key? type (leaf | container)
//! leaf      = extent content annotation?
//! container = trailer-position node* trailer
//! trailer   = extent count checkpoint*
//! extent    = 0 | start length
//! ```
//!
//! Positions have a fixed width, since they are filled in later or read by index. Other numbers are
//! varints. A checkpoint is the position of every [`STRIDE`]th child, so that any child of a long
//! container is a few steps away.

use super::names::NameId;
use super::sources::Extent;
use crate::event::{BytesFormat, Scalar};

/// The number of children from one checkpoint to the next.
pub(super) const STRIDE: usize = 64;
const POSITION_BYTES: usize = 6;

const OBJECT: u8 = 0;
const ARRAY: u8 = 1;
const NULL: u8 = 2;
const BOOL: u8 = 3;
const UNSIGNED: u8 = 4;
const SIGNED: u8 = 5;
const FLOAT: u8 = 6;
const NUMBER: u8 = 7;
const DECIMAL: u8 = 8;
const TEXT: u8 = 9;
const ESCAPED: u8 = 10;
const REMARK: u8 = 11;
const HEX: u8 = 12;
const PREFIXED_HEX: u8 = 13;
const UPPER_HEX: u8 = 14;
const BASE64: u8 = 15;
/// The bits of a tag that hold one of the numbers above.
const KIND: u8 = 0x0f;
const HAS_KEY: u8 = 0x10;
const HAS_ANNOTATION: u8 = 0x20;

/// What every node has.
#[derive(Clone, Copy)]
pub(super) struct Label {
    /// The key of an object's member, as it stands between JSON's quotes.
    pub(super) key: Option<NameId>,
    pub(super) type_name: NameId,
}

/// A node as it is read back.
#[derive(Clone, Copy)]
pub(super) struct Entry<'l> {
    pub(super) label: Label,
    pub(super) extent: Extent,
    pub(super) content: Content<'l>,
    pub(super) annotation: &'l str,
    /// The position of what follows the node and all that is in it.
    pub(super) after: usize,
}

#[derive(Clone, Copy)]
pub(super) enum Content<'l> {
    Leaf(Scalar<'l>),
    Container(Container<'l>),
}

#[derive(Clone, Copy)]
pub(super) struct Container<'l> {
    pub(super) is_object: bool,
    pub(super) count: usize,
    first_child: usize,
    checkpoints: &'l [[u8; POSITION_BYTES]],
}

impl Container<'_> {
    /// The position of the child with the index `stride * STRIDE`.
    pub(super) fn checkpoint(self, stride: usize) -> usize {
        stride.checked_sub(1).map_or(self.first_child, |index| position(self.checkpoints[index]))
    }

    /// The last stride that begins at or before `target`.
    pub(super) fn stride_of(self, target: usize) -> usize {
        self.checkpoints.partition_point(|&checkpoint| position(checkpoint) <= target)
    }
}

fn position(bytes: [u8; POSITION_BYTES]) -> usize {
    let mut wide = [0; 8];
    wide[..POSITION_BYTES].copy_from_slice(&bytes);
    u64::from_le_bytes(wide) as usize
}

#[derive(Default)]
pub(super) struct Log {
    bytes: Vec<u8>,
}

impl Log {
    /// The position of the next node.
    #[inline]
    pub(super) fn end(&self) -> usize {
        self.bytes.len()
    }

    #[inline]
    pub(super) fn leaf(&mut self, label: Label, extent: Extent, value: Scalar<'_>) {
        let (kind, number, data): (u8, u64, &[u8]) = match value {
            Scalar::Null => (NULL, 0, &[]),
            Scalar::Bool(value) => (BOOL, value.into(), &[]),
            Scalar::Unsigned(number) => (UNSIGNED, number, &[]),
            Scalar::Signed(number) => (SIGNED, number.cast_unsigned(), &[]),
            Scalar::Float(number) => (FLOAT, number.to_bits(), &[]),
            Scalar::Number(text) => sized(NUMBER, text.as_bytes()),
            Scalar::Decimal(text) => sized(DECIMAL, text.as_bytes()),
            Scalar::Text(text) => sized(TEXT, text.as_bytes()),
            Scalar::Escaped(text) => sized(ESCAPED, text.as_bytes()),
            Scalar::Remark(text) => sized(REMARK, text.as_bytes()),
            Scalar::Bytes(bytes, BytesFormat::Hex) => sized(HEX, bytes),
            Scalar::Bytes(bytes, BytesFormat::PrefixedHex) => sized(PREFIXED_HEX, bytes),
            Scalar::Bytes(bytes, BytesFormat::UpperHex) => sized(UPPER_HEX, bytes),
            Scalar::Bytes(bytes, BytesFormat::Base64) => sized(BASE64, bytes),
        };
        self.label(kind, label);
        self.extent(extent);
        self.varint(number);
        self.bytes.extend_from_slice(data);
    }

    /// Adds an annotation to the leaf at `at`, which must be the last thing written.
    pub(super) fn annotate(&mut self, at: usize, text: &str) {
        self.bytes[at] |= HAS_ANNOTATION;
        self.varint(text.len() as u64);
        self.bytes.extend_from_slice(text.as_bytes());
    }

    /// Begins a container, and returns the position of its first child.
    #[inline]
    pub(super) fn begin(&mut self, label: Label, is_object: bool) -> usize {
        self.label(if is_object { OBJECT } else { ARRAY }, label);
        self.bytes.extend_from_slice(&[0; POSITION_BYTES]);
        self.end()
    }

    /// Ends the container for which [`Log::begin`] returned `first_child`.
    #[inline]
    pub(super) fn close(
        &mut self,
        first_child: usize,
        extent: Extent,
        count: usize,
        checkpoints: &[usize],
    ) {
        let trailer = (self.end() as u64).to_le_bytes();
        self.bytes[first_child - POSITION_BYTES..first_child]
            .copy_from_slice(&trailer[..POSITION_BYTES]);
        self.extent(extent);
        self.varint(count as u64);
        for &checkpoint in checkpoints {
            self.bytes.extend_from_slice(&(checkpoint as u64).to_le_bytes()[..POSITION_BYTES]);
        }
    }

    #[inline]
    fn label(&mut self, kind: u8, label: Label) {
        self.bytes.push(if label.key.is_some() { kind | HAS_KEY } else { kind });
        if let Some(key) = label.key {
            self.varint(key as u64);
        }
        self.varint(label.type_name as u64);
    }

    #[inline]
    fn extent(&mut self, extent: Extent) {
        self.varint(extent.start as u64);
        if !extent.is_none() {
            self.varint((extent.end - extent.start) as u64);
        }
    }

    #[inline]
    fn varint(&mut self, mut number: u64) {
        while number >= 0x80 {
            self.bytes.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.bytes.push(number as u8);
    }

    /// Reads the node that begins at `at`.
    pub(super) fn entry(&self, at: usize) -> Entry<'_> {
        let mut reader = Reader { bytes: &self.bytes, at };
        let tag = reader.take(1)[0];
        let key = (tag & HAS_KEY != 0).then(|| reader.size());
        let label = Label { key, type_name: reader.size() };
        let (extent, content) = match tag & KIND {
            kind @ (OBJECT | ARRAY) => reader.container(kind == OBJECT),
            kind => (reader.extent(), Content::Leaf(reader.scalar(kind))),
        };
        let annotation = if tag & HAS_ANNOTATION != 0 { reader.text() } else { "" };
        Entry { label, extent, content, annotation, after: reader.at }
    }
}

#[inline]
fn sized(kind: u8, data: &[u8]) -> (u8, u64, &[u8]) {
    (kind, data.len() as u64, data)
}

/// Reads what [`Log`] wrote, and so can meet no bad input.
struct Reader<'l> {
    bytes: &'l [u8],
    at: usize,
}

impl<'l> Reader<'l> {
    fn take(&mut self, length: usize) -> &'l [u8] {
        self.at += length;
        &self.bytes[self.at - length..self.at]
    }

    fn varint(&mut self) -> u64 {
        let (mut number, mut shift) = (0, 0);
        loop {
            let byte = self.take(1)[0];
            number |= u64::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return number;
            }
            shift += 7;
        }
    }

    fn size(&mut self) -> usize {
        self.varint() as usize
    }

    fn data(&mut self) -> &'l [u8] {
        let length = self.size();
        self.take(length)
    }

    fn text(&mut self) -> &'l str {
        str::from_utf8(self.data()).expect("the log was given text")
    }

    fn positions(&mut self, count: usize) -> &'l [[u8; POSITION_BYTES]] {
        self.take(count * POSITION_BYTES).as_chunks().0
    }

    fn extent(&mut self) -> Extent {
        match self.size() {
            0 => Extent::NONE,
            start => Extent { start, end: start + self.size() },
        }
    }

    fn container(&mut self, is_object: bool) -> (Extent, Content<'l>) {
        let trailer = position(self.positions(1)[0]);
        let first_child = std::mem::replace(&mut self.at, trailer);
        let (extent, count) = (self.extent(), self.size());
        let checkpoints = self.positions(count.saturating_sub(1) / STRIDE);
        (extent, Content::Container(Container { is_object, count, first_child, checkpoints }))
    }

    fn scalar(&mut self, kind: u8) -> Scalar<'l> {
        match kind {
            NULL | BOOL => match self.varint() {
                _ if kind == NULL => Scalar::Null,
                number => Scalar::Bool(number != 0),
            },
            UNSIGNED => Scalar::Unsigned(self.varint()),
            SIGNED => Scalar::Signed(self.varint().cast_signed()),
            FLOAT => Scalar::Float(f64::from_bits(self.varint())),
            NUMBER => Scalar::Number(self.text()),
            DECIMAL => Scalar::Decimal(self.text()),
            TEXT => Scalar::Text(self.text()),
            ESCAPED => Scalar::Escaped(self.text()),
            REMARK => Scalar::Remark(self.text()),
            HEX => Scalar::Bytes(self.data(), BytesFormat::Hex),
            PREFIXED_HEX => Scalar::Bytes(self.data(), BytesFormat::PrefixedHex),
            UPPER_HEX => Scalar::Bytes(self.data(), BytesFormat::UpperHex),
            _ => Scalar::Bytes(self.data(), BytesFormat::Base64),
        }
    }
}
