//! `-o csv`: one table, with a column for each key part and value member.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::io;

use super::sheet::{Group, Look, Sheet};
use super::tape::{Collector, Item, Kind, Node};
use super::{Screen, Writer, screen};
use crate::diagnostic::wording::list;
use crate::diagnostic::{Error, Result};
use crate::event::{Audience, Shape, UPDATE};

/// Writes CSV. The header needs every row's members, so all rows are gathered first.
pub(super) struct CsvView {
    shape: Shape,
    screen: Screen,
    sheet: Sheet,
    tables: BTreeSet<String>,
    /// Whether the rows are a transaction's writes. Those are often few and alike, so a member that
    /// they share, such as the kind of write, is needed all the same.
    has_updates: bool,
}

impl CsvView {
    pub(super) fn new(shape: Shape, screen: Screen) -> Self {
        CsvView {
            shape,
            screen,
            sheet: Sheet::default(),
            tables: BTreeSet::new(),
            has_updates: false,
        }
    }

    pub(super) fn finish(self, out: &mut dyn Writer) -> Result<()> {
        if self.tables.len() > 1 {
            let error =
                Error::usage(format!("CSV holds one table, and there are {}", self.tables.len()));
            return Err(error.help(format!("choose one with --table: {}", list(&self.tables))));
        }
        self.write(out).map_err(|cause| Error::unreadable(format!("cannot write CSV: {cause}")))
    }

    fn add_row(&mut self, value: Node<'_>) {
        self.sheet.add_members(value, write_cell);
        self.sheet.end_row();
    }

    fn write(&self, out: &mut dyn Writer) -> csv::Result<()> {
        let columns = self.shown_columns();
        if columns.is_empty() {
            return Ok(());
        }
        let mut writer =
            csv::WriterBuilder::new().buffer_capacity(64 << 10).from_writer(AsWrite(out));
        let mut record = csv::ByteRecord::new();
        for &column in &columns {
            record.push_field(self.field(&self.header(column), Kind::Text).as_bytes());
        }
        let mut outcome = writer.write_byte_record(&record);
        self.sheet.for_each_row(|row| {
            record.clear();
            for cell in columns.iter().map(|&column| row[column]) {
                record.push_field(self.field(cell.text, cell.look.kind).as_bytes());
            }
            if outcome.is_ok() {
                outcome = writer.write_byte_record(&record);
            }
        });
        outcome?;
        Ok(writer.flush()?)
    }

    /// Key and value columns, and those of a record's other members that tell rows apart.
    fn shown_columns(&self) -> Vec<usize> {
        let is_own = |column: &super::sheet::Column| {
            self.has_updates
                || matches!(column.group, Group::Key | Group::Value)
                || column.name.starts_with('$')
        };
        let mut is_shown: Vec<bool> = self.sheet.columns.iter().map(is_own).collect();
        if is_shown.contains(&false) {
            let mut first_row = None;
            self.sheet.for_each_row(|row| {
                let first = first_row.get_or_insert_with(|| row.to_vec());
                for (column, is_shown) in is_shown.iter_mut().enumerate() {
                    *is_shown = *is_shown || row[column].text != first[column].text;
                }
            });
        }
        self.sheet.column_order().into_iter().filter(|&column| is_shown[column]).collect()
    }

    /// A column's name, qualified if a key part and a value member share it.
    fn header(&self, index: usize) -> String {
        let column = &self.sheet.columns[index];
        let is_rival =
            |other: &super::sheet::Column| other.name == column.name && other.group != column.group;
        match (column.group, self.sheet.columns.iter().any(is_rival)) {
            (Group::Key, true) => format!("key.{}", column.name),
            (Group::Value, true) => format!("value.{}", column.name),
            _ => column.name.clone(),
        }
    }

    fn field<'t>(&self, text: &'t str, kind: Kind) -> Cow<'t, str> {
        let is_formula = !kind.is_numeric()
            && (text.starts_with(['\t', '\r'])
                || text.trim_start().starts_with(['=', '+', '-', '@']));
        let text = if self.screen.is_terminal { screen::safe(text) } else { Cow::Borrowed(text) };
        if is_formula { format!("'{text}").into() } else { text }
    }
}

impl Collector for CsvView {
    const AUDIENCE: Audience = Audience::Program;

    fn item(&mut self, item: Item<'_>) {
        if self.shape.has_records() {
            if !self.tables.contains(item.title) {
                self.tables.insert(item.title.to_owned());
            }
            if self.tables.len() == 1 {
                self.has_updates |= item.root.type_name() == UPDATE;
                self.sheet.add_record(item.root, write_cell);
            }
        } else if item.root.kind() != Kind::Array {
            self.add_row(item.root);
        }
    }

    /// Each element of a list is a row.
    fn takes_element(&mut self, element: Node<'_>) -> bool {
        self.add_row(element);
        true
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

struct AsWrite<'o>(&'o mut dyn Writer);

impl io::Write for AsWrite<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
