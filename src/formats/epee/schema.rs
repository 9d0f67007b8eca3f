//! Schema files: definitions that say what the fields of a storage mean.

use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};

use super::kind::{self, Base, Kind, RESERVED_NAMES, TypeId};
use super::rules;
use crate::input::SchemaFile;
use crate::model::wording::{did_you_mean, quote};
use crate::model::{Findings, Place, Result};
use crate::syntax::{Member, Node, Shapes, jsonc};

/// The version of the schema language, which a file states as its `epee`.
const VERSION: u32 = 1;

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

pub(super) struct Command {
    pub(super) name: String,
    /// It also serves notifications.
    pub(super) request: Option<TypeId>,
    pub(super) response: Option<TypeId>,
    pub(super) place: Place,
}

/// One type of one schema.
#[derive(Clone, Copy)]
pub(super) struct Definition<'s> {
    pub(super) schema: &'s Schema,
    pub(super) id: TypeId,
}

impl<'s> Definition<'s> {
    pub(super) fn own(self) -> &'s Type {
        &self.schema.types[self.id]
    }

    /// The definition of the sections that `base` stands for.
    pub(super) fn of(self, base: Base) -> Option<Definition<'s>> {
        if let Base::Object(id) = base { Some(Definition { id, ..self }) } else { None }
    }
}

impl Type {
    #[inline]
    pub(super) fn field(&self, key: &[u8]) -> Option<&Field> {
        self.by_key.get(key).map(|&index| &self.fields[index])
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
        let shapes = Shapes {
            findings,
            malformed: rules::SYNTAX,
            duplicate: rules::DUPLICATE,
            unknown_member: rules::UNKNOWN_MEMBER,
        };
        let place = document.place.clone();
        let schema = Schema {
            types: Vec::new(),
            root: None,
            commands: BTreeMap::new(),
            place,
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
}

struct Compiler<'f> {
    shapes: Shapes<'f>,
    schema: Schema,
}

impl Compiler<'_> {
    fn compile(mut self, document: &Node) -> Option<Schema> {
        self.shapes.record(
            document,
            "the schema",
            &["epee", "types", "root", "commands", "description", "$schema"],
        )?;
        self.check_version(document);
        let types = self.shapes.required(document, "the schema", "types")?;
        let types = self.shapes.object(types, "`types`")?;

        // All names come first, so that types may refer to each other in any order.
        self.schema.by_name =
            types.iter().enumerate().map(|(id, member)| (member.name.clone(), id)).collect();
        self.schema.types = types.iter().map(|member| self.compile_type(member, &types)).collect();
        self.schema.root = document.get("root").and_then(|root| self.reference(root, "`root`"));
        let commands = document
            .get("commands")
            .and_then(|commands| self.shapes.object(commands, "`commands`"));
        let mut names = HashSet::default();
        commands.into_iter().flatten().for_each(|member| self.compile_command(member, &mut names));

        if document.get("root").is_some() || !self.schema.commands.is_empty() {
            self.report_unused_types();
        }
        Some(self.schema)
    }

    fn check_version(&mut self, document: &Node) {
        let version = document.get("epee");
        if version.and_then(Node::as_integer) != Some(VERSION) {
            let found = version.map_or("missing".to_owned(), Node::describe);
            let place = &version.unwrap_or(document).place;
            self.shapes.findings.add(
                rules::VERSION,
                place,
                format!("`epee` must be {VERSION}, and is {found}"),
            );
        }
    }

    fn compile_type(&mut self, member: &Member, all: &[&Member]) -> Type {
        let what = format!("type {}", quote(&member.name));
        if !kind::is_identifier(&member.name) {
            self.shapes.findings.add(
                rules::BAD_NAME,
                &member.place,
                format!("the name of {what} is not an identifier"),
            );
        } else if RESERVED_NAMES.contains(&member.name.as_str()) {
            self.shapes.findings.add(
                rules::BAD_NAME,
                &member.place,
                format!("the name of {what} is reserved for a kind"),
            );
        }
        let members = self.shapes.object(&member.value, &what).unwrap_or_default();
        let fields: Vec<Field> = members
            .into_iter()
            .filter_map(|field| self.compile_field(field, &member.name, all))
            .collect();
        let by_key = fields
            .iter()
            .enumerate()
            .map(|(index, field)| (field.key.clone().into_bytes(), index))
            .collect();
        Type { name: member.name.clone(), place: member.place.clone(), fields, by_key }
    }

    fn compile_field(&mut self, member: &Member, owner: &str, all: &[&Member]) -> Option<Field> {
        let what = quote(&format!("{owner}.{}", member.name));
        if !(1..=255).contains(&member.name.len()) {
            self.shapes.findings.add(
                rules::BAD_NAME,
                &member.place,
                format!("the key of {what} must have 1 to 255 bytes"),
            );
        }
        let text = self.shapes.string(&member.value, &format!("the kind of {what}"))?;
        let (kind, faults) = Kind::parse(text, &|name| self.schema.find(name));
        for fault in faults {
            let known =
                RESERVED_NAMES.into_iter().chain(all.iter().map(|member| member.name.as_str()));
            let hint = fault.unknown_name.and_then(|name| did_you_mean(name, known));
            self.shapes
                .findings
                .add(fault.rule, &member.value.place, format!("in {what}, {}", fault.message))
                .help(hint);
        }
        Some(Field { key: member.name.clone(), kind, place: member.value.place.clone() })
    }

    fn reference(&mut self, node: &Node, what: &str) -> Option<TypeId> {
        let name = self.shapes.string(node, what)?;
        let id = self.schema.find(name);
        if id.is_none() {
            let message =
                format!("{what} names {}, which is not a type of this schema", quote(name));
            self.shapes
                .findings
                .add(rules::UNKNOWN_TYPE, &node.place, message)
                .help(did_you_mean(name, self.schema.type_names()));
        }
        id
    }

    fn compile_command<'n>(&mut self, member: &'n Member, names: &mut HashSet<&'n str>) {
        let (node, what) = (&member.value, format!("command {}", quote(&member.name)));
        if self.shapes.record(node, &what, &["name", "request", "response"]).is_none() {
            return;
        }
        let [request, response] = ["request", "response"]
            .map(|side| self.reference(node.get(side)?, &format!("the {side} of {what}")));
        let name =
            node.get("name").map(|name| self.shapes.string(name, &format!("the name of {what}")));
        let number = kind::decimal(&member.name);
        let faults = [
            number.is_none().then_some("is not numbered by a decimal `u32`"),
            number
                .is_some_and(|number| self.schema.commands.contains_key(&number))
                .then_some("has the number of another"),
            name.is_none().then_some("has no `name`"),
            name.flatten()
                .is_some_and(|name| !kind::is_identifier(name))
                .then_some("has a name that is not an identifier"),
            name.flatten()
                .is_some_and(|name| !names.insert(name))
                .then_some("has the name of another"),
        ];
        for fault in faults.into_iter().flatten() {
            self.shapes.findings.add(rules::BAD_COMMAND, &member.place, format!("{what} {fault}"));
        }
        if let (Some(number), Some(name)) = (number, name.flatten()) {
            self.schema.commands.insert(
                number,
                Command { name: name.to_owned(), request, response, place: member.place.clone() },
            );
        }
    }

    fn report_unused_types(&mut self) {
        let messages =
            self.schema.commands.values().flat_map(|command| [command.request, command.response]);
        let mut to_visit: Vec<TypeId> = messages.chain([self.schema.root]).flatten().collect();
        let mut is_reached = vec![false; self.schema.types.len()];
        while let Some(id) = to_visit.pop() {
            if !std::mem::replace(&mut is_reached[id], true) {
                let alternatives =
                    self.schema.types[id].fields.iter().flat_map(|field| &field.kind.alternatives);
                to_visit.extend(alternatives.filter_map(|alternative| {
                    Some(self.schema.definition(id).of(alternative.base)?.id)
                }));
            }
        }
        for (unused, _) in
            self.schema.types.iter().zip(is_reached).filter(|(_, is_reached)| !is_reached)
        {
            let message =
                format!("neither `root` nor a command reaches type {}", quote(&unused.name));
            self.shapes.findings.add(rules::UNUSED_TYPE, &unused.place, message);
        }
    }
}
