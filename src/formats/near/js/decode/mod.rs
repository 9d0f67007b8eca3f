//! Shows the state of a JavaScript contract, with each descriptor replaced by its collection's
//! entries, and each brand by its bigint or date.
//!
//! `entries` reads each kind of collection, and `values` the JSON in it, for which `fast` is the
//! fast path.

mod entries;
mod fast;
mod values;

use std::borrow::Cow;
use std::ops::Range;

use super::chosen::{Chosen, choose};
use super::descriptor::{Descriptor, Kind};
use super::discover::{Collections, Wrapping, discover};
use super::schema::{Schema, Type};
use super::sdk::{Sdk, StoredText};
use super::{STATE_KEY, hexdump};
use crate::diagnostic::{Error, Locate, Result, Warnings};
use crate::event::Sink;
use crate::formats::near::part::{Need, Part};
use crate::formats::near::present::{
    CollectionInfo, Contract, Form, Presenter, Shown, StateView, note_balances,
};
use crate::formats::near::storage::{KeyId, Storage};
use crate::json::Json;
use crate::runtime::teardown;

const RUST_HINT: &str =
    "a Rust contract's state is Borsh, and needs its source as the schema: -s src/lib.rs";
const LATIN_1_WARNING: &str = "\
     text that is not UTF-8 is read as Latin-1, as releases before 0.7 wrote it; settle it \
     with --sdk";

/// Whether `bytes` can be the state of a JavaScript contract.
pub(crate) fn is_state(bytes: &[u8]) -> bool {
    matches!(Json::try_parse(&StoredText::read(bytes, None).text), Ok(Some(Json::Object(_))))
}

pub(crate) fn show(
    view: StateView<'_>,
    schema: Option<&Schema>,
    sdk: Option<Sdk>,
    sink: &mut impl Sink,
    warnings: &mut Warnings,
) -> Result<()> {
    let StateView { storage, is_bare, layout, tables, part } = view;
    let state = storage.find(STATE_KEY);
    let stored = state.map(|id| StoredText::read(storage.value(id), sdk));
    let parsed = match &stored {
        Some(stored) => Json::try_parse(&stored.text).in_field("STATE")?,
        None => None,
    };
    let root = state.zip(parsed.as_ref()).filter(|(_, root)| matches!(root, Json::Object(_)));

    let mut contract =
        JsContract { storage, schema, sdk, collections: Collections::default(), chosen: None };
    match (root, &stored) {
        (Some((state, root)), Some(stored)) => {
            if stored.is_guess {
                warnings.add(format!("STATE: {LATIN_1_WARNING}"));
            }
            if let Some(part) = part.filter(|part| part.has_keys()) {
                contract.chosen = Some(choose(part, storage, root, schema, sdk, warnings)?);
            }
            if !is_bare {
                let chosen = contract.chosen.as_ref();
                contract.collections =
                    discover(storage, state, root, schema, sdk, chosen, warnings)?;
            }
        }
        (_, None) => warnings.add("there is no key STATE, so no key has an owner"),
        _ if schema.is_some_and(|schema| !schema.has_serializer) => {
            return Err(Error::invalid("STATE is not a JSON object, as the schema says it is")
                .help(RUST_HINT));
        }
        _ if schema.is_some() => warnings.add(
            "STATE is not a JSON object, since the contract has its own serializer, so no key has \
             an owner; if it is Borsh, describe it as a Rust struct",
        ),
        _ if is_bare && parsed.is_none() => {
            return Err(Error::invalid("the state is not JSON").help(RUST_HINT));
        }
        _ => {
            warnings.add(format!("STATE is not a JSON object, so no key has an owner; {RUST_HINT}"))
        }
    }
    let shown = Shown::new(storage.len(), contract.collections.list.len());
    let out = Presenter::new(&contract, storage, &shown, layout, tables, sink, warnings).only(part);
    out.show_state(root.map(|(state, _)| state), |out| match root {
        Some((_, Json::Object(fields))) => contract.fields(fields, out),
        _ => Ok(()),
    })?;
    if schema.is_none() && parsed.is_none() {
        note_balances(storage, warnings);
    }
    teardown::release(contract.collections);
    Ok(())
}

/// A JavaScript contract's storage and its discovered collections, which the presenter calls back
/// into.
pub(super) struct JsContract<'s> {
    storage: &'s Storage<'s>,
    schema: Option<&'s Schema>,
    sdk: Option<Sdk>,
    collections: Collections,
    chosen: Option<Chosen<'s>>,
}

/// A collection as one value names it. The same collection may be declared with another type
/// elsewhere.
pub(super) struct Handle<'s> {
    /// The collection's position in `Collections::list`.
    number: usize,
    /// Unlike the descriptor's kind, this tells a LookupSet from a LookupMap.
    kind: Kind,
    element: &'s Type,
}

type Out<'o, 'p, 's, S> = &'o mut Presenter<'p, JsContract<'s>, S>;

impl<'s> Contract for JsContract<'s> {
    type Handle = Handle<'s>;
    /// The JSON of a set's element.
    type Key = Cow<'s, [u8]>;

    fn info(&self, handle: &Handle<'s>) -> CollectionInfo<'_> {
        let form = match handle.kind {
            Kind::Vector => Form::List,
            Kind::LookupSet | Kind::UnorderedSet => Form::Set,
            Kind::LookupMap | Kind::UnorderedMap => Form::Object,
        };
        CollectionInfo {
            kind: handle.kind.name(),
            prefix: &self.collections.list[handle.number].descriptor.prefix,
            form,
            identity: self.collections.list[handle.number].identity,
        }
    }

    fn independent_entries(&self, handle: &Handle<'s>) -> usize {
        // With shared keys, which collection gets the warning, and where the budget runs out, would
        // depend on which thread comes first.
        if self.collections.has_sharing || self.chosen.is_some() {
            return 0;
        }
        let slots = &self.collections.list[handle.number].slots;
        self.lookup_keys(handle.number).map_or(slots.len(), <[KeyId]>::len)
    }

    fn entries<S: Sink>(
        &self,
        handle: &Handle<'s>,
        positions: Range<usize>,
        out: &mut Presenter<'_, Self, S>,
    ) -> Result<()> {
        self.entries_at(handle, positions, out)
    }

    fn note_needs(&self, handle: &Handle<'s>, part: &Part<'_>) {
        if self.chosen_entries(handle).is_none() {
            for prefix in self.collections.list[handle.number].descriptor.key_prefixes() {
                part.lacks(Need::Prefix(prefix));
            }
        }
    }

    fn dump_state(&self, state: KeyId, storage: &Storage<'_>, sink: &mut dyn Sink) {
        hexdump::key_and_value(storage.key(state), storage.value(state), Wrapping::Bare, sink);
    }

    fn dump_entry(
        &self,
        identity: usize,
        sources: &[Option<KeyId>],
        storage: &Storage<'_>,
        sink: &mut dyn Sink,
    ) {
        let Descriptor { kind, values_length, .. } = self.collections.list[identity].descriptor;
        for &id in sources.iter().flatten() {
            let wrapping = match (kind, values_length) {
                // The release that quotes a map's keys is the one that leaves its values unquoted.
                (Kind::UnorderedMap, None) if storage.key(id).ends_with(b"\"") => Wrapping::Pair,
                (Kind::UnorderedMap, None) => Wrapping::PairWithText,
                _ => Wrapping::Bare,
            };
            hexdump::key_and_value(storage.key(id), storage.value(id), wrapping, sink);
        }
    }

    fn emit_key<S: Sink>(
        &self,
        element: &Self::Key,
        out: &mut Presenter<'_, Self, S>,
    ) -> Result<()> {
        self.stored_value(element, None, out)
    }
}
