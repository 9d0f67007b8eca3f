//! Readers of the languages that schemas are written in. Nothing is ever built or run.

pub(crate) mod jsonc;
mod node;
mod node_builder;
pub(crate) mod rust;
pub(crate) mod typescript;

pub(crate) use node::{Member, Node, NodeKind, ShapeChecker};
pub(crate) use node_builder::NodeBuilder;
