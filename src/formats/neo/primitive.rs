//! The nine primitive types, which are stored bare: with no tag and no length.

use crate::binary::integer::Layout;

/// How Neo stores an integer, unless a key's segment says otherwise. Zero is no bytes.
pub(super) const INTEGER: Layout = Layout { is_big_endian: false, is_signed: true };
pub(super) const MAX_INTEGER_BYTES: usize = 32;
pub(super) const MAX_KEY_BYTES: usize = 64;
pub(super) const MAX_VALUE_BYTES: usize = 65_535;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Primitive {
    Boolean,
    Integer,
    ByteArray,
    String,
    Hash160,
    Hash256,
    Address,
    PublicKey,
    Signature,
}

impl Primitive {
    pub(super) const ALL: [Primitive; 9] = {
        use Primitive::*;
        [Boolean, Integer, ByteArray, String, Hash160, Hash256, Address, PublicKey, Signature]
    };

    #[inline]
    pub(super) fn name(self) -> &'static str {
        [
            "Boolean",
            "Integer",
            "ByteArray",
            "String",
            "Hash160",
            "Hash256",
            "Address",
            "PublicKey",
            "Signature",
        ][self as usize]
    }

    /// The primitive called `name`, in any letter case. A leading `#` is allowed: it marks a
    /// built-in type where a struct has the same name.
    pub(super) fn from_name(name: &str) -> Option<Primitive> {
        let name = name.trim();
        let name = name.strip_prefix('#').unwrap_or(name).trim_start();
        Primitive::ALL.into_iter().find(|primitive| primitive.name().eq_ignore_ascii_case(name))
    }

    /// The primitive's size in a key, or `None` if that varies.
    pub(super) fn size_in_key(self) -> Option<usize> {
        match self {
            Primitive::Boolean => Some(1),
            Primitive::Hash160 | Primitive::Address => Some(20),
            Primitive::Hash256 => Some(32),
            Primitive::PublicKey => Some(33),
            Primitive::Signature => Some(64),
            Primitive::Integer | Primitive::ByteArray | Primitive::String => None,
        }
    }

    /// Whether `bytes` are a value of this type. A public key's curve is not checked.
    #[inline]
    pub(super) fn accepts(self, bytes: &[u8]) -> bool {
        match self {
            Primitive::Boolean | Primitive::Integer => bytes.len() <= MAX_INTEGER_BYTES,
            Primitive::ByteArray => true,
            Primitive::String => bytes.is_ascii() || str::from_utf8(bytes).is_ok(),
            Primitive::PublicKey => {
                matches!((bytes.first(), bytes.len()), (Some(2 | 3), 33) | (Some(4), 65))
            }
            _ => Some(bytes.len()) == self.size_in_key(),
        }
    }

    /// The primitive's name and the bytes that it accepts, in words for a message.
    pub(super) fn requirement(self) -> String {
        let bytes = match self {
            Primitive::Boolean | Primitive::Integer => {
                format!("{MAX_INTEGER_BYTES} bytes at most")
            }
            Primitive::ByteArray => "any bytes".to_owned(),
            Primitive::String => "valid UTF-8".to_owned(),
            Primitive::PublicKey => "33 bytes that start with 02 or 03".to_owned(),
            _ => format!("{} bytes", self.size_in_key().unwrap_or_default()),
        };
        format!("{} ({bytes})", self.name())
    }
}

/// An integer's bytes without their padding, which is how a node compares them.
pub(super) fn shortest(mut bytes: &[u8]) -> &[u8] {
    while let [0] | [.., 0x00..0x80, 0x00] | [.., 0x80..=0xff, 0xff] = bytes {
        bytes = &bytes[..bytes.len() - 1];
    }
    bytes
}
