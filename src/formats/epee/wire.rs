//! The framing of a Portable Storage: its header, varints, sections and type bytes.

use foldhash::HashSet;

use super::text::KeyName;
use crate::binary::Cursor;
use crate::diagnostic::wording::{count, quote_bytes};
use crate::diagnostic::{Error, Locate, Result, Span};
use crate::limits::EPEE_DEPTH;

pub(super) const SIGNATURE: [u8; 8] = [0x01, 0x11, 0x01, 0x01, 0x01, 0x01, 0x02, 0x01];
pub(super) const VERSION: u8 = 1;
pub(super) const HEADER: Span = Span::new(0, SIGNATURE.len() + 1);
pub(super) const ARRAY_FLAG: u8 = 0x80;

/// What a type byte stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum WireType {
    I64 = 1,
    I32,
    I16,
    I8,
    U64,
    U32,
    U16,
    U8,
    F64,
    String,
    Bool,
    Object,
    /// Without the array flag, this type says that the type byte of an array follows. With the flag
    /// it is an array of arrays, which must be empty.
    Array,
}

impl WireType {
    const ALL: [WireType; 13] = {
        use WireType::*;
        [I64, I32, I16, I8, U64, U32, U16, U8, F64, String, Bool, Object, Array]
    };
    const NAMES: [&str; 13] = [
        "i64", "i32", "i16", "i8", "u64", "u32", "u16", "u8", "f64", "string", "bool", "object",
        "array",
    ];

    #[inline]
    pub(super) fn from_code(code: u8) -> Option<WireType> {
        WireType::ALL.get(usize::from(code).wrapping_sub(1)).copied()
    }

    pub(super) fn from_name(name: &str) -> Option<WireType> {
        WireType::ALL.into_iter().find(|wire| wire.name() == name)
    }

    #[inline]
    pub(super) fn name(self) -> &'static str {
        WireType::NAMES[self as usize - 1]
    }

    #[inline]
    pub(super) fn is_integer(self) -> bool {
        self as u8 <= WireType::U8 as u8
    }

    #[inline]
    pub(super) fn is_signed(self) -> bool {
        self as u8 <= WireType::I8 as u8
    }

    /// The size of an integer type, in bytes.
    #[inline]
    pub(super) fn width(self) -> usize {
        8 >> ((self as usize - 1) % 4)
    }

    /// Whether monerod would refuse an array of `elements` values. Its reader wants two bytes left
    /// for each string, though its writer needs only one for an empty string.
    #[inline]
    pub(super) fn is_unreadable_to_monerod(self, elements: u64, bytes_left: usize) -> bool {
        self == WireType::String && elements > bytes_left as u64 / 2
    }

    /// The values of an integer type.
    pub(super) fn range(self) -> std::ops::RangeInclusive<i128> {
        let values = 1_i128 << (8 * self.width());
        if self.is_signed() { -values / 2..=values / 2 - 1 } else { 0..=values - 1 }
    }
}

/// A count or a length, and the bytes that it was written in.
#[derive(Clone, Copy)]
pub(super) struct Varint {
    pub(super) value: u64,
    pub(super) span: Span,
}

/// Reads a varint. Its low two bits give its width (1, 2, 4 or 8 bytes), and the rest is the value,
/// little-endian. It is not LEB128.
#[inline(always)]
pub(super) fn read_varint(cursor: &mut Cursor<'_>, what: &str) -> Result<Varint> {
    let start = cursor.position();
    let width = 1 << cursor.rest().first().map_or(0, |first| first & 3);
    let value = cursor.unsigned(width, what)? >> 2;
    Ok(Varint { value, span: cursor.since(start) })
}

/// The width of the shortest varint for `value`.
pub(super) fn varint_width(value: u64) -> usize {
    [1, 2, 4].into_iter().find(|width| value < 1 << (8 * width - 2)).unwrap_or(8)
}

/// Whether `key` sorts after `last`. The first bytes usually decide, which saves a `memcmp`.
#[inline(always)]
pub(super) fn ascends(last: &[u8], key: &[u8]) -> bool {
    last.first() < key.first() || last < key
}

/// The key and the type that come before an entry's value.
pub(super) struct Entry<'a> {
    pub(super) key: &'a [u8],
    pub(super) wire: WireType,
    pub(super) is_array: bool,
    /// Whether type byte 13 came before the array's own.
    pub(super) is_wrapped: bool,
    pub(super) key_span: Span,
    pub(super) type_span: Span,
}

impl Entry<'_> {
    pub(super) fn type_name(&self) -> String {
        format!("{}{}", self.wire.name(), if self.is_array { "[]" } else { "" })
    }
}

/// A section that is being read.
pub(super) struct Section<'a> {
    pub(super) count: Varint,
    /// Where the section's keys start in [`Sections::keys`].
    first_key: usize,
    /// The section's keys, once one has come out of order. While keys ascend, as monerod writes
    /// them, none can be a duplicate. The set is boxed to keep the usual section small to move.
    unsorted_keys: Option<Box<HashSet<&'a [u8]>>>,
}

impl<'a> Section<'a> {
    #[inline(never)]
    fn repeats_unsorted(&mut self, key: &'a [u8], earlier: &[&'a [u8]]) -> bool {
        let all_earlier = || Box::new(earlier.iter().copied().collect());
        !self.unsorted_keys.get_or_insert_with(all_earlier).insert(key)
    }
}

/// Reads nested sections, and enforces their depth and that no key comes twice.
pub(super) struct Sections<'a> {
    pub(super) cursor: Cursor<'a>,
    /// The keys so far of all open sections.
    keys: Vec<&'a [u8]>,
    /// For each open section, where its keys start.
    starts: Vec<usize>,
    /// Whether the bytes are known to end too soon, so that a count may claim more than they hold.
    pub(super) is_cut_short: bool,
}

impl<'a> Sections<'a> {
    /// Checks the header of a storage that starts at offset `start` of `bytes`.
    pub(super) fn after_header(bytes: &'a [u8], start: usize) -> Result<Self> {
        let mut cursor = Cursor::starting_at(bytes, start);
        let signature = cursor.array::<8>("a signature")?;
        if signature != SIGNATURE {
            let error = Error::invalid("this is not a Portable Storage").at(cursor.since(start));
            return Err(error.expected(quote_bytes(&SIGNATURE), quote_bytes(&signature)));
        }
        match cursor.byte("a version")? {
            VERSION => {
                Ok(Sections { cursor, keys: Vec::new(), starts: Vec::new(), is_cut_short: false })
            }
            other => Err(Error::invalid("unknown version of Portable Storage")
                .expected(VERSION, other)
                .at(Span::at(start + 8, 1))),
        }
    }

    #[inline(always)]
    pub(super) fn begin(&mut self) -> Result<Section<'a>> {
        let count = self.count("entry")?;
        if self.starts.len() == EPEE_DEPTH {
            return Err(too_deep().at(count.span));
        }
        self.starts.push(self.keys.len());
        Ok(Section { count, first_key: self.keys.len(), unsorted_keys: None })
    }

    #[inline(always)]
    pub(super) fn end(&mut self, section: Section<'a>) {
        self.starts.pop();
        self.keys.truncate(section.first_key);
    }

    /// A reader at another `position` inside the entry that was read last.
    pub(super) fn fork(&self, position: usize) -> Sections<'a> {
        Sections {
            cursor: self.cursor.moved_to(position),
            keys: self.open_keys().collect(),
            starts: (0..self.depth()).collect(),
            is_cut_short: self.is_cut_short,
        }
    }

    /// The last key of each open section.
    pub(super) fn open_keys(&self) -> impl Iterator<Item = &'a [u8]> {
        let ends = self.starts.iter().skip(1).copied().chain([self.keys.len()]);
        ends.map(|end| self.keys[end - 1])
    }

    pub(super) fn depth(&self) -> usize {
        self.starts.len()
    }

    /// The keys that lead to the entry which was read last, such as `outs.key`.
    pub(super) fn path(&self) -> String {
        self.open_keys().map(|key| KeyName(key).to_string()).collect::<Vec<_>>().join(".")
    }

    #[inline(always)]
    pub(super) fn entry(&mut self, section: &mut Section<'a>) -> Result<Entry<'a>> {
        let start = self.cursor.position();
        let length = self.cursor.byte("a key's length")?;
        let key = self.cursor.take(length.into(), "a key")?;
        let key_span = self.cursor.since(start);
        if key.is_empty() {
            return Err(Error::invalid("an entry has an empty key")
                .expected("a length from 1 to 255", 0)
                .at(key_span));
        }
        if self.is_repeat(key, section) {
            return Err(Error::invalid("a section has a duplicate key")
                .at(key_span)
                .in_field(KeyName(key)));
        }
        self.keys.push(key);

        let mut code = self.cursor.byte("a type").in_field(KeyName(key))?;
        let is_wrapped = code == WireType::Array as u8;
        if is_wrapped {
            code = self.cursor.byte("an array's type").in_field(KeyName(key))?;
        }
        let (type_span, is_array) = (self.cursor.since(key_span.end), code & ARRAY_FLAG != 0);
        match WireType::from_code(code & !ARRAY_FLAG) {
            Some(wire) if is_array || !is_wrapped => {
                Ok(Entry { key, wire, is_array, is_wrapped, key_span, type_span })
            }
            _ => Err(bad_type(code, is_wrapped).at(type_span).in_field(KeyName(key))),
        }
    }

    #[inline(always)]
    fn is_repeat(&self, key: &'a [u8], section: &mut Section<'a>) -> bool {
        let earlier = &self.keys[section.first_key..];
        if earlier.last().is_none_or(|last| ascends(last, key)) && section.unsorted_keys.is_none() {
            return false;
        }
        section.repeats_unsorted(key, earlier)
    }

    /// Reads the count of an array whose elements are of type `wire`.
    #[inline(always)]
    pub(super) fn array_count(&mut self, wire: WireType) -> Result<Varint> {
        let count = self.count("element")?;
        if wire == WireType::Array && count.value > 0 {
            return Err(Error::invalid("an array holds arrays, which the format cannot store")
                .expected("a count of 0", count.value)
                .at(count.span));
        }
        Ok(count)
    }

    /// Reads a count of entries or elements. Each takes at least a byte, so a count above the bytes
    /// that are left is an error.
    #[inline(always)]
    fn count(&mut self, noun: &str) -> Result<Varint> {
        let claimed = read_varint(&mut self.cursor, "a count")?;
        if claimed.value > self.cursor.remaining() as u64 && !self.is_cut_short {
            return Err(too_many(claimed, noun, self.cursor.remaining()));
        }
        Ok(claimed)
    }
}

#[cold]
fn too_deep() -> Error {
    Error::invalid(format!("sections are nested deeper than the limit of {EPEE_DEPTH}"))
}

#[cold]
fn too_many(claimed: Varint, noun: &str, bytes_left: usize) -> Error {
    Error::invalid("the data ends too soon")
        .expected(count(claimed.value, noun), format!("only {}", count(bytes_left, "byte")))
        .at(claimed.span)
}

#[cold]
fn bad_type(code: u8, is_wrapped: bool) -> Error {
    let expected = if is_wrapped {
        "an array's type after type 13"
    } else {
        "a type from 1 to 13, with 0x80 for an array"
    };
    Error::invalid("unknown type byte").expected(expected, format_args!("{code:#04x}"))
}
