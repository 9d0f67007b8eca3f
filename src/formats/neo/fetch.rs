//! Fetches all of a contract's storage from a node, page by page.

use foldhash::HashSet;
use serde::Deserialize;
use serde_json::{Value, json};

use super::schema::NATIVES;
use crate::binary::hex;
use crate::diagnostic::Result;
use crate::rpc::Client;

/// The most entries that a node gives for one `findstates`.
const MAX_STATES_PER_PAGE: usize = 100;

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

/// Fetches the storage as it is now, in pages that may be of different blocks, or as of `block`.
/// `contract` is a hash, an id, or a native contract's name. Returns the number of entries.
pub(crate) fn fetch(client: &mut Client, contract: &str, block: Option<u64>) -> Result<u64> {
    let contract = NATIVES
        .iter()
        .find(|native| native.name() == contract)
        .map_or(contract, |native| native.hash);
    let named: Value = contract.parse::<i32>().map_or_else(|_| contract.into(), Value::from);
    let Some(block) = block else {
        return each_page(client, "findstorage", |last| {
            json!([named, "", last.map_or(0, |(_, next)| next)])
        });
    };
    let no_root =
        "the block may not exist yet, or the node keeps no state roots; leave out --block";
    let reply = client.call::<StateRoot>("getstateroot", &json!([block]));
    let root = reply.map_err(|error| error.help(no_root))?.result.roothash;
    let is_hash = hex::decode_array::<20>(contract).is_ok();
    let hash = if is_hash {
        contract.to_owned()
    } else {
        client.call::<ContractState>("getcontractstate", &json!([named]))?.result.hash
    };
    each_page(client, "findstates", |last| match last {
        Some((key, _)) => json!([root, hash, "", key, MAX_STATES_PER_PAGE]),
        None => json!([root, hash, ""]),
    })
}

/// Calls `method` until the last page, and returns the number of entries. `params` makes a request
/// from the previous page's last key and next position, or from `None` at first.
fn each_page(
    client: &mut Client,
    method: &str,
    params: impl Fn(Option<(&str, u64)>) -> Value,
) -> Result<u64> {
    let (mut request, mut last_keys, mut position) = (params(None), HashSet::default(), 0);
    loop {
        let page = client.call::<Page>(method, &request)?;
        client.keep(&page)?;
        let Page { results, truncated, next } = &page.result;
        let last = results.last().filter(|last| last_keys.insert(last.key.clone()));
        let next = next.unwrap_or(position + results.len() as u64);
        match last {
            _ if !truncated && (last.is_some() || results.is_empty()) => {
                return Ok(position + results.len() as u64);
            }
            Some(last) if next > position => {
                (request, position) = (params(Some((&last.key, next))), next)
            }
            _ => return Err(client.fault(&format!("sends pages of {method} that do not advance"))),
        }
    }
}
