//! The objects that `--word` prints, back to words.

use super::field::integer;
use crate::formats::store::field_type::FieldType;
use crate::formats::store::word::{
    self, Counts, Lengths, MOST_DYNAMIC_FIELDS, ResourceId, Word, WordKind,
};
use crate::model::{Error, Result, Span};
use crate::syntax::Json;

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
    check_stated(object, "kind", kind.name())?;
    encode(object)
}

/// A member that follows from the others may be left out, but may not contradict them.
fn check_stated(object: &Json<'_>, name: &str, derived: impl ToString) -> Result<()> {
    let derived = derived.to_string();
    let check = |stated: &Json<'_>| {
        stated
            .as_digits()
            .filter(|stated| stated.eq_ignore_ascii_case(&derived))
            .map(drop)
            .ok_or_else(|| stated.mismatch(&derived))
    };
    object.optional(name, check).map(drop)
}

fn number(value: &Json<'_>, range: std::ops::RangeInclusive<u64>) -> Result<u64> {
    let number = integer(value)
        .and_then(|integer| u64::try_from(integer).ok())
        .filter(|number| range.contains(number));
    number.ok_or_else(|| {
        value.mismatch(format_args!("an integer from {} to {}", range.start(), range.end()))
    })
}

fn list<T>(object: &Json<'_>, name: &str, read: impl Fn(&Json<'_>) -> Result<T>) -> Result<Vec<T>> {
    let mut items = Vec::new();
    object.required(name, |array| {
        array.each_element(|element| read(element).map(|item| items.push(item)))
    })?;
    Ok(items)
}

fn resource_id(object: &Json<'_>) -> Result<Word> {
    let part = |name, room: Span| {
        object.required(name, |text| {
            Some(text.expect_text()?)
                .filter(|text| text.len() <= room.len())
                .ok_or_else(|| text.mismatch(format_args!("{} bytes at most", room.len())))
        })
    };
    let (namespace, name) =
        (part("namespace", ResourceId::NAMESPACE)?, part("name", ResourceId::NAME)?);
    let id = object.required("type", |type_name| {
        ResourceId::new(&type_name.expect_text()?, &namespace, &name)
            .ok_or_else(|| type_name.mismatch("table, offchainTable, namespace or system"))
    })?;
    check_stated(object, "resourceId", id.to_hex()).map(|()| id.0)
}

fn schema(object: &Json<'_>) -> Result<Word> {
    let types = |name, is_dynamic: bool| {
        list(object, name, |value| {
            let found = FieldType::from_name(&value.expect_text()?)
                .filter(|found| found.is_dynamic() == is_dynamic);
            found.ok_or_else(|| {
                value.mismatch(if is_dynamic { "a dynamic type" } else { "a static type" })
            })
        })
    };
    let (statics, dynamics) = (types("staticFields", false)?, types("dynamicFields", true)?);
    let static_length =
        statics.iter().filter_map(|found| found.as_static()).map(|found| found.size()).sum();
    check_stated(object, "staticDataLength", static_length)?;
    Counts { static_length, static_fields: statics.len(), dynamic_fields: dynamics.len() }
        .write(statics.iter().chain(&dynamics).map(|found| found.code()))
}

fn field_layout(object: &Json<'_>) -> Result<Word> {
    let lengths = list(object, "staticFieldLengths", |length| number(length, 1..=32))?;
    let dynamic_fields = object
        .required("numDynamicFields", |count| number(count, 0..=MOST_DYNAMIC_FIELDS as u64))?
        as usize;
    let static_length = lengths.iter().sum::<u64>() as usize;
    check_stated(object, "staticDataLength", static_length)?;
    let word = Counts { static_length, static_fields: lengths.len(), dynamic_fields }
        .write(lengths.iter().map(|&length| length as u8))?;
    word::read_field_layout(&word)?;
    Ok(word)
}

fn encoded_lengths(object: &Json<'_>) -> Result<Word> {
    let lengths = list(object, "fieldByteLengths", |length| number(length, 0..=(1 << 40) - 1))?;
    if lengths.len() > MOST_DYNAMIC_FIELDS {
        return Err(Error::invalid("there are too many lengths")
            .expected(format_args!("{MOST_DYNAMIC_FIELDS} at most"), lengths.len())
            .in_field("fieldByteLengths"));
    }
    let lengths = Lengths(std::array::from_fn(|field| lengths.get(field).copied().unwrap_or(0)));
    check_stated(object, "totalByteLength", lengths.total()).map(|()| lengths.to_word())
}
