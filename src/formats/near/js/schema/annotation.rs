//! What a field's default and its TypeScript annotation say about its type.

use std::sync::Arc;

use super::reader::{Declaration, Reader};
use super::{ClassId, Field, Primitive, Type};
use crate::limits::SOURCE_DEPTH;
use crate::syntax::typescript::{self, Expr, ExprKind, ObjectType, Value};

/// What a field starts as.
pub(super) enum Default {
    Absent,
    /// `null` or `undefined`.
    Nothing,
    Array {
        has_elements: bool,
    },
    /// A JavaScript `Map` or `Set`, which `JSON.stringify` makes `{}` of.
    Unserializable,
    Other(Type),
}

impl Default {
    pub(super) fn to_type(&self) -> Type {
        match self {
            Default::Array { .. } => Type::Array(Box::new(Type::Any)),
            Default::Other(known) => known.clone(),
            Default::Absent | Default::Nothing | Default::Unserializable => Type::Any,
        }
    }
}

impl Reader<'_> {
    pub(super) fn default(&mut self, default: Option<&Expr>) -> Default {
        let Some(default) = default else { return Default::Absent };
        let primitive = |primitive| Default::Other(Type::Primitive(primitive));
        match self.evaluate(default) {
            Some(Value::Nothing) => Default::Nothing,
            Some(Value::Array(elements)) => Default::Array { has_elements: !elements.is_empty() },
            Some(Value::Invocation(invocation)) => self.invocation(&invocation),
            Some(Value::String(_)) => primitive(Primitive::String),
            Some(Value::Number(_)) => primitive(Primitive::Number),
            Some(Value::Bool) => primitive(Primitive::Boolean),
            Some(Value::BigInt) => primitive(Primitive::BigInt),
            _ => Default::Other(Type::Any),
        }
    }

    fn invocation(&mut self, invocation: &Expr) -> Default {
        let (callee, type_arguments, arguments) = match &*invocation.kind {
            ExprKind::New { callee, type_arguments, arguments } => {
                (callee, type_arguments, arguments)
            }
            ExprKind::Call { callee, .. } if callee.is_name("BigInt") => {
                return Default::Other(Type::Primitive(Primitive::BigInt));
            }
            _ => return Default::Other(Type::Any),
        };
        let mut instance = match self.evaluate(callee) {
            Some(Value::Global(name)) if name == "Map" || name == "Set" => {
                return Default::Unserializable;
            }
            Some(class) => self.instance_type(class, type_arguments),
            None => Type::Any,
        };
        if let Type::Collection { prefix, .. } = &mut instance {
            *prefix = arguments.first().and_then(|prefix| self.text(prefix));
        }
        Default::Other(instance)
    }

    pub(super) fn annotation(&mut self, annotation: &typescript::Type) -> Type {
        self.nested(|this| match annotation {
            typescript::Type::Primitive(name) => {
                Primitive::from_name(name).map_or(Type::Any, Type::Primitive)
            }
            typescript::Type::Array(element) => Type::Array(Box::new(this.annotation(element))),
            typescript::Type::Dictionary(value) => Type::Map(Box::new(this.annotation(value))),
            typescript::Type::Object(object) => {
                this.class_type(Declaration::ObjectType(object.clone()), object_name(object))
            }
            typescript::Type::Reference { name, arguments } => {
                let named = this.program.evaluate_type_name(name);
                this.known(named).map_or(Type::Any, |named| this.instance_type(named, arguments))
            }
            typescript::Type::Other => Type::Any,
        })
    }

    /// The type of the instances of a class, or the type that a name stands for.
    fn instance_type(&mut self, named: Value, arguments: &[typescript::Type]) -> Type {
        let kind = self.collection_class(&named);
        let mut last_argument =
            || Box::new(arguments.last().map_or(Type::Any, |argument| self.annotation(argument)));
        match (kind, named) {
            (Some(kind), _) => Type::Collection { kind, element: last_argument(), prefix: None },
            (_, Value::Global(name)) => match name.as_str() {
                "Date" => Type::Primitive(Primitive::Date),
                "Array" | "ReadonlyArray" => Type::Array(last_argument()),
                "Record" => Type::Map(last_argument()),
                _ => Type::Any,
            },
            (_, Value::Class(class)) => {
                self.class_type(Declaration::Class(class.clone()), &class.name)
            }
            (_, Value::Type(aliased)) => self.annotation(&aliased),
            _ => Type::Any,
        }
    }

    /// Reads an interface's own fields, and those of the interfaces that it extends.
    pub(super) fn read_object_type(&mut self, id: ClassId, object: &Arc<ObjectType>) {
        let mut lineage = vec![object.clone()];
        for position in 0..SOURCE_DEPTH {
            let Some(object) = lineage.get(position).cloned() else { break };
            for field in &object.fields {
                let field_type = match &field.annotation {
                    Some(annotation) => self.annotation(annotation),
                    None => Type::Any,
                };
                self.classes[id].add(Field {
                    name: field.name.clone(),
                    field_type,
                    place: field.place.clone(),
                    has_declared_value: false,
                });
            }
            for base in &object.extends {
                if let typescript::Type::Reference { name, .. } = base
                    && let Ok(Value::Type(typescript::Type::Object(base))) =
                        self.program.evaluate_type_name(name)
                {
                    lineage.push(base);
                }
            }
        }
    }
}

/// An interface's place is its name. An object type has none.
fn object_name(object: &ObjectType) -> &str {
    let text = &object.place.file.text[object.place.span.range()];
    if text.starts_with('{') { "an object" } else { text }
}
