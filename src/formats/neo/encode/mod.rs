//! Records back to keys and values, each in its shortest form.

mod items;
mod primitives;

use super::document::Options;
use super::primitive::{MOST_KEY_BYTES, MOST_VALUE_BYTES};
use super::schema::{Definition, Schema, Type, UNCLAIMED};
use super::selection::{all_schemas, table_names};
use crate::model::wording::{did_you_mean, quote};
use crate::model::{Error, Locate, Result};
use crate::syntax::Json;

const RECORD_MEMBERS: [&str; 8] =
    ["table", "key", "value", "trailing", "id", "contract", "block", "state"];

/// A key and, unless the record has none or is deleted, its value.
pub(crate) type EncodedEntry = (Vec<u8>, Option<Vec<u8>>);

/// The bytes of one value of the type in `options`.
pub(crate) fn encode_value(value: &Json<'_>, options: &Options) -> Result<Vec<u8>> {
    let loaded = options.load_schema()?;
    let schema = options.main_schema(loaded.as_ref());
    within(
        items::stored_value(&options.parse_type(schema)?, value, schema, options)?,
        MOST_VALUE_BYTES,
        "value",
    )
}

pub(crate) fn encode_entries(records: &[Json<'_>], options: &Options) -> Result<Vec<EncodedEntry>> {
    let loaded = options.load_schema()?;
    let entry = |(index, record): (usize, &Json<'_>)| {
        let table = record.required("table", Json::expect_text).in_element(index)?;
        entry(&table, record, loaded.as_ref(), options).in_field(&table).in_element(index)
    };
    records.iter().enumerate().map(entry).collect()
}

fn entry(
    table: &str,
    record: &Json<'_>,
    own: Option<&Schema>,
    options: &Options,
) -> Result<EncodedEntry> {
    record.expect_only(RECORD_MEMBERS.into_iter())?;
    let found = all_schemas(own).find_map(|schema| {
        Some((
            schema,
            schema.definitions.iter().find(|definition| definition.table.as_str() == table)?,
        ))
    });
    let no_segments = Json::Object(Vec::new());
    let (parts, (schema, definition)) = (record.get("key").unwrap_or(&no_segments), found.unzip());
    let key = match definition {
        Some(definition) => key(definition, parts, options),
        None if table == UNCLAIMED => parts
            .expect_only(["$hex"].into_iter())
            .and_then(|()| parts.required("$hex", Json::expect_hex)),
        None => {
            return Err(Error::invalid(format!("there is no table {}", quote(table)))
                .maybe_help(did_you_mean(table, table_names(own))));
        }
    };
    let key = key.and_then(|key| within(key, MOST_KEY_BYTES, "key")).in_field("key")?;

    let is_deleted =
        record.get("state").and_then(Json::as_text).is_some_and(|state| state == "Deleted");
    let Some(value) = record.get("value").filter(|_| !is_deleted) else { return Ok((key, None)) };
    let value_type = definition.map_or(&Type::Unspecified, |definition| &definition.value);
    let mut bytes = items::stored_value(value_type, value, schema, options).in_field("value")?;
    bytes.extend(record.optional("trailing", Json::expect_hex)?.unwrap_or_default());
    Ok((key, Some(within(bytes, MOST_VALUE_BYTES, "value")?)))
}

fn key(definition: &Definition, parts: &Json<'_>, options: &Options) -> Result<Vec<u8>> {
    parts.expect_only(definition.segments.iter().map(|segment| segment.name.as_str()))?;
    let mut key = definition.prefix.clone();
    for segment in &definition.segments {
        key.extend(parts.required(segment.name.as_str(), |value| {
            primitives::segment(segment, value, options.address_version())
        })?);
    }
    Ok(key)
}

fn within(bytes: Vec<u8>, limit: usize, what: &str) -> Result<Vec<u8>> {
    if bytes.len() > limit {
        return Err(Error::invalid(format!("the {what} is longer than Neo allows"))
            .expected(format_args!("{limit} bytes at most"), bytes.len()));
    }
    Ok(bytes)
}
