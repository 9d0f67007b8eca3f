//! Fetches all of an account's state from a node, in pages that are all of one block.

use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::{Value, json};

use super::dump::node_error;
use crate::binary::base64;
use crate::diagnostic::Result;
use crate::rpc::{Client, Retry};

/// The largest page that a node allows. From nearcore 2.13 on, a node pages only if the request has
/// a limit.
const MAX_ITEMS_PER_PAGE: usize = 10_000;

/// What paging needs from the result of a `view_state` query.
#[derive(Deserialize)]
struct Page {
    values: Option<IgnoredAny>,
    block_hash: Option<String>,
    last_key: Option<String>,
    /// Old nodes put their errors here.
    error: Option<Value>,
}

/// Fetches the state as of `block`, a height or a hash, or else of the latest final block.
pub(crate) fn fetch(client: &mut Client, account: &str, block: Option<&str>) -> Result<()> {
    let mut block_id: Option<Value> =
        block.map(|block| block.parse::<u64>().map_or_else(|_| block.into(), Value::from));
    let (mut first_hash, mut after): (Option<String>, Option<Vec<u8>>) = (None, None);
    loop {
        let request = request(account, block_id.as_ref(), after.as_deref());
        let page = client
            .try_call::<Page>("query", &request, Retry::IfBroken)
            .map_err(|failure| client.error(failure, node_error))?;
        let Page { values, block_hash, last_key, error } = &page.result;
        if let (None, Some(error)) = (values, error) {
            return Err(client.node_error(error, node_error));
        }
        if after.is_some() && *block_hash != first_hash {
            return Err(client.fault("sent a page of another block than it was asked for"));
        }
        client.keep(&page)?;

        let Some(last_key) = last_key.as_deref().map(base64::decode).transpose()? else {
            return Ok(());
        };
        if after.as_ref().is_some_and(|after| last_key <= *after) {
            return Err(client.fault("sends pages of view_state that do not advance"));
        }
        let hash = block_hash
            .clone()
            .ok_or_else(|| client.fault("sent a page that does not name its block"))?;
        (block_id, first_hash, after) = (Some(hash.clone().into()), Some(hash), Some(last_key));
    }
}

fn request(account: &str, block_id: Option<&Value>, after: Option<&[u8]>) -> Value {
    let mut request = json!({
        "request_type": "view_state",
        "account_id": account,
        "prefix_base64": "",
        "limit": MAX_ITEMS_PER_PAGE,
    });
    match block_id {
        Some(block_id) => request["block_id"] = block_id.clone(),
        None => request["finality"] = "final".into(),
    }
    if let Some(key) = after {
        request["after_key_base64"] = base64::encode(key).into();
    }
    request
}
