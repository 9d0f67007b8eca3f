//! Finds every collection that a JavaScript contract's state leads to, and the keys of each.

use foldhash::{HashMap, HashSet};

use super::chosen::Chosen;
use super::descriptor::{Descriptor, Kind};
use super::schema::{Schema, Type};
use super::sdk::{Charset, Sdk, StoredText, write_decimal_list};
use crate::diagnostic::{Result, Warnings};
use crate::formats::near::claims::{Claims, Slot};
use crate::formats::near::storage::{KeyId, Storage};
use crate::json::{Json, JsonText, escape};
use crate::runtime::teardown;

/// How the value of an entry is wrapped.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Wrapping {
    /// The value's own JSON.
    Bare,
    /// `[value, index]`, in an UnorderedMap of SDK 0.5.
    Pair,
    /// `[text, index]`, where the string `text` holds the value's JSON, in a later UnorderedMap.
    PairWithText,
}

/// The other keys that one slot of an unordered collection names.
#[derive(Clone, Copy)]
pub(super) struct RelatedKeys {
    pub(super) value: Option<(KeyId, Wrapping)>,
    /// The key that holds the slot's index.
    pub(super) index: Option<KeyId>,
}

/// A collection with its keys.
pub(super) struct Collection {
    pub(super) descriptor: Descriptor,
    /// A number that descriptors of one kind and prefix share, whatever their lengths.
    pub(super) identity: usize,
    pub(super) slots: Vec<Slot>,
    /// In an unordered collection, the related keys of each of `slots`.
    pub(super) related: Vec<RelatedKeys>,
    /// For a lookup: its position in `lookup_keys`, and the length of its prefix in bytes.
    pub(super) lookup: Option<(usize, usize)>,
}

#[derive(Default)]
pub(super) struct Collections {
    pub(super) list: Vec<Collection>,
    /// The position in `list` of each descriptor's collection.
    pub(super) numbers: HashMap<Descriptor, usize>,
    /// The keys of each lookup.
    pub(super) lookup_keys: Vec<Vec<KeyId>>,
    /// Whether some collection or key can be reached in more than one way.
    pub(super) has_sharing: bool,
}

/// The search for collections. It keeps a work list, since collections can nest to any depth.
struct Discovery<'s, 'a> {
    claims: Claims<'s, 'a>,
    schema: Option<&'s Schema>,
    sdk: Option<Sdk>,
    found: Collections,
    identities: HashMap<(Kind, String), usize>,
    /// The collections whose values are still to be searched, each with its elements' type.
    waiting: Vec<(usize, &'s Type)>,
    /// The collections that have been queued, each with the type that its elements were taken for.
    searched: HashSet<(usize, *const Type)>,
    /// The keys that hold descriptors and have been searched, each with the type it was taken for.
    searched_keys: HashSet<(KeyId, *const Type)>,
    /// For each key, whether its value is worth searching.
    may_hold_descriptor: Vec<bool>,
}

pub(super) fn discover<'s>(
    storage: &'s Storage<'_>,
    state: KeyId,
    root: &Json<'_>,
    schema: Option<&'s Schema>,
    sdk: Option<Sdk>,
    chosen: Option<&Chosen<'s>>,
    warnings: &mut Warnings,
) -> Result<Collections> {
    let claims = Claims::new(storage, Some(state));
    let mut discovery = Discovery {
        claims,
        schema,
        sdk,
        found: Collections::default(),
        identities: HashMap::default(),
        waiting: Vec::new(),
        searched: HashSet::default(),
        searched_keys: HashSet::default(),
        may_hold_descriptor: storage.test_values(may_hold_descriptor)?,
    };
    discovery.search_members(root, schema.map_or(Type::ANY, Schema::contract_type), state)?;
    // No slot need lead to a chosen entry, since it may have been fetched alone.
    if let Some(Chosen { entries, element, .. }) = chosen {
        for (id, wrapping) in entries.iter().filter_map(|entry| entry.value) {
            discovery.search_value(id, wrapping, element)?;
        }
    }
    while let Some((number, element)) = discovery.waiting.pop() {
        discovery.search_collection(number, element)?;
    }
    teardown::release(discovery.identities);
    let Discovery { claims, mut found, .. } = discovery;
    found.has_sharing |= claims.has_repeated_claim;
    let Some(chosen) = chosen else {
        return Ok(Collections { lookup_keys: claims.assign(|_, _| true, warnings), ..found });
    };
    // Who owns the keys that were not asked for is of no concern.
    found.lookup_keys = claims.assign(|_, _| true, &mut Warnings::default());
    let collection = found.numbers.get(&chosen.descriptor).map(|&number| &found.list[number]);
    if let Some((lookup, _)) = collection.and_then(|collection| collection.lookup) {
        found.lookup_keys[lookup] = chosen.entries.iter().map(|entry| entry.id).collect();
    }
    Ok(found)
}

/// Rules most values out without parsing them: a descriptor has the member `prefix` or `keyPrefix`,
/// perhaps written with `\u00..` escapes.
#[inline]
fn may_hold_descriptor(bytes: &[u8]) -> bool {
    static NEEDLES: std::sync::LazyLock<[memchr::memmem::Finder<'static>; 2]> =
        std::sync::LazyLock::new(|| ["refix", "\\u00"].map(memchr::memmem::Finder::new));
    const MIN_DESCRIPTOR_BYTES: usize = r#"{"keyPrefix":""}"#.len();
    bytes.len() >= MIN_DESCRIPTOR_BYTES && NEEDLES.iter().any(|needle| needle.find(bytes).is_some())
}

/// The value and the index of `[value, index]`.
#[inline]
pub(super) fn as_pair<'j, 'a>(
    entry: &'j Json<'a>,
    wrapping: Wrapping,
) -> Option<(&'j Json<'a>, &'a str)> {
    let Json::Array(elements) = entry else { return None };
    let [value, Json::Number(index)] = &elements[..] else { return None };
    (wrapping == Wrapping::Pair || matches!(value, Json::String(_))).then_some((value, index))
}

/// The key that a slot of an UnorderedMap holds. A number stands for its digits.
#[inline]
pub(super) fn key_in_slot(text: &str) -> Option<JsonText<'_>> {
    if let Some(inside) = text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'))
        && escape::unescaped_run(inside.as_bytes()) == inside.len()
    {
        return Some(JsonText { escaped: inside });
    }
    match Json::try_parse(text).ok()?? {
        Json::String(key) => Some(key),
        Json::Number(_) | Json::Bool(_) | Json::Null => Some(JsonText { escaped: text.trim() }),
        Json::Array(_) | Json::Object(_) => None,
    }
}

impl<'s> Discovery<'s, '_> {
    fn search(&mut self, value: &Json<'_>, declared: &'s Type, source: KeyId) -> Result<()> {
        match value {
            Json::Array(elements) => elements
                .iter()
                .try_for_each(|element| self.search(element, declared.array_element(), source)),
            Json::Object(_) => match Descriptor::read(value).filter(|_| !declared.is_object()) {
                Some(descriptor) => self.visit(descriptor, declared.collection_element(), source),
                None => self.search_members(value, declared, source),
            },
            _ => Ok(()),
        }
    }

    fn search_members(
        &mut self,
        object: &Json<'_>,
        declared: &'s Type,
        source: KeyId,
    ) -> Result<()> {
        let Json::Object(members) = object else { return Ok(()) };
        members.iter().try_for_each(|(name, member)| {
            self.search(member, declared.member(*name, self.schema), source)
        })
    }

    fn visit(&mut self, descriptor: Descriptor, element: &'s Type, source: KeyId) -> Result<()> {
        let number = match self.found.numbers.get(&descriptor) {
            Some(&number) => {
                self.found.has_sharing = true;
                number
            }
            None => {
                let collection = self.claim(descriptor.clone())?;
                self.found.numbers.insert(descriptor, self.found.list.len());
                self.found.list.push(collection);
                self.found.list.len() - 1
            }
        };
        let collection = &self.found.list[number];
        if let Some((lookup, _)) = collection.lookup {
            self.claims.note_source(lookup, source);
        }
        // The elements of a set are never looked into.
        if collection.descriptor.kind != Kind::UnorderedSet
            && self.searched.insert((number, element))
        {
            self.waiting.push((number, element));
        }
        Ok(())
    }

    fn search_collection(&mut self, number: usize, element: &'s Type) -> Result<()> {
        let (collection, storage) = (&self.found.list[number], self.claims.storage);
        let values: Vec<(KeyId, Wrapping)> = match (collection.descriptor.kind, collection.lookup) {
            (Kind::Vector, _) => {
                collection.slots.iter().map(|slot| (slot.id, Wrapping::Bare)).collect()
            }
            (_, Some(_)) => storage
                .with_prefix(&self.lookup_prefix(&collection.descriptor))
                .map(|id| (id, Wrapping::Bare))
                .collect(),
            _ => collection.related.iter().filter_map(|related| related.value).collect(),
        };
        self.claims.budget.spend(values.len())?;
        for (id, wrapping) in values {
            if self.may_hold_descriptor[id]
                && storage.key(id) != super::STATE_KEY
                && self.searched_keys.insert((id, element))
            {
                self.search_value(id, wrapping, element)?;
            }
        }
        Ok(())
    }

    fn search_value(&mut self, id: KeyId, wrapping: Wrapping, declared: &'s Type) -> Result<()> {
        let stored = StoredText::read(self.claims.storage.value(id), self.sdk);
        let Some(entry) = Json::try_parse(&stored.text)? else { return Ok(()) };
        match (wrapping, as_pair(&entry, wrapping)) {
            (Wrapping::Bare, _) => self.search(&entry, declared, id),
            (Wrapping::Pair, Some((value, _))) => self.search(value, declared, id),
            (_, Some((Json::String(text), _))) => Json::try_parse(&text.text())?
                .map_or(Ok(()), |value| self.search(&value, declared, id)),
            _ => Ok(()),
        }
    }

    /// The bytes that a lookup's keys start with: its prefix in UTF-8 or, if a release before 0.7 is
    /// named, in whichever charset some key has it.
    fn lookup_prefix(&self, descriptor: &Descriptor) -> Vec<u8> {
        let prefix = descriptor.prefix.as_str();
        let is_in_use =
            |spelling: &[u8]| self.claims.storage.with_prefix(spelling).next().is_some();
        match self.sdk {
            Some(sdk)
                if sdk < Sdk::V0_7
                    && !prefix.is_ascii()
                    && !is_in_use(prefix.as_bytes())
                    && let Some(latin1) = Charset::Latin1.encode(prefix) =>
            {
                latin1.into_owned()
            }
            _ => prefix.into(),
        }
    }

    /// Claims the keys that a descriptor names exactly.
    fn claim(&mut self, descriptor: Descriptor) -> Result<Collection> {
        let (prefix, length) = (descriptor.prefix.as_str(), descriptor.length);
        let (mut slots, mut related, mut lookup) = (Vec::new(), Vec::new(), None);
        match (descriptor.kind, descriptor.values_length) {
            (Kind::LookupMap | Kind::LookupSet, _) => {
                let prefix = self.lookup_prefix(&descriptor);
                lookup = Some((self.claims.add_lookup(prefix.clone()), prefix.len()));
            }
            (Kind::Vector, _) => slots = self.slots(prefix, "", length)?,
            (Kind::UnorderedSet, _) => {
                slots = self.slots(prefix, "e", length)?;
                related = slots
                    .iter()
                    .map(|slot| RelatedKeys { value: None, index: self.set_index(prefix, slot.id) })
                    .collect();
            }
            (Kind::UnorderedMap, None) => {
                slots = self.slots(prefix, "u", length)?;
                related = slots
                    .iter()
                    .map(|slot| RelatedKeys { value: self.map_entry(prefix, slot.id), index: None })
                    .collect();
            }
            (Kind::UnorderedMap, Some(values_length)) => {
                slots = self.slots(prefix, "k", length)?;
                let values = self.slots(prefix, "v", values_length)?;
                let value_at = |index| {
                    values
                        .binary_search_by_key(&index, |value| value.index)
                        .ok()
                        .map(|at| (values[at].id, Wrapping::Bare))
                };
                related = slots
                    .iter()
                    .map(|slot| RelatedKeys {
                        value: value_at(slot.index),
                        index: self.json_key(prefix, b"i", slot.id),
                    })
                    .collect();
            }
        }
        let identity = *self
            .identities
            .entry((descriptor.kind, descriptor.prefix.clone()))
            .or_insert(self.found.list.len());
        self.found.has_sharing |= identity != self.found.list.len();
        Ok(Collection { descriptor, identity, slots, related, lookup })
    }

    /// Claims the slots under `prefix` and `suffix`. In a slot's key the index is four bytes, and
    /// the prefix is Latin-1, unless a release before 0.7 made it of a call's arguments.
    fn slots(&mut self, prefix: &str, suffix: &str, length: u32) -> Result<Vec<Slot>> {
        let mut claim = |prefix: &[u8]| {
            self.claims.claim_slots(&[prefix, suffix.as_bytes()].concat(), 4, length.into())
        };
        let slots = match Charset::Latin1.encode(prefix) {
            Some(latin1) => claim(&latin1)?,
            None => Vec::new(),
        };
        if slots.is_empty() && !prefix.is_ascii() && self.sdk.is_none_or(|sdk| sdk < Sdk::V0_7) {
            return claim(prefix.as_bytes());
        }
        Ok(slots)
    }

    /// Claims the key that ends in the JSON which `slot` holds, as the older releases write keys.
    fn json_key(&mut self, prefix: &str, suffix: &[u8], slot: KeyId) -> Option<KeyId> {
        let json = self.claims.storage.value(slot);
        Charset::spellings(self.sdk, prefix)
            .find_map(|prefix| self.claims.claim(&[&prefix, suffix, json]))
    }

    /// Claims the key that holds the index of an UnorderedSet's element.
    fn set_index(&mut self, prefix: &str, slot: KeyId) -> Option<KeyId> {
        if self.sdk.is_none_or(|sdk| sdk >= Sdk::V0_7) {
            let mut list = Vec::with_capacity(64);
            write_decimal_list(self.claims.storage.value(slot), &mut list);
            let id = self.claims.claim(&[prefix.as_bytes(), b"i", &list]);
            if id.is_some() || self.sdk.is_some() {
                return id;
            }
        }
        self.json_key(prefix, b"i", slot)
    }

    /// Claims the key that holds an UnorderedMap's value. The form of the key that is found tells
    /// the release, and so how the value is wrapped.
    fn map_entry(&mut self, prefix: &str, slot: KeyId) -> Option<(KeyId, Wrapping)> {
        if self.sdk.is_none_or(|sdk| sdk >= Sdk::V0_6) {
            let id = self.string_key(prefix, slot);
            if id.is_some() || self.sdk.is_some() {
                return id.map(|id| (id, Wrapping::PairWithText));
            }
        }
        self.json_key(prefix, b"m", slot).map(|id| (id, Wrapping::Pair))
    }

    /// Claims the key that ends in the unquoted string which `slot` holds, as releases from 0.6 on
    /// write keys.
    fn string_key(&mut self, prefix: &str, slot: KeyId) -> Option<KeyId> {
        let stored = StoredText::read(self.claims.storage.value(slot), self.sdk);
        let key = key_in_slot(&stored.text)?;
        Charset::candidates(self.sdk, key.escaped).find_map(|charset| {
            let key = charset.encode_string(key)?;
            Charset::spellings(self.sdk, prefix)
                .find_map(|prefix| self.claims.claim(&[&prefix, b"m", &key]))
        })
    }
}
