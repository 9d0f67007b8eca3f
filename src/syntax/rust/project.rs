//! A crate together with its dependencies, each of which is parsed when a path first leads there.

use std::cell::OnceCell;
use std::rc::Rc;
use std::sync::Arc;

use super::cache::{Cache, Libraries};
use super::cfg::Configuration;
use super::features::{self, Features};
use super::locate;
use super::manifest::Manifest;
use super::modules::{Budget, Crate, Declaration};
use super::packages::{Package, Packages, Source};
use super::tree::{Construction, CrateId, DataType, FIRST_CRATE, Fault, Impl, Item, ModuleId};
use crate::diagnostic::{Error, Place};
use crate::input::SchemaFile;

/// How a project is built.
pub(crate) struct Build<'b> {
    /// The `cfg` options, apart from features.
    pub(crate) target: Configuration,
    pub(crate) features: &'b Features,
    /// The crates whose types the caller knows, and which are never read.
    pub(crate) built_in: &'b [&'b str],
    pub(crate) cache: &'b Cache,
}

pub(crate) struct Project {
    first: Crate,
    /// By [`CrateId`]. There are none if the first crate has no manifest.
    members: Vec<Member>,
    budget: Rc<Budget>,
    libraries: Rc<Libraries>,
    /// The place for a finding about the first file as a whole.
    pub(crate) start: Place,
}

struct Member {
    package: Package,
    configuration: Configuration,
    source: OnceCell<Result<Crate, Fault>>,
}

impl Project {
    pub(crate) const ROOT: ModuleId = ModuleId::root_of(FIRST_CRATE);

    /// Loads `file`, which is source or a manifest, with the features and the dependencies of the
    /// crate that holds `crate_file`. The outer error is a failure of the system or a feature that
    /// does not exist, and the inner one is a mistake in a file.
    pub(crate) fn open(
        file: &SchemaFile,
        crate_file: &SchemaFile,
        build: &Build<'_>,
    ) -> Result<Result<Project, Fault>, Error> {
        let budget = Rc::new(Budget::default());
        let members = match locate::crate_folder(crate_file) {
            Some(folder) => match build.cache.manifest(&crate_file.files, &folder)? {
                Ok(manifest) => members(manifest, build, &budget)?,
                Err(fault) => return Ok(Err(fault)),
            },
            None => Vec::new(),
        };
        let first = match members.first() {
            Some(own) if locate::is_manifest(file) => own.load(FIRST_CRATE, &budget, None),
            Some(own) => Crate::open(FIRST_CRATE, file, own.configuration.clone(), &budget, None)?,
            None => {
                let configuration = build.target.with_features(&build.features.named);
                Crate::open(FIRST_CRATE, file, configuration, &budget, None)?
            }
        };
        let libraries = Rc::new(Libraries::new(build.cache));
        Ok(first.map(|first| Project {
            start: first.start.clone(),
            first,
            members,
            budget,
            libraries,
        }))
    }

    /// Adds a built-in file, which no path of the project leads to. It has no `mod` and no glob.
    pub(crate) fn add_detached(&mut self, file: &SchemaFile) -> Result<ModuleId, Error> {
        self.first.add_detached(file)
    }

    /// Adds a file to the first crate. It sees the names of `outer` after its own, as a block does.
    pub(crate) fn add_block(
        &mut self,
        file: &SchemaFile,
        outer: ModuleId,
    ) -> Result<Result<ModuleId, Fault>, Error> {
        self.first.add_block(file, outer)
    }

    /// The items of one module whose `cfg`s hold, in source order.
    pub(crate) fn items(&self, module: ModuleId) -> Vec<Item> {
        self.crate_of(module).items(module)
    }

    /// A crate, which is parsed now if it has not been.
    pub(super) fn load(&self, id: CrateId) -> Result<&Crate, Fault> {
        if id == FIRST_CRATE {
            return Ok(&self.first);
        }
        let member = &self.members[id];
        let load = || member.load(id, &self.budget, Some(self.libraries.clone()));
        member.source.get_or_init(load).as_ref().map_err(Fault::clone)
    }

    pub(super) fn is_loaded(&self, id: CrateId) -> bool {
        id == FIRST_CRATE || self.members[id].source.get().is_some()
    }

    pub(super) fn crate_of(&self, module: ModuleId) -> &Crate {
        self.load(module.owner).expect("only a crate that has loaded has modules")
    }

    /// The dependency that the source of the crate `id` calls `name`.
    pub(super) fn dependency(&self, id: CrateId, name: &str) -> Option<&Source> {
        let links = &self.members.get(id)?.package.links;
        let named = links.iter().filter(|link| link.name == name).map(|link| &link.source);
        named.min_by_key(|source| matches!(source, Source::Elsewhere))
    }

    /// Counts a step, and returns whether the limit still allows it.
    pub(super) fn take_step(&self) -> bool {
        self.budget.take_step()
    }

    /// Every struct and enum of the first crate.
    pub(crate) fn data_types(&self) -> Vec<Declaration<Arc<DataType>>> {
        self.first.data_types()
    }

    /// The `impl` blocks of the crate that holds `module`.
    pub(crate) fn impls(&self, module: ModuleId) -> impl Iterator<Item = Declaration<&Impl>> {
        self.crate_of(module).impls()
    }

    /// The struct expressions of the first crate.
    pub(crate) fn constructions(&self) -> impl Iterator<Item = (ModuleId, &Construction)> {
        self.first.constructions()
    }

    /// The errors of the first crate's modules that could not be loaded.
    pub(crate) fn faults(&self) -> impl Iterator<Item = &Fault> {
        self.first.faults()
    }
}

/// Reads all the manifests, since any of them may turn on a feature of any crate.
fn members(first: Arc<Manifest>, build: &Build<'_>, budget: &Budget) -> Result<Vec<Member>, Error> {
    let asked = build.features.of(&first)?;
    let packages = Packages::read(first, build.built_in, build.cache);
    budget.take_files(packages.files_read);
    let features = features::resolve(&packages, asked, &build.target);
    let member = |(package, features)| Member {
        package,
        configuration: build.target.with_features(&Vec::from_iter(features)),
        source: OnceCell::new(),
    };
    Ok(packages.list.into_iter().zip(features).map(member).collect())
}

impl Member {
    fn load(
        &self,
        id: CrateId,
        budget: &Rc<Budget>,
        libraries: Option<Rc<Libraries>>,
    ) -> Result<Crate, Fault> {
        let manifest = &self.package.manifest;
        let missing = |why: String| {
            Fault::missing(&manifest.start, format!("cannot load this crate's source: {why}"))
        };
        let package = manifest.package.as_ref();
        let path = &package.ok_or_else(|| missing("there is no [package]".to_owned()))?.source;
        if path.extension().is_none_or(|extension| extension != "rs")
            || !manifest.files.is_file(path)
        {
            return Err(missing(format!("there is no Rust file {}", manifest.files.name(path))));
        }
        budget.take_files(1);
        SchemaFile::open_in(&manifest.files, path)
            .and_then(|file| Crate::open(id, &file, self.configuration.clone(), budget, libraries))
            .map_err(|error| missing(error.to_string()))?
    }
}
