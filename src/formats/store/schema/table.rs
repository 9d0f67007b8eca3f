//! One table of a config: as written, as `defineWorld` returns it, or as `--list-tables` prints it.

use super::Declared;
use super::config::Config;
use super::fields::{Draft, KeyList};
use super::reader::report_opaque;
use crate::binary::hex;
use crate::diagnostic::wording::quote;
use crate::formats::store::rules;
use crate::formats::store::table::TableSchema;
use crate::formats::store::word::ResourceId;
use crate::syntax::typescript::{Expr, Object, Property, Value};

/// What `defineWorld` takes from a table's position in the config.
const DERIVED_OPTIONS: [&str; 3] = ["label", "namespaceLabel", "namespace"];
/// Namespaces can share one constant, so that a small file declares millions of tables.
const STEPS_PER_TABLE: usize = 100;

impl Config<'_> {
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
        let name =
            self.id_part("name", ResourceId::NAME, stated.as_ref(), &table.name, &table.place)?;
        let id = self.table_id(&options, namespace, &name)?;
        self.claim_name(id, &table.place);
        self.schema.add(Declared::new(id, table.name.clone(), schema?, &table.place));
        Some(())
    }

    pub(super) fn resolved_table(&mut self, table: &Property) -> Option<()> {
        let object = self.reader.object(&table.value, &format!("table {}", quote(&table.name)))?;
        let schema = self.full_schema(&object, table);
        let [stated_id, namespace, name] = ["tableId", "namespace", "name"]
            .map(|member| self.reader.required_string(&object, member, &table.place));
        let id = self.table_id(&object, &namespace?, &name?)?;
        if hex::decode_array(&stated_id?).ok() != Some(id.0) {
            let message =
                format!("the `tableId` is not {}, which its type and names give", id.to_hex());
            self.reader.report(rules::INVALID_CONFIG, &table.place, message);
        }
        let stated = self.reader.member(&object, "label");
        let label = stated.and_then(|label| self.reader.string(&label, "`label`"));
        let label = label.unwrap_or_else(|| table.name.clone());
        self.claim_name(id, &table.place);
        self.schema.add(Declared::new(id, label, schema?, &table.place));
        Some(())
    }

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
        // A table without a schema is listed too, and says nothing.
        self.reader.member(&object, "value")?;
        let [key, value] = ["key", "value"].map(|side| {
            let fields = self.reader.entries(&object, side);
            self.drafts(&fields)
        });
        let schema = self.assemble(key, value, &id.label(), &table.place);
        self.schema.add(Declared::new(id, id.label(), schema, &table.place));
        Some(())
    }

    /// Whether every member is a string, whatever its name. One that cannot be told counts as one.
    fn is_shorthand(&mut self, table: &Object) -> bool {
        let mut values = table.properties.iter().map(|member| self.reader.peek(&member.value));
        values.all(|value| matches!(value, Some(Value::String(_)) | None))
    }

    /// The key of a shorthand is its field `id`.
    fn shorthand_schema(&mut self, fields: Vec<Draft>, table: &Property) -> TableSchema {
        self.split(fields, vec![("id".to_owned(), table.place.clone())], table)
    }

    fn full_schema(&mut self, object: &Object, table: &Property) -> Option<TableSchema> {
        // Both are read before either is needed, so that the faults of both are reported.
        let fields = self.schema_fields(object, table);
        let key = self.key_list(object, table);
        Some(self.split(fields?, key?, table))
    }

    fn schema_fields(&mut self, object: &Object, table: &Property) -> Option<Vec<Draft>> {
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

    fn table_id(&mut self, table: &Object, namespace: &str, name: &str) -> Option<ResourceId> {
        let Some(stated) = self.reader.member(table, "type") else {
            return ResourceId::new("table", namespace, name);
        };
        let type_name = self.reader.string(&stated, "`type`")?;
        if !matches!(type_name.as_str(), "table" | "offchainTable") {
            let message = format!(
                "a table's `type` is `table` or `offchainTable`, not {}",
                quote(&type_name)
            );
            self.reader.report(rules::INVALID_CONFIG, &stated.place, message);
        }
        ResourceId::new(&type_name, namespace, name)
    }
}
