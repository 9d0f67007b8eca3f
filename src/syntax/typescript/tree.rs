//! The part of TypeScript that schemas are made of.

use std::path::PathBuf;
use std::sync::Arc;

use foldhash::HashMap;

use crate::diagnostic::Place;

/// The index of a file in its program.
pub(super) type ModuleId = usize;

/// An expression. It is cheap to clone, and knows the file in which its names are looked up.
#[derive(Clone, Debug)]
pub(crate) struct Expr {
    pub(crate) kind: Arc<ExprKind>,
    pub(crate) place: Place,
    pub(super) module: ModuleId,
}

impl Expr {
    pub(crate) fn is_name(&self, wanted: &str) -> bool {
        matches!(&*self.kind, ExprKind::Name(name) if name == wanted)
    }
}

/// The kinds of expression. Lowering has removed `as`, `satisfies`, `!` and parentheses.
#[derive(Debug)]
pub(crate) enum ExprKind {
    /// `null` or `undefined`.
    Nothing,
    Bool,
    Number(String),
    BigInt,
    String(String),
    /// A template, or the two sides of `+`.
    Concatenation {
        parts: Vec<Expr>,
        is_template: bool,
    },
    Array(Vec<Item>),
    Object(Vec<Item>),
    /// The declaration of an `enum`, as the object of its members.
    Enum(Vec<Item>),
    Name(String),
    Member {
        object: Expr,
        key: Expr,
    },
    Call {
        callee: Expr,
        arguments: Vec<Expr>,
    },
    New {
        callee: Expr,
        type_arguments: Vec<Type>,
        arguments: Vec<Expr>,
    },
    /// An expression that cannot be evaluated without running it, described for a message.
    Other(&'static str),
}

/// What an array or object literal lists.
#[derive(Debug)]
pub(crate) enum Item {
    Element(Expr),
    Pair { key: Expr, value: Expr },
    Spread(Expr),
}

#[derive(Clone, Debug)]
pub(crate) enum Type {
    /// `string`, `number`, `boolean` or `bigint`.
    Primitive(&'static str),
    Reference {
        name: Expr,
        arguments: Vec<Type>,
    },
    Array(Box<Type>),
    /// An object type with an index signature, and the type of its values.
    Dictionary(Box<Type>),
    /// An object type or an interface.
    Object(Arc<ObjectType>),
    Other,
}

#[derive(Debug)]
pub(crate) struct ObjectType {
    pub(crate) place: Place,
    pub(crate) extends: Vec<Type>,
    pub(crate) fields: Vec<ClassField>,
}

#[derive(Debug)]
pub(crate) struct Class {
    pub(crate) name: String,
    pub(crate) place: Place,
    pub(crate) decorators: Vec<Expr>,
    pub(crate) decorated_methods: Vec<Method>,
    pub(crate) extends: Option<Expr>,
    /// Instance properties, constructor parameter properties and every `this.x = ...`.
    pub(crate) fields: Vec<ClassField>,
    /// Static properties and methods. A method has no default.
    pub(crate) statics: Vec<ClassField>,
}

#[derive(Debug)]
pub(crate) struct Method {
    pub(crate) name: String,
    pub(crate) decorators: Vec<Expr>,
}

#[derive(Clone, Debug)]
pub(crate) struct ClassField {
    pub(crate) name: String,
    pub(crate) place: Place,
    /// The field's initialiser, or what the constructor assigns to it.
    pub(crate) default: Option<Expr>,
    pub(crate) annotation: Option<Type>,
}

/// What a top-level name stands for.
#[derive(Clone, Debug)]
pub(super) enum Binding {
    Constant(Expr),
    Class(Arc<Class>),
    Type(Type),
    Import(Import),
}

#[derive(Clone, Debug)]
pub(super) struct Import {
    pub(super) source: String,
    pub(super) place: Place,
    /// The name in the other module; none for the module as a whole.
    pub(super) name: Option<String>,
}

#[derive(Debug)]
pub(super) enum Export {
    /// A top-level name of this module.
    Local(String),
    Direct(Binding),
}

#[derive(Debug, Default)]
pub(super) struct Module {
    pub(super) values: HashMap<String, Binding>,
    /// Interfaces and aliases, which may share their names with values.
    pub(super) types: HashMap<String, Binding>,
    pub(super) exports: HashMap<String, Export>,
    /// The modules of `export * from`.
    pub(super) star_exports: Vec<Import>,
    pub(super) classes: Vec<Arc<Class>>,
    /// The calls, wherever they stand, of the functions that the program was asked to look for.
    pub(super) sought_calls: Vec<Expr>,
    pub(super) is_json: bool,
    /// The folder that the module's relative imports start from.
    pub(super) folder: Option<PathBuf>,
}
