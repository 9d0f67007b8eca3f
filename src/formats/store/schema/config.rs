//! A MUD config: finding it in its file, and reading its enums, user types and namespaces.

use std::collections::BTreeMap;
use std::sync::Arc;

use foldhash::{HashMap, HashSet};
use serde::de::IgnoredAny;

use super::reader::{Reader, report_opaque};
use super::{Declared, Schema};
use crate::formats::store::field_type::FieldType;
use crate::formats::store::rules;
use crate::formats::store::word::ResourceId;
use crate::input::SchemaFile;
use crate::model::wording::quote;
use crate::model::{Findings, Place, Span};
use crate::syntax::typescript::{Expr, ExprKind, Object, Program, Property, Value};

const DEFINERS: [&str; 3] = ["defineWorld", "defineStore", "mudConfig"];
const MOST_ENUM_MEMBERS: usize = 256;

pub(super) fn is_json_config(text: &str) -> bool {
    match serde_json::from_str::<BTreeMap<String, IgnoredAny>>(text) {
        Ok(members) => members.contains_key("tables") || members.contains_key("namespaces"),
        Err(_) => {
            ["\"tables\"", "\"tableId\": "].iter().any(|mark| text.contains(mark))
                && !text.contains("\"eventName\"")
        }
    }
}

pub(super) fn read(file: &SchemaFile, findings: &mut Findings) -> Option<Schema> {
    let program =
        Program::open(file, &DEFINERS).map_err(|opaque| report_opaque(&opaque, findings)).ok()?;
    let schema = Schema { place: Some(program.start().clone()), ..Schema::default() };
    let mut config = Config {
        reader: Reader { program, findings },
        schema,
        enums: HashMap::default(),
        user_types: HashMap::default(),
        names: HashSet::default(),
    };
    let root = config.find_root()?;
    match config.reader.value(&root)? {
        Value::Array(listed) if config.reader.program.is_json() => {
            for table in listed {
                config.listed_table(&table);
            }
        }
        Value::Object(object) => config.read_config(&object, &root.place),
        other => config.reader.wrong_shape(&root, "the config", "an object", &other)?,
    }
    Some(config.schema)
}

pub(super) struct Config<'f> {
    pub(super) reader: Reader<'f>,
    pub(super) schema: Schema,
    /// An enum whose members are computed has none here.
    pub(super) enums: HashMap<String, Option<Arc<[String]>>>,
    /// A user type that is at fault has no type here.
    pub(super) user_types: HashMap<String, Option<FieldType>>,
    /// The namespace and name of each table so far.
    names: HashSet<(Vec<u8>, Vec<u8>)>,
}

impl Config<'_> {
    /// The argument of the definer that is the default export, or else of the file's only one.
    fn find_root(&mut self) -> Option<Expr> {
        let exported = self.reader.program.default_export();
        if self.reader.program.is_json() {
            return exported;
        }
        let exported =
            exported.and_then(|exported| match self.reader.program.evaluate(&exported) {
                Ok(Value::Invocation(call)) => self.definition(&call),
                _ => None,
            });
        let only = match self.reader.program.sought_calls() {
            [only] => Some(only.clone()),
            _ => None,
        };
        let (place, fault) = match exported.or_else(|| self.definition(&only?)) {
            Some((false, argument)) => return Some(argument),
            Some((true, argument)) => {
                (argument.place, "`mudConfig` is of MUD's pre-releases, and is not read")
            }
            None => (
                self.reader.program.start().clone(),
                "no config is found: the default export must be a call of `defineWorld` or `defineStore`",
            ),
        };
        self.reader.report(rules::INVALID_CONFIG, &place, fault);
        None
    }

    /// If `call` is of a definer: whether that is `mudConfig`, and its argument.
    fn definition(&mut self, call: &Expr) -> Option<(bool, Expr)> {
        let ExprKind::Call { callee, arguments } = &*call.kind else { return None };
        let name = match (self.reader.program.evaluate(callee), &*callee.kind) {
            (Ok(Value::External { name: Some(name), .. }), _) => name,
            (_, ExprKind::Name(name)) => name.clone(),
            _ => return None,
        };
        DEFINERS
            .contains(&name.as_str())
            .then_some((name == "mudConfig", arguments.first()?.clone()))
    }

    fn read_config(&mut self, config: &Object, place: &Place) {
        self.reader
            .entries(config, "enums")
            .properties
            .iter()
            .for_each(|declared| self.read_enum(declared));
        let tables = self.reader.entries(config, "tables");
        if tables.properties.first().is_some_and(|first| self.is_resolved(&first.value)) {
            for table in &tables.properties {
                self.resolved_table(table);
            }
            return;
        }
        self.reader
            .entries(config, "userTypes")
            .properties
            .iter()
            .for_each(|declared| self.read_user_type(declared));

        let [namespace, own_tables, namespaces] =
            ["namespace", "tables", "namespaces"].map(|name| self.reader.member(config, name));
        let is_resolved_and_empty = config.get("multipleNamespaces").is_some();
        match (&namespaces, namespace.as_ref().or(own_tables.as_ref())) {
            (Some(_), Some(rival)) if !is_resolved_and_empty => {
                self.reader.report(
                    rules::INVALID_CONFIG,
                    &rival.place,
                    "`namespaces` cannot stand beside `namespace` or `tables`",
                );
            }
            (None, _) if own_tables.is_none() && self.reader.program.is_json() => {
                self.reader.report(
                    rules::INVALID_CONFIG,
                    place,
                    "no config is found: there is neither `tables` nor `namespaces`",
                );
            }
            _ => {}
        }
        if let Some(namespace) = self.namespace_name(namespace.as_ref(), "", place) {
            for table in &tables.properties {
                self.written_table(&namespace, table);
            }
        }
        let mut seen = HashSet::default();
        for declared in &self.reader.entries(config, "namespaces").properties {
            self.read_namespace(declared, &mut seen);
        }
    }

    /// Whether a table is as `defineWorld` returns it. A shorthand has only strings.
    fn is_resolved(&mut self, table: &Expr) -> bool {
        let Ok(Value::Object(table)) = self.reader.program.evaluate(table) else { return false };
        table.get("tableId").is_some()
            && table.get("schema").is_some_and(|schema| {
                matches!(self.reader.program.evaluate(schema), Ok(Value::Object(_)))
            })
    }

    fn read_enum(&mut self, declared: &Property) {
        let what = format!("enum {}", quote(&declared.name));
        let members = match self.reader.program.evaluate(&declared.value) {
            Ok(Value::Array(members)) => self.enum_members(&members, &what),
            Ok(other) if !other.is_unknown() => {
                self.reader.wrong_shape(&declared.value, &what, "an array", &other)
            }
            _ => None,
        };
        if let Some(members) = &members {
            let mut seen = HashSet::default();
            let fault = match members.iter().find(|member| !seen.insert(*member)) {
                Some(repeated) => Some(format!("has the member {} twice", quote(repeated))),
                None => (!(1..=MOST_ENUM_MEMBERS).contains(&members.len())).then(|| {
                    format!("must have 1 to {MOST_ENUM_MEMBERS} members, not {}", members.len())
                }),
            };
            fault.into_iter().for_each(|fault| {
                self.reader.report(rules::INVALID_ENUM, &declared.place, format!("{what} {fault}"));
            });
        }
        self.enums.insert(declared.name.clone(), members);
    }

    /// Members are often computed. The enum is then a uint8 without names, which is no fault.
    fn enum_members(&mut self, members: &[Expr], what: &str) -> Option<Arc<[String]>> {
        let name = |member: &Expr| match self
            .reader
            .program
            .evaluate(member)
            .ok()
            .filter(|value| !value.is_unknown())?
        {
            Value::String(name) => Some(name),
            other => {
                self.reader.wrong_shape(member, &format!("a member of {what}"), "a string", &other)
            }
        };
        members.iter().map(name).collect()
    }

    fn read_user_type(&mut self, declared: &Property) {
        let what = format!("user type {}", quote(&declared.name));
        let name = self
            .reader
            .object(&declared.value, &what)
            .and_then(|object| self.reader.required_string(&object, "type", &declared.place));
        let field_type = name.as_deref().and_then(FieldType::from_name);
        if let (Some(name), None) = (name, field_type) {
            self.reader.report(
                rules::UNKNOWN_TYPE,
                &declared.value.place,
                format!("{what} has the type {}, which does not exist", quote(&name)),
            );
        }
        self.user_types.insert(declared.name.clone(), field_type);
    }

    fn read_namespace(&mut self, declared: &Property, seen: &mut HashSet<String>) -> Option<()> {
        let object =
            self.reader.object(&declared.value, &format!("namespace {}", quote(&declared.name)))?;
        let stated = self.reader.member(&object, "namespace");
        let namespace = self.namespace_name(stated.as_ref(), &declared.name, &declared.place)?;
        if !seen.insert(namespace.clone()) {
            self.reader.report(
                rules::DUPLICATE_NAMESPACE,
                &declared.place,
                format!("a second label stands for the namespace {}", quote(&namespace)),
            );
        }
        for table in &self.reader.entries(&object, "tables").properties {
            self.written_table(&namespace, table);
        }
        Some(())
    }

    fn namespace_name(
        &mut self,
        stated: Option<&Expr>,
        label: &str,
        place: &Place,
    ) -> Option<String> {
        let namespace = self.id_part("namespace", ResourceId::NAMESPACE, stated, label, place)?;
        if namespace.contains("__") || namespace.ends_with('_') {
            let place = stated.map_or(place, |stated| &stated.place);
            self.reader.report(
                rules::INVALID_NAMESPACE,
                place,
                format!("the namespace {} holds `__` or ends in `_`", quote(&namespace)),
            );
        }
        Some(namespace)
    }

    /// A name or namespace: as it is `stated`, or else the label, cut to the `room` in an id.
    pub(super) fn id_part(
        &mut self,
        part: &str,
        room: Span,
        stated: Option<&Expr>,
        label: &str,
        place: &Place,
    ) -> Option<String> {
        let text = match stated {
            Some(stated) => self.reader.string(stated, &format!("`{part}`"))?,
            None => label.chars().take(room.len()).collect(),
        };
        if text.len() > room.len() {
            let place = stated.map_or(place, |stated| &stated.place);
            self.reader.report(
                rules::NAME_TOO_LONG,
                place,
                format!("the {part} {} has more than {} bytes", quote(&text), room.len()),
            );
        } else if stated.is_none() && text != label {
            self.reader.report(
                rules::NAME_TRUNCATED,
                place,
                format!("the label {} is cut to the {part} {}", quote(label), quote(&text)),
            );
        }
        Some(text)
    }

    /// Reports a table that has the namespace and name of an earlier one.
    pub(super) fn claim_name(&mut self, id: ResourceId, place: &Place) {
        if !self.names.insert((id.namespace().to_vec(), id.name().to_vec())) {
            self.reader.report(
                rules::DUPLICATE_TABLE,
                place,
                format!("a second table is called {}", quote(&id.label())),
            );
        }
    }

    pub(super) fn declare(&mut self, table: Declared) {
        self.schema.add(table);
    }
}
