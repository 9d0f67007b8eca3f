//! `--against`: will storages written under the old schema read the same under the new?

use foldhash::HashSet;

use super::kind::{Alternative, Base, TypeId};
use super::rules;
use super::schema::{Field, Schema, Type};
use crate::diagnostic::wording::quote;
use crate::diagnostic::{Findings, Place, Rule};

pub(super) fn compare(old: &Schema, new: &Schema, findings: &mut Findings) {
    let mut to_compare = Vec::new();
    for message in messages(old, new) {
        match message.new {
            Some(new_type) => to_compare.push((message.old, new_type)),
            None => {
                findings.add(
                    rules::MESSAGE_REMOVED,
                    message.place,
                    format!("{} is gone", message.name),
                );
            }
        }
    }
    let mut compared = HashSet::default();
    while let Some((old_id, new_id)) = to_compare.pop() {
        if compared.insert((old_id, new_id)) {
            to_compare.extend(compare_type(&old.types[old_id], &new.types[new_id], findings));
        }
    }
}

/// A top-level message, with its type in each schema. The comparison starts from these.
struct Message<'s> {
    name: String,
    old: TypeId,
    new: Option<TypeId>,
    place: &'s Place,
}

/// The root and each command's messages; or every type, if the old schema has neither.
fn messages<'s>(old: &Schema, new: &'s Schema) -> Vec<Message<'s>> {
    let mut messages = Vec::new();
    let mut add = |name: String, old: Option<TypeId>, new, place| {
        if let Some(old) = old {
            messages.push(Message { name, old, new, place });
        }
    };
    add("the root".to_owned(), old.root, new.root, &new.place);
    for (number, command) in &old.commands {
        let (request, response, place) = match new.commands.get(number) {
            Some(successor) => (successor.request, successor.response, &successor.place),
            None => (None, None, &new.place),
        };
        add(format!("the request of command {number}"), command.request, request, place);
        add(format!("the response of command {number}"), command.response, response, place);
    }
    if old.root.is_none() && old.commands.is_empty() {
        for (id, name) in old.type_names().enumerate() {
            add(format!("type {}", quote(name)), Some(id), new.find(name), &new.place);
        }
    }
    messages
}

/// Reports what breaks in one type, and returns the pairs of types that it leads to.
fn compare_type(old: &Type, new: &Type, findings: &mut Findings) -> Vec<(TypeId, TypeId)> {
    let mut pairs = Vec::new();
    for old_field in &old.fields {
        let name = quote(&format!("{}.{}", new.name, old_field.key));
        if let Some(new_field) = new.field(old_field.key.as_bytes()) {
            pairs.extend(compare_field(&name, old_field, new_field, findings));
        } else {
            findings.add(rules::FIELD_REMOVED, &new.place, format!("the field {name} is gone"));
        }
    }
    pairs
}

/// Reports what breaks in one field, and returns the pairs of types that it leads to.
fn compare_field(
    name: &str,
    old: &Field,
    new: &Field,
    findings: &mut Findings,
) -> Vec<(TypeId, TypeId)> {
    let mut pairs = Vec::new();
    for before in &old.kind.alternatives {
        let after = new.kind.matching(before.base.wire(), before.is_array);
        let new_type = after.and_then(|after| after.base.type_id());
        if let Some(pair) = before.base.type_id().zip(new_type) {
            pairs.push(pair);
        } else if let Some((rule, consequence)) = breakage(before, after) {
            let message =
                format!("{name} was `{before}` and is now `{}`, which {consequence}", new.kind);
            findings.add(rule, &new.place, message);
        }
    }
    pairs
}

/// The rule that a change of kind breaks, and how a message says so.
fn breakage(
    before: &Alternative,
    after: Option<&Alternative>,
) -> Option<(&'static Rule, &'static str)> {
    let Some(after) = after else { return Some((rules::TYPE_CHANGED, "has another wire type")) };
    match (before.base, after.base) {
        (Base::Integer(old), Base::Integer(new)) => {
            let holds = new.range().contains(old.range().start())
                && new.range().contains(old.range().end());
            (!holds).then_some((rules::INTEGER_NARROWED, "cannot hold every old value"))
        }
        (Base::Bytes(Some(_)), Base::Bytes(None)) => None,
        (old, new) => {
            (old != new).then_some((rules::MEANING_CHANGED, "reads the same bytes differently"))
        }
    }
}
