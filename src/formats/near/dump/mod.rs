//! Reads a contract's keys and values from what nodes and tools print, and works out which form an
//! input has.

mod cli_text;
mod inspect;
mod json;

pub(super) use json::node_error;

use std::collections::BTreeSet;

use super::storage::{Pairs, escape_bytes};
use crate::binary::base64;
use crate::diagnostic::wording::{list, quote};
use crate::diagnostic::{Error, Result, Warnings};
use crate::input::{Bytes, Candidates, Encoding, Input, http, text};
use crate::json::reply;

/// Gathers the pages of one contract's storage from any number of inputs, with what is needed to
/// tell whether they are complete and belong together.
pub(super) struct Dump {
    pub(super) parts: Vec<Pairs>,
    /// Whether the input is the value of the state's key alone.
    pub(super) is_bare: bool,
    pub(super) state_key: Vec<u8>,
    /// The account whose state records are kept.
    account: Option<String>,
    /// Every account that a state record has named.
    accounts: BTreeSet<String>,
    /// The hashes, or else the heights, of the blocks that pages are from.
    blocks: BTreeSet<String>,
    /// The greatest key after which a node has said that more follow.
    last_key: Option<Vec<u8>>,
}

impl Dump {
    pub(super) fn new(state_key: &[u8], account: Option<String>) -> Dump {
        Dump {
            parts: Vec::new(),
            is_bare: false,
            state_key: state_key.to_vec(),
            account,
            accounts: BTreeSet::new(),
            blocks: BTreeSet::new(),
            last_key: None,
        }
    }

    /// Adds one input. `is_state` says whether bytes can be the value of the state's key.
    pub(super) fn read(
        &mut self,
        input: &mut Input,
        is_state: impl Fn(&[u8]) -> bool,
        warnings: &mut Warnings,
    ) -> Result<()> {
        let bytes = input.read_all()?;
        if matches!(input.encoding, None | Some(Encoding::Json))
            && self.read_container(&bytes, &is_state)?
        {
            return Ok(());
        }
        // Hex and base64 are text that stands for bytes; a JSON state is its own bytes, as UTF-8.
        let as_json = text::decode(&bytes).ok().filter(|text| {
            input.encoding != Some(Encoding::Raw)
                && reply::starts_like_json(text)
                && is_state(text.as_bytes())
        });
        let state = match as_json {
            Some(text) => Bytes::from(text.into_owned()),
            None => Candidates::of_content(input, bytes).choose(warnings, is_state)?,
        };
        let mut pairs = Pairs::default();
        pairs.add(&self.state_key, &state);
        self.parts.push(pairs);
        self.is_bare = self.parts.len() == 1;
        Ok(())
    }

    /// Reads `bytes` if they are any tool's listing of keys, and returns whether they are.
    pub(super) fn read_container(
        &mut self,
        bytes: &[u8],
        is_state: impl Fn(&[u8]) -> bool,
    ) -> Result<bool> {
        if bytes.trim_ascii().is_empty() {
            return Err(Error::invalid("the input is empty"));
        }
        let text = match reply::body_text(bytes) {
            Ok(text) => text,
            Err(error) if http::is_message(bytes) || http::web_page_error(bytes).is_some() => {
                return Err(error);
            }
            Err(_) => return Ok(false),
        };
        let is_json_alone = reply::starts_like_json(&text) && !inspect::is_listing(&text);
        let text = if is_json_alone { text } else { cli_text::strip_decoration(&text).into() };
        let outcome = if inspect::is_listing(&text) {
            inspect::read(&text).map(|pairs| self.parts.push(pairs)).map(|()| true)
        } else if reply::starts_like_json(&text) {
            self.read_json(&text)
        } else {
            cli_text::read(&text).map(|pairs| pairs.map(|pairs| self.parts.push(pairs)).is_some())
        };
        // A bare state may start like a listing by chance, or be JSON that only the parser of
        // stored values takes. So an error stands only if the input cannot be a state.
        let is_surely_pages = || {
            ["\"jsonrpc\"", "\"data_key\""].iter().any(|mark| text.contains(mark))
                || text.contains("\"values\"") && text.contains("\"key\"")
        };
        outcome.or_else(
            |error| if !is_surely_pages() && is_state(bytes) { Ok(false) } else { Err(error) },
        )
    }

    /// Checks the pages as a whole: that they are of one account and one block.
    pub(super) fn finish(&mut self, warnings: &mut Warnings) -> Result<()> {
        self.is_bare &= self.parts.len() == 1;
        match &self.account {
            Some(account) if !self.accounts.is_empty() && !self.accounts.contains(account) => {
                return Err(Error::invalid(format!(
                    "there are no state records of {}",
                    quote(account)
                ))
                .help(format!("there are records of {}", list(&self.accounts))));
            }
            None if self.accounts.len() > 1 => {
                return Err(Error::usage("the records are of several accounts")
                    .help(format!("choose one with --account: {}", list(&self.accounts))));
            }
            _ => {}
        }
        if self.blocks.len() > 1 {
            warnings.add(format!(
                "the pages are from different blocks, so they may not agree: {}",
                list(&self.blocks)
            ));
        }
        Ok(())
    }

    pub(super) fn warn_of_missing_pages(&self, warnings: &mut Warnings) {
        let has_key_after =
            |last: &[u8]| self.parts.iter().flat_map(Pairs::iter).any(|(key, _)| key > last);
        if let Some(last) = self.last_key.as_deref().filter(|last| !has_key_after(last)) {
            let (shown, encoded) = (quote(&escape_bytes(last)), base64::encode(last));
            warnings.add(format!(
                "more pages follow the last_key {shown}: ask again with after_key_base64 \
                 {encoded}, or use --rpc"
            ));
        }
    }
}
