//! Actions and their traces, whose raw bytes give way to values where a schema explains them.

use super::Decoder;
use super::heap::{Heap, unsigned};
use crate::diagnostic::{Result, Span, Step};
use crate::event::{Scalar, Sink};
use crate::formats::psibase::names::{self, method_name};
use crate::formats::psibase::types::{Custom, Member, TypeId};

/// A member that holds packed bytes.
// As wide as the other kinds of step, so that a step moves as two words.
#[repr(usize)]
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Packed {
    Arguments,
    ReturnValue,
    Transaction,
}

impl Packed {
    /// Its name while it is raw, and once it is decoded.
    pub(super) fn names(self) -> (&'static str, &'static str) {
        match self {
            Packed::Arguments => ("rawData", "data"),
            Packed::ReturnValue => ("rawRetval", "retval"),
            Packed::Transaction => ("transaction", "transaction"),
        }
    }
}

impl<'a, S: Sink> Decoder<'a, S> {
    /// A member of an `Action` or an `ActionTrace`, whose slots are at `slots`.
    pub(super) fn member_of_custom(
        &mut self,
        custom: Custom,
        member: &'a Member,
        at: usize,
        slots: Span,
        heap: &mut Heap<'_>,
    ) -> Result<()> {
        let (ty, bytes) = (&self.catalog.types[member.type_id], heap.bytes);
        let number = |index: usize| unsigned(&bytes[slots.start + 8 * index..][..8]);
        let numbers = || (number(1), number(2));
        let action = || self.catalog.action(numbers().0, numbers().1);
        let (packed, action) = match (custom, member.name.as_str()) {
            (Custom::Action, "method") if let Some(action) = action() => {
                self.name_field(&member.name);
                self.sink.scalar(Scalar::Text(&action.name), &ty.label, Span::at(at, 8));
                return Ok(());
            }
            (Custom::Action, "rawData") => (Packed::Arguments, (numbers(), action())),
            (Custom::ActionTrace, "rawRetval") => (Packed::ReturnValue, self.last_action),
            _ => {
                self.name_field(&member.name);
                return self.slot(ty, at, heap);
            }
        };
        self.step_to(Step::Field(member.name.as_str()));
        let content = self.follow_to_content(at, heap)?;
        let (((service, method), known), accounts) = (action, self.catalog.accounts);
        let type_id = known.and_then(|action| {
            if packed == Packed::Arguments { Some(action.parameters) } else { action.result }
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
        if !self.expand(packed, type_id, bytes, content, (service, method), owner)? {
            self.sink.field(&member.name);
            self.container(ty, content, heap)?;
        }
        // Set last, since the arguments may hold actions of their own.
        self.last_action = action;
        Ok(())
    }

    /// Emits `content` as a member of the open object if it decodes as `type_id`, and returns
    /// whether it did. If not, a warning names the `owner`, once for each `identity`.
    pub(super) fn expand(
        &mut self,
        packed: Packed,
        type_id: Option<TypeId>,
        bytes: &[u8],
        content: Span,
        identity: impl std::hash::Hash,
        owner: impl FnOnce() -> String,
    ) -> Result<bool> {
        // Nodes prune the bytes of old actions, and most actions return nothing.
        if content.len() == 0 || self.is_trial {
            return Ok(false);
        }
        let (raw_name, name) = packed.names();
        let reason =
            match type_id.map(|id| (id, self.silently(|trial| trial.within(id, bytes, content)))) {
                Some((id, Ok(()))) => {
                    self.step_to(Step::Field(name));
                    self.sink.escaped_key(name);
                    return self.within(id, bytes, content).map(|()| true);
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
