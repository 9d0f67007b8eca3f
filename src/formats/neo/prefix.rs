//! `--prefix`: the bytes that the wanted keys start with, written as pieces joined by `+`.
//!
//! ```text
//! gas.Account+NVK9BtHGMkuo8eRFNUq1J6rXU8dN2bR2f4    a table's prefix, then an address
//! 0x04+allowance                                    hex, then text
//! ```

use super::address::{self, ScriptHash};
use super::schema::Schema;
use super::selection::all_schemas;
use crate::binary::hex;
use crate::diagnostic::wording::{quote, quote_bytes};
use crate::diagnostic::{Error, Result};

/// The start of the keys to keep. A contract's id is no part of it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Prefix {
    pub(super) bytes: Vec<u8>,
    /// The pieces that are addresses, which help to guess a schema.
    addresses: Vec<ScriptHash>,
    /// The first piece that was taken as text, which is also what a mistyped piece becomes.
    text_piece: Option<String>,
}

impl Prefix {
    /// Reads `text`, whose first piece may be a table of `schema` or of a native contract.
    pub(super) fn parse(
        text: &str,
        schema: Option<&Schema>,
        address_version: u8,
    ) -> Result<Prefix> {
        let mut pieces = text.split('+').peekable();
        let mut prefix = Prefix::default();
        if let Some(bytes) = pieces.peek().and_then(|name| of_table(name, schema)) {
            prefix.bytes.extend(bytes);
            pieces.next();
        }
        for piece in pieces {
            prefix.push(piece, address_version)?;
        }
        Ok(prefix)
    }

    fn push(&mut self, piece: &str, version: u8) -> Result<()> {
        if hex::has_prefix(piece) {
            hex::decode_onto(piece, &mut self.bytes).map_err(|_| {
                wrong(piece, "is not valid hex").help("after 0x, each byte takes two hex digits")
            })?;
        } else if let Some(hash) = address::from_text(piece, version) {
            self.bytes.extend(hash);
            self.addresses.push(hash);
        } else if address::has_form(piece, version) {
            return Err(wrong(piece, "is an address with a bad checksum"));
        } else if !piece.is_empty() {
            self.bytes.extend(piece.as_bytes());
            self.text_piece.get_or_insert_with(|| piece.to_owned());
        }
        Ok(())
    }

    pub(super) fn addresses(&self) -> &[ScriptHash] {
        &self.addresses
    }

    /// The warning that no key of `source` was kept, with what the prefix was taken to mean.
    pub(super) fn kept_nothing(&self, source: &str) -> String {
        let warning = format!("no key in {source} starts with {}", quote_bytes(&self.bytes));
        match &self.text_piece {
            Some(piece) => format!(
                "{warning}; --prefix took {} as text, not as hex (0x...), an address or a \
                 schema's table",
                quote(piece)
            ),
            None => warning,
        }
    }
}

/// The prefix of the table called `name`, in the user's schema or a built-in one.
fn of_table<'s>(name: &str, schema: Option<&'s Schema>) -> Option<&'s [u8]> {
    let mut definitions = all_schemas(schema).flat_map(|schema| &schema.definitions);
    Some(&definitions.find(|definition| definition.table.as_str() == name)?.prefix)
}

fn wrong(piece: &str, fault: &str) -> Error {
    Error::usage(format!("--prefix is wrong: {} {fault}", quote(piece)))
}
