//! Lowers syn's items and types to the smaller tree in `tree`.

use std::sync::Arc;

use foldhash::HashMap;
use syn::ext::IdentExt;
use syn::spanned::Spanned;

use super::attributes::Attributes;
use super::cfg::{Configuration, Truth};
use super::tree::{
    Access, Alias, Attribute, Binding, Body, Constant, ConstantKind, Content, DataType, Field,
    Function, Glob, Impl, Item, MacroCall, Meaning, Parameter, Submodule, TypeExpr, Variant,
    Visibility,
};
use super::{constructions, macros};
use crate::diagnostic::{Place, SourceFile, Span};
use crate::limits::SOURCE_DEPTH;

pub(super) struct Lowering<'s> {
    source: &'s Arc<SourceFile>,
    pub(super) configuration: &'s Configuration,
    /// The path of the type that `Self` stands for.
    self_path: Vec<String>,
    /// The call whose arguments are being lowered.
    macro_call: Option<MacroCall>,
}

pub(super) fn name(identifier: &syn::Ident) -> String {
    identifier.unraw().to_string()
}

pub(super) fn path(path: &syn::Path) -> Vec<String> {
    let names = path.segments.iter().map(|segment| name(&segment.ident));
    path.leading_colon.map(|_| String::new()).into_iter().chain(names).collect()
}

impl<'s> Lowering<'s> {
    pub(super) fn new(source: &'s Arc<SourceFile>, configuration: &'s Configuration) -> Self {
        Lowering { source, configuration, self_path: Vec::new(), macro_call: None }
    }

    /// The lowering for the declaration or an `impl` of the type at `self_path`.
    fn inside(&self, self_path: Vec<String>) -> Self {
        Lowering { self_path, macro_call: None, ..*self }
    }

    /// The lowering for the arguments of a macro.
    pub(super) fn in_macro(&self, call: MacroCall) -> Self {
        Lowering { self_path: Vec::new(), macro_call: Some(call), ..*self }
    }

    /// The path of a value, with `Self` spelled out.
    pub(super) fn value_path(&self, written: &syn::Path) -> Vec<String> {
        let path = path(written);
        match &path[..] {
            [first, rest @ ..] if first == "Self" => [&self.self_path, rest].concat(),
            _ => path,
        }
    }

    pub(super) fn place(&self, span: proc_macro2::Span) -> Place {
        let range = span.byte_range();
        self.source.place(Span::new(range.start, range.end))
    }

    /// Lowers the items of a file, a module or a block that has the given attributes.
    pub(super) fn content<'i>(
        &self,
        attributes: &[syn::Attribute],
        items: impl IntoIterator<Item = &'i syn::Item>,
    ) -> Content {
        let condition = self.condition(attributes);
        let mut content = Content { is_disabled: !condition.holds(), ..Content::default() };
        if condition != Truth::Never {
            let mut from_macros = Vec::new();
            for item in items {
                match item {
                    syn::Item::Macro(call) => from_macros.extend(self.macro_types(call)),
                    _ => self.add_item(item, &mut content),
                }
            }
            macros::add_types(from_macros, &mut content);
        }
        content
    }

    fn add_item(&self, item: &syn::Item, content: &mut Content) {
        let Some((written, visibility)) = header(item) else { return };
        let Attributes { condition, list: attributes } = self.attributes(written);
        let access = Access { visibility, is_enabled: condition.holds() };
        let mut define = |identifier, item| {
            content.items.push((name(identifier), Binding { meaning: Meaning::Item(item), access }))
        };
        match item {
            _ if condition == Truth::Never => {}
            syn::Item::Struct(own) => {
                let body = Body::Struct(self.inside(vec![name(&own.ident)]).fields(&own.fields));
                define(&own.ident, self.data(&own.ident, attributes, &own.generics, body))
            }
            syn::Item::Enum(own) => {
                let inside = self.inside(vec![name(&own.ident)]);
                let built = own.variants.iter().filter(|own| self.condition(&own.attrs).holds());
                let body = Body::Enum(built.map(|variant| inside.variant(variant)).collect());
                define(&own.ident, self.data(&own.ident, attributes, &own.generics, body))
            }
            syn::Item::Type(own) => define(&own.ident, self.alias(own, attributes)),
            syn::Item::Const(own)
                if own.ident == "_"
                    && let syn::Expr::Block(body) = &*own.expr =>
            {
                let items = body.block.stmts.iter().filter_map(|statement| match statement {
                    syn::Stmt::Item(item) => Some(item),
                    _ => None,
                });
                content.blocks.push(self.content(written, items))
            }
            syn::Item::Const(syn::ItemConst { ident, expr, .. })
            | syn::Item::Static(syn::ItemStatic { ident, expr, .. }) => {
                define(ident, Item::Constant(self.constant(expr, 0)))
            }
            syn::Item::Use(own) => {
                let prefix = Vec::from_iter(own.leading_colon.map(|_| String::new()));
                imports(&own.tree, prefix, access, content)
            }
            syn::Item::ExternCrate(own) => {
                let local = own.rename.as_ref().map_or(&own.ident, |(_, local)| local);
                let meaning = Meaning::Import(match name(&own.ident) {
                    own if own == "self" => vec!["crate".to_owned()],
                    other => vec![String::new(), other],
                });
                content.imports.push((name(local), Binding { meaning, access }))
            }
            syn::Item::Mod(own) => {
                content.submodules.push(self.submodule(own, &attributes, access))
            }
            syn::Item::Impl(own) if let syn::Type::Path(self_type) = &*own.self_ty => {
                let inside = self.inside(path(&self_type.path));
                content.impls.push(inside.impl_block(own, attributes, access));
                content.constructions.extend(constructions::find(item, &inside))
            }
            _ => content.constructions.extend(constructions::find(item, self)),
        }
    }

    fn submodule(
        &self,
        module: &syn::ItemMod,
        attributes: &[Attribute],
        access: Access,
    ) -> Submodule {
        let stated = attributes.iter().find(|own| own.name == "path" && own.is_enabled);
        let file_name = stated.and_then(|stated| match &*stated.value.as_ref()?.kind {
            ConstantKind::Bytes(bytes) => String::from_utf8(bytes.clone()).ok(),
            _ => None,
        });
        Submodule {
            name: name(&module.ident),
            place: self.place(module.ident.span()),
            access,
            file_name,
            content: module.content.as_ref().map(|(_, items)| self.content(&module.attrs, items)),
        }
    }

    fn impl_block(
        &self,
        block: &syn::ItemImpl,
        attributes: Vec<Attribute>,
        access: Access,
    ) -> Impl {
        let (mut functions, mut constants) = (Vec::new(), HashMap::default());
        for item in &block.items {
            match item {
                syn::ImplItem::Fn(own) => {
                    let Attributes { condition, list } = self.attributes(&own.attrs);
                    if condition != Truth::Never {
                        let (name, is_enabled) = (name(&own.sig.ident), condition.holds());
                        functions.push(Function { name, attributes: list, is_enabled });
                    }
                }
                syn::ImplItem::Const(own) => match self.condition(&own.attrs) {
                    Truth::Never => {}
                    Truth::Off if constants.contains_key(&name(&own.ident)) => {}
                    _ => drop(constants.insert(name(&own.ident), self.constant(&own.expr, 0))),
                },
                _ => {}
            }
        }
        Impl {
            self_path: self.self_path.clone(),
            trait_path: block.trait_.as_ref().map(|(_, written, _)| path(written)),
            place: self.place(block.self_ty.span()),
            attributes,
            functions,
            constants,
            is_enabled: access.is_enabled,
        }
    }

    fn data(
        &self,
        identifier: &syn::Ident,
        attributes: Vec<Attribute>,
        generics: &syn::Generics,
        body: Body,
    ) -> Item {
        Item::Data(Arc::new(DataType {
            name: name(identifier),
            place: self.place(identifier.span()),
            attributes,
            parameters: self.parameters(generics),
            body,
            macro_call: self.macro_call.clone(),
        }))
    }

    fn alias(&self, alias: &syn::ItemType, attributes: Vec<Attribute>) -> Item {
        Item::Alias(Arc::new(Alias {
            name: name(&alias.ident),
            place: self.place(alias.ident.span()),
            attributes,
            parameters: self.parameters(&alias.generics),
            aliased: self.type_expr(&alias.ty, 0),
            macro_call: self.macro_call.clone(),
        }))
    }

    fn variant(&self, variant: &syn::Variant) -> Variant {
        Variant {
            name: name(&variant.ident),
            fields: self.fields(&variant.fields),
            discriminant: variant.discriminant.as_ref().map(|(_, value)| self.constant(value, 0)),
        }
    }

    fn fields(&self, fields: &syn::Fields) -> Vec<Field> {
        let lower = |field: &syn::Field| Field {
            name: field.ident.as_ref().map(name),
            place: match &field.ident {
                Some(name) => self.place(name.span()),
                None => self.place(field.ty.span()),
            },
            attributes: self.attributes(&field.attrs).list,
            field_type: self.type_expr(&field.ty, 0),
        };
        fields.iter().filter(|field| self.condition(&field.attrs).holds()).map(lower).collect()
    }

    fn parameters(&self, generics: &syn::Generics) -> Vec<Parameter> {
        let lower = |parameter: &syn::GenericParam| match parameter {
            syn::GenericParam::Type(own) => Some(Parameter {
                name: name(&own.ident),
                default: own.default.as_ref().map(|default| self.type_expr(default, 0)),
            }),
            syn::GenericParam::Const(own) => {
                let default = own.default.as_ref().map(|default| self.constant(default, 0));
                Some(Parameter { name: name(&own.ident), default: default.map(TypeExpr::Constant) })
            }
            syn::GenericParam::Lifetime(_) => None,
        };
        generics.params.iter().filter_map(lower).collect()
    }

    /// Lowers a type. `depth` keeps the result shallow, however deep syn's tree is.
    fn type_expr(&self, written: &syn::Type, depth: usize) -> TypeExpr {
        match written {
            _ if depth == SOURCE_DEPTH => TypeExpr::Other(self.place(written.span())),
            syn::Type::Paren(inner) => self.type_expr(&inner.elem, depth + 1),
            syn::Type::Tuple(tuple) => TypeExpr::Tuple(
                tuple.elems.iter().map(|member| self.type_expr(member, depth + 1)).collect(),
            ),
            syn::Type::Array(array) => TypeExpr::Array(
                Box::new(self.type_expr(&array.elem, depth + 1)),
                self.constant(&array.len, 0),
            ),
            // A slice, as in `Box<[u8]>`, is stored like a `Vec`.
            syn::Type::Slice(slice) => TypeExpr::Path {
                path: vec!["std".to_owned(), "Vec".to_owned()],
                arguments: vec![self.type_expr(&slice.elem, depth + 1)],
                place: self.place(slice.bracket_token.span.join()),
            },
            syn::Type::Path(syn::TypePath { qself: None, path: written })
                if let Some(last) = written.segments.last() =>
            {
                TypeExpr::Path {
                    path: path(written),
                    arguments: self.arguments(&last.arguments, depth + 1),
                    place: self.place(last.ident.span()),
                }
            }
            _ => TypeExpr::Other(self.place(written.span())),
        }
    }

    fn arguments(&self, arguments: &syn::PathArguments, depth: usize) -> Vec<TypeExpr> {
        let syn::PathArguments::AngleBracketed(arguments) = arguments else { return Vec::new() };
        let lower = |argument: &syn::GenericArgument| match argument {
            syn::GenericArgument::Type(written) => Some(self.type_expr(written, depth)),
            syn::GenericArgument::Const(value) => Some(TypeExpr::Constant(self.constant(value, 0))),
            _ => None,
        };
        arguments.args.iter().filter_map(lower).collect()
    }

    pub(super) fn constant(&self, written: &syn::Expr, depth: usize) -> Constant {
        let kind = match constructions::without_wrappers(written) {
            _ if depth == SOURCE_DEPTH => ConstantKind::Other,
            syn::Expr::Cast(cast) => return self.constant(&cast.expr, depth + 1),
            syn::Expr::Block(block)
                if let [syn::Stmt::Expr(only, None)] = &block.block.stmts[..] =>
            {
                return self.constant(only, depth + 1);
            }
            syn::Expr::Lit(syn::ExprLit { lit: syn::Lit::Int(number), .. }) => {
                number.base10_parse().map_or(ConstantKind::Other, ConstantKind::Integer)
            }
            syn::Expr::Path(named) => ConstantKind::Path(self.value_path(&named.path)),
            syn::Expr::Binary(binary) if let Some(operation) = operation(binary.op) => {
                let left = self.constant(&binary.left, depth + 1);
                let right = self.constant(&binary.right, depth + 1);
                let place = left.place.clone();
                let kind = Arc::new(ConstantKind::Binary(operation, left, right));
                return Constant { kind, place };
            }
            _ => constructions::bytes_of(written).map_or(ConstantKind::Other, ConstantKind::Bytes),
        };
        Constant { kind: Arc::new(kind), place: self.place(written.span()) }
    }
}

/// The attributes and the visibility of an item, if it is of a kind that matters.
fn header(item: &syn::Item) -> Option<(&[syn::Attribute], Visibility)> {
    let (attributes, written) = match item {
        syn::Item::Const(own) => (&own.attrs, &own.vis),
        syn::Item::Enum(own) => (&own.attrs, &own.vis),
        syn::Item::ExternCrate(own) => (&own.attrs, &own.vis),
        syn::Item::Fn(own) => (&own.attrs, &own.vis),
        syn::Item::Impl(own) => (&own.attrs, &syn::Visibility::Inherited),
        syn::Item::Mod(own) => (&own.attrs, &own.vis),
        syn::Item::Static(own) => (&own.attrs, &own.vis),
        syn::Item::Struct(own) => (&own.attrs, &own.vis),
        syn::Item::Type(own) => (&own.attrs, &own.vis),
        syn::Item::Use(own) => (&own.attrs, &own.vis),
        _ => return None,
    };
    Some((attributes, visibility(written)))
}

pub(super) fn visibility(written: &syn::Visibility) -> Visibility {
    match written {
        syn::Visibility::Inherited => Visibility::Private,
        syn::Visibility::Restricted(to) if to.path.is_ident("self") => Visibility::Private,
        syn::Visibility::Restricted(to) if to.path.is_ident("super") => Visibility::Parent,
        syn::Visibility::Restricted(_) => Visibility::Crate,
        syn::Visibility::Public(_) => Visibility::Public,
    }
}

fn operation(operator: syn::BinOp) -> Option<fn(u128, u128) -> Option<u128>> {
    Some(match operator {
        syn::BinOp::Add(_) => u128::checked_add,
        syn::BinOp::Sub(_) => u128::checked_sub,
        syn::BinOp::Mul(_) => u128::checked_mul,
        syn::BinOp::Div(_) => u128::checked_div,
        syn::BinOp::Rem(_) => u128::checked_rem,
        syn::BinOp::Shl(_) => |value, bits| value.checked_shl(bits.try_into().ok()?),
        syn::BinOp::Shr(_) => |value, bits| value.checked_shr(bits.try_into().ok()?),
        _ => return None,
    })
}

/// Notes the names that a `use` binds. `prefix` is the path so far.
fn imports(tree: &syn::UseTree, mut prefix: Vec<String>, access: Access, content: &mut Content) {
    let (imported, local) = match tree {
        syn::UseTree::Path(step) => {
            prefix.push(name(&step.ident));
            return imports(&step.tree, prefix, access, content);
        }
        syn::UseTree::Group(group) => {
            for branch in &group.items {
                imports(branch, prefix.clone(), access, content);
            }
            return;
        }
        syn::UseTree::Glob(_) => return content.globs.push(Glob { path: prefix, access }),
        syn::UseTree::Name(own) => (&own.ident, None),
        syn::UseTree::Rename(own) => (&own.ident, Some(name(&own.rename))),
    };
    if imported != "self" {
        prefix.push(name(imported));
    }
    if let Some(local) = local.or_else(|| prefix.last().cloned()) {
        content.imports.push((local, Binding { meaning: Meaning::Import(prefix), access }));
    }
}
