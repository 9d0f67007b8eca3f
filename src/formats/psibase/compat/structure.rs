//! Two types, compared by structure and through names.

use foldhash::{HashMap, HashSet};

use crate::formats::psibase::rules;
use crate::formats::psibase::schema::{is_byte_list, unwrapped};
use crate::formats::psibase::types::{Custom, Int, Member, Record, Type, TypeId, Types, Wire};
use crate::model::{Findings, Place, Rule, Severity};

/// How much of a pair's JSON anyone sees.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Visibility {
    Shown,
    /// A map's entry: its kind and its members' names are hidden, but not their values.
    MapEntry,
    /// Inside a Custom that both sides have.
    Hidden,
}

#[derive(Clone, Copy)]
struct Pair<'a> {
    old: TypeId,
    new: TypeId,
    visibility: Visibility,
    /// The nearest member that leads here, on the new side.
    member: Option<&'a Member>,
}

pub(super) struct Comparison<'a> {
    pub(super) types: &'a Types,
    pub(super) findings: &'a mut Findings,
    compared: HashSet<(TypeId, TypeId, Visibility)>,
    waiting: Vec<Pair<'a>>,
    /// What the comparison started from, for messages.
    root: String,
}

impl<'a> Comparison<'a> {
    pub(super) fn new(types: &'a Types, findings: &'a mut Findings) -> Self {
        Comparison {
            types,
            findings,
            compared: HashSet::default(),
            waiting: Vec::new(),
            root: String::new(),
        }
    }

    pub(super) fn compare(&mut self, old: TypeId, new: TypeId, what: &str) {
        what.clone_into(&mut self.root);
        self.waiting.push(Pair { old, new, visibility: Visibility::Shown, member: None });
        while let Some(pair) = self.waiting.pop() {
            if self.compared.insert((pair.old, pair.new, pair.visibility)) {
                self.pair(pair);
            }
        }
    }

    fn report(&mut self, rule: &'static Rule, pair: Pair<'_>, change: &str) {
        if rule.severity == Severity::Error || pair.visibility == Visibility::Shown {
            let place: &Place =
                pair.member.map_or(&self.types[pair.new].place, |member| &member.place);
            let name =
                pair.member.map(|member| member.name.as_str()).filter(|name| !name.is_empty());
            let at = name.map(|name| format!(" at `{name}`,")).unwrap_or_default();
            self.findings.add(rule, place, format!("in {},{at} {change}", self.root));
        }
    }

    fn pair(&mut self, mut pair: Pair<'a>) {
        let (old, new) = (&self.types[pair.old], &self.types[pair.new]);
        let kind = |ty: &Type| {
            ty.custom.map(|custom| {
                if let Custom::Time(_, places) = custom { Err(places) } else { Ok(custom) }
            })
        };
        let mut inside = if pair.visibility == Visibility::Hidden {
            Visibility::Hidden
        } else {
            Visibility::Shown
        };
        if kind(old) != kind(new) {
            self.report(
                rules::JSON_CHANGED,
                pair,
                &format!("{} now prints as {}", old.label, new.label),
            );
        } else if old.custom == Some(Custom::Map) && inside == Visibility::Shown {
            inside = Visibility::MapEntry;
        } else if old.custom.is_some() {
            (pair.visibility, inside) = (Visibility::Hidden, Visibility::Hidden);
        }
        self.wires(pair, inside, old, new);
    }

    fn wires(&mut self, pair: Pair<'a>, inside: Visibility, old: &'a Type, new: &'a Type) {
        let change = format!("{} is now {}", old.wire.name(), new.wire.name());
        let is_same_number = |a: &Type, b: &Type| match (&a.wire, &b.wire) {
            (Wire::Int(Int { bits: 8, .. }), Wire::Int(Int { bits: 8, .. }))
                if pair.visibility == Visibility::Hidden =>
            {
                true
            }
            (Wire::Int(a), Wire::Int(b)) => a == b,
            (Wire::Float(a), Wire::Float(b)) => a == b,
            _ => false,
        };
        let mut descend =
            |old, new| self.waiting.push(Pair { old, new, visibility: inside, ..pair });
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
            return self.report(
                rules::EXTENSIBILITY_CHANGED,
                pair,
                &format!("{change}, and only one of the two has a size on the wire"),
            );
        }
        if old_kind == Record::Struct && old.len() != new.len() {
            return self.report(
                rules::FIXED_STRUCT_CHANGED,
                pair,
                &format!(
                    "a Struct had {} members and has {}, but it can never change",
                    old.len(),
                    new.len()
                ),
            );
        }
        if old_kind != new_kind {
            self.report(rules::JSON_CHANGED, pair, &change);
        }
        if self.members(pair, inside, &FIELDS, old, new) {
            for added in
                new[old.len()..].iter().filter(|added| !self.types[added.type_id].is_option())
            {
                self.report(
                    rules::FIELD_ADDED,
                    Pair { member: Some(added), ..pair },
                    "a new member is not an Option, so old data lacks it",
                );
            }
        }
    }

    /// Compares position by position, and returns true, unless members are gone or have moved.
    fn members(
        &mut self,
        pair: Pair<'a>,
        inside: Visibility,
        terms: &Terms,
        old: &'a [Member],
        new: &'a [Member],
    ) -> bool {
        if new.len() < old.len() {
            self.report(
                terms.removed,
                pair,
                &format!("there were {} {}s and are {}", old.len(), terms.noun, new.len()),
            );
            return false;
        }
        let is_named = |member: &Member| !member.name.as_str().is_empty();
        let positions: HashMap<&str, usize> = new
            .iter()
            .enumerate()
            .filter(|(_, member)| is_named(member))
            .map(|(position, member)| (member.name.as_str(), position))
            .collect();
        let moved = old.iter().enumerate().find_map(|(from, member)| {
            positions.get(member.name.as_str()).filter(|&&to| to != from).map(|&to| (from, to))
        });
        if let Some((from, to)) = moved {
            self.report(
                terms.moved,
                Pair { member: Some(&new[to]), ..pair },
                &format!("the {} moved from position {from} to {to}", terms.noun),
            );
            return false;
        }
        for (before, after) in old.iter().zip(new) {
            let pair = Pair { member: Some(after), ..pair };
            if is_named(before) && is_named(after) && before.name != after.name {
                self.report(
                    terms.renamed,
                    pair,
                    &format!("the {} was called `{}`", terms.noun, before.name),
                );
            }
            self.waiting.push(Pair {
                old: before.type_id,
                new: after.type_id,
                visibility: inside,
                ..pair
            });
        }
        true
    }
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
