//! What a run has to say beside its result: errors, warnings, and the findings of `check`.

mod error;
mod finding;
mod part;
mod path;
mod source;
mod span;
mod warnings;
pub(crate) mod wording;

pub use error::{Error, ErrorKind};
pub(crate) use error::{Excerpt, Locate, Result};
pub use finding::Severity;
pub(crate) use finding::{Finding, Findings, Rule, rules};
pub(crate) use part::Part;
pub(crate) use path::{Step, format_path};
pub(crate) use source::{Place, SourceFile};
pub(crate) use span::Span;
pub(crate) use warnings::{Level, Listener, Warnings};
