//! A format with its options and schemas compiled.

use std::sync::Arc;
use std::{fmt, io};

use super::{Decoded, Encoded, words};
use crate::diagnostic::{Error, Level, Locate, Warnings};
use crate::formats::encode::{Encode, Request, To};
use crate::formats::{Compile, Open};
use crate::input::{self, Input, text};
use crate::output::{self, Writer};
use crate::runtime::stack::{self, DropsDeep};

/// What messages call the data.
const INPUT_NAME: &str = "the input";

/// Below this size, a copy of the data costs less than a loan of it.
const LEND_FROM: usize = 16 << 10;

/// How the data is written in an input.
///
/// Unless it is stated, it is recognised from each input, so bytes that happen to spell hex or
/// base64 may be read as that. A program that has the bytes themselves should say `Raw`.
///
/// ```
/// use decode::{Encoding, Near};
///
/// let decoder = Near::new().type_name("u32").compile()?.encoding(Encoding::Raw);
/// assert!(decoder.decode("0x12")?.json().contains("842102832"));
/// assert!(decoder.encoding(Encoding::Hex).decode("0x12").is_err());
/// # Ok::<(), decode::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Encoding {
    /// The bytes themselves, which are not even unpacked if they start like gzip.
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
    format: Arc<DropsDeep<Box<dyn Codec>>>,
    schema_warnings: Arc<[String]>,
    encoding: Option<input::Encoding>,
}

/// What a [`Decoder`] asks of any format's compiled options.
trait Codec: Send + Sync {
    fn to_json(
        &self,
        input: Input,
        out: &mut dyn Writer,
        warnings: &mut Warnings,
    ) -> Result<(), Error>;
    fn to_bytes(
        &self,
        json: &str,
        to: Option<To>,
        warnings: &mut Warnings,
    ) -> Result<Vec<u8>, Error>;
}

impl<C: Open + Encode> Codec for C {
    fn to_json(
        &self,
        input: Input,
        out: &mut dyn Writer,
        warnings: &mut Warnings,
    ) -> Result<(), Error> {
        output::stream_json(&mut self.open(vec![input], warnings)?, out, warnings)
    }

    fn to_bytes(
        &self,
        json: &str,
        to: Option<To>,
        warnings: &mut Warnings,
    ) -> Result<Vec<u8>, Error> {
        let encoded = Request::parse(INPUT_NAME, json, to)?.run(self, warnings)?;
        Ok(self.written(encoded, to))
    }
}

impl Decoder {
    pub(super) fn compile(
        options: impl Compile<Compiled: Encode + 'static>,
    ) -> Result<Decoder, Error> {
        let mut warnings = Warnings::default();
        let compiled = stack::deep(|| options.compile(&mut warnings))?.map_err(words::error)?;
        let schema_warnings = messages(warnings).collect();
        let format = Arc::new(DropsDeep::new(Box::new(compiled) as Box<dyn Codec>));
        Ok(Decoder { format, schema_warnings, encoding: None })
    }

    /// States how the data is written: that which is decoded, as `--from` does, and that which is
    /// encoded, as `--to` does.
    ///
    /// ```
    /// let decoder = decode::Epee::new().compile()?.encoding(decode::Encoding::Base64);
    /// assert_eq!(decoder.decode("AREBAQEBAgEBAA==")?.json(), "{}");
    /// assert_eq!(decoder.encode("{}")?.bytes(), b"AREBAQEBAgEBAA==\n");
    /// # Ok::<(), decode::Error>(())
    /// ```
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

    /// Decodes one input to JSON in memory, which [`Decoded::deserialize`] reads into your own
    /// types. A large input is read where it lies, and not copied first.
    ///
    /// ```
    /// #[derive(serde::Deserialize)]
    /// struct Reply {
    ///     ok: bool,
    /// }
    ///
    /// let decoder = decode::Epee::new().compile()?;
    /// let reply: Reply = decoder.decode("011101010101020101 04 026f6b 0b01")?.deserialize()?;
    /// assert!(reply.ok);
    /// # Ok::<(), decode::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the data is invalid, or does not fit the options.
    pub fn decode(&self, data: impl AsRef<[u8]>) -> Result<Decoded, Error> {
        self.decode_to_memory(data.as_ref())
    }

    /// Writes the JSON of [`decode`](Self::decode) and a line end to `out` as it is made, and
    /// returns the warnings. It writes in large blocks, so `out` needs no buffer, and then flushes.
    ///
    /// ```
    /// let decoder = decode::Epee::new().compile()?;
    /// let mut out = Vec::new();
    /// let warnings = decoder.decode_to("011101010101020101 04 026f6b 0b01", &mut out)?;
    /// assert_eq!(out, b"{\"ok\":true}\n");
    /// assert!(warnings.is_empty());
    /// # Ok::<(), decode::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for `decode`; a part of the JSON may have been written by then. If `out` fails, it is not
    /// called again, and the error is [`Unwritable`](crate::ErrorKind::Unwritable), with the
    /// [`io::Error`] as its [`source`](std::error::Error::source).
    pub fn decode_to(
        &self,
        data: impl AsRef<[u8]>,
        mut out: impl io::Write + Send,
    ) -> Result<Vec<String>, Error> {
        let mut writer = Fallible { out: &mut out, outcome: Ok(()) };
        let warnings = self.stream(data.as_ref(), &mut writer);
        writer.outcome.map_err(Error::unwritable)?;
        warnings
    }

    /// Turns JSON, as it is decoded, back into the bytes that `decode encode` writes to a pipe.
    ///
    /// | Format | Without an [`encoding`](Self::encoding) | With `Raw`, `Hex` or `Base64` |
    /// |---|---|---|
    /// | epee, psibase | the bytes | the bytes |
    /// | store, rows | logs, as JSON | an error |
    /// | store, a record, field or word | the bytes | the bytes |
    /// | neo, records | lines of `KEY: VALUE` in hex | such lines; `Raw` is an error |
    /// | neo, a value of a type | the bytes, in hex | the bytes |
    /// | near | all keys and values, as JSON | the bytes of `STATE`, if it is the only key |
    ///
    /// Hex and base64 end in a line end.
    ///
    /// ```
    /// let decoder = decode::Epee::new().typed().compile()?;
    /// let storage = std::fs::read("testdata/epee/vote.bin")?;
    /// assert_eq!(decoder.encode(decoder.decode(&storage)?.json())?.bytes(), storage);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the JSON is invalid, or does not fit the schema.
    pub fn encode(&self, json: impl AsRef<[u8]>) -> Result<Encoded, Error> {
        self.encode_slice(json.as_ref())
    }

    fn encode_slice(&self, json: &[u8]) -> Result<Encoded, Error> {
        let to = self.encoding.and_then(|encoding| match encoding {
            input::Encoding::Raw => Some(To::Raw),
            input::Encoding::Hex => Some(To::Hex),
            input::Encoding::Base64 => Some(To::Base64),
            input::Encoding::Json => None,
        });
        let (bytes, warnings) = self.run(|warnings| {
            self.format.to_bytes(&text::decode(json).in_file(INPUT_NAME)?, to, warnings)
        })?;
        Ok(Encoded { bytes, warnings })
    }

    fn decode_to_memory(&self, data: &[u8]) -> Result<Decoded, Error> {
        let mut json = Vec::new();
        let warnings = self.decode_into(data, &mut json)?;
        json.truncate(json.trim_ascii_end().len());
        let json = String::from_utf8(json).expect("the JSON sink writes only UTF-8");
        Ok(Decoded { json, warnings })
    }

    fn stream(&self, data: &[u8], writer: &mut Fallible<'_>) -> Result<Vec<String>, Error> {
        let warnings = self.decode_into(data, writer)?;
        if !writer.has_failed() {
            writer.outcome = writer.out.flush();
        }
        Ok(warnings)
    }

    fn decode_into(
        &self,
        data: &[u8],
        out: &mut (dyn Writer + Send),
    ) -> Result<Vec<String>, Error> {
        let ((), warnings) = self.run(|warnings| {
            let mut decode =
                |input: Result<Input, Error>| self.format.to_json(input?, out, warnings);
            if data.len() < LEND_FROM {
                return decode(Input::from_few(INPUT_NAME, data, self.encoding));
            }
            input::lend(data, |bytes| decode(Input::from_shared(INPUT_NAME, bytes, self.encoding)))
        })?;
        Ok(warnings)
    }

    /// Runs `work` on a deep stack, and puts what it says into the library's words.
    fn run<T: Send>(
        &self,
        work: impl FnOnce(&mut Warnings) -> Result<T, Error> + Send,
    ) -> Result<(T, Vec<String>), Error> {
        let mut warnings = Warnings::default();
        let outcome = stack::deep(|| work(&mut warnings))?.map_err(words::error)?;
        Ok((outcome, self.schema_warnings.iter().cloned().chain(messages(warnings)).collect()))
    }
}

impl fmt::Debug for Decoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Decoder").field("encoding", &self.encoding).finish_non_exhaustive()
    }
}

/// A program's writer, which is left alone after its first failure.
struct Fallible<'w> {
    out: &'w mut (dyn io::Write + Send),
    outcome: io::Result<()>,
}

impl Writer for Fallible<'_> {
    fn write(&mut self, bytes: &[u8]) {
        if !self.has_failed() {
            self.outcome = self.out.write_all(bytes);
        }
    }

    fn has_failed(&self) -> bool {
        self.outcome.is_err()
    }
}

/// The warnings without the notes, which are for people at a terminal.
fn messages(warnings: Warnings) -> impl Iterator<Item = String> {
    let lines = warnings.into_lines().into_iter();
    lines.filter(|(level, _)| *level == Level::Warning).map(|(_, text)| words::message(&text))
}
