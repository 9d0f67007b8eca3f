//! `--word`: decodes one 32-byte word into its parts.

use crate::diagnostic::wording::quote_bytes;
use crate::diagnostic::{Error, Result, Span, Warnings};
use crate::event::{BytesFormat, Discard, Scalar, Sink};
use crate::formats::store::word::{self, EncodedLengths, Header, ResourceId, Word, WordKind};

/// The kind of word that `bytes` is, if it is valid as exactly one kind.
pub(crate) fn recognize_word(bytes: &[u8]) -> Option<WordKind> {
    // A Schema must end in zeros here, or most EncodedLengths would pass for the empty Schema.
    let ends_in_zeros = |kind| {
        kind != WordKind::Schema
            || bytes[Header::SIZE + usize::from(bytes[2] + bytes[3])..]
                .iter()
                .all(|&byte| byte == 0)
    };
    let mut valid = WordKind::ALL.into_iter().filter(|&kind| {
        word(kind, bytes, &mut Discard, &mut Warnings::default()).is_ok() && ends_in_zeros(kind)
    });
    valid.next().filter(|_| valid.next().is_none())
}

pub(crate) fn word(
    kind: WordKind,
    bytes: &[u8],
    sink: &mut dyn Sink,
    warnings: &mut Warnings,
) -> Result<()> {
    let word: &Word = bytes
        .try_into()
        .map_err(|_| Error::invalid("this is not one word").expected("32 bytes", bytes.len()))?;
    sink.begin_object("");
    sink.member("kind", Scalar::Escaped(kind.name()));
    match kind {
        WordKind::ResourceId => resource_id(ResourceId(*word), sink, warnings)?,
        WordKind::Schema => schema(word, sink)?,
        WordKind::FieldLayout => field_layout(word, sink)?,
        WordKind::EncodedLengths => encoded_lengths(word, sink)?,
    }
    sink.end_object();
    Ok(())
}

fn resource_id(id: ResourceId, sink: &mut dyn Sink, warnings: &mut Warnings) -> Result<()> {
    let unknown = || {
        Error::invalid("unknown type of resource")
            .expected("`tb`, `ot`, `ns` or `sy`", quote_bytes(&id.0[..2]))
            .at(ResourceId::TYPE)
    };
    let type_name = id.type_name().ok_or_else(unknown)?;
    sink.member("resourceId", Scalar::Bytes(&id.0, BytesFormat::PrefixedHex));
    for (name, bytes, span) in [
        ("type", type_name.as_bytes(), ResourceId::TYPE),
        ("namespace", id.namespace(), ResourceId::NAMESPACE),
        ("name", id.name(), ResourceId::NAME),
    ] {
        if str::from_utf8(bytes).is_err() {
            warnings.add(format!(
                "the {name} is not valid UTF-8, and is shown with U+FFFD: {}",
                quote_bytes(bytes)
            ));
        }
        sink.key(name);
        sink.scalar(Scalar::Text(&String::from_utf8_lossy(bytes)), "text", span);
    }
    Ok(())
}

fn static_length(header: &Header, sink: &mut dyn Sink) {
    sink.framing(Span::at(2, 1), format_args!("static fields: {}", header.static_fields));
    sink.key("staticDataLength");
    sink.scalar(Scalar::Unsigned(header.static_length as u64), "uint16", Span::at(0, 2));
}

fn schema(word: &Word, sink: &mut dyn Sink) -> Result<()> {
    let (header, types) = (Header::read(word)?, word::read_schema(word)?);
    sink.framing(Span::at(3, 1), format_args!("dynamic fields: {}", header.dynamic_fields));
    sink.framing(Span::new(Header::SIZE + types.len(), 32), format_args!("padding"));
    static_length(&header, sink);
    for (name, indexes) in [
        ("staticFields", 0..header.static_fields),
        ("dynamicFields", header.static_fields..types.len()),
    ] {
        sink.key(name);
        sink.begin_array("");
        indexes.for_each(|index| {
            sink.scalar(
                Scalar::Escaped(&types[index].to_string()),
                "type",
                Span::at(Header::SIZE + index, 1),
            )
        });
        sink.end_array();
    }
    Ok(())
}

fn field_layout(word: &Word, sink: &mut dyn Sink) -> Result<()> {
    let (header, lengths) = word::read_field_layout(word)?;
    sink.framing(Span::new(Header::SIZE + lengths.len(), 32), format_args!("padding"));
    static_length(&header, sink);
    sink.key("staticFieldLengths");
    sink.begin_array("");
    lengths.iter().zip(Header::SIZE..).for_each(|(&length, at)| {
        sink.scalar(Scalar::Unsigned(length.into()), "uint8", Span::at(at, 1))
    });
    sink.end_array();
    sink.key("numDynamicFields");
    sink.scalar(Scalar::Unsigned(header.dynamic_fields as u64), "uint8", Span::at(3, 1));
    Ok(())
}

fn encoded_lengths(word: &Word, sink: &mut dyn Sink) -> Result<()> {
    let lengths = EncodedLengths::read(word)?;
    sink.key("totalByteLength");
    sink.scalar(Scalar::Decimal(&lengths.total().to_string()), "uint56", EncodedLengths::TOTAL);
    sink.key("fieldByteLengths");
    sink.begin_array("");
    lengths.0.iter().enumerate().for_each(|(field, &length)| {
        sink.scalar(Scalar::Unsigned(length), "uint40", EncodedLengths::span_of(field))
    });
    sink.end_array();
    Ok(())
}
