//! The selected field's path, type and value, over the bytes of its row.

use std::ops::Range;

use ratatui_core::style::Style;

use super::canvas::Canvas;
use crate::diagnostic::wording::count;
use crate::output::Tone;
use crate::output::screen::{safe, tail, width_of};
use crate::output::views::browse::model::ByteRange;
use crate::output::views::browse::state::dump::{BYTES_PER_GROUP, Dump, MARGIN};
use crate::output::views::browse::state::text::{Text, clipped};
use crate::output::views::browse::state::{Browser, MAX_LINE, Pane};

pub(super) fn draw(browser: &Browser<'_>, canvas: &mut Canvas<'_>) {
    let (model, dump, place) = (browser.model, &browser.dump, browser.place());
    let (Some(row), Some(node)) = (model.row(place.table, place.row), model.node(&place)) else {
        return;
    };
    let type_name = clipped(node.type_name(), MAX_LINE);
    let (type_name, extent) =
        (node.kind().type_label(&type_name, node.child_count()), extent(dump));
    // Of a long path, it is the end that says most.
    let room = canvas.width().saturating_sub(width_of(&type_name) + width_of(&extent) + 9);
    let (path, room) = (row.jq_path(&place.path), room.max(canvas.width() / 2));
    let end = tail(&path, room.saturating_sub(1));
    let mut title = browser.title(Pane::Bytes, if end.len() < path.len() { "…" } else { "" });
    title.append(&browser.title(Pane::Bytes, &safe(end)));
    if !type_name.is_empty() {
        title.push(Tone::Literal, &format!("  {type_name}"));
    }
    canvas.heading(&title, &extent, browser.focus == Pane::Bytes);

    for (y, line) in (1..).zip(&dump.value) {
        let end = canvas.put_text(1, y, line, usize::MAX);
        if dump.is_value_cut && y == dump.value.len() {
            canvas.put(end, y, Tone::Faint, "…");
        }
    }
    for (y, (source, offsets)) in (1 + dump.value.len()..).zip(dump.lines()) {
        draw_line(dump, source, offsets, y, canvas);
    }
}

/// Where the selected field is stored, as `20 bytes at 0x1 of key`.
fn extent(dump: &Dump<'_>) -> String {
    let Some(ByteRange { source, range }) = &dump.field else { return String::new() };
    let extent = format!("{} at {:#x}", count(range.len(), "byte"), range.start);
    match dump.sources.get(*source).map_or("", |source| source.label) {
        "" => extent,
        label => format!("{extent} of {}", clipped(label, 2 * MARGIN)),
    }
}

fn draw_line(
    dump: &Dump<'_>,
    index: usize,
    offsets: Range<usize>,
    y: usize,
    canvas: &mut Canvas<'_>,
) {
    let source = dump.sources[index];
    let margin = match offsets.start {
        0 if !source.label.is_empty() => Text::new(Tone::Title, &clipped(source.label, MARGIN)),
        offset => Text::new(Tone::Faint, &format!("{offset:04x}")),
    };
    canvas.put_text(MARGIN.saturating_sub(margin.width), y, &margin, MARGIN);

    let range_of = |bytes: &Option<ByteRange>| {
        bytes.as_ref().filter(|bytes| bytes.source == index).map(|bytes| bytes.range.clone())
    };
    let field = range_of(&dump.field).unwrap_or_default();
    let fault =
        range_of(&dump.fault).map_or(0..0, |fault| fault.start..fault.end.max(fault.start + 1));
    let digits_at = |column: usize| MARGIN + 2 + 3 * column + column / BYTES_PER_GROUP;
    let characters_at = digits_at(offsets.len() - 1) + 4;
    for (column, offset) in offsets.clone().enumerate() {
        let (x, is_bad) = (digits_at(column), fault.contains(&offset));
        let (tone, digits, character) = match source.bytes.get(offset) {
            Some(0) => (Tone::Faint, "00".to_owned(), '.'),
            Some(&byte @ b' '..=b'~') => (Tone::Text, format!("{byte:02x}"), byte.into()),
            Some(byte) => (Tone::Normal, format!("{byte:02x}"), '.'),
            None if is_bad => (Tone::Error, "??".to_owned(), ' '),
            None => break,
        };
        canvas.put(x, y, if is_bad { Tone::Error } else { tone }, &digits);
        let tone = if tone == Tone::Text { tone } else { Tone::Faint };
        canvas.put(characters_at + column, y, tone, character.encode_utf8(&mut [0; 4]));
        if is_bad {
            canvas.restyle(x, y, 2, Style::new().reversed().underlined());
        } else if field.contains(&offset) {
            let goes_on = offset + 1 < field.end.min(offsets.end);
            canvas.select(x, y, if goes_on { digits_at(column + 1) - x } else { 2 });
            canvas.select(characters_at + column, y, 1);
        }
    }
}
