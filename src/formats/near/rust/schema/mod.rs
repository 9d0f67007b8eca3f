//! Finds the state's type in a contract's Rust source, and compiles the types that it reaches.

mod prefixes;
mod resolve;

use super::types::Schema;
use crate::diagnostic::wording::unknown_name;
use crate::diagnostic::{Findings, Result};
use crate::formats::near::rules;
use crate::input::SchemaFile;
use crate::syntax::rust::{Attribute, Crate, DataType, Item, ModuleId, Target};
use resolve::{Resolver, report_fault};

/// The SDK's aliases and the standard token types, which are read like any other source.
const KNOWN_TYPES: &str = include_str!("known_types.rs.txt");
const DEFAULT_STATE_KEY: &[u8] = b"STATE";

fn is_state_marker(attribute: &Attribute) -> bool {
    let is_new_style = attribute.mentions("near") && attribute.mentions("contract_state");
    is_new_style || attribute.mentions("near_bindgen")
}

/// Reports that no type is marked as the state, and the modules that could not be read, since the
/// state may be in one of those.
fn report_no_state(source: &Crate, findings: &mut Findings) {
    for fault in source.faults() {
        report_fault(fault, findings);
    }
    let message = "no type has #[near(contract_state)] or #[near_bindgen]";
    let help = "to decode, name the state's type with --type";
    findings.add(rules::NO_CONTRACT, &source.start, message).help(help.to_owned());
}

/// The storage key that an attribute of `state` asks for in place of `STATE`.
fn stated_key(state: &DataType) -> Option<Vec<u8>> {
    let mut markers = state.attributes.iter().filter(|attribute| is_state_marker(attribute));
    markers.find_map(|marker| marker.bytes.clone())
}

/// The module in which `name`, from the command line, means a type.
fn module_of(name: &str, source: &Crate) -> Result<ModuleId> {
    let own_types = source.data_types();
    if let Some((module, _)) = own_types.iter().find(|(_, declared)| declared.name == name) {
        return Ok(*module);
    }
    if let Ok(Target::Item(_, Item::Data(_) | Item::Alias(_))) = source.resolve_from_root(name) {
        return Ok(Crate::ROOT);
    }
    Err(unknown_name("type", name, own_types.iter().map(|(_, declared)| declared.name.as_str())))
}

impl Schema {
    pub(crate) fn compile(
        file: &SchemaFile,
        state_type: Option<&str>,
        findings: &mut Findings,
    ) -> Result<Option<Schema>> {
        let mut source = match Crate::open(file)? {
            Ok(source) => source,
            Err(fault) => {
                report_fault(&fault, findings);
                return Ok(None);
            }
        };
        let own_types = source.data_types();
        let marked =
            own_types.iter().find(|(_, declared)| declared.attributes.iter().any(is_state_marker));
        let state_key = marked.and_then(|(_, declared)| stated_key(declared));
        let (module, name, place) = match (state_type, marked) {
            (Some(name), _) => (module_of(name, &source)?, name, source.start.clone()),
            (None, Some((module, state))) => (*module, state.name.as_str(), state.place.clone()),
            (None, None) => {
                report_no_state(&source, findings);
                return Ok(None);
            }
        };
        let known = source.add_detached(&SchemaFile::from_text("near-sdk", KNOWN_TYPES))?;

        let mut resolver = Resolver::new(&source, known, findings);
        let state = resolver.named(module, name, &place);
        prefixes::check(&mut resolver);
        Ok(state.map(|state| Schema {
            types: resolver.types,
            state,
            state_key: state_key.unwrap_or(DEFAULT_STATE_KEY.into()),
            place,
        }))
    }
}
