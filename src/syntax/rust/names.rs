//! Says what a path means in a module, following `mod` and `use`.

use std::sync::Arc;

use foldhash::HashSet;

use super::modules::Crate;
use super::tree::{
    Access, Binding, DataType, Fault, Item, Meaning, ModuleId, TypeExpr, Visibility,
};
use crate::limits::SOURCE_DEPTH;

/// What a path leads to.
#[derive(Clone)]
pub(crate) enum Target {
    /// An item, and the module in which its own paths are looked up.
    Item(ModuleId, Item),
    /// Something outside the crate, with each path that it may have. A name without an import of
    /// its own may come from any glob import of a package. The last path is the one written.
    External(Vec<Vec<String>>),
}

impl Target {
    fn module(id: ModuleId) -> Target {
        Target::Item(id, Item::Module(id))
    }
}

/// The imports that are being followed. One that leads back to itself does not count.
type ImportStack = Vec<*const Binding>;

/// The search for a name in a module, and in all that its glob imports lead to.
struct Search<'c> {
    name: &'c str,
    counts_disabled: bool,
    /// Whether an item or a `use` was passed over for being disabled.
    has_met_disabled: bool,
    /// The paths that the name would have in the packages whose glob imports were passed.
    in_packages: Vec<Vec<String>>,
    /// Why a module that may have the name could not be searched.
    fault: Option<&'c Fault>,
}

impl Crate {
    /// Finds what each glob import leads to. The path of one may depend on another, so this goes
    /// round until no more of them lead into the crate. The rest are from packages.
    pub(super) fn resolve_globs(&mut self) {
        while self.resolve_globs_if(|source| matches!(source, Target::Item(..))) {}
        self.resolve_globs_if(|_| true);
    }

    /// Settles the glob imports whose sources `is_final` accepts, and returns whether there were any.
    fn resolve_globs_if(&mut self, is_final: fn(&Target) -> bool) -> bool {
        let mut has_settled_any = false;
        for id in 0..self.modules.len() {
            for position in 0..self.modules[id].glob_sources.len() {
                let module = &self.modules[id];
                if module.glob_sources[position].is_some() || !self.take_step() {
                    continue;
                }
                let source = match self.resolve(id, &module.content.globs[position].path) {
                    // A package is taken to have the path that is written, not one through a glob.
                    Ok(Target::External(mut paths)) => {
                        Target::External(Vec::from_iter(paths.pop()))
                    }
                    Ok(item) => item,
                    Err(fault) => Target::Item(id, Item::Broken(fault)),
                };
                if is_final(&source) {
                    self.modules[id].glob_sources[position] = Some(source);
                    has_settled_any = true;
                }
            }
        }
        has_settled_any
    }

    pub(crate) fn resolve_from_root(&self, path: &str) -> Result<Target, Fault> {
        self.resolve(Crate::ROOT, &path.split("::").map(str::to_owned).collect::<Vec<_>>())
    }

    /// What `path` means in `module`. It is an error if a module on the way cannot be read.
    pub(crate) fn resolve(&self, module: ModuleId, path: &[String]) -> Result<Target, Fault> {
        self.follow(module, path, &mut ImportStack::new())
    }

    /// The struct or enum of the crate that `path` means in `module`, perhaps through aliases.
    pub(crate) fn data_type(&self, module: ModuleId, path: &[String]) -> Option<Arc<DataType>> {
        let mut target = self.resolve(module, path);
        for _ in 0..SOURCE_DEPTH {
            target = match target.ok()? {
                Target::Item(_, Item::Data(declared)) => return Some(declared),
                Target::Item(home, Item::Alias(alias)) => match &alias.aliased {
                    TypeExpr::Path { path, .. } => self.resolve(home, path),
                    _ => break,
                },
                _ => break,
            };
        }
        None
    }

    fn follow(
        &self,
        start: ModuleId,
        path: &[String],
        imports: &mut ImportStack,
    ) -> Result<Target, Fault> {
        let mut target = Target::module(start);
        for (position, name) in path.iter().enumerate() {
            target = match target {
                Target::External(paths) => {
                    Target::External(paths.into_iter().map(|path| joined(path, name)).collect())
                }
                Target::Item(_, Item::Module(id)) => self.lookup(id, name, imports)?,
                Target::Item(_, Item::Broken(fault)) => return Err(fault),
                Target::Item(..) => return Ok(Target::External(vec![path[..=position].to_vec()])),
            };
        }
        Ok(target)
    }

    fn lookup(&self, id: ModuleId, name: &str, imports: &mut ImportStack) -> Result<Target, Fault> {
        match name {
            "crate" => return Ok(Target::module(Crate::ROOT)),
            "self" => return Ok(Target::module(self.enclosing(id, 0))),
            "super" => return Ok(Target::module(self.enclosing(id, 1))),
            _ => {}
        }
        let mut search = Search {
            name,
            counts_disabled: false,
            has_met_disabled: false,
            in_packages: Vec::new(),
            fault: None,
        };
        let mut found = self.search(id, &mut search, imports);
        if found.is_none() && search.has_met_disabled {
            search.counts_disabled = true;
            found = self.search(id, &mut search, imports);
        }
        let Some((home, binding)) = found else {
            if let Some(fault) = search.fault.filter(|_| !may_be_built_in(name)) {
                return Err(fault.clone());
            }
            search.in_packages.push(vec![name.to_owned()]);
            return Ok(Target::External(search.in_packages));
        };
        match &binding.meaning {
            Meaning::Item(item) => Ok(Target::Item(home, item.clone())),
            Meaning::Import(path) => {
                imports.push(binding);
                let target = self.follow(home, path, imports);
                imports.pop();
                target
            }
        }
    }

    /// The binding that a name has in `start`, and the module that holds it.
    fn search<'c>(
        &'c self,
        start: ModuleId,
        search: &mut Search<'c>,
        imports: &ImportStack,
    ) -> Option<(ModuleId, &'c Binding)> {
        // A glob brings only what its module may see. So each module to search comes with a viewer:
        // the innermost module around all those that the name would pass through.
        let mut to_search = vec![(start, start)];
        let mut searched = HashSet::default();
        if imports.len() == SOURCE_DEPTH || !self.take_step() {
            return None;
        }
        while let Some((id, viewer)) = to_search.pop() {
            if !searched.insert((id, viewer)) {
                continue;
            }
            let module = &self.modules[id];
            let is_module_enabled = module.is_enabled || !self.modules[start].is_enabled;
            let mut counts = |access: Access| {
                let is_enabled = access.is_enabled && is_module_enabled;
                search.has_met_disabled |= !is_enabled;
                self.take_step() && (is_enabled || search.counts_disabled)
            };
            let is_visible = |access: Access| self.is_visible(access.visibility, id, viewer);
            let mut bindings = module.by_name.get(search.name).into_iter().flatten();
            let binding = bindings.find(|&binding| {
                counts(binding.access) && !imports.contains(&std::ptr::from_ref(binding))
            });
            match binding {
                Some(binding) if is_visible(binding.access) => return Some((id, binding)),
                // A private item hides what the module's globs bring under its name.
                Some(Binding { meaning: Meaning::Item(_), .. }) => continue,
                _ => {}
            }
            // A block sees the names around it, but only after those of its own globs.
            to_search
                .extend(module.parent.filter(|_| module.is_block).map(|outer| (outer, viewer)));
            let inner_viewer = self.common_ancestor(id, viewer);
            for (glob, source) in module.content.globs.iter().zip(&module.glob_sources) {
                match source {
                    _ if !(counts(glob.access) && is_visible(glob.access)) => {}
                    Some(Target::Item(_, Item::Module(inner))) => {
                        to_search.push((*inner, inner_viewer))
                    }
                    Some(Target::Item(_, Item::Broken(fault))) if glob.access.is_enabled => {
                        search.fault = Some(fault)
                    }
                    Some(Target::External(paths)) if let Some(written) = paths.last() => {
                        search.in_packages.push(joined(written.clone(), search.name))
                    }
                    _ => {}
                }
            }
        }
        None
    }

    /// The module that is `levels` above `id`, where blocks do not count.
    fn enclosing(&self, id: ModuleId, levels: usize) -> ModuleId {
        let mut modules = self.ancestors(id).filter(|&id| !self.modules[id].is_block);
        modules.nth(levels).unwrap_or(Crate::ROOT)
    }

    /// Whether `viewer` may use a name that `owner` binds.
    fn is_visible(&self, visibility: Visibility, owner: ModuleId, viewer: ModuleId) -> bool {
        let scope = match visibility {
            Visibility::Private => self.enclosing(owner, 0),
            Visibility::Parent => self.enclosing(owner, 1),
            Visibility::Crate => return true,
        };
        self.ancestors(viewer).any(|id| id == scope)
    }

    fn common_ancestor(&self, mut a: ModuleId, mut b: ModuleId) -> ModuleId {
        // A module is added after its parent, so the greater id is never the other's ancestor.
        while a != b {
            (a, b) = (a.min(b), self.modules[a.max(b)].parent.unwrap_or(Crate::ROOT));
        }
        a
    }
}

fn joined(mut path: Vec<String>, name: &str) -> Vec<String> {
    path.push(name.to_owned());
    path
}

/// Whether Rust itself may provide `name`, so that a missing module is not blamed for it.
fn may_be_built_in(name: &str) -> bool {
    name.starts_with(char::is_lowercase) || matches!(name, "String" | "Option" | "Vec" | "Box")
}
