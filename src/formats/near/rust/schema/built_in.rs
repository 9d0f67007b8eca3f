//! Resolves the types that no source at hand declares: Rust's own, the standard library's and the
//! SDK's.

use super::resolve::{Resolver, Scope};
use super::unknown;
use crate::diagnostic::Place;
use crate::formats::near::rust::collection::{Family, Hasher, Kind};
use crate::formats::near::rust::types::{BytesFormat, CollectionType, HASH_SIZE, Type, TypeId};
use crate::syntax::rust::{Target, TypeExpr};

const STANDARD_CRATES: [&str; 3] = ["std", "core", "alloc"];
pub(super) const SDK_CRATES: [&str; 6] = [
    "near_sdk",
    "near_contract_standards",
    "near_token",
    "near_gas",
    "near_account_id",
    "near_sdk_core",
];

impl Resolver<'_> {
    /// Resolves a type from another crate. `candidates` are the paths that its name may have: one,
    /// or one for each glob import.
    pub(super) fn external(
        &mut self,
        candidates: &[Vec<String>],
        arguments: &[TypeExpr],
        place: &Place,
        scope: &Scope,
    ) -> Option<TypeId> {
        let written = candidates.last()?;
        let name = written.last()?.as_str();
        if let Some(integer) = candidates.iter().find_map(|path| wide_integer(path)) {
            return Some(self.intern(integer));
        }
        if candidates.iter().any(|path| is_known(path)) {
            if let Some(kind) = Kind::from_name(name) {
                let Some(family) = family(kind, candidates) else {
                    let message = format!(
                        "`{name}` must be imported from near_sdk::collections or near_sdk::store, \
                         whose layouts differ"
                    );
                    return Some(self.unreadable(place, scope, message));
                };
                return self.collection(family, kind, arguments, place, scope);
            }
            // The standard library has a `Duration` too, which is not the SDK's.
            let is_std_duration =
                name == "Duration" && STANDARD_CRATES.contains(&written[0].as_str());
            let built_in = self.source.resolve(self.known, &[name.to_owned()]);
            if !is_std_duration && let Ok(Target::Item(module, item)) = built_in {
                return self.item(module, &item, arguments, place, scope);
            }
            if name == "PhantomData" {
                return Some(self.intern(Type::Tuple(Vec::new())));
            }
            let arguments = self.all(arguments, scope)?;
            if let Some(id) = self.standard(name, &arguments) {
                return Some(id);
            }
        }
        let unknown = match &scope.owner {
            Some(owner) if scope.is_stored_otherwise => {
                unknown::undeclared(written, place, owner, 0)
            }
            _ => unknown::undeclared(written, place, name, arguments.len()),
        };
        Some(self.intern(unknown))
    }

    fn standard(&mut self, name: &str, arguments: &[TypeId]) -> Option<TypeId> {
        let byte = self.intern(integer("u8")?);
        let structure = match (name, arguments) {
            ("Box" | "Rc" | "Arc" | "Cow" | "Cell" | "RefCell" | "NonZero", &[inner]) => {
                return Some(inner);
            }
            ("bool", []) => Type::Bool,
            ("f32", []) => Type::Float(size_of::<f32>()),
            ("f64", []) => Type::Float(size_of::<f64>()),
            ("String" | "str", []) => Type::String,
            ("Option", &[inner]) => Type::Option(inner),
            ("Vec" | "VecDeque" | "LinkedList" | "HashSet" | "BTreeSet", &[element, ..]) => {
                Type::Sequence(element)
            }
            ("HashMap" | "BTreeMap", &[key, value, ..]) => Type::Map(key, value),
            ("Base64VecU8", []) => {
                Type::BytesAsText(BytesFormat::Base64, self.intern(Type::Sequence(byte)))
            }
            ("PublicKey", []) => {
                Type::BytesAsText(BytesFormat::PublicKey, self.intern(Type::Sequence(byte)))
            }
            ("NearToken", []) => Type::NearToken(self.intern(integer("u128")?)),
            ("CryptoHash", []) => Type::CryptoHash(self.intern(Type::Array(byte, HASH_SIZE))),
            ("Base58CryptoHash", []) => {
                Type::BytesAsText(BytesFormat::Base58, self.intern(Type::Array(byte, HASH_SIZE)))
            }
            _ if let Some(plain) = name.strip_prefix("NonZero") => integer(&plain.to_lowercase())?,
            _ => integer(name)?,
        };
        Some(self.intern(structure))
    }

    fn collection(
        &mut self,
        family: Family,
        kind: Kind,
        arguments: &[TypeExpr],
        place: &Place,
        scope: &Scope,
    ) -> Option<TypeId> {
        let needed = if kind.is_map() { 2 } else { 1 };
        let Some((elements, rest)) = arguments.split_at_checked(needed) else {
            let message = format!("`{}` lacks a type argument", kind.name());
            return Some(self.unreadable(place, scope, message));
        };
        let hasher = match rest.first() {
            Some(written) if let Some(hasher) = self.hasher(written, scope) => hasher,
            Some(_) => {
                let message = "the hasher is not Identity, Sha256 or Keccak256";
                return Some(self.unreadable(place, scope, message));
            }
            None => Hasher::default_for(family, kind),
        };
        let elements = self.all(elements, scope)?;
        let (key, value) = (*elements.first()?, *elements.last()?);
        Some(self.intern(Type::Collection(CollectionType { family, kind, hasher, key, value })))
    }

    fn hasher(&self, written: &TypeExpr, scope: &Scope) -> Option<Hasher> {
        let TypeExpr::Path { path, .. } = written else { return None };
        let Ok(Target::External(candidates)) = self.source.resolve(scope.module, path) else {
            return None;
        };
        Hasher::from_name(candidates.last()?.last()?)
    }
}

/// Whether a path is a bare name, or leads into a crate whose types are known.
fn is_known(path: &[String]) -> bool {
    let [root, _, ..] = path else { return true };
    STANDARD_CRATES.contains(&root.as_str()) || SDK_CRATES.contains(&root.as_str())
}

fn integer(name: &str) -> Option<Type> {
    let size = match name.strip_prefix(['u', 'i'])? {
        "8" => 1,
        "16" => 2,
        "32" => 4,
        "64" | "size" => 8,
        "128" => 16,
        _ => return None,
    };
    Some(Type::Integer { size, is_signed: name.starts_with('i') })
}

/// The integer of the crate primitive-types that `path` names.
fn wide_integer(path: &[String]) -> Option<Type> {
    match path {
        [root, name] if root == "primitive_types" && name == "U256" => Type::unsigned_of_words(4),
        [root, name] if root == "primitive_types" && name == "U512" => Type::unsigned_of_words(8),
        _ => None,
    }
}

/// The family of a collection that has one of the paths `candidates`. The two families share most
/// type names, so only the module tells them apart.
fn family(kind: Kind, candidates: &[Vec<String>]) -> Option<Family> {
    if kind.is_only_in_store() {
        return Some(Family::Store);
    }
    // The last module counts, since a candidate may start with the path of a glob import.
    let paths = candidates.iter().filter(|path| path[0] == "near_sdk");
    paths.flat_map(|path| path.iter().rev()).find_map(|module| match module.as_str() {
        "collections" => Some(Family::Collections),
        "store" => Some(Family::Store),
        _ => None,
    })
}
