//! Compiles what `-s` names, be it a schema, a package or a folder, into one schema for each
//! account.

use std::fs;
use std::path::{Path, PathBuf};

use foldhash::HashMap;

use super::names::AccountEncoding;
use super::package::{self, Entry};
use super::schema::{Schema, is_service};
use super::types::Types;
use super::{compat, rules};
use crate::diagnostic::wording::quote;
use crate::diagnostic::{Error, Findings, Result, Warnings};
use crate::input::SchemaFile;
use crate::syntax::jsonc;

/// The endings of the files that a folder stands for. Each may also have `.gz` after it.
const ENDINGS: [&str; 2] = [".psi", ".json"];

#[derive(Default)]
pub(super) struct Schemas {
    /// The schemas that count, in the order in which they were given.
    pub(super) first: Vec<Schema>,
    /// Schema files that the user named after another such file for the same account.
    pub(super) superseded: Vec<Schema>,
}

pub(super) fn load(
    files: &[SchemaFile],
    accounts: AccountEncoding,
    types: &mut Types,
    warnings: &mut Warnings,
) -> Result<Schemas> {
    let (schemas, holders) = Default::default();
    let mut loader = Loader { accounts, types, warnings, schemas, holders };
    for file in files {
        if let Some(folder) = file.as_folder() {
            let usable = loader.folder(folder)?;
            require_some(usable, file, "a folder stands for the *.psi and *.json directly in it")?;
        } else if file.is_zip() {
            let usable = loader.package(package::required_entries(file)?);
            require_some(usable, file, "`decode check` lists the faults of a package's schemas")?;
        } else {
            let schema = Schema::load(file, accounts, loader.types)?;
            loader.add(schema, Origin::Named);
        }
    }
    Ok(loader.schemas)
}

fn require_some(usable: usize, source: &SchemaFile, help: &str) -> Result<()> {
    if usable > 0 {
        return Ok(());
    }
    Err(Error::invalid(format!("{} has no schema that can be used", source.name)).help(help))
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Origin {
    /// The user named the schema's own file.
    Named,
    /// The schema is in a package or a folder.
    Found,
}

struct Loader<'a> {
    accounts: AccountEncoding,
    types: &'a mut Types,
    warnings: &'a mut Warnings,
    schemas: Schemas,
    /// For each account, the index and the origin of its first schema.
    holders: HashMap<String, (usize, Origin)>,
}

impl Loader<'_> {
    /// Adds the schemas in a folder, and counts the usable ones.
    fn folder(&mut self, folder: &Path) -> Result<usize> {
        let mut usable = 0;
        for path in files_in(folder)? {
            match self.file_in_folder(&path) {
                Ok(count) => usable += count,
                Err(error) => self.leave_out(&path.to_string_lossy(), &error),
            }
        }
        Ok(usable)
    }

    fn file_in_folder(&mut self, path: &Path) -> Result<usize> {
        // Opening a named pipe could wait for ever.
        if path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
            return Err(Error::unreadable("it is not a regular file"));
        }
        let file = SchemaFile::open_with_zip(path)?;
        if file.is_zip() || file.extension().as_deref() == Some("psi") {
            return Ok(self.package(package::entries(&file)?));
        }
        let mut findings = Findings::default();
        let root = jsonc::read(&file, rules::MALFORMED, &mut findings);
        let root = findings.into_value(root)?;
        if !is_service(&root) && !root.get("schema").is_some_and(is_service) {
            return Ok(0);
        }
        let schema = Schema::load(&file, self.accounts, self.types)?;
        self.add(schema, Origin::Found);
        Ok(1)
    }

    /// Adds the schemas of a package, and counts the usable ones.
    fn package(&mut self, entries: Vec<Entry>) -> usize {
        let mut usable = 0;
        for Entry { account, file } in entries {
            match Schema::load(&file, self.accounts, self.types) {
                Ok(mut schema) => {
                    schema.services.iter_mut().for_each(|service| service.name = account.clone());
                    self.add(schema, Origin::Found);
                    usable += 1;
                }
                Err(error) => self.leave_out(&file.name, &error),
            }
        }
        usable
    }

    fn leave_out(&mut self, name: &str, error: &Error) {
        // A schema may have hundreds of faults, which are for `check` to list.
        let details = error.details();
        let cause = match (details.findings.first(), &details.file) {
            (Some(first), _) => format!("{} [{}]", first.message, first.rule.id),
            (None, Some(file)) if file == name => details.message.clone(),
            (None, _) => error.to_string(),
        };
        self.warnings.add(format!("{name} is left out: {cause}"));
    }

    fn add(&mut self, schema: Schema, origin: Origin) {
        let Some(account) = schema.deployed_service().map(|service| &service.name) else {
            return self.schemas.first.push(schema);
        };
        let Some(&(index, first_origin)) = self.holders.get(account) else {
            self.holders.insert(account.clone(), (self.schemas.first.len(), origin));
            return self.schemas.first.push(schema);
        };
        let first = &self.schemas.first[index];
        if !compat::are_alike(first, &schema, self.types) {
            self.warnings.add(format!(
                "the schemas of {} differ: {} is used, and not {}",
                quote(account),
                first.place.file.name,
                schema.place.file.name
            ));
        }
        if (first_origin, origin) == (Origin::Named, Origin::Named) {
            self.schemas.superseded.push(schema);
        }
    }
}

/// The files directly in `folder` that may hold schemas, by name.
fn files_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let unreadable = |cause| Error::io(format_args!("read {}", folder.display()), &cause);
    let mut paths = Vec::new();
    for entry in fs::read_dir(folder).map_err(unreadable)? {
        let path = entry.map_err(unreadable)?.path();
        let name = path.to_string_lossy();
        let name = name.strip_suffix(".gz").unwrap_or(&name);
        if ENDINGS.iter().any(|ending| name.ends_with(ending)) && !path.is_dir() {
            paths.push(path);
        }
    }
    paths.sort();
    Ok(paths)
}
