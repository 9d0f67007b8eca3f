//! Rows that are too wide for a table, shown with a line for each cell.

use super::widths::GAP;
use crate::output::Tone;
use crate::output::screen::{cut_end, safe, width_of};
use crate::output::views::page::Page;
use crate::output::views::sheet::{Cell, Group, Sheet};

/// Up to this many rows that are too wide are shown as cards, with nothing hidden.
const MAX_CARDS: usize = 3;
/// So are this many if they hold `OLD → NEW` cells, since a hidden column would hide a change.
const MAX_CARDS_WITH_TRANSITIONS: usize = 50;

/// Whether cards are better for `sheet` than a table that leaves out columns.
pub(super) fn suit(sheet: &Sheet) -> bool {
    let rows = sheet.row_count();
    rows <= MAX_CARDS || (rows <= MAX_CARDS_WITH_TRANSITIONS && sheet.has_transitions())
}

pub(super) fn print(sheet: &Sheet, indent: usize, page: &mut Page<'_>) {
    if sheet.has_transitions() {
        return print_updates(sheet, indent, page);
    }
    let mut is_first = true;
    sheet.for_each_row(|row| {
        if !std::mem::take(&mut is_first) {
            page.aside(indent, "──");
        }
        print_row(sheet, row, indent, page);
    });
}

pub(super) fn print_row(sheet: &Sheet, row: &[Cell<'_>], indent: usize, page: &mut Page<'_>) {
    print_lines(sheet, row, &sheet.column_order(), indent, page);
}

/// Prints each row as one line that says which write it is, with its values indented below.
fn print_updates(sheet: &Sheet, indent: usize, page: &mut Page<'_>) {
    let order = sheet.column_order();
    let (heading, values) =
        order.split_at(order.partition_point(|&column| sheet.columns[column].group <= Group::Key));
    sheet.for_each_row(|row| {
        print_side_by_side(sheet, row, heading, indent, page);
        print_lines(sheet, row, values, indent + GAP.len(), page);
    });
}

/// Prints the name and the cell of each of `columns`, on as few lines as fit.
fn print_side_by_side(
    sheet: &Sheet,
    row: &[Cell<'_>],
    columns: &[usize],
    indent: usize,
    page: &mut Page<'_>,
) {
    let (screen, mut used) = (page.screen, 0);
    let room = screen.room_after(indent).unwrap_or(usize::MAX);
    page.pad(indent);
    for &column in columns.iter().filter(|&&column| !row[column].is_blank()) {
        let name = name_of(sheet, column, indent, page) + " ";
        let width = width_of(&name) + row[column].natural_width(screen);
        if used > 0 && used + width > room {
            page.end_line();
            page.pad(indent);
            used = 0;
        }
        page.put(Tone::Name, &name);
        row[column].paint(screen.room_after(indent + width_of(&name)), screen, &mut page.text);
        page.pad(GAP.len());
        used += width + GAP.len();
    }
    page.end_line();
}

/// Prints a line for each of `columns` in which the row has something.
fn print_lines(
    sheet: &Sheet,
    row: &[Cell<'_>],
    columns: &[usize],
    indent: usize,
    page: &mut Page<'_>,
) {
    let screen = page.screen;
    let names: Vec<String> =
        columns.iter().map(|&column| name_of(sheet, column, indent, page)).collect();
    let name_width = names.iter().map(|name| width_of(name)).max().unwrap_or(0) + GAP.len();
    for (&column, name) in
        columns.iter().zip(&names).filter(|&(&column, _)| !row[column].is_blank())
    {
        page.pad(indent);
        page.put_padded(Tone::Name, name, name_width);
        row[column].paint(screen.room_after(indent + name_width), screen, &mut page.text);
        page.end_line();
    }
}

/// A column's name, cut to half of the line.
fn name_of(sheet: &Sheet, column: usize, indent: usize, page: &Page<'_>) -> String {
    let widest = page.screen.room_after(indent).map(|room| room / 2);
    cut_end(&safe(&sheet.columns[column].name), widest).into_owned()
}
