//! Encodes the objects that `--word` prints back into words.

use super::field::integer;
use crate::diagnostic::{Error, Result, Span};
use crate::formats::store::field_type::FieldType;
use crate::formats::store::word::{
    self, EncodedLengths, Header, MAX_DYNAMIC_FIELDS, ResourceId, Word, WordKind,
};
use crate::json::Json;

/// An EncodedLengths word has 40 bits for the length of each dynamic field.
const MAX_DYNAMIC_FIELD_BYTES: u64 = (1 << 40) - 1;
const MAX_STATIC_FIELD_BYTES: u64 = size_of::<Word>() as u64;

type Encoder = fn(&Json<'_>) -> Result<Word>;

pub(super) fn encode(kind: WordKind, object: &Json<'_>) -> Result<Word> {
    let (members, encode): (&[&str], Encoder) = match kind {
        WordKind::ResourceId => (&["kind", "resourceId", "type", "namespace", "name"], resource_id),
        WordKind::Schema => {
            (&["kind", "staticDataLength", "staticFields", "dynamicFields"], schema)
        }
        WordKind::FieldLayout => {
            (&["kind", "staticDataLength", "staticFieldLengths", "numDynamicFields"], field_layout)
        }
        WordKind::EncodedLengths => {
            (&["kind", "totalByteLength", "fieldByteLengths"], encoded_lengths)
        }
    };
    object.expect_only(members.iter().copied())?;
    check_derived(object, "kind", kind.name())?;
    encode(object)
}

/// Checks the member `name`, which follows from the other members. It may be left out, but it may
/// not differ from `derived`.
fn check_derived(object: &Json<'_>, name: &str, derived: impl ToString) -> Result<()> {
    let derived = derived.to_string();
    object.optional(name, |stated| match stated.as_digits() {
        Some(text) if text.eq_ignore_ascii_case(&derived) => Ok(()),
        _ => Err(stated.mismatch(&derived)),
    })?;
    Ok(())
}

fn number(value: &Json<'_>, min: u64, max: u64) -> Result<u64> {
    match value.as_digits().and_then(|text| integer(&text)).map(u64::try_from) {
        Some(Ok(number)) if (min..=max).contains(&number) => Ok(number),
        _ => Err(value.mismatch(format_args!("an integer from {min} to {max}"))),
    }
}

fn list<T>(object: &Json<'_>, name: &str, read: impl Fn(&Json<'_>) -> Result<T>) -> Result<Vec<T>> {
    let mut items = Vec::new();
    object.required(name, |array| {
        array.each_element(|element| {
            items.push(read(element)?);
            Ok(())
        })
    })?;
    Ok(items)
}

fn resource_id(object: &Json<'_>) -> Result<Word> {
    let namespace = object.required("namespace", |text| id_part(text, ResourceId::NAMESPACE))?;
    let name = object.required("name", |text| id_part(text, ResourceId::NAME))?;
    let id = object.required("type", |type_name| {
        ResourceId::new(&type_name.expect_text()?, &namespace, &name)
            .ok_or_else(|| type_name.mismatch("table, offchainTable, namespace or system"))
    })?;
    check_derived(object, "resourceId", id.to_hex())?;
    Ok(id.0)
}

fn id_part(value: &Json<'_>, span: Span) -> Result<String> {
    let text = value.expect_text()?;
    if text.len() > span.len() {
        return Err(value.mismatch(format_args!("{} bytes at most", span.len())));
    }
    Ok(text.into_owned())
}

fn field_type(value: &Json<'_>, is_dynamic: bool) -> Result<FieldType> {
    match FieldType::from_name(&value.expect_text()?) {
        Some(found) if found.is_dynamic() == is_dynamic => Ok(found),
        _ if is_dynamic => Err(value.mismatch("a dynamic type")),
        _ => Err(value.mismatch("a static type")),
    }
}

fn schema(object: &Json<'_>) -> Result<Word> {
    let statics = list(object, "staticFields", |name| field_type(name, false))?;
    let dynamics = list(object, "dynamicFields", |name| field_type(name, true))?;
    let static_length =
        statics.iter().filter_map(|found| found.as_static()).map(|found| found.size()).sum();
    check_derived(object, "staticDataLength", static_length)?;
    Header { static_length, static_fields: statics.len(), dynamic_fields: dynamics.len() }
        .write(statics.iter().chain(&dynamics).map(|found| found.code()))
}

fn field_layout(object: &Json<'_>) -> Result<Word> {
    let lengths =
        list(object, "staticFieldLengths", |length| number(length, 1, MAX_STATIC_FIELD_BYTES))?;
    let read_count = |count: &Json<'_>| number(count, 0, MAX_DYNAMIC_FIELDS as u64);
    let dynamic_fields = object.required("numDynamicFields", read_count)? as usize;
    let static_length = lengths.iter().sum::<u64>() as usize;
    check_derived(object, "staticDataLength", static_length)?;
    let word = Header { static_length, static_fields: lengths.len(), dynamic_fields }
        .write(lengths.iter().map(|&length| length as u8))?;
    word::read_field_layout(&word)?;
    Ok(word)
}

fn encoded_lengths(object: &Json<'_>) -> Result<Word> {
    let lengths =
        list(object, "fieldByteLengths", |length| number(length, 0, MAX_DYNAMIC_FIELD_BYTES))?;
    if lengths.len() > MAX_DYNAMIC_FIELDS {
        return Err(Error::invalid("there are too many lengths")
            .expected(format_args!("{MAX_DYNAMIC_FIELDS} at most"), lengths.len())
            .in_field("fieldByteLengths"));
    }
    let lengths =
        EncodedLengths(std::array::from_fn(|field| lengths.get(field).copied().unwrap_or(0)));
    check_derived(object, "totalByteLength", lengths.total())?;
    Ok(lengths.to_word())
}
