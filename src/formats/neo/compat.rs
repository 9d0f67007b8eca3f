//! `--against`: will entries written under the old schema read the same under the new?

use foldhash::{HashMap, HashSet};

use super::primitive::Primitive;
use super::rules;
use super::schema::{Definition, Prefixes, Schema, Segment, Struct, StructId, Type};
use crate::diagnostic::wording::quote_bytes;
use crate::diagnostic::{Findings, Place};
use crate::event::Name;

pub(super) fn compare(old: &Schema, new: &Schema, findings: &mut Findings) {
    let counterparts = counterparts(old, new);
    let mut comparison = Comparison { old, new, findings, pending_structs: Vec::new() };
    for (before, counterpart) in old.definitions.iter().zip(&counterparts) {
        match counterpart {
            Some(index) => comparison.definitions(before, &new.definitions[*index]),
            None => {
                let message = format!("`{}` is gone, and its entries stay behind", before.table);
                comparison.findings.add(rules::STORAGE_REMOVED, &new.place, message);
            }
        }
    }
    let mut compared = HashSet::default();
    while let Some((before, after)) = comparison.pending_structs.pop() {
        if compared.insert((before, after)) {
            comparison.structs(&old.structs[before], &new.structs[after]);
        }
    }
    report_captures(new, &counterparts.into_iter().flatten().collect(), findings);
}

/// The index in `new` of each old definition's counterpart: the definition with the same name, or
/// else the first newly named one with the same prefix.
fn counterparts(old: &Schema, new: &Schema) -> Vec<Option<usize>> {
    let by_name = positions(new.definitions.iter().map(|definition| &definition.table));
    let with_same_name = |before: &Definition| by_name.get(&before.table).copied();
    let kept: HashSet<usize> = old.definitions.iter().filter_map(with_same_name).collect();
    // The first of each prefix is at the end, and so is taken first.
    let mut newly_named: HashMap<&[u8], Vec<usize>> = HashMap::default();
    for (index, definition) in new.definitions.iter().enumerate().rev() {
        if !kept.contains(&index) {
            newly_named.entry(&definition.prefix).or_default().push(index);
        }
    }
    let mut renamed = |prefix| newly_named.get_mut::<[u8]>(prefix)?.pop();
    let befores = old.definitions.iter();
    befores.map(|before| with_same_name(before).or_else(|| renamed(&before.prefix))).collect()
}

fn positions<'n>(names: impl Iterator<Item = &'n Name>) -> HashMap<&'n Name, usize> {
    names.enumerate().map(|(position, name)| (name, position)).collect()
}

/// Reports each added definition that would win keys which a kept definition has written.
fn report_captures(new: &Schema, counterparts: &HashSet<usize>, findings: &mut Findings) {
    let (kept, added): (Vec<_>, Vec<_>) =
        new.definitions.iter().enumerate().partition(|(index, _)| counterparts.contains(index));
    let kept = Prefixes::new(kept.into_iter());
    for (index, added_definition) in added {
        let loses = |other_index: usize| {
            let other = &new.definitions[other_index];
            // The longest prefix wins, and among equals the first.
            let order = added_definition
                .prefix
                .len()
                .cmp(&other.prefix.len())
                .then(other_index.cmp(&index));
            order.is_gt() && added_definition.overlaps(other)
        };
        if let Some(loser) = kept.first_related(&added_definition.prefix, loses) {
            let loser = &new.definitions[loser];
            let message = format!(
                "the new `{}` would take keys that were written as `{}`",
                added_definition.table, loser.table
            );
            findings.add(rules::KEY_CAPTURED, &added_definition.place, message);
        }
    }
}

/// Whether two different primitives are the same bytes, only shown differently.
fn is_only_display(old: Primitive, new: Primitive) -> bool {
    match (old, new) {
        (Primitive::Hash160, Primitive::Address) | (Primitive::Address, Primitive::Hash160) => true,
        (Primitive::Boolean | Primitive::Integer, _) => false,
        _ => new == Primitive::ByteArray,
    }
}

struct Comparison<'a> {
    old: &'a Schema,
    new: &'a Schema,
    findings: &'a mut Findings,
    /// Pairs of an old and a new struct that are still to compare. Structs can be recursive, so
    /// they are queued and each pair is compared once.
    pending_structs: Vec<(StructId, StructId)>,
}

impl Comparison<'_> {
    fn definitions(&mut self, old: &Definition, new: &Definition) {
        let name = &new.table;
        self.names(&old.table, name, &new.place);
        if old.prefix != new.prefix {
            let message = format!(
                "the prefix of `{name}` was {} and is now {}",
                quote_bytes(&old.prefix),
                quote_bytes(&new.prefix)
            );
            self.findings.add(rules::PREFIX_CHANGED, &new.place, message);
        }
        if old.segments.len() == new.segments.len() {
            for (before, after) in old.segments.iter().zip(&new.segments) {
                self.segments(before, after, name);
            }
        } else {
            let message = format!(
                "the key of `{name}` had {} segments and has {}",
                old.segments.len(),
                new.segments.len()
            );
            self.findings.add(rules::KEY_CHANGED, &new.place, message);
        }
        self.types(&old.value, &new.value, &format!("the value of `{name}`"), &new.place);
    }

    fn names(&mut self, old: &Name, new: &Name, place: &Place) {
        if old != new {
            self.findings.add(rules::RENAMED, place, format!("`{old}` is now called `{new}`"));
        }
    }

    fn segments(&mut self, old: &Segment, new: &Segment, table: &Name) {
        self.names(&old.name, &new.name, &new.place);
        let what = format!("the segment `{}` of `{table}`", new.name);
        let has_same_bytes = (old.size, old.layout) == (new.size, new.layout);
        if old.primitive != new.primitive {
            let rule = if has_same_bytes && is_only_display(old.primitive, new.primitive) {
                rules::DISPLAY_CHANGED
            } else {
                rules::KEY_CHANGED
            };
            let message =
                format!("{what} was {} and is now {}", old.primitive.name(), new.primitive.name());
            self.findings.add(rule, &new.place, message);
        } else if !has_same_bytes {
            let message = format!("{what} has another size, byte order or sign");
            self.findings.add(rules::KEY_CHANGED, &new.place, message);
        }
    }

    fn types(&mut self, old: &Type, new: &Type, what: &str, place: &Place) {
        let rule = match (old, new) {
            (Type::Struct(before), Type::Struct(after)) => {
                return self.pending_structs.push((*before, *after));
            }
            (Type::Array(before), Type::Array(after)) => {
                return self.types(before, after, what, place);
            }
            (Type::Map(old_key, before), Type::Map(new_key, after)) => {
                self.types(&Type::Primitive(*old_key), &Type::Primitive(*new_key), what, place);
                return self.types(before, after, what, place);
            }
            _ if old == new => return,
            (Type::Unspecified, _) | (_, Type::Unspecified) => rules::DISPLAY_CHANGED,
            (Type::Primitive(before), Type::Primitive(after))
                if is_only_display(*before, *after) =>
            {
                rules::DISPLAY_CHANGED
            }
            _ => rules::TYPE_CHANGED,
        };
        let message = format!(
            "in {what}, {} is now {}",
            old.describe(&self.old.structs),
            new.describe(&self.new.structs)
        );
        self.findings.add(rule, place, message);
    }

    fn field_counts(&mut self, old: &Struct, new: &Struct) {
        if new.fields.len() < old.fields.len() {
            let message = format!(
                "`{}` had {} fields and has {}",
                new.name,
                old.fields.len(),
                new.fields.len()
            );
            self.findings.add(rules::FIELD_COUNT, &new.place, message);
        } else if new.required > old.required {
            let message = format!(
                "`{}` now needs {} fields, and stored ones may have {}",
                new.name, new.required, old.required
            );
            self.findings
                .add(rules::FIELD_COUNT, &new.place, message)
                .help("mark new fields with \"optional\": true".to_owned());
        }
    }

    fn structs(&mut self, old: &Struct, new: &Struct) {
        self.field_counts(old, new);
        let positions = positions(new.fields.iter().map(|field| &field.name));
        for (position, before) in old.fields.iter().enumerate() {
            match (positions.get(&before.name), new.fields.get(position)) {
                (Some(&now), _) if now != position => {
                    let message = format!(
                        "`{}.{}` moved from position {position} to {now}",
                        new.name, before.name
                    );
                    self.findings.add(rules::FIELD_MOVED, &new.fields[now].place, message);
                }
                (_, Some(after)) => self.names(&before.name, &after.name, &after.place),
                (_, None) => {}
            }
            if let Some(after) = new.fields.get(position) {
                let what = format!("`{}.{}`", new.name, after.name);
                self.types(&before.field_type, &after.field_type, &what, &after.place);
            }
        }
    }
}
