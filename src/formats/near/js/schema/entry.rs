//! One entry of `static schema`, and where SDK 2.0.0 does less with it than its document promises.

use std::sync::Arc;

use super::reader::{Declaration, Reader, collection_kind};
use super::{Primitive, Type};
use crate::formats::near::js::descriptor::Kind;
use crate::formats::near::rules;
use crate::model::Place;
use crate::model::wording::{did_you_mean, quote};
use crate::syntax::typescript::{Cause, Class, Expr, Object, Opaque, Value};

/// What an entry is the type of.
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
    pub(super) fn entry(&mut self, expr: &Expr, position: Position) -> Type {
        self.nested(|this| {
            let value = match this.program.evaluate(expr) {
                Ok(value) => value,
                Err(opaque) => return this.unreadable_entry(&opaque),
            };
            let is_identifier = matches!(value, Value::Global(_));
            let entry = this.entry_of(value, &expr.place, position);
            this.check_position(&entry, is_identifier, position, &expr.place);
            entry
        })
    }

    pub(super) fn unreadable_entry(&mut self, opaque: &Opaque) -> Type {
        if opaque.cause == Cause::MissingExport {
            self.report(rules::UNKNOWN_CLASS, &opaque.place, &opaque.message);
        } else if !self.report_unreadable(opaque) {
            self.report_loader(
                rules::DYNAMIC_SCHEMA,
                &opaque.place,
                format!(
                    "a schema cannot be read without running it, and is taken as `any`: {}",
                    opaque.message
                ),
            );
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
            Value::Object(object) if !object.gaps.is_empty() => {
                self.unreadable_entry(&object.gaps[0])
            }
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
        let declared = self
            .json_classes
            .iter()
            .flat_map(|classes| &classes.properties)
            .map(|class| class.name.as_str());
        let hint = did_you_mean(
            name,
            declared
                .chain(classes.iter().map(|class| class.name.as_str()))
                .chain(Kind::ALL.map(Kind::name)),
        );
        self.findings
            .add(
                rules::UNKNOWN_CLASS,
                place,
                format!("{} is neither defined nor imported", quote(name)),
            )
            .help(hint);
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
                self.findings
                    .add(
                        rules::UNKNOWN_TYPE,
                        place,
                        format!(
                            "{} is none of the five primitives, and is taken as `any`",
                            quote(name)
                        ),
                    )
                    .help(hint);
                Type::Any
            }
        }
    }

    fn named_class(&mut self, class: &Arc<Class>, place: &Place) -> Type {
        let name = quote(&class.name);
        if Arc::ptr_eq(&class.place.file, &place.file) && class.place.span.start > place.span.start
        {
            self.report(
                rules::USED_BEFORE_DEFINED,
                place,
                format!("{name} is defined later in the file, so loading the contract throws"),
            );
        }
        if !self.has_static(class, "schema") && !self.has_static(class, "reconstruct") {
            self.report(rules::CLASS_WITHOUT_SCHEMA, place, format!("{name} has neither `static schema` nor `static reconstruct`, so it loses its methods"));
        }
        self.class_type(Declaration::Class(class.clone()), &class.name)
    }

    fn composite_entry(&mut self, object: &Object, place: &Place, position: Position) -> Type {
        if let Some(class) = object.get("class") {
            return self.collection_entry(object, class, position);
        }
        for (form, wrap) in [("array", Type::Array as fn(_) -> _), ("map", Type::Map)] {
            let Some(options) = object.get(form) else { continue };
            return match self.program.evaluate(options) {
                Ok(Value::Object(ref options)) if let Some(value) = options.get("value") => {
                    wrap(Box::new(self.entry(value, Position::InContainer)))
                }
                Ok(unknown) if unknown.is_unknown() => {
                    self.unreadable_entry(&unknown.opaque(&options.place))
                }
                Ok(_) => self.bad_type(
                    &options.place,
                    &format!("`{form}` must be an object with a `value`"),
                ),
                Err(opaque) => self.unreadable_entry(&opaque),
            };
        }
        self.bad_type(place, "an entry that is an object must have `class`, `array` or `map`")
    }

    fn collection_entry(&mut self, object: &Object, class: &Expr, position: Position) -> Type {
        let named = match self.program.evaluate(class) {
            Ok(named) => named,
            Err(opaque) => return self.unreadable_entry(&opaque),
        };
        let Some(kind) = self.kind_of(&named) else {
            let is_plain_class =
                matches!(&named, Value::Class(own) if !self.has_static(own, "reconstruct"));
            let is_json_class = matches!(&named, Value::String(name) if self.json_classes.as_ref().is_none_or(|classes| classes.get(name).is_some()) || Primitive::from_name(name).is_some());
            return match is_plain_class || is_json_class || matches!(named, Value::Object(_)) {
                true => self.bad_type(
                    &class.place,
                    "`class` must be a collection, or a class with `static reconstruct`",
                ),
                false => self.entry_of(named, &class.place, position),
            };
        };
        let inside = if matches!(position, Position::Field | Position::InContainer) {
            Position::InCollection
        } else {
            Position::InInnerCollection
        };
        let element = object.get("value").map_or(Type::Any, |value| self.entry(value, inside));
        let prefix = object.get("prefix").and_then(|prefix| self.text(prefix));
        Type::Collection { kind, element: Box::new(element), prefix }
    }

    pub(super) fn text(&mut self, expr: &Expr) -> Option<String> {
        if let Value::String(text) = self.evaluate(expr)? { Some(text) } else { None }
    }

    /// `is_identifier` tells `Date` from `"date"`, which the SDK treats differently.
    fn check_position(
        &mut self,
        entry: &Type,
        is_identifier: bool,
        position: Position,
        place: &Place,
    ) {
        let in_collection =
            matches!(position, Position::InCollection | Position::InInnerCollection);
        let (rule, message) = match entry {
            Type::Any => return,
            Type::Primitive(Primitive::String) | Type::Class(_)
                if position == Position::InContainer =>
            {
                return;
            }
            Type::Primitive(Primitive::Date) if is_identifier => return,
            _ if position == Position::InContainer => (
                rules::BAD_ELEMENT_TYPE,
                "in `array` and `map` the SDK loads only \"string\", `Date` and your own classes",
            ),
            Type::Primitive(Primitive::BigInt) if is_identifier && in_collection => (
                rules::BAD_ELEMENT_TYPE,
                "the SDK calls `new BigInt()`, which throws; write \"bigint\"",
            ),
            Type::Map(value)
                if matches!(**value, Type::Primitive(Primitive::String) | Type::Any) =>
            {
                return;
            }
            Type::Array(_) | Type::Map(_) if in_collection => (
                rules::CONTAINER_IN_COLLECTION,
                "inside a collection the SDK garbles an `array`, and a `map` of anything but \"string\"",
            ),
            Type::Class(_) | Type::Collection { .. } if position == Position::InInnerCollection => {
                (
                    rules::NESTED_TOO_DEEP,
                    "the SDK forgets the `value` of a collection inside a collection",
                )
            }
            _ => return,
        };
        self.report_loader(rule, place, message);
    }
}
