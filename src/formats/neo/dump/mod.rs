//! Reads storage entries from what nodes and tools print.

mod batch;
mod collector;
mod form;
mod json;
mod lines;
mod reader;
mod single_value;

pub(super) use batch::Batch;
pub(super) use form::{Form, classify_inputs};
pub(crate) use lines::is_entry_lines;
pub(super) use reader::{Batches, MAX_BATCHES_AHEAD};
pub(super) use single_value::single_value;

use std::sync::Arc;

/// What a change log says happened to an entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum State {
    Added,
    Changed,
    Deleted,
}

impl State {
    pub(super) fn name(self) -> &'static str {
        ["Added", "Changed", "Deleted"][self as usize]
    }
}

/// What an input says about an entry beside its bytes.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Origin {
    /// The contract's hash in lower case, from Neo Express, or the first column of a CSV.
    pub(super) contract: Option<Arc<str>>,
    /// The contract's id.
    pub(super) id: Option<i32>,
    pub(super) block: Option<u64>,
    pub(super) state: Option<State>,
}

#[derive(Clone, Copy)]
pub(crate) struct Entry<'a> {
    pub(super) key: &'a [u8],
    /// None in a change that deletes the entry.
    pub(super) value: Option<&'a [u8]>,
    pub(super) origin: &'a Origin,
}
