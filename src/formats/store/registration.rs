//! Finds the schemas that a history registers. Each is a row of the Store's Tables table.

use foldhash::HashMap;

use super::history::History;
use super::log::TableRef;
use super::record::Record;
use super::table::{TABLES_SCHEMA, TableSchema};
use super::word::ResourceId;
use crate::diagnostic::{Error, Result};

/// A table's last registration.
pub(super) struct Registration {
    /// The schema that it gives, or the error that makes it unusable.
    pub(super) schema: Result<TableSchema>,
    /// Whether a log or a snapshot shows it, so that the table's history is taken to be complete.
    /// A saved record gives the schema alone.
    pub(super) is_logged: bool,
}

/// Replays the Tables table alone. This pass comes before the replay of the other tables, because a
/// World writes to one table before it registers it.
pub(super) fn registrations(history: &History<'_>) -> HashMap<TableRef, Registration> {
    let (mut rows, schema) = (HashMap::default(), Some(&**TABLES_SCHEMA));
    for log in history.logs().filter(|log| log.table == ResourceId::TABLES) {
        if let Ok(id) = log.event.key().try_into() {
            let (row, is_logged) = rows
                .entry(TableRef(log.address, ResourceId(id)))
                .or_insert_with(|| (Record::new(schema, false), false));
            row.apply(log.event.change(), schema, log.snapshot_blocks.is_some(), &mut |_| {});
            *is_logged |= !log.is_saved_record;
        }
    }
    rows.iter()
        .filter(|(_, (row, _))| row.exists)
        .map(|(&key, &(ref row, is_logged))| {
            (key, Registration { schema: registered_schema(row), is_logged })
        })
        .collect()
}

/// The schema that a row of the Tables table registers.
pub(super) fn registered_schema(row: &Record) -> Result<TableSchema> {
    let is_whole = !row.is_partial() && row.unsplit.is_none();
    match (row.dynamic(0), row.dynamic(1)) {
        (Some(key_names), Some(value_names)) if is_whole => {
            TableSchema::registered(&row.static_data, key_names, value_names)
        }
        _ => Err(Error::invalid("its row in the Tables table is not whole")),
    }
}
