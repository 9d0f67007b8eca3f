//! `--record` and `--field`: decodes what `getRecord` and `getField` return. Bytes that do not fit
//! the schema are an error here, whereas a replayed row would be shown raw.

use super::field::{FieldWriter, check_fit};
use crate::diagnostic::{Locate, Result, Span, Warnings};
use crate::event::Sink;
use crate::formats::store::abi::{self, Abi, Parameter};
use crate::formats::store::returned::ReturnedRecord;
use crate::formats::store::schema::DeclaredTable;
use crate::formats::store::table::Field;

/// Emits a row's `value` from the ABI encoding of `(staticData, encodedLengths, dynamicData)`.
pub(crate) fn record_value(
    table: &DeclaredTable,
    bytes: &[u8],
    sink: &mut impl Sink,
    warnings: &mut Warnings,
) -> Result<()> {
    let (spans, label) = (field_spans(table, bytes, sink)?, table.id.label());
    let mut out = FieldWriter::new(sink, warnings);
    out.sink.begin_object("");
    for (field, span) in table.schema.value.iter().zip(spans) {
        check_fit(field.field_type, &bytes[span.range()])
            .map_err(|error| error.at(span))
            .in_field(&field.name)?;
        out.sink.field(&field.name);
        out.value(&label, field, &bytes[span.range()], span.start);
    }
    out.sink.end_object();
    Ok(())
}

/// Where each value field lies in the return data.
fn field_spans(table: &DeclaredTable, bytes: &[u8], sink: &mut impl Sink) -> Result<Vec<Span>> {
    let (record, schema) = (ReturnedRecord::read(bytes)?, &table.schema);
    record.check_fit(table.id, schema)?;
    let ReturnedRecord { static_data, lengths, dynamic_data } = record;
    for (position, meaning) in
        ["offset of staticData", "encodedLengths", "offset of dynamicData"].into_iter().enumerate()
    {
        sink.framing(Span::at(32 * position, 32), format_args!("{meaning}"));
    }
    [static_data, dynamic_data].into_iter().for_each(|content| frame_content(content, bytes, sink));

    let statics =
        schema.static_spans.iter().map(|span| Span::at(static_data.start + span.start, span.len()));
    let dynamics = (0..schema.dynamic_fields().len()).map(|field| {
        Span::at(dynamic_data.start + lengths.start_of(field) as usize, lengths.0[field] as usize)
    });
    Ok(statics.chain(dynamics).collect())
}

/// Labels, for the hexdump, the length word before the content of a `bytes` and the padding after
/// it.
fn frame_content(content: Span, bytes: &[u8], sink: &mut impl Sink) {
    sink.framing(Span::at(content.start - 32, 32), format_args!("length: {}", content.len()));
    sink.framing(
        Span::new(content.end, bytes.len().min(content.start + content.len().next_multiple_of(32))),
        format_args!("padding"),
    );
}

/// Emits one field. `bytes` is either the packed field, or its canonical ABI encoding as `bytes`.
pub(crate) fn field_value(
    table: &DeclaredTable,
    field: &Field,
    bytes: &[u8],
    sink: &mut impl Sink,
    warnings: &mut Warnings,
) -> Result<()> {
    let wrapped = Abi(bytes)
        .content(0, 1)
        .ok()
        .filter(|content| abi::encode(&[Parameter::Bytes(&bytes[content.range()])]) == bytes);
    if let Some(content) = wrapped {
        sink.framing(Span::at(0, 32), format_args!("offset"));
        frame_content(content, bytes, sink);
    }
    let span = wrapped.unwrap_or(Span::at(0, bytes.len()));
    check_fit(field.field_type, &bytes[span.range()])
        .map_err(|error| error.at(span))
        .in_field(&field.name)?;
    FieldWriter::new(sink, warnings).value(
        &table.id.label(),
        field,
        &bytes[span.range()],
        span.start,
    );
    Ok(())
}
