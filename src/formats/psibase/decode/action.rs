//! Actions, traces and signed transactions, which hold packed bytes of their own.
//!
//! Where a schema gives a type for those bytes, they are shown decoded: `rawData` becomes `data`.
//! That happens both inside fracpack and in a node's JSON reply, where the bytes are hex.

use super::Decoder;
use super::heap::{Heap, unsigned};
use crate::binary::hex;
use crate::diagnostic::{Error, Result, Span, Step};
use crate::event::{Scalar, Sink};
use crate::formats::psibase::names::{self, method_name};
use crate::formats::psibase::schema::Action;
use crate::formats::psibase::types::{Custom, Member, TypeId};
use crate::json::{Json, JsonText};

/// A member that holds packed bytes.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum PackedField {
    Arguments,
    ReturnValue,
    Transaction,
}

impl PackedField {
    /// The member's name while it is raw, and its name once it is decoded.
    fn names(self) -> (&'static str, &'static str) {
        match self {
            PackedField::Arguments => ("rawData", "data"),
            PackedField::ReturnValue => ("rawRetval", "retval"),
            PackedField::Transaction => ("transaction", "transaction"),
        }
    }
}

impl<'a, S: Sink> Decoder<'a, S> {
    /// Reads the member at `at` of an `Action` or an `ActionTrace` whose fixed part is `slots`.
    pub(super) fn member_of_custom(
        &mut self,
        custom: Custom,
        member: &'a Member,
        at: usize,
        slots: Span,
        heap: &mut Heap<'_>,
    ) -> Result<()> {
        let (ty, bytes) = (&self.catalog.types[member.type_id], heap.bytes);
        // The slots of an `Action` start with three u64s: sender, service and method.
        let number = |index: usize| unsigned(&bytes[slots.start + 8 * index..][..8]);
        let numbers = || (number(1), number(2));
        let action = || self.catalog.action(numbers().0, numbers().1);
        let (packed, action) = match (custom, member.name.as_str()) {
            (Custom::Action, "method") if let Some(action) = action() => {
                self.name_field(&member.name);
                self.sink.scalar(Scalar::Text(&action.name), &ty.label, Span::at(at, 8));
                return Ok(());
            }
            (Custom::Action, "rawData") => (PackedField::Arguments, (numbers(), action())),
            (Custom::ActionTrace, "rawRetval") => (PackedField::ReturnValue, self.last_action),
            _ => {
                self.name_field(&member.name);
                return self.slot(ty, at, heap);
            }
        };
        self.step_to(Step::Field(member.name.as_str()));
        let content = self.follow_to_content(at, heap)?;
        let ((service, method), known) = action;
        let accounts = self.catalog.accounts;
        let type_id = known.and_then(|action| {
            if packed == PackedField::Arguments { Some(action.parameters) } else { action.result }
        });
        let owner = || {
            let method = known
                .map(|action| action.name.clone())
                .or_else(|| method_name(method))
                .unwrap_or_else(|| names::as_hex(method));
            format!(
                "{}::{method}",
                accounts.name(service).unwrap_or_else(|| names::as_hex(service))
            )
        };
        if !self.emit_decoded(packed, type_id, bytes, content, (service, method), owner)? {
            self.sink.field(&member.name);
            self.container(ty, content, heap)?;
        }
        // `last_action` is set only now, since the arguments may hold actions of their own.
        self.last_action = action;
        Ok(())
    }

    /// Emits `content` as a member of the open object if it decodes as `type_id`, and returns
    /// whether it did. If not, a warning names the `owner`, once for each `identity`.
    fn emit_decoded(
        &mut self,
        packed: PackedField,
        type_id: Option<TypeId>,
        bytes: &[u8],
        content: Span,
        identity: impl std::hash::Hash,
        owner: impl FnOnce() -> String,
    ) -> Result<bool> {
        // Nodes prune the bytes of old actions, and most actions return nothing.
        if content.len() == 0 || self.is_dry_run {
            return Ok(false);
        }
        let (raw_name, name) = packed.names();
        // The dry run comes first, since what has been emitted cannot be taken back.
        let attempt = type_id
            .map(|id| (id, self.dry_run(|decoder| decoder.value_in_span(id, bytes, content))));
        let reason = match attempt {
            Some((id, Ok(()))) => {
                self.step_to(Step::Field(name));
                self.sink.escaped_key(name);
                return self.value_in_span(id, bytes, content).map(|()| true);
            }
            Some((_, Err(error))) if self.has_hit_limit => return Err(error),
            Some((_, Err(error))) => Some(error),
            None => None,
        };
        self.warnings.once((packed, identity), || match reason {
            Some(error) => format!(
                "the {raw_name} of {} does not decode, and stays as it is: {error}",
                owner()
            ),
            None => format!(
                "no schema gives a type for the {raw_name} of {}, so it stays as it is",
                owner()
            ),
        });
        Ok(false)
    }
}

/// An action in a JSON reply: an object with a `service`, a `method` and hex `rawData`.
struct JsonAction<'c> {
    /// The action's name, as `service::method`.
    name: String,
    /// The action's definition, if a schema has one.
    known: Option<&'c Action>,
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

    /// Emits a part of a JSON document, and returns whether it held packed bytes.
    fn json_value(&mut self, value: &Json<'_>) -> Result<bool> {
        let mut has_packed = false;
        match value {
            Json::Array(elements) => {
                self.sink.begin_array("");
                for element in elements {
                    has_packed |= self.json_value(element)?;
                }
                self.sink.end_array();
            }
            Json::Object(members) => has_packed = self.json_object(value, members)?,
            leaf => leaf.emit(self.sink),
        }
        Ok(has_packed)
    }

    fn json_action(&self, object: &Json<'_>) -> Option<JsonAction<'a>> {
        object.get("rawData").filter(|data| is_hex(data))?;
        let (service, method) =
            (object.get("service")?.as_text()?, object.get("method")?.as_text()?);
        let known = self.catalog.action_by_name(&service, &method);
        Some(JsonAction {
            name: format!("{service}::{}", known.map_or(&*method, |action| &action.name)),
            known,
        })
    }

    fn json_object(
        &mut self,
        object: &Json<'_>,
        members: &[(JsonText<'_>, Json<'_>)],
    ) -> Result<bool> {
        let (own, traced) = (
            self.json_action(object),
            object.get("action").and_then(|action| self.json_action(action)),
        );
        let is_signed = matches!(object.get("proofs"), Some(Json::Array(_)));
        let mut has_packed = false;
        self.sink.begin_object("");
        for (name, value) in members {
            let packed = match (&*name.text(), &own, &traced) {
                ("method", Some(JsonAction { known: Some(action), .. }), _) => {
                    self.sink.member("method", Scalar::Text(&action.name));
                    continue;
                }
                ("rawData", Some(action), _) => Some((
                    PackedField::Arguments,
                    action.known.map(|known| known.parameters),
                    action.name.as_str(),
                )),
                ("rawRetval", _, Some(action)) => Some((
                    PackedField::ReturnValue,
                    action.known.and_then(|known| known.result),
                    action.name.as_str(),
                )),
                ("transaction", _, _) if is_signed => Some((
                    PackedField::Transaction,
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
                let is_decoded = self.emit_decoded(
                    packed,
                    type_id,
                    &bytes,
                    Span::at(0, bytes.len()),
                    owner,
                    || owner.to_owned(),
                )?;
                self.leave();
                if is_decoded {
                    continue;
                }
            }
            self.sink.escaped_key(name.escaped);
            has_packed |= self.json_value(value)?;
        }
        self.sink.end_object();
        Ok(has_packed)
    }
}
