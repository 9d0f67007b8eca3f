//! Lays a state out: as one document with its collections in place, or as records.
//!
//! A [`Contract`] walks its own values and calls the [`Presenter`] at each member, collection and
//! entry. This file follows the path through objects and arrays.
//!
//! | File | Its job |
//! |---|---|
//! | `collections`, `parallel` | a collection's entries, and sharing many of them among threads |
//! | `records`, `filtered` | the records layout, and `--table` |
//! | `shown`, `raw` | what has been shown, and the bytes that are left |
//! | `hexdump`, `browsing`, `sizes` | what those views are told beside the values |
//! | `ownerless`, `guess`, `balances` | what people can be shown where no state can be read |

mod balances;
mod browsing;
mod collections;
mod contract;
mod filtered;
mod guess;
mod hexdump;
mod ownerless;
mod parallel;
mod raw;
mod records;
mod shown;
mod sizes;

pub(super) use balances::note_balances;
pub(super) use contract::{CollectionInfo, Contract, Form, Key};
pub(super) use filtered::Filtered;
pub(super) use shown::Shown;

use std::collections::BTreeSet;
use std::fmt::Display;

use super::claims::Budget;
use super::part::Part;
use super::storage::{KeyId, Storage};
use crate::diagnostic::wording::quote;
use crate::diagnostic::{Error, Result, Step, Warnings};
use crate::event::{Sink, TableFilter};
use crate::json::escape;
use crate::limits::{JSON_DEPTH, NEAR_DEPTH};
use hexdump::LazyKey;
use records::Deferred;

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
}
