//! The entries of each kind of collection.

use std::borrow::Cow;
use std::ops::Range;

use super::{Handle, JsContract, LATIN_1_WARNING, Out, emit_if_plain};
use crate::diagnostic::Result;
use crate::event::Sink;
use crate::formats::near::claims::Slot;
use crate::formats::near::js::descriptor::Kind;
use crate::formats::near::js::discover::{Partners, Wrapping, as_pair, key_in_slot};
use crate::formats::near::js::schema::Type;
use crate::formats::near::js::sdk::{Sdk, StoredText, read_decimal_list};
use crate::formats::near::present::{Contract, Form, Heading, Key, Presenter};
use crate::formats::near::storage::KeyId;
use crate::json::{Json, escape};

impl<'s> Contract for JsContract<'s> {
    type Handle = Handle<'s>;
    /// The JSON of a set's element.
    type Key = Cow<'s, [u8]>;

    fn heading(&self, handle: &Handle<'s>) -> Heading<'_> {
        let form = match handle.kind {
            Kind::Vector => Form::List,
            Kind::LookupSet | Kind::UnorderedSet => Form::Set,
            Kind::LookupMap | Kind::UnorderedMap => Form::Object,
        };
        Heading {
            kind: handle.kind.name(),
            prefix: &self.collections.list[handle.number].descriptor.prefix,
            form,
            identity: self.collections.list[handle.number].identity,
        }
    }

    fn independent_entries(&self, handle: &Handle<'s>) -> usize {
        // Which of two collections is warned of, and where the budget runs out, would depend on
        // which thread comes first.
        if self.collections.has_sharing {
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
            kind => out.slots(
                &collection.slots,
                positions,
                collection.descriptor.length.into(),
                |out, position, slot| match kind {
                    Kind::Vector => out.entry(Key::Index(slot.index), &[Some(slot.id)], |out| {
                        self.bare_value(slot.id, handle.element, out)
                    }),
                    Kind::UnorderedSet => {
                        let index = collection.partners[position].index;
                        self.check_index(slot, index, out);
                        out.entry(
                            Key::Value(self.storage.value(slot.id).into()),
                            &[Some(slot.id), index],
                            |_| Ok(()),
                        )
                    }
                    _ => self.map_entry(
                        slot,
                        collection.partners[position],
                        collection.descriptor.values_length.is_some(),
                        handle.element,
                        out,
                    ),
                },
            ),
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
            let is_json = |bytes: &[u8]| {
                str::from_utf8(bytes).is_ok_and(|text| matches!(Json::try_parse(text), Ok(Some(_))))
            };
            let listed = read_decimal_list(rest).filter(|json| {
                self.sdk
                    .map_or_else(|| rest.contains(&b',') || is_json(json), |sdk| sdk >= Sdk::V0_7)
            });
            out.entry(Key::Value(listed.map_or(rest.into(), Cow::Owned)), &[Some(id)], |_| Ok(()))?;
        }
        Ok(())
    }

    fn check_index<S: Sink>(&self, slot: Slot, index: Option<KeyId>, out: Out<'_, '_, 's, S>) {
        if index.is_none_or(|id| self.storage.value(id) != (slot.index as u32).to_le_bytes()) {
            out.warn_of_index(slot);
        }
    }

    fn map_entry<S: Sink>(
        &self,
        slot: Slot,
        partners: Partners,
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
            self.check_index(slot, partners.index, out);
        }
        out.entry(
            Key::Name(name),
            &[Some(slot.id), partners.value.map(|(id, _)| id), partners.index],
            |out| match partners.value {
                Some((id, Wrapping::Bare)) => self.bare_value(id, element, out),
                Some((id, Wrapping::PairWithText))
                    if let Some(inner) = self.usual_text(id, slot)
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
            },
        )
    }

    /// The `s` of `[s, i]` in one pass, if the pair is spelled as usual and `i` is right.
    #[inline]
    fn usual_text(&self, id: KeyId, slot: Slot) -> Option<Vec<u8>> {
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
            out.warn_of_index(slot);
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
        if emit_if_plain(text, Some(element), out) {
            return Ok(());
        }
        match Json::try_parse(text)? {
            Some(value) => self.value(&value, Some(element), out)?,
            None => out.raw_value(text.as_bytes(), "it is not JSON"),
        }
        Ok(())
    }
}
