//! Showing a state: as one document with its collections in place, or as records.
//!
//! A [`Contract`] walks its own values and calls a [`Presenter`] at each member, collection and
//! entry. The presenter keeps the path, and notes which keys have been shown.

mod long_collection;
mod raw;
mod records;
mod shown;

pub(super) use raw::escape_bytes;
pub(super) use shown::Shown;

use std::collections::BTreeSet;
use std::fmt::Display;
use std::ops::Range;

use super::claims::{Budget, Slot};
use super::storage::{KeyId, Storage};
use crate::model::limits::NEAR_DEPTH;
use crate::model::wording::{count, quote};
use crate::model::{Error, Result, Scalar, Sink, TableFilter, Warnings, json_text};
use records::Deferred;

pub(super) const STATE: &str = "STATE";
pub(super) const UNCLAIMED: &str = "$unclaimed";

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Layout {
    #[default]
    Document,
    /// The document with kinds, prefixes and brands, which `encode` can undo.
    Tagged,
    Records,
}

/// One SDK's values and collections.
pub(super) trait Contract: Sized + Sync {
    /// A collection that a value names, with all that is needed to show it later.
    type Handle: Sync;
    /// A key that is neither an index nor a name.
    type Key: Clone + Sync;

    fn heading(&self, collection: &Self::Handle) -> Heading<'_>;

    /// How many entries the collection has, if any run of them can be shown alone; else 0.
    fn independent_entries(&self, _collection: &Self::Handle) -> usize {
        0
    }

    /// Calls [`Presenter::entry`] for the entries at `positions`, which may reach past the last.
    /// Those are all, unless the entries are independent.
    fn entries<S: Sink>(
        &self,
        collection: &Self::Handle,
        positions: Range<usize>,
        out: &mut Presenter<'_, Self, S>,
    ) -> Result<()>;

    fn emit_key<S: Sink>(&self, key: &Self::Key, out: &mut Presenter<'_, Self, S>) -> Result<()>;
}

/// How a collection is written in the document.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    /// An array of values.
    List,
    /// An array of keys.
    Set,
    Object,
    /// An array of `[key, value]`, for keys that cannot name a member.
    Pairs,
}

#[derive(Clone, Copy)]
pub(super) struct Heading<'c> {
    pub(super) kind: &'static str,
    pub(super) prefix: &'c str,
    pub(super) form: Form,
    /// A number from 0 that is the same for descriptors of the same entries.
    pub(super) identity: usize,
}

#[derive(Clone)]
pub(super) enum Key<'k, K> {
    Index(u64),
    /// As it stands between JSON's quotes.
    Name(std::borrow::Cow<'k, str>),
    Value(K),
}

/// Where the presenter is.
#[derive(Clone)]
struct Path<K> {
    /// Members joined by `.`, and `[]` for each step into an entry or an element.
    table: String,
    /// The keys and indexes of those steps. Only records need them.
    steps: Vec<Key<'static, K>>,
    depth: usize,
}

pub(super) struct Presenter<'p, C: Contract, S> {
    pub(super) sink: &'p mut S,
    pub(super) warnings: &'p mut Warnings,
    pub(super) layout: Layout,
    contract: &'p C,
    storage: &'p Storage<'p>,
    tables: &'p TableFilter,
    path: Path<C::Key>,
    /// The collections that are being shown, the innermost last.
    open: Vec<Heading<'p>>,
    shown: &'p Shown,
    /// Whether this shows one piece of a long collection, beside other presenters.
    is_piece: bool,
    budget: Budget,
    /// The collections that the open record names, to be shown after it.
    deferred: Vec<Deferred<C>>,
    table_names: BTreeSet<String>,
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
            path: Path { table: String::new(), steps: Vec::new(), depth: 0 },
            open: Vec::new(),
            shown,
            is_piece: false,
            budget: Budget::for_storage(storage),
            deferred: Vec::new(),
            table_names: [STATE, UNCLAIMED].map(str::to_owned).into(),
        }
    }

    /// Shows the whole state. `fields` calls [`Presenter::field`] for each member of the object
    /// under the key `state`; all keys that it does not reach are unclaimed.
    pub(super) fn whole(
        mut self,
        state: Option<KeyId>,
        fields: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        if self.layout != Layout::Records {
            self.sink.begin_item(STATE);
            self.sink.begin_object("");
        }
        if let Some(state) = state {
            self.shown.mark_key(state);
            self.show_state_bytes(state);
        }
        fields(&mut self)?;
        self.unclaimed()?;
        if self.layout != Layout::Records {
            self.sink.end_object();
            self.sink.end_item();
        }
        self.tables.require_known(self.table_names.iter().map(String::as_str))
    }

    /// A member of the contract's object.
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

    /// A member of an object, whose value may hold collections.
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
        self.path.table.push_str(&json_text::unescape(escaped_name));
        value(self)?;
        self.path.table.truncate(length);
        Ok(())
    }

    /// An element of an array, or an entry, whose value may hold collections.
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
        value(self)?;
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

    /// Whether a collection is met again inside itself. It is then left as it is stored.
    pub(super) fn is_inside(&mut self, collection: &C::Handle) -> bool {
        let heading = self.contract.heading(collection);
        let is_open = self.open.iter().any(|open| open.identity == heading.identity);
        if is_open {
            self.warn("cycle", || {
                format!(
                    "the {} with the prefix {} holds itself, and is left as stored there",
                    heading.kind,
                    quote(heading.prefix)
                )
            });
        }
        is_open
    }

    pub(super) fn collection(&mut self, collection: C::Handle) -> Result<()> {
        if self.layout == Layout::Records {
            self.defer(collection);
            return Ok(());
        }
        let heading = self.contract.heading(&collection);
        let is_tagged = self.layout == Layout::Tagged;
        if is_tagged {
            self.sink.begin_object("");
            self.sink.member("$collection", Scalar::Escaped(heading.kind));
            self.sink.member("prefix", Scalar::Text(heading.prefix));
            self.sink.escaped_key("entries");
        }
        let entries = |this: &mut Self| this.entries_of(&collection);
        if heading.form == Form::Object && !is_tagged {
            self.object(entries)?
        } else {
            self.array(entries)?
        }
        if is_tagged {
            self.sink.end_object();
        }
        Ok(())
    }

    /// Shows a single value that is stored under a key of its own, as if it stood here.
    pub(super) fn in_place(&mut self, collection: &C::Handle) -> Result<()> {
        self.deeper(|this| this.entries_of(collection))
    }

    fn entries_of(&mut self, collection: &C::Handle) -> Result<()> {
        let heading = self.contract.heading(collection);
        self.budget.spend(1)?;
        if self.shown.mark_collection(heading.identity) {
            self.warn("shared", || {
                format!(
                    "another {} has the prefix {} too, and both show its entries",
                    heading.kind,
                    quote(heading.prefix)
                )
            });
        }
        self.open.push(heading);
        self.all_entries(collection)?;
        self.open.pop();
        Ok(())
    }

    /// An entry of the open collection, which is stored under the keys `sources`.
    /// In a set, `value` is not called.
    #[inline]
    pub(super) fn entry(
        &mut self,
        key: Key<'_, C::Key>,
        sources: &[Option<KeyId>],
        value: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        self.budget.spend(1)?;
        sources.iter().flatten().for_each(|&id| self.shown.mark_key(id));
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

    /// Calls `entry` for each slot at `positions`, and marks each run of absent ones below `length`.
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
            if self.layout != Layout::Records
                && self.open.last().is_some_and(|open| matches!(open.form, Form::List | Form::Set))
            {
                self.missing(slots);
            }
        }
    }

    /// Stands for the absent value of a key that is known.
    pub(super) fn missing_value(&mut self) {
        self.warn("missing value", || "a value is missing".to_owned());
        self.missing(1);
    }

    fn missing(&mut self, how_many: u64) {
        self.sink.begin_object("");
        self.sink.member("$missing", Scalar::Unsigned(how_many));
        self.sink.end_object();
    }

    /// Notes a key that is read without being an entry, such as a vacant slot.
    pub(super) fn mark_shown(&mut self, id: KeyId) {
        self.shown.mark_key(id);
        self.show_bytes(&[Some(id)]);
    }

    pub(super) fn key(&mut self, key: &Key<'_, C::Key>) -> Result<()> {
        match key {
            Key::Index(index) => self.sink.derived(Scalar::Unsigned(*index)),
            Key::Name(name) => self.sink.derived(Scalar::Escaped(name)),
            Key::Value(value) => self.contract.emit_key(value, self)?,
        }
        Ok(())
    }

    /// The slot wins over an index that is absent or disagrees with it.
    pub(super) fn warn_of_index(&mut self, slot: Slot) {
        self.warn("index", || {
            format!("the index of slot {} is absent, or disagrees with the slot", slot.index)
        });
    }

    /// Warns once for each table and `kind`.
    #[cold]
    pub(super) fn warn<M: Display>(&mut self, kind: &str, message: impl FnOnce() -> M) {
        let table = self.path.table.strip_suffix("[]").unwrap_or(&self.path.table);
        self.warnings.once((kind, table), || {
            format!("{}: {}", if table.is_empty() { STATE } else { table }, message())
        });
    }
}

impl<K: Clone> Key<'_, K> {
    fn to_owned(&self) -> Key<'static, K> {
        match self {
            Key::Index(index) => Key::Index(*index),
            Key::Name(name) => Key::Name(name.to_string().into()),
            Key::Value(value) => Key::Value(value.clone()),
        }
    }
}
