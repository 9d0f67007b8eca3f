//! The rows of one table as columns.
//!
//! Columns are learnt from the rows that come into sight, and only ever grow, so they stand still
//! while the rows scroll.

use super::scroll::Cursor;
use super::text::{Text, clipped};
use super::tree::Path;
use crate::event::{OWNER_MEMBERS, ROW, SETTING, Shape};
use crate::output::Tone;
use crate::output::screen::width_of;
use crate::output::views::browse::model::{Model, Node, Row};
use crate::output::views::tape::Kind;

pub(crate) const GAP: usize = 2;
/// Members beyond this many are seen only in a row's tree.
const MAX_COLUMNS: usize = 64;
/// How many rows are measured before any is shown.
const SAMPLE_ROWS: usize = 100;
/// How much of a value is read for its cell.
const MAX_CELL_WIDTH: usize = 200;
const MAX_NAME_LENGTH: usize = 40;
/// A column is squeezed to this width if all columns then fit.
const SQUEEZED_WIDTH: usize = 13;
/// The width of a wide column where the columns must scroll anyway.
const SCROLLING_WIDTH: usize = 20;
/// Numbers up to this width are not squeezed.
const MAX_UNCUT_NUMBER: usize = 27;
/// Nor are values with an annotation, which may be all that can be read of them.
const MAX_UNCUT_ANNOTATED: usize = 27;
const MAX_KEY_PARTS: usize = 4;

/// The part of a record that a column comes from. Columns are shown in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Group {
    Title,
    Caption,
    Key,
    Detail,
    Value,
    AfterValue,
    Owner,
}

pub(crate) struct Cell {
    group: Group,
    name: String,
    pub(crate) path: Path,
    pub(crate) text: Text,
    is_number: bool,
    is_annotated: bool,
}

pub(crate) struct Column {
    group: Group,
    pub(crate) name: String,
    width: usize,
    pub(crate) has_only_numbers: bool,
    is_annotated: bool,
}

impl Column {
    pub(crate) fn cell_among<'c>(&self, cells: &'c [Cell]) -> Option<&'c Cell> {
        cells.iter().find(|cell| self.holds(cell))
    }

    fn holds(&self, cell: &Cell) -> bool {
        self.group == cell.group && self.name == cell.name
    }

    fn width_within(&self, cap: usize) -> usize {
        self.width.min(match self.group {
            Group::Caption => MAX_CELL_WIDTH,
            _ if self.has_only_numbers => cap.max(MAX_UNCUT_NUMBER),
            _ if self.is_annotated => cap.max(MAX_UNCUT_ANNOTATED),
            _ => cap,
        })
    }
}

pub(crate) struct Grid<'m> {
    model: &'m Model,
    table: usize,
    pub(crate) rows: Cursor,
    pub(crate) columns: Vec<Column>,
    /// The selected column. With none, the whole row is selected.
    pub(crate) column: Option<usize>,
    first_column: usize,
}

impl<'m> Grid<'m> {
    pub(crate) fn new(model: &'m Model, table: usize) -> Grid<'m> {
        let rows = Cursor::default();
        let mut grid =
            Grid { model, table, rows, columns: Vec::new(), column: None, first_column: 0 };
        (0..SAMPLE_ROWS).for_each(|row| grid.measure(row));
        grid
    }

    pub(crate) fn row_count(&self) -> usize {
        self.model.tables().get(self.table).map_or(0, |table| table.row_count())
    }

    pub(crate) fn cells(&self, row: usize) -> Vec<Cell> {
        self.model.row(self.table, row).map_or(Vec::new(), |row| cells_of(row, self.model.shape()))
    }

    fn measure(&mut self, row: usize) {
        for cell in self.cells(row) {
            if let Some(column) = self.columns.iter_mut().find(|column| column.holds(&cell)) {
                column.width = column.width.max(cell.text.width);
                column.has_only_numbers &= cell.is_number;
                column.is_annotated |= cell.is_annotated;
            } else if self.columns.len() < MAX_COLUMNS {
                let Cell { group, name, text, is_number: has_only_numbers, is_annotated, .. } =
                    cell;
                // A change may lack its old side, which stands before the new one all the same.
                let is_before = |other: &Column| {
                    other.group <= group && (&*name, &*other.name) != ("old", "new")
                };
                let at = self.columns.iter().take_while(|other| is_before(other)).count();
                let width = text.width.max(width_of(&name));
                self.columns
                    .insert(at, Column { group, name, width, has_only_numbers, is_annotated });
                self.column = self.column.map(|selected| selected + usize::from(selected >= at));
            }
        }
    }

    /// The path of the selected cell, or of the whole row.
    pub(crate) fn path(&self) -> Path {
        let Some(column) = self.column else { return Path::new() };
        let cells = self.cells(self.rows.at);
        self.columns[column].cell_among(&cells).map_or(Path::new(), |cell| cell.path.clone())
    }

    /// Selects the cell at `path` of the selected row. Returns false if there is none.
    pub(crate) fn select(&mut self, path: &[usize]) -> bool {
        self.measure(self.rows.at);
        let cells = self.cells(self.rows.at);
        let has_path =
            |column: &Column| column.cell_among(&cells).is_some_and(|cell| cell.path == path);
        self.column = self.columns.iter().position(has_path);
        self.column.is_some()
    }

    pub(crate) fn go_right(&mut self) {
        let next = self.column.map_or(0, |column| column + 1);
        self.column = (next < self.columns.len()).then_some(next).or(self.column);
    }

    /// Returns false if the whole row was selected already.
    pub(crate) fn go_left(&mut self) -> bool {
        let Some(column) = self.column else { return false };
        self.column = column.checked_sub(1);
        true
    }

    /// The width of each column, if the columns have `room`.
    fn widths(&self, room: usize) -> Vec<usize> {
        let cap_to_fit = |last: Group| {
            let columns = || self.columns.iter().filter(|column| column.group <= last);
            let total = |cap| columns().map(|column| column.width_within(cap) + GAP).sum::<usize>();
            (SQUEEZED_WIDTH..=MAX_CELL_WIDTH).rfind(|&cap| total(cap) <= room + GAP)
        };
        // The owner is the same in most rows, so it is the first to go out of sight.
        let cap = cap_to_fit(Group::Owner).or_else(|| cap_to_fit(Group::AfterValue));
        self.columns
            .iter()
            .map(|column| column.width_within(cap.unwrap_or(SCROLLING_WIDTH)))
            .collect()
    }

    /// The index, offset and width of each column in sight. The last may be cut short.
    pub(crate) fn slots(&self, room: usize) -> Vec<(usize, usize, usize)> {
        let (mut slots, mut offset) = (Vec::new(), 0);
        for (index, width) in self.widths(room).into_iter().enumerate().skip(self.first_column) {
            let left = room.saturating_sub(offset);
            if left < width.min(SQUEEZED_WIDTH / 2) && offset > 0 {
                break;
            }
            slots.push((index, offset, width.min(left)));
            offset += width + GAP;
        }
        slots
    }

    /// Scrolls as little as brings the selected cell into sight.
    pub(crate) fn follow(&mut self, room: usize, height: usize) {
        self.rows.follow(self.row_count(), height);
        (self.rows.top..self.rows.top + height).for_each(|row| self.measure(row));
        let widths = self.widths(room);
        let earliest_with = |last: usize| {
            let fits = |&first: &usize| {
                widths[first..=last].iter().sum::<usize>() + GAP * (last - first) <= room
            };
            (0..last).find(fits).unwrap_or(last)
        };
        self.first_column = self.column.map_or(0, |column| {
            self.first_column
                .min(earliest_with(widths.len() - 1))
                .clamp(earliest_with(column), column)
        });
    }
}

fn cell(group: Group, name: &str, path: &[usize], node: Node<'_>) -> Cell {
    let (name, text) = (clipped(name, MAX_NAME_LENGTH), Text::of(node, MAX_CELL_WIDTH));
    Cell {
        group,
        name,
        path: path.to_vec(),
        text,
        is_number: node.kind().is_numeric(),
        is_annotated: !node.annotation().is_empty(),
    }
}

/// A cell that stands for the whole row.
fn label(group: Group, name: &str, tone: Tone, text: &str) -> Cell {
    let text = Text::new(tone, &clipped(text, MAX_CELL_WIDTH));
    Cell {
        group,
        name: name.to_owned(),
        path: Path::new(),
        text,
        is_number: false,
        is_annotated: false,
    }
}

fn cells_of(row: Row<'_>, shape: Shape) -> Vec<Cell> {
    let root = row.root();
    if !shape.has_records() || root.kind() != Kind::Object {
        let title = label(Group::Title, "input", Tone::Title, row.title());
        return vec![title, cell(Group::Value, "value", &[], root)];
    }
    let (mut cells, mut other_group) = (Vec::new(), Group::Detail);
    if shape == Shape::Messages && !row.caption().is_empty() {
        // The caption is a digest of the members before the value, so those can stand back.
        cells.push(label(Group::Caption, "summary", Tone::Normal, row.caption()));
        other_group = Group::AfterValue;
    }
    for (index, member) in root.children().enumerate().take(MAX_COLUMNS) {
        let name = member.key().unwrap_or_default();
        let whole = |group| cell(group, &name, &[index], member);
        match (&*name, shape) {
            ("table", Shape::Messages) => {
                cells.push(Cell { name: "message".into(), ..whole(Group::Title) })
            }
            ("change", Shape::Changes) => cells.push(whole(Group::Title)),
            // A table has its name in the heading, and a message its number in the margin.
            ("table", _) | ("key", Shape::Messages) => {}
            ("key", _) if member.kind().is_container() && member.child_count() == 0 => {}
            ("key", _) => spread(Group::Key, index, member, &mut cells),
            ("value", Shape::Records) => {
                other_group = Group::AfterValue;
                match root.type_name() {
                    SETTING => cells.push(whole(Group::Value)),
                    _ => spread(Group::Value, index, member, &mut cells),
                }
            }
            ("value", _) => cells.push(whole(Group::Value)),
            _ if OWNER_MEMBERS.contains(&&*name) => cells.push(whole(Group::Owner)),
            _ => cells.push(whole(other_group)),
        }
    }
    if root.type_name() == ROW {
        drop_repeated_key(&mut cells);
    }
    if shape == Shape::Changes {
        cells.iter_mut().for_each(tint_change);
    }
    cells
}

/// Adds a cell for each part of a record's key or value, or one for all of it.
fn spread(group: Group, index: usize, member: Node<'_>, cells: &mut Vec<Cell>) {
    let most = match (member.kind(), group) {
        (Kind::Object, _) => MAX_COLUMNS / 2,
        (_, Group::Key) => MAX_KEY_PARTS,
        _ => 0,
    };
    if !(1..=most).contains(&member.child_count()) {
        return cells.push(cell(group, &member.key().unwrap_or_default(), &[index], member));
    }
    for (position, part) in member.children().enumerate() {
        let name = part.key().unwrap_or_else(|| format!("key{}", position + 1).into());
        cells.push(cell(group, &name, &[index, position], part));
    }
}

fn drop_repeated_key(cells: &mut Vec<Cell>) {
    let parts = cells.iter().filter(|cell| cell.group == Group::Key);
    let key: Vec<_> = parts.map(|part| (part.name.clone(), part.text.clone())).collect();
    let is_in_key =
        |cell: &Cell| key.iter().any(|(name, text)| *name == cell.name && *text == cell.text);
    cells.retain(|cell| cell.group != Group::Value || !is_in_key(cell));
}

/// Makes what is gone red, and what has come green.
fn tint_change(cell: &mut Cell) {
    for (tone, text) in &mut cell.text.pieces {
        *tone = match (cell.group, cell.name.as_str(), text.as_str()) {
            (Group::Detail, "old", _) | (Group::Title, _, "removed") => Tone::Removed,
            (Group::Detail, "new", _) | (Group::Title, _, "added") => Tone::Added,
            (Group::Title, ..) => Tone::Warning,
            _ => Tone::Normal,
        };
    }
}
