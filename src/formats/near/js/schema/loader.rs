//! Reports the fields that the SDK would lose, garble or throw on when it loads the state.

use super::reader::{FieldDefault, Reader, StaticSchema};
use super::{CONTRACT, ClassId, Field, Schema, Type};
use crate::diagnostic::Findings;
use crate::diagnostic::wording::quote;
use crate::formats::near::rules;
use crate::syntax::typescript::ClassField;

impl Reader<'_> {
    /// Reports a field whose default does not go with its `entry` in the class's schema.
    pub(super) fn check_field(
        &mut self,
        owner: ClassId,
        field: &ClassField,
        declared: Option<&StaticSchema>,
        entry: Option<&Type>,
        default: &FieldDefault,
    ) {
        let default_kind = default.to_type().collection_kind();
        let is_left_out = entry.is_none() && declared.is_some_and(|declared| declared.is_complete);
        let is_filled_in_place = match entry {
            Some(Type::Array(_) | Type::Map(_)) => true,
            Some(Type::Class(id)) => !self.declares_reconstruct(*id),
            _ => false,
        };
        let (rule, fault) = match (entry, default) {
            (_, FieldDefault::Unserializable) if !self.has_serializer => {
                (rules::UNSERIALIZABLE_FIELD, "is a JavaScript Map or Set, which is stored as `{}`")
            }
            (_, FieldDefault::Nothing) if owner == CONTRACT && declared.is_none() => (
                rules::NULL_DEFAULT,
                "starts as null, so without `static schema` loading the contract throws",
            ),
            (_, FieldDefault::Absent | FieldDefault::Nothing) if is_filled_in_place => {
                (rules::UNINITIALIZED_FIELD, "needs a default, since the SDK fills the default in")
            }
            (Some(Type::Array(_)), FieldDefault::Array { has_elements: true }) => {
                (rules::ARRAY_DEFAULT_GROWS, "starts with elements, which each call adds again")
            }
            (Some(Type::Collection { kind, .. }), _)
                if default_kind.is_some_and(|own| own != *kind) =>
            {
                (rules::KIND_MISMATCH, "starts as another collection than its schema says")
            }
            _ if is_left_out && default_kind.is_some() => (
                rules::COLLECTION_NOT_IN_SCHEMA,
                "is a collection that `static schema` leaves out, so it loads as a plain object",
            ),
            _ => return,
        };
        let name = quote(&format!("{}.{}", self.classes[owner].name, field.name));
        self.report(rule, &field.place, format!("{name} {fault}"));
    }
}

/// Reports the collections that the SDK would not know to rebuild.
pub(super) fn check_nesting(schema: &Schema, findings: &mut Findings) {
    let holders = classes_that_hold_collections(schema);
    for class in &schema.classes {
        for field in &class.fields {
            let Some((fault, help)) = nesting_fault(field, schema, &holders) else { continue };
            let name = format!("{}.{}", class.name, field.name);
            let message =
                format!("`{name}` holds a collection that loads as a plain object: {fault}");
            findings.add(rules::NESTED_WITHOUT_SCHEMA, &field.place, message).help(help.to_owned());
        }
    }
}

/// Why a collection inside `field` would not be rebuilt, and how to mend that.
fn nesting_fault(
    field: &Field,
    schema: &Schema,
    holders: &[bool],
) -> Option<(&'static str, &'static str)> {
    let is_or_holds_collection = |inner: &Type| match inner {
        Type::Collection { .. } => true,
        Type::Class(id) => holders[*id],
        _ => false,
    };
    let is_rebuilt = |id: ClassId| {
        let class = &schema.classes[id];
        class.has_reconstruct || (class.has_schema && schema.contract().has_schema)
    };
    match &field.field_type {
        Type::Collection { element, .. }
            if !field.has_declared_value && is_or_holds_collection(element) =>
        {
            Some((
                "no schema gives its `value`",
                "give it a `value` in `static schema`, or pass a `reconstructor` at each `get`",
            ))
        }
        Type::Class(id) if holders[*id] && !is_rebuilt(*id) => Some((
            "its class and the contract do not both have a schema",
            "give both a `static schema`, or give the class a `static reconstruct`",
        )),
        _ => None,
    }
}

/// For each class, whether a field of it is a collection, or a class that holds one.
fn classes_that_hold_collections(schema: &Schema) -> Vec<bool> {
    let mut users = vec![Vec::new(); schema.classes.len()];
    let mut found = Vec::new();
    for (id, class) in schema.classes.iter().enumerate() {
        for field in &class.fields {
            match field.field_type {
                Type::Collection { .. } => found.push(id),
                Type::Class(inner) => users[inner].push(id),
                _ => {}
            }
        }
    }
    let mut holds = vec![false; schema.classes.len()];
    while let Some(id) = found.pop() {
        holds[id] = true;
        found.append(&mut users[id]);
    }
    holds
}
