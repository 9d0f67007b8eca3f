//! Compares two types by structure, whatever their names.

use std::collections::VecDeque;

use foldhash::{HashMap, HashSet};

use crate::diagnostic::wording::{count, list, quote};
use crate::diagnostic::{self, Findings, Rule, Severity};
use crate::formats::psibase::rules;
use crate::formats::psibase::types::{
    Custom, Member, Record, Type, TypeId, Types, Wire, is_byte_list, unwrapped,
};

/// A path in a message is cut to this many steps, since types can nest as deep as a file is long.
const STEPS_SHOWN: usize = 64;

/// The message of the first reason why old bytes of type `old` no longer read the same as `new`.
/// `what` names the types in it.
pub(super) fn first_break(old: TypeId, new: TypeId, what: &str, types: &Types) -> Option<String> {
    let mut findings = Findings::default();
    Comparison::new(types, &mut findings).compare(old, new, what);
    let first = findings.into_sorted().into_iter().find(|finding| finding.is_error());
    first.map(|finding| finding.message)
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
    /// Whether bytes match whatever their sign, as they do where either side prints them as text.
    /// C++'s `vector<char>` is signed, and Rust's `Vec<u8>` is not.
    ignores_byte_sign: bool,
    /// The member that findings point at, on the new side. Without one they point at the type.
    member: Option<&'a Member>,
    /// The last step of the path that leads here, as an index into `Comparison::steps`.
    last_step: Option<usize>,
}

/// A step from a type to one that it holds.
#[derive(Clone, Copy)]
enum Step<'a> {
    /// A member or an alternative, and its position.
    Member(&'a Member, usize),
    Element,
}

/// Compares types from a work list, so that recursive or deeply nested types need no recursion.
pub(super) struct Comparison<'a> {
    pub(super) types: &'a Types,
    pub(super) findings: &'a mut Findings,
    /// The old and the new type of each name. Findings about them point at their definition.
    pub(super) named: HashSet<(TypeId, TypeId)>,
    /// The pairs that were already compared, each of which is reported only once.
    compared: HashSet<(TypeId, TypeId, Visibility, bool)>,
    /// A queue, so that each pair is reached by its shortest path.
    pending: VecDeque<Pair<'a>>,
    /// Every step that was taken, with the index of the one before it.
    steps: Vec<(Step<'a>, Option<usize>)>,
    /// What the comparison started from, for messages.
    root: String,
}

impl<'a> Comparison<'a> {
    pub(super) fn new(types: &'a Types, findings: &'a mut Findings) -> Self {
        Comparison {
            types,
            findings,
            named: HashSet::default(),
            compared: HashSet::default(),
            pending: VecDeque::new(),
            steps: Vec::new(),
            root: String::new(),
        }
    }

    /// Compares two types and all that they hold. `what` names them in messages.
    pub(super) fn compare(&mut self, old: TypeId, new: TypeId, what: &str) {
        what.clone_into(&mut self.root);
        self.pending.push_back(Pair {
            old,
            new,
            visibility: Visibility::Visible,
            ignores_byte_sign: false,
            member: None,
            last_step: None,
        });
        while let Some(pair) = self.pending.pop_front() {
            if self.compared.insert((pair.old, pair.new, pair.visibility, pair.ignores_byte_sign)) {
                self.pair(pair);
            }
        }
    }

    /// The same pair, with a path that is one step longer.
    fn after(&mut self, pair: Pair<'a>, step: Step<'a>) -> Pair<'a> {
        self.steps.push((step, pair.last_step));
        let member = if let Step::Member(member, _) = step { Some(member) } else { pair.member };
        Pair { member, last_step: Some(self.steps.len() - 1), ..pair }
    }

    /// The path to a pair, such as `loans[].reader`.
    fn path(&self, pair: Pair<'_>) -> String {
        let mut backwards = std::iter::successors(pair.last_step, |&index| self.steps[index].1);
        let shown: Vec<usize> = backwards.by_ref().take(STEPS_SHOWN).collect();
        let mut path = String::from(if backwards.next().is_some() { "…" } else { "" });
        for index in shown.into_iter().rev() {
            match self.steps[index].0 {
                Step::Member(member, _) if is_named(member) => {
                    diagnostic::Step::Field(member.name.as_str()).append_to(&mut path)
                }
                Step::Member(_, position) => diagnostic::Step::Index(position).append_to(&mut path),
                Step::Element => path.push_str("[]"),
            }
        }
        path
    }

    fn report(&mut self, rule: &'static Rule, pair: Pair<'_>, change: &str) {
        // Warnings are about JSON, so they do not apply to a change that the JSON hides.
        if rule.severity == Severity::Warning && pair.visibility != Visibility::Visible {
            return;
        }
        let place = pair.member.map_or(&self.types[pair.new].place, |member| &member.place);
        let message = match self.path(pair) {
            path if path.is_empty() => format!("in {}, {change}", self.root),
            path => format!("in {}, at `{path}`, {change}", self.root),
        };
        self.findings.add(rule, place, message);
    }

    fn pair(&mut self, mut pair: Pair<'a>) {
        let (old, new) = (&self.types[pair.old], &self.types[pair.new]);
        if self.named.contains(&(pair.old, pair.new)) {
            pair.member = None;
        }
        let mut inside = match pair.visibility {
            Visibility::Hidden => Visibility::Hidden,
            Visibility::Visible | Visibility::MapEntry => Visibility::Visible,
        };
        // A `ServiceMethod` prints as its members do, but for the spelling of a name.
        let customs = [old, new].map(|ty| ty.custom.filter(|&it| it != Custom::ServiceMethod));
        match customs {
            [Some(Custom::Time(_, before)), Some(Custom::Time(_, after))] if before != after => {
                let [before, after] = [before, after]
                    .map(|decimals| if decimals == 0 { "seconds" } else { "microseconds" });
                let change =
                    format!("{before} are now read as {after}, so every stored time changes");
                return self.report(rules::TYPE_CHANGED, pair, &change);
            }
            [before, after] if !print_alike(before, after) => {
                let change = format!("{} now prints as {}", old.label, new.label);
                self.report(rules::JSON_CHANGED, pair, &change);
            }
            [Some(Custom::Map), _] if inside == Visibility::Visible => {
                inside = Visibility::MapEntry
            }
            [Some(_), _] => {
                (pair.visibility, inside) = (Visibility::Hidden, Visibility::Hidden);
                pair.ignores_byte_sign = true;
            }
            [None, _] => {}
        }
        pair.ignores_byte_sign |=
            customs.iter().any(|custom| matches!(custom, Some(Custom::Hex | Custom::String)));
        self.wires(pair, inside, old, new);
    }

    /// Compares the encodings of two types. `inside` is the visibility of what they hold.
    fn wires(&mut self, pair: Pair<'a>, inside: Visibility, old: &'a Type, new: &'a Type) {
        let change = format!("{} is now {}", old.wire.name(), new.wire.name());
        let is_same_number = |old, new| is_same_number(old, new, pair.ignores_byte_sign);
        let mut descend = |old, new, step: Option<Step<'a>>| {
            let pair = step.map_or(pair, |step| self.after(pair, step));
            self.pending.push_back(Pair { old, new, visibility: inside, ..pair });
        };
        match (&old.wire, &new.wire) {
            (Wire::Option(a), Wire::Option(b)) | (Wire::FracPack(a), Wire::FracPack(b)) => {
                descend(*a, *b, None)
            }
            (Wire::List(a), Wire::List(b)) => descend(*a, *b, Some(Step::Element)),
            (Wire::Array(a, old_length), Wire::Array(b, new_length))
                if old_length == new_length =>
            {
                descend(*a, *b, Some(Step::Element))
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
                "a Struct had {} and has {}, but it can never change",
                count(old.len(), "member"),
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
        for (position, added) in new.iter().enumerate().skip(old.len()) {
            if !self.types[added.type_id].is_option() {
                let change = "a new member is not an Option, so old data lacks it";
                let pair = self.after(pair, Step::Member(added, position));
                self.report(rules::FIELD_ADDED, pair, change);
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
            let before = count(old.len(), terms.noun);
            let mut message = format!("{before} became {}", new.len());
            let kept: HashSet<_> = new.iter().map(|member| &member.name).collect();
            let gone = old.iter().filter(|member| is_named(member) && !kept.contains(&member.name));
            let gone = list(gone.map(|member| quote(member.name.as_str())));
            if !gone.is_empty() {
                message += &format!(", without {gone}");
            }
            self.report(terms.removed, pair, &message);
            return false;
        }
        if let Some((from, to)) = first_move(old, new) {
            let message = format!("the {} moved from position {from} to {to}", terms.noun);
            let pair = self.after(pair, Step::Member(&new[to], to));
            self.report(terms.moved, pair, &message);
            return false;
        }
        for (position, (before, after)) in old.iter().zip(new).enumerate() {
            let pair = self.after(pair, Step::Member(after, position));
            if is_named(before) && is_named(after) && before.name != after.name {
                let message = format!("the {} was called `{}`", terms.noun, before.name);
                self.report(terms.renamed, pair, &message);
            }
            let (old, new) = (before.type_id, after.type_id);
            self.pending.push_back(Pair { old, new, visibility: inside, ..pair });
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

/// Whether two types are the same Int or Float.
fn is_same_number(old: &Type, new: &Type, ignores_byte_sign: bool) -> bool {
    match (&old.wire, &new.wire) {
        (Wire::Int(old), Wire::Int(new)) => {
            let are_bytes = old.bits == u8::BITS && new.bits == u8::BITS;
            old == new || (are_bytes && ignores_byte_sign)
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
