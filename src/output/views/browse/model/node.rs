//! One value of a row's tree, read from the log when it is asked for.

use std::borrow::Cow;

use super::log::{Container, Content, Entry, STRIDE};
use super::{ByteRange, Row};
use crate::event::Scalar;
use crate::json::escape;
use crate::output::views::tape::{Kind, format_scalar};

/// An object, an array or a leaf. Its key, type, text and annotation are as they were stored, so
/// they must be made safe before they are drawn.
#[derive(Clone, Copy)]
pub(crate) struct Node<'m> {
    row: Row<'m>,
    /// Where it begins in the log.
    pub(super) position: usize,
    pub(super) entry: Entry<'m>,
}

impl<'m> Node<'m> {
    pub(super) fn at(row: Row<'m>, position: usize) -> Node<'m> {
        Node { row, position, entry: row.model.log.entry(position) }
    }

    fn container(self) -> Option<Container<'m>> {
        match self.entry.content {
            Content::Container(container) => Some(container),
            Content::Leaf(_) => None,
        }
    }

    pub(in crate::output::views) fn kind(self) -> Kind {
        match self.entry.content {
            Content::Container(container) if container.is_object => Kind::Object,
            Content::Container(_) => Kind::Array,
            Content::Leaf(value) => {
                format_scalar(shortened(value, 0), &mut String::new(), &mut Vec::new())
            }
        }
    }

    pub(super) fn escaped_key(self) -> Option<&'m str> {
        self.entry.label.key.map(|key| self.row.model.names.get(key))
    }

    /// Its name, if it is a member of an object.
    pub(crate) fn key(self) -> Option<Cow<'m, str>> {
        self.escaped_key().map(escape::unescape)
    }

    /// The name that its format has for its type. It may be empty.
    pub(crate) fn type_name(self) -> &'m str {
        self.row.model.names.get(self.entry.label.type_name)
    }

    /// A leaf's text as JSON has it, without quotes or escapes; for a container, nothing. Of a text
    /// with more than `most` characters, the result is a beginning that also has more than `most`.
    pub(crate) fn text(self, most: usize) -> String {
        let mut text = String::new();
        if let Content::Leaf(value) = self.entry.content {
            format_scalar(shortened(value, most), &mut text, &mut Vec::new());
        }
        text
    }

    /// What a person reads beside a leaf, such as the date of a timestamp. It may be empty.
    pub(crate) fn annotation(self) -> &'m str {
        self.entry.annotation
    }

    /// The number of children, which is 0 for a leaf.
    pub(crate) fn child_count(self) -> usize {
        self.container().map_or(0, |container| container.count)
    }

    /// The children from the index `first` on. Any `first` is as quick to reach as another.
    pub(crate) fn children_from(self, first: usize) -> impl Iterator<Item = Node<'m>> {
        let (row, stride) = (self.row, first / STRIDE);
        let container = self.container().filter(|container| first < container.count);
        let mut position = container.map_or(0, |container| container.checkpoint(stride));
        let indexes = container.map_or(0..0, |container| stride * STRIDE..container.count);
        indexes.filter_map(move |index| {
            let child = Node::at(row, position);
            position = child.entry.after;
            (index >= first).then_some(child)
        })
    }

    pub(crate) fn children(self) -> impl Iterator<Item = Node<'m>> {
        self.children_from(0)
    }

    pub(crate) fn child(self, index: usize) -> Option<Node<'m>> {
        self.children_from(index).next()
    }

    /// The bytes that it was decoded from, unless it has none of its own. A container has those
    /// from its first part to its last, if they all lie in one source.
    pub(crate) fn bytes(self) -> Option<ByteRange> {
        let (source, span) = self.row.model.sources.locate(self.entry.extent)?;
        let source = source.checked_sub(self.row.item().first_source)?;
        Some(ByteRange { source, range: span.range() })
    }

    /// The value as compact JSON, unless that is longer than `most` bytes.
    pub(crate) fn json(self, most: usize) -> Option<String> {
        let mut json = String::new();
        self.write_json(most, &mut json).map(|()| json)
    }

    fn write_json(self, most: usize, out: &mut String) -> Option<()> {
        match self.entry.content {
            Content::Leaf(value) => write_scalar(shortened(value, most), out),
            Content::Container(Container { is_object, .. }) => {
                out.push(if is_object { '{' } else { '[' });
                for (index, child) in self.children().enumerate() {
                    out.push_str(if index == 0 { "" } else { "," });
                    if let Some(key) = child.escaped_key() {
                        out.extend(["\"", key, "\":"]);
                    }
                    child.write_json(most, out)?;
                }
                out.push(if is_object { '}' } else { ']' });
            }
        }
        (out.len() <= most).then_some(())
    }

    /// The path from here to the last node that begins at or before `target`.
    pub(super) fn path_to(mut self, target: usize) -> Vec<usize> {
        let mut path = Vec::new();
        while let Some(container) = self.container() {
            let first = container.stride_of(target) * STRIDE;
            let children = (first..).zip(self.children_from(first));
            let Some((index, child)) =
                children.take_while(|(_, child)| child.position <= target).last()
            else {
                break;
            };
            path.push(index);
            self = child;
        }
        path
    }
}

/// `value`, or a beginning of it whose text has more than `most` characters.
fn shortened(value: Scalar<'_>, most: usize) -> Scalar<'_> {
    /// The most bytes for one character: those of two `\u` escapes.
    const CHARACTER_BYTES: usize = 12;
    // One character more, since the cut may spoil the last one.
    let length = most.saturating_add(2).saturating_mul(CHARACTER_BYTES);
    match value {
        Scalar::Text(text) => Scalar::Text(&text[..text.floor_char_boundary(length)]),
        Scalar::Escaped(text) => Scalar::Escaped(&text[..text.floor_char_boundary(length)]),
        Scalar::Bytes(bytes, format) => Scalar::Bytes(&bytes[..bytes.len().min(length)], format),
        _ => value,
    }
}

fn write_scalar(value: Scalar<'_>, out: &mut String) {
    // A lone surrogate survives only as its escape.
    if let Scalar::Escaped(text) = value {
        return out.extend(["\"", text, "\""]);
    }
    let mut text = String::new();
    match format_scalar(value, &mut text, &mut Vec::new()) {
        Kind::Null | Kind::Bool | Kind::Number => out.push_str(&text),
        _ => out.extend(["\"", &escape::escape(&text), "\""]),
    }
}
