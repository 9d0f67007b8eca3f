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
//! | `sources.rs`, `package.rs` | find the schemas in the files, folders and packages of `-s` |
//! | `catalog.rs` | holds the schemas of a run, and finds the selected type |
//! | `document.rs`, `dump.rs` | open the inputs: packed values, or JSON that holds some |
//! | `decode/` | fracpack to events |
//! | `encode.rs` | JSON to fracpack |
//! | `snapshot/` | a node's snapshot to records |
//! | `table_key/` | reads the keys of table rows, which are not fracpack |
//! | `names/`, `public_key.rs` | account names, method names, keys and signatures as text |
//! | `check.rs`, `compat/`, `rules.rs` | `check`, its comparison of two schemas, and its rules |

mod catalog;
mod check;
mod compat;
mod decode;
mod document;
mod dump;
mod encode;
mod names;
mod package;
mod public_key;
pub(crate) mod rules;
mod schema;
mod snapshot;
mod sources;
mod table_key;
mod types;

pub(crate) use catalog::Selector;
pub(crate) use check::check;
pub(crate) use document::Options;
pub(crate) use names::AccountEncoding;
pub(crate) use package::{has_no_schema, is_package};
pub(crate) use schema::{is_json_schema, is_packed_schema};
pub(crate) use snapshot::is_snapshot;
