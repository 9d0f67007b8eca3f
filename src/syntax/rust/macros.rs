//! Lowers the types that macro calls define, as far as their arguments tell. No macro is expanded.

use std::sync::Arc;

use foldhash::HashSet;
use syn::parse::ParseStream;

use super::attributes::Attributes;
use super::cfg::Truth;
use super::lower::{Lowering, name, visibility};
use super::tree::{
    Access, Binding, Body, Content, DataType, Field, Item, MacroCall, Meaning, TypeExpr,
};

/// The argument of `construct_uint!`, such as `pub struct U256(4);`.
struct WideInteger {
    attributes: Vec<syn::Attribute>,
    visibility: syn::Visibility,
    name: syn::Ident,
    words: syn::Expr,
}

impl WideInteger {
    fn parse(input: ParseStream<'_>) -> syn::Result<WideInteger> {
        let (attributes, visibility) = (input.call(syn::Attribute::parse_outer)?, input.parse()?);
        input.parse::<syn::Token![struct]>()?;
        let name = input.parse()?;
        let inside;
        syn::parenthesized!(inside in input);
        let words = inside.parse()?;
        input.parse::<Option<syn::Token![;]>>()?;
        Ok(WideInteger { attributes, visibility, name, words })
    }
}

impl Lowering<'_> {
    /// The structs, enums and aliases of a macro call.
    pub(super) fn macro_types(&self, call: &syn::ItemMacro) -> Vec<(String, Binding)> {
        let condition = self.condition(&call.attrs);
        // Only the definition of a macro has a name of its own.
        let (Some(last), None) = (call.mac.path.segments.last(), &call.ident) else {
            return Vec::new();
        };
        let mut types = match condition {
            Truth::Never => Vec::new(),
            _ if last.ident == "construct_uint" => {
                let written = call.mac.parse_body_with(WideInteger::parse);
                written.iter().map(|written| self.wide_integer(written)).collect()
            }
            _ => {
                let Ok(body) = call.mac.parse_body::<syn::File>() else { return Vec::new() };
                let place = self.place(last.ident.span());
                let inside = self.in_macro(MacroCall { name: name(&last.ident), place });
                inside
                    .content(&body.attrs, body.items.iter().filter(|item| may_be_type(item)))
                    .items
            }
        };
        for (_, binding) in &mut types {
            binding.access.is_enabled &= condition.holds();
        }
        types
    }

    /// Lowers an integer of `construct_uint!` to a newtype.
    fn wide_integer(&self, written: &WideInteger) -> (String, Binding) {
        let words = self.constant(&written.words, 0);
        let (place, field_type) = (words.place.clone(), TypeExpr::Words(words));
        let Attributes { condition, list: attributes } = self.attributes(&written.attributes);
        let declared = DataType {
            name: name(&written.name),
            place: self.place(written.name.span()),
            attributes,
            parameters: Vec::new(),
            body: Body::Struct(vec![Field {
                name: None,
                place,
                attributes: Vec::new(),
                field_type,
            }]),
            macro_call: None,
        };
        let access =
            Access { visibility: visibility(&written.visibility), is_enabled: condition.holds() };
        let meaning = Meaning::Item(Item::Data(Arc::new(declared)));
        (name(&written.name), Binding { meaning, access })
    }
}

fn may_be_type(item: &syn::Item) -> bool {
    use syn::Item::{Enum, Macro, Struct, Type};
    matches!(item, Struct(_) | Enum(_) | Type(_) | Macro(_))
}

/// Adds the `types` of a module's macro calls, but for those whose names it has otherwise.
pub(super) fn add_types(mut types: Vec<(String, Binding)>, content: &mut Content) {
    if types.is_empty() {
        return;
    }
    let bound = content.items.iter().chain(&content.imports);
    let taken: HashSet<&String> =
        bound.filter(|(_, binding)| binding.access.is_enabled).map(|(name, _)| name).collect();
    types.retain(|(name, _)| !taken.contains(name));
    content.items.append(&mut types);
}
