//! `-o browse`: a document on a full screen, with its bytes.
//!
//! `model` keeps the document, `state` what is selected in it, and `draw` turns both into a screen.

mod draw;
pub(crate) mod model;
mod state;

pub(crate) use state::{Browser, Effect, Input, Key};
