//! Finds the narrowest type that reads all the values of a table.

use super::items::Items;
use super::samples::{are_plain_text, type_by_size};
use crate::formats::neo::item::{self, Tag};
use crate::formats::neo::primitive::Primitive;

const MAX_AMOUNT_BYTES: usize = 16;

/// A guessed type. Its structs have no names yet, so two are equal if their fields' types are.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) enum Type {
    #[default]
    Unspecified,
    Primitive(Primitive),
    Struct(Vec<Type>),
    Array(Box<Type>),
    Map(Primitive, Box<Type>),
}

#[derive(Clone, Copy)]
pub(super) struct Value<'v> {
    pub(super) bytes: &'v [u8],
    /// Whether the bytes are exactly one Array, Struct or Map. Other tags may be chance: the bare
    /// integer 288 has the bytes of a Boolean item.
    pub(super) is_container: bool,
}

impl<'v> Value<'v> {
    pub(super) fn new(bytes: &'v [u8]) -> Value<'v> {
        let may_be_container = bytes.first().is_some_and(|&code| code >= Tag::Array as u8);
        Value { bytes, is_container: may_be_container && item::is_one(bytes) }
    }
}

/// Values are serialised items if all are containers, and otherwise bare.
///
/// `4001 210107` is an `Array<Integer>`, but beside `07` it is a number.
pub(super) fn type_of(values: &[Value<'_>]) -> Type {
    if values.iter().all(|value| value.is_container) {
        Items::of(values).likeliest_type()
    } else {
        bare_type(values)
    }
}

/// The first type that suits all `values`, of which there is one at least.
///
/// | Values | Type |
/// |---|---|
/// | `'KITE'` | `String`, as is any [plain text](are_plain_text) |
/// | `b2*20` | `Address`; by their sizes too, `Hash256` and `PublicKey` |
/// | `e803`, `ff*16` | `Integer` |
/// | `ff*17`, `4000` | `Unspecified`, which shows the containers among them |
/// | `ff*17` | `ByteArray` |
fn bare_type(values: &[Value<'_>]) -> Type {
    let samples: Vec<&[u8]> = values.iter().map(|value| value.bytes).collect();
    if are_plain_text(&samples) {
        Type::Primitive(Primitive::String)
    } else if let Some(sized) = type_by_size(samples[0])
        && samples.iter().all(|sample| type_by_size(sample) == Some(sized))
    {
        Type::Primitive(sized)
    } else if samples.iter().all(|sample| sample.len() <= MAX_AMOUNT_BYTES) {
        Type::Primitive(Primitive::Integer)
    } else if values.iter().any(|value| value.is_container) {
        Type::Unspecified
    } else {
        Type::Primitive(Primitive::ByteArray)
    }
}

#[cfg(test)]
mod tests {
    use super::super::examples::type_of;
    use super::Primitive::*;
    use super::Type;

    #[test]
    fn values_are_items_only_if_all_are_containers() {
        assert_eq!(type_of(&["4001 210107"]), Type::Array(Type::Primitive(Integer).into()));
        assert_eq!(type_of(&["4001 210107", "07"]), Type::Primitive(Integer));
        assert_eq!(type_of(&["2001"]), Type::Primitive(Integer));
        assert_eq!(type_of(&[]), Type::Unspecified);
    }

    #[test]
    fn bare_values_have_the_first_type_that_suits() {
        assert_eq!(type_of(&["'KITE'"]), Type::Primitive(String));
        assert_eq!(type_of(&["b2*20"]), Type::Primitive(Address));
        assert_eq!(type_of(&["e803", "ff*16", ""]), Type::Primitive(Integer));
        assert_eq!(type_of(&["ff*17", "4000"]), Type::Unspecified);
        assert_eq!(type_of(&["ff*17"]), Type::Primitive(ByteArray));
    }
}
