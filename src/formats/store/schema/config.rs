//! A MUD config: finding it in its file, and reading its enums, user types and namespaces.

use std::collections::BTreeMap;
use std::sync::Arc;

use foldhash::{HashMap, HashSet};
use serde::de::IgnoredAny;

use super::Schema;
use super::reader::{Reader, report_opaque};
use crate::diagnostic::wording::quote;
use crate::diagnostic::{Findings, Place, Result, Span};
use crate::formats::store::field_type::FieldType;
use crate::formats::store::rules;
use crate::formats::store::word::ResourceId;
use crate::input::SchemaFile;
use crate::syntax::typescript::{Expr, ExprKind, Object, Program, Property, Value};

/// The function that defined a config in MUD's pre-releases.
const OLD_DEFINER: &str = "mudConfig";
const DEFINERS: [&str; 3] = ["defineWorld", "defineStore", OLD_DEFINER];
const MAX_ENUM_MEMBERS: usize = 256;

pub(super) fn is_json_config(text: &str) -> bool {
    match serde_json::from_str::<BTreeMap<String, IgnoredAny>>(text) {
        Ok(members) => members.contains_key("tables") || members.contains_key("namespaces"),
        Err(_) => {
            let mentions_tables = text.contains("\"tables\"") || text.contains("\"tableId\": ");
            mentions_tables && !text.contains("\"eventName\"")
        }
    }
}

pub(super) fn read(file: &SchemaFile, findings: &mut Findings) -> Result<Option<Schema>> {
    let program = match Program::open(file, &DEFINERS)? {
        Ok(program) => program,
        Err(opaque) => {
            report_opaque(&opaque, findings);
            return Ok(None);
        }
    };
    let schema = Schema { place: Some(program.start().clone()), ..Schema::default() };
    let mut config = Config {
        reader: Reader { program, findings },
        schema,
        enums: HashMap::default(),
        user_types: HashMap::default(),
        names: HashSet::default(),
    };
    let is_read = read_root(&mut config);
    config.reader.program.require_no_system_error()?;
    Ok(is_read.map(|()| config.schema))
}

fn read_root(config: &mut Config<'_>) -> Option<()> {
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
    Some(())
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

/// A call of one of the `DEFINERS`.
struct Definition {
    definer: String,
    argument: Expr,
}

impl Config<'_> {
    /// The argument of the definer that is the default export, or else of the file's only one.
    fn find_root(&mut self) -> Option<Expr> {
        let exported = self.reader.program.default_export();
        if self.reader.program.is_json() {
            return exported;
        }
        let Some(Definition { definer, argument }) = self.find_definition(exported) else {
            let place = self.reader.program.start().clone();
            let message = "no config is found: the default export must be a call of `defineWorld` \
                           or `defineStore`";
            self.reader.report(rules::INVALID_CONFIG, &place, message);
            return None;
        };
        if definer == OLD_DEFINER {
            let message = format!("`{OLD_DEFINER}` is of MUD's pre-releases, and is not read");
            self.reader.report(rules::INVALID_CONFIG, &argument.place, message);
            return None;
        }
        Some(argument)
    }

    fn find_definition(&mut self, exported: Option<Expr>) -> Option<Definition> {
        if let Some(exported) = exported
            && let Ok(Value::Invocation(call)) = self.reader.program.evaluate(&exported)
            && let Some(definition) = self.definition(&call)
        {
            return Some(definition);
        }
        let [only] = self.reader.program.sought_calls() else { return None };
        self.definition(&only.clone())
    }

    fn definition(&mut self, call: &Expr) -> Option<Definition> {
        let ExprKind::Call { callee, arguments } = &*call.kind else { return None };
        let definer = match (self.reader.program.evaluate(callee), &*callee.kind) {
            (Ok(Value::External { name: Some(name), .. }), _) => name,
            (_, ExprKind::Name(name)) => name.clone(),
            _ => return None,
        };
        let argument = arguments.first()?.clone();
        DEFINERS.contains(&definer.as_str()).then_some(Definition { definer, argument })
    }

    fn read_config(&mut self, config: &Object, place: &Place) {
        for declared in &self.reader.entries(config, "enums").properties {
            self.read_enum(declared);
        }
        let tables = self.reader.entries(config, "tables").properties;
        if tables.first().is_some_and(|first| self.is_resolved(&first.value)) {
            for table in &tables {
                self.resolved_table(table);
            }
            return;
        }
        for declared in &self.reader.entries(config, "userTypes").properties {
            self.read_user_type(declared);
        }
        self.check_layout(config, place);
        let stated = self.reader.member(config, "namespace");
        if let Some(namespace) = self.namespace_name(stated.as_ref(), "", place) {
            for table in &tables {
                self.written_table(&namespace, table);
            }
        }
        let mut seen = HashSet::default();
        for declared in &self.reader.entries(config, "namespaces").properties {
            self.read_namespace(declared, &mut seen);
        }
    }

    /// A config has `namespaces`, or else one `namespace` and its `tables`.
    fn check_layout(&mut self, config: &Object, place: &Place) {
        let [namespace, tables, namespaces] =
            ["namespace", "tables", "namespaces"].map(|name| self.reader.member(config, name));
        if namespaces.is_some() {
            // What `defineWorld` returns has all three.
            let is_resolved = config.get("multipleNamespaces").is_some();
            if let Some(rival) = namespace.or(tables)
                && !is_resolved
            {
                let message = "`namespaces` cannot stand beside `namespace` or `tables`";
                self.reader.report(rules::INVALID_CONFIG, &rival.place, message);
            }
        } else if tables.is_none() && self.reader.program.is_json() {
            let message = "no config is found: there is neither `tables` nor `namespaces`";
            self.reader.report(rules::INVALID_CONFIG, place, message);
        }
    }

    /// Whether a table is as `defineWorld` returns it. A shorthand has only strings.
    fn is_resolved(&mut self, table: &Expr) -> bool {
        let Some(Value::Object(table)) = self.reader.peek(table) else { return false };
        let (Some(_), Some(schema)) = (table.get("tableId"), table.get("schema")) else {
            return false;
        };
        matches!(self.reader.peek(schema), Some(Value::Object(_)))
    }

    fn read_enum(&mut self, declared: &Property) {
        let what = format!("enum {}", quote(&declared.name));
        let members = match self.reader.peek(&declared.value) {
            Some(Value::Array(members)) => self.enum_members(&members, &what),
            Some(other) => self.reader.wrong_shape(&declared.value, &what, "an array", &other),
            None => None,
        };
        if let Some(fault) = members.as_deref().and_then(enum_fault) {
            self.reader.report(rules::INVALID_ENUM, &declared.place, format!("{what} {fault}"));
        }
        self.enums.insert(declared.name.clone(), members);
    }

    /// Members are often computed. The enum is then a uint8 without names, which is no fault.
    fn enum_members(&mut self, members: &[Expr], what: &str) -> Option<Arc<[String]>> {
        let what = format!("a member of {what}");
        let name = |member: &Expr| match self.reader.peek(member)? {
            Value::String(name) => Some(name),
            other => self.reader.wrong_shape(member, &what, "a string", &other),
        };
        members.iter().map(name).collect()
    }

    fn read_user_type(&mut self, declared: &Property) {
        let what = format!("user type {}", quote(&declared.name));
        let object = self.reader.object(&declared.value, &what);
        let name =
            object.and_then(|object| self.reader.required_string(&object, "type", &declared.place));
        let field_type = name.as_deref().and_then(FieldType::from_name);
        if let Some(name) = name
            && field_type.is_none()
        {
            let message = format!("{what} has the type {}, which does not exist", quote(&name));
            self.reader.report(rules::UNKNOWN_TYPE, &declared.value.place, message);
        }
        self.user_types.insert(declared.name.clone(), field_type);
    }

    fn read_namespace(&mut self, declared: &Property, seen: &mut HashSet<String>) -> Option<()> {
        let object =
            self.reader.object(&declared.value, &format!("namespace {}", quote(&declared.name)))?;
        let stated = self.reader.member(&object, "namespace");
        let namespace = self.namespace_name(stated.as_ref(), &declared.name, &declared.place)?;
        if !seen.insert(namespace.clone()) {
            let message = format!("a second label stands for the namespace {}", quote(&namespace));
            self.reader.report(rules::DUPLICATE_NAMESPACE, &declared.place, message);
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
            let message = format!("the namespace {} holds `__` or ends in `_`", quote(&namespace));
            self.reader.report(rules::INVALID_NAMESPACE, place, message);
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
            let message = format!("the {part} {} has more than {} bytes", quote(&text), room.len());
            self.reader.report(rules::NAME_TOO_LONG, place, message);
        } else if stated.is_none() && text != label {
            let message =
                format!("the label {} is cut to the {part} {}", quote(label), quote(&text));
            self.reader.report(rules::NAME_TRUNCATED, place, message);
        }
        Some(text)
    }

    /// Reports a table that has the namespace and name of an earlier one.
    pub(super) fn claim_name(&mut self, id: ResourceId, place: &Place) {
        if !self.names.insert((id.namespace().to_vec(), id.name().to_vec())) {
            let message = format!("a second table is called {}", quote(&id.label()));
            self.reader.report(rules::DUPLICATE_TABLE, place, message);
        }
    }
}

fn enum_fault(members: &[String]) -> Option<String> {
    let mut seen = HashSet::default();
    if let Some(repeated) = members.iter().find(|member| !seen.insert(*member)) {
        return Some(format!("has the member {} twice", quote(repeated)));
    }
    if members.is_empty() || members.len() > MAX_ENUM_MEMBERS {
        return Some(format!("must have 1 to {MAX_ENUM_MEMBERS} members, not {}", members.len()));
    }
    None
}
