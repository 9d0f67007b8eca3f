//! Reads one input, and tells whether it is a JSON document or one packed value.

use crate::diagnostic::{Locate, Result, Warnings};
use crate::input::{Bytes, Candidates, Encoding, Input, http, text};
use crate::json::{Json, reply};

pub(super) enum Dump {
    /// The text of a valid JSON object or array, such as a node's reply.
    Document(String),
    Packed(Bytes),
}

/// Reads an input. Where its encoding is ambiguous, `decodes` settles it by saying whether bytes
/// are a value of the selected type.
pub(super) fn read(
    input: &mut Input,
    warnings: &mut Warnings,
    mut decodes: impl FnMut(&[u8]) -> bool,
) -> Result<Dump> {
    let (mut bytes, name) = (input.read_all()?, &input.name);
    if bytes.starts_with(b"HTTP/") && !decodes(&bytes) {
        bytes = http::without_head(bytes, input.encoding).in_file(name)?;
    }
    let as_text = match input.encoding {
        Some(Encoding::Json) => Some(reply::body_text(&bytes).in_file(name)?),
        None => text::printable(&bytes),
        Some(_) => None,
    };
    if as_text.is_none()
        && input.encoding.is_none()
        && bytes.starts_with(b"{\"")
        && !decodes(&bytes)
    {
        text::utf8(&bytes).in_file(name)?;
    }
    if let Some(text) = as_text {
        let is_document = input.encoding.is_some() || reply::starts_like_json(&text);
        let fault = if is_document {
            Json::parse(&text).err()
        } else {
            http::web_page_error(text.as_bytes())
        };
        // Packed bytes can look like text by chance.
        let is_packed_too =
            (is_document || fault.is_some()) && input.encoding.is_none() && decodes(&bytes);
        match fault {
            Some(fault) if !is_packed_too => return Err(fault.in_file(name)),
            None if is_document => {
                if is_packed_too {
                    warnings.add(format!(
                        "{name} is read as json, but decodes as raw too; settle it with --from"
                    ));
                }
                return Ok(Dump::Document(text.into_owned()));
            }
            _ => {}
        }
    }
    Candidates::of_bytes(name, bytes, input.encoding).choose(warnings, decodes).map(Dump::Packed)
}
