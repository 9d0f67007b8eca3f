//! Calls a Store's `getRecord`. A reply does not hold its key, so each is kept as the log that would
//! set the record, in a line of this form:
//!
//! ```text
//! {"blockNumber": "13", "records": [{"address", "eventName", "args"}, ...]}
//! ```

use serde_json::{Value, json};

use crate::binary::hex;
use crate::diagnostic::{Error, Result};
use crate::formats::store::abi::{self, Abi, Parameter};
use crate::formats::store::log::{EventKind, TableRef};
use crate::formats::store::returned::ReturnedRecord;
use crate::formats::store::table::{TABLES_SCHEMA, TableSchema};
use crate::formats::store::word::{EncodedLengths, ResourceId, Word};
use crate::rpc::{Client, Failure, Retry};

/// The selector of `getRecord(bytes32,bytes32[])`.
const GET_RECORD: [u8; 4] = [0xcc, 0x49, 0xdb, 0x7e];

/// Names one record.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct RecordRef {
    pub(super) table: TableRef,
    /// The key's words, end to end.
    pub(super) key: Vec<u8>,
}

/// One record, as it was at the end of a block.
pub(super) struct FetchedRecord {
    of: RecordRef,
    /// `None` for a record of zeros, which `getRecord` does not tell from one that was never set.
    parts: Option<Parts>,
}

struct Parts {
    static_data: Vec<u8>,
    lengths: Word,
    dynamic_data: Vec<u8>,
}

/// Why a call gave no record.
pub(super) enum Miss {
    Refused(Failure),
    /// The result was `0x`.
    NoContract,
    Unreadable(Error),
}

/// Gets the row of the Tables table that registers `table`.
pub(super) fn get_registration(
    client: &Client,
    TableRef(address, id): TableRef,
    block: u64,
) -> std::result::Result<FetchedRecord, Miss> {
    let row = RecordRef { table: TableRef(address, ResourceId::TABLES), key: id.0.to_vec() };
    get(client, &row, Some(&TABLES_SCHEMA), block)
}

/// Gets a record, which must fit `schema` if that is known.
pub(super) fn get(
    client: &Client,
    record: &RecordRef,
    schema: Option<&TableSchema>,
    block: u64,
) -> std::result::Result<FetchedRecord, Miss> {
    let TableRef(address, id) = record.table;
    let arguments = abi::encode(&[Parameter::Word(id.0), Parameter::Words(&record.key)]);
    let call = json!({
        "to": const_hex::encode_prefixed(address),
        "data": const_hex::encode_prefixed([&GET_RECORD[..], &arguments].concat()),
    });
    let reply = client
        .try_call::<String>("eth_call", &json!([call, format!("{block:#x}")]), Retry::IfBroken)
        .map_err(Miss::Refused)?;
    let bytes = hex::decode(&reply.result).map_err(Miss::Unreadable)?;
    if bytes.is_empty() {
        return Err(Miss::NoContract);
    }
    let parts = read_parts(&bytes, id, schema).map_err(Miss::Unreadable)?;
    Ok(FetchedRecord { of: record.clone(), parts })
}

fn read_parts(bytes: &[u8], id: ResourceId, schema: Option<&TableSchema>) -> Result<Option<Parts>> {
    let is_zero = |bytes: &[u8]| bytes.iter().all(|&byte| byte == 0);
    if is_zero(bytes) {
        return Ok(None);
    }
    let record = ReturnedRecord::read(bytes)?;
    let (static_data, lengths) = (&bytes[record.static_data.range()], Abi(bytes).word(1)?);
    // Zeros may have any length: a Store that does not know the table does not know its layout.
    if is_zero(static_data) && is_zero(&lengths) {
        return Ok(None);
    }
    schema.map_or(Ok(()), |schema| record.check_fit(id, schema))?;
    let dynamic_data = bytes[record.dynamic_data.range()].to_vec();
    Ok(Some(Parts { static_data: static_data.to_vec(), lengths, dynamic_data }))
}

impl FetchedRecord {
    pub(super) fn zeros(of: RecordRef) -> FetchedRecord {
        FetchedRecord { of, parts: None }
    }

    pub(super) fn exists(&self) -> bool {
        self.parts.is_some()
    }

    /// The schema that this row of the Tables table registers, if it is usable.
    pub(super) fn registered_schema(&self) -> Option<TableSchema> {
        let Parts { static_data, lengths, dynamic_data } = self.parts.as_ref()?;
        let key_length = usize::try_from(EncodedLengths::read(lengths).ok()?.0[0]).ok()?;
        let (key_names, value_names) = dynamic_data.split_at_checked(key_length)?;
        TableSchema::registered(static_data, key_names, value_names).ok()
    }

    fn to_log(&self) -> Value {
        let RecordRef { table: TableRef(address, id), key } = &self.of;
        let key_words: Vec<String> = key.chunks(32).map(const_hex::encode_prefixed).collect();
        let mut args = json!({"tableId": id.to_hex(), "keyTuple": key_words});
        if let Some(Parts { static_data, lengths, dynamic_data }) = &self.parts {
            args["staticData"] = const_hex::encode_prefixed(static_data).into();
            args["encodedLengths"] = const_hex::encode_prefixed(lengths).into();
            args["dynamicData"] = const_hex::encode_prefixed(dynamic_data).into();
        }
        let kind = if self.exists() { EventKind::Set } else { EventKind::Delete };
        json!({"address": const_hex::encode_prefixed(address), "eventName": kind.name(), "args": args})
    }
}

/// Adds the records of one `block` to what the fetch gives.
pub(super) fn keep<'r>(
    client: &mut Client,
    block: u64,
    records: impl IntoIterator<Item = &'r FetchedRecord>,
) -> Result<()> {
    let logs: Vec<Value> = records.into_iter().map(FetchedRecord::to_log).collect();
    if logs.is_empty() {
        return Ok(());
    }
    let line = json!({"blockNumber": block.to_string(), "records": logs});
    client.keep_text(line.to_string().as_bytes())
}
