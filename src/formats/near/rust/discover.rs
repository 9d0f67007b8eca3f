//! Finds every collection that a Rust contract's state leads to, and reads its entries.

use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use super::borsh::{Descriptor, Reader, Value, Vector, flag, optional};
use super::chosen::{Chosen, ChosenEntry};
use super::collection::{Family, Hasher, Kind};
use super::types::{CollectionType, Schema, TypeId, Unknown};
use crate::diagnostic::{Error, Result, Warnings};
use crate::formats::near::claims::{Claims, Slot};
use crate::formats::near::part::{Need, Part};
use crate::formats::near::present::StateView;
use crate::formats::near::storage::{KeyId, Storage, escape_bytes};

/// What a stored value decodes to, or why it does not.
pub(super) type Decoded<'b> = Result<Arc<Value<'b>>>;

/// One decoded entry of a collection.
pub(super) enum Entry<'b> {
    /// A slot of a free list that holds nothing.
    Vacant,
    Occupied {
        /// A map's key, or the element of a vector or a set.
        key: Decoded<'b>,
        /// A map's value and the storage key that holds it, unless that key is missing.
        value: Option<(KeyId, Decoded<'b>)>,
        /// The storage key that holds the slot's index, if the index has a key of its own.
        index: Option<KeyId>,
        is_index_wrong: bool,
    },
}

/// A collection with its entries, in the order in which they are shown.
pub(super) struct Collection<'b> {
    pub(super) descriptor: Descriptor<'b>,
    pub(super) prefix: String,
    pub(super) slots: Vec<Slot>,
    /// The entry in each of `slots`.
    pub(super) entries: Vec<Entry<'b>>,
    /// The collection's number in [`Claims`], if it is a lookup whose keys can be listed.
    lookup: Option<usize>,
    /// Whether `entries` are only those that `--key` names.
    pub(super) is_chosen: bool,
}

impl Collection<'_> {
    /// Tells `part` which keys the collection's entries are read from.
    pub(super) fn note_needs(&self, part: &Part<'_>, storage: &Storage<'_>, schema: &Schema) {
        let Descriptor { collection, prefix, slots, values, .. } = self.descriptor;
        let need_prefix = |prefix: &[u8]| part.lacks(Need::Prefix(prefix.to_vec()));
        let is_hashed = collection.hasher != Hasher::Identity;
        match collection.kind {
            _ if self.is_chosen => {}
            kind if kind.is_lazy() => _ = part.lacks(Need::Key(prefix.to_vec())),
            kind if kind.is_lookup() && !is_hashed => _ = need_prefix(prefix),
            _ if slots.length == 0 => {}
            // Hashed keys share no prefix. All of storage takes fewer requests than each of them
            // alone, unless the collection is within one entry.
            kind if kind.is_map() && is_hashed && !part.has_keys() => {
                part.lacks(Need::EVERYTHING);
            }
            kind => {
                need_prefix(slots.prefix);
                if values.length > 0 {
                    need_prefix(values.prefix);
                }
                if kind != Kind::Vector && !is_hashed {
                    need_prefix(prefix);
                }
                for slot in self.slots.iter().filter(|_| kind.is_map() && is_hashed) {
                    let read = |reader: &mut _| read_slot(collection, reader);
                    if let Ok(Some((_, key, _))) =
                        Reader::read_all(schema, storage.value(slot.id), read)
                    {
                        part.lacks(Need::Key(collection.hasher.storage_key(prefix, key)));
                    }
                }
            }
        }
    }
}

#[derive(Default)]
pub(super) struct Collections<'b> {
    pub(super) list: Vec<Collection<'b>>,
    /// The position in `list` of each descriptor's collection.
    pub(super) numbers: HashMap<Descriptor<'b>, usize>,
}

/// The slot indexes of a TreeMap node's children.
#[derive(Clone, Copy, Default)]
struct Children {
    left: Option<u64>,
    right: Option<u64>,
}

/// The search for collections. It keeps a work list, since collections can nest to any depth.
struct Discovery<'s, 'b> {
    claims: Claims<'s, 'b>,
    schema: &'b Schema,
    found: Collections<'b>,
    /// The values that are still to be searched for descriptors, with their keys.
    waiting: Vec<(KeyId, Arc<Value<'b>>)>,
    /// For each lookup, the number of its collection.
    lookups: Vec<usize>,
    /// The keys that a lookup could not read for an unknown type, each with its error.
    of_unknown_type: Vec<(KeyId, Error)>,
    chosen: Option<&'b Chosen<'b>>,
    /// Whether storage may lack the keys that no output needs.
    is_partial: bool,
}

pub(super) fn discover<'b>(
    view: StateView<'b>,
    state: Option<(KeyId, Arc<Value<'b>>)>,
    fixed_keys: &Value<'b>,
    schema: &'b Schema,
    chosen: Option<&'b Chosen<'b>>,
    warnings: &mut Warnings,
) -> Result<Collections<'b>> {
    let mut discovery = Discovery {
        claims: Claims::new(view.storage, state.as_ref().map(|&(id, _)| id)),
        schema,
        found: Collections::default(),
        waiting: Vec::from_iter(state.filter(|_| !view.is_bare)),
        of_unknown_type: Vec::new(),
        lookups: Vec::new(),
        chosen,
        is_partial: view.part.is_some(),
    };
    discovery.search(fixed_keys, None)?;
    while let Some((source, value)) = discovery.waiting.pop() {
        discovery.search(&value, Some(source))?;
    }
    // So far a lookup holds every key that it can read. Now each keeps those that are its own.
    let Discovery { claims, mut found, lookups, mut of_unknown_type, .. } = discovery;
    of_unknown_type.retain(|&(id, _)| !claims.is_exact(id));
    let fits = |lookup: usize, id| {
        found.list[lookups[lookup]].slots.binary_search_by_key(&id, |slot| slot.id).is_ok()
    };
    // With `--key`, who owns the keys that were not asked for is of no concern.
    let warnings = if chosen.is_some() { &mut Warnings::default() } else { warnings };
    for (keys, number) in claims.assign(fits, warnings).into_iter().zip(&lookups) {
        let collection = &mut found.list[*number];
        let candidates = std::mem::take(&mut collection.slots)
            .into_iter()
            .zip(std::mem::take(&mut collection.entries));
        (collection.slots, collection.entries) =
            candidates.filter(|(slot, _)| keys.binary_search(&slot.id).is_ok()).unzip();
    }
    if !of_unknown_type.is_empty() {
        let slots = lookups.iter().flat_map(|&number| &found.list[number].slots);
        let assigned: HashSet<KeyId> = slots.map(|slot| slot.id).collect();
        let unclaimed = of_unknown_type.iter().filter(|(id, _)| !assigned.contains(id));
        for finding in unclaimed.filter_map(|(_, error)| Unknown::behind(error)) {
            Unknown::warn_of(finding, warnings);
        }
    }
    Ok(found)
}

impl<'b> Discovery<'_, 'b> {
    /// Visits the descriptors in `value`, which is from the key `source` if it is stored.
    fn search(&mut self, value: &Value<'b>, source: Option<KeyId>) -> Result<()> {
        match value {
            Value::Array(elements) => {
                elements.iter().try_for_each(|element| self.search(element, source))
            }
            Value::Object(members) => {
                members.iter().try_for_each(|(_, member)| self.search(member, source))
            }
            Value::Map(pairs, _) => {
                pairs.iter().try_for_each(|(_, value)| self.search(value, source))
            }
            Value::Collection(descriptor) => self.visit(descriptor, source),
            _ => Ok(()),
        }
    }

    fn visit(&mut self, descriptor: &Descriptor<'b>, source: Option<KeyId>) -> Result<()> {
        let number = *self.found.numbers.entry(descriptor.clone()).or_insert(self.found.list.len());
        if number == self.found.list.len() {
            let collection = self.read(descriptor)?;
            self.lookups.extend(collection.lookup.map(|_| number));
            self.found.list.push(collection);
        }
        if let Some((lookup, source)) = self.found.list[number].lookup.zip(source) {
            self.claims.note_source(lookup, source);
        }
        Ok(())
    }

    fn read(&mut self, descriptor: &Descriptor<'b>) -> Result<Collection<'b>> {
        let (collection, mut lookup) = (descriptor.collection, None);
        let chosen = self.chosen.filter(|chosen| chosen.descriptor == *descriptor);
        let (slots, entries) = if let Some(Chosen { entries, .. }) = chosen {
            entries.iter().map(|entry| (entry.slot, self.chosen_entry(collection, entry))).unzip()
        } else if collection.kind.is_lazy() {
            let id = self.claims.claim(&[descriptor.prefix]);
            id.map(|id| (Slot { index: 0, id }, self.element(id, collection.value)))
                .into_iter()
                .unzip()
        } else if !collection.kind.is_lookup() {
            self.slotted(descriptor)?
        } else if collection.hasher == Hasher::Identity {
            lookup = Some(self.claims.add_lookup(descriptor.prefix.to_vec()));
            let keys = self.claims.storage.with_prefix(descriptor.prefix);
            self.claims.budget.spend(keys.len())?;
            keys.filter_map(|id| Some((Slot { index: 0, id }, self.lookup_entry(descriptor, id)?)))
                .unzip()
        } else {
            (Vec::new(), Vec::new())
        };
        let (prefix, is_chosen) = (escape_bytes(descriptor.declared_prefix()), chosen.is_some());
        Ok(Collection { descriptor: descriptor.clone(), prefix, slots, entries, lookup, is_chosen })
    }

    /// Decodes the value of the key `id`, and then what `after` reads. The value is queued to be
    /// searched for descriptors.
    fn stored<T>(
        &mut self,
        id: KeyId,
        declared: TypeId,
        after: impl FnOnce(&mut Reader<'b>) -> Result<T>,
    ) -> Result<(Arc<Value<'b>>, T)> {
        let (value, rest) =
            Reader::read_all(self.schema, self.claims.storage.value(id), |reader| {
                Ok((Arc::new(reader.value(declared)?), after(reader)?))
            })?;
        self.waiting.push((id, Arc::clone(&value)));
        Ok((value, rest))
    }

    fn stored_alone(&mut self, id: KeyId, declared: TypeId) -> Decoded<'b> {
        self.stored(id, declared, |_| Ok(())).map(|(value, ())| value)
    }

    fn element(&mut self, id: KeyId, declared: TypeId) -> Entry<'b> {
        Entry::Occupied {
            key: self.stored_alone(id, declared),
            value: None,
            index: None,
            is_index_wrong: false,
        }
    }

    fn chosen_entry(&mut self, collection: CollectionType, entry: &'b ChosenEntry) -> Entry<'b> {
        if collection.kind == Kind::Vector {
            return self.element(entry.slot.id, collection.value);
        }
        let key = Reader::read_all(self.schema, &entry.key, |reader| reader.value(collection.key));
        let ends_in_index = collection.family == Family::Store
            && matches!(collection.kind, Kind::IterableMap | Kind::UnorderedMap);
        let skip_index = |reader: &mut Reader<'b>| {
            ends_in_index.then(|| reader.cursor.unsigned(4, "an index")).transpose()
        };
        let value = entry
            .value
            .map(|id| (id, self.stored(id, collection.value, skip_index).map(|(value, _)| value)));
        let index = Some(entry.slot.id)
            .filter(|&id| !collection.kind.is_lookup() && entry.value != Some(id));
        Entry::Occupied { key: key.map(Arc::new), value, index, is_index_wrong: false }
    }

    /// Reads the key `id` as an entry of a lookup, if the bytes after the prefix are exactly one
    /// key and its value is exactly one value.
    fn lookup_entry(&mut self, descriptor: &Descriptor<'b>, id: KeyId) -> Option<Entry<'b>> {
        let (collection, storage) = (descriptor.collection, self.claims.storage);
        let key =
            Reader::read_all(self.schema, &storage.key(id)[descriptor.prefix.len()..], |reader| {
                reader.value(collection.key)
            });
        let key = self.if_read(id, key)?;
        let value = match collection.kind {
            Kind::LookupSet => storage.value(id).is_empty().then_some(None)?,
            _ => {
                let value = self.stored_alone(id, collection.value);
                Some((id, Ok(self.if_read(id, value)?)))
            }
        };
        Some(Entry::Occupied { key: Ok(Arc::new(key)), value, index: None, is_index_wrong: false })
    }

    /// What a lookup has read from the key `id`. A failure means that the key is another's, unless
    /// an unknown type is the cause: that is noted, in case the key stays unclaimed.
    fn if_read<T>(&mut self, id: KeyId, outcome: Result<T>) -> Option<T> {
        if let Err(error) = &outcome
            && Unknown::behind(error).is_some()
        {
            self.of_unknown_type.push((id, error.clone()));
        }
        outcome.ok()
    }

    fn claim_slots(&mut self, vector: Vector<'_>) -> Result<Vec<Slot>> {
        self.claims.claim_slots(vector.prefix, vector.width, vector.length)
    }

    /// Reads a collection that keeps its elements or keys in slots.
    fn slotted(&mut self, descriptor: &Descriptor<'b>) -> Result<(Vec<Slot>, Vec<Entry<'b>>)> {
        let (slots, values) =
            (self.claim_slots(descriptor.slots)?, self.claim_slots(descriptor.values)?);
        if descriptor.collection.kind == Kind::Vector {
            return Ok(slots
                .into_iter()
                .map(|slot| (slot, self.element(slot.id, descriptor.collection.value)))
                .unzip());
        }
        let (entries, children): (Vec<_>, Vec<_>) =
            slots.iter().map(|&slot| self.keyed_entry(descriptor, slot, &values)).unzip();
        if descriptor.collection.kind != Kind::TreeMap {
            return Ok((slots, entries));
        }
        // Vacant slots show nothing, but are still the tree's own.
        let vacant: Vec<usize> = (0..slots.len())
            .filter(|&position| matches!(entries[position], Entry::Vacant))
            .collect();
        let mut entries: Vec<Option<Entry<'b>>> = entries.into_iter().map(Some).collect();
        let order = in_order(descriptor.root, &slots, &children).into_iter().chain(vacant);
        Ok(order.filter_map(|position| Some((slots[position], entries[position].take()?))).unzip())
    }

    /// Reads the key in `slot`, and claims the storage keys of its value and its index.
    fn keyed_entry(
        &mut self,
        descriptor: &Descriptor<'b>,
        slot: Slot,
        values: &[Slot],
    ) -> (Entry<'b>, Children) {
        let (collection, storage) = (descriptor.collection, self.claims.storage);
        let (key, key_bytes, children) =
            match Reader::read_all(self.schema, storage.value(slot.id), |reader| {
                read_slot(collection, reader)
            }) {
                Ok(Some(occupied)) => occupied,
                Ok(None) => return (Entry::Vacant, Children::default()),
                Err(error) => {
                    return (
                        Entry::Occupied {
                            key: Err(error),
                            value: None,
                            index: None,
                            is_index_wrong: false,
                        },
                        Children::default(),
                    );
                }
            };
        let named =
            self.claims.claim(&[&collection.hasher.storage_key(descriptor.prefix, key_bytes)]);
        let is_own_index =
            |id| storage.value(id) == &slot.index.to_le_bytes()[..collection.width()];
        let (value, index, is_index_wrong) = match (collection.family, collection.kind) {
            (_, Kind::TreeMap) => {
                (named.map(|id| (id, self.stored_alone(id, collection.value))), None, false)
            }
            (Family::Store, kind) if kind.is_map() => {
                let stored = named.map(|id| {
                    (
                        id,
                        self.stored(id, collection.value, |reader| {
                            reader.cursor.unsigned(4, "an index")
                        }),
                    )
                });
                let is_wrong = matches!(&stored, Some((_, Ok((_, index)))) if *index != slot.index);
                (stored.map(|(id, stored)| (id, stored.map(|(value, _)| value))), None, is_wrong)
            }
            _ => {
                // A set's elements are all in its slots, so hashed indexes are not fetched.
                let may_lack_index = self.is_partial && collection.hasher != Hasher::Identity;
                let value = values
                    .binary_search_by_key(&slot.index, |value| value.index)
                    .ok()
                    .map(|at| values[at].id);
                (
                    value.map(|id| (id, self.stored_alone(id, collection.value))),
                    named,
                    named.map_or(!may_lack_index, |id| !is_own_index(id)),
                )
            }
        };
        (Entry::Occupied { key: Ok(Arc::new(key)), value, index, is_index_wrong }, children)
    }
}

/// Reads the key in a slot, with its bytes and, in a tree, its children. Returns `None` if the slot
/// is vacant.
fn read_slot<'b>(
    collection: CollectionType,
    reader: &mut Reader<'b>,
) -> Result<Option<(Value<'b>, &'b [u8], Children)>> {
    let link = |reader: &mut Reader<'b>| {
        optional(&mut reader.cursor, |cursor| cursor.unsigned(collection.width(), "a slot's index"))
    };
    if collection.has_free_list() && flag(&mut reader.cursor, "a slot's tag")? {
        return link(reader).map(|_next_free| None);
    }
    if (collection.family, collection.kind) == (Family::Collections, Kind::TreeMap) {
        reader.cursor.unsigned(8, "a node's id")?;
    }
    let rest = reader.cursor.rest();
    let key = reader.value(collection.key)?;
    let (key_bytes, mut children) =
        (&rest[..rest.len() - reader.cursor.remaining()], Children::default());
    if collection.kind == Kind::TreeMap {
        children = Children { left: link(reader)?, right: link(reader)? };
        reader.cursor.unsigned(collection.width(), "a node's height")?;
    }
    Ok(Some((key, key_bytes, children)))
}

/// The positions of a tree's nodes, in the order of their keys. Each node comes once, even if the
/// stored links form a cycle.
fn in_order(root: Option<u64>, slots: &[Slot], children: &[Children]) -> Vec<usize> {
    let mut is_seen = vec![false; slots.len()];
    let mut unseen = |index: Option<u64>| {
        slots
            .binary_search_by_key(&index?, |slot| slot.index)
            .ok()
            .filter(|&position| !std::mem::replace(&mut is_seen[position], true))
    };
    let (mut order, mut ancestors, mut next) = (Vec::new(), Vec::new(), root);
    loop {
        while let Some(position) = unseen(next) {
            ancestors.push(position);
            next = children[position].left;
        }
        let Some(position) = ancestors.pop() else { return order };
        order.push(position);
        next = children[position].right;
    }
}
