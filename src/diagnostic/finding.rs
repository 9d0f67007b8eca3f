//! What `check` has to say about a schema.

use std::fmt;

use super::{Error, Place, Result};

/// How grave a finding is.
///
/// ```
/// let schema = decode::Schema::from_text("broken.json", r#"{"epee": "#);
/// assert_eq!(schema.check()?[0].severity(), decode::Severity::Error);
/// # Ok::<(), decode::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    /// The schema cannot be used, or would misread stored data.
    Error,
    /// The schema works, but perhaps not as it was meant to.
    Warning,
}

impl Severity {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Severity::Error => "error",
            Severity::Warning => "warning",
        }
    }
}

/// One kind of finding. Its id is part of the interface and never changes.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Rule {
    pub(crate) id: &'static str,
    pub(crate) severity: Severity,
    pub(crate) summary: &'static str,
}

/// Declares a format's rules, each as a constant, and `ALL`, the list of them.
macro_rules! rules {
    ($($constant:ident = $severity:ident $id:literal $summary:literal;)*) => {
        $(pub(crate) const $constant: &$crate::diagnostic::Rule = &$crate::diagnostic::Rule {
            id: $id,
            severity: $crate::diagnostic::Severity::$severity,
            summary: $summary,
        };)*
        pub(crate) const ALL: &[&$crate::diagnostic::Rule] = &[$($constant),*];
    };
}
pub(crate) use rules;

#[derive(Clone, Debug)]
pub(crate) struct Finding {
    pub(crate) rule: &'static Rule,
    pub(crate) place: Place,
    pub(crate) message: String,
    pub(crate) help: Option<String>,
}

impl Finding {
    pub(crate) fn is_error(&self) -> bool {
        self.rule.severity == Severity::Error
    }

    pub(crate) fn help(&mut self, help: impl Into<Option<String>>) {
        self.help = help.into();
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {} [{}]", self.place, self.message, self.rule.id)
    }
}

/// Gathers findings, so that a schema's faults are all reported at once.
#[derive(Debug, Default)]
pub(crate) struct Findings {
    list: Vec<Finding>,
}

impl Findings {
    pub(crate) fn add(
        &mut self,
        rule: &'static Rule,
        place: &Place,
        message: impl Into<String>,
    ) -> &mut Finding {
        self.list.push_mut(Finding {
            rule,
            place: place.clone(),
            message: message.into(),
            help: None,
        })
    }

    pub(crate) fn push(&mut self, finding: Finding) {
        self.list.push(finding);
    }

    pub(crate) fn append(&mut self, other: Findings) {
        self.list.extend(other.list);
    }

    pub(crate) fn retain(&mut self, keep: impl FnMut(&Finding) -> bool) {
        self.list.retain(keep);
    }

    pub(crate) fn any(&self, is_sought: impl FnMut(&Finding) -> bool) -> bool {
        self.list.iter().any(is_sought)
    }

    pub(crate) fn has_errors(&self) -> bool {
        self.any(Finding::is_error)
    }

    /// The findings in the order of their source, each once.
    pub(crate) fn into_sorted(mut self) -> Vec<Finding> {
        fn order(finding: &Finding) -> (&str, usize, &str, &str) {
            (&finding.place.file.name, finding.place.span.start, finding.rule.id, &finding.message)
        }
        self.list.sort_by(|a, b| order(a).cmp(&order(b)));
        self.list.dedup_by(|a, b| order(a) == order(b));
        self.list
    }

    /// The schema that was compiled, unless a finding is an error: then it cannot be used.
    pub(crate) fn into_value<T>(mut self, schema: Option<T>) -> Result<T> {
        self.retain(Finding::is_error);
        schema.filter(|_| self.list.is_empty()).ok_or_else(|| Error::in_schema(self.into_sorted()))
    }
}
