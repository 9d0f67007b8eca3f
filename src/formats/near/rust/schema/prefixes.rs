//! Reports two fields that are given the same prefix, where the prefixes are constants in the
//! source.

use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use super::resolve::Resolver;
use crate::diagnostic::wording::quote;
use crate::formats::near::rules;
use crate::formats::near::rust::types::{Type, TypeId};
use crate::formats::near::storage::escape_bytes;
use crate::syntax::rust::{Argument, Body, Construction, Item, ModuleId, Target};

/// Checks each place where a struct that the state reaches is built.
pub(super) fn check(resolver: &mut Resolver<'_>) {
    let instances = resolver.instances.iter();
    let reached: HashMap<usize, TypeId> =
        instances.filter_map(|(instance, id)| Some((instance.address, (*id)?))).collect();
    for (module, construction) in resolver.source.constructions() {
        if let Some(declared) = resolver.source.data_type(module, &construction.type_path)
            && let Some(&id) = reached.get(&Arc::as_ptr(&declared).addr())
        {
            check_construction(resolver, id, module, construction);
        }
    }
}

fn check_construction(
    resolver: &mut Resolver<'_>,
    id: TypeId,
    module: ModuleId,
    construction: &Construction,
) {
    let Type::Struct(_, fields) = resolver.types[id].clone() else { return };
    let mut owners: HashMap<Vec<u8>, &str> = HashMap::default();
    for initializer in &construction.fields {
        let Some(field) = fields.list.iter().find(|field| field.name.as_str() == initializer.name)
        else {
            continue;
        };
        // Only a collection's first argument is a prefix. A struct that holds several collections
        // may take a prefix in each argument.
        let prefix_count = match held_collections(&resolver.types, field.type_id) {
            few @ (0 | 1) => few,
            _ => initializer.arguments.len(),
        };
        for argument in initializer.arguments.iter().take(prefix_count) {
            let Some(prefix) = prefix_of(resolver, module, argument) else { continue };
            if let Some(earlier) = owners.insert(prefix.clone(), &initializer.name) {
                let message = format!(
                    "`{earlier}` and `{}` are both given the prefix {}, and overwrite each other",
                    initializer.name,
                    quote(&escape_bytes(&prefix))
                );
                resolver.findings.add(rules::DUPLICATE_PREFIX, &initializer.place, message);
            }
        }
    }
}

/// How many collections a type is or has in its fields.
fn held_collections(types: &[Type], id: TypeId) -> usize {
    let mut to_visit = vec![id];
    let mut seen = HashSet::default();
    let mut collections = 0;
    while let Some(id) = to_visit.pop() {
        match &types[id] {
            Type::Collection(_) => collections += 1,
            Type::Option(inner) => to_visit.push(*inner),
            Type::Struct(_, fields) if seen.insert(id) => {
                to_visit.extend(fields.list.iter().map(|field| field.type_id))
            }
            _ => {}
        }
    }
    collections
}

/// The bytes of an argument that is a byte string, a constant for one, or an enum's variant, which
/// is stored as its tag.
fn prefix_of(
    resolver: &mut Resolver<'_>,
    module: ModuleId,
    argument: &Argument,
) -> Option<Vec<u8>> {
    let path = match argument {
        Argument::Bytes(bytes) => return Some(bytes.clone()),
        Argument::Path(path) => path,
        Argument::Other => return None,
    };
    if let Some((home, constant)) = resolver.source.constant(module, path) {
        return resolver.source.bytes(&constant, home);
    }
    let (name, enum_path) = path.split_last()?;
    let Ok(Target::Item(home, Item::Data(declared))) = resolver.source.resolve(module, enum_path)
    else {
        return None;
    };
    let Body::Enum(variants) = &declared.body else { return None };
    let position =
        variants.iter().position(|variant| variant.name == *name && variant.fields.is_empty())?;
    resolver.tags(&declared, variants, home).get(position).map(|&tag| vec![tag])
}
