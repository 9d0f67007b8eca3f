//! What a format hands to the views: opened input that can be sent to a sink.

use std::collections::BTreeSet;

use super::Sink;
use crate::diagnostic::wording::unknown_name;
use crate::diagnostic::{Result, Warnings};

/// How the items of a document relate to each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    /// Exactly one tree.
    Value,
    /// One tree for each input.
    Values,
    /// Objects with `table`, `key` and `value`, which gather into tables.
    Records,
    /// Records whose order is their meaning, as in a conversation.
    Messages,
    /// Records that each say what was `old` and what is `new`.
    Changes,
}

impl Shape {
    pub(crate) fn of_values(count: usize) -> Shape {
        if count == 1 { Shape::Value } else { Shape::Values }
    }

    pub(crate) fn has_records(self) -> bool {
        matches!(self, Shape::Records | Shape::Messages | Shape::Changes)
    }
}

/// Input that a format has opened and is ready to decode.
pub(crate) trait Document: Send {
    /// Whether the table view shows each value's type, as befits data that describes itself.
    const SHOWS_TYPES: bool = false;

    fn shape(&self) -> Shape;

    /// Finds any error that `emit` would meet. Returns false if the format cannot do that, as for
    /// a stream.
    ///
    /// Output must never hold half a value, so an item is kept back until it is whole. After
    /// validation it can be written as it comes, which keeps a large value out of memory.
    fn validate(&mut self) -> Result<bool> {
        Ok(false)
    }

    /// Sends every item to `sink`. A document is emitted only once.
    fn emit<S: Sink>(&mut self, sink: &mut S, warnings: &mut Warnings) -> Result<()>;

    /// Whether `emit` went on past parts of the input that failed, and sent errors in their place.
    fn has_failures(&self) -> bool {
        false
    }
}

/// The tables that the user asked for by name; none means all.
#[derive(Clone, Debug, Default)]
pub(crate) struct TableFilter {
    names: Vec<String>,
}

impl TableFilter {
    pub(crate) fn new(names: &[String]) -> Self {
        TableFilter { names: names.to_vec() }
    }

    pub(crate) fn add(&mut self, name: &str) {
        self.names.push(name.to_owned());
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        self.names.iter().map(String::as_str)
    }

    pub(crate) fn keeps_all(&self) -> bool {
        self.names.is_empty()
    }

    #[inline]
    pub(crate) fn keeps(&self, table: &str) -> bool {
        self.keeps_all() || self.names.iter().any(|name| name == table)
    }

    /// Like [`TableFilter::keeps`], where a name may be a pattern with `*`.
    pub(crate) fn matches(&self, table: &str) -> bool {
        self.keeps_all() || self.names().any(|pattern| matches_pattern(pattern, table))
    }

    /// Like [`TableFilter::require_known`], where a name may be a pattern with `*`.
    pub(crate) fn require_matches(&self, known: &BTreeSet<String>) -> Result<()> {
        let matches_none = |name: &&str| !known.iter().any(|table| matches_pattern(name, table));
        match self.names().find(matches_none) {
            Some(name) => Err(unknown_name("table", name, known.iter().map(String::as_str))),
            None => Ok(()),
        }
    }

    /// Refuses a name that is not among `known`, since it would silently select nothing.
    pub(crate) fn require_known<'a>(&self, known: impl IntoIterator<Item = &'a str>) -> Result<()> {
        if self.keeps_all() {
            return Ok(());
        }
        let known: BTreeSet<&str> = known.into_iter().collect();
        match self.names.iter().find(|name| !known.contains(name.as_str())) {
            Some(name) => Err(unknown_name("table", name, known)),
            None => Ok(()),
        }
    }
}

/// Whether `label` matches `pattern`, in which `*` stands for any run of characters.
pub(crate) fn matches_pattern(pattern: &str, label: &str) -> bool {
    let mut parts = pattern.split('*');
    let Some(rest) = label.strip_prefix(parts.next().unwrap_or_default()) else { return false };
    let Some(last) = parts.next_back() else { return rest.is_empty() };
    parts
        .try_fold(rest, |rest, part| Some(rest.split_once(part)?.1))
        .is_some_and(|rest| rest.ends_with(last))
}
