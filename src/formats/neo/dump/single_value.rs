//! Reads an input that is one stored value, with no key.

use serde::Deserialize;
use serde_json::Value;

use crate::binary::base64;
use crate::diagnostic::{Error, Locate, Result, Warnings};
use crate::input::{Bytes, Candidates, Encoding, Input, http, text};
use crate::json::reply::{self, Loose};

#[derive(Default, Deserialize)]
#[serde(default, bound(deserialize = "'de: 'a"))]
struct Reply<'a> {
    result: Loose<'a>,
    error: Option<Value>,
}

/// The bytes that an input stands for, or the result of a `getstorage` or `getstate` reply.
pub(crate) fn single_value(input: &mut Input, warnings: &mut Warnings) -> Result<Bytes> {
    let bytes = http::without_head(input.read_all()?, input.encoding).in_file(&input.name)?;
    let text =
        text::printable(&bytes).filter(|_| matches!(input.encoding, None | Some(Encoding::Json)));
    // A stored value may itself be JSON text, so only a reply is opened.
    let is_reply = |text: &&str| {
        reply::starts_like_json(text)
            && (text.contains("\"result\"") || text.contains("\"jsonrpc\""))
    };
    match text.as_deref().filter(is_reply) {
        Some(text) => result_of(text).map(Bytes::from).in_file(&input.name),
        None => Candidates::of_content(input, bytes).likeliest(warnings),
    }
}

fn result_of(text: &str) -> Result<Vec<u8>> {
    match &reply::documents::<Reply<'_>>(text)?[..] {
        [Loose::Object(only)] => match &only.error {
            Some(error) => Err(reply::node_error(error)),
            None => only
                .result
                .expect_str("one stored value in base64")
                .and_then(base64::decode)
                .in_field("result"),
        },
        _ => Err(Error::invalid("the input must be one reply, with one stored value")),
    }
}
