//! Random records decode from their bytes and encode to them.

mod guesses;
mod types;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use serde_json::{Map, Value, json};

use super::{assert_prints, for_all};
use crate::support::{Scratch, decode};
use types::{Primitive, Stored, Type, types};

/// A StorageDef and its entries. Its prefix is its position in the schema.
#[derive(Clone, Debug)]
struct Table {
    segments: Vec<Primitive>,
    value: Type,
    entries: Vec<(Vec<Stored>, Stored)>,
}

type Entry = (Vec<u8>, Vec<u8>);

/// Only the last segment may vary in size, and a whole key must fit 64 bytes.
fn segments() -> impl Strategy<Value = Vec<Primitive>> {
    use Primitive::*;
    let first = select(&[Address, Boolean, Hash160][..]);
    let last = select(&[Address, ByteArray, Hash256, Integer, PublicKey, String][..]);
    (prop::option::of(first), prop::option::of(last))
        .prop_map(|(first, last)| first.into_iter().chain(last).collect())
}

fn tables() -> impl Strategy<Value = Vec<Table>> {
    let table = (segments(), types()).prop_flat_map(|(segments, value)| {
        let key: Vec<_> = segments.iter().map(|segment| segment.bare()).collect();
        vec((key, value.values()), 1..6).prop_map(move |entries| Table {
            segments: segments.clone(),
            value: value.clone(),
            entries,
        })
    });
    vec(table, 1..8)
}

fn schema(tables: &[Table]) -> Value {
    let (mut structs, mut storage) = (Map::new(), Map::new());
    for (prefix, Table { segments, value, .. }) in tables.iter().enumerate() {
        let segment = |(at, it)| json!({"name": format!("k{at}"), "type": format!("{it:?}")});
        let segments: Value = segments.iter().enumerate().map(segment).collect();
        let key = json!({"prefix": prefix, "segments": segments});
        let definition = json!({"key": key, "value": value.declare(&mut structs)});
        storage.insert(format!("T{prefix}"), definition);
    }
    json!({"struct": structs, "storage": storage})
}

/// Each entry as a record, and as stored.
fn contents(tables: &[Table]) -> (Vec<Value>, Vec<Entry>) {
    let (mut records, mut entries) = (Vec::new(), Vec::new());
    for (table, prefix) in tables.iter().zip(0_u8..) {
        for (segments, value) in &table.entries {
            let named = segments.iter().enumerate();
            let key: Value = named.map(|(at, it)| (format!("k{at}"), it.json.clone())).collect();
            records.push(json!({"table": format!("T{prefix}"), "key": key, "value": value.json}));
            let key = [prefix].into_iter().chain(segments.iter().flat_map(|it| it.bytes.clone()));
            entries.push((key.collect(), value.bytes.clone()));
        }
    }
    (records, entries)
}

fn dump(entries: &[Entry]) -> String {
    let line = |(key, value): &Entry| format!("{}: {}", hex::encode(key), hex::encode(value));
    entries.iter().map(|entry| line(entry).trim_end().to_owned() + "\n").collect()
}

#[test]
fn records_round_trip() {
    for_all(tables(), |tables| {
        let scratch = Scratch::new();
        let schema = scratch.write("schema.json", schema(&tables).to_string());
        let (records, entries) = contents(&tables);

        let decoded = decode(&["neo", "-s", &schema, "--from", "hex"], dump(&entries)).exits(0);
        assert_prints(&decoded, &records.into());
        let encoded = decode(&["encode", "neo", "-s", &schema], &decoded.stdout);
        assert_eq!(encoded.succeeds_quietly().text(), dump(&entries));
    });
}
