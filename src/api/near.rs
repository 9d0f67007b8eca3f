//! The library's form of `decode near`.

use super::options::{Mistake, exclude, one_of};
use super::{Decoded, Decoder, Schema};
use crate::diagnostic::Error;
use crate::formats::near::{self, Layout, Sdk};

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
pub struct Near(near::Options, Mistake);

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

    /// Adds Rust with the types and keys that the contract's source does not tell, as `--with`
    /// does.
    ///
    /// ```
    /// let schema = decode::Schema::open("testdata/near/balances.rs")?;
    /// let reply = std::fs::read("testdata/near/vault-state.json")?;
    /// let decoded = decode::Near::new().with(schema).table("balances").decode(reply)?;
    /// assert_eq!(decoded.deserialize::<Vec<serde_json::Value>>()?.len(), 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn with(mut self, schema: Schema) -> Self {
        self.0.source.with = Some(schema.0);
        self
    }

    /// Adds a Cargo feature that a Rust contract was built with, as `--features` does.
    ///
    /// ```
    /// let source = r#"
    ///     #[near(contract_state)]
    ///     pub struct Counter { count: u8, #[cfg(feature = "caps")] cap: u8 }
    /// "#;
    /// let near = decode::Near::new().schema(decode::Schema::from_text("lib.rs", source));
    /// let decoded = near.feature("caps").decode("0x0109")?;
    /// assert_eq!(decoded.json(), r#"{"count":1,"cap":9}"#);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn feature(mut self, name: &str) -> Self {
        self.0.source.features.named.push(name.to_owned());
        self
    }

    /// Says that a Rust contract was built without the default features of its `Cargo.toml`, as
    /// `--no-default-features` does.
    ///
    /// ```
    /// let source = r#"
    ///     #[near(contract_state)]
    ///     pub struct Counter { count: u8, #[cfg(feature = "caps")] cap: u8 }
    /// "#;
    /// let near = decode::Near::new().schema(decode::Schema::from_text("lib.rs", source));
    /// let decoded = near.no_default_features().decode("0x01")?;
    /// assert_eq!(decoded.json(), r#"{"count":1}"#);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn no_default_features(mut self) -> Self {
        self.0.source.features.omits_default = true;
        self
    }

    /// Names the class or Rust type of `STATE`, in place of the marked one, as `--type` does.
    ///
    /// ```
    /// let decoded = decode::Near::new().type_name("u128").decode("AAAAoe3MzhvC0wAAAAAAAA==")?;
    /// assert_eq!(decoded.json(), r#"{"$state":"1000000000000000000000000"}"#);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn type_name(mut self, name: &str) -> Self {
        self.0.state_type = Some(name.to_owned());
        self
    }

    /// Names the account whose state records are read or written, as `--account` does.
    ///
    /// ```
    /// let decoder = decode::Near::new().account("ann.testnet").compile()?;
    /// let patch = decoder.encode(r#"{"count": 1}"#)?;
    /// assert!(str::from_utf8(patch.bytes())?.contains(r#""account_id": "ann.testnet""#));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn account(mut self, id: &str) -> Self {
        self.0.account = Some(id.to_owned());
        self
    }

    /// Names the release of near-sdk-js that wrote the data, as `--sdk` does: `0.4` to `0.7`, `1`
    /// or `2`.
    ///
    /// ```
    /// let reply = std::fs::read("testdata/near/state.json")?;
    /// let decoded = decode::Near::new().sdk("2").decode(reply)?;
    /// assert!(decoded.json().contains(r#""title":"Moby-Dick""#));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn sdk(mut self, release: &str) -> Self {
        self.0.sdk = self.1.unless(one_of("release", release, &Sdk::ALL, Sdk::name));
        self
    }

    /// Adds a table to keep, as each `--table` does: `STATE`, a collection's path or `$unclaimed`.
    /// The JSON is then an array of records.
    ///
    /// ```
    /// let reply = std::fs::read("testdata/near/state.json")?;
    /// let decoded = decode::Near::new().table("books").decode(reply)?;
    /// assert_eq!(decoded.deserialize::<Vec<serde_json::Value>>()?.len(), 3);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn table(mut self, name: &str) -> Self {
        self.0.tables.add(name);
        self
    }

    /// Adds a key to keep of the one [`table`](Self::table), as each `--key` does.
    ///
    /// ```
    /// let reply = std::fs::read("testdata/near/state.json")?;
    /// let decoded = decode::Near::new().table("loans").key("ann.testnet").decode(reply)?;
    /// assert_eq!(decoded.json(), r#"[{"table":"loans","key":"ann.testnet","value":"A2"}]"#);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn key(mut self, key: &str) -> Self {
        self.0.keys.push(key.to_owned());
        self
    }

    /// Keeps a JavaScript contract's kinds, prefixes and brands in the JSON, as `--tagged` does, so
    /// that it can be encoded again.
    ///
    /// ```
    /// let reply = std::fs::read("testdata/near/state.json")?;
    /// let decoded = decode::Near::new().tagged().decode(reply)?;
    /// assert!(decoded.json().contains(r#""$collection":"UnorderedMap""#));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn tagged(mut self) -> Self {
        self.0.layout = Layout::Tagged;
        self
    }

    /// Compiles the options and schemas, for any number of inputs.
    ///
    /// ```
    /// let schema = decode::Schema::open("testdata/near/lib.rs")?;
    /// let decoder = decode::Near::new().schema(schema).compile()?;
    /// let decoded = decoder.decode(std::fs::read("testdata/near/rust-state.json")?)?;
    /// assert!(decoded.json().contains(r#""owner":"board.testnet""#));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a schema is invalid, or an option is wrong.
    pub fn compile(&self) -> Result<Decoder, Error> {
        self.1.report()?;
        let mut options = self.0.clone();
        if !options.tables.keeps_all() {
            exclude(("table", true), &[("tagged", options.layout == Layout::Tagged)])?;
            options.layout = Layout::Records;
        }
        // A cache that clones of the builder shared would hide later changes to the source files.
        options.source.cache = Default::default();
        Decoder::compile(options)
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
