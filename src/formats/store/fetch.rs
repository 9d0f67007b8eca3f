//! All Store logs of some addresses, from a node.
//!
//! `eth_getLogs` has no cursor. Nodes cap the range or the result, and say so in their own words,
//! so a range that is refused for any reason is halved, and ranges grow again while they succeed.

use serde::de::IgnoredAny;
use serde_json::{Value, json};

use super::log::{Address, EventKind};
use crate::binary::hex;
use crate::diagnostic::{Error, Result};
use crate::json::reply;
use crate::rpc::{Client, Failure};
use crate::runtime::progress;

/// The range doubles after this many successes in a row, so that most requests do succeed.
const SUCCESSES_TO_GROW: u32 = 3;
const METHOD_NOT_FOUND: i64 = -32_601;

/// Fetches the blocks `first` to `last`, both included; without `last`, up to the latest.
pub(crate) fn fetch(
    client: &mut Client,
    addresses: &[Address],
    first: u64,
    last: Option<u64>,
) -> Result<()> {
    let last = match (last, latest_block(client)) {
        // Some nodes accept a future block, and the latest state would pass for that block's.
        (Some(last), Ok(latest)) if last > latest => {
            return Err(Error::usage(format!(
                "--block {last} is after the node's last block, {latest}"
            )));
        }
        (Some(last), _) => last,
        (None, latest) => latest?,
    };
    let blocks = last
        .checked_sub(first)
        .ok_or_else(|| {
            Error::usage(format!("--from-block {first} is after the last block, {last}"))
        })?
        .saturating_add(1);
    progress::expect(blocks);

    let (mut from, mut size, mut successes) = (first, blocks, 0);
    loop {
        let to = last.min(from.saturating_add(size - 1));
        match client.try_call::<Vec<IgnoredAny>>("eth_getLogs", &filter(addresses, from, to)) {
            Ok(page) => {
                client.keep(&page)?;
                progress::advance((to - from).saturating_add(1));
                if to == last {
                    return Ok(());
                }
                successes += 1;
                (from, size) = (
                    to + 1,
                    if successes % SUCCESSES_TO_GROW == 0 { size.saturating_mul(2) } else { size },
                );
            }
            Err(failure) if to > from && may_be_range_limit(&failure) => {
                (size, successes) = ((to - from).div_ceil(2), 0)
            }
            Err(failure) => {
                return Err(client
                    .error(failure, reply::node_error)
                    .help(format!("the request was for the logs of blocks {from} to {to}")));
            }
        }
    }
}

fn latest_block(client: &Client) -> Result<u64> {
    let number = client.call::<String>("eth_blockNumber", &json!([]))?.result;
    hex::parse_quantity(&number)
        .ok_or_else(|| client.fault("answered eth_blockNumber with something that is no number"))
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

/// Whether the request might succeed for a smaller range of blocks.
fn may_be_range_limit(failure: &Failure) -> bool {
    match failure {
        Failure::Refused(error) => !failure.is_rate_limit() && error["code"] != METHOD_NOT_FOUND,
        Failure::TooMuch(_) => true,
        Failure::Other(_) => false,
    }
}
