//! The SDK's two families of collections, and the descriptors that they leave.

use std::fmt;

use sha2::{Digest, Sha256};
use sha3::Keccak256;

use super::borsh::{byte_vector, optional};
use super::types::TypeId;
use crate::binary::Cursor;
use crate::diagnostic::Result;

/// The module of near-sdk that a collection is from. The two spell the same names differently.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Family {
    Collections,
    Store,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Kind {
    Vector,
    LookupMap,
    LookupSet,
    UnorderedMap,
    UnorderedSet,
    IterableMap,
    IterableSet,
    TreeMap,
    LazyOption,
    Lazy,
}

impl Kind {
    const ALL: [Kind; 10] = {
        use Kind::*;
        [
            Vector,
            LookupMap,
            LookupSet,
            UnorderedMap,
            UnorderedSet,
            IterableMap,
            IterableSet,
            TreeMap,
            LazyOption,
            Lazy,
        ]
    };

    pub(super) fn name(self) -> &'static str {
        [
            "Vector",
            "LookupMap",
            "LookupSet",
            "UnorderedMap",
            "UnorderedSet",
            "IterableMap",
            "IterableSet",
            "TreeMap",
            "LazyOption",
            "Lazy",
        ][self as usize]
    }

    pub(super) fn from_name(name: &str) -> Option<Kind> {
        Kind::ALL.into_iter().find(|kind| kind.name() == name)
    }

    pub(super) fn is_only_in_store(self) -> bool {
        matches!(self, Kind::IterableMap | Kind::IterableSet | Kind::Lazy)
    }

    pub(super) fn is_map(self) -> bool {
        matches!(self, Kind::LookupMap | Kind::UnorderedMap | Kind::IterableMap | Kind::TreeMap)
    }

    pub(super) fn is_set(self) -> bool {
        matches!(self, Kind::LookupSet | Kind::UnorderedSet | Kind::IterableSet)
    }

    pub(super) fn is_lookup(self) -> bool {
        matches!(self, Kind::LookupMap | Kind::LookupSet)
    }

    /// Whether it is one value, which is shown in place.
    pub(super) fn is_lazy(self) -> bool {
        matches!(self, Kind::LazyOption | Kind::Lazy)
    }
}

/// What is applied to a prefix and a key together, to give the storage key.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Hasher {
    Identity,
    Sha256,
    Keccak256,
}

impl Hasher {
    pub(super) fn from_name(name: &str) -> Option<Hasher> {
        [Hasher::Identity, Hasher::Sha256, Hasher::Keccak256]
            .into_iter()
            .find(|hasher| format!("{hasher:?}") == name)
    }

    pub(super) fn usual_for(family: Family, kind: Kind) -> Hasher {
        let is_hashed =
            family == Family::Store && (kind.is_map() || kind.is_set()) && !kind.is_lookup();
        if is_hashed { Hasher::Sha256 } else { Hasher::Identity }
    }

    pub(super) fn storage_key(self, prefix: &[u8], key: &[u8]) -> Vec<u8> {
        let joined = [prefix, key].concat();
        match self {
            Hasher::Identity => joined,
            Hasher::Sha256 => Sha256::digest(joined).to_vec(),
            Hasher::Keccak256 => Keccak256::digest(joined).to_vec(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct CollectionType {
    pub(super) family: Family,
    pub(super) kind: Kind,
    pub(super) hasher: Hasher,
    /// A map's key, or else the same as `value`.
    pub(super) key: TypeId,
    pub(super) value: TypeId,
}

impl fmt::Display for CollectionType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let family = if self.family == Family::Store { "store" } else { "collections" };
        write!(f, "{family}::{}", self.kind.name())?;
        if self.hasher == Hasher::usual_for(self.family, self.kind) {
            Ok(())
        } else {
            write!(f, " with {:?}", self.hasher)
        }
    }
}

/// A vector inside a descriptor. Its slots are at its prefix and an index of `width` bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Vector<'b> {
    pub(super) prefix: &'b [u8],
    pub(super) length: u64,
    pub(super) width: usize,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Descriptor<'b> {
    pub(super) collection: CollectionType,
    /// The prefix of the keys that are found by a key's bytes, or of a lazy value.
    pub(super) prefix: &'b [u8],
    /// Elements, keys or a tree's nodes.
    pub(super) slots: Vector<'b>,
    /// Only `collections::UnorderedMap` keeps its values in slots.
    pub(super) values: Vector<'b>,
    pub(super) root: Option<u64>,
    /// All of it, as it is stored.
    pub(super) bytes: &'b [u8],
}

impl CollectionType {
    /// Whether its slots may be vacant, and so start with a tag.
    pub(super) fn has_free_list(self) -> bool {
        self.family == Family::Store
            && matches!(self.kind, Kind::UnorderedMap | Kind::UnorderedSet | Kind::TreeMap)
    }

    /// The size of its indexes.
    pub(super) fn width(self) -> usize {
        if self.family == Family::Store { 4 } else { 8 }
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

    pub(super) fn read_descriptor<'b>(self, cursor: &mut Cursor<'b>) -> Result<Descriptor<'b>> {
        let rest = cursor.rest();
        let (mut prefix, mut slots, mut values, mut root) =
            (&[][..], Vector::default(), Vector::default(), None);
        match (self.family, self.kind) {
            (_, Kind::Vector) => slots = self.vector(cursor)?,
            (_, Kind::LookupMap | Kind::LookupSet | Kind::LazyOption | Kind::Lazy) => {
                prefix = byte_vector(cursor)?
            }
            (Family::Collections, Kind::TreeMap) => {
                (root, prefix, slots) = (
                    Some(cursor.unsigned(8, "a root")?),
                    byte_vector(cursor)?,
                    self.vector(cursor)?,
                )
            }
            (Family::Collections, Kind::UnorderedMap) => {
                (prefix, slots, values) =
                    (byte_vector(cursor)?, self.vector(cursor)?, self.vector(cursor)?)
            }
            (Family::Collections, _) => {
                (prefix, slots) = (byte_vector(cursor)?, self.vector(cursor)?)
            }
            (Family::Store, Kind::TreeMap) => {
                (prefix, root, slots) = (
                    byte_vector(cursor)?,
                    optional(cursor, |cursor| cursor.unsigned(4, "a root"))?,
                    self.vector(cursor)?,
                );
            }
            (Family::Store, _) => (slots, prefix) = (self.vector(cursor)?, byte_vector(cursor)?),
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
