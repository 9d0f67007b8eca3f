//! Snapshots, which `psibase create-snapshot` writes: a node's rows, with the schemas of them.
//!
//! ```text
//! snapshot            00 CF 88 73, u32 version, entries to the end
//! entry               u32 database, u32 size, key, u32 size, value
//!
//! key of a service    u64 account, u16 table, u8 index, the index's parts
//! key of the node     u16 table, 00, the parts; or the parts alone, if the database is one table
//! value               the row as fracpack; in any index but 0, the row's key
//! ```
//!
//! The numbers in keys are big-endian, and all others little-endian.
//!
//! | file | job |
//! |---|---|
//! | `entry.rs` | reads the header and one entry |
//! | `survey.rs` | the first pass, which finds the tables and the schemas |
//! | `tables.rs` | names each table, and says how its entries are read |
//! | `records.rs` | the second pass: entries to records |
//! | `key_spans.rs` | places a key's parts in the hexdump |

mod entry;
mod key_spans;
mod records;
mod survey;
mod tables;

use std::collections::BTreeSet;

use super::Options;
use super::catalog::Catalog;
use super::names::AccountEncoding;
use super::schema::{self, InstalledSchema};
use crate::diagnostic::wording::count;
use crate::diagnostic::{Locate, Result, Warnings};
use crate::event::Sink;
use crate::input::Bytes;
use entry::TableId;
use survey::Survey;
use tables::{Definitions, Table};

/// Whether bytes start as a snapshot does.
pub(crate) fn is_snapshot(bytes: &[u8]) -> bool {
    bytes.starts_with(&entry::MAGIC)
}

/// A snapshot whose entries are whole, and whose schemas are compiled.
pub(super) struct Snapshot {
    name: String,
    bytes: Bytes,
    survey: Survey,
    catalog: Catalog,
    /// How to read each of the survey's tables, or `None` for one that is left out.
    tables: Vec<Option<Table>>,
}

impl Snapshot {
    /// Opens each of the named `inputs`, by the schemas of `options` and then by its own.
    pub(super) fn open_all(
        inputs: Vec<(String, Bytes)>,
        options: &Options,
        warnings: &mut Warnings,
    ) -> Result<Vec<Snapshot>> {
        let (mut snapshots, mut table_names) = (Vec::new(), BTreeSet::new());
        for (name, bytes) in inputs {
            snapshots.push(Snapshot::open(name, bytes, options, &mut table_names, warnings)?);
        }
        options.tables.require_matches(&table_names)?;
        Ok(snapshots)
    }

    /// Opens one snapshot, and adds the names that `--table` could give to `table_names`.
    fn open(
        name: String,
        bytes: Bytes,
        options: &Options,
        table_names: &mut BTreeSet<String>,
        warnings: &mut Warnings,
    ) -> Result<Snapshot> {
        let survey = Survey::of(&bytes).with_excerpt(&bytes).in_file(&name)?;
        if !survey.positions.contains_key(&TableId::CHECKSUM) {
            warnings.add(format!("{name} has no checksum at its end, so it was cut short"));
        }
        let accounts =
            options.accounts.or(survey.has_legacy_accounts().then_some(AccountEncoding::Legacy));
        // The caller has loaded these schemas before, and so has heard their warnings.
        let mut catalog = Catalog::load(&options.schemas, accounts, &mut Warnings::default())?;
        add_installed_schemas(&name, &bytes, &survey, &mut catalog, warnings);

        let node_tables = schema::node_tables(&mut catalog.types);
        let definitions = Definitions { catalog: &catalog, node_tables: &node_tables };
        table_names.extend(definitions.names());
        let (mut tables, mut index_entries) = (Vec::new(), 0);
        for &(id, entries) in &survey.tables {
            let table = definitions.table(id);
            let mut is_kept = options.tables.matches(table.name.as_str());
            if is_kept && table.is_index() && !options.shows_indexes {
                index_entries += entries;
                is_kept = false;
            }
            table_names.insert(table.name.to_string());
            tables.push(is_kept.then_some(table));
        }
        if index_entries > 0 {
            let rows = count(index_entries, "pointer");
            warnings.note(format!(
                "the secondary indexes of {name} hold {rows} to rows, which only --indexes shows"
            ));
        }
        Ok(Snapshot { name, bytes, survey, catalog, tables })
    }

    /// Emits a record for each entry of the tables that are kept.
    pub(super) fn emit_records(&self, sink: &mut impl Sink, warnings: &mut Warnings) -> Result<()> {
        sink.chunks(self, warnings).in_file(&self.name)
    }
}

/// Adds the schemas that the snapshot `name` holds, for the accounts that have none yet.
fn add_installed_schemas(
    name: &str,
    bytes: &[u8],
    survey: &Survey,
    catalog: &mut Catalog,
    warnings: &mut Warnings,
) {
    catalog.add_built_in();
    for row in survey.schema_rows(catalog.accounts) {
        let place = || format!("at byte {} of {name}", row.start);
        let Some(installed) = InstalledSchema::unpack(&bytes[row.range()], catalog) else {
            warnings.example("schema row", || {
                format!("the schema {} has no known layout, and is left out", place())
            });
            continue;
        };
        if catalog.service(installed.account).is_some() {
            continue;
        }
        match installed.compile(&mut catalog.types) {
            Ok(schema) => catalog.add_service(installed.account, schema),
            Err(fault) => warnings.example("schema row", || {
                let owner = catalog.accounts.name_or_hex(installed.account);
                format!("the schema of {owner}, {}, is left out: {fault}", place())
            }),
        }
    }
}
