//! Telling from a file's content which format it belongs to.

use super::Format;
use crate::input::{SchemaFile, text};

/// The format that a file is a schema of.
pub(crate) fn schema_format(file: &SchemaFile) -> Option<Format> {
    text::decode(&file.bytes).ok()?.contains("\"epee\"").then_some(Format::Epee)
}
