//! The NeoVM's stack items, as `StdLib.Serialize` writes them: a tag, then a size and the content.

use super::primitive::{MAX_INTEGER_BYTES, MAX_KEY_BYTES};
use crate::binary::Cursor;
use crate::diagnostic::{Error, Result, Span};
use crate::limits::NEO_ITEMS;

/// The first byte of an item: the NeoVM's `StackItemType`. Containers sort last, so `>= Tag::Array`
/// tests for one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Tag {
    Any = 0x00,
    Boolean = 0x20,
    Integer = 0x21,
    ByteString = 0x28,
    Buffer = 0x30,
    Array = 0x40,
    Struct = 0x41,
    Map = 0x48,
}

impl Tag {
    pub(super) const ALL: [Tag; 8] = [
        Tag::Any,
        Tag::Boolean,
        Tag::Integer,
        Tag::ByteString,
        Tag::Buffer,
        Tag::Array,
        Tag::Struct,
        Tag::Map,
    ];

    #[inline(always)]
    fn from_code(code: u8) -> Option<Tag> {
        const BY_CODE: [Option<Tag>; 256] = {
            let (mut table, mut index) = ([None; 256], 0);
            while index < Tag::ALL.len() {
                table[Tag::ALL[index] as usize] = Some(Tag::ALL[index]);
                index += 1;
            }
            table
        };
        BY_CODE[usize::from(code)]
    }

    /// The type's name in a node's JSON.
    pub(super) fn name(self) -> &'static str {
        match self {
            Tag::Any => "Any",
            Tag::Boolean => "Boolean",
            Tag::Integer => "Integer",
            Tag::ByteString => "ByteString",
            Tag::Buffer => "Buffer",
            Tag::Array => "Array",
            Tag::Struct => "Struct",
            Tag::Map => "Map",
        }
    }

    /// Whether this is Array or Struct. Compilers differ in which they store a class as.
    pub(super) fn is_list(self) -> bool {
        matches!(self, Tag::Array | Tag::Struct)
    }

    pub(super) fn is_bytes(self) -> bool {
        matches!(self, Tag::ByteString | Tag::Buffer)
    }
}

/// An item without the items that it holds.
#[derive(Clone, Copy)]
pub(super) struct Head<'a> {
    pub(super) tag: Tag,
    /// The tag, with its length or count.
    pub(super) framing: Span,
    /// The bare bytes of a Boolean, an Integer, a ByteString or a Buffer.
    pub(super) bytes: &'a [u8],
    /// The number of elements in a list, or of pairs in a map.
    pub(super) count: usize,
}

impl<'a> Head<'a> {
    #[inline(always)]
    pub(super) fn read(cursor: &mut Cursor<'a>) -> Result<Head<'a>> {
        // Only copies are lent out, so that the caller's cursor can stay in registers.
        let mut ahead = cursor.clone();
        let head = match Head::short(&mut ahead) {
            Some(head) => head,
            None => {
                let mut moved = cursor.clone();
                let head = Head::read_any(&mut moved)?;
                ahead = moved;
                head
            }
        };
        *cursor = ahead;
        Ok(head)
    }

    /// The fast path: reads a well-formed head whose size takes one byte. For Any, Buffer and all
    /// else it returns `None`, and [`Head::read_any`] reads the same bytes again.
    #[inline(always)]
    fn short(cursor: &mut Cursor<'a>) -> Option<Head<'a>> {
        let (start, rest) = (cursor.position(), cursor.rest());
        let [code, size] = cursor.array("").ok()?;
        let (is, framing) = (|tag: Tag| code == tag as u8, cursor.since(start));
        let tag = if is(Tag::ByteString) && size < 0xfd {
            Tag::ByteString
        } else if is(Tag::Integer) && usize::from(size) <= MAX_INTEGER_BYTES {
            Tag::Integer
        } else if is(Tag::Boolean) && size <= 1 {
            let (framing, bytes) = (Span::at(start, 1), &rest[1..2]);
            return Some(Head { tag: Tag::Boolean, framing, bytes, count: 0 });
        } else {
            let tag = Tag::from_code(code).filter(|&tag| tag >= Tag::Array && size < 0xfd)?;
            return Some(Head { tag, framing, bytes: &[], count: size.into() });
        };
        Some(Head { tag, framing, bytes: cursor.take(size.into(), "").ok()?, count: 0 })
    }

    /// The general path: reads any head, or says what is wrong with it.
    #[cold]
    fn read_any(cursor: &mut Cursor<'a>) -> Result<Head<'a>> {
        let start = cursor.position();
        let code = cursor.byte("an item's tag")?;
        let unknown = || {
            Error::invalid("an item has an unknown tag")
                .expected("00, 20, 21, 28, 30, 40, 41 or 48", format_args!("{code:02x}"))
                .at(Span::at(start, 1))
        };
        let tag = Tag::from_code(code).ok_or_else(unknown)?;
        let size = match tag {
            Tag::Any => 0,
            Tag::Boolean => 1,
            _ => read_var_int(cursor)?,
        };
        let framing = cursor.since(start);
        if tag >= Tag::Array {
            return Ok(Head {
                tag,
                framing,
                bytes: &[],
                count: usize::try_from(size).unwrap_or(usize::MAX),
            });
        }
        match (tag, cursor.take(size, "an item's content")?) {
            // neo-go takes any other byte as true; the C# node refuses it.
            (Tag::Boolean, &[byte @ 2..=0xff]) => {
                Err(Error::invalid("a Boolean item is malformed")
                    .expected("0 or 1", byte)
                    .at(cursor.since(start)))
            }
            (Tag::Integer, bytes) if bytes.len() > MAX_INTEGER_BYTES => {
                Err(Error::invalid("an Integer item is too long")
                    .expected("32 bytes at most", size)
                    .at(framing))
            }
            (_, bytes) => Ok(Head { tag, framing, bytes, count: 0 }),
        }
    }

    /// Where the bare bytes are.
    #[inline]
    pub(super) fn span(&self) -> Span {
        Span::at(self.framing.end, self.bytes.len())
    }

    /// How many items this item holds directly. Each pair of a map is two.
    #[inline(always)]
    pub(super) fn items(&self) -> usize {
        if self.tag == Tag::Map { self.count.saturating_mul(2) } else { self.count }
    }

    #[inline(always)]
    fn can_be_map_key(&self) -> bool {
        matches!(self.tag, Tag::Boolean | Tag::Integer | Tag::ByteString)
            && self.bytes.len() <= MAX_KEY_BYTES
    }

    pub(super) fn check_as_map_key(&self) -> Result<()> {
        if self.can_be_map_key() {
            return Ok(());
        }
        Err(Error::invalid("a map has an invalid key")
            .expected("a Boolean, an Integer or a ByteString of 64 bytes at most", self.tag.name())
            .at(self.framing))
    }
}

/// Reads a length or a count: one byte below `fd`, or a marker and a u16, u32 or u64.
#[inline(always)]
fn read_var_int(cursor: &mut Cursor<'_>) -> Result<u64> {
    match cursor.byte("a length")? {
        size @ ..0xfd => Ok(size.into()),
        marker => cursor.unsigned(2 << (marker - 0xfd), "a length"),
    }
}

pub(super) fn write_head(tag: Tag, size: usize, out: &mut Vec<u8>) {
    out.push(tag as u8);
    match size {
        ..0xfd => out.push(size as u8),
        0xfd..=0xffff => out.extend([0xfd].into_iter().chain((size as u16).to_le_bytes())),
        _ => out.extend([0xfe].into_iter().chain((size as u32).to_le_bytes())),
    }
}

/// The length of the well-formed item that `bytes` start with.
#[inline]
pub(super) fn measure(bytes: &[u8]) -> Result<usize> {
    // The outermost item counts too.
    let max_inner_items = NEO_ITEMS - 1;
    if let Some(rest) = skip_short_items(1, false, bytes, &mut { max_inner_items }) {
        return Ok(bytes.len() - rest.len());
    }
    let mut cursor = Cursor::new(bytes);
    skip_contents(Head::read(&mut cursor)?, &mut cursor, &mut { max_inner_items })?;
    Ok(cursor.position())
}

/// The fast path of [`measure`]: the bytes after `items` items, if all are well-formed and have
/// [`Head::short`] heads. It builds no errors, so it is leaner than [`skip_contents`].
fn skip_short_items<'a>(
    items: usize,
    is_map: bool,
    bytes: &'a [u8],
    items_left: &mut usize,
) -> Option<&'a [u8]> {
    let mut cursor = Cursor::new(bytes);
    for index in 0..items {
        let head = Head::short(&mut cursor)?;
        if is_map && index % 2 == 0 && !head.can_be_map_key() {
            return None;
        }
        if head.count > 0 {
            *items_left = items_left.checked_sub(head.items())?;
            let is_map = head.tag == Tag::Map;
            cursor =
                Cursor::new(skip_short_items(head.items(), is_map, cursor.rest(), items_left)?);
        }
    }
    Some(cursor.rest())
}

/// Whether `bytes` are exactly one well-formed item.
pub(super) fn is_one(bytes: &[u8]) -> bool {
    // Most bare values fail on their first byte, which saves making an error.
    bytes.first().is_some_and(|&code| Tag::from_code(code).is_some())
        && measure(bytes).is_ok_and(|length| length == bytes.len())
}

/// Validates and skips the items inside `head`. `items_left` bounds the recursion too.
fn skip_contents(head: Head<'_>, cursor: &mut Cursor<'_>, items_left: &mut usize) -> Result<()> {
    let too_many = || too_many_items().at(head.framing);
    *items_left = items_left.checked_sub(head.items()).ok_or_else(too_many)?;
    for index in 0..head.items() {
        let inner = Head::read(cursor)?;
        if head.tag == Tag::Map && index % 2 == 0 {
            inner.check_as_map_key()?;
        }
        skip_contents(inner, cursor, items_left)?;
    }
    Ok(())
}

pub(super) fn too_many_items() -> Error {
    Error::invalid(format!("the value has more than the VM's limit of {NEO_ITEMS} items"))
}
