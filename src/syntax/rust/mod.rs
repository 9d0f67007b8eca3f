//! Rust source, parsed with syn and never built.
//!
//! | file | its job |
//! |---|---|
//! | `project` | the entry point: a crate and its dependencies, which are parsed on demand |
//! | `locate`, `manifest`, `packages`, `features` | what Cargo would do: find the crates, and their features |
//! | `parse`, `lower`, `attributes`, `cfg`, `macros`, `constructions` | one file, down to the small tree in `tree` |
//! | `cache` | the manifests and libraries that several projects share |
//! | `modules`, `names` | the files of one crate, and what a path means in it |
//! | `dependencies`, `constants` | what a path means in the project, and a constant's value |
//!
//! A field or a variant under a false `cfg` is dropped, and so is all that only tests have. Any
//! other item under one is kept as *disabled*: it counts where nothing else has its name, since a
//! whole contract may stand behind a feature.

mod attributes;
mod cache;
mod cfg;
mod constants;
mod constructions;
mod dependencies;
mod features;
mod locate;
mod lower;
mod macros;
mod manifest;
mod modules;
mod names;
mod packages;
mod parse;
mod project;
mod tree;

pub(crate) use cache::Cache;
pub(crate) use cfg::Configuration;
pub(crate) use features::{Features, has_feature};
pub(crate) use locate::{is_manifest, schema_path};
pub(crate) use manifest::FILE_NAME as MANIFEST;
pub(crate) use modules::Declaration;
pub(crate) use names::Target;
pub(crate) use parse::parse_type;
pub(crate) use project::{Build, Project};
pub(crate) use tree::{
    Argument, Attribute, Body, Constant, Construction, CrateId, DataType, Fault, Field, Impl, Item,
    MacroCall, ModuleId, Parameter, TypeExpr, Variant,
};
