//! Replays a history into tables: finds the tables, picks the schema of each, and applies the logs
//! to their records.

use std::sync::Arc;

use foldhash::HashMap;
use foldhash::fast::RandomState;
use indexmap::IndexMap;

use super::history::History;
use super::log::{Address, Log, TableRef};
use super::record::Record;
use super::registration::{Registration, registrations};
use super::schema::{self, Schema};
use super::table::{TABLES_SCHEMA, TableSchema};
use super::word::{ResourceId, Word};
use crate::diagnostic::{Result, Warnings};
use crate::event::Name;
use crate::runtime::parallel;

/// A history with fewer logs is replayed on one thread, in less time than threads take to start.
const MIN_LOGS_FOR_THREADS: usize = 4_000;

/// One table of one Store, with its records.
pub(super) struct Table<'h> {
    pub(super) address: Address,
    pub(super) id: ResourceId,
    pub(super) label: Name,
    pub(super) schema: Option<Arc<TableSchema>>,
    /// Whether the logs hold the table's registration, and so are taken to hold its whole history.
    is_complete: bool,
    /// Why the registration is unusable or disagrees with `-s`. The warning waits here, since
    /// `--table` may yet leave the table out.
    registration_warning: Option<String>,
    /// The records by key, deleted ones included. Unlike a `HashMap`, an `IndexMap` grows without
    /// hashing the keys again or scattering the records.
    records: IndexMap<&'h [u8], Record, RandomState>,
    /// The indexes in `records` of the records that exist, sorted by key.
    row_order: Vec<usize>,
}

impl<'h> Table<'h> {
    /// A table whose schema is the first usable of: its registration, `-s`, the built-in list.
    fn new(
        TableRef(address, id): TableRef,
        registration: Option<Registration>,
        declared: &Schema,
    ) -> Self {
        let label = Name::new(&id.label());
        let is_complete = registration.as_ref().is_some_and(|registration| registration.is_logged);
        let registration = registration.map(|registration| registration.schema);
        let declared = declared.find(id).map(|table| Arc::clone(&table.schema));
        let (schema, registration_warning) = match (registration, declared) {
            _ if id == ResourceId::TABLES => (Some(Arc::clone(&TABLES_SCHEMA)), None),
            // A config that agrees with the chain is preferred, as it names the enums' members.
            (Some(Ok(registered)), Some(declared)) if declared.agrees_with(&registered) => {
                (Some(declared), None)
            }
            (Some(Ok(registered)), declared) => (
                Some(Arc::new(registered)),
                declared.map(|_| "-s disagrees with its registration, which is used".to_owned()),
            ),
            (unusable, declared) => {
                let registration_warning = unusable
                    .and_then(Result::err)
                    .map(|error| format!("its registration is unusable: {error}"));
                (
                    declared.or_else(|| {
                        schema::BUILT_IN.find(id).map(|table| Arc::clone(&table.schema))
                    }),
                    registration_warning,
                )
            }
        };
        Table {
            address,
            id,
            label,
            schema,
            is_complete,
            registration_warning,
            records: IndexMap::default(),
            row_order: Vec::new(),
        }
    }

    pub(super) fn warn_of_registration(&self, warnings: &mut Warnings) {
        if let Some(registration_warning) = &self.registration_warning {
            warnings.add(format!("{}: {registration_warning}", self.label));
        }
    }

    #[inline]
    pub(super) fn apply(&mut self, log: &'h Log, warnings: &mut Warnings) {
        let (schema, label) = (self.schema.as_deref(), &self.label);
        let record = self
            .records
            .entry(log.event.key())
            .or_insert_with(|| Record::new(schema, self.is_complete));
        record.apply(log.event.change(), schema, log.snapshot_blocks.is_some(), &mut |anomaly| {
            warnings
                .once((label, std::mem::discriminant(&anomaly)), || format!("{label}: {anomaly}"));
        });
    }

    pub(super) fn record(&self, key: &[u8]) -> Option<&Record> {
        self.records.get(key)
    }

    /// A copy of the record that `log` is about to change.
    pub(super) fn record_before(&self, log: &Log) -> Record {
        let schema = self.schema.as_deref();
        let record = self.record(log.event.key()).cloned();
        record
            .unwrap_or_else(|| Record::new(schema, self.is_complete))
            .just_before(log.event.change(), schema)
    }

    fn sort_rows(&mut self) {
        let rows = self.records.iter().enumerate().filter(|(_, (_, record))| record.exists);
        // A copy of each key's first word settles most comparisons without a cache miss.
        let mut rows: Vec<_> =
            rows.map(|(index, (&key, _))| (first_word(key), key, index)).collect();
        rows.sort_unstable();
        self.row_order = rows.into_iter().map(|(_, _, index)| index).collect();
    }

    /// The rows after [`Tables::replay`], in the order of their keys.
    pub(super) fn rows(&self) -> impl ExactSizeIterator<Item = (&'h [u8], &Record)> {
        self.row_order.iter().map(|&index| {
            let (&key, record) = self.records.get_index(index).expect("no record is removed");
            (key, record)
        })
    }
}

/// Whether the transaction with this hash emitted `log`.
pub(super) fn is_event_of(hash: &Word, log: &Log) -> bool {
    log.transaction_hash.as_ref() == Some(hash) && !log.is_saved_record
}

/// The first word of a key as two numbers, which sort as its bytes do.
fn first_word(key: &[u8]) -> Option<[u128; 2]> {
    let [high, low, ..] = key.as_chunks().0 else { return None };
    Some([*high, *low].map(u128::from_be_bytes))
}

/// Every table that a history registers or writes to, sorted by address and id.
pub(super) struct Tables<'h> {
    pub(super) tables: Vec<Table<'h>>,
    indexes: HashMap<TableRef, usize>,
}

impl<'h> Tables<'h> {
    /// Finds the tables of `history` and their schemas. No event is applied yet.
    pub(super) fn of(history: &History<'h>, declared: &Schema) -> Self {
        let mut registrations = registrations(history);
        // `collect` would size the set for as many tables as there are logs.
        let mut written = foldhash::HashSet::default();
        history.logs().for_each(|log| _ = written.insert(TableRef::of(log)));
        let mut keys: Vec<TableRef> =
            written.into_iter().chain(registrations.keys().copied()).collect();
        keys.sort_unstable();
        keys.dedup();
        Tables::new(
            keys.into_iter()
                .map(|key| Table::new(key, registrations.remove(&key), declared))
                .collect(),
        )
    }

    fn new(tables: Vec<Table<'h>>) -> Self {
        Tables {
            indexes: tables
                .iter()
                .enumerate()
                .map(|(index, table)| (TableRef(table.address, table.id), index))
                .collect(),
            tables,
        }
    }

    pub(super) fn only(mut self, keeps: impl Fn(ResourceId) -> bool) -> Self {
        self.tables.retain(|table| keeps(table.id));
        Tables::new(self.tables)
    }

    /// Keeps the tables that the transaction with this hash writes to.
    pub(super) fn written_by(mut self, hash: &Word, history: &History<'h>) -> Self {
        let written: foldhash::HashSet<TableRef> =
            history.logs().filter(|log| is_event_of(hash, log)).map(TableRef::of).collect();
        self.tables.retain(|table| written.contains(&TableRef(table.address, table.id)));
        Tables::new(self.tables)
    }

    /// The table that a log belongs to, unless it was left out.
    #[inline]
    pub(super) fn of_log(&mut self, log: &Log) -> Option<&mut Table<'h>> {
        self.indexes.get(&TableRef::of(log)).map(|&index| &mut self.tables[index])
    }

    /// Applies every log. No table depends on another, so the tables are shared out among threads.
    pub(super) fn replay(&mut self, history: &History<'h>, warnings: &mut Warnings) -> Result<()> {
        let mut logs = vec![Vec::new(); self.tables.len()];
        for log in history.logs() {
            if let Some(&index) = self.indexes.get(&TableRef::of(log)) {
                logs[index].push(log);
            }
        }
        let is_long = logs.iter().map(Vec::len).sum::<usize>() >= MIN_LOGS_FOR_THREADS;
        let replay = |(table, logs): (&mut Table<'h>, Vec<&'h Log>)| {
            let mut warnings = Warnings::default();
            logs.into_iter().for_each(|log| table.apply(log, &mut warnings));
            table.sort_rows();
            warnings
        };
        let absorb = |of_table| warnings.absorb(of_table);
        parallel::map(self.tables.iter_mut().zip(logs), is_long, replay, absorb)
    }

    pub(super) fn has_several_stores(&self) -> bool {
        self.tables.first().map(|table| table.address)
            != self.tables.last().map(|table| table.address)
    }
}
