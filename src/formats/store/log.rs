//! The four Store events, and the logs that carry them.

use std::hash::{Hash, Hasher};

use bytes::{Bytes, BytesMut};
use const_hex::const_decode_to_array;

use super::abi::Abi;
use super::word::{ResourceId, Word};
use crate::diagnostic::{Locate, Result};

pub(crate) type Address = [u8; 20];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum EventKind {
    Set,
    SpliceStatic,
    SpliceDynamic,
    Delete,
}

const fn topic(digits: &str) -> Word {
    match const_decode_to_array(digits.as_bytes()) {
        Ok(word) => word,
        Err(_) => panic!("a topic is 32 bytes of hex"),
    }
}

/// The topic of `Store_SpliceDynamicData` before March 2024, when it had no field index.
pub(super) const PRERELEASE_SPLICE_TOPIC: Word =
    topic("aa63765a776145e5e6492f471ae097dfed11cd57a61bc2679dd43180422385b4");

impl EventKind {
    pub(super) const ALL: [EventKind; 4] =
        [EventKind::Set, EventKind::SpliceStatic, EventKind::SpliceDynamic, EventKind::Delete];

    pub(super) fn name(self) -> &'static str {
        match self {
            EventKind::Set => "Store_SetRecord",
            EventKind::SpliceStatic => "Store_SpliceStaticData",
            EventKind::SpliceDynamic => "Store_SpliceDynamicData",
            EventKind::Delete => "Store_DeleteRecord",
        }
    }

    #[inline]
    pub(super) fn of_topic(topic: Word) -> Option<EventKind> {
        EventKind::ALL.into_iter().find(|kind| kind.topic() == topic)
    }

    #[inline]
    pub(super) fn topic(self) -> Word {
        match self {
            EventKind::Set => {
                const { topic("8dbb3a9672eebfd3773e72dd9c102393436816d832c7ba9e1e1ac8fcadcac7a9") }
            }
            EventKind::SpliceStatic => {
                const { topic("8c0b5119d4cec7b284c6b1b39252a03d1e2f2d7451a5895562524c113bb952be") }
            }
            EventKind::SpliceDynamic => {
                const { topic("fe158a7adba34e256807c8a149028d3162918713c3838afc643ce9f96716ebfd") }
            }
            EventKind::Delete => {
                const { topic("0e1f72f429eb97e64878619984a91e687ae91610348b9ff4216782cc96e49d07") }
            }
        }
    }
}

/// What an event does to its record. `B` stands for each run of bytes: it is either the bytes
/// themselves or their length.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Change<B> {
    Set {
        static_data: B,
        lengths: B,
        dynamic_data: B,
    },
    SpliceStatic {
        start: u64,
        data: B,
    },
    /// In this splice, `start` counts from the start of all dynamic data, and `lengths` is the
    /// record's EncodedLengths word after the splice.
    SpliceDynamic {
        field: u8,
        start: u64,
        delete_count: u64,
        lengths: B,
        data: B,
    },
    Delete,
}

impl<B> Change<B> {
    pub(super) fn kind(&self) -> EventKind {
        match self {
            Change::Set { .. } => EventKind::Set,
            Change::SpliceStatic { .. } => EventKind::SpliceStatic,
            Change::SpliceDynamic { .. } => EventKind::SpliceDynamic,
            Change::Delete => EventKind::Delete,
        }
    }

    #[inline]
    fn map<T>(self, mut convert: impl FnMut(B) -> T) -> Change<T> {
        match self {
            Change::Set { static_data, lengths, dynamic_data } => Change::Set {
                static_data: convert(static_data),
                lengths: convert(lengths),
                dynamic_data: convert(dynamic_data),
            },
            Change::SpliceStatic { start, data } => {
                Change::SpliceStatic { start, data: convert(data) }
            }
            Change::SpliceDynamic { field, start, delete_count, lengths, data } => {
                Change::SpliceDynamic {
                    field,
                    start,
                    delete_count,
                    lengths: convert(lengths),
                    data: convert(data),
                }
            }
            Change::Delete => Change::Delete,
        }
    }
}

/// An event's parameters, end to end and without the ABI's padding. A whole history is held in
/// memory, so an event is kept small and needs no allocation of its own.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Event {
    /// The key, then the change's bytes in order.
    bytes: Bytes,
    key_length: usize,
    /// The change, with the length of each of its parts in place of the bytes.
    part_lengths: Change<usize>,
}

impl Event {
    /// Copies the key and the change into `arena`, a buffer that many events can share.
    #[inline]
    pub(super) fn new(key: &[u8], change: Change<&[u8]>, arena: &mut BytesMut) -> Event {
        let mut size = key.len();
        let part_lengths = change.map(|part| {
            size += part.len();
            part.len()
        });
        arena.reserve(size);
        arena.extend_from_slice(key);
        change.map(|part| arena.extend_from_slice(part));
        Event { bytes: arena.split().freeze(), key_length: key.len(), part_lengths }
    }

    /// Reads the `data` of a log.
    pub(super) fn decode(kind: EventKind, data: &[u8], arena: &mut BytesMut) -> Result<Event> {
        let abi = Abi(data);
        let key = &data[abi.content(0, 32).in_field("keyTuple")?.range()];
        let lengths_at = |position: usize| {
            abi.word(position).map(|_| &data[32 * position..][..32]).in_field("encodedLengths")
        };
        let change = match kind {
            EventKind::Set => Change::Set {
                static_data: abi.bytes(1).in_field("staticData")?,
                lengths: lengths_at(2)?,
                dynamic_data: abi.bytes(3).in_field("dynamicData")?,
            },
            EventKind::SpliceStatic => Change::SpliceStatic {
                start: abi.integer(1, 48).in_field("start")?,
                data: abi.bytes(2).in_field("data")?,
            },
            EventKind::SpliceDynamic => Change::SpliceDynamic {
                field: abi.integer(1, 8).in_field("dynamicFieldIndex")? as u8,
                start: abi.integer(2, 48).in_field("start")?,
                delete_count: abi.integer(3, 40).in_field("deleteCount")?,
                lengths: lengths_at(4)?,
                data: abi.bytes(5).in_field("data")?,
            },
            EventKind::Delete => Change::Delete,
        };
        Ok(Event::new(key, change, arena))
    }

    /// The key's words, end to end.
    #[inline]
    pub(super) fn key(&self) -> &[u8] {
        &self.bytes[..self.key_length]
    }

    #[inline]
    pub(super) fn change(&self) -> Change<&[u8]> {
        let mut start = self.key_length;
        self.part_lengths.map(|length| {
            start += length;
            &self.bytes[start - length..start]
        })
    }
}

/// Where a log stands in the chain.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Position {
    pub(super) block: Option<u64>,
    pub(super) transaction_index: u64,
    pub(super) log_index: Option<u64>,
}

/// A block's number, a transaction's index and a log's index, which sort as the chain has them.
pub(super) type Order = (u64, u64, u64);

impl Position {
    /// The log's sort key, or `None` if it has no block. Some nodes restart `logIndex` in each
    /// transaction, so the transaction's index comes before it.
    pub(super) fn order(self) -> Option<Order> {
        Some((self.block?, self.transaction_index, self.log_index.unwrap_or(0)))
    }
}

/// One Store event, with the contract that emitted it and its position in the chain.
#[derive(Debug)]
pub(super) struct Log {
    pub(super) address: Address,
    pub(super) table: ResourceId,
    pub(super) event: Event,
    pub(super) position: Position,
    /// Whether the input gave the transaction's index. If not, `position` has 0 for it.
    pub(super) has_transaction_index: bool,
    pub(super) block_hash: Option<Word>,
    pub(super) transaction_hash: Option<Word>,
    /// Whether the node marked the log `removed`, after a reorganisation.
    pub(super) is_removed: bool,
    /// For a row of an indexer's snapshot, the number of blocks that the snapshot covers.
    pub(super) snapshot_blocks: Option<u64>,
    /// Whether this is no event, but what `getRecord` returned at the end of the block. It is
    /// replayed as a set or a delete, and never printed as one.
    pub(super) is_saved_record: bool,
}

/// Identifies one table of one Store.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct TableRef(pub(super) Address, pub(super) ResourceId);

/// Hashes the address and the id as integers, which is several times as fast as hashing them as
/// bytes. The speed matters because every log looks up its table.
impl Hash for TableRef {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        let TableRef(address, ResourceId(id)) = self;
        id.as_chunks().0.iter().for_each(|&half| state.write_u128(u128::from_ne_bytes(half)));
        address.as_chunks().0.iter().for_each(|&part| state.write_u32(u32::from_ne_bytes(part)));
    }
}

impl TableRef {
    #[inline]
    pub(super) fn of(log: &Log) -> TableRef {
        TableRef(log.address, log.table)
    }
}
