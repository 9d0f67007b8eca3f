//! The options once their schema is compiled, and their type, key and prefix are read.

use super::address::ScriptHash;
use super::dump::{self, Origin};
use super::options::{Options, SchemaChoice};
use super::prefix::Prefix;
use super::schema::{Schema, Type};
use super::selection::table_names;
use crate::binary::{base64, hex};
use crate::diagnostic::wording::quote;
use crate::diagnostic::{Error, Result, Warnings};
use crate::formats::Compile;

/// All that decoding needs beside the inputs.
pub(crate) struct Compiled {
    pub(super) options: Options,
    /// The user's schema.
    pub(super) schema: Option<Schema>,
    pub(super) value_type: Type,
    pub(super) key: Option<Key>,
    pub(crate) prefix: Option<Prefix>,
}

impl Compile for Options {
    type Compiled = Compiled;

    fn compile(self, warnings: &mut Warnings) -> Result<Compiled> {
        let schema = self.load_schema()?;
        let parse_prefix = |text| Prefix::parse(text, schema.as_ref(), self.address_version());
        let prefix = self.prefix.as_deref().map(parse_prefix).transpose()?;
        if !matches!(self.schema, SchemaChoice::Guessed { .. }) {
            self.tables.require_known(table_names(schema.as_ref()))?;
        }
        let value_type = self.parse_type(self.main_schema(schema.as_ref()))?;
        let parse_key = |text| Key::parse(text, self.has_id_prefix, warnings);
        let key = self.key.as_deref().map(parse_key).transpose()?;
        Ok(Compiled { options: self, schema, value_type, key, prefix })
    }
}

impl Compiled {
    /// The user's schema, or the native one that was asked for.
    pub(super) fn main_schema(&self) -> Option<&Schema> {
        self.options.main_schema(self.schema.as_ref())
    }

    /// The addresses that the user has written in `--prefix`.
    pub(super) fn known_addresses(&self) -> &[ScriptHash] {
        self.prefix.as_ref().map_or(&[], Prefix::addresses)
    }
}

/// What `--key` gives: a contract's own key, and with `--id-prefix` that contract's id.
pub(super) struct Key {
    pub(super) bytes: Vec<u8>,
    pub(super) origin: Origin,
}

impl Key {
    /// Reads `text` as hex if it can be, and else as base64.
    fn parse(text: &str, has_id: bool, warnings: &mut Warnings) -> Result<Key> {
        if hex::is_valid(text)
            && !hex::has_prefix(text)
            && !text.is_empty()
            && base64::is_padded(text)
        {
            warnings.add("--key is read as hex, but is base64 too; write hex with 0x");
        }
        let wrong = |fault| Error::usage(format!("--key {} {fault}", quote(text)));
        let bytes = hex::decode(text).or_else(|_| base64::decode(text));
        let bytes = bytes.map_err(|_| wrong("is neither hex nor base64"))?;
        if !has_id {
            return Ok(Key { bytes, origin: Origin::default() });
        }
        let (id, own) = dump::split_id(&bytes)
            .ok_or_else(|| wrong("has no room for the 4 bytes of id that --id-prefix announces"))?;
        Ok(Key { bytes: own.to_vec(), origin: Origin { id: Some(id), ..Origin::default() } })
    }
}
