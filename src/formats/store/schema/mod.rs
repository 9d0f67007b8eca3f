//! Table schemas from outside the logs: a MUD config, a list of tables, or other logs.

mod config;
mod reader;
mod table;

use std::sync::{Arc, LazyLock};

use foldhash::HashMap;

use super::dump::{self, Dump};
use super::history::History;
use super::replay;
use super::table::TableSchema;
use super::word::ResourceId;
use crate::input::{SchemaFile, text};
use crate::model::{Findings, Locate, Place, Result, SourceFile, Warnings};

/// The tables of every Store and every World.
pub(super) static BUILT_IN: LazyLock<Schema> = LazyLock::new(|| {
    Schema::load(&SchemaFile::from_text("builtin.json", include_str!("builtin.json")))
        .expect("a test checks the built-in tables")
});

/// A table that a schema file declares.
pub(super) struct Declared {
    pub(super) id: ResourceId,
    /// What the config calls it, which may be longer than its name.
    pub(super) config_label: String,
    pub(super) schema: Arc<TableSchema>,
    pub(super) place: Place,
}

#[derive(Default)]
pub(super) struct Schema {
    pub(super) tables: Vec<Declared>,
    /// The place for a finding about the file as a whole.
    pub(super) place: Option<Place>,
    by_id: HashMap<ResourceId, usize>,
}

impl Schema {
    pub(super) fn load(file: &SchemaFile) -> Result<Schema> {
        let mut findings = Findings::default();
        let schema = Schema::compile(file, &mut findings)?;
        findings.into_value(schema)
    }

    /// The tables of all files. Of two with one id, the first counts.
    pub(super) fn load_all(files: &[SchemaFile]) -> Result<Schema> {
        let mut all = Schema::default();
        for file in files {
            Schema::load(file)?.tables.into_iter().for_each(|table| all.add(table));
        }
        Ok(all)
    }

    /// Faults in a config are findings. Faults in logs are errors, as they are in any input.
    pub(super) fn compile(file: &SchemaFile, findings: &mut Findings) -> Result<Option<Schema>> {
        match text::decode(&file.bytes) {
            Ok(text) if is_logs(&text) => {
                Schema::registered_in(&file.name, &text).map(Some).in_file(&file.name)
            }
            _ => Ok(config::read(file, findings)),
        }
    }

    fn registered_in(name: &str, text: &str) -> Result<Schema> {
        let mut dump = Dump::default();
        dump.read(text, &mut Warnings::default())?;
        let mut registrations: Vec<_> =
            replay::registrations(&History::new(dump, None)?).into_iter().collect();
        registrations.sort_by_key(|(key, _)| *key);

        let place = SourceFile::derived(name, "").start();
        let mut schema = Schema { place: Some(place.clone()), ..Schema::default() };
        for (id, registered) in registrations
            .into_iter()
            .filter_map(|((_, id), registered)| Some((id, registered.ok()?)))
        {
            schema.add(Declared {
                id,
                config_label: id.label(),
                schema: Arc::new(registered),
                place: place.clone(),
            });
        }
        Ok(schema)
    }

    fn add(&mut self, table: Declared) {
        if *self.by_id.entry(table.id).or_insert(self.tables.len()) == self.tables.len() {
            self.tables.push(table);
        }
    }

    pub(super) fn find(&self, id: ResourceId) -> Option<&Declared> {
        self.by_id.get(&id).map(|&index| &self.tables[index])
    }
}

/// A field of a config may be called `topics` too, so it takes a parse to be sure.
fn is_logs(text: &str) -> bool {
    let mentions_logs = ["\"topics\"", "\"eventName\"", "topics:", "\"jsonrpc\""]
        .iter()
        .any(|mark| text.contains(mark));
    mentions_logs && dump::may_hold_logs(text) && !config::is_json_config(text)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_built_in_tables_include_the_fixed_schema_of_tables() {
        assert_eq!(BUILT_IN.tables.len(), 15);
        assert!(
            BUILT_IN
                .find(ResourceId::TABLES)
                .unwrap()
                .schema
                .agrees_with(&super::super::table::TABLES_SCHEMA)
        );
    }
}
