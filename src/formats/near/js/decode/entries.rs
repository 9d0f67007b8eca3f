//! The entries of each kind of collection, as each release of the SDK stores them.

use std::ops::Range;

use super::{Handle, JsContract, LATIN_1_WARNING, Out};
use crate::diagnostic::Result;
use crate::event::Sink;
use crate::formats::near::claims::Slot;
use crate::formats::near::js::chosen::ChosenEntry;
use crate::formats::near::js::descriptor::Kind;
use crate::formats::near::js::discover::{RelatedKeys, Wrapping, as_pair, key_in_slot};
use crate::formats::near::js::schema::Type;
use crate::formats::near::js::sdk::{Sdk, StoredText, set_element};
use crate::formats::near::present::Key;
use crate::formats::near::storage::KeyId;
use crate::json::{Json, escape};

impl<'s> JsContract<'s> {
    /// Emits the entries at `positions` of a collection.
    #[inline]
    pub(super) fn entries_at<S: Sink>(
        &self,
        handle: &Handle<'s>,
        positions: Range<usize>,
        out: Out<'_, '_, 's, S>,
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

    /// The entries that `--key` names, if it is for this collection.
    pub(super) fn chosen_entries(&self, handle: &Handle<'s>) -> Option<&[ChosenEntry<'s>]> {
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

    pub(super) fn lookup_keys(&self, number: usize) -> Option<&[KeyId]> {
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
}
