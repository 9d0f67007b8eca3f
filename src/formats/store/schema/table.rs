//! One table of a config: as written, as `defineWorld` resolves it, or as `--list-tables` prints it.

use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use super::Declared;
use super::config::Config;
use crate::formats::store::field_type::{FieldType, Static};
use crate::formats::store::rules;
use crate::formats::store::table::{Field, TableSchema};
use crate::formats::store::word::{MOST_DYNAMIC_FIELDS, MOST_FIELDS, ResourceId};
use crate::input::hex;
use crate::model::Place;
use crate::model::wording::{did_you_mean, quote};
use crate::syntax::typescript::{Expr, Object, Property, Value};

/// A field as the config has it. One whose type is at fault keeps only its name.
struct Draft {
    name: String,
    place: Place,
    field: Option<Field>,
}

/// The names in a `key`, with their places.
type KeyList = Vec<(String, Place)>;

impl Config<'_> {
    pub(super) fn written_table(&mut self, namespace: &str, table: &Property) -> Option<()> {
        let id_key = || Some(vec![("id".to_owned(), table.place.clone())]);
        let (fields, key, options) = match self.reader.value(&table.value)? {
            Value::String(type_name) => {
                let mut draft =
                    |name, type_name| self.draft(name, &table.value.place, Some(type_name));
                (
                    Some(vec![draft("id", "bytes32"), draft("value", &type_name)]),
                    id_key(),
                    Object::default(),
                )
            }
            Value::Object(object) if self.is_shorthand(&object) => {
                (Some(self.drafts(&object)), id_key(), Object::default())
            }
            Value::Object(object) => {
                (self.schema_fields(&object, table), self.key_list(&object, table), object)
            }
            other => {
                return self.reader.wrong_shape(
                    &table.value,
                    &format!("table {}", quote(&table.name)),
                    "an object or a type",
                    &other,
                );
            }
        };
        for reserved in options.properties.iter().filter(|option| {
            ["label", "namespaceLabel", "namespace"].contains(&option.name.as_str())
        }) {
            self.reader.report(
                rules::INVALID_CONFIG,
                &reserved.place,
                format!("a table cannot set its own `{}`", reserved.name),
            );
        }
        let schema = fields.zip(key).map(|(fields, key)| self.split(fields, key, table));
        let stated_name = self.reader.member(&options, "name");
        let name =
            self.id_part("name", ResourceId::NAME, stated_name.as_ref(), &table.name, &table.place);
        let id = self.table_id(&options, namespace, &name?)?;
        self.finish(id, &table.name, schema, &table.place)
    }

    pub(super) fn resolved_table(&mut self, table: &Property) -> Option<()> {
        let object = self.reader.object(&table.value, &format!("table {}", quote(&table.name)))?;
        let (fields, key) = (self.schema_fields(&object, table), self.key_list(&object, table));
        let schema = fields.zip(key).map(|(fields, key)| self.split(fields, key, table));
        let [stated_id, namespace, name] = ["tableId", "namespace", "name"]
            .map(|member| self.reader.required_string(&object, member, &table.place));
        let id = self.table_id(&object, &namespace?, &name?)?;
        if hex::decode_array(&stated_id?).ok() != Some(id.0) {
            self.reader.report(
                rules::INVALID_CONFIG,
                &table.place,
                format!("the `tableId` is not {}, which its type and names give", id.to_hex()),
            );
        }
        let label = self
            .reader
            .member(&object, "label")
            .and_then(|label| self.reader.string(&label, "`label`"));
        self.finish(id, label.as_ref().unwrap_or(&table.name), schema, &table.place)
    }

    pub(super) fn listed_table(&mut self, table: &Expr) -> Option<()> {
        let object = self.reader.object(table, "a listed table")?;
        let stated_id = self.reader.required_string(&object, "tableId", &table.place)?;
        let id = hex::decode_array(&stated_id).map_err(|error| {
            self.reader.report(rules::INVALID_CONFIG, &table.place, error.to_string());
        });
        let id = ResourceId(id.ok()?);
        // A table without a schema is listed too, and says nothing.
        self.reader.member(&object, "value")?;
        let [key, value] = ["key", "value"].map(|side| {
            let fields = self.reader.entries(&object, side);
            self.drafts(&fields)
        });
        let schema = self.assemble(key, value, &id.label(), &table.place);
        self.declare(Declared {
            id,
            config_label: id.label(),
            schema: Arc::new(schema),
            place: table.place.clone(),
        });
        Some(())
    }

    fn finish(
        &mut self,
        id: ResourceId,
        label: &str,
        schema: Option<TableSchema>,
        place: &Place,
    ) -> Option<()> {
        self.claim_name(id, place);
        self.declare(Declared {
            id,
            config_label: label.to_owned(),
            schema: Arc::new(schema?),
            place: place.clone(),
        });
        Some(())
    }

    /// Whether every member is a string, whatever its name. One that cannot be told counts as one.
    fn is_shorthand(&mut self, table: &Object) -> bool {
        let is_string = |member: &Property| {
            self.reader
                .program
                .evaluate(&member.value)
                .map_or(true, |value| matches!(value, Value::String(_)) || value.is_unknown())
        };
        table.properties.iter().all(is_string)
    }

    fn table_id(&mut self, table: &Object, namespace: &str, name: &str) -> Option<ResourceId> {
        let Some(stated) = self.reader.member(table, "type") else {
            return ResourceId::new("table", namespace, name);
        };
        let type_name = self.reader.string(&stated, "`type`")?;
        if !matches!(type_name.as_str(), "table" | "offchainTable") {
            self.reader.report(
                rules::INVALID_CONFIG,
                &stated.place,
                format!(
                    "a table's `type` is `table` or `offchainTable`, not {}",
                    quote(&type_name)
                ),
            );
        }
        ResourceId::new(&type_name, namespace, name)
    }

    fn schema_fields(&mut self, object: &Object, table: &Property) -> Option<Vec<Draft>> {
        let Some(schema) = self.reader.member(object, "schema") else {
            self.reader.report(
                rules::INVALID_CONFIG,
                &table.place,
                format!("table {} has no `schema`", quote(&table.name)),
            );
            return None;
        };
        let schema = self.reader.object(&schema, "`schema`")?;
        Some(self.drafts(&schema))
    }

    fn drafts(&mut self, fields: &Object) -> Vec<Draft> {
        let draft = |field: &Property| {
            let type_name = self.type_name(field);
            self.draft(&field.name, &field.value.place, type_name.as_deref())
        };
        fields.properties.iter().map(draft).collect()
    }

    /// A field's TYPE. A resolved field has its wire `type`, and as `internalType` what was written.
    fn type_name(&mut self, field: &Property) -> Option<String> {
        match self.reader.value(&field.value)? {
            Value::String(name) => Some(name),
            Value::Object(resolved) if resolved.get("internalType").is_some() => {
                let written =
                    self.reader.required_string(&resolved, "internalType", &field.place)?;
                if self.enums.contains_key(&written) {
                    Some(written)
                } else {
                    self.reader.required_string(&resolved, "type", &field.place)
                }
            }
            other => self.reader.wrong_shape(
                &field.value,
                &format!("the type of {}", quote(&field.name)),
                "a string",
                &other,
            ),
        }
    }

    fn draft(&mut self, name: &str, place: &Place, type_name: Option<&str>) -> Draft {
        Draft {
            name: name.to_owned(),
            place: place.clone(),
            field: type_name.and_then(|type_name| self.field(name, type_name, place)),
        }
    }

    fn field(&mut self, name: &str, type_name: &str, place: &Place) -> Option<Field> {
        if let Some(members) = self.enums.get(type_name) {
            return Some(Field {
                members: members.clone(),
                ..Field::new(name, FieldType::Static(Static::Uint(1)))
            });
        }
        if let Some(underlying) = self.user_types.get(type_name) {
            return underlying.map(|field_type| Field::new(name, field_type));
        }
        let field_type = FieldType::from_name(type_name).or_else(|| fixed_array(type_name));
        if field_type.is_none() {
            let built_in: Vec<String> = FieldType::all().map(|known| known.to_string()).collect();
            let hint = did_you_mean(
                type_name,
                built_in
                    .iter()
                    .chain(self.enums.keys())
                    .chain(self.user_types.keys())
                    .map(String::as_str),
            );
            self.reader
                .report(
                    rules::UNKNOWN_TYPE,
                    place,
                    format!(
                        "{} has the type {}, which does not exist",
                        quote(name),
                        quote(type_name)
                    ),
                )
                .help(hint);
        }
        Some(Field::new(name, field_type?))
    }

    fn key_list(&mut self, object: &Object, table: &Property) -> Option<KeyList> {
        let stated = self.reader.member(object, "key");
        let Value::Array(names) =
            stated.as_ref().map_or(Some(Value::Nothing), |key| self.reader.value(key))?
        else {
            let place = stated.as_ref().map_or(&table.place, |key| &key.place);
            self.reader.report(
                rules::INVALID_KEY,
                place,
                format!("table {} needs a `key` that lists its key fields", quote(&table.name)),
            );
            return None;
        };
        names
            .iter()
            .map(|name| Some((self.reader.string(name, "a key field")?, name.place.clone())))
            .collect()
    }

    /// The key is in the order of its list; the values are the other fields, in their own order.
    fn split(&mut self, fields: Vec<Draft>, key: KeyList, table: &Property) -> TableSchema {
        let indexes: HashMap<String, usize> =
            fields.iter().enumerate().map(|(index, field)| (field.name.clone(), index)).collect();
        let mut fields: Vec<Option<Draft>> = fields.into_iter().map(Some).collect();
        let (mut key_fields, mut listed) = (Vec::new(), HashSet::default());
        for (name, place) in key {
            let fault = if listed.insert(name.clone()) {
                "is not in the schema"
            } else {
                "is listed twice"
            };
            match indexes.get(&name).and_then(|&index| fields[index].take()) {
                Some(field) => key_fields.push(Draft { place, ..field }),
                None => {
                    self.reader.report(
                        rules::INVALID_KEY,
                        &place,
                        format!(
                            "the key field {} of table {} {fault}",
                            quote(&name),
                            quote(&table.name)
                        ),
                    );
                }
            }
        }
        let values: Vec<Draft> = fields.into_iter().flatten().collect();
        if values.is_empty() {
            self.reader.report(
                rules::NO_VALUE_FIELDS,
                &table.place,
                format!("table {} has no field that is not a key", quote(&table.name)),
            );
        }
        self.assemble(key_fields, values, &table.name, &table.place)
    }

    fn assemble(
        &mut self,
        key: Vec<Draft>,
        values: Vec<Draft>,
        label: &str,
        place: &Place,
    ) -> TableSchema {
        let is_dynamic = |draft: &&Draft| {
            draft.field.as_ref().is_some_and(|field| field.field_type.is_dynamic())
        };
        for dynamic in key.iter().filter(is_dynamic) {
            self.reader.report(
                rules::INVALID_KEY,
                &dynamic.place,
                format!(
                    "the key field {} of table {} has a dynamic type",
                    quote(&dynamic.name),
                    quote(label)
                ),
            );
        }
        for late in values
            .iter()
            .skip_while(|draft| !is_dynamic(draft))
            .filter(|draft| draft.field.is_some() && !is_dynamic(draft))
        {
            self.reader.report(
                rules::FIELD_ORDER,
                &late.place,
                format!(
                    "the static field {} of table {} follows a dynamic one",
                    quote(&late.name),
                    quote(label)
                ),
            );
        }
        let limits = [
            (rules::TOO_MANY_FIELDS, key.len(), MOST_FIELDS, "key"),
            (rules::TOO_MANY_FIELDS, values.len(), MOST_FIELDS, "value"),
            (
                rules::TOO_MANY_DYNAMIC_FIELDS,
                values.iter().filter(is_dynamic).count(),
                MOST_DYNAMIC_FIELDS,
                "dynamic",
            ),
        ];
        for (rule, count, most, kind) in
            limits.into_iter().filter(|(_, count, most, _)| count > most)
        {
            self.reader.report(
                rule,
                place,
                format!(
                    "table {} has {count} {kind} fields, and a Store allows {most}",
                    quote(label)
                ),
            );
        }
        let fields =
            |drafts: Vec<Draft>| drafts.into_iter().filter_map(|draft| draft.field).collect();
        TableSchema::new(fields(key), fields(values))
    }
}

/// `T[N]` is `T[]` on the wire, of any length.
fn fixed_array(type_name: &str) -> Option<FieldType> {
    let (element, length) = type_name.strip_suffix(']')?.split_once('[')?;
    FieldType::from_name(element)?
        .as_static()
        .filter(|_| length.bytes().all(|digit| digit.is_ascii_digit()))
        .map(FieldType::Array)
}
