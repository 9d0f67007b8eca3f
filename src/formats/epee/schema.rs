//! Compiles and checks schema files, whose types say what the fields of a storage mean.

use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};

use super::kind::{self, Base, KEY_LENGTHS, Kind, RESERVED_NAMES, TypeId};
use super::rules;
use crate::diagnostic::wording::{did_you_mean, quote};
use crate::diagnostic::{Finding, Findings, Place, Result, Rule};
use crate::input::SchemaFile;
use crate::syntax::{Member, Node, ShapeChecker, jsonc};

/// The version of the schema language, which a file states as its `epee`.
const VERSION: u32 = 1;
const MEMBERS: [&str; 6] = ["epee", "types", "root", "commands", "description", "$schema"];

pub(super) struct Schema {
    pub(super) types: Vec<Type>,
    pub(super) root: Option<TypeId>,
    pub(super) commands: BTreeMap<u32, Command>,
    pub(super) place: Place,
    by_name: HashMap<String, TypeId>,
}

pub(super) struct Type {
    pub(super) name: String,
    pub(super) place: Place,
    pub(super) fields: Vec<Field>,
    by_key: HashMap<Vec<u8>, usize>,
}

pub(super) struct Field {
    pub(super) key: String,
    pub(super) kind: Kind,
    pub(super) place: Place,
}

/// A Levin command that a schema declares.
pub(super) struct Command {
    pub(super) name: String,
    /// The type of the command's requests and notifications.
    pub(super) request: Option<TypeId>,
    pub(super) response: Option<TypeId>,
    pub(super) place: Place,
}

/// The type that describes a section, with the schema in which the types of its fields are found.
#[derive(Clone, Copy)]
pub(super) struct Definition<'s> {
    pub(super) schema: &'s Schema,
    pub(super) id: TypeId,
}

impl<'s> Definition<'s> {
    pub(super) fn ty(self) -> &'s Type {
        &self.schema.types[self.id]
    }

    /// The definition of a nested section of kind `base`, or `None` if `base` is not a section.
    pub(super) fn nested(self, base: Base) -> Option<Definition<'s>> {
        Some(self.schema.definition(base.type_id()?))
    }
}

impl Type {
    #[inline]
    pub(super) fn field(&self, key: &[u8]) -> Option<&Field> {
        self.by_key.get(key).map(|&index| &self.fields[index])
    }

    pub(super) fn keys(&self) -> impl Iterator<Item = &str> {
        self.fields.iter().map(|field| field.key.as_str())
    }
}

impl Schema {
    pub(super) fn load(file: &SchemaFile) -> Result<Schema> {
        let mut findings = Findings::default();
        let schema = Schema::compile(file, &mut findings);
        findings.into_value(schema)
    }

    pub(super) fn compile(file: &SchemaFile, findings: &mut Findings) -> Option<Schema> {
        let document = jsonc::read(file, rules::SYNTAX, findings)?;
        let shapes = ShapeChecker {
            findings,
            malformed: rules::SYNTAX,
            duplicate: rules::DUPLICATE,
            unknown_member: rules::UNKNOWN_MEMBER,
        };

        let schema = Schema {
            types: Vec::new(),
            root: None,
            commands: BTreeMap::new(),
            place: document.place.clone(),
            by_name: HashMap::default(),
        };
        Compiler { shapes, schema }.compile(&document)
    }

    pub(super) fn find(&self, name: &str) -> Option<TypeId> {
        self.by_name.get(name).copied()
    }

    pub(super) fn definition(&self, id: TypeId) -> Definition<'_> {
        Definition { schema: self, id }
    }

    pub(super) fn type_names(&self) -> impl Iterator<Item = &str> {
        self.types.iter().map(|defined| defined.name.as_str())
    }

    /// The types that the root and the commands lead to.
    fn reached_types(&self) -> HashSet<TypeId> {
        let mut to_visit = Vec::from_iter(self.root);
        for command in self.commands.values() {
            to_visit.extend(command.request);
            to_visit.extend(command.response);
        }
        let mut reached = HashSet::default();
        while let Some(id) = to_visit.pop() {
            if reached.insert(id) {
                for field in &self.types[id].fields {
                    to_visit.extend(field.kind.type_ids());
                }
            }
        }
        reached
    }
}

struct Compiler<'f> {
    shapes: ShapeChecker<'f>,
    schema: Schema,
}

impl Compiler<'_> {
    fn compile(mut self, document: &Node) -> Option<Schema> {
        self.shapes.record(document, "the schema", &MEMBERS)?;
        self.check_version(document);
        let types = self.shapes.required(document, "the schema", "types")?;
        let types = self.shapes.object(types, "`types`")?;

        // All names come first, so that types may refer to each other in any order.
        for (id, member) in types.iter().enumerate() {
            self.schema.by_name.insert(member.name.clone(), id);
        }
        self.schema.types = types.iter().map(|member| self.compile_type(member, &types)).collect();
        if let Some(root) = document.get("root") {
            self.schema.root = self.reference(root, "`root`");
        }
        if let Some(commands) = document.get("commands") {
            let mut names = HashSet::default();
            for command in self.shapes.object(commands, "`commands`").unwrap_or_default() {
                self.compile_command(command, &mut names);
            }
        }
        if document.get("root").is_some() || !self.schema.commands.is_empty() {
            self.report_unused_types();
        }
        Some(self.schema)
    }

    fn report(&mut self, rule: &'static Rule, place: &Place, message: String) -> &mut Finding {
        self.shapes.findings.add(rule, place, message)
    }

    fn check_version(&mut self, document: &Node) {
        let version = document.get("epee");
        if version.and_then(Node::as_integer) != Some(VERSION) {
            let found = version.map_or("missing".to_owned(), Node::describe);
            let place = &version.unwrap_or(document).place;
            let message = format!("`epee` must be {VERSION}, and is {found}");
            self.report(rules::VERSION, place, message);
        }
    }

    fn compile_type(&mut self, member: &Member, all: &[&Member]) -> Type {
        let what = format!("type {}", quote(&member.name));
        if !kind::is_identifier(&member.name) {
            let message = format!("the name of {what} is not an identifier");
            self.report(rules::BAD_NAME, &member.place, message);
        } else if RESERVED_NAMES.contains(&member.name.as_str()) {
            let message = format!("the name of {what} is reserved for a kind");
            self.report(rules::BAD_NAME, &member.place, message);
        }
        let mut fields = Vec::new();
        let mut by_key = HashMap::default();
        for declared in self.shapes.object(&member.value, &what).unwrap_or_default() {
            if let Some(field) = self.compile_field(declared, &member.name, all) {
                by_key.insert(field.key.clone().into_bytes(), fields.len());
                fields.push(field);
            }
        }
        Type { name: member.name.clone(), place: member.place.clone(), fields, by_key }
    }

    fn compile_field(&mut self, member: &Member, owner: &str, all: &[&Member]) -> Option<Field> {
        let what = quote(&format!("{owner}.{}", member.name));
        if !KEY_LENGTHS.contains(&member.name.len()) {
            let message = format!("the key of {what} must have 1 to 255 bytes");
            self.report(rules::BAD_NAME, &member.place, message);
        }
        let text = self.shapes.string(&member.value, &format!("the kind of {what}"))?;
        let (kind, errors) = Kind::parse(text, &|name| self.schema.find(name));
        for error in errors {
            let known =
                RESERVED_NAMES.into_iter().chain(all.iter().map(|member| member.name.as_str()));
            let hint = error.unknown_name.and_then(|name| did_you_mean(name, known));
            self.report(error.rule, &member.value.place, format!("in {what}, {}", error.message))
                .help(hint);
        }
        Some(Field { key: member.name.clone(), kind, place: member.value.place.clone() })
    }

    /// Resolves the type name in `node`, and reports it if there is no such type.
    fn reference(&mut self, node: &Node, what: &str) -> Option<TypeId> {
        let name = self.shapes.string(node, what)?;
        let id = self.schema.find(name);
        if id.is_none() {
            let message =
                format!("{what} names {}, which is not a type of this schema", quote(name));
            let hint = did_you_mean(name, self.schema.type_names());
            self.report(rules::UNKNOWN_TYPE, &node.place, message).help(hint);
        }
        id
    }

    fn compile_command<'n>(&mut self, member: &'n Member, names: &mut HashSet<&'n str>) {
        let node = &member.value;
        let what = format!("command {}", quote(&member.name));
        if self.shapes.record(node, &what, &["name", "request", "response"]).is_none() {
            return;
        }
        let [request, response] = ["request", "response"]
            .map(|side| self.reference(node.get(side)?, &format!("the {side} of {what}")));
        let number = kind::decimal(&member.name);
        let name = node.get("name");
        let has_name = name.is_some();
        let name = name.and_then(|name| self.shapes.string(name, &format!("the name of {what}")));

        let mut report = |fault: &str| {
            self.shapes.findings.add(rules::BAD_COMMAND, &member.place, format!("{what} {fault}"));
        };
        match number {
            None => report("is not numbered by a decimal `u32`"),
            Some(number) if self.schema.commands.contains_key(&number) => {
                report("has the number of another")
            }
            Some(_) => {}
        }
        if !has_name {
            report("has no `name`");
        }
        let Some(name) = name else { return };
        if !kind::is_identifier(name) {
            report("has a name that is not an identifier");
        }
        if !names.insert(name) {
            report("has the name of another");
        }
        if let Some(number) = number {
            let place = member.place.clone();
            let command = Command { name: name.to_owned(), request, response, place };
            self.schema.commands.insert(number, command);
        }
    }

    fn report_unused_types(&mut self) {
        let reached = self.schema.reached_types();
        for (id, defined) in self.schema.types.iter().enumerate() {
            if !reached.contains(&id) {
                let message =
                    format!("neither `root` nor a command reaches type {}", quote(&defined.name));
                self.shapes.findings.add(rules::UNUSED_TYPE, &defined.place, message);
            }
        }
    }
}
