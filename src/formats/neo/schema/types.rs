//! The type of a value or a field, such as `Map<String, Array<TokenState>>`.

use super::{Schema, StructId};
use crate::diagnostic::Rule;
use crate::diagnostic::wording::{did_you_mean, quote};
use crate::formats::neo::primitive::Primitive;
use crate::formats::neo::rules;
use crate::limits::SOURCE_DEPTH;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Type {
    Unspecified,
    Primitive(Primitive),
    Struct(StructId),
    Array(Box<Type>),
    Map(Primitive, Box<Type>),
}

/// Why the text of a type does not parse.
pub(crate) struct TypeError {
    pub rule: &'static Rule,
    pub message: String,
    pub hint: Option<String>,
}

impl TypeError {
    fn new(rule: &'static Rule, message: String) -> TypeError {
        TypeError { rule, message, hint: None }
    }

    fn unknown_type(text: &str, schema: Option<&Schema>) -> TypeError {
        let structs = schema.into_iter().flat_map(|schema| schema.struct_ids.keys());
        let primitives: [&str; _] = Primitive::ALL.map(Primitive::name);
        let known = primitives.into_iter().chain(structs.map(String::as_str));
        let hint = did_you_mean(text, known);
        TypeError {
            rule: rules::UNKNOWN_TYPE,
            message: format!("{} is not a type", quote(text)),
            hint,
        }
    }
}

impl Type {
    /// Parses `text`, in which the structs of `schema` may be named.
    pub fn parse(text: &str, schema: Option<&Schema>) -> Result<Type, TypeError> {
        if text.matches('<').count() > SOURCE_DEPTH {
            let message = format!("the type is nested deeper than the limit of {SOURCE_DEPTH}");
            return Err(TypeError::new(rules::UNKNOWN_TYPE, message));
        }
        let text = text.trim();
        if let Some(&id) = schema.and_then(|schema| schema.struct_ids.get(text)) {
            return Ok(Type::Struct(id));
        }
        let built_in = text.strip_prefix('#').unwrap_or(text).trim_start();
        let arguments = |generic| {
            built_in.strip_prefix(generic)?.trim_start().strip_prefix('<')?.strip_suffix('>')
        };
        if let Some(primitive) = Primitive::from_name(text) {
            Ok(Type::Primitive(primitive))
        } else if built_in.eq_ignore_ascii_case("Unspecified") {
            Ok(Type::Unspecified)
        } else if let Some(element) = arguments("Array") {
            Ok(Type::Array(Box::new(Type::parse(element, schema)?)))
        } else if let Some((key, value)) = arguments("Map").and_then(split_arguments) {
            let Some(key) = Primitive::from_name(key) else {
                let message = format!("a map's key must be a primitive, not {}", quote(key.trim()));
                return Err(TypeError::new(rules::MAP_KEY, message));
            };
            Ok(Type::Map(key, Box::new(Type::parse(value, schema)?)))
        } else {
            Err(TypeError::unknown_type(text, schema))
        }
    }

    /// The type as it is written in a schema.
    pub fn describe(&self, structs: &[super::Struct]) -> String {
        match self {
            Type::Unspecified => "Unspecified".to_owned(),
            Type::Primitive(primitive) => primitive.name().to_owned(),
            Type::Struct(id) => structs[*id].name.clone(),
            Type::Array(element) => format!("Array<{}>", element.describe(structs)),
            Type::Map(key, value) => format!("Map<{},{}>", key.name(), value.describe(structs)),
        }
    }

    /// The struct that the type is, or holds.
    pub fn inner_struct(&self) -> Option<StructId> {
        match self {
            Type::Struct(id) => Some(*id),
            Type::Array(inner) | Type::Map(_, inner) => inner.inner_struct(),
            Type::Unspecified | Type::Primitive(_) => None,
        }
    }
}

/// Cuts at the first comma that is outside all angle brackets.
fn split_arguments(arguments: &str) -> Option<(&str, &str)> {
    let mut depth = 0;
    arguments.split_once(|character| {
        depth += i32::from(character == '<') - i32::from(character == '>');
        character == ',' && depth == 0
    })
}
