//! Shows the state of a Rust contract, with each descriptor replaced by its collection's entries.

use std::ops::Range;
use std::sync::Arc;

use super::WRAPPED_STATE;
use super::borsh::{Descriptor, Reader, Value};
use super::chosen::choose;
use super::collection::{Hasher, Kind};
use super::discover::{Collection, Collections, Decoded, Entry, discover};
use super::hexdump::Hexdump;
use super::types::{Schema, TypeId, Unknown};
use super::{fixed_keys, leaf};
use crate::diagnostic::wording::count;
use crate::diagnostic::{Error, Locate, Result, Span, Step, Warnings};
use crate::event::{Audience, Name, Scalar, Sink};
use crate::formats::near::claims::Slot;
use crate::formats::near::part::Part;
use crate::formats::near::present::{
    CollectionInfo, Contract, Form, Key, Presenter, STATE, Shown, StateView,
};
use crate::formats::near::storage::{KeyId, Storage, escape_bytes};
use crate::json::escape;

fn read_state<'b>(schema: &'b Schema, id: TypeId, bytes: &'b [u8]) -> Result<Value<'b>> {
    Reader::read_all(schema, bytes, |reader| reader.value(id))
}

pub(crate) fn is_state(schema: &Schema, bytes: &[u8]) -> bool {
    schema.state.is_some_and(|id| read_state(schema, id, bytes).is_ok())
}

/// Adds to an `error` in the state, which has the type `id`, what the user can do about it.
fn with_advice(error: Error, schema: &Schema, id: TypeId) -> Error {
    match (Unknown::behind(&error), schema.unknown_types().len()) {
        (Some(_), ..=1) => error,
        (Some(_), all) => error.help(format!("`decode check` lists all {all} unknown types")),
        (None, _) => error.help(format!(
            "{} does not fit `{}`; the deployed contract may be of another version than the source",
            escape_bytes(&schema.state_key),
            schema.describe(id)
        )),
    }
}

pub(crate) fn show<'b>(
    view: StateView<'b>,
    schema: &'b Schema,
    sink: &mut impl Sink,
    warnings: &mut Warnings,
) -> Result<()> {
    let StateView { storage, is_bare, layout, tables, part } = view;
    let key_name = escape_bytes(&schema.state_key);
    let typed_state = storage.find(&schema.state_key).zip(schema.state);
    let read = |(state, id)| {
        let bytes = storage.value(state);
        let root = read_state(schema, id, bytes).with_excerpt(bytes).in_field(&key_name);
        root.map_err(|error| with_advice(error, schema, id))
    };
    let root = typed_state.map(read).transpose();
    // How far a state fits its type is the best clue to what has changed.
    if let (Some((state, id)), Err(_), Audience::Hexdump) = (typed_state, &root, sink.audience()) {
        sink.begin_item(STATE);
        Hexdump { schema, storage, sink }.fixed_key(state, id);
    } else if let (Some((state, _)), Err(_), true) = (typed_state, &root, sink.is_browsing()) {
        sink.begin_item(STATE);
        sink.source("value", storage.value(state));
    }
    let (state, root) = (typed_state.map(|(state, _)| state), root?.map(Arc::new));
    if schema.state.is_some() && state.is_none() {
        warnings.add(format!("there is no key {key_name}, so the state's fields are not shown"));
    }
    if is_bare && !schema.fixed_keys.is_empty() {
        warnings.add(format!("the input is {key_name} alone, so the keys of `#[at]` are absent"));
    }

    let fixed_members = fixed_keys::members(schema);
    let fixed = Value::Object(fixed_members.clone());
    let keyed =
        part.filter(|part| part.has_keys() && (root.is_some() || !fixed_members.is_empty()));
    let chosen = keyed.map(|part| choose(part, storage, root.as_deref(), &fixed, schema, warnings));
    let chosen = chosen.transpose()?;
    let collections =
        discover(view, state.zip(root.clone()), &fixed, schema, chosen.as_ref(), warnings)?;
    let contract = RustContract { storage, schema, collections };
    let shown = Shown::new(storage.len(), contract.collections.list.len());
    Presenter::new(&contract, storage, &shown, layout, tables, sink, warnings)
        .only(part)
        .show_state(state, |out| {
            root.iter().try_for_each(|root| contract.state(root, out))?;
            contract.fields(&fixed_members, out)
        })
}

/// A Rust contract's storage and its discovered collections, which the presenter calls back into.
struct RustContract<'b> {
    storage: &'b Storage<'b>,
    schema: &'b Schema,
    collections: Collections<'b>,
}

/// A key that cannot name a member, and the storage key whose value is shown raw if it did not
/// decode.
#[derive(Clone)]
struct ValueKey<'b>(Decoded<'b>, KeyId);

type Out<'o, 'p, 'b, S> = &'o mut Presenter<'p, RustContract<'b>, S>;

impl<'b> RustContract<'b> {
    fn state<S: Sink>(&self, root: &Value<'b>, out: Out<'_, '_, 'b, S>) -> Result<()> {
        match root {
            // A versioned state would be one long row, so people get a row for each of its fields.
            Value::Object(members)
                if out.sink.audience() == Audience::Table
                    && self.schema.state.is_some_and(|id| self.schema.is_enum(id))
                    && let [(variant, Value::Object(fields))] = &members[..] =>
            {
                fields.iter().try_for_each(|(name, value)| {
                    let path = format!("{}.{}", variant.escaped(), name.escaped());
                    out.field(&path, |out| self.value(value, out))
                })
            }
            Value::Object(fields) => self.fields(fields, out),
            Value::Map(pairs, true) => pairs.iter().try_for_each(|(key, value)| {
                out.field(&escape::escape(key.as_name().unwrap_or_default()), |out| {
                    self.value(value, out)
                })
            }),
            other => out.field(WRAPPED_STATE, |out| self.value(other, out)),
        }
    }

    fn fields<S: Sink>(
        &self,
        fields: &[(&Name, Value<'b>)],
        out: Out<'_, '_, 'b, S>,
    ) -> Result<()> {
        fields
            .iter()
            .try_for_each(|(name, value)| out.field(name.escaped(), |out| self.value(value, out)))
    }

    fn value<S: Sink>(&self, value: &Value<'b>, out: Out<'_, '_, 'b, S>) -> Result<()> {
        match value {
            Value::Bytes(bytes) | Value::CryptoHash(bytes)
                if out.sink.audience() == Audience::Program =>
            {
                out.array(|out| {
                    bytes.iter().for_each(|&byte| out.sink.derived(Scalar::Unsigned(byte.into())));
                    Ok(())
                })?
            }
            Value::Array(elements) => out.array(|out| {
                elements.iter().zip(0..).try_for_each(|(element, index)| {
                    out.step(&Key::Index(index), |out| self.value(element, out))
                })
            })?,
            Value::Object(members) => out.object(|out| {
                members.iter().try_for_each(|(name, member)| {
                    out.member(name.escaped(), |out| self.value(member, out))
                })
            })?,
            Value::Map(pairs, true) => out.object(|out| {
                pairs.iter().try_for_each(|(key, value)| self.named_pair(key, value, out))
            })?,
            Value::Map(pairs, false) => out.array(|out| {
                pairs.iter().enumerate().try_for_each(|(index, pair)| self.pair(index, pair, out))
            })?,
            Value::Collection(descriptor) => self.collection(descriptor, out)?,
            _ => leaf::emit(value, "", Span::NONE, out.sink),
        }
        Ok(())
    }

    fn named_pair<S: Sink>(
        &self,
        key: &Value<'b>,
        value: &Value<'b>,
        out: Out<'_, '_, 'b, S>,
    ) -> Result<()> {
        let name = escape::escape(key.as_name().unwrap_or_default());
        out.sink.escaped_key(&name);
        out.step(&Key::Name(name), |out| self.value(value, out))
    }

    fn pair<S: Sink>(
        &self,
        index: usize,
        (key, value): &(Value<'b>, Value<'b>),
        out: Out<'_, '_, 'b, S>,
    ) -> Result<()> {
        out.array(|out| {
            self.value(key, out)?;
            out.step(&Key::Value(ValueKey(Ok(Arc::new(key.clone())), 0)), |out| {
                out.extend_filter(&[Step::Index(index), Step::Index(1)]);
                self.value(value, out)
            })
        })
    }

    fn collection<S: Sink>(
        &self,
        descriptor: &Descriptor<'b>,
        out: Out<'_, '_, 'b, S>,
    ) -> Result<()> {
        match self.collections.numbers.get(descriptor) {
            Some(number) if out.is_cycle(number) => out.raw(descriptor.bytes),
            Some(number) if descriptor.collection.kind.is_lazy() => out.in_place(number)?,
            Some(&number) => out.collection(number)?,
            None => {
                out.warn("bare", || {
                    format!(
                        "the {} is left as stored: the input does not have its entries",
                        descriptor.collection
                    )
                });
                out.raw(descriptor.bytes);
            }
        }
        Ok(())
    }

    fn decoded<S: Sink>(
        &self,
        decoded: &Decoded<'b>,
        id: KeyId,
        out: Out<'_, '_, 'b, S>,
    ) -> Result<()> {
        match decoded {
            Ok(value) => self.value(value, out)?,
            Err(error) if let Some(finding) = Unknown::behind(error) => {
                Unknown::warn_of(finding, out.warnings);
                out.raw(self.storage.value(id));
            }
            Err(error) => out.raw_value(self.storage.value(id), error),
        }
        Ok(())
    }

    fn lazy<S: Sink>(&self, collection: &Collection<'b>, out: Out<'_, '_, 'b, S>) -> Result<()> {
        match (collection.slots.first(), collection.entries.first()) {
            (Some(slot), Some(Entry::Occupied { key: value, .. })) => {
                out.lazy_key(slot.id);
                self.decoded(value, slot.id, out)?;
            }
            _ if collection.descriptor.collection.kind == Kind::LazyOption => {
                out.sink.derived(Scalar::Null)
            }
            _ => out.missing_value(),
        }
        Ok(())
    }

    fn entry<S: Sink>(
        &self,
        collection: &Collection<'b>,
        form: Form,
        slot: Slot,
        entry: &Entry<'b>,
        out: Out<'_, '_, 'b, S>,
    ) -> Result<()> {
        let Entry::Occupied { key, value, index, is_index_wrong } = entry else {
            out.vacant_slot(slot.id);
            return Ok(());
        };
        if *is_index_wrong {
            out.warn_wrong_index(slot);
        }
        let shown_key = match (form, key) {
            (Form::List, _) => {
                return out.entry(Key::Index(slot.index), &[Some(slot.id)], |out| {
                    self.decoded(key, slot.id, out)
                });
            }
            (Form::Object, Ok(key)) => Key::Name(escape::escape(key.as_name().unwrap_or_default())),
            // An entry without a name cannot be a member, so its keys stay unclaimed.
            (Form::Object, Err(error)) => {
                out.warn("key", || {
                    format!("the key in slot {} does not decode: {error}", slot.index)
                });
                return Ok(());
            }
            _ => Key::Value(ValueKey(key.clone(), slot.id)),
        };
        // An entry that is found by its key is read without its slot.
        let is_lookup = collection.descriptor.collection.kind.is_lookup();
        let slot_id = (is_lookup || !collection.is_chosen).then_some(slot.id);
        let value_id = value.as_ref().map(|(id, _)| *id).filter(|&id| Some(id) != slot_id);
        out.entry(shown_key, &[slot_id, value_id, *index], |out| match value {
            Some((id, value)) => self.decoded(value, *id, out),
            None => {
                out.missing_value();
                Ok(())
            }
        })
    }
}

impl<'b> Contract for RustContract<'b> {
    type Handle = usize;
    type Key = ValueKey<'b>;

    fn info(&self, &number: &usize) -> CollectionInfo<'_> {
        let collection = &self.collections.list[number];
        let declared = collection.descriptor.collection;
        let form = match declared.kind {
            kind if kind.is_set() => Form::Set,
            kind if !kind.is_map() => Form::List,
            _ if self.schema.can_be_object_key(declared.key) => Form::Object,
            _ => Form::Pairs,
        };
        CollectionInfo {
            kind: declared.kind.name(),
            prefix: &collection.prefix,
            form,
            identity: number,
        }
    }

    fn entries<S: Sink>(
        &self,
        number: &usize,
        all: Range<usize>,
        out: &mut Presenter<'_, Self, S>,
    ) -> Result<()> {
        let (collection, form) = (&self.collections.list[*number], self.info(number).form);
        let (declared, length) =
            (collection.descriptor.collection, collection.descriptor.slots.length);
        let (slots, entries) = (&collection.slots, &collection.entries);
        match declared.kind {
            _ if collection.is_chosen => {}
            kind if kind.is_lazy() => return self.lazy(collection, out),
            kind if kind.is_lookup() && declared.hasher != Hasher::Identity => {
                out.warn("hashed", || {
                    format!(
                        "a {declared} has hashed keys, so it cannot be listed and is shown empty; \
                         --key reads one entry"
                    )
                })
            }
            Kind::TreeMap if (slots.len() as u64) < length => out.warn("missing slots", || {
                format!(
                    "{} missing, or not reached from the root",
                    count(length - slots.len() as u64, "node")
                )
            }),
            Kind::TreeMap | Kind::LookupMap | Kind::LookupSet => {}
            _ => {
                return out.slots(slots, all, length, |out, position, slot| {
                    self.entry(collection, form, slot, &entries[position], out)
                });
            }
        }
        slots
            .iter()
            .zip(entries)
            .try_for_each(|(&slot, entry)| self.entry(collection, form, slot, entry, out))
    }

    fn note_needs(&self, &number: &usize, part: &Part<'_>) {
        self.collections.list[number].note_needs(part, self.storage, self.schema);
    }

    fn holds_variants(&self, identity: usize) -> bool {
        self.schema.is_enum(self.collections.list[identity].descriptor.collection.value)
    }

    fn dump_state(&self, state: KeyId, storage: &Storage<'_>, sink: &mut dyn Sink) {
        if let Some(id) = self.schema.state {
            Hexdump { schema: self.schema, storage, sink }.fixed_key(state, id);
        }
    }

    fn dump_entry(
        &self,
        identity: usize,
        sources: &[Option<KeyId>],
        storage: &Storage<'_>,
        sink: &mut dyn Sink,
    ) {
        let descriptor = &self.collections.list[identity].descriptor;
        Hexdump { schema: self.schema, storage, sink }.entry(descriptor, sources);
    }

    fn emit_key<S: Sink>(
        &self,
        ValueKey(key, id): &ValueKey<'b>,
        out: &mut Presenter<'_, Self, S>,
    ) -> Result<()> {
        self.decoded(key, *id, out)
    }
}
