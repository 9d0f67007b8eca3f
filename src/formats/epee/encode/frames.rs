//! Records back to Levin frames.

use super::defined::Encoder;
use super::typed;
use super::writer::Writer;
use crate::formats::epee::levin::{Commands, Flags, Header};
use crate::model::limits::LEVIN_ZEROS;
use crate::model::wording::quote;
use crate::model::{Error, Locate, Result, Warnings};
use crate::syntax::Json;

const MEMBERS: [&str; 15] = [
    "table",
    "key",
    "time",
    "src",
    "dst",
    "kind",
    "command",
    "expect_response",
    "return_code",
    "flags",
    "version",
    "length",
    "fragments",
    "padding",
    "value",
];

pub(super) fn encode(
    records: &[Json<'_>],
    commands: Commands<'_>,
    warnings: &mut Warnings,
) -> Result<Vec<u8>> {
    let mut out = Vec::new();
    for (index, record) in records.iter().enumerate() {
        write_record(record, commands, warnings, &mut out).in_element(index)?;
    }
    Ok(out)
}

fn write_record(
    record: &Json<'_>,
    commands: Commands<'_>,
    warnings: &mut Warnings,
    out: &mut Vec<u8>,
) -> Result<()> {
    record.expect_only(MEMBERS.into_iter())?;
    if record.get("kind").is_none()
        && record.optional("table", Json::expect_text)?.as_deref() == Some("unparsed")
    {
        out.extend(record.required("value", Json::expect_hex)?);
        return Ok(());
    }
    let mut header = header(record, commands)?;
    let mut body = match record.expect_member("value")? {
        Json::Null => vec![0; zeros(record, "length")?],
        value @ Json::String(_) => value.expect_hex().in_field("value")?,
        value if value.get("$epee").is_some() => typed::storage(value).in_field("value")?,
        value => {
            let definition = commands.definition(header.command, header.flags.has(Flags::RESPONSE));
            Encoder { out: Writer::storage(), warnings: Some(warnings) }
                .storage(value, definition)
                .in_field("value")?
        }
    };
    body.resize(body.len() + zeros(record, "padding")?, 0);
    header.length = body.len() as u64;
    header.write(out);
    out.extend(body);
    Ok(())
}

/// The header of a record, with monerod's usual values for the members that it leaves out.
fn header(record: &Json<'_>, commands: Commands<'_>) -> Result<Header> {
    let kind = record.required("kind", Json::expect_text)?;
    let usual_flags = match &*kind {
        "request" | "notification" => Flags::REQUEST,
        "response" => Flags::RESPONSE,
        "noise" => Flags::BEGIN | Flags::END,
        _ => {
            return Err(Error::invalid("unknown kind of frame")
                .expected("request, response, notification or noise", quote(&kind))
                .in_field("kind"));
        }
    };
    let command = match (
        record.optional("command", Json::expect_integer)?,
        record.optional("table", Json::expect_text)?,
    ) {
        (Some(command), _) => Some(command),
        (None, _) if kind == "noise" => Some(0),
        (None, table) => table.and_then(|table| commands.number_of(&table)),
    };
    Ok(Header {
        length: 0,
        command: command.ok_or_else(|| {
            Error::invalid("a record needs a `command`, or a `table` that names one")
        })?,
        expects_response: record
            .optional("expect_response", Json::expect_bool)?
            .unwrap_or(kind == "request"),
        return_code: record
            .optional("return_code", Json::expect_integer)?
            .unwrap_or((kind == "response").into()),
        flags: Flags(record.optional("flags", Json::expect_integer)?.unwrap_or(usual_flags)),
        version: record.optional("version", Json::expect_integer)?.unwrap_or(1),
    })
}

/// The number of zeros that the member `name` asks for.
fn zeros(record: &Json<'_>, name: &str) -> Result<usize> {
    let read = |number: &Json<'_>| {
        let count = number.expect_integer().ok().filter(|&count: &usize| count <= LEVIN_ZEROS);
        count.ok_or_else(|| {
            number.mismatch(format_args!("a count of zeros up to the limit of {LEVIN_ZEROS}"))
        })
    };
    Ok(record.optional(name, read)?.unwrap_or(0))
}
