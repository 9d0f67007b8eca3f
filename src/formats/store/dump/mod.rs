//! Logs, as nodes, explorers, indexers and Foundry print them.

mod cast;
mod json;
mod members;
mod returned;

pub(super) use returned::{is_call_reply, returned_bytes};

use super::log::{Address, Log};
use crate::input::reply;
use crate::model::{Result, Warnings};

/// The Store logs of all inputs, in the order in which they were read.
#[derive(Default)]
pub(super) struct Dump {
    /// The Stores to keep; none means all.
    pub(super) addresses: Vec<Address>,
    // Boxed, since that is how they are parsed, and sorting then moves only pointers.
    #[expect(clippy::vec_box)]
    pub(super) logs: Vec<Box<Log>>,
    /// How many blocks the latest snapshot covers.
    pub(super) snapshot_blocks: Option<u64>,
}

/// Whether `text` has the outward shape of logs, whatever then proves to be in it.
pub(super) fn may_hold_logs(text: &str) -> bool {
    text.trim().is_empty() || reply::starts_like_json(text) || cast::is_cast_output(text)
}

impl Dump {
    /// Adds the logs of one input.
    pub(super) fn read(&mut self, text: &str, warnings: &mut Warnings) -> Result<()> {
        if reply::starts_like_json(text) {
            self.read_json(text, warnings)
        } else {
            self.read_cast(text, warnings)
        }
    }
}
