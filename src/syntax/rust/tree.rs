//! The part of Rust that the layout of stored data depends on.

use std::sync::Arc;

use foldhash::HashMap;

use crate::diagnostic::Place;

pub(crate) type ModuleId = usize;

/// Why a file could not be read.
#[derive(Clone, Debug)]
pub(crate) struct Fault {
    pub(crate) place: Place,
    pub(crate) message: String,
    /// True if a `mod` names no usable file, and false if a file does not parse.
    pub(crate) is_missing_file: bool,
}

#[derive(Clone, Debug)]
pub(crate) enum Item {
    Data(Arc<DataType>),
    Alias(Arc<Alias>),
    Constant(Constant),
    Module(ModuleId),
    /// A module whose file cannot be read. That matters only if something in it is needed.
    Broken(Fault),
}

/// A struct or an enum.
#[derive(Debug)]
pub(crate) struct DataType {
    pub(crate) name: String,
    pub(crate) place: Place,
    pub(crate) attributes: Vec<Attribute>,
    pub(crate) parameters: Vec<Parameter>,
    pub(crate) body: Body,
}

#[derive(Debug)]
pub(crate) enum Body {
    Struct(Vec<Field>),
    Enum(Vec<Variant>),
}

#[derive(Debug)]
pub(crate) struct Variant {
    pub(crate) name: String,
    pub(crate) fields: Vec<Field>,
    pub(crate) discriminant: Option<Constant>,
}

#[derive(Debug)]
pub(crate) struct Field {
    pub(crate) name: Option<String>,
    pub(crate) place: Place,
    pub(crate) attributes: Vec<Attribute>,
    pub(crate) field_type: TypeExpr,
}

#[derive(Debug)]
pub(crate) struct Alias {
    pub(crate) parameters: Vec<Parameter>,
    pub(crate) aliased: TypeExpr,
}

/// A type or `const` parameter.
#[derive(Debug)]
pub(crate) struct Parameter {
    pub(crate) name: String,
    pub(crate) default: Option<TypeExpr>,
}

/// An attribute as its words in order, whatever their nesting, so `cfg_attr` hides nothing.
#[derive(Debug)]
pub(crate) struct Attribute {
    pub(crate) words: Vec<String>,
    /// The string that follows its `key =` or `path =`.
    pub(crate) bytes: Option<Vec<u8>>,
}

impl Attribute {
    pub(crate) fn mentions(&self, word: &str) -> bool {
        self.words.iter().any(|own| own == word)
    }
}

#[derive(Debug)]
pub(crate) enum TypeExpr {
    Path {
        path: Vec<String>,
        arguments: Vec<TypeExpr>,
        place: Place,
    },
    Tuple(Vec<TypeExpr>),
    Array(Box<TypeExpr>, Constant),
    /// The argument for a `const` parameter.
    Constant(Constant),
    Other(Place),
}

#[derive(Clone, Debug)]
pub(crate) struct Constant {
    pub(crate) kind: Arc<ConstantKind>,
    pub(crate) place: Place,
}

#[derive(Debug)]
pub(crate) enum ConstantKind {
    Integer(u128),
    Bytes(Vec<u8>),
    Path(Vec<String>),
    Binary(fn(u128, u128) -> Option<u128>, Constant, Constant),
    Other,
}

/// A struct expression, such as `Self { tokens: Vector::new(b"t") }`.
#[derive(Debug)]
pub(crate) struct Construction {
    pub(crate) type_path: Vec<String>,
    /// The fields whose values are calls.
    pub(crate) fields: Vec<Initializer>,
}

#[derive(Debug)]
pub(crate) struct Initializer {
    pub(crate) name: String,
    pub(crate) place: Place,
    pub(crate) arguments: Vec<Argument>,
}

#[derive(Clone, Debug)]
pub(crate) enum Argument {
    Bytes(Vec<u8>),
    Path(Vec<String>),
    Other,
}

/// The items and imports of one module.
#[derive(Debug, Default)]
pub(super) struct Content {
    /// The named items, in source order.
    pub(super) items: Vec<(String, Item)>,
    /// The path that each imported name stands for.
    pub(super) imports: HashMap<String, Vec<String>>,
    /// The paths of `use path::*`.
    pub(super) glob_imports: Vec<Vec<String>>,
    pub(super) submodules: Vec<Submodule>,
    pub(super) constructions: Vec<Construction>,
}

#[derive(Debug)]
pub(super) struct Submodule {
    pub(super) name: String,
    pub(super) place: Place,
    /// The file that `#[path = "..."]` names.
    pub(super) file_name: Option<String>,
    /// The body of an inline module, or `None` if the module has a file of its own.
    pub(super) content: Option<Content>,
}
