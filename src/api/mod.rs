//! The public library: a decoder for each format, in front of what the command line uses.
//!
//! All of this is a promise to programs, so it shows no field and no type of the layers below.

mod epee;
mod near;
mod neo;
mod psibase;
mod store;

use std::path::Path;

pub use epee::Epee;
pub use near::Near;
pub use neo::Neo;
pub use psibase::Psibase;
pub use store::Store;

use crate::diagnostic::{Error, Level, Warnings};
use crate::formats::{Compile, Open};
use crate::input::{Input, SchemaFile};
use crate::output;
use crate::output::View;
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
        SchemaFile::open_with_zip(&rust::schema_path(path.as_ref())?).map(Schema)
    }

    /// A schema in memory, which can import nothing. Messages call it `name`, whose extension
    /// tells the language of source code.
    pub fn from_text(name: &str, text: &str) -> Schema {
        Schema(SchemaFile::from_text(name, text))
    }
}

/// What an input holds.
#[derive(Clone, Debug)]
pub struct Decoded {
    json: String,
    warnings: Vec<String>,
}

impl Decoded {
    /// One JSON document on one line, as `-o json --compact` prints it.
    pub fn json(&self) -> &str {
        &self.json
    }

    /// What was odd about the input, but did not stop it from being decoded.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}

fn decode(data: &[u8], options: impl Compile) -> Result<Decoded, Error> {
    let mut warnings = Warnings::default();
    let mut json = stack::with_stack(stack::DEEP, || {
        let input = Input::from_bytes("the input", data.to_vec())?;
        let compiled = options.compile(&mut warnings)?;
        let mut document = compiled.open(vec![input], &mut warnings)?;
        output::to_json(&mut document, View::CompactJson, &mut warnings)
    })??;
    json.truncate(json.trim_end().len());
    let warnings = warnings.into_lines().into_iter().filter(|(level, _)| *level == Level::Warning);
    Ok(Decoded { json, warnings: warnings.map(|(_, message)| message).collect() })
}
