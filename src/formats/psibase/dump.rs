//! Reads one input, and tells whether it is JSON documents or one packed value.

use std::borrow::Cow;

use crate::diagnostic::{Error, Locate, Result, Warnings};
use crate::input::{Bytes, Candidates, Encoding, Input, http, pasted, text};
use crate::json::{Json, reply};

pub(super) enum Dump {
    Json(Documents),
    Packed(Bytes),
}

/// Valid JSON documents in a row: one for a node's reply, and many for its log.
pub(super) struct Documents {
    pub(super) text: String,
    pub(super) count: usize,
    /// Whether a document is a service's schema, which was more likely meant for `-s`.
    pub(super) has_schema: bool,
}

impl Documents {
    fn parse(text: Cow<'_, str>) -> Result<Documents> {
        let (mut count, mut has_schema) = (0, false);
        for document in Json::parse_each(&text) {
            let document = document?;
            if count > 0 && !matches!(document, Json::Object(_) | Json::Array(_)) {
                let message = format!("something other than a document follows document {count}");
                return Err(
                    Error::invalid(message).expected("an object or an array", document.describe())
                );
            }
            count += 1;
            has_schema |= is_service(&document) || document.get("schema").is_some_and(is_service);
        }
        if count == 0 {
            return Err(Error::invalid("the JSON is empty"));
        }
        Ok(Documents { text: text.into_owned(), count, has_schema })
    }
}

fn is_service(document: &Json<'_>) -> bool {
    matches!(
        (document.get("service"), document.get("types")),
        (Some(Json::String(_)), Some(Json::Object(_)))
    )
}

/// Reads an input. Where its encoding is ambiguous, `decodes` settles it by saying whether bytes
/// are a value of the selected type. `has_selector` says that the call asks for packed bytes.
pub(super) fn read(
    input: &mut Input,
    has_selector: bool,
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
        // Most lines of `--lines` come this way, and have no encoding left to choose.
        Some(Encoding::Raw) if !bytes.is_empty() => return Ok(Dump::Packed(bytes)),
        Some(_) => None,
    };
    if as_text.is_none()
        && input.encoding.is_none()
        && bytes.starts_with(b"{\"")
        && !decodes(&bytes)
    {
        text::utf8(&bytes).in_file(name)?;
    }
    // Bytes that a program has printed can be valid JSON too, as `[1, 17]` is.
    let is_printed_bytes = |text: &str| {
        input.encoding.is_none()
            && pasted::is_printed_bytes(text)
            && (has_selector || Json::parse(text).is_err())
    };
    if let Some(text) = as_text.filter(|text| !is_printed_bytes(text)) {
        let documents = if input.encoding.is_some() || reply::starts_like_json(&text) {
            Some(Documents::parse(text))
        } else {
            http::web_page_error(text.as_bytes()).map(Err)
        };
        // Packed bytes can look like text by chance.
        let is_packed_too = documents.is_some() && input.encoding.is_none() && decodes(&bytes);
        match documents {
            Some(Err(fault)) if !is_packed_too => return Err(fault.in_file(name)),
            Some(Ok(documents)) => {
                if is_packed_too {
                    warnings.add(format!(
                        "{name} is read as json, but decodes as raw too; settle it with --from"
                    ));
                }
                return Ok(Dump::Json(documents));
            }
            _ => {}
        }
    }
    Candidates::of_content(input, bytes).choose(warnings, decodes).map(Dump::Packed)
}
