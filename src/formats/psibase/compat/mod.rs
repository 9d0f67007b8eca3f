//! `--against`: an error means that old bytes no longer read the same; a warning, that they do
//! but their JSON differs.

mod structure;

use foldhash::HashMap;

use super::rules;
use super::schema::{Action, Actions, Key, Schema, Service, Table};
use super::types::{TypeId, Types};
use crate::model::wording::quote;
use crate::model::{Findings, Place};
use structure::Comparison;

pub(super) fn compare(old: &Schema, new: &Schema, types: &Types, findings: &mut Findings) {
    let mut comparison = Comparison::new(types, findings);
    let successors: HashMap<&str, TypeId> =
        new.named.iter().map(|named| (named.name.as_str(), named.type_id)).collect();
    // Names that start with `@` are generated, and mean nothing from one version to the next.
    for before in old.named.iter().filter(|named| !named.is_untagged()) {
        let name = quote(before.name.as_str());
        match successors.get(before.name.as_str()) {
            Some(&after) => comparison.compare(before.type_id, after, &format!("type {name}")),
            None => {
                comparison.findings.add(
                    rules::TYPE_REMOVED,
                    &new.place,
                    format!("type {name} is gone"),
                );
            }
        }
    }
    for before in &old.services {
        let after = match (&old.services[..], &new.services[..]) {
            ([_], [only]) => Some(only),
            (_, all) => all.iter().find(|service| service.name == before.name),
        };
        comparison.service(before, after, after.map_or(&new.place, |after| &after.place));
    }
}

/// Whether old bytes of type `old` no longer read the same as `new`.
fn breaks(old: TypeId, new: TypeId, types: &Types) -> bool {
    let mut findings = Findings::default();
    Comparison::new(types, &mut findings).compare(old, new, "");
    findings.has_errors()
}

fn successor<'s>(before: &Action, after: Option<&'s Actions>) -> Option<&'s Action> {
    after?.by_number(before.numbers.node)
}

impl Comparison<'_> {
    fn service(&mut self, old: &Service, new: Option<&Service>, place: &Place) {
        for before in &old.actions.list {
            match successor(before, new.map(|new| &new.actions)) {
                Some(after) => self.action(before, after),
                None => {
                    self.findings.add(
                        rules::METHOD_REMOVED,
                        place,
                        format!("action {} is gone", quote(&before.name)),
                    );
                }
            }
        }
        for (index, (set, events)) in old.events.iter().enumerate() {
            for before in &events.list {
                let what = format!("{set} event {}", quote(&before.name));
                match successor(
                    before,
                    new.and_then(|new| new.events.get(index)).map(|(_, events)| events),
                ) {
                    Some(after) => self.compare(before.parameters, after.parameters, &what),
                    None => {
                        self.findings.add(rules::EVENT_REMOVED, place, format!("{what} is gone"));
                    }
                }
            }
        }
        for before in &old.tables {
            let what = format!("table {} of database {}", before.number, quote(&before.database));
            match new.and_then(|new| {
                new.tables.iter().find(|table| {
                    (&table.database, table.number) == (&before.database, before.number)
                })
            }) {
                Some(after) => self.table(before, after, &what),
                None => {
                    self.findings.add(rules::TABLE_REMOVED, place, format!("{what} is gone"));
                }
            }
        }
    }

    fn action(&mut self, old: &Action, new: &Action) {
        let name = quote(&new.name);
        self.compare(old.parameters, new.parameters, &format!("the arguments of {name}"));
        let change = match (old.result, new.result) {
            (None, None) => return,
            (Some(before), Some(after)) if !breaks(before, after, self.types) => {
                return self.compare(before, after, &format!("the result of {name}"));
            }
            (Some(_), Some(_)) => "has a result that no longer reads the old",
            (None, Some(_)) => "has a result now",
            (Some(_), None) => "no longer has a result",
        };
        self.findings.add(rules::RESULT_CHANGED, &new.place, format!("action {name} {change}"));
    }

    fn table(&mut self, old: &Table, new: &Table, what: &str) {
        self.compare(old.row, new.row, what);
        let is_same_key = |(before, after): (&Key, &Key)| {
            let are_alike = |(a, b)| !breaks(a, b, self.types) && !breaks(b, a, self.types);
            (&before.path, &before.transform) == (&after.path, &after.transform)
                && before.type_id.zip(after.type_id).is_none_or(are_alike)
        };
        let is_same_index = |(before, after): (&Vec<Key>, &Vec<Key>)| {
            before.len() == after.len() && before.iter().zip(after).all(is_same_key)
        };
        if old.indexes.len() != new.indexes.len()
            || !old.indexes.iter().zip(&new.indexes).all(is_same_index)
        {
            self.findings.add(
                rules::INDEX_CHANGED,
                &new.place,
                format!("the indexes of {what} differ, so stored rows are no longer found"),
            );
        }
    }
}
