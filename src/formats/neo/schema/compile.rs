//! Compiles the JSON of `storage-schema.json` to a [`Schema`], and reports what is wrong with it.

use foldhash::{HashMap, HashSet};

use super::{Definition, Field, Schema, Segment, Struct, Type};
use crate::binary::hex;
use crate::binary::integer::Layout;
use crate::diagnostic::wording::{did_you_mean, quote};
use crate::diagnostic::{Finding, Findings, Place, Rule};
use crate::event::Name;
use crate::formats::neo::primitive::{INTEGER, MAX_INTEGER_BYTES, MAX_KEY_BYTES, Primitive};
use crate::formats::neo::rules;
use crate::input::SchemaFile;
use crate::syntax::{Member, Node, NodeKind, ShapeChecker, jsonc};

const MANIFEST_HELP: &str = "a manifest describes methods and events, never keys; \
                             `decode neo DUMP --draft-schema` drafts a schema";

impl Schema {
    pub(crate) fn compile(file: &SchemaFile, findings: &mut Findings) -> Option<Schema> {
        let document = jsonc::read(file, rules::SYNTAX, findings)?;
        let shapes = ShapeChecker {
            findings,
            malformed: rules::SHAPE,
            duplicate: rules::DUPLICATE_NAME,
            unknown_member: rules::UNKNOWN_MEMBER,
        };
        let place = document.place.clone();
        let schema = Schema {
            definitions: Vec::new(),
            structs: Vec::new(),
            place,
            struct_ids: HashMap::default(),
            candidates: Vec::new(),
        };
        Compiler { shapes, schema }.compile(&document)
    }
}

/// Builds a schema, and goes on after a mistake so that one run reports them all.
struct Compiler<'f> {
    shapes: ShapeChecker<'f>,
    schema: Schema,
}

impl Compiler<'_> {
    fn report(
        &mut self,
        rule: &'static Rule,
        place: &Place,
        message: impl Into<String>,
    ) -> &mut Finding {
        self.shapes.findings.add(rule, place, message)
    }

    fn compile(mut self, document: &Node) -> Option<Schema> {
        self.shapes.record(document, "the schema", &["storage", "struct", "$schema"])?;
        if document.get("storage").or(document.get("struct")).is_none() {
            let message = "the schema has neither `storage` nor `struct`";
            let finding = self.report(rules::SHAPE, &document.place, message);
            if document.get("abi").is_some() {
                finding.help(MANIFEST_HELP.to_owned());
            }
        }
        let structs = self.entries(document, "struct");
        let definitions = self.entries(document, "storage");
        // All names come first, so that structs may refer to each other in any order.
        self.schema.struct_ids =
            structs.iter().enumerate().map(|(id, member)| (member.name.clone(), id)).collect();
        self.schema.structs =
            structs.into_iter().map(|member| self.compile_struct(member)).collect();
        self.schema.definitions =
            definitions.into_iter().filter_map(|member| self.definition(member)).collect();
        self.schema.index_prefixes();
        Some(self.schema)
    }

    /// The members of the top-level object `name`, which may be absent.
    fn entries<'n>(&mut self, document: &'n Node, name: &str) -> Vec<&'n Member> {
        let Some(object) = document.get(name) else { return Vec::new() };
        self.shapes.object(object, &format!("`{name}`")).unwrap_or_default()
    }

    fn compile_struct(&mut self, member: &Member) -> Struct {
        let what = format!("struct {}", quote(&member.name));
        self.check_struct_name(member, &what);
        let nodes = self.shapes.array(&member.value, &what);
        if nodes.is_some_and(<[Node]>::is_empty) {
            self.report(rules::EMPTY_STRUCT, &member.place, format!("{what} has no fields"));
        }
        let mut fields = Vec::new();
        let mut first_optional = None;
        for node in nodes.unwrap_or_default() {
            let Some((field, is_optional)) = self.field(node, &what) else { continue };
            if is_optional {
                first_optional.get_or_insert(fields.len());
            } else if first_optional.is_some() {
                let name = &field.name;
                let message =
                    format!("in {what}, the required field `{name}` follows an optional one");
                self.report(rules::OPTIONAL_ORDER, &field.place, message);
            }
            fields.push(field);
        }
        self.report_repeats(fields.iter().map(|field| (&field.name, &field.place)), &what);
        Struct {
            name: member.name.clone(),
            required: first_optional.unwrap_or(fields.len()),
            fields,
            is_stored_as_array: false,
            place: member.place.clone(),
        }
    }

    fn check_struct_name(&mut self, member: &Member, what: &str) {
        if member.name.is_empty() || member.name.contains(['#', '<', '>']) {
            let message = format!("the name of {what} is empty, or holds `#`, `<` or `>`");
            self.report(rules::STRUCT_NAME, &member.place, message);
        } else if Type::parse(&member.name, None).is_ok() {
            let message =
                format!("{what} hides a built-in type, which must now be written with `#`");
            self.report(rules::SHADOWED_TYPE, &member.place, message);
        }
    }

    /// Compiles a field, and says whether it is optional.
    fn field(&mut self, node: &Node, owner: &str) -> Option<(Field, bool)> {
        let what = format!("a field of {owner}");
        self.shapes.record(node, &what, &["name", "type", "optional"])?;
        let field_type = self.value_type(node, "type", &what);
        let flag = node.get("optional").and_then(|flag| self.shapes.boolean(flag, "`optional`"));
        let is_optional = flag == Some(true);
        let name = self.shapes.required(node, &what, "name")?;
        let name = self.shapes.string(name, "`name`")?;
        Some((Field { name: Name::new(name), field_type, place: node.place.clone() }, is_optional))
    }

    /// The type in the member `name`. An invalid type is reported and reads as Unspecified.
    fn value_type(&mut self, owner: &Node, name: &str, what: &str) -> Type {
        if let Some(node) = self.shapes.required(owner, what, name)
            && let Some(text) = self.shapes.string(node, &format!("`{name}`"))
        {
            match Type::parse(text, Some(&self.schema)) {
                Ok(parsed) => return parsed,
                Err(error) => {
                    let message = format!("in {what}, {}", error.message);
                    self.report(error.rule, &node.place, message).help(error.hint);
                }
            }
        }
        Type::Unspecified
    }

    fn report_repeats<'n>(
        &mut self,
        names: impl Iterator<Item = (&'n Name, &'n Place)>,
        what: &str,
    ) {
        let mut seen = HashSet::default();
        for (name, place) in names.filter(|(name, _)| !seen.insert(*name)) {
            self.report(rules::DUPLICATE_NAME, place, format!("`{name}` appears twice in {what}"));
        }
    }

    fn definition(&mut self, member: &Member) -> Option<Definition> {
        let what = quote(&member.name);
        let key_what = format!("the key of {what}");
        self.shapes.record(&member.value, &what, &["key", "value"])?;
        let value = self.value_type(&member.value, "value", &what);
        let key = self.shapes.required(&member.value, &what, "key")?;
        self.shapes.record(key, &key_what, &["prefix", "segments"])?;
        let segments = match key.get("segments") {
            Some(segments) => self.segments(segments, &key_what),
            None => Vec::new(),
        };
        let prefix = self.shapes.required(key, &key_what, "prefix")?;
        let prefix = self.prefix(prefix, &what)?;
        Some(Definition {
            table: Name::new(&member.name),
            prefix,
            segments,
            value,
            place: member.place.clone(),
        })
    }
}

impl Compiler<'_> {
    fn prefix(&mut self, node: &Node, what: &str) -> Option<Vec<u8>> {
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

    /// Compiles `segments`, which is a list of segments or a single one.
    fn segments(&mut self, node: &Node, what: &str) -> Vec<Segment> {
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
