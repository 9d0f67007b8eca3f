//! The library's form of `decode near`.

use super::{Decoded, Decoder, Schema};
use crate::diagnostic::Error;
use crate::formats::near;

/// Rebuilds a NEAR contract's state, with its collections in place.
///
/// ```
/// let reply = std::fs::read("testdata/near/state.json")?;
/// let decoded = decode::Near::new().decode(reply)?;
///
/// let state: serde_json::Value = serde_json::from_str(decoded.json())?;
/// assert_eq!(state["books"]["A2"]["title"], "Moby-Dick");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Near(near::Options);

impl Near {
    /// A decoder for JavaScript contracts, whose state describes itself.
    pub fn new() -> Self {
        Self::default()
    }

    /// Uses the contract's source, or a JSON schema, as `-s` does. A Rust contract needs it.
    pub fn schema(mut self, schema: Schema) -> Self {
        self.0.schema = Some(schema.0);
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

    /// Decodes a contract's keys and values to its object.
    ///
    /// # Errors
    ///
    /// If the input or the schema is invalid, or the state does not fit the schema.
    pub fn decode(&self, data: impl AsRef<[u8]>) -> Result<Decoded, Error> {
        self.compile()?.decode(data)
    }
}
