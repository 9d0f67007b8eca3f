//! What the source says about how a type is stored: the options of Borsh's derive macro, and code
//! that takes the macro's place.

use std::sync::Arc;

use foldhash::HashMap;

use crate::diagnostic::Place;
use crate::syntax::rust::{
    Attribute, DataType, Declaration, Field, Impl, ModuleId, Project, Target,
};

const TRAIT: &str = "BorshDeserialize";

/// Reads the Borsh attributes of one type and its fields.
#[derive(Clone, Copy)]
pub(super) struct Derive {
    /// Whether the type derives Borsh only inside a false `cfg_attr`. Since it is stored, the
    /// contract must be built with other features, and then such attributes count.
    is_disabled: bool,
}

impl Derive {
    pub(super) fn of(declared: &DataType) -> Derive {
        Derive { is_disabled: is_derive_enabled(declared) == Some(false) }
    }

    fn counted(self, attributes: &[Attribute]) -> impl Iterator<Item = &Attribute> {
        attributes.iter().filter(move |attribute| attribute.is_enabled || self.is_disabled)
    }

    fn has_option(self, field: &Field, option: &str) -> bool {
        self.counted(&field.attributes).any(|own| own.name == "borsh" && own.mentions(option))
    }

    pub(super) fn skips(self, field: &Field) -> bool {
        self.has_option(field, "skip")
            || self.counted(&field.attributes).any(|own| own.name == "borsh_skip")
    }

    pub(super) fn has_custom_reader(self, field: &Field) -> bool {
        self.has_option(field, "deserialize_with")
    }

    pub(super) fn uses_discriminants(self, declared: &DataType) -> bool {
        let mut pairs = self.counted(&declared.attributes).flat_map(|own| own.words.windows(2));
        pairs.any(|pair| pair == ["use_discriminant", "true"])
    }
}

/// Whether the attribute that derives Borsh for `declared` is enabled, if there is one.
fn is_derive_enabled(declared: &DataType) -> Option<bool> {
    let derives = declared.attributes.iter().filter(|own| match own.name.as_str() {
        "derive" => own.mentions(TRAIT),
        // `#[near]` derives Borsh, unless it lists other serializers only.
        "near" => own.mentions("borsh") || !own.mentions("serializers"),
        _ => false,
    });
    derives.map(|derive| derive.is_enabled).max()
}

/// The types in the crate of `module` that have an `impl BorshDeserialize` of their own, each with
/// the place of that.
pub(super) fn custom_impls(source: &Project, module: ModuleId) -> HashMap<*const DataType, Place> {
    let custom = |block: Declaration<&Impl>| {
        let written = block.item.trait_path.as_ref()?;
        let is_borsh = |path: &Vec<String>| path.last().is_some_and(|name| name == TRAIT);
        let is_renamed = || {
            let target = source.resolve_loaded(block.module, written);
            matches!(target, Ok(Target::External(paths)) if paths.iter().any(is_borsh))
        };
        if !is_borsh(written) && !is_renamed() {
            return None;
        }
        let owner = source.data_type(block.module, &block.item.self_path)?;
        let counts = block.is_enabled || is_derive_enabled(&owner) != Some(true);
        counts.then(|| (Arc::as_ptr(&owner), block.item.place.clone()))
    };
    source.impls(module).filter_map(custom).collect()
}
