//! Evaluates a config's expressions as strings and objects. One that has the wrong type, or cannot
//! be evaluated without running the config, is reported as a finding.

use crate::diagnostic::{Finding, Findings, Place, Rule};
use crate::formats::store::rules;
use crate::syntax::typescript::{Cause, Expr, Object, Opaque, Program, Value};

/// A parsed config and its findings. A method that reports a problem returns `None`, so that the
/// caller can go on and find the other problems too.
pub(super) struct Reader<'f> {
    pub(super) program: Program,
    pub(super) findings: &'f mut Findings,
}

/// Reports why an expression, or the whole file, could not be evaluated.
pub(super) fn report_opaque(opaque: &Opaque, findings: &mut Findings) {
    if opaque.cause == Cause::Syntax {
        findings.add(rules::SYNTAX, &opaque.place, &opaque.message);
    } else {
        let help = "the config is never run; to use its result, pass it as JSON (JSON.stringify \
            of the default export)";
        findings.add(rules::NOT_STATIC, &opaque.place, &opaque.message).help(help.to_owned());
    }
}

impl Reader<'_> {
    pub(super) fn report(
        &mut self,
        rule: &'static Rule,
        place: &Place,
        message: impl Into<String>,
    ) -> &mut Finding {
        self.findings.add(rule, place, message)
    }

    /// Evaluates an expression whose value is needed, and reports a failure.
    pub(super) fn value(&mut self, expr: &Expr) -> Option<Value> {
        let opaque = match self.program.evaluate(expr) {
            Ok(Value::Object(Object { gap: Some(gap), .. })) => gap,
            Ok(value) if value.is_unknown() => value.opaque(&expr.place),
            Ok(value) => return Some(value),
            Err(opaque) => opaque,
        };
        report_opaque(&opaque, self.findings);
        None
    }

    /// Evaluates an expression whose value is optional, and does not report a failure.
    pub(super) fn peek(&mut self, expr: &Expr) -> Option<Value> {
        self.program.evaluate(expr).ok().filter(|value| !value.is_unknown())
    }

    pub(super) fn wrong_shape<T>(
        &mut self,
        expr: &Expr,
        what: &str,
        expected: &str,
        found: &Value,
    ) -> Option<T> {
        let message = format!("{what} must be {expected}, not {}", found.describe());
        self.report(rules::INVALID_CONFIG, &expr.place, message);
        None
    }

    pub(super) fn string(&mut self, expr: &Expr, what: &str) -> Option<String> {
        match self.value(expr)? {
            Value::String(text) => Some(text),
            other => self.wrong_shape(expr, what, "a string", &other),
        }
    }

    pub(super) fn object(&mut self, expr: &Expr, what: &str) -> Option<Object> {
        match self.value(expr)? {
            Value::Object(object) => Some(object),
            other => self.wrong_shape(expr, what, "an object", &other),
        }
    }

    /// The member `name`, unless it is absent, `undefined` or null.
    pub(super) fn member(&mut self, object: &Object, name: &str) -> Option<Expr> {
        let member = object.get(name)?;
        match self.peek(member) {
            Some(Value::Nothing) => None,
            _ => Some(member.clone()),
        }
    }

    /// The object in the member `name`, or an empty object if there is none.
    pub(super) fn entries(&mut self, object: &Object, name: &str) -> Object {
        let Some(member) = self.member(object, name) else { return Object::default() };
        self.object(&member, &format!("`{name}`")).unwrap_or_default()
    }

    /// The string that is the member `name`, which must be there.
    pub(super) fn required_string(
        &mut self,
        object: &Object,
        name: &str,
        owner: &Place,
    ) -> Option<String> {
        let Some(member) = self.member(object, name) else {
            self.report(rules::INVALID_CONFIG, owner, format!("`{name}` is missing"));
            return None;
        };
        self.string(&member, &format!("`{name}`"))
    }
}
