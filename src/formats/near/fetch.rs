//! Fetches an account's state from a node, all of it or a part, in pages that are all of one block.

use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::{Value, json};

use super::document::{Compiled, Near};
use super::dump::node_error;
use super::part::{Asked, Need};
use super::present::UNCLAIMED;
use crate::binary::base64;
use crate::diagnostic::{Locate, Result};
use crate::rpc::{Client, Reply, Retry};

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

/// One fetch of an account's state.
pub(crate) struct Fetch<'f> {
    client: &'f mut Client,
    account: &'f str,
    /// The block that the first request names, if any.
    start: Option<Value>,
    /// The block of the first page, once that has come. Every later request names it.
    first_hash: Option<Option<String>>,
}

impl<'f> Fetch<'f> {
    /// A fetch as of `block`, a height or a hash, or else of the latest final block.
    pub(crate) fn new(client: &'f mut Client, account: &'f str, block: Option<&str>) -> Self {
        let start =
            block.map(|block| block.parse::<u64>().map_or_else(|_| block.into(), Value::from));
        Fetch { client, account, start, first_hash: None }
    }

    pub(crate) fn everything(&mut self) -> Result<()> {
        self.ask(&Need::EVERYTHING, &mut |_| Ok(()))
    }

    /// Fetches what the tables and keys of `compiled` need, and notes there if that is only a part.
    pub(crate) fn what_is_shown(&mut self, compiled: &mut Compiled) -> Result<()> {
        if compiled.options.tables.keeps(UNCLAIMED) && compiled.options.keys.is_empty() {
            return self.everything();
        }
        let mut near = Near::new(compiled);
        let (mut asked, host) = (Asked::default(), self.client.host().to_owned());
        let mut lacking = near.lacking(&asked);
        while !lacking.is_empty() {
            for need in lacking {
                if need == Need::EVERYTHING {
                    return self.everything();
                }
                if !asked.covers(&need) {
                    self.ask(&need, &mut |page| near.add_page(page).in_file(&host))?;
                    asked.add(need);
                }
            }
            lacking = near.lacking(&asked);
        }
        compiled.is_partial = true;
        Ok(())
    }

    /// Asks for `need`, keeps the replies, and shows each to `read`.
    fn ask(&mut self, need: &Need, read: &mut dyn FnMut(&[u8]) -> Result<()>) -> Result<()> {
        // A node takes every key as a prefix, which may match millions of longer keys. The key
        // itself sorts before them all, so one item tells whether it exists.
        let (prefix, limit) = match need {
            Need::Prefix(prefix) => (prefix, MAX_ITEMS_PER_PAGE),
            Need::Key(key) => (key, 1),
        };
        let mut after = None;
        loop {
            let page = self.page(prefix, limit, after.as_deref())?;
            self.client.keep(&page)?;
            read(page.text())?;
            let (Need::Prefix(_), Some(last_key)) = (need, &page.result.last_key) else {
                return Ok(());
            };
            let last_key = Some(base64::decode(last_key)?);
            if last_key <= after {
                return Err(self.client.fault("sends pages of view_state that do not advance"));
            }
            after = last_key;
        }
    }

    fn page(&mut self, prefix: &[u8], limit: usize, after: Option<&[u8]>) -> Result<Reply<Page>> {
        let client = &*self.client;
        let mut request = json!({
            "request_type": "view_state",
            "account_id": self.account,
            "prefix_base64": base64::encode(prefix),
            "limit": limit,
        });
        match (&self.first_hash, &self.start) {
            (Some(Some(hash)), _) => request["block_id"] = hash.as_str().into(),
            (Some(None), _) => return Err(client.fault("sent a page that does not name its block")),
            (None, Some(block_id)) => request["block_id"] = block_id.clone(),
            (None, None) => request["finality"] = "final".into(),
        }
        if let Some(key) = after {
            request["after_key_base64"] = base64::encode(key).into();
        }
        let page = client
            .try_call::<Page>("query", &request, Retry::IfBroken)
            .map_err(|failure| client.error(failure, node_error))?;
        let Page { values, block_hash, error, .. } = &page.result;
        if let (None, Some(error)) = (values, error) {
            return Err(client.node_error(error, node_error));
        }
        if self.first_hash.get_or_insert_with(|| block_hash.clone()) != block_hash {
            return Err(client.fault("sent a page of another block than it was asked for"));
        }
        Ok(page)
    }
}
