//! The user's options, and the definition that `--schema` and `--message` select.

use super::blob::BlobKind;
use super::builtin;
use super::decode::DecodeOptions;
use super::schema::Schema;
use crate::diagnostic::wording::{list, unknown_name};
use crate::diagnostic::{Error, Level, Result};
use crate::event::{Audience, TableFilter};
use crate::input::SchemaFile;

/// The options for decoding and encoding Portable Storage.
#[derive(Clone, Debug, Default)]
pub(crate) struct Options {
    pub(crate) schema: Option<SchemaFile>,
    /// `--message`: the name of a built-in message, or of a type of the schema.
    pub(crate) message: Option<String>,
    pub(crate) is_typed: bool,
    /// `--open`: whether blobs are opened for programs too, as they always are for people.
    pub(crate) opens_blobs: bool,
    pub(crate) tables: TableFilter,
}

impl Options {
    /// Whether blobs are opened for this audience, and at what level a fault in one is reported.
    /// Unless the user asked, that is a note, which `--strict` lets pass.
    pub(super) fn opening(&self, audience: Audience) -> Option<Level> {
        match audience {
            _ if self.is_typed => None,
            _ if self.opens_blobs => Some(Level::Warning),
            Audience::Table | Audience::Hexdump => Some(Level::Note),
            Audience::Program => None,
        }
    }

    /// The kind of bare blob that `--message` names, unless the schema has a type of that name.
    pub(super) fn stated_blob(&self, schema: Option<&Schema>) -> Option<BlobKind> {
        let name = self
            .message
            .as_deref()
            .filter(|name| schema.and_then(|schema| schema.find(name)).is_none())?;
        BlobKind::ALL.into_iter().find(|kind| kind.name() == name)
    }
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
        let (messages, blobs) = (builtin::names(), BlobKind::ALL.map(BlobKind::name));
        Err(unknown_name(
            "built-in message",
            name,
            messages.iter().map(String::as_str).chain(blobs),
        ))
    })
}
