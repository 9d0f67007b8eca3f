//! The building blocks of Monero's consensus format, each sent to a sink as it is read.

use crate::binary::Cursor;
use crate::diagnostic::wording::count;
use crate::diagnostic::{Error, Locate, Result, Span};
use crate::event::{BytesFormat, Scalar, Sink};

/// The size of a key, a commitment or a hash.
pub(super) const KEY_SIZE: usize = 32;

pub(super) struct Reader<'b, 's, S> {
    pub(super) cursor: Cursor<'b>,
    /// Where the blob starts in the sink's source. Errors count from the blob's own start.
    origin: usize,
    pub(super) sink: &'s mut S,
}

impl<'b, 's, S: Sink> Reader<'b, 's, S> {
    pub(super) fn new(blob: &'b [u8], origin: usize, sink: &'s mut S) -> Self {
        Reader { cursor: Cursor::new(blob), origin, sink }
    }

    /// The bytes from `start` of the blob to the cursor, as the sink counts them.
    pub(super) fn since(&self, start: usize) -> Span {
        Span::new(self.origin + start, self.origin + self.cursor.position())
    }

    pub(super) fn member<T>(
        &mut self,
        name: &str,
        value: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        self.sink.escaped_key(name);
        value(self).in_field(name)
    }

    pub(super) fn object<T>(&mut self, members: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.sink.begin_object("");
        members(self).inspect(|_| self.sink.end_object())
    }

    /// An array whose `length` follows from what came before, and is not on the wire.
    pub(super) fn array<T>(
        &mut self,
        length: usize,
        mut element: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        self.sink.begin_array("");
        let elements = (0..length).map(|index| element(self).in_element(index)).collect();
        self.sink.end_array();
        elements
    }

    /// A count, and that many elements.
    pub(super) fn counted<T>(
        &mut self,
        element: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        let length = self.count()?;
        self.array(length, element)
    }

    /// A count of things that each take a byte at least.
    pub(super) fn count(&mut self) -> Result<usize> {
        let start = self.cursor.position();
        let claimed = read_varint(&mut self.cursor)?;
        self.sink.framing(self.since(start), format_args!("elements: {claimed}"));
        self.within_rest(claimed, start)
    }

    /// `claimed`, a count that was read from `start` on, unless fewer bytes than that are left.
    pub(super) fn within_rest(&self, claimed: u64, start: usize) -> Result<usize> {
        let left = self.cursor.remaining();
        usize::try_from(claimed).ok().filter(|&claimed| claimed <= left).ok_or_else(|| {
            Error::invalid("the data ends too soon")
                .expected(count(claimed, "element"), format!("only {}", count(left, "byte")))
                .at(self.cursor.since(start))
        })
    }

    pub(super) fn varint(&mut self) -> Result<u64> {
        self.number("varint", read_varint)
    }

    pub(super) fn u8(&mut self) -> Result<u64> {
        self.number("u8", |cursor| cursor.unsigned(1, "a number"))
    }

    pub(super) fn u32(&mut self) -> Result<u64> {
        self.number("u32", |cursor| cursor.unsigned(4, "a number"))
    }

    fn number(&mut self, type_name: &str, read: fn(&mut Cursor<'_>) -> Result<u64>) -> Result<u64> {
        let start = self.cursor.position();
        let number = read(&mut self.cursor)?;
        self.sink.scalar(Scalar::Unsigned(number), type_name, self.since(start));
        Ok(number)
    }

    /// A number that `read` gives, which must pass `is_valid`. An error calls it `what`.
    pub(super) fn checked(
        &mut self,
        read: fn(&mut Self) -> Result<u64>,
        is_valid: fn(u64) -> bool,
        [what, expected]: [&str; 2],
    ) -> Result<u64> {
        let start = self.cursor.position();
        match read(self)? {
            number if is_valid(number) => Ok(number),
            number => Err(Error::invalid(format!("unknown {what}"))
                .expected(expected, number)
                .at(self.cursor.since(start))),
        }
    }

    /// The byte that says which of `variants` follows. Returns that variant's name.
    pub(super) fn tag(&mut self, variants: [(u8, &'static str); 2]) -> Result<&'static str> {
        let start = self.cursor.position();
        let tag = self.cursor.byte("a tag")?;
        let Some((_, name)) = variants.into_iter().find(|&(known, _)| known == tag) else {
            let [(first, _), (second, _)] = variants;
            return Err(Error::invalid("unknown tag")
                .expected(format_args!("{first:#04x} or {second:#04x}"), format_args!("{tag:#04x}"))
                .at(self.cursor.since(start)));
        };
        self.sink.framing(self.since(start), format_args!("tag: {name}"));
        Ok(name)
    }

    pub(super) fn bytes(&mut self, length: usize) -> Result<&'b [u8]> {
        let start = self.cursor.position();
        let bytes = self.cursor.take(length as u64, "a field")?;
        self.sink.scalar(Scalar::Bytes(bytes, BytesFormat::Hex), "bytes", self.since(start));
        Ok(bytes)
    }

    pub(super) fn key(&mut self) -> Result<&'b [u8]> {
        self.bytes(KEY_SIZE)
    }

    /// A key whose value the caller does not need. An array of these takes no memory.
    pub(super) fn pass_key(&mut self) -> Result<()> {
        self.key().map(drop)
    }

    /// A member for each of `names`, each one key.
    pub(super) fn keys_named(&mut self, names: &[&str]) -> Result<()> {
        names.iter().try_for_each(|name| self.member(name, Self::pass_key))
    }

    /// An array of `length` keys.
    pub(super) fn keys(&mut self, length: usize) -> Result<()> {
        self.array(length, Self::pass_key).map(drop)
    }

    /// Fails unless the blob has been read to its last byte.
    pub(super) fn finish(&self, what: &str) -> Result<()> {
        match self.cursor.remaining() {
            0 => Ok(()),
            left => Err(Error::invalid(format!("{} left after the {what}", count(left, "byte")))
                .at(Span::at(self.cursor.position(), left))),
        }
    }
}

/// An LEB128 number below 2^64, in its shortest form.
#[inline]
pub(super) fn read_varint(cursor: &mut Cursor<'_>) -> Result<u64> {
    let (start, mut number) = (cursor.position(), 0);
    for shift in (0..u64::BITS).step_by(7) {
        let byte = cursor.byte("a varint")?;
        let bits = u64::from(byte & 0x7f);
        number |= bits << shift;
        match byte {
            0 if shift > 0 => {
                return Err(
                    invalid_varint("its shortest form", "a longer one").at(cursor.since(start))
                );
            }
            _ if bits << shift >> shift != bits => break,
            ..0x80 => return Ok(number),
            _ => {}
        }
    }
    Err(invalid_varint("a number below 2^64", "a larger one").at(cursor.since(start)))
}

#[cold]
fn invalid_varint(expected: &str, found: &str) -> Error {
    Error::invalid("a varint is invalid").expected(expected, found)
}
