//! Finds the type of a contract's state, the key that it is stored under, and its migrations.

use std::cmp::Reverse;
use std::sync::Arc;

use foldhash::HashMap;

use super::resolve::report_fault;
use crate::diagnostic::Findings;
use crate::formats::near::rules;
use crate::syntax::rust::{Attribute, DataType, Declaration, Project};

const DEFAULT_KEY: &[u8] = b"STATE";

type OwnType = Declaration<Arc<DataType>>;

/// The struct or enum called `name`, in whichever module.
pub(super) fn type_named(source: &Project, name: &str) -> Option<OwnType> {
    let named = source.data_types().into_iter().filter(|own| own.item.name == name);
    named.min_by_key(|own| !own.is_enabled)
}

/// The state's key: that of the type which the user has `named` if it is marked too, or else that
/// of the `marked` one.
pub(super) fn key(
    source: &Project,
    marked: Option<&OwnType>,
    named: Option<&str>,
    findings: &mut Findings,
) -> Vec<u8> {
    let named = named.and_then(|name| type_named(source, name));
    let owner = named.as_ref().filter(|own| marker(&own.item).is_some()).or(marked);
    owner.and_then(|own| stated_key(own, source, findings)).unwrap_or(DEFAULT_KEY.into())
}

/// The attribute that marks `declared` as a state.
fn marker(declared: &DataType) -> Option<&Attribute> {
    let markers = declared.attributes.iter().filter(|attribute| match attribute.name.as_str() {
        "near" => attribute.mentions("contract_state"),
        "near_bindgen" => !attribute.mentions("event_json"),
        _ => false,
    });
    markers.min_by_key(|marker| !marker.is_enabled)
}

/// How many functions a type has in `impl` blocks that the SDK exports. Those that are built
/// outrank any number behind a false `cfg`.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Methods {
    enabled: usize,
    disabled: usize,
}

/// Contracts keep their old layouts marked, for migrations. The present one has the methods.
pub(super) fn marked_type<'t>(own_types: &'t [OwnType], source: &Project) -> Option<&'t OwnType> {
    let mut methods: HashMap<*const DataType, Methods> = HashMap::default();
    for block in source.impls(Project::ROOT) {
        let is_export = |own: &&Attribute| matches!(own.name.as_str(), "near" | "near_bindgen");
        let exports = block.item.attributes.iter().filter(is_export);
        if let Some(is_exported) = exports.map(|export| export.is_enabled).max()
            && let Some(owner) = source.data_type(block.module, &block.item.self_path)
        {
            let Methods { enabled, disabled } = methods.entry(Arc::as_ptr(&owner)).or_default();
            let count = if block.is_enabled && is_exported { enabled } else { disabled };
            *count += block.item.functions.len();
        }
    }
    // A type under a false `cfg` gives way to whatever else has its name.
    let has_its_name = |own: &OwnType| {
        own.is_enabled
            || source
                .data_type(own.module, std::slice::from_ref(&own.item.name))
                .is_some_and(|named| Arc::ptr_eq(&named, &own.item))
    };
    let marked = own_types.iter().filter(|own| marker(&own.item).is_some() && has_its_name(own));
    marked.min_by_key(|own| {
        let methods = methods.get(&Arc::as_ptr(&own.item)).copied().unwrap_or_default();
        Reverse((methods, own.is_enabled))
    })
}

/// The names of the functions that are built with `#[init(ignore_state)]`, and so may replace the
/// stored state.
pub(super) fn migrations(source: &Project) -> Vec<String> {
    let ignores_state = |attribute: &Attribute| {
        attribute.is_enabled && attribute.name == "init" && attribute.mentions("ignore_state")
    };
    let blocks = source.impls(Project::ROOT).filter(|block| block.is_enabled);
    blocks
        .flat_map(|block| &block.item.functions)
        .filter(|function| function.is_enabled && function.attributes.iter().any(ignores_state))
        .map(|function| function.name.clone())
        .collect()
}

/// The key that the marker of `state` asks for in place of `STATE`.
fn stated_key(state: &OwnType, source: &Project, findings: &mut Findings) -> Option<Vec<u8>> {
    let stated = marker(&state.item)?.value.as_ref()?;
    let key = source.bytes(stated, state.module);
    if key.is_none() {
        let message = "the state's key cannot be worked out without building";
        let help = "write it as a byte string, or as a constant for one";
        findings.add(rules::UNKNOWN_CLASS, &stated.place, message).help(help.to_owned());
    }
    key
}

/// Reports that no type is marked as the state, and the modules that could not be read, since the
/// state may be in one of those.
pub(super) fn report_no_state(source: &Project, findings: &mut Findings) {
    for fault in source.faults() {
        report_fault(fault, findings);
    }
    let message = "no type has #[near(contract_state)] or #[near_bindgen]";
    let help = "to decode, name the state's type with --type; or give its key and type in a file for \
                --with, as in `#[at(b\"STATE\")] type state = Contract;`";
    findings.add(rules::NO_CONTRACT, &source.start, message).help(help.to_owned());
}
