//! Writes the elements of the wire format: the header, keys, type bytes, varints and scalars.

use foldhash::HashSet;

use crate::binary::hex;
use crate::diagnostic::{Error, Locate, Result};
use crate::formats::epee::kind::KEY_LENGTHS;
use crate::formats::epee::wire::{ARRAY_FLAG, SIGNATURE, VERSION, WireType, varint_width};
use crate::json::{Json, JsonText};
use crate::limits::EPEE_DEPTH;

/// The member that holds the bytes after the root section.
pub(super) const TRAILING: &str = "$trailing";

#[derive(Default)]
pub(super) struct Writer {
    pub(super) bytes: Vec<u8>,
    /// How many sections are open.
    depth: usize,
}

/// A member of a JSON object, with the key that it has on the wire.
pub(super) struct Entry<'j, 'a> {
    pub(super) name: JsonText<'a>,
    pub(super) key: Vec<u8>,
    pub(super) value: &'j Json<'a>,
}

impl Writer {
    pub(super) fn storage() -> Writer {
        Writer { bytes: [&SIGNATURE[..], &[VERSION]].concat(), depth: 0 }
    }

    /// Ends a storage with the `$trailing` of its `root`.
    pub(super) fn finish(mut self, root: &Json<'_>) -> Result<Vec<u8>> {
        if let Some(trailing) = root.get(TRAILING) {
            self.bytes.extend(trailing.expect_hex().in_field(TRAILING)?);
        }
        Ok(self.bytes)
    }

    /// Opens a section and returns its entries. If `is_root`, the member `$trailing` is left out.
    pub(super) fn open_section<'j, 'a>(
        &mut self,
        object: &'j Json<'a>,
        is_root: bool,
    ) -> Result<Vec<Entry<'j, 'a>>> {
        if self.depth == EPEE_DEPTH {
            let message = format!("sections are nested deeper than the limit of {EPEE_DEPTH}");
            return Err(Error::invalid(message));
        }
        let mut entries = Vec::new();
        for &(name, ref value) in object.expect_object()? {
            if !(is_root && name.is(TRAILING)) {
                entries.push(Entry { name, key: key_bytes(name).in_field(name)?, value });
            }
        }
        let mut keys = HashSet::default();
        if let Some(repeat) = entries.iter().find(|entry| !keys.insert(&entry.key)) {
            return Err(Error::invalid("two members spell the same key (duplicate key)")
                .in_field(repeat.name));
        }
        self.depth += 1;
        Ok(entries)
    }

    pub(super) fn close_section(&mut self) {
        self.depth -= 1;
    }

    pub(super) fn is_in_section(&self) -> bool {
        self.depth > 0
    }

    pub(super) fn key(&mut self, key: &[u8]) {
        self.bytes.push(key.len() as u8);
        self.bytes.extend(key);
    }

    pub(super) fn type_byte(&mut self, wire: WireType, is_array: bool) {
        let flag = if is_array { ARRAY_FLAG } else { 0 };
        self.bytes.push(wire as u8 | flag);
    }

    pub(super) fn varint(&mut self, value: usize) {
        self.varint_of_width(value, varint_width(value as u64));
    }

    pub(super) fn varint_of_width(&mut self, value: usize, width: usize) {
        let marked = (value as u64) << 2 | u64::from(width.trailing_zeros());
        self.bytes.extend(&marked.to_le_bytes()[..width]);
    }

    pub(super) fn string(&mut self, bytes: &[u8]) {
        self.varint(bytes.len());
        self.bytes.extend(bytes);
    }

    pub(super) fn integer(&mut self, wire: WireType, value: &Json<'_>) -> Result<()> {
        let integer = match value.expect_integer::<i128>() {
            Ok(integer) if wire.range().contains(&integer) => integer,
            _ => return Err(value.mismatch(format!("an integer in the range of {}", wire.name()))),
        };
        self.bytes.extend(&integer.to_le_bytes()[..wire.width()]);
        Ok(())
    }

    /// Writes a value of any type but `Object` and `Array`.
    pub(super) fn leaf(&mut self, wire: WireType, value: &Json<'_>) -> Result<()> {
        match wire {
            WireType::String => self.string(&string_bytes(&value.expect_text()?)?),
            WireType::Bool => self.bytes.push(value.expect_bool()?.into()),
            WireType::F64 => self.bytes.extend(value.expect_float()?.to_le_bytes()),
            _ => self.integer(wire, value)?,
        }
        Ok(())
    }
}

/// The bytes that a JSON string stands for: hex if it begins with `0x`, and otherwise its UTF-8.
pub(super) fn string_bytes(text: &str) -> Result<Vec<u8>> {
    if text.starts_with("0x") { hex::decode(text) } else { Ok(text.into()) }
}

fn key_bytes(name: JsonText<'_>) -> Result<Vec<u8>> {
    let name = name.unicode()?;
    if name.starts_with('$') {
        return Err(Error::invalid("names that begin with `$` are reserved")
            .help("write such a key as `0x` and hex"));
    }
    let key = string_bytes(&name)?;
    if !KEY_LENGTHS.contains(&key.len()) {
        return Err(
            Error::invalid("a key has the wrong length").expected("1 to 255 bytes", key.len())
        );
    }
    Ok(key)
}
