//! What the presenter needs to know of one SDK's collections.

use std::borrow::Cow;
use std::ops::Range;

use super::Presenter;
use crate::diagnostic::{Result, Span};
use crate::event::{Scalar, Sink};
use crate::formats::near::part::Part;
use crate::formats::near::storage::{KeyId, Storage, escape_bytes};

/// One SDK's collections, as the presenter sees them. The presenter decides when entries are shown,
/// and calls back through this trait to have them decoded.
pub(crate) trait Contract: Sized + Sync {
    /// A collection that a value names, with all that is needed to show it later.
    type Handle: Sync;
    /// A collection's key that is neither an index nor a member name, such as a set's element.
    type Key: Clone + Sync;

    fn info(&self, collection: &Self::Handle) -> CollectionInfo<'_>;

    /// The number of entries, if any range of them can be shown on a thread of its own; else 0.
    /// Entries are not independent if a collection or a key could be shown twice.
    fn independent_entries(&self, _collection: &Self::Handle) -> usize {
        0
    }

    /// Calls [`Presenter::entry`] for the entries at `positions`, which may reach past the last.
    /// `positions` covers the whole collection unless its entries are independent.
    fn entries<S: Sink>(
        &self,
        collection: &Self::Handle,
        positions: Range<usize>,
        out: &mut Presenter<'_, Self, S>,
    ) -> Result<()>;

    /// Tells `part` which storage keys the collection's entries are read from.
    fn note_needs(&self, collection: &Self::Handle, part: &Part<'_>);

    fn emit_key<S: Sink>(&self, key: &Self::Key, out: &mut Presenter<'_, Self, S>) -> Result<()>;

    /// Whether the values of the collection with this identity are variants of an enum.
    fn holds_variants(&self, _identity: usize) -> bool {
        false
    }

    /// Gives a hexdump the key of the state and its value.
    fn dump_state(&self, state: KeyId, storage: &Storage<'_>, sink: &mut dyn Sink);

    /// Gives a hexdump the `sources` of an entry, as they were passed to [`Presenter::entry`].
    fn dump_entry(
        &self,
        identity: usize,
        sources: &[Option<KeyId>],
        storage: &Storage<'_>,
        sink: &mut dyn Sink,
    );
}

/// Gives a hexdump a key and its value, each in one piece.
pub(super) fn dump_whole(id: KeyId, storage: &Storage<'_>, sink: &mut dyn Sink) {
    for (name, bytes) in [("key", storage.key(id)), ("value", storage.value(id))] {
        sink.source("", bytes);
        sink.escaped_key(name);
        sink.scalar(Scalar::Remark(&escape_bytes(bytes)), "", Span::at(0, bytes.len()));
    }
}

/// How a collection is written in the document.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Form {
    /// An array of values.
    List,
    /// An array of keys.
    Set,
    /// An object with a member for each entry.
    Object,
    /// An array of `[key, value]`, for keys that cannot name a member.
    Pairs,
}

/// What is known of a collection without reading its entries.
#[derive(Clone, Copy)]
pub(crate) struct CollectionInfo<'c> {
    pub(crate) kind: &'static str,
    pub(crate) prefix: &'c str,
    pub(crate) form: Form,
    /// A number from 0 that two descriptors share if they name the same entries.
    pub(crate) identity: usize,
}

/// What identifies an entry in its collection, or an element in its array.
#[derive(Clone)]
pub(crate) enum Key<'k, K> {
    Index(u64),
    /// A member name, with JSON's escapes and without its quotes.
    Name(Cow<'k, str>),
    Value(K),
}

impl<K: Clone> Key<'_, K> {
    pub(super) fn to_owned(&self) -> Key<'static, K> {
        match self {
            Key::Index(index) => Key::Index(*index),
            Key::Name(name) => Key::Name(name.to_string().into()),
            Key::Value(value) => Key::Value(value.clone()),
        }
    }
}
