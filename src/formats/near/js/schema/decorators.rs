//! What near-sdk-js's decorators mark in source: the contract's class, and its migrations.

use std::sync::Arc;

use super::reader::Reader;
use crate::syntax::typescript::{Class, Expr, ExprKind, Object, Value};

pub(super) const BINDGEN: &str = "NearBindgen";
const MIGRATE: &str = "migrate";

impl Reader<'_> {
    /// The class that has `@NearBindgen`, and that decorator's options. A migration marks its old
    /// state too, so of several classes, one with a `@call` or a `@view` is preferred.
    pub(super) fn marked_class(&mut self) -> Option<(Arc<Class>, Object)> {
        let mut classes = self.program.classes();
        classes.sort_by_key(|class| class.decorated_methods.is_empty());
        classes.into_iter().find_map(|class| {
            let bindgen = class.decorators.iter().find(|own| self.is_decorator(own, BINDGEN))?;
            let options = self.decorator_options(bindgen);
            Some((class, options))
        })
    }

    /// The names of the `@migrate` methods of `contract`.
    pub(super) fn migrations_of(&mut self, contract: &Class) -> Vec<String> {
        let methods = contract.decorated_methods.iter();
        methods
            .filter(|method| method.decorators.iter().any(|own| self.is_decorator(own, MIGRATE)))
            .map(|method| method.name.clone())
            .collect()
    }

    /// Whether `decorator` is the one called `wanted`, under any import's name, called or not.
    fn is_decorator(&mut self, decorator: &Expr, wanted: &str) -> bool {
        let callee = match &*decorator.kind {
            ExprKind::Call { callee, .. } => callee,
            _ => decorator,
        };
        match self.program.evaluate(callee) {
            Ok(Value::External { name: Some(name), .. }) if name == wanted => true,
            _ => callee.is_name(wanted),
        }
    }

    fn decorator_options(&mut self, decorator: &Expr) -> Object {
        let ExprKind::Call { arguments, .. } = &*decorator.kind else { return Object::default() };
        match arguments.first().map(|options| self.program.evaluate(options)) {
            Some(Ok(Value::Object(options))) => options,
            _ => Object::default(),
        }
    }
}
