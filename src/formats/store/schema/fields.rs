//! The fields of a config's table: their types, and their division into key and value.

use foldhash::{HashMap, HashSet};

use super::config::Config;
use crate::diagnostic::Place;
use crate::diagnostic::wording::{did_you_mean, quote};
use crate::formats::store::field_type::{FieldType, Static};
use crate::formats::store::rules;
use crate::formats::store::table::{Field, TableSchema};
use crate::formats::store::word::{MAX_DYNAMIC_FIELDS, MAX_FIELDS};
use crate::syntax::typescript::{Object, Property, Value};

/// An enum is stored as a uint8.
const ENUM: FieldType = FieldType::Static(Static::Uint(1));

/// The names in a `key`, with their places.
pub(super) type KeyList = Vec<(String, Place)>;

/// A field as the config has it. One whose type is at fault keeps only its name.
pub(super) struct Draft {
    name: String,
    place: Place,
    field: Option<Field>,
}

impl Draft {
    fn is_dynamic(&self) -> bool {
        self.field.as_ref().is_some_and(|field| field.field_type.is_dynamic())
    }

    fn is_static(&self) -> bool {
        self.field.is_some() && !self.is_dynamic()
    }
}

impl Config<'_> {
    pub(super) fn drafts(&mut self, fields: &Object) -> Vec<Draft> {
        let draft = |field: &Property| {
            let type_name = self.type_name(field);
            self.draft(&field.name, &field.value.place, type_name.as_deref())
        };
        fields.properties.iter().map(draft).collect()
    }

    pub(super) fn draft(&mut self, name: &str, place: &Place, type_name: Option<&str>) -> Draft {
        let field = type_name.and_then(|type_name| self.field(name, type_name, place));
        Draft { name: name.to_owned(), place: place.clone(), field }
    }

    /// A resolved field has its wire `type`, and as `internalType` what was written.
    fn type_name(&mut self, field: &Property) -> Option<String> {
        match self.reader.value(&field.value)? {
            Value::String(name) => Some(name),
            Value::Object(resolved) if resolved.get("internalType").is_some() => {
                let written =
                    self.reader.required_string(&resolved, "internalType", &field.place)?;
                if self.enums.contains_key(&written) {
                    return Some(written);
                }
                self.reader.required_string(&resolved, "type", &field.place)
            }
            other => {
                let what = format!("the type of {}", quote(&field.name));
                self.reader.wrong_shape(&field.value, &what, "a string", &other)
            }
        }
    }

    fn field(&mut self, name: &str, type_name: &str, place: &Place) -> Option<Field> {
        if let Some(members) = self.enums.get(type_name) {
            return Some(Field { members: members.clone(), ..Field::new(name, ENUM) });
        }
        if let Some(underlying) = self.user_types.get(type_name) {
            return underlying.map(|field_type| Field::new(name, field_type));
        }
        if let Some(field_type) = FieldType::from_name(type_name).or_else(|| fixed_array(type_name))
        {
            return Some(Field::new(name, field_type));
        }
        let built_in: Vec<String> = FieldType::all().map(|known| known.to_string()).collect();
        let known = built_in.iter().chain(self.enums.keys()).chain(self.user_types.keys());
        let hint = did_you_mean(type_name, known.map(String::as_str));
        let message =
            format!("{} has the type {}, which does not exist", quote(name), quote(type_name));
        self.reader.report(rules::UNKNOWN_TYPE, place, message).help(hint);
        None
    }

    /// The key is in the order of its list; the values are the other fields, in their own order.
    pub(super) fn split(
        &mut self,
        fields: Vec<Draft>,
        key: KeyList,
        table: &Property,
    ) -> TableSchema {
        let label = quote(&table.name);
        let indexes: HashMap<String, usize> =
            fields.iter().enumerate().map(|(index, field)| (field.name.clone(), index)).collect();
        let mut fields: Vec<Option<Draft>> = fields.into_iter().map(Some).collect();
        let mut key_fields = Vec::new();
        let mut listed = HashSet::default();
        for (name, place) in key {
            let is_repeat = !listed.insert(name.clone());
            if let Some(field) = indexes.get(&name).and_then(|&index| fields[index].take()) {
                key_fields.push(Draft { place, ..field });
            } else {
                let fault = if is_repeat { "is listed twice" } else { "is not in the schema" };
                let message = format!("the key field {} of table {label} {fault}", quote(&name));
                self.reader.report(rules::INVALID_KEY, &place, message);
            }
        }
        let values: Vec<Draft> = fields.into_iter().flatten().collect();
        if values.is_empty() {
            let message = format!("table {label} has no field that is not a key");
            self.reader.report(rules::NO_VALUE_FIELDS, &table.place, message);
        }
        self.assemble(key_fields, values, &table.name, &table.place)
    }

    /// Reports what a Store would refuse to register, and leaves out the fields without a type.
    pub(super) fn assemble(
        &mut self,
        key: Vec<Draft>,
        values: Vec<Draft>,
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

        let mut check_count = |rule, kind: &str, count: usize, most: usize| {
            if count > most {
                let message =
                    format!("table {label} has {count} {kind} fields, and a Store allows {most}");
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

fn typed_fields(drafts: Vec<Draft>) -> Vec<Field> {
    drafts.into_iter().filter_map(|draft| draft.field).collect()
}

/// `T[N]` is `T[]` on the wire, of any length.
fn fixed_array(type_name: &str) -> Option<FieldType> {
    let (element, length) = type_name.strip_suffix(']')?.split_once('[')?;
    let element = FieldType::from_name(element)?.as_static()?;
    length.bytes().all(|digit| digit.is_ascii_digit()).then_some(FieldType::Array(element))
}
