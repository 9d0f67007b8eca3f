//! Checks a field's bytes against its type, and emits them as a value.

use sha3::{Digest, Keccak256};

use crate::binary::integer::Layout;
use crate::binary::{Memo, ShortText};
use crate::diagnostic::wording::{count, quote_bytes};
use crate::diagnostic::{Error, Result, Span, Warnings};
use crate::event::{Audience, BytesFormat, Scalar, Sink};
use crate::formats::store::field_type::{FieldType, StaticType};
use crate::formats::store::log::Address;
use crate::formats::store::table::Field;
use crate::formats::store::word::ResourceId;

/// The widest integer that is printed as a JSON number, as in MUD. A wider one is printed as a
/// string, because a JavaScript number cannot hold it exactly.
const MAX_JSON_NUMBER_BYTES: usize = 6;

/// Checks that `bytes` can be a value of `field_type`. The contract stores bytes without checking.
#[inline]
pub(super) fn check_fit(field_type: FieldType, bytes: &[u8]) -> Result<()> {
    let misfit = |expected: String, found: String| {
        Err(Error::invalid("a field does not fit its type").expected(expected, found))
    };
    match field_type {
        FieldType::Static(static_type) if bytes.len() != static_type.size() => misfit(
            format!("{} for {field_type}", count(static_type.size(), "byte")),
            bytes.len().to_string(),
        ),
        FieldType::Array(element) if !bytes.len().is_multiple_of(element.size()) => misfit(
            format!("a multiple of {} for {field_type}", count(element.size(), "byte")),
            bytes.len().to_string(),
        ),
        FieldType::Static(StaticType::Bool) | FieldType::Array(StaticType::Bool)
            if bytes.iter().any(|&byte| byte > 1) =>
        {
            misfit("a bool of 0 or 1".to_owned(), quote_bytes(bytes))
        }
        _ => Ok(()),
    }
}

/// Remembers the checksummed text of addresses, since each checksum costs a Keccak hash.
pub(crate) type AddressCache = Memo<20, AddressText>;
type AddressText = ShortText<42>;

/// Emits field values to a sink, with the warnings and the address cache that they share.
pub(super) struct FieldWriter<'a, S> {
    pub(super) sink: &'a mut S,
    pub(super) warnings: &'a mut Warnings,
    pub(super) addresses: AddressCache,
}

impl<'a, S: Sink> FieldWriter<'a, S> {
    pub(super) fn new(sink: &'a mut S, warnings: &'a mut Warnings) -> Self {
        FieldWriter { sink, warnings, addresses: Memo::default() }
    }

    /// Emits a field that has passed [`check_fit`]. `table` names its table in warnings, and `at`
    /// is the offset of `bytes` in the sink's current source.
    #[inline]
    pub(super) fn value(&mut self, table: &str, field: &Field, bytes: &[u8], at: usize) {
        let (type_name, span) = (field.type_name.as_str(), Span::at(at, bytes.len()));
        match field.field_type {
            FieldType::Static(static_type) => {
                match self.sink.is_for_people().then(|| readable_name(field, bytes)).flatten() {
                    Some(text) if self.sink.is_browsing() => {
                        self.static_value(static_type, type_name, bytes, span);
                        self.sink.annotate(format_args!("{text}"));
                    }
                    Some(text) => self.sink.scalar(Scalar::Remark(&text), type_name, span),
                    None => self.static_value(static_type, type_name, bytes, span),
                }
            }
            FieldType::Array(element) => {
                let type_name = type_name.trim_end_matches("[]");
                self.sink.begin_array(type_name);
                for (index, bytes) in bytes.chunks_exact(element.size()).enumerate() {
                    self.static_value(
                        element,
                        type_name,
                        bytes,
                        Span::at(at + index * bytes.len(), bytes.len()),
                    );
                }
                self.sink.end_array();
            }
            FieldType::Bytes => {
                self.sink.scalar(Scalar::Bytes(bytes, BytesFormat::PrefixedHex), type_name, span)
            }
            FieldType::String => {
                let text = String::from_utf8_lossy(bytes);
                if matches!(text, std::borrow::Cow::Owned(_)) {
                    self.warnings.once((table, "utf-8"), || {
                        format!(
                            "{table}: `{}` is not valid UTF-8, and is shown with U+FFFD: {}",
                            field.name,
                            quote_bytes(bytes)
                        )
                    });
                }
                self.sink.scalar(Scalar::Text(&text), type_name, span);
            }
        }
    }

    #[inline]
    fn static_value(&mut self, static_type: StaticType, type_name: &str, bytes: &[u8], span: Span) {
        let layout =
            Layout { is_big_endian: true, is_signed: matches!(static_type, StaticType::Int(_)) };
        match (static_type, bytes.first_chunk()) {
            (StaticType::Bool, _) => self.sink.scalar(Scalar::Bool(bytes == [1]), type_name, span),
            (StaticType::Address, Some(address)) => self.address(address, span),
            (StaticType::Bytes(_) | StaticType::Address, _) => {
                self.sink.scalar(Scalar::Bytes(bytes, BytesFormat::PrefixedHex), type_name, span);
                if (self.sink.audience() == Audience::Table || self.sink.is_browsing())
                    && let Some(text) = padded_text(bytes)
                {
                    self.sink.annotate(format_args!("≈ {text:?}"));
                }
            }
            (StaticType::Uint(size) | StaticType::Int(size), _) => {
                layout.with_decimal(bytes, |digits| {
                    self.sink.scalar(
                        if size <= MAX_JSON_NUMBER_BYTES {
                            Scalar::Number(digits)
                        } else {
                            Scalar::Decimal(digits)
                        },
                        type_name,
                        span,
                    );
                })
            }
        }
    }

    pub(super) fn address(&mut self, address: &Address, span: Span) {
        self.addresses
            .with(*address, checksummed, |text| self.sink.short_text(text, "address", span));
    }

    /// Emits undecoded bytes as the member `name`. A hexdump shows them as a block of their own.
    pub(super) fn raw_part(&mut self, name: &str, bytes: &[u8]) {
        self.sink.source(name, bytes);
        self.sink.escaped_key(name);
        self.sink.scalar(
            Scalar::Bytes(bytes, BytesFormat::PrefixedHex),
            "bytes",
            Span::at(0, bytes.len()),
        );
    }
}

/// What a person would rather read than a number or hex: an enum's member, or a resource's label.
#[inline]
fn readable_name(field: &Field, bytes: &[u8]) -> Option<String> {
    match (field.members(), bytes) {
        (Some(members), &[number]) => {
            members.get(usize::from(number)).map(|member| format!("{member} ({number})"))
        }
        // A registration does not say which words are ResourceIds, but random bytes hardly ever
        // look like one.
        _ if field.field_type == FieldType::Static(StaticType::Bytes(32)) => {
            ResourceId(bytes.try_into().ok()?).typed_label()
        }
        _ => None,
    }
}

/// The text in a `bytesN` that looks like a short string, which Solidity pads with zeros.
fn padded_text(bytes: &[u8]) -> Option<&str> {
    let (text, padding) = bytes.split_at(bytes.iter().position(|&byte| byte == 0)?);
    let is_text = text.len() >= 3 && text.iter().all(|byte| matches!(byte, b' '..=b'~'));
    str::from_utf8(text).ok().filter(|_| is_text && padding.iter().all(|&byte| byte == 0))
}

/// An address with its EIP-55 checksum: a letter is a capital if the digit at the same position in
/// the hash of the lower-case address is 8 or more.
pub(super) fn checksummed(address: &Address) -> AddressText {
    let mut text = [b'0'; 42];
    text[1] = b'x';
    let digits = &mut text[2..];
    digits.copy_from_slice(const_hex::Buffer::<20>::new().format(address).as_bytes());
    let hash = Keccak256::digest(&digits);
    for ([high, low], byte) in digits.as_chunks_mut().0.iter_mut().zip(hash) {
        let cased =
            |digit: u8, bit| if byte & bit == 0 { digit } else { digit.to_ascii_uppercase() };
        (*high, *low) = (cased(*high, 0x80), cased(*low, 0x08));
    }
    ShortText::of_first(text.len(), text)
}
