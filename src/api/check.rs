//! The library's form of `decode check`.

use std::fmt;

use super::{Schema, words};
use crate::diagnostic::{self, Error, Severity};
use crate::formats::{self, near::SourceOptions};
use crate::runtime::stack;

impl Schema {
    /// Every fault of the schema, in the order of its source. Its format is told from its content.
    ///
    /// ```
    /// let text = r#"{"epee": 1, "root": "Vote", "types": {"Vote": {"weight": "u33"}}}"#;
    /// let findings = decode::Schema::from_text("vote.json", text).check()?;
    /// assert_eq!(findings[0].rule(), "epee/unknown-type");
    /// # Ok::<(), decode::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If this is no schema of a known format. Faults of a schema are findings, not errors.
    pub fn check(&self) -> Result<Vec<Finding>, Error> {
        self.findings(None)
    }

    /// Like [`check`](Self::check), and also what would stop data that was written under the `old`
    /// schema from reading the same.
    ///
    /// ```
    /// use decode::Schema;
    ///
    /// let text = r#"{"epee": 1, "root": "Vote", "types": {"Vote": {"weight": "u32"}}}"#;
    /// let old = Schema::from_text("old.json", text);
    /// let new = Schema::from_text("new.json", &text.replace("u32", "u8"));
    /// assert_eq!(new.check_against(&old)?[0].rule(), "epee/integer-narrowed");
    /// # Ok::<(), decode::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Also if the old schema is of another format, or is too broken to compare with.
    pub fn check_against(&self, old: &Schema) -> Result<Vec<Finding>, Error> {
        self.findings(Some(old))
    }

    fn findings(&self, old: Option<&Schema>) -> Result<Vec<Finding>, Error> {
        let (file, old) = (&self.0, old.map(|old| &old.0));
        let findings = stack::deep(|| {
            formats::format_to_check(file, old, None)?.check(file, old, &SourceOptions::default())
        })?;
        let findings = findings.map_err(words::error)?.into_sorted();
        Ok(findings.into_iter().map(|finding| Finding(words::finding(finding))).collect())
    }
}

impl Error {
    /// The faults of a schema, if they are the cause.
    ///
    /// ```
    /// let text = r#"{"epee": 1, "root": "Vote", "types": {"Vote": {"weight": "u33"}}}"#;
    /// let epee = decode::Epee::new().schema(decode::Schema::from_text("vote.json", text));
    /// let error = epee.decode("011101010101020101 00").unwrap_err();
    /// assert_eq!(error.findings()[0].rule(), "epee/unknown-type");
    /// ```
    pub fn findings(&self) -> Vec<Finding> {
        self.details().findings.iter().cloned().map(Finding).collect()
    }
}

/// A fault of a schema, or a change to it that breaks stored data. It is displayed on one line,
/// without its help.
///
/// ```
/// let text = r#"{"epee": 1, "root": "Vote", "types": {"Vote": {"yes": "boool"}}}"#;
/// let findings = decode::Schema::from_text("vote.json", text).check()?;
/// let finding = &findings[0];
/// assert_eq!(finding.rule(), "epee/unknown-type");
/// assert_eq!(finding.severity(), decode::Severity::Error);
/// assert!(finding.message().contains("`boool`"));
/// assert_eq!(finding.help(), Some("did you mean `bool`?"));
/// assert_eq!((finding.file(), finding.line(), finding.column()), ("vote.json", Some(1), Some(55)));
/// assert!(finding.to_string().starts_with("vote.json:1:55: "));
/// # Ok::<(), decode::Error>(())
/// ```
#[derive(Clone)]
pub struct Finding(diagnostic::Finding);

impl Finding {
    /// The id of the rule, such as `neo/prefix-changed`. Ids never change, though messages may.
    pub fn rule(&self) -> &str {
        self.0.rule.id
    }

    /// How grave it is.
    pub fn severity(&self) -> Severity {
        self.0.rule.severity
    }

    /// What is wrong.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// What might mend it.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    /// The name of the file at fault, which may be the old schema or an imported file.
    pub fn file(&self) -> &str {
        &self.0.place.file.name
    }

    /// The line, from 1. A binary schema has none.
    pub fn line(&self) -> Option<usize> {
        self.0.place.line_and_column().map(|(line, _)| line)
    }

    /// The column in characters, from 1. A binary schema has none.
    pub fn column(&self) -> Option<usize> {
        self.0.place.line_and_column().map(|(_, column)| column)
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

// A derived form would print the whole text of the schema.
impl fmt::Debug for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Finding")
            .field("rule", &self.rule())
            .field("severity", &self.severity())
            .field("place", &self.0.place.to_string())
            .field("message", &self.message())
            .field("help", &self.help())
            .finish()
    }
}
