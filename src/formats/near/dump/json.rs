//! Reads keys and values from JSON: `view_state` replies and their parts, and the state records of
//! a genesis file or `sandbox_patch_state`.

use std::fmt;

use serde::de::{IgnoredAny, MapAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::Value;

use super::Dump;
use crate::binary::base64;
use crate::diagnostic::{Error, Locate, Result};
use crate::formats::near::storage::Pairs;
use crate::json::reply::{self, Loose};
use crate::json::scanner::{MIN_LONG_RUN, Scan, Scanner};
use crate::json::split::{self, Wrapping};
use crate::json::walk::{self, DumpObject};

impl Dump {
    /// Adds the keys and values in `text`. Returns false if it is one object that holds none, and
    /// so is a bare state.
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
        } else if holds(&wrapper.params, |params| params.is_patch()) {
            ("params", wrapper.params)
        } else if wrapper.values.is_present() {
            self.note_page(&wrapper)?;
            ("values", wrapper.values)
        } else if holds(&wrapper.result, |result| result.wrapper.is_some()) {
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
pub(crate) fn node_error(error: &Value) -> Error {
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

/// What near-api-js's `Buffer` becomes in JSON.
#[derive(Default, Deserialize)]
#[serde(default)]
struct Buffer {
    data: Option<Vec<u8>>,
}

/// The content of a `Data` state record.
#[derive(Default, Deserialize)]
#[serde(default, bound(deserialize = "'de: 'a"))]
struct Record<'a> {
    account_id: Loose<'a>,
    data_key: Loose<'a, Buffer>,
    value: Loose<'a, Buffer>,
}

/// Any object of a dump: a key and its value, a state record, or a wrapper around those. Nearly all
/// are a key and its value, so the other members are boxed to keep the struct small.
#[derive(Default)]
struct Object<'a> {
    key: Loose<'a, Buffer>,
    value: Loose<'a, Buffer>,
    wrapper: Option<Box<Wrapper<'a>>>,
    /// The decoded keys and values, if this object stands for consecutive elements of an array.
    run: Option<Box<Pairs>>,
}

/// The fast path: takes as many keys and values as follow each other, and decodes their base64 on
/// the thread that scans them.
impl<'a> Scan<'a> for Object<'a> {
    fn scan(scanner: &mut Scanner<'a>) -> Option<Self> {
        let mut ahead = scanner.clone();
        let mut next = Some(ahead.key_and_value()?);
        let mut run = Pairs::default();
        while let Some([key, value]) = next {
            let added = run.add_with(
                |out| base64::decode_onto(&key, out),
                |out| base64::decode_onto(&value, out),
            );
            if added.is_err() {
                break;
            }
            if run.len() == MIN_LONG_RUN {
                run.reserve(split::likely_run(&ahead) / 4 * 3);
            }
            *scanner = ahead.clone();
            next = if ahead.eat_token(b',') { ahead.key_and_value() } else { None };
        }
        run.trim();
        (run.len() > 0).then(|| Object { run: Some(Box::new(run)), ..Object::default() })
    }
}

/// The members of an object other than `key` and `value`: those of a JSON-RPC message, a page, a list
/// of records or a state record.
#[derive(Default)]
struct Wrapper<'a> {
    is_json_rpc: bool,
    error: Option<Value>,
    result: Loose<'a, Object<'a>>,
    params: Loose<'a, Object<'a>>,
    values: Loose<'a, Object<'a>>,
    records: Loose<'a, Object<'a>>,
    record: Loose<'a, Record<'a>>,
    block_hash: Loose<'a>,
    block_height: Loose<'a>,
    last_key: Loose<'a>,
    /// Whether the object has a member that the result of `view_state` does not.
    has_other_members: bool,
    member_count: usize,
}

#[derive(Deserialize)]
#[serde(field_identifier, rename_all = "snake_case")]
enum Member {
    Key,
    Value,
    Proof,
    Jsonrpc,
    Error,
    Result,
    Params,
    Values,
    Records,
    #[serde(rename = "Data")]
    Data,
    BlockHash,
    BlockHeight,
    LastKey,
    #[serde(other)]
    Other,
}

impl<'de: 'a, 'a> Deserialize<'de> for Object<'a> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        deserializer.deserialize_map(Object::default())
    }
}

/// This visitor is not derived, since a derived one cannot tell whether there were other members.
impl<'de: 'a, 'a> Visitor<'de> for Object<'a> {
    type Value = Object<'a>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> std::result::Result<Self, A::Error> {
        while let Some(member) = map.next_key()? {
            match member {
                Member::Key => self.key = map.next_value()?,
                Member::Value => self.value = map.next_value()?,
                Member::Proof => {
                    map.next_value::<IgnoredAny>()?;
                }
                other => self.wrapper.get_or_insert_default().read(other, &mut map)?,
            }
        }
        Ok(self)
    }
}

impl<'a> Wrapper<'a> {
    fn read<'de: 'a, A: MapAccess<'de>>(
        &mut self,
        member: Member,
        map: &mut A,
    ) -> std::result::Result<(), A::Error> {
        self.has_other_members |= !matches!(
            member,
            Member::Values | Member::BlockHash | Member::BlockHeight | Member::LastKey
        );
        self.member_count += 1;
        self.is_json_rpc |= matches!(member, Member::Jsonrpc);
        match member {
            Member::Error => self.error = map.next_value()?,
            Member::Result => self.result = map.next_value()?,
            Member::Params => self.params = map.next_value()?,
            Member::Values => self.values = map.next_value()?,
            Member::Records => self.records = map.next_value()?,
            Member::Data => self.record = map.next_value()?,
            Member::BlockHash => self.block_hash = map.next_value()?,
            Member::BlockHeight => self.block_height = map.next_value()?,
            Member::LastKey => self.last_key = map.next_value()?,
            _ => {
                map.next_value::<IgnoredAny>()?;
            }
        }
        Ok(())
    }
}

impl<'a> Wrapping<'a> for Object<'a> {
    fn content(&mut self) -> Option<&mut Loose<'a, Self>> {
        let Wrapper { values, records, result, params, .. } = self.wrapper.as_deref_mut()?;
        [values, records, result, params].into_iter().find(|member| member.is_present())
    }
}

impl DumpObject for Object<'_> {
    const EXPECTED: &'static str = "a `view_state` reply, or objects with `key` and `value`";

    fn elements(&self) -> usize {
        self.run.as_deref().map_or(1, Pairs::len)
    }

    /// `Data` records stand among those of accounts, access keys and code, which are skipped.
    fn is_among_others(&self) -> bool {
        self.is_record()
    }
}

impl Object<'_> {
    fn is_record(&self) -> bool {
        self.wrapper.as_ref().is_some_and(|wrapper| wrapper.record.is_present())
    }

    /// Whether the object can be the parameters of `sandbox_patch_state`.
    fn is_patch(&self) -> bool {
        self.wrapper.as_ref().is_some_and(|wrapper| wrapper.records.is_present())
    }

    /// Whether the object holds keys and values, rather than being a contract's own object. That
    /// may have fields with any of the same names, so the test is strict.
    fn is_container(&self) -> bool {
        let Some(wrapper) = &self.wrapper else { return false };
        let is_trimmed_reply = wrapper.member_count == 1
            && !self.has_key_or_value()
            && holds(&wrapper.result, |result| result.page_items().is_some_and(|items| items > 0));
        wrapper.is_json_rpc
            || is_trimmed_reply
            || self.page_items().is_some()
            || has_records(&wrapper.records)
    }

    fn has_key_or_value(&self) -> bool {
        self.key.is_present() || self.value.is_present()
    }

    /// How many elements its `values` has, if the object is the result of `view_state`.
    fn page_items(&self) -> Option<usize> {
        let wrapper = self.wrapper.as_ref()?;
        let items = wrapper.values.as_array()?;
        let is_pair = |item| holds(item, |object| object.key.is_present() || object.run.is_some());
        let is_page =
            !wrapper.has_other_members && !self.has_key_or_value() && items.iter().all(is_pair);
        is_page.then_some(items.len())
    }
}

/// Whether `value` is an object that passes `test`.
fn holds(value: &Loose<'_, Object<'_>>, test: impl Fn(&Object<'_>) -> bool) -> bool {
    matches!(value, Loose::Object(object) if test(object))
}

fn has_records(list: &Loose<'_, Object<'_>>) -> bool {
    let is_record = |element| holds(element, |object| object.is_record());
    list.as_array().is_some_and(|elements| elements.iter().any(is_record))
}
