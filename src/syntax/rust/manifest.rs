//! Reads one `Cargo.toml`: where its source is, its features and its dependencies.

use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use foldhash::HashMap;
use toml::de::{DeTable, DeValue};

use super::parse::fault;
use super::tree::Fault;
use crate::diagnostic::{Error, Place, SourceFile, Span};
use crate::input::{Files, SchemaFile, text};

pub(crate) const FILE_NAME: &str = "Cargo.toml";

pub(super) struct Manifest {
    pub(super) files: Files,
    pub(super) folder: PathBuf,
    pub(super) start: Place,
    pub(super) package: Option<Package>,
    pub(super) workspace: Option<Workspace>,
    /// What each feature turns on.
    pub(super) features: HashMap<String, Vec<String>>,
    pub(super) dependencies: Vec<Dependency>,
    /// Whether, as the root of a build, it has Cargo turn on the features that other targets ask
    /// for. The first resolver does, which is the default before the edition of 2021.
    pub(super) unifies_targets: bool,
}

pub(super) struct Package {
    pub(super) name: String,
    /// The library's first file.
    pub(super) source: PathBuf,
    pub(super) library_name: Option<String>,
    pub(super) is_cdylib: bool,
    /// The workspace's folder, if the manifest names it.
    pub(super) workspace: Option<PathBuf>,
}

pub(super) struct Workspace {
    pub(super) dependencies: Vec<Dependency>,
}

/// An entry of `[dependencies]`.
#[derive(Clone)]
pub(super) struct Dependency {
    pub(super) key: String,
    pub(super) place: Place,
    /// The package's name, if the key renames it.
    pub(super) package: Option<String>,
    pub(super) folder: Option<PathBuf>,
    pub(super) features: Vec<String>,
    pub(super) default_features: Option<bool>,
    pub(super) is_optional: bool,
    /// Whether it says `workspace = true`.
    pub(super) is_inherited: bool,
    /// The `X` of `[target.X.dependencies]`.
    pub(super) target: Option<String>,
}

impl Manifest {
    /// Reads the manifest in `folder`. The outer error is a failure to read the file, and the inner
    /// one is a mistake in it.
    pub(super) fn read(files: &Files, folder: &Path) -> Result<Result<Manifest, Fault>, Error> {
        let file = SchemaFile::open_in(files, &folder.join(FILE_NAME))?;
        Ok(Manifest::parse(&file, folder))
    }

    pub(super) fn parse(file: &SchemaFile, folder: &Path) -> Result<Manifest, Fault> {
        let source = match text::decode(&file.bytes) {
            Ok(text) => SourceFile::new(&file.name, text),
            Err(error) => return Err(fault(&SourceFile::derived(&file.name, ""), 0..0, error)),
        };
        match DeTable::parse(&source.text) {
            Ok(table) => {
                let document = DeValue::Table(table.into_inner());
                Ok(Reader { files: &file.files, folder, source: &source }
                    .manifest(Toml(Some(&document))))
            }
            Err(error) => Err(fault(&source, error.span().unwrap_or(0..0), error.message())),
        }
    }

    pub(super) fn is_in(files: &Files, folder: &Path) -> bool {
        files.is_file(&folder.join(FILE_NAME))
    }
}

impl Dependency {
    /// Fills in what the workspace's entry says.
    pub(super) fn inherit(&mut self, shared: &Dependency) {
        self.package.clone_from(&shared.package);
        self.folder.clone_from(&shared.folder);
        self.features.extend_from_slice(&shared.features);
        // A member can turn the default features on, but not off.
        self.default_features =
            Some(shared.default_features != Some(false) || self.default_features == Some(true));
    }
}

/// `relative` from `folder`, with each `..` worked out from the names alone, as Cargo does.
pub(super) fn join(folder: &Path, relative: &str) -> PathBuf {
    let mut joined = PathBuf::new();
    for component in folder.join(relative).components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if joined.file_name().is_some() => drop(joined.pop()),
            _ => joined.push(component),
        }
    }
    joined
}

struct Reader<'r> {
    files: &'r Files,
    folder: &'r Path,
    source: &'r Arc<SourceFile>,
}

impl Reader<'_> {
    fn manifest(&self, document: Toml<'_>) -> Manifest {
        let (package, workspace) = (document.get("package"), document.get("workspace"));
        let mut dependencies = self.dependencies(document, None);
        for (target, _, table) in document.get("target").members() {
            dependencies.extend(self.dependencies(table, Some(target)));
        }
        let features = document.get("features").members().into_iter();
        let edition = package.get("edition").text();
        let edition = edition.or(workspace.get("package").get("edition").text());
        let resolver = workspace.get("resolver").text().or(package.get("resolver").text());
        Manifest {
            files: self.files.clone(),
            folder: self.folder.to_owned(),
            start: self.source.start(),
            package: package.0.map(|_| self.package(package, document.get("lib"))),
            workspace: (workspace.0)
                .map(|_| Workspace { dependencies: self.dependencies(workspace, None) }),
            features: features.map(|(name, _, list)| (name.to_owned(), list.texts())).collect(),
            dependencies,
            unifies_targets: match resolver {
                Some(resolver) => resolver == "1",
                None => package.0.and(edition).is_none_or(|year| year.as_str() < "2021"),
            },
        }
    }

    fn package(&self, package: Toml<'_>, library: Toml<'_>) -> Package {
        let source = library.get("path").text();
        Package {
            name: package.get("name").text().unwrap_or_default(),
            source: join(self.folder, source.as_deref().unwrap_or("src/lib.rs")),
            library_name: library.get("name").text(),
            is_cdylib: library.get("crate-type").texts().iter().any(|kind| kind == "cdylib"),
            workspace: package.get("workspace").text().map(|path| join(self.folder, &path)),
        }
    }

    fn dependencies(&self, owner: Toml<'_>, target: Option<&str>) -> Vec<Dependency> {
        let dependency = |(key, span, entry): (&str, Span, Toml<'_>)| Dependency {
            key: key.to_owned(),
            place: self.source.place(span),
            package: entry.get("package").text(),
            folder: entry.get("path").text().map(|path| join(self.folder, &path)),
            features: entry.get("features").texts(),
            default_features: entry.get("default-features").flag(),
            is_optional: entry.get("optional").flag() == Some(true),
            is_inherited: entry.get("workspace").flag() == Some(true),
            target: target.map(str::to_owned),
        };
        owner.get("dependencies").members().into_iter().map(dependency).collect()
    }
}

/// A value of TOML that may be absent.
#[derive(Clone, Copy)]
struct Toml<'t>(Option<&'t DeValue<'t>>);

impl<'t> Toml<'t> {
    /// A table's member. Older manifests write `_` for the `-` in its name.
    fn get(self, name: &str) -> Toml<'t> {
        let member = |name: &str| Some(self.0?.get(name)?.get_ref());
        Toml(member(name).or_else(|| member(&name.replace('-', "_"))))
    }

    /// A table's members, each with its name and the span of that.
    fn members(self) -> Vec<(&'t str, Span, Toml<'t>)> {
        let mut members = Vec::new();
        for (name, value) in self.0.and_then(DeValue::as_table).into_iter().flatten() {
            let span = Span::new(name.span().start, name.span().end);
            members.push((&**name.get_ref(), span, Toml(Some(value.get_ref()))));
        }
        members
    }

    fn text(self) -> Option<String> {
        self.0?.as_str().map(str::to_owned)
    }

    fn texts(self) -> Vec<String> {
        let elements = self.0.and_then(DeValue::as_array).into_iter().flatten();
        elements.filter_map(|element| Toml(Some(element.get_ref())).text()).collect()
    }

    fn flag(self) -> Option<bool> {
        self.0?.as_bool()
    }
}
