//! `--against`: an error means that old bytes no longer read the same; a warning, that they do
//! but their JSON differs.

mod structure;

use foldhash::HashMap;

use super::rules;
use super::schema::{Action, Actions, Key, Schema, Service, Table, is_generated};
use super::types::{TypeId, Types};
use crate::diagnostic::wording::quote;
use crate::diagnostic::{Findings, Place, Rule};
use structure::Comparison;

pub(super) fn compare(old: &Schema, new: &Schema, types: &Types, findings: &mut Findings) {
    let mut comparison = Comparison::new(types, findings);
    let successors: HashMap<&str, TypeId> =
        new.named.iter().map(|named| (named.name.as_str(), named.type_id)).collect();
    // Generated names mean nothing from one version to the next.
    for before in old.named.iter().filter(|named| !is_generated(named.name.as_str())) {
        let what = format!("type {}", quote(before.name.as_str()));
        match successors.get(before.name.as_str()) {
            Some(&after) => comparison.compare(before.type_id, after, &what),
            None => comparison.gone(rules::TYPE_REMOVED, &new.place, &what),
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
            let what = format!("action {}", quote(&before.name));
            match successor(before, new.map(|new| &new.actions)) {
                Some(after) => self.action(before, after),
                None => self.gone(rules::METHOD_REMOVED, place, &what),
            }
        }
        for (index, (set, events)) in old.events.iter().enumerate() {
            let new_events = new.and_then(|new| new.events.get(index)).map(|(_, events)| events);
            for before in &events.list {
                let what = format!("{set} event {}", quote(&before.name));
                match successor(before, new_events) {
                    Some(after) => self.compare(before.parameters, after.parameters, &what),
                    None => self.gone(rules::EVENT_REMOVED, place, &what),
                }
            }
        }
        for before in &old.tables {
            let what = format!("table {} of database {}", before.number, quote(&before.database));
            let is_same =
                |table: &&Table| table.database == before.database && table.number == before.number;
            match new.and_then(|new| new.tables.iter().find(is_same)) {
                Some(after) => self.table(before, after, &what),
                None => self.gone(rules::TABLE_REMOVED, place, &what),
            }
        }
    }

    fn gone(&mut self, rule: &'static Rule, place: &Place, what: &str) {
        self.findings.add(rule, place, format!("{what} is gone"));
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
        let is_same_index = |old: &Vec<Key>, new: &Vec<Key>| {
            match_pairwise(old, new, |old, new| is_same_key(old, new, self.types))
        };
        if !match_pairwise(&old.indexes, &new.indexes, is_same_index) {
            let message =
                format!("the indexes of {what} differ, so stored rows are no longer found");
            self.findings.add(rules::INDEX_CHANGED, &new.place, message);
        }
    }
}

fn is_same_key(old: &Key, new: &Key, types: &Types) -> bool {
    let are_alike = |(a, b)| !breaks(a, b, types) && !breaks(b, a, types);
    old.path == new.path
        && old.transform == new.transform
        && old.type_id.zip(new.type_id).is_none_or(are_alike)
}

fn match_pairwise<T>(old: &[T], new: &[T], is_same: impl Fn(&T, &T) -> bool) -> bool {
    old.len() == new.len() && old.iter().zip(new).all(|(old, new)| is_same(old, new))
}
