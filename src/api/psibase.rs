//! The library's form of `decode psibase`.

use std::path::Path;

use super::options::{Mistake, one_of};
use super::{Decoded, Decoder, Schema};
use crate::diagnostic::Error;
use crate::formats::psibase::{self, AccountEncoding, Selector};
use crate::input::SchemaFile;

/// Decodes fracpack by a psibase schema.
///
/// ```
/// let schema = decode::Schema::open("testdata/psibase/bank.json")?;
/// let packed = std::fs::read("testdata/psibase/credit.hex")?;
/// let decoded = decode::Psibase::new().schema(schema).action("credit").decode(packed)?;
///
/// assert_eq!(decoded.json(), r#"{"token":1,"receiver":"bob","amount":"250","memo":"lunch"}"#);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Psibase(psibase::Options, Mistake);

impl Psibase {
    /// A decoder that knows only the built-in types.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a service's schema, or all those of a package, as each `-s` does.
    ///
    /// ```
    /// let package = decode::Schema::open("testdata/psibase/Bank.psi")?;
    /// let trace = std::fs::read("testdata/psibase/trace.json")?;
    /// let decoded = decode::Psibase::new().schema(package).decode(trace)?;
    ///
    /// assert!(decoded.json().contains(r#""memo":"lunch""#));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn schema(mut self, schema: Schema) -> Self {
        self.0.schemas.push(schema.0);
        self
    }

    /// Says that the data is a value of a named type, as `--type` does.
    pub fn type_name(mut self, name: &str) -> Self {
        self.0.selector = Some(Selector::Type(name.to_owned()));
        self
    }

    /// Says that the data is the arguments of an action, as `--action` does.
    pub fn action(mut self, name: &str) -> Self {
        self.0.selector = Some(Selector::Action(name.to_owned()));
        self
    }

    /// Says that the data is what an action returned, as `--result` does.
    ///
    /// ```
    /// let schema = decode::Schema::open("testdata/psibase/bank.json")?;
    /// let decoder = decode::Psibase::new().schema(schema).result("credit").compile()?;
    /// let json = r#"{"owner":"alice","token":1,"amount":"750"}"#;
    /// assert_eq!(decoder.decode(decoder.encode(json)?.bytes())?.json(), json);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn result(mut self, action: &str) -> Self {
        self.0.selector = Some(Selector::Result(action.to_owned()));
        self
    }

    /// Says that the data is an event, as `--event` does.
    ///
    /// ```
    /// let schema = decode::Schema::open("testdata/psibase/bank.json")?;
    /// let decoder = decode::Psibase::new().schema(schema).event("credited").compile()?;
    /// let json = r#"{"sender":"alice","receiver":"bob","amount":"250"}"#;
    /// assert_eq!(decoder.decode(decoder.encode(json)?.bytes())?.json(), json);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn event(mut self, name: &str) -> Self {
        self.0.selector = Some(Selector::Event(name.to_owned()));
        self
    }

    /// Says that the data is a row of the table with this name or number, as `--row` does.
    ///
    /// ```
    /// let schema = decode::Schema::open("testdata/psibase/bank.json")?;
    /// let decoder = decode::Psibase::new().schema(schema).row("Balances").compile()?;
    /// let json = r#"{"owner":"alice","token":1,"amount":"750"}"#;
    /// assert_eq!(decoder.decode(decoder.encode(json)?.bytes())?.json(), json);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn row(mut self, table: &str) -> Self {
        self.0.selector = Some(Selector::Row(table.to_owned()));
        self
    }

    /// Adds the schemas and packages in a folder, as `-s` does. They are read by
    /// [`compile`](Self::compile).
    ///
    /// ```
    /// # let packages = std::env::temp_dir().join(format!("decode-doc-{}", std::process::id()));
    /// # std::fs::create_dir_all(&packages)?;
    /// # std::fs::copy("testdata/psibase/Bank.psi", packages.join("Bank.psi"))?;
    /// let trace = std::fs::read("testdata/psibase/trace.json")?;
    /// let decoded = decode::Psibase::new().folder(&packages).decode(trace)?;
    /// # std::fs::remove_dir_all(packages)?;
    /// assert!(decoded.json().contains(r#""memo":"lunch""#));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn folder(mut self, path: impl AsRef<Path>) -> Self {
        let path = path.as_ref();
        let unreadable = |cause| Error::io(format_args!("read {}", path.display()), &cause);
        self.1.unless(path.read_dir().map_err(unreadable));
        self.0.schemas.push(SchemaFile::of_folder(path));
        self
    }

    /// Adds a table of a snapshot to keep, by its name or a pattern with `*`, as each `--table`
    /// does.
    ///
    /// ```
    /// let snapshot = std::fs::read("testdata/psibase/snapshot.bin")?;
    /// let decoded = decode::Psibase::new().table("bank::Balances").decode(snapshot)?;
    /// assert_eq!(decoded.deserialize::<Vec<serde_json::Value>>()?.len(), 3);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn table(mut self, name: &str) -> Self {
        self.0.tables.add(name);
        self
    }

    /// Also gives the entries of a snapshot's secondary indexes, as `--indexes` does.
    ///
    /// ```
    /// let snapshot = std::fs::read("testdata/psibase/snapshot.bin")?;
    /// let rows = decode::Psibase::new().decode(&snapshot)?;
    /// let all = decode::Psibase::new().indexes().decode(&snapshot)?;
    /// assert!(all.json().len() > rows.json().len());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn indexes(mut self) -> Self {
        self.0.shows_indexes = true;
        self
    }

    /// Says how account names are coded, as `--account-names` does: `current` from psibase 0.24 on,
    /// and `legacy` before.
    ///
    /// ```
    /// let schema = decode::Schema::open("testdata/psibase/bank.json")?;
    /// let account = decode::Psibase::new().schema(schema).type_name("Account");
    /// let old = account.clone().account_names("legacy").compile()?.encode(r#""bob""#)?;
    /// let new = account.account_names("current").compile()?.encode(r#""bob""#)?;
    /// assert_ne!(old.bytes(), new.bytes());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn account_names(mut self, code: &str) -> Self {
        let (all, name) = (&AccountEncoding::ALL, AccountEncoding::option_name);
        self.0.accounts = self.1.unless(one_of("code of account names", code, all, name));
        self
    }

    /// Compiles the options and schemas, for any number of inputs.
    ///
    /// ```
    /// let schema = decode::Schema::open("testdata/psibase/bank.json")?;
    /// let decoder = decode::Psibase::new().schema(schema).type_name("u32").compile()?;
    /// assert_eq!(decoder.decode("0x07000000")?.json(), "7");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a schema is invalid, or an option is wrong. JSON needs no type, so an unknown type,
    /// action, event or row is an error only once there is packed data.
    pub fn compile(&self) -> Result<Decoder, Error> {
        self.1.report()?;
        Decoder::compile(self.0.clone())
    }

    /// Decodes one packed value, or expands the actions in a JSON reply.
    ///
    /// # Errors
    ///
    /// If the data or a schema is invalid, or the type of packed data is not given or unknown.
    pub fn decode(&self, data: impl AsRef<[u8]>) -> Result<Decoded, Error> {
        self.compile()?.decode(data)
    }
}
