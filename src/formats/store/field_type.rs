//! The 198 types that a field can have, with their names and their codes in a Schema word.

use std::fmt;

/// A type of fixed size. The number is that size in bytes, from 1 to 32.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum StaticType {
    Uint(usize),
    Int(usize),
    Bytes(usize),
    Bool,
    Address,
}

/// A static type, or one of the dynamic types, whose length varies from record to record.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum FieldType {
    Static(StaticType),
    Array(StaticType),
    Bytes,
    String,
}

/// How many static types there are. An array's code is its element's code plus this number.
const STATIC_TYPES: u8 = 98;

impl StaticType {
    fn from_code(code: u8) -> Option<StaticType> {
        let size = usize::from(code % 32) + 1;
        match code {
            0x00..0x20 => Some(StaticType::Uint(size)),
            0x20..0x40 => Some(StaticType::Int(size)),
            0x40..0x60 => Some(StaticType::Bytes(size)),
            0x60 => Some(StaticType::Bool),
            0x61 => Some(StaticType::Address),
            _ => None,
        }
    }

    fn code(self) -> u8 {
        match self {
            StaticType::Uint(size) => size as u8 - 1,
            StaticType::Int(size) => 0x20 + size as u8 - 1,
            StaticType::Bytes(size) => 0x40 + size as u8 - 1,
            StaticType::Bool => 0x60,
            StaticType::Address => 0x61,
        }
    }

    fn from_name(name: &str) -> Option<StaticType> {
        let (stem, digits) =
            name.split_at(name.find(|c: char| c.is_ascii_digit()).unwrap_or(name.len()));
        match (stem, digits.parse::<usize>()) {
            _ if digits.starts_with('0') => None,
            ("uint", Ok(bits @ 8..=256)) if bits % 8 == 0 => Some(StaticType::Uint(bits / 8)),
            ("int", Ok(bits @ 8..=256)) if bits % 8 == 0 => Some(StaticType::Int(bits / 8)),
            ("bytes", Ok(size @ 1..=32)) => Some(StaticType::Bytes(size)),
            ("bool", _) if digits.is_empty() => Some(StaticType::Bool),
            ("address", _) if digits.is_empty() => Some(StaticType::Address),
            _ => None,
        }
    }

    #[inline]
    pub(super) fn size(self) -> usize {
        match self {
            StaticType::Uint(size) | StaticType::Int(size) | StaticType::Bytes(size) => size,
            StaticType::Bool => 1,
            StaticType::Address => 20,
        }
    }

    /// Where a key's word holds the value: `bytesN` is padded on the right, the rest on the left.
    #[inline]
    pub(super) fn range_in_word(self) -> std::ops::Range<usize> {
        if let StaticType::Bytes(size) = self { 0..size } else { 32 - self.size()..32 }
    }

    /// `value` as a key's word, padded as in the Solidity ABI.
    #[inline]
    pub(super) fn to_word(self, value: &[u8]) -> [u8; 32] {
        let is_negative = matches!(self, StaticType::Int(_)) && value[0] & 0x80 != 0;
        let mut word = [if is_negative { 0xff } else { 0 }; 32];
        word[self.range_in_word()].copy_from_slice(value);
        word
    }
}

impl FieldType {
    pub(super) fn all() -> impl Iterator<Item = FieldType> {
        (0..=u8::MAX).filter_map(FieldType::from_code)
    }

    pub(super) fn from_code(code: u8) -> Option<FieldType> {
        match code {
            ..STATIC_TYPES => StaticType::from_code(code).map(FieldType::Static),
            0xc4 => Some(FieldType::Bytes),
            0xc5 => Some(FieldType::String),
            _ => StaticType::from_code(code - STATIC_TYPES).map(FieldType::Array),
        }
    }

    pub(super) fn code(self) -> u8 {
        match self {
            FieldType::Static(static_type) => static_type.code(),
            FieldType::Array(element) => element.code() + STATIC_TYPES,
            FieldType::Bytes => 0xc4,
            FieldType::String => 0xc5,
        }
    }

    /// The type with exactly this name. Solidity's aliases, such as `uint`, are not accepted.
    pub(super) fn from_name(name: &str) -> Option<FieldType> {
        match (name, name.strip_suffix("[]")) {
            ("bytes", _) => Some(FieldType::Bytes),
            ("string", _) => Some(FieldType::String),
            (_, Some(element)) => StaticType::from_name(element).map(FieldType::Array),
            (_, None) => StaticType::from_name(name).map(FieldType::Static),
        }
    }

    #[inline]
    pub(super) fn as_static(self) -> Option<StaticType> {
        if let FieldType::Static(static_type) = self { Some(static_type) } else { None }
    }

    pub(super) fn is_dynamic(self) -> bool {
        self.as_static().is_none()
    }
}

impl fmt::Display for FieldType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            FieldType::Static(StaticType::Uint(size)) => write!(f, "uint{}", 8 * size),
            FieldType::Static(StaticType::Int(size)) => write!(f, "int{}", 8 * size),
            FieldType::Static(StaticType::Bytes(size)) => write!(f, "bytes{size}"),
            FieldType::Static(StaticType::Bool) => f.write_str("bool"),
            FieldType::Static(StaticType::Address) => f.write_str("address"),
            FieldType::Array(element) => write!(f, "{}[]", FieldType::Static(element)),
            FieldType::Bytes => f.write_str("bytes"),
            FieldType::String => f.write_str("string"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn all_198_types_have_one_code_and_one_name() {
        assert_eq!(FieldType::all().count(), 198);
        for (code, field_type) in FieldType::all().enumerate() {
            assert_eq!(usize::from(field_type.code()), code);
            assert_eq!(FieldType::from_name(&field_type.to_string()), Some(field_type));
        }
    }
}
