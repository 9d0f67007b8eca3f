//! The rows of a table, in columns under a header.

use super::canvas::Canvas;
use super::tables::size;
use crate::output::Tone;
use crate::output::screen::width_of;
use crate::output::views::browse::model::Table;
use crate::output::views::browse::state::grid::GAP;
use crate::output::views::browse::state::text::{Text, clipped};
use crate::output::views::browse::state::{Browser, MAX_LINE, Pane};
use crate::output::views::sheet::Look;
use crate::output::views::table::cell::cut;
use crate::output::views::tape::Kind;

/// The least that is left of bytes beside their annotation: `0x…`.
const MIN_DIGITS_WIDTH: usize = 3;

pub(super) fn draw(browser: &Browser<'_>, table: &Table, canvas: &mut Canvas<'_>) {
    let (grid, has_focus) = (&browser.grid, browser.focus == Pane::Data);
    let mut title = browser.title(Pane::Data, &clipped(&table.title, MAX_LINE));
    if !table.caption.is_empty() {
        title.push(Tone::Faint, &format!(" {}", clipped(&table.caption, MAX_LINE)));
    }
    let mut aside = format!("{}/{}", grid.rows.at + 1, table.row_count());
    if table.bytes > 0 {
        aside = format!("{} · {aside}", size(table.bytes));
    }
    canvas.heading(&title, &aside, has_focus);

    let (margin, slots) = (browser.grid_margin(), grid.slots(browser.grid_room()));
    for &(column, offset, width) in &slots {
        let column = &grid.columns[column];
        let name = Text::new(Tone::Name, &column.name);
        let indent = if column.has_only_numbers { width.saturating_sub(name.width) } else { 0 };
        canvas.put_text(margin + offset + indent, 1, &name, width);
    }
    if slots.first().is_some_and(|&(column, ..)| column > 0) {
        canvas.put(margin - GAP, 1, Tone::Title, "‹");
    }
    if slots.last().is_some_and(|&(column, ..)| column + 1 < grid.columns.len()) {
        canvas.put(canvas.width() - 1, 1, Tone::Title, "›");
    }

    let rows = (grid.rows.top..table.row_count()).take(browser.height_of(Pane::Data));
    for (y, row) in (2..).zip(rows) {
        canvas.put(0, y, Tone::Faint, &format!("{row:0$}", margin - GAP));
        let cells = grid.cells(row);
        for &(column, offset, width) in &slots {
            let column = &grid.columns[column];
            let Some(cell) = column.cell_among(&cells) else { continue };
            let indent =
                if column.has_only_numbers { width.saturating_sub(cell.text.width) } else { 0 };
            put_value(canvas, margin + offset + indent, y, &cell.text, width);
        }
        if row == grid.rows.at {
            canvas.point_at(y, has_focus && grid.column.is_none());
            if let Some((_, offset, width)) = slots.iter().find(|slot| Some(slot.0) == grid.column)
            {
                canvas.select(margin + offset - 1, y, width + 2);
            }
        }
    }
}

/// Writes a value, cut to `width`. A hash or an address keeps its end, as in a printed table.
pub(super) fn put_value(canvas: &mut Canvas<'_>, x: usize, y: usize, value: &Text, width: usize) {
    match &value.pieces[..] {
        [(tone, text)] if *tone != Tone::Number && !text.ends_with('…') && width > 0 => {
            canvas.put(x, y, *tone, &cut(text, width, Look::of(Kind::Text)))
        }
        // What the annotation makes of bytes says more than their digits.
        [(tone, digits), (Tone::Faint, note)]
            if digits.starts_with("0x") && value.width > width =>
        {
            let room = width.saturating_sub(width_of(note)).max(MIN_DIGITS_WIDTH);
            let digits = Text::new(*tone, &cut(digits, room, Look::of(Kind::Text)));
            canvas.put_text(x, y, &digits.and(Tone::Faint, note), width)
        }
        _ => canvas.put_text(x, y, value, width),
    };
}
