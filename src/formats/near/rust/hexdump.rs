//! Gives each field of a stored key or value its own bytes, for `-o hexdump`.
//!
//! Decoded values keep no offsets, since no other view needs them. So the bytes are read again
//! here, straight into the sink. A fault only ends the reading: the sink marks the rest as not
//! decoded, and the first reading reports the cause.

use super::borsh::{Descriptor, DescriptorPart, Reader, Value, byte_vector, flag};
use super::collection::{Family, Hasher, Kind};
use super::leaf;
use super::types::{CollectionType, Fields, Schema, Type, TypeId};
use crate::diagnostic::wording::count;
use crate::diagnostic::{Result, Span};
use crate::event::{Scalar, Sink};
use crate::formats::near::storage::{KeyId, Storage, escape_bytes};

/// The size of the length before a string or a `Vec`.
const LENGTH_SIZE: usize = 4;

pub(super) struct Hexdump<'s, 'b> {
    pub(super) schema: &'b Schema,
    pub(super) storage: &'b Storage<'b>,
    pub(super) sink: &'s mut dyn Sink,
}

impl<'b> Hexdump<'_, 'b> {
    /// Shows a key that is fixed, as that of the state is, and its value.
    pub(super) fn fixed_key(&mut self, id: KeyId, declared: TypeId) {
        let key = self.storage.key(id);
        self.read("key", key, |walk| {
            walk.sink.scalar(Scalar::Remark(&escape_bytes(key)), "", Span::at(0, key.len()));
            Ok(())
        });
        self.read("value", self.storage.value(id), |walk| walk.value(declared));
    }

    /// Shows the keys of one entry. They are its slot (in a lookup or a lazy value, its only key),
    /// the key of its value, and the key of its index.
    pub(super) fn entry(&mut self, descriptor: &Descriptor<'b>, sources: &[Option<KeyId>]) {
        let (collection, storage) = (descriptor.collection, self.storage);
        let [slot, value, index] = std::array::from_fn(|at| sources.get(at).copied().flatten());
        match slot {
            Some(id) if collection.kind.is_lazy() => self.fixed_key(id, collection.value),
            Some(id) if collection.kind.is_lookup() => {
                self.named_key(id, descriptor);
                if collection.kind.is_map() {
                    self.read("value", storage.value(id), |walk| walk.value(collection.value));
                }
            }
            Some(id) => {
                self.slot_key(id, collection);
                self.read("value", storage.value(id), |walk| walk.slot(collection));
            }
            None => {}
        }
        if let Some(id) = value {
            match (collection.family, collection.kind) {
                (Family::Collections, Kind::UnorderedMap) => self.slot_key(id, collection),
                _ => self.named_key(id, descriptor),
            }
            self.read("value", storage.value(id), |walk| {
                walk.value(collection.value)?;
                if collection.family == Family::Store && collection.kind != Kind::TreeMap {
                    walk.number(collection.width(), "slot")?;
                }
                Ok(())
            });
        }
        if let Some(id) = index {
            self.named_key(id, descriptor);
            self.read("value", storage.value(id), |walk| walk.number(collection.width(), "slot"));
        }
    }

    /// Shows a key that is a prefix and an index.
    fn slot_key(&mut self, id: KeyId, collection: CollectionType) {
        let key = self.storage.key(id);
        self.read("key", key, |walk| {
            walk.prefix(key.len().saturating_sub(collection.width()))?;
            walk.number(collection.width(), "slot")
        });
    }

    /// Shows a key that is made of a prefix and the entry's own key.
    fn named_key(&mut self, id: KeyId, descriptor: &Descriptor<'b>) {
        let key = self.storage.key(id);
        self.read("key", key, |walk| match descriptor.collection.hasher {
            Hasher::Identity => {
                walk.prefix(descriptor.prefix.len())?;
                walk.value(descriptor.collection.key)
            }
            hasher => {
                let meaning = format_args!("{hasher:?} of prefix and key");
                walk.sink.framing(Span::at(0, key.len()), meaning);
                Ok(())
            }
        });
    }

    fn read(
        &mut self,
        name: &str,
        bytes: &'b [u8],
        content: impl FnOnce(&mut Walk<'_, 'b>) -> Result<()>,
    ) {
        self.sink.source("", bytes);
        let reader = Reader::new(self.schema, bytes);
        let mut walk = Walk { schema: self.schema, reader, sink: self.sink };
        let _reported_elsewhere = walk.member(name, content);
    }
}

/// The reading of one key or value.
struct Walk<'s, 'b> {
    schema: &'b Schema,
    reader: Reader<'b>,
    sink: &'s mut dyn Sink,
}

impl<'b> Walk<'_, 'b> {
    fn value(&mut self, id: TypeId) -> Result<()> {
        let start = self.reader.enter()?;
        let outcome = self.content(id);
        self.reader.leave(start, outcome)
    }

    fn content(&mut self, id: TypeId) -> Result<()> {
        let (schema, start) = (self.schema, self.reader.cursor.position());
        match &schema.types[id] {
            Type::Option(inner) => {
                if flag(&mut self.reader.cursor, "an Option's tag")? {
                    self.framing(start, "Some");
                    return self.value(*inner);
                }
                self.sink.scalar(Scalar::Null, "Option", self.reader.cursor.since(start));
                Ok(())
            }
            &Type::Sequence(element) => {
                let length = self.count("element")?;
                self.repeated(element, length)
            }
            &Type::Array(element, length) => self.repeated(element, length),
            Type::Tuple(members) => self.array(members.len(), &|walk, at| walk.value(members[at])),
            &Type::Map(key, value) => {
                let length = self.count("entry")?;
                self.array(length, &|walk, _| {
                    walk.member("key", |walk| walk.value(key))?;
                    walk.member("value", |walk| walk.value(value))
                })
            }
            Type::Struct(_, fields) => self.fields(fields),
            Type::Enum(name, variants) => {
                let variant = self.reader.variant(name, variants)?;
                if variant.fields.list.is_empty() {
                    let span = self.reader.cursor.since(start);
                    self.sink.scalar(Scalar::Remark(variant.name.as_str()), name.as_str(), span);
                    return Ok(());
                }
                self.framing(start, &format!("{name}::{}", variant.name));
                self.member(variant.name.as_str(), |walk| walk.fields(&variant.fields))
            }
            Type::Collection(collection) => self.descriptor(*collection),
            _ => self.leaf(id),
        }
    }

    fn leaf(&mut self, id: TypeId) -> Result<()> {
        let start = self.reader.cursor.position();
        let value = self.reader.content(&self.schema.types[id])?;
        let mut span = self.reader.cursor.since(start);
        let has_length = match self.schema.types[id] {
            Type::BytesAsText(_, inner) => matches!(self.schema.types[inner], Type::Sequence(_)),
            ref other => matches!(other, Type::String),
        };
        // An empty string has no bytes but those of its length.
        if has_length && span.len() > LENGTH_SIZE {
            span = Span::new(start + LENGTH_SIZE, span.end);
            self.sink.framing(Span::at(start, LENGTH_SIZE), format_args!("length {}", span.len()));
        }
        leaf::emit(&value, &self.schema.describe(id), span, self.sink);
        Ok(())
    }

    fn count(&mut self, noun: &str) -> Result<usize> {
        let (start, length) = (self.reader.cursor.position(), self.reader.count()?);
        self.framing(start, &count(length, noun));
        Ok(length)
    }

    /// Shows `length` values of one type. Bytes share a row.
    fn repeated(&mut self, element: TypeId, length: usize) -> Result<()> {
        if length == 0 || !self.schema.types[element].is_byte() {
            return self.array(length, &|walk, _| walk.value(element));
        }
        let start = self.reader.cursor.position();
        let bytes = Value::Bytes(self.reader.cursor.take(length as u64, "an array")?);
        leaf::emit(&bytes, "[u8]", self.reader.cursor.since(start), self.sink);
        Ok(())
    }

    fn array(
        &mut self,
        length: usize,
        element: &dyn Fn(&mut Self, usize) -> Result<()>,
    ) -> Result<()> {
        self.sink.begin_array("");
        let outcome = (0..length).try_for_each(|index| {
            // An object of its own puts the index in the path of an element's framing too.
            self.sink.begin_object("");
            let outcome = element(self, index);
            self.sink.end_object();
            outcome
        });
        self.sink.end_array();
        outcome
    }

    fn fields(&mut self, fields: &Fields) -> Result<()> {
        match &fields.list[..] {
            list if fields.are_named => list.iter().try_for_each(|field| {
                self.member(field.name.as_str(), |walk| walk.value(field.type_id))
            }),
            [only] => self.value(only.type_id),
            list => self.array(list.len(), &|walk, at| walk.value(list[at].type_id)),
        }
    }

    // What the SDK's collections store for themselves.

    fn descriptor(&mut self, collection: CollectionType) -> Result<()> {
        collection.descriptor_parts().iter().try_for_each(|part| match part {
            DescriptorPart::Prefix => self.stored_prefix("prefix"),
            DescriptorPart::Root => self.number(collection.width(), "root"),
            DescriptorPart::OptionalRoot => self.link(collection.width(), "root"),
            DescriptorPart::Slots => self.vector(collection, "slot prefix"),
            DescriptorPart::Values => self.vector(collection, "value prefix"),
        })
    }

    fn vector(&mut self, collection: CollectionType, prefix_name: &str) -> Result<()> {
        if collection.has_free_list() {
            self.link(collection.width(), "first vacant slot")?;
            self.number(collection.width(), "occupied slots")?;
        }
        self.number(collection.width(), "length")?;
        self.stored_prefix(prefix_name)
    }

    fn slot(&mut self, collection: CollectionType) -> Result<()> {
        let width = collection.width();
        if collection.has_free_list() {
            let is_vacant = flag(&mut self.reader.cursor, "a slot's tag")?;
            self.framing(0, if is_vacant { "vacant" } else { "occupied" });
            if is_vacant {
                return self.link(width, "next vacant slot");
            }
        }
        if (collection.family, collection.kind) == (Family::Collections, Kind::TreeMap) {
            self.number(width, "node")?;
        }
        self.value(collection.key)?;
        if collection.kind == Kind::TreeMap {
            self.link(width, "left child")?;
            self.link(width, "right child")?;
            self.number(width, "height")?;
        }
        Ok(())
    }

    fn number(&mut self, width: usize, name: &str) -> Result<()> {
        let start = self.reader.cursor.position();
        let number = self.reader.cursor.unsigned(width, name)?;
        self.framing(start, &format!("{name} {number}"));
        Ok(())
    }

    /// Shows the index of a slot, which may be absent.
    fn link(&mut self, width: usize, name: &str) -> Result<()> {
        let start = self.reader.cursor.position();
        let meaning = match flag(&mut self.reader.cursor, "an Option's tag")? {
            true => format!("{name} {}", self.reader.cursor.unsigned(width, name)?),
            false => format!("no {name}"),
        };
        self.framing(start, &meaning);
        Ok(())
    }

    fn stored_prefix(&mut self, name: &str) -> Result<()> {
        let (start, prefix) =
            (self.reader.cursor.position(), byte_vector(&mut self.reader.cursor)?);
        self.framing(start, &format!("{name} \"{}\"", escape_bytes(prefix)));
        Ok(())
    }

    /// Shows the first `length` bytes of a key.
    fn prefix(&mut self, length: usize) -> Result<()> {
        let prefix = self.reader.cursor.take(length as u64, "a prefix")?;
        self.framing(0, &format!("prefix \"{}\"", escape_bytes(prefix)));
        Ok(())
    }

    /// Gives the bytes from `start` up to the current position a `meaning`.
    fn framing(&mut self, start: usize, meaning: &str) {
        self.sink.framing(self.reader.cursor.since(start), format_args!("{meaning}"));
    }

    /// Adds `name` to the path of all rows that `content` makes, and takes it off even after a fault.
    fn member(&mut self, name: &str, content: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        self.sink.begin_object("");
        self.sink.key(name);
        self.sink.begin_object("");
        let outcome = content(self);
        self.sink.end_object();
        self.sink.end_object();
        outcome
    }
}
