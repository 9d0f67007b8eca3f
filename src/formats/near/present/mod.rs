//! Showing a state: as one document with its collections in place, or as records.
//!
//! A [`Contract`] walks its own values and calls a [`Presenter`] at each member, collection and
//! entry. The presenter keeps the path, and notes which keys have been shown.

mod collection;
mod contract;
mod filtered;
mod parallel;
mod raw;
mod records;
mod shown;

pub(super) use contract::{Contract, Form, Heading, Key};
pub(super) use filtered::Filtered;
pub(super) use raw::escape_bytes;
pub(super) use shown::Shown;

use std::collections::BTreeSet;
use std::fmt::Display;

use super::claims::Budget;
use super::storage::{KeyId, Storage};
use crate::diagnostic::wording::quote;
use crate::diagnostic::{Error, Result, Warnings};
use crate::event::{Sink, TableFilter};
use crate::json::escape;
use crate::limits::{JSON_DEPTH, NEAR_DEPTH};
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
    /// Whether this shows one chunk of a long collection, beside other presenters.
    is_chunk: bool,
    budget: Budget,
    /// The collections that the open record names, to be shown after it.
    deferred: Vec<Deferred<C>>,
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
            path: Path { table: String::new(), steps: Vec::new(), depth: 0 },
            open: Vec::new(),
            shown,
            is_chunk: false,
            budget: Budget::for_storage(storage),
            deferred: Vec::new(),
            table_names: [STATE, UNCLAIMED].map(str::to_owned).into(),
            scratch: String::new(),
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
        self.path.table.push_str(&escape::unescape(escaped_name));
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

    /// Shows the JSON that `write` makes, if it makes any, and returns whether it did. It is told
    /// how many levels the JSON may have.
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
