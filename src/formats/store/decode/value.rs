//! `--record` and `--field`: decodes what `getRecord` and `getField` return. Bytes that do not fit
//! the schema are an error here, whereas a replayed row would be shown raw.

use super::field::{FieldWriter, check_fit};
use crate::diagnostic::wording::count;
use crate::diagnostic::{Error, Locate, Result, Span, Warnings};
use crate::event::Sink;
use crate::formats::store::abi::{self, Abi, Parameter};
use crate::formats::store::schema::DeclaredTable;
use crate::formats::store::table::Field;
use crate::formats::store::word::EncodedLengths;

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
    if bytes.is_empty() {
        return Err(Error::invalid("the call returned no data")
            .help("`0x` means that the address has no contract"));
    }
    let (abi, schema) = (Abi(bytes), &table.schema);
    let static_data = abi.content(0, 1).in_field("staticData")?;
    let lengths = EncodedLengths::read(&abi.word(1)?)
        .map_err(|error| error.shifted(32))
        .in_field("encodedLengths")?;
    let dynamic_data = abi.content(2, 1).in_field("dynamicData")?;

    let dynamic_fields = schema.dynamic_fields().len();
    let expected = [
        ("staticData", static_data, schema.static_length() as u64),
        ("dynamicData", dynamic_data, lengths.total()),
        ("dynamicData", dynamic_data, lengths.start_of(dynamic_fields)),
    ];
    if let Some((name, span, length)) =
        expected.into_iter().find(|(_, span, length)| span.len() as u64 != *length)
    {
        let error =
            Error::invalid(format!("the record does not fit the schema of {}", table.id.label()));
        return Err(error.expected(count(length, "byte"), span.len()).at(span).in_field(name));
    }
    for (position, meaning) in
        ["offset of staticData", "encodedLengths", "offset of dynamicData"].into_iter().enumerate()
    {
        sink.framing(Span::at(32 * position, 32), format_args!("{meaning}"));
    }
    [static_data, dynamic_data].into_iter().for_each(|content| frame_content(content, bytes, sink));

    let statics =
        schema.static_spans.iter().map(|span| Span::at(static_data.start + span.start, span.len()));
    let dynamics = (0..dynamic_fields).map(|field| {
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
