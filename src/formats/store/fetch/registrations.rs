//! Asks for registrations on behalf of a fetch that has logs to show even without them. A table
//! that is left with no schema gets its warning when it is printed.

use std::collections::{BTreeMap, BTreeSet};

use super::records::{self, FetchedRecord, Miss};
use crate::diagnostic::Result;
use crate::formats::store::log::TableRef;
use crate::rpc::Client;

/// The answers so far, so that no table is asked for twice.
pub(super) struct Registrations {
    block: u64,
    /// `None` for a call that gave no record.
    answers: BTreeMap<TableRef, Option<FetchedRecord>>,
    /// Whether a call failed as the next would too, perhaps after as long a wait.
    has_given_up: bool,
}

impl Registrations {
    pub(super) fn at(block: u64) -> Registrations {
        Registrations { block, answers: BTreeMap::new(), has_given_up: false }
    }

    /// The table's row of the Tables table, which is zeros if it is not registered, or `None` if
    /// the node does not tell.
    pub(super) fn get(&mut self, client: &Client, table: TableRef) -> Option<&FetchedRecord> {
        if !self.has_given_up && !self.answers.contains_key(&table) {
            let answer = records::get_registration(client, table, self.block);
            if let Err(Miss::Refused(failure)) = &answer {
                self.has_given_up = failure.code().is_none() || !failure.may_be_too_much();
            }
            self.answers.insert(table, answer.ok());
        }
        self.answers.get(&table)?.as_ref()
    }

    /// Adds the registrations of `tables` to what the fetch gives.
    pub(super) fn keep(&mut self, client: &mut Client, tables: &BTreeSet<TableRef>) -> Result<()> {
        for &table in tables {
            self.get(client, table);
        }
        let rows = tables.iter().filter_map(|table| self.answers.get(table)?.as_ref());
        records::keep(client, self.block, rows.filter(|row| row.exists()))
    }
}
