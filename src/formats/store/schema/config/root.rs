//! Finds a MUD config in its file.

use super::Config;
use crate::formats::store::rules;
use crate::syntax::typescript::{Expr, ExprKind, Value};

/// The function that defined a config in MUD's pre-releases.
const PRERELEASE_CONFIG_FUNCTION: &str = "mudConfig";
pub(super) const CONFIG_FUNCTIONS: [&str; 3] =
    ["defineWorld", "defineStore", PRERELEASE_CONFIG_FUNCTION];

/// A call of one of the `CONFIG_FUNCTIONS`.
struct ConfigCall {
    function: String,
    argument: Expr,
}

impl Config<'_> {
    /// The config itself: the argument of the `defineWorld` or `defineStore` call that is the
    /// default export, or else of the file's only such call.
    pub(super) fn find_root(&mut self) -> Option<Expr> {
        let exported = self.reader.program.default_export();
        if self.reader.program.is_json() {
            return exported;
        }
        let Some(ConfigCall { function, argument }) = self.find_config_call(exported) else {
            let place = self.reader.program.start().clone();
            let message = "no config is found: the default export must be a call of `defineWorld` \
                           or `defineStore`";
            self.reader.report(rules::INVALID_CONFIG, &place, message);
            return None;
        };
        if function == PRERELEASE_CONFIG_FUNCTION {
            let message =
                format!("`{PRERELEASE_CONFIG_FUNCTION}` is of MUD's pre-releases, and is not read");
            self.reader.report(rules::INVALID_CONFIG, &argument.place, message);
            return None;
        }
        Some(argument)
    }

    fn find_config_call(&mut self, exported: Option<Expr>) -> Option<ConfigCall> {
        if let Some(exported) = exported
            && let Ok(Value::Invocation(call)) = self.reader.program.evaluate(&exported)
            && let Some(config_call) = self.config_call(&call)
        {
            return Some(config_call);
        }
        let [only] = self.reader.program.sought_calls() else { return None };
        self.config_call(&only.clone())
    }

    fn config_call(&mut self, call: &Expr) -> Option<ConfigCall> {
        let ExprKind::Call { callee, arguments } = &*call.kind else { return None };
        let function = match (self.reader.program.evaluate(callee), &*callee.kind) {
            (Ok(Value::External { name: Some(name), .. }), _) => name,
            (_, ExprKind::Name(name)) => name.clone(),
            _ => return None,
        };
        let argument = arguments.first()?.clone();
        CONFIG_FUNCTIONS.contains(&function.as_str()).then_some(ConfigCall { function, argument })
    }
}
