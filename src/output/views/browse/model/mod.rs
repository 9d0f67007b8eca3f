//! A whole document in memory, for the browser to read in any order.
//!
//! A [`Model`] has tables, a table has rows, and a [`Row`] is a tree of [`Node`]s with the
//! [`Source`]s that they were decoded from. The trees are exactly what programs are given.
//! Nothing that is read here takes long, however large the document: a [`Search`] goes on in slices.
//!
//! `build` is the sink that fills the model, with the help of `tables` and `byte_map`. `log` is the
//! compact form of the nodes, and `sources` and `names` are what they refer to.

mod build;
mod byte_map;
mod log;
mod names;
mod node;
mod search;
mod sources;
mod tables;
#[cfg(test)]
mod tests;

pub(crate) use node::Node;
pub(crate) use search::{Direction, Progress, Search};
pub(crate) use sources::{ByteRange, Source};
pub(crate) use tables::Table;

use crate::diagnostic::{Result, Step, Warnings};
use crate::event::{Document, DynSink, Shape};
use log::Log;
use names::{NameId, Names};
use sources::Sources;

/// Everything that a document sent, up to its end or its error.
pub(crate) struct Model {
    shape: Shape,
    tables: Vec<Table>,
    items: Vec<Item>,
    log: Log,
    names: Names,
    sources: Sources,
    fault: Option<Fault>,
}

/// A record or top-level value.
struct Item {
    /// Where its tree begins in the log.
    root: usize,
    /// Its sources are those from this one up to the first of the next item.
    first_source: usize,
    table: usize,
    title: NameId,
    caption: NameId,
    /// Where `-o json` has its member `value`, unless that prints the items as they are.
    value_filter: NameId,
}

/// The way to a node.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Place {
    pub(crate) table: usize,
    pub(crate) row: usize,
    /// The index of the child to take at each level. It is empty for the row itself.
    pub(crate) path: Vec<usize>,
}

/// Where decoding stopped.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fault {
    /// The last node that was read.
    pub(crate) place: Place,
    /// The bad bytes, if they are among those of the place's row. At the end of a source that is
    /// cut short, the range is empty.
    pub(crate) bytes: Option<ByteRange>,
}

impl Model {
    /// Decodes all of `document`. After an error, the model has what was read before it.
    pub(crate) fn read(
        document: &mut impl Document,
        warnings: &mut Warnings,
    ) -> (Model, Result<()>) {
        let mut builder = build::Builder::new(document.shape());
        let outcome = document.emit(&mut DynSink(&mut builder), warnings);
        (builder.finish(outcome.as_ref().err()), outcome)
    }

    pub(crate) fn shape(&self) -> Shape {
        self.shape
    }

    /// The tables, in the order of their first rows. An empty document has none.
    pub(crate) fn tables(&self) -> &[Table] {
        &self.tables
    }

    pub(crate) fn row(&self, table: usize, row: usize) -> Option<Row<'_>> {
        Some(Row { model: self, index: *self.tables.get(table)?.items.get(row)? })
    }

    pub(crate) fn node(&self, place: &Place) -> Option<Node<'_>> {
        let root = self.row(place.table, place.row)?.root();
        place.path.iter().try_fold(root, |node, &index| node.child(index))
    }

    /// Where an error stopped the decoding, if one did and anything was read.
    pub(crate) fn fault(&self) -> Option<&Fault> {
        self.fault.as_ref()
    }

    /// The place of the node that begins at `position` of the log.
    fn place_of(&self, position: usize) -> Place {
        let index = self.items.partition_point(|item| item.root <= position) - 1;
        let table = self.items[index].table;
        let row = self.tables[table].items.partition_point(|&other| other < index);
        Place { table, row, path: Row { model: self, index }.root().path_to(position) }
    }
}

/// A record or top-level value.
#[derive(Clone, Copy)]
pub(crate) struct Row<'m> {
    model: &'m Model,
    /// Its index among the model's items.
    index: usize,
}

impl<'m> Row<'m> {
    fn item(self) -> &'m Item {
        &self.model.items[self.index]
    }

    /// A record's table, a message's command, or the name of a value's input.
    pub(crate) fn title(self) -> &'m str {
        self.model.names.get(self.item().title)
    }

    pub(crate) fn caption(self) -> &'m str {
        self.model.names.get(self.item().caption)
    }

    /// The whole value. For a record it is an object, as a rule with `key` and `value`.
    pub(crate) fn root(self) -> Node<'m> {
        Node::at(self, self.item().root)
    }

    /// The bytes that the row was decoded from, such as its key and its value. There may be none.
    pub(crate) fn sources(self) -> Vec<Source<'m>> {
        let Model { sources, items, .. } = self.model;
        let end = items.get(self.index + 1).map_or(sources.count(), |next| next.first_source);
        (self.item().first_source..end).map(|index| sources.get(index)).collect()
    }

    /// The filter with which jq picks the node at `path` out of `-o json`, as `.[3].value.owner`.
    pub(crate) fn jq_path(self, path: &[usize]) -> String {
        let (mut node, mut path) = (self.root(), path);
        let mut filter = self.model.names.get(self.item().value_filter).to_owned();
        if !filter.is_empty() {
            // Of such a record only the value has a place, which stands for the rest too.
            let member = path.first().and_then(|&index| node.child(index));
            (node, path) = match member.filter(|member| member.key().as_deref() == Some("value")) {
                Some(value) => (value, &path[1..]),
                None => (node, &[][..]),
            };
        } else if self.model.shape != Shape::Value {
            Step::Index(self.index).append_to_filter(&mut filter);
        }
        for &index in path {
            let Some(child) = node.child(index) else { break };
            child
                .escaped_key()
                .map_or(Step::Index(index), Step::Field)
                .append_to_filter(&mut filter);
            node = child;
        }
        if filter.is_empty() { ".".to_owned() } else { filter }
    }
}
