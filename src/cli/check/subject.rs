//! From the arguments of `check` to the schemas that they stand for.

use std::path::{Path, PathBuf};

use foldhash::HashSet;

use super::since::History;
use super::{Command, Outcome, paths, search};
use crate::cli::console::Console;
use crate::cli::inputs;
use crate::diagnostic::{Error, Findings, Result};
use crate::formats::Format;
use crate::input::SchemaFile;
use crate::syntax::rust;

/// A schema to check.
pub(super) struct Subject {
    pub(super) path: PathBuf,
    /// The format that a search took it for. One that the user has named has none.
    pub(super) found_as: Option<Format>,
    /// What it was at the revision of `--since`, unless it is new.
    pub(super) earlier: Option<Result<SchemaFile>>,
}

impl Subject {
    pub(super) fn named(path: &Path) -> Subject {
        Subject { path: path.to_owned(), found_as: None, earlier: None }
    }

    pub(super) fn found(path: &Path, format: Format) -> Subject {
        Subject { found_as: Some(format), ..Subject::named(path) }
    }

    pub(super) fn open(&self) -> Result<SchemaFile> {
        match self.found_as {
            Some(_) => SchemaFile::open_with_zip(&self.path),
            None => inputs::schema_of_any_format(&self.path),
        }
    }
}

impl Command {
    /// The schemas that the arguments lead to.
    pub(super) fn subjects(
        &self,
        has_source_flags: bool,
        outcome: &mut Outcome,
        console: &Console,
    ) -> Result<Vec<Subject>> {
        let mut history = self.since.as_deref().map(|revision| History::new(revision, self.format));
        let current = self.paths.is_empty().then_some(Path::new("."));
        let (mut all, mut seen) = (Vec::new(), HashSet::default());
        for argument in self.paths.iter().map(PathBuf::as_path).chain(current) {
            let scope = paths::tidy(argument);
            let is_searched =
                argument.is_dir() && argument != Path::new("-") && self.against.is_none();
            let (mut files, mut subjects) = (Vec::new(), Vec::new());
            if is_searched {
                files = search::files(&scope, &mut outcome.failures);
                subjects = search::schemas(&scope, &files, &mut outcome.failures);
                if current.is_none() {
                    search::prefer_own_crate(&scope, has_source_flags, &mut subjects);
                }
            } else if history.is_some() && argument.is_file() {
                // A workspace's manifest stands for its contract, and that is what has a history.
                match rust::schema_path(argument) {
                    Ok(path) => subjects.push(Subject::named(&path)),
                    Err(error) => {
                        outcome.failures.push(error);
                        continue;
                    }
                }
            } else if history.is_none() {
                subjects.push(Subject::named(argument));
            } else if argument.exists() || argument == Path::new("-") {
                return Err(Error::usage(
                    "--since needs files or folders, and a pipe has no history",
                )
                .help("compare a pipe with --against"));
            }

            let removed = match &mut history {
                Some(history) => history.pair(&scope, &files, &mut subjects, console)?,
                None => Findings::default(),
            };
            if let Some(format) = self.format {
                subjects.retain(|subject| subject.found_as.is_none_or(|own| own == format));
            }
            if subjects.is_empty() && !removed.any(|_| true) {
                match is_searched {
                    true => outcome.failures.push(search::no_schema(&scope)),
                    // Opening it says what is wrong.
                    false => subjects.push(Subject::named(argument)),
                }
            }
            outcome.findings.append(removed);
            subjects.retain(|subject| {
                seen.insert(paths::absolute(&subject.path)) || subject.found_as.is_none()
            });
            all.append(&mut subjects);
        }
        if all.is_empty() && outcome.failures.is_empty() {
            outcome.failures.push(Error::usage("there is no schema left to check"));
        }
        Ok(all)
    }
}
