//! The list of tables, with their row counts and sizes.

use super::canvas::Canvas;
use crate::output::Tone;
use crate::output::screen::{head, width_of};
use crate::output::views::browse::state::text::{Text, clipped};
use crate::output::views::browse::state::{Browser, MAX_LINE, Pane};

/// The sizes give way where they would leave less than this for the names.
const MIN_NAME_WIDTH: usize = 10;

pub(super) fn draw(browser: &Browser<'_>, canvas: &mut Canvas<'_>) {
    let (tables, cursor) = (browser.model.tables(), browser.tables);
    let has_focus = browser.focus == Pane::Tables;
    let position = format!("{}/{}", cursor.at + 1, tables.len());
    canvas.heading(&browser.title(Pane::Tables, "Tables"), &position, has_focus);

    let count_width = browser.count_width + 1;
    let room = canvas.width().saturating_sub(count_width + 2);
    let size_width = browser.size_width;
    let has_sizes = size_width > 0 && room >= MIN_NAME_WIDTH + size_width;
    let name_width = if has_sizes { room - size_width } else { room };
    for (y, index) in (1..).zip((cursor.top..tables.len()).take(browser.height_of(Pane::Tables))) {
        let table = &tables[index];
        let title = clipped(&table.title, MAX_LINE);
        let mut name = Text::new(Tone::Normal, &with_short_owner(&title, name_width));
        if !table.caption.is_empty() && name.width + 4 < name_width {
            name.push(Tone::Faint, &format!(" {}", clipped(&table.caption, MAX_LINE)));
        }
        canvas.put_text(1, y, &name, name_width);
        let x = canvas.put(
            1 + name_width,
            y,
            Tone::Number,
            &format!("{:count_width$}", table.row_count()),
        );
        if has_sizes {
            canvas.put(x, y, Tone::Faint, &format!("{:>size_width$}", size(table.bytes)));
        }
        if index == cursor.at {
            canvas.point_at(y, has_focus);
        }
    }
}

/// Shortens the namespace, account or contract before a table's own name, if the whole is wider than
/// `width`. Neighbours share that part, so it tells them apart the least.
fn with_short_owner(title: &str, width: usize) -> String {
    match ["__", "::", ": "].into_iter().find_map(|separator| title.split_once(separator)) {
        Some((owner, name)) if width_of(title) > width => {
            format!("{}…{name}", head(owner, width.saturating_sub(width_of(name) + 1).max(1)))
        }
        _ => title.to_owned(),
    }
}

/// `512 B`, `1.5 kB`.
pub(super) fn size(bytes: usize) -> String {
    let units = [(1e9, "GB"), (1e6, "MB"), (1e3, "kB")];
    match units.into_iter().find(|(unit, _)| bytes as f64 >= *unit) {
        Some((unit, name)) => format!("{:.1} {name}", bytes as f64 / unit),
        None => format!("{bytes} B"),
    }
}

#[cfg(test)]
mod tests {
    use super::with_short_owner;

    #[test]
    fn the_owner_gives_way_to_a_tables_own_name() {
        assert_eq!(with_short_owner("world__Systems", 14), "world__Systems");
        assert_eq!(with_short_owner("world__Systems", 11), "wor…Systems");
        assert_eq!(with_short_owner("nns: TotalSupply", 8), "n…TotalSupply");
        assert_eq!(with_short_owner("Position", 4), "Position");
    }
}
