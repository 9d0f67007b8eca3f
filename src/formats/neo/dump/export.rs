//! Reads what `Storage.Export()` of the C# test engine writes: `{ID: {KEY: VALUE}}`, all in base64.
//!
//! The names of these members are data, so a struct with derived fields cannot take them.

use std::fmt;

use serde::de::value::MapAccessDeserializer;
use serde::de::{Deserialize, DeserializeSeed, Deserializer, IntoDeserializer, MapAccess, Visitor};

use super::Origin;
use super::collector::{Collector, EntryText};
use crate::binary::base64;
use crate::diagnostic::{Locate, Result};
use crate::input::Encoding;
use crate::json::reply::Loose;

/// The members of a JSON object that a contract's id names.
#[derive(Default)]
pub(super) struct Export<'a> {
    contracts: Vec<(i32, Loose<'a, Members<'a>>)>,
    /// The name of the first member that is not an id.
    other_name: Loose<'a>,
}

/// The names and values of an object, in order and with any repeats.
#[derive(Default)]
struct Members<'a>(Vec<(Loose<'a>, Loose<'a>)>);

impl<'a> Export<'a> {
    /// The members of `map` that no id names. Reading them puts the others into this export.
    pub(super) fn other_members<A>(
        &mut self,
        map: A,
    ) -> MapAccessDeserializer<OtherMembers<'_, 'a, A>> {
        MapAccessDeserializer::new(OtherMembers { map, export: self })
    }

    pub(super) fn is_present(&self) -> bool {
        !self.contracts.is_empty()
    }

    pub(super) fn collect(&self, collector: &mut Collector) -> Result<()> {
        if self.other_name.is_present() {
            return Err(self.other_name.mismatch("a contract's id, as the base64 of 4 bytes"));
        }
        self.contracts.iter().try_for_each(|(id, storage)| {
            collect_contract(*id, storage, collector)
                .map_err(|error| error.in_field(base64::encode(&id.to_le_bytes())))
        })
    }
}

fn collect_contract(
    id: i32,
    storage: &Loose<'_, Members<'_>>,
    collector: &mut Collector,
) -> Result<()> {
    let Members(entries) =
        storage.as_object().ok_or_else(|| storage.mismatch("an object of keys and values"))?;
    entries.iter().try_for_each(|(key, value)| {
        let key = key.as_str().unwrap_or_default();
        let origin = Origin { id: Some(id), ..Origin::default() };
        let value = value.has_value().then(|| value.expect_str("a string")).transpose();
        value
            .and_then(|value| {
                collector.add(EntryText { key, value, origin }, Encoding::Base64, false)
            })
            .in_field(key)
    })
}

/// The id that a member's `name` stands for, if it is the base64 of 4 bytes.
#[inline]
fn contract_id(name: &str) -> Option<i32> {
    let bytes = name.ends_with("==").then(|| base64::decode(name))?.ok()?;
    bytes.try_into().ok().map(i32::from_le_bytes)
}

/// An object's members, less those that a contract's id names, which go to `export`.
pub(super) struct OtherMembers<'e, 'a, A> {
    map: A,
    export: &'e mut Export<'a>,
}

impl<'de: 'a, 'a, A: MapAccess<'de>> MapAccess<'de> for OtherMembers<'_, 'a, A> {
    type Error = A::Error;

    #[inline]
    fn next_key_seed<K: DeserializeSeed<'de>>(
        &mut self,
        seed: K,
    ) -> std::result::Result<Option<K::Value>, A::Error> {
        while let Some(name) = self.map.next_key::<Loose<'a>>()? {
            let text = name.as_str().unwrap_or_default();
            if let Some(id) = contract_id(text) {
                self.export.contracts.push((id, self.map.next_value()?));
                continue;
            }
            let key = seed.deserialize(text.into_deserializer());
            if !self.export.other_name.is_present() {
                self.export.other_name = name;
            }
            return key.map(Some);
        }
        Ok(None)
    }

    #[inline]
    fn next_value_seed<V: DeserializeSeed<'de>>(
        &mut self,
        seed: V,
    ) -> std::result::Result<V::Value, A::Error> {
        self.map.next_value_seed(seed)
    }
}

impl<'de: 'a, 'a> Deserialize<'de> for Members<'a> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        deserializer.deserialize_map(Members::default())
    }
}

impl<'de: 'a, 'a> Visitor<'de> for Members<'a> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> std::result::Result<Self, A::Error> {
        while let Some(member) = map.next_entry()? {
            self.0.push(member);
        }
        Ok(self)
    }
}
