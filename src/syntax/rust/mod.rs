//! Rust source, parsed with syn and never built.
//!
//! Each file is lowered to the small tree in `tree`. A [`Crate`] then says what a path means,
//! following `mod` and `use`.

mod constructions;
mod lower;
mod modules;
mod parse;
mod tree;

pub(crate) use modules::{Crate, Target};
pub(crate) use tree::{
    Argument, Attribute, Body, Constant, ConstantKind, Construction, DataType, Fault, Field, Item,
    ModuleId, Parameter, TypeExpr, Variant,
};
