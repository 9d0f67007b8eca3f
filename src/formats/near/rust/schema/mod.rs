//! Compiles a contract's Rust source: finds the state's type, and the types that it reaches.

mod argument;
mod built_in;
mod derive;
mod prefixes;
mod resolve;
mod state;
mod supplement;
mod unknown;

use super::types::Schema;
use crate::diagnostic::{Findings, Result};
use crate::formats::near::SourceOptions;
use crate::input::SchemaFile;
use crate::syntax::rust::{Build, Configuration, Project};
use built_in::SDK_CRATES;
use resolve::{Resolver, report_fault};
use supplement::Supplement;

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

fn build(options: &SourceOptions) -> Build<'_> {
    let mut target = Configuration::default();
    for (name, value) in TARGET {
        target.set(name, value);
    }
    Build { target, features: &options.features, built_in: &SDK_CRATES, cache: &options.cache }
}

impl Schema {
    /// Compiles `file` with the features and the dependencies of the crate that holds `crate_file`.
    pub(crate) fn compile(
        file: &SchemaFile,
        crate_file: &SchemaFile,
        options: &SourceOptions,
        state_type: Option<&str>,
        findings: &mut Findings,
    ) -> Result<Option<Schema>> {
        let opened = Project::open(file, crate_file, &build(options))?;
        let Ok(source) = opened.inspect_err(|fault| report_fault(fault, findings)) else {
            return Ok(None);
        };
        resolve_state(source, true, options, state_type, findings)
    }

    /// Compiles what `--type` and `--with` say of a contract whose source is not at hand.
    pub(crate) fn without_source(
        options: &SourceOptions,
        state_type: Option<&str>,
        findings: &mut Findings,
    ) -> Result<Option<Schema>> {
        let file = SchemaFile::from_text("--type", "");
        let empty = Project::open(&file, &file, &build(options))?;
        let empty = empty.expect("an empty file parses");
        resolve_state(empty, false, options, state_type, findings)
    }
}

/// Resolves the state's type and the fixed keys. A contract's source must tell the state's type,
/// unless `state_type` does or `--with` gives keys.
fn resolve_state(
    mut source: Project,
    is_contract: bool,
    options: &SourceOptions,
    state_type: Option<&str>,
    findings: &mut Findings,
) -> Result<Option<Schema>> {
    let own_types = source.data_types();
    let marked = state::marked_type(&own_types, &source);
    let state_key = state::key(&source, marked, state_type, findings);
    let Some(supplement) = Supplement::add(&mut source, options.with.as_ref(), findings)? else {
        return Ok(None);
    };
    if is_contract && marked.is_none() && state_type.is_none() && !supplement.has_fixed_keys() {
        state::report_no_state(&source, findings);
        return Ok(None);
    }
    let known = source.add_detached(&SchemaFile::from_text("near-sdk", KNOWN_TYPES))?;

    let mut resolver = Resolver::new(&source, known, &supplement, findings);
    let state = match (state_type, marked) {
        (Some(text), _) => {
            let names: Vec<&str> = own_types.iter().map(|own| own.item.name.as_str()).collect();
            Some(argument::resolve(&mut resolver, text, is_contract.then_some(&names))?)
        }
        (None, Some(own)) => Some(resolver.named(own.module, &own.item.name, &own.item.place)),
        (None, None) => None,
    };
    let fixed_keys = supplement.fixed_keys(&mut resolver);
    prefixes::check(&mut resolver);
    if state == Some(None) {
        return Ok(None);
    }
    let Resolver { types, names_met, .. } = resolver;
    let place = marked.map_or(&source.start, |own| &own.item.place).clone();
    let migrations = state::migrations(&source);
    let schema = Schema { types, state: state.flatten(), state_key, fixed_keys, migrations, place };
    supplement.report_unused(&names_met, findings);
    supplement::report_clashes(&schema, findings);
    Ok(Some(schema))
}
