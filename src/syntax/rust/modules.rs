//! Loads the modules of a crate, and lists what they hold.

use std::cell::Cell;
use std::ops::{Index, IndexMut};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use super::cache::Libraries;
use super::cfg::Configuration;
use super::names::Target;
use super::parse::{Parsed, parse};
use super::tree::{
    Binding, Construction, Content, CrateId, DataType, Fault, Impl, Item, Meaning, ModuleId,
    Submodule,
};
use crate::diagnostic::{Error, Place};
use crate::input::{Files, SchemaFile};
use crate::limits::{SOURCE_DEPTH, SOURCE_FILES, SOURCE_STEPS};

/// A module, or the block of a `const _`.
pub(super) struct Module {
    pub(super) parent: Option<ModuleId>,
    pub(super) is_block: bool,
    /// Whether the `cfg`s of the module, and of all around it, hold.
    pub(super) is_enabled: bool,
    pub(super) content: Content,
    /// All that each name is bound to, with items before imports.
    pub(super) by_name: HashMap<String, Vec<Binding>>,
    /// What each of the content's glob imports leads to, once that is known.
    pub(super) glob_sources: Vec<Option<Target>>,
}

/// The work done so far on all the crates of a project, which `limits` bounds.
#[derive(Default)]
pub(super) struct Budget {
    files: Cell<usize>,
    /// The steps of lookups and constants.
    steps: Cell<usize>,
}

impl Budget {
    /// Counts files, and returns whether the limit still allows them.
    pub(super) fn take_files(&self, count: usize) -> bool {
        self.files.update(|files| files + count);
        self.files.get() <= SOURCE_FILES
    }

    /// Counts a step, and returns whether the limit still allows it.
    pub(super) fn take_step(&self) -> bool {
        self.steps.update(|steps| steps + 1);
        self.steps.get() <= SOURCE_STEPS
    }
}

/// A source file and all the modules that it declares.
pub(super) struct Crate {
    pub(super) root: ModuleId,
    modules: Vec<Module>,
    configuration: Configuration,
    files: HashSet<PathBuf>,
    pub(super) budget: Rc<Budget>,
    /// The first crate has none, since its files are seldom another project's too.
    libraries: Option<Rc<Libraries>>,
    /// The place for a finding about the first file as a whole.
    pub(super) start: Place,
}

impl Index<ModuleId> for Crate {
    type Output = Module;

    fn index(&self, id: ModuleId) -> &Module {
        &self.modules[id.index]
    }
}

impl IndexMut<ModuleId> for Crate {
    fn index_mut(&mut self, id: ModuleId) -> &mut Module {
        &mut self.modules[id.index]
    }
}

/// An item with its module.
pub(crate) struct Declaration<T> {
    pub(crate) item: T,
    pub(crate) module: ModuleId,
    /// Whether the `cfg`s of the item, and of the modules around it, hold.
    pub(crate) is_enabled: bool,
}

/// Where the files of a module's submodules are.
struct Folders {
    files: Files,
    is_piped: bool,
    /// The folder of `name.rs`, for `mod name;`. Text in memory has none.
    by_name: Option<PathBuf>,
    /// The folder that a `#[path]` starts from.
    by_path: Option<PathBuf>,
}

impl Folders {
    fn of(file: &SchemaFile) -> Folders {
        let (files, folder) = (file.files.clone(), file.folder());
        Folders { files, is_piped: file.is_piped, by_name: folder.clone(), by_path: folder }
    }

    /// Those of `mod name { … }`.
    fn of_inline(&self, name: &str) -> Folders {
        let folder = self.by_name.as_ref().map(|folder| folder.join(name));
        Folders { files: self.files.clone(), by_name: folder.clone(), by_path: folder, ..*self }
    }
}

impl Crate {
    /// Loads a file and all the modules that it declares. The outer error is a failure of the
    /// system, such as a lack of memory, and the inner one is a mistake in the file.
    pub(super) fn open(
        id: CrateId,
        file: &SchemaFile,
        configuration: Configuration,
        budget: &Rc<Budget>,
        libraries: Option<Rc<Libraries>>,
    ) -> Result<Result<Crate, Fault>, Error> {
        let (source, content) = match parse_in(libraries.as_deref(), file, &configuration)? {
            Ok(parsed) => parsed,
            Err(fault) => return Ok(Err(fault)),
        };
        let mut loaded = Crate {
            root: ModuleId::root_of(id),
            modules: Vec::new(),
            configuration,
            files: HashSet::default(),
            budget: budget.clone(),
            libraries,
            start: source.start(),
        };
        let root = loaded.add(content, None, true);
        loaded.load_submodules(root, &Folders::of(file))?;
        loaded.resolve_globs();
        Ok(Ok(loaded))
    }

    /// Adds a built-in file, which no path of the crate leads to. It has no `mod` and no glob.
    pub(super) fn add_detached(&mut self, file: &SchemaFile) -> Result<ModuleId, Error> {
        let parsed = parse(file, &self.configuration)?;
        let (_, content) = parsed.expect("a test checks the built-in files");
        Ok(self.add(content, None, true))
    }

    /// Adds a file that sees the names of `outer` after its own, as a block does.
    pub(super) fn add_block(
        &mut self,
        file: &SchemaFile,
        outer: ModuleId,
    ) -> Result<Result<ModuleId, Fault>, Error> {
        let content = match parse(file, &self.configuration)? {
            Ok((_, content)) => content,
            Err(fault) => return Ok(Err(fault)),
        };
        let block = self.add(content, Some(outer), true);
        self[block].is_block = true;
        self.load_submodules(block, &Folders::of(file))?;
        self.resolve_globs();
        Ok(Ok(block))
    }

    /// The items of one module whose `cfg`s hold, in source order.
    pub(super) fn items(&self, id: ModuleId) -> Vec<Item> {
        let bindings = self[id].content.items.iter().map(|(_, binding)| binding);
        let enabled = |binding: &Binding| match &binding.meaning {
            Meaning::Item(item) if binding.access.is_enabled => Some(item.clone()),
            _ => None,
        };
        bindings.filter_map(enabled).collect()
    }

    fn add(&mut self, content: Content, parent: Option<ModuleId>, is_enabled: bool) -> ModuleId {
        let mut module = Module {
            parent,
            is_block: false,
            is_enabled: is_enabled && !content.is_disabled,
            by_name: HashMap::default(),
            glob_sources: vec![None; content.globs.len()],
            content,
        };
        for (name, binding) in module.content.items.iter().chain(&module.content.imports) {
            module.by_name.entry(name.clone()).or_default().push(binding.clone());
        }
        self.modules.push(module);
        ModuleId { index: self.modules.len() - 1, ..self.root }
    }

    pub(super) fn ids(&self) -> impl Iterator<Item = ModuleId> + use<> {
        let root = self.root;
        (0..self.modules.len()).map(move |index| ModuleId { index, ..root })
    }

    fn load_submodules(&mut self, id: ModuleId, folders: &Folders) -> Result<(), Error> {
        let is_enabled = self[id].is_enabled;
        let mut submodules = std::mem::take(&mut self[id].content.submodules);
        // Of several modules with one name, only the one that counts is loaded.
        submodules.sort_by_key(|submodule| !submodule.access.is_enabled);
        let mut names = HashSet::default();
        submodules.retain(|submodule| names.insert(submodule.name.clone()));
        for mut submodule in submodules {
            let item = match self.content_of(&mut submodule, id, folders)? {
                Ok((content, folders)) => {
                    let inner =
                        self.add(content, Some(id), is_enabled && submodule.access.is_enabled);
                    self.load_submodules(inner, &folders)?;
                    Item::Module(inner)
                }
                Err(fault) => Item::Broken(fault),
            };
            let binding = Binding { meaning: Meaning::Item(item), access: submodule.access };
            self[id].by_name.entry(submodule.name).or_default().insert(0, binding);
        }
        for content in std::mem::take(&mut self[id].content.blocks) {
            let block = self.add(content, Some(id), is_enabled);
            self[block].is_block = true;
            self.load_submodules(block, folders)?;
        }
        Ok(())
    }

    /// The content of a submodule of `parent`, and the folders of its own submodules.
    fn content_of(
        &mut self,
        module: &mut Submodule,
        parent: ModuleId,
        folders: &Folders,
    ) -> Result<Result<(Content, Folders), Fault>, Error> {
        if let Some(inline) = module.content.take() {
            return Ok(Ok((inline, folders.of_inline(&module.name))));
        }
        Ok(match self.read(module, parent, folders) {
            Ok((file, folders)) => parse_in(self.libraries.as_deref(), &file, &self.configuration)?
                .map(|(_, content)| (content, folders)),
            Err(fault) => Err(fault),
        })
    }

    fn read(
        &mut self,
        module: &Submodule,
        parent: ModuleId,
        folders: &Folders,
    ) -> Result<(SchemaFile, Folders), Fault> {
        let name = &module.name;
        let missing =
            |why: String| Fault::missing(&module.place, format!("cannot load `mod {name}`: {why}"));
        let names = match &module.file_name {
            Some(stated) => vec![stated.clone()],
            None => vec![format!("{name}.rs"), format!("{name}/mod.rs")],
        };
        let Folders { files, is_piped, by_name, by_path } = folders;
        let not_found = || match is_piped {
            true => missing(SchemaFile::PIPE_HAS_NO_FOLDER.to_owned()),
            false => missing(format!("there is no {}", names.join(" or "))),
        };
        let folder = if module.file_name.is_some() { by_path } else { by_name };
        let folder = folder.as_ref().ok_or_else(not_found)?;
        let path = find_file(files, folder, &names).ok_or_else(not_found)?;
        let is_new = self.files.insert(files.identity(&path));
        let depth = self.ancestors(parent).count();
        if !is_new || !self.budget.take_files(1) || depth > SOURCE_DEPTH {
            return Err(missing(format!(
                "its file is another module's too, or beyond the limit of {SOURCE_FILES} files"
            )));
        }
        let file = SchemaFile::open_in(files, &path).map_err(|error| missing(error.to_string()))?;
        let mut inner = Folders::of(&file);
        if module.file_name.is_none() {
            inner.by_name = Some(folder.join(name));
        }
        Ok((file, inner))
    }

    /// `id`, and then the modules and blocks around it.
    pub(super) fn ancestors(&self, id: ModuleId) -> impl Iterator<Item = ModuleId> {
        std::iter::successors(Some(id), |&id| self[id].parent)
    }

    /// Every struct and enum.
    pub(super) fn data_types(&self) -> Vec<Declaration<Arc<DataType>>> {
        let mut found = Vec::new();
        for (id, module) in self.ids().zip(&self.modules) {
            for (_, binding) in &module.content.items {
                if let Meaning::Item(Item::Data(declared)) = &binding.meaning {
                    let is_enabled = module.is_enabled && binding.access.is_enabled;
                    found.push(Declaration { item: declared.clone(), module: id, is_enabled });
                }
            }
        }
        found
    }

    pub(super) fn impls(&self) -> impl Iterator<Item = Declaration<&Impl>> {
        self.ids().zip(&self.modules).flat_map(|(id, module)| {
            module.content.impls.iter().map(move |item| Declaration {
                item,
                module: id,
                is_enabled: module.is_enabled && item.is_enabled,
            })
        })
    }

    pub(super) fn constructions(&self) -> impl Iterator<Item = (ModuleId, &Construction)> {
        self.ids().zip(&self.modules).flat_map(|(id, module)| {
            module.content.constructions.iter().map(move |construction| (id, construction))
        })
    }

    /// The errors of the modules that could not be loaded.
    pub(super) fn faults(&self) -> impl Iterator<Item = &Fault> {
        let bindings = self.modules.iter().flat_map(|module| module.by_name.values().flatten());
        bindings.filter_map(|binding| match &binding.meaning {
            Meaning::Item(Item::Broken(fault)) => Some(fault),
            _ => None,
        })
    }
}

fn parse_in(
    libraries: Option<&Libraries>,
    file: &SchemaFile,
    configuration: &Configuration,
) -> Result<Result<Parsed, Fault>, Error> {
    match libraries {
        Some(libraries) => libraries.parse(file, configuration),
        None => parse(file, configuration),
    }
}

/// The first of `names` that is a file in `folder`. Only `.rs` files count, so that a stranger's
/// schema cannot get other files quoted in an error.
fn find_file(files: &Files, folder: &Path, names: &[String]) -> Option<PathBuf> {
    let sources = names.iter().filter(|name| name.ends_with(".rs"));
    sources.map(|name| folder.join(name)).find(|path| files.is_file(path))
}
