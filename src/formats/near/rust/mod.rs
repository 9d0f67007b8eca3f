//! Contracts of near-sdk-rs, which store Borsh. The schema is the contract's source.
//!
//! `schema` resolves the source into `types`. `borsh` reads one stored value, `discover` follows
//! the descriptors in it to every collection, and `decode` shows the result. `leaf` spells single
//! values, and `hexdump` gives each field its bytes.

mod borsh;
mod chosen;
mod collection;
mod compat;
mod decode;
mod discover;
mod encode;
mod fixed_keys;
mod hexdump;
mod leaf;
mod schema;
mod types;

pub(super) use compat::compare;
pub(super) use decode::{is_state, show};
pub(super) use encode::encode;
pub(super) use fixed_keys::encode_fixed_keys;
pub(super) use types::Schema;

/// The member under which a state that is not an object is shown.
const WRAPPED_STATE: &str = "$state";
