//! The custom types, which change only how a value prints.

use super::heap::{Heap, unsigned};
use super::{Decoder, read_int};
use crate::formats::psibase::keys;
use crate::formats::psibase::names::{self, method_name};
use crate::formats::psibase::schema::unwrapped;
use crate::formats::psibase::types::{Custom, Int, OFFSET_SIZE, Type, Wire};
use crate::model::timestamp::Timestamp;
use crate::model::wording::quote_bytes;
use crate::model::{Discard, Result, Scalar, Sink, Span, Spelling, Warnings, json_text};

impl<'a, S: Sink> Decoder<'a, S> {
    /// Emits a value that prints as a string, which may be the key of a map's entry.
    #[inline(always)]
    pub(super) fn text(&mut self, value: Scalar<'_>, ty: &Type, span: Span) {
        emit_text(self.sink, &mut self.map_key, value, ty, span);
    }

    #[inline]
    pub(super) fn fixed_custom(
        &mut self,
        ty: &'a Type,
        custom: Custom,
        bytes: &[u8],
        span: Span,
    ) -> Result<()> {
        match custom {
            Custom::Bool => {
                let value = read_int(Int { bits: 1, is_signed: false }, bytes, span)?;
                self.sink.scalar(Scalar::Bool(value == 1), &ty.label, span);
            }
            Custom::Hex => self.hex(ty, bytes, span)?,
            Custom::Time(int, places) => self.time(ty, read_int(int, bytes, span)?, places, span),
            _ => self.name(ty, unsigned(&bytes[span.range()]), custom == Custom::Method, span),
        }
        Ok(())
    }

    fn name(&mut self, ty: &Type, number: u64, is_method: bool, span: Span) {
        let accounts = self.catalog.accounts;
        let spell = |_: &_| {
            if is_method { method_name(number) } else { accounts.name(number) }.map(Into::into)
        };
        if let Some(name) = self.names.get((number, is_method), spell) {
            return emit_text(self.sink, &mut self.map_key, Scalar::Escaped(name), ty, span);
        }
        let (digits, place) = (names::as_hex(number), self.whereabouts());
        self.warnings.example(("name", is_method), || match is_method {
            true => format!("no method name has the number {digits}, at {place}"),
            false => format!(
                "no {} account name has the number {digits}, at {place}; try another \
                 --account-names",
                accounts.option_name()
            ),
        });
        self.text(Scalar::Escaped(&digits), ty, span);
    }

    fn time(&mut self, ty: &Type, ticks: i128, places: u32, span: Span) {
        let split = |ticks: i64| {
            if places == 0 {
                (ticks, 0)
            } else {
                (ticks.div_euclid(1_000_000), ticks.rem_euclid(1_000_000) as u32)
            }
        };
        match i64::try_from(ticks)
            .ok()
            .map(split)
            .and_then(|(seconds, fraction)| Timestamp::new(seconds, fraction, places as usize))
        {
            Some(time) => self.text(Scalar::Escaped(time.as_str()), ty, span),
            None => {
                let place = self.whereabouts();
                self.warnings.example("time", || {
                    format!(
                        "the time at {place} is outside the years 0000 to 9999, and is shown as a \
                         number"
                    )
                });
                self.text(Scalar::Decimal(&ticks.to_string()), ty, span);
            }
        }
    }

    #[inline]
    pub(super) fn string(&mut self, ty: &Type, bytes: &[u8], span: Span) {
        if S::IS_DISCARDING {
            return;
        }
        let content = &bytes[span.range()];
        if let Some(plain) = json_text::as_plain(content) {
            return self.text(Scalar::Escaped(plain), ty, span);
        }
        match str::from_utf8(content) {
            Ok(text) => self.text(Scalar::Text(text), ty, span),
            Err(_) => {
                let place = self.whereabouts();
                self.warnings.example("utf-8", || {
                    format!(
                        "the string at {place} is not valid UTF-8, and is shown with `?`: {}",
                        quote_bytes(content)
                    )
                });
                let text: String = content
                    .utf8_chunks()
                    .map(|chunk| chunk.valid().to_owned() + &"?".repeat(chunk.invalid().len()))
                    .collect();
                self.text(Scalar::Text(&text), ty, span);
            }
        }
    }

    /// The bytes of a fixed-size value, or the content of a container. They are still validated.
    pub(super) fn hex(&mut self, ty: &'a Type, bytes: &[u8], span: Span) -> Result<()> {
        let types = &self.catalog.types;
        let is_always_valid = match ty.wire {
            Wire::List(element) | Wire::Array(element, _) => {
                matches!(types[element].wire, Wire::Int(Int { bits: 8, .. }))
            }
            _ => false,
        };
        if !is_always_valid {
            self.silently(|trial| {
                trial.plain_content(ty, span, &mut Heap::new(&bytes[..span.end], span.end))
            })?;
        }
        self.text(Scalar::Bytes(&bytes[span.range()], Spelling::UpperHex), ty, span);
        Ok(())
    }

    /// What `hex` stands for, read as if there were no Custom.
    fn plain_content(&mut self, ty: &Type, span: Span, heap: &mut Heap<'_>) -> Result<()> {
        let types = &self.catalog.types;
        self.enter(span.start)?;
        match &ty.wire {
            Wire::Int(int) => {
                read_int(*int, heap.bytes, span)?;
            }
            Wire::List(element) | Wire::Array(element, _) => self.elements(*element, span, heap)?,
            Wire::FracPack(inner) => self.within(*inner, heap.bytes, span)?,
            _ => {
                ty.members().iter().try_fold(span.start, |at, member| {
                    self.fixed(&types[member.type_id], heap, at)
                        .map(|()| at + types[member.type_id].slot_size())
                })?;
            }
        }
        self.leave();
        Ok(())
    }

    /// Runs `read` on a decoder that shows nothing and shares this one's limits.
    pub(super) fn silently(
        &mut self,
        read: impl FnOnce(&mut Decoder<'_, Discard>) -> Result<()>,
    ) -> Result<()> {
        let (mut sink, mut warnings) = (Discard, Warnings::default());
        let mut trial = Decoder::new(self.catalog, &mut sink, &mut warnings);
        (trial.outer_depth, trial.empty_values_left, trial.is_trial) =
            (self.outer_depth + self.path.len(), self.empty_values_left, true);
        let outcome = read(&mut trial).map_err(|error| trial.with_path(error));
        (self.has_hit_limit, self.empty_values_left) =
            (trial.has_hit_limit, trial.empty_values_left);
        outcome
    }

    /// A Struct of one Variant, whose alternatives are the curves.
    pub(super) fn key(&mut self, ty: &'a Type, prefix: &str, heap: &mut Heap<'_>) -> Result<()> {
        let Wire::Variant(curves) = &unwrapped(ty, &self.catalog.types).wire else {
            unreachable!("a key fits only a wrapped variant")
        };
        let slot = heap.take(OFFSET_SIZE, "a key's offset")?;
        self.follow(slot, heap)?;
        let tag_at = heap.position;
        let (curve, content) = self.alternative(curves, heap)?;
        let mut inside = Heap::new(&heap.bytes[..content.end], content.start);
        inside.take(self.catalog.types[curve.type_id].slot_size(), "a key")?;
        self.close(&mut inside)?;
        if !S::IS_DISCARDING {
            self.text(
                Scalar::Escaped(&keys::to_text(
                    prefix,
                    heap.bytes[tag_at],
                    &heap.bytes[content.range()],
                )),
                ty,
                content,
            );
        }
        Ok(())
    }
}

#[inline(always)]
fn emit_text(
    sink: &mut impl Sink,
    map_key: &mut Option<String>,
    value: Scalar<'_>,
    ty: &Type,
    span: Span,
) {
    match map_key {
        None => sink.scalar(value, &ty.label, span),
        Some(key) => {
            *key = key_text(value);
            sink.framing(span, format_args!("key: {key}"));
        }
    }
}

fn key_text(value: Scalar<'_>) -> String {
    match value {
        Scalar::Bytes(bytes, _) => hex::encode_upper(bytes),
        Scalar::Text(text) | Scalar::Escaped(text) | Scalar::Decimal(text) => text.to_owned(),
        _ => unreachable!("`map` fits only keys that print as strings"),
    }
}
