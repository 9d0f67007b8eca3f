//! The options of decoding, encoding and drafting, and the schema that they choose.

use super::address::USUAL_VERSION;
use super::schema::{Native, Schema, Type};
use crate::diagnostic::{Error, Result};
use crate::event::TableFilter;
use crate::input::SchemaFile;

/// Which schema the entries are read by.
#[derive(Clone, Debug, Default)]
pub(crate) enum SchemaChoice {
    /// Only the native contracts have schemas.
    #[default]
    OnlyNatives,
    /// The user's schema, which applies to every contract that is not native.
    File(SchemaFile),
    /// `--native`: the entries belong to this native contract.
    Native(Native),
    /// Each contract that is not native gets a schema guessed from its entries. That is asked for
    /// by `--infer`; the table view does it unasked.
    Guessed {
        is_asked_for: bool,
    },
    NoSchema,
}

/// How to read, or write, Neo's storage.
#[derive(Clone, Debug, Default)]
pub(crate) struct Options {
    pub(crate) schema: SchemaChoice,
    /// Whether the schema was searched for, and not asked for.
    pub(crate) is_schema_found: bool,
    /// The contract to keep: an id, a hash, an address or a name.
    pub(crate) contract: Option<String>,
    /// `--prefix`: what the keys to keep start with.
    pub(crate) prefix: Option<String>,
    /// Whether keys start with the four bytes of their contract's id.
    pub(crate) has_id_prefix: bool,
    /// `--key`: the input is one value, stored under this key.
    pub(crate) key: Option<String>,
    /// `--type`: the input is one value of this type.
    pub(crate) value_type: Option<String>,
    pub(crate) address_version: Option<u8>,
    pub(crate) tables: TableFilter,
    pub(crate) writes_structs_as_arrays: bool,
}

impl Options {
    pub(super) fn address_version(&self) -> u8 {
        self.address_version.unwrap_or(USUAL_VERSION)
    }

    pub(super) fn load_schema(&self) -> Result<Option<Schema>> {
        if let SchemaChoice::File(file) = &self.schema {
            Schema::load(file).map(Some)
        } else {
            Ok(None)
        }
    }

    /// The schema that was `loaded`, or the native one that was asked for.
    pub(super) fn main_schema<'s>(&self, loaded: Option<&'s Schema>) -> Option<&'s Schema> {
        if let SchemaChoice::Native(native) = self.schema { Some(native.schema()) } else { loaded }
    }

    pub(super) fn parse_type(&self, schema: Option<&Schema>) -> Result<Type> {
        let parsed = self
            .value_type
            .as_deref()
            .map_or(Ok(Type::Unspecified), |text| Type::parse(text, schema));
        parsed.map_err(|error| {
            Error::usage(format!("--type is wrong: {}", error.message)).maybe_help(error.hint)
        })
    }
}
