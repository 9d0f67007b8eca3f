//! One record, and what each event does to it.
//!
//! A record must end up as the contract's `getRecord` would return it. So this file follows
//! neither ERC-7813's reference `bytesSplice`, which is wrong, nor MUD's TypeScript, which
//! departs from the contract on short and overlong writes.

use std::fmt;

use super::log::Change;
use super::table::TableSchema;
use super::word::{EncodedLengths, MAX_DYNAMIC_FIELDS, MAX_FIELDS, Word};
use crate::diagnostic::Span;
use crate::diagnostic::wording::quote_bytes;

/// The most static data that any schema can have.
const MAX_STATIC_BYTES: usize = MAX_FIELDS * 32;

/// Something suspect in an event. It earns a warning, and does not stop the replay.
#[derive(Debug, PartialEq, Eq)]
pub(super) enum Anomaly<'e> {
    /// The event wrote bytes outside the record's fields, which `getRecord` would not return.
    Surplus(&'e [u8]),
    /// A `Store_SetRecord` had less static data than the record holds.
    ShortStaticData,
    /// A dynamic field had another length than the splice implies.
    MissingLogs,
    /// A dynamic splice had parameters that contradict each other.
    ImpossibleSplice,
}

impl fmt::Display for Anomaly<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Anomaly::Surplus(bytes) => {
                let bytes = quote_bytes(bytes);
                return write!(f, "surplus data is left out, as getRecord leaves it out: {bytes}");
            }
            Anomaly::ShortStaticData => {
                "a set has short staticData, which leaves the old bytes after it"
            }
            Anomaly::MissingLogs => {
                "logs are missing: a splice found a field at another length, so the field is \
                 unknown"
            }
            Anomaly::ImpossibleSplice => {
                "a dynamic splice is impossible, so the record's dynamic fields are unknown"
            }
        })
    }
}

/// The dynamic data of a `Store_SetRecord` whose lengths are invalid or exceed the data. It cannot
/// be split into fields, so it is kept as logged and shown raw.
#[derive(Clone, Debug)]
pub(super) struct UnsplitData {
    pub lengths: Word,
    pub dynamic_data: Vec<u8>,
}

/// The value under one key, as far as the logs show it. A history may start after the record was
/// written, so each field is either known or unknown.
#[derive(Clone, Debug, Default)]
pub(super) struct Record {
    /// The packed static fields. They have the schema's length or, without a schema, end at the
    /// last byte written.
    pub static_data: Vec<u8>,
    /// The dynamic fields. Empty fields at the end may be left out, so that a record without
    /// dynamic data allocates nothing for them.
    dynamic_fields: Vec<Vec<u8>>,
    pub unsplit: Option<Box<UnsplitData>>,
    /// A bit for each static field that no log has shown whole. Without a schema, the bits are all
    /// set or all clear.
    unknown_static: u32,
    /// A bit for each dynamic field whose content is unknown.
    unknown_dynamic: u8,
    /// Whether the record has been written since it was last deleted, and so is a row.
    pub exists: bool,
}

impl Record {
    /// A record before its first event: zeros if the table's history is complete, else unknown.
    pub fn new(schema: Option<&TableSchema>, is_known: bool) -> Record {
        let mut record = Record {
            static_data: vec![0; schema.map_or(0, TableSchema::static_length)],
            ..Record::default()
        };
        if !is_known {
            record.unknown_static =
                schema.map_or(u32::MAX, |schema| (1 << schema.static_spans.len()) - 1);
            record.unknown_dynamic = (1 << dynamic_count(schema)) - 1;
        }
        record
    }

    #[inline]
    pub fn knows_static(&self, field: usize) -> bool {
        self.unknown_static >> field & 1 == 0
    }

    /// The bytes of a dynamic field, or `None` if they are unknown.
    #[inline]
    pub fn dynamic(&self, field: usize) -> Option<&[u8]> {
        (self.unknown_dynamic >> field & 1 == 0)
            .then(|| self.dynamic_fields.get(field).map_or(&[][..], Vec::as_slice))
    }

    /// All dynamic fields, if all are known. Empty ones at the end may be left out.
    pub fn all_dynamic(&self) -> Option<&[Vec<u8>]> {
        (self.unknown_dynamic == 0).then_some(&self.dynamic_fields)
    }

    /// The bytes of the static data, and of the dynamic data that is known.
    pub fn data_length(&self) -> usize {
        let dynamic = match &self.unsplit {
            Some(logged) => logged.dynamic_data.len(),
            None => (0..self.dynamic_fields.len())
                .filter_map(|field| self.dynamic(field))
                .map(<[u8]>::len)
                .sum(),
        };
        self.static_data.len() + dynamic
    }

    /// Whether any field is unknown.
    pub fn is_partial(&self) -> bool {
        self.unknown_static != 0 || self.unknown_dynamic != 0
    }

    /// The record as `change` found it. A dynamic field is unknown if it was never split from the
    /// others, or if `change` is a splice that found it at another length.
    pub fn just_before(mut self, change: Change<&[u8]>, schema: Option<&TableSchema>) -> Record {
        if self.unsplit.take().is_some() {
            self.forget_dynamic(dynamic_count(schema));
        }
        if let Change::SpliceDynamic { field, start, delete_count, lengths, data } = change
            && let Some(splice) =
                Splice::new(field.into(), start, delete_count, word(lengths), data)
            && self.dynamic(splice.field).is_some_and(|old| old.len() as u64 != splice.old_length)
        {
            self.unknown_dynamic |= 1 << splice.field;
        }
        self
    }

    /// Applies one event. `is_snapshot` says that the change is a row of an indexer's snapshot,
    /// whose static data may be short.
    #[inline]
    pub fn apply<'e>(
        &mut self,
        change: Change<&'e [u8]>,
        schema: Option<&TableSchema>,
        is_snapshot: bool,
        report: &mut impl FnMut(Anomaly<'e>),
    ) {
        match change {
            Change::Set { static_data, lengths, dynamic_data } => {
                if is_snapshot {
                    *self = Record::new(schema, true);
                } else if static_data.len() < self.static_data.len() {
                    report(Anomaly::ShortStaticData);
                }
                self.write_static(0, static_data, schema, report);
                if schema.is_none() {
                    self.unknown_static = 0;
                }
                self.set_dynamic(word(lengths), dynamic_data, dynamic_count(schema), report);
            }
            Change::SpliceStatic { start, data } => self.write_static(start, data, schema, report),
            Change::SpliceDynamic { field, start, delete_count, lengths, data } => {
                if self.unsplit.take().is_some() {
                    self.forget_dynamic(dynamic_count(schema));
                }
                match Splice::new(field.into(), start, delete_count, word(lengths), data) {
                    Some(splice) => self.splice_dynamic(&splice, dynamic_count(schema), report),
                    None => {
                        report(Anomaly::ImpossibleSplice);
                        self.forget_dynamic(dynamic_count(schema));
                    }
                }
            }
            Change::Delete => *self = Record::new(schema, true),
        }
        self.exists = !matches!(change, Change::Delete);
    }

    #[inline]
    fn write_static<'e>(
        &mut self,
        start: u64,
        data: &'e [u8],
        schema: Option<&TableSchema>,
        report: &mut impl FnMut(Anomaly<'e>),
    ) {
        let limit = schema.map_or(MAX_STATIC_BYTES, TableSchema::static_length);
        let start = start.min(limit as u64) as usize;
        let (data, surplus) = data.split_at(data.len().min(limit - start));
        if !surplus.is_empty() {
            report(Anomaly::Surplus(surplus));
        }
        if data.is_empty() {
            return;
        }
        let written = Span::at(start, data.len());
        self.static_data.resize(self.static_data.len().max(written.end), 0);
        self.static_data[written.range()].copy_from_slice(data);
        if let Some(schema) = schema.filter(|_| self.unknown_static != 0) {
            let covered = schema
                .static_spans
                .iter()
                .enumerate()
                .filter(|(_, field)| written.start <= field.start && field.end <= written.end);
            covered.for_each(|(index, _)| self.unknown_static &= !(1 << index));
        }
    }

    #[inline]
    fn set_dynamic<'e>(
        &mut self,
        word: Word,
        data: &'e [u8],
        fields: usize,
        report: &mut impl FnMut(Anomaly<'e>),
    ) {
        (self.unknown_dynamic, self.unsplit) = (0, None);
        self.dynamic_fields.clear();
        let Some(lengths) =
            EncodedLengths::read(&word).ok().filter(|lengths| lengths.total() <= data.len() as u64)
        else {
            self.unsplit =
                Some(Box::new(UnsplitData { lengths: word, dynamic_data: data.to_vec() }));
            return;
        };
        let mut rest = data;
        for &length in &lengths.0[..fields] {
            if !rest.is_empty() {
                self.dynamic_fields.push(rest[..length as usize].to_vec());
                rest = &rest[length as usize..];
            }
        }
        if !rest.is_empty() {
            report(Anomaly::Surplus(rest));
        }
    }

    /// Applies a splice. It states the length of every dynamic field, so a field that is held at
    /// another length has missed a log, and becomes unknown.
    fn splice_dynamic<'e>(
        &mut self,
        splice: &Splice<'e>,
        fields: usize,
        report: &mut impl FnMut(Anomaly<'e>),
    ) {
        self.dynamic_fields.resize(fields, Vec::new());
        let mut lacks_logs = false;
        for index in 0..fields {
            let (is_spliced, new_length) = (index == splice.field, splice.lengths.0[index]);
            let old_length = if is_spliced { splice.old_length } else { new_length };
            let was_known = self.dynamic(index).is_some();
            let fits = was_known && self.dynamic_fields[index].len() as u64 == old_length;
            lacks_logs |= was_known && !fits;

            let is_overwritten =
                is_spliced && splice.start == 0 && splice.data.len() as u64 == new_length;
            let (field, is_known) =
                (&mut self.dynamic_fields[index], fits || is_overwritten || new_length == 0);
            if is_overwritten {
                splice.data.clone_into(field);
            } else if is_spliced && fits {
                let end = splice.start.saturating_add(splice.delete_count).min(old_length);
                field.splice(splice.start as usize..end as usize, splice.data.iter().copied());
            }
            field.truncate(if is_known { new_length as usize } else { 0 });
            self.unknown_dynamic =
                self.unknown_dynamic & !(1 << index) | u8::from(!is_known) << index;
        }
        if lacks_logs {
            report(Anomaly::MissingLogs);
        }
        if splice.field >= fields {
            report(Anomaly::Surplus(splice.data));
        }
    }

    fn forget_dynamic(&mut self, fields: usize) {
        self.dynamic_fields.clear();
        self.unknown_dynamic = (1 << fields) - 1;
    }
}

/// A dynamic splice whose parameters agree with each other.
struct Splice<'e> {
    field: usize,
    /// The offset of the splice in its own field.
    start: u64,
    delete_count: u64,
    data: &'e [u8],
    /// The lengths of all dynamic fields after the splice.
    lengths: EncodedLengths,
    /// The length of the spliced field before the splice.
    old_length: u64,
}

impl<'e> Splice<'e> {
    fn new(
        field: usize,
        start: u64,
        delete_count: u64,
        lengths: Word,
        data: &'e [u8],
    ) -> Option<Splice<'e>> {
        let lengths = EncodedLengths::read(&lengths).ok()?;
        let old_length = (lengths.0.get(field)? + delete_count).checked_sub(data.len() as u64)?;
        let start =
            start.checked_sub(lengths.start_of(field)).filter(|&start| start <= old_length)?;
        Some(Splice { field, start, delete_count, data, lengths, old_length })
    }
}

fn dynamic_count(schema: Option<&TableSchema>) -> usize {
    schema.map_or(MAX_DYNAMIC_FIELDS, |schema| schema.dynamic_fields().len())
}

/// An event's `encodedLengths`, which is always a whole word.
fn word(bytes: &[u8]) -> Word {
    bytes.first_chunk().copied().unwrap_or_default()
}
