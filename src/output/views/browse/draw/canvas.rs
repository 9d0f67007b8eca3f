//! Coloured text in one part of the screen, cut at its edges.

use ratatui_core::buffer::Buffer;
use ratatui_core::layout::Rect;
use ratatui_core::style::{Color, Modifier, Style};

use crate::output::Tone;
use crate::output::screen::{head, width_of};
use crate::output::views::browse::state::text::Text;

/// Columns and lines count from the top left of the area.
pub(super) struct Canvas<'b> {
    pub(super) buffer: &'b mut Buffer,
    pub(super) area: Rect,
    pub(super) has_color: bool,
}

impl Canvas<'_> {
    pub(super) fn width(&self) -> usize {
        self.area.width.into()
    }

    /// What lies inside the area of `width` columns from `x` on line `y`.
    fn strip(&self, x: usize, y: usize, width: usize) -> Option<Rect> {
        let width = width.min(self.width().saturating_sub(x));
        (y < usize::from(self.area.height) && width > 0)
            .then(|| Rect::new(self.area.x + x as u16, self.area.y + y as u16, width as u16, 1))
    }

    /// Writes safe text, and returns the column after it.
    pub(super) fn put(&mut self, x: usize, y: usize, tone: Tone, text: &str) -> usize {
        if let Some(strip) = self.strip(x, y, usize::MAX) {
            let style =
                if self.has_color { style_of(tone) } else { style_of(tone).fg(Color::Reset) };
            let style = Style::reset().patch(style);
            self.buffer.set_stringn(strip.x, strip.y, text, strip.width.into(), style);
        }
        x + width_of(text)
    }

    /// Writes `text`, with `…` for its end if it is wider than `width` or than the area allows.
    pub(super) fn put_text(&mut self, mut x: usize, y: usize, text: &Text, width: usize) -> usize {
        let width = width.min(self.width().saturating_sub(x));
        let end = x + width.saturating_sub((text.width > width).into());
        for (tone, piece) in &text.pieces {
            let fitting = head(piece, end.saturating_sub(x));
            x = self.put(x, y, *tone, fitting);
            if fitting.len() < piece.len() {
                return if width > 0 { self.put(x, y, *tone, "…") } else { x };
            }
        }
        x
    }

    /// Draws a rule on the first line, with `title` at its left and, if it fits, `aside` at its right.
    pub(super) fn heading(&mut self, title: &Text, aside: &str, has_focus: bool) {
        let width = self.width();
        self.put(0, 0, Tone::Faint, &if has_focus { "━" } else { "─" }.repeat(width));
        let aside_width = width_of(aside) + 3;
        let has_aside = !aside.is_empty() && aside_width + title.width.min(width / 2) + 4 <= width;
        let room = width.saturating_sub(if has_aside { aside_width + 4 } else { 3 });
        self.put(1, 0, Tone::Normal, " ");
        let end = self.put_text(2, 0, title, room);
        self.put(end, 0, Tone::Normal, " ");
        if has_aside {
            self.put(width - aside_width, 0, Tone::Faint, &format!(" {aside} "));
        }
    }

    pub(super) fn restyle(&mut self, x: usize, y: usize, width: usize, style: Style) {
        if let Some(strip) = self.strip(x, y, width) {
            self.buffer.set_style(strip, style);
        }
    }

    /// Reverses the terminal's own two colours, which is readable on any background.
    pub(super) fn select(&mut self, x: usize, y: usize, width: usize) {
        self.restyle(x, y, width, Style::new().fg(Color::Reset).not_dim().reversed());
    }

    /// Marks the line of a list on which its cursor stands.
    pub(super) fn point_at(&mut self, y: usize, is_selected: bool) {
        self.put(0, y, Tone::Title, "›");
        if is_selected {
            self.select(0, y, usize::MAX);
        } else {
            self.restyle(0, y, usize::MAX, Style::new().not_dim().bold());
        }
    }

    /// Underlines `query` wherever it stands below the heading.
    pub(super) fn underline(&mut self, query: &str) {
        let ignores_case = !query.contains(char::is_uppercase);
        for y in (1..self.area.height).filter(|_| !query.is_empty()) {
            // The line's text, and for each of its bytes the column.
            let (mut line, mut columns, mut x) = (String::new(), Vec::new(), 0);
            while x < self.width() {
                let symbol = self.buffer[(self.area.x + x as u16, self.area.y + y)].symbol();
                line.push_str(&if ignores_case {
                    symbol.to_lowercase()
                } else {
                    symbol.to_owned()
                });
                columns.resize(line.len(), x);
                x += width_of(symbol).max(1);
            }
            for (at, _) in line.match_indices(query) {
                let style = Style::new().add_modifier(Modifier::UNDERLINED | Modifier::BOLD);
                self.restyle(columns[at], y.into(), width_of(query), style);
            }
        }
    }
}

/// The colours that the printed views give to `tone`.
fn style_of(tone: Tone) -> Style {
    let style = Style::new();
    match tone {
        Tone::Normal => style,
        Tone::Faint => style.dim(),
        Tone::Title => style.bold(),
        Tone::Name | Tone::Gutter => style.light_blue().bold(),
        Tone::Number => style.cyan(),
        Tone::Text | Tone::Added => style.green(),
        Tone::Bytes => style.yellow(),
        Tone::Literal => style.magenta(),
        Tone::Removed => style.red(),
        Tone::Error => style.light_red().bold(),
        Tone::Warning => style.yellow().bold(),
    }
}
