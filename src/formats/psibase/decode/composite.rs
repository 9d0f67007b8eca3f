//! Decoding the types that hold other values: records, lists, maps and variants.

use foldhash::HashSet;

use super::Decoder;
use super::heap::{Heap, unsigned};
use super::trace::{Trace, is_packed_trace};
use crate::diagnostic::wording::{count, quote};
use crate::diagnostic::{Error, Result, Span, Step};
use crate::event::{Scalar, Sink};
use crate::formats::psibase::types::{
    Custom, Member, NONE, OFFSET_SIZE, Record, Type, TypeId, Wire,
};

/// A member's type and the position of its slot, or `None` if the record ends before the member.
type Slot<'a> = Option<(&'a Type, usize)>;

impl<'a, S: Sink> Decoder<'a, S> {
    /// Reads a record that stands alone at the heap's cursor.
    #[inline(always)]
    pub(super) fn record(
        &mut self,
        ty: &'a Type,
        record: Record,
        members: &'a [Member],
        heap: &mut Heap<'_>,
    ) -> Result<()> {
        let slots = self.fixed_part(ty, record, heap)?;
        self.members(ty, record, members, slots, heap)
    }

    /// Consumes a record's slots, and returns their span. An Object or a Tuple starts with their
    /// size.
    #[inline(always)]
    fn fixed_part(&mut self, ty: &Type, record: Record, heap: &mut Heap<'_>) -> Result<Span> {
        let mut size = ty.fixed_part;
        if record != Record::Struct {
            let at = heap.take(2, "a fixed part's size")?;
            size = unsigned(&heap.bytes[at..at + 2]) as usize;
            self.sink.framing(Span::at(at, 2), format_args!("fixed part: {size}"));
        }
        Ok(Span::at(heap.take(size, "a fixed part")?, size))
    }

    /// Reads the members of a record whose fixed part is `slots`.
    pub(super) fn members(
        &mut self,
        ty: &'a Type,
        record: Record,
        members: &'a [Member],
        slots: Span,
        heap: &mut Heap<'_>,
    ) -> Result<()> {
        if record == Record::Tuple {
            return self.tuple(ty, members, slots, heap);
        }
        if self.shows_calls() && is_packed_trace(ty) {
            return self.emit_calls(Trace::Packed(ty, record, slots, heap)).map(drop);
        }
        self.sink.begin_object(&ty.label);
        match ty.custom {
            None => self.each_member(
                ty,
                members,
                slots,
                heap,
                #[inline(always)]
                |this, _, member, slot, heap| {
                    this.name_field(&member.name);
                    this.slot_or_none(slot, heap)
                },
            )?,
            Some(custom) => self.members_of_custom(ty, custom, slots, heap)?,
        }
        self.sink.end_object();
        Ok(())
    }

    fn tuple(
        &mut self,
        ty: &'a Type,
        members: &'a [Member],
        slots: Span,
        heap: &mut Heap<'_>,
    ) -> Result<()> {
        self.sink.begin_array(&ty.label);
        self.each_member(ty, members, slots, heap, |this, index, _, slot, heap| {
            this.step_to(Step::Index(index));
            this.slot_or_none(slot, heap)
        })?;
        self.sink.end_array();
        Ok(())
    }

    /// Reads the members of an `Action`, an `ActionTrace` or a `ServiceMethod`.
    #[inline(never)]
    fn members_of_custom(
        &mut self,
        ty: &'a Type,
        custom: Custom,
        slots: Span,
        heap: &mut Heap<'_>,
    ) -> Result<()> {
        self.each_member(ty, ty.members(), slots, heap, |this, _, member, slot, heap| match slot {
            Some((_, at)) => this.member_of_custom(custom, member, at, slots, heap),
            None => {
                this.name_field(&member.name);
                this.sink.derived(Scalar::Null);
                Ok(())
            }
        })
    }

    #[inline(always)]
    fn slot_or_none(&mut self, slot: Slot<'a>, heap: &mut Heap<'_>) -> Result<()> {
        match slot {
            Some((ty, at)) => self.slot(ty, at, heap)?,
            None => self.sink.derived(Scalar::Null),
        }
        Ok(())
    }

    /// Calls `read` for each member with its slot, or with `None` if the record ends before it:
    /// trailing Options that are none are left out. Slots after the last member are skipped.
    #[inline(always)]
    fn each_member(
        &mut self,
        ty: &Type,
        members: &'a [Member],
        slots: Span,
        heap: &mut Heap<'_>,
        mut read: impl FnMut(&mut Self, usize, &'a Member, Slot<'a>, &mut Heap<'_>) -> Result<()>,
    ) -> Result<()> {
        self.enter(slots.start)?;
        let (types, mut at, mut last_written) = (&self.catalog.types.0[..], slots.start, None);
        for (index, member) in members.iter().enumerate() {
            let member_type = &types[member.type_id];
            let end = at + member_type.slot_size();
            if end <= slots.end {
                last_written = Some(member_type);
            } else if at < slots.end || !member_type.is_option() {
                self.step_to(if member.name.as_str().is_empty() {
                    Step::Index(index)
                } else {
                    Step::Field(member.name.as_str())
                });
                return Err(missing_member(Span::new(at.min(slots.end), slots.end), member_type));
            }
            read(self, index, member, (end <= slots.end).then_some((member_type, at)), heap)?;
            at = end;
        }
        self.leave();
        if at < slots.end {
            self.skip_unknown(Span::new(at, slots.end), heap)?;
        }
        let can_grow = !matches!(ty.wire, Wire::Record(Record::Struct, _));
        if (last_written.is_some_and(Type::is_option) || at < slots.end)
            && can_grow
            && heap.u32_at(slots.end - OFFSET_SIZE) == NONE
        {
            self.ends_in_none(ty, Span::at(slots.end - OFFSET_SIZE, OFFSET_SIZE))?;
        }
        Ok(())
    }

    /// Reports a record whose last slot is a none: an error, or a warning for `userTypes` data.
    #[cold]
    fn ends_in_none(&mut self, ty: &Type, slot: Span) -> Result<()> {
        if !ty.may_end_in_none {
            return Err(Error::invalid(
                "the last member that is written is a none, which must be left out",
            )
            .at(slot));
        }
        let owner = self.location();
        self.warnings
            .once("last none", || format!("{owner} ends in a none, which psibase now refuses"));
        Ok(())
    }

    /// Reads the `content` of a List or a FracPack, whose size has been consumed.
    #[inline]
    pub(super) fn container(
        &mut self,
        ty: &'a Type,
        content: Span,
        heap: &mut Heap<'_>,
    ) -> Result<()> {
        match (&ty.wire, ty.custom) {
            (_, Some(Custom::String)) => self.string(ty, heap.bytes, content),
            (_, Some(Custom::Hex)) => return self.hex(ty, heap.bytes, content),
            (Wire::List(pair), Some(Custom::Map)) => return self.map(ty, *pair, content, heap),
            (Wire::List(element), _) => return self.elements(*element, content, heap),
            (Wire::FracPack(inner), _) => {
                self.enter(content.start)?;
                self.value_in_span(*inner, heap.bytes, content)?;
                self.leave();
            }
            _ => unreachable!("only a List and a FracPack are containers"),
        }
        Ok(())
    }

    /// Reads the elements of a List or an Array whose fixed part is `slots`.
    pub(super) fn elements(
        &mut self,
        element: TypeId,
        slots: Span,
        heap: &mut Heap<'_>,
    ) -> Result<()> {
        let element = &self.catalog.types[element];
        self.sink.begin_array(&element.label);
        self.enter_list(element, slots)?;
        let already_read = self.leading_chunks(element, slots, heap)?;
        for (index, at) in each_slot(element, slots).skip(already_read) {
            self.step_to(Step::Index(index));
            self.slot(element, at, heap)?;
        }
        self.leave();
        self.sink.end_array();
        Ok(())
    }

    #[inline(always)]
    fn enter_list(&mut self, element: &Type, slots: Span) -> Result<()> {
        if !slots.len().is_multiple_of(element.slot_size()) {
            let expected = format!("a multiple of {}", count(element.slot_size(), "byte"));
            return Err(Error::invalid("a list's size does not suit its elements")
                .expected(expected, slots.len())
                .at(Span::at(slots.start - OFFSET_SIZE, OFFSET_SIZE)));
        }
        self.enter(slots.start)
    }

    /// Emits a List of key-value pairs as an object, in wire order.
    fn map(&mut self, ty: &Type, pair: TypeId, slots: Span, heap: &mut Heap<'_>) -> Result<()> {
        let (pair, mut keys) = (&self.catalog.types[pair], HashSet::default());
        let Wire::Record(record, members) = &pair.wire else {
            unreachable!("`map` fits only a list of records")
        };
        self.sink.begin_object(&ty.label);
        self.enter_list(pair, slots)?;
        for (index, at) in each_slot(pair, slots) {
            self.step_to(Step::Index(index));
            let pair_slots = match pair.fixed_size {
                Some(size) => Span::at(at, size),
                None => {
                    self.follow(at, heap)?;
                    self.fixed_part(pair, *record, heap)?
                }
            };
            self.each_member(pair, members, pair_slots, heap, |this, index, _, slot, heap| {
                this.map_key = (index == 0 && !this.sink.is_discarding()).then(String::new);
                this.slot_or_none(slot, heap)?;
                if let Some(key) = this.map_key.take() {
                    this.sink.key(&key);
                    this.warn_if_repeated(keys.replace(key));
                }
                Ok(())
            })?;
        }
        self.leave();
        self.sink.end_object();
        Ok(())
    }

    fn warn_if_repeated(&mut self, repeated_key: Option<String>) {
        if let Some(key) = repeated_key {
            let entry = self.location();
            self.warnings.example("repeated key", || {
                format!(
                    "a map has the key {} again, at {entry}; both are printed (duplicate key)",
                    quote(&key)
                )
            });
        }
    }

    pub(super) fn variant(
        &mut self,
        ty: &Type,
        alternatives: &'a [Member],
        heap: &mut Heap<'_>,
    ) -> Result<()> {
        let (alternative, content) = self.alternative(alternatives, heap)?;
        self.enter(content.start)?;
        if alternative.is_untagged() {
            self.value_in_span(alternative.type_id, heap.bytes, content)?;
        } else {
            self.sink.begin_object(&ty.label);
            self.name_field(&alternative.name);
            self.value_in_span(alternative.type_id, heap.bytes, content)?;
            self.sink.end_object();
        }
        self.leave();
        Ok(())
    }

    /// Consumes a Variant, and returns the alternative that its tag names and the span of its
    /// content.
    #[inline(always)]
    pub(super) fn alternative(
        &mut self,
        alternatives: &'a [Member],
        heap: &mut Heap<'_>,
    ) -> Result<(&'a Member, Span)> {
        let span = Span::at(heap.take(1, "a variant's tag")?, 1);
        let tag = heap.bytes[span.start];
        let unknown = || {
            Error::invalid("a variant has an unknown alternative")
                .expected(format_args!("a tag below {}", alternatives.len()), tag)
                .at(span)
        };
        let alternative = alternatives.get(usize::from(tag)).ok_or_else(unknown)?;
        self.sink.framing(span, format_args!("tag {tag}: {}", alternative.name));
        Ok((alternative, self.sized_content(heap)?))
    }
}

/// The index of each element of a list, and the position of its slot.
#[inline(always)]
pub(super) fn each_slot(
    element: &Type,
    slots: Span,
) -> impl Iterator<Item = (usize, usize)> + use<> {
    slots.range().step_by(element.slot_size()).enumerate()
}

#[cold]
fn missing_member(slot: Span, member_type: &Type) -> Error {
    let fault = if slot.len() > 0 {
        "the fixed part ends inside a member"
    } else {
        "the fixed part ends before a member that is not optional"
    };
    Error::invalid(fault)
        .expected(
            format_args!("{} for {}", count(member_type.slot_size(), "byte"), member_type.label),
            slot.len(),
        )
        .at(slot)
}
