//! Types from outside the contract's crate: the language's own, the standard library's, the SDK's.

use super::resolve::{Resolver, Scope};
use crate::diagnostic::Place;
use crate::diagnostic::wording::quote;
use crate::formats::near::rules;
use crate::formats::near::rust::collection::{CollectionType, Family, Hasher, Kind};
use crate::formats::near::rust::encode::HASH_SIZE;
use crate::formats::near::rust::types::{BytesFormat, Type, TypeId};
use crate::syntax::rust::{Target, TypeExpr};

const STANDARD_CRATES: [&str; 3] = ["std", "core", "alloc"];
const SDK_CRATES: [&str; 6] = [
    "near_sdk",
    "near_contract_standards",
    "near_token",
    "near_gas",
    "near_account_id",
    "near_sdk_core",
];

const UNRESOLVED_HELP: &str = "if it is from another crate or a macro, declare a struct with the \
                               same fields in a copy of the source";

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

/// Only its path tells the two families apart.
fn family_of(path: &[String]) -> Option<Family> {
    match path {
        [root, module, ..] if root == "near_sdk" && module == "collections" => {
            Some(Family::Collections)
        }
        [root, module, ..] if root == "near_sdk" && module == "store" => Some(Family::Store),
        _ => None,
    }
}

impl Resolver<'_> {
    /// `candidates` are the paths that a name may have: one, or one for each `*` that is imported.
    pub(super) fn external(
        &mut self,
        candidates: &[Vec<String>],
        arguments: &[TypeExpr],
        place: &Place,
        scope: &Scope,
    ) -> Option<TypeId> {
        let written = candidates.last()?;
        let name = written.last()?.as_str();
        if candidates.iter().any(|path| is_known(path)) {
            if let Some(kind) = Kind::from_name(name) {
                let family = self.family(kind, name, candidates, place)?;
                return self.collection(family, kind, arguments, place, scope);
            }
            // The standard library has a `Duration` too, which is not the SDK's.
            let is_from_std = written.len() > 1 && STANDARD_CRATES.contains(&written[0].as_str());
            let of_sdk = self.source.resolve(self.known, &[name.to_owned()]);
            if !is_from_std && let Ok(Target::Item(module, item)) = of_sdk {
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
        let message = format!("the type {} cannot be resolved", quote(&written.join("::")));
        self.findings.add(rules::UNKNOWN_CLASS, place, message).help(UNRESOLVED_HELP.to_owned());
        None
    }

    fn family(
        &mut self,
        kind: Kind,
        name: &str,
        candidates: &[Vec<String>],
        place: &Place,
    ) -> Option<Family> {
        if kind.is_only_in_store() {
            return Some(Family::Store);
        }
        if let Some(family) = candidates.iter().find_map(|path| family_of(path)) {
            return Some(family);
        }
        let message = format!(
            "`{name}` must be imported from near_sdk::collections or near_sdk::store, whose \
             layouts differ"
        );
        self.unresolved(place, message)
    }

    fn standard(&mut self, name: &str, arguments: &[TypeId]) -> Option<TypeId> {
        let byte = self.intern(integer("u8")?);
        let structure = match (name, arguments) {
            ("Box" | "Rc" | "Arc", &[inner]) => return Some(inner),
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
                Type::Spelled(BytesFormat::Base64, self.intern(Type::Sequence(byte)))
            }
            ("PublicKey", []) => {
                Type::Spelled(BytesFormat::PublicKey, self.intern(Type::Sequence(byte)))
            }
            ("Base58CryptoHash", []) => {
                Type::Spelled(BytesFormat::Base58, self.intern(Type::Array(byte, HASH_SIZE)))
            }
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
            return self.unresolved(place, format!("`{}` lacks a type argument", kind.name()));
        };
        let hasher = match rest.first() {
            Some(written) if let Some(hasher) = self.hasher(written, scope) => hasher,
            Some(_) => {
                return self.unresolved(place, "the hasher is not Identity, Sha256 or Keccak256");
            }
            None => Hasher::usual_for(family, kind),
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
