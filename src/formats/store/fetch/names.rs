//! The ids that a name of `--table` stands for. A Store cannot list its tables without its logs, so
//! before those are fetched the ids come from `-s`, or from the name itself.

use std::collections::BTreeSet;
use std::slice;

use crate::binary::hex;
use crate::diagnostic::Result;
use crate::formats::store::log::TableRef;
use crate::formats::store::schema::Schema;
use crate::formats::store::word::ResourceId;
use crate::formats::store::{key, selection};

/// The ids that `name` may mean, of which the Store need not have any.
pub(super) fn ids(name: &String, declared: &Schema) -> BTreeSet<ResourceId> {
    let known = fitting(name, &[], declared);
    if name.contains('*') {
        // A pattern such as `*` fits built-in tables too, but does not mean only those.
        let is_settled = known.iter().any(|&id| declared.find(id).is_some());
        return if is_settled { known } else { BTreeSet::new() };
    }
    if !known.is_empty() {
        return known;
    }
    if let (true, Ok(id)) = (hex::has_prefix(name), hex::decode_array(name)) {
        return BTreeSet::from([ResourceId(id)]);
    }
    let (namespace, name) = name.split_once("__").unwrap_or(("", name));
    let of_type = |type_name| ResourceId::new(type_name, namespace, name);
    ["table", "offchainTable"].into_iter().filter_map(of_type).collect()
}

/// Refuses `names` that cannot come to the one table that `--key` needs, whatever the Store has.
pub(super) fn check_for_key(names: &[String], declared: &Schema) -> Result<()> {
    let known: BTreeSet<_> = names.iter().flat_map(|name| fitting(name, &[], declared)).collect();
    if names.is_empty() || known.len() > 1 {
        key::keyed_table(&known)?;
    }
    Ok(())
}

/// Those of the tables `present` that `names` keep.
pub(super) fn kept(
    names: &[String],
    mut present: Vec<ResourceId>,
    declared: &Schema,
) -> BTreeSet<ResourceId> {
    if !names.is_empty() {
        let chosen: BTreeSet<_> =
            names.iter().flat_map(|name| fitting(name, &present, declared)).collect();
        present.retain(|id| chosen.contains(id));
    }
    BTreeSet::from_iter(present)
}

/// The tables that `name` fits, of those `present` or with a known schema. If there are none, that
/// is reported later, when all tables are known.
pub(super) fn fitting(
    name: &String,
    present: &[ResourceId],
    declared: &Schema,
) -> BTreeSet<ResourceId> {
    selection::tables(slice::from_ref(name), present, declared).unwrap_or_default()
}

/// The ids of `tables`, each once.
pub(super) fn ids_of(tables: &BTreeSet<TableRef>) -> Vec<ResourceId> {
    Vec::from_iter(tables.iter().map(|table| table.1).collect::<BTreeSet<_>>())
}

pub(super) fn is_off_chain(id: ResourceId) -> bool {
    id.type_name() == Some("offchainTable")
}
