//! Schemas, in both dialects, as JSON or packed.

mod binary;
pub(super) mod builtin;
mod custom;
mod draft;
mod resolve;
mod service;
mod type_map;
mod user_types;

pub(super) use custom::{is_byte_list, unwrapped};
pub(super) use service::{Action, Actions, Key, Service, Table};

use super::names::AccountCode;
use super::rules;
use super::types::{Member, TypeId, Types};
use crate::input::{SchemaFile, text};
use crate::model::{Findings, Place, Result};
use crate::syntax::{Node, jsonc};
use draft::Drafts;

pub(super) struct Schema {
    /// The types that have names, in the order of the file.
    pub(super) named: Vec<Member>,
    /// One for a service schema; one for each struct with methods in `userTypes`.
    pub(super) services: Vec<Service>,
    pub(super) is_user_types: bool,
    pub(super) place: Place,
}

fn is_service(node: &Node) -> bool {
    node.get("service").and_then(Node::as_str).is_some()
        && node.get("types").and_then(Node::as_object).is_some()
}

/// Whether a JSON document has the outward shape of a schema, in either dialect.
pub(crate) fn is_json_schema(document: &Node) -> bool {
    let is_constructor = |node: &Node| matches!(node.as_object(), Some([only]) if type_map::CONSTRUCTORS.contains(&only.name.as_str()));
    let is_type_map = document.as_object().is_some_and(|entries| {
        entries.iter().any(|entry| {
            is_constructor(&entry.value)
                && !["struct", "storage", "tables", "classes"].contains(&entry.name.as_str())
        })
    });
    is_type_map
        || is_service(document)
        || document.get("schema").is_some_and(is_service)
        || document.get("userTypes").and_then(Node::as_array).is_some()
}

/// Whether a file is a packed schema that defines something. Four zeros are an empty one.
pub(crate) fn is_packed_schema(file: &SchemaFile) -> bool {
    binary::read(file, AccountCode::Current, &mut Findings::default())
        .is_some_and(|document| is_json_schema(&document))
}

impl Schema {
    pub(super) fn load(
        file: &SchemaFile,
        accounts: AccountCode,
        types: &mut Types,
    ) -> Result<Schema> {
        let mut findings = Findings::default();
        let schema = Schema::compile(file, accounts, types, &mut findings);
        findings.into_value(schema)
    }

    /// Adds the schema's types to `types`. A packed schema's service is named in the code `accounts`.
    pub(super) fn compile(
        file: &SchemaFile,
        accounts: AccountCode,
        types: &mut Types,
        findings: &mut Findings,
    ) -> Option<Schema> {
        let document = match text::decode(&file.bytes) {
            Ok(text) if jsonc::starts_like_json(&text) => {
                jsonc::read(file, rules::MALFORMED, findings)?
            }
            _ => binary::read(file, accounts, findings)?,
        };
        Schema::of_document(&document, Drafts::new(types, findings))
    }

    fn of_document(document: &Node, mut drafts: Drafts<'_>) -> Option<Schema> {
        // A package's `service/NAME.json` wraps the schema.
        let document = document.get("schema").filter(|inner| is_service(inner)).unwrap_or(document);
        let is_user_types =
            document.get("userTypes").is_some_and(|definitions| definitions.as_array().is_some());

        let services = if is_user_types {
            drafts.user_types(document)
        } else if is_service(document) {
            vec![drafts.service(document)?]
        } else {
            drafts.type_map(document)?;
            Vec::new()
        };
        let (named, types, findings) = drafts.resolve();
        let mut schema = Schema { named, services, is_user_types, place: document.place.clone() };
        schema.services.iter_mut().for_each(|service| service.resolve_keys(types, findings));
        Some(schema)
    }

    pub(super) fn find(&self, name: &str) -> Option<TypeId> {
        self.named.iter().find(|named| named.name.as_str() == name).map(|named| named.type_id)
    }
}
