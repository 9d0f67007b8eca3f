//! The user's options, and the definition that `--schema` and `--message` select.

use super::builtin;
use super::decode::DecodeOptions;
use super::schema::Schema;
use crate::diagnostic::wording::{list, unknown_name};
use crate::diagnostic::{Error, Result};
use crate::event::TableFilter;
use crate::input::SchemaFile;

/// The options for decoding and encoding Portable Storage.
#[derive(Clone, Debug, Default)]
pub(crate) struct Options {
    pub(crate) schema: Option<SchemaFile>,
    /// `--message`: the name of a built-in message, or of a type of the schema.
    pub(crate) message: Option<String>,
    pub(crate) is_typed: bool,
    pub(crate) tables: TableFilter,
}

/// The decoder options for the definition that `schema` and `message` select, or `None` if neither
/// is given.
pub(super) fn select_definition<'s>(
    schema: Option<&'s Schema>,
    message: Option<&'s str>,
) -> Result<Option<DecodeOptions<'s>>> {
    let Some(schema) = schema else { return message.map(builtin_message).transpose() };
    let id = match (message, schema.root) {
        (Some(name), _) => match schema.find(name) {
            Some(id) => id,
            None => {
                let unknown = || Err(unknown_name("type", name, schema.type_names()));
                return builtin::find(name).unwrap_or_else(unknown).map(Some);
            }
        },
        (None, Some(root)) => root,
        (None, None) if schema.types.len() == 1 => 0,
        (None, None) => {
            let error = Error::usage(
                "the schema has no `root`, so it does not say which type the storage is",
            );
            return Err(
                error.help(format!("choose one with --message: {}", list(schema.type_names())))
            );
        }
    };
    Ok(Some(DecodeOptions { definition: Some(schema.definition(id)), ..DecodeOptions::default() }))
}

fn builtin_message(name: &str) -> Result<DecodeOptions<'_>> {
    builtin::find(name).unwrap_or_else(|| {
        Err(unknown_name("built-in message", name, builtin::names().iter().map(String::as_str)))
    })
}
