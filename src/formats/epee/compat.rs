//! `--against`: will storages written under the old schema read the same under the new?

use foldhash::HashSet;

use super::kind::{Alternative, Base, TypeId};
use super::rules;
use super::schema::{Field, Schema};
use crate::model::wording::quote;
use crate::model::{Findings, Place, Rule};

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
    while let Some(pair @ (old_type, new_type)) = to_compare.pop() {
        if !compared.insert(pair) {
            continue;
        }
        let new_type = &new.types[new_type];
        for old_field in &old.types[old_type].fields {
            let name = quote(&format!("{}.{}", new_type.name, old_field.key));
            match new_type.field(old_field.key.as_bytes()) {
                Some(new_field) => {
                    to_compare.extend(compare_field(&name, old_field, new_field, findings))
                }
                None => {
                    findings.add(
                        rules::FIELD_REMOVED,
                        &new_type.place,
                        format!("the field {name} is gone"),
                    );
                }
            }
        }
    }
}

/// A starting point of the comparison.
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
        messages.extend(old.map(|old| Message { name, old, new, place }))
    };
    add("the root".to_owned(), old.root, new.root, &new.place);
    for (number, command) in &old.commands {
        let successor = new.commands.get(number);
        let place = successor.map_or(&new.place, |successor| &successor.place);
        add(
            format!("the request of command {number}"),
            command.request,
            successor.and_then(|new| new.request),
            place,
        );
        add(
            format!("the response of command {number}"),
            command.response,
            successor.and_then(|new| new.response),
            place,
        );
    }
    if old.root.is_none() && old.commands.is_empty() {
        for (id, name) in old.type_names().enumerate() {
            add(format!("type {}", quote(name)), Some(id), new.find(name), &new.place);
        }
    }
    messages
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
        let after = new.kind.taking(before.base.wire(), before.is_array);
        if let (Base::Object(old_type), Some(Base::Object(new_type))) =
            (before.base, after.map(|after| after.base))
        {
            pairs.push((old_type, new_type));
        } else if let Some((rule, consequence)) = breakage(before, after) {
            findings.add(
                rule,
                &new.place,
                format!("{name} was `{before}` and is now `{}`, which {consequence}", new.kind),
            );
        }
    }
    pairs
}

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
