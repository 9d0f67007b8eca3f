//! The file of `--with`, which adds what a contract's source does not tell. An item with
//! `#[at(BYTES)]` is stored under a fixed key. Any other replaces the types of its name.

use std::collections::BTreeMap;

use foldhash::HashSet;

use super::resolve::{Resolver, report_fault};
use crate::diagnostic::wording::{did_you_mean, quote};
use crate::diagnostic::{Findings, Place, Result};
use crate::event::Name;
use crate::formats::near::rules;
use crate::formats::near::rust::types::{Field, FixedKey, Schema, Type, TypeId};
use crate::input::SchemaFile;
use crate::syntax::rust::{Attribute, Body, Item, ModuleId, Project, TypeExpr};

/// The names that the file sees after its own, and before those of the contract's root.
const PRELUDE: &str = "use near_sdk::{collections, store};";

/// A struct, an enum or an alias of the file.
struct Declared {
    item: Item,
    name: String,
    place: Place,
}

pub(super) struct Supplement {
    pub(super) module: ModuleId,
    replacements: BTreeMap<String, Declared>,
    /// The items with `#[at]`, and the bytes of each.
    fixed: Vec<(Declared, Vec<u8>)>,
}

impl Supplement {
    /// Adds `file` to `source`. Without a file the module is empty, but `--type` still needs it.
    pub(super) fn add(
        source: &mut Project,
        file: Option<&SchemaFile>,
        findings: &mut Findings,
    ) -> Result<Option<Supplement>> {
        let prelude = SchemaFile::from_text("near-sdk", PRELUDE);
        let mut module = Project::ROOT;
        for file in [Some(&prelude), file].into_iter().flatten() {
            match source.add_block(file, module)? {
                Ok(inner) => module = inner,
                Err(fault) => {
                    report_fault(&fault, findings);
                    return Ok(None);
                }
            }
        }
        let mut supplement =
            Supplement { module, replacements: BTreeMap::new(), fixed: Vec::new() };
        let mut names = HashSet::default();
        for item in &source.items(module) {
            let (name, place, attributes) = match item {
                Item::Data(own) => (&own.name, &own.place, &own.attributes),
                Item::Alias(own) => (&own.name, &own.place, &own.attributes),
                _ => continue,
            };
            if !names.insert(name.clone()) {
                findings.add(rules::BAD_TYPE, place, format!("{} is declared twice", quote(name)));
            }
            let declared =
                Declared { item: item.clone(), name: name.clone(), place: place.clone() };
            supplement.insert(declared, attributes, source, findings);
        }
        Ok(Some(supplement))
    }

    fn insert(
        &mut self,
        declared: Declared,
        attributes: &[Attribute],
        source: &Project,
        findings: &mut Findings,
    ) {
        let keys: Vec<_> = (attributes.iter())
            .filter(|attribute| attribute.name == "at" && attribute.is_enabled)
            .map(|at| source.bytes(at.value.as_ref()?, self.module))
            .collect();
        match &keys[..] {
            [] => drop(self.replacements.insert(declared.name.clone(), declared)),
            [Some(key)] => self.fixed.push((declared, key.clone())),
            _ => {
                let message = format!("{} needs one key in `at`", quote(&declared.name));
                let help =
                    r#"write a byte string, as in `#[at(b"~o\x01")]`, or a constant for one"#;
                findings.add(rules::BAD_TYPE, &declared.place, message).help(help.to_owned());
            }
        }
    }

    /// The item that stands for every type called `name`.
    pub(super) fn replacement(&self, name: &str) -> Option<&Item> {
        self.replacements.get(name).map(|declared| &declared.item)
    }

    pub(super) fn has_fixed_keys(&self) -> bool {
        !self.fixed.is_empty()
    }

    pub(super) fn fixed_keys(&self, resolver: &mut Resolver<'_>) -> Vec<FixedKey> {
        let resolve = |(Declared { item, name, place }, key): &(Declared, Vec<u8>)| {
            let type_id = resolver.declared(self.module, item, place)?;
            let field = Field { name: Name::new(name), type_id, place: place.clone() };
            Some(FixedKey { field, key: key.clone() })
        };
        self.fixed.iter().filter_map(resolve).collect()
    }

    /// Warns of each item that replaces nothing and that no other item uses. `met` has the name of
    /// every type that the state reaches.
    pub(super) fn report_unused(&self, met: &HashSet<String>, findings: &mut Findings) {
        let mut used = HashSet::default();
        for user in self.replacements.values().chain(self.fixed.iter().map(|(own, _)| own)) {
            used.extend(names_in(&user.item).into_iter().filter(|&name| name != user.name));
        }
        for (name, Declared { place, .. }) in &self.replacements {
            if !met.contains(name) && !used.contains(name.as_str()) {
                let message = format!("the state reaches no type {} to replace", quote(name));
                let others = met.iter().filter(|other| self.replacement(other).is_none());
                let help = did_you_mean(name, others.map(String::as_str)).unwrap_or_else(|| {
                    r#"if it has a key of its own, put `#[at(b"KEY")]` before it"#.to_owned()
                });
                findings.add(rules::UNUSED_TYPE, place, message).help(help);
            }
        }
    }
}

/// The last name of each path in the types that `item` is made of.
fn names_in(item: &Item) -> Vec<&str> {
    let mut waiting: Vec<&TypeExpr> = match item {
        Item::Alias(alias) => vec![&alias.aliased],
        Item::Data(declared) => match &declared.body {
            Body::Struct(fields) => fields.iter().map(|field| &field.field_type).collect(),
            Body::Enum(variants) => {
                let fields = variants.iter().flat_map(|variant| &variant.fields);
                fields.map(|field| &field.field_type).collect()
            }
        },
        _ => Vec::new(),
    };
    let mut names = Vec::new();
    while let Some(written) = waiting.pop() {
        match written {
            TypeExpr::Path { path, arguments, .. } => {
                names.extend(path.last().map(String::as_str));
                waiting.extend(arguments);
            }
            TypeExpr::Tuple(members) => waiting.extend(members),
            TypeExpr::Array(element, _) => waiting.push(element),
            _ => {}
        }
    }
    names
}

/// Reports each item with `#[at]` that takes a name, or the key, of the state.
pub(super) fn report_clashes(schema: &Schema, findings: &mut Findings) {
    let Some(state) = schema.state else { return };
    let members = member_names(schema, state);
    for fixed in &schema.fixed_keys {
        let name = quote(fixed.field.name.as_str());
        let message = if members.contains(&&fixed.field.name) {
            format!("the state has a field {name} already")
        } else if fixed.key == schema.state_key && schema.lookup_at(fixed).is_none() {
            format!("{name} is at the state's own key")
        } else {
            continue;
        };
        findings.add(rules::BAD_TYPE, &fixed.field.place, message);
    }
}

/// The names that the object of a value of the type `id` may have.
fn member_names(schema: &Schema, id: TypeId) -> Vec<&Name> {
    match schema.inside_newtypes(id) {
        Type::Struct(_, fields) => fields.list.iter().map(|field| &field.name).collect(),
        Type::Enum(_, variants) => variants.iter().map(|variant| &variant.name).collect(),
        _ => Vec::new(),
    }
}
