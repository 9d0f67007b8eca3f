//! Which schemas `--with` and the flags for Cargo features are for.

use std::borrow::Cow;

use super::Subject;
use crate::diagnostic::wording::{list, quote};
use crate::diagnostic::{Error, Result};
use crate::formats::near::{self, SourceOptions};
use crate::input::SchemaFile;
use crate::syntax::rust;

/// The flags that are given, by name.
pub(super) fn flags(source: &SourceOptions) -> Vec<&'static str> {
    let flags = [
        ("--with", source.with.is_some()),
        ("--features", !source.features.named.is_empty()),
        ("--no-default-features", source.features.omits_default),
    ];
    flags.into_iter().filter_map(|(flag, is_given)| is_given.then_some(flag)).collect()
}

/// Fits `source` to the Rust `contracts` that a search has found. As in a Cargo workspace, each of
/// several takes the features that it has.
pub(super) fn share(source: &mut SourceOptions, contracts: &[&SchemaFile]) -> Result<()> {
    if contracts.len() < 2 {
        return Ok(());
    }
    if source.with.is_some() {
        let names = list(contracts.iter().map(|contract| &contract.name));
        let message = format!("--with is for one contract, and there are {}", contracts.len());
        return Err(Error::usage(message).help(format!("name one of them: {names}")));
    }
    let is_known = |name: &str| contracts.iter().any(|contract| rust::has_feature(contract, name));
    if let Some(name) = source.features.named.iter().find(|name| !is_known(name)) {
        return Err(Error::usage(format!("there is no feature {} in any contract", quote(name))));
    }
    source.features.may_be_absent = true;
    Ok(())
}

/// The options for one schema. Beside a Rust contract, a search may find any other kind.
pub(super) fn options_for<'s>(
    source: &'s SourceOptions,
    subject: &Subject,
    file: &SchemaFile,
) -> Cow<'s, SourceOptions> {
    match subject.found_as.is_none() || near::is_rust(file) {
        true => Cow::Borrowed(source),
        false => Cow::default(),
    }
}
