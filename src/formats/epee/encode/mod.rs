//! Encodes JSON as a storage, or as Levin frames.

mod frames;
mod typed;
mod untyped;
mod writer;

use super::levin::Commands;
use super::options::{Options, select_definition};
use super::schema::Schema;
use crate::diagnostic::{Error, Result, Warnings};
use crate::json::Json;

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
        let message = "--message does not apply to records: each names its own command";
        return Err(Error::usage(message));
    }
    frames::encode(records, Commands { schema: schema.as_ref() }, warnings)
}

fn encode_storage(
    storage: &Json<'_>,
    schema: Option<&Schema>,
    message: Option<&str>,
) -> Result<Vec<u8>> {
    if typed::is_typed(storage) {
        return typed::storage(storage);
    }
    let selected = select_definition(schema, message)?.unwrap_or_default();
    untyped::storage(storage, selected.definition, selected.name, None)
}
