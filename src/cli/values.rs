//! Parsers for the values of options.

use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::binary::hex;

/// Accepts the `name` of one of `all`. This keeps clap's derives out of the other layers.
pub(super) fn one_of<T: Copy + Send + Sync>(
    all: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    let find = move |chosen: String| {
        all.iter().copied().find(|&value| name(value) == chosen).ok_or("not one of the choices")
    };
    PossibleValuesParser::new(all.iter().map(|&value| name(value))).try_map(find)
}

pub(super) fn quantity(text: &str) -> Result<u64, &'static str> {
    hex::parse_quantity(text).ok_or("it must be a number, in decimal or as 0x and hex")
}
