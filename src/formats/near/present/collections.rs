//! Collections and their entries, with the gaps and cycles that storage can have.

use std::ops::Range;

use super::{Contract, Form, Key, Layout, Presenter};
use crate::diagnostic::Result;
use crate::diagnostic::wording::{count, quote};
use crate::event::{Scalar, Sink};
use crate::formats::near::claims::Slot;
use crate::formats::near::storage::KeyId;
use crate::limits::NEAR_ENTRY_BYTES;

impl<C: Contract, S: Sink> Presenter<'_, C, S> {
    /// Whether `collection` is met again inside itself. If so, this warns, and the caller shows the
    /// descriptor as it is stored.
    pub(in crate::formats::near) fn is_cycle(&mut self, collection: &C::Handle) -> bool {
        let info = self.contract.info(collection);
        let is_open = self.open.iter().any(|open| open.identity == info.identity);
        if is_open {
            self.warn("cycle", || {
                format!(
                    "the {} with the prefix {} holds itself, and is left as stored there",
                    info.kind,
                    quote(info.prefix)
                )
            });
        }
        is_open
    }

    /// Shows a collection's entries here or, in the records layout, after the open record.
    pub(in crate::formats::near) fn collection(&mut self, collection: C::Handle) -> Result<()> {
        if self.layout == Layout::Records {
            self.defer(collection);
            return Ok(());
        }
        let info = self.contract.info(&collection);
        let is_tagged = self.layout == Layout::Tagged;
        if is_tagged {
            self.sink.begin_object("");
            self.sink.member("$collection", Scalar::Escaped(info.kind));
            self.sink.member("prefix", Scalar::Text(info.prefix));
            self.sink.escaped_key("entries");
        }
        let entries = |this: &mut Self| this.entries_of(&collection);
        if info.form == Form::Object && !is_tagged {
            self.object(entries)?
        } else {
            self.array(entries)?
        }
        if is_tagged {
            self.sink.end_object();
        }
        Ok(())
    }

    /// Shows a lazy value, which is stored under a key of its own, as if it stood here.
    pub(in crate::formats::near) fn in_place(&mut self, collection: &C::Handle) -> Result<()> {
        self.deeper(|this| this.entries_of(collection))
    }

    pub(super) fn entries_of(&mut self, collection: &C::Handle) -> Result<()> {
        if let Some(part) = self.part {
            if !self.is_record_wanted && !part.leads_through(&self.path.table) {
                return Ok(());
            }
            self.contract.note_needs(collection, part);
        }
        let info = self.contract.info(collection);
        self.budget.spend(1)?;
        if self.shown.mark_collection(info.identity) {
            self.warn("shared", || {
                format!(
                    "another {} has the prefix {} too, and both show its entries",
                    info.kind,
                    quote(info.prefix)
                )
            });
        }
        self.open.push(info);
        self.all_entries(collection)?;
        self.open.pop();
        Ok(())
    }

    /// Shows an entry of the open collection. `sources` are the storage keys that it is read from.
    /// In a set, `value` is not called.
    #[inline]
    pub(in crate::formats::near) fn entry(
        &mut self,
        key: Key<'_, C::Key>,
        sources: &[Option<KeyId>],
        value: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let mut size = 0;
        for &id in sources.iter().flatten() {
            self.mark_key(id, None);
            size += self.storage.size_of(id);
        }
        self.budget.spend(1 + size / NEAR_ENTRY_BYTES)?;
        match (self.layout, self.open.last().map_or(Form::List, |open| open.form), &key) {
            (Layout::Records, form, _) => {
                self.entry_record(&key, sources, form == Form::Set, value)
            }
            (_, Form::List, _) => self.step(&key, value),
            (_, Form::Set, _) => self.key(&key),
            (Layout::Document, Form::Object, Key::Name(name)) => {
                self.sink.escaped_key(name);
                self.step(&key, value)
            }
            _ => {
                self.sink.begin_array("");
                self.key(&key)?;
                self.step(&key, value).map(|()| self.sink.end_array())
            }
        }
    }

    /// Calls `entry` for each slot at `positions`, and marks each run of absent ones below
    /// `length`.
    pub(in crate::formats::near) fn slots(
        &mut self,
        slots: &[Slot],
        positions: Range<usize>,
        length: u64,
        mut entry: impl FnMut(&mut Self, usize, Slot) -> Result<()>,
    ) -> Result<()> {
        let mut next = slots[..positions.start].last().map_or(0, |before| before.index + 1);
        for (position, &slot) in slots.iter().enumerate().take(positions.end).skip(positions.start)
        {
            self.missing_slots(slot.index - next);
            entry(self, position, slot)?;
            next = slot.index + 1;
        }
        if positions.end >= slots.len() {
            self.missing_slots(length - next);
        }
        Ok(())
    }

    #[inline]
    fn missing_slots(&mut self, slots: u64) {
        if slots > 0 {
            self.warn("missing slots", || format!("{} missing", count(slots, "slot")));
            // An absent slot has no record, and in a map not even a name.
            if self.open.last().is_some_and(|open| matches!(open.form, Form::List | Form::Set)) {
                self.path.elements += 1;
                if self.layout != Layout::Records {
                    self.missing(slots);
                }
            }
        }
    }

    /// Shows `{"$missing": 1}` for a map's key, or a lazy value, whose value is not in storage.
    pub(in crate::formats::near) fn missing_value(&mut self) {
        self.warn("missing value", || "a value is missing".to_owned());
        self.missing(1);
    }

    fn missing(&mut self, how_many: u64) {
        self.sink.begin_object("");
        self.sink.member("$missing", Scalar::Unsigned(how_many));
        self.sink.end_object();
    }

    pub(in crate::formats::near) fn key(&mut self, key: &Key<'_, C::Key>) -> Result<()> {
        match key {
            Key::Index(index) => self.sink.derived(Scalar::Unsigned(*index)),
            Key::Name(name) => self.sink.derived(Scalar::Escaped(name)),
            Key::Value(value) => self.contract.emit_key(value, self)?,
        }
        Ok(())
    }

    /// Warns that the stored index of a slot is absent or wrong. The slot is shown regardless.
    pub(in crate::formats::near) fn warn_wrong_index(&mut self, slot: Slot) {
        self.warn("index", || {
            format!("the index of slot {} is absent, or disagrees with the slot", slot.index)
        });
    }
}
