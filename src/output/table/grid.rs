//! A sheet laid out in columns that fit the screen.

use comfy_table::{CellAlignment, Table, presets};

use crate::diagnostic::wording::{count, list};
use crate::output::page::Page;
use crate::output::screen::{cut_end, safe, width_of};
use crate::output::sheet::{Cell, Group, Sheet};
use crate::output::tape::Kind;
use crate::output::{Screen, Tone};

const GAP: &str = "  ";
const RULE_AFTER_KEY: &str = " │ ";
/// Text is not squeezed below this width, nor numbers at all unless they are wider than the next.
const NARROWEST_TEXT: usize = 13;
const WIDEST_UNCUT_NUMBER: usize = 27;
/// Names, labels and addresses up to this width are cut only after headers and wider cells are.
const WIDEST_SHORT_TEXT: usize = 34;
const NARROWEST_HEADER: usize = 8;
/// Up to this many rows that are too wide are shown one member to a line, with nothing hidden.
const MOST_CARDS: usize = 3;
/// comfy-table holds every cell as a string of its own and counts widths in 16 bits, so tables
/// beyond these bounds are padded here, to the same result.
const MOST_COMFY_ROWS: usize = 200;
const WIDEST_COMFY_COLUMN: usize = 1_000;
/// Where nothing is cut, a cell wider than this juts out and does not pad all other rows.
const WIDEST_PADDING: usize = 132;

/// A column as it is shown.
struct Slot {
    column: usize,
    header: String,
    width: usize,
    /// The least width at which the column reads well, and the least at which it is shown.
    comfortable: usize,
    narrowest: usize,
    aligns_right: bool,
    /// Whether some cell is wider than the slot and is not cut.
    juts_out: bool,
    separator: &'static str,
}

/// Prints the header and the rows of `sheet`, `indent` columns from the left.
pub(in crate::output) fn print(sheet: &Sheet, indent: usize, page: &mut Page<'_>) {
    let mut slots = measure(sheet, page);
    let hidden =
        page.screen.room_after(indent).map(|room| squeeze(&mut slots, room)).unwrap_or_default();
    if !hidden.is_empty() && sheet.row_count() <= MOST_CARDS {
        return print_cards(sheet, indent, page);
    }
    if let Some(last) = slots.last_mut() {
        last.separator = "";
    }
    let is_small = sheet.row_count() <= MOST_COMFY_ROWS
        && slots.iter().all(|slot| !slot.juts_out && slot.width <= WIDEST_COMFY_COLUMN);
    if is_small {
        print_small(sheet, &slots, indent, page)
    } else {
        print_long(sheet, &slots, indent, page)
    }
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
        let juts_out = screen.width.is_none() && natural > WIDEST_PADDING;
        let width = if juts_out { WIDEST_PADDING } else { natural };
        let kept =
            contents.width.min(if aligns_right { WIDEST_UNCUT_NUMBER } else { NARROWEST_TEXT });
        let narrowest = width.min(kept.max(NARROWEST_HEADER));
        let comfortable = match contents.width {
            ..=WIDEST_SHORT_TEXT => narrowest.max(contents.width),
            _ => narrowest.max(2 * NARROWEST_TEXT),
        };
        Slot { column, header, width, comfortable, narrowest, aligns_right, juts_out, separator }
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

fn print_small(sheet: &Sheet, slots: &[Slot], indent: usize, page: &mut Page<'_>) {
    let screen = page.screen;
    let painted = |cell: Cell<'_>, slot: &Slot| {
        let (mut text, mut separator) = (String::new(), String::new());
        cell.paint(screen.width.and(Some(slot.width)), screen, &mut text);
        paint_separator(slot, screen, &mut separator);
        [text, separator]
    };
    let mut table = Table::new();
    table.load_style(presets::NOTHING).force_no_tty();
    table.add_row(slots.iter().flat_map(|slot| painted(header_cell(slot), slot)));
    sheet.for_each_row(|row| {
        table.add_row(slots.iter().flat_map(|slot| painted(row[slot.column], slot)));
    });
    // Each slot is two of comfy-table's columns: its cells, then its separator.
    for (index, column) in table.column_iter_mut().enumerate() {
        column.set_padding((0, 0));
        if slots[index / 2].aligns_right {
            column.set_cell_alignment(CellAlignment::Right);
        }
    }
    for line in table.lines() {
        page.pad(indent);
        page.put(Tone::Plain, &line);
        page.end_line();
    }
}

fn print_long(sheet: &Sheet, slots: &[Slot], indent: usize, page: &mut Page<'_>) {
    page.pad(indent);
    slots.iter().for_each(|slot| put_aligned(header_cell(slot), slot, page));
    page.end_line();
    sheet.for_each_row(|row| {
        page.pad(indent);
        slots.iter().for_each(|slot| put_aligned(row[slot.column], slot, page));
        page.end_line();
    });
}

#[inline]
fn put_aligned(cell: Cell<'_>, slot: &Slot, page: &mut Page<'_>) {
    let screen = page.screen;
    if slot.aligns_right {
        page.pad(slot.width.saturating_sub(width_of(cell.text)));
    }
    let used = cell.paint(screen.width.and(Some(slot.width)), screen, &mut page.text);
    if !slot.aligns_right && !slot.separator.is_empty() {
        page.pad(slot.width.saturating_sub(used));
    }
    paint_separator(slot, screen, &mut page.text);
}

fn paint_separator(slot: &Slot, screen: Screen, out: &mut String) {
    screen.paint(
        out,
        if slot.separator == GAP { Tone::Plain } else { Tone::Faint },
        slot.separator,
    );
}

fn print_cards(sheet: &Sheet, indent: usize, page: &mut Page<'_>) {
    let widest_name = page.screen.room_after(indent).map(|room| room / 2);
    let names: Vec<String> = sheet
        .columns
        .iter()
        .map(|column| cut_end(&safe(&column.name), widest_name).into_owned())
        .collect();
    let name_width = names.iter().map(|name| width_of(name)).max().unwrap_or(0) + GAP.len();
    let mut is_first = true;
    sheet.for_each_row(|row| {
        if !std::mem::take(&mut is_first) {
            page.aside(indent, "──");
        }
        for column in
            sheet.column_order().into_iter().filter(|&column| !row[column].text.is_empty())
        {
            page.pad(indent);
            page.put_padded(Tone::Name, &names[column], name_width);
            row[column].paint(
                page.screen.room_after(indent + name_width),
                page.screen,
                &mut page.text,
            );
            page.end_line();
        }
    });
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::output::sheet::Look;

    #[test]
    fn small_and_long_tables_look_alike() {
        let mut sheet = Sheet::default();
        for (id, name) in [("7", "Ann"), ("1200", "東京 tower of a rather long name")] {
            sheet.add_text(Group::Key, "id", id, Look::of(Kind::Number));
            sheet.add_text(Group::Value, "name", name, Look::of(Kind::Text));
            sheet.add_text(Group::Value, "gold", id, Look::of(Kind::Decimal));
            sheet.end_row();
        }
        let printed = [print_small, print_long].map(|print| {
            let mut out = Vec::new();
            let mut page =
                Page::new(Screen { width: Some(32), has_color: true, is_terminal: true }, &mut out);
            let mut slots = measure(&sheet, &page);
            assert!(squeeze(&mut slots, 30).is_empty());
            slots[2].separator = "";
            print(&sheet, &slots, 2, &mut page);
            page.flush();
            String::from_utf8(out).unwrap()
        });
        assert!(printed[0].contains('…'));
        assert_eq!(printed[0], printed[1]);
    }
}
