//! A document as flat tables for programs: the rows and columns that CSV and SQL share.

use foldhash::fast::RandomState;
use indexmap::IndexMap;

use super::sheet::{Column, Group, Look, Sheet};
use super::tape::{Collector, Item, Kind, Node};
use crate::event::{Audience, FAILURE, Shape, UPDATE};

/// The name of the one table that values make, and of the column for what has no members.
pub(super) const VALUE: &str = "value";

/// A table's columns depend on every row's members, so all rows are gathered first.
pub(super) struct FlatTables {
    shape: Shape,
    /// In the order in which they first came up.
    pub(super) sheets: IndexMap<String, Sheet, RandomState>,
    /// How many tables get their rows. Further ones are only named.
    most_filled: usize,
    /// The table of the latest record, which is mostly that of the next.
    latest: usize,
    /// Whether the only table is still named after the failed lines that it holds.
    has_only_failures: bool,
    /// Whether the rows are a transaction's writes.
    pub(super) has_updates: bool,
}

impl FlatTables {
    pub(super) fn new(shape: Shape, most_filled: usize) -> Self {
        let mut sheets = IndexMap::default();
        if !shape.has_records() {
            sheets.insert(VALUE.to_owned(), Sheet::default());
        }
        FlatTables {
            shape,
            sheets,
            most_filled,
            latest: 0,
            has_only_failures: false,
            has_updates: false,
        }
    }

    fn add_record(&mut self, table: &str, record: Node<'_>) {
        if self.sheets.get_index(self.latest).is_none_or(|(name, _)| name != table) {
            self.latest = match self.sheets.get_index_of(table) {
                Some(index) => index,
                None => self.sheets.insert_full(table.to_owned(), Sheet::default()).0,
            };
        }
        if self.latest < self.most_filled {
            self.has_updates |= record.type_name() == UPDATE;
            self.sheets[self.latest].add_record(record, write_cell);
        }
    }

    /// Adds a record or a failure where there is room for one table only, which then takes both.
    fn add_to_only_table(&mut self, item: &Item<'_>) {
        let is_failure = item.root.type_name() == FAILURE;
        match self.sheets.first_mut() {
            Some((_, sheet)) if is_failure => return sheet.add_record(item.root, write_cell),
            Some(_) if self.has_only_failures => {
                let failures = self.sheets.pop().map(|(_, sheet)| (item.title.to_owned(), sheet));
                self.sheets.extend(failures);
            }
            _ => {}
        }
        self.has_only_failures = is_failure;
        self.add_record(item.title, item.root);
    }

    fn add_value(&mut self, value: Node<'_>) {
        let sheet = &mut self.sheets[0];
        sheet.add_members(value, write_cell);
        sheet.end_row();
    }
}

impl Collector for FlatTables {
    const AUDIENCE: Audience = Audience::Program;

    fn item(&mut self, item: Item<'_>) {
        if self.shape.has_records() && self.most_filled == 1 {
            self.add_to_only_table(&item);
        } else if self.shape.has_records() {
            self.add_record(item.title, item.root);
        } else if item.root.kind() != Kind::Array {
            self.add_value(item.root);
        }
    }

    /// Each element of a list is a row.
    fn takes_element(&mut self, element: Node<'_>) -> bool {
        self.add_value(element);
        true
    }
}

/// A column's name, qualified if a key part, a value member or another member share it.
pub(super) fn header(sheet: &Sheet, index: usize) -> String {
    let column = &sheet.columns[index];
    let is_rival = |other: &Column| other.name == column.name && other.group != column.group;
    match (column.group, sheet.columns.iter().any(is_rival)) {
        (Group::Key, true) => format!("key.{}", column.name),
        (Group::Value, true) => format!("value.{}", column.name),
        _ => column.name.clone(),
    }
}

fn write_cell(node: Node<'_>, out: &mut String) -> Look {
    match node.kind() {
        Kind::Null => {}
        Kind::Object | Kind::Array => node.write_json(out),
        _ => out.push_str(node.text()),
    }
    Look::of(node.kind())
}
