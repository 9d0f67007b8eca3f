//! The 198 field types: their codes, their random values, and how those print.

use num_bigint::{BigInt, BigUint};
use proptest::collection::vec;
use proptest::prelude::*;
use serde_json::{Value, json};
use sha3::{Digest, Keccak256};

use crate::properties::bytes;

/// Integers of more bytes than this print as strings.
const WIDEST_NUMBER: usize = 6;

#[derive(Clone, Copy, Debug)]
pub enum Static {
    Uint(usize),
    Int(usize),
    Bytes(usize),
    Bool,
    Address,
}

#[derive(Clone, Copy, Debug)]
pub enum Dynamic {
    Array(Static),
    Bytes,
    String,
}

pub fn static_types() -> impl Strategy<Value = Static> {
    let size = || prop_oneof![1..=8_usize, 1..=32_usize];
    prop_oneof![
        2 => size().prop_map(Static::Uint),
        2 => size().prop_map(Static::Int),
        1 => size().prop_map(Static::Bytes),
        1 => Just(Static::Bool),
        1 => Just(Static::Address),
    ]
}

pub fn dynamic_types() -> impl Strategy<Value = Dynamic> {
    prop_oneof![
        static_types().prop_map(Dynamic::Array),
        Just(Dynamic::Bytes),
        Just(Dynamic::String)
    ]
}

impl Static {
    pub fn code(self) -> u8 {
        match self {
            Static::Uint(size) => size as u8 - 1,
            Static::Int(size) => 0x1f + size as u8,
            Static::Bytes(size) => 0x3f + size as u8,
            Static::Bool => 0x60,
            Static::Address => 0x61,
        }
    }

    pub fn size(self) -> usize {
        match self {
            Static::Uint(size) | Static::Int(size) | Static::Bytes(size) => size,
            Static::Bool => 1,
            Static::Address => 20,
        }
    }

    pub fn values(self) -> BoxedStrategy<Vec<u8>> {
        match self {
            Static::Bool => vec(0..=1_u8, 1).boxed(),
            _ => bytes(self.size()),
        }
    }

    /// A value padded to a word, as in a key.
    pub fn word(self, value: &[u8]) -> Vec<u8> {
        let is_negative = matches!(self, Static::Int(_)) && value[0] >= 0x80;
        let padding = vec![if is_negative { 0xff } else { 0 }; 32 - value.len()];
        match self {
            Static::Bytes(_) => [value, &padding].concat(),
            _ => [&padding, value].concat(),
        }
    }

    pub fn json(self, value: &[u8]) -> Value {
        let integer = |digits: String| match value.len() {
            ..=WIDEST_NUMBER => json!(digits.parse::<i64>().unwrap()),
            _ => json!(digits),
        };
        match self {
            Static::Uint(_) => integer(BigUint::from_bytes_be(value).to_string()),
            Static::Int(_) => integer(BigInt::from_signed_bytes_be(value).to_string()),
            Static::Bytes(_) => prefixed_hex(value).into(),
            Static::Bool => (value == [1]).into(),
            Static::Address => checksummed(value).into(),
        }
    }
}

impl Dynamic {
    pub fn code(self) -> u8 {
        match self {
            Dynamic::Array(element) => element.code() + 98,
            Dynamic::Bytes => 0xc4,
            Dynamic::String => 0xc5,
        }
    }

    /// Lists of elements. Text is ASCII, so that a splice cannot cut a character.
    pub fn values(self) -> BoxedStrategy<Vec<Vec<u8>>> {
        let element = match self {
            Dynamic::Array(element) => element.values(),
            Dynamic::Bytes => bytes(1),
            Dynamic::String => vec(0..0x80_u8, 1).boxed(),
        };
        vec(element, 0..5).boxed()
    }

    pub fn json(self, elements: &[Vec<u8>]) -> Value {
        match self {
            Dynamic::Array(element) => elements.iter().map(|value| element.json(value)).collect(),
            Dynamic::Bytes => prefixed_hex(&elements.concat()).into(),
            Dynamic::String => String::from_utf8(elements.concat()).unwrap().into(),
        }
    }
}

pub fn prefixed_hex(bytes: &[u8]) -> String {
    format!("0x{}", hex::encode(bytes))
}

/// An address in the letter case of EIP-55.
fn checksummed(address: &[u8]) -> String {
    let digits = hex::encode(address);
    let hash = hex::encode(Keccak256::digest(&digits));
    let cased =
        |(digit, mark): (char, char)| if mark >= '8' { digit.to_ascii_uppercase() } else { digit };
    "0x".chars().chain(digits.chars().zip(hash.chars()).map(cased)).collect()
}
