//! MUD's Store: an Ethereum contract that keeps tables and logs every change to them. This module
//! replays those logs into rows. The specification is
//! [ERC-7813](https://eips.ethereum.org/EIPS/eip-7813).
//!
//! A log has two topics, the event's signature and the table's ResourceId. Its data is
//! ABI-encoded. Numbers are big-endian, and the sizes below are in bytes.
//!
//! ```text
//! Store_SetRecord          keyTuple, staticData, encodedLengths, dynamicData
//! Store_SpliceStaticData   keyTuple, start, data
//! Store_SpliceDynamicData  keyTuple, dynamicFieldIndex, start, deleteCount, encodedLengths, data
//! Store_DeleteRecord       keyTuple
//!
//! keyTuple        one 32-byte word for each key field, padded as in the ABI
//! staticData      the fixed-size value fields, end to end without padding
//! dynamicData     up to five arrays, strings or `bytes`, end to end without padding
//!
//! ResourceId      type:2  namespace:14  name:16
//! EncodedLengths  field4:5  field3:5  field2:5  field1:5  field0:5  total:7
//! Schema          static length:2  static fields:1  dynamic fields:1  type codes:28
//! FieldLayout     static length:2  static fields:1  dynamic fields:1  static sizes:28
//! ```
//!
//! A table's schema and field names are a row of the table `store__Tables`, so a full history
//! describes itself. That row is the table's *registration*.
//!
//! | Module | Job |
//! |---|---|
//! | `document` | Takes the options and runs the steps from `dump` to `decode` |
//! | `fetch/` | Gets logs and records from a node |
//! | `dump/` | Reads logs, or a call's return data, from JSON or `cast` output |
//! | `history` | Sorts the logs, and drops duplicate and removed ones |
//! | `registration` | Finds the schemas that the logs register |
//! | `replay`, `record` | Apply the events to the tables, and to one record |
//! | `decode/` | Emits rows, events, the list of tables, or one value |
//! | `encode/` | Turns JSON back into logs or bytes |
//! | `schema/` | Loads `-s`: a MUD config, a list of tables, or other logs |
//! | `selection` | Finds tables and fields by the names on the command line |
//! | `key` | Reads the values of `--key`, and keeps the logs of their records |
//! | `rules`, `compat` | The rules of `check`, and the comparison for `--against` |
//! | `log`, `table`, `word`, `field_type`, `abi`, `returned` | The types and encodings of the standard |

mod abi;
mod compat;
mod decode;
mod document;
mod dump;
mod encode;
#[cfg(feature = "cli")]
mod fetch;
mod field_type;
mod history;
mod key;
mod log;
mod record;
mod registration;
mod replay;
mod returned;
pub(crate) mod rules;
mod schema;
mod selection;
mod table;
mod word;

pub(crate) use decode::recognize_word;
pub(crate) use document::{Compiled, Mode, Options};
#[cfg(feature = "cli")]
pub(crate) use fetch::Fetch;
pub(crate) use log::Address;
pub(crate) use word::WordKind;

use crate::diagnostic::{Findings, Result};
use crate::input::SchemaFile;
use schema::Schema;

/// Checks a config and, if there is an `old` one, whether a deployed Store can move to it.
pub(crate) fn check(file: &SchemaFile, old: Option<&SchemaFile>) -> Result<Findings> {
    let old = old.map(Schema::load_old).transpose()?;
    let mut findings = Findings::default();
    let schema = Schema::compile(file, old.as_ref(), &mut findings)?;
    if let (Some(old), Some(new), false) = (old, schema, findings.has_errors()) {
        compat::compare(&old, &new, &mut findings);
    }
    Ok(findings)
}
