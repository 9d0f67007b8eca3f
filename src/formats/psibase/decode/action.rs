//! Actions, traces and signed transactions, which hold packed bytes of their own.
//!
//! Where a schema gives a type for those bytes, they are shown decoded: `rawData` becomes `data`.

use super::Decoder;
use super::custom::NUMBER_SIZE;
use super::heap::{Heap, unsigned};
use crate::diagnostic::{Result, Span, Step};
use crate::event::{Scalar, Sink};
use crate::formats::psibase::names::{self, method_name};
use crate::formats::psibase::types::{Custom, Member, OFFSET_SIZE, TypeId};

/// A member that holds packed bytes.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum PackedField {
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

/// Whether the packed arguments of a trace's outer action have the flag of psibase 0.25 and
/// earlier. The flag is one byte, and every other slot an offset.
pub(super) fn has_outer_flag(arguments: &[u8]) -> bool {
    arguments.first().is_some_and(|&fixed_size| usize::from(fixed_size) % OFFSET_SIZE == 1)
}

impl<'a, S: Sink> Decoder<'a, S> {
    /// Reads the member at `at` of an `Action`, an `ActionTrace` or a `ServiceMethod` whose fixed
    /// part is `slots`.
    pub(super) fn member_of_custom(
        &mut self,
        custom: Custom,
        member: &'a Member,
        at: usize,
        slots: Span,
        heap: &mut Heap<'_>,
    ) -> Result<()> {
        let (catalog, bytes) = (self.catalog, heap.bytes);
        let ty = &catalog.types[member.type_id];
        let number = |at: usize| unsigned(&bytes[at..at + NUMBER_SIZE]);
        // A method's slot comes right after its service's.
        let call = |method_at: usize| {
            let (service, method) = (number(method_at - NUMBER_SIZE), number(method_at));
            ((service, method), catalog.action(service, method))
        };
        let is_method = match custom {
            Custom::ServiceMethod => at > slots.start,
            _ => member.name.as_str() == "method",
        };
        if is_method && let (_, Some(action)) = call(at) {
            self.name_field(&member.name);
            self.sink.scalar(Scalar::Text(&action.name), &ty.label, Span::at(at, NUMBER_SIZE));
            return Ok(());
        }
        let (packed, action) = match (custom, member.name.as_str()) {
            (Custom::Action, "rawData") => (PackedField::Arguments, call(at - NUMBER_SIZE)),
            (Custom::ActionTrace, "rawRetval") => (PackedField::ReturnValue, self.last_action),
            _ => {
                // The accounts of a service's own types are checked wherever they stand.
                if custom == Custom::Action
                    && ty.custom == Some(Custom::Account)
                    && !ty.is_of_service
                {
                    self.warn_if_legacy(number(at));
                }
                self.name_field(&member.name);
                return self.slot(ty, at, heap);
            }
        };
        self.step_to(Step::Field(member.name.as_str()));
        let content = self.follow_to_content(at, heap)?;
        let ((service, method), known) = action;
        let service_name =
            || catalog.accounts.name(service).unwrap_or_else(|| names::as_hex(service));
        let type_id = match (packed, known) {
            (PackedField::Arguments, Some(action)) => Some(action.parameters),
            (PackedField::Arguments, None) if method == 0 => {
                catalog.outer_arguments(&service_name(), has_outer_flag(&bytes[content.range()]))
            }
            _ => known.and_then(|action| action.result),
        };
        let owner = || {
            let method = known
                .map(|action| action.name.clone())
                .or_else(|| method_name(method))
                .unwrap_or_else(|| names::as_hex(method));
            format!("{}::{method}", service_name())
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
    pub(super) fn emit_decoded(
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
