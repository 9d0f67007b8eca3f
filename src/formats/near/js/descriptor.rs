//! Recognises the objects that stand for something else in stored JSON: the descriptors of
//! collections, and the brands that mark a bigint or a date.

use super::sdk::Charset;
use crate::binary::integer::is_decimal;
use crate::json::{Json, JsonText};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Kind {
    Vector,
    LookupMap,
    LookupSet,
    UnorderedMap,
    UnorderedSet,
}

impl Kind {
    pub(super) const ALL: [Kind; 5] =
        [Kind::Vector, Kind::LookupMap, Kind::LookupSet, Kind::UnorderedMap, Kind::UnorderedSet];

    pub(super) fn name(self) -> &'static str {
        ["Vector", "LookupMap", "LookupSet", "UnorderedMap", "UnorderedSet"][self as usize]
    }

    pub(super) fn from_name(name: &str) -> Option<Kind> {
        Kind::ALL.into_iter().find(|kind| kind.name() == name)
    }
}

/// What a collection leaves in the value that holds it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Descriptor {
    /// A LookupMap and a LookupSet have the same descriptor, so both are `LookupMap` here.
    pub(super) kind: Kind,
    pub(super) prefix: String,
    /// The stored number of slots.
    pub(super) length: u32,
    /// The number of value slots, which only an UnorderedMap of SDK 0.4 has.
    pub(super) values_length: Option<u32>,
}

impl Descriptor {
    /// Reads `object` as a descriptor, if it has exactly the members of one kind, in any order.
    #[inline]
    pub(super) fn read(object: &Json<'_>) -> Option<Descriptor> {
        let Json::Object(members) = object else { return None };
        if members.len() == 1 {
            return Some(Descriptor::new(Kind::LookupMap, &object.get("keyPrefix")?.as_text()?, 0));
        }
        let prefix = object.get("prefix").filter(|_| members.len() <= 5)?.as_text()?;
        let parts = Parts { object, prefix: &prefix };
        // The unordered collections of 0.4 have one more member, a `length` that is always 0.
        match (members.len(), object.get("length").is_some()) {
            (2, _) => Some(Descriptor::new(Kind::Vector, &prefix, length_of(object)?)),
            (3, _) | (4, true) if parts.has_prefix(object, "elementIndexPrefix", "i") => {
                let length = parts.vector_length(&["_elements", "elements"], "e")?;
                Some(Descriptor::new(Kind::UnorderedSet, &prefix, length))
            }
            (3, _) if parts.has_lookup("values", "m") => {
                let length = parts.vector_length(&["_keys", "keys"], "u")?;
                Some(Descriptor::new(Kind::UnorderedMap, &prefix, length))
            }
            (5, true) if parts.has_prefix(object, "keyIndexPrefix", "i") => {
                let length = parts.vector_length(&["keys"], "k")?;
                let values_length = Some(parts.vector_length(&["values"], "v")?);
                Some(Descriptor {
                    values_length,
                    ..Descriptor::new(Kind::UnorderedMap, &prefix, length)
                })
            }
            _ => None,
        }
    }

    /// The prefixes of all keys that the collection may have, in each charset.
    pub(super) fn key_prefixes(&self) -> Vec<Vec<u8>> {
        let suffixes: &[&str] = match (self.kind, self.values_length) {
            (Kind::LookupMap | Kind::LookupSet, _) => &[""],
            _ if self.length == 0 => &[],
            (Kind::Vector, _) => &[""],
            (Kind::UnorderedSet, _) => &["e", "i"],
            (Kind::UnorderedMap, None) => &["u", "m"],
            (Kind::UnorderedMap, Some(_)) => &["k", "v", "i"],
        };
        let spell = |suffix: &&'static str| {
            Charset::spellings(None, &self.prefix)
                .map(|prefix| [&prefix, suffix.as_bytes()].concat())
        };
        suffixes.iter().flat_map(spell).collect()
    }

    fn new(kind: Kind, prefix: &str, length: u32) -> Descriptor {
        Descriptor { kind, prefix: prefix.to_owned(), length, values_length: None }
    }
}

/// Checks the collections inside the descriptor of an unordered collection. The prefix of each must
/// be the outer `prefix` and one letter.
struct Parts<'p> {
    object: &'p Json<'p>,
    prefix: &'p str,
}

impl Parts<'_> {
    fn has_prefix(&self, holder: &Json<'_>, member: &str, letter: &str) -> bool {
        let own = holder.get(member).and_then(Json::as_text);
        own.is_some_and(|own| own.strip_prefix(self.prefix) == Some(letter))
    }

    fn has_lookup(&self, member: &str, letter: &str) -> bool {
        let Some(lookup @ Json::Object(members)) = self.object.get(member) else { return false };
        members.len() == 1 && self.has_prefix(lookup, "keyPrefix", letter)
    }

    /// The length of the inner Vector. Its member has one of `names`, depending on the release.
    fn vector_length(&self, names: &[&str], letter: &str) -> Option<u32> {
        let vector = names.iter().find_map(|member| self.object.get(member))?;
        length_of(vector).filter(|_| self.has_prefix(vector, "prefix", letter))
    }
}

fn length_of(vector: &Json<'_>) -> Option<u32> {
    match (vector, vector.get("length")?) {
        (Json::Object(members), Json::Number(digits)) if members.len() == 2 => digits.parse().ok(),
        _ => None,
    }
}

/// A value that JSON has no type for. From 0.6 on, the SDK stores it as `{"value": TEXT,
/// "typeInfo": "bigint"}`, or with `"date"`.
pub(super) enum Brand<'a> {
    BigInt(JsonText<'a>),
    Date(JsonText<'a>),
}

impl<'a> Brand<'a> {
    #[inline]
    pub(super) fn read(members: &[(JsonText<'a>, Json<'a>)]) -> Option<Brand<'a>> {
        let [(first_name, Json::String(first)), (second_name, Json::String(second))] = members
        else {
            return None;
        };
        let (value, brand) = if first_name.is("value") && second_name.is("typeInfo") {
            (*first, second)
        } else if first_name.is("typeInfo") && second_name.is("value") {
            (*second, first)
        } else {
            return None;
        };
        if brand.is("bigint") {
            is_decimal(&value.text()).then_some(Brand::BigInt(value))
        } else {
            brand.is("date").then_some(Brand::Date(value))
        }
    }
}
