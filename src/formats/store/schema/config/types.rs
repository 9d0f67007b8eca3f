//! Reads a config's enums and user types, and finds the type that a field names.

use std::sync::Arc;

use foldhash::HashSet;

use super::Config;
use crate::diagnostic::Place;
use crate::diagnostic::wording::{did_you_mean, quote};
use crate::formats::store::field_type::{FieldType, StaticType};
use crate::formats::store::rules;
use crate::formats::store::table::{EnumMembers, Field};
use crate::syntax::typescript::{Expr, Property, Value};

/// An enum is stored as a uint8.
const ENUM: FieldType = FieldType::Static(StaticType::Uint(1));
const MAX_ENUM_MEMBERS: usize = 256;

impl Config<'_> {
    pub(super) fn read_enum(&mut self, declared: &Property) {
        let what = format!("enum {}", quote(&declared.name));
        let members = match self.reader.peek(&declared.value) {
            Some(Value::Array(members)) => self.enum_members(&members, &what),
            Some(other) => self.reader.wrong_shape(&declared.value, &what, "an array", &other),
            None => None,
        };
        if let Some(problem) = members.as_deref().and_then(enum_problem) {
            self.reader.report(rules::INVALID_ENUM, &declared.place, format!("{what} {problem}"));
        }
        let members = members.map(EnumMembers::Listed).or_else(|| {
            let source = self.reader.program.enum_behind(&declared.value)?;
            Some(EnumMembers::ComputedFrom(source.into()))
        });
        self.enums.insert(declared.name.clone(), members);
    }

    /// The names of an enum's members. Configs often compute them; the enum is then a uint8 without
    /// names, and nothing is reported.
    fn enum_members(&mut self, members: &[Expr], what: &str) -> Option<Arc<[String]>> {
        let what = format!("a member of {what}");
        let name = |member: &Expr| match self.reader.peek(member)? {
            Value::String(name) => Some(name),
            other => self.reader.wrong_shape(member, &what, "a string", &other),
        };
        members.iter().map(name).collect()
    }

    pub(super) fn read_user_type(&mut self, declared: &Property) {
        let what = format!("user type {}", quote(&declared.name));
        let object = self.reader.object(&declared.value, &what);
        let name =
            object.and_then(|object| self.reader.required_string(&object, "type", &declared.place));
        let field_type = name.as_deref().and_then(FieldType::from_name);
        if let Some(name) = name
            && field_type.is_none()
        {
            let message = format!("{what} has the type {}, which does not exist", quote(&name));
            self.reader.report(rules::UNKNOWN_TYPE, &declared.value.place, message);
        }
        self.user_types.insert(declared.name.clone(), field_type);
    }

    /// The name of a field's type. A resolved field has its wire type in `type` and the name that
    /// was written in `internalType`, which is used only for an enum.
    pub(super) fn type_name(&mut self, field: &Property) -> Option<String> {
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

    pub(super) fn field(&mut self, name: &str, type_name: &str, place: &Place) -> Option<Field> {
        if let Some(members) = self.enums.get(type_name) {
            return Some(Field { enum_members: members.clone(), ..Field::new(name, ENUM) });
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
}

fn enum_problem(members: &[String]) -> Option<String> {
    let mut seen = HashSet::default();
    if let Some(repeated) = members.iter().find(|member| !seen.insert(*member)) {
        return Some(format!("has the member {} twice", quote(repeated)));
    }
    if members.is_empty() || members.len() > MAX_ENUM_MEMBERS {
        return Some(format!("must have 1 to {MAX_ENUM_MEMBERS} members, not {}", members.len()));
    }
    None
}

/// The wire type of `T[N]`, which is `T[]`: the length is not enforced.
fn fixed_array(type_name: &str) -> Option<FieldType> {
    let (element, length) = type_name.strip_suffix(']')?.split_once('[')?;
    let element = FieldType::from_name(element)?.as_static()?;
    length.bytes().all(|digit| digit.is_ascii_digit()).then_some(FieldType::Array(element))
}
