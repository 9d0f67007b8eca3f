//! Contracts of near-sdk-js, which store `JSON.stringify` text.
//!
//! `descriptor` recognises collections in that text, `discover` finds their keys, and `decode`
//! shows the result. `chosen` finds the entries of `--key`, and `hexdump` the bytes of each value.
//! `sdk` has what differs between releases. A `schema` is optional.

mod chosen;
mod compat;
mod decode;
mod descriptor;
mod discover;
mod encode;
mod hexdump;
mod schema;
mod sdk;

pub(super) use compat::compare;
pub(super) use decode::{is_state, show};
pub(super) use encode::encode;
pub(super) use schema::Schema;
pub(crate) use sdk::Sdk;

pub(super) const STATE_KEY: &[u8] = b"STATE";
