//! A class of the contract's source: its fields, and what the SDK's loader would do with them.

use std::sync::Arc;

use foldhash::HashMap;

use super::annotation::Default;
use super::entry::Position;
use super::reader::Reader;
use super::{ClassId, Field, Schema, Type};
use crate::formats::near::rules;
use crate::model::Findings;
use crate::model::limits::SOURCE_DEPTH;
use crate::model::wording::quote;
use crate::syntax::typescript::{Class, ClassField, ExprKind, Object, Value};

/// A class's `static schema`.
struct Declared {
    entries: Object,
    /// Whether all of it could be read, so that an entry which is not there is really absent.
    is_complete: bool,
}

impl Reader<'_> {
    /// The classes that `class` extends, the furthest first, and then itself.
    pub(super) fn lineage(&mut self, class: &Arc<Class>) -> Vec<Arc<Class>> {
        let base_of = |class: &Arc<Class>| match self.evaluate(class.extends.as_ref()?)? {
            Value::Class(base) => Some(base),
            _ => None,
        };
        let mut lineage: Vec<_> =
            std::iter::successors(Some(class.clone()), base_of).take(SOURCE_DEPTH).collect();
        lineage.reverse();
        lineage
    }

    pub(super) fn has_static(&mut self, class: &Arc<Class>, name: &str) -> bool {
        self.lineage(class)
            .iter()
            .any(|class| class.statics.iter().any(|member| member.name == name))
    }

    pub(super) fn read_class(&mut self, id: ClassId, class: &Arc<Class>) {
        let declared = self.static_schema(class);
        (self.classes[id].has_schema, self.classes[id].has_reconstruct) =
            (declared.is_some(), self.has_static(class, "reconstruct"));
        for field in self.inherited_fields(class) {
            if field.name == "schema"
                && field
                    .default
                    .as_ref()
                    .is_some_and(|default| matches!(*default.kind, ExprKind::Object(_)))
            {
                self.report(
                    rules::SCHEMA_NOT_STATIC,
                    &field.place,
                    "`schema` is not `static`, so the SDK stores it and does not use it",
                );
            }
            let field = self.read_field(id, &field, declared.as_ref());
            self.classes[id].add(field);
        }
        for entry in declared.into_iter().flat_map(|declared| declared.entries.properties) {
            if self.classes[id].field(&entry.name).is_none() {
                self.report(
                    rules::SCHEMA_FIELD_MISSING,
                    &entry.place,
                    format!("{} has no field {}", quote(&class.name), quote(&entry.name)),
                );
                let field_type = self.entry(&entry.value, Position::Field);
                self.classes[id].add(Field {
                    name: entry.name,
                    field_type,
                    place: entry.place,
                    has_declared_value: true,
                });
            }
        }
    }

    fn inherited_fields(&mut self, class: &Arc<Class>) -> Vec<ClassField> {
        let (mut fields, mut positions): (Vec<ClassField>, HashMap<String, usize>) =
            (Vec::new(), HashMap::default());
        for field in self.lineage(class).iter().flat_map(|class| &class.fields) {
            let position = *positions.entry(field.name.clone()).or_insert(fields.len());
            match fields.get_mut(position) {
                Some(inherited) => {
                    inherited.default = field.default.clone().or(inherited.default.take());
                    inherited.annotation = field.annotation.clone().or(inherited.annotation.take());
                }
                None => fields.push(field.clone()),
            }
        }
        fields
    }

    fn static_schema(&mut self, class: &Class) -> Option<Declared> {
        let schema = self.program.static_member(class, "schema").transpose()?;
        let gaps =
            match schema.and_then(|schema| Ok((self.program.evaluate(&schema)?, schema.place))) {
                Ok((Value::Object(mut entries), _)) => {
                    let gaps = std::mem::take(&mut entries.gaps);
                    for gap in &gaps {
                        self.unreadable_entry(gap);
                    }
                    return Some(Declared { entries, is_complete: gaps.is_empty() });
                }
                Ok((Value::Nothing, _)) => return None,
                Ok((other, place)) => other.opaque(&place),
                Err(opaque) => opaque,
            };
        self.unreadable_entry(&gaps);
        Some(Declared { entries: Object::default(), is_complete: false })
    }

    /// A field's type comes from its entry, then its default, then its annotation.
    fn read_field(
        &mut self,
        owner: ClassId,
        field: &ClassField,
        declared: Option<&Declared>,
    ) -> Field {
        let entry = declared
            .and_then(|declared| declared.entries.get(&field.name))
            .map(|entry| self.entry(entry, Position::Field));
        let default = self.default(field.default.as_ref());
        self.check_field(owner, field, declared, entry.as_ref(), &default);

        let has_declared_value = match &entry {
            Some(Type::Collection { .. }) => declared.and_then(|declared| declared.entries.get(&field.name)).is_some_and(|entry| {
                matches!(self.program.evaluate(entry), Ok(Value::Object(entry)) if entry.get("value").is_some())
            }),
            Some(_) => true,
            None => declared.is_some_and(|declared| !declared.is_complete),
        };
        let mut field_type = entry.unwrap_or(Type::Any).or(default.to_type());
        if let Some(annotation) = field.annotation.as_ref().filter(|_| field_type.has_gap()) {
            field_type = field_type.or(self.annotation(annotation));
        }
        Field {
            name: field.name.clone(),
            field_type,
            place: field.place.clone(),
            has_declared_value,
        }
    }

    fn check_field(
        &mut self,
        owner: ClassId,
        field: &ClassField,
        declared: Option<&Declared>,
        entry: Option<&Type>,
        default: &Default,
    ) {
        let default_kind = default.to_type().collection_kind();
        let is_filled_in_place = match entry {
            Some(Type::Array(_) | Type::Map(_)) => true,
            Some(Type::Class(id)) => !self.declares_reconstruct(*id),
            _ => false,
        };
        let (rule, fault) = match (entry, default) {
            (_, Default::Unserializable) if !self.has_serializer => {
                (rules::UNSERIALIZABLE_FIELD, "is a JavaScript Map or Set, which is stored as `{}`")
            }
            (_, Default::Nothing) if owner == 0 && declared.is_none() => (
                rules::NULL_DEFAULT,
                "starts as null, so without `static schema` loading the contract throws",
            ),
            (_, Default::Absent | Default::Nothing) if is_filled_in_place => {
                (rules::UNINITIALIZED_FIELD, "needs a default, since the SDK fills the default in")
            }
            (Some(Type::Array(_)), Default::Array { has_elements: true }) => {
                (rules::ARRAY_DEFAULT_GROWS, "starts with elements, which each call adds again")
            }
            (Some(Type::Collection { kind, .. }), _)
                if default_kind.is_some_and(|own| own != *kind) =>
            {
                (rules::KIND_MISMATCH, "starts as another collection than its schema says")
            }
            (None, _)
                if default_kind.is_some()
                    && declared.is_some_and(|declared| declared.is_complete) =>
            {
                (
                    rules::COLLECTION_NOT_IN_SCHEMA,
                    "is a collection that `static schema` leaves out, so it loads as a plain object",
                )
            }
            _ => return,
        };
        self.report(
            rule,
            &field.place,
            format!("{} {fault}", quote(&format!("{}.{}", self.classes[owner].name, field.name))),
        );
    }
}

/// Reports the collections that the SDK would not know to rebuild.
pub(super) fn check_nesting(schema: &Schema, findings: &mut Findings) {
    let holders = classes_that_hold_collections(schema);
    let holds = |inner: &Type| matches!(inner, Type::Class(id) if holders[*id]);
    for (class, field) in
        schema.classes.iter().flat_map(|class| class.fields.iter().map(move |field| (class, field)))
    {
        let fault = match &field.field_type {
            Type::Collection { element, .. }
                if !field.has_declared_value
                    && (element.collection_kind().is_some() || holds(element)) =>
            {
                "no schema gives its `value`"
            }
            Type::Class(id)
                if holders[*id]
                    && !schema.classes[*id].has_reconstruct
                    && !(schema.classes[*id].has_schema && schema.contract().has_schema) =>
            {
                "its class and the contract do not both have a schema"
            }
            _ => continue,
        };
        findings.add(
            rules::NESTED_WITHOUT_SCHEMA,
            &field.place,
            format!(
                "`{}.{}` holds a collection that loads as a plain object: {fault}",
                class.name, field.name
            ),
        );
    }
}

/// For each class, whether a field of it is a collection, or a class that holds one.
fn classes_that_hold_collections(schema: &Schema) -> Vec<bool> {
    let (mut users, mut found) = (vec![Vec::new(); schema.classes.len()], Vec::new());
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
