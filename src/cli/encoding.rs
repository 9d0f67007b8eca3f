//! What `decode encode` asks of each format's options.

use std::path::Path;

use clap::{Args, ValueEnum};

use crate::diagnostic::{Error, Result, Warnings};
use crate::json::Json;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum To {
    Raw,
    Hex,
    Base64,
}

/// What an encoder made.
pub(super) enum Encoded {
    Bytes(Vec<u8>),
    /// JSON or lines, which are printed as they are.
    Text(String),
}

/// What an encoder is asked to do.
pub(super) struct Request<'a> {
    /// The JSON values of the input. There is at least one.
    pub(super) values: &'a [Json<'a>],
    pub(super) path: Option<&'a Path>,
    pub(super) to: Option<To>,
}

impl<'a> Request<'a> {
    pub(super) fn one_value(&self) -> Result<&'a Json<'a>> {
        match self.values {
            [value] => Ok(value),
            values => {
                Err(Error::invalid("the input must be one JSON value")
                    .expected("one", values.len()))
            }
        }
    }

    /// Records come in an array, or one after another.
    pub(super) fn records(&self) -> &'a [Json<'a>] {
        if let [Json::Array(records)] = self.values { records } else { self.values }
    }
}

/// A format's own options for `encode`.
pub(super) trait EncodeArgs: Args {
    /// What `--to hex` starts with, in the format's own tools.
    const HEX_PREFIX: &str = "";

    /// How bytes are written without `--to`, if not by where they go.
    const DEFAULT_ENCODING: Option<To> = None;

    fn encode(&self, request: &Request<'_>, warnings: &mut Warnings) -> Result<Encoded>;
}
