//! Finds the next key or value that holds a text, a slice of the document at a time.

use std::ops::Range;

use super::log::{Content, STRIDE};
use super::{Model, Node, Place, Row};
use crate::output::views::tape::format_scalar;

/// How much of the log one step looks at. It takes a few milliseconds.
const SLICE_BYTES: usize = 256 << 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    Forward,
    Backward,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Progress {
    Found(Place),
    /// The whole document has been searched.
    NotFound,
    /// [`Search::step`] must be called again, as soon as no key is waiting.
    Unfinished,
}

/// A search of all tables in the document's order, which goes on at the other end. Like less and
/// vim's `smartcase`, it ignores case unless the query has a capital letter.
#[derive(Clone, Debug)]
pub(crate) struct Search {
    query: String,
    ignores_case: bool,
    direction: Direction,
    /// The ranges of the log that are left, the next one last.
    unsearched: Vec<Range<usize>>,
    total: usize,
    text: String,
    scratch: Vec<u8>,
}

impl Search {
    /// Begins a search next to `from`, which is itself looked at last.
    pub(crate) fn new(model: &Model, query: &str, from: &Place, direction: Direction) -> Search {
        let (from, total) = (model.node(from).map_or(0, |node| node.position), model.log.end());
        let unsearched = match direction {
            Direction::Forward => vec![0..from + 1, from + 1..total],
            Direction::Backward => vec![from..total, 0..from],
        };
        Search {
            query: query.to_owned(),
            ignores_case: !query.contains(char::is_uppercase),
            direction,
            unsearched,
            total,
            text: String::new(),
            scratch: Vec::new(),
        }
    }

    /// How much has been searched, from 0 to 100.
    pub(crate) fn percent(&self) -> usize {
        let left: usize = self.unsearched.iter().map(Range::len).sum();
        100_usize.saturating_sub(left.div_ceil(self.total.div_ceil(100).max(1)))
    }

    /// Searches on for a few milliseconds. A small document takes one step.
    pub(crate) fn step(&mut self, model: &Model) -> Progress {
        let mut budget = SLICE_BYTES;
        while let Some(left) = self.unsearched.pop() {
            let length = left.len().min(budget);
            let (slice, rest) = match self.direction {
                Direction::Forward => {
                    (left.start..left.start + length, left.start + length..left.end)
                }
                Direction::Backward => (left.end - length..left.end, left.start..left.end - length),
            };
            if let Some(position) = self.find_in(model, &slice) {
                return Progress::Found(model.place_of(position));
            }
            if !rest.is_empty() {
                self.unsearched.push(rest);
                return Progress::Unfinished;
            }
            budget -= length;
        }
        Progress::NotFound
    }

    /// The position of the nearest match among the nodes that begin in `slice`.
    fn find_in(&mut self, model: &Model, slice: &Range<usize>) -> Option<usize> {
        let first = model.items.partition_point(|item| item.root <= slice.start).saturating_sub(1);
        let end = model.items.partition_point(|item| item.root < slice.end);
        let mut hits = Vec::new();
        for index in first..end {
            self.collect(Row { model, index }.root(), slice, &mut hits);
        }
        if self.direction == Direction::Forward { hits.first() } else { hits.last() }.copied()
    }

    fn collect(&mut self, node: Node<'_>, slice: &Range<usize>, hits: &mut Vec<usize>) {
        if slice.contains(&node.position) && self.matches(node) {
            hits.push(node.position);
        }
        if let Content::Container(container) = node.entry.content {
            let first = container.stride_of(slice.start) * STRIDE;
            for child in node.children_from(first).take_while(|child| child.position < slice.end) {
                if child.entry.after > slice.start {
                    self.collect(child, slice, hits);
                }
            }
        }
    }

    fn matches(&mut self, node: Node<'_>) -> bool {
        // A query is one line, so it cannot match across the parts.
        self.text.clear();
        self.text.extend([&node.key().unwrap_or_default(), "\n", node.annotation(), "\n"]);
        if let Content::Leaf(value) = node.entry.content {
            format_scalar(value, &mut self.text, &mut self.scratch);
        }
        if self.ignores_case && self.text.is_ascii() {
            self.text.make_ascii_lowercase();
        } else if self.ignores_case {
            self.text = self.text.to_lowercase();
        }
        self.text.contains(&self.query)
    }
}
