//! fracpack, the binary format of psibase, read by a psibase schema.

mod catalog;
mod compat;
mod decode;
mod document;
mod dump;
mod encode;
mod keys;
mod names;
pub(crate) mod rules;
mod schema;
mod types;

pub(crate) use catalog::Selector;
pub(crate) use document::Options;
pub(crate) use encode::encode;
pub(crate) use names::AccountCode;
pub(crate) use schema::{is_json_schema, is_packed_schema};

use crate::diagnostic::{Findings, Result};
use crate::input::SchemaFile;
use schema::Schema;
use types::Types;

pub(crate) fn check(file: &SchemaFile, old: Option<&SchemaFile>) -> Result<Findings> {
    let mut types = Types::default();
    let old = old.map(|old| Schema::load(old, AccountCode::Current, &mut types)).transpose()?;
    let mut findings = Findings::default();
    let schema = Schema::compile(file, AccountCode::Current, &mut types, &mut findings);
    if let (Some(old), Some(new), false) = (old, schema, findings.has_errors()) {
        compat::compare(&old, &new, &types, &mut findings);
    }
    Ok(findings)
}
