//! Where each pane stands. The first line of a pane is its heading.

use ratatui_core::layout::Rect;

use super::{Browser, Pane};

/// A smaller screen shows one pane at a time.
const MIN_WIDTH: u16 = 64;
const MIN_HEIGHT: u16 = 14;
const MAX_BYTES_HEIGHT: u16 = 14;

/// A pane that is not shown has an empty area.
#[derive(Clone, Copy, Default)]
pub(crate) struct Layout {
    /// All but the lines at the bottom.
    pub(crate) body: Rect,
    pub(crate) tables: Rect,
    pub(crate) data: Rect,
    pub(crate) bytes: Rect,
    pub(crate) error: Rect,
    pub(crate) status: Rect,
}

impl Layout {
    pub(crate) fn of(browser: &Browser<'_>) -> Layout {
        let (screen, focus) = (browser.area, browser.focus);
        let (rest, status) = split_bottom(screen, 1);
        let (body, error) = split_bottom(rest, browser.error.is_some().into());
        let mut layout = Layout { body, error, status, ..Layout::default() };
        if screen.width < MIN_WIDTH || screen.height < MIN_HEIGHT {
            match focus {
                Pane::Tables => layout.tables = body,
                Pane::Data => layout.data = body,
                Pane::Bytes => layout.bytes = body,
            }
            return layout;
        }
        // The pane with the focus grows, since 80 by 24 has no room for all three at their best.
        let bytes_height = match focus {
            Pane::Bytes => body.height / 3 * 2,
            _ => (body.height / 3 + 1).min(MAX_BYTES_HEIGHT),
        };
        (layout.data, layout.bytes) = split_bottom(body, bytes_height);
        if browser.has_tables() {
            let most = if focus == Pane::Tables { body.width / 2 } else { body.width / 4 };
            let width = browser.tables_width.min(most.into()) as u16;
            layout.tables = Rect { width, ..layout.data };
            layout.data.x += width + 1;
            layout.data.width -= width + 1;
        }
        layout
    }

    pub(crate) fn area(&self, pane: Pane) -> Rect {
        match pane {
            Pane::Tables => self.tables,
            Pane::Data => self.data,
            Pane::Bytes => self.bytes,
        }
    }
}

fn split_bottom(area: Rect, height: u16) -> (Rect, Rect) {
    let upper = Rect { height: area.height.saturating_sub(height), ..area };
    (upper, Rect { y: upper.bottom(), height: area.height - upper.height, ..area })
}

/// How many lines `area` has below its heading.
pub(crate) fn lines_in(area: Rect) -> usize {
    usize::from(area.height).saturating_sub(1)
}
