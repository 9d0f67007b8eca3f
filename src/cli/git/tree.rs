//! The entries of one commit of one repository, and their content.

use std::collections::BTreeMap;
use std::io;
use std::ops::Bound;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, OnceLock, PoisonError};

use foldhash::HashMap;

use super::command::{self, Objects};
use crate::diagnostic::Result;

#[derive(Debug)]
pub(super) struct Tree {
    /// The top folder of the work tree.
    pub(super) root: PathBuf,
    pub(super) commit: String,
    /// By their paths from `root`.
    entries: BTreeMap<PathBuf, Entry>,
    contents: Mutex<Contents>,
}

/// Each holds the id of its object.
#[derive(Debug)]
pub(super) enum Entry {
    Folder,
    File(String),
    Link(String),
    Submodule(Submodule),
}

#[derive(Debug)]
pub(super) struct Submodule {
    commit: String,
    /// It is read when a path first leads there.
    tree: OnceLock<Option<Box<Tree>>>,
}

impl Submodule {
    /// Its tree, if it is checked out at `root` and the commit has been fetched.
    pub(super) fn checked_out(&self, root: &Path) -> Option<&Tree> {
        // Without a `.git` of its own, git would answer for the repository around it.
        let read = || root.join(".git").exists().then(|| Tree::read(root.into(), &self.commit));
        self.tree.get_or_init(|| read()?.ok().map(Box::new)).as_deref()
    }
}

#[derive(Debug, Default)]
struct Contents {
    objects: Option<Objects>,
    /// The crates of a workspace all ask for the same manifests and libraries.
    by_id: HashMap<String, Vec<u8>>,
}

impl Tree {
    pub(super) fn read(root: PathBuf, commit: &str) -> Result<Tree> {
        let arguments = ["ls-tree", "-r", "-t", "-z", "--full-tree", "--end-of-options", commit];
        let listing = command::output(&root, &arguments)?;
        let entries = listing.split(|&byte| byte == 0).filter_map(entry).collect();
        Ok(Tree { root, commit: commit.to_owned(), entries, contents: Mutex::default() })
    }

    /// The entry at `path`, which is absolute and leads through no link.
    pub(super) fn get(&self, path: &Path) -> Option<&Entry> {
        self.entries.get(path.strip_prefix(&self.root).ok()?)
    }

    /// The entries below `folder`, by their paths from it.
    pub(super) fn below(&self, folder: &Path) -> Vec<(&Path, &Entry)> {
        let Ok(folder) = folder.strip_prefix(&self.root) else { return Vec::new() };
        (self.entries.range::<Path, _>((Bound::Excluded(folder), Bound::Unbounded)))
            .map_while(|(path, entry)| Some((path.strip_prefix(folder).ok()?, entry)))
            .collect()
    }

    /// This tree, and those of the submodules that are checked out in it, at any depth.
    pub(super) fn with_submodules(&self) -> Vec<&Tree> {
        let inner = self.entries.iter().filter_map(|(path, entry)| match entry {
            Entry::Submodule(inner) => inner.checked_out(&self.root.join(path)),
            _ => None,
        });
        [self].into_iter().chain(inner.flat_map(Tree::with_submodules)).collect()
    }

    pub(super) fn content(&self, id: &str) -> io::Result<Vec<u8>> {
        let contents = &mut *self.contents.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = contents.by_id.get(id) {
            return Ok(known.clone());
        }
        // After a failure git may have ended, so then the next file starts it again.
        let mut objects = contents.objects.take().map_or_else(|| Objects::start(&self.root), Ok)?;
        let content = objects.read(id)?;
        contents.objects = Some(objects);
        contents.by_id.insert(id.to_owned(), content.clone());
        Ok(content)
    }
}

/// Reads `MODE TYPE ID`, a tab and a path.
fn entry(line: &[u8]) -> Option<(PathBuf, Entry)> {
    let tab = memchr::memchr(b'\t', line)?;
    let mut words = str::from_utf8(&line[..tab]).ok()?.split(' ');
    let (mode, id) = (words.next()?, words.nth(1)?.to_owned());
    let entry = match mode {
        "040000" => Entry::Folder,
        "120000" => Entry::Link(id),
        "160000" => Entry::Submodule(Submodule { commit: id, tree: OnceLock::new() }),
        _ => Entry::File(id),
    };
    Some((command::path(&line[tab + 1..]), entry))
}
