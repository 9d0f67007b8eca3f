//! NEAR contract state, with its collections put back in place.
//!
//! The key `STATE` holds the contract's object. A collection leaves only a descriptor there, and
//! keeps its entries under other keys. near-sdk-js and near-sdk-rs differ in how values and
//! descriptors are spelled, so each has its own rooms, under `js` and `rust`. Who owns which key
//! (`claims`) and how the result is shown (`present`) is the same for both.

mod claims;
mod document;
mod dump;
mod encode;
mod fetch;
mod js;
mod present;
pub(crate) mod rules;
mod rust;
mod schema;
mod storage;
mod writer;

pub(crate) use document::Options;
pub(crate) use encode::{encode_state, encode_storage};
pub(crate) use fetch::fetch;
pub(crate) use js::Sdk;
pub(crate) use present::Layout;

use crate::diagnostic::{Findings, Result};
use crate::input::SchemaFile;
use schema::Schema;

pub(crate) fn check(file: &SchemaFile, old: Option<&SchemaFile>) -> Result<Findings> {
    let old = old.map(|old| Schema::load(old, None)).transpose()?;
    let mut findings = Findings::default();
    let schema = Schema::compile(file, None, &mut findings)?;
    match (old, schema.filter(|_| !findings.any(schema::stops_decoding))) {
        (Some(Schema::Js(old)), Some(Schema::Js(new))) => js::compare(&old, &new, &mut findings),
        (Some(Schema::Rust(old)), Some(Schema::Rust(new))) => {
            rust::compare(&old, &new, &mut findings)
        }
        (Some(_), Some(new)) => {
            findings.add(
                rules::LAYOUT_CHANGED,
                new.place(),
                "one contract stores JSON and the other Borsh",
            );
        }
        _ => {}
    }
    Ok(findings)
}
