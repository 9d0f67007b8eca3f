//! The resolved types that a Rust contract's state reaches. They refer to each other by index.

use std::fmt;

use super::collection::{Family, Hasher, Kind};
use crate::diagnostic::Place;
use crate::event::Name;

pub(super) type TypeId = usize;

pub(crate) struct Schema {
    pub(super) types: Vec<Type>,
    pub(super) state: TypeId,
    pub(crate) state_key: Vec<u8>,
    pub(crate) place: Place,
}

#[derive(Clone, Debug)]
pub(super) enum Type {
    Integer {
        size: usize,
        is_signed: bool,
    },
    /// A float, and its size in bytes.
    Float(usize),
    Bool,
    String,
    Option(TypeId),
    /// A `Vec`, or anything else with a count and elements.
    Sequence(TypeId),
    Array(TypeId, usize),
    Tuple(Vec<TypeId>),
    Map(TypeId, TypeId),
    Struct(Name, Fields),
    Enum(Name, Vec<Variant>),
    /// Bytes that are shown as text, and the type that has the same Borsh layout.
    BytesAsText(BytesFormat, TypeId),
    /// The SDK's amount of NEAR, and the `u128` that it is in Borsh and in JSON.
    NearToken(TypeId),
    /// The SDK's hash, and the `[u8; 32]` that it is in Borsh and in JSON.
    CryptoHash(TypeId),
    Collection(CollectionType),
    /// The argument for a `const` parameter. No value has this type.
    Constant(usize),
}

impl Type {
    /// An unsigned integer of 64-bit words, as `construct_uint!` defines, if it may have so many.
    pub(super) fn unsigned_of_words(words: usize) -> Option<Type> {
        const MAX_WORDS: usize = 16;
        let is_allowed = (1..=MAX_WORDS).contains(&words);
        is_allowed.then(|| Type::Integer { size: words * size_of::<u64>(), is_signed: false })
    }
}

impl Type {
    pub(super) fn is_byte(&self) -> bool {
        matches!(self, Type::Integer { size: 1, is_signed: false })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum BytesFormat {
    Base64,
    Base58,
    /// The name of the curve, which the first byte gives, and the rest in base58.
    PublicKey,
}

/// The bytes of a `Base58CryptoHash`.
pub(super) const HASH_SIZE: usize = 32;

pub(super) const CURVES: [&str; 2] = ["ed25519:", "secp256k1:"];

#[derive(Clone, Debug, Default)]
pub(super) struct Fields {
    pub(super) list: Vec<Field>,
    pub(super) are_named: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Field {
    /// The field's name or, in a tuple struct, its position.
    pub(super) name: Name,
    pub(super) type_id: TypeId,
    pub(super) place: Place,
}

#[derive(Clone, Debug)]
pub(super) struct Variant {
    pub(super) name: Name,
    pub(super) tag: u8,
    pub(super) fields: Fields,
}

/// An SDK collection with its type arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct CollectionType {
    pub(super) family: Family,
    pub(super) kind: Kind,
    pub(super) hasher: Hasher,
    /// The type of a map's keys. In other collections it is the same as `value`.
    pub(super) key: TypeId,
    pub(super) value: TypeId,
}

impl fmt::Display for CollectionType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let family = if self.family == Family::Store { "store" } else { "collections" };
        write!(f, "{family}::{}", self.kind.name())?;
        if self.hasher == Hasher::default_for(self.family, self.kind) {
            Ok(())
        } else {
            write!(f, " with {:?}", self.hasher)
        }
    }
}

impl CollectionType {
    /// Whether the collection's slots may be vacant, and so start with a tag.
    pub(super) fn has_free_list(self) -> bool {
        self.family == Family::Store
            && matches!(self.kind, Kind::UnorderedMap | Kind::UnorderedSet | Kind::TreeMap)
    }

    /// The size of the collection's indexes, in bytes.
    pub(super) fn width(self) -> usize {
        if self.family == Family::Store { 4 } else { 8 }
    }
}

impl Schema {
    /// Whether keys of this type can name the members of an object.
    pub(super) fn can_be_object_key(&self, mut id: TypeId) -> bool {
        // Bounded, since a newtype may hold itself.
        for _ in 0..self.types.len() {
            match &self.types[id] {
                Type::Struct(_, Fields { list, are_named: false }) if list.len() == 1 => {
                    id = list[0].type_id
                }
                other => {
                    return matches!(
                        other,
                        Type::Integer { .. }
                            | Type::NearToken(_)
                            | Type::String
                            | Type::BytesAsText(..)
                    );
                }
            }
        }
        false
    }

    /// Whether a type is an enum, or a newtype of one.
    pub(super) fn is_enum(&self, id: TypeId) -> bool {
        let unwrap = |declared: &&Type| match declared {
            Type::Struct(_, Fields { list, are_named: false }) if list.len() == 1 => {
                Some(&self.types[list[0].type_id])
            }
            _ => None,
        };
        // Bounded, since a newtype may hold itself.
        std::iter::successors(Some(&self.types[id]), unwrap)
            .take(self.types.len())
            .any(|declared| matches!(declared, Type::Enum(..)))
    }

    /// What to call a type in a message.
    pub(super) fn describe(&self, id: TypeId) -> String {
        match &self.types[id] {
            Type::Integer { size, is_signed } => {
                format!("{}{}", if *is_signed { 'i' } else { 'u' }, 8 * size)
            }
            Type::Float(size) => format!("f{}", 8 * size),
            Type::Bool => "bool".to_owned(),
            Type::String => "String".to_owned(),
            Type::Option(_) => "an Option".to_owned(),
            Type::Sequence(_) => "a Vec".to_owned(),
            Type::Array(_, length) => format!("an array of {length}"),
            Type::Tuple(members) => format!("a tuple of {}", members.len()),
            Type::Map(..) => "a map".to_owned(),
            Type::Struct(name, _) | Type::Enum(name, _) => name.to_string(),
            Type::BytesAsText(format, _) => format!("{format:?}"),
            Type::NearToken(_) => "NearToken".to_owned(),
            Type::CryptoHash(_) => "CryptoHash".to_owned(),
            Type::Collection(collection) => collection.to_string(),
            Type::Constant(value) => value.to_string(),
        }
    }
}
