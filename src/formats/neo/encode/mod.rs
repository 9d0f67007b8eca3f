//! Encodes records back to keys and values, each in its shortest form.

mod value;

use super::compiled::Compiled;
use super::options::Options;
use super::primitive::{MAX_KEY_BYTES, MAX_VALUE_BYTES};
use super::schema::{Definition, Schema, Type, UNCLAIMED};
use super::selection::{all_schemas, table_names};
use crate::binary::base64;
use crate::diagnostic::wording::{did_you_mean, quote};
use crate::diagnostic::{Error, Locate, Result, Warnings};
use crate::formats::encode::{Encode, Encoded, Request, To};
use crate::json::Json;
use value::{segment_bytes, stored_value};

const RECORD_MEMBERS: [&str; 8] =
    ["table", "key", "value", "trailing", "id", "contract", "block", "state"];

/// A key and, unless the record has none or is deleted, its value.
type EncodedEntry = (Vec<u8>, Option<Vec<u8>>);

impl Encode for Compiled {
    const DEFAULT_TO: Option<To> = Some(To::Hex);

    fn encode(&self, request: &Request<'_>, _: &mut Warnings) -> Result<Encoded> {
        if self.options.value_type.is_some() {
            return encode_value(request.one_value()?, self).map(Encoded::Bytes);
        }
        let format: fn(&[u8]) -> String = match request.to {
            Some(To::Raw) => {
                return Err(Error::usage(
                    "--to raw needs --type: entries are written as lines of text",
                ));
            }
            Some(To::Base64) => base64::encode,
            Some(To::Hex) | None => |bytes| hex::encode(bytes),
        };
        let line = |(key, value): &EncodedEntry| match value.as_deref() {
            None => format!("{}\n", format(key)),
            Some([]) => format!("{}:\n", format(key)),
            Some(value) => format!("{}: {}\n", format(key), format(value)),
        };
        Ok(Encoded::Text(encode_entries(request.records(), self)?.iter().map(line).collect()))
    }
}

/// The bytes of one value of the type that the options name.
fn encode_value(value: &Json<'_>, compiled: &Compiled) -> Result<Vec<u8>> {
    let Compiled { value_type, options, .. } = compiled;
    let bytes = stored_value(value_type, value, compiled.main_schema(), options)?;
    check_length(bytes, MAX_VALUE_BYTES, "value")
}

fn encode_entries(records: &[Json<'_>], compiled: &Compiled) -> Result<Vec<EncodedEntry>> {
    let Compiled { schema, options, .. } = compiled;
    let entry = |(index, record): (usize, &Json<'_>)| {
        let table = record.required("table", Json::expect_text).in_element(index)?;
        entry(&table, record, schema.as_ref(), options).in_field(&table).in_element(index)
    };
    records.iter().enumerate().map(entry).collect()
}

fn entry(
    table: &str,
    record: &Json<'_>,
    user_schema: Option<&Schema>,
    options: &Options,
) -> Result<EncodedEntry> {
    record.expect_only(RECORD_MEMBERS.into_iter())?;
    let (schema, definition) = find_table(table, user_schema)?.unzip();
    let no_segments = Json::Object(Vec::new());
    let parts = record.get("key").unwrap_or(&no_segments);
    let key = key(definition, parts, options).in_field("key")?;

    let state = record.get("state").and_then(Json::as_text);
    let value = match record.get("value") {
        Some(value) if state.as_deref() != Some("Deleted") => value,
        _ => return Ok((key, None)),
    };
    let value_type = definition.map_or(&Type::Unspecified, |definition| &definition.value);
    let mut bytes = stored_value(value_type, value, schema, options).in_field("value")?;
    bytes.extend(record.optional("trailing", Json::expect_hex)?.unwrap_or_default());
    Ok((key, Some(check_length(bytes, MAX_VALUE_BYTES, "value")?)))
}

/// The definition that `table` names, with its schema. `None` is the table of unclaimed entries.
fn find_table<'s>(
    table: &str,
    user_schema: Option<&'s Schema>,
) -> Result<Option<(&'s Schema, &'s Definition)>> {
    for schema in all_schemas(user_schema) {
        if let Some(found) = schema.definitions.iter().find(|found| found.table.as_str() == table) {
            return Ok(Some((schema, found)));
        }
    }
    if table == UNCLAIMED {
        return Ok(None);
    }
    let hint = did_you_mean(table, table_names(user_schema));
    Err(Error::invalid(format!("there is no table {}", quote(table))).maybe_help(hint))
}

fn key(definition: Option<&Definition>, parts: &Json<'_>, options: &Options) -> Result<Vec<u8>> {
    let Some(definition) = definition else {
        parts.expect_only(["$hex"].into_iter())?;
        return check_length(parts.required("$hex", Json::expect_hex)?, MAX_KEY_BYTES, "key");
    };
    parts.expect_only(definition.segments.iter().map(|segment| segment.name.as_str()))?;
    let mut key = definition.prefix.clone();
    for segment in &definition.segments {
        let read = |value| segment_bytes(segment, value, options.address_version());
        key.extend(parts.required(segment.name.as_str(), read)?);
    }
    check_length(key, MAX_KEY_BYTES, "key")
}

fn check_length(bytes: Vec<u8>, limit: usize, what: &str) -> Result<Vec<u8>> {
    if bytes.len() > limit {
        return Err(Error::invalid(format!("the {what} is longer than Neo allows"))
            .expected(format_args!("{limit} bytes at most"), bytes.len()));
    }
    Ok(bytes)
}
