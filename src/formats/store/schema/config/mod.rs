//! Reads the tables of a MUD config, and reports what MUD would reject.
//!
//! | Module | Job |
//! |---|---|
//! | `root` | Finds the config in its file |
//! | `types` | Enums, user types, and the type that a field names |
//! | `names` | The namespace and the name in a table's id |
//! | `table` | One table, in each of the forms that it can have |
//! | `fields` | A table's fields, divided into key and value |

mod fields;
mod names;
mod root;
mod table;
mod types;

use foldhash::{HashMap, HashSet};

use super::reader::{Reader, report_opaque};
use super::{Schema, Source};
use crate::diagnostic::wording::quote;
use crate::diagnostic::{Findings, Place, Result};
use crate::formats::store::field_type::FieldType;
use crate::formats::store::rules;
use crate::formats::store::table::EnumMembers;
use crate::input::SchemaFile;
use crate::syntax::typescript::{Object, Program, Property, Value};
use root::CONFIG_FUNCTIONS;

pub(super) fn read(
    file: &SchemaFile,
    old: Option<&Schema>,
    findings: &mut Findings,
) -> Result<Option<Schema>> {
    let program = match Program::open(file, &CONFIG_FUNCTIONS)? {
        Ok(program) => program,
        Err(opaque) => {
            report_opaque(&opaque, findings);
            return Ok(None);
        }
    };
    let schema = Schema { place: Some(program.start().clone()), ..Schema::default() };
    let mut config = Config {
        reader: Reader { program, findings },
        schema,
        old,
        enums: HashMap::default(),
        user_types: HashMap::default(),
        names: HashSet::default(),
    };
    let is_read = read_root(&mut config);
    config.reader.program.require_no_system_error()?;
    Ok(is_read.map(|()| config.schema))
}

fn read_root(config: &mut Config<'_>) -> Option<()> {
    let root = config.find_root()?;
    match config.reader.value(&root)? {
        Value::Array(listed) if config.reader.program.is_json() => {
            config.schema.source = Source::Listing;
            for table in listed {
                config.listed_table(&table);
            }
        }
        Value::Object(object) => config.read_config(&object, &root.place),
        other => config.reader.wrong_shape(&root, "the config", "an object", &other)?,
    }
    Some(())
}

/// A config while it is read: the tables so far, and the types that their fields can name.
struct Config<'f> {
    reader: Reader<'f>,
    schema: Schema,
    /// The schema of `--against`. Its names are deployed, so it is too late to shorten them.
    old: Option<&'f Schema>,
    /// The members of each enum, or `None` if nothing is known of them.
    enums: HashMap<String, Option<EnumMembers>>,
    /// The underlying type of each user type, or `None` if its declaration is invalid.
    user_types: HashMap<String, Option<FieldType>>,
    /// The namespace and name of each table so far.
    names: HashSet<(Vec<u8>, Vec<u8>)>,
}

impl Config<'_> {
    fn read_config(&mut self, config: &Object, place: &Place) {
        for declared in &self.reader.entries(config, "enums").properties {
            self.read_enum(declared);
        }
        let tables = self.reader.entries(config, "tables").properties;
        if tables.first().is_some_and(|first| self.is_resolved(&first.value)) {
            for table in &tables {
                self.resolved_table(table);
            }
            return;
        }
        for declared in &self.reader.entries(config, "userTypes").properties {
            self.read_user_type(declared);
        }
        self.check_layout(config, place);
        let stated = self.reader.member(config, "namespace");
        let has_namespaces = self.reader.member(config, "namespaces").is_some();
        if let Some(namespace) = self.namespace_name(stated.as_ref(), "", place) {
            if !has_namespaces {
                self.schema.namespaces.insert(namespace.clone().into_bytes());
            }
            for table in &tables {
                self.written_table(&namespace, table);
            }
        }
        let mut seen = HashSet::default();
        for declared in &self.reader.entries(config, "namespaces").properties {
            self.read_namespace(declared, &mut seen);
        }
    }

    /// Checks that a config has either `namespaces`, or one `namespace` and its `tables`.
    fn check_layout(&mut self, config: &Object, place: &Place) {
        let [namespace, tables, namespaces] =
            ["namespace", "tables", "namespaces"].map(|name| self.reader.member(config, name));
        if namespaces.is_some() {
            // A config that `defineWorld` has resolved has all three members.
            let is_resolved = config.get("multipleNamespaces").is_some();
            if let Some(conflicting) = namespace.or(tables)
                && !is_resolved
            {
                let message = "`namespaces` cannot stand beside `namespace` or `tables`";
                self.reader.report(rules::INVALID_CONFIG, &conflicting.place, message);
            }
        } else if tables.is_none() && self.reader.program.is_json() {
            let message = "no config is found: there is neither `tables` nor `namespaces`";
            self.reader.report(rules::INVALID_CONFIG, place, message);
        }
    }

    fn read_namespace(&mut self, declared: &Property, seen: &mut HashSet<String>) -> Option<()> {
        let object =
            self.reader.object(&declared.value, &format!("namespace {}", quote(&declared.name)))?;
        let stated = self.reader.member(&object, "namespace");
        let namespace = self.namespace_name(stated.as_ref(), &declared.name, &declared.place)?;
        if !seen.insert(namespace.clone()) {
            let message = format!("a second label stands for the namespace {}", quote(&namespace));
            self.reader.report(rules::DUPLICATE_NAMESPACE, &declared.place, message);
        }
        self.schema.namespaces.insert(namespace.clone().into_bytes());
        for table in &self.reader.entries(&object, "tables").properties {
            self.written_table(&namespace, table);
        }
        Some(())
    }
}
