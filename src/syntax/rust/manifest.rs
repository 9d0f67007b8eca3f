//! Reads a crate's `Cargo.toml`, for the features that a plain build turns on.

use std::path::{Path, PathBuf};

use foldhash::HashSet;
use toml::de::{DeTable, DeValue};

use super::parse::fault;
use super::tree::Fault;
use crate::diagnostic::{Error, SourceFile};
use crate::input::{SchemaFile, text};

/// The features that a build asks for, as with Cargo's flags.
#[derive(Clone, Debug, Default)]
pub(crate) struct Features {
    pub(crate) named: Vec<String>,
    pub(crate) omits_default: bool,
}

/// The features that `asked` turns on, directly or not, in the crate of the source `file`. The
/// outer error is a failure to read the manifest, and the inner one is a mistake in it.
pub(crate) fn enabled_features(
    file: &SchemaFile,
    asked: &Features,
) -> Result<Result<HashSet<String>, Fault>, Error> {
    let Some(path) = file.folder().and_then(|folder| find_manifest(&folder)) else {
        return Ok(Ok(HashSet::default()));
    };
    let manifest = SchemaFile::open(&path)?;
    let source = match text::decode(&manifest.bytes) {
        Ok(text) => SourceFile::new(&manifest.name, text),
        Err(error) => return Ok(Err(fault(&SourceFile::derived(&manifest.name, ""), 0..0, error))),
    };
    Ok(match DeTable::parse(&source.text) {
        Ok(table) => Ok(turned_on(&DeValue::Table(table.into_inner()), asked)),
        Err(error) => Err(fault(&source, error.span().unwrap_or(0..0), error.message())),
    })
}

/// The manifest in `folder`, or else in the folder above it.
fn find_manifest(folder: &Path) -> Option<PathBuf> {
    let above = match folder.parent() {
        Some(parent) if folder.file_name().is_some() => parent.to_owned(),
        _ => folder.join(".."),
    };
    [folder, &above].into_iter().map(|folder| folder.join("Cargo.toml")).find(|path| path.is_file())
}

fn member<'v, 'a>(table: &'v DeValue<'a>, path: &[&str]) -> Option<&'v DeValue<'a>> {
    path.iter().try_fold(table, |table, &name| Some(table.get(name)?.get_ref()))
}

fn turned_on(manifest: &DeValue<'_>, asked: &Features) -> HashSet<String> {
    let entries = |feature| member(manifest, &["features", feature]).and_then(DeValue::as_array);
    let is_optional = |dependency| {
        member(manifest, &["dependencies", dependency, "optional"]).and_then(DeValue::as_bool)
            == Some(true)
    };
    let mut features = HashSet::default();
    let mut waiting =
        Vec::from_iter(entries("default").filter(|_| !asked.omits_default).map(|_| "default"));
    waiting.extend(asked.named.iter().map(String::as_str));
    while let Some(entry) = waiting.pop() {
        let feature = match entry.split_once('/') {
            // `name/feature` turns on an optional dependency, and with it the feature of its name.
            Some((dependency, _)) if is_optional(dependency) => dependency,
            Some(_) => continue,
            None => entry,
        };
        if features.insert(feature.to_owned())
            && let Some(entries) = entries(feature)
        {
            waiting.extend(entries.iter().filter_map(|entry| entry.get_ref().as_str()));
        }
    }
    features
}
