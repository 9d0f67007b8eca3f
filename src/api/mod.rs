//! The public library: a decoder for each format, in front of what the command line uses.
//!
//! All of this is a promise to programs, so it shows no field and no type of the layers below.

mod check;
mod decoder;
mod deserialize;
mod epee;
mod near;
mod neo;
mod options;
mod outcome;
mod psibase;
mod store;
mod words;

use std::path::Path;

pub use check::Finding;
pub use decoder::{Decoder, Encoding};
pub use epee::Epee;
pub use near::Near;
pub use neo::Neo;
pub use outcome::{Decoded, Encoded};
pub use psibase::Psibase;
pub use store::Store;

use crate::diagnostic::Error;
use crate::input::SchemaFile;
use crate::runtime::stack;
use crate::syntax::rust;

/// A schema of any format, as `-s` takes it. Its faults are reported when it is used.
#[derive(Clone, Debug)]
pub struct Schema(SchemaFile);

impl Schema {
    /// Reads a schema file. Source code may import the files beside it. A folder or a `Cargo.toml`
    /// stands for the Rust contract in it, and a psibase package for all its schemas.
    ///
    /// # Errors
    ///
    /// If the file cannot be read.
    pub fn open(path: impl AsRef<Path>) -> Result<Schema, Error> {
        let path = path.as_ref();
        stack::deep(|| SchemaFile::open_with_zip(&rust::schema_path(path)?))?.map(Schema)
    }

    /// A schema in memory, which can import nothing. Messages call it `name`, whose extension
    /// tells the language of source code.
    pub fn from_text(name: &str, text: &str) -> Schema {
        Schema(SchemaFile::from_text(name, text))
    }
}
