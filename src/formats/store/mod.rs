//! ERC-7813, MUD's Store: logs replayed into tables.

mod abi;
mod compat;
mod decode;
mod document;
mod dump;
mod encode;
mod fetch;
mod field_type;
mod history;
mod log;
mod record;
mod registration;
mod replay;
pub(crate) mod rules;
mod schema;
mod selection;
mod table;
mod word;

pub(crate) use decode::recognize_word;
pub(crate) use document::{Mode, Options};
pub(crate) use encode::{encode_logs, encode_value};
pub(crate) use fetch::fetch;
pub(crate) use log::Address;
pub(crate) use word::WordKind;

use crate::diagnostic::{Findings, Result};
use crate::input::SchemaFile;
use schema::Schema;

pub(crate) fn check(file: &SchemaFile, old: Option<&SchemaFile>) -> Result<Findings> {
    let old = old.map(Schema::load).transpose()?;
    let mut findings = Findings::default();
    let schema = Schema::compile(file, &mut findings)?;
    if let (Some(old), Some(new), false) = (old, schema, findings.has_errors()) {
        compat::compare(&old, &new, &mut findings);
    }
    Ok(findings)
}
