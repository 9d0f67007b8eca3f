//! `check`: the faults of a schema or of each one in a package, and which old schema each is
//! compared with.

use foldhash::{HashMap, HashSet};

use super::names::AccountEncoding;
use super::package::{self, Entry};
use super::schema::{Schema, prevents_use};
use super::types::Types;
use super::{compat, rules};
use crate::diagnostic::wording::{list, quote};
use crate::diagnostic::{Error, Findings, Result, SourceFile};
use crate::input::SchemaFile;

/// Checks each schema in `new` and, if it can be used, its compatibility with its `old` one.
pub(crate) fn check(new: &SchemaFile, old: Option<&SchemaFile>) -> Result<Findings> {
    let mut checker = Checker::default();
    match old {
        Some(old) if old.is_zip() && new.is_zip() => checker.package_against_package(new, old)?,
        Some(old) if old.is_zip() => checker.schema_against_package(new, old)?,
        _ if new.is_zip() => checker.package(new, old)?,
        _ => {
            let old = old.map(|old| checker.load(old)).transpose()?;
            checker.schema(new, old.as_ref());
        }
    }
    Ok(checker.findings)
}

#[derive(Default)]
struct Checker {
    types: Types,
    findings: Findings,
}

impl Checker {
    /// Compiles an old schema, whose findings are not reported.
    fn load(&mut self, file: &SchemaFile) -> Result<Schema> {
        Schema::load(file, AccountEncoding::Current, &mut self.types)
    }

    /// Reports the findings of a new schema, and returns it if it can be used.
    fn compile(&mut self, file: &SchemaFile) -> Option<Schema> {
        let mut findings = Findings::default();
        let schema =
            Schema::compile(file, AccountEncoding::Current, &mut self.types, &mut findings);
        let is_usable = !findings.any(prevents_use);
        self.findings.append(findings);
        schema.filter(|_| is_usable)
    }

    fn schema(&mut self, new: &SchemaFile, old: Option<&Schema>) {
        if let (Some(new), Some(old)) = (self.compile(new), old) {
            compat::compare(old, &new, &self.types, &mut self.findings);
        }
    }

    /// Checks a package, and compares one of its services with the single schema `old`.
    fn package(&mut self, new: &SchemaFile, old: Option<&SchemaFile>) -> Result<()> {
        let entries = package::required_entries(new)?;
        let old = old.map(|old| self.load(old)).transpose()?;
        let paired = old.as_ref().map(|old| counterpart(old, &entries, new)).transpose()?;
        for entry in &entries {
            let is_paired = paired.is_some_and(|paired| paired.account == entry.account);
            self.schema(&entry.file, old.as_ref().filter(|_| is_paired));
        }
        Ok(())
    }

    fn schema_against_package(&mut self, new: &SchemaFile, old: &SchemaFile) -> Result<()> {
        let entries = package::required_entries(old)?;
        if let Some(new) = self.compile(new) {
            let old = self.load(&counterpart(&new, &entries, old)?.file)?;
            compat::compare(&old, &new, &self.types, &mut self.findings);
        }
        Ok(())
    }

    fn package_against_package(&mut self, new: &SchemaFile, old: &SchemaFile) -> Result<()> {
        let (before, after) = (package::required_entries(old)?, package::required_entries(new)?);
        let old_files: HashMap<&str, &SchemaFile> =
            before.iter().map(|entry| (entry.account.as_str(), &entry.file)).collect();
        for Entry { account, file } in &after {
            let old = old_files.get(account.as_str()).map(|old| self.load(old)).transpose()?;
            self.schema(file, old.as_ref());
        }
        let kept: HashSet<&str> = after.iter().map(|entry| entry.account.as_str()).collect();
        let place = SourceFile::derived(&new.name, "").start();
        for gone in before.iter().filter(|entry| !kept.contains(entry.account.as_str())) {
            let message = format!("service {} is gone, or its schema is", quote(&gone.account));
            self.findings.add(rules::SERVICE_REMOVED, &place, message);
        }
        Ok(())
    }
}

/// The one of the `entries` of `package` that is for the same account as `schema`.
fn counterpart<'e>(
    schema: &Schema,
    entries: &'e [Entry],
    package: &SchemaFile,
) -> Result<&'e Entry> {
    let account = schema.deployed_service().map(|service| &service.name);
    entries.iter().find(|entry| Some(&entry.account) == account).ok_or_else(|| {
        let (package, file) = (&package.name, &schema.place.file.name);
        let message = match account {
            Some(account) => {
                format!("{package} has no schema for {}, the service of {file}", quote(account))
            }
            None => format!("{file} names no account, so nothing in {package} compares with it"),
        };
        let accounts = list(entries.iter().map(|entry| &entry.account));
        Error::usage(message).help(format!("the package's accounts are {accounts}"))
    })
}
