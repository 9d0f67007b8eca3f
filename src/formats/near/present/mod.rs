//! Lays a state out: as one document with its collections in place, or as records.
//!
//! A [`Contract`] walks its own values and calls the [`Presenter`] at each member, collection and
//! entry. `parallel` shares a long collection among threads, `shown` tracks what has been shown,
//! `sizes` states what it takes in storage, `browsing` where it lies, and `filtered` applies
//! `--table`. Where there is no state to start from, `ownerless` shows people what `guess` can see
//! in the bytes, and `balances` points out a token's accounts.

mod balances;
mod browsing;
mod contract;
mod filtered;
mod guess;
mod ownerless;
mod parallel;
mod shown;
mod sizes;

pub(super) use balances::note_balances;
pub(super) use contract::{CollectionInfo, Contract, Form, Key};
pub(super) use filtered::Filtered;
pub(super) use shown::Shown;

use std::collections::BTreeSet;
use std::fmt::Display;
use std::ops::Range;

use super::claims::{Budget, Slot};
use super::part::Part;
use super::storage::{KeyId, Storage, escape_bytes};
use crate::diagnostic::wording::{count, quote};
use crate::diagnostic::{Error, Result, Step, Warnings};
use crate::event::{Audience, BytesFormat, SETTING, Scalar, Sink, TableFilter, VARIANT};
use crate::json::escape;
use crate::limits::{JSON_DEPTH, NEAR_DEPTH, NEAR_ENTRY_BYTES};

pub(super) const STATE: &str = "STATE";
/// The member, or the table, for the keys that no collection owns.
pub(super) const UNCLAIMED: &str = "$unclaimed";

/// The shape of the output.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Layout {
    /// One object, with each collection's entries in place of its descriptor.
    #[default]
    Document,
    /// The document with the kinds and prefixes of collections, and with marked bigints and dates,
    /// so that `encode` can restore the storage.
    Tagged,
    /// A record for each field of the state, and for each entry of a collection.
    Records,
}

/// The storage to show and how to show it, which is the same for both SDKs.
#[derive(Clone, Copy)]
pub(super) struct StateView<'s> {
    pub(super) storage: &'s Storage<'s>,
    /// Whether the input is the value of `STATE` alone, so that no collection has its entries.
    pub(super) is_bare: bool,
    pub(super) layout: Layout,
    pub(super) tables: &'s TableFilter,
    /// What is wanted, if the rest of storage is to be left alone.
    pub(super) part: Option<&'s Part<'s>>,
}

/// The way from the contract's object to the value that is being shown.
#[derive(Clone)]
struct Path<K> {
    /// The name of the value's table: member names joined by `.`, with `[]` for each step into an
    /// entry or an element.
    table: String,
    /// The key or index of each `[]` step. Only the records layout keeps them.
    steps: Vec<Key<'static, K>>,
    depth: usize,
    /// The value's jq filter in the document layout. Only the browser is told it.
    filter: String,
    /// How many elements the open collection has so far in that layout.
    elements: usize,
}

/// A collection that was met inside a record, and its path. Records do not nest, so its entries
/// wait until that record has ended.
struct Deferred<C: Contract> {
    collection: C::Handle,
    path: Path<C::Key>,
}

/// The key of a lazy value. A hexdump shows it after the bytes of the record that holds the value.
struct LazyKey {
    path: String,
    identity: usize,
    id: KeyId,
}

/// Stands between an SDK's decoder and the sink, so that two SDKs and three layouts do not need six
/// decoders.
///
/// A decoder only says what it meets: a member, an element, a collection, an entry. The presenter
/// turns that into the events of the chosen [`Layout`]. It also does what needs a view of the whole
/// walk: it keeps the path that names tables and warnings, stops at cycles, enforces the limits on
/// depth and entries, and at the end lists the keys that were never shown.
pub(super) struct Presenter<'p, C: Contract, S> {
    pub(super) sink: &'p mut S,
    pub(super) warnings: &'p mut Warnings,
    pub(super) layout: Layout,
    contract: &'p C,
    storage: &'p Storage<'p>,
    tables: &'p TableFilter,
    part: Option<&'p Part<'p>>,
    /// The key of the contract's own object.
    state: Option<KeyId>,
    /// How much of it the browser has been sent, which is all of it again for each field.
    state_bytes_sent: usize,
    /// Whether the open record is of a wanted table. This is kept only for a `part`.
    is_record_wanted: bool,
    path: Path<C::Key>,
    /// The collections that are being shown, the innermost last.
    open: Vec<CollectionInfo<'p>>,
    shown: &'p Shown,
    /// Whether this presenter shows one chunk of a long collection, which is not split again.
    is_chunk: bool,
    budget: Budget,
    /// The collections that the open record names, to be shown after it.
    deferred: Vec<Deferred<C>>,
    lazy_keys: Vec<LazyKey>,
    /// The tables that have been met, against which the names in `--table` are checked.
    table_names: BTreeSet<String>,
    scratch: String,
}

impl<'p, C: Contract, S: Sink> Presenter<'p, C, S> {
    pub(super) fn new(
        contract: &'p C,
        storage: &'p Storage<'p>,
        shown: &'p Shown,
        layout: Layout,
        tables: &'p TableFilter,
        sink: &'p mut S,
        warnings: &'p mut Warnings,
    ) -> Self {
        Presenter {
            sink,
            warnings,
            layout,
            contract,
            storage,
            tables,
            part: None,
            state: None,
            state_bytes_sent: 0,
            is_record_wanted: false,
            path: Path {
                table: String::new(),
                steps: Vec::new(),
                depth: 0,
                filter: String::new(),
                elements: 0,
            },
            open: Vec::new(),
            shown,
            is_chunk: false,
            budget: Budget::for_storage(storage),
            deferred: Vec::new(),
            lazy_keys: Vec::new(),
            table_names: [STATE, UNCLAIMED].map(str::to_owned).into(),
            scratch: String::new(),
        }
    }

    /// Enters only the collections that `part` wants, if there is one, and lists no other keys.
    pub(super) fn only(self, part: Option<&'p Part<'p>>) -> Self {
        Presenter { part, ..self }
    }

    /// Shows the whole state. `fields` calls [`Presenter::field`] for each member of the object
    /// under the key `state`; all keys that it does not reach are unclaimed.
    pub(super) fn show_state(
        mut self,
        state: Option<KeyId>,
        fields: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        if self.layout != Layout::Records {
            self.sink.begin_item(STATE);
            self.sink.begin_object("");
        }
        self.state = state;
        if let Some(state) = state {
            self.mark_key(state, Some(STATE));
            self.show_state_bytes(state);
        }
        fields(&mut self)?;
        if self.part.is_none() {
            self.unclaimed(state.is_some())?;
        }
        if self.layout != Layout::Records {
            self.sink.end_object();
            self.sink.end_item();
        }
        // If the table of `--key` exists, its entries still need not hold the nested ones.
        let is_known = |name| self.table_names.contains(name);
        if self.part.is_some_and(Part::has_keys) && self.tables.names().any(is_known) {
            for name in self.tables.names().filter(|name| !self.table_names.contains(*name)) {
                self.warnings.add(format!("no table {} is under this --key", quote(name)));
            }
            return Ok(());
        }
        self.tables.require_known(self.table_names.iter().map(String::as_str))
    }

    /// Shows a member of the contract's own object.
    pub(super) fn field(
        &mut self,
        escaped_name: &str,
        value: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        if self.layout == Layout::Records {
            self.state_record(escaped_name, value)
        } else {
            self.member(escaped_name, value)
        }
    }

    /// Shows a member of an object, whose value may hold collections.
    #[inline]
    pub(super) fn member(
        &mut self,
        escaped_name: &str,
        value: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        self.sink.escaped_key(escaped_name);
        self.within_member(escaped_name, value)
    }

    #[inline]
    fn within_member(
        &mut self,
        escaped_name: &str,
        value: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let length = self.path.table.len();
        self.path.table.push_str(if self.path.depth == 0 && length == 0 { "" } else { "." });
        self.path.table.push_str(&escape::unescape(escaped_name));
        let filter_length = self.path.filter.len();
        self.extend_filter(&[Step::Field(escaped_name)]);
        value(self)?;
        self.shorten_filter(filter_length);
        self.path.table.truncate(length);
        Ok(())
    }

    /// Shows the value of an array's element or of an entry, with `key` added to the path.
    #[inline]
    pub(super) fn step(
        &mut self,
        key: &Key<'_, C::Key>,
        value: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let length = self.path.table.len();
        self.path.table.push_str("[]");
        if self.layout == Layout::Records {
            self.path.steps.push(key.to_owned());
        }
        let filter_length = self.path.filter.len();
        match key {
            Key::Index(index) => self.extend_filter(&[Step::Index(*index as usize)]),
            Key::Name(name) => self.extend_filter(&[Step::Field(name)]),
            Key::Value(_) => {}
        }
        value(self)?;
        self.shorten_filter(filter_length);
        self.path.steps.pop();
        self.path.table.truncate(length);
        Ok(())
    }

    #[inline]
    pub(super) fn object(&mut self, members: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        self.sink.begin_object("");
        self.deeper(members).map(|()| self.sink.end_object())
    }

    #[inline]
    pub(super) fn array(&mut self, elements: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        self.sink.begin_array("");
        self.deeper(elements).map(|()| self.sink.end_array())
    }

    /// Shows the JSON text that `write` makes, if it makes any, and returns whether it did. `write`
    /// is told how many levels of nesting are left.
    #[inline]
    pub(super) fn json(&mut self, write: impl FnOnce(usize, &mut String) -> Option<()>) -> bool {
        self.scratch.clear();
        let levels = (NEAR_DEPTH - 1 - self.path.depth).min(JSON_DEPTH - 1);
        write(levels, &mut self.scratch).map(|()| self.sink.json(&self.scratch)).is_some()
    }

    #[inline]
    fn deeper(&mut self, content: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        // The contract's own object is the first level.
        if self.path.depth + 1 >= NEAR_DEPTH {
            return Err(Error::invalid(format!(
                "the state is nested deeper than the limit of {NEAR_DEPTH} levels, in {}",
                quote(&self.path.table)
            )));
        }
        self.path.depth += 1;
        content(self)?;
        self.path.depth -= 1;
        Ok(())
    }

    /// Warns once for each table and `kind`.
    #[cold]
    pub(super) fn warn<M: Display>(&mut self, kind: &str, message: impl FnOnce() -> M) {
        let table = self.path.table.strip_suffix("[]").unwrap_or(&self.path.table);
        self.warnings.once((kind, table), || {
            format!("{}: {}", if table.is_empty() { STATE } else { table }, message())
        });
    }

    // Collections and their entries.

    /// Whether `collection` is met again inside itself. If so, this warns, and the caller shows the
    /// descriptor as it is stored.
    pub(super) fn is_cycle(&mut self, collection: &C::Handle) -> bool {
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
    pub(super) fn collection(&mut self, collection: C::Handle) -> Result<()> {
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
    pub(super) fn in_place(&mut self, collection: &C::Handle) -> Result<()> {
        self.deeper(|this| this.entries_of(collection))
    }

    fn entries_of(&mut self, collection: &C::Handle) -> Result<()> {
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
    pub(super) fn entry(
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
    pub(super) fn slots(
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
    pub(super) fn missing_value(&mut self) {
        self.warn("missing value", || "a value is missing".to_owned());
        self.missing(1);
    }

    fn missing(&mut self, how_many: u64) {
        self.sink.begin_object("");
        self.sink.member("$missing", Scalar::Unsigned(how_many));
        self.sink.end_object();
    }

    /// Notes a slot of the open collection that holds no entry. Only a hexdump shows it.
    pub(super) fn vacant_slot(&mut self, id: KeyId) {
        self.mark_key(id, None);
        if self.sink.audience() == Audience::Hexdump {
            self.sink.begin_item(&self.path.table);
            self.caption();
            self.show_bytes(&[Some(id)]);
            self.sink.end_item();
        }
    }

    /// Notes the key that the open lazy value is read from.
    pub(super) fn lazy_key(&mut self, id: KeyId) {
        self.mark_key(id, None);
        if self.states_sizes() {
            self.sink.stored(&self.path.table, 1, 0);
        }
        self.place_lazy_value(id);
        if let (Audience::Hexdump, Some(open)) = (self.sink.audience(), self.open.last()) {
            let path = self.path.table.clone();
            self.lazy_keys.push(LazyKey { path, identity: open.identity, id });
        }
    }

    pub(super) fn key(&mut self, key: &Key<'_, C::Key>) -> Result<()> {
        match key {
            Key::Index(index) => self.sink.derived(Scalar::Unsigned(*index)),
            Key::Name(name) => self.sink.derived(Scalar::Escaped(name)),
            Key::Value(value) => self.contract.emit_key(value, self)?,
        }
        Ok(())
    }

    /// Warns that the stored index of a slot is absent or wrong. The slot is shown regardless.
    pub(super) fn warn_wrong_index(&mut self, slot: Slot) {
        self.warn("index", || {
            format!("the index of slot {} is absent, or disagrees with the slot", slot.index)
        });
    }

    // The records layout: a record for each field, and for each entry of a collection.

    /// Shows `{"$table": NAME}` in place of a collection, whose entries follow the open record.
    fn defer(&mut self, collection: C::Handle) {
        if self.sink.audience() == Audience::Program {
            self.sink.begin_object("");
            self.sink.member("$table", Scalar::Text(&self.path.table));
            self.sink.end_object();
        } else {
            let info = self.contract.info(&collection);
            self.sink.derived(Scalar::Remark(&format!("→ {}", self.path.table)));
            self.sink.annotate(format_args!("({})", info.kind));
        }
        if !self.tables.keeps_all() && !self.table_names.contains(&self.path.table) {
            self.table_names.insert(self.path.table.clone());
        }
        self.deferred
            .push(Deferred { collection, path: Path { elements: 0, ..self.path.clone() } });
    }

    fn state_record(
        &mut self,
        escaped_name: &str,
        value: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        self.begin_record(STATE, SETTING);
        self.sink.member("key", Scalar::Escaped(escaped_name));
        self.sink.escaped_key("value");
        self.within_member(escaped_name, |this| {
            this.place_field(escaped_name);
            value(this)
        })?;
        self.end_record()
    }

    fn entry_record(
        &mut self,
        key: &Key<'_, C::Key>,
        sources: &[Option<KeyId>],
        is_set: bool,
        value: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let table = std::mem::take(&mut self.path.table);
        let holds_variant = self.sink.audience() == Audience::Table
            && self.open.last().is_some_and(|open| self.contract.holds_variants(open.identity));
        self.begin_record(&table, if holds_variant { VARIANT } else { "" });
        self.path.table = table;
        self.caption();
        self.show_bytes(sources);

        self.sink.escaped_key("key");
        if self.path.steps.is_empty() {
            self.sink.mapped(&["key"]);
            self.key(key)?;
        } else {
            let steps = std::mem::take(&mut self.path.steps);
            self.sink.begin_array("");
            steps.iter().try_for_each(|step| self.key(step))?;
            self.sink.mapped(&["key"]);
            self.key(key)?;
            self.sink.end_array();
            self.path.steps = steps;
        }
        let outer = self.path.filter.len();
        if !is_set {
            self.sink.escaped_key("value");
            self.step(key, |this| {
                this.place_entry(key, outer);
                value(this)
            })?;
        } else if self.sink.audience() == Audience::Program {
            self.place_entry(key, outer);
            self.shorten_filter(outer);
            self.sink.member("value", Scalar::Bool(true));
        }
        self.end_record()
    }

    /// Captions a table with its collection's kind and prefix. Nested collections share one table
    /// but each have their own prefix, so they get only the kind.
    fn caption(&mut self) {
        match self.open.last().filter(|_| self.sink.is_for_people()) {
            Some(open) if self.path.steps.is_empty() => {
                self.sink.caption(format_args!("{} \"{}\"", open.kind, open.prefix))
            }
            Some(open) => self.sink.caption(format_args!("{}", open.kind)),
            None => {}
        }
    }

    fn begin_record(&mut self, table: &str, type_name: &str) {
        self.is_record_wanted = self.part.is_some() && self.tables.keeps(table);
        self.sink.begin_item(table);
        self.sink.stored(table, 1, 0);
        self.sink.begin_object(type_name);
        self.sink.member("table", Scalar::Text(table));
    }

    /// Ends a record, and goes on with the collections that it names.
    fn end_record(&mut self) -> Result<()> {
        self.sink.end_object();
        if self.sink.audience() == Audience::Hexdump {
            self.show_lazy_bytes();
        }
        self.sink.end_item();
        self.is_record_wanted = false;
        for Deferred { collection, path } in std::mem::take(&mut self.deferred) {
            let outer = std::mem::replace(&mut self.path, path);
            self.deeper(|this| this.entries_of(&collection))?;
            self.path = outer;
        }
        Ok(())
    }

    // Raw bytes: values that do not decode, keys that nothing owns, and hexdumps.

    /// Shows a value that does not decode, and warns with the `reason`.
    pub(super) fn raw_value(&mut self, bytes: &[u8], reason: impl std::fmt::Display) {
        self.warn("raw", || format!("a value is shown raw: {reason}"));
        self.raw(bytes);
    }

    /// Shows bytes as they are stored: for a program as `$text` or `$base64`, else escaped.
    pub(super) fn raw(&mut self, bytes: &[u8]) {
        if self.sink.audience() != Audience::Program {
            return self.sink.derived(Scalar::Remark(&escape_bytes(bytes)));
        }
        self.sink.begin_object("");
        match str::from_utf8(bytes) {
            Ok(text) => self.sink.member("$text", Scalar::Text(text)),
            Err(_) => self.sink.member("$base64", Scalar::Bytes(bytes, BytesFormat::Base64)),
        }
        self.sink.end_object();
    }

    /// Shows the keys that no collection has shown. The account pays for their storage, so they are
    /// never left out.
    fn unclaimed(&mut self, has_state: bool) -> Result<()> {
        let ids: Vec<KeyId> =
            (0..self.storage.len()).filter(|&id| !self.shown.has_key(id)).collect();
        let Some(&first) = ids.first() else { return Ok(()) };
        let size: usize = ids.iter().map(|&id| self.storage.size_of(id)).sum();
        let example = quote(&escape_bytes(self.storage.key(first)));
        self.warnings.add(format!(
            "{} of {} unclaimed by any collection, such as {example}",
            count(ids.len(), "key"),
            count(size, "byte")
        ));

        let is_document = self.layout != Layout::Records;
        if !has_state && !is_document && self.sink.audience() != Audience::Program {
            ownerless::show(self.storage, &ids, self.sink);
            return Ok(());
        }
        if is_document {
            self.sink.escaped_key(UNCLAIMED);
            self.sink.begin_array("");
        }
        for (index, id) in ids.into_iter().enumerate() {
            if is_document {
                self.sink.begin_object("")
            } else {
                self.begin_record(UNCLAIMED, "")
            }
            self.mark_key(id, Some(UNCLAIMED));
            if self.sink.audience() == Audience::Hexdump {
                contract::dump_whole(id, self.storage, self.sink);
            }
            self.place_unclaimed(id, index);
            for (name, bytes) in [("key", self.storage.key(id)), ("value", self.storage.value(id))]
            {
                self.sink.escaped_key(name);
                self.sink.mapped(&[name]);
                self.raw(bytes);
            }
            if is_document { self.sink.end_object() } else { self.end_record()? }
        }
        if is_document {
            self.sink.end_array();
        }
        Ok(())
    }

    /// The fields of the state share one stored value, so a hexdump has it as an item of its own.
    fn show_state_bytes(&mut self, state: KeyId) {
        if self.sink.audience() == Audience::Hexdump {
            self.sink.begin_item(STATE);
            self.contract.dump_state(state, self.storage, self.sink);
            self.sink.end_item();
        }
    }

    /// Gives a hexdump or the browser the keys and values that an entry is read from.
    #[inline]
    fn show_bytes(&mut self, sources: &[Option<KeyId>]) {
        if let (Audience::Hexdump, Some(open)) = (self.sink.audience(), self.open.last()) {
            self.contract.dump_entry(open.identity, sources, self.storage, self.sink);
        } else if let (Some(map), Some(open)) = (self.sink.byte_map(), self.open.last()) {
            self.contract.dump_entry(open.identity, sources, self.storage, map);
        }
    }

    /// Gives a hexdump the lazy values of the record that is ending, each under its path.
    fn show_lazy_bytes(&mut self) {
        for LazyKey { path, identity, id } in self.lazy_keys.drain(..) {
            self.sink.key(&path);
            self.sink.begin_object("");
            self.contract.dump_entry(identity, &[Some(id)], self.storage, self.sink);
            self.sink.end_object();
        }
    }
}
