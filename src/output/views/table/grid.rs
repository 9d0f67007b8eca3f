//! A sheet as a table. Its cells are cut to the widths that `widths` allows, and comfy-table pads,
//! aligns and joins them.

use comfy_table::{CellAlignment, Column, ColumnConstraint, Table, TableStyle, Width};

use super::widths::{GAP, MAX_PADDING, RULE_AFTER_KEY, Slot, measure, squeeze};
use super::{cards, transition};
use crate::diagnostic::wording::{count, list};
use crate::output::views::page::Page;
use crate::output::views::sheet::{Cell, Sheet};
use crate::output::{Screen, Tone};
use crate::runtime::parallel;

/// comfy-table makes several copies of each cell, so it is given this many rows at a time.
const ROWS_PER_BATCH: usize = 64;
/// comfy-table counts widths in 16 bits, so a row with a longer cell is shown as a card.
const MAX_CELL_LENGTH: usize = 60_000;

/// Prints the header and the rows of `sheet`, `indent` columns from the left.
pub(in crate::output::views) fn print(sheet: &Sheet, indent: usize, page: &mut Page<'_>) {
    let mut slots = measure(sheet, page.screen);
    let hidden =
        page.screen.room_after(indent).map(|room| squeeze(&mut slots, room)).unwrap_or_default();
    if !hidden.is_empty() && cards::suit(sheet) {
        return cards::print(sheet, indent, page);
    }
    if let Some(last) = slots.last_mut() {
        last.separator = "";
    }
    print_rows(sheet, &slots, indent, page);
    if !hidden.is_empty() {
        let names = list(hidden.iter().map(|slot| &slot.header));
        page.aside(
            indent,
            &format!("… {} (see --full): {names}", count(hidden.len(), "more column")),
        );
    }
}

fn print_rows(sheet: &Sheet, slots: &[Slot], indent: usize, page: &mut Page<'_>) {
    let screen = page.screen;
    let mut header = Batch::new(slots, indent);
    header.add(header_cell, screen);
    header.print(page);

    let lay_out = |first: usize| {
        let mut lines = Vec::new();
        let (mut page, mut batch) = (Page::new(screen, &mut lines), Batch::new(slots, indent));
        let rows = first..sheet.row_count().min(first + ROWS_PER_BATCH);
        sheet.for_each_row_in(rows, |row| batch.add_row(sheet, row, &mut page));
        batch.print(&mut page);
        page.flush();
        lines
    };
    let batches = || (0..sheet.row_count()).step_by(ROWS_PER_BATCH);
    let mut print = |lines: Vec<u8>| page.put_lines(&lines);
    let is_long = parallel::is_worthwhile(batches().len());
    // This fails only if no thread can be started, and then before anything is printed.
    if parallel::map(batches(), is_long, lay_out, &mut print).is_err() {
        batches().map(lay_out).for_each(print);
    }
}

fn header_cell(slot: &Slot) -> Cell<'_> {
    let mut cell = Cell { text: &slot.header, ..Cell::BLANK };
    cell.look.tone = Tone::Name;
    cell
}

/// Rows that wait to be laid out.
///
/// comfy-table is given text without colour, which it measures many times faster. The colour is
/// put into the lines that it makes.
struct Batch<'s> {
    /// The columns that comfy-table lays out. It gets the rule after the key as one more.
    slots: &'s [Slot],
    /// The last column, if it is text: that needs no padding, and is often most of the table.
    unpadded: Option<&'s Slot>,
    indent: usize,
    rows: Vec<Vec<comfy_table::Cell>>,
    finishes: Vec<Finish>,
}

/// What is added to a line that comfy-table has made.
#[derive(Default)]
struct Finish {
    /// The texts in the line and their tones, if the screen has colour.
    colors: Vec<(String, Tone)>,
    /// The cell of the unpadded column.
    ending: String,
}

impl<'s> Batch<'s> {
    fn new(slots: &'s [Slot], indent: usize) -> Self {
        let (slots, unpadded) = match slots {
            [others @ .., last] if !others.is_empty() && !last.aligns_right => (others, Some(last)),
            all => (all, None),
        };
        Batch { slots, unpadded, indent, rows: Vec::new(), finishes: Vec::new() }
    }

    fn add_row(&mut self, sheet: &Sheet, row: &[Cell<'_>], page: &mut Page<'_>) {
        let longest = self.slots.iter().map(|slot| row[slot.column].text.len()).max().unwrap_or(0);
        if page.screen.width.is_some() || longest <= MAX_PADDING {
            return self.add(|slot| row[slot.column], page.screen);
        }
        // A cell that juts out would widen its column for the whole batch.
        self.print(page);
        if longest > MAX_CELL_LENGTH {
            cards::print_row(sheet, row, self.indent, page);
        } else {
            self.add(|slot| row[slot.column], page.screen);
            self.print(page);
        }
    }

    fn add<'c>(&mut self, cell_in: impl Fn(&'s Slot) -> Cell<'c>, screen: Screen) {
        let width = |slot: &Slot| screen.width.and(Some(slot.width));
        let (mut row, mut finish) = (Vec::with_capacity(self.slots.len() + 1), Finish::default());
        let mut add = |texts: &[(&str, Tone)]| {
            let mut joined = String::with_capacity(texts.iter().map(|(text, _)| text.len()).sum());
            joined.extend(texts.iter().map(|&(text, _)| text));
            row.push(comfy_table::Cell::new_owned(joined));
            if screen.has_color {
                finish.colors.extend(texts.iter().map(|&(text, tone)| (text.to_owned(), tone)));
            }
        };
        for slot in self.slots {
            let cell = cell_in(slot);
            if cell.look.is_transition {
                let pieces = transition::fit(cell, width(slot));
                add(&pieces.each_ref().map(|(text, tone)| (&**text, *tone)));
            } else {
                let (value, annotation) = cell.fit(width(slot));
                add(&[(&value, cell.look.tone), (&annotation, Tone::Faint)]);
            }
            if slot.separator == RULE_AFTER_KEY {
                add(&[(RULE_AFTER_KEY, Tone::Faint)]);
            }
        }
        if let Some(slot) = self.unpadded {
            cell_in(slot).paint(width(slot), screen, &mut finish.ending);
        }
        self.rows.push(row);
        self.finishes.push(finish);
    }

    fn print(&mut self, page: &mut Page<'_>) {
        let mut table = Table::new();
        table.load_style(TableStyle::new()).add_rows(self.rows.drain(..));
        let mut columns = table.column_iter_mut();
        self.slots.iter().for_each(|slot| configure(slot, &mut columns));
        for (line, finish) in table.lines().zip(self.finishes.drain(..)) {
            page.pad(self.indent);
            let mut rest = line.as_str();
            for (text, tone) in &finish.colors {
                let (padding, after) = rest.split_once(text.as_str()).unwrap_or(("", rest));
                page.put(Tone::Normal, padding);
                page.put(*tone, text);
                rest = after;
            }
            page.text.extend([rest, &finish.ending]);
            page.end_line();
        }
    }
}

/// Sets up the next of comfy-table's `columns` for `slot`, and the one after it if that is the rule.
fn configure<'c>(slot: &Slot, columns: &mut impl Iterator<Item = &'c mut Column>) {
    let Some(column) = columns.next() else { return };
    let gap = if slot.separator == GAP { GAP.len() as u16 } else { 0 };
    let width = u16::try_from(slot.width).unwrap_or(u16::MAX).saturating_add(gap);
    column.set_padding((0, gap));
    column.set_constraint(ColumnConstraint::LowerBoundary(Width::Fixed(width)));
    if slot.aligns_right {
        column.set_cell_alignment(CellAlignment::Right);
    }
    if slot.separator == RULE_AFTER_KEY
        && let Some(rule) = columns.next()
    {
        rule.set_padding((0, 0));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::output::views::sheet::{Group, Look};
    use crate::output::views::tape::Kind;

    fn printed(rows: impl IntoIterator<Item = (usize, String)>) -> Vec<String> {
        let mut sheet = Sheet::default();
        for (id, name) in rows {
            sheet.add_text(Group::Key, "id", &id.to_string(), Look::of(Kind::Number));
            sheet.add_text(Group::Value, "name", &name, Look::of(Kind::Text));
            sheet.add_text(Group::Value, "gold", "5", Look::of(Kind::Number));
            sheet.end_row();
        }
        let mut out = Vec::new();
        let mut page = Page::new(Screen::PIPE, &mut out);
        print(&sheet, 0, &mut page);
        page.flush();
        String::from_utf8(out).unwrap().lines().map(str::to_owned).collect()
    }

    #[test]
    fn columns_keep_their_width_from_one_batch_to_the_next() {
        let name = |id| if id == 150 { "東京 tower" } else { "Ann" }.to_owned();
        let lines = printed((0..1_000).map(|id| (id, name(id))));
        assert_eq!(lines[0], " id │ name        gold");
        assert_eq!(lines[1], "  0 │ Ann            5");
        assert_eq!(lines[151], "150 │ 東京 tower     5");
    }

    #[test]
    fn a_huge_cell_is_whole_and_widens_no_other_row() {
        for length in [1_000, 100_000] {
            let lines = printed([(1, "Ann".to_owned()), (2, "x".repeat(length))]);
            assert!(lines[1].len() < 2 * MAX_PADDING);
            assert!(lines.iter().any(|line| line.contains(&"x".repeat(length))));
        }
    }
}
