//! `check --against`: whether a new schema can read what an old one wrote.
//!
//! An error means that old bytes no longer read the same; a warning, that they do but their JSON
//! differs. This file pairs the actions, events, tables and named types, and `types` compares them.

mod types;

use foldhash::{HashMap, HashSet};

use super::rules;
use super::schema::{Action, Actions, Key, Schema, Service, Table, is_generated};
use super::types::{TypeId, Types};
use crate::diagnostic::wording::{list, quote};
use crate::diagnostic::{Findings, Place, Rule};
use types::{Comparison, first_break};

pub(super) fn compare(old: &Schema, new: &Schema, types: &Types, findings: &mut Findings) {
    let mut comparison = Comparison::new(types, findings);
    let successors: HashMap<&str, TypeId> =
        new.named.iter().map(|named| (named.name.as_str(), named.type_id)).collect();
    // Generated names mean nothing from one version to the next.
    let named = old.named.iter().filter(|named| !is_generated(named.name.as_str()));
    let named = named.map(|before| (before, successors.get(before.name.as_str()).copied()));
    comparison
        .named
        .extend(named.clone().filter_map(|(before, after)| Some((before.type_id, after?))));

    // Each change is reported once, and best by its path from an action, an event or a table.
    for before in &old.services {
        let after = match (&old.services[..], &new.services[..]) {
            ([_], [only]) => Some(only),
            (_, all) => all.iter().find(|service| service.name == before.name),
        };
        comparison.service(before, after, after.map_or(&new.place, |after| &after.place));
    }
    for (before, after) in named {
        let what = format!("type {}", quote(before.name.as_str()));
        match after {
            Some(after) => comparison.compare(before.type_id, after, &what),
            None => comparison.report_removed(rules::TYPE_REMOVED, &new.place, &what),
        }
    }
}

/// Whether two schemas read the same data in the same way, however their files are written.
pub(super) fn are_alike(one: &Schema, other: &Schema, types: &Types) -> bool {
    fn table_names(schema: &Schema) -> HashSet<(&str, u16, Option<&str>)> {
        let tables = schema.services.iter().flat_map(|service| &service.tables);
        tables.map(|table| (&*table.database, table.number, table.name.as_deref())).collect()
    }
    let mut findings = Findings::default();
    compare(one, other, types, &mut findings);
    compare(other, one, types, &mut findings);
    !findings.any(|_| true) && table_names(one) == table_names(other)
}

/// The action or event of the new schema that has the same method number as `before`.
fn successor<'s>(before: &Action, after: Option<&'s Actions>) -> Option<&'s Action> {
    after?.by_number(before.numbers.node)
}

impl Comparison<'_> {
    fn service(&mut self, old: &Service, new: Option<&Service>, place: &Place) {
        for before in &old.actions.list {
            let what = format!("action {}", quote(&before.name));
            match successor(before, new.map(|new| &new.actions)) {
                Some(after) => self.action(before, after),
                None => self.report_removed(rules::METHOD_REMOVED, place, &what),
            }
        }
        for (index, (set, events)) in old.events.iter().enumerate() {
            let new_events = new.and_then(|new| new.events.get(index)).map(|(_, events)| events);
            for before in &events.list {
                let what = format!("{set} event {}", quote(&before.name));
                match successor(before, new_events) {
                    Some(after) => self.compare(before.parameters, after.parameters, &what),
                    None => self.report_removed(rules::EVENT_REMOVED, place, &what),
                }
            }
        }
        for before in &old.tables {
            let is_same =
                |table: &&Table| table.database == before.database && table.number == before.number;
            match new.and_then(|new| new.tables.iter().find(is_same)) {
                Some(after) => self.table(before, after),
                None => self.report_removed(rules::TABLE_REMOVED, place, &describe(before)),
            }
        }
    }

    fn report_removed(&mut self, rule: &'static Rule, place: &Place, what: &str) {
        self.findings.add(rule, place, format!("{what} is gone"));
    }

    fn action(&mut self, old: &Action, new: &Action) {
        let name = quote(&new.name);
        self.compare(old.parameters, new.parameters, &format!("the arguments of {name}"));
        let message = match (old.result, new.result) {
            (None, None) => return,
            (Some(before), Some(after)) => {
                let what = format!("the result of {name}");
                match first_break(before, after, &what, self.types) {
                    Some(message) => message,
                    None => return self.compare(before, after, &what),
                }
            }
            (None, Some(_)) => format!("action {name} has a result now"),
            (Some(_), None) => format!("action {name} no longer has a result"),
        };
        self.findings.add(rules::RESULT_CHANGED, &new.place, message);
    }

    fn table(&mut self, old: &Table, new: &Table) {
        let what = describe(if new.name.is_some() { new } else { old });
        self.compare(old.row, new.row, &what);
        let change = |number: usize| {
            let change = match (old.indexes.get(number), new.indexes.get(number)) {
                (Some(old), Some(new)) => index_change(old, new, self.types)?,
                (Some(_), None) => "is gone",
                (None, _) => "is new",
            };
            Some(format!("index {number} {change}"))
        };
        let changes = list((0..old.indexes.len().max(new.indexes.len())).filter_map(change));
        if !changes.is_empty() {
            let message = format!("in {what}, {changes}, so the stored keys no longer match");
            self.findings.add(rules::INDEX_CHANGED, &new.place, message);
        }
    }
}

fn describe(table: &Table) -> String {
    let name = table.name.as_deref().map(|name| format!(" ({})", quote(name))).unwrap_or_default();
    format!("table {}{name} of database {}", table.number, quote(&table.database))
}

/// How an index differs from the old one of its number, if it does.
fn index_change(old: &[Key], new: &[Key], types: &Types) -> Option<&'static str> {
    let breaks = |a, b| first_break(a, b, "", types).is_some();
    let keys = || old.iter().zip(new);
    let mut key_types = keys().filter_map(|(old, new)| old.type_id.zip(new.type_id));
    if old.len() != new.len() || keys().any(|(old, new)| old.path != new.path) {
        Some("is on other members")
    } else if keys().any(|(old, new)| old.transform != new.transform) {
        Some("has another transform")
    } else {
        key_types.any(|(a, b)| breaks(a, b) || breaks(b, a)).then_some("has a key of another type")
    }
}
