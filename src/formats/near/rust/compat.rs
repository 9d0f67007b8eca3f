//! `--against` for Rust contracts: will the stored state load into the new types? Borsh stores no
//! names or field counts, so a name may change and a variant may be added at the end, but the bytes
//! must keep their order and meaning.

use std::fmt::Display;

use foldhash::{HashMap, HashSet};

use super::types::{Field, Fields, Schema, Type, TypeId, Variant};
use crate::diagnostic::{Finding, Findings, Place};
use crate::event::Name;
use crate::formats::near::rules;
use crate::limits::SCHEMA_TYPES;

/// The usual names for the newest version in an enum of versions. That variant moves to a new tag
/// with each version, and leaves its old tag to a copy of the old layout.
const NEWEST_VERSION: [&str; 2] = ["Current", "Latest"];

/// A type in the new layout, with the path and the source place of its field for messages.
#[derive(Clone)]
struct Part<'s> {
    id: TypeId,
    path: String,
    place: &'s Place,
}

impl<'s> Part<'s> {
    /// Parts of the given types that belong to the same field as this part.
    fn holding(&self, ids: &[TypeId]) -> Vec<Part<'s>> {
        ids.iter().map(|&id| Part { id, ..self.clone() }).collect()
    }

    fn breaks(&self, change: impl Display) -> Stop<'s> {
        let message = format!("the deployed state will not load: at `{}`, {change}", self.path);
        Stop::Incompatible(self.place, message)
    }
}

/// Why a [`Run`] ends early. What follows cannot be lined up any more.
enum Stop<'s> {
    Incompatible(&'s Place, String),
    /// One side has a type of unknown layout, where the other has something else.
    Unknown(&'s Finding),
}

type Outcome<'s> = Result<(), Stop<'s>>;

/// A sequence of old types and one of new parts, which must have the same Borsh layout.
struct Run<'s> {
    old: Vec<TypeId>,
    new: Vec<Part<'s>>,
    owner: Part<'s>,
}

struct Comparison<'s> {
    old: &'s Schema,
    new: &'s Schema,
    waiting: Vec<Run<'s>>,
    compared: HashSet<(TypeId, TypeId)>,
}

pub(crate) fn compare<'s>(old: &'s Schema, new: &'s Schema, findings: &mut Findings) {
    if old.state_key != new.state_key {
        findings.add(rules::LAYOUT_CHANGED, &new.place, "the state is stored under another key");
    }
    let state = new.state.map(|id| Part { id, path: new.describe(id), place: &new.place });
    // Both sides have the same file of `--with`, and so the same fixed keys.
    let fixed = old.fixed_keys.iter().zip(&new.fixed_keys).map(|(before, after)| {
        let Field { name, type_id, place } = &after.field;
        (before.field.type_id, Part { id: *type_id, path: name.to_string(), place })
    });
    let run =
        |(old, new): (TypeId, Part<'s>)| Run { old: vec![old], new: vec![new.clone()], owner: new };
    let waiting = fixed.chain(old.state.zip(state)).map(run).collect();
    let mut comparison = Comparison { old, new, waiting, compared: HashSet::default() };
    while let Some(run) = comparison.waiting.pop() {
        match comparison.run(run) {
            Ok(()) => {}
            Err(Stop::Incompatible(place, message)) => {
                findings.add(rules::LAYOUT_CHANGED, place, message);
            }
            Err(Stop::Unknown(finding)) => findings.push(finding.clone()),
        }
    }
}

/// The types that a struct or a tuple is laid out as, end to end.
fn members(declared: &Type) -> Option<Vec<TypeId>> {
    match declared {
        Type::Struct(_, fields) => Some(fields.types()),
        Type::Tuple(members) => Some(members.clone()),
        Type::BytesAsText(_, inner) | Type::NearToken(inner) | Type::CryptoHash(inner) => {
            Some(vec![*inner])
        }
        _ => None,
    }
}

fn parts_of<'s>(fields: &'s Fields, owner: &str) -> Vec<Part<'s>> {
    let part = |field: &'s Field| Part {
        id: field.type_id,
        path: format!("{owner}.{}", field.name),
        place: &field.place,
    };
    fields.list.iter().map(part).collect()
}

/// The types that make up one element, if `declared` is stored as a count and that many elements.
fn counted_element(declared: &Type) -> Option<Vec<TypeId>> {
    match *declared {
        Type::Sequence(element) => Some(vec![element]),
        Type::Map(key, value) => Some(vec![key, value]),
        _ => None,
    }
}

/// A name that both lists have at different positions. The bytes might still load, but into the
/// wrong field or variant.
fn moved<'n>(
    mut old: impl Iterator<Item = (&'n Name, usize)>,
    new: impl Iterator<Item = (&'n Name, usize)>,
) -> Option<&'n Name> {
    let positions: HashMap<_, _> = new.collect();
    let (name, _) = old.find(|(name, was)| positions.get(name).is_some_and(|now| now != was))?;
    Some(name)
}

fn moved_field<'n>(old: &'n Fields, new: &'n Fields) -> Option<&'n Name> {
    let positions = |fields: &'n Fields| fields.list.iter().map(|field| &field.name).zip(0..);
    moved(positions(old), positions(new))
}

impl<'s> Comparison<'s> {
    /// Compares one run. Structs and tuples are flattened, since wrapping fields in one changes no
    /// byte.
    fn run(&mut self, run: Run<'s>) -> Outcome<'s> {
        // `old` and `new` are stacks, with the type that is stored next at the top.
        let Run { mut old, mut new, owner } = run;
        old.reverse();
        new.reverse();
        for _ in 0..SCHEMA_TYPES {
            self.check_order(old.last().copied(), new.last())?;
            let old_members = old.last().and_then(|&id| members(&self.old.types[id]));
            let new_parts = new.last().and_then(|part| self.parts_inside(part));
            if old_members.is_none() && new_parts.is_none() {
                match (old.pop(), new.pop()) {
                    (Some(before), Some(after)) => self.leaves(before, after)?,
                    (Some(before), None) => {
                        let stored = self.old.describe(before);
                        return Err(
                            owner.breaks(format!("the stored {stored} has no field any more"))
                        );
                    }
                    (None, Some(after)) => {
                        return Err(
                            after.breaks("there is a new field, which the stored bytes lack")
                        );
                    }
                    (None, None) => return Ok(()),
                }
            }
            open_top(&mut old, old_members);
            open_top(&mut new, new_parts);
        }
        Err(owner.breaks(format!(
            "the layouts are too large to compare, beyond the limit of {SCHEMA_TYPES} fields"
        )))
    }

    fn check_order(&self, old: Option<TypeId>, new: Option<&Part<'s>>) -> Outcome<'s> {
        let (Some(old), Some(new)) = (old, new) else { return Ok(()) };
        if let Type::Struct(_, before) = &self.old.types[old]
            && let Type::Struct(name, after) = &self.new.types[new.id]
            && let Some(field) = moved_field(before, after)
        {
            return Err(new.breaks(format!("`{name}.{field}` is at another position")));
        }
        Ok(())
    }

    fn parts_inside(&self, outer: &Part<'s>) -> Option<Vec<Part<'s>>> {
        match &self.new.types[outer.id] {
            Type::Struct(name, fields) => Some(parts_of(fields, name.as_str())),
            other => Some(outer.holding(&members(other)?)),
        }
    }

    /// Compares two types that cannot be flattened, and queues the types inside them.
    fn leaves(&mut self, old: TypeId, new: Part<'s>) -> Outcome<'s> {
        match (&self.old.types[old], &self.new.types[new.id]) {
            (Type::Unknown(a), Type::Unknown(b)) if a.name == b.name => return Ok(()),
            (Type::Unknown(unknown), _) | (_, Type::Unknown(unknown)) => {
                return Err(Stop::Unknown(&unknown.finding));
            }
            _ => {}
        }
        if !self.compared.insert((old, new.id)) {
            return Ok(());
        }
        let mut inner = |before: &[TypeId], after: &[TypeId]| {
            let run = Run { old: before.to_vec(), new: new.holding(after), owner: new.clone() };
            self.waiting.push(run);
        };
        match (&self.old.types[old], &self.new.types[new.id]) {
            (Type::Option(a), Type::Option(b)) => inner(&[*a], &[*b]),
            (Type::Array(a, old_length), Type::Array(b, new_length))
                if old_length == new_length =>
            {
                inner(&[*a], &[*b])
            }
            (a, b) if let Some((a, b)) = counted_element(a).zip(counted_element(b)) => {
                inner(&a, &b)
            }
            (Type::Collection(a), Type::Collection(b))
                if (a.family, a.kind, a.hasher) == (b.family, b.kind, b.hasher) =>
            {
                inner(&[a.key], &[b.key]);
                inner(&[a.value], &[b.value]);
            }
            (Type::Enum(_, a), Type::Enum(name, b)) => return self.variants(a, b, name, new),
            (Type::Integer { .. } | Type::Float(_) | Type::Bool | Type::String, _)
                if self.old.describe(old) == self.new.describe(new.id) => {}
            _ => {
                let (was, is) = (self.old.describe(old), self.new.describe(new.id));
                return Err(new.breaks(format!("{was} is now {is}")));
            }
        }
        Ok(())
    }

    fn variants(
        &mut self,
        old: &'s [Variant],
        new: &'s [Variant],
        name: &Name,
        part: Part<'s>,
    ) -> Outcome<'s> {
        let is_new_version = |variant: &Variant| {
            NEWEST_VERSION.contains(&variant.name.as_str())
                && old.iter().all(|before| before.tag != variant.tag)
        };
        let tag = |variant: &'s Variant| (&variant.name, usize::from(variant.tag));
        let others = new.iter().filter(|variant| !is_new_version(variant));
        if let Some(variant) = moved(old.iter().map(tag), others.map(tag)) {
            return Err(part.breaks(format!("`{name}::{variant}` has another tag")));
        }
        for before in old {
            let Some(after) = new.iter().find(|after| after.tag == before.tag) else {
                return Err(part.breaks(format!("`{name}::{}` is gone", before.name)));
            };
            let path = format!("{name}::{}", after.name);
            if let Some(field) = moved_field(&before.fields, &after.fields) {
                return Err(part.breaks(format!("`{path}.{field}` is at another position")));
            }
            self.waiting.push(Run {
                old: before.fields.types(),
                new: parts_of(&after.fields, &path),
                owner: Part { path, ..part.clone() },
            });
        }
        Ok(())
    }
}

/// Puts `members`, if there are any, in the place of the top of `stack`.
fn open_top<T>(stack: &mut Vec<T>, members: Option<Vec<T>>) {
    if let Some(members) = members {
        stack.pop();
        stack.extend(members.into_iter().rev());
    }
}
