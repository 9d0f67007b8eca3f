//! The sink that fills a [`Model`].

use std::fmt::{Arguments, Write};

use bytes::Bytes;

use super::byte_map::{ByteMap, PathId};
use super::log::{Label, Log, STRIDE};
use super::names::{NameId, Names};
use super::sources::Extent;
use super::tables::Tables;
use super::{Fault, Item, Model};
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
    /// Its path in the byte map, if it is within a value that is mapped.
    path: Option<PathId>,
}

/// What is known of the item that has not ended.
#[derive(Default)]
struct OpenItem {
    title: String,
    caption: String,
    root: usize,
    first_source: usize,
    stored_bytes: usize,
    value_filter: NameId,
}

pub(super) struct Builder {
    shape: Shape,
    tables: Tables,
    items: Vec<Item>,
    log: Log,
    names: Names,
    map: ByteMap,
    item: OpenItem,
    open: Vec<Open>,
    checkpoints: Vec<usize>,
    /// The key of the next node.
    key: Option<NameId>,
    /// The path in the byte map that the format gave for the next node.
    mapped_path: Option<PathId>,
    /// The position of the last thing in the log, if that is a leaf with no annotation yet.
    bare_leaf: Option<usize>,
    scratch: String,
}

impl Builder {
    pub(super) fn new(shape: Shape) -> Builder {
        Builder {
            shape,
            tables: Tables::default(),
            items: Vec::new(),
            log: Log::default(),
            names: Names::default(),
            map: ByteMap::default(),
            item: OpenItem::default(),
            open: Vec::new(),
            checkpoints: Vec::new(),
            key: None,
            mapped_path: None,
            bare_leaf: None,
            scratch: String::new(),
        }
    }

    /// Closes whatever an `error` left open.
    pub(super) fn finish(mut self, error: Option<&Error>) -> Model {
        if self.log.end() == self.item.root && self.map.sources.count() > self.item.first_source {
            self.derived(Scalar::Remark("not decoded"));
        }
        while !self.open.is_empty() {
            self.close();
        }
        self.end_item();
        let Builder { shape, tables, items, log, names, map: ByteMap { sources, .. }, .. } = self;
        let tables = tables.finish();
        let mut model = Model { shape, tables, items, log, names, sources, fault: None };
        model.fault = error.zip(model.items.last()).map(|(error, item)| Fault {
            place: model.place_of(model.log.end()),
            bytes: model.sources.bad_bytes(error, item.first_source),
        });
        model
    }

    /// Counts a node that begins now, and returns its key and its path in the byte map.
    #[inline(always)]
    fn enter(&mut self) -> (Option<NameId>, Option<PathId>) {
        let (key, mut path) = (self.key.take(), self.mapped_path.take());
        if let Some(parent) = self.open.last_mut() {
            if parent.count % STRIDE == 0 && parent.count > 0 {
                self.checkpoints.push(self.log.end());
            }
            if let (None, Some(outer)) = (path, parent.path) {
                path = Some(match key {
                    Some(key) => outer.then(self.names.get(key)),
                    None => outer.then(parent.count),
                });
            }
            parent.count += 1;
        }
        (key, path)
    }

    #[inline]
    fn cover(&mut self, extent: Extent) {
        if let Some(parent) = self.open.last_mut() {
            parent.hull.cover(extent);
        }
    }

    /// The bytes that the byte map gives to the open object or array.
    fn mapped_parent(&self) -> Extent {
        let part = self.open.last().and_then(|parent| self.map.get(parent.path?));
        part.map_or(Extent::NONE, |part| part.extent)
    }

    fn begin(&mut self, type_name: &str, is_object: bool) {
        let (key, path) = self.enter();
        let label = Label { key, type_name: self.names.intern(type_name) };
        self.bare_leaf = None;
        self.open.push(Open {
            first_child: self.log.begin(label, is_object),
            count: 0,
            first_checkpoint: self.checkpoints.len(),
            hull: Extent::NONE,
            path,
        });
    }

    fn close(&mut self) {
        let Some(Open { first_child, count, first_checkpoint, hull, path }) = self.open.pop()
        else {
            return;
        };
        let hull = path.and_then(|path| self.map.get(path)).map_or(hull, |part| part.extent);
        let extent = if self.map.sources.is_in_one(hull) { hull } else { Extent::NONE };
        self.log.close(first_child, extent, count, &self.checkpoints[first_checkpoint..]);
        self.checkpoints.truncate(first_checkpoint);
        (self.key, self.bare_leaf) = (None, None);
        self.cover(hull);
    }
}

impl Sink for Builder {
    fn takes_sizes(&self) -> bool {
        true
    }

    fn is_browsing(&self) -> bool {
        true
    }

    fn begin_item(&mut self, title: &str) {
        title.clone_into(&mut self.item.title);
    }

    fn end_item(&mut self) {
        let Builder { item, names, items, map, .. } = self;
        if self.log.end() == item.root {
            return;
        }
        let (title, caption) = (item.title.as_str(), item.caption.trim());
        let bytes = match self.shape {
            Shape::Value | Shape::Values => map.sources.size_from(item.first_source),
            _ => std::mem::take(&mut item.stored_bytes),
        };
        let table = match self.shape {
            Shape::Values => self.tables.add_row("values", "", items.len(), bytes),
            Shape::Messages => self.tables.add_row("messages", "", items.len(), bytes),
            _ => self.tables.add_row(title, caption, items.len(), bytes),
        };
        items.push(Item {
            root: item.root,
            first_source: item.first_source,
            table,
            title: names.intern(title),
            caption: names.intern(caption),
            value_filter: std::mem::take(&mut item.value_filter),
        });
        item.title.clear();
        item.caption.clear();
        (item.root, item.first_source) = (self.log.end(), map.sources.count());
        map.sources.end_item();
        map.forget_parts();
        self.bare_leaf = None;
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

    #[inline]
    fn escaped_key(&mut self, name: &str) {
        self.key = Some(self.names.intern(name));
    }

    fn field(&mut self, name: &Name) {
        self.escaped_key(name.escaped());
    }

    fn scalar(&mut self, value: Scalar<'_>, type_name: &str, span: Span) {
        let (key, path) = self.enter();
        let (extent, type_name) = match path.and_then(|path| self.map.get(path)) {
            Some(part) => (part.extent, part.type_name.as_deref().unwrap_or(type_name)),
            // The map does not split all that JSON does, such as an array of bytes.
            None if path.is_some() && span == Span::NONE => (self.mapped_parent(), type_name),
            None => (self.map.sources.extent_of(span), type_name),
        };
        self.bare_leaf = Some(self.log.end());
        self.log.leaf(Label { key, type_name: self.names.intern(type_name) }, extent, value);
        self.cover(extent);
    }

    fn source(&mut self, label: &str, bytes: &[u8]) {
        self.map.sources.add_copy(label, bytes);
    }

    fn whole_source(&mut self, bytes: &Bytes) {
        self.map.sources.add_shared(bytes);
    }

    fn framing(&mut self, span: Span, _meaning: Arguments<'_>) {
        if span.len() > 0 {
            self.cover(self.map.sources.extent_of(span));
        }
    }

    fn caption(&mut self, text: Arguments<'_>) {
        let _infallible = self.item.caption.write_fmt(text);
    }

    fn annotate(&mut self, text: Arguments<'_>) {
        if let Some(leaf) = self.bare_leaf.take() {
            self.scratch.clear();
            let _infallible = self.scratch.write_fmt(text);
            self.log.annotate(leaf, &self.scratch);
        }
    }

    fn stored(&mut self, table: &str, _rows: usize, bytes: usize) {
        // Tables that differ only in their captions are told apart by the open item.
        if table == self.item.title {
            self.item.stored_bytes += bytes;
        } else {
            self.tables.add_bytes(table, bytes);
        }
    }

    fn byte_map(&mut self) -> Option<&mut dyn Sink> {
        Some(&mut self.map)
    }

    fn mapped(&mut self, path: &[&str]) {
        if !self.map.is_empty() {
            self.mapped_path = Some(path.iter().fold(PathId::default(), PathId::then));
        }
    }

    fn value_filter(&mut self, filter: &str) {
        self.item.value_filter = self.names.intern(filter);
    }
}
