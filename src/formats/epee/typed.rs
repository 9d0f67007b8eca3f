//! `--typed`: a storage as JSON that keeps every wire type and width, so that it encodes back.
//!
//! The value of each entry becomes a node, the object `{TYPE: VALUE}`.

use super::decode::{trailing, warn_if_unreadable};
use super::leaf::{self, Leaf};
use super::text::KeyName;
use super::wire::{Entry, Sections, Varint, WireType, varint_width};
use crate::diagnostic::{Locate, Result, Warnings};
use crate::event::{BytesFormat, Scalar, Sink};

/// The version of the typed form, which its root states as `$epee`.
pub(super) const VERSION: u64 = 1;

/// Emits the storage that runs from offset `start` of `bytes` to their end.
pub(super) fn storage(
    bytes: &[u8],
    start: usize,
    sink: &mut dyn Sink,
    warnings: &mut Warnings,
) -> Result<()> {
    let mut decoder = Decoder { sections: Sections::after_header(bytes, start)?, sink, warnings };
    let mut widths = Widths::default();
    decoder.sink.begin_object("");
    decoder.sink.member("$epee", Scalar::Unsigned(VERSION));
    decoder.sink.key("object");
    decoder.value(WireType::Object, &mut widths)?;
    widths.emit(decoder.sink);
    trailing(&decoder.sections.cursor, decoder.sink, decoder.warnings);
    decoder.sink.end_object();
    Ok(())
}

/// The widths of one node's own varints, in wire order. They are emitted only if some varint is
/// wider than it needs to be.
#[derive(Default)]
struct Widths {
    widths: Vec<u8>,
    has_non_minimal: bool,
}

impl Widths {
    fn add(&mut self, varint: Varint) {
        self.widths.push(varint.span.len() as u8);
        self.has_non_minimal |= varint.span.len() > varint_width(varint.value);
    }

    fn emit(&self, sink: &mut dyn Sink) {
        if self.has_non_minimal {
            sink.key("widths");
            sink.begin_array("");
            self.widths.iter().for_each(|&width| sink.derived(Scalar::Unsigned(width.into())));
            sink.end_array();
        }
    }
}

struct Decoder<'a> {
    sections: Sections<'a>,
    sink: &'a mut dyn Sink,
    warnings: &'a mut Warnings,
}

impl Decoder<'_> {
    fn node(&mut self, entry: &Entry<'_>) -> Result<()> {
        let mut widths = Widths::default();
        self.sink.begin_object("");
        self.sink.key(&entry.type_name());
        if entry.is_array {
            let elements = self.sections.array_count(entry.wire)?;
            warn_if_unreadable(&self.sections, entry.wire, elements.value, self.warnings);
            widths.add(elements);
            self.sink.begin_array("");
            (0..elements.value as usize)
                .try_for_each(|index| self.value(entry.wire, &mut widths).in_element(index))?;
            self.sink.end_array();
        } else {
            self.value(entry.wire, &mut widths)?;
        }
        if entry.is_wrapped {
            self.sink.member("wrapped", Scalar::Bool(true));
        }
        widths.emit(self.sink);
        self.sink.end_object();
        Ok(())
    }

    fn value(&mut self, wire: WireType, widths: &mut Widths) -> Result<()> {
        if wire == WireType::Object {
            return self.section(widths);
        }
        let (leaf, span) = leaf::read(&mut self.sections.cursor, wire)?;
        if let Leaf::String { length, .. } = leaf {
            widths.add(length);
        }
        match leaf {
            // NaN has many bit patterns, so a double that is not finite is shown as its bytes.
            Leaf::Float(value) if !value.is_finite() => {
                self.sink.derived(Scalar::Bytes(&value.to_le_bytes(), BytesFormat::PrefixedHex))
            }
            _ => leaf.emit_schemaless(wire.name(), span, self.sink),
        }
        Ok(())
    }

    fn section(&mut self, widths: &mut Widths) -> Result<()> {
        let mut section = self.sections.begin()?;
        widths.add(section.count);
        self.sink.begin_object("");
        for _ in 0..section.count.value {
            let entry = self.sections.entry(&mut section)?;
            KeyName(entry.key).emit(self.sink);
            self.node(&entry).in_field(KeyName(entry.key))?;
        }
        self.sink.end_object();
        self.sections.end(section);
        Ok(())
    }
}
