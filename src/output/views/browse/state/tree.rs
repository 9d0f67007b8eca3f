//! The tree of one row: what is folded, and which lines are in sight.
//!
//! A line is known by its path and never by its number, so that nothing out of sight is counted.

use std::collections::HashMap;
use std::iter::successors;

use super::scroll::Motion;
use crate::output::views::browse::model::Node;

/// An array with more elements starts folded, so that what follows it is in sight.
const MAX_OPEN_ARRAY: usize = 12;
const MAX_MEMBERS_BEFORE_VALUE: usize = 64;

/// The index of the child to take at each level. Paths sort in the order of their lines.
pub(crate) type Path = Vec<usize>;

pub(crate) struct Tree<'m> {
    root: Node<'m>,
    pub(crate) cursor: Path,
    top: Path,
    /// The nodes that were opened or folded one by one.
    chosen: HashMap<Path, bool>,
    /// Whether all others are open, once that has been asked for.
    all_open: Option<bool>,
}

impl<'m> Tree<'m> {
    pub(crate) fn new(root: Node<'m>) -> Tree<'m> {
        Tree { root, cursor: Path::new(), top: Path::new(), chosen: HashMap::new(), all_open: None }
    }

    pub(crate) fn node(&self, path: &[usize]) -> Node<'m> {
        path.iter().fold(self.root, |node, &index| node.child(index).unwrap_or(node))
    }

    pub(crate) fn is_open(&self, path: &[usize]) -> bool {
        let Some((_, parent)) = path.split_last() else { return self.root.child_count() > 0 };
        let node = self.node(path);
        let starts_open = || {
            let is_array = node.child(0).is_some_and(|child| child.key().is_none());
            let is_only_child = self.node(parent).child_count() == 1;
            let is_long = is_array && node.child_count() > MAX_OPEN_ARRAY;
            is_only_child || (node.key().is_some() && !is_long)
        };
        node.child_count() > 0
            && self.chosen.get(path).copied().or(self.all_open).unwrap_or_else(starts_open)
    }

    fn next(&self, path: &[usize]) -> Option<Path> {
        if self.is_open(path) {
            return Some([path, &[0]].concat());
        }
        (0..path.len()).rev().find_map(|depth| self.sibling(&path[..=depth], 1))
    }

    fn previous(&self, path: &[usize]) -> Option<Path> {
        let (_, parent) = path.split_last()?;
        Some(self.sibling(path, -1).map_or(parent.to_vec(), |sibling| self.last_within(sibling)))
    }

    fn sibling(&self, path: &[usize], distance: isize) -> Option<Path> {
        let (index, parent) = path.split_last()?;
        let index = index.checked_add_signed(distance)?;
        (index < self.node(parent).child_count()).then(|| [parent, &[index]].concat())
    }

    fn last_within(&self, mut path: Path) -> Path {
        while self.is_open(&path) {
            path.push(self.node(&path).child_count() - 1);
        }
        path
    }

    /// The line that is `distance` below `path`, or the nearest to that.
    fn line_from(&self, path: &[usize], distance: isize) -> Path {
        let step = |path: &Path| if distance < 0 { self.previous(path) } else { self.next(path) };
        successors(Some(path.to_vec()), step)
            .take(distance.unsigned_abs() + 1)
            .last()
            .unwrap_or_default()
    }

    pub(crate) fn lines(&self, height: usize) -> Vec<Path> {
        successors(Some(self.top.clone()), |path| self.next(path)).take(height).collect()
    }

    pub(crate) fn go(&mut self, motion: Motion) {
        self.cursor = match motion {
            Motion::By(distance) => self.line_from(&self.cursor, distance),
            Motion::First => Path::new(),
            Motion::Last => self.last_within(Path::new()),
        };
    }

    pub(crate) fn go_to_sibling(&mut self, distance: isize) {
        if let Some(sibling) = self.sibling(&self.cursor, distance) {
            self.cursor = sibling;
        }
    }

    /// Selects `path`, and opens what hides it.
    pub(crate) fn reveal(&mut self, path: Path) {
        self.chosen.extend((1..path.len()).map(|depth| (path[..depth].to_vec(), true)));
        self.cursor = path;
    }

    /// Selects a record's value, and gives it the pane: the members before it may be many.
    pub(crate) fn start_at_value(&mut self) {
        let mut members = self.root.children().take(MAX_MEMBERS_BEFORE_VALUE);
        if let Some(index) = members.position(|member| member.key().as_deref() == Some("value")) {
            (self.cursor, self.top) = (vec![index], vec![index]);
        }
    }

    pub(crate) fn toggle(&mut self) {
        self.chosen.insert(self.cursor.clone(), !self.is_open(&self.cursor));
    }

    /// Opens the selected node, or goes into it.
    pub(crate) fn go_in(&mut self) {
        if self.is_open(&self.cursor) { self.cursor.push(0) } else { self.toggle() }
    }

    /// Folds the selected node, or goes to its parent. Returns false at the root.
    pub(crate) fn go_out(&mut self) -> bool {
        if !self.cursor.is_empty() && self.is_open(&self.cursor) {
            self.toggle();
            return true;
        }
        self.cursor.pop().is_some()
    }

    pub(crate) fn set_all_open(&mut self, is_open: bool) {
        self.chosen.clear();
        self.all_open = Some(is_open);
        if !is_open {
            self.cursor.truncate(1);
            self.top.truncate(1);
        }
    }

    /// Scrolls as little as brings the selected line into sight and fills the pane.
    pub(crate) fn follow(&mut self, height: usize) {
        let above = -height.saturating_sub(1).cast_signed();
        let latest = self.line_from(&self.last_within(Path::new()), above).min(self.cursor.clone());
        let earliest = self.line_from(&self.cursor, above);
        self.top = std::mem::take(&mut self.top).min(latest).max(earliest);
    }
}
