//! JSON back to a storage, or to Levin frames.

mod defined;
mod frames;
mod plain;
mod typed;
mod writer;

use super::builtin;
use super::document::{Options, chosen_reading};
use super::levin::Commands;
use super::schema::Schema;
use crate::model::{Error, Result, Warnings};
use crate::syntax::Json;
use defined::Encoder;
use writer::Writer;

/// Encodes one storage, or records: in an array, or one after another as `-o jsonl` prints them.
pub(crate) fn encode(
    values: &[Json<'_>],
    options: &Options,
    warnings: &mut Warnings,
) -> Result<Vec<u8>> {
    let schema = options.schema.as_ref().map(Schema::load).transpose()?;
    let records = match values {
        [Json::Array(records)] => records,
        [storage] => return encode_storage(storage, schema.as_ref(), options.message.as_deref()),
        records => records,
    };
    if options.message.is_some() {
        return Err(Error::usage(
            "--message does not apply to records: each names its own command",
        ));
    }
    frames::encode(records, Commands { schema: schema.as_ref() }, warnings)
}

fn encode_storage(
    storage: &Json<'_>,
    schema: Option<&Schema>,
    message: Option<&str>,
) -> Result<Vec<u8>> {
    if storage.get("$epee").is_some() {
        return typed::storage(storage);
    }
    let definition = chosen_reading(schema, message)?.and_then(|reading| reading.definition);
    let write = |definition| {
        Encoder { out: Writer::storage(), warnings: None }.storage(storage, definition)
    };
    write(definition).map_err(|error| {
        let request = message
            .filter(|name| schema.is_none() && !name.contains(':'))
            .map(|name| format!("{name}:request"));
        let fits = |name: &String| {
            builtin::message(name).is_ok_and(|reading| write(reading.definition).is_ok())
        };
        error.maybe_help(
            request.filter(fits).map(|name| format!("it fits the request: use --message {name}")),
        )
    })
}
