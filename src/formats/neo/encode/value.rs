//! Encodes one value or key segment, from typed JSON or from the JSON that nodes print for items.

use foldhash::HashSet;
use num_bigint::BigInt;

use crate::binary::{Cursor, base64, integer};
use crate::diagnostic::wording::count;
use crate::diagnostic::{Error, Locate, Result};
use crate::formats::neo::address;
use crate::formats::neo::item::{self, Head, Tag, write_head};
use crate::formats::neo::options::Options;
use crate::formats::neo::primitive::{Primitive, shortest};
use crate::formats::neo::schema::{Field, Schema, Segment, Struct, Type};
use crate::json::Json;

/// The bytes of a whole stored value.
pub(super) fn stored_value(
    value_type: &Type,
    value: &Json<'_>,
    schema: Option<&Schema>,
    options: &Options,
) -> Result<Vec<u8>> {
    if let Json::Object(members) = value
        && let [(name, digits)] = &members[..]
        && name.is("$hex")
    {
        return digits.expect_hex().in_field("$hex");
    }
    if let Type::Primitive(primitive) = value_type
        && untyped_tag(value).is_none()
    {
        return primitive_bytes(*primitive, value, options.address_version());
    }
    let mut writer =
        Writer { out: Vec::new(), structs: schema.map_or(&[], |schema| &schema.structs), options };
    writer.item(value_type, value)?;
    item::measure(&writer.out).map_err(|_| item::too_many_items())?;
    Ok(writer.out)
}

/// The tag of an untyped item, which is written as nodes print it: `{"type": ..., "value": ...}`.
fn untyped_tag(value: &Json<'_>) -> Option<Tag> {
    let name = value.get("type")?.as_text()?;
    Tag::ALL.into_iter().find(|tag| tag.name() == name)
}

struct Writer<'s> {
    out: Vec<u8>,
    structs: &'s [Struct],
    options: &'s Options,
}

impl Writer<'_> {
    /// Writes `value` as its declared type or, failing that, as an untyped item if it is one. That
    /// is how the decoder shows a mismatch.
    fn item(&mut self, declared: &Type, value: &Json<'_>) -> Result<()> {
        let start = self.out.len();
        match self.typed(declared, value) {
            Err(_) if *declared != Type::Unspecified && untyped_tag(value).is_some() => {
                self.out.truncate(start);
                self.untyped(value)
            }
            outcome => outcome,
        }
    }

    fn typed(&mut self, declared: &Type, value: &Json<'_>) -> Result<()> {
        match declared {
            _ if value.is_null() => self.out.push(Tag::Any as u8),
            Type::Unspecified => self.untyped(value)?,
            Type::Primitive(primitive) => self.primitive(*primitive, value)?,
            Type::Struct(id) => self.fields(&self.structs[*id], value)?,
            Type::Array(element) => self.list(Tag::Array, element, value)?,
            Type::Map(key, element) => self.map(&Type::Primitive(*key), element, value)?,
        }
        Ok(())
    }

    fn primitive(&mut self, primitive: Primitive, value: &Json<'_>) -> Result<()> {
        let bytes = primitive_bytes(primitive, value, self.options.address_version())?;
        match primitive {
            Primitive::Boolean => self.out.push(Tag::Boolean as u8),
            Primitive::Integer => write_head(Tag::Integer, bytes.len(), &mut self.out),
            _ => write_head(Tag::ByteString, bytes.len(), &mut self.out),
        }
        self.out.extend(bytes);
        Ok(())
    }

    /// Writes a struct. Optional fields may be left out, but only at the end.
    fn fields(&mut self, declared: &Struct, value: &Json<'_>) -> Result<()> {
        value.expect_only(declared.fields.iter().map(|field| field.name.as_str()))?;
        let is_given = |field: &Field| value.get(field.name.as_str()).is_some();
        let given = declared.fields.iter().rposition(is_given).map_or(0, |last| last + 1);
        let fields = &declared.fields[..given.max(declared.required)];
        let tag = if declared.is_stored_as_array || self.options.writes_structs_as_arrays {
            Tag::Array
        } else {
            Tag::Struct
        };
        write_head(tag, fields.len(), &mut self.out);
        for field in fields {
            value.required(field.name.as_str(), |member| self.item(&field.field_type, member))?;
        }
        Ok(())
    }

    fn list(&mut self, tag: Tag, element: &Type, value: &Json<'_>) -> Result<()> {
        write_head(tag, value.expect_array()?.len(), &mut self.out);
        value.each_element(|value| self.item(element, value))
    }

    fn map(&mut self, key: &Type, element: &Type, value: &Json<'_>) -> Result<()> {
        write_head(Tag::Map, value.expect_array()?.len(), &mut self.out);
        let mut keys = HashSet::default();
        value.each_element(|pair| {
            pair.expect_only(["key", "value"].into_iter())?;
            let start = self.out.len();
            pair.required("key", |value| self.item(key, value))?;
            let written = &self.out[start..];
            let head = Head::read(&mut Cursor::new(written))?;
            if head.check_as_map_key().is_err() {
                let expected = "a map's key: a Boolean, an Integer or 64 bytes at most";
                return Err(pair.expect_member("key")?.mismatch(expected).in_field("key"));
            }
            if !keys.insert(written.to_vec()) {
                return Err(
                    Error::invalid("a map's key is repeated (duplicate key)").in_field("key")
                );
            }
            pair.required("value", |value| self.item(element, value))
        })
    }

    fn untyped(&mut self, item: &Json<'_>) -> Result<()> {
        let expected = r#"an item as nodes print it, such as {"type": "Integer", "value": "5"}"#;
        let tag = untyped_tag(item).ok_or_else(|| item.mismatch(expected))?;
        item.expect_only(["type", "value"].into_iter())?;
        if tag == Tag::Any {
            self.out.push(Tag::Any as u8);
            return Ok(());
        }
        item.required("value", |value| match tag {
            Tag::Boolean => self.primitive(Primitive::Boolean, value),
            Tag::Integer => self.primitive(Primitive::Integer, value),
            Tag::Array | Tag::Struct => self.list(tag, &Type::Unspecified, value),
            Tag::Map => self.map(&Type::Unspecified, &Type::Unspecified, value),
            _ => {
                let bytes = base64::decode(&value.expect_text()?)?;
                write_head(tag, bytes.len(), &mut self.out);
                self.out.extend(bytes);
                Ok(())
            }
        })
    }
}

/// A primitive's bytes, with no tag or length, from the JSON that it prints as.
fn primitive_bytes(primitive: Primitive, value: &Json<'_>, address_version: u8) -> Result<Vec<u8>> {
    let bytes = match primitive {
        Primitive::Boolean => vec![value.expect_bool()?.into()],
        Primitive::Integer => shortest(&integer(value)?.to_signed_bytes_le()).to_vec(),
        Primitive::String => value.expect_text()?.into_owned().into(),
        Primitive::ByteArray | Primitive::PublicKey | Primitive::Signature => value.expect_hex()?,
        Primitive::Hash160 | Primitive::Hash256 => value.expect_hex()?.into_iter().rev().collect(),
        Primitive::Address => script_hash(value, address_version)?,
    };
    if primitive.accepts(&bytes) { Ok(bytes) } else { Err(value.mismatch(primitive.requirement())) }
}

fn integer(value: &Json<'_>) -> Result<BigInt> {
    let integer = value.as_digits().and_then(|digits| integer::parse_decimal(&digits));
    integer.ok_or_else(|| value.mismatch("an integer of 32 bytes at most"))
}

fn script_hash(value: &Json<'_>, version: u8) -> Result<Vec<u8>> {
    match address::from_text(&value.expect_text()?, version) {
        Some(hash) => Ok(hash.into()),
        None => {
            Err(value.mismatch(format!("an address of version {version} with a good checksum")))
        }
    }
}

pub(super) fn segment_bytes(
    segment: &Segment,
    value: &Json<'_>,
    address_version: u8,
) -> Result<Vec<u8>> {
    if let (Primitive::Integer, Some(size)) = (segment.primitive, segment.size) {
        let sign = if segment.layout.is_signed { "signed" } else { "unsigned" };
        return segment.layout.bytes(&integer(value)?, size).ok_or_else(|| {
            let size = count(size, "byte");
            value.mismatch(format_args!("an integer in the range of {size}, {sign}"))
        });
    }
    let bytes = primitive_bytes(segment.primitive, value, address_version)?;
    match segment.size {
        Some(size) if size != bytes.len() => Err(Error::invalid("a segment has the wrong size")
            .expected(count(size, "byte"), bytes.len())),
        _ => Ok(bytes),
    }
}
