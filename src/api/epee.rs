//! The library's form of `decode epee`.

use super::options::exclude;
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

    /// Keeps every wire type in the JSON, as `--typed` does, so that encoding it gives back the
    /// same bytes.
    ///
    /// ```
    /// let decoded = decode::Epee::new().typed().decode("011101010101020101 04 026f6b 0b01")?;
    /// assert_eq!(decoded.json(), r#"{"$epee":1,"object":{"ok":{"bool":true}}}"#);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn typed(mut self) -> Self {
        self.0.is_typed = true;
        self
    }

    /// Recognises the message, and opens its blocks and transactions, as `--open` does.
    ///
    /// ```
    /// let reply = std::fs::read("testdata/epee/get_blocks.bin")?;
    /// let decoded = decode::Epee::new().open().decode(reply)?;
    /// assert!(decoded.json().contains(r#""vin":["#));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn open(mut self) -> Self {
        self.0.opens_blobs = true;
        self
    }

    /// Adds a command whose Levin messages are kept, as each `--table` does.
    ///
    /// ```
    /// let capture = std::fs::read("testdata/epee/p2p.pcap")?;
    /// let decoded = decode::Epee::new().table("ping").decode(capture)?;
    /// assert_eq!(decoded.deserialize::<Vec<serde_json::Value>>()?.len(), 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn table(mut self, name: &str) -> Self {
        self.0.tables.add(name);
        self
    }

    /// Compiles the options and schemas, for any number of inputs.
    ///
    /// ```
    /// let schema = decode::Schema::open("testdata/epee/vote.schema.json")?;
    /// let decoder = decode::Epee::new().schema(schema).compile()?;
    /// let decoded = decoder.decode(std::fs::read("testdata/epee/vote.bin")?)?;
    /// assert!(decoded.json().contains(r#""heights":[3104518,3104519]"#));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a schema is invalid, or an option is wrong.
    pub fn compile(&self) -> Result<Decoder, Error> {
        exclude(("typed", self.0.is_typed), &[("open", self.0.opens_blobs)])?;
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
