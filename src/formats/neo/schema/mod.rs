//! Storage Schemas: how a contract builds its keys and values.

mod compile;
mod lint;
mod native;
mod prefixes;
mod search;
mod types;

pub(crate) use native::{NATIVES, Native};
pub(super) use prefixes::Prefixes;
pub(crate) use search::search_schema;
pub(super) use types::Type;

use std::ops::RangeInclusive;

use foldhash::HashMap;

use super::primitive::{MAX_INTEGER_BYTES, Primitive};
use crate::binary::integer::Layout;
use crate::diagnostic::{Findings, Place, Result};
use crate::event::Name;
use crate::input::SchemaFile;

/// The table of the entries that no definition fits.
pub(super) const UNCLAIMED: &str = "$unclaimed";

/// The index in `Schema::candidates` for the empty key, after the 256 first bytes.
const EMPTY_KEY: usize = 256;

pub(super) type StructId = usize;

pub(crate) struct Schema {
    pub(super) definitions: Vec<Definition>,
    pub(super) structs: Vec<Struct>,
    pub(super) place: Place,
    struct_ids: HashMap<String, StructId>,
    /// For each first byte of a key, and last for the empty key: the definitions that may fit
    /// it, the longest prefix first.
    candidates: Vec<Vec<usize>>,
}

/// One kind of entry: a member of `storage`, which the specification calls a StorageDef.
pub(super) struct Definition {
    pub(super) table: Name,
    pub(super) prefix: Vec<u8>,
    pub(super) segments: Vec<Segment>,
    pub(super) value: Type,
    pub(super) place: Place,
}

/// A part of a key after its prefix.
pub(super) struct Segment {
    pub(super) name: Name,
    pub(super) primitive: Primitive,
    /// The size in bytes, or `None` if the segment takes the rest of the key.
    pub(super) size: Option<usize>,
    pub(super) layout: Layout,
    pub(super) place: Place,
}

pub(crate) struct Struct {
    pub(super) name: String,
    pub(super) fields: Vec<Field>,
    /// Stored structs may end after this many fields.
    pub(super) required: usize,
    /// Whether the encoder writes the Array tag, as native contracts do for some structs.
    pub(super) is_stored_as_array: bool,
    pub(super) place: Place,
}

pub(super) struct Field {
    pub(super) name: Name,
    pub(super) field_type: Type,
    pub(super) place: Place,
}

impl Schema {
    pub(super) fn load(file: &SchemaFile) -> Result<Schema> {
        let mut findings = Findings::default();
        let schema = Schema::compile(file, &mut findings);
        findings.into_value(schema)
    }

    fn index_prefixes(&mut self) {
        let mut order: Vec<usize> = (0..self.definitions.len()).collect();
        order.sort_by_key(|&index| std::cmp::Reverse(self.definitions[index].prefix.len()));
        self.candidates = vec![Vec::new(); EMPTY_KEY + 1];
        for index in order {
            match self.definitions[index].prefix.first() {
                Some(&byte) => self.candidates[usize::from(byte)].push(index),
                None => {
                    for candidates in &mut self.candidates {
                        candidates.push(index);
                    }
                }
            }
        }
    }

    /// The definition that `key` belongs to, and another that has as good a claim, if one does.
    /// The longest prefix wins, and among equals the first.
    #[inline]
    pub(super) fn definition_of(&self, key: &[u8]) -> Option<(&Definition, Option<&Definition>)> {
        let first_byte = key.first().map_or(EMPTY_KEY, |&byte| byte.into());
        let mut candidates =
            self.candidates[first_byte].iter().map(|&index| &self.definitions[index]);
        let winner = candidates.find(|definition| definition.fits(key))?;
        let mut equals = candidates.take_while(|other| other.prefix.len() == winner.prefix.len());
        Some((winner, equals.find(|other| other.fits(key))))
    }
}

impl Definition {
    /// Whether the key has the prefix, and valid segments that use up the rest exactly.
    #[inline]
    fn fits(&self, key: &[u8]) -> bool {
        let Some(mut rest) = key.strip_prefix(&self.prefix[..]) else { return false };
        for segment in &self.segments {
            match rest.split_at_checked(segment.size.unwrap_or(rest.len())) {
                Some((bytes, after)) if segment.accepts(bytes) => rest = after,
                _ => return false,
            }
        }
        rest.is_empty()
    }

    pub(super) fn key_lengths(&self) -> RangeInclusive<usize> {
        let fixed_segments: usize = self.segments.iter().filter_map(|segment| segment.size).sum();
        let shortest = self.prefix.len() + fixed_segments;
        match self.segments.last().filter(|last| last.size.is_none()) {
            Some(last) if last.primitive == Primitive::Integer => {
                shortest..=shortest + MAX_INTEGER_BYTES
            }
            Some(_) => shortest..=usize::MAX,
            None => shortest..=shortest,
        }
    }

    /// Whether one prefix starts with the other, and some key length suits both.
    pub(super) fn overlaps(&self, other: &Definition) -> bool {
        if !self.prefix.starts_with(&other.prefix) && !other.prefix.starts_with(&self.prefix) {
            return false;
        }
        let (own, others) = (self.key_lengths(), other.key_lengths());
        own.start() <= others.end() && others.start() <= own.end()
    }
}

impl Segment {
    #[inline]
    pub(super) fn accepts(&self, bytes: &[u8]) -> bool {
        if self.primitive == Primitive::Boolean {
            matches!(bytes, [0 | 1])
        } else {
            self.primitive.accepts(bytes)
        }
    }
}
