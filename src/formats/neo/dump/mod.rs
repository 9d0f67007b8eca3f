//! Reads storage entries from what nodes and tools print.

mod batch;
mod collector;
mod export;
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

use crate::event::DELETED;

/// The size of a contract's id, which a node puts before each of the contract's keys.
const ID_SIZE: usize = 4;

/// The contract's id that `key` starts with, and the contract's own key.
#[inline]
pub(super) fn split_id(key: &[u8]) -> Option<(i32, &[u8])> {
    key.split_first_chunk::<ID_SIZE>().map(|(&id, rest)| (i32::from_le_bytes(id), rest))
}

/// What a change log says happened to an entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum State {
    Added,
    Changed,
    Deleted,
}

impl State {
    pub(super) fn name(self) -> &'static str {
        ["Added", "Changed", DELETED][self as usize]
    }

    fn named(name: &str) -> Option<State> {
        [State::Added, State::Changed, State::Deleted]
            .into_iter()
            .find(|state| state.name() == name)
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
    /// `None` in a deletion, unless the node sent the old value with it.
    pub(super) value: Option<&'a [u8]>,
    pub(super) origin: &'a Origin,
}

impl Entry<'_> {
    /// The bytes of the key and the value.
    #[inline]
    pub(super) fn size(self) -> usize {
        self.key.len() + self.value.map_or(0, <[u8]>::len)
    }
}
