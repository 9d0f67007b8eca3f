//! The part of Rust that the layout of stored data depends on.

use std::sync::Arc;

use foldhash::HashMap;

use crate::diagnostic::Place;

/// A crate of a project, in the order in which their manifests are met.
pub(crate) type CrateId = usize;

/// The crate that was asked for, which depends on the others.
pub(super) const FIRST_CRATE: CrateId = 0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct ModuleId {
    pub(crate) owner: CrateId,
    pub(super) index: usize,
}

impl ModuleId {
    pub(super) const fn root_of(owner: CrateId) -> ModuleId {
        ModuleId { owner, index: 0 }
    }
}

/// Why a file could not be read.
#[derive(Clone, Debug)]
pub(crate) struct Fault {
    pub(crate) place: Place,
    pub(crate) message: String,
    /// True if a `mod` or a dependency names no usable file, and false if a file does not parse.
    pub(crate) is_missing_file: bool,
}

impl Fault {
    pub(super) fn missing(place: &Place, message: String) -> Fault {
        Fault { place: place.clone(), message, is_missing_file: true }
    }
}

/// The call of a macro whose arguments declare a type. The macro may make anything of it.
#[derive(Clone, Debug)]
pub(crate) struct MacroCall {
    pub(crate) name: String,
    pub(crate) place: Place,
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
    pub(crate) macro_call: Option<MacroCall>,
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
    pub(crate) name: String,
    pub(crate) place: Place,
    pub(crate) attributes: Vec<Attribute>,
    pub(crate) parameters: Vec<Parameter>,
    pub(crate) aliased: TypeExpr,
    pub(crate) macro_call: Option<MacroCall>,
}

/// A type or `const` parameter.
#[derive(Debug)]
pub(crate) struct Parameter {
    pub(crate) name: String,
    pub(crate) default: Option<TypeExpr>,
}

#[derive(Clone, Debug)]
pub(crate) struct Attribute {
    /// The last name of its path.
    pub(crate) name: String,
    /// The words of its arguments in order, whatever their nesting.
    pub(crate) words: Vec<String>,
    /// What follows its own `=`, or `key =` in its arguments; or the argument of `at`.
    pub(crate) value: Option<Constant>,
    /// False inside a `cfg_attr` whose condition does not hold.
    pub(crate) is_enabled: bool,
}

impl Attribute {
    pub(crate) fn mentions(&self, word: &str) -> bool {
        self.words.iter().any(|own| own == word)
    }
}

/// An `impl` block.
#[derive(Clone, Debug)]
pub(crate) struct Impl {
    pub(crate) self_path: Vec<String>,
    pub(crate) trait_path: Option<Vec<String>>,
    pub(crate) place: Place,
    pub(crate) attributes: Vec<Attribute>,
    pub(crate) functions: Vec<Function>,
    pub(super) constants: HashMap<String, Constant>,
    pub(super) is_enabled: bool,
}

/// A function of an `impl` block.
#[derive(Clone, Debug)]
pub(crate) struct Function {
    pub(crate) name: String,
    pub(crate) attributes: Vec<Attribute>,
    /// Whether its own `cfg`s hold.
    pub(crate) is_enabled: bool,
}

#[derive(Debug)]
pub(crate) enum TypeExpr {
    /// A path that starts with `::` has an empty first name.
    Path {
        path: Vec<String>,
        arguments: Vec<TypeExpr>,
        place: Place,
    },
    Tuple(Vec<TypeExpr>),
    Array(Box<TypeExpr>, Constant),
    /// The argument for a `const` parameter.
    Constant(Constant),
    /// The content of an integer of `construct_uint!`, and how many words of 64 bits it has.
    Words(Constant),
    Other(Place),
}

#[derive(Clone, Debug)]
pub(crate) struct Constant {
    pub(super) kind: Arc<ConstantKind>,
    pub(crate) place: Place,
}

impl Constant {
    pub(super) fn unknown(place: Place) -> Constant {
        Constant { kind: Arc::new(ConstantKind::Other), place }
    }
}

#[derive(Debug)]
pub(super) enum ConstantKind {
    Integer(u128),
    Bytes(Vec<u8>),
    Path(Vec<String>),
    Binary(fn(u128, u128) -> Option<u128>, Constant, Constant),
    Other,
}

/// A struct expression, such as `Self { tokens: Vector::new(b"t") }`.
#[derive(Clone, Debug)]
pub(crate) struct Construction {
    pub(crate) type_path: Vec<String>,
    /// The fields whose values are calls.
    pub(crate) fields: Vec<Initializer>,
}

#[derive(Clone, Debug)]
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

/// The items and imports of one module or block.
#[derive(Clone, Debug, Default)]
pub(super) struct Content {
    /// The named items, in source order.
    pub(super) items: Vec<(String, Binding)>,
    pub(super) imports: Vec<(String, Binding)>,
    pub(super) globs: Vec<Glob>,
    pub(super) submodules: Vec<Submodule>,
    /// The content of each `const _: () = { ... };`.
    pub(super) blocks: Vec<Content>,
    pub(super) impls: Vec<Impl>,
    pub(super) constructions: Vec<Construction>,
    /// Whether the whole stands under a false `cfg`.
    pub(super) is_disabled: bool,
}

/// What an item or a `use` makes of a name.
#[derive(Clone, Debug)]
pub(super) struct Binding {
    pub(super) meaning: Meaning,
    pub(super) access: Access,
}

#[derive(Clone, Debug)]
pub(super) enum Meaning {
    Item(Item),
    Import(Vec<String>),
}

/// A `use path::*`.
#[derive(Clone, Debug)]
pub(super) struct Glob {
    pub(super) path: Vec<String>,
    pub(super) access: Access,
}

/// Where, and in which builds, an item or a `use` counts.
#[derive(Clone, Copy, Debug)]
pub(super) struct Access {
    pub(super) visibility: Visibility,
    /// Whether its own `cfg`s hold.
    pub(super) is_enabled: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Visibility {
    Private,
    /// `pub(super)`.
    Parent,
    /// `pub(crate)` and `pub(in ...)`.
    Crate,
    Public,
}

#[derive(Clone, Debug)]
pub(super) struct Submodule {
    pub(super) name: String,
    pub(super) place: Place,
    pub(super) access: Access,
    /// The file that `#[path = "..."]` names.
    pub(super) file_name: Option<String>,
    /// The body of an inline module, or `None` if the module has a file of its own.
    pub(super) content: Option<Content>,
}
