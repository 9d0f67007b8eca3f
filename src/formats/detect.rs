//! Telling from a file's content which format it belongs to.

use std::sync::LazyLock;

use super::{Format, epee, store};
use crate::input::{Bytes, Readings, SchemaFile, http, text};
use crate::model::{SourceFile, Warnings};
use crate::syntax::{Node, jsonc};

/// The format that a file is a schema of.
pub(crate) fn schema_format(file: &SchemaFile) -> Option<Format> {
    let t = text::decode(&file.bytes).ok()?;
    if t.contains("\"epee\"") {
        return Some(Format::Epee);
    }
    Some(Format::Store)
}
