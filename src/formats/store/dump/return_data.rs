//! Reads the return data of a call from a JSON-RPC reply, the output of `cast call`, or bare bytes.

use crate::binary::hex;
use crate::diagnostic::{Locate, Result, Warnings};
use crate::formats::store::abi::{self, Parameter};
use crate::formats::store::word;
use crate::input::{Bytes, Candidates, Encoding, Input, http, pasted, text};
use crate::json::{Json, reply};

const PARTS: [&str; 3] = ["staticData", "encodedLengths", "dynamicData"];

/// Whether `text` is exactly one reply whose result is hex.
pub(crate) fn is_call_reply(text: &str) -> bool {
    reply::has_string_result(text)
        && Json::parse(text).is_ok_and(|reply| {
            reply
                .get("result")
                .and_then(Json::as_text)
                .is_some_and(|result| hex::has_prefix(&result))
        })
}

/// The return data in an input. If `is_record`, the input may list a record's three parts
/// separately, and they are then ABI-encoded as `getRecord` returns them.
pub(crate) fn read_return_data(
    input: &Input,
    bytes: Bytes,
    is_record: bool,
    warnings: &mut Warnings,
) -> Result<Bytes> {
    let encoding = input.encoding;
    let bytes = http::without_head(bytes, encoding)?;
    if let Some(text) = text::printable(&bytes).filter(|_| encoding != Some(Encoding::Raw)) {
        let is_json = reply::starts_like_json(&text) && !pasted::is_printed_bytes(&text);
        if is_json || encoding == Some(Encoding::Json) {
            return from_json(&Json::parse(&text)?, is_record).map(Bytes::from);
        }
        let lines: Vec<&str> =
            text.lines().map(str::trim).filter(|line| !line.is_empty()).take(4).collect();
        if let (Ok(parts), true) = (<[&str; 3]>::try_from(lines), is_record)
            && parts.iter().all(|part| hex::has_prefix(part) && hex::is_valid(part))
        {
            return join(parts.map(hex::decode)).map(Bytes::from);
        }
    }
    Candidates::of_content(input, bytes).likeliest(warnings)
}

fn from_json(value: &Json<'_>, is_record: bool) -> Result<Vec<u8>> {
    if let Some(error) = value.get("error").filter(|error| !error.is_null()) {
        let message = error.get("message").unwrap_or(error).as_text().unwrap_or_default();
        return Err(reply::node_error(&message.into()));
    }
    match value {
        Json::Array(parts) if is_record && parts.len() == PARTS.len() => {
            join([0, 1, 2].map(|index| parts[index].expect_hex()))
        }
        Json::Object(_) if is_record && value.get(PARTS[0]).is_some() => {
            join(PARTS.map(|name| value.expect_member(name)?.expect_hex()))
        }
        Json::Object(_) => value.required("result", Json::expect_hex),
        _ => Err(value.mismatch("a reply with a hex `result`, or the three parts of a record")),
    }
}

/// ABI-encodes a record's three parts, as `getRecord` returns them.
fn join([static_data, lengths, dynamic_data]: [Result<Vec<u8>>; 3]) -> Result<Vec<u8>> {
    let (static_data, lengths, dynamic_data) = (
        static_data.in_field(PARTS[0])?,
        lengths.in_field(PARTS[1])?,
        dynamic_data.in_field(PARTS[2])?,
    );
    Ok(abi::encode(&[
        Parameter::Bytes(&static_data),
        Parameter::Word(word::left_padded(&lengths).in_field(PARTS[1])?),
        Parameter::Bytes(&dynamic_data),
    ]))
}
