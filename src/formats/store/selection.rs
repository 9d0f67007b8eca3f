//! Finds the tables and fields that `--table`, `--record` and `--field` name.

use std::collections::BTreeSet;

use super::schema::{BUILT_IN, DeclaredTable, Schema};
use super::table::Field;
use super::word::ResourceId;
use crate::binary::hex;
use crate::diagnostic::wording::{list, quote, unknown_name};
use crate::diagnostic::{Error, Result};
use crate::event::matches_pattern;

/// The ids of the tables that `names` match, among the tables `present` in the input and the tables
/// with a known schema.
pub(super) fn tables(
    names: &[String],
    present: &[ResourceId],
    declared: &Schema,
) -> Result<BTreeSet<ResourceId>> {
    let known = || declared.tables.iter().chain(&BUILT_IN.tables);
    let mut ids = BTreeSet::new();
    for name in names {
        let by_id = present.iter().copied().filter(|&id| matches_id(name, id));
        let matching: Vec<_> = by_id
            .chain(known().filter(|table| matches_declared(name, table)).map(|table| table.id))
            .collect();
        if matching.is_empty() {
            let labels: BTreeSet<String> = present
                .iter()
                .chain(declared.tables.iter().map(|table| &table.id))
                .map(ResourceId::label)
                .collect();
            return Err(unknown_name("table", name, labels.iter().map(String::as_str)));
        }
        ids.extend(matching);
    }
    Ok(ids)
}

/// The one table with a known schema that `name` matches.
pub(super) fn one_table<'s>(name: &str, declared: &'s Schema) -> Result<&'s DeclaredTable> {
    let ids = tables(&[name.to_owned()], &[], declared)
        .map_err(|error| error.help("a table's schema comes from -s"))?;
    let table =
        ids.first().and_then(|&id| declared.find_or_built_in(id)).filter(|_| ids.len() == 1);
    table.ok_or_else(|| {
        Error::usage(format!(
            "{} fits several tables: {}",
            quote(name),
            list(ids.iter().map(ResourceId::label))
        ))
    })
}

/// The table that `--record` names, and the field that `--field` names.
pub(super) fn chosen_field<'s>(
    schema: &'s Schema,
    table: &str,
    field: Option<&str>,
) -> Result<(&'s DeclaredTable, Option<&'s Field>)> {
    let table = one_table(table, schema)?;
    let fields = &table.schema.value;
    let find = |name| {
        fields.iter().find(|field| field.name.as_str() == name).ok_or_else(|| {
            unknown_name("field", name, fields.iter().map(|field| field.name.as_str()))
        })
    };
    Ok((table, field.map(find).transpose()?))
}

fn matches_declared(name: &str, table: &DeclaredTable) -> bool {
    table.config_label == name || matches_id(name, table.id)
}

/// Whether `name` is the table's label, a pattern for that label, its name without the namespace,
/// its undivided identifier, or its id in hex.
pub(super) fn matches_id(name: &str, id: ResourceId) -> bool {
    let is_name = |text: &str| {
        text.as_bytes().get(..ResourceId::NAME.len()).unwrap_or(text.as_bytes()) == id.name()
    };
    let after_namespace = str::from_utf8(id.namespace())
        .ok()
        .and_then(|namespace| name.strip_prefix(namespace)?.strip_prefix("__"));
    is_name(name)
        || after_namespace.is_some_and(is_name)
        || name.as_bytes() == id.identifier()
        || matches_pattern(name, &id.label())
        || hex::has_prefix(name) && hex::decode_array(name).is_ok_and(|word| id.0 == word)
}
