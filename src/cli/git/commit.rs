//! Says what a path would lead to if a commit were checked out.
//!
//! Two things come from the disk, since no commit has them and a checkout would leave them as they
//! are: what is outside the repository, and a `node_modules` that was not committed. A link from
//! either into the repository leads back to the commit. Other ignored files, such as generated
//! ones, are not taken: they are made from today's source, and would hide a change.

use std::path::{Component, Path, PathBuf};
use std::{env, fs, io};

use super::command;
use super::tree::{Entry, Tree};
use crate::diagnostic::{Error, Result};
use crate::input::Snapshot;
use crate::limits::SYMBOLIC_LINKS;

#[derive(Debug)]
pub(super) struct Commit {
    /// What the user called it.
    revision: String,
    tree: Tree,
    current_folder: PathBuf,
}

/// What a path leads to.
#[derive(Clone, Copy)]
enum Found<'t> {
    Folder(&'t Tree),
    File(&'t Tree, &'t str),
    OnDisk,
    /// Anything in a submodule whose commit git does not have.
    Unfetched,
}

/// One name further along a path.
enum Step<'t> {
    To(Found<'t>),
    Link(PathBuf),
}

impl Commit {
    pub(super) fn open(revision: &str, id: &str, root: PathBuf) -> Result<Commit> {
        let current_folder = env::current_dir().and_then(fs::canonicalize);
        Ok(Commit {
            revision: revision.to_owned(),
            tree: Tree::read(root, id)?,
            current_folder: current_folder
                .map_err(|cause| Error::io("find the current folder", &cause))?,
        })
    }

    /// The commit's own tree, and those of its submodules.
    pub(super) fn trees(&self) -> Vec<&Tree> {
        self.tree.with_submodules()
    }

    pub(super) fn root(&self) -> &Path {
        &self.tree.root
    }

    pub(super) fn list(&self, path: &Path) -> Vec<PathBuf> {
        match self.find(path) {
            Some((folder, Found::Folder(tree))) => {
                let mut files = Vec::new();
                for (name, entry) in tree.below(&folder) {
                    let inner = path.join(name);
                    match entry {
                        Entry::File(_) => files.push(inner),
                        Entry::Link(_)
                            if matches!(self.find(&inner), Some((_, Found::File(..)))) =>
                        {
                            files.push(inner)
                        }
                        Entry::Submodule(_) => files.append(&mut self.list(&inner)),
                        Entry::Link(_) | Entry::Folder => {}
                    }
                }
                files
            }
            Some((_, Found::File(..))) => vec![path.to_owned()],
            _ => Vec::new(),
        }
    }

    /// What is at `path`, and its absolute path without links.
    fn find(&self, path: &Path) -> Option<(PathBuf, Found<'_>)> {
        let (real, found) = self.walk(path)?;
        Some((real, found?))
    }

    /// Like [`Commit::find`], where nothing may be at the end. The way may lead through folders
    /// that the commit lacks, as it does from a current folder that is new.
    fn walk(&self, path: &Path) -> Option<(PathBuf, Option<Found<'_>>)> {
        let mut path = self.current_folder.join(path);
        'links: for _ in 0..=SYMBOLIC_LINKS {
            let (mut real, mut trail) = (PathBuf::new(), Vec::new());
            let mut components = path.components();
            while let Some(component) = components.next() {
                match component {
                    Component::CurDir => {}
                    Component::ParentDir => trail.truncate(trail.len() - usize::from(real.pop())),
                    _ => {
                        real.push(component);
                        let parent = trail.last().copied().unwrap_or(Some(Found::OnDisk));
                        match parent.and_then(|parent| self.step(parent, &real)) {
                            Some(Step::Link(target)) => {
                                real.pop();
                                path = real.join(target).join(components.as_path());
                                continue 'links;
                            }
                            Some(Step::To(found)) => trail.push(Some(found)),
                            None => trail.push(None),
                        }
                    }
                }
            }
            return Some((real, trail.pop().flatten()));
        }
        None
    }

    /// What is at `path`, which is directly in `parent`.
    fn step<'t>(&'t self, parent: Found<'t>, path: &Path) -> Option<Step<'t>> {
        let on_disk = || fs::read_link(path).map_or(Step::To(Found::OnDisk), Step::Link);
        let tree = match parent {
            Found::OnDisk if path == self.root() => {
                return Some(Step::To(Found::Folder(&self.tree)));
            }
            Found::OnDisk => return Some(on_disk()),
            Found::Unfetched => return Some(Step::To(Found::Unfetched)),
            Found::File(..) => return None,
            Found::Folder(tree) => tree,
        };
        let Some(entry) = tree.get(path) else {
            return path.ends_with("node_modules").then(on_disk);
        };
        Some(match entry {
            Entry::Folder => Step::To(Found::Folder(tree)),
            Entry::File(id) => Step::To(Found::File(tree, id)),
            Entry::Link(id) => Step::Link(command::path(&tree.content(id).ok()?)),
            Entry::Submodule(inner) => {
                Step::To(inner.checked_out(path).map_or(Found::Unfetched, Found::Folder))
            }
        })
    }
}

impl Snapshot for Commit {
    fn read(&self, path: &Path) -> Result<Vec<u8>> {
        let content = match self.find(path) {
            Some((_, Found::File(tree, id))) => tree.content(id),
            Some((real, Found::OnDisk)) => fs::read(real),
            Some((_, Found::Folder(_))) => Err(io::Error::other("it is a folder")),
            Some((_, Found::Unfetched)) => {
                Err(io::Error::other("it is in a submodule whose commit has not been fetched"))
            }
            None => Err(io::Error::other("there is no such file")),
        };
        content.map_err(|cause| Error::io(format_args!("read {}", self.name(path)), &cause))
    }

    fn is_file(&self, path: &Path) -> bool {
        match self.find(path) {
            // What cannot be known counts, so that reading it tells the user why.
            Some((_, Found::File(..) | Found::Unfetched)) => true,
            Some((real, Found::OnDisk)) => real.is_file(),
            Some((_, Found::Folder(_))) | None => false,
        }
    }

    fn identity(&self, path: &Path) -> Option<PathBuf> {
        self.find(path).map(|(real, _)| real)
    }

    /// `REVISION:path`, from the top of the repository, as `git show` takes it.
    fn name(&self, path: &Path) -> String {
        // A link keeps its own name, whose extension tells the language.
        let folder = path.parent().and_then(|folder| self.walk(folder));
        let real = match (folder, path.file_name()) {
            (Some((_, Some(Found::OnDisk))), _) | (None, _) | (_, None) => None,
            (Some((folder, _)), Some(name)) => Some(folder.join(name)),
        };
        match real.as_ref().and_then(|real| real.strip_prefix(self.root()).ok()) {
            Some(inner) => {
                let names = Vec::from_iter(inner.iter().map(|name| name.to_string_lossy()));
                format!("{}:{}", self.revision, names.join("/"))
            }
            None => path.to_string_lossy().into_owned(),
        }
    }
}
