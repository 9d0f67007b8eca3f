//! The library's form of `decode psibase`.

use super::{Decoded, Decoder, Schema};
use crate::diagnostic::Error;
use crate::formats::psibase::{self, Selector};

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
pub struct Psibase(psibase::Options);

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

    /// Compiles the options and schemas, for any number of inputs.
    ///
    /// # Errors
    ///
    /// If a schema is invalid, or an option is wrong.
    pub fn compile(&self) -> Result<Decoder, Error> {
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
