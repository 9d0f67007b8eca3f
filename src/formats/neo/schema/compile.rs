//! From the JSON of `storage-schema.json` to a [`Schema`].

use foldhash::{HashMap, HashSet};

use super::{Definition, Field, Schema, Struct, Type};
use crate::diagnostic::wording::quote;
use crate::diagnostic::{Finding, Findings, Place, Rule};
use crate::event::Name;
use crate::formats::neo::rules;
use crate::input::SchemaFile;
use crate::syntax::{Member, Node, ShapeChecker, jsonc};

const MANIFEST_HELP: &str = "a manifest describes methods and events, never keys; \
                             `decode neo DUMP --draft-schema` drafts a schema";

impl Schema {
    pub(in crate::formats::neo) fn compile(
        file: &SchemaFile,
        findings: &mut Findings,
    ) -> Option<Schema> {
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

pub(super) struct Compiler<'f> {
    pub(super) shapes: ShapeChecker<'f>,
    schema: Schema,
}

impl Compiler<'_> {
    pub(super) fn report(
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

    /// The members of the object that is the member `name`, which may be absent.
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

    /// A field, and whether it is optional.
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

    /// The type in the member `name`. One that is at fault is reported and reads as Unspecified.
    fn value_type(&mut self, owner: &Node, name: &str, what: &str) -> Type {
        if let Some(node) = self.shapes.required(owner, what, name)
            && let Some(text) = self.shapes.string(node, &format!("`{name}`"))
        {
            match Type::parse(text, Some(&self.schema)) {
                Ok(parsed) => return parsed,
                Err(fault) => {
                    let message = format!("in {what}, {}", fault.message);
                    self.report(fault.rule, &node.place, message).help(fault.hint);
                }
            }
        }
        Type::Unspecified
    }

    pub(super) fn report_repeats<'n>(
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
