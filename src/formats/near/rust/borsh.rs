//! Reads Borsh values into a tree, the descriptors of SDK collections included. Borsh is
//! little-endian and stores no names or types, so the schema drives the reading.

use std::borrow::Cow;

use super::collection::{Family, Kind};
use super::types::{
    BytesFormat, CURVES, CollectionType, Fields, HASH_SIZE, Schema, Type, TypeId, Variant,
};
use crate::binary::integer::Layout;
use crate::binary::{Cursor, base64};
use crate::diagnostic::wording::count;
use crate::diagnostic::{Error, Locate, Result, Span};
use crate::event::Name;
use crate::limits::{EMPTY_VALUES, NEAR_DEPTH};

/// Integers up to this size are numbers in JSON. Larger ones are strings, as NEAR's `U128` is.
const MAX_NUMBER_BYTES: usize = 4;
/// Base58 takes quadratic time, and no key is longer.
const MAX_PUBLIC_KEY_BYTES: usize = 2_048;
/// An array of this many bytes or more is an address, a hash or a key, and no list of numbers.
const MIN_OPAQUE_BYTES: usize = 20;

/// A decoded value. It is kept as a tree because it is walked twice: to discover collections, and
/// to be shown.
#[derive(Clone, Debug)]
pub(super) enum Value<'b> {
    Null,
    Bool(bool),
    /// Digits that are shown as a JSON number.
    Number(String),
    /// The digits of a wide integer, which are shown as a JSON string.
    Decimal(String),
    /// The digits of an amount in yoctoNEAR.
    NearToken(String),
    /// A NaN or an infinity, for which JSON has no number.
    NotFinite(f64),
    Text(Cow<'b, str>),
    /// A long array of `u8`, which people read as hex.
    Bytes(&'b [u8]),
    /// An array of `u8` that people read as base58.
    CryptoHash(&'b [u8]),
    Array(Vec<Value<'b>>),
    Object(Vec<(&'b Name, Value<'b>)>),
    /// A map's pairs, and whether its keys can name the members of an object.
    Map(Vec<(Value<'b>, Value<'b>)>, bool),
    Collection(Box<Descriptor<'b>>),
}

impl Value<'_> {
    /// The member name that this value stands for as a map's key.
    pub(super) fn as_name(&self) -> Option<&str> {
        match self {
            Value::Number(text) | Value::Decimal(text) | Value::NearToken(text) => Some(text),
            Value::Text(text) => Some(text),
            _ => None,
        }
    }
}

pub(super) fn byte_vector<'b>(cursor: &mut Cursor<'b>) -> Result<&'b [u8]> {
    let length = cursor.unsigned(4, "a length")?;
    cursor.take(length, "a string")
}

/// Reads a byte that must be 0 or 1.
pub(super) fn flag(cursor: &mut Cursor<'_>, what: &str) -> Result<bool> {
    match cursor.byte(what)? {
        byte @ (0 | 1) => Ok(byte == 1),
        other => Err(Error::invalid(format!("{what} is invalid"))
            .expected("0 or 1", other)
            .at(Span::at(cursor.position() - 1, 1))),
    }
}

pub(super) fn optional<'b, T>(
    cursor: &mut Cursor<'b>,
    read: impl FnOnce(&mut Cursor<'b>) -> Result<T>,
) -> Result<Option<T>> {
    flag(cursor, "an Option's tag")?.then(|| read(cursor)).transpose()
}

pub(super) struct Reader<'b> {
    schema: &'b Schema,
    pub(super) cursor: Cursor<'b>,
    depth: usize,
    /// How many more values of size 0 may be read. They use no input, so nothing else bounds them.
    empty_values_left: usize,
}

impl<'b> Reader<'b> {
    pub(super) fn new(schema: &'b Schema, bytes: &'b [u8]) -> Self {
        // Each stored value has its own allowance, so it gets only a small part of the limit.
        let empty_values_left = EMPTY_VALUES / 1_000 + 8 * bytes.len();
        Reader { schema, cursor: Cursor::new(bytes), depth: 0, empty_values_left }
    }

    /// Runs `read` on `bytes`, all of which it must use.
    pub(super) fn read_all<T>(
        schema: &'b Schema,
        bytes: &'b [u8],
        read: impl FnOnce(&mut Reader<'b>) -> Result<T>,
    ) -> Result<T> {
        let mut reader = Reader::new(schema, bytes);
        let value = read(&mut reader)?;
        match reader.cursor.remaining() {
            0 => Ok(value),
            left => Err(Error::invalid("bytes are left over after the value")
                .expected("the end of the data", count(left, "more byte"))
                .at(Span::at(bytes.len() - left, left))),
        }
    }

    pub(super) fn value(&mut self, id: TypeId) -> Result<Value<'b>> {
        let start = self.enter()?;
        let value = self.content(&self.schema.types[id]);
        self.leave(start, value)
    }

    /// Begins a value, within the limit on depth. Returns its position.
    #[inline(always)]
    pub(super) fn enter(&mut self) -> Result<usize> {
        let start = self.cursor.position();
        if self.depth == NEAR_DEPTH {
            return Err(Error::invalid(format!(
                "the value is nested deeper than the limit of {NEAR_DEPTH} levels"
            ))
            .at(Span::at(start, 0)));
        }
        self.depth += 1;
        Ok(start)
    }

    /// Ends the value that began at `start`, within the limit on values of size 0.
    #[inline(always)]
    pub(super) fn leave<T>(&mut self, start: usize, value: Result<T>) -> Result<T> {
        self.depth -= 1;
        if self.cursor.position() == start && value.is_ok() {
            let too_many = || {
                Error::invalid("there are more values of size 0 than the limit allows")
                    .at(Span::at(start, 0))
            };
            self.empty_values_left = self.empty_values_left.checked_sub(1).ok_or_else(too_many)?;
        }
        value
    }

    pub(super) fn content(&mut self, declared: &'b Type) -> Result<Value<'b>> {
        Ok(match declared {
            &Type::Integer { size, is_signed } => {
                let digits = Layout { is_big_endian: false, is_signed }
                    .with_decimal(self.cursor.take(size as u64, "an integer")?, str::to_owned);
                if size <= MAX_NUMBER_BYTES {
                    Value::Number(digits)
                } else {
                    Value::Decimal(digits)
                }
            }
            Type::Float(4) => float(f32::from_le_bytes(self.cursor.array("a float")?)),
            Type::Float(_) => float(f64::from_le_bytes(self.cursor.array("a float")?)),
            Type::Bool => Value::Bool(flag(&mut self.cursor, "a bool")?),
            Type::String => Value::Text(self.string()?.into()),
            Type::Option(inner) => flag(&mut self.cursor, "an Option's tag")?
                .then(|| self.value(*inner))
                .transpose()?
                .unwrap_or(Value::Null),
            Type::Sequence(element) => self
                .count()
                .and_then(|count| self.elements(std::iter::repeat_n(*element, count)))?,
            &Type::Array(element, length @ MIN_OPAQUE_BYTES..)
                if self.schema.types[element].is_byte() =>
            {
                Value::Bytes(self.cursor.take(length as u64, "an array")?)
            }
            Type::Array(element, length) => {
                self.elements(std::iter::repeat_n(*element, *length))?
            }
            Type::Tuple(members) if members.is_empty() => Value::Null,
            Type::Tuple(members) => self.elements(members.iter().copied())?,
            Type::Map(key, value) => self.map(*key, *value)?,
            Type::Struct(_, fields) => self.fields(fields)?,
            Type::Enum(name, variants) => match self.variant(name, variants)? {
                unit if unit.fields.list.is_empty() => Value::Text(unit.name.as_str().into()),
                variant => Value::Object(vec![(
                    &variant.name,
                    self.fields(&variant.fields).in_field(&variant.name)?,
                )]),
            },
            Type::BytesAsText(format, _) => Value::Text(self.bytes_as_text(*format)?.into()),
            Type::NearToken(_) => {
                let yocto = u128::from_le_bytes(self.cursor.array("an integer")?);
                Value::NearToken(itoa::Buffer::new().format(yocto).to_owned())
            }
            Type::CryptoHash(_) => Value::CryptoHash(self.cursor.take(HASH_SIZE as u64, "a hash")?),
            Type::Collection(collection) => {
                Value::Collection(Box::new(collection.read_descriptor(&mut self.cursor)?))
            }
            Type::Unknown(unknown) => {
                return Err(unknown.error().at(Span::at(self.cursor.position(), 0)));
            }
            Type::Constant(_) => {
                return Err(Error::invalid("a constant stands where a type should"));
            }
        })
    }

    /// Reads the tag of the enum `name`.
    pub(super) fn variant(&mut self, name: &Name, variants: &'b [Variant]) -> Result<&'b Variant> {
        let (at, tag) = (self.cursor.position(), self.cursor.byte("an enum's tag")?);
        variants.iter().find(|variant| variant.tag == tag).ok_or_else(|| {
            Error::invalid("an enum has an unknown variant")
                .expected(format_args!("a tag of {name}"), tag)
                .at(Span::at(at, 1))
        })
    }

    fn string(&mut self) -> Result<&'b str> {
        let bytes = byte_vector(&mut self.cursor)?;
        let start = self.cursor.position() - bytes.len();
        str::from_utf8(bytes).map_err(|fault| {
            Error::invalid("a String is not valid UTF-8")
                .at(Span::at(start + fault.valid_up_to(), 1))
        })
    }

    /// Reads a count of elements, and checks it against the bytes left. Borsh has no collections of
    /// values of size 0, so each element takes a byte at least.
    pub(super) fn count(&mut self) -> Result<usize> {
        let (at, claimed) = (self.cursor.position(), self.cursor.unsigned(4, "a count")? as usize);
        if claimed > self.cursor.remaining() {
            return Err(Error::invalid("the data ends too soon")
                .expected(
                    count(claimed, "element"),
                    format_args!("only {}", count(self.cursor.remaining(), "byte")),
                )
                .at(Span::at(at, 4)));
        }
        Ok(claimed)
    }

    fn elements(&mut self, types: impl Iterator<Item = TypeId>) -> Result<Value<'b>> {
        types
            .enumerate()
            .map(|(index, id)| self.value(id).in_element(index))
            .collect::<Result<_>>()
            .map(Value::Array)
    }

    fn map(&mut self, key: TypeId, value: TypeId) -> Result<Value<'b>> {
        let pairs = (0..self.count()?).map(|index| {
            Ok((self.value(key).in_element(index)?, self.value(value).in_element(index)?))
        });
        Ok(Value::Map(pairs.collect::<Result<_>>()?, self.schema.can_be_object_key(key)))
    }

    fn fields(&mut self, fields: &'b Fields) -> Result<Value<'b>> {
        match &fields.list[..] {
            [] => Ok(Value::Null),
            list if fields.are_named => list
                .iter()
                .map(|field| Ok((&field.name, self.value(field.type_id).in_field(&field.name)?)))
                .collect::<Result<_>>()
                .map(Value::Object),
            [only] => self.value(only.type_id),
            list => self.elements(list.iter().map(|field| field.type_id)),
        }
    }

    fn bytes_as_text(&mut self, format: BytesFormat) -> Result<String> {
        let start = self.cursor.position();
        match format {
            BytesFormat::Base64 => byte_vector(&mut self.cursor).map(base64::encode),
            BytesFormat::Base58 => self
                .cursor
                .take(HASH_SIZE as u64, "a hash")
                .map(|hash| bs58::encode(hash).into_string()),
            BytesFormat::PublicKey => match byte_vector(&mut self.cursor)? {
                [curve @ (0 | 1), key @ ..] if key.len() <= MAX_PUBLIC_KEY_BYTES => Ok(format!(
                    "{}{}",
                    CURVES[usize::from(*curve)],
                    bs58::encode(key).into_string()
                )),
                _ => Err(Error::invalid("a PublicKey is invalid")
                    .expected("the curve 0 or 1, and a key", "something else")
                    .at(self.cursor.since(start))),
            },
        }
    }
}

fn float<'b>(value: impl zmij::Float + Into<f64> + Copy) -> Value<'b> {
    if value.into().is_finite() {
        Value::Number(zmij::Buffer::new().format(value).to_owned())
    } else {
        Value::NotFinite(value.into())
    }
}

/// A vector inside a descriptor. Its slots are at its prefix and an index of `width` bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Vector<'b> {
    pub(super) prefix: &'b [u8],
    pub(super) length: u64,
    pub(super) width: usize,
}

/// What an SDK collection stores in the value that holds it: where its entries are. The parts that
/// a kind of collection lacks are empty.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Descriptor<'b> {
    pub(super) collection: CollectionType,
    /// The prefix of the entries that are stored by key rather than by index, or the whole
    /// storage key of a lazy value.
    pub(super) prefix: &'b [u8],
    /// The vector of elements, of keys, or of a tree's nodes.
    pub(super) slots: Vector<'b>,
    /// The vector of values, which only `collections::UnorderedMap` has.
    pub(super) values: Vector<'b>,
    /// The index of a TreeMap's root node.
    pub(super) root: Option<u64>,
    /// The whole descriptor, as it is stored.
    pub(super) bytes: &'b [u8],
}

/// A field of a [`Descriptor`], as it is stored.
pub(super) enum DescriptorPart {
    Prefix,
    Root,
    OptionalRoot,
    Slots,
    Values,
}

impl CollectionType {
    pub(super) fn descriptor_parts(self) -> &'static [DescriptorPart] {
        use DescriptorPart::*;
        match (self.family, self.kind) {
            (_, Kind::Vector) => &[Slots],
            (_, Kind::LookupMap | Kind::LookupSet | Kind::LazyOption | Kind::Lazy) => &[Prefix],
            (Family::Collections, Kind::TreeMap) => &[Root, Prefix, Slots],
            (Family::Collections, Kind::UnorderedMap) => &[Prefix, Slots, Values],
            (Family::Collections, _) => &[Prefix, Slots],
            (Family::Store, Kind::TreeMap) => &[Prefix, OptionalRoot, Slots],
            (Family::Store, _) => &[Slots, Prefix],
        }
    }

    fn vector<'b>(self, cursor: &mut Cursor<'b>) -> Result<Vector<'b>> {
        if self.has_free_list() {
            optional(cursor, |cursor| cursor.unsigned(4, "the first free slot"))?;
            cursor.unsigned(4, "a count of occupied slots")?;
        }
        Ok(Vector {
            length: cursor.unsigned(self.width(), "a length")?,
            prefix: byte_vector(cursor)?,
            width: self.width(),
        })
    }

    fn read_descriptor<'b>(self, cursor: &mut Cursor<'b>) -> Result<Descriptor<'b>> {
        let rest = cursor.rest();
        let (mut prefix, mut slots, mut values, mut root) =
            (&[][..], Vector::default(), Vector::default(), None);
        for part in self.descriptor_parts() {
            match part {
                DescriptorPart::Prefix => prefix = byte_vector(cursor)?,
                DescriptorPart::Root => root = Some(cursor.unsigned(8, "a root")?),
                DescriptorPart::OptionalRoot => {
                    root = optional(cursor, |cursor| cursor.unsigned(4, "a root"))?
                }
                DescriptorPart::Slots => slots = self.vector(cursor)?,
                DescriptorPart::Values => values = self.vector(cursor)?,
            }
        }
        Ok(Descriptor {
            collection: self,
            prefix,
            slots,
            values,
            root,
            bytes: &rest[..rest.len() - cursor.remaining()],
        })
    }
}

impl<'b> Descriptor<'b> {
    /// The prefix that the constructor was given. A collection of several parts adds a letter
    /// to it for each.
    pub(super) fn declared_prefix(&self) -> &'b [u8] {
        match (self.prefix.split_last(), self.slots.prefix.split_last()) {
            _ if self.collection.kind == Kind::Vector => self.slots.prefix,
            (Some((_, stem)), Some((_, slots_stem))) if stem == slots_stem => stem,
            _ => self.prefix,
        }
    }
}
