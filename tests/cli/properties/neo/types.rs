//! Random types of a Storage Schema, and their values both as JSON and as stored.

use num_bigint::BigInt;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use serde_json::{Map, Value, json};
use sha2::{Digest, Sha256};

use crate::properties::{bytes, text};

const ADDRESS_VERSION: u8 = 53;

#[derive(Clone, Debug)]
pub struct Stored {
    pub json: Value,
    pub bytes: Vec<u8>,
}

/// Its `Debug` text is its name in a schema.
#[derive(Clone, Copy, Debug)]
pub enum Primitive {
    Address,
    Boolean,
    ByteArray,
    Hash160,
    Hash256,
    Integer,
    PublicKey,
    Signature,
    String,
}

#[derive(Clone, Debug)]
pub enum Type {
    Primitive(Primitive),
    Struct(Vec<Type>),
    Array(Box<Type>),
    Map(Primitive, Box<Type>),
}

pub fn types() -> impl Strategy<Value = Type> {
    use Primitive::*;
    let primitive = select(
        &[Address, Boolean, ByteArray, Hash160, Hash256, Integer, PublicKey, Signature, String][..],
    );
    primitive.clone().prop_map(Type::Primitive).prop_recursive(3, 24, 3, move |inner| {
        prop_oneof![
            vec(inner.clone(), 1..4).prop_map(Type::Struct),
            inner.clone().prop_map(|element| Type::Array(element.into())),
            (primitive.clone(), inner).prop_map(|(key, value)| Type::Map(key, value.into())),
        ]
    })
}

impl Primitive {
    /// Values as they are stored in a key or by themselves, without tag or length.
    pub fn bare(self) -> BoxedStrategy<Stored> {
        let stored = match self {
            Primitive::Address | Primitive::Hash160 => bytes(20),
            Primitive::Boolean => vec(0..=1_u8, 1).boxed(),
            Primitive::ByteArray => bytes(0..=20),
            Primitive::Hash256 => bytes(32),
            Primitive::Integer => {
                prop_oneof![bytes(0..4), bytes(0..=32)].prop_map(shortest).boxed()
            }
            Primitive::PublicKey => {
                (2..=3_u8, bytes(32)).prop_map(|(parity, x)| [vec![parity], x].concat()).boxed()
            }
            Primitive::Signature => bytes(64),
            Primitive::String => text().prop_map(String::into_bytes).boxed(),
        };
        stored.prop_map(move |bytes| Stored { json: self.json(&bytes), bytes }).boxed()
    }

    fn json(self, bytes: &[u8]) -> Value {
        match self {
            Primitive::Address => address(bytes).into(),
            Primitive::Boolean => (bytes == [1]).into(),
            Primitive::ByteArray | Primitive::PublicKey | Primitive::Signature => {
                hex::encode(bytes).into()
            }
            Primitive::Hash160 | Primitive::Hash256 => {
                format!("0x{}", hex::encode(bytes.iter().rev().copied().collect::<Vec<_>>())).into()
            }
            Primitive::Integer => BigInt::from_signed_bytes_le(bytes).to_string().into(),
            Primitive::String => str::from_utf8(bytes).unwrap().into(),
        }
    }

    fn items(self) -> BoxedStrategy<Stored> {
        let tagged = move |Stored { json, bytes }| {
            let head = match self {
                Primitive::Boolean => vec![0x20],
                Primitive::Integer => vec![0x21, Vec::len(&bytes) as u8],
                _ => vec![0x28, Vec::len(&bytes) as u8],
            };
            Stored { json, bytes: [head, bytes].concat() }
        };
        self.bare().prop_map(tagged).boxed()
    }
}

fn shortest(integer: Vec<u8>) -> Vec<u8> {
    let number = BigInt::from_signed_bytes_le(&integer);
    if number == BigInt::ZERO { Vec::new() } else { number.to_signed_bytes_le() }
}

fn address(hash: &[u8]) -> String {
    let payload = [&[ADDRESS_VERSION], hash].concat();
    let checksum = Sha256::digest(Sha256::digest(&payload));
    bs58::encode([&payload, &checksum[..4]].concat()).into_string()
}

impl Type {
    /// Its name in a schema. The structs that the name needs are added to `structs`.
    pub fn declare(&self, structs: &mut Map<String, Value>) -> String {
        match self {
            Type::Primitive(primitive) => format!("{primitive:?}"),
            Type::Array(element) => format!("Array<{}>", element.declare(structs)),
            Type::Map(key, value) => format!("Map<{key:?},{}>", value.declare(structs)),
            Type::Struct(fields) => {
                let declare = |(at, field): (usize, &Type)| {
                    let type_name = field.declare(structs);
                    json!({"name": format!("f{at}"), "type": type_name})
                };
                let fields = fields.iter().enumerate().map(declare).collect();
                let name = format!("S{}", structs.len());
                structs.insert(name.clone(), fields);
                name
            }
        }
    }

    /// Whole stored values.
    pub fn values(&self) -> BoxedStrategy<Stored> {
        match self {
            Type::Primitive(primitive) => primitive.bare(),
            _ => self.items(),
        }
    }

    fn items(&self) -> BoxedStrategy<Stored> {
        let null = Just(Stored { json: Value::Null, bytes: vec![0x00] });
        let present = match self {
            Type::Primitive(primitive) => primitive.items(),
            Type::Struct(fields) => {
                fields.iter().map(Type::items).collect::<Vec<_>>().prop_map(structure).boxed()
            }
            Type::Array(element) => vec(element.items(), 0..4).prop_map(array).boxed(),
            Type::Map(key, value) => vec((key.items(), value.items()), 0..4).prop_map(map).boxed(),
        };
        prop_oneof![9 => present, 1 => null].boxed()
    }
}

fn container(tag: u8, items: &[Stored], json: Value) -> Stored {
    let content = items.iter().flat_map(|item| item.bytes.clone());
    Stored { json, bytes: [tag, items.len() as u8].into_iter().chain(content).collect() }
}

fn array(elements: Vec<Stored>) -> Stored {
    container(0x40, &elements, elements.iter().map(|element| element.json.clone()).collect())
}

fn structure(fields: Vec<Stored>) -> Stored {
    let members = fields.iter().enumerate().map(|(at, it)| (format!("f{at}"), it.json.clone()));
    container(0x41, &fields, members.collect())
}

fn map(entries: Vec<(Stored, Stored)>) -> Stored {
    let mut pairs: Vec<Stored> = Vec::new();
    for (key, value) in entries {
        if pairs.iter().all(|pair| pair.json["key"] != key.json) {
            let json = json!({"key": key.json, "value": value.json});
            pairs.push(Stored { json, bytes: [key.bytes, value.bytes].concat() });
        }
    }
    container(0x48, &pairs, pairs.iter().map(|pair| pair.json.clone()).collect())
}
