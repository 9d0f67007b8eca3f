//! What a JavaScript contract declares about its state, in its source or as JSON.
//!
//! Stored JSON describes itself, so decoding needs little of a schema, while `check` needs all of
//! it. `reader`, `decorators` and `entry` build it; `loader` and `prefixes` look for faults in it.

mod decorators;
mod entry;
mod loader;
mod prefixes;
mod reader;

pub(super) use prefixes::Prefixed;

use foldhash::HashMap;

use super::descriptor::Kind;
use crate::diagnostic::Place;
use crate::json::JsonText;

pub(super) type ClassId = usize;

/// The id of the contract's own class, which is always read first.
pub(super) const CONTRACT: ClassId = 0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Primitive {
    String,
    Number,
    Boolean,
    BigInt,
    Date,
}

impl Primitive {
    const ALL: [Primitive; 5] = [
        Primitive::String,
        Primitive::Number,
        Primitive::Boolean,
        Primitive::BigInt,
        Primitive::Date,
    ];

    fn name(self) -> &'static str {
        match self {
            Primitive::String => "string",
            Primitive::Number => "number",
            Primitive::Boolean => "boolean",
            Primitive::BigInt => "bigint",
            Primitive::Date => "date",
        }
    }

    fn from_name(name: &str) -> Option<Primitive> {
        Primitive::ALL.into_iter().find(|primitive| primitive.name() == name)
    }
}

#[derive(Clone, Debug)]
pub(super) enum Type {
    Any,
    Primitive(Primitive),
    /// A class, an interface or an object type.
    Class(ClassId),
    Array(Box<Type>),
    /// An object that is used as a map, and the type of its values.
    Map(Box<Type>),
    Collection {
        kind: Kind,
        element: Box<Type>,
        prefix: Option<String>,
    },
}

pub(crate) struct Schema {
    pub(super) classes: Vec<Class>,
    contract_type: Type,
    /// Whether `NearBindgen` is given a `serializer`, so that the state need not be JSON.
    pub(super) has_serializer: bool,
    /// The names of the `@migrate` methods.
    pub(crate) migrations: Vec<String>,
}

pub(super) struct Class {
    pub(super) name: String,
    pub(super) place: Place,
    pub(super) fields: Vec<Field>,
    by_name: HashMap<String, usize>,
    /// Whether the class has `static schema`. A class of a JSON schema counts as having one.
    pub(super) has_schema: bool,
    has_reconstruct: bool,
}

pub(super) struct Field {
    pub(super) name: String,
    pub(super) field_type: Type,
    pub(super) place: Place,
    /// For a field that is a collection: whether `static schema` gives the type of its elements
    /// (`value`), or may do so in a part that cannot be read.
    has_declared_value: bool,
}

impl Schema {
    pub(super) fn contract(&self) -> &Class {
        &self.classes[CONTRACT]
    }

    pub(super) fn contract_type(&self) -> &Type {
        &self.contract_type
    }

    pub(crate) fn place(&self) -> &Place {
        &self.contract().place
    }
}

impl Class {
    fn new(name: &str, place: &Place) -> Class {
        Class {
            name: name.to_owned(),
            place: place.clone(),
            fields: Vec::new(),
            by_name: HashMap::default(),
            has_schema: false,
            has_reconstruct: false,
        }
    }

    /// Adds a field, unless the class already has one of that name.
    fn add(&mut self, field: Field) {
        if !self.by_name.contains_key(&field.name) {
            self.by_name.insert(field.name.clone(), self.fields.len());
            self.fields.push(field);
        }
    }

    pub(super) fn field(&self, name: &str) -> Option<&Field> {
        self.by_name.get(name).map(|&index| &self.fields[index])
    }
}

impl Type {
    pub(super) const ANY: &Type = {
        static ANY: Type = Type::Any;
        &ANY
    };

    /// Whether a value of this type is a plain object, even if it looks like a descriptor.
    #[inline]
    pub(super) fn is_object(&self) -> bool {
        matches!(self, Type::Class(_) | Type::Map(_))
    }

    #[inline]
    pub(super) fn member<'s>(&'s self, name: JsonText<'_>, schema: Option<&'s Schema>) -> &'s Type {
        match (self, schema) {
            (Type::Class(id), Some(schema)) => {
                schema.classes[*id].field(&name.text()).map_or(Type::ANY, |field| &field.field_type)
            }
            (Type::Map(value), _) => value,
            _ => Type::ANY,
        }
    }

    pub(super) fn array_element(&self) -> &Type {
        if let Type::Array(element) = self { element } else { Type::ANY }
    }

    pub(super) fn collection_element(&self) -> &Type {
        if let Type::Collection { element, .. } = self { element } else { Type::ANY }
    }

    pub(super) fn collection_kind(&self) -> Option<Kind> {
        if let Type::Collection { kind, .. } = self { Some(*kind) } else { None }
    }

    pub(super) fn describe(&self, schema: Option<&Schema>) -> String {
        match self {
            Type::Any => "any".to_owned(),
            Type::Primitive(primitive) => primitive.name().to_owned(),
            Type::Class(id) => {
                schema.map_or("a class", |schema| &schema.classes[*id].name).to_owned()
            }
            Type::Array(element) => format!("{}[]", element.describe(schema)),
            Type::Map(value) => format!("Record<string, {}>", value.describe(schema)),
            Type::Collection { kind, element, .. } => {
                format!("{}<{}>", kind.name(), element.describe(schema))
            }
        }
    }

    /// Whether a part of this type is `Any`, which a default or an annotation could still fill in.
    fn has_gap(&self) -> bool {
        match self {
            Type::Any => true,
            Type::Primitive(_) | Type::Class(_) => false,
            Type::Array(inner) | Type::Map(inner) | Type::Collection { element: inner, .. } => {
                inner.has_gap()
            }
        }
    }

    /// This type, with what it leaves open taken from `other`.
    fn or(self, other: Type) -> Type {
        match (self, other) {
            (Type::Any, other) => other,
            (Type::Array(own), Type::Array(other)) => Type::Array(Box::new(own.or(*other))),
            (Type::Map(own), Type::Map(other)) => Type::Map(Box::new(own.or(*other))),
            (
                Type::Collection { kind, element, prefix },
                Type::Collection { element: other, prefix: other_prefix, .. },
            ) => Type::Collection {
                kind,
                element: Box::new(element.or(*other)),
                prefix: prefix.or(other_prefix),
            },
            (own, _) => own,
        }
    }
}
