//! The library's form of `decode neo`.

use super::options::{Mistake, exclude, one_of};
use super::{Decoded, Decoder, Schema};
use crate::diagnostic::Error;
use crate::formats::neo::{self, NATIVES, Native, SchemaChoice};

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
pub struct Neo(neo::Options, Mistake);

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

    /// Says that the entries belong to a native contract, as `--native` does. It takes the place of
    /// a schema.
    ///
    /// ```
    /// let dump = std::fs::read("testdata/neo/gas.txt")?;
    /// let decoded = decode::Neo::new().native("gas").decode(dump)?;
    /// assert!(decoded.json().contains(r#""table":"gas.Account""#));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn native(mut self, name: &str) -> Self {
        if let Some(native) = self.1.unless(one_of("native contract", name, &NATIVES, Native::name))
        {
            self.0.schema = SchemaChoice::Native(native);
        }
        self
    }

    /// Guesses a schema from each input's entries, as `--infer` does. It takes the place of a
    /// schema.
    ///
    /// ```
    /// let reply = std::fs::read("testdata/neo/findstorage.json")?;
    /// let decoded = decode::Neo::new().infer().decode(reply)?;
    /// assert!(decoded.json().contains(r#""table":"Balance""#));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn infer(mut self) -> Self {
        self.0.schema = SchemaChoice::Guessed { is_asked_for: true };
        self
    }

    /// Adds a table to keep, as each `--table` does.
    ///
    /// ```
    /// let schema = decode::Schema::open("testdata/neo/token.schema.json")?;
    /// let reply = std::fs::read("testdata/neo/findstorage.json")?;
    /// let decoded = decode::Neo::new().schema(schema).table("Token").decode(reply)?;
    /// assert_eq!(decoded.deserialize::<Vec<serde_json::Value>>()?.len(), 3);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn table(mut self, name: &str) -> Self {
        self.0.tables.add(name);
        self
    }

    /// Keeps only the keys with this start, as `--prefix` does: a table's name, `0x` and hex, an
    /// address or text, joined by `+`.
    ///
    /// ```
    /// let reply = std::fs::read("testdata/neo/findstorage.json")?;
    /// let decoded = decode::Neo::new().prefix("0x03").decode(reply)?;
    /// assert_eq!(decoded.deserialize::<Vec<serde_json::Value>>()?.len(), 3);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn prefix(mut self, prefix: &str) -> Self {
        self.0.prefix = Some(prefix.to_owned());
        self
    }

    /// Says that each key starts with its contract's id, as `--id-prefix` does.
    ///
    /// ```
    /// let decoded = decode::Neo::new().id_prefix().decode("faffffff0b: 07")?;
    /// assert!(decoded.json().contains(r#""table":"gas.TotalSupply""#));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn id_prefix(mut self) -> Self {
        self.0.has_id_prefix = true;
        self
    }

    /// Keeps only the entries of a contract, as `--contract` does: an id, a hash, an address or a
    /// name.
    ///
    /// ```
    /// let dump = "faffffff0b: 07\nfbffffff0b: 08";
    /// let decoded = decode::Neo::new().id_prefix().contract("-6").decode(dump)?;
    /// assert_eq!(decoded.deserialize::<Vec<serde_json::Value>>()?.len(), 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn contract(mut self, contract: &str) -> Self {
        self.0.contract = Some(contract.to_owned());
        self
    }

    /// Says that the data is one value, stored under this key in hex or base64, as `--key` does.
    ///
    /// ```
    /// let schema = decode::Schema::open("testdata/neo/token.schema.json")?;
    /// let decoded = decode::Neo::new().schema(schema).key("0x00").decode("0xe803")?;
    /// assert!(decoded.json().contains(r#""1000""#));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn key(mut self, key: &str) -> Self {
        self.0.key = Some(key.to_owned());
        self
    }

    /// Says that the data is one value of this type, as `--type` does.
    ///
    /// ```
    /// let decoded = decode::Neo::new().type_name("Array<Integer>").decode("QAIhAQchAugD")?;
    /// assert_eq!(decoded.deserialize::<Vec<i128>>()?, [7, 1000]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn type_name(mut self, name: &str) -> Self {
        self.0.value_type = Some(name.to_owned());
        self
    }

    /// Sets the first byte of an address, which is otherwise 53, as `--address-version` does.
    ///
    /// ```
    /// let decoded = decode::Neo::new().type_name("Address").address_version(23).decode([1; 20])?;
    /// assert!(decoded.json().starts_with("\"A"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn address_version(mut self, version: u8) -> Self {
        self.0.address_version = Some(version);
        self
    }

    /// Encodes structs as Array items, which is what C# classes become, as `--structs-as-arrays`
    /// does.
    ///
    /// ```
    /// let schema = decode::Schema::open("testdata/neo/token.schema.json")?;
    /// let neo = decode::Neo::new().schema(schema).type_name("TokenState").structs_as_arrays();
    /// let json = r#"{"Owner": "NbbeK4itcuYzktZCBt1nnpj232vbK5suV7", "Name": "", "Tags": []}"#;
    /// assert!(neo.compile()?.encode(json)?.bytes().starts_with(b"4003"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn structs_as_arrays(mut self) -> Self {
        self.0.writes_structs_as_arrays = true;
        self
    }

    /// Compiles the options and schemas, for any number of inputs.
    ///
    /// ```
    /// let schema = decode::Schema::open("testdata/neo/token.schema.json")?;
    /// let decoder = decode::Neo::new().schema(schema).compile()?;
    /// let encoded = decoder.encode(r#"{"table": "TotalSupply", "value": 1000}"#)?;
    /// assert_eq!(encoded.bytes(), b"00: e803\n");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a schema is invalid, or an option is wrong.
    pub fn compile(&self) -> Result<Decoder, Error> {
        self.1.report()?;
        let neo::Options { schema, prefix, key, value_type, .. } = &self.0;
        let (key, type_name) = (("key", key.is_some()), ("type_name", value_type.is_some()));
        exclude(key, &[type_name])?;
        exclude(("prefix", prefix.is_some()), &[key, type_name])?;
        exclude(("infer", matches!(schema, SchemaChoice::Guessed { .. })), &[key, type_name])?;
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
