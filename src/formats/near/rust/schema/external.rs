//! Types from outside the contract's crate: the language's own, the standard library's, the SDK's.

use super::resolve::{Resolver, Scope};
use crate::formats::near::rules;
use crate::formats::near::rust::collection::{CollectionType, Family, Hasher, Kind};
use crate::formats::near::rust::types::{Spelling, Type, TypeId};
use crate::model::Place;
use crate::model::wording::quote;
use crate::syntax::rust::{Target, TypeExpr};

const KNOWN_CRATES: [&str; 9] = [
    "std",
    "core",
    "alloc",
    "near_sdk",
    "near_contract_standards",
    "near_token",
    "near_gas",
    "near_account_id",
    "near_sdk_core",
];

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
        let is_known = candidates
            .iter()
            .any(|path| path.len() == 1 || KNOWN_CRATES.contains(&path[0].as_str()));
        if let (Some(kind), true) = (Kind::from_name(name), is_known) {
            let family = candidates
                .iter()
                .find_map(|path| family_of(path))
                .filter(|_| !kind.is_only_in_store())
                .or(kind.is_only_in_store().then_some(Family::Store));
            let family = family.or_else(|| self.unresolved(place, format!("`{name}` must be imported from near_sdk::collections or near_sdk::store, whose layouts differ")))?;
            return self.collection(family, kind, arguments, place, scope);
        }
        // The standard library has a `Duration` too, which is not the SDK's.
        let is_from_std = written.len() > 1 && KNOWN_CRATES[..3].contains(&written[0].as_str());
        match self.source.resolve(self.known, &[name.to_owned()]) {
            Ok(Target::Item(module, item)) if is_known && !is_from_std => {
                return self.item(module, &item, arguments, place, scope);
            }
            _ if is_known && name == "PhantomData" => {
                return Some(self.intern(Type::Tuple(Vec::new())));
            }
            _ => {}
        }
        let resolved = if is_known {
            self.all(arguments, scope).map(|arguments| self.standard(name, &arguments))?
        } else {
            None
        };
        if resolved.is_none() {
            let help = "if it is from another crate or a macro, declare a struct with the same fields in a copy of the source";
            self.findings
                .add(
                    rules::UNKNOWN_CLASS,
                    place,
                    format!("the type {} cannot be resolved", quote(&written.join("::"))),
                )
                .help(help.to_owned());
        }
        resolved
    }

    fn standard(&mut self, name: &str, arguments: &[TypeId]) -> Option<TypeId> {
        let byte = self.intern(integer("u8")?);
        let structure = match (name, arguments) {
            ("Box" | "Rc" | "Arc", &[inner]) => return Some(inner),
            ("bool", []) => Type::Bool,
            ("f32", []) => Type::Float(4),
            ("f64", []) => Type::Float(8),
            ("String" | "str", []) => Type::String,
            ("Option", &[inner]) => Type::Option(inner),
            ("Vec" | "VecDeque" | "LinkedList" | "HashSet" | "BTreeSet", &[element, ..]) => {
                Type::Sequence(element)
            }
            ("HashMap" | "BTreeMap", &[key, value, ..]) => Type::Map(key, value),
            ("Base64VecU8", []) => {
                Type::Spelled(Spelling::Base64, self.intern(Type::Sequence(byte)))
            }
            ("PublicKey", []) => {
                Type::Spelled(Spelling::PublicKey, self.intern(Type::Sequence(byte)))
            }
            ("Base58CryptoHash", []) => {
                Type::Spelled(Spelling::Base58, self.intern(Type::Array(byte, 32)))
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
        let Some((elements, rest)) = arguments.split_at_checked(if kind.is_map() { 2 } else { 1 })
        else {
            return self.unresolved(place, format!("`{}` lacks a type argument", kind.name()));
        };
        let hasher = match rest.first() {
            Some(written) => self.hasher(written, scope).or_else(|| {
                self.unresolved(place, "the hasher is not Identity, Sha256 or Keccak256".to_owned())
            })?,
            None => Hasher::usual_for(family, kind),
        };
        let elements = self.all(elements, scope)?;
        Some(self.intern(Type::Collection(CollectionType {
            family,
            kind,
            hasher,
            key: *elements.first()?,
            value: *elements.last()?,
        })))
    }

    fn hasher(&self, written: &TypeExpr, scope: &Scope) -> Option<Hasher> {
        let TypeExpr::Path { path, .. } = written else { return None };
        let Ok(Target::External(candidates)) = self.source.resolve(scope.module, path) else {
            return None;
        };
        Hasher::from_name(candidates.last()?.last()?)
    }
}
