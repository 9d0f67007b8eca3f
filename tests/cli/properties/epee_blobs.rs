//! Random transactions of every version and RingCT type, written here from their layout.

use proptest::prelude::*;
use serde_json::{Value, json};
use sha3::{Digest, Keccak256};

use super::{assert_prints, for_all};
use crate::support::{Outcome, decode};

#[derive(Clone, Debug)]
struct Plan {
    /// `None` is version 1.
    rct_type: Option<u64>,
    inputs: usize,
    outputs: usize,
    ring_size: usize,
    /// The numbers to write, in turn. They also seed the keys.
    numbers: Vec<u64>,
}

fn plans() -> impl Strategy<Value = Plan> {
    let number = (any::<u64>(), 0..64_u32).prop_map(|(number, shift)| number >> shift);
    let sizes = (1..4_usize, 0..4_usize, 1..5_usize);
    (prop::option::of(1..=6_u64), sizes, prop::collection::vec(number, 7)).prop_map(
        |(rct_type, (inputs, outputs, ring_size), numbers)| Plan {
            rct_type,
            inputs,
            outputs,
            ring_size,
            numbers,
        },
    )
}

/// Each method appends a value's bytes, and returns its JSON.
struct Writer<'p> {
    plan: &'p Plan,
    wire: Vec<u8>,
}

impl Writer<'_> {
    fn varint(&mut self, number: u64) -> Value {
        let mut rest = number;
        while rest >= 0x80 {
            self.wire.push(rest as u8 | 0x80);
            rest >>= 7;
        }
        self.wire.push(rest as u8);
        number.into()
    }

    fn any_number(&self) -> u64 {
        self.plan.numbers[self.wire.len() % self.plan.numbers.len()]
    }

    fn number(&mut self) -> Value {
        self.varint(self.any_number())
    }

    fn bytes(&mut self, length: usize) -> Value {
        let seed = Keccak256::digest(
            [self.any_number(), self.wire.len() as u64].map(u64::to_le_bytes).concat(),
        );
        let bytes: Vec<u8> = seed.into_iter().cycle().take(length).collect();
        self.wire.extend(&bytes);
        hex::encode(bytes).into()
    }

    fn key(&mut self) -> Value {
        self.bytes(32)
    }

    fn times(&mut self, count: usize, element: impl Fn(&mut Self) -> Value) -> Value {
        (0..count).map(|_| element(self)).collect()
    }

    fn counted(&mut self, count: usize, element: impl Fn(&mut Self) -> Value) -> Value {
        self.varint(count as u64);
        self.times(count, element)
    }

    /// An object of keys. `L` and `R` are counted lists of them.
    fn proof(&mut self, names: &str) -> Value {
        let member = |name| {
            (name, if matches!(name, "L" | "R") { self.counted(3, Self::key) } else { self.key() })
        };
        names.split(' ').map(member).collect()
    }

    fn prefix(&mut self) -> Value {
        let Plan { rct_type, inputs, outputs, ring_size, .. } = *self.plan;
        json!({
            "version": self.varint(1 + u64::from(rct_type.is_some())),
            "unlock_time": self.number(),
            "vin": self.counted(inputs, |writer| {
                writer.wire.push(2);
                json!({"key": {
                    "amount": writer.number(),
                    "key_offsets": writer.counted(ring_size, Self::number),
                    "k_image": writer.key(),
                }})
            }),
            "vout": self.counted(outputs, |writer| json!({"amount": writer.number(), "target": writer.target()})),
            "extra": self.counted(0, Self::number),
            "extra_fields": [],
        })
    }

    fn target(&mut self) -> Value {
        let has_view_tag = self.any_number().is_multiple_of(2);
        self.wire.push(2 + u8::from(has_view_tag));
        match has_view_tag {
            true => json!({"tagged_key": {"key": self.key(), "view_tag": self.bytes(1)}}),
            false => json!({"key": self.key()}),
        }
    }

    fn base(&mut self, rct_type: u64) -> Value {
        let Plan { inputs, outputs, .. } = *self.plan;
        let mut base = json!({"type": self.varint(rct_type), "txnFee": self.number()});
        if rct_type == 2 {
            base["pseudoOuts"] = self.times(inputs, Self::key);
        }
        base["ecdhInfo"] = self.times(outputs, |writer| match rct_type {
            ..=3 => writer.proof("mask amount"),
            _ => json!({"amount": writer.bytes(8)}),
        });
        base["outPk"] = self.times(outputs, Self::key);
        base
    }

    fn prunable(&mut self, rct_type: u64) -> Value {
        let Plan { inputs, outputs, ring_size, .. } = *self.plan;
        let borromean =
            |writer: &mut Self| json!({"asig": writer.bytes(4128), "Ci": writer.bytes(2048)});
        let mut prunable = match rct_type {
            1 | 2 => json!({"rangeSigs": self.times(outputs, borromean)}),
            6 => {
                json!({"nbp": 2, "bpp": self.counted(2, |writer| writer.proof("A A1 B r1 s1 d1 L R"))})
            }
            _ => {
                self.wire.extend(if rct_type == 3 { &[1, 0, 0, 0][..] } else { &[1] });
                json!({"nbp": 1, "bp": [self.proof("A S T1 T2 taux mu L R a b t")]})
            }
        };
        if rct_type >= 5 {
            prunable["CLSAGs"] = self.times(inputs, |writer| {
                json!({"s": writer.times(ring_size, Self::key), "c1": writer.key(), "D": writer.key()})
            });
        } else {
            let (signatures, columns) = if rct_type == 1 { (1, inputs + 1) } else { (inputs, 2) };
            let row = |writer: &mut Self| writer.times(columns, Self::key);
            prunable["MGs"] = self.times(
                signatures,
                |writer| json!({"ss": writer.times(ring_size, row), "cc": writer.key()}),
            );
        }
        if rct_type >= 3 {
            prunable["pseudoOuts"] = self.times(inputs, Self::key);
        }
        prunable
    }
}

struct Written {
    wire: Vec<u8>,
    json: Value,
    pruned_length: usize,
    pruned_json: Value,
}

fn write(plan: &Plan) -> Written {
    let mut writer = Writer { plan, wire: Vec::new() };
    let mut json = writer.prefix();
    let prefix_length = writer.wire.len();
    if let Some(rct_type) = plan.rct_type {
        json["rct_signatures"] = writer.base(rct_type);
    }
    let (pruned_length, mut pruned_json) = (writer.wire.len(), json.clone());
    (pruned_json["hash"], pruned_json["pruned"]) = (Value::Null, true.into());

    let hash = match plan.rct_type {
        None => {
            json["signatures"] =
                writer.times(plan.inputs, |writer| writer.bytes(64 * plan.ring_size));
            Keccak256::digest(&writer.wire)
        }
        Some(rct_type) => {
            json["rctsig_prunable"] = writer.prunable(rct_type);
            let parts =
                [0..prefix_length, prefix_length..pruned_length, pruned_length..writer.wire.len()];
            Keccak256::digest(parts.map(|part| Keccak256::digest(&writer.wire[part])).concat())
        }
    };
    json["hash"] = hex::encode(hash).into();
    Written { wire: writer.wire, json, pruned_length, pruned_json }
}

fn open(blob: &[u8], view: &str) -> Outcome {
    decode(&["epee", "--message", "tx", "--from", "raw", "-o", view], blob)
}

#[test]
fn a_transaction_reads_as_it_was_written_whole_or_pruned() {
    for_all(plans(), |plan| {
        let Written { wire, json, pruned_length, pruned_json } = write(&plan);
        assert_prints(&open(&wire, "json").succeeds_quietly(), &json);
        assert_prints(&open(&wire[..pruned_length], "json").succeeds_quietly(), &pruned_json);
        let summary = open(&wire, "table").succeeds_quietly().text();
        assert!(summary.contains(json["hash"].as_str().unwrap()), "{summary}");
    });
}

#[test]
fn a_transaction_that_ends_anywhere_else_is_an_error() {
    for_all((plans(), any::<prop::sample::Index>()), |(plan, index)| {
        let Written { wire, pruned_length, .. } = write(&plan);
        let length = index.index(wire.len());
        if length != pruned_length {
            assert_eq!(open(&wire[..length], "json").exits(1).text(), "");
        }
        assert!(open(&[&wire[..], &[0]].concat(), "json").exits(1).stderr.contains("1 byte"));
    });
}

#[test]
fn the_hexdump_gives_every_byte_a_meaning() {
    for_all(plans(), |plan| {
        let wire = write(&plan).wire;
        let dump = open(&wire, "hexdump").succeeds_quietly().text();
        let digits = |line: &str| line[6..line.len().min(54)].replace(' ', "");
        assert_eq!(dump.lines().map(digits).collect::<String>(), hex::encode(wire));
        assert!(!dump.contains("not decoded"), "{dump}");
    });
}
