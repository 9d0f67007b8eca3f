//! The node's own tables, which only a snapshot needs.

use super::{Table, compile_built_in};
use crate::formats::psibase::types::Types;

const SCHEMA: &str = concat!(
    r#"{"service": "Native", "types": "#,
    include_str!("builtin.json"),
    r#", "database": "#,
    include_str!("node_tables.json"),
    "}"
);

/// Compiles the node's tables. The `database` of each is that database's number.
pub(crate) fn node_tables(types: &mut Types) -> Vec<Table> {
    let schema = compile_built_in(SCHEMA, false, types);
    schema.services.into_iter().flat_map(|service| service.tables).collect()
}
