//! What the presenter needs to know of one SDK's collections.

use std::borrow::Cow;
use std::ops::Range;

use super::Presenter;
use crate::diagnostic::Result;
use crate::event::Sink;

/// One SDK's values and collections.
pub(crate) trait Contract: Sized + Sync {
    /// A collection that a value names, with all that is needed to show it later.
    type Handle: Sync;
    /// A key that is neither an index nor a name.
    type Key: Clone + Sync;

    fn info(&self, collection: &Self::Handle) -> CollectionInfo<'_>;

    /// How many entries the collection has, if any run of them can be shown alone; else 0.
    /// Entries are not independent if a collection or a key could be shown twice.
    fn independent_entries(&self, _collection: &Self::Handle) -> usize {
        0
    }

    /// Calls [`Presenter::entry`] for the entries at `positions`, which may reach past the last.
    /// Those are all, unless the entries are independent.
    fn entries<S: Sink>(
        &self,
        collection: &Self::Handle,
        positions: Range<usize>,
        out: &mut Presenter<'_, Self, S>,
    ) -> Result<()>;

    fn emit_key<S: Sink>(&self, key: &Self::Key, out: &mut Presenter<'_, Self, S>) -> Result<()>;
}

/// How a collection is written in the document.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Form {
    /// An array of values.
    List,
    /// An array of keys.
    Set,
    Object,
    /// An array of `[key, value]`, for keys that cannot name a member.
    Pairs,
}

#[derive(Clone, Copy)]
pub(crate) struct CollectionInfo<'c> {
    pub(crate) kind: &'static str,
    pub(crate) prefix: &'c str,
    pub(crate) form: Form,
    /// A number from 0 that is the same for descriptors of the same entries.
    pub(crate) identity: usize,
}

#[derive(Clone)]
pub(crate) enum Key<'k, K> {
    Index(u64),
    /// As it stands between JSON's quotes.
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
