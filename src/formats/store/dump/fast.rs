//! The fast path for logs exactly as a node prints them. It reads long runs of them without serde,
//! into shared allocations. At anything unusual it returns `None`, and the general reader in
//! `members.rs` takes that element.

use bytes::BytesMut;

use super::members::{Item, quantity};
use crate::binary::hex;
use crate::formats::store::log::{
    Address, Event, EventKind, Log, Order, PRERELEASE_SPLICE_TOPIC, Position,
};
use crate::formats::store::word::{ResourceId, Word};
use crate::json::reply::Loose;
use crate::json::scanner::{MIN_LONG_RUN, Scan, Scanner};
use crate::json::split;

/// Roughly the shortest JSON text of a node's log, for estimating how many logs lie ahead.
const MIN_LOG_TEXT_BYTES: usize = 700;
const MAX_TOPICS: usize = 4;

/// Scans as many consecutive logs of an array as the fast path can read, as one [`Item::Run`].
impl<'a> Scan<'a> for Item<'a> {
    fn scan(scanner: &mut Scanner<'a>) -> Option<Self> {
        let (mut run, mut ahead, mut elements) = (Run::default(), scanner.clone(), 0);
        while run.add(&mut ahead).is_some() {
            elements += 1;
            *scanner = ahead.clone();
            if !ahead.eat_token(b',') {
                break;
            }
            if elements == MIN_LONG_RUN {
                let text_left = split::likely_run(&ahead);
                run.logs.reserve(text_left / MIN_LOG_TEXT_BYTES);
                run.arena.reserve(text_left / 8);
            }
        }
        run.logs.shrink_to_fit();
        (elements > 0).then_some(Item::Run { elements, logs: run.logs, latest: run.latest })
    }
}

/// The consecutive logs scanned so far, and the buffers that they share.
#[derive(Default)]
struct Run {
    logs: Vec<Log>,
    /// The latest position of any log, a Store's or not.
    latest: Option<Order>,
    /// The buffer that holds the bytes of all the events.
    arena: BytesMut,
    /// The current log's `data`, decoded from hex. The buffer is reused for each log.
    data: Vec<u8>,
}

/// The members of one log. A log that repeats a member is left to the general reader.
#[derive(Default)]
struct Members<'a> {
    address: Option<Address>,
    /// The number of topics, and the first two of them.
    topics: Option<(usize, [Word; 2])>,
    data: Option<&'a str>,
    block_number: Option<Option<u64>>,
    transaction_index: Option<Option<u64>>,
    log_index: Option<Option<u64>>,
    block_hash: Option<Word>,
    transaction_hash: Option<Word>,
    is_removed: Option<bool>,
}

impl Run {
    /// Reads the next log, and keeps it if it is a Store's.
    fn add(&mut self, scanner: &mut Scanner<'_>) -> Option<()> {
        let mut log = Members::default();
        scanner.object(|scanner, name| log.read(name, scanner))?;
        let (address, (topic_count, [topic, table]), data) = (log.address?, log.topics?, log.data?);
        let position = Position {
            block: log.block_number.flatten(),
            transaction_index: log.transaction_index.flatten().unwrap_or(0),
            log_index: log.log_index.flatten(),
        };
        let has_transaction_index = log.transaction_index.flatten().is_some();
        // The general reader takes note of a transaction that is known by its hash alone.
        if !has_transaction_index && log.transaction_hash.is_some() {
            return None;
        }
        self.latest = self.latest.max(position.order());
        let kind = match EventKind::of_topic(topic) {
            Some(kind) if topic_count == 2 => kind,
            None if topic != PRERELEASE_SPLICE_TOPIC => return Some(()),
            _ => return None,
        };
        self.data.clear();
        hex::decode_onto(data, &mut self.data).ok()?;
        self.logs.push(Log {
            address,
            table: ResourceId(table),
            event: Event::decode(kind, &self.data, &mut self.arena).ok()?,
            position,
            has_transaction_index,
            block_hash: log.block_hash,
            transaction_hash: log.transaction_hash,
            is_removed: log.is_removed.unwrap_or(false),
            snapshot_blocks: None,
            is_saved_record: false,
        });
        Some(())
    }
}

impl<'a> Members<'a> {
    #[inline(always)]
    fn read(&mut self, name: &str, scanner: &mut Scanner<'a>) -> Option<()> {
        match name {
            "address" => set(&mut self.address, hex_array(scanner)?),
            "topics" => set(&mut self.topics, topics(scanner)?),
            "data" => set(&mut self.data, scanner.unescaped_string()?),
            "blockNumber" => set(&mut self.block_number, number(scanner)?),
            "transactionIndex" => set(&mut self.transaction_index, number(scanner)?),
            "logIndex" => set(&mut self.log_index, number(scanner)?),
            "blockHash" => set(&mut self.block_hash, hex_array(scanner)?),
            "transactionHash" => set(&mut self.transaction_hash, hex_array(scanner)?),
            "removed" => match scanner.leaf()? {
                Loose::Bool(is_removed) => set(&mut self.is_removed, is_removed),
                _ => None,
            },
            "blockTimestamp" => scanner.leaf().map(drop),
            _ => None,
        }
    }
}

#[inline(always)]
fn set<T>(member: &mut Option<T>, value: T) -> Option<()> {
    member.is_none().then(|| *member = Some(value))
}

/// Reads a string of `0x` and `N` bytes in hex.
#[inline(always)]
fn hex_array<const N: usize>(scanner: &mut Scanner<'_>) -> Option<[u8; N]> {
    hex::decode_array(scanner.unchecked_text(2 + 2 * N)?).ok()
}

fn number(scanner: &mut Scanner<'_>) -> Option<Option<u64>> {
    quantity(&scanner.leaf()?).ok()
}

#[inline(always)]
fn topics(scanner: &mut Scanner<'_>) -> Option<(usize, [Word; 2])> {
    let (mut all, mut count) = ([[0; 32]; MAX_TOPICS], 0);
    scanner.array(|scanner| {
        *all.get_mut(count)? = hex_array(scanner)?;
        count += 1;
        Some(())
    })?;
    Some((count, [all[0], all[1]]))
}
