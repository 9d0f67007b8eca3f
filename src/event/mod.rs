//! The events that a format sends, and that a view receives, in place of a tree.

pub(crate) mod call;
mod chunks;
mod document;
mod json;
mod lines;
mod record;
mod recording;
mod scalar;
mod sink;

pub(crate) use chunks::Chunks;
pub(crate) use document::{Document, Shape, TableFilter, matches_pattern};
pub(crate) use lines::Lines;
pub(crate) use record::{
    BLOCK, DELETED, FAILURE, OLD, OWNER_MEMBERS, ROW, SETTING, STATE, TRAILING, TRANSITION, UPDATE,
    VARIANT,
};
pub(crate) use recording::{Recorded, Recorder};
pub(crate) use scalar::{BytesFormat, Name, Scalar};
pub(crate) use sink::{Amount, Audience, Discard, DynSink, Sink};
