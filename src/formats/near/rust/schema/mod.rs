//! Compiles a contract's Rust source: finds the state's type, and the types that it reaches.

mod derive;
mod prefixes;
mod resolve;
mod state;

use super::types::Schema;
use crate::diagnostic::{Findings, Result};
use crate::formats::near::SourceOptions;
use crate::input::SchemaFile;
use crate::syntax::rust::{Configuration, Crate, enabled_features};
use resolve::{Resolver, report_fault};

/// The SDK's aliases and the standard token types, which are read like any other source.
const KNOWN_TYPES: &str = include_str!("known_types.rs.txt");

/// The `cfg` options that cargo-near builds a contract with, apart from its features.
const TARGET: [(&str, Option<&str>); 6] = [
    ("near", None),
    ("target_arch", Some("wasm32")),
    ("target_endian", Some("little")),
    ("target_family", Some("wasm")),
    ("target_os", Some("unknown")),
    ("target_pointer_width", Some("32")),
];

fn configuration(features: impl IntoIterator<Item = String>) -> Configuration {
    let mut configuration = Configuration::default();
    for (name, value) in TARGET {
        configuration.set(name, value);
    }
    for feature in features {
        configuration.set("feature", Some(&feature));
    }
    configuration
}

impl Schema {
    /// Compiles `file` with the features of the crate that holds `crate_file`.
    pub(crate) fn compile(
        file: &SchemaFile,
        crate_file: &SchemaFile,
        options: &SourceOptions,
        state_type: Option<&str>,
        findings: &mut Findings,
    ) -> Result<Option<Schema>> {
        let opened = match enabled_features(crate_file, &options.features)? {
            Ok(features) => Crate::open(file, configuration(features))?,
            Err(fault) => Err(fault),
        };
        let Ok(mut source) = opened.inspect_err(|fault| report_fault(fault, findings)) else {
            return Ok(None);
        };
        let Some(state) = state::find(&source, state_type, findings)? else { return Ok(None) };
        let known = source.add_detached(&SchemaFile::from_text("near-sdk", KNOWN_TYPES))?;

        let mut resolver = Resolver::new(&source, known, findings);
        let id = resolver.named(state.module, &state.name, &state.place);
        prefixes::check(&mut resolver);
        Ok(id.map(|id| Schema {
            types: resolver.types,
            state: id,
            state_key: state.key,
            place: state.place,
        }))
    }
}
