//! Finds the schemas in a folder.

use std::ffi::OsStr;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use ignore::WalkBuilder;

use super::{Subject, paths};
use crate::cli::inputs;
use crate::diagnostic::wording::list;
use crate::diagnostic::{Error, Result};
use crate::formats::Format;
use crate::formats::discover::{Listing, is_named_as_schema};
use crate::input::SchemaFile;
use crate::syntax::rust::{self, MANIFEST};

/// Folders that hold other people's code, what was built, or git's own files.
const SKIPPED_FOLDERS: [&str; 3] = ["node_modules", "target", ".git"];

pub(super) fn is_skipped(name: &OsStr) -> bool {
    SKIPPED_FOLDERS.iter().any(|skipped| name == *skipped)
}

/// The files in `folder` and below it that git would not ignore, in order. What cannot be listed
/// is added to `failures`, since a schema may be there.
pub(super) fn files(folder: &Path, failures: &mut Vec<Error>) -> Vec<PathBuf> {
    // Without a repository, nothing tells how far up a `.gitignore` is meant for this folder.
    let is_in_repository = paths::repository_of(folder).is_some();
    let mut walk = WalkBuilder::new(paths::or_current(folder));
    walk.hidden(false).ignore(false).parents(is_in_repository).require_git(is_in_repository);
    walk.filter_entry(|entry| !is_skipped(entry.file_name()));

    let mut files = Vec::new();
    for entry in walk.build() {
        match entry {
            Ok(entry) if entry.path_is_symlink() => {
                let path = paths::tidy(entry.path());
                match fs::metadata(entry.path()) {
                    Ok(target) => files.extend(target.is_file().then_some(path)),
                    Err(cause) if is_named_as_schema(&path) => {
                        failures.push(Error::io(
                            format_args!("follow the link {}", path.display()),
                            &cause,
                        ));
                    }
                    Err(_) => {}
                }
            }
            Ok(entry) => {
                let is_file = entry.file_type().is_some_and(|kind| kind.is_file());
                files.extend(is_file.then(|| paths::tidy(entry.path())));
            }
            Err(error) if error.is_io() => {
                failures.push(Error::unreadable(format!("cannot search {error}")));
            }
            // git too goes on after a pattern that it cannot read.
            Err(_) => {}
        }
    }
    files.sort();
    files
}

/// The schemas among the `files` of `folder`.
pub(super) fn schemas(folder: &Path, files: &[PathBuf], failures: &mut Vec<Error>) -> Vec<Subject> {
    let listing = Listing { folder, files, read: &read_start };
    let mut found = Vec::new();
    for path in files {
        match listing.schema_format(path) {
            Ok(format) => found.extend(format.map(|format| Subject::found(path, format))),
            Err(error) => failures.push(error),
        }
    }
    found
}

/// A named folder that is a library crate stands for that crate if the search has found nothing. If
/// flags say how the crate is built, they are not for the contracts below it.
pub(super) fn prefer_own_crate(folder: &Path, has_source_flags: bool, found: &mut Vec<Subject>) {
    let own = folder.join(MANIFEST);
    let may_be_contract = || {
        fs::read_to_string(&own)
            .is_ok_and(|text| text.contains("[lib]") || text.contains("near-sdk"))
    };
    if found.iter().any(|subject| subject.path == own) {
        found.retain(|subject| {
            !has_source_flags || subject.path == own || !subject.path.ends_with(MANIFEST)
        });
    } else if found.is_empty()
        && let Ok(manifest) = rust::schema_path(paths::or_current(folder))
        && (has_source_flags || manifest == own && may_be_contract())
    {
        found.push(Subject::found(&manifest, Format::Near));
    }
}

/// Opens the schema of `--against`. A folder can only stand for a Rust contract, but advice about
/// Cargo is of no use where there is no crate.
pub(super) fn old_schema(argument: &Path) -> Result<SchemaFile> {
    inputs::schema_of_any_format(argument).map_err(|error| {
        if !argument.is_dir() {
            return error;
        }
        let folder = paths::tidy(argument);
        let files = files(&folder, &mut Vec::new());
        if files.iter().any(|file| file.ends_with(MANIFEST)) {
            return error;
        }
        let found = schemas(&folder, &files, &mut Vec::new());
        let names = list(found.iter().map(|subject| subject.path.display()));
        Error::usage(format!("--against takes one schema, and {} is a folder", argument.display()))
            .maybe_help((!found.is_empty()).then(|| format!("name one of its schemas: {names}")))
            .help("to compare every schema with a git revision, use --since REV")
    })
}

fn read_start(path: &Path, length: usize) -> Result<Vec<u8>> {
    let read = || -> io::Result<Vec<u8>> {
        let mut start = Vec::new();
        File::open(path)?.take(length as u64).read_to_end(&mut start)?;
        Ok(start)
    };
    read().map_err(|cause| Error::io(format_args!("read {}", path.display()), &cause))
}

pub(super) fn no_schema(folder: &Path) -> Error {
    let place = match folder.as_os_str().is_empty() {
        true => "the current folder".into(),
        false => folder.to_string_lossy(),
    };
    Error::usage(format!("there is no schema in {place}"))
        .help("a search finds MUD configs, NEAR contracts, psibase packages and JSON schemas")
        .help("it skips node_modules, target and what git ignores; name a file to check it anyway")
}
