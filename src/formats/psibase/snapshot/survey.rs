//! The first pass over a snapshot, which finds all that must be known before a row can be decoded.

use foldhash::HashMap;

use super::entry::{self, Entry, PRIMARY_INDEX, TableId};
use crate::binary::Cursor;
use crate::diagnostic::{Result, Span};
use crate::formats::psibase::names::AccountEncoding;
use crate::runtime::parallel::CHUNK_SIZE;

/// The account and the number of the table that holds the installed schemas.
const SCHEMA_TABLE: (&str, u16) = ("packages", 3);

pub(super) struct Survey {
    /// Each table that has entries, with their count, in the order of the snapshot.
    pub(super) tables: Vec<(TableId, u64)>,
    /// The position of each table in `tables`.
    pub(super) positions: HashMap<TableId, usize>,
    /// Runs of whole entries, which together are all of them.
    pub(super) chunks: Vec<Span>,
    /// The rows of the schema table. Which account code applies is known only at the end, so these
    /// are the rows of both.
    schema_rows: Vec<(AccountEncoding, Span)>,
}

impl Survey {
    /// Fails unless the snapshot is a header and whole entries.
    pub(super) fn of(snapshot: &[u8]) -> Result<Survey> {
        let mut survey = Survey {
            tables: Vec::new(),
            positions: HashMap::default(),
            chunks: Vec::new(),
            schema_rows: Vec::new(),
        };
        let schema_tables = AccountEncoding::ALL.map(|accounts| (accounts, schema_table(accounts)));
        let mut chunk_start = entry::read_header(snapshot)?;
        let mut cursor = Cursor::starting_at(snapshot, chunk_start);
        // Entries are sorted by key, so nearly each is of the same table as the one before.
        let (mut last_id, mut position, mut holds_schemas) = (None, 0, None);
        while cursor.remaining() > 0 {
            let entry = Entry::read(&mut cursor)?;
            let id = entry.table_id();
            if last_id != Some(id) {
                (last_id, position) = (Some(id), survey.position_of(id));
                holds_schemas = schema_tables.iter().find(|(_, table)| *table == last_id);
            }
            survey.tables[position].1 += 1;
            if let Some(&(accounts, _)) = holds_schemas {
                survey.schema_rows.push((accounts, cursor.since(entry.start + entry.value.start)));
            }
            if cursor.position() - chunk_start >= CHUNK_SIZE || cursor.remaining() == 0 {
                survey.chunks.push(cursor.since(chunk_start));
                chunk_start = cursor.position();
            }
        }
        Ok(survey)
    }

    fn position_of(&mut self, id: TableId) -> usize {
        *self.positions.entry(id).or_insert_with(|| {
            self.tables.push((id, 0));
            self.tables.len() - 1
        })
    }

    /// Whether accounts have their legacy numbers. Every chain has tables of `transact`.
    pub(super) fn has_legacy_accounts(&self) -> bool {
        let transact = AccountEncoding::Legacy.number("transact");
        self.tables.iter().any(
            |(id, _)| matches!(*id, TableId::Service { account, .. } if Some(account) == transact),
        )
    }

    /// Where in the snapshot each row with an installed schema lies.
    pub(super) fn schema_rows(&self, accounts: AccountEncoding) -> impl Iterator<Item = Span> {
        self.schema_rows.iter().filter(move |(code, _)| *code == accounts).map(|&(_, row)| row)
    }
}

fn schema_table(accounts: AccountEncoding) -> Option<TableId> {
    let (account, number) = SCHEMA_TABLE;
    Some(TableId::Service { account: accounts.number(account)?, number, index: PRIMARY_INDEX })
}
