//! Keys and values in JSON: `view_state` replies and their parts, and state records.

use serde_json::Value;

use super::Dump;
use super::object::{Buffer, Object, Record, Wrapper, holds};
use crate::binary::base64;
use crate::diagnostic::{Error, Locate, Result};
use crate::formats::near::storage::Pairs;
use crate::json::reply::{self, Loose};
use crate::json::split;
use crate::json::walk;

impl Dump {
    /// Returns false if the text is one object that is no container, and so a bare state.
    pub(super) fn read_json(&mut self, text: &str) -> Result<bool> {
        let mut outline = String::new();
        let documents = split::documents::<Object<'_>>(text, &mut outline)?;
        if matches!(&documents[..], [Loose::Object(only)] if !only.is_container()) {
            return Ok(false);
        }
        let mut pairs = Pairs::default();
        walk::documents(documents, &mut |object, depth| self.take(object, depth, &mut pairs))?;
        self.parts.push(pairs);
        Ok(true)
    }

    fn take(&mut self, object: Object<'_>, depth: usize, pairs: &mut Pairs) -> Result<()> {
        if let Some(run) = object.run {
            self.parts.push(*run);
            return Ok(());
        }
        match object.wrapper.filter(|_| !object.key.is_present()) {
            Some(wrapper) => self.unwrap(*wrapper, depth, pairs),
            None => pairs.add_with(
                |out| decode(&object.key, out).in_field("key"),
                |out| decode(&object.value, out).in_field("value"),
            ),
        }
    }

    fn unwrap(&mut self, wrapper: Wrapper<'_>, depth: usize, pairs: &mut Pairs) -> Result<()> {
        let (member, content) = if let Some(error) = &wrapper.error {
            return Err(node_error(error));
        } else if let Loose::Object(record) = &wrapper.record {
            return self.record(record, pairs).in_field("Data");
        } else if wrapper.records.is_present() {
            ("records", wrapper.records)
        } else if wrapper.values.is_present() {
            self.note_page(&wrapper)?;
            ("values", wrapper.values)
        } else if wrapper.is_reply && holds(&wrapper.result, |result| result.wrapper.is_some()) {
            ("result", wrapper.result)
        } else {
            return Err(Error::invalid(
                "this has no `values`, so it is not the reply to a `view_state` query",
            ));
        };
        walk::objects(content, depth, &mut |object, depth| self.take(object, depth, pairs))
            .in_field(member)
    }

    fn note_page(&mut self, page: &Wrapper<'_>) -> Result<()> {
        match (&page.block_height, page.block_hash.as_str()) {
            (Loose::Unsigned(height), None) => self.blocks.extend([height.to_string()]),
            (Loose::Unsigned(height), Some(hash)) => {
                self.blocks.extend([format!("{height} ({hash})")])
            }
            (_, hash) => self.blocks.extend(hash.map(str::to_owned)),
        }
        let last_key =
            page.last_key.as_str().map(base64::decode).transpose().in_field("last_key")?;
        self.last_key = self.last_key.take().max(last_key);
        Ok(())
    }

    fn record(&mut self, record: &Record<'_>, pairs: &mut Pairs) -> Result<()> {
        let account = record.account_id.expect_str("an account's name").in_field("account_id")?;
        if !self.accounts.contains(account) {
            self.accounts.insert(account.to_owned());
        }
        if self.account.as_deref().is_some_and(|wanted| wanted != account) {
            return Ok(());
        }
        pairs.add_with(
            |out| decode(&record.data_key, out).in_field("data_key"),
            |out| decode(&record.value, out).in_field("value"),
        )
    }
}

#[inline]
fn decode(encoded: &Loose<'_, Buffer>, out: &mut Vec<u8>) -> Result<()> {
    match encoded {
        Loose::Text(text) => base64::decode_onto(text, out),
        Loose::Object(buffer) => buffer
            .data
            .as_ref()
            .map(|data| out.extend(data))
            .ok_or_else(|| encoded.mismatch("a Buffer with `data`")),
        _ => Err(encoded.mismatch("a string of base64")),
    }
}

/// A node's error, with what to do about it.
pub(in crate::formats::near) fn node_error(error: &Value) -> Error {
    let said = error.to_string();
    let advice = [
        ("TOO_LARGE_CONTRACT_STATE", TOO_LARGE),
        ("too large", TOO_LARGE),
        ("UNKNOWN_ACCOUNT", "check the account's name, and that the node is of the right network"),
        ("GARBAGE_COLLECTED_BLOCK", "the node has dropped that block; ask an archival node"),
        ("UNKNOWN_BLOCK", "the node does not have that block; ask an archival node"),
    ];
    reply::node_error(error).maybe_help(
        advice.into_iter().find(|(sign, _)| said.contains(sign)).map(|(_, help)| help.to_owned()),
    )
}

const TOO_LARGE: &str = "\
     a node sends over 50 kB of state only in pages, which --rpc asks for. A node older than \
     nearcore 2.13 cannot page: ask a newer one, or one with a higher \
     trie_viewer_state_size_limit";
