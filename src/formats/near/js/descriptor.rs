//! The objects that stand for something else in stored JSON: descriptors and brands.

use crate::model::integer::is_decimal;
use crate::syntax::{Json, JsonText};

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
    /// The two lookups look alike, so both are `LookupMap` here.
    pub(super) kind: Kind,
    pub(super) prefix: String,
    /// The stored number of slots. An UnorderedMap of SDK 0.4 has a second one, for its values.
    pub(super) length: u32,
    pub(super) values_length: Option<u32>,
}

impl Descriptor {
    /// A descriptor has exactly its kind's members, in any order. Anything else is an object.
    #[inline]
    pub(super) fn read(object: &Json<'_>) -> Option<Descriptor> {
        let Json::Object(members) = object else { return None };
        let described = |kind, prefix: &str, length| {
            Some(Descriptor { kind, prefix: prefix.to_owned(), length, values_length: None })
        };
        if members.len() == 1 {
            return described(Kind::LookupMap, &object.get("keyPrefix")?.as_text()?, 0);
        }
        let prefix = object.get("prefix").filter(|_| members.len() <= 5)?.as_text()?;
        let names = |member: Option<&Json<'_>>, suffix| {
            member
                .and_then(Json::as_text)
                .is_some_and(|text| text.strip_prefix(&*prefix) == Some(suffix))
        };
        // The length of the inner Vector under one of `spellings`, whose prefix must end in
        // `suffix`.
        let inner = |spellings: &[&str], suffix| {
            let vector = spellings.iter().find_map(|name| object.get(name))?;
            length_of(vector).filter(|_| names(vector.get("prefix"), suffix))
        };
        // The outer `length` of 0.4 is always 0.
        match (members.len(), object.get("length").is_some()) {
            (2, _) => described(Kind::Vector, &prefix, length_of(object)?),
            (3, _) | (4, true) if names(object.get("elementIndexPrefix"), "i") => {
                described(Kind::UnorderedSet, &prefix, inner(&["_elements", "elements"], "e")?)
            }
            (3, _) => {
                object.get("values").filter(|values| {
                    matches!(values, Json::Object(only) if only.len() == 1)
                        && names(values.get("keyPrefix"), "m")
                })?;
                described(Kind::UnorderedMap, &prefix, inner(&["_keys", "keys"], "u")?)
            }
            (5, true) if names(object.get("keyIndexPrefix"), "i") => Some(Descriptor {
                values_length: Some(inner(&["values"], "v")?),
                ..described(Kind::UnorderedMap, &prefix, inner(&["keys"], "k")?)?
            }),
            _ => None,
        }
    }
}

fn length_of(vector: &Json<'_>) -> Option<u32> {
    match (vector, vector.get("length")?) {
        (Json::Object(members), Json::Number(digits)) if members.len() == 2 => digits.parse().ok(),
        _ => None,
    }
}

/// A value that JSON has no type for, as the SDK marks it from 0.6 on.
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
        let (value, brand) = match () {
            () if first_name.is("value") && second_name.is("typeInfo") => (*first, second),
            () if first_name.is("typeInfo") && second_name.is("value") => (*second, first),
            () => return None,
        };
        if brand.is("bigint") {
            is_decimal(&value.text()).then_some(Brand::BigInt(value))
        } else {
            brand.is("date").then_some(Brand::Date(value))
        }
    }
}
