//! Readers of the languages that schemas and values are written in.
//!
//! This layer uses only `model` and `input`.

mod json;
mod json_parser;
pub(crate) mod jsonc;
mod node;
mod node_builder;
pub(crate) mod rust;
pub(crate) mod typescript;

pub(crate) use json::{Json, JsonText};
pub(crate) use node::{Member, Node, NodeKind, Shapes};
pub(crate) use node_builder::NodeBuilder;
