//! A JSON document, printed back unchanged but for the packed bytes that it holds as hex.

use super::Decoder;
use super::action::Packed;
use crate::binary::hex;
use crate::diagnostic::{Error, Result, Span};
use crate::event::{Scalar, Sink};
use crate::formats::psibase::schema::Action;
use crate::json::{Json, JsonText};

/// An object with a `service`, a `method` and hex `rawData`.
struct Call<'c> {
    /// `service::method`.
    name: String,
    known: Option<&'c Action>,
}

fn is_hex(value: &Json<'_>) -> bool {
    value.as_text().is_some_and(|text| hex::is_valid(&text))
}

impl<'a, S: Sink> Decoder<'a, S> {
    /// Emits a document, and returns whether it held an action or a transaction.
    pub(in crate::formats::psibase) fn document(&mut self, document: &Json<'_>) -> Result<bool> {
        if let (Some(Json::Array(errors)), None | Some(Json::Null)) =
            (document.get("errors"), document.get("data"))
            && let Some(first) = errors.first()
        {
            let message = first.get("message").and_then(Json::as_text).unwrap_or_default();
            return Err(Error::invalid(format!("the query failed: {message}")));
        }
        self.any(document).map_err(|error| self.with_path(error))
    }

    fn any(&mut self, value: &Json<'_>) -> Result<bool> {
        let mut has_packed = false;
        match value {
            Json::Array(elements) => {
                self.sink.begin_array("");
                for element in elements {
                    has_packed |= self.any(element)?;
                }
                self.sink.end_array();
            }
            Json::Object(members) => has_packed = self.object(value, members)?,
            leaf => leaf.emit(self.sink),
        }
        Ok(has_packed)
    }

    fn call(&self, object: &Json<'_>) -> Option<Call<'a>> {
        object.get("rawData").filter(|data| is_hex(data))?;
        let (service, method) =
            (object.get("service")?.as_text()?, object.get("method")?.as_text()?);
        let known = self.catalog.action_by_name(&service, &method);
        Some(Call {
            name: format!("{service}::{}", known.map_or(&*method, |action| &action.name)),
            known,
        })
    }

    fn object(&mut self, object: &Json<'_>, members: &[(JsonText<'_>, Json<'_>)]) -> Result<bool> {
        let (own, traced) =
            (self.call(object), object.get("action").and_then(|action| self.call(action)));
        let is_signed = matches!(object.get("proofs"), Some(Json::Array(_)));
        let mut has_packed = false;
        self.sink.begin_object("");
        for (name, value) in members {
            let packed = match (&*name.text(), &own, &traced) {
                ("method", Some(Call { known: Some(action), .. }), _) => {
                    self.sink.member("method", Scalar::Text(&action.name));
                    continue;
                }
                ("rawData", Some(call), _) => Some((
                    Packed::Arguments,
                    call.known.map(|action| action.parameters),
                    call.name.as_str(),
                )),
                ("rawRetval", _, Some(call)) => Some((
                    Packed::ReturnValue,
                    call.known.and_then(|action| action.result),
                    call.name.as_str(),
                )),
                ("transaction", _, _) if is_signed => Some((
                    Packed::Transaction,
                    self.catalog.built_in("Transaction"),
                    "a signed transaction",
                )),
                _ => None,
            };
            if let (Some((packed, type_id, owner)), Some(Ok(bytes))) =
                (packed, packed.map(|_| value.expect_hex()))
            {
                has_packed = true;
                self.sink.source(owner, &bytes);
                self.descend();
                let is_expanded =
                    self.expand(packed, type_id, &bytes, Span::at(0, bytes.len()), owner, || {
                        owner.to_owned()
                    })?;
                self.leave();
                if is_expanded {
                    continue;
                }
            }
            self.sink.escaped_key(name.escaped);
            has_packed |= self.any(value)?;
        }
        self.sink.end_object();
        Ok(has_packed)
    }
}
