//! The prefixes of a contract's collections, and whether their keys can run into each other.

use super::{ClassId, Schema, Type};
use crate::formats::near::js::descriptor::Kind;
use crate::formats::near::present::STATE;
use crate::formats::near::rules;
use crate::model::limits::{SCHEMA_TYPES, SOURCE_DEPTH};
use crate::model::wording::quote;
use crate::model::{Findings, Place};

/// A collection whose prefix is known.
pub(in crate::formats::near::js) struct Prefixed<'s> {
    /// The fields that lead to it from the contract.
    pub path: String,
    pub kind: Kind,
    pub prefix: &'s str,
    pub place: &'s Place,
}

/// What the keys of a collection start with, and whether anything at all may follow.
pub(in crate::formats::near::js) fn stems(collection: &Prefixed<'_>) -> Vec<(String, bool)> {
    let suffixes: &[(&str, bool)] = match collection.kind {
        Kind::Vector | Kind::LookupSet => &[("", false)],
        Kind::LookupMap => &[("", true)],
        Kind::UnorderedMap => &[("u", false), ("m", true)],
        Kind::UnorderedSet => &[("e", false), ("i", false)],
    };
    suffixes
        .iter()
        .map(|&(suffix, is_open)| (format!("{}{suffix}", collection.prefix), is_open))
        .collect()
}

impl Schema {
    /// The collections of the contract's fields, through class fields, once for each path.
    pub(in crate::formats::near::js) fn prefixed(&self) -> Vec<Prefixed<'_>> {
        let mut found = Vec::new();
        self.gather(&mut vec![0], "", &mut found, &mut { SCHEMA_TYPES });
        found
    }

    fn gather<'s>(
        &'s self,
        open: &mut Vec<ClassId>,
        path: &str,
        found: &mut Vec<Prefixed<'s>>,
        steps_left: &mut usize,
    ) {
        for field in &self.classes[open[open.len() - 1]].fields {
            // Classes that each hold the next twice have more paths than can be listed.
            let Some(left) = steps_left.checked_sub(1) else { return };
            *steps_left = left;
            let path = format!("{path}{}", field.name);
            match &field.field_type {
                Type::Collection { kind, prefix: Some(prefix), .. } => {
                    found.push(Prefixed { path, kind: *kind, prefix, place: &field.place })
                }
                Type::Class(id) if !open.contains(id) && open.len() < SOURCE_DEPTH => {
                    open.push(*id);
                    self.gather(open, &format!("{path}."), found, steps_left);
                    open.pop();
                }
                _ => {}
            }
        }
    }
}

pub(super) fn check(schema: &Schema, findings: &mut Findings) {
    let collections = schema.prefixed();
    let has_slots =
        |collection: &&Prefixed<'_>| !matches!(collection.kind, Kind::LookupMap | Kind::LookupSet);
    for wide in collections
        .iter()
        .filter(has_slots)
        .filter(|collection| collection.prefix.contains(|c| c > '\u{ff}'))
    {
        findings.add(
            rules::WIDE_PREFIX,
            wide.place,
            format!(
                "the prefix {} of `{}` is not Latin-1, so all its slots land on the empty key",
                quote(wide.prefix),
                wide.path
            ),
        );
    }

    // Sorted, a stem comes right before its equals, and those before the stems that it starts.
    let mut all: Vec<_> = collections
        .iter()
        .flat_map(|collection| {
            stems(collection).into_iter().map(move |(stem, is_open)| (stem, is_open, collection))
        })
        .collect();
    all.sort_by(|a, b| a.0.cmp(&b.0));
    for (index, (stem, is_open, collection)) in all.iter().enumerate() {
        let (path, first) = (&collection.path, all.partition_point(|other| other.0 < *stem));
        if first < index {
            findings.add(
                rules::DUPLICATE_PREFIX,
                collection.place,
                format!(
                    "`{}` and `{path}` write to the same keys, and overwrite each other",
                    all[first].2.path
                ),
            );
        }
        let longer = all
            .get(all.partition_point(|other| other.0 <= *stem))
            .filter(|other| other.0.starts_with(stem));
        if let Some(other) = longer
            .map(|other| other.2.path.as_str())
            .or(STATE.starts_with(stem.as_str()).then_some(STATE))
            .filter(|_| *is_open)
        {
            findings.add(
                rules::PREFIX_OVERLAP,
                collection.place,
                format!(
                    "a key of `{path}`, which starts with {}, can be one of `{other}`",
                    quote(stem)
                ),
            );
        }
    }
}
