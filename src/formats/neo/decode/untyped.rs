//! Emits bytes and items that have no type: as nodes print them or, for people, with guesses that
//! are marked `≈`.

use super::Decoder;
use super::value::ItemReader;
use crate::diagnostic::Span;
use crate::event::{Audience, BytesFormat, Scalar, Sink};
use crate::formats::neo::address::ScriptHash;
use crate::formats::neo::item::{self, Head, Tag};
use crate::formats::neo::primitive::{INTEGER, Primitive};

/// The longest byte string that is guessed to be an integer.
const MAX_GUESSED_INTEGER_BYTES: usize = 16;

/// `bytes` as text, if a person could have typed them. Short byte strings are often valid UTF-8 by
/// chance, so they do not count.
fn as_likely_text(bytes: &[u8]) -> Option<&str> {
    str::from_utf8(bytes).ok().filter(|text| {
        text.len() >= 3 && !text.contains(char::is_control) && (text.is_ascii() || text.len() >= 8)
    })
}

impl<S: Sink> Decoder<'_, S> {
    /// Emits a whole stored value: as an item if it is exactly one, and otherwise as bytes.
    pub(super) fn untyped_value(&mut self, bytes: &[u8]) {
        if item::is_one(bytes) {
            let mut items = ItemReader::new(bytes);
            let head = self.next_head(&mut items);
            self.untyped_item(head, &mut items);
        } else {
            self.raw_bytes(bytes, |this| this.guess(bytes));
        }
    }

    /// Emits a key that no definition fits.
    pub(super) fn unclaimed_key(&mut self, key: &[u8]) {
        let rest = key.get(1..).unwrap_or_default();
        // A byte or two after the prefix is more often a second prefix than a number.
        self.raw_bytes(key, |this| {
            if as_likely_text(key).is_some() || key.len() == size_of::<ScriptHash>() {
                return this.guess(key);
            }
            this.guess(rest)
                .filter(|_| rest.len() > 1)
                .map(|guess| format!("{:02x} + {guess}", key[0]))
        });
    }

    fn raw_bytes(&mut self, bytes: &[u8], guess: impl FnOnce(&mut Self) -> Option<String>) {
        let (value, span) = (Scalar::Bytes(bytes, BytesFormat::Hex), Span::at(0, bytes.len()));
        let is_for_program = self.sink.audience() == Audience::Program;
        if is_for_program {
            self.sink.begin_object("");
            self.sink.escaped_key("$hex");
        }
        self.sink.scalar(value, "bytes", span);
        if self.sink.is_for_people()
            && let Some(guess) = guess(self)
        {
            self.sink.annotate(format_args!("≈ {guess}"));
        }
        if is_for_program {
            self.sink.end_object();
        }
    }

    /// What `bytes` may stand for: text, an address or an integer.
    fn guess(&mut self, bytes: &[u8]) -> Option<String> {
        match (as_likely_text(bytes), bytes.try_into()) {
            (Some(text), _) => Some(format!("\"{text}\"")),
            (_, Ok(hash)) => Some(self.address_text(hash).to_string()),
            _ => (1..=MAX_GUESSED_INTEGER_BYTES)
                .contains(&bytes.len())
                .then(|| INTEGER.with_decimal(bytes, str::to_owned)),
        }
    }

    pub(super) fn untyped_item(&mut self, head: Head<'_>, items: &mut ItemReader<'_>) {
        // People can tell an item's type from how it looks.
        if self.sink.audience() != Audience::Program {
            return self.item_content(head, items);
        }
        self.sink.begin_object("");
        self.sink.member("type", Scalar::Escaped(head.tag.name()));
        if head.tag != Tag::Any {
            self.sink.escaped_key("value");
            self.item_content(head, items);
        }
        self.sink.end_object();
    }

    fn item_content<'v>(&mut self, head: Head<'_>, items: &mut ItemReader<'v>) {
        let next = |this: &mut Self, items: &mut ItemReader<'v>| {
            let head = this.next_head(items);
            this.untyped_item(head, items);
        };
        match head.tag {
            Tag::Any => self.sink.scalar(Scalar::Null, "Any", head.framing),
            Tag::Boolean => self.other_primitive(Primitive::Boolean, head.bytes, head.span()),
            Tag::Integer => self.integer(INTEGER, head.bytes, head.span()),
            Tag::ByteString | Tag::Buffer => self.item_bytes(head),
            Tag::Array | Tag::Struct => self.list(head.count, |this| next(this, items)),
            Tag::Map => self.map(head.count, items, Self::untyped_item, next),
        }
    }

    fn item_bytes(&mut self, head: Head<'_>) {
        let guess = if self.sink.is_for_people() { self.guess(head.bytes) } else { None };
        // A record's cell has room for the guess or the hex, and text or an address says more.
        let is_address_in_record =
            head.bytes.len() == size_of::<ScriptHash>() && !self.table.is_empty();
        if let Some(guess) = &guess
            && self.sink.audience() == Audience::Table
            && (is_address_in_record || as_likely_text(head.bytes).is_some())
        {
            return self.sink.derived(Scalar::Remark(&format!("≈ {guess}")));
        }
        let format = match self.sink.audience() {
            Audience::Program => BytesFormat::Base64,
            Audience::Table | Audience::Hexdump => BytesFormat::Hex,
        };
        self.sink.scalar(Scalar::Bytes(head.bytes, format), head.tag.name(), head.span());
        if let Some(guess) = guess {
            self.sink.annotate(format_args!("≈ {guess}"));
        }
    }
}
