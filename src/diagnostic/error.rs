//! The one error type, which says where a fault is and what was expected there.

use std::fmt::{self, Display};
use std::io;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use super::{Finding, Span, Step};

pub(crate) type Result<T> = std::result::Result<T, Error>;

/// How many bytes are kept on each side of a fault, to be shown with it.
const EXCERPT_REACH: usize = 16;
/// A path deeper than this is shown with its middle left out.
const PATH_STEPS_SHOWN: usize = 24;

/// Whose fault an error is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The data or the schema is invalid.
    Invalid,
    /// The call is wrong, such as a type name that the schema does not have.
    Usage,
    /// A file or a node cannot be read.
    Unreadable,
    /// The writer of the output failed. Its [`io::Error`] is the error's `source`.
    ///
    /// ```
    /// let mut too_small = [0; 1];
    /// let decoder = decode::Epee::new().compile()?;
    /// let error = decoder.decode_to("011101010101020101 00", &mut too_small[..]).unwrap_err();
    /// assert_eq!(error.kind(), decode::ErrorKind::Unwritable);
    /// # Ok::<(), decode::Error>(())
    /// ```
    Unwritable,
}

/// Why data could not be decoded or encoded.
// It is one pointer wide, so that returning success stays cheap.
#[derive(Clone, Debug)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug)]
pub(crate) struct Details {
    pub(crate) kind: ErrorKind,
    pub(crate) message: String,
    pub(crate) file: Option<String>,
    pub(crate) line_and_column: Option<(usize, usize)>,
    pub(crate) span: Option<Span>,
    pub(crate) expected_and_found: Option<(String, String)>,
    pub(crate) excerpt: Option<Excerpt>,
    pub(crate) help: Vec<String>,
    /// The errors in a schema, when they are what stops the run.
    pub(crate) findings: Vec<Finding>,
    /// It is only ever read, so a panic cannot leave it half changed.
    cause: Option<Arc<AssertUnwindSafe<io::Error>>>,
    /// Innermost step first: the path grows while the error unwinds, so success pays nothing.
    steps: Vec<String>,
}

/// The bytes around a fault.
#[derive(Clone, Debug)]
pub(crate) struct Excerpt {
    pub(crate) start: usize,
    pub(crate) bytes: Vec<u8>,
}

impl Error {
    /// Whose fault this is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The offset of the byte at fault, if the fault lies in binary data.
    pub fn offset(&self) -> Option<usize> {
        self.0.span.map(|span| span.start)
    }

    /// The path of the field at fault, such as `outs[3].key`; empty if there is none.
    pub fn path(&self) -> String {
        let mut steps: Vec<&str> = self.0.steps.iter().rev().map(String::as_str).collect();
        if steps.len() > PATH_STEPS_SHOWN {
            let half = PATH_STEPS_SHOWN / 2;
            steps.splice(half..steps.len() - half, [".…"]);
        }
        let path = steps.concat();
        path.strip_prefix('.').unwrap_or(&path).to_owned()
    }

    /// What might mend the fault, as a line for each piece of advice.
    ///
    /// ```
    /// let error = decode::Epee::new().message("get_out.bin").decode("00").unwrap_err();
    /// assert!(error.help_lines()[0].starts_with("did you mean"));
    /// ```
    pub fn help_lines(&self) -> &[String] {
        &self.0.help
    }

    #[cold]
    fn new(kind: ErrorKind, message: String) -> Error {
        Error(Box::new(Details {
            kind,
            message,
            file: None,
            line_and_column: None,
            span: None,
            expected_and_found: None,
            excerpt: None,
            help: Vec::new(),
            findings: Vec::new(),
            cause: None,
            steps: Vec::new(),
        }))
    }

    #[cold]
    pub(crate) fn invalid(message: impl Into<String>) -> Error {
        Error::new(ErrorKind::Invalid, message.into())
    }

    pub(crate) fn usage(message: impl Into<String>) -> Error {
        Error::new(ErrorKind::Usage, message.into())
    }

    pub(crate) fn unreadable(message: impl Into<String>) -> Error {
        Error::new(ErrorKind::Unreadable, message.into())
    }

    /// A failure of the system to `act`, as in "cannot read dump.bin".
    pub(crate) fn io(act: impl Display, cause: &io::Error) -> Error {
        let cause = cause.to_string();
        let cause = cause.split(" (os error").next().unwrap_or_default();
        Error::unreadable(format!("cannot {act}: {cause}"))
    }

    pub(crate) fn unwritable(cause: io::Error) -> Error {
        let mut error = Error::new(ErrorKind::Unwritable, "cannot write the output".to_owned());
        error.0.cause = Some(Arc::new(AssertUnwindSafe(cause)));
        error
    }

    pub(crate) fn in_schema(findings: Vec<Finding>) -> Error {
        let mut error = Error::invalid("the schema cannot be used");
        error.0.findings = findings;
        error
    }

    /// Adds the fault of the schema that is the cause.
    pub(crate) fn because_of(mut self, finding: Finding) -> Error {
        self.0.findings.push(finding);
        self
    }

    pub(crate) fn details(&self) -> &Details {
        &self.0
    }

    pub(crate) fn details_mut(&mut self) -> &mut Details {
        &mut self.0
    }

    pub(crate) fn expected(mut self, expected: impl Display, found: impl Display) -> Error {
        self.0.expected_and_found = Some((expected.to_string(), found.to_string()));
        self
    }

    pub(crate) fn at(mut self, span: Span) -> Error {
        self.0.span.get_or_insert(span);
        self
    }

    pub(crate) fn at_line(mut self, line: usize, column: usize) -> Error {
        self.0.line_and_column = Some((line, column));
        self
    }

    /// Places the error at a byte `offset` of `text`, by line and column.
    pub(crate) fn in_text(self, text: &str, offset: usize) -> Error {
        let (line, column) = super::source::line_and_column(text, offset);
        self.at_line(line, column)
    }

    pub(crate) fn help(mut self, help: impl Into<String>) -> Error {
        self.0.help.push(help.into());
        self
    }

    pub(crate) fn maybe_help(mut self, help: Option<String>) -> Error {
        self.0.help.extend(help);
        self
    }

    #[cold]
    pub(crate) fn in_field(self, name: impl Display) -> Error {
        self.in_path([Step::Field(&name.to_string())])
    }

    #[cold]
    pub(crate) fn in_element(self, index: usize) -> Error {
        self.in_path([Step::Index(index)])
    }

    /// Puts `steps`, the outermost first, before the path so far.
    pub(crate) fn in_path<'s>(
        mut self,
        steps: impl IntoIterator<Item = Step<'s>, IntoIter: DoubleEndedIterator>,
    ) -> Error {
        self.0.steps.extend(steps.into_iter().rev().map(|step| step.to_string()));
        self
    }

    pub(crate) fn in_file(mut self, name: &str) -> Error {
        self.0.file.get_or_insert_with(|| name.to_owned());
        self
    }

    /// Like [`Error::in_file`], for an input that is itself one line, which its `name` says.
    pub(crate) fn in_line(mut self, name: &str) -> Error {
        let Details { message, file, line_and_column, .. } = &mut *self.0;
        if file.is_none() && message.contains(name) {
            return self;
        }
        let place = file.get_or_insert_with(|| name.to_owned());
        if !place.starts_with(name) {
            *place = format!("{name}, {place}");
        } else if let Some((_, column)) = line_and_column.take() {
            *place = format!("{place}, column {column}");
        }
        self
    }

    /// Keeps the part of `bytes` around the fault. The error's span must count from their start.
    pub(crate) fn with_excerpt(mut self, bytes: &[u8]) -> Error {
        if let (Some(span), None) = (self.0.span, &self.0.excerpt) {
            let row = span.start.min(bytes.len()) / EXCERPT_REACH * EXCERPT_REACH;
            let start = row.saturating_sub(EXCERPT_REACH);
            let end = bytes.len().min(row + 2 * EXCERPT_REACH);
            self.0.excerpt = Some(Excerpt { start, bytes: bytes[start..end].to_vec() });
        }
        self
    }

    /// Makes offsets count from `distance` bytes earlier: from a stream's start, not a frame's.
    pub(crate) fn shifted(mut self, distance: usize) -> Error {
        if let Some(span) = &mut self.0.span {
            *span = Span::at(span.start + distance, span.len());
        }
        if let Some(excerpt) = &mut self.0.excerpt {
            excerpt.start += distance;
        }
        self
    }

    /// Where the fault is, as in `dump.bin, byte 77 (0x4d), at outs[3].key`.
    pub(crate) fn location(&self) -> String {
        let mut parts = Vec::new();
        match (&self.0.file, self.0.line_and_column) {
            (Some(file), Some((line, column))) => parts.push(format!("{file}:{line}:{column}")),
            (Some(file), None) => parts.push(file.clone()),
            (None, Some((line, column))) => parts.push(format!("line {line}, column {column}")),
            (None, None) => {}
        }
        parts.extend(self.offset().map(|offset| format!("byte {offset} ({offset:#x})")));
        if !self.0.steps.is_empty() {
            parts.push(format!("at {}", self.path()));
        }
        parts.join(", ")
    }
}

/// The error on one line, without its help.
impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.message)?;
        if let Some((expected, found)) = &self.0.expected_and_found {
            write!(f, ": expected {expected}, found {found}")?;
        }
        for finding in &self.0.findings {
            write!(f, "; {finding}")?;
        }
        match self.location() {
            location if location.is_empty() => Ok(()),
            location => write!(f, " ({location})"),
        }
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        Some(&self.0.cause.as_ref()?.0)
    }
}

/// Adds the place of a fault to a result, as the error passes each level on its way out.
pub(crate) trait Locate {
    fn in_field(self, name: impl Display) -> Self;
    fn in_element(self, index: usize) -> Self;
    fn in_file(self, name: &str) -> Self;
    fn with_excerpt(self, bytes: &[u8]) -> Self;
}

impl<T> Locate for Result<T> {
    #[inline(always)]
    fn in_field(self, name: impl Display) -> Self {
        self.map_err(|error| error.in_field(name))
    }

    #[inline(always)]
    fn in_element(self, index: usize) -> Self {
        self.map_err(|error| error.in_element(index))
    }

    fn in_file(self, name: &str) -> Self {
        self.map_err(|error| error.in_file(name))
    }

    fn with_excerpt(self, bytes: &[u8]) -> Self {
        self.map_err(|error| error.with_excerpt(bytes))
    }
}
