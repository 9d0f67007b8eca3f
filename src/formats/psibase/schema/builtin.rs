//! psibase's own types, kept as schema files and compiled only when they are used.

use super::Schema;
use super::draft::Drafts;
use crate::diagnostic::{Findings, SourceFile};
use crate::formats::psibase::types::{TypeId, Types};
use crate::syntax::jsonc;

/// The built-in types. Names that start with `@` are for our own use.
pub(in crate::formats::psibase) struct BuiltIn([Schema; 2]);

impl BuiltIn {
    pub fn add_to(types: &mut Types) -> BuiltIn {
        BuiltIn([
            compile(include_str!("builtin.json"), false, types),
            compile(include_str!("builtin_user_types.json"), true, types),
        ])
    }

    pub fn find(&self, name: &str) -> Option<TypeId> {
        self.0.iter().find_map(|schema| schema.find(name))
    }

    /// The names that `--type` takes.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.iter().flat_map(Schema::type_names)
    }
}

fn compile(text: &str, may_end_in_none: bool, types: &mut Types) -> Schema {
    let mut findings = Findings::default();
    let mut drafts = Drafts::new(types, &mut findings);
    drafts.is_built_in = true;
    drafts.may_end_in_none = may_end_in_none;
    let document = jsonc::parse(&SourceFile::derived("built-in", text)).ok();
    let schema = document.and_then(|document| Schema::of_document(&document, drafts));
    findings.into_value(schema).expect("every test of a built-in type checks the built-in schemas")
}
