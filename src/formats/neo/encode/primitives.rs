//! A primitive's bare bytes, from the JSON that it prints as.

use num_bigint::BigInt;

use crate::binary::integer;
use crate::diagnostic::wording::count;
use crate::diagnostic::{Error, Result};
use crate::formats::neo::address;
use crate::formats::neo::primitive::{Primitive, shortest};
use crate::formats::neo::schema::Segment;
use crate::json::Json;

pub(super) fn bare(primitive: Primitive, value: &Json<'_>, address_version: u8) -> Result<Vec<u8>> {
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

pub(super) fn segment(segment: &Segment, value: &Json<'_>, address_version: u8) -> Result<Vec<u8>> {
    if let (Primitive::Integer, Some(size)) = (segment.primitive, segment.size) {
        let sign = if segment.layout.is_signed { "signed" } else { "unsigned" };
        return segment.layout.bytes(&integer(value)?, size).ok_or_else(|| {
            let size = count(size, "byte");
            value.mismatch(format_args!("an integer in the range of {size}, {sign}"))
        });
    }
    let bytes = bare(segment.primitive, value, address_version)?;
    match segment.size {
        Some(size) if size != bytes.len() => Err(Error::invalid("a segment has the wrong size")
            .expected(count(size, "byte"), bytes.len())),
        _ => Ok(bytes),
    }
}
