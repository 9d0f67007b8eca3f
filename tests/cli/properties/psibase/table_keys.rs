//! The keys of a snapshot decode to the values that they were made from, and those values sort as
//! the keys' bytes do.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use proptest::collection::vec;
use proptest::prelude::*;
use serde_json::{Value, json};

use super::{Packed, Type, assert_prints, for_all, types};
use crate::support::{Scratch, decode};

const ALICE: u64 = 0x04DF_AE83_1B2A_B800;
const BYTE: Type = Type::Int { bytes: 1, is_signed: false };

impl Type {
    /// This type, with a byte in place of each part for which C++ and Rust have no common key.
    fn for_key(self) -> Type {
        let all = |members: Vec<Type>| members.into_iter().map(Type::for_key).collect();
        let optional = |content: Box<Type>| match content.for_key() {
            Type::Bool => Box::new(BYTE),
            content => Box::new(content),
        };
        match self {
            Type::Int { bytes: 1, .. } | Type::FracPack(_) => BYTE,
            Type::Struct(members) => Type::Struct(all(members)),
            Type::Object(members) => Type::Object(all(members)),
            Type::Tuple(members) => Type::Tuple(all(members)),
            Type::Variant(alternatives) => Type::Variant(all(alternatives)),
            Type::Array(element, length) => Type::Array(Box::new(element.for_key()), length),
            Type::Map(value) => Type::Map(Box::new(value.for_key())),
            Type::List(element) => Type::List(optional(element)),
            Type::Option(content) => Type::Option(optional(content)),
            scalar => scalar,
        }
    }

    /// Takes the JSON of a value of this type apart.
    fn parse(&self, json: &Value) -> Key {
        let elements = || json.as_array().unwrap().iter();
        let entries = || json.as_object().unwrap().iter();
        let bytes = |bytes: &[u8]| Key::List(bytes.iter().copied().map(Key::Byte).collect(), true);
        match self {
            Type::Int { bytes: 1, .. } => Key::Byte(json.as_u64().unwrap() as u8),
            &Type::Int { bytes, is_signed } => {
                Key::Int(json.to_string().trim_matches('"').parse().unwrap(), bytes, is_signed)
            }
            Type::F32 => Key::F32(json.as_f64().unwrap() as f32),
            Type::F64 => Key::F64(json.as_f64().unwrap()),
            Type::Bool => Key::Int(json.as_bool().unwrap().into(), 1, false),
            Type::String => bytes(json.as_str().unwrap().as_bytes()),
            Type::Hex => bytes(&hex::decode(json.as_str().unwrap()).unwrap()),
            Type::Struct(members) | Type::Object(members) => Key::Members(
                members.iter().zip(0..).map(|(it, at)| it.parse(&json[format!("m{at}")])).collect(),
            ),
            Type::Tuple(members) => {
                Key::Members(members.iter().zip(elements()).map(|(it, x)| it.parse(x)).collect())
            }
            Type::Array(element, _) => Key::Members(elements().map(|x| element.parse(x)).collect()),
            Type::Variant(alternatives) => {
                let (name, content) = entries().next().unwrap();
                let tag: u8 = name[1..].parse().unwrap();
                Key::Members(vec![Key::Byte(tag), alternatives[usize::from(tag)].parse(content)])
            }
            Type::List(element) => {
                Key::List(elements().map(|x| element.parse(x)).collect(), element.is_byte())
            }
            Type::Map(value) => {
                let pair = |(name, x): (&String, _)| {
                    Key::Members(vec![bytes(name.as_bytes()), value.parse(x)])
                };
                Key::List(entries().map(pair).collect(), false)
            }
            Type::Option(content) => Key::Option(
                (!json.is_null()).then(|| Box::new(content.parse(json))),
                content.is_byte(),
            ),
            Type::FracPack(_) => unreachable!("a key holds no FracPack"),
        }
    }

    fn is_byte(&self) -> bool {
        matches!(self, Type::Int { bytes: 1, .. })
    }
}

/// A value, whose derived order is that of C++ and Rust and owes nothing to its bytes.
#[derive(Debug, PartialEq, PartialOrd)]
enum Key {
    Byte(u8),
    /// A number, its size in bytes, and whether it is signed.
    Int(i128, usize, bool),
    F32(f32),
    F64(f64),
    Members(Vec<Key>),
    /// The elements, and whether they are bytes.
    List(Vec<Key>, bool),
    /// The content, and whether it is a byte.
    Option(Option<Box<Key>>, bool),
}

impl Key {
    /// What psibase's `to_key` makes of this value.
    fn bytes(&self) -> Vec<u8> {
        let float = |bits: Vec<u8>| match bits[0] {
            0x80.. => bits.iter().map(|byte| !byte).collect(),
            top => [&[top | 0x80], &bits[1..]].concat(),
        };
        match self {
            Key::Byte(byte) => vec![*byte],
            &Key::Int(number, size, is_signed) => {
                let least = if is_signed { -(1 << (8 * size - 1)) } else { 0 };
                (number - least).to_be_bytes()[16 - size..].to_vec()
            }
            Key::F32(number) => float(number.to_be_bytes().into()),
            Key::F64(number) => float(number.to_be_bytes().into()),
            Key::Members(members) => members.iter().flat_map(Key::bytes).collect(),
            Key::List(elements, is_byte) => {
                let options = elements.iter().map(Some).chain([None]);
                options.flat_map(|it| optional(it, *is_byte)).collect()
            }
            Key::Option(content, is_byte) => optional(content.as_deref(), *is_byte),
        }
    }
}

fn optional(content: Option<&Key>, is_byte: bool) -> Vec<u8> {
    match content {
        None if is_byte => vec![0, 0],
        None => vec![0],
        Some(Key::Byte(0)) => vec![0, 1],
        Some(Key::Byte(byte)) => vec![*byte],
        Some(other) => [vec![1], other.bytes()].concat(),
    }
}

/// psibase writes the key of -0.0 as that of 0.0.
fn has_negative_zero(json: &Value) -> bool {
    match json {
        Value::Array(elements) => elements.iter().any(has_negative_zero),
        Value::Object(members) => members.values().any(has_negative_zero),
        _ => json.as_f64().is_some_and(|number| number == 0.0 && number.is_sign_negative()),
    }
}

/// A snapshot with these rows in table 0 of `alice`, and then the checksum that ends one.
fn snapshot(rows: &BTreeMap<Vec<u8>, Packed>) -> Vec<u8> {
    let sized = |bytes: &[u8]| [&(bytes.len() as u32).to_le_bytes(), bytes].concat();
    let entry = |database: u32, key: &[u8], value: &[u8]| {
        [database.to_le_bytes().into(), sized(key), sized(value)].concat()
    };
    let mut file = vec![0x00, 0xCF, 0x88, 0x73, 0, 0, 0, 0];
    for (key, row) in rows {
        file.extend(entry(0, &[&ALICE.to_be_bytes()[..], &[0; 3], key].concat(), &row.alone));
    }
    [file, entry(u32::MAX, &[0; 3], &[&[64, 0][..], &[0; 64]].concat())].concat()
}

#[test]
fn decoded_keys_keep_the_order_of_their_bytes() {
    let tables = vec(types().prop_map(Type::for_key), 1..5).prop_flat_map(|parts| {
        let rows = vec(Type::Object(parts.clone()).values(), 24);
        (Just(parts), rows)
    });
    for_all(tables, |(parts, mut rows)| {
        // The whole row is the key.
        let index: Vec<Value> = (0..parts.len()).map(|at| json!({"path": [at]})).collect();
        let row_type = Type::Object(parts);
        let table = json!({"name": "Rows", "table": 0, "type": "Row", "indexes": [index]});
        let types = json!({"Row": row_type.schema()});
        let schema = json!({"service": "alice", "types": types, "database": {"service": [table]}});
        rows.retain(|row| !has_negative_zero(&row.json));
        let rows = rows.into_iter().map(|row| (row_type.parse(&row.json).bytes(), row)).collect();

        let scratch = Scratch::new();
        let schema = scratch.write("alice.json", schema.to_string());
        let file = scratch.write("snapshot", snapshot(&rows));
        let call = ["psibase", &file, "-s", &schema, "--table", "alice::Rows", "-o", "json"];
        let decoded = decode(&call, b"").succeeds_quietly();

        let record =
            |row: &Packed| json!({"table": "alice::Rows", "key": row.json, "value": row.json});
        assert_prints(&decoded, &rows.values().map(record).collect());
        let records = decoded.json();
        let key_of = |record: &Value| row_type.parse(&record["key"]);
        let keys: Vec<Key> = records.as_array().unwrap().iter().map(key_of).collect();
        for pair in keys.windows(2) {
            assert_eq!(pair[0].partial_cmp(&pair[1]), Some(Ordering::Less), "{pair:?}");
        }
    });
}
