//! Finds the struct expressions in functions, and the literals and paths that their fields'
//! constructors are called with. A NEAR contract gives its collections their key prefixes there.

use foldhash::HashMap;
use syn::visit::{self, Visit};

use super::cfg::Truth;
use super::lower::{self, Lowering};
use super::tree::{Argument, Construction, Initializer};

/// Methods that only change how the same bytes are held.
const CONVERSIONS: [&str; 9] = [
    "to_vec",
    "as_ref",
    "as_slice",
    "as_bytes",
    "into",
    "to_owned",
    "try_to_vec",
    "unwrap",
    "into_storage_key",
];

pub(super) fn find(item: &syn::Item, lowering: &Lowering<'_>) -> Vec<Construction> {
    let mut finder = Finder { lowering, locals: HashMap::default(), found: Vec::new() };
    finder.visit_item(item);
    finder.found
}

/// An expression without the borrows, conversions and `Some` around it.
pub(super) fn without_wrappers(mut expr: &syn::Expr) -> &syn::Expr {
    loop {
        expr = match expr {
            syn::Expr::Reference(inner) => &inner.expr,
            syn::Expr::Unary(syn::ExprUnary { op: syn::UnOp::Deref(_), expr, .. }) => expr,
            syn::Expr::Paren(inner) => &inner.expr,
            syn::Expr::MethodCall(call) if CONVERSIONS.iter().any(|name| call.method == name) => {
                &call.receiver
            }
            syn::Expr::Index(slice) if is_full_range(&slice.index) => &slice.expr,
            syn::Expr::Call(call) if is_some(call) => &call.args[0],
            _ => return expr,
        };
    }
}

fn is_full_range(index: &syn::Expr) -> bool {
    matches!(index, syn::Expr::Range(syn::ExprRange { start: None, end: None, .. }))
}

fn is_some(call: &syn::ExprCall) -> bool {
    let syn::Expr::Path(callee) = &*call.func else { return false };
    callee.path.is_ident("Some") && call.args.len() == 1
}

/// The bytes of a literal, or of an array of literal bytes.
pub(super) fn bytes_of(expr: &syn::Expr) -> Option<Vec<u8>> {
    match without_wrappers(expr) {
        syn::Expr::Lit(syn::ExprLit { lit: syn::Lit::ByteStr(bytes), .. }) => Some(bytes.value()),
        syn::Expr::Lit(syn::ExprLit { lit: syn::Lit::Str(text), .. }) => Some(text.value().into()),
        syn::Expr::Lit(syn::ExprLit { lit: syn::Lit::Byte(byte), .. }) => Some(vec![byte.value()]),
        syn::Expr::Array(array) => array.elems.iter().map(byte_of).collect(),
        _ => None,
    }
}

fn byte_of(expr: &syn::Expr) -> Option<u8> {
    match expr {
        syn::Expr::Lit(syn::ExprLit { lit: syn::Lit::Byte(byte), .. }) => Some(byte.value()),
        syn::Expr::Lit(syn::ExprLit { lit: syn::Lit::Int(byte), .. }) => byte.base10_parse().ok(),
        _ => None,
    }
}

/// A visitor that gathers the struct expressions of one function or `impl` block.
struct Finder<'l> {
    lowering: &'l Lowering<'l>,
    /// For each variable of the current function, the arguments of the call that initialised it.
    locals: HashMap<String, Vec<Argument>>,
    found: Vec<Construction>,
}

impl Finder<'_> {
    /// The arguments of `expr` if it is a call, or of the call that initialised it if it is a
    /// variable.
    fn arguments(&self, expr: &syn::Expr) -> Option<Vec<Argument>> {
        let argument = |argument| match without_wrappers(argument) {
            syn::Expr::Path(named) => Argument::Path(self.lowering.value_path(&named.path)),
            other => bytes_of(other).map_or(Argument::Other, Argument::Bytes),
        };
        match without_wrappers(expr) {
            syn::Expr::Call(call) => Some(call.args.iter().map(argument).collect()),
            syn::Expr::Path(variable) => {
                self.locals.get(&lower::name(variable.path.get_ident()?)).cloned()
            }
            _ => None,
        }
    }
}

impl Visit<'_> for Finder<'_> {
    fn visit_impl_item_fn(&mut self, function: &syn::ImplItemFn) {
        self.locals.clear();
        if self.lowering.condition(&function.attrs) != Truth::Never {
            visit::visit_impl_item_fn(self, function);
        }
    }

    fn visit_local(&mut self, local: &syn::Local) {
        if !self.lowering.condition(&local.attrs).holds() {
            return;
        }
        visit::visit_local(self, local);
        let pattern = if let syn::Pat::Type(typed) = &local.pat { &typed.pat } else { &local.pat };
        if let (syn::Pat::Ident(variable), Some(initializer)) = (pattern, &local.init) {
            let arguments = self.arguments(&initializer.expr).unwrap_or_default();
            self.locals.insert(lower::name(&variable.ident), arguments);
        }
    }

    fn visit_expr_struct(&mut self, built: &syn::ExprStruct) {
        let initializer = |field: &syn::FieldValue| {
            let syn::Member::Named(name) = &field.member else { return None };
            Some(Initializer {
                name: lower::name(name),
                place: self.lowering.place(name.span()),
                arguments: self.arguments(&field.expr)?,
            })
        };
        let is_built = |field: &&syn::FieldValue| self.lowering.condition(&field.attrs).holds();
        let fields = built.fields.iter().filter(is_built).filter_map(initializer).collect();
        let type_path = self.lowering.value_path(&built.path);
        self.found.push(Construction { type_path, fields });
        visit::visit_expr_struct(self, built);
    }
}
