//! Logs, as nodes, explorers, indexers and Foundry print them.

mod cast;
mod fast;
mod json;
mod members;
mod returned;

pub(super) use returned::{is_call_reply, returned_bytes};

use super::log::{Address, Log};
use crate::diagnostic::{Result, Warnings};
use crate::json::reply;

/// The Store logs of all inputs, in the order in which they were read.
#[derive(Default)]
pub(super) struct Dump {
    /// The Stores to keep; none means all.
    pub(super) addresses: Vec<Address>,
    /// In runs, which stay where the threads that scanned them have put them.
    runs: Vec<Vec<Log>>,
    /// How many blocks the latest snapshot covers.
    pub(super) snapshot_blocks: Option<u64>,
}

/// Whether `text` has the outward shape of logs, whatever then proves to be in it.
pub(super) fn may_hold_logs(text: &str) -> bool {
    text.trim().is_empty() || reply::starts_like_json(text) || cast::is_cast_output(text)
}

impl Dump {
    /// A dump that keeps only the logs of `addresses`, if there are any.
    pub(super) fn of(addresses: Vec<Address>) -> Dump {
        Dump { addresses, ..Dump::default() }
    }

    pub(super) fn logs(&self) -> impl Iterator<Item = &Log> {
        self.runs.iter().flatten()
    }

    /// Adds the logs of one input.
    pub(super) fn read(&mut self, text: &str, warnings: &mut Warnings) -> Result<()> {
        if reply::starts_like_json(text) {
            self.read_json(text, warnings)
        } else {
            self.read_cast(text, warnings)
        }
    }
}
