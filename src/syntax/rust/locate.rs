//! Finds the contract in a repository, and the manifest of a source file.

use std::fs;
use std::path::{Path, PathBuf};

use super::manifest::{self, FILE_NAME, Manifest};
use crate::diagnostic::wording::list;
use crate::diagnostic::{Error, Result};
use crate::input::{Files, SchemaFile};
use crate::limits::CONTRACT_FOLDER_DEPTH;

/// Folders that hold other people's code, or what was built.
const SKIPPED_FOLDERS: [&str; 2] = ["target", "node_modules"];

pub(crate) fn is_manifest(file: &SchemaFile) -> bool {
    file.path.as_deref().is_some_and(names_manifest)
}

fn names_manifest(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name == FILE_NAME)
}

/// The file to open for a schema's `path`. For a folder or a `Cargo.toml`, it is the manifest of
/// the crate there, or else of the one contract below. Any other path is its own answer.
pub(crate) fn schema_path(path: &Path) -> Result<PathBuf> {
    let folder = match path.parent() {
        _ if path.is_dir() => manifest::join(path, ""),
        Some(parent) if names_manifest(path) && path.is_file() => manifest::join(parent, ""),
        _ => return Ok(path.to_owned()),
    };
    let mut is_package = false;
    if Manifest::is_in(&Files::Disk, &folder) {
        // A manifest that does not parse is the schema, so that its fault is reported.
        let Ok(manifest) = Manifest::read(&Files::Disk, &folder)? else {
            return Ok(folder.join(FILE_NAME));
        };
        is_package = manifest.package.is_some();
        if manifest.package.is_some_and(|package| package.source.is_file()) {
            return Ok(folder.join(FILE_NAME));
        }
    }
    let mut contracts = Vec::new();
    find_contracts(&folder, CONTRACT_FOLDER_DEPTH, &mut contracts);
    contracts.sort();
    match &contracts[..] {
        [] if is_package => Ok(folder.join(FILE_NAME)),
        [only] => Ok(only.join(FILE_NAME)),
        [] => Err(Error::usage(format!("there is no Rust contract in {}", path.display()))
            .help("a contract's Cargo.toml has `cdylib` in its [lib] crate-type")
            .help("for any other schema, name the file")),
        _ => {
            let folders = list(contracts.iter().map(|folder| folder.display()));
            Err(Error::usage(format!(
                "there are {} contracts in {}",
                contracts.len(),
                path.display()
            ))
            .help(format!("name one of their folders: {folders}")))
        }
    }
}

/// Adds the folders of the contracts that are up to `depth` levels below `folder`.
fn find_contracts(folder: &Path, depth: usize, found: &mut Vec<PathBuf>) {
    let Ok(entries) = fs::read_dir(folder.join(".")) else { return };
    for entry in entries.flatten() {
        let name = entry.file_name();
        let is_skipped = name.as_encoded_bytes().starts_with(b".")
            || SKIPPED_FOLDERS.iter().any(|skipped| name == *skipped);
        if is_skipped || !entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            continue;
        }
        let inner = folder.join(name);
        if Manifest::is_in(&Files::Disk, &inner) && may_be_contract(&inner) {
            found.push(inner.clone());
        }
        if depth > 1 {
            find_contracts(&inner, depth - 1, found);
        }
    }
}

/// A manifest that does not parse counts if it has the word, or another contract would be taken
/// for the only one.
fn may_be_contract(folder: &Path) -> bool {
    match Manifest::read(&Files::Disk, folder) {
        Ok(Ok(manifest)) => manifest.package.is_some_and(|package| package.is_cdylib),
        Ok(Err(fault)) => fault.place.file.text.contains("cdylib"),
        Err(_) => false,
    }
}

/// The folder of the manifest for `file`: its own, or else the one above it.
pub(super) fn crate_folder(file: &SchemaFile) -> Option<PathBuf> {
    let folder = file.folder()?;
    [".", ".."]
        .iter()
        .map(|step| manifest::join(&folder, step))
        .find(|own| Manifest::is_in(&file.files, own))
}
