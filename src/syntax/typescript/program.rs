//! Loads the files of a program as their names are needed, and follows imports and exports.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use super::lower::Lowering;
use super::parse::parse;
use super::tree::{Binding, Class, Export, Expr, Import, Module, ModuleId};
use crate::diagnostic::wording::quote;
use crate::diagnostic::{Error, Place, SourceFile};
use crate::input::{Files, SchemaFile};
use crate::limits::{SOURCE_DEPTH, SOURCE_FILES, SOURCE_STEPS};
use crate::syntax::jsonc;

const ENTRY: ModuleId = 0;
/// Following one reference takes a few levels of evaluation.
const MAX_EVALUATION_DEPTH: usize = 4 * SOURCE_DEPTH;

/// Why something cannot be known without running the program.
#[derive(Clone, Debug)]
pub(crate) struct Opaque {
    pub(crate) cause: Cause,
    pub(crate) place: Place,
    pub(crate) message: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    /// A file does not parse.
    Syntax,
    /// A relative import names no file.
    MissingFile,
    /// A file does not export what is imported from it.
    MissingExport,
    /// The value is computed, refers to itself, or is too large.
    Dynamic,
}

impl Opaque {
    pub(super) fn new(cause: Cause, place: &Place, message: impl Into<String>) -> Opaque {
        Opaque { cause, place: place.clone(), message: message.into() }
    }

    pub(super) fn dynamic(place: &Place, message: impl Into<String>) -> Opaque {
        Opaque::new(Cause::Dynamic, place, message)
    }
}

/// What a name leads to, once imports have been followed.
pub(super) enum Resolved {
    Constant(Expr),
    Class(Arc<Class>),
    Type(super::Type),
    Module(ModuleId),
    /// An import from a package. Without a name, it is the package as a whole.
    External {
        package: String,
        name: Option<String>,
    },
}

/// Where a name is looked up first, since a type and a value may share one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Namespace {
    Values,
    Types,
}

/// An entry file and the files that it imports, with the limits on evaluating them.
pub(crate) struct Program {
    files: Files,
    is_entry_piped: bool,
    modules: Vec<Module>,
    by_path: HashMap<PathBuf, Result<ModuleId, Opaque>>,
    start: Place,
    depth: usize,
    steps: usize,
    /// The error from reaching the limit on steps. Every later evaluation fails with it.
    exhaustion: Option<Opaque>,
    /// A failure of the system, such as a lack of memory, that kept an import from being parsed.
    system_error: Option<Error>,
}

impl Program {
    /// Loads the entry file, and notes where it calls the functions named in `sought_calls`. The
    /// outer error is a failure of the system, and the inner one is a mistake in the file.
    pub(crate) fn open(
        file: &SchemaFile,
        sought_calls: &[&str],
    ) -> Result<Result<Program, Opaque>, Error> {
        let start = SourceFile::derived(&file.name, "").start();
        let mut program = Program {
            files: file.files.clone(),
            is_entry_piped: file.is_piped,
            modules: Vec::new(),
            by_path: HashMap::default(),
            start,
            depth: 0,
            steps: 0,
            exhaustion: None,
            system_error: None,
        };
        program.start = match program.load(file, sought_calls)? {
            Ok(start) => start,
            Err(opaque) => return Ok(Err(opaque)),
        };
        if let Some(path) = &file.path {
            program.by_path.insert(file.files.identity(path), Ok(ENTRY));
        }
        Ok(Ok(program))
    }

    /// Fails if the system could not parse an import, since the findings then mean nothing.
    pub(crate) fn require_no_system_error(&mut self) -> Result<(), Error> {
        self.system_error.take().map_or(Ok(()), Err)
    }

    /// The place for a finding about the entry file as a whole.
    pub(crate) fn start(&self) -> &Place {
        &self.start
    }

    /// The entry file's classes, in order.
    pub(crate) fn classes(&self) -> Vec<Arc<Class>> {
        self.modules[ENTRY].classes.clone()
    }

    pub(crate) fn sought_calls(&self) -> &[Expr] {
        &self.modules[ENTRY].sought_calls
    }

    pub(crate) fn is_json(&self) -> bool {
        self.modules[ENTRY].is_json
    }

    /// The entry file's default export. For a JSON file, that is its content.
    pub(crate) fn default_export(&mut self) -> Option<Expr> {
        match self.export(ENTRY, "default", Namespace::Values) {
            Ok(Some(Resolved::Constant(expr))) => Some(expr),
            _ => None,
        }
    }

    /// An expression that refers to `name` at the top level of the entry file.
    pub(crate) fn name(&self, name: &str) -> Expr {
        Expr {
            kind: Arc::new(super::ExprKind::Name(name.to_owned())),
            place: self.start.clone(),
            module: ENTRY,
        }
    }

    fn load(
        &mut self,
        file: &SchemaFile,
        sought_calls: &[&str],
    ) -> Result<Result<Place, Opaque>, Error> {
        let source = match file.text() {
            Ok(text) => SourceFile::new(&file.name, text),
            Err(error) => {
                let place = SourceFile::derived(&file.name, "").start();
                return Ok(Err(Opaque::new(Cause::Syntax, &place, error.to_string())));
            }
        };
        let id = self.modules.len();
        let is_json =
            file.extension().as_deref() == Some("json") || jsonc::starts_like_json(&source.text);
        let module =
            if is_json { json_module(&source, id) } else { parse(&source, id, sought_calls)? };
        Ok(module.map(|module| {
            self.modules.push(Module { folder: file.folder(), ..module });
            source.start()
        }))
    }

    /// Runs `work` one level deeper, and charges it a step.
    pub(super) fn nested<T>(
        &mut self,
        place: &Place,
        work: impl FnOnce(&mut Self) -> Result<T, Opaque>,
    ) -> Result<T, Opaque> {
        self.charge(1, place)?;
        if self.depth == MAX_EVALUATION_DEPTH {
            return Err(Opaque::dynamic(
                place,
                "this refers to itself, or through too many others",
            ));
        }
        self.depth += 1;
        let outcome = work(self);
        self.depth -= 1;
        outcome
    }

    /// Counts `steps` against the limit on evaluation.
    pub(crate) fn charge(&mut self, steps: usize, place: &Place) -> Result<(), Opaque> {
        self.steps = self.steps.saturating_add(steps);
        if self.steps <= SOURCE_STEPS {
            return Ok(());
        }
        let first = self.exhaustion.get_or_insert_with(|| {
            let message =
                format!("evaluating this takes more than the limit of {SOURCE_STEPS} steps");
            Opaque::dynamic(place, message)
        });
        Err(first.clone())
    }

    /// The error from reaching the limit on steps, if it was reached.
    pub(crate) fn exhaustion(&self) -> Option<&Opaque> {
        self.exhaustion.as_ref()
    }

    /// What a top-level name of `module` stands for, or `None` if the module does not bind it.
    pub(super) fn lookup(
        &mut self,
        module: ModuleId,
        name: &str,
        namespace: Namespace,
    ) -> Result<Option<Resolved>, Opaque> {
        let own = &self.modules[module];
        let binding = match namespace {
            Namespace::Values => own.values.get(name).or(own.types.get(name)),
            Namespace::Types => own.types.get(name).or(own.values.get(name)),
        };
        let Some(binding) = binding.cloned() else { return Ok(None) };
        self.resolve(module, binding, namespace).map(Some)
    }

    fn resolve(
        &mut self,
        module: ModuleId,
        binding: Binding,
        namespace: Namespace,
    ) -> Result<Resolved, Opaque> {
        let import = match binding {
            Binding::Constant(expr) => return Ok(Resolved::Constant(expr)),
            Binding::Class(class) => return Ok(Resolved::Class(class)),
            Binding::Type(aliased) => return Ok(Resolved::Type(aliased)),
            Binding::Import(import) => import,
        };
        let Some(target) = self.follow(module, &import)? else {
            return Ok(Resolved::External { package: import.source, name: import.name });
        };
        let name = match &import.name {
            Some(name) => name,
            None if self.modules[target].is_json => "default",
            None => return Ok(Resolved::Module(target)),
        };
        let exported = self.nested(&import.place, |this| this.export(target, name, namespace))?;
        exported.ok_or_else(|| {
            let message = format!("{} does not export {}", quote(&import.source), quote(name));
            Opaque::new(Cause::MissingExport, &import.place, message)
        })
    }

    /// What `module` exports as `name`, itself or through any chain of `export *`.
    pub(super) fn export(
        &mut self,
        module: ModuleId,
        name: &str,
        namespace: Namespace,
    ) -> Result<Option<Resolved>, Opaque> {
        let mut to_search = vec![module];
        let mut searched = HashSet::default();
        // What to answer if no file that can be read has the name.
        let mut fallback = Ok(None);
        while let Some(module) = to_search.pop() {
            match self.modules[module].exports.get(name) {
                Some(Export::Local(local)) => {
                    return self.lookup(module, &local.clone(), namespace);
                }
                Some(Export::Direct(binding)) => {
                    return self.resolve(module, binding.clone(), namespace).map(Some);
                }
                None if self.modules[module].is_json => return self.json_member(module, name),
                None => {}
            }
            for import in self.modules[module].star_exports.clone() {
                self.charge(1, &import.place)?;
                match self.follow(module, &import) {
                    Ok(Some(target)) => {
                        if searched.insert(target) {
                            to_search.push(target);
                        }
                    }
                    Ok(None) => {
                        let name = Some(name.to_owned());
                        fallback = Ok(Some(Resolved::External { package: import.source, name }));
                    }
                    Err(opaque) => fallback = Err(opaque),
                }
            }
        }
        fallback
    }

    fn json_member(&mut self, module: ModuleId, name: &str) -> Result<Option<Resolved>, Opaque> {
        let Some(Resolved::Constant(content)) =
            self.export(module, "default", Namespace::Values)?
        else {
            return Ok(None);
        };
        let super::Value::Object(object) = self.evaluate(&content)? else { return Ok(None) };
        Ok(object.get(name).cloned().map(Resolved::Constant))
    }

    /// Loads the module that an import names. Returns `None` if it names a package.
    fn follow(&mut self, importer: ModuleId, import: &Import) -> Result<Option<ModuleId>, Opaque> {
        if !import.source.starts_with('.') {
            return Ok(None);
        }
        let missing = |why: String| {
            let message = format!("cannot import {}: {why}", quote(&import.source));
            Opaque::new(Cause::MissingFile, &import.place, message)
        };
        let folder = self.modules[importer].folder.as_ref();
        let path = folder.and_then(|folder| find_file(&self.files, folder, &import.source));
        let path = path.ok_or_else(|| match importer == ENTRY && self.is_entry_piped {
            true => missing(SchemaFile::PIPE_HAS_NO_FOLDER.to_owned()),
            false => missing("there is no such file".to_owned()),
        })?;
        let identity = self.files.identity(&path);
        if let Some(known) = self.by_path.get(&identity) {
            return known.clone().map(Some);
        }
        if self.modules.len() == SOURCE_FILES {
            return Err(missing(format!("the limit is {SOURCE_FILES} files")));
        }
        let file =
            SchemaFile::open_in(&self.files, &path).map_err(|error| missing(error.to_string()))?;
        let loaded = match self.load(&file, &[]) {
            Ok(loaded) => loaded.map(|_| self.modules.len() - 1),
            Err(error) => Err(missing(self.system_error.insert(error).to_string())),
        };
        self.by_path.insert(identity, loaded.clone());
        loaded.map(Some)
    }
}

/// A JSON file, as a module whose default export is its content.
fn json_module(source: &Arc<SourceFile>, id: ModuleId) -> Result<Module, Opaque> {
    let document = jsonc::parse(source)
        .map_err(|(place, message)| Opaque::new(Cause::Syntax, &place, message))?;
    let content = Binding::Constant(Lowering::new(source, id).json(&document));
    let mut module = Module { is_json: true, ..Module::default() };
    module.exports.insert("default".to_owned(), Export::Direct(content));
    Ok(module)
}

/// The file that the relative import `source` names. Only source files count, so that a stranger's
/// schema cannot get other files quoted in an error.
fn find_file(files: &Files, folder: &Path, source: &str) -> Option<PathBuf> {
    const EXTENSIONS: [&str; 8] = ["ts", "js", "mts", "mjs", "cts", "cjs", "tsx", "json"];
    let source = source.strip_prefix("./").unwrap_or(source);
    let mut candidates = Vec::new();
    for suffix in ["", ".ts", ".js"] {
        candidates.push(folder.join(format!("{source}{suffix}")));
    }
    // An import may name the file that the compiler will write.
    for (compiled, written) in [(".js", ".ts"), (".mjs", ".mts")] {
        if let Some(stem) = source.strip_suffix(compiled) {
            candidates.push(folder.join(format!("{stem}{written}")));
        }
    }
    for index in ["index.ts", "index.js"] {
        candidates.push(folder.join(source).join(index));
    }
    let is_source = |path: &PathBuf| {
        path.extension().is_some_and(|extension| EXTENSIONS.iter().any(|known| extension == *known))
    };
    candidates.into_iter().find(|path| is_source(path) && files.is_file(path))
}
