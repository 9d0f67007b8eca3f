//! All Store logs of some addresses, from a node.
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

use super::log::{Address, Event, EventKind};
use super::word::ResourceId;
use crate::binary::hex;
use crate::diagnostic::{Error, Result, Warnings};
use crate::json::reply;
use crate::rpc::{Client, Failure, Retry};
use crate::runtime::progress;

/// Blockscout sends this many logs at most, and leaves out the rest without a word.
const SILENT_CAP: usize = 1_000;
/// The code of the error `pruned history unavailable`.
const PRUNED: i64 = 4_444;
const SUCCESSES_TO_GROW: u32 = 3;

/// Fetches the blocks `first` to `last`, both included. They default to the block in which the
/// oldest of the Stores was deployed, and to the latest one.
pub(crate) fn fetch(
    client: &mut Client,
    addresses: &[Address],
    first: Option<u64>,
    last: Option<u64>,
    warnings: &mut Warnings,
) -> Result<()> {
    let floor = first.unwrap_or(0);
    let check_order = |last| {
        let wrong =
            || Error::usage(format!("--from-block {floor} is after the last block, {last}"));
        if floor <= last { Ok(last) } else { Err(wrong()) }
    };
    last.map(check_order).transpose()?;
    addresses.iter().try_for_each(|address| require_contract(client, address))?;
    let mut to = check_order(last_block(client, last)?)?;
    if first.is_some() {
        progress::expect((to - floor).saturating_add(1));
    }

    let (mut unfinished, mut size) = (addresses.to_vec(), RangeSize::unlimited());
    loop {
        let from = floor.max(to.saturating_sub(size.blocks - 1));
        let blocks = (to - from).saturating_add(1);
        let Some(logs) = fetch_range(client, addresses, from, to, warnings)? else {
            size.refused(blocks);
            continue;
        };
        size.succeeded();
        if first.is_some() {
            progress::advance(blocks);
        } else {
            unfinished.retain(|address| !logs.iter().any(|log| log.is_deployment_of(address)));
        }
        if from == floor || unfinished.is_empty() {
            return Ok(());
        }
        to = from - 1;
        client.set_options_for_rest(options_for_rest(to, &unfinished, addresses));
    }
}

/// Without this, a mistyped address would be searched for through the whole chain.
fn require_contract(client: &Client, address: &Address) -> Result<()> {
    let address = const_hex::encode_prefixed(address);
    match client.call_optional::<String>("eth_getCode", &json!([address, "latest"]))?.as_deref() {
        Some("0x") => Err(Error::usage(format!("there is no contract at {address}"))
            .help(format!("check --address, and that {} is of the right chain", client.host()))),
        _ => Ok(()),
    }
}

/// The block that is `wanted`, or else the node's latest.
fn last_block(client: &Client, wanted: Option<u64>) -> Result<u64> {
    let latest = client.call::<String>("eth_blockNumber", &json!([])).and_then(|reply| {
        hex::parse_quantity(&reply.result).ok_or_else(|| {
            client.fault("answered eth_blockNumber with something that is no number")
        })
    });
    match (wanted, latest) {
        // Some nodes accept a future block, and the latest state would pass for that block's.
        (Some(wanted), Ok(latest)) if wanted > latest => {
            Err(Error::usage(format!("--block {wanted} is after the node's last block, {latest}")))
        }
        (Some(wanted), _) => Ok(wanted),
        (None, latest) => latest,
    }
}

/// Keeps and returns the logs of the blocks `from` to `to`, or gives `None` if those are too many.
fn fetch_range(
    client: &mut Client,
    addresses: &[Address],
    from: u64,
    to: u64,
    warnings: &mut Warnings,
) -> Result<Option<Vec<FetchedLog>>> {
    let can_shrink = from < to;
    let retry = if can_shrink { Retry::OnlyIfBusy } else { Retry::IfRefused };
    let page = match client.try_call::<Vec<_>>("eth_getLogs", &filter(addresses, from, to), retry) {
        Ok(page) => page,
        Err(failure) if can_shrink && failure.may_be_too_much() => return Ok(None),
        Err(failure) => return Err(range_error(client, failure, from, to)),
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

fn filter(addresses: &[Address], from: u64, to: u64) -> Value {
    let address: Value = match addresses {
        [only] => const_hex::encode_prefixed(only).into(),
        several => several.iter().map(const_hex::encode_prefixed).collect(),
    };
    let topics = EventKind::ALL.map(|kind| const_hex::encode_prefixed(kind.topic()));
    json!([{
        "address": address,
        "fromBlock": format!("{from:#x}"),
        "toBlock": format!("{to:#x}"),
        "topics": [topics],
    }])
}

fn range_error(client: &Client, failure: Failure, from: u64, to: u64) -> Error {
    let if_pruned = (failure.code() == Some(PRUNED)).then(|| {
        let next = to.saturating_add(1);
        format!("ask an archive node, or take only later changes with --from-block {next}")
    });
    let error = client.error(failure, reply::node_error);
    error
        .help(format!("the request was for the logs of blocks {from} to {to}"))
        .maybe_help(if_pruned)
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

/// What paging needs from a log. A fault in it is reported later, when all logs are read.
#[derive(Deserialize)]
struct FetchedLog {
    address: Option<String>,
    topics: Option<Vec<Option<String>>>,
    data: Option<String>,
    removed: Option<bool>,
}

impl FetchedLog {
    /// Whether this log sets the Tables table's own row, in the Store at `address`.
    fn is_deployment_of(&self, address: &Address) -> bool {
        let Some([Some(event), Some(table), ..]) = self.topics.as_deref() else { return false };
        let ResourceId(tables) = ResourceId::TABLES;
        let has_own_key = |data: &str| {
            let event = hex::decode(data)
                .and_then(|data| Event::decode(EventKind::Set, &data, &mut BytesMut::new()));
            event.is_ok_and(|event| event.key() == tables)
        };
        is_hex_of(table, &tables)
            && is_hex_of(event, &EventKind::Set.topic())
            && self.address.as_deref().is_some_and(|text| is_hex_of(text, address))
            && self.removed != Some(true)
            && self.data.as_deref().is_some_and(has_own_key)
    }
}

fn is_hex_of<const N: usize>(text: &str, bytes: &[u8; N]) -> bool {
    hex::decode_array(text).is_ok_and(|decoded| decoded == *bytes)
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
