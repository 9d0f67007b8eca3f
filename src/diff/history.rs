//! The differences between two change logs that their last records do not show.

use foldhash::HashMap;

use super::{Content, Identity, Side};
use crate::diagnostic::Warnings;
use crate::event::OWNER_MEMBERS;

/// What one block wrote to a record.
pub(super) struct Version<'a> {
    pub(super) block: u64,
    /// The record's position in its side.
    pub(super) record: usize,
    pub(super) content: Content<'a>,
}

/// Warns of the first block that gives a record different contents on the two sides, if later
/// changes replace those. Without this, logs that diverge and meet again would look equal.
pub(crate) fn warn_of_hidden_difference(old: &Side<'_>, new: &Side<'_>, warnings: &mut Warnings) {
    let Some((block, identity)) = first_hidden_difference(old, new) else { return };
    let Identity { table, key, owner } = identity;
    let owners = OWNER_MEMBERS.iter().zip(owner);
    let owners: String =
        owners.filter_map(|(name, json)| Some(format!(", {name} {}", json?))).collect();
    warnings.add(format!(
        "the inputs differ in block {block}, and later changes hide it: table {table}, key \
         {key}{owners}"
    ));
}

fn first_hidden_difference<'a>(old: &Side<'a>, new: &Side<'a>) -> Option<(u64, Identity<'a>)> {
    if old.history.is_empty() || new.history.is_empty() {
        return None;
    }
    let counterparts: Vec<Option<usize>> =
        old.records.keys().map(|identity| new.records.get_index_of(identity)).collect();
    let new_versions = by_block_and_record(new);
    let hidden = by_block_and_record(old).into_iter().filter_map(|((block, record), before)| {
        let counterpart = counterparts[record]?;
        let after = *new_versions.get(&(block, counterpart))?;
        let last = (&old.records[record], &new.records[counterpart]);
        (before != after && (before, after) != last).then_some((block, record))
    });
    let (block, record) = hidden.min()?;
    Some((block, (*old.records.get_index(record)?.0)?))
}

/// What each block left in each record that it wrote to.
fn by_block_and_record<'s, 'a>(side: &'s Side<'a>) -> HashMap<(u64, usize), &'s Content<'a>> {
    side.history.iter().map(|version| ((version.block, version.record), &version.content)).collect()
}
