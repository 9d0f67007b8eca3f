//! Shows the state of a Rust contract, with each descriptor replaced by its collection's entries.

use std::ops::Range;
use std::sync::Arc;

use super::WRAPPED_STATE;
use super::borsh::{Descriptor, Reader, Value};
use super::chosen::choose;
use super::collection::{Hasher, Kind};
use super::discover::{Collection, Collections, Decoded, Entry, discover};
use super::hexdump::Hexdump;
use super::leaf;
use super::types::Schema;
use crate::diagnostic::wording::count;
use crate::diagnostic::{Locate, Result, Span, Warnings};
use crate::event::{Audience, Scalar, Sink};
use crate::formats::near::claims::Slot;
use crate::formats::near::part::Part;
use crate::formats::near::present::{
    CollectionInfo, Contract, Form, Key, Presenter, STATE, Shown, StateView,
};
use crate::formats::near::storage::{KeyId, Storage, escape_bytes};
use crate::json::escape;

fn read_state<'b>(schema: &'b Schema, bytes: &'b [u8]) -> Result<Value<'b>> {
    Reader::read_all(schema, bytes, |reader| reader.value(schema.state))
}

pub(crate) fn is_state(schema: &Schema, bytes: &[u8]) -> bool {
    read_state(schema, bytes).is_ok()
}

pub(crate) fn show<'b>(
    view: StateView<'b>,
    schema: &'b Schema,
    sink: &mut impl Sink,
    warnings: &mut Warnings,
) -> Result<()> {
    let StateView { storage, is_bare, layout, tables, part } = view;
    let (state, key_name) = (storage.find(&schema.state_key), escape_bytes(&schema.state_key));
    let read = |bytes| {
        let help = format!(
            "{key_name} does not fit `{}`; the deployed contract may be of another version \
             than the source",
            schema.describe(schema.state)
        );
        read_state(schema, bytes)
            .with_excerpt(bytes)
            .in_field(&key_name)
            .map_err(|error| error.help(help))
    };
    let root = state.map(|id| read(storage.value(id))).transpose();
    // How far a state fits its type is the best clue to what has changed.
    if let (Some(state), Err(_), Audience::Hexdump) = (state, &root, sink.audience()) {
        sink.begin_item(STATE);
        Hexdump { schema, storage, sink }.fixed_key(state, schema.state);
    }
    let root = root?.map(Arc::new);

    let keyed = part.filter(|part| part.has_keys()).zip(root.as_deref());
    let chosen = keyed.map(|(part, root)| choose(part, storage, root, schema, warnings));
    let chosen = chosen.transpose()?;
    let mut contract = RustContract { storage, schema, collections: Collections::default() };
    match state.zip(root.clone()) {
        Some((state, root)) if !is_bare => {
            contract.collections = discover(view, state, root, schema, chosen.as_ref(), warnings)?
        }
        Some(_) => {}
        None => warnings.add(format!("there is no key {key_name}, so no key has an owner")),
    }
    let shown = Shown::new(storage.len(), contract.collections.list.len());
    Presenter::new(&contract, storage, &shown, layout, tables, sink, warnings)
        .only(part)
        .show_state(state, |out| match root.as_deref() {
            // A versioned state would be one long row, so people get a row for each of its fields.
            Some(Value::Object(members))
                if out.sink.audience() == Audience::Table
                    && schema.is_enum(schema.state)
                    && let [(variant, Value::Object(fields))] = &members[..] =>
            {
                fields.iter().try_for_each(|(name, value)| {
                    let path = format!("{}.{}", variant.escaped(), name.escaped());
                    out.field(&path, |out| contract.value(value, out))
                })
            }
            Some(Value::Object(fields)) => fields.iter().try_for_each(|(name, value)| {
                out.field(name.escaped(), |out| contract.value(value, out))
            }),
            Some(Value::Map(pairs, true)) => pairs.iter().try_for_each(|(key, value)| {
                out.field(&escape::escape(key.as_name().unwrap_or_default()), |out| {
                    contract.value(value, out)
                })
            }),
            Some(other) => out.field(WRAPPED_STATE, |out| contract.value(other, out)),
            None => Ok(()),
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
                pairs.iter().try_for_each(|(key, value)| self.pair(key, value, out))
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
        key: &Value<'b>,
        value: &Value<'b>,
        out: Out<'_, '_, 'b, S>,
    ) -> Result<()> {
        out.array(|out| {
            self.value(key, out)?;
            out.step(&Key::Value(ValueKey(Ok(Arc::new(key.clone())), 0)), |out| {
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
        Hexdump { schema: self.schema, storage, sink }.fixed_key(state, self.schema.state);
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
