//! The browser's state as a screen. Drawing changes nothing, and needs no terminal.

mod bytes;
mod canvas;
mod rows;
mod status;
mod tables;
mod tree;

use ratatui_core::buffer::Buffer;
use ratatui_core::layout::Rect;

use super::state::layout::lines_in;
use super::state::page::Page;
use super::state::text::Text;
use super::state::{Browser, Pane};
use crate::event::Shape;
use crate::output::Tone;
use canvas::Canvas;

impl Browser<'_> {
    /// Draws on a blank `buffer`, as laid out for the last resize.
    pub(crate) fn draw(&self, area: Rect, buffer: &mut Buffer) {
        let layout = self.layout;
        let mut within = |part: Rect, draw: &dyn Fn(&mut Canvas<'_>)| {
            let area = part.intersection(area).intersection(buffer.area);
            if !area.is_empty() {
                draw(&mut Canvas { buffer, area, has_color: self.has_color });
            }
        };
        within(layout.error, &|canvas| status::draw_error(self, canvas));
        within(layout.status, &|canvas| status::draw(self, canvas));
        if let Some(page) = &self.page {
            return within(layout.body, &|canvas| draw_page(page, &self.query, canvas));
        }
        within(layout.tables, &|canvas| tables::draw(self, canvas));
        within(layout.data, &|canvas| self.draw_data(canvas));
        within(layout.bytes, &|canvas| bytes::draw(self, canvas));
        if !layout.data.is_empty() {
            within(Rect { x: layout.tables.right(), width: 1, ..layout.tables }, &draw_divider);
        }
    }

    fn draw_data(&self, canvas: &mut Canvas<'_>) {
        match (&self.tree, self.model.tables().get(self.tables.at)) {
            (Some(tree), _) => tree::draw(self, tree, canvas),
            (None, Some(table)) => rows::draw(self, table, canvas),
            (None, None) => {
                let title = match self.model.shape() {
                    _ if self.error.is_some() => "Nothing was read",
                    Shape::Changes => "No differences",
                    _ => "No records",
                };
                canvas.heading(&self.title(Pane::Data, title), "", self.focus == Pane::Data);
            }
        }
        canvas.underline(self.prompt.as_ref().unwrap_or(&self.query));
    }

    fn title(&self, pane: Pane, safe_text: &str) -> Text {
        Text::new(if self.focus == pane { Tone::Name } else { Tone::Title }, safe_text)
    }
}

fn draw_divider(canvas: &mut Canvas<'_>) {
    for y in 0..canvas.area.height.into() {
        canvas.put(0, y, Tone::Faint, if y == 0 { "┬" } else { "│" });
    }
}

fn draw_page(page: &Page, query: &str, canvas: &mut Canvas<'_>) {
    let (height, total) = (lines_in(canvas.area), page.lines.len());
    let position = format!("lines {}–{} of {total}", page.top + 1, page.top + height);
    canvas.heading(
        &Text::new(Tone::Name, page.title),
        if total > height { &position } else { "" },
        true,
    );
    for (y, line) in (1..).zip(page.lines.iter().skip(page.top).take(height)) {
        canvas.put_text(1, y, line, usize::MAX);
    }
    canvas.underline(query);
}
