//! Shows the state of a JavaScript contract, with each descriptor replaced by its collection's
//! entries, and each brand by its bigint or date.

mod fast;

use std::borrow::Cow;
use std::ops::Range;

use super::chosen::{Chosen, ChosenEntry, choose};
use super::descriptor::{Brand, Descriptor, Kind};
use super::discover::{Collections, RelatedKeys, Wrapping, as_pair, discover, key_in_slot};
use super::schema::{Primitive, Schema, Type};
use super::sdk::{Sdk, StoredText, set_element};
use super::{STATE_KEY, hexdump};
use crate::diagnostic::{Error, Locate, Result, Warnings};
use crate::event::{Scalar, Sink};
use crate::formats::near::claims::Slot;
use crate::formats::near::part::{Need, Part};
use crate::formats::near::present::{
    CollectionInfo, Contract, Form, Key, Layout, Presenter, Shown, StateView, note_balances,
};
use crate::formats::near::storage::{KeyId, Storage};
use crate::json::{Json, JsonText, escape};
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
type Members<'j, 'a> = &'j [(JsonText<'a>, Json<'a>)];

/// Whether an object must go inside `{"$object": ...}`, because the tagged layout reserves names
/// that start with `$`.
fn needs_wrapping(members: Members<'_, '_>, layout: Layout) -> bool {
    layout == Layout::Tagged && members.iter().any(|(name, _)| name.text().starts_with('$'))
}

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
        let collection = &self.collections.list[handle.number];
        let all_keys = self.lookup_keys(handle.number).unwrap_or_default();
        let keys =
            all_keys.get(positions.start..positions.end.min(all_keys.len())).unwrap_or_default();
        let prefix_length = collection.lookup.map_or(0, |(_, length)| length);
        match handle.kind {
            Kind::LookupMap => {
                if positions.start == 0 {
                    self.warn_if_quoted(all_keys, prefix_length, out);
                }
                self.lookup_map(keys, prefix_length, handle.element, out)
            }
            Kind::LookupSet => self.lookup_set(keys, prefix_length, out),
            _ if let Some(entries) = self.chosen_entries(handle) => {
                entries.iter().try_for_each(|entry| self.chosen_entry(handle, entry, out))
            }
            kind => out.slots(
                &collection.slots,
                positions,
                collection.descriptor.length.into(),
                |out, position, slot| match kind {
                    Kind::Vector => out.entry(Key::Index(slot.index), &[Some(slot.id)], |out| {
                        self.bare_value(slot.id, handle.element, out)
                    }),
                    Kind::UnorderedSet => {
                        let index = collection.related[position].index;
                        self.check_index(slot, index, out);
                        out.entry(
                            Key::Value(self.storage.value(slot.id).into()),
                            &[Some(slot.id), index],
                            |_| Ok(()),
                        )
                    }
                    _ => self.map_entry(
                        slot,
                        collection.related[position],
                        collection.descriptor.values_length.is_some(),
                        handle.element,
                        out,
                    ),
                },
            ),
        }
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

impl<'s> JsContract<'s> {
    fn fields<S: Sink>(&self, fields: Members<'_, '_>, out: Out<'_, '_, 's, S>) -> Result<()> {
        let declared = self.schema.map_or(Type::ANY, Schema::contract_type);
        let is_wrapped = needs_wrapping(fields, out.layout);
        if is_wrapped {
            out.sink.escaped_key("$object");
            out.sink.begin_object("");
        }
        for (name, value) in fields {
            out.field(name.escaped, |out| {
                self.value(value, Some(declared.member(*name, self.schema)), out)
            })?;
        }
        if is_wrapped {
            out.sink.end_object();
        }
        Ok(())
    }

    /// Emits a stored value. `declared` is as for [`JsContract::value`].
    #[inline]
    fn stored_value<S: Sink>(
        &self,
        bytes: &[u8],
        declared: Option<&'s Type>,
        out: Out<'_, '_, 's, S>,
    ) -> Result<()> {
        let stored = StoredText::read(bytes, self.sdk);
        if !stored.is_guess && try_fast_path(&stored.text, declared, out) {
            return Ok(());
        }
        self.stored(bytes, &stored, out, |value, out| self.value(value, declared, out))
    }

    /// Emits `bytes`, which were read as the `stored` text and should be JSON.
    #[inline]
    fn stored<S: Sink>(
        &self,
        bytes: &[u8],
        stored: &StoredText<'_>,
        out: Out<'_, '_, 's, S>,
        emit: impl FnOnce(&Json<'_>, Out<'_, '_, 's, S>) -> Result<()>,
    ) -> Result<()> {
        match Json::try_parse(&stored.text)?.filter(|_| !stored.is_guess || self.sdk.is_none()) {
            Some(value) => {
                if stored.is_guess {
                    out.warn("latin-1", || LATIN_1_WARNING);
                }
                emit(&value, out)?;
            }
            None => out.raw_value(bytes, "it is not JSON"),
        }
        Ok(())
    }

    /// Emits a value. Without a `declared` type it is a set's element, which holds no collections.
    fn value<S: Sink>(
        &self,
        value: &Json<'_>,
        declared: Option<&'s Type>,
        out: Out<'_, '_, 's, S>,
    ) -> Result<()> {
        if let Some(declared) = declared.filter(|declared| !declared.admits(value)) {
            out.warn("type", || {
                format!(
                    "{} is stored, which contradicts its declared type, {}",
                    value.describe(),
                    declared.describe(self.schema)
                )
            });
        }
        match value {
            Json::Array(elements) => out.array(|out| {
                let element_type = declared.map(Type::array_element);
                elements.iter().zip(0..).try_for_each(|(element, index)| {
                    out.step(&Key::Index(index), |out| self.value(element, element_type, out))
                })
            }),
            Json::Object(members) => match Brand::read(members) {
                Some(brand) => {
                    emit_brand(&brand, out.layout, out.sink);
                    Ok(())
                }
                None => match declared
                    .filter(|declared| !declared.is_object())
                    .and_then(|declared| self.handle(value, declared, out))
                {
                    Some(handle) => out.collection(handle),
                    None => self.object(members, declared, out),
                },
            },
            leaf => {
                leaf.emit(out.sink);
                Ok(())
            }
        }
    }

    fn object<S: Sink>(
        &self,
        members: Members<'_, '_>,
        declared: Option<&'s Type>,
        out: Out<'_, '_, 's, S>,
    ) -> Result<()> {
        let is_wrapped = needs_wrapping(members, out.layout);
        if is_wrapped {
            out.sink.begin_object("");
            out.sink.escaped_key("$object");
        }
        out.object(|out| {
            members.iter().try_for_each(|(name, value)| match value {
                // Most members are strings or numbers, which need no path.
                Json::String(_) | Json::Number(_) if self.schema.is_none() => {
                    out.sink.escaped_key(name.escaped);
                    value.emit(out.sink);
                    Ok(())
                }
                _ => out.member(name.escaped, |out| {
                    self.value(
                        value,
                        declared.map(|declared| declared.member(*name, self.schema)),
                        out,
                    )
                }),
            })
        })?;
        if is_wrapped {
            out.sink.end_object();
        }
        Ok(())
    }

    /// The collection that `object` describes, if it is a descriptor whose entries can be shown.
    fn handle<S: Sink>(
        &self,
        object: &Json<'_>,
        declared: &'s Type,
        out: Out<'_, '_, 's, S>,
    ) -> Option<Handle<'s>> {
        let descriptor = Descriptor::read(object)?;
        let Some(&number) = self.collections.numbers.get(&descriptor) else {
            out.warn("bare", || {
                format!(
                    "the {} is left as stored: the input does not have its entries",
                    descriptor.kind.name()
                )
            });
            return None;
        };
        let declared_kind = declared.collection_kind();
        let kind = match self.lookup_keys(number) {
            Some(_) if declared_kind == Some(Kind::LookupSet) => Kind::LookupSet,
            Some(keys @ [_, ..]) if keys.iter().all(|&id| self.storage.value(id).is_empty()) => {
                Kind::LookupSet
            }
            _ => descriptor.kind,
        };
        if declared_kind.is_some_and(|declared| declared != kind) {
            out.warn("type", || {
                format!(
                    "a stored {} contradicts its declared type, {}",
                    kind.name(),
                    declared.describe(self.schema)
                )
            });
        }
        Some(Handle { number, kind, element: declared.collection_element() })
            .filter(|handle| !out.is_cycle(handle))
    }

    // The entries of each kind of collection.

    /// The entries that `--key` names, if it is for this collection.
    fn chosen_entries(&self, handle: &Handle<'s>) -> Option<&[ChosenEntry<'s>]> {
        let descriptor = &self.collections.list[handle.number].descriptor;
        let chosen = self.chosen.as_ref().filter(|chosen| chosen.descriptor == *descriptor)?;
        Some(&chosen.entries)
    }

    fn chosen_entry<S: Sink>(
        &self,
        handle: &Handle<'s>,
        &ChosenEntry { typed, index, id, value }: &ChosenEntry<'s>,
        out: Out<'_, '_, 's, S>,
    ) -> Result<()> {
        let key = match handle.kind {
            Kind::Vector => Key::Index(index),
            Kind::UnorderedSet => Key::Value(self.storage.value(id).into()),
            _ => Key::Name(escape::escape(typed)),
        };
        let value_id = value.map(|(id, _)| id).filter(|&own| own != id);
        out.entry(key, &[Some(id), value_id], |out| {
            self.entry_value(Slot { index, id }, value, handle.element, out)
        })
    }

    fn lookup_keys(&self, number: usize) -> Option<&[KeyId]> {
        self.collections.list[number]
            .lookup
            .map(|(lookup, _)| &self.collections.lookup_keys[lookup][..])
    }

    #[inline]
    fn bare_value<S: Sink>(
        &self,
        id: KeyId,
        declared: &'s Type,
        out: Out<'_, '_, 's, S>,
    ) -> Result<()> {
        self.stored_value(self.storage.value(id), Some(declared), out)
    }

    fn warn_if_quoted<S: Sink>(
        &self,
        keys: &[KeyId],
        prefix_length: usize,
        out: Out<'_, '_, 's, S>,
    ) {
        let is_quoted = |&id| matches!(self.storage.key(id)[prefix_length..], [b'"', .., b'"']);
        if self.sdk.is_none() && !keys.is_empty() && keys.iter().all(is_quoted) {
            out.warn("quoted", || {
                "all keys are in quotes, as releases 0.4 and 0.5 wrote them; --sdk takes the \
                 quotes off"
            });
        }
    }

    fn lookup_map<S: Sink>(
        &self,
        keys: &[KeyId],
        prefix_length: usize,
        element: &'s Type,
        out: Out<'_, '_, 's, S>,
    ) -> Result<()> {
        for &id in keys {
            let stored = StoredText::read(&self.storage.key(id)[prefix_length..], self.sdk);
            if stored.is_guess {
                out.warn("latin-1", || LATIN_1_WARNING);
            }
            let unquoted =
                self.sdk.filter(|&sdk| sdk < Sdk::V0_6).and_then(|_| key_in_slot(&stored.text));
            let name =
                unquoted.map_or_else(|| escape::escape(&stored.text), |key| key.escaped.into());
            out.entry(Key::Name(name), &[Some(id)], |out| self.bare_value(id, element, out))?;
        }
        Ok(())
    }

    fn lookup_set<S: Sink>(
        &self,
        keys: &[KeyId],
        prefix_length: usize,
        out: Out<'_, '_, 's, S>,
    ) -> Result<()> {
        for &id in keys.iter().filter(|&&id| self.storage.value(id).is_empty()) {
            let rest = &self.storage.key(id)[prefix_length..];
            out.entry(Key::Value(set_element(rest, self.sdk)), &[Some(id)], |_| Ok(()))?;
        }
        Ok(())
    }

    fn check_index<S: Sink>(&self, slot: Slot, index: Option<KeyId>, out: Out<'_, '_, 's, S>) {
        if index.is_none_or(|id| self.storage.value(id) != (slot.index as u32).to_le_bytes()) {
            out.warn_wrong_index(slot);
        }
    }

    fn map_entry<S: Sink>(
        &self,
        slot: Slot,
        related: RelatedKeys,
        has_index_keys: bool,
        element: &'s Type,
        out: Out<'_, '_, 's, S>,
    ) -> Result<()> {
        let stored = StoredText::read(self.storage.value(slot.id), self.sdk);
        if stored.is_guess {
            out.warn("latin-1", || LATIN_1_WARNING);
        }
        let name = key_in_slot(&stored.text)
            .map_or_else(|| escape::escape(&stored.text), |key| key.escaped.into());
        if has_index_keys {
            self.check_index(slot, related.index, out);
        }
        out.entry(
            Key::Name(name),
            &[Some(slot.id), related.value.map(|(id, _)| id), related.index],
            |out| self.entry_value(slot, related.value, element, out),
        )
    }

    /// Emits the value of the entry in `slot`, which is stored under the key in `value`.
    #[inline]
    fn entry_value<S: Sink>(
        &self,
        slot: Slot,
        value: Option<(KeyId, Wrapping)>,
        element: &'s Type,
        out: Out<'_, '_, 's, S>,
    ) -> Result<()> {
        match value {
            Some((id, Wrapping::Bare)) => self.bare_value(id, element, out),
            Some((id, Wrapping::PairWithText))
                if let Some(inner) = self.fast_pair_text(id, slot)
                    && let StoredText { text, is_guess: false } =
                        StoredText::read(&inner, self.sdk) =>
            {
                self.text_value(&text, element, out)
            }
            Some((id, wrapping)) => {
                let bytes = self.storage.value(id);
                self.stored(bytes, &StoredText::read(bytes, self.sdk), out, |entry, out| {
                    let pair = as_pair(entry, wrapping);
                    self.wrapped_value(slot, id, pair, wrapping, element, out)
                })
            }
            None => {
                out.missing_value();
                Ok(())
            }
        }
    }

    /// The fast path for an UnorderedMap's `[text, index]`: returns `text` unescaped, if the pair
    /// is written as the SDK writes it and `index` is that of `slot`.
    #[inline]
    fn fast_pair_text(&self, id: KeyId, slot: Slot) -> Option<Vec<u8>> {
        let inside = self.storage.value(id).strip_prefix(b"[\"")?;
        let mut text = Vec::with_capacity(inside.len());
        let index = escape::unescape_quotes(inside, &mut text).strip_prefix(b"\",")?;
        (index.strip_suffix(b"]")? == itoa::Buffer::new().format(slot.index).as_bytes())
            .then_some(text)
    }

    fn wrapped_value<S: Sink>(
        &self,
        slot: Slot,
        id: KeyId,
        pair: Option<(&Json<'_>, &str)>,
        wrapping: Wrapping,
        element: &'s Type,
        out: Out<'_, '_, 's, S>,
    ) -> Result<()> {
        let Some((value, index)) = pair else {
            out.raw_value(self.storage.value(id), "it is not a pair of a value and an index");
            return Ok(());
        };
        if index.parse() != Ok(slot.index) {
            out.warn_wrong_index(slot);
        }
        let Some(text) = value.as_text().filter(|_| wrapping == Wrapping::PairWithText) else {
            return self.value(value, Some(element), out);
        };
        self.text_value(&text, element, out)
    }

    fn text_value<S: Sink>(
        &self,
        text: &str,
        element: &'s Type,
        out: Out<'_, '_, 's, S>,
    ) -> Result<()> {
        if try_fast_path(text, Some(element), out) {
            return Ok(());
        }
        match Json::try_parse(text)? {
            Some(value) => self.value(&value, Some(element), out)?,
            None => out.raw_value(text.as_bytes(), "it is not JSON"),
        }
        Ok(())
    }
}

/// Emits `text` without parsing it into a tree if that is possible, and returns whether it was.
#[inline]
fn try_fast_path<S: Sink>(text: &str, declared: Option<&Type>, out: Out<'_, '_, '_, S>) -> bool {
    out.sink.takes_json()
        && matches!(declared, None | Some(Type::Any))
        && out.layout != Layout::Tagged
        && out.json(|levels, json| fast::copy_unbranded(text, levels, json))
}

fn emit_brand(brand: &Brand<'_>, layout: Layout, sink: &mut impl Sink) {
    let digits: Cow<'_, str>;
    let (tag, value) = match brand {
        Brand::BigInt(text) => {
            digits = text.text();
            ("$bigint", Scalar::Decimal(&digits))
        }
        Brand::Date(text) => ("$date", Scalar::Escaped(text.escaped)),
    };
    if layout == Layout::Tagged {
        sink.begin_object("");
        sink.member(tag, value);
        sink.end_object();
    } else {
        sink.derived(value);
    }
}

impl Type {
    /// Whether a stored value can be of this type. A collection's kind is compared in
    /// [`JsContract::handle`].
    #[inline]
    fn admits(&self, value: &Json<'_>) -> bool {
        match (self, value) {
            (Type::Any, _) | (_, Json::Null) => true,
            (Type::Primitive(Primitive::String), Json::String(_))
            | (Type::Primitive(Primitive::Number), Json::Number(_)) => true,
            (Type::Primitive(Primitive::Boolean), Json::Bool(_))
            | (Type::Array(_), Json::Array(_)) => true,
            (_, Json::Object(members)) => match Brand::read(members) {
                Some(Brand::BigInt(_)) => matches!(self, Type::Primitive(Primitive::BigInt)),
                Some(Brand::Date(_)) => matches!(self, Type::Primitive(Primitive::Date)),
                None => {
                    self.is_object()
                        || self.collection_kind().is_some() && Descriptor::read(value).is_some()
                }
            },
            _ => false,
        }
    }
}
