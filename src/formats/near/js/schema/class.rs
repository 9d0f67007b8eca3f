//! A class of the contract's source: its fields, and where their types come from.

use std::sync::Arc;

use foldhash::HashMap;

use super::entry::Position;
use super::reader::Reader;
use super::{ClassId, Field, Type};
use crate::diagnostic::wording::quote;
use crate::formats::near::rules;
use crate::limits::SOURCE_DEPTH;
use crate::syntax::typescript::{Class, ClassField, Expr, ExprKind, Object, Opaque, Value};

/// A class's `static schema`.
pub(super) struct Declared {
    entries: Object,
    /// Whether all of it could be read, so that an entry which is not there is really absent.
    pub(super) is_complete: bool,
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
        let lineage = self.lineage(class);
        lineage.iter().flat_map(|class| &class.statics).any(|member| member.name == name)
    }

    pub(super) fn read_class(&mut self, id: ClassId, class: &Arc<Class>) {
        let declared = self.static_schema(class);
        self.classes[id].has_schema = declared.is_some();
        self.classes[id].has_reconstruct = self.has_static(class, "reconstruct");
        for field in self.inherited_fields(class) {
            if looks_like_a_schema(&field) {
                let message = "`schema` is not `static`, so the SDK stores it and does not use it";
                self.report(rules::SCHEMA_NOT_STATIC, &field.place, message);
            }
            let field = self.read_field(id, &field, declared.as_ref());
            self.classes[id].add(field);
        }
        let Some(declared) = declared else { return };
        for entry in declared.entries.properties {
            if self.classes[id].field(&entry.name).is_none() {
                let message = format!("{} has no field {}", quote(&class.name), quote(&entry.name));
                self.report(rules::SCHEMA_FIELD_MISSING, &entry.place, message);
                self.add_entry(id, entry);
            }
        }
    }

    fn inherited_fields(&mut self, class: &Arc<Class>) -> Vec<ClassField> {
        let mut fields: Vec<ClassField> = Vec::new();
        let mut positions = HashMap::default();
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
        let (entries, gap) = match self.static_schema_object(class).transpose()? {
            Ok(mut entries) => {
                let gap = entries.gap.take();
                (entries, gap)
            }
            Err(opaque) => (Object::default(), Some(opaque)),
        };
        if let Some(gap) = &gap {
            self.unreadable_entry(gap);
        }
        Some(Declared { entries, is_complete: gap.is_none() })
    }

    fn static_schema_object(&mut self, class: &Class) -> Result<Option<Object>, Opaque> {
        let Some(schema) = self.program.static_member(class, "schema")? else { return Ok(None) };
        match self.program.evaluate(&schema)? {
            Value::Object(entries) => Ok(Some(entries)),
            Value::Nothing => Ok(None),
            other => Err(other.opaque(&schema.place)),
        }
    }

    /// A field's type comes from its entry, then its default, then its annotation.
    fn read_field(
        &mut self,
        owner: ClassId,
        field: &ClassField,
        declared: Option<&Declared>,
    ) -> Field {
        let written = declared.and_then(|declared| declared.entries.get(&field.name));
        let entry = written.map(|written| self.entry(written, Position::Field));
        let default = self.default(field.default.as_ref());
        self.check_field(owner, field, declared, entry.as_ref(), &default);

        let has_declared_value = match &entry {
            Some(Type::Collection { .. }) => written.is_some_and(|entry| self.gives_value(entry)),
            Some(_) => true,
            None => declared.is_some_and(|declared| !declared.is_complete),
        };
        let mut field_type = entry.unwrap_or(Type::Any).or(default.to_type());
        if field_type.has_gap()
            && let Some(annotation) = &field.annotation
        {
            field_type = field_type.or(self.annotation(annotation));
        }
        Field {
            name: field.name.clone(),
            field_type,
            place: field.place.clone(),
            has_declared_value,
        }
    }

    fn gives_value(&mut self, entry: &Expr) -> bool {
        let Ok(Value::Object(entry)) = self.program.evaluate(entry) else { return false };
        entry.get("value").is_some()
    }
}

fn looks_like_a_schema(field: &ClassField) -> bool {
    let Some(default) = &field.default else { return false };
    field.name == "schema" && matches!(*default.kind, ExprKind::Object(_))
}
