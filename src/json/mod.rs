//! Reading JSON data, and escaping text for it.
//!
//! There are two readers. [`reply`] has serde_json read the dumps of nodes into borrowed structs.
//! [`Json`] is a value kept exactly as it was written, for stored JSON and for `encode`. Schemas,
//! which may have comments, are read in `syntax`.

pub(crate) mod escape;
mod parser;
pub(crate) mod parts;
pub(crate) mod reply;
pub(crate) mod scanner;
pub(crate) mod split;
mod stream;
mod value;
pub(crate) mod walk;

pub(crate) use stream::DocumentStream;
pub(crate) use value::{Json, JsonText};
