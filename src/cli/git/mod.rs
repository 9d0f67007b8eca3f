//! A revision of a repository, read with the user's own git. Only commands that write nothing are
//! run, so the work tree and the index stay as they are.
//!
//! A file of a revision has the path that it would have in the work tree: absolute, or from the
//! current folder.

mod command;
mod commit;
mod tree;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use crate::diagnostic::wording::quote;
use crate::diagnostic::{Error, Result};
use crate::input::{Files, SchemaFile, Snapshot};
use commit::Commit;
use tree::Tree;

pub(super) struct Revision {
    commit: Arc<Commit>,
}

impl Revision {
    /// Opens `revision` of the repository that holds `folder`.
    pub(super) fn open(revision: &str, folder: &Path) -> Result<Revision> {
        let root = root_of(folder)?;
        let id = commit_id(revision, &root)?;
        Ok(Revision { commit: Arc::new(Commit::open(revision, &id, root)?) })
    }

    /// The top folder of the work tree, as a canonical path.
    pub(super) fn root(&self) -> &Path {
        self.commit.root()
    }

    pub(super) fn files(&self) -> Files {
        Files::Snapshot(self.commit.clone())
    }

    /// The file that was at `path`. It is named `REVISION:path`, and imports from this revision.
    pub(super) fn schema(&self, path: &Path) -> Result<SchemaFile> {
        SchemaFile::open_with_zip_in(&self.files(), path)
    }

    /// The bytes that were at `path`, as they were stored.
    pub(super) fn content(&self, path: &Path) -> Result<Vec<u8>> {
        self.commit.read(path)
    }

    /// The files that may differ from the revision's, or are gone. Each starts with [`Revision::root`].
    pub(super) fn changed(&self) -> Result<HashSet<PathBuf>> {
        let mut changed = HashSet::default();
        for tree in self.commit.trees() {
            let listing = differences(tree, &["--name-only"])?;
            let names = listing.split(|&byte| byte == 0).filter(|name| !name.is_empty());
            changed.extend(names.map(|name| tree.root.join(command::path(name))));
        }
        Ok(changed)
    }

    /// The files that were at or below `path`, in order, each as a path that starts with `path`.
    /// Submodules below it are entered, and links to folders are not.
    pub(super) fn list(&self, path: &Path) -> Vec<PathBuf> {
        self.commit.list(path)
    }

    /// For each file that git sees as renamed since the revision, its path now and its path then.
    /// Both start with [`Revision::root`].
    pub(super) fn renames(&self) -> Result<HashMap<PathBuf, PathBuf>> {
        let mut renames = HashMap::default();
        for tree in self.commit.trees() {
            let listing =
                differences(tree, &["--find-renames", "--diff-filter=R", "--name-status"])?;
            let fields: Vec<&[u8]> = listing.split(|&byte| byte == 0).collect();
            let path = |field| tree.root.join(command::path(field));
            renames
                .extend(fields.as_chunks().0.iter().map(|&[_, then, now]| (path(now), path(then))));
        }
        Ok(renames)
    }
}

/// How the work tree differs from `tree`, apart from its submodules. Unlike `git diff`, this never
/// refreshes the index.
fn differences(tree: &Tree, options: &[&str]) -> Result<Vec<u8>> {
    let start = ["diff-index", "-z", "--ignore-submodules"];
    let end = ["--end-of-options", &tree.commit, "--"];
    command::output(&tree.root, &[&start, options, &end].concat())
}

fn root_of(folder: &Path) -> Result<PathBuf> {
    let folder = if folder.as_os_str().is_empty() { Path::new(".") } else { folder };
    let unreadable = |cause| Error::io(format_args!("read {}", folder.display()), &cause);
    let folder = folder.canonicalize().map_err(unreadable)?;
    match command::answer(&folder, &["rev-parse", "--show-toplevel"])? {
        Ok(line) => {
            let root = command::path(line.strip_suffix(b"\n").unwrap_or(&line));
            root.canonicalize().map_err(unreadable)
        }
        Err(complaint) if complaint.starts_with("not a git repository") => {
            Err(Error::usage(format!("{} is not in a git repository", folder.display()))
                .help("without one, compare two schemas with --against"))
        }
        Err(complaint) => Err(Error::unreadable(format!(
            "git cannot open the repository of {}: {complaint}",
            folder.display()
        ))),
    }
}

fn commit_id(revision: &str, root: &Path) -> Result<String> {
    let verify = |name: &str| -> Result<Option<String>> {
        let arguments = ["rev-parse", "--verify", "--quiet", "--end-of-options", name];
        let line = command::answer(root, &arguments)?.unwrap_or_default();
        let id = String::from_utf8_lossy(line.trim_ascii()).into_owned();
        // `^main` is answered with `^` and an id.
        Ok((!id.is_empty() && id.bytes().all(|byte| byte.is_ascii_hexdigit())).then_some(id))
    };
    // It takes two steps, since `:/text` would take the suffix for more text to search for.
    if let Some(object) = verify(revision)?
        && let Some(commit) = verify(&format!("{object}^{{commit}}"))?
    {
        return Ok(commit);
    }
    Err(Error::usage(format!("git knows no revision {}", quote(revision)))
        .help("a shallow clone lacks other branches and older commits: fetch the one that you need")
        .help("in GitHub Actions, give actions/checkout `fetch-depth: 0`"))
}
