//! Fetches a contract's storage from a node, page by page: all of it, or the keys with one prefix.

use foldhash::HashSet;
use serde::Deserialize;
use serde_json::{Value, json};

use super::address::contract_hash;
use super::prefix::Prefix;
use super::schema::Native;
use crate::binary::base64;
use crate::diagnostic::{Error, Result, Warnings};
use crate::json::reply;
use crate::rpc::{Client, Retry};

/// The most entries that a node gives for one `findstates`.
const MAX_STATES_PER_PAGE: usize = 100;
/// The code of the error for a state that the node no longer keeps.
const UNSUPPORTED_STATE: i64 = -606;
/// The first release of neo-go whose pages of `findstates` are in the order of their keys.
const NEO_GO_WITH_ORDERED_STATES: (u32, u32) = (0, 117);

#[derive(Deserialize)]
struct Page {
    results: Vec<Entry>,
    truncated: bool,
    next: Option<u64>,
}

#[derive(Deserialize)]
struct Entry {
    key: String,
}

#[derive(Deserialize)]
struct StateRoot {
    roothash: String,
}

#[derive(Deserialize)]
struct ContractState {
    hash: String,
}

#[derive(Deserialize)]
struct Version {
    useragent: String,
}

/// How much [`each_page`] got.
struct Count {
    pages: u64,
    entries: u64,
}

/// Fetches the storage as it is now, in pages that may be of different blocks, or as of `block`.
/// `contract` is a hash, an address, an id, or a native contract's name.
pub(crate) fn fetch(
    client: &mut Client,
    contract: &str,
    prefix: Option<&Prefix>,
    block: Option<u64>,
    warnings: &mut Warnings,
) -> Result<()> {
    // Every node takes a hash or an id. Not all take an address, or each spelling of a name.
    let native_hash = Native::find(contract).map(|native| native.hash.to_owned());
    let hash = native_hash.or_else(|| contract_hash(contract));
    let named: Value = match contract.parse::<i32>() {
        Ok(id) => id.into(),
        Err(_) => hash.as_deref().unwrap_or(contract).into(),
    };
    let start = base64::encode(prefix.map_or(&[], |prefix| &prefix.bytes));
    let count = match block {
        None => each_page(client, "findstorage", |last| {
            json!([named, start, last.map_or(0, |(_, next)| next)])
        })?,
        Some(block) => {
            let root = state_root(client, block)?;
            let hash = hash.map_or_else(|| ask_for_hash(client, &named), Ok)?;
            let count = each_page(client, "findstates", |last| match last {
                Some((key, _)) => json!([root, hash, start, key, MAX_STATES_PER_PAGE]),
                None => json!([root, hash, start]),
            })?;
            if count.pages > 1 && may_skip_states(client) {
                warnings.add(
                    "entries may be missing: neo-go before 0.117.0 can skip some between pages \
                     if one key is the start of others; ask a newer node, or leave out --block",
                );
            }
            count
        }
    };
    if count.entries == 0 {
        // neo-go answers for an unknown contract with an empty page.
        warnings.note(if prefix.is_some() {
            "a node may also answer with no entries if it does not know the contract"
        } else {
            "the node has no entries of that contract; it may not know it, and knows only native \
             contracts by name"
        });
    }
    Ok(())
}

fn state_root(client: &Client, block: u64) -> Result<String> {
    let help = "the block may not exist yet, or the node keeps no state roots; leave out --block";
    let reply = client.call::<StateRoot>("getstateroot", &json!([block]));
    Ok(reply.map_err(|error| error.help(help))?.result.roothash)
}

fn ask_for_hash(client: &Client, contract: &Value) -> Result<String> {
    Ok(client.call::<ContractState>("getcontractstate", &json!([contract]))?.result.hash)
}

/// Whether the node calls itself an old neo-go, as in `/NEO-GO:0.116.0/`.
fn may_skip_states(client: &Client) -> bool {
    let release = |agent: &str| {
        let mut numbers = agent.strip_prefix("/NEO-GO:")?.split('.').map(str::parse);
        Some((numbers.next()?.ok()?, numbers.next()?.ok()?))
    };
    let reply = client.try_call::<Version>("getversion", &json!([]), Retry::OnlyIfBusy).ok();
    reply
        .and_then(|reply| release(&reply.result.useragent))
        .is_some_and(|release| release < NEO_GO_WITH_ORDERED_STATES)
}

/// Calls `method` until the last page. `params` makes a request from the previous page's last key
/// and next position, or from `None` at first.
fn each_page(
    client: &mut Client,
    method: &str,
    params: impl Fn(Option<(&str, u64)>) -> Value,
) -> Result<Count> {
    let (mut request, mut last_keys, mut position) = (params(None), HashSet::default(), 0);
    let mut count = Count { pages: 0, entries: 0 };
    loop {
        let page = client.try_call::<Page>(method, &request, Retry::IfBroken);
        let page = page.map_err(|failure| client.error(failure, page_error))?;
        client.keep(&page)?;
        let Page { results, truncated, next } = &page.result;
        count.pages += 1;
        count.entries += results.len() as u64;
        let last = results.last().filter(|last| last_keys.insert(last.key.clone()));
        let next = next.unwrap_or(position + results.len() as u64);
        match last {
            _ if !truncated && (last.is_some() || results.is_empty()) => return Ok(count),
            Some(last) if next > position => {
                (request, position) = (params(Some((&last.key, next))), next)
            }
            _ => return Err(client.fault(&format!("sends pages of {method} that do not advance"))),
        }
    }
}

fn page_error(error: &Value) -> Error {
    let help = "the node keeps only its newest state; leave out --block, or ask a node with \
                FullState on (the C# StateService) or KeepOnlyLatestState off (neo-go)";
    reply::node_error(error).maybe_help((error["code"] == UNSUPPORTED_STATE).then(|| help.into()))
}
