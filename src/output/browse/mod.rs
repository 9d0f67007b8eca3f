//! `-o browse`: a document on a full screen, with its bytes.

#[allow(dead_code, unused_imports)]
pub(crate) mod model;
#[allow(dead_code)]
mod state;

#[allow(unused_imports)]
pub(crate) use state::{Browser, Effect, Input, Key};
