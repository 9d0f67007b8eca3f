//! Lowers syn's items and types to the smaller tree in `tree`.

use std::sync::Arc;

use proc_macro2::{TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::spanned::Spanned;

use super::constructions;
use super::tree::{
    Alias, Attribute, Body, Constant, ConstantKind, Content, DataType, Field, Item, Parameter,
    Submodule, TypeExpr, Variant,
};
use crate::diagnostic::{Place, SourceFile, Span};
use crate::limits::SOURCE_DEPTH;

pub(super) struct Lowering<'s> {
    source: &'s Arc<SourceFile>,
}

pub(super) fn name(identifier: &syn::Ident) -> String {
    identifier.unraw().to_string()
}

pub(super) fn path(path: &syn::Path) -> Vec<String> {
    path.segments.iter().map(|segment| name(&segment.ident)).collect()
}

/// Whether attributes say `#[cfg(test)]`, so that their item is not in the contract.
pub(super) fn is_only_for_tests(attributes: &[syn::Attribute]) -> bool {
    lower_attributes(attributes).iter().any(|attribute| {
        attribute.words.first().is_some_and(|first| first == "cfg")
            && attribute.mentions("test")
            && !attribute.mentions("any")
            && !attribute.words.windows(2).any(|pair| pair == ["not", "test"])
    })
}

fn lower_attributes(attributes: &[syn::Attribute]) -> Vec<Attribute> {
    let lower = |attribute: &syn::Attribute| {
        let mut lowered = Attribute { words: path(attribute.path()), bytes: None };
        match &attribute.meta {
            syn::Meta::List(list) => gather_words(list.tokens.clone(), &mut lowered),
            syn::Meta::NameValue(pair) if lowered.mentions("path") => {
                lowered.bytes = constructions::bytes_of(&pair.value)
            }
            _ => {}
        }
        lowered
    };
    attributes.iter().map(lower).collect()
}

fn gather_words(tokens: TokenStream, attribute: &mut Attribute) {
    for token in tokens {
        match token {
            TokenTree::Ident(word) => attribute.words.push(name(&word)),
            TokenTree::Group(group) => gather_words(group.stream(), attribute),
            TokenTree::Literal(literal)
                if attribute.words.last().is_some_and(|last| last == "key") =>
            {
                attribute.bytes = constructions::literal_bytes(&syn::Lit::new(literal))
            }
            _ => {}
        }
    }
}

impl<'s> Lowering<'s> {
    pub(super) fn new(source: &'s Arc<SourceFile>) -> Self {
        Lowering { source }
    }

    pub(super) fn place(&self, span: proc_macro2::Span) -> Place {
        let range = span.byte_range();
        self.source.place(Span::new(range.start, range.end))
    }

    pub(super) fn content(&self, items: &[syn::Item]) -> Content {
        let mut content = Content::default();
        for item in items {
            match item {
                syn::Item::Use(import) if !is_only_for_tests(&import.attrs) => {
                    imports(&import.tree, Vec::new(), &mut content)
                }
                syn::Item::Mod(module) if !is_only_for_tests(&module.attrs) => {
                    content.submodules.push(self.submodule(module))
                }
                syn::Item::Impl(_) | syn::Item::Fn(_) => {
                    content.constructions.extend(constructions::find(item, self))
                }
                _ => content.items.extend(self.item(item)),
            }
        }
        content
    }

    fn submodule(&self, module: &syn::ItemMod) -> Submodule {
        let file_name = lower_attributes(&module.attrs)
            .into_iter()
            .find_map(|attribute| String::from_utf8(attribute.bytes?).ok());
        Submodule {
            name: name(&module.ident),
            place: self.place(module.ident.span()),
            file_name,
            content: module.content.as_ref().map(|(_, items)| self.content(items)),
        }
    }

    fn item(&self, item: &syn::Item) -> Option<(String, Item)> {
        let (identifier, attributes, lowered) = match item {
            syn::Item::Struct(own) => {
                let body = Body::Struct(self.fields(&own.fields));
                (&own.ident, &own.attrs, self.data(&own.ident, &own.attrs, &own.generics, body))
            }
            syn::Item::Enum(own) => {
                let kept = own.variants.iter().filter(|variant| !is_only_for_tests(&variant.attrs));
                let body = Body::Enum(kept.map(|variant| self.variant(variant)).collect());
                (&own.ident, &own.attrs, self.data(&own.ident, &own.attrs, &own.generics, body))
            }
            syn::Item::Type(own) => (&own.ident, &own.attrs, self.alias(own)),
            syn::Item::Const(own) => {
                (&own.ident, &own.attrs, Item::Constant(self.constant(&own.expr, 0)))
            }
            _ => return None,
        };
        (!is_only_for_tests(attributes)).then(|| (name(identifier), lowered))
    }

    fn data(
        &self,
        identifier: &syn::Ident,
        attributes: &[syn::Attribute],
        generics: &syn::Generics,
        body: Body,
    ) -> Item {
        Item::Data(Arc::new(DataType {
            name: name(identifier),
            place: self.place(identifier.span()),
            attributes: lower_attributes(attributes),
            parameters: self.parameters(generics),
            body,
        }))
    }

    fn alias(&self, alias: &syn::ItemType) -> Item {
        let parameters = self.parameters(&alias.generics);
        Item::Alias(Arc::new(Alias { parameters, aliased: self.type_expr(&alias.ty, 0) }))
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
            attributes: lower_attributes(&field.attrs),
            field_type: self.type_expr(&field.ty, 0),
        };
        fields.iter().filter(|field| !is_only_for_tests(&field.attrs)).map(lower).collect()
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

    fn constant(&self, written: &syn::Expr, depth: usize) -> Constant {
        let kind = match written {
            _ if depth == SOURCE_DEPTH => ConstantKind::Other,
            syn::Expr::Paren(syn::ExprParen { expr, .. })
            | syn::Expr::Cast(syn::ExprCast { expr, .. }) => return self.constant(expr, depth + 1),
            syn::Expr::Block(block)
                if let [syn::Stmt::Expr(only, None)] = &block.block.stmts[..] =>
            {
                return self.constant(only, depth + 1);
            }
            syn::Expr::Lit(syn::ExprLit { lit: syn::Lit::Int(number), .. }) => {
                number.base10_parse().map_or(ConstantKind::Other, ConstantKind::Integer)
            }
            syn::Expr::Path(named) => ConstantKind::Path(path(&named.path)),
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
fn imports(tree: &syn::UseTree, mut prefix: Vec<String>, content: &mut Content) {
    let (imported, local) = match tree {
        syn::UseTree::Path(step) => {
            prefix.push(name(&step.ident));
            return imports(&step.tree, prefix, content);
        }
        syn::UseTree::Group(group) => {
            for branch in &group.items {
                imports(branch, prefix.clone(), content);
            }
            return;
        }
        syn::UseTree::Glob(_) => return content.glob_imports.push(prefix),
        syn::UseTree::Name(own) => (&own.ident, None),
        syn::UseTree::Rename(own) => (&own.ident, Some(name(&own.rename))),
    };
    if imported != "self" {
        prefix.push(name(imported));
    }
    if let Some(local) = local.or_else(|| prefix.last().cloned()) {
        content.imports.entry(local).or_insert(prefix);
    }
}
