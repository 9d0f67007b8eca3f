//! The library's form of `decode epee`.

use super::{Decoded, Decoder, Schema};
use crate::diagnostic::Error;
use crate::formats::epee;

/// Decodes Monero's Portable Storage, Levin messages and packet captures.
///
/// ```
/// let reply = std::fs::read("testdata/epee/get_outs.bin")?;
/// let decoded = decode::Epee::new().message("get_outs.bin").decode(reply)?;
///
/// let value: serde_json::Value = serde_json::from_str(decoded.json())?;
/// assert_eq!(value["outs"][0]["height"], 2_981_406);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Epee(epee::Options);

impl Epee {
    /// A decoder that shows a storage as it describes itself.
    pub fn new() -> Self {
        Self::default()
    }

    /// Uses your own types and commands, as `-s` does.
    pub fn schema(mut self, schema: Schema) -> Self {
        self.0.schema = Some(schema.0);
        self
    }

    /// Says what the storage is, as `--message` does: an endpoint, a command or a schema's type.
    pub fn message(mut self, name: &str) -> Self {
        self.0.message = Some(name.to_owned());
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

    /// Decodes a storage, a bare block or a bare transaction to an object, or traffic to an array of records.
    ///
    /// # Errors
    ///
    /// If the data or the schema is invalid, or the message is unknown.
    pub fn decode(&self, data: impl AsRef<[u8]>) -> Result<Decoded, Error> {
        self.compile()?.decode(data)
    }
}
