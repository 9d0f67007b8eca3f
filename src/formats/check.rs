//! Checks a schema of any format, for the command and the library alike.

use super::{Format, detect, epee, near, neo, psibase, store};
use crate::diagnostic::{Error, Findings, Result};
use crate::input::SchemaFile;

/// The format of `file`, which the `old` schema must share. A search may have `found` it already,
/// and a file too broken to tell is taken for what the old one is.
pub(crate) fn format_to_check(
    file: &SchemaFile,
    old: Option<&SchemaFile>,
    found: Option<Format>,
) -> Result<Format> {
    let old_format = old.and_then(detect::schema_format);
    let Some(format) = found.or_else(|| detect::schema_format(file)).or(old_format) else {
        if file.bytes.trim_ascii().is_empty() {
            return Err(Error::invalid("the file is empty").in_file(&file.name));
        }
        return Err(Error::invalid("this is not a schema of any known format")
            .in_file(&file.name)
            .help("name its format with --format, to see what is wrong with it"));
    };
    match old.zip(old_format) {
        Some((old, old_format)) if old_format != format => Err(Error::invalid(format!(
            "the format of {} is {format}, but that of {} is {old_format}",
            file.name, old.name
        ))),
        _ => Ok(format),
    }
}

impl Format {
    /// Every fault of a schema and, given the `old` one, every change that breaks old data.
    /// It is an error if the old schema cannot be read. `source` is for NEAR's Rust contracts.
    pub(crate) fn check(
        self,
        file: &SchemaFile,
        old: Option<&SchemaFile>,
        source: &near::SourceOptions,
    ) -> Result<Findings> {
        if self != Format::Psibase {
            [file].into_iter().chain(old).try_for_each(SchemaFile::refuse_zip)?;
        }
        match self {
            Format::Epee => epee::check(file, old),
            Format::Near => near::check(file, old, source),
            Format::Neo => neo::check(file, old),
            Format::Psibase => psibase::check(file, old),
            Format::Store => store::check(file, old),
        }
    }
}
