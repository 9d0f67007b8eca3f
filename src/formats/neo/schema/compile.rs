//! From the JSON of `storage-schema.json` to a [`Schema`].

use foldhash::{HashMap, HashSet};

use super::{Definition, Field, Schema, Segment, Struct, Type};
use crate::formats::neo::primitive::{INTEGER, MOST_INTEGER_BYTES, MOST_KEY_BYTES, Primitive};
use crate::formats::neo::rules;
use crate::input::{SchemaFile, hex};
use crate::model::integer::Layout;
use crate::model::wording::quote;
use crate::model::{Findings, Name, Place, Rule};
use crate::syntax::{Member, Node, NodeKind, Shapes, jsonc};

impl Schema {
    pub(in crate::formats::neo) fn compile(
        file: &SchemaFile,
        findings: &mut Findings,
    ) -> Option<Schema> {
        let document = jsonc::read(file, rules::SYNTAX, findings)?;
        let shapes = Shapes {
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

struct Compiler<'f> {
    shapes: Shapes<'f>,
    schema: Schema,
}

impl Compiler<'_> {
    fn report(&mut self, rule: &'static Rule, place: &Place, message: String) {
        self.shapes.findings.add(rule, place, message);
    }

    fn compile(mut self, document: &Node) -> Option<Schema> {
        self.shapes.record(document, "the schema", &["storage", "struct", "$schema"])?;
        if document.get("storage").or(document.get("struct")).is_none() {
            let help = document.get("abi").map(|_| "a manifest describes methods and events, never keys; `decode neo DUMP --draft-schema` drafts a schema".to_owned());
            self.shapes
                .findings
                .add(rules::SHAPE, &document.place, "the schema has neither `storage` nor `struct`")
                .help(help);
        }
        let [structs, definitions] = ["struct", "storage"].map(|name| {
            document
                .get(name)
                .and_then(|node| self.shapes.object(node, &format!("`{name}`")))
                .unwrap_or_default()
        });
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

    fn compile_struct(&mut self, member: &Member) -> Struct {
        let what = format!("struct {}", quote(&member.name));
        if member.name.is_empty() || member.name.contains(['#', '<', '>']) {
            self.report(
                rules::STRUCT_NAME,
                &member.place,
                format!("the name of {what} is empty, or holds `#`, `<` or `>`"),
            );
        } else if Type::parse(&member.name, None).is_ok() {
            self.report(
                rules::SHADOWED_TYPE,
                &member.place,
                format!("{what} hides a built-in type, which must now be written with `#`"),
            );
        }
        let nodes = self.shapes.array(&member.value, &what);
        if nodes.is_some_and(<[Node]>::is_empty) {
            self.report(rules::EMPTY_STRUCT, &member.place, format!("{what} has no fields"));
        }
        let (fields, are_optional): (Vec<Field>, Vec<bool>) =
            nodes.into_iter().flatten().filter_map(|node| self.field(node, &what)).unzip();
        let required = are_optional.iter().take_while(|&&is_optional| !is_optional).count();
        for (late, _) in
            fields.iter().zip(are_optional).skip(required).filter(|(_, is_optional)| !is_optional)
        {
            self.report(
                rules::OPTIONAL_ORDER,
                &late.place,
                format!("in {what}, the required field `{}` follows an optional one", late.name),
            );
        }
        self.report_repeats(fields.iter().map(|field| (&field.name, &field.place)), &what);
        Struct {
            name: member.name.clone(),
            fields,
            required,
            is_stored_as_array: false,
            place: member.place.clone(),
        }
    }

    /// A field, and whether it is optional.
    fn field(&mut self, node: &Node, owner: &str) -> Option<(Field, bool)> {
        let what = format!("a field of {owner}");
        self.shapes.record(node, &what, &["name", "type", "optional"])?;
        let field_type = self.value_type(node, "type", &what);
        let is_optional = node
            .get("optional")
            .and_then(|flag| self.shapes.boolean(flag, "`optional`"))
            .unwrap_or(false);
        let name = self
            .shapes
            .required(node, &what, "name")
            .and_then(|name| self.shapes.string(name, "`name`"))?;
        Some((Field { name: Name::new(name), field_type, place: node.place.clone() }, is_optional))
    }

    /// The type in the member `name`. One that is at fault is reported and reads as Unspecified.
    fn value_type(&mut self, owner: &Node, name: &str, what: &str) -> Type {
        let mut parse = || {
            let node = self.shapes.required(owner, what, name)?;
            let parsed =
                Type::parse(self.shapes.string(node, &format!("`{name}`"))?, Some(&self.schema));
            parsed
                .map_err(|fault| {
                    self.shapes
                        .findings
                        .add(fault.rule, &node.place, format!("in {what}, {}", fault.message))
                        .help(fault.hint)
                })
                .ok()
        };
        parse().unwrap_or(Type::Unspecified)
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
        let (what, key_what) = (quote(&member.name), format!("the key of {}", quote(&member.name)));
        self.shapes.record(&member.value, &what, &["key", "value"])?;
        let value = self.value_type(&member.value, "value", &what);
        let key = self.shapes.required(&member.value, &what, "key")?;
        self.shapes.record(key, &key_what, &["prefix", "segments"])?;
        let segments = key
            .get("segments")
            .map(|segments| self.segments(segments, &key_what))
            .unwrap_or_default();
        let prefix = self
            .shapes
            .required(key, &key_what, "prefix")
            .and_then(|prefix| self.prefix(prefix, &what))?;
        Some(Definition {
            table: Name::new(&member.name),
            prefix,
            segments,
            value,
            place: member.place.clone(),
        })
    }

    fn prefix(&mut self, node: &Node, what: &str) -> Option<Vec<u8>> {
        let prefix: Vec<u8> = match &node.kind {
            NodeKind::Number(_) => vec![self.prefix_byte(node)?],
            NodeKind::Array(bytes) => bytes
                .iter()
                .map(|byte| self.prefix_byte(byte))
                .collect::<Vec<_>>()
                .into_iter()
                .collect::<Option<_>>()?,
            NodeKind::String(text) => {
                let (digits, radix) =
                    (hex::without_prefix(text), if hex::has_prefix(text) { 16 } else { 10 });
                if !digits.is_empty() && digits.chars().all(|digit| digit.is_digit(radix)) {
                    self.report(
                        rules::PREFIX_TEXT,
                        &node.place,
                        format!(
                            "the prefix {} stands for its characters; write bytes as numbers",
                            quote(text)
                        ),
                    );
                }
                text.clone().into()
            }
            _ => self.shapes.expect(
                None,
                node,
                "`prefix`",
                "a number, an array of numbers or a string",
            )?,
        };
        if prefix.is_empty() {
            self.report(rules::EMPTY_PREFIX, &node.place, format!("the prefix of {what} is empty"));
        }
        Some(prefix)
    }

    fn prefix_byte(&mut self, node: &Node) -> Option<u8> {
        self.shapes.expect(
            matches!(node.kind, NodeKind::Number(_)).then_some(()),
            node,
            "a byte of a prefix",
            "a number",
        )?;
        if node.as_integer::<u8>().is_none() {
            self.report(
                rules::PREFIX_RANGE,
                &node.place,
                format!("a byte of a prefix is from 0 to 255, not {}", node.describe()),
            );
        }
        node.as_integer()
    }

    fn segments(&mut self, node: &Node, what: &str) -> Vec<Segment> {
        let nodes = node.as_array().unwrap_or(std::slice::from_ref(node));
        let segments: Vec<Segment> =
            nodes.iter().filter_map(|node| self.segment(node, what)).collect();
        for early in segments.iter().rev().skip(1).filter(|segment| segment.size.is_none()) {
            let message = format!(
                "in {what}, `{}` has no fixed size and is not the last segment",
                early.name
            );
            self.shapes
                .findings
                .add(rules::VARIABLE_SEGMENT, &early.place, message)
                .help("if its size is always the same, give it as `size`".to_owned());
        }
        self.report_repeats(segments.iter().map(|segment| (&segment.name, &segment.place)), what);
        segments
    }

    fn segment(&mut self, node: &Node, owner: &str) -> Option<Segment> {
        let what = format!("a segment of {owner}");
        self.shapes.record(node, &what, &["name", "key", "type", "size", "endian", "signed"])?;
        let by_key = node.get("key").filter(|_| node.get("name").is_none());
        if let Some(key) = by_key {
            self.report(
                rules::SEGMENT_KEY,
                &key.place,
                format!("{what} is named by `key`; the Neo debugger needs `name`"),
            );
        }
        let name = by_key
            .or_else(|| self.shapes.required(node, &what, "name"))
            .and_then(|name| self.shapes.string(name, "a segment's name"));
        let stated = self.shapes.required(node, &what, "type")?;
        let type_name = self.shapes.string(stated, "`type`")?;
        let Some(primitive) = Primitive::from_name(type_name) else {
            self.report(
                rules::SEGMENT_TYPE,
                &stated.place,
                format!("{what} must have a primitive type, not {}", quote(type_name)),
            );
            return None;
        };
        let (size, layout) = self.segment_options(node, primitive);
        Some(Segment { name: Name::new(name?), primitive, size, layout, place: node.place.clone() })
    }

    fn segment_options(&mut self, node: &Node, primitive: Primitive) -> (Option<usize>, Layout) {
        let largest =
            if primitive == Primitive::Integer { MOST_INTEGER_BYTES } else { MOST_KEY_BYTES };
        let is_sized_integer = primitive == Primitive::Integer && node.get("size").is_some();
        let size = self.option(
            node,
            "size",
            &format!("is from 1 to {largest}, on an Integer, a ByteArray or a String"),
            |size| {
                size.as_integer().filter(|size| {
                    (1..=largest).contains(size) && primitive.size_in_key().is_none()
                })
            },
        );
        let is_big_endian = self.option(
            node,
            "endian",
            "is `big` or `little`, on an Integer with a `size`",
            |endian| {
                endian
                    .as_str()
                    .filter(|order| matches!(*order, "big" | "little") && is_sized_integer)
                    .map(|order| order == "big")
            },
        );
        let is_signed = self.option(
            node,
            "signed",
            "is true or false, on an Integer with a `size`",
            |signed| signed.as_bool().filter(|_| is_sized_integer),
        );
        // A bad size still says that the segment is meant to be fixed.
        let size = primitive.size_in_key().or(size).or(node.get("size").map(|_| 1));
        (
            size,
            Layout {
                is_big_endian: is_big_endian.unwrap_or(INTEGER.is_big_endian),
                is_signed: is_signed.unwrap_or(INTEGER.is_signed),
            },
        )
    }

    fn option<T>(
        &mut self,
        segment: &Node,
        name: &str,
        requirement: &str,
        read: impl FnOnce(&Node) -> Option<T>,
    ) -> Option<T> {
        let node = segment.get(name)?;
        let value = read(node);
        if value.is_none() {
            self.report(rules::SEGMENT_OPTION, &node.place, format!("`{name}` {requirement}"));
        }
        value
    }
}
