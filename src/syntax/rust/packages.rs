//! Reads the manifests of a crate and of all that it depends on by `path`.

use std::path::{self, Path, PathBuf};
use std::sync::Arc;

use foldhash::HashMap;

use super::cache::Cache;
use super::manifest::{self, Dependency, FILE_NAME, Manifest};
use super::tree::{CrateId, Fault};
use crate::diagnostic::Error;
use crate::diagnostic::wording::quote;
use crate::input::Files;
use crate::limits::{SOURCE_DEPTH, SOURCE_FILES};

pub(super) struct Package {
    pub(super) manifest: Arc<Manifest>,
    pub(super) links: Vec<Link>,
}

/// A dependency, and what it leads to.
pub(super) struct Link {
    /// The entry, with what it inherits from the workspace.
    pub(super) entry: Dependency,
    /// What the source calls it.
    pub(super) name: String,
    pub(super) source: Source,
}

#[derive(Clone)]
pub(super) enum Source {
    Crate(CrateId),
    /// A crate whose types are built in, by its own name.
    BuiltIn(String),
    /// A registry or git, which is not read.
    Elsewhere,
    /// Its manifest cannot be read. That matters only if a path leads there.
    Broken(Fault),
}

/// A crate's package, and then those of its dependencies, by [`CrateId`].
pub(super) struct Packages {
    pub(super) list: Vec<Package>,
    /// Whether features that other targets ask for are on too.
    pub(super) unifies_targets: bool,
    pub(super) files_read: usize,
}

impl Packages {
    /// `built_in` names the crates that are never read.
    pub(super) fn read(first: Arc<Manifest>, built_in: &[&str], cache: &Cache) -> Packages {
        let mut reader = Reader {
            files: first.files.clone(),
            built_in,
            cache,
            manifests: HashMap::from_iter([(
                first.files.identity(&first.folder),
                Ok(first.clone()),
            )]),
            ids: HashMap::default(),
            list: Vec::new(),
            unfinished: Vec::new(),
        };
        let root = reader.workspace_of(&first).and_then(Result::ok).unwrap_or(first.clone());
        reader.add(first);
        Packages {
            list: reader.list,
            unifies_targets: root.unifies_targets,
            files_read: reader.manifests.len(),
        }
    }
}

struct Reader<'r> {
    files: Files,
    cache: &'r Cache,
    built_in: &'r [&'r str],
    /// Each manifest that was read, and each package's id, by the `identity` of its folder.
    manifests: HashMap<PathBuf, Result<Arc<Manifest>, Fault>>,
    ids: HashMap<PathBuf, CrateId>,
    list: Vec<Package>,
    /// The packages whose dependencies are being read, each of which depends on the next.
    unfinished: Vec<CrateId>,
}

impl Reader<'_> {
    fn add(&mut self, manifest: Arc<Manifest>) -> CrateId {
        let id = self.list.len();
        self.ids.insert(self.files.identity(&manifest.folder), id);
        self.list.push(Package { manifest: manifest.clone(), links: Vec::new() });
        let inherits = manifest.dependencies.iter().any(|entry| entry.is_inherited);
        let workspace = inherits.then(|| self.workspace_of(&manifest)).flatten();
        self.unfinished.push(id);
        for entry in &manifest.dependencies {
            let link = self.link(entry.clone(), workspace.as_ref());
            self.list[id].links.push(link);
        }
        self.unfinished.pop();
        id
    }

    fn link(
        &mut self,
        mut entry: Dependency,
        workspace: Option<&Result<Arc<Manifest>, Fault>>,
    ) -> Link {
        let workspace = workspace.filter(|_| entry.is_inherited);
        if let Some(Ok(root)) = workspace
            && let Some(own) = &root.workspace
            && let Some(shared) = own.dependencies.iter().find(|shared| shared.key == entry.key)
        {
            entry.inherit(shared);
        }
        let package = entry.package.as_ref().unwrap_or(&entry.key).replace('-', "_");
        let source = match (&entry.folder, workspace) {
            _ if self.built_in.contains(&package.as_str()) => Source::BuiltIn(package),
            (Some(folder), _) => {
                self.open(&entry, folder).map_or_else(Source::Broken, Source::Crate)
            }
            (None, Some(Err(fault))) => Source::Broken(fault.clone()),
            (None, _) => Source::Elsewhere,
        };
        let library_name = match (&source, &entry.package) {
            (&Source::Crate(id), None) => {
                self.list[id].manifest.package.as_ref().and_then(|own| own.library_name.clone())
            }
            _ => None,
        };
        Link { name: library_name.unwrap_or_else(|| entry.key.replace('-', "_")), entry, source }
    }

    fn open(&mut self, entry: &Dependency, folder: &Path) -> Result<CrateId, Fault> {
        let missing = |why: String| {
            Fault::missing(
                &entry.place,
                format!("cannot load the crate {}: {why}", quote(&entry.key)),
            )
        };
        match self.ids.get(&self.files.identity(folder)) {
            Some(id) if self.unfinished.contains(id) => Err(missing("it depends on itself".into())),
            Some(&id) => Ok(id),
            None if self.unfinished.len() == SOURCE_DEPTH
                || self.manifests.len() >= SOURCE_FILES =>
            {
                Err(missing(format!(
                    "it is beyond the limit of {SOURCE_FILES} files, or of {SOURCE_DEPTH} levels"
                )))
            }
            None => match self.manifest(folder) {
                Some(Ok(manifest)) => Ok(self.add(manifest?)),
                Some(Err(error)) => Err(missing(error.to_string())),
                None => {
                    let name = self.files.name(&folder.join(FILE_NAME));
                    Err(missing(format!("{name} cannot be read")))
                }
            },
        }
    }

    /// The manifest in `folder`, if there is one. The errors are those of [`Manifest::read`].
    fn manifest(&mut self, folder: &Path) -> Option<Result<Result<Arc<Manifest>, Fault>, Error>> {
        let key = Manifest::is_in(&self.files, folder).then(|| self.files.identity(folder))?;
        if !self.manifests.contains_key(&key) {
            match self.cache.manifest(&self.files, folder) {
                Ok(manifest) => self.manifests.insert(key.clone(), manifest),
                Err(error) => return Some(Err(error)),
            };
        }
        self.manifests.get(&key).cloned().map(Ok)
    }

    /// The nearest manifest at or above `member` that has `[workspace]`, or that does not parse.
    fn workspace_of(&mut self, member: &Manifest) -> Option<Result<Arc<Manifest>, Fault>> {
        let stated = member.package.as_ref().and_then(|package| package.workspace.as_ref());
        let mut folder = stated.unwrap_or(&member.folder).clone();
        for _ in path::absolute(folder.join(".")).ok()?.ancestors() {
            match self.manifest(&folder).and_then(Result::ok) {
                Some(Ok(manifest)) if manifest.workspace.is_none() => {}
                None => {}
                found => return found,
            }
            folder = manifest::join(&folder, "..");
        }
        None
    }
}
