//! Loads the table schemas that `-s` gives: a MUD config, the output of `--list-tables`, or logs
//! that hold registrations.

mod config;
mod reader;

use std::collections::BTreeMap;
use std::collections::hash_map::Entry;
use std::sync::{Arc, LazyLock};

use foldhash::{HashMap, HashSet};
use serde::de::IgnoredAny;

use super::dump::{self, Dump};
use super::history::History;
use super::log::TableRef;
use super::registration::registrations;
use super::table::TableSchema;
use super::word::ResourceId;
use crate::diagnostic::{Error, Findings, Locate, Place, Result, SourceFile, Warnings};
use crate::input::{SchemaFile, text};
use crate::json::reply::{self, Loose};

/// The tables that MUD itself defines for every Store and every World.
pub(super) static BUILT_IN: LazyLock<Schema> = LazyLock::new(|| {
    Schema::load(&SchemaFile::from_text("builtin.json", include_str!("builtin.json")))
        .expect("a test checks the built-in tables")
});

/// A table that a schema file declares.
pub(super) struct DeclaredTable {
    pub(super) id: ResourceId,
    /// The table's label in the config, which may be longer than the name in its id.
    pub(super) config_label: String,
    pub(super) schema: Arc<TableSchema>,
    pub(super) place: Place,
}

impl DeclaredTable {
    fn new(
        id: ResourceId,
        config_label: String,
        schema: TableSchema,
        place: &Place,
    ) -> DeclaredTable {
        DeclaredTable { id, config_label, schema: Arc::new(schema), place: place.clone() }
    }
}

/// The kind of file that a schema was read from.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Source {
    #[default]
    Config,
    /// The output of `--list-tables`.
    Listing,
    /// Logs or a snapshot, which have the tables of everyone who uses the World.
    Logs,
}

/// All the tables that schema files declare. (For the fields of one table, see [`TableSchema`].)
#[derive(Default)]
pub(super) struct Schema {
    pub(super) tables: Vec<DeclaredTable>,
    /// The place for a finding about the file as a whole.
    pub(super) place: Option<Place>,
    pub(super) source: Source,
    by_id: HashMap<ResourceId, usize>,
    /// The namespaces of the tables, and those that a config declares without any.
    namespaces: HashSet<Vec<u8>>,
}

impl Schema {
    pub(super) fn load(file: &SchemaFile) -> Result<Schema> {
        let mut findings = Findings::default();
        let schema = Schema::compile(file, None, &mut findings)?;
        findings.into_value(schema)
    }

    /// Loads the schema of `--against`. Logs that register nothing would let every config pass.
    pub(super) fn load_old(file: &SchemaFile) -> Result<Schema> {
        // `cast logs` prints an empty line when it finds no log.
        if !file.bytes.trim_ascii().is_empty() {
            let old = Schema::load(file)?;
            if old.source == Source::Config || !old.tables.is_empty() {
                return Ok(old);
            }
        }
        Err(Error::invalid("this file registers no table, so there is nothing to compare with")
            .in_file(&file.name)
            .help("check the World's address, and take its logs from the block of its deployment"))
    }

    /// The tables of all files. If two tables have the same id, the first is kept.
    pub(super) fn load_all(files: &[SchemaFile]) -> Result<Schema> {
        let mut all = Schema::default();
        for file in files {
            for table in Schema::load(file)?.tables {
                all.add(table);
            }
        }
        Ok(all)
    }

    /// Reads one schema file. Problems in a config become findings; problems in logs are errors, as
    /// they are in any input. Truncated names that the `old` schema has already are not reported.
    pub(super) fn compile(
        file: &SchemaFile,
        old: Option<&Schema>,
        findings: &mut Findings,
    ) -> Result<Option<Schema>> {
        match file.text() {
            Ok(text) if is_logs(&text) => {
                Schema::registered_in(&file.name, &text).map(Some).in_file(&file.name)
            }
            _ => config::read(file, old, findings),
        }
    }

    /// The tables that the logs in `text` register.
    fn registered_in(name: &str, text: &str) -> Result<Schema> {
        let mut dump = Dump::default();
        dump.read(text, &mut Warnings::default())?;
        dump.finish(None, &mut Warnings::default());
        let history = History::new(&dump, None)?;
        let mut registrations = Vec::from_iter(registrations(&history));
        registrations.sort_by_key(|(key, _)| *key);

        let place = SourceFile::derived(name, "").start();
        let mut schema =
            Schema { place: Some(place.clone()), source: Source::Logs, ..Schema::default() };
        for (TableRef(_, id), registered) in registrations {
            if let Ok(table) = registered.schema {
                schema.add(DeclaredTable::new(id, id.label(), table, &place));
            }
        }
        Ok(schema)
    }

    fn add(&mut self, table: DeclaredTable) {
        if let Entry::Vacant(entry) = self.by_id.entry(table.id) {
            entry.insert(self.tables.len());
            self.namespaces.insert(table.id.namespace().to_vec());
            self.tables.push(table);
        }
    }

    pub(super) fn find(&self, id: ResourceId) -> Option<&DeclaredTable> {
        self.by_id.get(&id).map(|&index| &self.tables[index])
    }

    /// Like [`Schema::find`], where a table that is not declared may be one of MUD's own.
    pub(super) fn find_or_built_in(&self, id: ResourceId) -> Option<&DeclaredTable> {
        self.find(id).or_else(|| BUILT_IN.find(id))
    }

    pub(super) fn has_namespace(&self, namespace: &[u8]) -> bool {
        self.namespaces.contains(namespace)
    }
}

/// Whether a schema file holds logs, or a reply that might have had some, rather than a config or a
/// list of tables. A table may have a field called `topics`, so finding that word is not enough.
fn is_logs(text: &str) -> bool {
    const MEMBERS: [&str; 6] =
        ["topics", "eventName", "result", "logs", "items", "best_block_number"];
    const MARKS: [&str; 5] = ["\"topics\"", "\"eventName\"", "topics:", "logsBloom", "\"jsonrpc\""];
    if !dump::may_hold_logs(text) {
        return false;
    }
    let has_mark = || MARKS.iter().any(|mark| text.contains(mark));
    let first = text.trim_start_matches(|c| c == '[' || text::is_blank(c));
    match reply::first_document::<BTreeMap<String, IgnoredAny>>(first) {
        Ok((Loose::Object(members), _)) => {
            let has = |names: &[&str]| names.iter().any(|&name| members.contains_key(name));
            let is_listed_table = has(&["tableId"]) && !has(&MEMBERS);
            !has(&["tables", "namespaces"]) && !is_listed_table && (has(&MEMBERS) || has_mark())
        }
        // The output of `cast`, a config with comments, or malformed JSON.
        _ => !text.contains("\"tables\"") && has_mark(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::store::table::TABLES_SCHEMA;

    #[test]
    fn the_built_in_tables_include_the_fixed_schema_of_tables() {
        assert_eq!(BUILT_IN.tables.len(), 15);
        let tables = BUILT_IN.find(ResourceId::TABLES).unwrap();
        assert!(tables.schema.agrees_with(&TABLES_SCHEMA));
    }
}
