//! A plain model of one table of a Store contract: it makes each change, and logs it.

use std::collections::BTreeMap;

use proptest::sample::Index;
use serde_json::{Map, Value, json};
use sha3::{Digest, Keccak256};

use super::abi::{self, Parameter};
use super::field::{Dynamic, Static, prefixed_hex};

/// All digits, so that its letter case is the same in a log and in a row.
const ADDRESS: &str = "0x1234567890123456789012345678901234567890";

#[derive(Clone, Debug)]
pub struct Schema {
    pub keys: Vec<Static>,
    pub statics: Vec<Static>,
    pub dynamics: Vec<Dynamic>,
}

/// Each key field's bytes.
pub type Key = Vec<Vec<u8>>;

#[derive(Clone, Debug)]
pub struct Record {
    pub static_data: Vec<u8>,
    /// Each dynamic field's elements.
    pub dynamics: Vec<Vec<Vec<u8>>>,
}

/// A splice takes its data from the same place of another record, and so keeps each field valid.
#[derive(Clone, Debug)]
pub enum Change {
    Set(Record),
    SpliceStatic { source: Record, start: Index, length: Index },
    SpliceDynamic { source: Record, field: Index, start: Index, deleted: Index },
    Delete,
}

pub struct Table {
    name: String,
    schema: Schema,
    /// By key words, which is the order in which rows print.
    rows: BTreeMap<Vec<u8>, (Key, Record)>,
}

/// An event's signature, and its parameters after the key.
type Event = (&'static str, Vec<Parameter>);

impl Record {
    fn lengths(&self) -> Vec<usize> {
        self.dynamics.iter().map(|field| field.concat().len()).collect()
    }

    fn encoded_lengths(&self) -> Parameter {
        let mut lengths = self.lengths();
        lengths.resize(5, 0);
        let last_bytes =
            |length: usize, count: usize| (length as u64).to_be_bytes()[8 - count..].to_vec();
        let fields = lengths.iter().rev().flat_map(|&length| last_bytes(length, 5));
        Parameter::Word(fields.chain(last_bytes(lengths.iter().sum(), 7)).collect())
    }

    fn set_event(&self) -> Event {
        let parameters = vec![
            Parameter::Bytes(self.static_data.clone()),
            self.encoded_lengths(),
            Parameter::Bytes(self.dynamics.concat().concat()),
        ];
        ("Store_SetRecord(bytes32,bytes32[],bytes,bytes32,bytes)", parameters)
    }

    fn splice_static(&mut self, source: &Record, start: Index, length: Index) -> Event {
        let start = start.index(self.static_data.len() + 1);
        let range = start..start + length.index(self.static_data.len() - start + 1);
        let data = source.static_data[range.clone()].to_vec();
        self.static_data[range].copy_from_slice(&data);
        let parameters = vec![Parameter::Number(start), Parameter::Bytes(data)];
        ("Store_SpliceStaticData(bytes32,bytes32[],uint48,bytes)", parameters)
    }

    fn splice_dynamic(
        &mut self,
        source: &Record,
        field: usize,
        start: Index,
        deleted: Index,
    ) -> Event {
        let earlier_fields: usize = self.lengths()[..field].iter().sum();
        let (elements, inserted) = (&mut self.dynamics[field], &source.dynamics[field]);
        let start = start.index(elements.len() + 1);
        let range = start..start + deleted.index(elements.len() - start + 1);
        let deleted: Vec<_> = elements.splice(range, inserted.clone()).collect();
        let parameters = vec![
            Parameter::Number(field),
            Parameter::Number(earlier_fields + elements[..start].concat().len()),
            Parameter::Number(deleted.concat().len()),
            self.encoded_lengths(),
            Parameter::Bytes(inserted.concat()),
        ];
        ("Store_SpliceDynamicData(bytes32,bytes32[],uint8,uint48,uint40,bytes32,bytes)", parameters)
    }
}

impl Table {
    pub fn new(name: String, schema: Schema) -> Table {
        Table { name, schema, rows: BTreeMap::new() }
    }

    fn id(&self) -> Vec<u8> {
        table_id("test", &self.name)
    }

    /// The log that adds this table to the Tables table.
    pub fn registration(&self) -> Value {
        let Schema { keys, statics, dynamics } = &self.schema;
        let sizes = statics.iter().map(|field| field.size() as u8);
        let codes = statics.iter().map(|it| it.code()).chain(dynamics.iter().map(|it| it.code()));
        let layout = schema_word(statics, dynamics.len(), sizes);
        let key_schema = schema_word(keys, 0, keys.iter().map(|key| key.code()));
        let value_schema = schema_word(statics, dynamics.len(), codes);

        let encoded = |names: Vec<String>| vec![abi::encode_strings(names)];
        let key_names = encoded(names("k").take(keys.len()).collect());
        let value_names = encoded(names("v").take(statics.len() + dynamics.len()).collect());
        let row = Record {
            static_data: [layout, key_schema, value_schema].concat(),
            dynamics: vec![key_names, value_names],
        };
        log(&table_id("store", "Tables"), self.id(), row.set_event())
    }

    /// Makes a change, and returns its log.
    pub fn apply(&mut self, key: &Key, change: Change) -> Value {
        let Schema { keys, statics, dynamics } = &self.schema;
        let words: Vec<u8> = keys.iter().zip(key).flat_map(|(it, value)| it.word(value)).collect();
        let zeros = Record {
            static_data: vec![0; statics.iter().map(|field| field.size()).sum()],
            dynamics: vec![Vec::new(); dynamics.len()],
        };
        let (_, record) = self.rows.entry(words.clone()).or_insert((key.clone(), zeros));
        let event = match change {
            Change::Set(new) => {
                *record = new;
                record.set_event()
            }
            Change::SpliceStatic { source, start, length } => {
                record.splice_static(&source, start, length)
            }
            Change::SpliceDynamic { source, field, start, deleted } => {
                record.splice_dynamic(&source, field.index(dynamics.len()), start, deleted)
            }
            Change::Delete => {
                self.rows.remove(&words);
                ("Store_DeleteRecord(bytes32,bytes32[])", Vec::new())
            }
        };
        log(&self.id(), words, event)
    }

    pub fn rows(&self) -> impl Iterator<Item = Value> {
        let Schema { keys, statics, dynamics } = &self.schema;
        self.rows.values().map(move |(key, record)| {
            let key = keys.iter().zip(key).map(|(field, value)| field.json(value));
            let mut rest = &record.static_data[..];
            let statics = statics.iter().map(|it| it.json(rest.split_off(..it.size()).unwrap()));
            let dynamics = dynamics.iter().zip(&record.dynamics).map(|(it, value)| it.json(value));
            json!({
                "address": ADDRESS,
                "table": format!("test__{}", self.name),
                "key": Map::from_iter(names("k").zip(key)),
                "value": Map::from_iter(names("v").zip(statics.chain(dynamics))),
            })
        })
    }
}

fn names(stem: &str) -> impl Iterator<Item = String> {
    (0..).map(move |at| format!("{stem}{at}"))
}

fn table_id(namespace: &str, name: &str) -> Vec<u8> {
    format!("tb{namespace:\0<14}{name:\0<16}").into_bytes()
}

/// A Schema or a FieldLayout, which differ only in the byte that they have for each field.
fn schema_word(statics: &[Static], dynamics: usize, fields: impl Iterator<Item = u8>) -> Vec<u8> {
    let [high, low] =
        (statics.iter().map(|field| field.size()).sum::<usize>() as u16).to_be_bytes();
    let head = [high, low, statics.len() as u8, dynamics as u8];
    abi::right_padded(head.into_iter().chain(fields).collect())
}

fn log(table_id: &[u8], key_words: Vec<u8>, (signature, mut parameters): Event) -> Value {
    parameters.insert(0, Parameter::Words(key_words));
    let topics = [&Keccak256::digest(signature)[..], table_id].map(prefixed_hex);
    json!({"address": ADDRESS, "topics": topics, "data": prefixed_hex(&abi::encode(parameters))})
}
