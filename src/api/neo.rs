//! The library's form of `decode neo`.

use super::{Decoded, Decoder, Schema};
use crate::diagnostic::Error;
use crate::formats::neo::{self, SchemaChoice};

/// Decodes Neo N3 contract storage by a Storage Schema.
///
/// ```
/// let schema = decode::Schema::open("testdata/neo/token.schema.json")?;
/// let reply = std::fs::read("testdata/neo/findstorage.json")?;
/// let decoded = decode::Neo::new().schema(schema).decode(reply)?;
///
/// let records: Vec<serde_json::Value> = serde_json::from_str(decoded.json())?;
/// assert!(records.iter().any(|record| record["table"] == "Symbol"));
/// assert!(decoded.warnings().is_empty());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Neo(neo::Options);

impl Neo {
    /// A decoder that has schemas only for the native contracts. It searches no folder for one.
    pub fn new() -> Self {
        Self::default()
    }

    /// Uses this schema for every contract that is not native, as `-s` does.
    pub fn schema(mut self, schema: Schema) -> Self {
        self.0.schema = SchemaChoice::File(schema.0);
        self
    }

    /// Compiles the options and schemas, for any number of inputs.
    ///
    /// # Errors
    ///
    /// If a schema is invalid, or an option is wrong.
    pub fn compile(&self) -> Result<Decoder, Error> {
        Decoder::compile(self.0.clone())
    }

    /// Decodes storage entries to an array of records.
    ///
    /// # Errors
    ///
    /// If the input or the schema is malformed. An entry that does not fit is only a warning.
    pub fn decode(&self, data: impl AsRef<[u8]>) -> Result<Decoded, Error> {
        self.compile()?.decode(data)
    }
}
