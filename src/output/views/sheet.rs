//! Rows and columns of text, gathered for a table, CSV or SQL.

use std::ops::Range;

use foldhash::HashMap;

use super::tape::{Kind, Node};
use crate::event::{OLD, ROW, SETTING, UPDATE, VARIANT};
use crate::limits::TABLE_COLUMNS;
use crate::output::Tone;

/// The column that takes the members for which there is no other.
const OVERFLOW_COLUMN: &str = "$more";

/// The part of a record that a column comes from. Columns are shown in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Group {
    BeforeKey,
    Key,
    Variant,
    Value,
    Old,
    AfterValue,
}

pub(super) struct Column {
    pub(super) group: Group,
    pub(super) name: String,
}

/// How a cell is shown.
#[derive(Clone, Copy)]
pub(super) struct Look {
    pub(super) kind: Kind,
    pub(super) tone: Tone,
    /// Whether the text is `OLD → NEW`.
    pub(super) is_transition: bool,
    /// How many bytes at the end of the text are an annotation or, in a transition, the new value.
    pub(super) suffix_length: u32,
    /// For bytes, how many there are.
    pub(super) byte_count: u32,
}

impl Look {
    pub(super) fn of(kind: Kind) -> Look {
        Look { kind, tone: kind.tone(), is_transition: false, suffix_length: 0, byte_count: 0 }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Cell<'s> {
    pub(super) text: &'s str,
    pub(super) look: Look,
}

impl Cell<'_> {
    pub(super) const BLANK: Cell<'static> = Cell {
        text: "",
        look: Look {
            kind: Kind::Null,
            tone: Tone::Normal,
            is_transition: false,
            suffix_length: 0,
            byte_count: 0,
        },
    };

    /// Whether the cell shows nothing. A format sends a space to give a column its place.
    #[inline]
    pub(super) fn is_blank(self) -> bool {
        self.text.is_empty() || (self.text == " " && self.look.kind == Kind::Remark)
    }
}

/// Appends the text of a node's cell.
pub(super) type CellWriter = fn(Node<'_>, &mut String) -> Look;

struct StoredCell {
    text_end: usize,
    column: u32,
    look: Look,
}

/// The cells of one table. A row need not have every column, and a column may first come up in any row.
#[derive(Default)]
pub(super) struct Sheet {
    pub(super) columns: Vec<Column>,
    /// For each group, its columns.
    by_name: [HashMap<String, usize>; Group::AfterValue as usize + 1],
    text: String,
    cells: Vec<StoredCell>,
    row_ends: Vec<usize>,
    /// For each column, one more than the last row that has a cell in it.
    filled_until: Vec<usize>,
    /// The members of the open row that found no column, as JSON.
    overflow: String,
}

impl Sheet {
    pub(super) fn row_count(&self) -> usize {
        self.row_ends.len()
    }

    pub(super) fn has_transitions(&self) -> bool {
        self.cells.iter().any(|cell| cell.look.is_transition)
    }

    /// Keeps only the first `rows` rows. No row may be added afterwards.
    pub(super) fn truncate(&mut self, rows: usize) {
        self.row_ends.truncate(rows);
    }

    /// Adds a record as a row: a cell for each key part, value member and other member.
    pub(super) fn add_record(&mut self, record: Node<'_>, write: CellWriter) {
        let mut other_group = Group::BeforeKey;
        for member in record.children() {
            match member.key() {
                "table" => {}
                "key" => self.add_key(member, write),
                "value" => {
                    match record.type_name() {
                        SETTING => self.add_node(Group::Value, "value", member, write),
                        UPDATE if member.count() == 0 => {}
                        ROW => self.add_rest_of_row(member, record.get("key"), write),
                        _ => self.add_members(member, write),
                    }
                    other_group = Group::AfterValue;
                }
                OLD if record.type_name() == UPDATE => {
                    for old in member.children() {
                        self.add_node(Group::Old, &format!("{OLD}.{}", old.key()), old, write);
                    }
                }
                name => self.add_node(other_group, name, member, write),
            }
        }
        self.end_row();
    }

    /// Adds a record whose value is a variant that holds an object: a cell for each key part, for the
    /// variant's name and for each member. For any other record it adds nothing, and returns false.
    pub(super) fn add_variant_record(&mut self, record: Node<'_>, write: CellWriter) -> bool {
        let value = record.get("value").filter(|_| record.type_name() == VARIANT);
        let content = value.and_then(|value| value.children().next());
        let Some(content) = content.filter(|content| content.kind() == Kind::Object) else {
            return false;
        };
        record.get("key").into_iter().for_each(|key| self.add_key(key, write));
        let name = crate::output::screen::safe(content.key());
        self.add_text(Group::Variant, "variant", &name, Look::of(Kind::Text));
        self.add_members(content, write);
        self.end_row();
        true
    }

    fn add_key(&mut self, key: Node<'_>, write: CellWriter) {
        const PART_NAMES: [&str; 4] = ["key1", "key2", "key3", "key4"];
        match key.kind() {
            Kind::Object => {
                key.children().for_each(|part| self.add_node(Group::Key, part.key(), part, write))
            }
            Kind::Array if key.count() <= PART_NAMES.len() => {
                key.children()
                    .zip(PART_NAMES)
                    .for_each(|(part, name)| self.add_node(Group::Key, name, part, write));
            }
            _ => self.add_node(Group::Key, "key", key, write),
        }
    }

    /// Adds a cell for each member of `value`, or one called `value` if it is no object.
    pub(super) fn add_members(&mut self, value: Node<'_>, write: CellWriter) {
        if value.kind() == Kind::Object && value.count() > 0 {
            value
                .children()
                .for_each(|member| self.add_node(Group::Value, member.key(), member, write));
        } else {
            self.add_node(Group::Value, "value", value, write);
        }
    }

    /// Like [`Sheet::add_members`], without the members that `key` has too.
    fn add_rest_of_row(&mut self, row: Node<'_>, key: Option<Node<'_>>, write: CellWriter) {
        if row.kind() != Kind::Object || row.count() == 0 {
            return self.add_members(row, write);
        }
        for member in row.children() {
            // Bytes that were not decoded, under a name with `$`, are no member of the row.
            let part = key
                .and_then(|key| key.get(member.key()))
                .filter(|part| !part.key().starts_with('$'));
            if !part.is_some_and(|part| is_same_value(part, member)) {
                self.add_node(Group::Value, member.key(), member, write);
            }
        }
    }

    pub(super) fn add_node(&mut self, group: Group, name: &str, node: Node<'_>, write: CellWriter) {
        match self.free_column(group, name, TABLE_COLUMNS) {
            Some(column) => self.fill(column, |text| write(node, text)),
            None => {
                let opening = if self.overflow.is_empty() { "{\"" } else { ",\"" };
                self.overflow.extend([opening, &crate::json::escape::escape(name), "\":"]);
                node.write_json(&mut self.overflow);
            }
        }
    }

    /// Adds a cell of the view's own, whose text must already be safe to show.
    pub(super) fn add_text(&mut self, group: Group, name: &str, text: &str, look: Look) {
        if let Some(column) = self.free_column(group, name, usize::MAX) {
            self.fill(column, |out| {
                out.push_str(text);
                look
            });
        }
    }

    pub(super) fn end_row(&mut self) {
        if !self.overflow.is_empty() {
            let members = std::mem::take(&mut self.overflow) + "}";
            self.add_text(
                Group::AfterValue,
                OVERFLOW_COLUMN,
                &crate::output::screen::safe_in_json(&members),
                Look::of(Kind::Object),
            );
        }
        self.row_ends.push(self.cells.len());
    }

    fn fill(&mut self, column: usize, write: impl FnOnce(&mut String) -> Look) {
        let look = write(&mut self.text);
        self.cells.push(StoredCell { text_end: self.text.len(), column: column as u32, look });
        self.filled_until[column] = self.row_count() + 1;
    }

    /// The column of that name, unless the open row has filled it or there are `most` already.
    fn free_column(&mut self, group: Group, name: &str, most: usize) -> Option<usize> {
        // Rows mostly repeat the one before, so the next column is tried before the map.
        let next = self.cells.last().map_or(0, |cell| cell.column as usize + 1);
        let is_named = |&index: &usize| {
            self.columns
                .get(index)
                .is_some_and(|column| column.group == group && column.name == name)
        };
        let known = [next, 0]
            .into_iter()
            .find(is_named)
            .or_else(|| self.by_name[group as usize].get(name).copied());
        match known {
            Some(index) => (self.filled_until[index] <= self.row_count()).then_some(index),
            None if self.columns.len() >= most => None,
            None => {
                self.by_name[group as usize].insert(name.to_owned(), self.columns.len());
                self.columns.push(Column { group, name: name.to_owned() });
                self.filled_until.push(0);
                Some(self.columns.len() - 1)
            }
        }
    }

    /// The indexes of the columns, in the order in which they are shown.
    pub(super) fn column_order(&self) -> Vec<usize> {
        let mut order: Vec<usize> = (0..self.columns.len()).collect();
        order.sort_by_key(|&index| self.columns[index].group);
        order
    }

    /// Calls `visit` with each row, which has a cell at the index of each column.
    pub(super) fn for_each_row<'s>(&'s self, visit: impl FnMut(&[Cell<'s>])) {
        self.for_each_row_in(0..self.row_count(), visit);
    }

    /// Like [`Sheet::for_each_row`], for some of the `rows`.
    pub(super) fn for_each_row_in<'s>(
        &'s self,
        rows: Range<usize>,
        mut visit: impl FnMut(&[Cell<'s>]),
    ) {
        let mut row = vec![Cell::BLANK; self.columns.len()];
        let mut row_start = self.row_ends[..rows.start].last().copied().unwrap_or(0);
        let mut text_start = self.cells[..row_start].last().map_or(0, |cell| cell.text_end);
        for &row_end in &self.row_ends[rows] {
            row.fill(Cell::BLANK);
            for cell in &self.cells[row_start..row_end] {
                row[cell.column as usize] =
                    Cell { text: &self.text[text_start..cell.text_end], look: cell.look };
                text_start = cell.text_end;
            }
            row_start = row_end;
            visit(&row);
        }
    }
}

fn is_same_value(a: Node<'_>, b: Node<'_>) -> bool {
    let is_same_child = |(a, b): (Node<'_>, Node<'_>)| a.key() == b.key() && is_same_value(a, b);
    (a.kind(), a.count()) == (b.kind(), b.count())
        && match a.kind().is_container() {
            true => a.children().zip(b.children()).all(is_same_child),
            false => a.text() == b.text(),
        }
}
