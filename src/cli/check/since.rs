//! `--since`: pairs each schema with what it was at a git revision.

use std::path::{Path, PathBuf};

use foldhash::{HashMap, HashSet};

use super::{Subject, paths, rules, search};
use crate::cli::console::Console;
use crate::cli::git::Revision;
use crate::diagnostic::{Findings, Level, Result, SourceFile};
use crate::formats::Format;
use crate::formats::discover::Listing;
use crate::input::SchemaFile;
use crate::syntax::rust::MANIFEST;

/// One revision, in each repository that a path leads to.
pub(super) struct History<'h> {
    revision: &'h str,
    /// The only format that is searched for, if there is one.
    format: Option<Format>,
    repositories: Vec<Repository>,
}

struct Repository {
    revision: Revision,
    /// For each renamed file, its absolute path now and then.
    renames: HashMap<PathBuf, PathBuf>,
    /// The absolute paths of the revision's files that may since have changed or gone.
    changed: HashSet<PathBuf>,
}

impl<'h> History<'h> {
    pub(super) fn new(revision: &'h str, format: Option<Format>) -> History<'h> {
        History { revision, format, repositories: Vec::new() }
    }

    fn repository(&mut self, path: &Path) -> Result<&Repository> {
        let root = paths::repository_of(path);
        let is_open = |open: &Repository| Some(open.revision.root()) == root.as_deref();
        if let Some(index) = self.repositories.iter().position(is_open) {
            return Ok(&self.repositories[index]);
        }
        let revision = Revision::open(self.revision, &paths::nearest_folder(path))?;
        let (mut renames, changed) = (revision.renames()?, revision.changed()?);
        follow_crates(&revision, &mut renames);
        Ok(self.repositories.push_mut(Repository { revision, renames, changed }))
    }

    /// Pairs the `subjects` that the argument `scope` has led to, and adds those that were schemas
    /// there at the revision, whatever they look like now. `files` are those that the search saw.
    /// Returns a finding for each schema that is gone.
    pub(super) fn pair(
        &mut self,
        scope: &Path,
        files: &[PathBuf],
        subjects: &mut Vec<Subject>,
        console: &Console,
    ) -> Result<Findings> {
        let (name, only) = (self.revision, self.format);
        let repository = self.repository(scope)?;
        let mut removed = Findings::default();
        let former = match scope.is_file() {
            true => Vec::new(),
            false => repository.unpaired_schemas(scope, files, subjects, console),
        };
        for (then, format) in former {
            if only.is_some_and(|only| only != format) {
                continue;
            }
            match repository.path_now(&then) {
                Some(now) => subjects.push(Subject::found(&now, format)),
                None => {
                    let place = SourceFile::derived(then.to_string_lossy(), "").start();
                    let message = format!("this {format} schema was there at {name}, and is gone");
                    let help = "if it has moved, `git add` its new place, so that git can tell";
                    removed.add(rules::SCHEMA_REMOVED, &place, message).help(help.to_owned());
                }
            }
        }
        for subject in subjects {
            subject.earlier = repository.earlier(subject);
        }
        Ok(removed)
    }
}

/// Adds the manifests of the crates whose source has moved. A manifest is so short that a few edits
/// hide its move from git.
fn follow_crates(revision: &Revision, renames: &mut HashMap<PathBuf, PathBuf>) {
    let manifest_of = |source: &Path| {
        Some(source.ancestors().find(|folder| folder.ends_with("src"))?.with_file_name(MANIFEST))
    };
    let moves = renames.iter().filter_map(|(now, then)| manifest_of(now).zip(manifest_of(then)));
    let mut moves = Vec::from_iter(moves);
    moves.sort();
    let earlier = revision.files();
    for (now, then) in moves {
        if now.is_file() && !earlier.is_file(&now) && earlier.is_file(&then) && !then.is_file() {
            renames.entry(now).or_insert(then);
        }
    }
}

impl Repository {
    /// The schemas that were in `scope` and are none of the `subjects`, because they have changed
    /// since, or because the search has not `seen` them.
    fn unpaired_schemas(
        &self,
        scope: &Path,
        seen: &[PathBuf],
        subjects: &[Subject],
        console: &Console,
    ) -> Vec<(PathBuf, Format)> {
        let mut files = self.revision.list(scope);
        files.retain(|file| {
            !file.strip_prefix(scope).is_ok_and(|inner| inner.iter().any(search::is_skipped))
        });
        files.sort();
        let read = |path: &Path, _| self.revision.content(path);
        let listing = Listing { folder: scope, files: &files, read: &read };

        let paired: HashSet<PathBuf> =
            subjects.iter().map(|subject| self.path_then(&subject.path)).collect();
        let top = paths::absolute(scope);
        let mut schemas = Vec::new();
        for file in &files {
            let absolute = paths::tidy(&top.join(file.strip_prefix(scope).unwrap_or(file)));
            // A crate can stop being a contract while its manifest stays the same.
            let may_differ = self.changed.contains(&absolute) || file.ends_with(MANIFEST);
            // The search obeys ignore patterns, which git does not apply to the files that it tracks.
            let is_ignored = || seen.binary_search(file).is_err() && file.is_file();
            if (may_differ || is_ignored()) && !paired.contains(&absolute) {
                match listing.schema_format(file) {
                    Ok(format) => schemas.extend(format.map(|format| (file.clone(), format))),
                    Err(error) => {
                        console.say(Level::Warning, &format!("{error}; it is taken for no schema"));
                    }
                }
            }
        }
        schemas
    }

    /// The absolute path that the file at `now` had.
    fn path_then(&self, now: &Path) -> PathBuf {
        let now = paths::absolute(now);
        self.renames.get(&now).cloned().unwrap_or(now)
    }

    fn path_now(&self, then: &Path) -> Option<PathBuf> {
        let absolute = paths::absolute(then);
        match self.renames.iter().find(|&(_, old)| *old == absolute) {
            Some((now, _)) => Some(paths::from_current(now)),
            None => then.is_file().then(|| then.to_owned()),
        }
    }

    /// What `subject` was, unless it is new.
    fn earlier(&self, subject: &Subject) -> Option<Result<SchemaFile>> {
        let then = self.path_then(&subject.path);
        self.revision.files().is_file(&then).then(|| self.revision.schema(&then))
    }
}
