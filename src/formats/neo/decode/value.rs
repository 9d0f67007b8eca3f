//! Decodes a stored value by its declared type. The smallest part that does not match is shown
//! untyped.

use super::Decoder;
use crate::binary::Cursor;
use crate::binary::integer::Layout;
use crate::diagnostic::wording::{count, quote_bytes};
use crate::diagnostic::{Error, Span, Step};
use crate::event::{Audience, BytesFormat, Scalar, Sink};
use crate::formats::neo::address::{self, AddressText, ScriptHash};
use crate::formats::neo::item::{self, Head, Tag};
use crate::formats::neo::primitive::{INTEGER, Primitive, shortest};
use crate::formats::neo::schema::{Struct, Type};
use crate::json::escape;

/// Reads the heads of an item that `item::measure` has validated, so reading cannot fail.
pub(super) struct ItemReader<'v> {
    pub(super) value: &'v [u8],
    cursor: Cursor<'v>,
}

impl<'v> ItemReader<'v> {
    pub(super) fn new(value: &'v [u8]) -> Self {
        ItemReader { value, cursor: Cursor::new(value) }
    }

    #[inline(always)]
    pub(super) fn next(&mut self) -> Head<'v> {
        Head::read(&mut self.cursor).expect("an item is measured before it is read")
    }
}

impl<'s, S: Sink> Decoder<'s, S> {
    /// Emits a whole stored value, and returns where the bytes after its item are, if there are
    /// any.
    #[inline]
    pub(super) fn stored_value(&mut self, value_type: &'s Type, bytes: &[u8]) -> Option<Span> {
        let whole = Span::at(0, bytes.len());
        match value_type {
            Type::Unspecified => self.untyped_value(bytes),
            Type::Primitive(primitive) if self.primitive(*primitive, INTEGER, bytes, whole) => {}
            Type::Primitive(primitive) => {
                self.warn("mismatch", || {
                    mismatch(primitive.requirement(), count(bytes.len(), "byte")).at(whole)
                });
                self.untyped_value(bytes);
            }
            _ => match item::measure(bytes) {
                Ok(length) => {
                    self.next_item(value_type, &mut ItemReader::new(bytes));
                    let trailing = Some(Span::new(length, bytes.len()))
                        .filter(|trailing| trailing.len() > 0)?;
                    self.warn("trailing", || {
                        Error::invalid(format!(
                            "there are trailing bytes after the item: {}",
                            quote_bytes(&bytes[length..])
                        ))
                        .at(trailing)
                    });
                    return Some(trailing);
                }
                Err(error) => {
                    self.warn("malformed", || error);
                    self.untyped_value(bytes);
                }
            },
        }
        None
    }

    /// Emits bare bytes if the primitive accepts them, and returns whether it does.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn primitive(
        &mut self,
        primitive: Primitive,
        layout: Layout,
        bytes: &[u8],
        span: Span,
    ) -> bool {
        match primitive {
            Primitive::String => return self.string(bytes, span),
            Primitive::Address => return self.address(bytes, span),
            Primitive::Integer if primitive.accepts(bytes) => self.integer(layout, bytes, span),
            _ if primitive.accepts(bytes) => self.other_primitive(primitive, bytes, span),
            _ => return false,
        }
        true
    }

    fn string(&mut self, bytes: &[u8], span: Span) -> bool {
        let name = Primitive::String.name();
        match escape::as_safe_ascii(bytes) {
            Some(ascii) => self.sink.scalar(Scalar::Escaped(ascii), name, span),
            None if let Ok(text) = str::from_utf8(bytes) => {
                self.sink.scalar(Scalar::Text(text), name, span)
            }
            None => return false,
        }
        true
    }

    fn address(&mut self, bytes: &[u8], span: Span) -> bool {
        let Ok(hash) = bytes.try_into() else { return false };
        match self.known_addresses.and_then(|known| known.find(hash)) {
            Some(text) => self.sink.short_text(text, Primitive::Address.name(), span),
            None => {
                let text = self.address_text(hash);
                self.sink.short_text(&text, Primitive::Address.name(), span);
            }
        }
        true
    }

    pub(super) fn address_text(&mut self, hash: ScriptHash) -> AddressText {
        let known = self.known_addresses.and_then(|known| known.find(hash)).copied();
        let encode = |hash: &_| address::to_text(hash, self.address_version);
        known.unwrap_or_else(|| self.addresses.with(hash, encode, |text| *text))
    }

    pub(super) fn integer(&mut self, layout: Layout, bytes: &[u8], span: Span) {
        let name = Primitive::Integer.name();
        layout.with_decimal(bytes, |digits| self.sink.scalar(Scalar::Decimal(digits), name, span));
    }

    pub(super) fn other_primitive(&mut self, primitive: Primitive, bytes: &[u8], span: Span) {
        let name = primitive.name();
        match primitive {
            Primitive::Boolean => {
                self.sink.scalar(Scalar::Bool(bytes.iter().any(|&byte| byte != 0)), name, span)
            }
            Primitive::Hash160 | Primitive::Hash256 => {
                // Hashes are shown reversed. Both sizes are multiples of four, so this goes a word
                // at a time.
                let (mut reversed, (words, _)) = ([[0; 4]; 8], bytes.as_chunks());
                for (place, &word) in reversed.iter_mut().zip(words.iter().rev()) {
                    *place = u32::from_le_bytes(word).to_be_bytes();
                }
                let reversed = &reversed.as_flattened()[..bytes.len()];
                self.sink.scalar(Scalar::Bytes(reversed, BytesFormat::PrefixedHex), name, span);
            }
            _ => self.sink.scalar(Scalar::Bytes(bytes, BytesFormat::Hex), name, span),
        }
    }

    #[inline(always)]
    pub(super) fn next_head<'v>(&mut self, items: &mut ItemReader<'v>) -> Head<'v> {
        let head = items.next();
        let takes_framing = self.sink.audience() == Audience::Hexdump || self.sink.is_browsing();
        if takes_framing && head.tag != Tag::Any {
            self.sink.framing(
                head.framing,
                format_args!("{} of {}", head.tag.name(), head.count.max(head.bytes.len())),
            );
        }
        head
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_item(&mut self, declared: &'s Type, items: &mut ItemReader<'_>) {
        let head = self.next_head(items);
        match (declared, head.tag) {
            (Type::Unspecified, _) => self.untyped_item(head, items),
            (_, Tag::Any) => self.sink.scalar(Scalar::Null, "Any", head.framing),
            (Type::Primitive(primitive), _) => self.primitive_item(*primitive, head, items),
            _ => self.container(declared, head, items),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn primitive_item(&mut self, primitive: Primitive, head: Head<'_>, items: &mut ItemReader<'_>) {
        let is_number = matches!(primitive, Primitive::Boolean | Primitive::Integer)
            && matches!(head.tag, Tag::Boolean | Tag::Integer);
        let is_suitable = head.tag.is_bytes() || is_number;
        if !(is_suitable && self.primitive(primitive, INTEGER, head.bytes, head.span())) {
            self.fall_back(primitive.requirement(), head, items);
        }
    }

    fn container(&mut self, declared: &'s Type, head: Head<'_>, items: &mut ItemReader<'_>) {
        match declared {
            Type::Struct(id) if head.tag.is_list() && self.structs[*id].can_have(head.count) => {
                self.fields(&self.structs[*id], head.count, items)
            }
            Type::Struct(id) => self.fall_back(
                format!(
                    "{} ({})",
                    self.structs[*id].name,
                    count(self.structs[*id].fields.len(), "field")
                ),
                head,
                items,
            ),
            Type::Array(element) if head.tag.is_list() => {
                self.list(head.count, |this| this.next_item(element, items))
            }
            Type::Map(key, value) if head.tag == Tag::Map => {
                self.map(
                    head.count,
                    items,
                    |this, head, items| this.primitive_item(*key, head, items),
                    |this, items| this.next_item(value, items),
                );
            }
            _ => self.fall_back(declared.describe(self.structs), head, items),
        }
    }

    fn fields(&mut self, declared: &'s Struct, stored: usize, items: &mut ItemReader<'_>) {
        self.sink.begin_object(&declared.name);
        self.path.push(self.step);
        for field in &declared.fields[..stored] {
            self.step = Some(Step::Field(field.name.as_str()));
            self.sink.field(&field.name);
            self.next_item(&field.field_type, items);
        }
        self.step = self.path.pop().flatten();
        self.sink.end_object();
    }

    #[inline]
    pub(super) fn list(&mut self, count: usize, mut element: impl FnMut(&mut Self)) {
        self.sink.begin_array("");
        self.path.push(self.step);
        for index in 0..count {
            self.step = Some(Step::Index(index));
            element(self);
        }
        self.step = self.path.pop().flatten();
        self.sink.end_array();
    }

    /// Emits a map as a list of `{key, value}`, in stored order.
    #[inline]
    pub(super) fn map<'v>(
        &mut self,
        count: usize,
        items: &mut ItemReader<'v>,
        key: impl Fn(&mut Self, Head<'v>, &mut ItemReader<'v>),
        value: impl Fn(&mut Self, &mut ItemReader<'v>),
    ) {
        let first_key = self.map_keys.len();
        // Each key's hash sets one bit. If all the bits differ, no key is a duplicate.
        let mut seen_hashes = 0_u64;
        self.list(count, |this| {
            this.sink.begin_object("");
            this.sink.escaped_key("key");
            let head = this.next_head(items);
            let bytes = if head.tag == Tag::Integer { shortest(head.bytes) } else { head.bytes };
            this.map_keys.push((head.tag, Span::at(head.framing.end, bytes.len())));
            seen_hashes |= 1 << (cheap_hash(bytes) % u64::BITS as usize);
            key(this, head, items);
            this.sink.escaped_key("value");
            value(this, items);
            this.sink.end_object();
        });
        if (seen_hashes.count_ones() as usize) < count {
            self.warn_of_equal_keys(first_key, items.value);
        }
        self.map_keys.truncate(first_key);
    }

    /// Warns of a duplicate in the map whose keys start at `first_key` in `map_keys`.
    fn warn_of_equal_keys(&mut self, first_key: usize, value: &[u8]) {
        let identity = |(tag, span): &(Tag, Span)| (*tag, span.len(), &value[span.range()]);
        let keys = &mut self.map_keys[first_key..];
        keys.sort_unstable_by_key(identity);
        if let Some(&[_, (_, span)]) =
            keys.windows(2).find(|pair| identity(&pair[0]) == identity(&pair[1]))
        {
            self.warn("equal keys", || {
                Error::invalid(format!(
                    "a map has the key {} twice (duplicate key); a node keeps only the last",
                    quote_bytes(&value[span.range()])
                ))
                .at(span)
            });
        }
    }

    /// Warns that an item is not what was `expected`, and emits it untyped.
    #[cold]
    fn fall_back(&mut self, expected: String, head: Head<'_>, items: &mut ItemReader<'_>) {
        let size = if head.tag >= Tag::Array {
            count(head.count, "element")
        } else {
            count(head.bytes.len(), "byte")
        };
        self.warn("mismatch", || {
            mismatch(expected, format!("{} of {size}", head.tag.name())).at(head.framing)
        });
        self.untyped_item(head, items);
    }
}

impl Struct {
    fn can_have(&self, stored_fields: usize) -> bool {
        (self.required..=self.fields.len()).contains(&stored_fields)
    }
}

/// A hash of a map's key that looks only at its length and its first and last bytes.
#[inline(always)]
fn cheap_hash(key: &[u8]) -> usize {
    let end = |byte: Option<&u8>| byte.map_or(0, |&byte| usize::from(byte));
    key.len() + 3 * end(key.first()) + 5 * end(key.last())
}

fn mismatch(expected: String, found: String) -> Error {
    Error::invalid("a value does not match its type, and is shown untyped")
        .expected(expected, found)
}
