//! Encodes JSON as the Borsh state of a Rust contract that has no SDK collections.

use super::WRAPPED_STATE;
use super::types::{BytesFormat, CURVES, Field, Fields, HASH_SIZE, Schema, Type, TypeId, Variant};
use crate::binary::base64;
use crate::binary::integer::{self, Layout};
use crate::diagnostic::wording::list;
use crate::diagnostic::{Error, Locate, Result};
use crate::formats::near::writer::only_member;
use crate::json::Json;
use crate::limits::NEAR_DEPTH;

/// Base58 takes quadratic time, so decoding stops at the size of a long key.
const MAX_BASE58_BYTES: usize = 128;

/// Encodes the state, if the schema has its type.
pub(crate) fn encode(state: &Json<'_>, schema: &Schema) -> Result<Option<Vec<u8>>> {
    let state = only_member(state, WRAPPED_STATE).unwrap_or(state);
    schema.state.map(|id| encode_value(state, id, schema)).transpose()
}

pub(super) fn encode_value(value: &Json<'_>, declared: TypeId, schema: &Schema) -> Result<Vec<u8>> {
    let mut encoder = Encoder { schema, out: Vec::new(), depth: 0 };
    encoder.value(declared, value)?;
    Ok(encoder.out)
}

struct Encoder<'s> {
    schema: &'s Schema,
    out: Vec<u8>,
    depth: usize,
}

impl Encoder<'_> {
    fn value(&mut self, id: TypeId, value: &Json<'_>) -> Result<()> {
        if self.depth == NEAR_DEPTH {
            let message =
                format!("the value is nested deeper than the limit of {NEAR_DEPTH} levels");
            return Err(Error::invalid(message));
        }
        self.depth += 1;
        self.content(id, value)?;
        self.depth -= 1;
        Ok(())
    }

    fn content(&mut self, id: TypeId, value: &Json<'_>) -> Result<()> {
        let schema = self.schema;
        let mismatch = || value.mismatch(schema.describe(id));
        match &schema.types[id] {
            &Type::Integer { size, is_signed } => {
                let number = value.as_digits().and_then(|digits| integer::parse_decimal(&digits));
                let layout = Layout { is_big_endian: false, is_signed };
                let bytes = number.and_then(|number| layout.bytes(&number, size));
                self.out.extend(bytes.ok_or_else(mismatch)?);
            }
            Type::Float(8) => self.out.extend(value.expect_float()?.to_le_bytes()),
            Type::Float(_) => self.out.extend(value.expect_single_float()?.to_le_bytes()),
            Type::Bool => self.out.push(value.expect_bool()?.into()),
            Type::String => self.bytes(value.expect_text()?.as_bytes()),
            Type::Option(_) if value.is_null() => self.out.push(0),
            Type::Option(inner) => {
                self.out.push(1);
                self.value(*inner, value)?;
            }
            Type::Sequence(element) => {
                self.count(value.expect_array()?.len());
                value.each_element(|value| self.value(*element, value))?;
            }
            Type::Array(element, length) => {
                self.elements(std::iter::repeat_n(*element, *length), value)?
            }
            Type::Tuple(members) if members.is_empty() => {
                if !value.is_null() {
                    return Err(value.mismatch("null"));
                }
            }
            Type::Tuple(members) => self.elements(members.iter().copied(), value)?,
            Type::Map(key, element) => self.map(*key, *element, value)?,
            Type::Struct(_, fields) => self.fields(fields, value)?,
            Type::Enum(_, variants) => self.variant(variants, value)?,
            Type::BytesAsText(format, _) => {
                self.bytes_from_text(*format, &value.expect_text()?).ok_or_else(mismatch)?
            }
            Type::NearToken(inner) | Type::CryptoHash(inner) => self.content(*inner, value)?,
            Type::Collection(collection) => {
                let message = format!(
                    "a state with SDK collections cannot be encoded, and this is a {collection}"
                );
                return Err(Error::invalid(message));
            }
            Type::Unknown(unknown) => return Err(unknown.error()),
            Type::Constant(_) => return Err(mismatch()),
        }
        Ok(())
    }

    fn count(&mut self, count: usize) {
        self.out.extend((count as u32).to_le_bytes());
    }

    fn bytes(&mut self, bytes: &[u8]) {
        self.count(bytes.len());
        self.out.extend(bytes);
    }

    fn elements(
        &mut self,
        types: impl ExactSizeIterator<Item = TypeId>,
        array: &Json<'_>,
    ) -> Result<()> {
        let elements = array.expect_array()?;
        if elements.len() != types.len() {
            return Err(array.mismatch(format_args!("an array of {}", types.len())));
        }
        for (index, (id, element)) in types.zip(elements).enumerate() {
            self.value(id, element).in_element(index)?;
        }
        Ok(())
    }

    /// Writes a map, with its entries in the document's order.
    fn map(&mut self, key: TypeId, element: TypeId, map: &Json<'_>) -> Result<()> {
        if !self.schema.can_be_object_key(key) {
            self.count(map.expect_array()?.len());
            return map.each_element(|pair| self.elements([key, element].into_iter(), pair));
        }
        let entries = map.expect_object()?;
        self.count(entries.len());
        for (name, value) in entries {
            self.value(key, &Json::String(*name)).in_field(name)?;
            self.value(element, value).in_field(name)?;
        }
        Ok(())
    }

    fn fields(&mut self, fields: &Fields, value: &Json<'_>) -> Result<()> {
        match &fields.list[..] {
            [] if value.is_null() => Ok(()),
            list if fields.are_named || list.is_empty() => {
                value.expect_only(list.iter().map(|field| field.name.as_str()))?;
                for Field { name, type_id, .. } in list {
                    value.required(name.as_str(), |member| self.value(*type_id, member))?;
                }
                Ok(())
            }
            [only] => self.value(only.type_id, value),
            list => self.elements(list.iter().map(|field| field.type_id), value),
        }
    }

    fn variant(&mut self, variants: &[Variant], value: &Json<'_>) -> Result<()> {
        let (name, content) = match value {
            Json::String(name) => (Some(name), &Json::Null),
            Json::Object(members) if members.len() == 1 => (Some(&members[0].0), &members[0].1),
            _ => (None, value),
        };
        let variant =
            variants.iter().find(|variant| name.is_some_and(|name| name.is(variant.name.as_str())));
        let Some(variant) = variant else {
            let names = list(variants.iter().map(|variant| &variant.name));
            return Err(value.mismatch(format_args!("one of the variants {names}")));
        };
        self.out.push(variant.tag);
        self.fields(&variant.fields, content).in_field(&variant.name)
    }

    fn bytes_from_text(&mut self, format: BytesFormat, text: &str) -> Option<()> {
        match format {
            BytesFormat::Base64 => self.bytes(&base64::decode(text).ok()?),
            BytesFormat::Base58 => {
                self.out.extend(from_base58(text).filter(|hash| hash.len() == HASH_SIZE)?)
            }
            BytesFormat::PublicKey => {
                let curve = CURVES.iter().position(|name| text.starts_with(name))?;
                let key = from_base58(&text[CURVES[curve].len()..])?;
                self.bytes(&[vec![curve as u8], key].concat());
            }
        }
        Some(())
    }
}

fn from_base58(digits: &str) -> Option<Vec<u8>> {
    let mut bytes = [0; MAX_BASE58_BYTES];
    let length = bs58::decode(digits).onto(&mut bytes).ok()?;
    Some(bytes[..length].to_vec())
}
