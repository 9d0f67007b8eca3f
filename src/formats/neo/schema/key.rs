//! The key of a definition in `storage-schema.json`: its prefix and its segments.

use super::Segment;
use super::compile::Compiler;
use crate::binary::hex;
use crate::binary::integer::Layout;
use crate::diagnostic::wording::{did_you_mean, quote};
use crate::event::Name;
use crate::formats::neo::primitive::{INTEGER, MAX_INTEGER_BYTES, MAX_KEY_BYTES, Primitive};
use crate::formats::neo::rules;
use crate::syntax::{Node, NodeKind};

impl Compiler<'_> {
    pub(super) fn prefix(&mut self, node: &Node, what: &str) -> Option<Vec<u8>> {
        let prefix: Vec<u8> = match &node.kind {
            NodeKind::Number(_) => vec![self.prefix_byte(node)?],
            NodeKind::Array(nodes) => {
                // All are read first, so that each bad one is reported.
                let bytes: Vec<_> = nodes.iter().map(|byte| self.prefix_byte(byte)).collect();
                bytes.into_iter().collect::<Option<_>>()?
            }
            NodeKind::String(text) => {
                if looks_like_a_number(text) {
                    let message = format!(
                        "the prefix {} stands for its characters; write bytes as numbers",
                        quote(text)
                    );
                    self.report(rules::PREFIX_TEXT, &node.place, message);
                }
                text.clone().into()
            }
            _ => {
                let expected = "a number, an array of numbers or a string";
                return self.shapes.expect(None, node, "`prefix`", expected);
            }
        };
        if prefix.is_empty() {
            self.report(rules::EMPTY_PREFIX, &node.place, format!("the prefix of {what} is empty"));
        }
        Some(prefix)
    }

    fn prefix_byte(&mut self, node: &Node) -> Option<u8> {
        let NodeKind::Number(_) = node.kind else {
            return self.shapes.expect(None, node, "a byte of a prefix", "a number");
        };
        let byte = node.as_integer();
        if byte.is_none() {
            let message = format!("a byte of a prefix is from 0 to 255, not {}", node.describe());
            self.report(rules::PREFIX_RANGE, &node.place, message);
        }
        byte
    }

    /// A list of segments, or one by itself.
    pub(super) fn segments(&mut self, node: &Node, what: &str) -> Vec<Segment> {
        let nodes = node.as_array().unwrap_or(std::slice::from_ref(node));
        let segments: Vec<Segment> =
            nodes.iter().filter_map(|node| self.segment(node, what)).collect();
        let all_but_last = segments.iter().rev().skip(1);
        for Segment { name, place, .. } in all_but_last.filter(|segment| segment.size.is_none()) {
            let message =
                format!("in {what}, `{name}` has no fixed size and is not the last segment");
            let help = "if its size is always the same, give it as `size`";
            self.report(rules::VARIABLE_SEGMENT, place, message).help(help.to_owned());
        }
        self.report_repeats(segments.iter().map(|segment| (&segment.name, &segment.place)), what);
        segments
    }

    fn segment(&mut self, node: &Node, owner: &str) -> Option<Segment> {
        let what = format!("a segment of {owner}");
        self.shapes.record(node, &what, &["name", "key", "type", "size", "endian", "signed"])?;
        let name = self.segment_name(node, &what);
        let stated = self.shapes.required(node, &what, "type")?;
        let type_name = self.shapes.string(stated, "`type`")?;
        let Some(primitive) = Primitive::from_name(type_name) else {
            let message = format!("{what} must have a primitive type, not {}", quote(type_name));
            let hint = did_you_mean(type_name, Primitive::ALL.map(Primitive::name));
            self.report(rules::SEGMENT_TYPE, &stated.place, message).help(hint);
            return None;
        };
        let size = self.segment_size(node, primitive);
        let layout = self.segment_layout(node, primitive);
        Some(Segment { name: name?, primitive, size, layout, place: node.place.clone() })
    }

    fn segment_name(&mut self, segment: &Node, what: &str) -> Option<Name> {
        let name = match (segment.get("name"), segment.get("key")) {
            (None, Some(key)) => {
                let message = format!("{what} is named by `key`; the Neo debugger needs `name`");
                self.report(rules::SEGMENT_KEY, &key.place, message);
                key
            }
            _ => self.shapes.required(segment, what, "name")?,
        };
        self.shapes.string(name, "a segment's name").map(Name::new)
    }

    fn segment_size(&mut self, segment: &Node, primitive: Primitive) -> Option<usize> {
        let own_size = primitive.size_in_key();
        let Some(stated) = segment.get("size") else { return own_size };
        let largest =
            if primitive == Primitive::Integer { MAX_INTEGER_BYTES } else { MAX_KEY_BYTES };
        if let Some(size) = stated.as_integer()
            && (1..=largest).contains(&size)
            && own_size.is_none()
        {
            return Some(size);
        }
        let message =
            format!("`size` is from 1 to {largest}, on an Integer, a ByteArray or a String");
        self.report(rules::SEGMENT_OPTION, &stated.place, message);
        // A bad size still says that the segment is meant to be fixed.
        own_size.or(Some(1))
    }

    fn segment_layout(&mut self, segment: &Node, primitive: Primitive) -> Layout {
        let is_sized_integer = primitive == Primitive::Integer && segment.get("size").is_some();
        let mut layout = INTEGER;
        if let Some(endian) = segment.get("endian") {
            if is_sized_integer && let Some(order @ ("big" | "little")) = endian.as_str() {
                layout.is_big_endian = order == "big";
            } else {
                let message = "`endian` is `big` or `little`, on an Integer with a `size`";
                self.report(rules::SEGMENT_OPTION, &endian.place, message);
            }
        }
        if let Some(signed) = segment.get("signed") {
            if is_sized_integer && let Some(is_signed) = signed.as_bool() {
                layout.is_signed = is_signed;
            } else {
                let message = "`signed` is true or false, on an Integer with a `size`";
                self.report(rules::SEGMENT_OPTION, &signed.place, message);
            }
        }
        layout
    }
}

fn looks_like_a_number(text: &str) -> bool {
    let radix = if hex::has_prefix(text) { 16 } else { 10 };
    let digits = hex::without_prefix(text);
    !digits.is_empty() && digits.chars().all(|digit| digit.is_digit(radix))
}
