//! `check --against`: whether a new schema can read what an old one wrote.
//!
//! An error means that old bytes no longer read the same; a warning, that they do but their JSON
//! differs. Types are compared by structure, whatever their names.

use foldhash::{HashMap, HashSet};

use super::rules;
use super::schema::{Action, Actions, Key, Schema, Service, Table, is_generated};
use super::types::{Custom, Member, Record, Type, TypeId, Types, Wire, is_byte_list, unwrapped};
use crate::diagnostic::wording::quote;
use crate::diagnostic::{Findings, Place, Rule, Severity};

pub(super) fn compare(old: &Schema, new: &Schema, types: &Types, findings: &mut Findings) {
    let mut comparison = Comparison::new(types, findings);
    let successors: HashMap<&str, TypeId> =
        new.named.iter().map(|named| (named.name.as_str(), named.type_id)).collect();
    // Generated names mean nothing from one version to the next.
    for before in old.named.iter().filter(|named| !is_generated(named.name.as_str())) {
        let what = format!("type {}", quote(before.name.as_str()));
        match successors.get(before.name.as_str()) {
            Some(&after) => comparison.compare(before.type_id, after, &what),
            None => comparison.report_removed(rules::TYPE_REMOVED, &new.place, &what),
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

/// The action or event of the new schema that has the same method number as `before`.
fn successor<'s>(before: &Action, after: Option<&'s Actions>) -> Option<&'s Action> {
    after?.by_number(before.numbers.node)
}

// A service's actions, events and tables.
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
            let what = format!("table {} of database {}", before.number, quote(&before.database));
            let is_same =
                |table: &&Table| table.database == before.database && table.number == before.number;
            match new.and_then(|new| new.tables.iter().find(is_same)) {
                Some(after) => self.table(before, after, &what),
                None => self.report_removed(rules::TABLE_REMOVED, place, &what),
            }
        }
    }

    fn report_removed(&mut self, rule: &'static Rule, place: &Place, what: &str) {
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

/// How much of a type's structure shows in its JSON. A hidden change deserves no warning.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Visibility {
    Visible,
    /// A map's entry: its kind and its members' names are hidden, but not their values.
    MapEntry,
    /// Inside a Custom that both schemas have, which alone decides the JSON.
    Hidden,
}

/// An old type and the new type that has taken its place.
#[derive(Clone, Copy)]
struct Pair<'a> {
    old: TypeId,
    new: TypeId,
    visibility: Visibility,
    /// The nearest member that leads here, on the new side.
    member: Option<&'a Member>,
}

/// Compares types from a work list, so that recursive or deeply nested types need no recursion.
struct Comparison<'a> {
    types: &'a Types,
    findings: &'a mut Findings,
    /// The pairs that were already compared, each of which is reported only once.
    compared: HashSet<(TypeId, TypeId, Visibility)>,
    pending: Vec<Pair<'a>>,
    /// What the comparison started from, for messages.
    root: String,
}

// Types.
impl<'a> Comparison<'a> {
    fn new(types: &'a Types, findings: &'a mut Findings) -> Self {
        Comparison {
            types,
            findings,
            compared: HashSet::default(),
            pending: Vec::new(),
            root: String::new(),
        }
    }

    /// Compares two types and all that they hold. `what` names them in messages.
    fn compare(&mut self, old: TypeId, new: TypeId, what: &str) {
        what.clone_into(&mut self.root);
        self.pending.push(Pair { old, new, visibility: Visibility::Visible, member: None });
        while let Some(pair) = self.pending.pop() {
            if self.compared.insert((pair.old, pair.new, pair.visibility)) {
                self.pair(pair);
            }
        }
    }

    fn report(&mut self, rule: &'static Rule, pair: Pair<'_>, change: &str) {
        // Warnings are about JSON, so they do not apply to a change that the JSON hides.
        if rule.severity == Severity::Warning && pair.visibility != Visibility::Visible {
            return;
        }
        let place = pair.member.map_or(&self.types[pair.new].place, |member| &member.place);
        let message = match pair.member {
            Some(member) if is_named(member) => {
                format!("in {}, at `{}`, {change}", self.root, member.name)
            }
            _ => format!("in {}, {change}", self.root),
        };
        self.findings.add(rule, place, message);
    }

    fn pair(&mut self, mut pair: Pair<'a>) {
        let (old, new) = (&self.types[pair.old], &self.types[pair.new]);
        let mut inside = match pair.visibility {
            Visibility::Hidden => Visibility::Hidden,
            Visibility::Visible | Visibility::MapEntry => Visibility::Visible,
        };
        if !print_alike(old.custom, new.custom) {
            let message = format!("{} now prints as {}", old.label, new.label);
            self.report(rules::JSON_CHANGED, pair, &message);
        } else if old.custom == Some(Custom::Map) && inside == Visibility::Visible {
            inside = Visibility::MapEntry;
        } else if old.custom.is_some() {
            pair.visibility = Visibility::Hidden;
            inside = Visibility::Hidden;
        }
        self.wires(pair, inside, old, new);
    }

    /// Compares the encodings of two types. `inside` is the visibility of what they hold.
    fn wires(&mut self, pair: Pair<'a>, inside: Visibility, old: &'a Type, new: &'a Type) {
        let change = format!("{} is now {}", old.wire.name(), new.wire.name());
        let is_same_number = |old, new| is_same_number(old, new, pair.visibility);
        let mut descend =
            |old, new| self.pending.push(Pair { old, new, visibility: inside, ..pair });
        match (&old.wire, &new.wire) {
            (Wire::List(a), Wire::List(b))
            | (Wire::Option(a), Wire::Option(b))
            | (Wire::FracPack(a), Wire::FracPack(b)) => descend(*a, *b),
            (Wire::Array(a, old_length), Wire::Array(b, new_length))
                if old_length == new_length =>
            {
                descend(*a, *b)
            }
            (Wire::Record(old_kind, a), Wire::Record(new_kind, b)) => {
                self.records(pair, inside, (*old_kind, a), (*new_kind, b))
            }
            (Wire::Variant(a), Wire::Variant(b)) => {
                self.members(pair, inside, &ALTERNATIVES, a, b);
            }
            _ if is_same_number(old, new) => {}
            _ if is_same_number(unwrapped(old, self.types), unwrapped(new, self.types)) => {
                self.report(rules::JSON_CHANGED, pair, &change)
            }
            (Wire::FracPack(_), _) if is_byte_list(new, self.types) => {
                self.report(rules::JSON_CHANGED, pair, &change)
            }
            _ => self.report(rules::TYPE_CHANGED, pair, &change),
        }
    }

    fn records(
        &mut self,
        pair: Pair<'a>,
        inside: Visibility,
        (old_kind, old): (Record, &'a [Member]),
        (new_kind, new): (Record, &'a [Member]),
    ) {
        let change = format!("{old_kind:?} is now {new_kind:?}");
        if (old_kind == Record::Struct) != (new_kind == Record::Struct) {
            let message = format!("{change}, and only one of the two has a size on the wire");
            return self.report(rules::EXTENSIBILITY_CHANGED, pair, &message);
        }
        if old_kind == Record::Struct && old.len() != new.len() {
            let message = format!(
                "a Struct had {} members and has {}, but it can never change",
                old.len(),
                new.len()
            );
            return self.report(rules::FIXED_STRUCT_CHANGED, pair, &message);
        }
        if old_kind != new_kind {
            self.report(rules::JSON_CHANGED, pair, &change);
        }
        if !self.members(pair, inside, &FIELDS, old, new) {
            return;
        }
        for added in &new[old.len()..] {
            if !self.types[added.type_id].is_option() {
                let change = "a new member is not an Option, so old data lacks it";
                self.report(rules::FIELD_ADDED, Pair { member: Some(added), ..pair }, change);
            }
        }
    }

    /// Compares members position by position. Returns false if any were removed or have moved.
    fn members(
        &mut self,
        pair: Pair<'a>,
        inside: Visibility,
        terms: &Terms,
        old: &'a [Member],
        new: &'a [Member],
    ) -> bool {
        if new.len() < old.len() {
            let message = format!("there were {} {}s and are {}", old.len(), terms.noun, new.len());
            self.report(terms.removed, pair, &message);
            return false;
        }
        if let Some((from, to)) = first_move(old, new) {
            let message = format!("the {} moved from position {from} to {to}", terms.noun);
            self.report(terms.moved, Pair { member: Some(&new[to]), ..pair }, &message);
            return false;
        }
        for (before, after) in old.iter().zip(new) {
            let pair = Pair { member: Some(after), ..pair };
            if is_named(before) && is_named(after) && before.name != after.name {
                let message = format!("the {} was called `{}`", terms.noun, before.name);
                self.report(terms.renamed, pair, &message);
            }
            let (old, new) = (before.type_id, after.type_id);
            self.pending.push(Pair { old, new, visibility: inside, ..pair });
        }
        true
    }
}

/// Whether two Customs give the same JSON. Times do if their unit is the same, whatever integers
/// they are stored in.
fn print_alike(old: Option<Custom>, new: Option<Custom>) -> bool {
    match (old, new) {
        (Some(Custom::Time(_, old_unit)), Some(Custom::Time(_, new_unit))) => old_unit == new_unit,
        _ => old == new,
    }
}

/// Whether two types are the same Int or Float. The sign of a byte matters only where the byte
/// prints as a number.
fn is_same_number(old: &Type, new: &Type, visibility: Visibility) -> bool {
    match (&old.wire, &new.wire) {
        (Wire::Int(old), Wire::Int(new)) => {
            let are_bytes = old.bits == u8::BITS && new.bits == u8::BITS;
            old == new || (are_bytes && visibility == Visibility::Hidden)
        }
        (Wire::Float(old), Wire::Float(new)) => old == new,
        _ => false,
    }
}

fn is_named(member: &Member) -> bool {
    !member.name.as_str().is_empty()
}

/// The old and the new position of the first member whose name is now in another place.
fn first_move(old: &[Member], new: &[Member]) -> Option<(usize, usize)> {
    let named = new.iter().enumerate().filter(|(_, member)| is_named(member));
    let positions: HashMap<_, _> =
        named.map(|(position, member)| (&member.name, position)).collect();
    old.iter().enumerate().find_map(|(from, member)| {
        let to = *positions.get(&member.name)?;
        (to != from).then_some((from, to))
    })
}

/// What the members of a record, and of a Variant, are called in findings.
struct Terms {
    noun: &'static str,
    removed: &'static Rule,
    moved: &'static Rule,
    renamed: &'static Rule,
}

const FIELDS: Terms = Terms {
    noun: "member",
    removed: rules::FIELD_REMOVED,
    moved: rules::FIELD_MOVED,
    renamed: rules::FIELD_RENAMED,
};
const ALTERNATIVES: Terms = Terms {
    noun: "alternative",
    removed: rules::ALTERNATIVE_REMOVED,
    moved: rules::ALTERNATIVE_MOVED,
    renamed: rules::ALTERNATIVE_RENAMED,
};
