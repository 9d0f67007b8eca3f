//! Encodes records, as decoding Levin traffic prints them, back into frames.

use super::{typed, untyped};
use crate::diagnostic::wording::quote;
use crate::diagnostic::{Error, Locate, Result, Warnings};
use crate::formats::epee::levin::{Commands, Flags, Header, PROTOCOL_VERSION, SUCCESS, UNPARSED};
use crate::json::Json;
use crate::limits::{LEVIN_TOTAL_ZEROS, LEVIN_ZEROS};

/// The members that a record may have.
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
    let mut encoder = Encoder { commands, warnings, out: Vec::new(), total_zeros: 0 };
    for (index, record) in records.iter().enumerate() {
        encoder.record(record).in_element(index)?;
    }
    Ok(encoder.out)
}

struct Encoder<'a> {
    commands: Commands<'a>,
    warnings: &'a mut Warnings,
    out: Vec<u8>,
    total_zeros: usize,
}

impl Encoder<'_> {
    fn record(&mut self, record: &Json<'_>) -> Result<()> {
        record.expect_only(MEMBERS.into_iter())?;
        if is_unparsed(record)? {
            self.out.extend(record.required("value", Json::expect_hex)?);
            return Ok(());
        }
        let mut header = header(record, self.commands)?;
        let value = record.expect_member("value")?;
        let mut body = if value.is_null() {
            vec![0; self.zeros(record, "length")?]
        } else {
            self.body(value, header).in_field("value")?
        };
        body.resize(body.len() + self.zeros(record, "padding")?, 0);
        header.length = body.len() as u64;
        header.write(&mut self.out);
        self.out.extend(body);
        Ok(())
    }

    fn body(&mut self, value: &Json<'_>, header: Header) -> Result<Vec<u8>> {
        match value {
            Json::String(_) => value.expect_hex(),
            _ if typed::is_typed(value) => typed::storage(value),
            _ => {
                let (definition, name) =
                    (self.commands.definition(header), self.commands.table(header));
                untyped::storage(value, definition, Some(&name), Some(self.warnings))
            }
        }
    }

    /// The number of zeros that the member `name` asks for.
    fn zeros(&mut self, record: &Json<'_>, name: &str) -> Result<usize> {
        let count = record.optional(name, zero_count)?.unwrap_or(0);
        self.total_zeros += count;
        if self.total_zeros > LEVIN_TOTAL_ZEROS {
            let message = format!(
                "the records ask for more than the limit of {LEVIN_TOTAL_ZEROS} zeros in all"
            );
            return Err(Error::invalid(message).in_field(name));
        }
        Ok(count)
    }
}

/// Whether a record stands for bytes of a capture that made no frame.
fn is_unparsed(record: &Json<'_>) -> Result<bool> {
    if record.get("kind").is_some() {
        return Ok(false);
    }
    Ok(record.optional("table", Json::expect_text)?.as_deref() == Some(UNPARSED))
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
    let usual_return_code = if kind == "response" { SUCCESS } else { 0 };

    let command = command(record, &kind, commands)?;
    let expects_response = record.optional("expect_response", Json::expect_bool)?;
    let return_code = record.optional("return_code", Json::expect_integer)?;
    let flags = record.optional("flags", Json::expect_integer)?;
    let version = record.optional("version", Json::expect_integer)?;
    Ok(Header {
        length: 0,
        command,
        expects_response: expects_response.unwrap_or(kind == "request"),
        return_code: return_code.unwrap_or(usual_return_code),
        flags: Flags(flags.unwrap_or(usual_flags)),
        version: version.unwrap_or(PROTOCOL_VERSION),
    })
}

fn command(record: &Json<'_>, kind: &str, commands: Commands<'_>) -> Result<u32> {
    let stated = record.optional("command", Json::expect_integer)?;
    let table = record.optional("table", Json::expect_text)?;
    let implied =
        if kind == "noise" { Some(0) } else { table.and_then(|table| commands.number_of(&table)) };
    stated
        .or(implied)
        .ok_or_else(|| Error::invalid("a record needs a `command`, or a `table` that names one"))
}

fn zero_count(number: &Json<'_>) -> Result<usize> {
    match number.expect_integer() {
        Ok(count @ 0..=LEVIN_ZEROS) => Ok(count),
        _ => Err(number.mismatch(format!("a count of zeros up to the limit of {LEVIN_ZEROS}"))),
    }
}
