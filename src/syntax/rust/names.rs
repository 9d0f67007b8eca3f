//! Says what a path means within one crate, following `mod` and `use`.

use foldhash::HashSet;

use super::modules::Crate;
use super::tree::{Access, Binding, Fault, Item, Meaning, ModuleId, Visibility};
use crate::limits::SOURCE_DEPTH;

/// The first names of paths that start in the crate itself.
const OWN_ROOTS: [&str; 3] = ["crate", "self", "super"];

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

/// What a module has under a name.
pub(super) enum Lookup {
    Bound(Target),
    /// Nothing of its own. These are the paths that the name would have in the packages whose glob
    /// imports it has.
    Unbound(Vec<Vec<String>>),
}

/// The imports that are being followed. One that leads back to itself does not count.
type ImportStack = Vec<*const Binding>;

/// The search for a name in a module, and in all that its glob imports lead to.
struct Search<'c> {
    name: &'c str,
    /// Whether only what is `pub` counts.
    is_for_other_crate: bool,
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
        for id in self.ids() {
            for position in 0..self[id].glob_sources.len() {
                let module = &self[id];
                if module.glob_sources[position].is_some() || !self.budget.take_step() {
                    continue;
                }
                let source = match self.resolve(id, &module.content.globs[position].path) {
                    // A package is taken to have the path that is written, not one through a glob.
                    // But a module that `crate::` and the like lead to can only be from a glob.
                    Ok(Target::External(mut paths)) => {
                        let written = paths.pop();
                        let first = module.content.globs[position].path.first();
                        let is_own = first.is_some_and(|first| OWN_ROOTS.contains(&first.as_str()));
                        paths.truncate(usize::from(is_own));
                        Target::External(paths.into_iter().chain(written).collect())
                    }
                    Ok(item) => item,
                    Err(fault) => Target::Item(id, Item::Broken(fault)),
                };
                if is_final(&source) {
                    self[id].glob_sources[position] = Some(source);
                    has_settled_any = true;
                }
            }
        }
        has_settled_any
    }

    /// What `path` means in `module`. It is an error if a module on the way cannot be read.
    pub(super) fn resolve(&self, module: ModuleId, path: &[String]) -> Result<Target, Fault> {
        self.follow(module, path, &mut ImportStack::new())
    }

    /// What other crates find at `path`, from this crate's root.
    pub(super) fn exported(&self, path: &[String]) -> Result<Lookup, Fault> {
        let imports = &mut ImportStack::new();
        let mut target = Target::module(self.root);
        for (position, name) in path.iter().enumerate() {
            let rest = &path[position + 1..];
            target = match target {
                Target::Item(_, Item::Module(id)) => match self.lookup(id, name, true, imports)? {
                    Lookup::Bound(target) => target,
                    Lookup::Unbound(paths) => return Ok(Lookup::Unbound(joined(paths, rest))),
                },
                Target::Item(_, Item::Broken(fault)) => return Err(fault),
                Target::Item(..) => return Ok(Lookup::Unbound(Vec::new())),
                Target::External(paths) => {
                    Target::External(joined(paths, &path[position..=position]))
                }
            };
        }
        Ok(Lookup::Bound(target))
    }

    fn follow(
        &self,
        start: ModuleId,
        path: &[String],
        imports: &mut ImportStack,
    ) -> Result<Target, Fault> {
        if let [first, absolute @ ..] = path
            && first.is_empty()
            && !absolute.is_empty()
        {
            return Ok(Target::External(vec![absolute.to_vec()]));
        }
        let mut target = Target::module(start);
        for (position, name) in path.iter().enumerate() {
            target = match target {
                Target::External(paths) => {
                    Target::External(joined(paths, &path[position..=position]))
                }
                Target::Item(_, Item::Module(id)) => match self.lookup(id, name, false, imports)? {
                    Lookup::Bound(target) => target,
                    Lookup::Unbound(mut paths) => {
                        paths.push(vec![name.clone()]);
                        Target::External(paths)
                    }
                },
                Target::Item(_, Item::Broken(fault)) => return Err(fault),
                Target::Item(..) => return Ok(Target::External(vec![path[..=position].to_vec()])),
            };
        }
        Ok(target)
    }

    fn lookup(
        &self,
        id: ModuleId,
        name: &str,
        is_for_other_crate: bool,
        imports: &mut ImportStack,
    ) -> Result<Lookup, Fault> {
        match name {
            "crate" => return Ok(Lookup::Bound(Target::module(self.root))),
            "self" => return Ok(Lookup::Bound(Target::module(self.enclosing(id, 0)))),
            "super" => return Ok(Lookup::Bound(Target::module(self.enclosing(id, 1)))),
            _ => {}
        }
        let mut search = Search {
            name,
            is_for_other_crate,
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
            return match search.fault.filter(|_| !may_be_built_in(name)) {
                Some(fault) => Err(fault.clone()),
                None => Ok(Lookup::Unbound(search.in_packages)),
            };
        };
        match &binding.meaning {
            Meaning::Item(item) => Ok(Lookup::Bound(Target::Item(home, item.clone()))),
            Meaning::Import(path) => {
                imports.push(binding);
                let target = self.follow(home, path, imports);
                imports.pop();
                target.map(Lookup::Bound)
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
        if imports.len() == SOURCE_DEPTH || !self.budget.take_step() {
            return None;
        }
        while let Some((id, viewer)) = to_search.pop() {
            if !searched.insert((id, viewer)) {
                continue;
            }
            let module = &self[id];
            let is_module_enabled = module.is_enabled || !self[start].is_enabled;
            let mut counts = |access: Access| {
                let is_enabled = access.is_enabled && is_module_enabled;
                search.has_met_disabled |= !is_enabled;
                self.budget.take_step() && (is_enabled || search.counts_disabled)
            };
            let is_visible = |access: Access| match search.is_for_other_crate {
                true => matches!(access.visibility, Visibility::Public),
                false => self.is_visible(access.visibility, id, viewer),
            };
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
                    Some(Target::External(paths)) => {
                        search.in_packages.extend(joined(paths.clone(), &[search.name.to_owned()]))
                    }
                    _ => {}
                }
            }
        }
        None
    }

    /// The module that is `levels` above `id`, where blocks do not count.
    fn enclosing(&self, id: ModuleId, levels: usize) -> ModuleId {
        let mut modules = self.ancestors(id).filter(|&id| !self[id].is_block);
        modules.nth(levels).unwrap_or(self.root)
    }

    /// Whether `viewer` may use a name that `owner` binds.
    fn is_visible(&self, visibility: Visibility, owner: ModuleId, viewer: ModuleId) -> bool {
        let scope = match visibility {
            Visibility::Private => self.enclosing(owner, 0),
            Visibility::Parent => self.enclosing(owner, 1),
            Visibility::Crate | Visibility::Public => return true,
        };
        self.ancestors(viewer).any(|id| id == scope)
    }

    fn common_ancestor(&self, mut a: ModuleId, mut b: ModuleId) -> ModuleId {
        // A module is added after its parent, so the greater id is never the other's ancestor.
        while a != b {
            (a, b) = (a.min(b), self[a.max(b)].parent.unwrap_or(self.root));
        }
        a
    }
}

/// Each of `paths`, with `names` after it.
fn joined(mut paths: Vec<Vec<String>>, names: &[String]) -> Vec<Vec<String>> {
    paths.iter_mut().for_each(|path| path.extend_from_slice(names));
    paths
}

/// Whether Rust itself may provide `name`, so that a missing module is not blamed for it.
pub(super) fn may_be_built_in(name: &str) -> bool {
    name.starts_with(char::is_lowercase) || matches!(name, "String" | "Option" | "Vec" | "Box")
}
