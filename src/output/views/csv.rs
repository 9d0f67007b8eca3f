//! `-o csv`: one table, with a column for each key part and value member.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::io;

use super::flat::{self, FlatTables};
use super::sheet::{Column, Group, Sheet};
use super::tape::Kind;
use crate::diagnostic::wording::list;
use crate::diagnostic::{Error, Result};
use crate::output::{Screen, Writer, screen};

pub(super) fn print(tables: &FlatTables, screen: Screen, out: &mut dyn Writer) -> Result<()> {
    if tables.sheets.len() > 1 {
        let names: BTreeSet<String> = tables.sheets.keys().cloned().collect();
        let error = Error::usage(format!("CSV holds one table, and there are {}", names.len()));
        let error = error.help(format!("choose one with --table: {}", list(&names)));
        return Err(error.help("-o sql holds them all"));
    }
    let Some((_, sheet)) = tables.sheets.first() else { return Ok(()) };
    write(sheet, &shown_columns(sheet, tables.has_updates), screen, out)
        .map_err(|cause| Error::unreadable(format!("cannot write CSV: {cause}")))
}

fn write(
    sheet: &Sheet,
    columns: &[usize],
    screen: Screen,
    out: &mut dyn Writer,
) -> csv::Result<()> {
    if columns.is_empty() {
        return Ok(());
    }
    let mut writer = csv::WriterBuilder::new().buffer_capacity(64 << 10).from_writer(AsWrite(out));
    let mut record = csv::ByteRecord::new();
    for &column in columns {
        record.push_field(field(&flat::header(sheet, column), Kind::Text, screen).as_bytes());
    }
    let mut outcome = writer.write_byte_record(&record);
    sheet.for_each_row(|row| {
        record.clear();
        for cell in columns.iter().map(|&column| row[column]) {
            record.push_field(field(cell.text, cell.look.kind, screen).as_bytes());
        }
        if outcome.is_ok() {
            outcome = writer.write_byte_record(&record);
        }
    });
    outcome?;
    Ok(writer.flush()?)
}

/// Key and value columns, and those of a record's other members that tell rows apart.
///
/// A transaction's writes are often few and alike, so a member that they share, such as the kind of
/// write, is needed all the same.
fn shown_columns(sheet: &Sheet, has_updates: bool) -> Vec<usize> {
    let is_own = |column: &Column| {
        has_updates
            || matches!(column.group, Group::Key | Group::Value)
            || column.name.starts_with('$')
    };
    let mut is_shown: Vec<bool> = sheet.columns.iter().map(is_own).collect();
    if is_shown.contains(&false) {
        let mut first_row = None;
        sheet.for_each_row(|row| {
            let first = first_row.get_or_insert_with(|| row.to_vec());
            for (column, is_shown) in is_shown.iter_mut().enumerate() {
                *is_shown = *is_shown || row[column].text != first[column].text;
            }
        });
    }
    sheet.column_order().into_iter().filter(|&column| is_shown[column]).collect()
}

fn field(text: &str, kind: Kind, screen: Screen) -> Cow<'_, str> {
    let is_formula = !kind.is_numeric()
        && (text.starts_with(['\t', '\r']) || text.trim_start().starts_with(['=', '+', '-', '@']));
    let text = if screen.is_terminal { screen::safe(text) } else { Cow::Borrowed(text) };
    if is_formula { format!("'{text}").into() } else { text }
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
