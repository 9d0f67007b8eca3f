//! Reading bytes, and converting them to and from text: integers, times, hex and base64.

pub(crate) mod base64;
mod cursor;
pub(crate) mod hex;
pub(crate) mod integer;
mod memo;
mod short_text;
pub(crate) mod timestamp;

pub(crate) use cursor::Cursor;
pub(crate) use memo::Memo;
pub(crate) use short_text::ShortText;
