//! Neo N3 contract storage, read by a [Storage Schema] of the Neo debugger.
//!
//! A contract stores pairs of byte strings and no types. Its schema says how they are built:
//!
//! ```text
//! key     = prefix segment*         64 bytes at most; only the last segment may vary in size
//! segment = primitive
//! value   = primitive | item        a primitive is bare: it has no tag and no length
//! item    = 00                      Any (null)
//!         | 20 byte                 Boolean, 0 or 1
//!         | 21 size byte*           Integer, little-endian two's complement
//!         | 28 size byte*           ByteString; 30 is a Buffer
//!         | 40 size item*           Array; 41 is a Struct
//!         | 48 size (item item)*    Map
//! size    = one byte below fd | fd u16 | fe u32 | ff u64, all little-endian
//! ```
//!
//! | Module | Its job |
//! |---|---|
//! | `primitive`, `item`, `address` | the encodings of primitives, stack items and addresses |
//! | `schema` | compiles `storage-schema.json`, and holds the native contracts' schemas |
//! | `dump` | reads entries from what nodes and tools print |
//! | `fetch` | gets entries from a node |
//! | `options`, `compiled` | what the user asked for: as it was typed, and ready for use |
//! | `selection` | which schema applies to each contract |
//! | `prefix` | reads `--prefix`, the start of the keys to keep |
//! | `document` | opens the inputs and starts decoding |
//! | `decode`, `encode` | entries to records, and back |
//! | `infer`, `draft` | keeps each contract's entries; guesses a schema from them |
//! | `compat`, `rules` | compares two schemas; lists what `check` reports |
//!
//! [Storage Schema]: https://github.com/neo-project/neo-debugger/blob/master/docs/storage-schema-overview.md

mod address;
mod compat;
mod compiled;
mod decode;
mod document;
mod draft;
mod dump;
mod encode;
#[cfg(feature = "cli")]
mod fetch;
mod infer;
mod item;
mod options;
mod prefix;
mod primitive;
pub(crate) mod rules;
mod schema;
mod selection;

pub(crate) use compiled::Compiled;
pub(crate) use dump::is_entry_lines;
#[cfg(feature = "cli")]
pub(crate) use fetch::fetch;
pub(crate) use infer::draft_schema;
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
