//! Compiles a schema file, as JSON or packed, into the type table.
//!
//! There are two dialects: `current` reads that of psibase 0.11 on, and `user_types` the older one.
//! Both produce the drafts of `draft`, which `resolve` turns into types. `service` holds the
//! actions, events and tables, and `packed` turns a schema that is itself fracpack into JSON.

mod current;
mod draft;
mod node_tables;
mod packed;
mod resolve;
mod service;
mod user_types;

pub(super) use node_tables::node_tables;
pub(super) use packed::InstalledSchema;
pub(super) use service::{Action, Actions, Key, Service, Table};

use super::names::AccountEncoding;
use super::rules;
use super::types::{Member, TypeId, Types};
use crate::diagnostic::{Finding, Findings, Place, Result, SourceFile};
use crate::input::SchemaFile;
use crate::syntax::{self, Node, jsonc};
use draft::Drafts;

#[derive(Clone)]
pub(super) struct Schema {
    /// The types that have names, in the order of the file.
    pub(super) named: Vec<Member>,
    /// The services: one in a service schema, and one for each struct with methods in `userTypes`.
    pub(super) services: Vec<Service>,
    pub(super) is_user_types: bool,
    pub(super) place: Place,
}

/// Whether a type's name was made up by a compiler, or is internal to the built-in schemas.
pub(super) fn is_generated(name: &str) -> bool {
    name.starts_with('@')
}

fn is_user_types(node: &Node) -> bool {
    node.get("userTypes").and_then(Node::as_array).is_some()
}

fn is_type_map(node: &Node) -> bool {
    // Other formats' schemas have these members, whose entries may be named `Custom` or `List`.
    const FOREIGN_MEMBERS: [&str; 4] = ["struct", "storage", "tables", "classes"];
    let entries = node.as_object().unwrap_or_default();
    let mut own = entries.iter().filter(|entry| !FOREIGN_MEMBERS.contains(&entry.name.as_str()));
    own.any(|entry| match entry.value.as_object() {
        Some([only]) => current::CONSTRUCTORS.contains(&only.name.as_str()),
        _ => false,
    })
}

pub(super) fn is_service(node: &Node) -> bool {
    node.get("service").and_then(Node::as_str).is_some()
        && node.get("types").and_then(Node::as_object).is_some()
}

/// Whether a document is a package's `service/NAME.json` without a schema, as before psibase 0.16.
fn is_service_file_without_schema(node: &Node) -> bool {
    node.get("flags").and_then(Node::as_array).is_some() && node.get_non_null("schema").is_none()
}

/// Whether a JSON document has the outward shape of a schema, in either dialect.
pub(crate) fn is_json_schema(document: &Node) -> bool {
    let is_of_service_file =
        |member: &syntax::Member| matches!(member.name.as_str(), "flags" | "server" | "schema");
    let members = document.as_object().unwrap_or_default();
    is_type_map(document)
        || is_service(document)
        || document.get("schema").is_some_and(is_service)
        || is_user_types(document)
        || is_service_file_without_schema(document) && members.iter().all(is_of_service_file)
}

/// Whether a finding keeps a schema from being used. No value depends on an index or on an event's
/// access, and the standard `packages` schema of psibase 0.17 to 0.23 has a bad index.
pub(super) fn prevents_use(finding: &Finding) -> bool {
    finding.is_error() && ![rules::BAD_INDEX, rules::BAD_ACCESS].contains(&finding.rule)
}

/// Whether a file is a packed schema that defines something. Four zero bytes unpack as an empty
/// schema, which does not count.
pub(crate) fn is_packed_schema(file: &SchemaFile) -> bool {
    packed::read(file, AccountEncoding::Current, &mut Findings::default())
        .is_some_and(|document| is_json_schema(&document))
}

/// Whether to parse a file as JSON. JSON with invalid UTF-8 counts, so that the error names that
/// fault.
fn is_meant_as_json(file: &SchemaFile) -> bool {
    match file.text() {
        Ok(text) => jsonc::starts_like_json(&text),
        Err(_) => {
            jsonc::starts_like_json(&String::from_utf8_lossy(&file.bytes))
                && !is_packed_schema(file)
        }
    }
}

impl Schema {
    /// Compiles a schema for use, and fails if it has errors that prevent that.
    pub(super) fn load(
        file: &SchemaFile,
        accounts: AccountEncoding,
        types: &mut Types,
    ) -> Result<Schema> {
        let mut findings = Findings::default();
        let schema = Schema::compile(file, accounts, types, &mut findings);
        findings.retain(prevents_use);
        findings.into_value(schema)
    }

    /// Adds the schema's types to `types`. `accounts` decodes the service's name in a packed
    /// schema.
    pub(super) fn compile(
        file: &SchemaFile,
        accounts: AccountEncoding,
        types: &mut Types,
        findings: &mut Findings,
    ) -> Option<Schema> {
        let document = if is_meant_as_json(file) {
            jsonc::read(file, rules::MALFORMED, findings)?
        } else {
            packed::read(file, accounts, findings)?
        };
        Schema::of_document(&document, Drafts::new(types, findings))
    }

    fn of_document(document: &Node, mut drafts: Drafts<'_>) -> Option<Schema> {
        if is_service_file_without_schema(document) {
            let help = "get the schema from a node, or from a package of psibase 0.16 or later";
            drafts
                .report(rules::MALFORMED, &document.place, "this package's service has no schema")
                .help(help.to_owned());
            return None;
        }
        // A package's `service/NAME.json` wraps the schema.
        let document = document.get("schema").filter(|inner| is_service(inner)).unwrap_or(document);
        let is_user_types = is_user_types(document);

        let mut services = if is_user_types {
            drafts.user_types(document)
        } else if is_service(document) {
            vec![drafts.service(document)?]
        } else {
            drafts.type_map(document)?;
            Vec::new()
        };
        let (named, types, findings) = drafts.resolve();
        for service in &mut services {
            service.resolve_keys(types, findings);
            service.add_key_readers(types);
        }
        Some(Schema { named, services, is_user_types, place: document.place.clone() })
    }

    /// The schema's name in a selector: that of its first service, or else of its file.
    pub(super) fn name(&self) -> &str {
        self.services.first().map_or(&self.place.file.name, |service| &service.name)
    }

    /// The service, if its name is an account's. A `userTypes` service is named after a struct
    /// instead.
    #[inline]
    pub(super) fn deployed_service(&self) -> Option<&Service> {
        if self.is_user_types { None } else { self.services.first() }
    }

    /// The names that `--type` lists.
    pub(super) fn type_names(&self) -> impl Iterator<Item = &str> {
        self.named.iter().map(|named| named.name.as_str()).filter(|name| !is_generated(name))
    }

    pub(super) fn find(&self, name: &str) -> Option<TypeId> {
        self.named.iter().find(|named| named.name.as_str() == name).map(|named| named.type_id)
    }
}

/// psibase's own types, such as `Transaction`, compiled from this folder's `builtin*.json`.
/// Names that start with `@` are internal.
#[derive(Clone)]
pub(super) struct BuiltIn([Schema; 2]);

impl BuiltIn {
    pub(super) fn add_to(types: &mut Types) -> BuiltIn {
        BuiltIn([
            compile_built_in(include_str!("builtin.json"), false, types),
            compile_built_in(include_str!("builtin_user_types.json"), true, types),
        ])
    }

    pub(super) fn find(&self, name: &str) -> Option<TypeId> {
        self.0.iter().find_map(|schema| schema.find(name))
    }

    /// The names that `--type` takes.
    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        self.0.iter().flat_map(Schema::type_names)
    }
}

fn compile_built_in(text: &str, may_end_in_none: bool, types: &mut Types) -> Schema {
    let mut findings = Findings::default();
    let mut drafts = Drafts::new(types, &mut findings);
    drafts.is_built_in = true;
    drafts.may_end_in_none = may_end_in_none;
    let document = jsonc::parse(&SourceFile::derived("built-in", text)).ok();
    let schema = document.and_then(|document| Schema::of_document(&document, drafts));
    findings.into_value(schema).expect("every test of a built-in type checks the built-in schemas")
}
