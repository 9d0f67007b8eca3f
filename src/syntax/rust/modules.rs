//! Loads the modules of a crate, and resolves paths and constants in them.

use std::cell::Cell;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use super::parse::parse;
use super::tree::{
    Constant, ConstantKind, Construction, Content, DataType, Fault, Item, ModuleId, Submodule,
};
use crate::diagnostic::{Error, Place};
use crate::input::SchemaFile;
use crate::limits::{SOURCE_DEPTH, SOURCE_FILES, SOURCE_STEPS};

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

    fn external(path: &[String]) -> Target {
        Target::External(vec![path.to_vec()])
    }
}

struct Module {
    parent: Option<ModuleId>,
    content: Content,
    by_name: HashMap<String, Item>,
}

impl Module {
    /// Whether the module defines `name`, or imports it by name.
    fn binds(&self, name: &str) -> bool {
        self.by_name.contains_key(name) || self.content.imports.contains_key(name)
    }
}

/// A source file and all the modules that it declares.
pub(crate) struct Crate {
    modules: Vec<Module>,
    files: HashSet<PathBuf>,
    /// The work done on lookups and constants so far, which `SOURCE_STEPS` bounds.
    steps: Cell<usize>,
    /// The place for a finding about the first file as a whole.
    pub(crate) start: Place,
}

/// The lookups that are in progress, so that circular imports are noticed.
type LookupStack = Vec<(ModuleId, String)>;

impl Crate {
    pub(crate) const ROOT: ModuleId = 0;

    /// Loads a file and all the modules that it declares. The outer error is a failure of the
    /// system, such as a lack of memory, and the inner one is a mistake in the file.
    pub(crate) fn open(file: &SchemaFile) -> Result<Result<Crate, Fault>, Error> {
        let (source, content) = match parse(file)? {
            Ok(parsed) => parsed,
            Err(fault) => return Ok(Err(fault)),
        };
        let mut loaded = Crate {
            modules: Vec::new(),
            files: HashSet::default(),
            steps: Cell::new(0),
            start: source.start(),
        };
        loaded.add(content, None, file.folder().as_deref(), 0)?;
        Ok(Ok(loaded))
    }

    /// Adds a built-in file, which no path of the crate leads to.
    pub(crate) fn add_detached(&mut self, file: &SchemaFile) -> Result<ModuleId, Error> {
        let (_, content) = parse(file)?.expect("a test checks the built-in files");
        self.add(content, None, None, 0)
    }

    /// Adds a module and loads its submodules, whose files are in `folder`.
    fn add(
        &mut self,
        mut content: Content,
        parent: Option<ModuleId>,
        folder: Option<&Path>,
        depth: usize,
    ) -> Result<ModuleId, Error> {
        let id = self.modules.len();
        let submodules = std::mem::take(&mut content.submodules);
        // Of two items with one name, under different `cfg`s, the first counts.
        let by_name = content.items.iter().rev().cloned().collect();
        self.modules.push(Module { parent, content, by_name });
        for mut submodule in submodules {
            let inner_folder = folder.map(|folder| folder.join(&submodule.name));
            let content = match submodule.content.take() {
                Some(inline) => Ok(inline),
                None => match self.read(&submodule, folder, depth) {
                    Ok(file) => parse(&file)?.map(|(_, content)| content),
                    Err(fault) => Err(fault),
                },
            };
            let item = match content {
                Ok(content) => {
                    Item::Module(self.add(content, Some(id), inner_folder.as_deref(), depth + 1)?)
                }
                Err(fault) => Item::Broken(fault),
            };
            self.modules[id].by_name.entry(submodule.name).or_insert(item);
        }
        Ok(id)
    }

    fn read(
        &mut self,
        module: &Submodule,
        folder: Option<&Path>,
        depth: usize,
    ) -> Result<SchemaFile, Fault> {
        let name = &module.name;
        let missing = |why: String| Fault {
            place: module.place.clone(),
            message: format!("cannot load `mod {name}`: {why}"),
            is_missing_file: true,
        };
        let names = match &module.file_name {
            Some(stated) => vec![stated.clone()],
            None => vec![format!("{name}.rs"), format!("{name}/mod.rs")],
        };
        let Some(path) = folder.and_then(|folder| find_file(folder, &names)) else {
            return Err(missing(format!("there is no {}", names.join(" or "))));
        };
        let is_new = self.files.insert(path.canonicalize().unwrap_or_else(|_| path.clone()));
        if !is_new || self.files.len() > SOURCE_FILES || depth >= SOURCE_DEPTH {
            return Err(missing(format!(
                "its file is another module's too, or beyond the limit of {SOURCE_FILES} files"
            )));
        }
        SchemaFile::open(&path).map_err(|error| missing(error.to_string()))
    }

    /// Every struct and enum, with its module.
    pub(crate) fn data_types(&self) -> Vec<(ModuleId, Arc<DataType>)> {
        let mut found = Vec::new();
        for (id, module) in self.modules.iter().enumerate() {
            for (_, item) in &module.content.items {
                if let Item::Data(declared) = item {
                    found.push((id, declared.clone()));
                }
            }
        }
        found
    }

    pub(crate) fn constructions(&self) -> impl Iterator<Item = (ModuleId, &Construction)> {
        self.modules.iter().enumerate().flat_map(|(id, module)| {
            module.content.constructions.iter().map(move |construction| (id, construction))
        })
    }

    /// The errors of the modules that could not be loaded.
    pub(crate) fn faults(&self) -> impl Iterator<Item = &Fault> {
        let items = self.modules.iter().flat_map(|module| module.by_name.values());
        items.filter_map(|item| match item {
            Item::Broken(fault) => Some(fault),
            _ => None,
        })
    }

    pub(crate) fn resolve_from_root(&self, path: &str) -> Result<Target, Fault> {
        self.resolve(Crate::ROOT, &path.split("::").map(str::to_owned).collect::<Vec<_>>())
    }

    /// What `path` means in `module`. It is an error if a module on the way cannot be read.
    pub(crate) fn resolve(&self, module: ModuleId, path: &[String]) -> Result<Target, Fault> {
        self.follow(module, path, &mut LookupStack::new())
    }

    fn follow(
        &self,
        start: ModuleId,
        path: &[String],
        in_progress: &mut LookupStack,
    ) -> Result<Target, Fault> {
        let mut target = Target::module(start);
        for (position, name) in path.iter().enumerate() {
            target = match target {
                Target::External(paths) => {
                    Target::External(paths.into_iter().map(|path| joined(path, name)).collect())
                }
                Target::Item(_, Item::Module(id)) => self.lookup(id, name, in_progress)?,
                Target::Item(_, Item::Broken(fault)) => return Err(fault),
                Target::Item(..) => return Ok(Target::external(&path[..=position])),
            };
        }
        Ok(target)
    }

    fn lookup(
        &self,
        id: ModuleId,
        name: &str,
        in_progress: &mut LookupStack,
    ) -> Result<Target, Fault> {
        let module = &self.modules[id];
        match name {
            "crate" => return Ok(Target::module(Crate::ROOT)),
            "self" => return Ok(Target::module(id)),
            "super" if let Some(parent) = module.parent => return Ok(Target::module(parent)),
            _ if let Some(item) = module.by_name.get(name) => {
                return Ok(Target::Item(id, item.clone()));
            }
            _ => {}
        }
        let key = (id, name.to_owned());
        if in_progress.contains(&key) || in_progress.len() == SOURCE_DEPTH || !self.take_step() {
            return Ok(Target::external(&[name.to_owned()]));
        }
        in_progress.push(key);
        let target = match module.content.imports.get(name) {
            Some(path) => self.follow(id, path, in_progress),
            None => self.lookup_in_globs(id, name, in_progress),
        };
        in_progress.pop();
        target
    }

    /// Looks for `name` in every module that glob imports lead to, each once.
    fn lookup_in_globs(
        &self,
        start: ModuleId,
        name: &str,
        in_progress: &mut LookupStack,
    ) -> Result<Target, Fault> {
        let mut to_search = vec![start];
        let mut searched = HashSet::from_iter([start]);
        let mut packages = Vec::new();
        let mut fault = None;
        while let Some(id) = to_search.pop() {
            let module = &self.modules[id];
            if id != start && module.binds(name) {
                return self.lookup(id, name, in_progress);
            }
            for path in &module.content.glob_imports {
                match self.glob_source(id, path, in_progress) {
                    Ok(Target::Item(_, Item::Module(inner))) => {
                        if searched.insert(inner) {
                            to_search.push(inner);
                        }
                    }
                    Ok(Target::External(mut paths)) => {
                        packages.extend(paths.pop().map(|as_written| joined(as_written, name)));
                    }
                    Ok(Target::Item(_, Item::Broken(broken))) | Err(broken) => fault = Some(broken),
                    Ok(Target::Item(..)) => {}
                }
            }
        }
        packages.push(vec![name.to_owned()]);
        match fault {
            Some(fault) if !may_be_built_in(name) => Err(fault),
            _ => Ok(Target::External(packages)),
        }
    }

    /// Resolves the path of a glob import. Its first name is not looked for through other globs,
    /// which would make every lookup try all of them in every order.
    fn glob_source(
        &self,
        id: ModuleId,
        path: &[String],
        in_progress: &mut LookupStack,
    ) -> Result<Target, Fault> {
        let module = &self.modules[id];
        let is_bound = |first: &String| {
            matches!(first.as_str(), "crate" | "self" | "super") || module.binds(first)
        };
        if path.first().is_some_and(is_bound) && self.take_step() {
            self.follow(id, path, in_progress)
        } else {
            Ok(Target::external(path))
        }
    }

    /// Counts a step, and returns whether the limit still allows it.
    fn take_step(&self) -> bool {
        self.steps.update(|steps| steps + 1);
        self.steps.get() <= SOURCE_STEPS
    }

    /// The value of an integer constant. `parameter` gives the `const` parameters in scope.
    pub(crate) fn evaluate(
        &self,
        constant: &Constant,
        module: ModuleId,
        parameter: &dyn Fn(&str) -> Option<u128>,
    ) -> Option<u128> {
        self.evaluate_at(constant, module, parameter, 0)
    }

    fn evaluate_at(
        &self,
        constant: &Constant,
        module: ModuleId,
        parameter: &dyn Fn(&str) -> Option<u128>,
        depth: usize,
    ) -> Option<u128> {
        if depth == SOURCE_DEPTH || !self.take_step() {
            return None;
        }
        let operand = |operand| self.evaluate_at(operand, module, parameter, depth + 1);
        match &*constant.kind {
            ConstantKind::Integer(value) => Some(*value),
            ConstantKind::Binary(operation, left, right) => {
                operation(operand(left)?, operand(right)?)
            }
            ConstantKind::Path(path) if let Some(value) = parameter(&path.join("::")) => {
                Some(value)
            }
            ConstantKind::Path(path) => match self.resolve(module, path) {
                Ok(Target::Item(home, Item::Constant(named))) => {
                    self.evaluate_at(&named, home, &|_| None, depth + 1)
                }
                _ => None,
            },
            ConstantKind::Bytes(_) | ConstantKind::Other => None,
        }
    }
}

/// The first of `names` that is a file in `folder`. Only `.rs` files count, so that a stranger's
/// schema cannot get other files quoted in an error.
fn find_file(folder: &Path, names: &[String]) -> Option<PathBuf> {
    let sources = names.iter().filter(|name| name.ends_with(".rs"));
    sources.map(|name| folder.join(name)).find(|path| path.is_file())
}

fn joined(mut path: Vec<String>, name: &str) -> Vec<String> {
    path.push(name.to_owned());
    path
}

/// Whether Rust itself may provide `name`, so that a missing module is not blamed for it.
fn may_be_built_in(name: &str) -> bool {
    name.starts_with(char::is_lowercase) || matches!(name, "String" | "Option" | "Vec" | "Box")
}
