//! Reads a schema that is itself fracpack, raw or as hex.

use super::BuiltIn;
use crate::diagnostic::wording::quote;
use crate::diagnostic::{Findings, Place, SourceFile, Warnings};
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
    let mut message = "this is neither JSON nor a packed schema".to_owned();
    if let Some(text) = text::printable(&file.bytes) {
        message += &format!("; it says {}", quote(text.trim()));
    }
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
