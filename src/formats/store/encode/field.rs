//! Encodes JSON values as the packed bytes of their fields.

use num_bigint::{BigInt, Sign};

use crate::binary::hex;
use crate::binary::integer::{self, Layout};
use crate::diagnostic::Result;
use crate::formats::store::field_type::{FieldType, StaticType};
use crate::formats::store::table::Field;
use crate::json::Json;

/// The bytes of each of `fields`, from an object that has exactly those members.
pub(super) fn encode_all(fields: &[Field], object: &Json<'_>) -> Result<Vec<Vec<u8>>> {
    object.expect_only(fields.iter().map(|field| field.name.as_str()))?;
    fields
        .iter()
        .map(|field| object.required(field.name.as_str(), |value| encode(field, value)))
        .collect()
}

/// A key's words, end to end.
pub(super) fn encode_key(fields: &[Field], object: &Json<'_>) -> Result<Vec<u8>> {
    let types = fields.iter().filter_map(|field| field.field_type.as_static());
    let values = encode_all(fields, object)?;
    Ok(types.zip(values).flat_map(|(static_type, bytes)| static_type.to_word(&bytes)).collect())
}

pub(super) fn encode(field: &Field, value: &Json<'_>) -> Result<Vec<u8>> {
    if let Some(members) = field.members()
        && let Some(name) = value.as_text()
        && let Some(number) = members.iter().position(|member| *member == name)
    {
        return Ok(vec![number as u8]);
    }
    match field.field_type {
        FieldType::Static(static_type) => static_value(static_type, value),
        FieldType::Bytes => value.expect_hex(),
        FieldType::String => Ok(value.expect_text()?.into_owned().into()),
        FieldType::Array(element) => {
            let mut bytes = Vec::new();
            value.each_element(|value| {
                bytes.extend(static_value(element, value)?);
                Ok(())
            })?;
            Ok(bytes)
        }
    }
}

fn static_value(static_type: StaticType, value: &Json<'_>) -> Result<Vec<u8>> {
    match static_type {
        StaticType::Bool => Ok(vec![value.expect_bool()?.into()]),
        StaticType::Bytes(_) | StaticType::Address => {
            value.expect_sized_hex(Some(static_type.size()))
        }
        StaticType::Uint(_) | StaticType::Int(_) => {
            let bytes = value.as_digits().and_then(|text| integer_bytes(static_type, &text));
            let name = FieldType::Static(static_type);
            bytes.ok_or_else(|| value.mismatch(format_args!("an integer in the range of {name}")))
        }
    }
}

/// The bytes of the integer that `text` writes, if it is in the range of `static_type`.
pub(in crate::formats::store) fn integer_bytes(
    static_type: StaticType,
    text: &str,
) -> Option<Vec<u8>> {
    let is_signed = matches!(static_type, StaticType::Int(_));
    Layout { is_big_endian: true, is_signed }.bytes(&integer(text)?, static_type.size())
}

/// Reads an integer in decimal, or as `0x` and hex.
pub(super) fn integer(text: &str) -> Option<BigInt> {
    if !hex::has_prefix(text) {
        return integer::parse_decimal(text);
    }
    let digits = hex::without_prefix(text);
    let padding = if digits.len() % 2 == 1 { "0" } else { "" };
    let bytes = hex::decode(&format!("0x{padding}{digits}")).ok()?;
    (!bytes.is_empty()).then(|| BigInt::from_bytes_be(Sign::Plus, &bytes))
}
