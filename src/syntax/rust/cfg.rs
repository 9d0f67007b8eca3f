//! Evaluates the conditions of `cfg` and `cfg_attr`.

use foldhash::HashSet;
use proc_macro2::{TokenStream, TokenTree};

use crate::limits::SOURCE_DEPTH;

/// The options that are set in a build, such as `unix` or `feature = "std"`.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Configuration {
    options: HashSet<(String, Option<String>)>,
}

/// Whether a condition holds. The order makes `all` the least of its parts and `any` the greatest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Truth {
    /// False in every build but that of the tests.
    Never,
    /// False, though other options could make it true.
    Off,
    On,
    Always,
}

impl Truth {
    pub(super) fn holds(self) -> bool {
        self >= Truth::On
    }

    fn negated(self) -> Truth {
        match self {
            Truth::Never => Truth::Always,
            Truth::Off => Truth::On,
            Truth::On => Truth::Off,
            Truth::Always => Truth::Never,
        }
    }
}

impl Configuration {
    pub(crate) fn set(&mut self, name: &str, value: Option<&str>) {
        self.options.insert((name.to_owned(), value.map(str::to_owned)));
    }

    pub(super) fn with_features(&self, features: &[String]) -> Configuration {
        let mut configuration = self.clone();
        features.iter().for_each(|feature| configuration.set("feature", Some(feature)));
        configuration
    }

    /// Whether this is the target of a manifest's `[target.X]`, where X is a `cfg(...)` or a triple.
    pub(super) fn is_target(&self, written: &str) -> bool {
        let Some(condition) = written.strip_prefix("cfg") else {
            let architecture = written.split('-').next().map(str::to_owned);
            return self.options.contains(&("target_arch".to_owned(), architecture));
        };
        condition.matches(['(', '[', '{']).count() <= SOURCE_DEPTH
            && format!("all{condition}").parse().is_ok_and(|tokens| self.all(tokens).holds())
    }

    pub(super) fn evaluate(&self, condition: &[TokenTree]) -> Truth {
        let [TokenTree::Ident(name), rest @ ..] = condition else { return Truth::Off };
        let name = name.to_string();
        let value = match (name.as_str(), rest) {
            ("test" | "false", []) => return Truth::Never,
            ("true", []) => return Truth::Always,
            ("all", [TokenTree::Group(parts)]) => return self.all(parts.stream()),
            ("not", [TokenTree::Group(parts)]) => return self.all(parts.stream()).negated(),
            ("any", [TokenTree::Group(parts)]) => {
                return self.each(parts.stream()).max().unwrap_or(Truth::Never);
            }
            (_, []) => None,
            (_, [_equals, TokenTree::Literal(value)])
                if let syn::Lit::Str(value) = syn::Lit::new(value.clone()) =>
            {
                Some(value.value())
            }
            _ => return Truth::Off,
        };
        if self.options.contains(&(name, value)) { Truth::On } else { Truth::Off }
    }

    /// Whether all of a list of conditions hold.
    pub(super) fn all(&self, conditions: TokenStream) -> Truth {
        self.each(conditions).min().unwrap_or(Truth::Always)
    }

    fn each(&self, conditions: TokenStream) -> impl Iterator<Item = Truth> {
        split_at_commas(conditions).into_iter().map(|condition| self.evaluate(&condition))
    }
}

pub(super) fn split_at_commas(list: TokenStream) -> Vec<Vec<TokenTree>> {
    let tokens = Vec::from_iter(list);
    let parts = tokens.split(|token| super::parse::is_punct(token, ','));
    parts.filter(|part| !part.is_empty()).map(<[_]>::to_vec).collect()
}
