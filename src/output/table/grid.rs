//! A sheet as a table. This file decides how wide each column may be, and cuts the cells to that;
//! comfy-table pads, aligns and joins them.

use comfy_table::{CellAlignment, Column, ColumnConstraint, Table, TableStyle, Width};

use crate::diagnostic::wording::{count, list};
use crate::output::page::Page;
use crate::output::screen::{cut_end, safe, width_of};
use crate::output::sheet::{Cell, Group, Sheet};
use crate::output::tape::Kind;
use crate::output::{Screen, Tone};

const GAP: &str = "  ";
const RULE_AFTER_KEY: &str = " │ ";
/// Text is not cut below this width.
const MIN_TEXT_WIDTH: usize = 13;
/// Numbers up to this width are never cut.
const MAX_UNCUT_NUMBER: usize = 27;
/// Names, labels and addresses up to this width are cut only after headers and wider cells are.
const MAX_SHORT_TEXT: usize = 34;
const MIN_HEADER_WIDTH: usize = 8;
/// Up to this many rows that are too wide are shown one member to a line, with nothing hidden.
const MAX_CARDS: usize = 3;
/// comfy-table makes several copies of each cell, so it is given this many rows at a time.
const ROWS_PER_BATCH: usize = 64;
/// comfy-table counts widths in 16 bits, so a row with a longer cell is shown as a card.
const MAX_CELL_LENGTH: usize = 60_000;
/// Where nothing is cut, a cell wider than this juts out and does not pad all other rows.
const MAX_PADDING: usize = 132;

/// A column as it is shown.
struct Slot {
    column: usize,
    header: String,
    width: usize,
    /// The least width at which the column reads well, and the least at which it is shown.
    comfortable: usize,
    narrowest: usize,
    aligns_right: bool,
    separator: &'static str,
}

/// Prints the header and the rows of `sheet`, `indent` columns from the left.
pub(in crate::output) fn print(sheet: &Sheet, indent: usize, page: &mut Page<'_>) {
    let mut slots = measure(sheet, page);
    let hidden =
        page.screen.room_after(indent).map(|room| squeeze(&mut slots, room)).unwrap_or_default();
    if !hidden.is_empty() && sheet.row_count() <= MAX_CARDS {
        return print_cards(sheet, indent, page);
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

fn measure(sheet: &Sheet, page: &Page<'_>) -> Vec<Slot> {
    let mut contents = vec![Contents::default(); sheet.columns.len()];
    sheet.for_each_row(|row| {
        for (cell, contents) in row.iter().zip(&mut contents) {
            contents.add(*cell, page.screen);
        }
    });
    let mut order = sheet.column_order();
    order.retain(|&column| contents[column].has_text);
    let last_key = order.iter().copied().rfind(|&column| sheet.columns[column].group == Group::Key);
    let slot = |column: usize| {
        let header = safe(&sheet.columns[column].name).into_owned();
        let separator = if Some(column) == last_key { RULE_AFTER_KEY } else { GAP };
        Slot::new(column, header, contents[column], separator, page.screen)
    };
    order.into_iter().map(slot).collect()
}

/// What the cells of one column are like.
#[derive(Clone, Copy, Default)]
struct Contents {
    width: usize,
    has_text: bool,
    has_numbers: bool,
    has_others: bool,
}

impl Contents {
    #[inline]
    fn add(&mut self, cell: Cell<'_>, screen: Screen) {
        let kind = cell.look.kind;
        self.width = self.width.max(cell.natural_width(screen));
        self.has_text |= !matches!(cell.text, "" | " ");
        self.has_numbers |= kind.is_numeric();
        self.has_others |= !kind.is_numeric() && !matches!(kind, Kind::Null | Kind::Remark);
    }
}

impl Slot {
    fn new(
        column: usize,
        header: String,
        contents: Contents,
        separator: &'static str,
        screen: Screen,
    ) -> Slot {
        let aligns_right = contents.has_numbers && !contents.has_others;
        let natural = contents.width.max(width_of(&header));
        let juts_out = screen.width.is_none() && natural > MAX_PADDING;
        let width = if juts_out { MAX_PADDING } else { natural };
        let kept = contents.width.min(if aligns_right { MAX_UNCUT_NUMBER } else { MIN_TEXT_WIDTH });
        let narrowest = width.min(kept.max(MIN_HEADER_WIDTH));
        let comfortable = match contents.width {
            ..=MAX_SHORT_TEXT => narrowest.max(contents.width),
            _ => narrowest.max(2 * MIN_TEXT_WIDTH),
        };
        Slot { column, header, width, comfortable, narrowest, aligns_right, separator }
    }
}

/// Narrows the widest columns until all fit `room`. Returns those for which there is none.
fn squeeze(slots: &mut Vec<Slot>, room: usize) -> Vec<Slot> {
    let fits = |slots: &[Slot], width: &dyn Fn(&Slot) -> usize| {
        let separators = slots.iter().rev().skip(1).map(|slot| width_of(slot.separator));
        slots.iter().map(width).chain(separators).sum::<usize>() <= room
    };
    if fits(slots, &|slot| slot.comfortable) {
        slots.iter_mut().for_each(|slot| slot.narrowest = slot.comfortable);
    }
    let fitting = (1..=slots.len())
        .take_while(|&kept| fits(&slots[..kept], &|slot| slot.narrowest))
        .last()
        .unwrap_or(1);
    let hidden = slots.split_off(fitting.min(slots.len()));
    let capped = |slot: &Slot, cap: usize| slot.width.min(cap).max(slot.narrowest);
    let cap = (0..=room).rfind(|&cap| fits(slots, &|slot| capped(slot, cap))).unwrap_or(0);
    for slot in slots {
        slot.width = capped(slot, cap);
    }
    hidden
}

fn header_cell(slot: &Slot) -> Cell<'_> {
    let mut cell = Cell { text: &slot.header, ..Cell::BLANK };
    cell.look.tone = Tone::Name;
    cell
}

fn print_rows(sheet: &Sheet, slots: &[Slot], indent: usize, page: &mut Page<'_>) {
    let screen = page.screen;
    let mut batch = Batch { slots, indent, rows: Vec::new(), colors: Vec::new() };
    batch.add(header_cell, screen);
    let juts_out =
        |cell: Cell<'_>| cell.text.len() > MAX_PADDING && width_of(cell.text) > MAX_PADDING;
    if screen.width.is_none() && slots.iter().map(header_cell).any(juts_out) {
        batch.print(page);
    }
    sheet.for_each_row(|row| {
        // A cell that juts out would widen its column for the whole batch.
        let stands_alone = screen.width.is_none() && row.iter().copied().any(juts_out);
        if stands_alone || batch.rows.len() == ROWS_PER_BATCH {
            batch.print(page);
        }
        if stands_alone && row.iter().any(|cell| cell.text.len() > MAX_CELL_LENGTH) {
            return print_card(sheet, row, indent, page);
        }
        batch.add(|slot| row[slot.column], screen);
        if stands_alone {
            batch.print(page);
        }
    });
    batch.print(page);
}

/// Rows that wait to be laid out. The rule after the key is a column of its own.
///
/// comfy-table is given text without colour, which it measures many times faster. The colour is
/// put into the lines that it makes.
struct Batch<'s> {
    slots: &'s [Slot],
    indent: usize,
    rows: Vec<Vec<comfy_table::Cell>>,
    /// For each row, the texts in it and their tones, if the screen has colour.
    colors: Vec<Vec<(String, Tone)>>,
}

impl<'s> Batch<'s> {
    fn add<'c>(&mut self, cell_in: impl Fn(&'s Slot) -> Cell<'c>, screen: Screen) {
        let (mut row, mut colors) = (Vec::with_capacity(self.slots.len() + 1), Vec::new());
        let mut add = |texts: [(&str, Tone); 2]| {
            row.push(comfy_table::Cell::new_owned([texts[0].0, texts[1].0].concat()));
            if screen.has_color {
                colors.extend(texts.map(|(text, tone)| (text.to_owned(), tone)));
            }
        };
        for slot in self.slots {
            let cell = cell_in(slot);
            let (value, annotation) = cell.fit(screen.width.and(Some(slot.width)));
            add([(&value, cell.look.tone), (&annotation, Tone::Faint)]);
            if slot.separator == RULE_AFTER_KEY {
                add([(RULE_AFTER_KEY, Tone::Faint), ("", Tone::Faint)]);
            }
        }
        self.rows.push(row);
        self.colors.push(colors);
    }

    fn print(&mut self, page: &mut Page<'_>) {
        if self.rows.is_empty() {
            return;
        }
        let mut table = Table::new();
        table.load_style(TableStyle::new()).add_rows(self.rows.drain(..));
        let mut columns = table.column_iter_mut();
        for slot in self.slots {
            slot.configure(&mut columns);
        }
        for (line, colors) in table.lines().zip(self.colors.drain(..)) {
            page.pad(self.indent);
            let mut rest = line.as_str();
            for (text, tone) in &colors {
                let (padding, after) = rest.split_once(text.as_str()).unwrap_or(("", rest));
                page.put(Tone::Normal, padding);
                page.put(*tone, text);
                rest = after;
            }
            page.put(Tone::Normal, rest);
            page.end_line();
        }
    }
}

impl Slot {
    /// Sets up the next of comfy-table's `columns`, and the one after it if that is the rule.
    fn configure<'c>(&self, columns: &mut impl Iterator<Item = &'c mut Column>) {
        let Some(column) = columns.next() else { return };
        let gap = if self.separator == GAP { GAP.len() as u16 } else { 0 };
        let width = u16::try_from(self.width).unwrap_or(u16::MAX).saturating_add(gap);
        column.set_padding((0, gap));
        column.set_constraint(ColumnConstraint::LowerBoundary(Width::Fixed(width)));
        if self.aligns_right {
            column.set_cell_alignment(CellAlignment::Right);
        }
        if self.separator == RULE_AFTER_KEY
            && let Some(rule) = columns.next()
        {
            rule.set_padding((0, 0));
        }
    }
}

fn print_cards(sheet: &Sheet, indent: usize, page: &mut Page<'_>) {
    let mut is_first = true;
    sheet.for_each_row(|row| {
        if !std::mem::take(&mut is_first) {
            page.aside(indent, "──");
        }
        print_card(sheet, row, indent, page);
    });
}

/// Prints one row with a line for each cell.
fn print_card(sheet: &Sheet, row: &[Cell<'_>], indent: usize, page: &mut Page<'_>) {
    let screen = page.screen;
    let widest_name = screen.room_after(indent).map(|room| room / 2);
    let names: Vec<String> = sheet
        .columns
        .iter()
        .map(|column| cut_end(&safe(&column.name), widest_name).into_owned())
        .collect();
    let name_width = names.iter().map(|name| width_of(name)).max().unwrap_or(0) + GAP.len();
    for column in sheet.column_order().into_iter().filter(|&column| !row[column].text.is_empty()) {
        page.pad(indent);
        page.put_padded(Tone::Name, &names[column], name_width);
        row[column].paint(screen.room_after(indent + name_width), screen, &mut page.text);
        page.end_line();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::output::sheet::Look;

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
        let lines = printed((0..200).map(|id| (id, name(id))));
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
