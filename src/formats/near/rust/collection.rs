//! The kinds of collection in near-sdk-rs, its two families of them, and the hashers of their keys.

use sha2::{Digest, Sha256};
use sha3::Keccak256;

/// The module of near-sdk that a collection is from. Both modules have types of the same names,
/// with different layouts.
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

    /// Whether the kind holds a single value, which is shown in place of its descriptor.
    pub(super) fn is_lazy(self) -> bool {
        matches!(self, Kind::LazyOption | Kind::Lazy)
    }
}

/// The hash function that makes a storage key of a prefix and a key.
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

    pub(super) fn default_for(family: Family, kind: Kind) -> Hasher {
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
