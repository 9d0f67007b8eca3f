//! Reads what `--save` keeps of the replies to `getRecord`, which do not hold their own keys.
//!
//! ```json
//! {"blockNumber": "13", "records": [{"address": "0x…", "eventName": "Store_SetRecord", "args": {}}]}
//! ```
//!
//! Each entry gives one record as it was at the end of that block. A record of zeros is a delete.

use super::members::{Item, Wrapper, quantity};
use crate::diagnostic::{Error, Locate, Result};
use crate::formats::store::log::{EventKind, Log, Position};
use crate::json::walk;

/// Visits the entries of a wrapper's `records`, each placed in the wrapper's block.
pub(super) fn records<'a>(
    wrapper: Wrapper<'a>,
    depth: usize,
    visit: &mut dyn FnMut(Item<'a>) -> Result<()>,
) -> Result<()> {
    let block = quantity(&wrapper.block_number).in_field("blockNumber")?.ok_or_else(|| {
        Error::invalid("saved `records` need the `blockNumber` at which they were read")
    })?;
    walk::objects(wrapper.content, depth, &mut |entry, _| visit(saved_record(entry, block)?))
        .in_field("records")
}

fn saved_record(entry: Item<'_>, block: u64) -> Result<Item<'_>> {
    let is_whole =
        |log: &Log| matches!(log.event.change().kind(), EventKind::Set | EventKind::Delete);
    match entry {
        Item::Log { log, has_arguments: true } if is_whole(&log) => {
            let log = Box::new(Log {
                position: Position { block: Some(block), ..Position::default() },
                block_hash: None,
                transaction_hash: None,
                is_removed: false,
                is_saved_record: true,
                ..*log
            });
            Ok(Item::Log { log, has_arguments: true })
        }
        Item::Invalid(..) => Ok(entry),
        _ => Err(Error::invalid(
            "a saved record must be a Store_SetRecord or a Store_DeleteRecord with `args`",
        )),
    }
}
