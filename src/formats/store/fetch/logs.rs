//! The Store logs of a range of blocks.
//!
//! The blocks are read from the last one backwards. A chain may have tens of millions of blocks
//! before a Store's first, which nodes may have pruned, and that first block is told by a log in it:
//! the Tables table registers itself.
//!
//! `eth_getLogs` has no cursor, and nodes cap its range or its result. So a range that is refused is
//! halved, and ranges grow again while they succeed.

use bytes::BytesMut;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::binary::hex;
use crate::diagnostic::{Error, Result, Warnings};
use crate::formats::store::log::{Address, Event, EventKind, TableRef};
use crate::formats::store::word::ResourceId;
use crate::json::reply;
use crate::rpc::{Client, Failure, Retry};
use crate::runtime::progress;

/// Blockscout sends this many logs at most, and leaves out the rest without a word.
const SILENT_CAP: usize = 1_000;
/// The code of the error `pruned history unavailable`.
const PRUNED: i64 = 4_444;
const SUCCESSES_TO_GROW: u32 = 3;

/// Which logs to ask for.
#[derive(Clone, Copy)]
pub(super) struct Filter<'a> {
    pub(super) addresses: &'a [Address],
    /// The tables beside the Tables table. An empty list stands for all.
    pub(super) tables: &'a [ResourceId],
}

/// Keeps the logs of the blocks `first` to `last`, both included, and shows each to `visit`.
/// `first` defaults to the block in which the oldest of the Stores was deployed.
pub(super) fn fetch_blocks(
    client: &mut Client,
    filter: Filter<'_>,
    first: Option<u64>,
    last: u64,
    visit: &mut dyn FnMut(&FetchedLog),
    warnings: &mut Warnings,
) -> Result<()> {
    let (floor, mut to, addresses) = (first.unwrap_or(0), last, filter.addresses);
    if first.is_some() {
        progress::expect((to - floor).saturating_add(1));
    }

    let (mut unfinished, mut size) = (addresses.to_vec(), RangeSize::unlimited());
    loop {
        let from = floor.max(to.saturating_sub(size.blocks - 1));
        let blocks = (to - from).saturating_add(1);
        let take_later = || {
            let next = to.saturating_add(1);
            format!("ask an archive node, or take only later changes with --from-block {next}")
        };
        let Some(logs) = fetch_range(client, filter, from, to, take_later, warnings)? else {
            size.refused(blocks);
            continue;
        };
        size.succeeded();
        logs.iter().for_each(&mut *visit);
        if first.is_some() {
            progress::advance(blocks);
        } else {
            for TableRef(address, id) in logs.iter().filter_map(FetchedLog::registered_table) {
                unfinished.retain(|other| (*other, ResourceId::TABLES) != (address, id));
            }
        }
        if from == floor || unfinished.is_empty() {
            return Ok(());
        }
        to = from - 1;
        client.set_options_for_rest(options_for_rest(to, &unfinished, addresses));
    }
}

/// Keeps and returns the logs of one block.
pub(super) fn fetch_block(
    client: &mut Client,
    filter: Filter<'_>,
    block: u64,
    warnings: &mut Warnings,
) -> Result<Vec<FetchedLog>> {
    let if_pruned = || "ask an archive node".to_owned();
    Ok(fetch_range(client, filter, block, block, if_pruned, warnings)?.unwrap_or_default())
}

/// Keeps and returns the logs of the blocks `from` to `to`, or gives `None` if those are too many.
fn fetch_range(
    client: &mut Client,
    filter: Filter<'_>,
    from: u64,
    to: u64,
    help_if_pruned: impl FnOnce() -> String,
    warnings: &mut Warnings,
) -> Result<Option<Vec<FetchedLog>>> {
    let can_shrink = from < to;
    let retry = if can_shrink { Retry::OnlyIfBusy } else { Retry::IfRefused };
    let page = match client.try_call::<Vec<_>>("eth_getLogs", &filter.params(from, to), retry) {
        Ok(page) => page,
        Err(failure) if can_shrink && failure.may_be_too_much() => return Ok(None),
        Err(failure) => {
            let help = (failure.code() == Some(PRUNED)).then(help_if_pruned);
            return Err(range_error(client, failure, from, to).maybe_help(help));
        }
    };
    if page.result.len() == SILENT_CAP {
        if can_shrink {
            return Ok(None);
        }
        warnings.add(format!(
            "the logs of block {to} may be cut off: {} sent exactly 1,000, which is all that \
             explorers send",
            client.host()
        ));
    }
    client.keep(&page)?;
    Ok(Some(page.result))
}

impl Filter<'_> {
    fn params(self, from: u64, to: u64) -> Value {
        let address: Value = match self.addresses {
            [only] => const_hex::encode_prefixed(only).into(),
            several => several.iter().map(const_hex::encode_prefixed).collect(),
        };
        let events = EventKind::ALL.map(|kind| const_hex::encode_prefixed(kind.topic()));
        let mut topics = vec![events.to_vec()];
        if !self.tables.is_empty() {
            let others = self.tables.iter().copied().filter(|&id| id != ResourceId::TABLES);
            topics.push(others.chain([ResourceId::TABLES]).map(ResourceId::to_hex).collect());
        }
        json!([{
            "address": address,
            "fromBlock": format!("{from:#x}"),
            "toBlock": format!("{to:#x}"),
            "topics": topics,
        }])
    }
}

fn range_error(client: &Client, failure: Failure, from: u64, to: u64) -> Error {
    let error = client.error(failure, reply::node_error);
    error.help(format!("the request was for the logs of blocks {from} to {to}"))
}

/// A Store that is fetched to its start must be left out of the next run, which would not find
/// that start again.
fn options_for_rest(last: u64, unfinished: &[Address], all: &[Address]) -> String {
    if unfinished == all {
        return format!("--block {last}");
    }
    let option = |address| format!("--address {}", const_hex::encode_prefixed(address));
    let addresses: Vec<String> = unfinished.iter().map(option).collect();
    format!("--block {last} and only {}", addresses.join(" "))
}

/// What a fetch needs from a log. A fault in it is reported later, when all logs are read.
#[derive(Deserialize)]
pub(super) struct FetchedLog {
    address: Option<String>,
    topics: Option<Vec<Option<String>>>,
    data: Option<String>,
    removed: Option<bool>,
}

impl FetchedLog {
    /// The kind of Store event that this is, if any, and the table that it writes to.
    pub(super) fn write(&self) -> Option<(EventKind, TableRef)> {
        let Some([Some(event), Some(table), ..]) = self.topics.as_deref() else { return None };
        let kind = EventKind::of_topic(hex::decode_array(event).ok()?)?;
        let address = hex::decode_array(self.address.as_deref()?).ok()?;
        let table = TableRef(address, ResourceId(hex::decode_array(table).ok()?));
        (self.removed != Some(true)).then_some((kind, table))
    }

    /// The key's words, end to end, if this is an event of that `kind`.
    pub(super) fn key(&self, kind: EventKind) -> Option<Vec<u8>> {
        let data = hex::decode(self.data.as_deref()?).ok()?;
        Some(Event::decode(kind, &data, &mut BytesMut::new()).ok()?.key().to_vec())
    }

    /// The table whose row of the Tables table this log sets.
    pub(super) fn registered_table(&self) -> Option<TableRef> {
        let (kind @ EventKind::Set, TableRef(address, ResourceId::TABLES)) = self.write()? else {
            return None;
        };
        Some(TableRef(address, ResourceId(self.key(kind)?.try_into().ok()?)))
    }
}

/// How many blocks to ask for at once.
struct RangeSize {
    blocks: u64,
    /// Whether `blocks` was just doubled, and has not been tried yet.
    is_trial: bool,
    /// Requests that succeeded at this size, and how many must before it doubles. A limit on the
    /// range never goes away, so each doubling that is refused makes the next one rarer.
    successes: u32,
    needed: u32,
}

impl RangeSize {
    fn unlimited() -> RangeSize {
        RangeSize { blocks: u64::MAX, is_trial: false, successes: 0, needed: SUCCESSES_TO_GROW }
    }

    /// `asked` is less than the size if fewer blocks were left.
    fn refused(&mut self, asked: u64) {
        let needed = if self.is_trial { self.needed.saturating_mul(2) } else { self.needed };
        *self = RangeSize { blocks: asked.div_ceil(2), is_trial: false, successes: 0, needed };
    }

    fn succeeded(&mut self) {
        if self.is_trial {
            self.needed = SUCCESSES_TO_GROW;
        }
        self.successes += 1;
        self.is_trial = self.successes == self.needed;
        if self.is_trial {
            (self.blocks, self.successes) = (self.blocks.saturating_mul(2), 0);
        }
    }
}
