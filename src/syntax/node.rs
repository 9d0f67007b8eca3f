//! The JSON tree of a schema file, in which every node knows its place in the source.

use foldhash::HashSet;

use crate::diagnostic::wording::{did_you_mean, quote};
use crate::diagnostic::{Findings, Place, Rule};

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub(crate) kind: NodeKind,
    pub(crate) place: Place,
}

#[derive(Clone, Debug)]
pub(crate) enum NodeKind {
    Null,
    Bool(bool),
    /// The number as it is written in the source.
    Number(String),
    String(String),
    Array(Vec<Node>),
    /// The members in source order, repeated names included.
    Object(Vec<Member>),
}

#[derive(Clone, Debug)]
pub(crate) struct Member {
    pub(crate) name: String,
    /// The place of the name.
    pub(crate) place: Place,
    pub(crate) value: Node,
}

impl Node {
    pub(crate) fn as_str(&self) -> Option<&str> {
        match &self.kind {
            NodeKind::String(text) => Some(text),
            _ => None,
        }
    }

    pub(crate) fn as_bool(&self) -> Option<bool> {
        match self.kind {
            NodeKind::Bool(value) => Some(value),
            _ => None,
        }
    }

    /// The number, if it is written without a fraction or an exponent and is in range.
    pub(crate) fn as_integer<T: std::str::FromStr>(&self) -> Option<T> {
        match &self.kind {
            NodeKind::Number(digits) => digits.parse().ok(),
            _ => None,
        }
    }

    pub(crate) fn as_array(&self) -> Option<&[Node]> {
        match &self.kind {
            NodeKind::Array(elements) => Some(elements),
            _ => None,
        }
    }

    pub(crate) fn as_object(&self) -> Option<&[Member]> {
        match &self.kind {
            NodeKind::Object(members) => Some(members),
            _ => None,
        }
    }

    /// The first member called `name`, if this is an object.
    pub(crate) fn get(&self, name: &str) -> Option<&Node> {
        self.as_object()?.iter().find(|member| member.name == name).map(|member| &member.value)
    }

    /// Like [`Node::get`], for a member that may as well be null as absent.
    pub(crate) fn get_non_null(&self, name: &str) -> Option<&Node> {
        self.get(name).filter(|member| !matches!(member.kind, NodeKind::Null))
    }

    /// Describes the node, for a message that says what was found.
    pub(crate) fn describe(&self) -> String {
        match &self.kind {
            NodeKind::Null => "null".to_owned(),
            NodeKind::Bool(value) => value.to_string(),
            NodeKind::Number(digits) => format!("the number {digits}"),
            NodeKind::String(text) => format!("the string {}", quote(text)),
            NodeKind::Array(_) => "an array".to_owned(),
            NodeKind::Object(_) => "an object".to_owned(),
        }
    }
}

/// Checks that a schema's nodes have the expected JSON types and members. Formats share it, and
/// each supplies the rules under which mistakes are reported.
pub(crate) struct ShapeChecker<'a> {
    pub(crate) findings: &'a mut Findings,
    /// The rule for a member that is missing or of the wrong JSON type.
    pub(crate) malformed: &'static Rule,
    pub(crate) duplicate: &'static Rule,
    pub(crate) unknown_member: &'static Rule,
}

impl ShapeChecker<'_> {
    /// Passes `value` on; if there is none, reports that `node`, called `what`, is not `expected`.
    pub(crate) fn expect<T>(
        &mut self,
        value: Option<T>,
        node: &Node,
        what: &str,
        expected: &str,
    ) -> Option<T> {
        if value.is_none() {
            let message = format!("{what} must be {expected}, not {}", node.describe());
            self.findings.add(self.malformed, &node.place, message);
        }
        value
    }

    pub(crate) fn string<'n>(&mut self, node: &'n Node, what: &str) -> Option<&'n str> {
        self.expect(node.as_str(), node, what, "a string")
    }

    pub(crate) fn boolean(&mut self, node: &Node, what: &str) -> Option<bool> {
        self.expect(node.as_bool(), node, what, "true or false")
    }

    pub(crate) fn array<'n>(&mut self, node: &'n Node, what: &str) -> Option<&'n [Node]> {
        self.expect(node.as_array(), node, what, "an array")
    }

    /// The members of an object. One whose name came before is reported and left out.
    pub(crate) fn object<'n>(&mut self, node: &'n Node, what: &str) -> Option<Vec<&'n Member>> {
        let members = self.expect(node.as_object(), node, what, "an object")?;
        let mut seen = HashSet::default();
        let (first, repeated): (Vec<_>, Vec<_>) =
            members.iter().partition(|member| seen.insert(&member.name));
        for member in repeated {
            let message = format!("{} appears twice in {what}", quote(&member.name));
            self.findings.add(self.duplicate, &member.place, message);
        }
        Some(first)
    }

    /// Checks that `node` is an object, and reports its members that are not among `known`.
    pub(crate) fn record(&mut self, node: &Node, what: &str, known: &[&str]) -> Option<()> {
        for member in self.object(node, what)? {
            if !known.contains(&member.name.as_str()) {
                let message = format!("{} means nothing in {what}", quote(&member.name));
                let hint = did_you_mean(&member.name, known.iter().copied());
                self.findings.add(self.unknown_member, &member.place, message).help(hint);
            }
        }
        Some(())
    }

    /// The member `name` of the object `node`; its absence is reported.
    pub(crate) fn required<'n>(
        &mut self,
        node: &'n Node,
        what: &str,
        name: &str,
    ) -> Option<&'n Node> {
        let member = node.get(name);
        if member.is_none() {
            self.findings.add(self.malformed, &node.place, format!("{what} has no `{name}`"));
        }
        member
    }
}
