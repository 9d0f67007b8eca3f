//! The resolved types that a Rust contract's state reaches. They refer to each other by index.

use std::fmt;

use super::collection::{Family, Hasher, Kind};
use crate::diagnostic::wording::quote;
use crate::diagnostic::{Error, Finding, Place, Warnings};
use crate::event::Name;

pub(super) type TypeId = usize;

pub(crate) struct Schema {
    pub(super) types: Vec<Type>,
    /// The state's type, unless `--with` alone is given.
    pub(super) state: Option<TypeId>,
    pub(crate) state_key: Vec<u8>,
    pub(super) fixed_keys: Vec<FixedKey>,
    /// The names of the `#[init(ignore_state)]` functions.
    pub(crate) migrations: Vec<String>,
    pub(crate) place: Place,
}

/// Data that a contract keeps outside its state, which is shown as one more field.
pub(super) struct FixedKey {
    pub(super) field: Field,
    /// The prefix of a lookup, or else the key of the one value.
    pub(super) key: Vec<u8>,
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
    Unknown(Box<Unknown>),
}

/// A type that the source does not resolve. That matters only if a value of it is stored.
#[derive(Clone, Debug)]
pub(super) struct Unknown {
    /// The type's path or, if it has none, what is written.
    pub(super) name: String,
    pub(super) finding: Finding,
}

impl Unknown {
    /// The error for a value of this type.
    pub(super) fn error(&self) -> Error {
        let message = format!("the layout of {} is needed, and is unknown", quote(&self.name));
        Error::invalid(message).because_of(self.finding.clone())
    }

    /// The finding about the unknown type, if one is why a value gave `error`.
    pub(super) fn behind(error: &Error) -> Option<&Finding> {
        error.details().findings.first()
    }

    /// Warns, once for each type, that an entry of a collection could not be read for it.
    pub(super) fn warn_of(finding: &Finding, warnings: &mut Warnings) {
        let Finding { place, message, help, .. } = finding;
        warnings.once((&place.file.name, place.span.start), || {
            let help = help.as_deref().unwrap_or("a file for --with can replace it");
            format!("{place}: {message}, so an entry is left raw or unclaimed; {help}")
        });
    }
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

impl Fields {
    pub(super) fn types(&self) -> Vec<TypeId> {
        self.list.iter().map(|field| field.type_id).collect()
    }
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
    pub(super) fn can_be_object_key(&self, id: TypeId) -> bool {
        matches!(
            self.inside_newtypes(id),
            Type::Integer { .. } | Type::NearToken(_) | Type::String | Type::BytesAsText(..)
        )
    }

    /// The type that `id` is shown as, since a newtype is shown as its content.
    pub(super) fn inside_newtypes(&self, mut id: TypeId) -> &Type {
        // Bounded, since a newtype may hold itself.
        for _ in 0..self.types.len() {
            match &self.types[id] {
                Type::Struct(_, Fields { list, are_named: false }) if list.len() == 1 => {
                    id = list[0].type_id
                }
                _ => break,
            }
        }
        &self.types[id]
    }

    /// The lookup that has `fixed` as its prefix, if it is not the key of one value.
    pub(super) fn lookup_at(&self, fixed: &FixedKey) -> Option<CollectionType> {
        match self.types[fixed.field.type_id] {
            Type::Collection(collection) if collection.kind.is_lookup() => Some(collection),
            _ => None,
        }
    }

    /// The findings about the unknown types that a stored value may have. An argument that no
    /// field holds, such as that of a `PhantomData`, is not among them.
    pub(crate) fn unknown_types(&self) -> Vec<&Finding> {
        let fixed = self.fixed_keys.iter().map(|fixed| fixed.field.type_id);
        let mut waiting: Vec<TypeId> = fixed.chain(self.state).collect();
        let mut is_seen = vec![false; self.types.len()];
        let mut found = Vec::new();
        while let Some(id) = waiting.pop() {
            if std::mem::replace(&mut is_seen[id], true) {
                continue;
            }
            match &self.types[id] {
                Type::Unknown(unknown) => found.push(&unknown.finding),
                Type::Option(inner) | Type::Sequence(inner) | Type::Array(inner, _) => {
                    waiting.push(*inner)
                }
                Type::Tuple(members) => waiting.extend(members),
                Type::Map(key, value) | Type::Collection(CollectionType { key, value, .. }) => {
                    waiting.extend([key, value])
                }
                Type::Struct(_, fields) => waiting.extend(fields.types()),
                Type::Enum(_, variants) => {
                    waiting.extend(variants.iter().flat_map(|variant| variant.fields.types()))
                }
                _ => {}
            }
        }
        found
    }

    /// Whether a type is an enum, or a newtype of one.
    pub(super) fn is_enum(&self, id: TypeId) -> bool {
        matches!(self.inside_newtypes(id), Type::Enum(..))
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
            Type::Unknown(unknown) => unknown.name.clone(),
        }
    }
}
