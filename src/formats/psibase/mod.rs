//! fracpack, the binary format of psibase, read by a psibase schema.
//!
//! The bytes do not describe themselves, so the user selects a type. Numbers are little-endian, and
//! nothing is padded.
//!
//! ```text
//! Int, Float      the number
//! Struct, Array                                   fixed part, heap
//! Object, Tuple   u16 size of the fixed part,     fixed part, heap
//! List            u32 size of the fixed part,     fixed part, heap
//! Option                                          one offset, heap
//! FracPack        u32 size, value
//! Variant         u8 tag, u32 size, value
//!
//! fixed part      a slot for each member: its value if that is fixed-size, or else an offset
//! offset          u32 distance from the slot to the value; 0 is an empty List, and 1 is none
//! heap            the variable-size members, in order and without gaps
//! ```
//!
//! Sizes are in bytes. psibase specifies fracpack, schemas and names in its
//! [data formats](https://github.com/gofractally/psibase/tree/eb14e301119741d5f0971a52840ae3efc1dd533f/doc/src/specifications/data-formats).
//!
//! | file | job |
//! |---|---|
//! | `schema/` | compiles schema files into the type table |
//! | `types.rs` | the type table |
//! | `catalog.rs` | holds the schemas of a run, and finds the selected type |
//! | `document.rs`, `dump.rs` | open the inputs: packed values, or JSON that holds some |
//! | `decode/` | fracpack to events |
//! | `encode.rs` | JSON to fracpack |
//! | `table_key/` | reads the keys of table rows, which are not fracpack |
//! | `names/`, `public_key.rs` | account names, method names, keys and signatures as text |
//! | `compat/`, `rules.rs` | the comparison of two schemas, and the rules of `check` |

mod catalog;
mod compat;
mod decode;
mod document;
mod dump;
mod encode;
mod names;
mod public_key;
pub(crate) mod rules;
mod schema;
#[allow(dead_code, unused_imports)]
mod table_key;
mod types;

pub(crate) use catalog::Selector;
pub(crate) use document::Options;
pub(crate) use encode::encode;
pub(crate) use names::AccountEncoding;
pub(crate) use schema::{is_json_schema, is_packed_schema};

use crate::diagnostic::{Findings, Result};
use crate::input::SchemaFile;
use schema::Schema;
use types::Types;

/// Checks a schema and, if it can be used, its compatibility with an `old` one.
pub(crate) fn check(file: &SchemaFile, old: Option<&SchemaFile>) -> Result<Findings> {
    let mut types = Types::default();
    let old = old.map(|old| Schema::load(old, AccountEncoding::Current, &mut types)).transpose()?;
    let mut findings = Findings::default();
    let schema = Schema::compile(file, AccountEncoding::Current, &mut types, &mut findings);
    if let (Some(old), Some(new), false) = (old, schema, findings.any(schema::prevents_use)) {
        compat::compare(&old, &new, &types, &mut findings);
    }
    Ok(findings)
}
