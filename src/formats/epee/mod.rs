//! Monero's Portable Storage, and the Levin messages that carry it between nodes.

mod builtin;
mod capture;
mod compat;
mod decode;
mod document;
mod dump;
mod encode;
mod fast;
mod kind;
mod leaf;
mod levin;
mod options;
mod parallel;
mod peer_address;
pub(crate) mod rules;
mod schema;
mod text;
mod typed;
mod wire;

pub(crate) use dump::{has_signature, is_http_body};
pub(crate) use encode::encode;
pub(crate) use options::Options;

use crate::diagnostic::{Findings, Result};
use crate::input::SchemaFile;
use schema::Schema;

/// Checks a schema file and, if `old` is given, that it still reads what was written under `old`.
pub(crate) fn check(file: &SchemaFile, old: Option<&SchemaFile>) -> Result<Findings> {
    let old = old.map(Schema::load).transpose()?;
    let mut findings = Findings::default();
    let schema = Schema::compile(file, &mut findings);
    if let (Some(old), Some(new)) = (old, schema)
        && !findings.has_errors()
    {
        compat::compare(&old, &new, &mut findings);
    }
    Ok(findings)
}
