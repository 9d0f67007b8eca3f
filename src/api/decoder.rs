//! A format with its options and schemas compiled.

use std::fmt;
use std::sync::Arc;

use crate::diagnostic::{Error, Level, Result, Warnings};
use crate::formats::{Compile, Open};
use crate::input::{self, Input};
use crate::output::{self, View};
use crate::runtime::stack;

/// What messages call the data.
const INPUT_NAME: &str = "the input";

/// How the data is written in an input.
///
/// ```
/// use decode::{Encoding, Psibase};
///
/// let decoder = Psibase::new().type_name("u32").compile()?;
/// assert_eq!(decoder.clone().encoding(Encoding::Raw).decode("0x12")?.json(), "842102832");
/// assert_eq!(decoder.encoding(Encoding::Base64).decode("EgAAAA==")?.json(), "18");
/// # Ok::<(), decode::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Encoding {
    /// The bytes themselves.
    Raw,
    /// Hex, with or without `0x`.
    Hex,
    /// Base64.
    Base64,
    /// The JSON of a node or a tool.
    Json,
}

/// A format with its options and schemas compiled, as each builder's `compile` makes it.
///
/// Threads can share one, and a clone is cheap.
///
/// ```
/// let decoder = decode::Epee::new().compile()?;
/// assert_eq!(decoder.decode("011101010101020101 04 026f6b 0b01")?.json(), r#"{"ok":true}"#);
/// # Ok::<(), decode::Error>(())
/// ```
#[derive(Clone)]
pub struct Decoder {
    format: Arc<dyn Codec>,
    schema_warnings: Arc<[String]>,
    encoding: Option<input::Encoding>,
}

/// What a [`Decoder`] asks of any format's compiled options.
trait Codec: Send + Sync {
    fn to_json(&self, input: Input, warnings: &mut Warnings) -> Result<String>;
}

impl<C: Open> Codec for C {
    fn to_json(&self, input: Input, warnings: &mut Warnings) -> Result<String> {
        output::to_json(&mut self.open(vec![input], warnings)?, View::CompactJson, warnings)
    }
}

impl Decoder {
    pub(super) fn compile(options: impl Compile<Compiled: 'static>) -> Result<Decoder> {
        let mut warnings = Warnings::default();
        let compiled = stack::with_stack(stack::DEEP, || options.compile(&mut warnings))??;
        let schema_warnings = messages(warnings).collect();
        Ok(Decoder { format: Arc::new(compiled), schema_warnings, encoding: None })
    }

    /// States how inputs are written, as `--from` does. Without it, that is recognised from each
    /// input. [`Encoding`] has an example.
    #[must_use]
    pub fn encoding(mut self, encoding: Encoding) -> Self {
        self.encoding = Some(match encoding {
            Encoding::Raw => input::Encoding::Raw,
            Encoding::Hex => input::Encoding::Hex,
            Encoding::Base64 => input::Encoding::Base64,
            Encoding::Json => input::Encoding::Json,
        });
        self
    }

    /// Decodes one input to JSON in memory.
    ///
    /// # Errors
    ///
    /// If the data is invalid, or does not fit the options.
    pub fn decode(&self, data: impl AsRef<[u8]>) -> std::result::Result<Decoded, Error> {
        self.decode_slice(data.as_ref())
    }

    fn decode_slice(&self, data: &[u8]) -> Result<Decoded> {
        let mut warnings = Warnings::default();
        let mut json = stack::with_stack(stack::DEEP, || {
            let input = Input::from_bytes(INPUT_NAME, data.to_vec())?.with_encoding(self.encoding);
            self.format.to_json(input, &mut warnings)
        })??;
        json.truncate(json.trim_end().len());
        let warnings = self.schema_warnings.iter().cloned().chain(messages(warnings)).collect();
        Ok(Decoded { json, warnings })
    }
}

impl fmt::Debug for Decoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Decoder").field("encoding", &self.encoding).finish_non_exhaustive()
    }
}

/// The warnings without the notes, which are for people at a terminal.
fn messages(warnings: Warnings) -> impl Iterator<Item = String> {
    let lines = warnings.into_lines().into_iter();
    lines.filter(|(level, _)| *level == Level::Warning).map(|(_, message)| message)
}

/// What an input holds.
#[derive(Clone, Debug)]
pub struct Decoded {
    json: String,
    warnings: Vec<String>,
}

impl Decoded {
    /// One JSON document on one line, as `-o json --compact` prints it.
    pub fn json(&self) -> &str {
        &self.json
    }

    /// What was odd about the input, but did not stop it from being decoded.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}
