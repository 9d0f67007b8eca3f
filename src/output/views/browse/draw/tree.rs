//! The tree of one row.

use super::canvas::Canvas;
use super::rows::put_value;
use crate::diagnostic::wording::count;
use crate::output::Tone;
use crate::output::screen::width_of;
use crate::output::views::browse::model::Node;
use crate::output::views::browse::state::text::{Text, clipped};
use crate::output::views::browse::state::tree::Tree;
use crate::output::views::browse::state::{Browser, MAX_LINE, Pane};
use crate::output::views::tape::Kind;

const INDENT: usize = 2;
/// How many members of an object are measured to align their values.
const ALIGNED_MEMBERS: usize = 40;

pub(super) fn draw(browser: &Browser<'_>, tree: &Tree<'_>, canvas: &mut Canvas<'_>) {
    let (grid, has_focus) = (&browser.grid, browser.focus == Pane::Data);
    let Some(row) = browser.model.row(browser.tables.at, grid.rows.at) else { return };
    let name = if row.title().is_empty() { "Value" } else { row.title() };
    let mut title = browser.title(Pane::Data, &clipped(name, MAX_LINE));
    if !row.caption().is_empty() {
        title.push(Tone::Faint, &format!(" {}", clipped(row.caption(), MAX_LINE)));
    }
    let position = format!("{}/{}", grid.rows.at + 1, grid.row_count());
    canvas.heading(&title, if browser.has_rows() { &position } else { "" }, has_focus);

    let width = canvas.width();
    for (y, path) in (1..).zip(tree.lines(browser.height_of(Pane::Data))) {
        let (node, is_open) = (tree.node(&path), tree.is_open(&path));
        let mut x = 1;
        if let Some((index, parent)) = path.split_last() {
            // Deep trees stop moving right before they leave the screen.
            x += (INDENT * parent.len()).min(width / 2);
            if node.child_count() > 0 {
                canvas.put(x, y, Tone::Faint, if is_open { "▾" } else { "▸" });
            }
            x += INDENT;
            let most = width.saturating_sub(x) / 2;
            let name = match node.key() {
                Some(key) => Text::new(Tone::Name, &clipped(&key, most)),
                None => Text::new(Tone::Faint, &format!("[{index}]")),
            };
            let end = canvas.put_text(x, y, &name, most);
            x = end.max(x + name_width(tree.node(parent), most)) + INDENT;
        }
        if node.child_count() > 0 && (is_open || node.kind() == Kind::Array) {
            x = canvas.put(x, y, Tone::Faint, &summary(node)) + 1;
        }
        if !is_open {
            put_value(
                canvas,
                x,
                y,
                &Text::of(node, MAX_LINE.max(width)),
                width.saturating_sub(x + 1),
            );
        }
        if path == tree.cursor {
            canvas.point_at(y, has_focus);
        }
    }
}

/// The width of the column for the names of `parent`'s children.
fn name_width(parent: Node<'_>, most: usize) -> usize {
    if parent.kind() == Kind::Array {
        return format!("[{}]", parent.child_count() - 1).len();
    }
    let keys = parent.children().take(ALIGNED_MEMBERS).filter_map(Node::key);
    keys.map(|key| width_of(&clipped(&key, most))).max().unwrap_or(0).min(most)
}

fn summary(container: Node<'_>) -> String {
    let noun = if container.kind() == Kind::Array { "element" } else { "member" };
    count(container.child_count(), noun)
}
