//! A transaction: its prefix, and then the signatures of version 1 or RingCT of version 2.

use super::extra;
use super::hash::{Hash, keccak};
use super::reader::Reader;
use super::ringct::{self, Dimensions, RctType};
use crate::diagnostic::{Error, Locate, Result, Span};
use crate::event::{BytesFormat, Scalar, Sink};

/// A ring signature of version 1 has two scalars for each member of the ring.
const SIGNATURE_SIZE: usize = 64;

/// What is kept of a transaction once it has been read: enough to hash it and to sum it up.
pub(super) struct Transaction<'b> {
    pub(super) bytes: &'b [u8],
    pub(super) prefix: Prefix<'b>,
    /// The type of RingCT and the fee. Version 1 has neither.
    pub(super) ringct: Option<(RctType, u64)>,
    /// The offsets in `bytes` at which the prefix ends, and at which the prunable part starts.
    prefix_end: usize,
    pub(super) prunable_start: usize,
    pub(super) is_pruned: bool,
}

pub(super) struct Prefix<'b> {
    pub(super) version: u64,
    pub(super) unlock_time: u64,
    pub(super) inputs: Vec<Input<'b>>,
    pub(super) outputs: Vec<Output<'b>>,
    pub(super) extra: &'b [u8],
}

pub(super) enum Input<'b> {
    /// The new coins of the block at this height.
    Gen { height: u64 },
    /// One of a ring of earlier outputs. Each offset counts from the one before.
    Key { amount: u64, key_offsets: Vec<u64>, key_image: &'b [u8] },
}

pub(super) struct Output<'b> {
    pub(super) amount: u64,
    pub(super) key: &'b [u8],
    pub(super) view_tag: Option<&'b [u8]>,
}

impl Input<'_> {
    fn ring_size(&self) -> usize {
        if let Input::Key { key_offsets, .. } = self { key_offsets.len() } else { 0 }
    }
}

impl Transaction<'_> {
    /// The transaction's id. A pruned one has none, unless the hash of what was pruned is known.
    pub(super) fn hash(&self, prunable_hash: Option<Hash>) -> Option<Hash> {
        let Some((rct_type, _)) = self.ringct else {
            return (!self.is_pruned).then(|| keccak(&[self.bytes]));
        };
        let (unprunable, prunable) = self.bytes.split_at(self.prunable_start);
        let prunable_hash = match rct_type {
            RctType::Null => Hash::default(),
            // Release 0.18 sends zeros for a hash that it does not have.
            _ if self.is_pruned => prunable_hash.filter(|hash| *hash != Hash::default())?,
            _ => keccak(&[prunable]),
        };
        let (prefix, base) = unprunable.split_at(self.prefix_end);
        Some(keccak(&[&keccak(&[prefix]), &keccak(&[base]), &prunable_hash]))
    }
}

/// Whether a transaction may end before its prunable part.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Pruning {
    Allowed,
    /// A miner's transaction is followed by the rest of its block.
    Never,
}

impl<'b, S: Sink> Reader<'b, '_, S> {
    /// Reads a transaction. Its `hash` is sent first, so an earlier pass must have found it.
    pub(super) fn transaction(
        &mut self,
        hash: Option<Hash>,
        pruning: Pruning,
    ) -> Result<Transaction<'b>> {
        self.object(|reader| {
            let hash = hash.as_ref().map(|hash| Scalar::Bytes(hash, BytesFormat::Hex));
            reader.sink.member("hash", hash.unwrap_or(Scalar::Null));
            reader.transaction_members(pruning)
        })
    }

    fn transaction_members(&mut self, pruning: Pruning) -> Result<Transaction<'b>> {
        let (start, rest) = (self.cursor.position(), self.cursor.rest());
        let prefix = self.prefix()?;
        let prefix_end = self.cursor.position() - start;
        let dimensions = Dimensions {
            inputs: prefix.inputs.len(),
            outputs: prefix.outputs.len(),
            ring_size: prefix.inputs[0].ring_size(),
        };
        let ringct = match prefix.version {
            1 => None,
            _ => Some(self.member("rct_signatures", |reader| ringct::base(reader, dimensions))?),
        };
        let prunable_start = self.cursor.position() - start;

        let has_prunable_part = match ringct {
            None => prefix.inputs.iter().any(|input| input.ring_size() > 0),
            Some((rct_type, _)) => rct_type != RctType::Null,
        };
        let is_pruned =
            has_prunable_part && pruning == Pruning::Allowed && self.cursor.remaining() == 0;
        match ringct {
            _ if is_pruned => self.sink.member("pruned", Scalar::Bool(true)),
            None => self.member("signatures", |reader| reader.signatures(&prefix.inputs))?,
            Some((RctType::Null, _)) => {}
            Some((rct_type, _)) => self.member("rctsig_prunable", |reader| {
                ringct::prunable(reader, rct_type, dimensions)
            })?,
        }
        let bytes = &rest[..self.cursor.position() - start];
        Ok(Transaction { bytes, prefix, ringct, prefix_end, prunable_start, is_pruned })
    }

    fn prefix(&mut self) -> Result<Prefix<'b>> {
        let version = self.member("version", |reader| {
            let expected = ["version of a transaction", "1 or 2"];
            reader.checked(Self::varint, |version| matches!(version, 1 | 2), expected)
        })?;
        let unlock_time = self.member("unlock_time", Self::varint)?;
        let inputs_start = self.cursor.position();
        let inputs = self.member("vin", |reader| reader.counted(Self::input))?;
        if inputs.is_empty() {
            let error = Error::invalid("the transaction has no inputs");
            return Err(error.at(Span::at(inputs_start, 1))).in_field("vin");
        }
        let outputs = self.member("vout", |reader| reader.counted(Self::output))?;
        let extra = extra::read(self)?;
        Ok(Prefix { version, unlock_time, inputs, outputs, extra })
    }

    fn input(&mut self) -> Result<Input<'b>> {
        self.object(|reader| {
            let variant = reader.tag([(0xff, "gen"), (0x02, "key")])?;
            reader.member(variant, |reader| {
                reader.object(if variant == "gen" { Self::gen_input } else { Self::key_input })
            })
        })
    }

    fn gen_input(&mut self) -> Result<Input<'b>> {
        Ok(Input::Gen { height: self.member("height", Self::varint)? })
    }

    fn key_input(&mut self) -> Result<Input<'b>> {
        Ok(Input::Key {
            amount: self.member("amount", Self::varint)?,
            key_offsets: self.member("key_offsets", |reader| reader.counted(Self::varint))?,
            key_image: self.member("k_image", Self::key)?,
        })
    }

    fn output(&mut self) -> Result<Output<'b>> {
        self.object(|reader| {
            let amount = reader.member("amount", Self::varint)?;
            let (key, view_tag) = reader.member("target", |reader| reader.object(Self::target))?;
            Ok(Output { amount, key, view_tag })
        })
    }

    /// An output's key, and its view tag if it has one.
    fn target(&mut self) -> Result<(&'b [u8], Option<&'b [u8]>)> {
        match self.tag([(0x02, "key"), (0x03, "tagged_key")])? {
            "key" => Ok((self.member("key", Self::key)?, None)),
            tagged => self.member(tagged, |reader| {
                reader.object(|reader| {
                    let key = reader.member("key", Self::key)?;
                    Ok((key, Some(reader.member("view_tag", |reader| reader.bytes(1))?)))
                })
            }),
        }
    }

    /// One string for each input that has a ring.
    fn signatures(&mut self, inputs: &[Input<'_>]) -> Result<()> {
        self.sink.begin_array("");
        let rings = inputs.iter().map(Input::ring_size).filter(|&size| size > 0);
        for (index, ring_size) in rings.enumerate() {
            self.bytes(SIGNATURE_SIZE * ring_size).map(drop).in_element(index)?;
        }
        self.sink.end_array();
        Ok(())
    }
}
