//! The sink that fills a [`Model`].

use std::collections::HashMap;
use std::fmt::{Arguments, Write};

use bytes::Bytes;

use super::log::{Label, Log, STRIDE};
use super::names::{NameId, Names};
use super::sources::{Extent, Sources};
use super::{ByteRange, Fault, Item, Model, Table};
use crate::diagnostic::{Error, Span};
use crate::event::{Name, Scalar, Shape, Sink};
use crate::json::escape;

/// An object or array that has not ended.
struct Open {
    first_child: usize,
    count: usize,
    /// Its checkpoints are those of the builder from this index on.
    first_checkpoint: usize,
    /// From the lowest address of its parts to the highest.
    hull: Extent,
}

pub(super) struct Builder {
    model: Model,
    table_indexes: HashMap<(String, String), usize>,
    title: String,
    caption: String,
    /// Where the open item begins in the log, and its first source.
    item_start: (usize, usize),
    stored_bytes: usize,
    open: Vec<Open>,
    checkpoints: Vec<usize>,
    /// The key of the next node.
    key: Option<NameId>,
    /// The addresses of the latest source.
    source: Extent,
    /// The position of the last thing in the log, if that is a leaf with no annotation yet.
    bare_leaf: Option<usize>,
    scratch: String,
}

impl Builder {
    pub(super) fn new(shape: Shape) -> Builder {
        Builder {
            model: Model {
                shape,
                tables: Vec::new(),
                items: Vec::new(),
                log: Log::default(),
                names: Names::new(),
                sources: Sources::default(),
                fault: None,
            },
            table_indexes: HashMap::new(),
            title: String::new(),
            caption: String::new(),
            item_start: (0, 0),
            stored_bytes: 0,
            open: Vec::new(),
            checkpoints: Vec::new(),
            key: None,
            source: Extent::NONE,
            bare_leaf: None,
            scratch: String::new(),
        }
    }

    /// Closes whatever `error` left open.
    pub(super) fn finish(mut self, error: Option<&Error>) -> Model {
        let Some(error) = error else { return self.model };
        let (root, first_source) = self.item_start;
        if self.model.log.end() == root && self.model.sources.count() > first_source {
            self.derived(Scalar::Remark("not decoded"));
        }
        while !self.open.is_empty() {
            self.close();
        }
        self.end_item();
        let mut model = self.model;
        model.fault = model.items.last().map(|item| Fault {
            place: model.place_of(model.log.end()),
            bytes: bad_bytes(error, &model.sources, item.first_source),
        });
        model
    }

    /// Counts a node that begins now.
    #[inline]
    fn label(&mut self, type_name: &str) -> Label {
        if let Some(parent) = self.open.last_mut() {
            if parent.count % STRIDE == 0 && parent.count > 0 {
                self.checkpoints.push(self.model.log.end());
            }
            parent.count += 1;
        }
        Label { key: self.key.take(), type_name: self.model.names.intern(type_name) }
    }

    #[inline]
    fn extent_of(&self, span: Span) -> Extent {
        let Extent { start, end } = self.source;
        if span == Span::NONE || self.source.is_none() || span.end > end - start {
            return Extent::NONE;
        }
        Extent { start: start + span.start, end: start + span.end }
    }

    /// Makes the open container reach over `extent`.
    #[inline]
    fn cover(&mut self, extent: Extent) {
        if let Some(Open { hull, .. }) = self.open.last_mut().filter(|_| !extent.is_none()) {
            hull.start = if hull.is_none() { extent.start } else { hull.start.min(extent.start) };
            hull.end = hull.end.max(extent.end);
        }
    }

    fn begin(&mut self, type_name: &str, is_object: bool) {
        let label = self.label(type_name);
        self.bare_leaf = None;
        self.open.push(Open {
            first_child: self.model.log.begin(label, is_object),
            count: 0,
            first_checkpoint: self.checkpoints.len(),
            hull: Extent::NONE,
        });
    }

    fn close(&mut self) {
        let Some(Open { first_child, count, first_checkpoint, hull }) = self.open.pop() else {
            return;
        };
        let is_in_one_source =
            hull.is_none() || hull.start >= self.source.start || self.model.sources.is_in_one(hull);
        let extent = if is_in_one_source { hull } else { Extent::NONE };
        self.model.log.close(first_child, extent, count, &self.checkpoints[first_checkpoint..]);
        self.checkpoints.truncate(first_checkpoint);
        (self.key, self.bare_leaf) = (None, None);
        self.cover(hull);
    }

    /// The index of the open item's table, which is made if it is new.
    fn table_index(&mut self) -> usize {
        let (title, caption) = match self.model.shape {
            Shape::Values => ("values", ""),
            Shape::Messages => ("messages", ""),
            _ => (self.title.as_str(), self.caption.trim()),
        };
        let Model { tables, items, .. } = &mut self.model;
        if let Some(&Item { table, .. }) = items.last()
            && (tables[table].title == title && tables[table].caption == caption)
        {
            return table;
        }
        let key = (title.to_owned(), caption.to_owned());
        *self.table_indexes.entry(key).or_insert_with_key(|key| {
            let (title, caption) = key.clone();
            tables.push(Table { title, caption, bytes: 0, items: Vec::new() });
            tables.len() - 1
        })
    }
}

/// The place of `error` in the sources from `first_source` on. The error's excerpt tells which of
/// them it is about, if any.
fn bad_bytes(error: &Error, sources: &Sources, first_source: usize) -> Option<ByteRange> {
    let (span, excerpt) = (error.details().span?, error.details().excerpt.as_ref()?);
    (first_source..sources.count()).rev().find_map(|index| {
        let bytes = sources.bytes(index);
        bytes.get(excerpt.start..)?.starts_with(&excerpt.bytes).then(|| ByteRange {
            source: index - first_source,
            range: span.start.min(bytes.len())..span.end.min(bytes.len()),
        })
    })
}

impl Sink for Builder {
    fn begin_item(&mut self, title: &str) {
        title.clone_into(&mut self.title);
        self.caption.clear();
    }

    fn end_item(&mut self) {
        let (root, first_source) = self.item_start;
        if self.model.log.end() == root {
            return;
        }
        let table = self.table_index();
        let Model { tables, items, names, sources, log, .. } = &mut self.model;
        tables[table].items.push(items.len());
        tables[table].bytes += std::mem::take(&mut self.stored_bytes);
        let (title, caption) = (names.intern(&self.title), names.intern(self.caption.trim()));
        items.push(Item { root, first_source, table, title, caption });
        self.item_start = (log.end(), sources.count());
        (self.source, self.bare_leaf) = (Extent::NONE, None);
    }

    fn begin_object(&mut self, type_name: &str) {
        self.begin(type_name, true);
    }

    fn end_object(&mut self) {
        self.close();
    }

    fn begin_array(&mut self, type_name: &str) {
        self.begin(type_name, false);
    }

    fn end_array(&mut self) {
        self.close();
    }

    fn key(&mut self, name: &str) {
        self.escaped_key(&escape::escape(name));
    }

    fn escaped_key(&mut self, name: &str) {
        self.key = Some(self.model.names.intern(name));
    }

    fn field(&mut self, name: &Name) {
        self.escaped_key(name.escaped());
    }

    fn scalar(&mut self, value: Scalar<'_>, type_name: &str, span: Span) {
        let (label, extent) = (self.label(type_name), self.extent_of(span));
        self.bare_leaf = Some(self.model.log.end());
        self.model.log.leaf(label, extent, value);
        self.cover(extent);
    }

    fn source(&mut self, label: &str, bytes: &[u8]) {
        self.source = self.model.sources.add_copy(self.model.names.intern(label), bytes);
    }

    fn whole_source(&mut self, bytes: &Bytes) {
        self.source = self.model.sources.add_shared(bytes);
    }

    fn framing(&mut self, span: Span, _meaning: Arguments<'_>) {
        if span.len() > 0 {
            self.cover(self.extent_of(span));
        }
    }

    fn caption(&mut self, text: Arguments<'_>) {
        let _infallible = self.caption.write_fmt(text);
    }

    fn annotate(&mut self, text: Arguments<'_>) {
        if let Some(leaf) = self.bare_leaf.take() {
            self.scratch.clear();
            let _infallible = self.scratch.write_fmt(text);
            self.model.log.annotate(leaf, &self.scratch);
        }
    }
}
