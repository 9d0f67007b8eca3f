//! Finds the entries that `--key` names in a JavaScript contract, by computing their storage keys.

use std::borrow::Cow;

use super::STATE_KEY;
use super::descriptor::{Descriptor, Kind};
use super::discover::{Wrapping, as_pair};
use super::schema::{Schema, Type};
use super::sdk::{Charset, Sdk, StoredText, set_element, write_decimal_list};
use crate::binary::integer::is_decimal;
use crate::diagnostic::{Result, Warnings};
use crate::formats::near::part::{Part, member_path, parse_index};
use crate::formats::near::storage::{KeyId, Storage};
use crate::formats::near::writer::only_member;
use crate::json::{Json, escape};

/// The collection that `--key` is for, and the entries that it names, in the collection's order.
pub(super) struct Chosen<'s> {
    pub(super) descriptor: Descriptor,
    pub(super) element: &'s Type,
    pub(super) entries: Vec<ChosenEntry<'s>>,
}

pub(super) struct ChosenEntry<'s> {
    pub(super) typed: &'s str,
    /// The entry's index, if the collection has slots and the entry tells which is its own.
    pub(super) index: u64,
    /// The storage key that was found: a slot for a Vector or an UnorderedSet.
    pub(super) id: KeyId,
    /// Where the value is, unless it is missing or the collection is a set.
    pub(super) value: Option<(KeyId, Wrapping)>,
}

type Own<'s> = Vec<(String, (Descriptor, &'s Type))>;

pub(super) fn choose<'s>(
    part: &Part<'s>,
    storage: &Storage<'_>,
    root: &Json<'_>,
    schema: Option<&'s Schema>,
    sdk: Option<Sdk>,
    warnings: &mut Warnings,
) -> Result<Chosen<'s>> {
    let mut own = Own::new();
    list_own(root, "", schema.map_or(Type::ANY, Schema::contract_type), schema, &mut own);
    let (descriptor, declared) = part.keyed_collection(own)?;
    let finder = Finder { part, storage, sdk, descriptor: &descriptor };
    let mut entries = part.entries(|typed| finder.entry(typed, declared), warnings)?;
    entries.sort_by_key(|entry| (entry.index, entry.id));
    entries.dedup_by_key(|entry| entry.id);
    Ok(Chosen { descriptor, element: declared.collection_element(), entries })
}

/// Lists the collections that are reached from `object` through members alone.
fn list_own<'s>(
    object: &Json<'_>,
    path: &str,
    declared: &'s Type,
    schema: Option<&'s Schema>,
    own: &mut Own<'s>,
) {
    let Json::Object(members) = object else { return };
    for (name, member) in members {
        let (path, declared) = (member_path(path, &name.text()), declared.member(*name, schema));
        match Descriptor::read(member).filter(|_| !declared.is_object()) {
            Some(descriptor) => own.push((path, (descriptor, declared))),
            None => list_own(member, &path, declared, schema, own),
        }
    }
}

/// Seeks entries of one collection. Without `--sdk`, a key is sought in its newest spelling first.
struct Finder<'f> {
    part: &'f Part<'f>,
    storage: &'f Storage<'f>,
    sdk: Option<Sdk>,
    descriptor: &'f Descriptor,
}

impl Finder<'_> {
    fn entry<'s>(&self, typed: &'s str, declared: &Type) -> Result<Option<ChosenEntry<'s>>> {
        let entry = |index, id, value| ChosenEntry { typed, index, id, value };
        let bare = |id| Some((id, Wrapping::Bare));
        let length = self.descriptor.length;
        Ok(match (self.descriptor.kind, self.descriptor.values_length) {
            (Kind::Vector, _) => {
                let index = parse_index(typed)?;
                self.slot("", index, length).map(|id| entry(index, id, bare(id)))
            }
            (Kind::LookupMap | Kind::LookupSet, _) => {
                self.lookup_key(typed, declared.collection_kind()).map(|id| entry(0, id, bare(id)))
            }
            (Kind::UnorderedSet, _) => {
                self.set_slot(typed).map(|(index, id)| entry(index, id, None))
            }
            (Kind::UnorderedMap, None) => {
                self.map_value(typed).map(|(index, value)| entry(index, value.0, Some(value)))
            }
            (Kind::UnorderedMap, Some(values_length)) => {
                let keys = json_keys(typed).flat_map(|json| self.keys("i", &json, ()));
                self.part.find_first(self.storage, keys, |_, ()| true).and_then(|(id, ())| {
                    let index = self.stored_index(id).filter(|&index| index < length.into())?;
                    Some(entry(index, id, self.slot("v", index, values_length).and_then(bare)))
                })
            }
        })
    }

    fn may_be_before(&self, release: Sdk) -> bool {
        self.sdk.is_none_or(|sdk| sdk < release)
    }

    fn may_be_from(&self, release: Sdk) -> bool {
        self.sdk.is_none_or(|sdk| sdk >= release)
    }

    /// The spellings of the key that is the prefix, `suffix` and `text`, each with `label`.
    fn keys<T: Clone>(&self, suffix: &str, text: &str, label: T) -> Vec<(Vec<u8>, T)> {
        let mut keys = Vec::new();
        for text in Charset::spellings(self.sdk, text) {
            for prefix in Charset::spellings(self.sdk, &self.descriptor.prefix) {
                keys.push(([&prefix, suffix.as_bytes(), &text].concat(), label.clone()));
            }
        }
        keys
    }

    /// The keys that a set may have for the element `typed`, each with the element's JSON.
    fn set_keys(&self, suffix: &str, typed: &str) -> Vec<(Vec<u8>, Option<String>)> {
        let (elements, mut keys) = (elements(typed), Vec::new());
        for json in elements.iter().filter(|_| self.may_be_from(Sdk::V0_7)) {
            let mut key = [&self.descriptor.prefix, suffix].concat().into_bytes();
            write_decimal_list(json.as_bytes(), &mut key);
            keys.push((key, Some(json.clone())));
        }
        for json in elements.iter().filter(|_| self.may_be_before(Sdk::V0_7)) {
            keys.extend(self.keys(suffix, json, Some(json.clone())));
        }
        keys
    }

    fn is_text(&self, bytes: &[u8], text: &str) -> bool {
        StoredText::read(bytes, self.sdk).text == text
    }

    fn stored_index(&self, id: KeyId) -> Option<u64> {
        Some(u32::from_le_bytes(self.storage.value(id).try_into().ok()?).into())
    }

    fn slot(&self, suffix: &str, index: u64, length: u32) -> Option<KeyId> {
        let index = u32::try_from(index).ok().filter(|&index| index < length)?;
        let prefix = self.descriptor.prefix.as_str();
        let as_argument = self.may_be_before(Sdk::V0_7).then_some(Cow::Borrowed(prefix.as_bytes()));
        let prefixes = Charset::Latin1.encode(prefix).into_iter().chain(as_argument);
        let keys = prefixes
            .map(|prefix| ([&prefix, suffix.as_bytes(), &index.to_le_bytes()].concat(), ()));
        self.part.find_first(self.storage, keys, |_, ()| true).map(|(id, ())| id)
    }

    /// A LookupMap and a LookupSet have the same descriptor, so the key is sought as a map's, and
    /// then as a set's, whose value is empty.
    fn lookup_key(&self, typed: &str, declared: Option<Kind>) -> Option<KeyId> {
        let mut keys = Vec::new();
        if declared != Some(Kind::LookupSet) {
            if !self.may_be_from(Sdk::V0_6) {
                keys.extend(self.keys("", &quoted(typed), None));
            }
            keys.extend(self.keys("", typed, None));
        }
        keys.extend(self.set_keys("", typed));
        let fits = |id, element: &Option<String>| {
            let (key, value) = (self.storage.key(id), self.storage.value(id));
            let Some(json) = element else { return !value.is_empty() && key != STATE_KEY };
            let mut prefixes = Charset::spellings(self.sdk, &self.descriptor.prefix);
            let rest = prefixes.find_map(|prefix| key.strip_prefix(&*prefix));
            value.is_empty()
                && rest.is_some_and(|rest| self.is_text(&set_element(rest, self.sdk), json))
        };
        self.part.find_first(self.storage, keys, fits).map(|(id, _)| id)
    }

    /// The slot of an UnorderedSet's element. `remove` may leave an index behind, so the slot
    /// decides.
    fn set_slot(&self, typed: &str) -> Option<(u64, KeyId)> {
        let (id, json) =
            self.part.find_first(self.storage, self.set_keys("i", typed), |_, _| true)?;
        let index = self.stored_index(id)?;
        let slot = self.slot("e", index, self.descriptor.length)?;
        self.is_text(self.storage.value(slot), &json?).then_some((index, slot))
    }

    /// The index and the value of an UnorderedMap's entry.
    fn map_value(&self, typed: &str) -> Option<(u64, (KeyId, Wrapping))> {
        let mut keys = Vec::new();
        if self.may_be_from(Sdk::V0_6) {
            keys.extend(self.keys("m", typed, Wrapping::PairWithText));
        }
        if self.may_be_before(Sdk::V0_6) {
            keys.extend(json_keys(typed).flat_map(|json| self.keys("m", &json, Wrapping::Pair)));
        }
        // `clear` sets the entries to `null`, and keeps their keys.
        let is_live = |id, _: &Wrapping| self.storage.value(id) != b"null";
        let (id, wrapping) = self.part.find_first(self.storage, keys, is_live)?;
        let stored = StoredText::read(self.storage.value(id), self.sdk);
        let entry = Json::try_parse(&stored.text).ok().flatten();
        let index = entry.and_then(|entry| as_pair(&entry, wrapping)?.1.parse().ok()).unwrap_or(0);
        (index < self.descriptor.length.into()).then_some((index, (id, wrapping)))
    }
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", escape::escape(text))
}

/// The JSON that a map's key `typed` may have: that of a string, or of a number.
fn json_keys(typed: &str) -> impl Iterator<Item = String> {
    let is_number = matches!(Json::try_parse(typed), Ok(Some(Json::Number(_))));
    [quoted(typed)].into_iter().chain(is_number.then(|| typed.to_owned()))
}

/// The JSON of each element that a record would spell as `typed`: itself, a string, a bigint or a
/// date. What a serializer of the contract's own wrote is spelled as `{"$text": ...}`.
fn elements(typed: &str) -> Vec<String> {
    let json = Json::try_parse(typed).ok().flatten();
    if let Some(raw) = json.as_ref().and_then(|json| only_member(json, "$text")?.as_text()) {
        return vec![raw.into_owned()];
    }
    let is_date = typed.contains('T') && typed.contains(':') && typed.ends_with('Z');
    let brand = |name| format!(r#"{{"value":{},"typeInfo":"{name}"}}"#, quoted(typed));
    let spellings = [
        json.map(|_| compact(typed)),
        Some(quoted(typed)),
        is_decimal(typed).then(|| brand("bigint")),
        is_date.then(|| brand("date")),
    ];
    spellings.into_iter().flatten().collect()
}

/// Valid `json` without the blanks outside its strings.
fn compact(json: &str) -> String {
    let (mut is_in_string, mut is_escaped) = (false, false);
    let is_kept = |&character: &char| {
        is_in_string ^= character == '"' && !is_escaped;
        is_escaped = character == '\\' && !is_escaped;
        is_in_string || !character.is_ascii_whitespace()
    };
    json.chars().filter(is_kept).collect()
}
