//! A decoded value as a [`Node`], so that a binary schema is read by the same code as its JSON.

use super::{Member, Node, NodeKind};
use crate::diagnostic::{Place, Span};
use crate::event::{Scalar, Sink};
use crate::json::escape;

/// A sink that builds a tree from a decoder's events.
pub(crate) struct NodeBuilder {
    /// The place of every node: the file as a whole.
    place: Place,
    /// The open objects and arrays, each with the name that it will have in its parent.
    open: Vec<(String, NodeKind)>,
    /// The name of the next member of the innermost open object.
    key: String,
    root: Option<Node>,
}

impl NodeBuilder {
    pub(crate) fn new(place: Place) -> Self {
        NodeBuilder { place, open: Vec::new(), key: String::new(), root: None }
    }

    pub(crate) fn finish(self) -> Option<Node> {
        self.root
    }

    fn add(&mut self, kind: NodeKind) {
        let value = Node { kind, place: self.place.clone() };
        match self.open.last_mut() {
            Some((_, NodeKind::Object(members))) => members.push(Member {
                name: std::mem::take(&mut self.key),
                place: self.place.clone(),
                value,
            }),
            Some((_, NodeKind::Array(elements))) => elements.push(value),
            _ => self.root = Some(value),
        }
    }

    fn end(&mut self) {
        if let Some((key, kind)) = self.open.pop() {
            self.key = key;
            self.add(kind);
        }
    }
}

impl Sink for NodeBuilder {
    fn begin_item(&mut self, _title: &str) {}

    fn end_item(&mut self) {}

    fn begin_object(&mut self, _type_name: &str) {
        self.open.push((std::mem::take(&mut self.key), NodeKind::Object(Vec::new())));
    }

    fn end_object(&mut self) {
        self.end();
    }

    fn begin_array(&mut self, _type_name: &str) {
        self.open.push((std::mem::take(&mut self.key), NodeKind::Array(Vec::new())));
    }

    fn end_array(&mut self) {
        self.end();
    }

    fn key(&mut self, name: &str) {
        name.clone_into(&mut self.key);
    }

    fn escaped_key(&mut self, name: &str) {
        self.key(&escape::unescape(name));
    }

    fn scalar(&mut self, value: Scalar<'_>, _type_name: &str, _span: Span) {
        self.add(match value {
            Scalar::Null => NodeKind::Null,
            Scalar::Bool(value) => NodeKind::Bool(value),
            Scalar::Unsigned(number) => NodeKind::Number(number.to_string()),
            Scalar::Signed(number) => NodeKind::Number(number.to_string()),
            Scalar::Float(number) => NodeKind::Number(number.to_string()),
            Scalar::Number(digits) => NodeKind::Number(digits.to_owned()),
            Scalar::Decimal(text) | Scalar::Text(text) | Scalar::Remark(text) => {
                NodeKind::String(text.to_owned())
            }
            Scalar::Escaped(text) => NodeKind::String(escape::unescape(text).into_owned()),
            Scalar::Bytes(bytes, _) => NodeKind::String(hex::encode(bytes)),
        });
    }
}
