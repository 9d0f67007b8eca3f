//! `--against`: a registered schema can never change, so nearly every difference breaks something.

use super::rules;
use super::schema::{Declared, Schema};
use super::table::Field;
use crate::model::wording::{list, quote};
use crate::model::{Findings, Rule};

/// The namespaces of MUD's own tables, which a World has and no config lists.
const OWN_NAMESPACES: [&[u8]; 3] = [b"store", b"world", b"metadata"];

pub(super) fn compare(old: &Schema, new: &Schema, findings: &mut Findings) {
    for before in &old.tables {
        let label = quote(&before.id.label());
        let has_same_names = |table: &&Declared| {
            (table.id.namespace(), table.id.name()) == (before.id.namespace(), before.id.name())
        };
        if let Some(after) = new.find(before.id) {
            let mut table = Comparison { table: after, findings };
            table.fields(&before.schema.key, &after.schema.key, rules::KEY_CHANGED, "key");
            table.fields(&before.schema.value, &after.schema.value, rules::VALUE_CHANGED, "value");
        } else if let Some(moved) = new.tables.iter().find(has_same_names) {
            findings.add(
                rules::TABLE_TYPE_CHANGED,
                &moved.place,
                format!("table {label} moved on or off the chain, which makes it another table"),
            );
        } else if let (Some(place), false) =
            (&new.place, OWN_NAMESPACES.contains(&before.id.namespace()))
        {
            findings.add(
                rules::TABLE_REMOVED,
                place,
                format!("table {label} is gone, and its rows stay behind"),
            );
        }
    }
}

struct Comparison<'a> {
    table: &'a Declared,
    findings: &'a mut Findings,
}

impl Comparison<'_> {
    fn report(&mut self, rule: &'static Rule, message: &str) {
        self.findings.add(
            rule,
            &self.table.place,
            format!("in table {}, {message}", quote(&self.table.id.label())),
        );
    }

    fn fields(&mut self, old: &[Field], new: &[Field], changed: &'static Rule, side: &str) {
        let types = |fields: &[Field]| list(fields.iter().map(|field| field.field_type));
        if types(old) != types(new) {
            return self.report(
                changed,
                &format!(
                    "the {side} types were ({}) and are now ({}); `mud deploy` refuses that",
                    types(old),
                    types(new)
                ),
            );
        }
        let renamed = || old.iter().zip(new).filter(|(before, after)| before.name != after.name);
        if let Some((moved, _)) =
            renamed().find(|(before, _)| new.iter().any(|field| field.name == before.name))
        {
            return self.report(
                rules::FIELDS_REORDERED,
                &format!(
                    "`{}` is now in another place; that deploys, and old rows then read wrong",
                    moved.name
                ),
            );
        }
        for (before, after) in renamed() {
            self.report(
                rules::FIELD_RENAMED,
                &format!("`{}` is now `{}`; the chain keeps the old name", before.name, after.name),
            );
        }
        for (before, after) in old.iter().zip(new) {
            if let (Some(old_members), Some(new_members)) = (&before.members, &after.members) {
                self.members(after, old_members, new_members);
            }
        }
    }

    fn members(&mut self, field: &Field, old: &[String], new: &[String]) {
        let replaced =
            || old.iter().enumerate().filter(|&(number, member)| new.get(number) != Some(member));
        if let Some((number, member)) =
            replaced().find(|&(number, member)| number >= new.len() || new.contains(member))
        {
            return self.report(
                rules::ENUM_CHANGED,
                &format!(
                    "the member {} of `{}` is no longer number {number}",
                    quote(member),
                    field.name
                ),
            );
        }
        for (number, member) in replaced() {
            self.report(
                rules::ENUM_MEMBER_RENAMED,
                &format!(
                    "the member {} of `{}` is now {}",
                    quote(member),
                    field.name,
                    quote(&new[number])
                ),
            );
        }
    }
}
