//! Reads a schema that is itself fracpack, raw or as hex: a file, or a row of a snapshot.

use super::draft::Drafts;
use super::{BuiltIn, Schema, prevents_use};
use crate::diagnostic::wording::quote;
use crate::diagnostic::{Findings, Place, Result, SourceFile, Warnings};
use crate::event::DynSink;
use crate::formats::psibase::catalog::Catalog;
use crate::formats::psibase::decode::Decoder;
use crate::formats::psibase::names::AccountEncoding;
use crate::formats::psibase::rules;
use crate::formats::psibase::types::{TypeId, Types};
use crate::input::{Bytes, Candidates, SchemaFile, text};
use crate::syntax::{Node, NodeBuilder};

/// The built-in types that a packed schema may have, in the order in which they are tried.
const LAYOUTS: [&str; 5] =
    ["UserTypesSchema", "ServiceSchema", "@ServiceSchema 0.24", "@ServiceSchema 0.25", "TypeMap"];

/// The built-in types that the row of an installed schema may have.
const ROW_LAYOUTS: [&str; 3] =
    ["@InstalledSchema", "@InstalledSchema 0.24", "@InstalledSchema 0.25"];

/// A row of the table in which the service `packages` keeps the schema of each account.
pub(crate) struct InstalledSchema {
    pub(crate) account: u64,
    row: Node,
}

impl InstalledSchema {
    /// Returns `None` if the row has no known layout. `catalog` must have the built-in types.
    pub(crate) fn unpack(row: &[u8], catalog: &Catalog) -> Option<InstalledSchema> {
        let place = SourceFile::derived("schema", "").start();
        let mut layouts = ROW_LAYOUTS.into_iter().filter_map(|name| catalog.built_in(name));
        let row = layouts.find_map(|layout| unpack_as(layout, row, catalog, &place))?;
        let account = catalog.accounts.number(row.get("account")?.as_str()?)?;
        Some(InstalledSchema { account, row })
    }

    /// Compiles the schema for use, and fails if it has errors that prevent that.
    pub(crate) fn compile(&self, types: &mut Types) -> Result<Schema> {
        let mut findings = Findings::default();
        // The row wraps the schema as a package's service file does.
        let schema = Schema::of_document(&self.row, Drafts::new(types, &mut findings));
        findings.retain(prevents_use);
        findings.into_value(schema)
    }
}

/// Unpacks a schema into the JSON that it stands for.
pub(super) fn read(
    file: &SchemaFile,
    accounts: AccountEncoding,
    findings: &mut Findings,
) -> Option<Node> {
    let mut types = Types::default();
    let built_in = BuiltIn::add_to(&mut types);
    let catalog = Catalog::of_types(types, accounts);
    let place = SourceFile::derived(&file.name, "").start();
    let unpack = |bytes: &[u8]| {
        let mut layouts = LAYOUTS.into_iter().filter_map(|name| built_in.find(name));
        layouts.find_map(|layout| unpack_as(layout, bytes, &catalog, &place))
    };

    let candidates = Candidates::of_bytes(&file.name, Bytes::from(file.bytes.clone()), None);
    if let Ok(bytes) = candidates.choose(&mut Warnings::default(), |bytes| unpack(bytes).is_some())
        && let Some(document) = unpack(&bytes)
    {
        return Some(document);
    }
    let neither = "this is neither JSON nor a packed schema";
    let message = match text::printable(&file.bytes).as_deref().map(str::trim) {
        Some("") => "the schema is empty".to_owned(),
        Some(text) => format!("{neither}; it says {}", quote(text)),
        None => neither.to_owned(),
    };
    findings.add(rules::MALFORMED, &place, message);
    None
}

/// Unpacks `bytes` as `layout`. Returns `None` unless that layout accounts for every byte.
fn unpack_as(layout: TypeId, bytes: &[u8], catalog: &Catalog, place: &Place) -> Option<Node> {
    let mut builder = NodeBuilder::new(place.clone());
    let mut warnings = Warnings::default();
    let mut sink = DynSink(&mut builder);
    let mut decoder = Decoder::new(catalog, &mut sink, &mut warnings);
    decoder.decode_all(layout, bytes).ok()?;
    if decoder.saw_unknown_fields { None } else { builder.finish() }
}
