//! Writes rows as output records. Events are made of the same parts.

use std::ops::Range;

use super::field::{FieldWriter, check_fit, checksummed};
use crate::diagnostic::wording::{count, quote_bytes};
use crate::diagnostic::{Error, Locate, Result, Span, Warnings};
use crate::event::{Audience, BytesFormat, Scalar, Sink};
use crate::formats::store::record::Record;
use crate::formats::store::registration::registered_schema;
use crate::formats::store::replay::Table;
use crate::formats::store::table::{Field, TableSchema};
use crate::formats::store::word::{EncodedLengths, ResourceId};

/// Emits each row or event as one output record: decoded by its table's schema, or raw if there is
/// no schema or the row does not fit it.
pub(crate) struct RowWriter<'a, S> {
    pub(super) out: FieldWriter<'a, S>,
    /// Whether the user asked for undecoded records.
    is_raw: bool,
    /// Whether the table view and the hexdump must say which Store a row belongs to.
    pub(super) has_several_stores: bool,
}

impl<'a, S: Sink> RowWriter<'a, S> {
    pub fn new(
        sink: &'a mut S,
        warnings: &'a mut Warnings,
        is_raw: bool,
        has_several_stores: bool,
    ) -> Self {
        RowWriter { out: FieldWriter::new(sink, warnings), is_raw, has_several_stores }
    }

    pub(super) fn row(&mut self, table: &Table<'_>, key: &[u8], record: &Record) {
        let all_fields = 0..table.schema.as_ref().map_or(0, |schema| schema.value.len());
        let schema = self.fitting_schema(table, key, record, all_fields.clone());
        self.begin(table, "");
        if self.out.sink.takes_sizes() {
            self.out.sink.stored(table.label.as_str(), 1, key.len() + record.data_length());
        }
        if self.out.sink.is_for_people() {
            self.caption(table, schema.is_none());
        }
        self.key(table, schema, key);
        let is_registration =
            self.out.sink.audience() == Audience::Table && table.id == ResourceId::TABLES;
        match schema {
            Some(_) if is_registration && let Ok(registered) = registered_schema(record) => {
                self.registration(&registered);
            }
            Some(schema) => self.value(table, schema, record, all_fields),
            None => self.raw_value(record),
        }
        self.end(table, record.is_partial());
    }

    /// Shows a row of the Tables table as the schema that it encodes, for the table view.
    fn registration(&mut self, schema: &TableSchema) {
        self.out.sink.escaped_key("value");
        self.out.sink.begin_object("");
        for (name, fields) in [("key fields", &schema.key), ("value fields", &schema.value)] {
            let declare = |field: &Field| format!("{} {}", field.type_name, field.name);
            let declared: Vec<String> = fields.iter().map(declare).collect();
            self.out.sink.member(name, Scalar::Remark(&format!("({})", declared.join(", "))));
        }
        self.out.sink.end_object();
    }

    fn caption(&mut self, table: &Table<'_>, is_raw: bool) {
        if self.has_several_stores {
            self.out.sink.caption(format_args!("at {}  ", checksummed(&table.address)));
        }
        if is_raw {
            self.out.sink.caption(format_args!("raw"));
        }
    }

    /// The table's schema, or `None` if the record must be shown raw. The key and the value fields
    /// in the range `fields` must fit the schema.
    pub(super) fn fitting_schema<'t>(
        &mut self,
        table: &'t Table<'_>,
        key: &[u8],
        record: &Record,
        fields: Range<usize>,
    ) -> Option<&'t TableSchema> {
        let label = &table.label;
        match table.schema.as_deref() {
            _ if self.is_raw => {}
            None => self.out.warnings.once((label, "no schema"), || {
                format!("{label} has no schema, so it is shown raw; give one with -s")
            }),
            Some(schema) => {
                match check_key(schema, key).and_then(|()| check_value(schema, record, fields)) {
                    Ok(()) => return Some(schema),
                    Err(misfit) => self.out.warnings.once((label, "misfit"), || {
                        format!("{label}: a record is a misfit, and is shown raw: {misfit}")
                    }),
                }
            }
        }
        None
    }

    pub(super) fn begin(&mut self, table: &Table<'_>, type_name: &str) {
        self.out.sink.begin_item(table.label.as_str());
        self.out.sink.begin_object(type_name);
        if self.out.sink.audience() == Audience::Program {
            self.out.sink.escaped_key("address");
            self.out.address(&table.address, Span::NONE);
            self.out.sink.member("table", Scalar::Escaped(table.label.escaped()));
        }
    }

    pub(super) fn end(&mut self, table: &Table<'_>, is_partial: bool) {
        if is_partial {
            let label = &table.label;
            self.out.warnings.once((label, "partial"), || {
                format!("{label}: a record is partial: the input does not show all of its fields")
            });
            if self.out.sink.audience() == Audience::Program {
                self.out.sink.member("partial", Scalar::Bool(true));
            }
        }
        self.out.sink.end_object();
        self.out.sink.end_item();
    }

    /// Emits the key as the fields of `schema`. Without a schema, it marks the record as raw and
    /// emits the key's words.
    pub(super) fn key(&mut self, table: &Table<'_>, schema: Option<&TableSchema>, key: &[u8]) {
        let sink = &mut *self.out.sink;
        if schema.is_none() && sink.audience() == Audience::Program {
            sink.member("tableId", Scalar::Bytes(&table.id.0, BytesFormat::PrefixedHex));
            sink.member("raw", Scalar::Bool(true));
        }
        sink.source("key", key);
        sink.escaped_key("key");
        let words = key.chunks_exact(32).zip((0..).step_by(32));
        let Some(schema) = schema else {
            sink.begin_array("bytes32");
            words.for_each(|(word, at)| {
                sink.scalar(
                    Scalar::Bytes(word, BytesFormat::PrefixedHex),
                    "bytes32",
                    Span::at(at, 32),
                )
            });
            return sink.end_array();
        };
        sink.begin_object("");
        for (field, (word, at)) in schema.key.iter().zip(words) {
            let value = range_in_word(field);
            self.out.sink.field(&field.name);
            self.out.sink.framing(Span::at(at, value.start), format_args!("padding"));
            self.out.sink.framing(Span::new(at + value.end, at + 32), format_args!("padding"));
            self.out.value(table.label.as_str(), field, &word[value.clone()], at + value.start);
        }
        self.out.sink.end_object();
    }

    /// Emits the member `value`, with the known fields in the range `fields`.
    pub(super) fn value(
        &mut self,
        table: &Table<'_>,
        schema: &TableSchema,
        record: &Record,
        fields: Range<usize>,
    ) {
        if fields.start < schema.static_spans.len() {
            self.out.sink.source("staticData", &record.static_data);
        }
        self.out.sink.escaped_key("value");
        self.out.sink.begin_object("");
        for index in fields {
            let field = &schema.value[index];
            match known_bytes(schema, record, index) {
                Some((bytes, at)) => {
                    if field.field_type.is_dynamic() {
                        self.out.sink.source("dynamicData", bytes);
                    }
                    self.out.sink.field(&field.name);
                    self.out.value(table.label.as_str(), field, bytes, at);
                }
                None if self.out.sink.audience() == Audience::Table => {
                    self.out.sink.field(&field.name);
                    self.out.sink.derived(Scalar::Remark("?"));
                }
                None => {}
            }
        }
        self.out.sink.end_object();
    }

    fn raw_value(&mut self, record: &Record) {
        let dynamic = match &record.unsplit {
            Some(logged) => Some((logged.lengths, logged.dynamic_data.clone())),
            None => record
                .all_dynamic()
                .map(|fields| (EncodedLengths::of(fields).to_word(), fields.concat())),
        };
        self.raw_parts(
            &record.static_data,
            dynamic.as_ref().map(|(lengths, data)| (&lengths[..], &data[..])),
        );
    }

    /// Emits the member `value` undecoded. `dynamic` is the encoded lengths and the data.
    pub(super) fn raw_parts(&mut self, static_data: &[u8], dynamic: Option<(&[u8], &[u8])>) {
        self.out.sink.escaped_key("value");
        self.out.sink.begin_object("");
        self.out.raw_part("staticData", static_data);
        if let Some((lengths, data)) = dynamic {
            self.out.raw_part("encodedLengths", lengths);
            self.out.raw_part("dynamicData", data);
        }
        self.out.sink.end_object();
    }
}

/// A value field's bytes, or `None` if they are unknown. With them comes their offset in the static
/// data, which is 0 for a dynamic field.
#[inline]
pub(super) fn known_bytes<'r>(
    schema: &TableSchema,
    record: &'r Record,
    index: usize,
) -> Option<(&'r [u8], usize)> {
    match schema.static_spans.get(index) {
        Some(span) => {
            record.knows_static(index).then(|| (&record.static_data[span.range()], span.start))
        }
        None => record.dynamic(index - schema.static_spans.len()).map(|bytes| (bytes, 0)),
    }
}

fn range_in_word(field: &Field) -> Range<usize> {
    field.field_type.as_static().map_or(0..32, |static_type| static_type.range_in_word())
}

fn check_key(schema: &TableSchema, key: &[u8]) -> Result<()> {
    if key.len() != 32 * schema.key.len() {
        return Err(Error::invalid("the key has the wrong length")
            .expected(count(schema.key.len(), "word"), key.len() / 32));
    }
    for (field, word) in schema.key.iter().zip(key.chunks_exact(32)) {
        let value = &word[range_in_word(field)];
        if field
            .field_type
            .as_static()
            .is_some_and(|static_type| static_type.to_word(value) != word)
        {
            return Err(Error::invalid("a key word has the wrong padding")
                .expected(field.field_type, quote_bytes(word))
                .in_field(&field.name));
        }
        check_fit(field.field_type, value).in_field(&field.name)?;
    }
    Ok(())
}

fn check_value(schema: &TableSchema, record: &Record, mut fields: Range<usize>) -> Result<()> {
    if record.unsplit.is_some() && fields.len() == schema.value.len() {
        return Err(Error::invalid("its encodedLengths are invalid, or exceed its dynamicData"));
    }
    fields.try_for_each(|index| {
        let field = &schema.value[index];
        known_bytes(schema, record, index)
            .map_or(Ok(()), |(bytes, _)| check_fit(field.field_type, bytes).in_field(&field.name))
    })
}
