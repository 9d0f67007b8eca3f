//! The path from a value down to one of its parts, such as `outs[3].key`.

use std::fmt;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Step<'a> {
    Field(&'a str),
    Index(usize),
}

/// `.name` or `[index]`.
impl fmt::Display for Step<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Step::Field(name) => write!(f, ".{name}"),
            Step::Index(index) => write!(f, "[{index}]"),
        }
    }
}

impl Step<'_> {
    /// Extends `path`. A path does not start with a dot.
    pub(crate) fn append_to(self, path: &mut String) {
        match self {
            Step::Field(name) if path.is_empty() => path.push_str(name),
            step => path.push_str(&step.to_string()),
        }
    }

    /// Extends a filter of jq. A field's name must be as it stands between JSON's quotes.
    pub(crate) fn append_to_filter(self, filter: &mut String) {
        let is_identifier = |name: &str| {
            name.starts_with(|first: char| !first.is_ascii_digit())
                && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
        };
        let bracket = if filter.is_empty() { ".[" } else { "[" };
        match self {
            Step::Field(name) if is_identifier(name) => filter.extend([".", name]),
            Step::Field(name) => filter.extend([bracket, "\"", name, "\"]"]),
            Step::Index(index) => filter.extend([bracket, itoa::Buffer::new().format(index), "]"]),
        }
    }
}

/// The path that `steps` make, the outermost first.
pub(crate) fn format_path<'a>(steps: impl IntoIterator<Item = Step<'a>>) -> String {
    let mut path = String::new();
    steps.into_iter().for_each(|step| step.append_to(&mut path));
    path
}
