//! Keeps parsed manifests and libraries from one project to the next, since the contracts of a
//! workspace share most of theirs.

use std::cell::RefCell;
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use foldhash::{HashMap, HashSet};

use super::cfg::Configuration;
use super::manifest::{FILE_NAME, Manifest};
use super::parse::{Parsed, parse};
use super::tree::Fault;
use crate::diagnostic::Error;
use crate::input::{Files, SchemaFile};

/// Its clones share what it holds.
#[derive(Clone, Default)]
pub(crate) struct Cache {
    manifests: Arc<Memo<(), Arc<Manifest>>>,
    sources: Arc<Memo<Configuration, Parsed>>,
}

impl fmt::Debug for Cache {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Cache").finish_non_exhaustive()
    }
}

impl Cache {
    /// Like [`Manifest::read`].
    pub(super) fn manifest(&self, files: &Files, folder: &Path) -> Outcome<Arc<Manifest>> {
        let file = SchemaFile::open_in(files, &folder.join(FILE_NAME))?;
        self.manifests.get(&file, &(), || Ok(Manifest::parse(&file, folder).map(Arc::new)))
    }
}

/// One project's use of a [`Cache`] for the source of its dependencies.
pub(super) struct Libraries {
    cache: Cache,
    taken: RefCell<HashSet<String>>,
}

impl Libraries {
    pub(super) fn new(cache: &Cache) -> Libraries {
        Libraries { cache: cache.clone(), taken: RefCell::default() }
    }

    /// Like [`parse`]. Types are told apart by their addresses, so a file that two crates of one
    /// project include is parsed for each.
    pub(super) fn parse(&self, file: &SchemaFile, options: &Configuration) -> Outcome<Parsed> {
        match self.taken.borrow_mut().insert(file.name.clone()) {
            true => self.cache.sources.get(file, options, || parse(file, options)),
            false => parse(file, options),
        }
    }
}

/// The outer error is a failure of the system, and the inner one is a mistake in the file.
type Outcome<T> = Result<Result<T, Fault>, Error>;

/// What was made of each file.
struct Memo<Options, T>(Mutex<HashMap<NameAndPath, Entry<Options, T>>>);

/// The name tells the revision, and the path the repository.
type NameAndPath = (String, Option<PathBuf>);

struct Entry<Options, T> {
    /// The file may change between two calls of the library.
    bytes: Vec<u8>,
    made: Vec<(Options, Result<T, Fault>)>,
}

impl<Options, T> Default for Memo<Options, T> {
    fn default() -> Self {
        Memo(Mutex::default())
    }
}

impl<Options: Clone + PartialEq, T: Clone> Memo<Options, T> {
    fn get(
        &self,
        file: &SchemaFile,
        options: &Options,
        make: impl FnOnce() -> Outcome<T>,
    ) -> Outcome<T> {
        let mut entries = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let fresh = || Entry { bytes: file.bytes.clone(), made: Vec::new() };
        let entry = entries.entry((file.name.clone(), file.path.clone())).or_insert_with(fresh);
        if entry.bytes != file.bytes {
            *entry = fresh();
        }
        if let Some((_, known)) = entry.made.iter().find(|(own, _)| own == options) {
            return Ok(known.clone());
        }
        let made = make()?;
        entry.made.push((options.clone(), made.clone()));
        Ok(made)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_is_parsed_again_only_for_other_text_or_features_or_in_the_same_project() {
        let (cache, plain) = (Cache::default(), Configuration::default());
        let source = |libraries: &Libraries, text, options| {
            libraries.parse(&SchemaFile::from_text("lib.rs", text), options).unwrap().unwrap().0
        };
        let project = Libraries::new(&cache);
        let first = source(&project, "struct A;", &plain);
        let is_reused = |libraries: &Libraries, text, options| {
            Arc::ptr_eq(&first, &source(libraries, text, options))
        };
        let featured = plain.with_features(&["wide".to_owned()]);

        assert!(!is_reused(&project, "struct A;", &plain));
        assert!(!is_reused(&Libraries::new(&cache), "struct A;", &featured));
        assert!(is_reused(&Libraries::new(&cache), "struct A;", &plain));
        assert!(!is_reused(&Libraries::new(&cache), "struct B;", &plain));
    }
}
