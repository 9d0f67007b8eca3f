//! The fracpack decoder, which reads and validates a value in one forward pass.
//!
//! A composite is a fixed part, with a slot for each member, followed by a heap. A fixed-size
//! member lies in its slot; any other has an offset there, to its place in the heap. Heap items
//! come in member order with no gap, so each value has exactly one encoding.
//!
//! This file picks the reader for each type, reads numbers and follows offsets. Throughout the
//! folder, `at` is a byte position in the input.

mod action;
mod composite;
mod custom;
mod heap;
mod json;
mod parallel;
mod rows;
mod trace;

pub(super) use rows::DecoderCache;

use super::catalog::Catalog;
use super::schema::Action;
use super::types::{Custom, EMPTY, FastPath, Int, NONE, OFFSET_SIZE, Record, Type, TypeId, Wire};
use crate::diagnostic::wording::{count, quote_bytes};
use crate::diagnostic::{Error, Result, Span, Step, Warnings, format_path};
use crate::event::{Discard, Name, Scalar, Sink};
use crate::limits::{EMPTY_VALUES, FRACPACK_DEPTH};
use custom::NameCache;
use heap::{Heap, Skipped, read_int};

/// Walks packed bytes by their type, and emits each value to a sink.
pub(super) struct Decoder<'a, S> {
    catalog: &'a Catalog,
    sink: &'a mut S,
    warnings: &'a mut Warnings,
    /// The step that led to each open composite, so its length is the depth. Warnings and errors
    /// name their location by it.
    path: Vec<Option<Step<'a>>>,
    /// The step to the current member of the innermost composite. An Option has no such step.
    step: Option<Step<'a>>,
    /// In a dry run, the depth of the decoder that started it, which counts toward the limit.
    outer_depth: usize,
    /// How many more values of size 0 may be read. They use no input, so only this count bounds
    /// them.
    empty_values_left: usize,
    /// Whether a limit was exceeded. That error is fatal even inside an action's arguments, which
    /// otherwise stay raw when they do not decode.
    has_hit_limit: bool,
    /// Whether this decoder only validates for another. It then leaves nested actions raw.
    is_dry_run: bool,
    /// The key of a map's entry, while it is being read.
    map_key: Option<String>,
    /// The service and method of the action that was read last, and its schema if there is one. A
    /// trace's return value is read by that schema.
    last_action: ((u64, u64), Option<&'a Action>),
    names: NameCache,
    /// Whether a long list may be read in chunks, each by a decoder of its own.
    may_split: bool,
    /// Whether any record had more slots than its type has members.
    pub(super) saw_unknown_fields: bool,
}

impl<'a, S: Sink> Decoder<'a, S> {
    pub(super) fn new(catalog: &'a Catalog, sink: &'a mut S, warnings: &'a mut Warnings) -> Self {
        Decoder {
            catalog,
            sink,
            warnings,
            path: Vec::new(),
            step: None,
            outer_depth: 0,
            empty_values_left: EMPTY_VALUES,
            has_hit_limit: false,
            is_dry_run: false,
            map_key: None,
            last_action: ((0, 0), None),
            names: NameCache::default(),
            may_split: false,
            saw_unknown_fields: false,
        }
    }

    /// Lets long lists be read on several threads.
    pub(super) fn in_parallel(mut self) -> Self {
        self.may_split = true;
        self
    }

    /// Reads `bytes` as exactly one value of a type.
    pub(super) fn decode_all(&mut self, id: TypeId, bytes: &[u8]) -> Result<()> {
        self.empty_values_left += bytes.len();
        self.value_in_span(id, bytes, Span::at(0, bytes.len()))
            .map_err(|error| self.with_path(error).with_excerpt(bytes))
    }

    fn steps(&self) -> impl DoubleEndedIterator<Item = Step<'a>> {
        self.path.iter().chain([&self.step]).flatten().copied()
    }

    fn with_path(&self, error: Error) -> Error {
        error.in_path(self.steps())
    }

    /// The current path, worded for a warning.
    fn location(&self) -> String {
        match format_path(self.steps()) {
            path if path.is_empty() => "the top level".to_owned(),
            path => format!("`{path}`"),
        }
    }

    /// Reads a value that must fill `span` of `bytes`, and may not reach beyond it.
    #[inline]
    fn value_in_span(&mut self, id: TypeId, bytes: &[u8], span: Span) -> Result<()> {
        let mut heap = Heap::new(&bytes[..span.end], span.start);
        self.value(&self.catalog.types[id], &mut heap)?;
        self.expect_end(&mut heap)
    }

    /// Runs `read` on a decoder that emits nothing and shares this one's limits.
    fn dry_run(
        &mut self,
        read: impl FnOnce(&mut Decoder<'_, Discard>) -> Result<()>,
    ) -> Result<()> {
        let (mut sink, mut warnings) = (Discard, Warnings::default());
        let mut decoder = Decoder::new(self.catalog, &mut sink, &mut warnings);
        decoder.outer_depth = self.outer_depth + self.path.len();
        decoder.empty_values_left = self.empty_values_left;
        decoder.is_dry_run = true;
        let outcome = read(&mut decoder).map_err(|error| decoder.with_path(error));
        self.has_hit_limit = decoder.has_hit_limit;
        self.empty_values_left = decoder.empty_values_left;
        outcome
    }

    /// Opens a composite. After an error it stays open, so that the path leads to the fault.
    #[inline(always)]
    fn enter(&mut self, at: usize) -> Result<()> {
        if self.outer_depth + self.path.len() >= FRACPACK_DEPTH {
            return Err(self.too_deep(at));
        }
        self.descend();
        Ok(())
    }

    #[inline(always)]
    fn descend(&mut self) {
        self.path.push(self.step.take());
    }

    #[inline(always)]
    fn step_to(&mut self, step: Step<'a>) {
        self.step = Some(step);
    }

    #[inline(always)]
    fn leave(&mut self) {
        self.step = self.path.pop().flatten();
    }

    #[cold]
    fn too_deep(&mut self, at: usize) -> Error {
        let message = format!("the value is nested deeper than the limit of {FRACPACK_DEPTH}");
        self.limit_error(message, at)
    }

    #[inline(always)]
    fn name_field(&mut self, name: &'a Name) {
        self.step_to(Step::Field(name.as_str()));
        self.sink.field(name);
    }

    #[cold]
    fn limit_error(&mut self, message: String, at: usize) -> Error {
        self.has_hit_limit = true;
        Error::invalid(message).at(Span::at(at, 0))
    }

    /// Reads a value that stands alone at the heap's cursor, as opposed to one in a slot.
    #[inline(always)]
    fn value(&mut self, ty: &'a Type, heap: &mut Heap<'_>) -> Result<()> {
        match (&ty.wire, ty.custom) {
            (Wire::Record(record, members), None) if ty.fixed_size.is_none() => {
                self.record(ty, *record, members, heap)
            }
            (Wire::Variant(alternatives), _) => self.variant(ty, alternatives, heap),
            _ => self.other_value(ty, heap),
        }
    }

    /// Reads the stand-alone values that `value` does not handle inline.
    fn other_value(&mut self, ty: &'a Type, heap: &mut Heap<'_>) -> Result<()> {
        if let Some(size) = ty.fixed_size {
            let at = heap.take(size, &ty.label)?;
            return self.slot(ty, at, heap);
        }
        match (&ty.wire, ty.custom) {
            (Wire::List(_) | Wire::FracPack(_), _) => {
                let content = self.sized_content(heap)?;
                self.container(ty, content, heap)
            }
            (_, Some(Custom::Key(prefix))) => self.key_or_signature(ty, prefix, heap),
            (Wire::Record(record, members), _) => self.record(ty, *record, members, heap),
            (Wire::Array(element, _), _) => {
                let at = heap.take(ty.fixed_part, "the slots of an array")?;
                self.elements(*element, Span::at(at, ty.fixed_part), heap)
            }
            _ => {
                let at = heap.take(OFFSET_SIZE, "an option")?;
                self.enter(at)?;
                self.offset_slot(ty, at, heap).map(|()| self.leave())
            }
        }
    }

    /// Reads the member whose slot is at `at`. The caller has checked that the slot is in bounds.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn slot(&mut self, ty: &'a Type, at: usize, heap: &mut Heap<'_>) -> Result<()> {
        use FastPath::*;
        let unsigned = |bits| Int { bits, is_signed: false };
        match ty.fast_path {
            // Any bytes are valid for these types, so mere validation has nothing to check.
            U8 | U32 | U64 | Account | Method | Microseconds | ByteArray
                if self.sink.is_discarding() => {}
            U8 => self.integer(ty, unsigned(8), heap.bytes, at)?,
            U32 => self.integer(ty, unsigned(32), heap.bytes, at)?,
            U64 => self.integer(ty, unsigned(64), heap.bytes, at)?,
            Bool => self.bool(ty, heap.bytes, at)?,
            Account => self.name::<false>(ty, heap.bytes, at),
            Method => self.name::<true>(ty, heap.bytes, at),
            Microseconds => self.microseconds(ty, heap.bytes, at),
            ByteArray => self.hex_text(ty, heap.bytes, Span::at(at, ty.fixed_part)),
            ByteList => {
                let content = self.follow_to_content(at, heap)?;
                self.hex_text(ty, heap.bytes, content);
            }
            String => {
                let content = self.follow_to_content(at, heap)?;
                self.string(ty, heap.bytes, content);
            }
            OtherFixed => self.other_fixed(ty, heap, at)?,
            OtherVariable => self.offset_slot(ty, at, heap)?,
        }
        Ok(())
    }

    /// Reads a variable-size member, whose slot at `at` holds an offset.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn offset_slot(&mut self, ty: &'a Type, at: usize, heap: &mut Heap<'_>) -> Result<()> {
        let (offset, span) = (heap.u32_at(at), Span::at(at, OFFSET_SIZE));
        // An Option has one slot, never two: unless it is none, the slot is its content's own.
        let ty = match ty.wire {
            Wire::Option(_) if offset == NONE => {
                self.sink.scalar(Scalar::Null, &ty.label, span);
                return Ok(());
            }
            Wire::Option(inner) => &self.catalog.types[inner],
            _ => ty,
        };
        if ty.is_container() {
            let content = self.follow_to_content(at, heap)?;
            return self.container(ty, content, heap);
        }
        if offset == EMPTY {
            return Err(heap::bad_offset(offset, span));
        }
        self.follow(at, heap)?;
        self.value(ty, heap)
    }

    /// Reads a fixed-size value that has no fast path.
    fn other_fixed(&mut self, ty: &'a Type, heap: &mut Heap<'_>, at: usize) -> Result<()> {
        let span = Span::at(at, ty.slot_size());
        if span.len() == 0 {
            let too_many =
                || format!("there are more values of size 0 than the limit of {EMPTY_VALUES}");
            self.empty_values_left = self
                .empty_values_left
                .checked_sub(1)
                .ok_or_else(|| self.limit_error(too_many(), at))?;
        }
        match (&ty.wire, ty.custom) {
            (_, Some(Custom::Time(int, decimals))) => {
                self.time(ty, int, decimals, heap.bytes, span)
            }
            (_, Some(Custom::Hex)) => self.hex(ty, heap.bytes, span),
            (Wire::Int(int), _) => self.integer(ty, *int, heap.bytes, at),
            (Wire::Array(element, _), _) => self.elements(*element, span, heap),
            (Wire::Record(_, members), _) => self.members(ty, Record::Struct, members, span, heap),
            _ => {
                let bits = heap::unsigned(&heap.bytes[span.range()]);
                let value = if span.len() == 4 {
                    f32::from_bits(bits as u32).into()
                } else {
                    f64::from_bits(bits)
                };
                self.sink.scalar(Scalar::Float(value), &ty.label, span);
                Ok(())
            }
        }
    }

    #[inline(always)]
    fn integer(&mut self, ty: &Type, int: Int, bytes: &[u8], at: usize) -> Result<()> {
        let span = Span::at(at, int.size());
        let value = read_int(int, bytes, span)?;
        match (int.bits, int.is_signed) {
            _ if self.sink.is_discarding() => {}
            // JavaScript would round 64-bit integers, so the node prints them as strings.
            (64, false) => {
                self.text(Scalar::Decimal(itoa::Buffer::new().format(value as u64)), ty, span)
            }
            (64, true) => {
                self.text(Scalar::Decimal(itoa::Buffer::new().format(value as i64)), ty, span)
            }
            (_, false) => self.sink.scalar(Scalar::Unsigned(value as u64), &ty.label, span),
            (_, true) => self.sink.scalar(Scalar::Signed(value as i64), &ty.label, span),
        }
        Ok(())
    }
}

// Offsets, sizes, and the unknown fields that a newer schema may have added.
impl<S: Sink> Decoder<'_, S> {
    /// Moves the cursor to where the offset in the slot at `at` points.
    #[inline(always)]
    fn follow(&mut self, at: usize, heap: &mut Heap<'_>) -> Result<()> {
        let offset = heap.u32_at(at) as usize;
        let points_to_cursor = offset >= OFFSET_SIZE && heap.position.wrapping_sub(at) == offset;
        if !points_to_cursor || heap.is_skipping() {
            self.follow_past_unknown_data(at, heap)?;
        }
        let target = heap.position;
        self.sink.framing(Span::at(at, OFFSET_SIZE), format_args!("offset → {target:04x}"));
        Ok(())
    }

    /// Only the data of unknown fields may lie between the cursor and an offset's target.
    #[cold]
    fn follow_past_unknown_data(&mut self, at: usize, heap: &mut Heap<'_>) -> Result<()> {
        let target = heap.target(at)?;
        if !heap.is_skipping() {
            return Err(heap.misplaced(target, Span::at(at, OFFSET_SIZE)));
        }
        self.end_skipping(heap, target);
        Ok(())
    }

    /// Consumes a u32 size and that many bytes, and returns the span of those bytes.
    #[inline(always)]
    fn sized_content(&mut self, heap: &mut Heap<'_>) -> Result<Span> {
        let at = heap.take(OFFSET_SIZE, "a size")?;
        let size = heap.u32_at(at) as usize;
        self.sink.framing(Span::at(at, OFFSET_SIZE), format_args!("size: {size}"));
        Ok(Span::at(heap.take(size, "content")?, size))
    }

    /// Returns the content of the List or FracPack whose slot is at `at`.
    #[inline]
    fn follow_to_content(&mut self, at: usize, heap: &mut Heap<'_>) -> Result<Span> {
        if heap.u32_at(at) == EMPTY {
            self.sink.framing(Span::at(at, OFFSET_SIZE), format_args!("empty"));
            return Ok(Span::at(at + OFFSET_SIZE, 0));
        }
        self.follow(at, heap)?;
        let content = self.sized_content(heap)?;
        if content.len() == 0 {
            return Err(Error::invalid("an empty container lies in the heap")
                .expected("the offset 0", "a real offset")
                .at(Span::at(at, OFFSET_SIZE)));
        }
        Ok(content)
    }

    /// Skips the slots that a newer schema has after the known members, and their data.
    #[cold]
    fn skip_unknown(&mut self, slots: Span, heap: &mut Heap<'_>) -> Result<()> {
        if !slots.len().is_multiple_of(OFFSET_SIZE) {
            return Err(Error::invalid("the bytes after the known members are not whole slots")
                .expected("a multiple of 4 bytes", slots.len())
                .at(slots));
        }
        self.saw_unknown_fields = true;
        let mut data_start = None;
        for at in slots.range().step_by(OFFSET_SIZE) {
            match heap.u32_at(at) {
                EMPTY | NONE => {
                    self.sink.framing(Span::at(at, OFFSET_SIZE), format_args!("unknown field"))
                }
                _ if data_start.is_none() => {
                    data_start = Some(self.follow(at, heap).map(|()| heap.position)?)
                }
                _ => {
                    heap.position = heap.target(at)?;
                    self.sink.framing(
                        Span::at(at, OFFSET_SIZE),
                        format_args!("offset → {:04x}", heap.position),
                    );
                }
            }
        }
        let owner = self.location();
        match data_start {
            Some(data_start) => heap.skipped = Some(Box::new(Skipped { owner, slots, data_start })),
            None => self.warnings.example("unknown", || {
                format!(
                    "{owner} has unknown fields, all empty: {}",
                    quote_bytes(&heap.bytes[slots.range()])
                )
            }),
        }
        Ok(())
    }

    /// Moves the cursor to `end`, and warns of the data of unknown fields that lay before it.
    #[cold]
    fn end_skipping(&mut self, heap: &mut Heap<'_>, end: usize) {
        if let Some(skipped) = heap.skipped.take() {
            let data = Span::new(skipped.data_start, end);
            self.sink.framing(data, format_args!("data of unknown fields"));
            let [slots, data] = [skipped.slots, data].map(|span| &heap.bytes[span.range()]);
            self.warnings.example("unknown", || {
                format!(
                    "{} has unknown fields, from a newer schema; skipped the slots {} and the \
                     data {}",
                    skipped.owner,
                    quote_bytes(slots),
                    quote_bytes(data)
                )
            });
        }
        heap.position = end;
    }

    /// Checks that the value has used all its bytes.
    #[inline]
    fn expect_end(&mut self, heap: &mut Heap<'_>) -> Result<()> {
        let left = Span::new(heap.position, heap.bytes.len());
        if heap.skipped.is_some() {
            self.end_skipping(heap, left.end);
        } else if left.len() > 0 {
            return Err(Error::invalid("bytes are left over after the value")
                .expected("the end of the data", count(left.len(), "more byte"))
                .at(left));
        }
        Ok(())
    }
}
