//! Rust source, parsed with syn and never built.
//!
//! Each file is lowered to the small tree in `tree`, with `cfg` evaluated on the way. `modules`
//! loads the files of a [`Crate`], `names` says what a path means in it, and `constants` what a
//! constant's value is.
//!
//! A field or a variant under a false `cfg` is dropped, and so is all that only tests have. Any
//! other item under one is kept as *disabled*: it counts where nothing else has its name, since a
//! whole contract may stand behind a feature.

mod attributes;
mod cfg;
mod constants;
mod constructions;
mod lower;
mod manifest;
mod modules;
mod names;
mod parse;
mod tree;

pub(crate) use cfg::Configuration;
pub(crate) use manifest::{Features, enabled_features};
pub(crate) use modules::{Crate, Declaration};
pub(crate) use names::Target;
pub(crate) use parse::parse_type;
pub(crate) use tree::{
    Argument, Attribute, Body, Constant, Construction, DataType, Fault, Field, Impl, Item,
    ModuleId, Parameter, TypeExpr, Variant,
};
