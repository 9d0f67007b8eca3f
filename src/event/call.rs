//! The members of a tree of calls, which a format may send to the table view in place of a trace.
//!
//! The steps of a tree are the members of an object, in the order in which they are shown, and
//! their keys may repeat. A step is a [`CALL`], or any other value with its key as a label.

/// The type name of an object of steps: a whole tree, or the [`STEPS`] of one call.
pub(crate) const TREE: &str = "tree of calls";

/// The type name of a step that is a call. Each of its members, below, may be absent.
pub(crate) const CALL: &str = "call in a tree";

pub(crate) const CALLER: &str = "caller";
pub(crate) const CALLEE: &str = "callee";
pub(crate) const ARGUMENTS: &str = "arguments";
/// How long the call took, as text with its unit.
pub(crate) const DURATION: &str = "duration";
/// What the call did and gave, as a [`TREE`].
pub(crate) const STEPS: &str = "steps";

/// The key of a step that is text which the call printed.
pub(crate) const CONSOLE: &str = "console";
/// The key of a step that says why the call failed.
pub(crate) const ERROR: &str = "error";
