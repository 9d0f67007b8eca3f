//! The name of each table of a snapshot, and the way to read its keys and values.

use super::entry::{PRIMARY_INDEX, TableId};
use crate::event::Name;
use crate::formats::psibase::catalog::Catalog;
use crate::formats::psibase::schema;
use crate::formats::psibase::table_key::KeyReader;
use crate::formats::psibase::types::TypeId;

/// The table of the entries that belong to no other.
const UNCLAIMED: &str = "$unclaimed";
/// What stands in place of an account in the names of the node's own tables.
const NODE: &str = "Native";
/// What a service's schema calls the database that snapshots hold.
const SERVICE_DATABASE: &str = "service";

/// The entries of one index of one table.
pub(super) struct Table {
    pub(super) id: TableId,
    pub(super) name: Name,
    pub(super) content: Content,
}

/// What a table's entries hold. A reader is `None` if the schema does not say how keys are written.
#[derive(Clone, Copy)]
pub(super) enum Content {
    Rows {
        key: Option<KeyReader>,
        row: TypeId,
    },
    /// The entries of a secondary index, whose values are the primary keys of rows.
    Pointers {
        key: Option<KeyReader>,
        primary_key: Option<KeyReader>,
    },
    /// A service's entries, of a table or an index that no schema has.
    Undefined,
    Unclaimed,
}

impl Table {
    pub(super) fn is_index(&self) -> bool {
        matches!(self.id, TableId::Service { index, .. } if index != PRIMARY_INDEX)
    }
}

/// The tables that the services' schemas and the node's define.
pub(super) struct Definitions<'d> {
    pub(super) catalog: &'d Catalog,
    pub(super) node_tables: &'d [schema::Table],
}

impl Definitions<'_> {
    pub(super) fn table(&self, id: TableId) -> Table {
        let known = match id {
            TableId::Service { account, number, index } => {
                Some(self.service_table(account, number, index))
            }
            TableId::Node { database, number } => self.node_table(database, number),
            TableId::Malformed => None,
        };
        let (name, content) = known.unwrap_or((UNCLAIMED.to_owned(), Content::Unclaimed));
        Table { id, name: Name::new(&name), content }
    }

    fn service_table(&self, account: u64, number: u16, index: u8) -> (String, Content) {
        let table = self.tables_of(account).find(|table| table.number == number);
        let name = self.service_table_name(account, number, index, table);
        let content = table.and_then(|table| match index {
            PRIMARY_INDEX => Some(rows(table)),
            _ => Some(Content::Pointers {
                key: *table.key_readers.get(usize::from(index))?,
                primary_key: primary_key(table),
            }),
        });
        (name, content.unwrap_or(Content::Undefined))
    }

    fn tables_of(&self, account: u64) -> impl Iterator<Item = &schema::Table> {
        let tables = self.catalog.service(account).into_iter().flat_map(|service| &service.tables);
        tables.filter(|table| table.database == SERVICE_DATABASE)
    }

    fn service_table_name(
        &self,
        account: u64,
        number: u16,
        index: u8,
        table: Option<&schema::Table>,
    ) -> String {
        let account = self.catalog.accounts.name_or_hex(account);
        let name = table.and_then(|table| table.name.clone()).unwrap_or_else(|| number.to_string());
        match index {
            PRIMARY_INDEX => format!("{account}::{name}"),
            _ => format!("{account}::{name}#{index}"),
        }
    }

    fn node_table(&self, database: u32, number: Option<u16>) -> Option<(String, Content)> {
        let table = self.node_tables.iter().find(|table| {
            table.database.parse() == Ok(database)
                && number.is_none_or(|number| number == table.number)
        })?;
        Some((node_table_name(table), rows(table)))
    }

    /// The names of all tables and indexes that are defined, whether or not they have entries.
    pub(super) fn names(&self) -> Vec<String> {
        let mut names: Vec<String> = self.node_tables.iter().map(node_table_name).collect();
        names.push(UNCLAIMED.to_owned());
        for account in self.catalog.service_accounts() {
            for table in self.tables_of(account) {
                let indexes = (0..=u8::MAX).take(table.indexes.len().max(1));
                let name =
                    |index| self.service_table_name(account, table.number, index, Some(table));
                names.extend(indexes.map(name));
            }
        }
        names
    }
}

fn node_table_name(table: &schema::Table) -> String {
    format!("{NODE}::{}", table.label())
}

fn rows(table: &schema::Table) -> Content {
    Content::Rows { key: primary_key(table), row: table.row }
}

fn primary_key(table: &schema::Table) -> Option<KeyReader> {
    *table.key_readers.get(usize::from(PRIMARY_INDEX))?
}
