//! Reads entries from JSON: a node's pages, the output of Neo Express (`neoxp`), change logs, the
//! replies to invocations, the test engine's exports, and `{key, value}` objects.

use std::borrow::Cow;
use std::fmt;
use std::marker::PhantomData;

use serde::de::{IgnoredAny, MapAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::Value;

use super::collector::{Collector, EntryText};
use super::export::Export;
use super::{Origin, State};
use crate::binary::hex;
use crate::diagnostic::{Error, Locate, Result};
use crate::input::{Encoding, Input};
use crate::json::DocumentStream;
use crate::json::reply::{self, Loose};
use crate::json::scanner::{Scan, Scanner};
use crate::json::walk::{self, DumpObject};

/// Neo Legacy's change logs have keys of this many hex digits or more.
const MIN_LEGACY_KEY_DIGITS: usize = 74;
/// How much of an invocation's exception is quoted.
const MAX_EXCEPTION_BYTES: usize = 1_000;

/// Every member that matters, in an object that may be an entry or hold entries.
#[derive(Default, Deserialize)]
#[serde(remote = "Self", default, bound(deserialize = "'de: 'a"))]
struct Object<'a> {
    key: Loose<'a>,
    value: Loose<'a>,
    /// What a change did to its entry, or how an invocation ended.
    state: Loose<'a>,
    exception: Option<Box<Value>>,
    stack: Option<IgnoredAny>,
    error: Option<Box<Value>>,
    result: Loose<'a, Object<'a>>,
    results: Loose<'a, Pair<'a>>,
    truncated: Loose<'a>,
    #[serde(rename = "script-hash")]
    script_hash: Loose<'a>,
    storages: Loose<'a, Pair<'a>>,
    block: Loose<'a>,
    storage: Loose<'a, Pair<'a>>,
    diagnostics: Loose<'a, Object<'a>>,
    storagechanges: Loose<'a, Pair<'a>>,
    /// The keys and values of `results`, if the fast path read the page.
    #[serde(skip)]
    scanned_results: Option<Vec<[Cow<'a, str>; 2]>>,
    #[serde(skip)]
    export: Export<'a>,
}

impl<'de: 'a, 'a> Deserialize<'de> for Object<'a> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        deserializer.deserialize_map(ObjectVisitor(PhantomData))
    }
}

struct ObjectVisitor<'a>(PhantomData<Object<'a>>);

impl<'de: 'a, 'a> Visitor<'de> for ObjectVisitor<'a> {
    type Value = Object<'a>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> std::result::Result<Self::Value, A::Error> {
        let mut export = Export::default();
        // `remote = "Self"` makes the derived reader an inherent function, which this calls.
        let mut object = Object::deserialize(export.other_members(map))?;
        object.export = export;
        Ok(object)
    }
}

/// The fast path for a page of `findstorage` or `findstates`, with or without the reply around it.
impl<'a> Scan<'a> for Object<'a> {
    fn scan(scanner: &mut Scanner<'a>) -> Option<Self> {
        Object::scan_page(scanner, true)
    }
}

impl<'a> Object<'a> {
    fn scan_page(scanner: &mut Scanner<'a>, may_be_reply: bool) -> Option<Self> {
        const USUAL_PAGE_SIZE: usize = 50;
        let mut page = Object::default();
        scanner.object(|scanner, name| match name {
            "jsonrpc" | "id" | "next" | "firstProof" | "lastProof" => scanner.leaf().map(drop),
            "truncated" if !page.truncated.is_present() => {
                scanner.leaf().map(|leaf| page.truncated = leaf)
            }
            "result" if may_be_reply && !page.result.is_present() => {
                page.result = Loose::Object(Box::new(Object::scan_page(scanner, false)?));
                Some(())
            }
            "results" if page.scanned_results.is_none() => {
                let pairs = page.scanned_results.insert(Vec::with_capacity(USUAL_PAGE_SIZE));
                scanner.array(|scanner| scanner.key_and_value().map(|pair| pairs.push(pair)))
            }
            _ => None,
        })?;
        Some(page)
    }
}

/// One element of a list of entries or changes.
#[derive(Default, Deserialize)]
#[serde(default, bound(deserialize = "'de: 'a"))]
struct Pair<'a> {
    key: Loose<'a>,
    value: Loose<'a>,
    state: Loose<'a>,
}

pub(super) fn read(input: &mut Input, collector: &mut Collector) -> Result<()> {
    let mut stream = DocumentStream::default();
    while let Some(mut documents) = stream.next_window(input)? {
        while let Some((index, document)) = documents.next()? {
            let outcome = collect(document, 0, collector);
            if index == 0 { outcome } else { outcome.in_element(index) }?;
        }
        if input.may_wait() {
            collector.send()?;
        }
    }
    Ok(())
}

impl DumpObject for Object<'_> {
    const EXPECTED: &'static str = "storage entries, or a reply that holds them";
}

fn collect(value: Loose<'_, Object<'_>>, depth: usize, collector: &mut Collector) -> Result<()> {
    walk::objects(value, depth, &mut |object, depth| object.collect(depth, collector))
}

impl Object<'_> {
    /// Tells from its members which tool wrote this object, and adds its entries.
    fn collect(self, depth: usize, collector: &mut Collector) -> Result<()> {
        if let Some(error) = &self.error {
            Err(reply::node_error(error))
        } else if matches!(self.result, Loose::Null) {
            Err(Error::invalid("the reply's result is null"))
        } else if self.result.is_present() {
            collect(self.result, depth, collector).in_field("result")
        } else if let Some(pairs) = &self.scanned_results {
            collector.is_truncated = matches!(self.truncated, Loose::Bool(true));
            pairs.iter().enumerate().try_for_each(|(index, [key, value])| {
                let entry =
                    EntryText { key: &**key, value: Some(&**value), origin: Origin::default() };
                collector.add(entry, Encoding::Base64, false).in_element(index).in_field("results")
            })
        } else if self.results.is_present() {
            collector.is_truncated = matches!(self.truncated, Loose::Bool(true));
            each_pair(&self.results, |pair| {
                collector.add(pair.entry_text(Origin::default())?, Encoding::Base64, false)
            })
            .in_field("results")
        } else if self.storages.is_present() {
            let origin = Origin {
                contract: self.script_hash.as_str().map(|hash| hash.to_ascii_lowercase().into()),
                ..Origin::default()
            };
            each_pair(&self.storages, |pair| {
                collector.add(pair.entry_text(origin.clone())?, Encoding::Hex, false)
            })
            .in_field("storages")
        } else if let (Loose::Unsigned(block), true) = (&self.block, self.storage.is_present()) {
            changes(&self.storage, Some(*block), collector).in_field("storage")
        } else if let Loose::Object(diagnostics) = &self.diagnostics {
            if let Some(fault) = self.fault() {
                collector
                    .warn("fault", &format!("lists changes that will never be stored: {fault}"));
            }
            changes(&diagnostics.storagechanges, None, collector)
                .in_field("storagechanges")
                .in_field("diagnostics")
        } else if self.key.is_present() || self.value.is_present() {
            let origin =
                Origin { state: self.state.as_str().and_then(State::named), ..Origin::default() };
            collector.add_undeclared(entry_text(&self.key, &self.value, origin)?, None)
        } else if self.export.is_present() {
            self.export.collect(collector)
        } else if self.stack.is_some() {
            Err(Error::invalid(
                "the reply to this invocation has no diagnostics, which list its changes",
            )
            .help("ask for diagnostics: give `true` as the last parameter, after the signers")
            .maybe_help(self.fault()))
        } else {
            let error = Error::invalid("this JSON holds no storage entries").expected(
                "`results`, `storages`, `block` and `storage`, or `key` and `value`",
                "none of them",
            );
            Err(error.maybe_help(
                self.storage.is_present().then(|| "a schema is given with -s".to_owned()),
            ))
        }
    }

    /// If this is the reply to an invocation that faulted, a sentence that says so and why.
    fn fault(&self) -> Option<String> {
        self.state.as_str().filter(|state| state.contains("FAULT"))?;
        let ending = "the invocation ended in FAULT";
        Some(match self.exception.as_deref().and_then(Value::as_str) {
            Some(cause) => {
                format!("{ending} ({})", &cause[..cause.floor_char_boundary(MAX_EXCEPTION_BYTES)])
            }
            None => ending.to_owned(),
        })
    }
}

fn each_pair(
    pairs: &Loose<'_, Pair<'_>>,
    mut add: impl FnMut(&Pair<'_>) -> Result<()>,
) -> Result<()> {
    let Loose::Array(pairs) = pairs else { return Err(pairs.mismatch("an array of entries")) };
    pairs.iter().enumerate().try_for_each(|(index, pair)| match pair {
        Loose::Object(pair) => add(pair).in_element(index),
        other => Err(other.mismatch("an object with `key` and `value`").in_element(index)),
    })
}

/// Adds the entries of a change log, whose keys start with their contract's id.
fn changes(
    pairs: &Loose<'_, Pair<'_>>,
    block: Option<u64>,
    collector: &mut Collector,
) -> Result<()> {
    each_pair(pairs, |pair| {
        let state = pair.state.as_str().and_then(State::named);
        if state.is_none() && pair.state.has_value() {
            return Err(pair.state.mismatch("Added, Changed or Deleted").in_field("state"));
        }
        let change = pair.entry_text(Origin { block, state, ..Origin::default() })?;
        if change.key.len() >= MIN_LEGACY_KEY_DIGITS && hex::is_valid(change.key) {
            return Err(Error::invalid("this is a change log of Neo Legacy, and only N3 is read"));
        }
        collector.add(change, Encoding::Base64, true)
    })
}

impl Pair<'_> {
    #[inline]
    fn entry_text(&self, origin: Origin) -> Result<EntryText<&str>> {
        entry_text(&self.key, &self.value, origin)
    }
}

#[inline]
fn entry_text<'p>(
    key: &'p Loose<'_>,
    value: &'p Loose<'_>,
    origin: Origin,
) -> Result<EntryText<&'p str>> {
    let value =
        value.has_value().then(|| value.expect_str("a string")).transpose().in_field("value")?;
    Ok(EntryText {
        key: key.expect_str("the entry's key, as a string").in_field("key")?,
        value,
        origin,
    })
}
