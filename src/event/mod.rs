//! The events that a format sends, and that a view receives, in place of a tree.

mod document;
mod json;
mod pieces;
mod record;
mod scalar;
mod sink;

pub(crate) use document::{Document, Shape, TableFilter};
pub(crate) use pieces::Pieces;
pub(crate) use record::{OWNER_MEMBERS, SETTING, TRAILING};
pub(crate) use scalar::{Name, Scalar, Spelling};
pub(crate) use sink::{Audience, Discard, DynSink, Sink};
