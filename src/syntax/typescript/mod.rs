//! TypeScript and JavaScript, parsed with oxc and never run.
//!
//! Each file is lowered to the small tree in `tree`, which keeps what a schema can be made of.
//! A [`Program`] then evaluates expressions on demand, following constants and relative imports.

mod evaluate;
mod lower;
mod lower_class;
mod lower_module;
mod parse;
mod precheck;
mod program;
mod tree;

pub(crate) use evaluate::{Object, Property, Value};
pub(crate) use program::{Cause, Opaque, Program};
pub(crate) use tree::{Class, ClassField, Expr, ExprKind, ObjectType, Type};
