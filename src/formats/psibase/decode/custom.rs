//! Decoding the Custom types that print as one scalar: bools, strings, hex, names, times and keys.
//!
//! A Custom changes how a value prints, and never its bytes.

use super::Decoder;
use super::heap::{Heap, read_int, unsigned};
use crate::binary::timestamp::{self, Timestamp};
use crate::binary::{Memo, ShortText};
use crate::diagnostic::wording::quote_bytes;
use crate::diagnostic::{Result, Span};
use crate::event::{BytesFormat, Scalar, Sink};
use crate::formats::psibase::names::{self, AccountEncoding, looks_legacy, method_name};
use crate::formats::psibase::public_key;
use crate::formats::psibase::types::{FastPath, Int, OFFSET_SIZE, Type, Wire, unwrapped};
use crate::json::escape;

/// The size of an account's or a method's number.
pub(super) const NUMBER_SIZE: usize = 8;

/// Names by number, first of accounts and then of methods: names repeat, and are slow to compute.
/// The entry is `None` for a number that may need a warning, or whose name is too long to store.
pub(super) type NameCache = [Memo<NUMBER_SIZE, Option<ShortText<22>>>; 2];

impl<'a, S: Sink> Decoder<'a, S> {
    /// Emits a value that prints as a string, which may be the key of a map's entry.
    #[inline(always)]
    pub(super) fn text(&mut self, value: Scalar<'_>, ty: &Type, span: Span) {
        match self.map_key {
            None => self.sink.scalar(value, &ty.label, span),
            Some(_) => self.set_map_key(value, span),
        }
    }

    #[inline(always)]
    fn short_text<const N: usize>(&mut self, text: &ShortText<N>, ty: &Type, span: Span) {
        match self.map_key {
            None => self.sink.short_text(text, &ty.label, span),
            Some(_) => self.set_map_key(Scalar::Escaped(text.as_str()), span),
        }
    }

    /// Keeps a value as the key of the map entry that is being read, instead of emitting it.
    #[cold]
    fn set_map_key(&mut self, value: Scalar<'_>, span: Span) {
        let key = self.map_key.insert(key_text(value));
        self.sink.framing(span, format_args!("key: {key}"));
    }

    #[inline(always)]
    pub(super) fn bool(&mut self, ty: &Type, bytes: &[u8], at: usize) -> Result<()> {
        let span = Span::at(at, 1);
        let value = read_int(Int { bits: 1, is_signed: false }, bytes, span)?;
        self.sink.scalar(Scalar::Bool(value == 1), &ty.label, span);
        Ok(())
    }

    /// Emits the name of the account number, or method number, at `at`.
    #[inline]
    pub(super) fn name<const IS_METHOD: bool>(&mut self, ty: &Type, bytes: &[u8], at: usize) {
        let span = Span::at(at, NUMBER_SIZE);
        let (number, catalog) = (unsigned(&bytes[span.range()]), self.catalog);
        let compute_name =
            move || if IS_METHOD { method_name(number) } else { catalog.accounts.name(number) };
        let cache = &mut self.names[usize::from(IS_METHOD)];
        let try_emit = |name: &Option<ShortText<_>>| match (name, &self.map_key) {
            (Some(name), None) => {
                self.sink.short_text(name, &ty.label, span);
                Ok(())
            }
            _ => Err(*name),
        };
        let entry = |_: &_| {
            let is_doubtful =
                !IS_METHOD && catalog.assumes_current_accounts && looks_legacy(number);
            if is_doubtful { None } else { ShortText::new(&compute_name()?) }
        };
        match cache.with(number.to_le_bytes(), entry, try_emit) {
            Ok(()) => {}
            Err(Some(key)) => self.short_text(&key, ty, span),
            Err(None) => self.uncached_name(ty, compute_name(), number, IS_METHOD, span),
        }
    }

    /// Emits a name that the cache does not hold or, with a warning, a number that has no name.
    #[cold]
    fn uncached_name(
        &mut self,
        ty: &Type,
        name: Option<String>,
        number: u64,
        is_method: bool,
        span: Span,
    ) {
        if let Some(name) = name {
            if !is_method && ty.is_of_service {
                self.warn_if_legacy(number);
            }
            return self.text(Scalar::Escaped(&name), ty, span);
        }
        let accounts = self.catalog.accounts;
        let (digits, location) = (names::as_hex(number), self.location());
        self.warnings.example(("name", is_method), || match is_method {
            true => format!("no method name has the number {digits}, at {location}"),
            false => format!(
                "no {} account name has the number {digits}, at {location}; try another \
                 --account-names",
                accounts.option_name()
            ),
        });
        self.text(Scalar::Escaped(&digits), ty, span);
    }

    /// Warns if an account's number is more likely a legacy name than the name that it prints as.
    pub(super) fn warn_if_legacy(&mut self, number: u64) {
        if self.catalog.assumes_current_accounts
            && looks_legacy(number)
            && let Some(legacy) = AccountEncoding::Legacy.name(number)
        {
            self.warnings.once("legacy names", || {
                let printed = AccountEncoding::Current.name(number).unwrap_or_default();
                format!(
                    "account names such as `{printed}` look like those of psibase 0.23 or earlier; \
                     with --account-names legacy, that one is `{legacy}`"
                )
            });
        }
    }

    pub(super) fn microseconds(&mut self, ty: &Type, bytes: &[u8], at: usize) {
        let span = Span::at(at, 8);
        let ticks = unsigned(&bytes[span.range()]) as i64;
        match format_time(ticks, 6) {
            Some(time) => self.short_text(&time, ty, span),
            None => self.time_as_number(ty, ticks.into(), span),
        }
    }

    pub(super) fn time(
        &mut self,
        ty: &Type,
        int: Int,
        decimals: u32,
        bytes: &[u8],
        span: Span,
    ) -> Result<()> {
        let ticks = read_int(int, bytes, span)?;
        if !self.sink.is_discarding() {
            match i64::try_from(ticks).ok().and_then(|ticks| format_time(ticks, decimals)) {
                Some(time) => self.short_text(&time, ty, span),
                None => self.time_as_number(ty, ticks, span),
            }
        }
        Ok(())
    }

    #[cold]
    fn time_as_number(&mut self, ty: &Type, ticks: i128, span: Span) {
        let location = self.location();
        self.warnings.example("time", || {
            format!(
                "the time at {location} is outside the years 0000 to 9999, and is shown as a number"
            )
        });
        self.text(Scalar::Decimal(&ticks.to_string()), ty, span);
    }

    #[inline]
    pub(super) fn string(&mut self, ty: &Type, bytes: &[u8], span: Span) {
        if self.sink.is_discarding() {
            return;
        }
        let content = &bytes[span.range()];
        match escape::as_safe_ascii(content) {
            Some(ascii) => self.text(Scalar::Escaped(ascii), ty, span),
            None => self.other_string(ty, content, span),
        }
    }

    /// Emits a string that needs escaping, is not ASCII, or is not even UTF-8.
    fn other_string(&mut self, ty: &Type, content: &[u8], span: Span) {
        match str::from_utf8(content) {
            Ok(text) => self.text(Scalar::Text(text), ty, span),
            Err(_) => {
                let location = self.location();
                self.warnings.example("utf-8", || {
                    format!(
                        "the string at {location} is not valid UTF-8, and is shown with `?`: {}",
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

    /// Emits a fixed-size value, or a container's content, as hex, after validating it by its type.
    pub(super) fn hex(&mut self, ty: &'a Type, bytes: &[u8], span: Span) -> Result<()> {
        if !matches!(ty.fast_path, FastPath::ByteArray | FastPath::ByteList) {
            self.dry_run(|decoder| {
                decoder.validate_hex_content(ty, span, &mut Heap::new(&bytes[..span.end], span.end))
            })?;
        }
        self.hex_text(ty, bytes, span);
        Ok(())
    }

    #[inline]
    pub(super) fn hex_text(&mut self, ty: &Type, bytes: &[u8], span: Span) {
        if !self.sink.is_discarding() {
            self.text(Scalar::Bytes(&bytes[span.range()], BytesFormat::UpperHex), ty, span);
        }
    }

    /// Reads the bytes of a `hex` value as the underlying type, as if there were no Custom.
    fn validate_hex_content(&mut self, ty: &Type, span: Span, heap: &mut Heap<'_>) -> Result<()> {
        let types = &self.catalog.types;
        self.enter(span.start)?;
        match &ty.wire {
            Wire::Int(int) => {
                read_int(*int, heap.bytes, span)?;
            }
            Wire::List(element) | Wire::Array(element, _) => self.elements(*element, span, heap)?,
            Wire::FracPack(inner) => self.value_in_span(*inner, heap.bytes, span)?,
            _ => {
                ty.members().iter().try_fold(span.start, |at, member| {
                    self.slot(&types[member.type_id], at, heap)
                        .map(|()| at + types[member.type_id].slot_size())
                })?;
            }
        }
        self.leave();
        Ok(())
    }

    /// Reads a key or a signature: a Struct of one Variant, whose alternatives are the curves.
    pub(super) fn key_or_signature(
        &mut self,
        ty: &'a Type,
        prefix: &str,
        heap: &mut Heap<'_>,
    ) -> Result<()> {
        let Wire::Variant(curves) = &unwrapped(ty, &self.catalog.types).wire else {
            unreachable!("a key fits only a wrapped variant")
        };
        let slot = heap.take(OFFSET_SIZE, "a key's offset")?;
        self.follow(slot, heap)?;
        let tag_at = heap.position;
        let (curve, content) = self.alternative(curves, heap)?;
        let mut inside = Heap::new(&heap.bytes[..content.end], content.start);
        inside.take(self.catalog.types[curve.type_id].slot_size(), "a key")?;
        self.expect_end(&mut inside)?;
        if !self.sink.is_discarding() {
            self.text(
                Scalar::Escaped(&public_key::to_text(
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

/// Formats a time of `ticks` units since 1970, where a unit is a second over 10 to the `decimals`.
#[inline(always)]
fn format_time(ticks: i64, decimals: u32) -> Option<Timestamp> {
    let per_second = 10_i64.pow(decimals);
    let fraction = ticks.rem_euclid(per_second) as u32;
    timestamp::format(ticks.div_euclid(per_second), fraction, decimals as usize)
}

fn key_text(value: Scalar<'_>) -> String {
    match value {
        Scalar::Bytes(bytes, _) => hex::encode_upper(bytes),
        Scalar::Text(text) | Scalar::Escaped(text) | Scalar::Decimal(text) => text.to_owned(),
        _ => unreachable!("`map` fits only keys that print as strings"),
    }
}
