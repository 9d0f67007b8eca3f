//! What every layer shares: events and sinks, the byte cursor, errors, findings and limits.
//!
//! This layer uses no other.

mod cursor;
mod document;
mod error;
mod finding;
pub(crate) mod integer;
pub(crate) mod json_text;
pub(crate) mod limits;
mod memo;
pub(crate) mod parallel;
pub(crate) mod progress;
mod queue;
mod scalar;
mod short_text;
mod sink;
mod source;
pub(crate) mod stack;
pub(crate) mod teardown;
pub(crate) mod timestamp;
mod warnings;
pub(crate) mod wording;

pub(crate) use cursor::{Cursor, Span};
pub(crate) use document::{Document, Shape, TableFilter};
pub use error::{Error, ErrorKind};
pub(crate) use error::{Excerpt, Locate, Result};
pub(crate) use finding::{Finding, Findings, Rule, Severity, rules};
pub(crate) use memo::Memo;
pub(crate) use scalar::{Name, Scalar, Spelling};
pub(crate) use short_text::ShortText;
pub(crate) use sink::{Audience, Discard, DynSink, SETTING, Sink};
pub(crate) use source::{Place, SourceFile};
pub(crate) use warnings::{Level, Warnings};
