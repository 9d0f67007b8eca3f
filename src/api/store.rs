//! The library's form of `decode store`.

use super::{Decoded, Decoder, Schema};
use crate::diagnostic::Error;
use crate::formats::store;

/// Replays ERC-7813 (MUD) Store logs into rows.
///
/// ```
/// let logs = std::fs::read("testdata/store/logs.json")?;
/// let decoded = decode::Store::new().table("Hero").decode(logs)?;
///
/// let rows: serde_json::Value = serde_json::from_str(decoded.json())?;
/// assert_eq!(rows[0]["table"], "app__Hero");
/// assert_eq!(rows[1]["value"]["gold"], "100");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Store(store::Options);

impl Store {
    /// A decoder that learns the tables' schemas from the logs.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds the schemas of tables that the logs do not register, as each `-s` does.
    pub fn schema(mut self, schema: Schema) -> Self {
        self.0.schemas.push(schema.0);
        self
    }

    /// Adds a table to keep, as each `--table` does. Without one, all are kept.
    pub fn table(mut self, name: &str) -> Self {
        self.0.tables.push(name.to_owned());
        self
    }

    /// Stops the replay after this block, as `--block` does.
    pub fn block(mut self, last: u64) -> Self {
        self.0.last_block = Some(last);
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

    /// Decodes logs to an array of their final rows.
    ///
    /// # Errors
    ///
    /// If the logs or a schema are invalid, or a table is unknown.
    pub fn decode(&self, data: impl AsRef<[u8]>) -> Result<Decoded, Error> {
        self.compile()?.decode(data)
    }
}
