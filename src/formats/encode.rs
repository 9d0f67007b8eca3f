//! What the command line and the library ask of a format in order to encode.

use crate::binary::base64;
use crate::diagnostic::{Error, ErrorKind, Locate, Result, Warnings};
use crate::json::Json;

/// How bytes are written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum To {
    Raw,
    Hex,
    Base64,
}

impl To {
    pub(crate) const ALL: [To; 3] = [To::Raw, To::Hex, To::Base64];

    pub(crate) fn name(self) -> &'static str {
        ["raw", "hex", "base64"][self as usize]
    }
}

/// What an encoder made.
pub(crate) enum Encoded {
    Bytes(Vec<u8>),
    /// JSON or lines, which are written as they are.
    Text(String),
}

/// Compiled options that turn JSON back into what it was decoded from.
pub(crate) trait Encode {
    /// What hex starts with, in the format's own tools.
    const HEX_PREFIX: &str = "";

    /// How bytes are written if the user does not say, wherever they go.
    const DEFAULT_TO: Option<To> = None;

    fn encode(&self, request: &Request<'_>, warnings: &mut Warnings) -> Result<Encoded>;

    /// The `encoded` as it is to be written. Bytes are raw, unless `to` or the format says
    /// otherwise.
    fn written(&self, encoded: Encoded, to: Option<To>) -> Vec<u8> {
        match (encoded, to.or(Self::DEFAULT_TO)) {
            (Encoded::Text(text), _) => text.into(),
            (Encoded::Bytes(bytes), Some(To::Raw) | None) => bytes,
            (Encoded::Bytes(bytes), Some(To::Hex)) => {
                format!("{}{}\n", Self::HEX_PREFIX, const_hex::encode(bytes)).into()
            }
            (Encoded::Bytes(bytes), Some(To::Base64)) => (base64::encode(&bytes) + "\n").into(),
        }
    }
}

/// What an encoder is asked to do.
pub(crate) struct Request<'a> {
    /// What messages call the input.
    name: &'a str,
    /// The JSON values of the input. There is at least one.
    pub(super) values: Vec<Json<'a>>,
    /// What the user stated. In some formats it also chooses between one value and a whole dump.
    pub(super) to: Option<To>,
}

impl<'a> Request<'a> {
    pub(crate) fn parse(name: &'a str, text: &'a str, to: Option<To>) -> Result<Self> {
        let values = Json::parse_sequence(text).in_file(name)?;
        if values.is_empty() {
            return Err(Error::invalid("the input is empty").in_file(name));
        }
        Ok(Request { name, values, to })
    }

    /// Encodes the values as `format`, and names the input in an error that is its fault.
    pub(crate) fn run(&self, format: &impl Encode, warnings: &mut Warnings) -> Result<Encoded> {
        format.encode(self, warnings).map_err(|error| {
            let is_in_input =
                error.kind() == ErrorKind::Invalid && error.details().findings.is_empty();
            if is_in_input { error.in_file(self.name) } else { error }
        })
    }

    pub(super) fn one_value(&self) -> Result<&Json<'a>> {
        match &self.values[..] {
            [value] => Ok(value),
            values => {
                Err(Error::invalid("the input must be one JSON value")
                    .expected("one", values.len()))
            }
        }
    }

    /// Records come in an array, or one after another.
    pub(super) fn records(&self) -> &[Json<'a>] {
        if let [Json::Array(records)] = &self.values[..] { records } else { &self.values }
    }
}
