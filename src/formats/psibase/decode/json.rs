//! JSON documents, such as a node's replies and its log, which hold packed bytes as hex.

use std::borrow::Cow;

use super::Decoder;
use super::action::{PackedField, has_outer_flag};
use super::trace::{Trace, is_json_trace};
use crate::binary::hex;
use crate::diagnostic::{Error, Result, Span};
use crate::event::{Scalar, Sink};
use crate::formats::psibase::schema::Action;
use crate::formats::psibase::types::TypeId;
use crate::json::{Json, JsonText};

/// An action in a JSON document: an object with a `service`, a `method` and hex `rawData`.
struct JsonAction<'c, 'j> {
    service: Cow<'j, str>,
    method: Cow<'j, str>,
    /// The action's definition, if a schema has one.
    known: Option<&'c Action>,
}

impl JsonAction<'_, '_> {
    fn name(&self) -> String {
        format!("{}::{}", self.service, self.known.map_or(&*self.method, |action| &action.name))
    }
}

/// Whether an object is an action that psibase has already decoded, as in a `postinstall.json`.
fn is_decoded_action(object: &Json<'_>) -> bool {
    ["service", "method", "data"].into_iter().all(|name| object.get(name).is_some())
}

fn is_hex(value: &Json<'_>) -> bool {
    value.as_text().is_some_and(|text| hex::is_valid(&text))
}

impl<'a, S: Sink> Decoder<'a, S> {
    /// Emits a JSON document, unchanged but for the packed bytes that it holds as hex. Returns
    /// whether it held an action or a transaction.
    pub(crate) fn document(&mut self, document: &Json<'_>) -> Result<bool> {
        if let (Some(Json::Array(errors)), None | Some(Json::Null)) =
            (document.get("errors"), document.get("data"))
            && let Some(first) = errors.first()
        {
            let message = first.get("message").and_then(Json::as_text).unwrap_or_default();
            return Err(Error::invalid(format!("the query failed: {message}")));
        }
        self.json_value(document).map_err(|error| self.with_path(error))
    }

    /// Emits a part of a JSON document, and returns whether it held an action or a transaction.
    pub(super) fn json_value(&mut self, value: &Json<'_>) -> Result<bool> {
        let mut has_action = false;
        match value {
            Json::Array(elements) => {
                self.sink.begin_array("");
                for element in elements {
                    has_action |= self.json_value(element)?;
                }
                self.sink.end_array();
            }
            Json::Object(_) if self.shows_calls() && is_json_trace(value) => {
                has_action = self.emit_calls(Trace::Json(value))?;
            }
            Json::Object(members) => has_action = self.json_object(value, members)?,
            leaf => leaf.emit(self.sink),
        }
        Ok(has_action)
    }

    fn json_action<'j>(&self, object: &Json<'j>) -> Option<JsonAction<'a, 'j>> {
        object.get("rawData").filter(|data| is_hex(data))?;
        let (service, method) =
            (object.get("service")?.as_text()?, object.get("method")?.as_text()?);
        let known = self.catalog.action_by_name(&service, &method);
        Some(JsonAction { service, method, known })
    }

    fn json_object(
        &mut self,
        object: &Json<'_>,
        members: &[(JsonText<'_>, Json<'_>)],
    ) -> Result<bool> {
        let own = self.json_action(object);
        let traced = object.get("action").and_then(|action| self.json_action(action));
        let is_signed = matches!(object.get("proofs"), Some(Json::Array(_)));
        let mut has_action = is_decoded_action(object);
        self.sink.begin_object("");
        for (name, value) in members {
            let packed = match (&*name.text(), &own, &traced) {
                ("method", Some(JsonAction { known: Some(action), .. }), _) => {
                    self.sink.member("method", Scalar::Text(&action.name));
                    continue;
                }
                ("rawData", Some(action), _) => Some((PackedField::Arguments, Some(action))),
                ("rawRetval", _, Some(action)) => Some((PackedField::ReturnValue, Some(action))),
                ("transaction", _, _) if is_signed => Some((PackedField::Transaction, None)),
                _ => None,
            };
            if let Some((packed, action)) = packed
                && let Ok(bytes) = value.expect_hex()
            {
                has_action = true;
                if self.json_packed(packed, action, &bytes)? {
                    continue;
                }
            }
            self.sink.escaped_key(name.escaped);
            has_action |= self.json_value(value)?;
        }
        self.sink.end_object();
        Ok(has_action)
    }

    /// Emits the `bytes` of an action, or else of a signed transaction, as a member of the open
    /// object if they decode. Returns whether they did.
    fn json_packed(
        &mut self,
        packed: PackedField,
        action: Option<&JsonAction<'a, '_>>,
        bytes: &[u8],
    ) -> Result<bool> {
        let (owner, type_id) = match action {
            Some(action) => (action.name(), self.type_in_action(packed, action, bytes)),
            None => ("a signed transaction".to_owned(), self.catalog.built_in("Transaction")),
        };
        self.sink.source(&owner, bytes);
        self.descend();
        let whole = Span::at(0, bytes.len());
        let is_decoded =
            self.emit_decoded(packed, type_id, bytes, whole, &owner, || owner.clone())?;
        self.leave();
        Ok(is_decoded)
    }

    fn type_in_action(
        &self,
        packed: PackedField,
        action: &JsonAction<'_, '_>,
        bytes: &[u8],
    ) -> Option<TypeId> {
        match (packed, action.known) {
            (PackedField::Arguments, Some(known)) => Some(known.parameters),
            (PackedField::Arguments, None) if action.method.is_empty() => {
                self.catalog.outer_arguments(&action.service, has_outer_flag(bytes))
            }
            (_, known) => known?.result,
        }
    }
}
