//! Where the parts of a value lie, for a format that reads bytes apart from the value they hold.
//!
//! It takes what a hexdump would be sent, and keeps the bytes and the type of each path. The
//! builder then looks up the paths of the value's own nodes.

use std::collections::HashMap;
use std::fmt::Arguments;
use std::hash::{BuildHasher, Hash};

use foldhash::fast::RandomState;
use foldhash::quality::FixedState;

use super::sources::{Extent, Sources};
use crate::diagnostic::Span;
use crate::event::{Audience, Scalar, Sink};
use crate::json::escape;

/// Room for this many parts is kept from one item to the next.
const USUAL_PARTS: usize = 64;

/// A path, as a hash of its steps.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct PathId(u64);

impl PathId {
    /// The path that goes on with an index, or with a key as it stands between JSON's quotes.
    pub(super) fn then(self, step: impl Hash) -> PathId {
        PathId(FixedState::default().hash_one((self, step)))
    }
}

pub(super) struct Part {
    pub(super) extent: Extent,
    /// Only a leaf has one.
    pub(super) type_name: Option<String>,
}

/// An open object or array.
struct Level {
    path: PathId,
    /// For an array, the index of its next element.
    next_index: Option<usize>,
    hull: Extent,
}

#[derive(Default)]
pub(super) struct ByteMap {
    /// All sources of the document, since those that come here are among them.
    pub(super) sources: Sources,
    /// Of two parts with one path, the later is kept.
    parts: HashMap<PathId, Part, RandomState>,
    levels: Vec<Level>,
    path: PathId,
}

impl ByteMap {
    pub(super) fn get(&self, path: PathId) -> Option<&Part> {
        self.parts.get(&path)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.parts.is_empty()
    }

    pub(super) fn forget_parts(&mut self) {
        self.parts.clear();
        // Clearing takes time for each slot, and no item should pay for the largest.
        self.parts.shrink_to(USUAL_PARTS);
    }

    fn enter_value(&mut self) {
        if let Some(Level { path, next_index: Some(index), .. }) = self.levels.last_mut() {
            self.path = path.then(*index);
            *index += 1;
        }
    }

    /// Goes back to the object or array that holds the value which ended.
    fn leave_value(&mut self, extent: Extent) {
        self.cover(extent);
        self.path = self.levels.last().map_or_else(PathId::default, |level| level.path);
    }

    fn cover(&mut self, extent: Extent) {
        if let Some(level) = self.levels.last_mut() {
            level.hull.cover(extent);
        }
    }

    fn begin(&mut self, next_index: Option<usize>) {
        self.enter_value();
        self.levels.push(Level { path: self.path, next_index, hull: Extent::NONE });
    }

    fn end(&mut self) {
        let Some(Level { path, hull, .. }) = self.levels.pop() else { return };
        // A leaf keeps its own bytes, without the framing around it.
        let is_leaf = |part: &Part| part.type_name.is_some() && part.extent.start >= hull.start;
        if !self.get(path).is_some_and(is_leaf) && self.sources.is_in_one(hull) {
            self.parts.insert(path, Part { extent: hull, type_name: None });
        }
        self.leave_value(hull);
    }
}

impl Sink for ByteMap {
    fn audience(&self) -> Audience {
        Audience::Hexdump
    }

    fn begin_item(&mut self, _title: &str) {}

    fn end_item(&mut self) {}

    fn begin_object(&mut self, _type_name: &str) {
        self.begin(None);
    }

    fn end_object(&mut self) {
        self.end();
    }

    fn begin_array(&mut self, _type_name: &str) {
        self.begin(Some(0));
    }

    fn end_array(&mut self) {
        self.end();
    }

    fn key(&mut self, name: &str) {
        self.escaped_key(&escape::escape(name));
    }

    fn escaped_key(&mut self, name: &str) {
        self.sources.label_if_unlabelled(name);
        self.path = self.path.then(name);
    }

    fn scalar(&mut self, _value: Scalar<'_>, type_name: &str, span: Span) {
        self.enter_value();
        let extent = self.sources.extent_of(span);
        self.parts.insert(self.path, Part { extent, type_name: Some(type_name.to_owned()) });
        self.leave_value(extent);
    }

    fn source(&mut self, label: &str, bytes: &[u8]) {
        self.sources.add_copy(label, bytes);
    }

    fn framing(&mut self, span: Span, _meaning: Arguments<'_>) {
        self.cover(self.sources.extent_of(span));
    }
}
