//! Says what a path means in a project, following it from one crate into those that it depends on.

use std::sync::Arc;

use foldhash::HashSet;

use super::names::{Lookup, Target, may_be_built_in};
use super::packages::Source;
use super::project::Project;
use super::tree::{CrateId, DataType, Fault, Item, ModuleId, TypeExpr};
use crate::limits::SOURCE_DEPTH;

/// The crates that a path is followed into.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reach {
    All,
    /// Those that are parsed already. The others are like the packages of a registry.
    Loaded,
}

impl Project {
    /// What `path` means in `module`. It is an error if a module or a crate on the way cannot be
    /// read.
    pub(crate) fn resolve(&self, module: ModuleId, path: &[String]) -> Result<Target, Fault> {
        self.resolve_within(Reach::All, module, path)
    }

    /// Like [`Project::resolve`], for a path that is not worth parsing another crate for.
    pub(crate) fn resolve_loaded(
        &self,
        module: ModuleId,
        path: &[String],
    ) -> Result<Target, Fault> {
        self.resolve_within(Reach::Loaded, module, path)
    }

    /// The struct or enum that `path` means in `module`, perhaps through aliases, if its crate is
    /// parsed already.
    pub(crate) fn data_type(&self, module: ModuleId, path: &[String]) -> Option<Arc<DataType>> {
        self.data_type_within(Reach::Loaded, module, path).map(|(_, declared)| declared)
    }

    pub(super) fn data_type_within(
        &self,
        reach: Reach,
        module: ModuleId,
        path: &[String],
    ) -> Option<(ModuleId, Arc<DataType>)> {
        let mut target = self.resolve_within(reach, module, path);
        for _ in 0..SOURCE_DEPTH {
            target = match target.ok()? {
                Target::Item(home, Item::Data(declared)) => return Some((home, declared)),
                Target::Item(home, Item::Alias(alias)) => match &alias.aliased {
                    TypeExpr::Path { path, .. } => self.resolve_within(reach, home, path),
                    _ => break,
                },
                _ => break,
            };
        }
        None
    }

    fn resolve_within(
        &self,
        reach: Reach,
        module: ModuleId,
        path: &[String],
    ) -> Result<Target, Fault> {
        self.leave(reach, module.owner, self.crate_of(module).resolve(module, path)?)
    }

    /// Follows a target of the crate `from` into its dependencies, if it is outside that crate.
    fn leave(&self, reach: Reach, from: CrateId, target: Target) -> Result<Target, Fault> {
        let Target::External(paths) = target else { return Ok(target) };
        let is_built_in = paths.last().and_then(|written| written.first()).is_some_and(|first| {
            may_be_built_in(first)
                && !matches!(
                    self.dependency(from, first),
                    Some(Source::Crate(_) | Source::Broken(_))
                )
        });
        let mut walk = Walk {
            project: self,
            reach,
            searched: HashSet::default(),
            outside: Vec::new(),
            fault: None,
        };
        match (walk.first_of(from, paths), walk.fault) {
            (Some(target), _) => Ok(target),
            (None, Some(fault)) if !is_built_in => Err(fault),
            (None, _) => Ok(Target::External(walk.outside)),
        }
    }
}

/// The search for an item in the dependencies of a crate, and in theirs. It ends, since no crate
/// depends on itself.
struct Walk<'p> {
    project: &'p Project,
    reach: Reach,
    /// Each path that was sought in a crate, since glob imports may lead there in many ways.
    searched: HashSet<(CrateId, Vec<String>)>,
    /// The paths that were tried and led to no item.
    outside: Vec<Vec<String>>,
    /// Why a crate or a module that may have the item could not be searched.
    fault: Option<Fault>,
}

impl Walk<'_> {
    /// What the first of `paths` means that a dependency of the crate `from` has.
    fn first_of(&mut self, from: CrateId, paths: Vec<Vec<String>>) -> Option<Target> {
        for mut path in paths {
            let found = match path.first().and_then(|name| self.project.dependency(from, name)) {
                // A crate is no type, so a name on its own never means one.
                _ if path.len() == 1 => Ok(None),
                Some(&Source::Crate(id)) => self.exported(id, &path[1..]),
                Some(Source::Broken(fault)) => Err(fault.clone()),
                Some(Source::BuiltIn(name)) => {
                    path[0].clone_from(name);
                    Ok(None)
                }
                Some(Source::Elsewhere) | None => Ok(None),
            };
            match found {
                Ok(Some(target)) => return Some(target),
                Ok(None) => {}
                Err(fault) => self.fault = Some(fault),
            }
            self.outside.push(path);
        }
        None
    }

    /// What the crate `id` has at `path`, for other crates.
    fn exported(&mut self, id: CrateId, path: &[String]) -> Result<Option<Target>, Fault> {
        let project = self.project;
        let is_in_reach = self.reach == Reach::All || project.is_loaded(id);
        if !is_in_reach || !self.searched.insert((id, path.to_vec())) || !project.take_step() {
            return Ok(None);
        }
        match project.load(id)?.exported(path)? {
            Lookup::Bound(target) => project.leave(self.reach, id, target).map(Some),
            Lookup::Unbound(in_packages) => Ok(self.first_of(id, in_packages)),
        }
    }
}
