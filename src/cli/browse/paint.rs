//! The escape sequences that turn one screen into the next.
//!
//! ratatui's backend for crossterm does the same, but brings procedural macros into the build.

use std::fmt::Write;

use ratatui_core::buffer::{Buffer, Cell};
use ratatui_core::style::{Color, Modifier};

/// What to write to a terminal that shows `shown`, or anything, so that it shows `next`.
pub(super) fn changes(shown: Option<&Buffer>, next: &Buffer) -> String {
    let mut out = String::new();
    let shown = shown.filter(|shown| shown.area == next.area);
    let blank = Buffer::empty(next.area);
    if shown.is_none() {
        out.push_str("\x1b[0m\x1b[2J");
    }
    let (mut cursor, mut style) = (None, None);
    for (x, y, cell) in shown.unwrap_or(&blank).diff(next) {
        if cursor != Some((x, y)) {
            let _infallible = write!(out, "\x1b[{};{}H", y + 1, x + 1);
        }
        if style.replace(cell.style()) != Some(cell.style()) {
            set_style(cell, &mut out);
        }
        out.push_str(cell.symbol());
        // Terminals disagree on the width of other characters, so the next cell is placed anew.
        cursor = cell.symbol().is_ascii().then_some((x + 1, y));
    }
    out
}

fn set_style(cell: &Cell, out: &mut String) {
    const MODIFIERS: [(Modifier, u8); 5] = [
        (Modifier::BOLD, 1),
        (Modifier::DIM, 2),
        (Modifier::ITALIC, 3),
        (Modifier::UNDERLINED, 4),
        (Modifier::REVERSED, 7),
    ];
    let modifiers = MODIFIERS.into_iter().filter(|(modifier, _)| cell.modifier.contains(*modifier));
    let colors = [foreground_code(cell.fg), foreground_code(cell.bg).map(|code| code + 10)];
    out.push_str("\x1b[0");
    for code in modifiers.map(|(_, code)| code).chain(colors.into_iter().flatten()) {
        let _infallible = write!(out, ";{code}");
    }
    out.push('m');
}

/// Only the terminal's own sixteen colours are used, since they suit its background.
fn foreground_code(color: Color) -> Option<u8> {
    Some(match color {
        Color::Black => 30,
        Color::Red => 31,
        Color::Green => 32,
        Color::Yellow => 33,
        Color::Blue => 34,
        Color::Magenta => 35,
        Color::Cyan => 36,
        Color::Gray => 37,
        Color::DarkGray => 90,
        Color::LightRed => 91,
        Color::LightGreen => 92,
        Color::LightYellow => 93,
        Color::LightBlue => 94,
        Color::LightMagenta => 95,
        Color::LightCyan => 96,
        Color::White => 97,
        Color::Reset | Color::Rgb(..) | Color::Indexed(_) => return None,
    })
}

#[cfg(test)]
mod tests {
    use ratatui_core::style::Style;

    use super::*;

    #[test]
    fn only_changed_cells_are_written() {
        let shown = Buffer::with_lines(["abcd", "efgh"]);
        let mut next = shown.clone();
        assert_eq!(changes(Some(&shown), &next), "");
        next.set_string(1, 1, "XY", Style::new().bold().red().on_light_blue());
        assert_eq!(changes(Some(&shown), &next), "\x1b[2;2H\x1b[0;1;31;104mXY");
    }

    #[test]
    fn a_screen_of_another_size_is_cleared_first() {
        let (shown, next) = (Buffer::with_lines(["ab"]), Buffer::with_lines(["a  "]));
        assert_eq!(changes(Some(&shown), &next), "\x1b[0m\x1b[2J\x1b[1;1H\x1b[0ma");
    }

    #[test]
    fn the_cell_after_a_wide_character_is_placed() {
        assert!(changes(None, &Buffer::with_lines(["語a"])).ends_with("語\x1b[1;3Ha"));
    }
}
