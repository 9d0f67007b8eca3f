//! Encodes JSON as a storage, or as Levin frames.

mod frames;
mod typed;
mod untyped;
mod writer;

use super::document::Compiled;
use super::levin::Commands;
use super::options::select_definition;
use super::schema::Schema;
use crate::diagnostic::{Error, Result, Warnings};
use crate::formats::encode::{Encode, Encoded, Request};
use crate::json::Json;

impl Encode for Compiled {
    fn encode(&self, request: &Request<'_>, warnings: &mut Warnings) -> Result<Encoded> {
        encode(&request.values, self, warnings).map(Encoded::Bytes)
    }
}

/// Encodes one storage, or records: in an array, or one after another as `-o jsonl` prints them.
fn encode(values: &[Json<'_>], compiled: &Compiled, warnings: &mut Warnings) -> Result<Vec<u8>> {
    let Compiled { options, schema, .. } = compiled;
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

pub(super) fn encode_storage(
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
