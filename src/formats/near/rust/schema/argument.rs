//! The argument of `--type`, which is any Rust type.

use std::sync::Arc;

use super::resolve::Resolver;
use crate::diagnostic::wording::{quote, unknown_name};
use crate::diagnostic::{Error, Result};
use crate::formats::near::rust::types::{Type, TypeId};
use crate::syntax::rust::parse_type;

const EXAMPLES: &str = "write one such as `u128`, `Vec<Volume>` or `(AccountId, Option<u8>)`";
const WITH_HELP: &str = "a file for --with can declare it";
const SOURCE_HELP: &str =
    "give the contract's source with -s, or declare the type in a file for --with";

/// Resolves `text`. What is wrong in the text itself is the caller's mistake, not a finding.
/// `own_names` are the types of the contract, if its source is given.
pub(super) fn resolve(
    resolver: &mut Resolver<'_>,
    text: &str,
    own_names: Option<&[&str]>,
) -> Result<Option<TypeId>> {
    let invalid =
        || Error::usage(format!("--type {} is not a Rust type that can be stored", quote(text)));
    let alias = parse_type(text)?.map_err(|_| invalid().help(EXAMPLES))?;
    let id = resolver.argument(&alias.aliased);
    for resolved in &resolver.types {
        if let Type::Unknown(unknown) = resolved
            && Arc::ptr_eq(&unknown.finding.place.file, &alias.place.file)
        {
            // Only a type that is not declared has a help here, since no item holds the text.
            return Err(match (&unknown.finding.help, own_names) {
                (None, _) => invalid().help(&unknown.finding.message),
                (_, Some(names)) => {
                    unknown_name("type", &unknown.name, names.iter().copied()).help(WITH_HELP)
                }
                (_, None) => unknown_name("built-in type", &unknown.name, []).help(SOURCE_HELP),
            });
        }
    }
    Ok(id)
}
