//! Reads one entry of `static schema`, and reports the entries that SDK 2.0.0 does not load as its
//! manual promises.

use std::sync::Arc;

use super::reader::{Declaration, Reader, collection_kind};
use super::{ClassId, Field, Primitive, Type};
use crate::diagnostic::wording::{did_you_mean, quote};
use crate::diagnostic::{Place, Rule};
use crate::formats::near::js::descriptor::Kind;
use crate::formats::near::rules;
use crate::syntax::typescript::{Cause, Class, Expr, Object, Opaque, Property, Value};

/// Where an entry stands in the schema. The SDK loads different types in each position.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Position {
    Field,
    /// The `value` of `array` or `map`.
    InContainer,
    InCollection,
    /// The `value` of a collection that is itself the `value` of one.
    InInnerCollection,
}

impl Reader<'_> {
    /// Adds a field that is known only from its entry in the schema.
    pub(super) fn add_entry(&mut self, owner: ClassId, entry: Property) {
        let Property { name, place, value } = entry;
        let field_type = self.entry(&value, Position::Field);
        self.classes[owner].add(Field { name, field_type, place, has_declared_value: true });
    }

    pub(super) fn entry(&mut self, expr: &Expr, position: Position) -> Type {
        self.nested(|this| {
            let value = match this.program.evaluate(expr) {
                Ok(value) => value,
                Err(opaque) => return this.unreadable_entry(&opaque),
            };
            let is_identifier = matches!(value, Value::Global(_));
            let entry = this.entry_of(value, &expr.place, position);
            if let Some((rule, message)) = misplacement(&entry, is_identifier, position) {
                this.report_loader(rule, &expr.place, message);
            }
            entry
        })
    }

    pub(super) fn unreadable_entry(&mut self, opaque: &Opaque) -> Type {
        if opaque.cause == Cause::MissingExport {
            self.report(rules::UNKNOWN_CLASS, &opaque.place, &opaque.message);
        } else if !self.report_unreadable(opaque) {
            let why = &opaque.message;
            let message =
                format!("a schema cannot be read without running it, and is taken as `any`: {why}");
            self.report_loader(rules::DYNAMIC_SCHEMA, &opaque.place, message);
        }
        Type::Any
    }

    fn entry_of(&mut self, value: Value, place: &Place, position: Position) -> Type {
        if let Some(kind) = self.kind_of(&value) {
            return Type::Collection { kind, element: Box::new(Type::Any), prefix: None };
        }
        match value {
            Value::String(name) => self.named_entry(&name, place),
            Value::Global(name) if name == "BigInt" => Type::Primitive(Primitive::BigInt),
            Value::Global(name) if name == "Date" => Type::Primitive(Primitive::Date),
            Value::Global(name) => self.unknown_class(&name, place),
            Value::Class(class) => self.named_class(&class, place),
            Value::External { .. } => Type::Any,
            Value::Invocation(_) => self.unreadable_entry(&value.opaque(place)),
            Value::Object(Object { gap: Some(gap), .. }) => self.unreadable_entry(&gap),
            Value::Object(object) => self.composite_entry(&object, place, position),
            other => self.bad_type(place, &format!("{} is not a type", other.describe())),
        }
    }

    /// The collection that a value is the class of, or in JSON the name of.
    fn kind_of(&mut self, value: &Value) -> Option<Kind> {
        match (value, &self.json_classes) {
            (Value::String(name), Some(classes)) => {
                Kind::from_name(name).filter(|_| classes.get(name).is_none())
            }
            _ => self.collection_class(value),
        }
    }

    /// The collection that a value is the class of, or extends.
    pub(super) fn collection_class(&mut self, value: &Value) -> Option<Kind> {
        let Value::Class(class) = value else { return collection_kind(value) };
        let base = self.lineage(class).first()?.extends.clone()?;
        collection_kind(&self.program.evaluate(&base).ok()?)
    }

    fn bad_type(&mut self, place: &Place, message: &str) -> Type {
        self.report(rules::BAD_TYPE, place, message);
        Type::Any
    }

    fn unknown_class(&mut self, name: &str, place: &Place) -> Type {
        let classes = self.program.classes();
        let mut known = Vec::new();
        if let Some(declared) = &self.json_classes {
            known.extend(declared.properties.iter().map(|class| class.name.as_str()));
        }
        known.extend(classes.iter().map(|class| class.name.as_str()));
        known.extend(Kind::ALL.map(Kind::name));
        let hint = did_you_mean(name, known);
        let message = format!("{} is neither defined nor imported", quote(name));
        self.report(rules::UNKNOWN_CLASS, place, message).help(hint);
        Type::Any
    }

    fn named_entry(&mut self, name: &str, place: &Place) -> Type {
        match Primitive::from_name(name) {
            Some(primitive) => Type::Primitive(primitive),
            None if self.json_classes.is_some() && name == "any" => Type::Any,
            None if self.json_classes.is_some() => {
                self.json_class(name).unwrap_or_else(|| self.unknown_class(name, place))
            }
            None => {
                let hint = did_you_mean(name, Primitive::ALL.map(Primitive::name));
                let message = format!(
                    "{} is none of the five primitives, and is taken as `any`",
                    quote(name)
                );
                self.report(rules::UNKNOWN_TYPE, place, message).help(hint);
                Type::Any
            }
        }
    }

    fn named_class(&mut self, class: &Arc<Class>, place: &Place) -> Type {
        let name = quote(&class.name);
        let is_same_file = Arc::ptr_eq(&class.place.file, &place.file);
        if is_same_file && class.place.span.start > place.span.start {
            let message =
                format!("{name} is defined later in the file, so loading the contract throws");
            self.report(rules::USED_BEFORE_DEFINED, place, message);
        }
        if !self.has_static(class, "schema") && !self.has_static(class, "reconstruct") {
            let message = format!(
                "{name} has neither `static schema` nor `static reconstruct`, so it loses its \
                 methods"
            );
            self.report(rules::CLASS_WITHOUT_SCHEMA, place, message);
        }
        self.class_type(Declaration::Class(class.clone()), &class.name)
    }

    fn composite_entry(&mut self, object: &Object, place: &Place, position: Position) -> Type {
        if let Some(class) = object.get("class") {
            self.collection_entry(object, class, position)
        } else if let Some(options) = object.get("array") {
            self.container_entry("array", options, Type::Array)
        } else if let Some(options) = object.get("map") {
            self.container_entry("map", options, Type::Map)
        } else {
            self.bad_type(place, "an entry that is an object must have `class`, `array` or `map`")
        }
    }

    fn container_entry(&mut self, form: &str, options: &Expr, wrap: fn(Box<Type>) -> Type) -> Type {
        let place = &options.place;
        match self.program.evaluate(options) {
            Ok(Value::Object(ref options)) if let Some(value) = options.get("value") => {
                wrap(Box::new(self.entry(value, Position::InContainer)))
            }
            Ok(unknown) if unknown.is_unknown() => self.unreadable_entry(&unknown.opaque(place)),
            Ok(_) => self.bad_type(place, &format!("`{form}` must be an object with a `value`")),
            Err(opaque) => self.unreadable_entry(&opaque),
        }
    }

    fn collection_entry(&mut self, object: &Object, class: &Expr, position: Position) -> Type {
        let named = match self.program.evaluate(class) {
            Ok(named) => named,
            Err(opaque) => return self.unreadable_entry(&opaque),
        };
        let Some(kind) = self.kind_of(&named) else {
            if self.is_known_not_to_reconstruct(&named) {
                let message = "`class` must be a collection, or a class with `static reconstruct`";
                return self.bad_type(&class.place, message);
            }
            return self.entry_of(named, &class.place, position);
        };
        let inside = match position {
            Position::Field | Position::InContainer => Position::InCollection,
            Position::InCollection | Position::InInnerCollection => Position::InInnerCollection,
        };
        let element = object.get("value").map_or(Type::Any, |value| self.entry(value, inside));
        let prefix = object.get("prefix").and_then(|prefix| self.text(prefix));
        Type::Collection { kind, element: Box::new(element), prefix }
    }

    /// Whether a `class` that is no collection is something that cannot stand there.
    fn is_known_not_to_reconstruct(&mut self, class: &Value) -> bool {
        match class {
            Value::Class(own) => !self.has_static(own, "reconstruct"),
            Value::String(name) if let Some(classes) = &self.json_classes => {
                classes.get(name).is_some() || Primitive::from_name(name).is_some()
            }
            Value::String(_) | Value::Object(_) => true,
            _ => false,
        }
    }

    pub(super) fn text(&mut self, expr: &Expr) -> Option<String> {
        if let Value::String(text) = self.evaluate(expr)? { Some(text) } else { None }
    }
}

/// What the SDK gets wrong about an entry in this position, if anything. `is_identifier` tells
/// `Date` from `"date"`, which it treats differently.
fn misplacement(
    entry: &Type,
    is_identifier: bool,
    position: Position,
) -> Option<(&'static Rule, &'static str)> {
    match (position, entry) {
        (Position::Field, _) | (_, Type::Any) => None,
        (_, Type::Primitive(Primitive::Date)) if is_identifier => None,
        (Position::InContainer, Type::Primitive(Primitive::String) | Type::Class(_)) => None,
        (Position::InContainer, _) => Some((
            rules::BAD_ELEMENT_TYPE,
            "in `array` and `map` the SDK loads only \"string\", `Date` and your own classes",
        )),
        (_, Type::Primitive(Primitive::BigInt)) if is_identifier => Some((
            rules::BAD_ELEMENT_TYPE,
            "the SDK calls `new BigInt()`, which throws; write \"bigint\"",
        )),
        (_, Type::Map(value))
            if matches!(**value, Type::Primitive(Primitive::String) | Type::Any) =>
        {
            None
        }
        (_, Type::Array(_) | Type::Map(_)) => Some((
            rules::CONTAINER_IN_COLLECTION,
            "inside a collection the SDK garbles an `array`, and a `map` of anything but \
             \"string\"",
        )),
        (Position::InInnerCollection, Type::Class(_) | Type::Collection { .. }) => Some((
            rules::NESTED_TOO_DEEP,
            "the SDK forgets the `value` of a collection inside a collection",
        )),
        _ => None,
    }
}
