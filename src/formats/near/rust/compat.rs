//! `--against` for Rust contracts: Borsh has no room to grow, so only names may change, and
//! variants be added at the end.

use foldhash::HashSet;

use super::types::{Fields, Schema, Type, TypeId, Variant};
use crate::formats::near::rules;
use crate::model::limits::SCHEMA_TYPES;
use crate::model::{Findings, Name, Place};

/// A part of a layout, and the field that it belongs to.
#[derive(Clone)]
struct Part<'s> {
    id: TypeId,
    path: String,
    place: &'s Place,
}

struct Comparison<'s> {
    old: &'s Schema,
    new: &'s Schema,
    findings: &'s mut Findings,
    /// Runs of old types and new parts that must lie the same on the wire, and whose they are.
    waiting: Vec<(Vec<TypeId>, Vec<Part<'s>>, Part<'s>)>,
    compared: HashSet<(TypeId, TypeId)>,
}

pub(in crate::formats::near) fn compare(old: &Schema, new: &Schema, findings: &mut Findings) {
    if old.state_key != new.state_key {
        findings.add(rules::LAYOUT_CHANGED, &new.place, "the state is stored under another key");
    }
    let root = Part { id: new.state, path: new.describe(new.state), place: &new.place };
    let mut comparison = Comparison {
        old,
        new,
        findings,
        waiting: vec![(vec![old.state], vec![root.clone()], root)],
        compared: HashSet::default(),
    };
    while let Some((before, after, owner)) = comparison.waiting.pop() {
        if let Err((part, change)) = comparison.runs(before, after, &owner) {
            comparison.findings.add(
                rules::LAYOUT_CHANGED,
                part.place,
                format!("the deployed state will not load: at `{}`, {change}", part.path),
            );
        }
    }
}

/// The types that a struct or a tuple is laid out as, end to end.
fn members(declared: &Type) -> Option<Vec<TypeId>> {
    match declared {
        Type::Struct(_, fields) => Some(fields.list.iter().map(|field| field.type_id).collect()),
        Type::Tuple(members) => Some(members.clone()),
        Type::Spelled(_, inner) => Some(vec![*inner]),
        _ => None,
    }
}

fn parts_of<'s>(fields: &'s Fields, owner: &str) -> Vec<Part<'s>> {
    fields
        .list
        .iter()
        .map(|field| Part {
            id: field.type_id,
            path: format!("{owner}.{}", field.name),
            place: &field.place,
        })
        .collect()
}

/// A name that both lists have at different positions: the bytes would read, but as the other's.
fn moved<'n>(
    old: impl Iterator<Item = (&'n Name, usize)>,
    new: impl Iterator<Item = (&'n Name, usize)>,
) -> Option<&'n Name> {
    let positions: foldhash::HashMap<_, _> = new.collect();
    old.into_iter()
        .find(|(name, position)| positions.get(name).is_some_and(|now| now != position))
        .map(|(name, _)| name)
}

fn moved_field<'n>(old: &'n Fields, new: &'n Fields) -> Option<&'n Name> {
    let positions = |fields: &'n Fields| fields.list.iter().map(|field| &field.name).zip(0..);
    moved(positions(old), positions(new))
}

type Outcome<'s> = Result<(), (Part<'s>, String)>;

impl<'s> Comparison<'s> {
    /// Opens structs and tuples as it meets them, since wrapping fields in one changes no byte.
    fn runs(
        &mut self,
        mut old: Vec<TypeId>,
        mut new: Vec<Part<'s>>,
        owner: &Part<'s>,
    ) -> Outcome<'s> {
        old.reverse();
        new.reverse();
        for _ in 0..SCHEMA_TYPES {
            let (before, after) = (
                old.last().map(|&id| &self.old.types[id]),
                new.last().map(|part| &self.new.types[part.id]),
            );
            if let (Some(Type::Struct(_, a)), Some(Type::Struct(name, b))) = (before, after)
                && let Some(field) = moved_field(a, b)
            {
                return Err((
                    new[new.len() - 1].clone(),
                    format!("`{name}.{field}` is at another position"),
                ));
            }
            let (old_members, new_members) = (before.and_then(members), after.and_then(members));
            if old_members.is_none() && new_members.is_none() {
                match (old.pop(), new.pop()) {
                    (Some(before), Some(after)) => self.leaves(before, after)?,
                    (Some(before), None) => {
                        return Err((
                            owner.clone(),
                            format!(
                                "the stored {} has no field any more",
                                self.old.describe(before)
                            ),
                        ));
                    }
                    (None, Some(after)) => {
                        return Err((
                            after,
                            "there is a new field, which the stored bytes lack".to_owned(),
                        ));
                    }
                    (None, None) => return Ok(()),
                }
            }
            if let Some(members) = old_members {
                old.pop();
                old.extend(members.into_iter().rev());
            }
            if let Some((members, outer)) =
                new_members.and_then(|members| Some((members, new.pop()?)))
            {
                let parts = if let Some(Type::Struct(name, fields)) = after {
                    parts_of(fields, name.as_str())
                } else {
                    outer.holding(&members)
                };
                new.extend(parts.into_iter().rev());
            }
        }
        Err((
            owner.clone(),
            format!(
                "the layouts are too large to compare, beyond the limit of {SCHEMA_TYPES} fields"
            ),
        ))
    }

    fn leaves(&mut self, old: TypeId, new: Part<'s>) -> Outcome<'s> {
        if !self.compared.insert((old, new.id)) {
            return Ok(());
        }
        let mut inner = |before: &[TypeId], after: &[TypeId]| {
            self.waiting.push((before.to_vec(), new.holding(after), new.clone()))
        };
        let counted = |declared: &Type| match *declared {
            Type::Sequence(element) => Some(vec![element]),
            Type::Map(key, value) => Some(vec![key, value]),
            _ => None,
        };
        match (&self.old.types[old], &self.new.types[new.id]) {
            (Type::Option(a), Type::Option(b)) => inner(&[*a], &[*b]),
            (Type::Array(a, old_length), Type::Array(b, new_length))
                if old_length == new_length =>
            {
                inner(&[*a], &[*b])
            }
            (a, b) if let Some((a, b)) = counted(a).zip(counted(b)) => inner(&a, &b),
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
                return Err((
                    new.clone(),
                    format!("{} is now {}", self.old.describe(old), self.new.describe(new.id)),
                ));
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
        let tags = |variants: &'s [Variant]| {
            variants.iter().map(|variant| (&variant.name, usize::from(variant.tag)))
        };
        if let Some(variant) = moved(tags(old), tags(new)) {
            return Err((part, format!("`{name}::{variant}` has another tag")));
        }
        for before in old {
            let gone = || (part.clone(), format!("`{name}::{}` is gone", before.name));
            let after = new.iter().find(|after| after.tag == before.tag).ok_or_else(gone)?;
            let path = format!("{name}::{}", after.name);
            if let Some(field) = moved_field(&before.fields, &after.fields) {
                return Err((part, format!("`{path}.{field}` is at another position")));
            }
            self.waiting.push((
                before.fields.list.iter().map(|field| field.type_id).collect(),
                parts_of(&after.fields, &path),
                Part { path, ..part.clone() },
            ));
        }
        Ok(())
    }
}

impl<'s> Part<'s> {
    /// Parts of the given types, inside the same field.
    fn holding(&self, ids: &[TypeId]) -> Vec<Part<'s>> {
        ids.iter().map(|&id| Part { id, ..self.clone() }).collect()
    }
}
