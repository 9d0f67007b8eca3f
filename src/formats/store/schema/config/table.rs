//! Reads one table: as written, as `defineWorld` returns it, or as `--list-tables` prints it.

use super::Config;
use super::fields::{FieldDraft, KeyList};
use crate::binary::hex;
use crate::diagnostic::wording::quote;
use crate::formats::store::rules;
use crate::formats::store::schema::DeclaredTable;
use crate::formats::store::schema::reader::report_opaque;
use crate::formats::store::table::TableSchema;
use crate::formats::store::word::ResourceId;
use crate::syntax::typescript::{Expr, Object, Property, Value};

/// The options that `defineWorld` derives from a table's position, and that a table may not set.
const DERIVED_OPTIONS: [&str; 3] = ["label", "namespaceLabel", "namespace"];
/// What each table costs of the evaluation budget. Without this charge a small file could declare
/// millions of tables, by sharing one constant among many namespaces.
const STEPS_PER_TABLE: usize = 100;

impl Config<'_> {
    /// Reads a table as a person writes it: in full, as a shorthand of fields, or as one type.
    pub(super) fn written_table(&mut self, namespace: &str, table: &Property) -> Option<()> {
        if let Err(opaque) = self.reader.program.charge(STEPS_PER_TABLE, &table.place) {
            report_opaque(&opaque, self.reader.findings);
            return None;
        }
        let mut options = Object::default();
        let schema = match self.reader.value(&table.value)? {
            Value::String(type_name) => {
                let id = self.draft("id", &table.value.place, Some("bytes32"));
                let value = self.draft("value", &table.value.place, Some(&type_name));
                Some(self.shorthand_schema(vec![id, value], table))
            }
            Value::Object(object) if self.is_shorthand(&object) => {
                let fields = self.drafts(&object);
                Some(self.shorthand_schema(fields, table))
            }
            Value::Object(object) => {
                options = object;
                self.full_schema(&options, table)
            }
            other => {
                let what = format!("table {}", quote(&table.name));
                return self.reader.wrong_shape(&table.value, &what, "an object or a type", &other);
            }
        };
        for option in &options.properties {
            if DERIVED_OPTIONS.contains(&option.name.as_str()) {
                let message = format!("a table cannot set its own `{}`", option.name);
                self.reader.report(rules::INVALID_CONFIG, &option.place, message);
            }
        }
        let stated = self.reader.member(&options, "name");
        let type_name = self.table_type(&options);
        let (old, id_of) = (self.old, |name: &str| ResourceId::new(type_name?, namespace, name));
        let is_deployed =
            |name: &str| old.zip(id_of(name)).is_some_and(|(old, id)| old.find(id).is_some());
        let name = self.id_part(
            "name",
            ResourceId::NAME,
            stated.as_ref(),
            &table.name,
            &table.place,
            is_deployed,
        )?;
        let id = id_of(&name)?;
        self.claim_name(id, &table.place);
        self.schema.add(DeclaredTable::new(id, table.name.clone(), schema?, &table.place));
        Some(())
    }

    /// Reads a table as `defineWorld` returns it.
    pub(super) fn resolved_table(&mut self, table: &Property) -> Option<()> {
        let object = self.reader.object(&table.value, &format!("table {}", quote(&table.name)))?;
        let schema = self.full_schema(&object, table);
        let [stated_id, namespace, name] = ["tableId", "namespace", "name"]
            .map(|member| self.reader.required_string(&object, member, &table.place));
        let id = ResourceId::new(self.table_type(&object)?, &namespace?, &name?)?;
        if hex::decode_array(&stated_id?).ok() != Some(id.0) {
            let message =
                format!("the `tableId` is not {}, which its type and names give", id.to_hex());
            self.reader.report(rules::INVALID_CONFIG, &table.place, message);
        }
        let stated = self.reader.member(&object, "label");
        let label = stated.and_then(|label| self.reader.string(&label, "`label`"));
        let label = label.unwrap_or_else(|| table.name.clone());
        self.claim_name(id, &table.place);
        self.schema.add(DeclaredTable::new(id, label, schema?, &table.place));
        Some(())
    }

    /// Reads a table as `--list-tables` prints it.
    pub(super) fn listed_table(&mut self, table: &Expr) -> Option<()> {
        let object = self.reader.object(table, "a listed table")?;
        let stated_id = self.reader.required_string(&object, "tableId", &table.place)?;
        let id = match hex::decode_array(&stated_id) {
            Ok(word) => ResourceId(word),
            Err(error) => {
                self.reader.report(rules::INVALID_CONFIG, &table.place, error.to_string());
                return None;
            }
        };
        // The list includes tables without a schema, which declare nothing.
        self.reader.member(&object, "value")?;
        let [key, value] = ["key", "value"].map(|side| {
            let fields = self.reader.entries(&object, side);
            self.drafts(&fields)
        });
        let schema = self.assemble(key, value, &id.label(), &table.place);
        self.schema.add(DeclaredTable::new(id, id.label(), schema, &table.place));
        Some(())
    }

    /// Whether a table is resolved, that is, as `defineWorld` returns it. A shorthand table may
    /// have fields called `tableId` and `schema`, but their values are strings.
    pub(super) fn is_resolved(&mut self, table: &Expr) -> bool {
        let Some(Value::Object(table)) = self.reader.peek(table) else { return false };
        let (Some(_), Some(schema)) = (table.get("tableId"), table.get("schema")) else {
            return false;
        };
        matches!(self.reader.peek(schema), Some(Value::Object(_)))
    }

    /// Whether a table is only a list of fields: every member is a string, whatever its name. A
    /// member that cannot be evaluated counts as a string.
    fn is_shorthand(&mut self, table: &Object) -> bool {
        let mut values = table.properties.iter().map(|member| self.reader.peek(&member.value));
        values.all(|value| matches!(value, Some(Value::String(_)) | None))
    }

    /// The schema of a shorthand table, whose key is its field `id`.
    fn shorthand_schema(&mut self, fields: Vec<FieldDraft>, table: &Property) -> TableSchema {
        self.split_key_and_value(fields, vec![("id".to_owned(), table.place.clone())], table)
    }

    fn full_schema(&mut self, object: &Object, table: &Property) -> Option<TableSchema> {
        // The fields and the key are both read first, so that problems in both are reported.
        let fields = self.schema_fields(object, table);
        let key = self.key_list(object, table);
        Some(self.split_key_and_value(fields?, key?, table))
    }

    fn schema_fields(&mut self, object: &Object, table: &Property) -> Option<Vec<FieldDraft>> {
        let Some(schema) = self.reader.member(object, "schema") else {
            let message = format!("table {} has no `schema`", quote(&table.name));
            self.reader.report(rules::INVALID_CONFIG, &table.place, message);
            return None;
        };
        let schema = self.reader.object(&schema, "`schema`")?;
        Some(self.drafts(&schema))
    }

    fn key_list(&mut self, object: &Object, table: &Property) -> Option<KeyList> {
        let stated = self.reader.member(object, "key");
        if let Some(key) = &stated
            && let Value::Array(names) = self.reader.value(key)?
        {
            let read =
                |name: &Expr| Some((self.reader.string(name, "a key field")?, name.place.clone()));
            return names.iter().map(read).collect();
        }
        let place = stated.as_ref().map_or(&table.place, |key| &key.place);
        let message =
            format!("table {} needs a `key` that lists its key fields", quote(&table.name));
        self.reader.report(rules::INVALID_KEY, place, message);
        None
    }

    fn table_type(&mut self, table: &Object) -> Option<&'static str> {
        let Some(stated) = self.reader.member(table, "type") else { return Some("table") };
        let type_name = self.reader.string(&stated, "`type`")?;
        let known = ["table", "offchainTable"].into_iter().find(|known| *known == type_name);
        if known.is_none() {
            let message = format!(
                "a table's `type` is `table` or `offchainTable`, not {}",
                quote(&type_name)
            );
            self.reader.report(rules::INVALID_CONFIG, &stated.place, message);
        }
        known
    }
}
