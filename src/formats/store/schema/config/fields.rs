//! Divides a table's fields into key and value, and reports what a Store would refuse to register.

use foldhash::{HashMap, HashSet};

use super::Config;
use crate::diagnostic::Place;
use crate::diagnostic::wording::quote;
use crate::formats::store::rules;
use crate::formats::store::table::{Field, TableSchema};
use crate::formats::store::word::{MAX_DYNAMIC_FIELDS, MAX_FIELDS};
use crate::syntax::typescript::{Object, Property};

/// The names in a `key`, with their places.
pub(super) type KeyList = Vec<(String, Place)>;

/// A field as the config declares it. If its type is invalid, `field` is `None`; the name is kept
/// so that a `key` that lists it causes no second error.
pub(super) struct FieldDraft {
    name: String,
    place: Place,
    field: Option<Field>,
}

impl FieldDraft {
    fn is_dynamic(&self) -> bool {
        self.field.as_ref().is_some_and(|field| field.field_type.is_dynamic())
    }

    fn is_static(&self) -> bool {
        self.field.is_some() && !self.is_dynamic()
    }
}

impl Config<'_> {
    pub(super) fn drafts(&mut self, fields: &Object) -> Vec<FieldDraft> {
        let draft = |field: &Property| {
            let type_name = self.type_name(field);
            self.draft(&field.name, &field.value.place, type_name.as_deref())
        };
        fields.properties.iter().map(draft).collect()
    }

    pub(super) fn draft(
        &mut self,
        name: &str,
        place: &Place,
        type_name: Option<&str>,
    ) -> FieldDraft {
        let field = type_name.and_then(|type_name| self.field(name, type_name, place));
        FieldDraft { name: name.to_owned(), place: place.clone(), field }
    }

    /// Divides the fields into key and value. The key fields are in the order of the `key` list,
    /// and the value fields keep their own order.
    pub(super) fn split_key_and_value(
        &mut self,
        fields: Vec<FieldDraft>,
        key: KeyList,
        table: &Property,
    ) -> TableSchema {
        let label = quote(&table.name);
        let indexes: HashMap<String, usize> =
            fields.iter().enumerate().map(|(index, field)| (field.name.clone(), index)).collect();
        let mut fields: Vec<Option<FieldDraft>> = fields.into_iter().map(Some).collect();
        let mut key_fields = Vec::new();
        let mut listed = HashSet::default();
        for (name, place) in key {
            let is_duplicate = !listed.insert(name.clone());
            if let Some(field) = indexes.get(&name).and_then(|&index| fields[index].take()) {
                key_fields.push(FieldDraft { place, ..field });
            } else {
                let problem = if is_duplicate { "is listed twice" } else { "is not in the schema" };
                let message = format!("the key field {} of table {label} {problem}", quote(&name));
                self.reader.report(rules::INVALID_KEY, &place, message);
            }
        }
        let values: Vec<FieldDraft> = fields.into_iter().flatten().collect();
        if values.is_empty() {
            let message = format!("table {label} has no field that is not a key");
            self.reader.report(rules::NO_VALUE_FIELDS, &table.place, message);
        }
        self.assemble(key_fields, values, &table.name, &table.place)
    }

    /// Reports what a Store would refuse to register, and leaves out the fields without a type.
    pub(super) fn assemble(
        &mut self,
        key: Vec<FieldDraft>,
        values: Vec<FieldDraft>,
        label: &str,
        place: &Place,
    ) -> TableSchema {
        let label = quote(label);
        for dynamic in key.iter().filter(|draft| draft.is_dynamic()) {
            let name = quote(&dynamic.name);
            let message = format!("the key field {name} of table {label} has a dynamic type");
            self.reader.report(rules::INVALID_KEY, &dynamic.place, message);
        }
        let from_first_dynamic = values.iter().skip_while(|draft| !draft.is_dynamic());
        for late in from_first_dynamic.filter(|draft| draft.is_static()) {
            let name = quote(&late.name);
            let message = format!("the static field {name} of table {label} follows a dynamic one");
            self.reader.report(rules::FIELD_ORDER, &late.place, message);
        }

        let mut check_count = |rule, kind: &str, count: usize, max: usize| {
            if count > max {
                let message =
                    format!("table {label} has {count} {kind} fields, and a Store allows {max}");
                self.reader.report(rule, place, message);
            }
        };
        let dynamic_count = values.iter().filter(|draft| draft.is_dynamic()).count();
        check_count(rules::TOO_MANY_FIELDS, "key", key.len(), MAX_FIELDS);
        check_count(rules::TOO_MANY_FIELDS, "value", values.len(), MAX_FIELDS);
        check_count(rules::TOO_MANY_DYNAMIC_FIELDS, "dynamic", dynamic_count, MAX_DYNAMIC_FIELDS);
        TableSchema::new(typed_fields(key), typed_fields(values))
    }
}

fn typed_fields(drafts: Vec<FieldDraft>) -> Vec<Field> {
    drafts.into_iter().filter_map(|draft| draft.field).collect()
}
