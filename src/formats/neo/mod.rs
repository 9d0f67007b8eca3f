//! Neo N3 contract storage, read by a Storage Schema.

mod address;
mod compat;
mod decode;
mod document;
mod draft;
mod dump;
mod encode;
mod fetch;
mod item;
mod options;
mod primitive;
pub(crate) mod rules;
mod schema;
mod selection;

pub(crate) use draft::draft_schema;
pub(crate) use dump::is_entry_lines;
pub(crate) use encode::{encode_entries, encode_value};
pub(crate) use fetch::fetch;
pub(crate) use options::{Options, SchemaChoice};
pub(crate) use schema::{NATIVES, Native, search_schema};

use crate::diagnostic::{Findings, Result};
use crate::input::SchemaFile;
use schema::Schema;

pub(crate) fn check(file: &SchemaFile, old: Option<&SchemaFile>) -> Result<Findings> {
    let old = old.map(Schema::load).transpose()?;
    let mut findings = Findings::default();
    let schema = Schema::compile(file, &mut findings);
    if let Some(new) = &schema {
        new.lint(&mut findings);
    }
    if let (Some(old), Some(new), false) = (old, schema, findings.has_errors()) {
        compat::compare(&old, &new, &mut findings);
    }
    Ok(findings)
}
