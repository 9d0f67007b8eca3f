//! From a contract's Rust source to the types that its state reaches.

mod external;
mod prefixes;
mod resolve;

use super::types::Schema;
use crate::formats::near::rules;
use crate::input::SchemaFile;
use crate::model::wording::unknown_name;
use crate::model::{Findings, Result};
use crate::syntax::rust::{Attribute, Crate, Fault, Item};
use resolve::Resolver;

/// The SDK's aliases and the standard token types, which are read like any other source.
const KNOWN_TYPES: &str = include_str!("known_types.rs.txt");
const USUAL_STATE_KEY: &[u8] = b"STATE";

fn is_state_marker(attribute: &Attribute) -> bool {
    attribute.mentions("near_bindgen")
        || attribute.mentions("near") && attribute.mentions("contract_state")
}

fn report(fault: &Fault, findings: &mut Findings) {
    findings.add(
        if fault.is_missing_file { rules::UNRESOLVED_IMPORT } else { rules::SYNTAX },
        &fault.place,
        &fault.message,
    );
}

impl Schema {
    pub(in crate::formats::near) fn compile(
        file: &SchemaFile,
        state_type: Option<&str>,
        findings: &mut Findings,
    ) -> Result<Option<Schema>> {
        let Ok(mut source) = Crate::open(file).map_err(|fault| report(&fault, findings)) else {
            return Ok(None);
        };
        let own_types = source.data_types();
        let marked =
            own_types.iter().find(|(_, declared)| declared.attributes.iter().any(is_state_marker));
        let state_key = marked.and_then(|(_, declared)| {
            declared
                .attributes
                .iter()
                .filter(|attribute| is_state_marker(attribute))
                .find_map(|marker| marker.bytes.clone())
        });

        let (module, name) = match (state_type, marked) {
            (Some(name), _) => {
                let by_name = own_types
                    .iter()
                    .find(|(_, declared)| declared.name == name)
                    .map(|(module, _)| *module);
                let is_bound = matches!(
                    source.resolve_from_root(name),
                    Ok(crate::syntax::rust::Target::Item(_, Item::Data(_) | Item::Alias(..)))
                );
                let module = by_name.or(is_bound.then_some(Crate::ROOT));
                (
                    module.ok_or_else(|| {
                        unknown_name(
                            "type",
                            name,
                            own_types.iter().map(|(_, declared)| declared.name.as_str()),
                        )
                    })?,
                    name.to_owned(),
                )
            }
            (None, Some((module, declared))) => (*module, declared.name.clone()),
            (None, None) => {
                source.faults().for_each(|fault| report(fault, findings));
                let message = "no type has #[near(contract_state)] or #[near_bindgen]";
                findings
                    .add(rules::NO_CONTRACT, &source.start, message)
                    .help("to decode, name the state's type with --type".to_owned());
                return Ok(None);
            }
        };
        let place = marked
            .filter(|_| state_type.is_none())
            .map_or(&source.start, |(_, declared)| &declared.place)
            .clone();
        let known = source
            .add_detached(&SchemaFile::from_text("near-sdk", KNOWN_TYPES))
            .expect("a test checks the known types");

        let mut resolver = Resolver::new(&source, known, findings);
        let state = resolver.named(module, &name, &place);
        prefixes::check(&mut resolver);
        Ok(state.map(|state| Schema {
            types: resolver.types,
            state,
            state_key: state_key.unwrap_or(USUAL_STATE_KEY.into()),
            place,
        }))
    }
}
