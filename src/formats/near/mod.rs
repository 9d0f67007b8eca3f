//! NEAR contract state, with its collections put back in place.
//!
//! A contract's storage maps byte keys to byte values. The key `STATE` holds the contract's object,
//! as JSON (near-sdk-js) or as Borsh (near-sdk-rs). An SDK collection leaves only a *descriptor*
//! there, which is its key prefix and perhaps a length, and keeps its entries under other keys. A
//! *slot* is an entry that is stored by index; a *lookup* is a LookupMap or a LookupSet, which has
//! no slots and no length. In near-sdk-js 1 and 2:
//!
//! ```text
//! key                 value
//! STATE               {"log":{"prefix":"v","length":2},"owners":{"keyPrefix":"o"}}
//! v 00 00 00 00       "first"     a Vector's slot: prefix, little-endian index
//! v 01 00 00 00       "second"
//! o alice             7           a LookupMap's entry: prefix, key
//! ```
//!
//! An entry may itself hold descriptors, and nothing separates a prefix from the rest of a key.
//!
//! The layout of collections is defined by the SDKs' source. There are public specifications of
//! [Borsh](https://borsh.io) and of near-sdk-js's [`static schema`][schema].
//!
//! | file or folder | its job |
//! |---|---|
//! | `document` | the entry point for decoding: options, inputs, and the choice of SDK |
//! | `fetch`, `dump/` | get keys and values from a node, or from what nodes and tools print |
//! | `storage` | holds the keys and values in key order, and finds them |
//! | `claims` | decides which collection owns which key |
//! | `part` | what `--key` and a small fetch need of storage |
//! | `js/`, `rust/` | one SDK each: its schemas, values, collections, encoder and `--against` |
//! | `present/` | lays the result out as a document or as records |
//! | `encode`, `writer` | turn JSON back into storage |
//! | `compat` | compares two schemas of either SDK, and points to a new migration |
//! | `schema`, `rules` | load a schema of either SDK; list what `check` reports |
//!
//! [schema]: https://github.com/near/near-sdk-js/blob/develop/AUTO_RECONSCTRUCT_BY_JSON_SCHEME.md

mod claims;
mod compat;
mod document;
mod dump;
mod encode;
#[cfg(feature = "cli")]
mod fetch;
mod js;
mod part;
mod present;
pub(crate) mod rules;
mod rust;
mod schema;
mod storage;
mod writer;

pub(crate) use document::Options;
#[cfg(feature = "cli")]
pub(crate) use fetch::Fetch;
pub(crate) use js::Sdk;
pub(crate) use present::Layout;
pub(crate) use schema::{SourceOptions, is_rust};

use crate::diagnostic::{Findings, Result};
use crate::input::SchemaFile;
use schema::Schema;

/// Checks a schema and, if `old` is given, whether state stored under `old` would still load.
pub(crate) fn check(
    file: &SchemaFile,
    old: Option<&SchemaFile>,
    source: &SourceOptions,
) -> Result<Findings> {
    let old = old.map(|old| Schema::load_old(old, file, source)).transpose()?;
    let mut findings = Findings::default();
    let schema = Schema::compile(file, file, source, None, &mut findings)?;
    let is_usable = !findings.any(schema::stops_decoding);
    if let Some(Schema::Rust(schema)) = &schema {
        schema.unknown_types().into_iter().for_each(|finding| findings.push(finding.clone()));
    }
    if let Some((_, unused_by_old)) = &old {
        // An item of `--with` is of use if either side needs it.
        findings.retain(|finding| {
            finding.rule != rules::UNUSED_TYPE
                || unused_by_old.iter().any(|old| old.message == finding.message)
        });
    }
    if let Some(((old, _), new)) = old.zip(schema.filter(|_| is_usable)) {
        compat::compare(&old, &new, &mut findings);
    }
    Ok(findings)
}
