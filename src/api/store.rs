//! The library's form of `decode store`.

use super::options::{Mistake, exclude, one_of};
use super::{Decoded, Decoder, Schema};
use crate::binary::hex;
use crate::diagnostic::Error;
use crate::formats::store::{self, Mode, WordKind};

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
pub struct Store(store::Options, Mistake);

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

    /// Adds a key to keep of the one [`table`](Self::table), as each `--key` does. Commas part its
    /// fields, as in `-7,12`.
    ///
    /// ```
    /// let logs = std::fs::read("testdata/store/logs.json")?;
    /// let decoded = decode::Store::new().table("Hero").key("2").decode(logs)?;
    /// assert_eq!(decoded.deserialize::<Vec<serde_json::Value>>()?.len(), 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn key(mut self, key: &str) -> Self {
        self.0.keys.push(key.to_owned());
        self
    }

    /// Adds a Store to keep, by its address in hex, as each `--address` does.
    ///
    /// ```
    /// let logs = std::fs::read("testdata/store/logs.json")?;
    /// let store = decode::Store::new().address("0x486ea46224d1bb4fb680f34f7c9ad96a8f24ec88");
    /// let decoded = store.table("Hero").decode(logs)?;
    /// assert_eq!(decoded.deserialize::<Vec<serde_json::Value>>()?.len(), 3);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn address(mut self, address: &str) -> Self {
        self.0.addresses.extend(self.1.unless(from_hex("address", address)));
        self
    }

    /// Gives each event instead of the final rows, as `--events` does.
    ///
    /// ```
    /// let logs = std::fs::read("testdata/store/logs.json")?;
    /// let decoded = decode::Store::new().table("Hero").events().decode(logs)?;
    /// assert_eq!(decoded.deserialize::<Vec<serde_json::Value>>()?.len(), 5);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn events(mut self) -> Self {
        self.set_mode(Mode::Events);
        self
    }

    /// Gives only the events of the transaction with this hash in hex, with the old values beside
    /// the new, as `--tx` does.
    ///
    /// ```
    /// let logs = std::fs::read("testdata/store/logs.json")?;
    /// let hash = "0xae010e6fdfaf2fe895c5a3aa787c1a4049478496437b555667c40f2120d36c7b";
    /// let decoded = decode::Store::new().transaction(hash).decode(logs)?;
    /// assert!(decoded.json().contains(r#""gold":"340""#));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn transaction(mut self, hash: &str) -> Self {
        self.0.transaction = self.1.unless(from_hex("transaction", hash));
        self.set_mode(Mode::Events);
        self
    }

    /// Gives the tables and their schemas instead of their rows, as `--list-tables` does.
    ///
    /// ```
    /// let logs = std::fs::read("testdata/store/logs.json")?;
    /// let decoded = decode::Store::new().table("app__*").list_tables().decode(logs)?;
    /// assert_eq!(decoded.deserialize::<Vec<serde_json::Value>>()?.len(), 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn list_tables(mut self) -> Self {
        self.set_mode(Mode::ListTables);
        self
    }

    /// Leaves the keys and values of rows or events undecoded, as `--raw` does.
    ///
    /// ```
    /// let logs = std::fs::read("testdata/store/logs.json")?;
    /// let decoded = decode::Store::new().table("Hero").raw().decode(logs)?;
    /// assert!(decoded.json().contains(r#""staticData":"0x"#));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn raw(mut self) -> Self {
        self.0.is_raw = true;
        self
    }

    /// Says that the data is one record of a table, as `getRecord` returns it and `--record` reads
    /// it.
    ///
    /// ```
    /// let schema = decode::Schema::open("testdata/store/mud.config.ts")?;
    /// let decoder = decode::Store::new().schema(schema).record("Position").compile()?;
    /// let returned = decoder.encode(r#"{"x": 4, "y": -2}"#)?;
    /// let decoded = decoder.decode(returned.bytes())?;
    /// assert!(decoded.json().contains(r#"{"x":4,"y":-2}"#));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn record(mut self, table: &str) -> Self {
        self.set_mode(Mode::Record { table: table.to_owned(), field: None });
        self
    }

    /// Says that the data is one field of a table, as `getField` returns it and `--field` reads it.
    ///
    /// ```
    /// let schema = decode::Schema::open("testdata/store/mud.config.ts")?;
    /// let decoded = decode::Store::new().schema(schema).field("Position", "y").decode("0xfffffffe")?;
    /// assert_eq!(decoded.json(), "-2");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn field(mut self, table: &str, field: &str) -> Self {
        self.set_mode(Mode::Record { table: table.to_owned(), field: Some(field.to_owned()) });
        self
    }

    /// Says that the data is one 32-byte word, as `--word` does: a `resource-id`, a `schema`, a
    /// `field-layout` or `encoded-lengths`.
    ///
    /// ```
    /// let id = "0x746261707000000000000000000000004865726f000000000000000000000000";
    /// let decoded = decode::Store::new().word("resource-id").decode(id)?;
    /// assert!(decoded.json().contains(r#""namespace":"app""#));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn word(mut self, kind: &str) -> Self {
        if let Some(kind) =
            self.1.unless(one_of("kind of word", kind, &WordKind::ALL, WordKind::name))
        {
            self.set_mode(Mode::Word(kind));
        }
        self
    }

    /// Compiles the options and schemas, for any number of inputs.
    ///
    /// ```
    /// let decoder = decode::Store::new().table("Hero").block(11).compile()?;
    /// let decoded = decoder.decode(std::fs::read("testdata/store/logs.json")?)?;
    /// assert_eq!(decoded.deserialize::<Vec<serde_json::Value>>()?.len(), 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a schema is invalid, or an option is wrong.
    pub fn compile(&self) -> Result<Decoder, Error> {
        self.1.report()?;
        let store::Options { mode, keys, transaction, .. } = &self.0;
        let is_of_logs = matches!(mode, Mode::Rows | Mode::Events);
        let others = [("transaction", transaction.is_some()), (method_of(mode), !is_of_logs)];
        exclude(("key", !keys.is_empty()), &others)?;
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

    fn set_mode(&mut self, mode: Mode) {
        let (earlier, method) = (method_of(&self.0.mode), method_of(&mode));
        let is_other = self.0.mode != Mode::Rows && earlier != method;
        self.1.unless(exclude((method, true), &[(earlier, is_other)]));
        self.0.mode = mode;
    }
}

/// The method that asks for `mode`.
fn method_of(mode: &Mode) -> &'static str {
    match mode {
        Mode::Rows => "new",
        Mode::Events => "events",
        Mode::ListTables => "list_tables",
        Mode::Record { field: None, .. } => "record",
        Mode::Record { .. } => "field",
        Mode::Word(_) => "word",
    }
}

fn from_hex<const N: usize>(method: &str, text: &str) -> Result<[u8; N], Error> {
    hex::decode_array(text).map_err(|error| Error::usage(format!("`{method}()` is wrong: {error}")))
}
