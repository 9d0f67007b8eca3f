//! A schema that is itself fracpack, raw or as hex.

use super::builtin::BuiltIn;
use crate::formats::psibase::decode::Decoder;
use crate::formats::psibase::names::AccountCode;
use crate::formats::psibase::rules;
use crate::formats::psibase::selection::Catalog;
use crate::formats::psibase::types::Types;
use crate::input::{Bytes, Readings, SchemaFile, text};
use crate::model::wording::quote;
use crate::model::{Findings, SourceFile, Warnings};
use crate::syntax::{Node, NodeBuilder};

/// The layouts that a packed schema may have, in the order in which they are tried.
const LAYOUTS: [&str; 5] =
    ["UserTypesSchema", "ServiceSchema", "@ServiceSchema 0.24", "@ServiceSchema 0.25", "TypeMap"];

/// The schema as the JSON that it stands for.
pub(super) fn read(
    file: &SchemaFile,
    accounts: AccountCode,
    findings: &mut Findings,
) -> Option<Node> {
    let mut types = Types::default();
    let built_in = BuiltIn::add_to(&mut types);
    let (catalog, place) =
        (Catalog::of_types(types, accounts), SourceFile::derived(&file.name, "").start());

    let unpack = |bytes: &[u8]| {
        LAYOUTS.into_iter().find_map(|layout| {
            let (mut builder, mut warnings) =
                (NodeBuilder::new(place.clone()), Warnings::default());
            let mut decoder = Decoder::new(&catalog, &mut builder, &mut warnings);
            decoder
                .whole(built_in.find(layout)?, bytes)
                .ok()
                .filter(|()| !decoder.saw_unknown_fields)?;
            builder.finish()
        })
    };
    let readings = Readings::of_bytes(&file.name, Bytes::Owned(file.bytes.clone()), None);
    let document = readings
        .choose(&mut Warnings::default(), |bytes| unpack(bytes).is_some())
        .ok()
        .and_then(|bytes| unpack(&bytes));
    if document.is_none() {
        let said = text::printable(&file.bytes)
            .map(|text| format!("; it says {}", quote(text.trim())))
            .unwrap_or_default();
        findings.add(
            rules::MALFORMED,
            &place,
            format!("this is neither JSON nor a packed schema{said}"),
        );
    }
    document
}
