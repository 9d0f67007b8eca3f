//! Puts the logs of all inputs in the order of the chain, without duplicates or removed logs.

use foldhash::{HashMap, HashSet};

use super::dump::Dump;
use super::log::{Address, Change, Log, Order};
use super::word::ResourceId;
use crate::diagnostic::{Error, Result};

/// The logs to replay. Inputs may overlap, come in any order or span a reorganisation; a history
/// has each log that is still on the chain once, in order.
pub(super) struct History<'d> {
    logs: Vec<&'d Log>,
}

impl<'d> History<'d> {
    /// Orders the logs of `dump`, up to and including `last_block`.
    pub(super) fn new(dump: &'d Dump, last_block: Option<u64>) -> Result<Self> {
        if let (Some(last), Some(covered)) = (last_block, dump.snapshot_blocks)
            && last.saturating_add(1) < covered
        {
            return Err(Error::invalid(format!(
                "--block {last} is before the snapshot, which has the rows as of block {}",
                covered - 1
            )));
        }
        let mut history = History { logs: dump.logs().collect() };
        history.drop_removed();
        if dump.snapshot_blocks.is_some() {
            history.skip_what_snapshots_cover();
        }
        if let Some(last) = last_block {
            history.logs.retain(|log| {
                log.snapshot_blocks.is_some()
                    || is_saved_registration(log)
                    || log.position.block.is_some_and(|block| block <= last)
            });
        }
        // Snapshots go first and logs without a block last, both in the order of the input.
        // Saved records end their block, in that order too.
        history.logs.sort_by_key(|log| {
            (
                log.snapshot_blocks.is_none(),
                log.snapshot_blocks,
                log.position.block.is_none(),
                log.position.order().map(|(block, transaction, index)| {
                    (block, log.is_saved_record, transaction, index)
                }),
            )
        });
        history.drop_duplicates()?;
        Ok(history)
    }

    pub(super) fn logs(&self) -> impl Iterator<Item = &'d Log> {
        self.logs.iter().copied()
    }

    pub(super) fn retain(&mut self, keeps: impl Fn(&Log) -> bool) {
        self.logs.retain(|log| keeps(log));
    }

    /// Drops each log with `removed: true`, and the earlier logs at its position that it cancels. A
    /// node sends such a log when the chain reorganises.
    fn drop_removed(&mut self) {
        if self.logs.iter().any(|log| log.is_removed) {
            let mut removed = HashSet::default();
            self.logs.reverse();
            self.logs.retain(|log| {
                let position = event_order(log).map(|order| (log.address, order, log.block_hash));
                removed.extend(position.filter(|_| log.is_removed));
                !log.is_removed && !position.is_some_and(|position| removed.contains(&position))
            });
            self.logs.reverse();
        }
    }

    /// Drops the logs of blocks that a snapshot of the same Store already includes.
    fn skip_what_snapshots_cover(&mut self) {
        let mut covered: HashMap<Address, u64> = HashMap::default();
        for (address, blocks) in
            self.logs.iter().filter_map(|log| Some((log.address, log.snapshot_blocks?)))
        {
            covered.entry(address).and_modify(|max| *max = blocks.max(*max)).or_insert(blocks);
        }
        self.logs.retain(|log| {
            let covered = covered.get(&log.address);
            log.position.block.zip(covered).is_none_or(|(block, &blocks)| block >= blocks)
        });
    }

    /// Drops the copies of a log that overlapping pages leave. Two different logs of one Store at
    /// one position are an error, since they come from different forks or chains.
    fn drop_duplicates(&mut self) -> Result<()> {
        let mut is_duplicate = Vec::with_capacity(self.logs.len());
        for position in
            self.logs.chunk_by(|a, b| event_order(a).is_some() && event_order(a) == event_order(b))
        {
            if position.len() == 1 {
                is_duplicate.push(false);
                continue;
            }
            let mut first_of_store: HashMap<Address, &Log> = HashMap::default();
            for log in position {
                let first = *first_of_store.entry(log.address).or_insert(log);
                if (first.table, &first.event) != (log.table, &log.event) {
                    let (block, transaction, index) = log.position.order().unwrap_or_default();
                    let error = Error::invalid(format!(
                        "two different logs stand at block {block}, transaction \
                         {transaction}, log {index}"
                    ));
                    return Err(
                        error.help("the input mixes forks or chains; fetch that range again")
                    );
                }
                is_duplicate.push(!std::ptr::eq(first, *log));
            }
        }
        let mut is_duplicate = is_duplicate.into_iter();
        self.logs.retain(|_| is_duplicate.next() == Some(false));
        Ok(())
    }
}

/// The position that tells an event from all others. A saved record has none, so it is never a
/// duplicate and is never cancelled.
#[inline]
fn event_order(log: &Log) -> Option<Order> {
    log.position.order().filter(|_| !log.is_saved_record)
}

/// Whether `log` is a saved record that gives a table's schema. A schema never changes, so it holds
/// for earlier blocks too.
fn is_saved_registration(log: &Log) -> bool {
    log.is_saved_record
        && log.table == ResourceId::TABLES
        && matches!(log.event.change(), Change::Set { .. })
}
