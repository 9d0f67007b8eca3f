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
    if values.iter().any(holds_opened_blob) {
        return Err(Error::invalid(
            "the JSON holds an opened block or transaction, which cannot be encoded",
        )
        .help("decode the input without --open, so that its blobs stay hex"));
    }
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

/// Every opened blob is a transaction or holds one, and `extra_fields` is our own name.
fn holds_opened_blob(value: &Json<'_>) -> bool {
    match value {
        Json::Array(elements) => elements.iter().any(holds_opened_blob),
        Json::Object(members) => {
            ["extra_fields", "vin", "vout"].iter().all(|name| value.get(name).is_some())
                || members.iter().any(|(_, member)| holds_opened_blob(member))
        }
        _ => false,
    }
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
