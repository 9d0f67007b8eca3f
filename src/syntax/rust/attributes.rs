//! Lowers attributes, and works out from their `cfg`s whether what they stand on is built.

use proc_macro2::{TokenStream, TokenTree};

use super::cfg::{Truth, split_at_commas};
use super::lower::{Lowering, name};
use super::parse::is_punct;
use super::tree::{Attribute, Constant};

/// The attributes of an item, a field or a statement.
pub(super) struct Attributes {
    /// Whether all the `cfg`s among them hold.
    pub(super) condition: Truth,
    /// The others, with each `cfg_attr` replaced by the attributes that it holds.
    pub(super) list: Vec<Attribute>,
}

impl Lowering<'_> {
    pub(super) fn attributes(&self, written: &[syn::Attribute]) -> Attributes {
        let mut lowered = Attributes { condition: Truth::Always, list: Vec::new() };
        for attribute in written {
            self.add_attribute(&attribute.meta, Truth::Always, &mut lowered);
        }
        lowered
    }

    pub(super) fn condition(&self, written: &[syn::Attribute]) -> Truth {
        self.attributes(written).condition
    }

    /// `applies` is the condition of the `cfg_attr`s around the attribute.
    fn add_attribute(&self, written: &syn::Meta, applies: Truth, lowered: &mut Attributes) {
        let Some(last) = written.path().segments.last() else { return };
        let mut attribute = Attribute {
            name: name(&last.ident),
            words: Vec::new(),
            value: None,
            is_enabled: applies.holds(),
        };
        match (attribute.name.as_str(), written) {
            _ if applies == Truth::Never => return,
            ("doc", _) => return,
            ("cfg", syn::Meta::List(list)) if applies.holds() => {
                let condition = self.configuration.all(list.tokens.clone());
                lowered.condition = lowered.condition.min(condition);
                return;
            }
            ("cfg_attr", syn::Meta::List(list)) => {
                let mut parts = split_at_commas(list.tokens.clone()).into_iter();
                let condition = self.configuration.evaluate(&parts.next().unwrap_or_default());
                for inner in parts.flat_map(|part| syn::parse2(TokenStream::from_iter(part))) {
                    self.add_attribute(&inner, applies.min(condition), lowered);
                }
                return;
            }
            ("at", syn::Meta::List(list)) => {
                attribute.value = list.parse_args().ok().map(|value| self.constant(&value, 0))
            }
            (_, syn::Meta::List(list)) => self.add_arguments(list.tokens.clone(), &mut attribute),
            (_, syn::Meta::NameValue(pair)) => {
                attribute.value = Some(self.constant(&pair.value, 0))
            }
            (_, syn::Meta::Path(_)) => {}
        }
        lowered.list.push(attribute);
    }

    fn add_arguments(&self, arguments: TokenStream, attribute: &mut Attribute) {
        for argument in split_at_commas(arguments) {
            if let [TokenTree::Ident(key), equals, value @ ..] = &argument[..]
                && key == "key"
                && is_punct(equals, '=')
            {
                attribute.value = Some(match syn::parse2(value.iter().cloned().collect()) {
                    Ok(value) => self.constant(&value, 0),
                    Err(_) => Constant::unknown(self.place(key.span())),
                });
                continue;
            }
            for token in argument {
                match token {
                    TokenTree::Ident(word) => attribute.words.push(name(&word)),
                    TokenTree::Group(group) => self.add_arguments(group.stream(), attribute),
                    TokenTree::Punct(_) | TokenTree::Literal(_) => {}
                }
            }
        }
    }
}
