//! `check --against`: compares two configs. A registered schema can never change, so nearly every
//! difference breaks something.

use super::rules;
use super::schema::{DeclaredTable, Schema, Source};
use super::table::EnumMembers::{ComputedFrom, Listed};
use super::table::Field;
use super::word::ResourceId;
use crate::diagnostic::wording::{list, quote};
use crate::diagnostic::{Findings, Rule};

/// The namespaces of MUD's own tables, which a World has and no config lists.
const MUD_NAMESPACES: [&[u8]; 3] = [b"store", b"world", b"metadata"];

pub(super) fn compare(old: &Schema, new: &Schema, findings: &mut Findings) {
    for before in &old.tables {
        if let Some(after) = new.find(before.id) {
            let mut table = Comparison { table: after, findings };
            table.fields(&before.schema.key, &after.schema.key, rules::KEY_CHANGED, "key");
            table.fields(&before.schema.value, &after.schema.value, rules::VALUE_CHANGED, "value");
        } else {
            report_missing(before.id, old, new, findings);
        }
    }
}

/// Reports an old table whose id is not in the `new` config.
fn report_missing(id: ResourceId, old: &Schema, new: &Schema, findings: &mut Findings) {
    let label = quote(&id.label());
    let has_same_names =
        |other: ResourceId| other.namespace() == id.namespace() && other.name() == id.name();
    let is_moved =
        |table: &&DeclaredTable| has_same_names(table.id) && old.find(table.id).is_none();
    // Anyone may register a namespace in a live World.
    let is_foreign = MUD_NAMESPACES.contains(&id.namespace())
        || old.source == Source::Logs && !new.has_namespace(id.namespace());
    if let Some(moved) = new.tables.iter().find(is_moved) {
        let message =
            format!("table {label} moved on or off the chain, which makes it another table");
        findings.add(rules::TABLE_TYPE_CHANGED, &moved.place, message);
    } else if let Some(place) = &new.place
        && !is_foreign
    {
        let message = format!("table {label} is gone, and its rows stay behind");
        findings.add(rules::TABLE_REMOVED, place, message);
    }
}

/// Reports how one table differs from its old version. `table` is the new version.
struct Comparison<'a> {
    table: &'a DeclaredTable,
    findings: &'a mut Findings,
}

impl Comparison<'_> {
    fn report(&mut self, rule: &'static Rule, message: &str) {
        let message = format!("in table {}, {message}", quote(&self.table.id.label()));
        self.findings.add(rule, &self.table.place, message);
    }

    /// Compares one `side` of the table, "key" or "value". Other types break the rule `changed`.
    fn fields(&mut self, old: &[Field], new: &[Field], changed: &'static Rule, side: &str) {
        let types = |fields: &[Field]| list(fields.iter().map(|field| field.field_type));
        if types(old) != types(new) {
            let message = format!(
                "the {side} types were ({}) and are now ({}); `mud deploy` refuses that",
                types(old),
                types(new)
            );
            return self.report(changed, &message);
        }
        let renamed = || old.iter().zip(new).filter(|(before, after)| before.name != after.name);
        let is_kept = |before: &Field| new.iter().any(|field| field.name == before.name);
        if let Some((moved, _)) = renamed().find(|(before, _)| is_kept(before)) {
            let message = format!(
                "`{}` is now in another place; that deploys, and old rows then read wrong",
                moved.name
            );
            return self.report(rules::FIELDS_REORDERED, &message);
        }
        for (before, after) in renamed() {
            let message =
                format!("`{}` is now `{}`; the chain keeps the old name", before.name, after.name);
            self.report(rules::FIELD_RENAMED, &message);
        }
        for (before, after) in old.iter().zip(new) {
            match (&before.enum_members, &after.enum_members) {
                (Some(Listed(old)), Some(Listed(new))) => self.members(after, old, new, ""),
                (Some(ComputedFrom(old)), Some(ComputedFrom(new))) => {
                    self.members(after, old, new, " in its TypeScript enum");
                }
                _ => {}
            }
        }
    }

    /// Compares the members of an enum. A row stores a member's number, so their order matters.
    /// `numbered_in` says what the numbers count in, if that is not the config's own list.
    fn members(&mut self, field: &Field, old: &[String], new: &[String], numbered_in: &str) {
        let mut renamings = Vec::new();
        for (number, member) in old.iter().enumerate() {
            let what = || format!("the member {} of `{}`", quote(member), field.name);
            match new.get(number) {
                Some(successor) if successor == member => {}
                Some(successor) if !new.contains(member) => {
                    renamings.push(format!("{} is now {}", what(), quote(successor)));
                }
                _ => {
                    let message = format!("{} is no longer number {number}{numbered_in}", what());
                    return self.report(rules::ENUM_CHANGED, &message);
                }
            }
        }
        for message in renamings {
            self.report(rules::ENUM_MEMBER_RENAMED, &message);
        }
    }
}
