//! The wire type of a JSON value that no definition speaks for.

use crate::diagnostic::{Error, Locate, Result};
use crate::formats::epee::wire::WireType;
use crate::json::Json;

/// The wire type of a value, or of all the elements of an array.
pub(super) fn wire_type(value: &Json<'_>) -> Result<WireType> {
    let Json::Array(elements) = value else { return element_type(value) };
    let mut common = None;
    for (index, element) in elements.iter().enumerate() {
        let own = element_type(element).in_element(index)?;
        common = Some(join(common.unwrap_or(own), own).in_element(index)?);
    }
    Ok(common.unwrap_or(WireType::U64))
}

fn element_type(value: &Json<'_>) -> Result<WireType> {
    match value {
        Json::Bool(_) => Ok(WireType::Bool),
        Json::Number(digits) if digits.contains(['.', 'e', 'E']) => Ok(WireType::F64),
        Json::Number(digits) if digits.starts_with('-') && *digits != "-0" => Ok(WireType::I64),
        Json::Number(_) => Ok(WireType::U64),
        Json::String(_) => Ok(WireType::String),
        Json::Object(_) => Ok(WireType::Object),
        Json::Array(_) => Err(Error::invalid("Portable Storage has no nested arrays")),
        Json::Null => {
            Err(Error::invalid("Portable Storage has no null").help("leave the member out"))
        }
    }
}

/// The type that holds values of both types.
fn join(a: WireType, b: WireType) -> Result<WireType> {
    const NUMBERS: [WireType; 3] = [WireType::U64, WireType::I64, WireType::F64];
    let rank = |wire| NUMBERS.iter().position(|&number| number == wire);
    match (rank(a), rank(b)) {
        (Some(a), Some(b)) => Ok(NUMBERS[a.max(b)]),
        _ if a == b => Ok(a),
        _ => {
            Err(Error::invalid("an array has elements of mixed types").expected(a.name(), b.name()))
        }
    }
}
