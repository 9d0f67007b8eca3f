//! Finds the entries that `--key` names in a Rust contract, by computing their storage keys.

use super::borsh::{Descriptor, Reader, Value, Vector};
use super::collection::{Family, Kind};
use super::encode::encode_value;
use super::types::{HASH_SIZE, Schema, Type, TypeId};
use crate::binary::hex;
use crate::diagnostic::{Result, Warnings};
use crate::formats::near::claims::Slot;
use crate::formats::near::part::{Part, bad_key, member_path, parse_index};
use crate::formats::near::storage::{KeyId, Storage};
use crate::json::{Json, JsonText, escape};
use crate::limits::NEAR_DEPTH;

/// The collection that `--key` is for, and the entries that it names, in the collection's order.
pub(super) struct Chosen<'b> {
    pub(super) descriptor: Descriptor<'b>,
    pub(super) entries: Vec<ChosenEntry>,
}

pub(super) struct ChosenEntry {
    /// The Borsh of the entry's key. A vector's is empty.
    pub(super) key: Vec<u8>,
    /// The entry's index, if it stores one, and the storage key that was found.
    pub(super) slot: Slot,
    /// Where a map's value is, unless it is missing.
    pub(super) value: Option<KeyId>,
}

pub(super) fn choose<'b>(
    part: &Part<'_>,
    storage: &Storage<'b>,
    root: Option<&Value<'b>>,
    fixed_keys: &Value<'b>,
    schema: &'b Schema,
    warnings: &mut Warnings,
) -> Result<Chosen<'b>> {
    let mut own = Own { part, storage, schema, found: Vec::new(), lazies_left: NEAR_DEPTH };
    for object in root.into_iter().chain([fixed_keys]) {
        let has_members = matches!(object, Value::Object(_) | Value::Map(_, true));
        own.search(object, if has_members { "" } else { super::WRAPPED_STATE });
    }
    let descriptor = part.keyed_collection(own.found)?;
    let collection = descriptor.collection;
    let find = |typed| {
        if collection.kind == Kind::Vector {
            let index = parse_index(typed)?;
            let slot =
                find_slot(part, storage, descriptor.slots, index).map(|id| Slot { index, id });
            return Ok(slot.map(|slot| ChosenEntry { key: Vec::new(), slot, value: None }));
        }
        Ok(find_entry(part, storage, &descriptor, parse_key(typed, collection.key, schema)?))
    };
    let mut entries = part.entries(find, warnings)?;
    entries.sort_by_cached_key(|entry| match collection.kind {
        Kind::TreeMap => (0, tree_order(&entry.key, collection.key, schema)),
        _ => (entry.slot.index, entry.key.clone()),
    });
    entries.dedup_by_key(|entry| entry.slot.id);
    Ok(Chosen { descriptor, entries })
}

/// The search for the collections that are reached from the state through members alone.
struct Own<'o, 'b> {
    part: &'o Part<'o>,
    storage: &'o Storage<'b>,
    schema: &'b Schema,
    /// Each collection, with the name of its table.
    found: Vec<(String, Descriptor<'b>)>,
    /// How many more lazy values may be read. One may hold itself.
    lazies_left: usize,
}

impl<'b> Own<'_, 'b> {
    fn search(&mut self, value: &Value<'b>, path: &str) {
        match value {
            Value::Object(members) => {
                for (name, member) in members {
                    self.search(member, &member_path(path, name.as_str()));
                }
            }
            Value::Map(pairs, true) if path.is_empty() => {
                for (key, member) in pairs {
                    self.search(member, key.as_name().unwrap_or_default());
                }
            }
            Value::Collection(descriptor) if !descriptor.collection.kind.is_lazy() => {
                self.found.push((path.to_owned(), (**descriptor).clone()))
            }
            Value::Collection(lazy) if self.lazies_left > 0 && self.part.leads_through(path) => {
                self.lazies_left -= 1;
                let Some(id) = self.part.find(self.storage, lazy.prefix.to_vec()) else { return };
                let read = |reader: &mut Reader<'b>| reader.value(lazy.collection.value);
                if let Ok(value) = Reader::read_all(self.schema, self.storage.value(id), read) {
                    self.search(&value, path);
                }
            }
            _ => {}
        }
    }
}

fn find_slot(
    part: &Part<'_>,
    storage: &Storage<'_>,
    vector: Vector<'_>,
    index: u64,
) -> Option<KeyId> {
    let key = [vector.prefix, &index.to_le_bytes()[..vector.width]].concat();
    (index < vector.length).then(|| part.find(storage, key))?
}

fn find_entry(
    part: &Part<'_>,
    storage: &Storage<'_>,
    descriptor: &Descriptor<'_>,
    key: Vec<u8>,
) -> Option<ChosenEntry> {
    let collection = descriptor.collection;
    let id = part.find(storage, collection.hasher.storage_key(descriptor.prefix, &key))?;
    let stored = storage.value(id);
    let index = match collection.kind {
        Kind::LookupSet if !stored.is_empty() => return None,
        Kind::LookupSet | Kind::LookupMap | Kind::TreeMap => 0,
        // The other kinds store an index, alone or after the value. An entry beyond the last slot
        // is left over from an earlier collection with the same prefix.
        _ => {
            let bytes = &stored[stored.len().saturating_sub(collection.width())..];
            let index = bytes.iter().rev().fold(0, |index, &byte| index << 8 | u64::from(byte));
            Some(index).filter(|&index| index < descriptor.slots.length)?
        }
    };
    let value = match (collection.family, collection.kind) {
        (Family::Collections, Kind::UnorderedMap) => {
            find_slot(part, storage, descriptor.values, index)
        }
        (_, kind) => kind.is_map().then_some(id),
    };
    Some(ChosenEntry { key, slot: Slot { index, id }, value })
}

/// The Borsh of a value of `--key`: a string without its quotes, or else JSON, or else 32 bytes as
/// the table view shows them.
fn parse_key(typed: &str, declared: TypeId, schema: &Schema) -> Result<Vec<u8>> {
    let encode = |key: &Json<'_>| encode_value(key, declared, schema);
    let encode_json = |json: &str| Some(encode(&Json::try_parse(json).ok()??));
    let as_hash = || {
        let mut hash = [0; HASH_SIZE];
        if bs58::decode(typed).onto(&mut hash) != Ok(HASH_SIZE) {
            hash = hex::decode_array(typed).ok()?;
        }
        encode_json(&format!("{hash:?}"))?.ok()
    };
    let as_string = encode(&Json::String(JsonText { escaped: &escape::escape(typed) }));
    let encoded = as_string.or_else(|fault| encode_json(typed).unwrap_or(Err(fault)));
    encoded.or_else(|fault| {
        as_hash().ok_or_else(|| bad_key(typed, &schema.describe(declared)).help(fault.to_string()))
    })
}

/// Bytes that sort as a tree sorts the `key`, if that is an integer or a string. Other keys sort by
/// their Borsh.
fn tree_order(key: &[u8], declared: TypeId, schema: &Schema) -> Vec<u8> {
    let inside = |declared: &&Type| match declared {
        Type::Struct(_, fields) if fields.list.len() == 1 => {
            Some(&schema.types[fields.list[0].type_id])
        }
        _ => None,
    };
    // The key was encoded, so its type does not hold itself.
    match std::iter::successors(Some(&schema.types[declared]), inside).last() {
        Some(&Type::Integer { is_signed, .. }) => {
            let mut bytes = Vec::from_iter(key.iter().rev().copied());
            bytes[0] ^= u8::from(is_signed) << 7;
            bytes
        }
        Some(Type::String) => key[size_of::<u32>()..].to_vec(),
        _ => key.to_vec(),
    }
}
