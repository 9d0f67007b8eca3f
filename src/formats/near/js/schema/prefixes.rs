//! Lists the prefixes of a contract's collections, and reports those whose keys can collide.

use super::{CONTRACT, ClassId, Schema, Type};
use crate::diagnostic::wording::quote;
use crate::diagnostic::{Findings, Place};
use crate::formats::near::js::descriptor::Kind;
use crate::formats::near::present::STATE;
use crate::formats::near::rules;
use crate::limits::{SCHEMA_TYPES, SOURCE_DEPTH};

/// A collection whose prefix is known.
pub(crate) struct Prefixed<'s> {
    /// The fields that lead to it from the contract.
    pub(crate) path: String,
    kind: Kind,
    prefix: &'s str,
    pub(crate) place: &'s Place,
}

/// What one group of a collection's keys starts with: its prefix and, in an unordered collection, a
/// letter. Keys collide by their stems, not by their prefixes.
pub(crate) struct Stem<'p> {
    pub(crate) text: String,
    /// Whether any bytes at all may follow the stem, as a map's keys do.
    is_open: bool,
    pub(crate) owner: &'p Prefixed<'p>,
}

impl Prefixed<'_> {
    pub(crate) fn stems(&self) -> Vec<Stem<'_>> {
        let stem = |suffix: &str, is_open| Stem {
            text: format!("{}{suffix}", self.prefix),
            is_open,
            owner: self,
        };
        let closed = |suffix| stem(suffix, false);
        let open = |suffix| stem(suffix, true);
        match self.kind {
            Kind::Vector | Kind::LookupSet => vec![closed("")],
            Kind::LookupMap => vec![open("")],
            Kind::UnorderedMap => vec![closed("u"), open("m")],
            Kind::UnorderedSet => vec![closed("e"), closed("i")],
        }
    }
}

impl Schema {
    /// The collections of the contract's fields, through class fields, once for each path.
    pub(crate) fn prefixed(&self) -> Vec<Prefixed<'_>> {
        Search::of(self).found
    }
}

/// Walks the fields from the contract down, within limits, to find the collections with known
/// prefixes.
struct Search<'s> {
    schema: &'s Schema,
    found: Vec<Prefixed<'s>>,
    /// The classes that lead to the field at hand.
    open: Vec<ClassId>,
    steps: usize,
    is_cut_short: bool,
}

impl<'s> Search<'s> {
    fn of(schema: &'s Schema) -> Self {
        let mut search =
            Search { schema, found: Vec::new(), open: Vec::new(), steps: 0, is_cut_short: false };
        search.class(CONTRACT, "");
        search
    }

    fn class(&mut self, id: ClassId, path: &str) {
        self.open.push(id);
        for field in &self.schema.classes[id].fields {
            // Classes that each hold the next twice have more paths than can be listed.
            if self.steps == SCHEMA_TYPES || self.open.len() > SOURCE_DEPTH {
                self.is_cut_short = true;
                break;
            }
            self.steps += 1;
            let path = format!("{path}{}", field.name);
            match &field.field_type {
                Type::Collection { kind, prefix: Some(prefix), .. } => {
                    self.found.push(Prefixed { path, kind: *kind, prefix, place: &field.place });
                }
                Type::Class(id) if !self.open.contains(id) => self.class(*id, &format!("{path}.")),
                _ => {}
            }
        }
        self.open.pop();
    }
}

pub(super) fn check(schema: &Schema, findings: &mut Findings) {
    let search = Search::of(schema);
    if search.is_cut_short {
        let message = format!(
            "prefixes beyond the limit of {SCHEMA_TYPES} paths, or of {SOURCE_DEPTH} nested \
             classes, are not compared"
        );
        findings.add(rules::PREFIX_OVERLAP, schema.place(), message);
    }
    for collection in &search.found {
        check_width(collection, findings);
    }
    // After sorting, equal stems are neighbours, and are followed by the longer stems that start
    // with them.
    let mut stems: Vec<Stem<'_>> = search.found.iter().flat_map(Prefixed::stems).collect();
    stems.sort_by(|a, b| a.text.cmp(&b.text));
    let mut runs = stems.chunk_by(|a, b| a.text == b.text).peekable();
    while let Some(equals) = runs.next() {
        for repeat in &equals[1..] {
            let (first, second) = (&equals[0].owner.path, &repeat.owner.path);
            let message = format!(
                "`{first}` and `{second}` write to the same keys, and overwrite each other"
            );
            findings.add(rules::DUPLICATE_PREFIX, repeat.owner.place, message);
        }
        for stem in equals.iter().filter(|stem| stem.is_open) {
            check_overlap(stem, runs.peek().map(|next| &next[0]), findings);
        }
    }
}

fn check_width(collection: &Prefixed<'_>, findings: &mut Findings) {
    let Prefixed { path, kind, prefix, place } = collection;
    let has_slots = !matches!(kind, Kind::LookupMap | Kind::LookupSet);
    if has_slots && prefix.chars().any(|c| u8::try_from(c).is_err()) {
        let message = format!(
            "the prefix {} of `{path}` is not Latin-1, so all its slots land on the empty key",
            quote(prefix)
        );
        findings.add(rules::WIDE_PREFIX, place, message);
    }
}

/// Reports an open `stem` that starts `STATE` or `next`, the first stem that sorts after it.
fn check_overlap(stem: &Stem<'_>, next: Option<&Stem<'_>>, findings: &mut Findings) {
    let other = match next {
        Some(next) if next.text.starts_with(&stem.text) => &next.owner.path,
        _ if STATE.starts_with(&stem.text) => STATE,
        _ => return,
    };
    let (path, start) = (&stem.owner.path, quote(&stem.text));
    let message = format!("a key of `{path}`, which starts with {start}, can be one of `{other}`");
    findings.add(rules::PREFIX_OVERLAP, stem.owner.place, message);
}
