//! Values and prose that run on over as many lines as they need.

use std::borrow::Cow;

use super::cell;
use crate::output::Tone;
use crate::output::screen::{cut_end, head, safe, width_of};
use crate::output::views::page::Page;
use crate::output::views::sheet::Look;
use crate::output::views::tape::{Kind, Node};

const INDENT: usize = 2;
const AFTER_KEY: &str = ": ";
/// Where values go on to the next line when nothing may be cut.
const WIDTH_WITHOUT_SCREEN: usize = 100;
/// The least room that a value or a line of prose gets, however narrow the screen.
const MIN_ROOM: usize = 12;

/// Goes on with the open line of a page, and starts each further line with a margin.
pub(super) struct Flow<'f, 'o> {
    page: &'f mut Page<'o>,
    margin: &'f str,
    /// The columns that the open line has taken.
    used: usize,
    /// How many elements of a list are shown where lines must fit the screen.
    list_rows: usize,
}

impl<'f, 'o> Flow<'f, 'o> {
    pub(super) fn new(page: &'f mut Page<'o>, margin: &'f str, list_rows: usize) -> Self {
        Flow { page, margin, used: 0, list_rows }
    }

    /// Appends text that is already safe.
    pub(super) fn put(&mut self, tone: Tone, text: &str) {
        self.page.put(tone, text);
        self.used += width_of(text);
    }

    /// Appends a stranger's name, which leaves at least half of the line to what follows.
    pub(super) fn put_name(&mut self, tone: Tone, name: &str) {
        let most = self.page.screen.width.map(|_| (self.room() / 2).max(MIN_ROOM));
        self.put(tone, &cut_end(&safe(name), most));
    }

    /// Starts a line, `indent` columns right of the margin.
    pub(super) fn next_line(&mut self, indent: usize) {
        self.page.end_line();
        self.used = 0;
        self.put(Tone::Faint, self.margin);
        self.page.pad(indent);
        self.used += indent;
    }

    /// Deep values stop moving right before they leave the screen.
    fn bounded(&self, indent: usize) -> usize {
        indent.min(self.width().saturating_sub(width_of(self.margin)) / 2)
    }

    fn width(&self) -> usize {
        self.page.screen.width.unwrap_or(WIDTH_WITHOUT_SCREEN)
    }

    /// How far right of the margin the open line has come.
    pub(super) fn indent(&self) -> usize {
        self.used.saturating_sub(width_of(self.margin))
    }

    pub(super) fn room(&self) -> usize {
        self.width().saturating_sub(self.used)
    }

    /// Whether the open line can take a whole value, and `reserved` columns more.
    pub(super) fn fits(&self, node: Node<'_>, reserved: usize) -> bool {
        self.room().checked_sub(reserved).and_then(|room| room_after(node, room)).is_some()
    }

    /// Appends text whole, breaking it at its own line ends, and between words to fit the screen.
    pub(super) fn prose(&mut self, tone: Tone, text: &str) {
        let indent = self.bounded(self.indent());
        for (index, line) in text.strip_suffix('\n').unwrap_or(text).split('\n').enumerate() {
            if index > 0 {
                self.next_line(indent);
            }
            let line = safe(line);
            let mut rest = &*line;
            while self.page.screen.width.is_some() {
                let fitting = head(rest, self.room().max(MIN_ROOM));
                if fitting.len() == rest.len() {
                    break;
                }
                let end = fitting.rfind(' ').map_or(fitting.len(), |space| space + 1);
                self.put(tone, &rest[..end]);
                self.next_line(indent);
                rest = &rest[end..];
            }
            self.put(tone, rest);
        }
    }

    /// Appends a value in brackets, like JSON. Its further lines start at `indent`, and its last
    /// keeps `reserved` columns free.
    pub(super) fn value(&mut self, node: Node<'_>, indent: usize, reserved: usize) {
        let (open, close) = match node.kind() {
            Kind::Object => ("{", "}"),
            Kind::Array => ("[", "]"),
            _ => return self.leaf(node, reserved),
        };
        let indent = self.bounded(indent);
        let is_abridged = node.kind() == Kind::Array
            && self.page.screen.width.is_some()
            && node.count() > self.list_rows + 1;
        let shown = if is_abridged { self.list_rows } else { node.count() };
        let is_broken = !self.fits(node, reserved);
        let mut needs_line = false;
        self.put(Tone::Normal, open);
        for (index, child) in node.children().take(shown).enumerate() {
            // A comma follows each child but the last, and the closing brackets that one.
            let reserved = if index + 1 == node.count() { reserved + 1 } else { 1 };
            let has_key = node.kind() == Kind::Object;
            let beside = if has_key { key_width(child) + reserved } else { reserved };
            let separator = if index == 0 { "" } else { ", " };
            let is_row = is_broken && !has_key && child.kind().is_container();
            let is_at_start = index == 0 && self.indent() <= indent;
            if !is_at_start && (needs_line || is_row || !self.fits(child, separator.len() + beside))
            {
                self.put(Tone::Normal, separator.trim_end());
                self.next_line(indent);
            } else {
                self.put(Tone::Normal, separator);
            }
            // What follows a child of several lines would be taken for a part of it.
            needs_line = !self.fits(child, beside);
            if has_key {
                self.key(child, needs_line);
            }
            self.value(child, indent + if has_key { INDENT } else { open.len() }, reserved);
        }
        if is_abridged {
            self.put(Tone::Normal, ",");
            self.next_line(indent);
            self.put(Tone::Faint, &format!("… {} more (see --full)", node.count() - shown));
        }
        if self.room() == 0 && self.page.screen.width.is_some() {
            self.next_line(indent);
        }
        self.put(Tone::Normal, close);
    }

    /// Appends a member's key. Where room `is_short`, a long one gives way to its value.
    fn key(&mut self, member: Node<'_>, is_short: bool) {
        let room = self.room().saturating_sub(AFTER_KEY.len() + MIN_ROOM).max(MIN_ROOM);
        let most = self.page.screen.width.filter(|_| is_short).and(Some(room));
        self.put(Tone::Faint, &(cut_end(&safe(member.key()), most).into_owned() + AFTER_KEY));
    }

    fn leaf(&mut self, node: Node<'_>, reserved: usize) {
        let byte_count = u32::try_from(node.count()).unwrap_or(u32::MAX);
        let look = Look { byte_count, ..Look::of(node.kind()) };
        let text = leaf_text(node);
        match self.page.screen.width {
            Some(_) => {
                let room = self.room().saturating_sub(reserved).max(MIN_ROOM);
                self.put(look.tone, &cell::cut(&text, room, look));
            }
            None => self.put(look.tone, &text),
        }
    }
}

fn key_width(member: Node<'_>) -> usize {
    width_of(&safe(member.key())) + AFTER_KEY.len()
}

/// Text stands in quotes, and cannot close them itself.
fn leaf_text(node: Node<'_>) -> Cow<'_, str> {
    match node.kind() {
        Kind::Text => {
            format!("\"{}\"", safe(&node.text().replace('\\', "\\\\").replace('"', "\\\""))).into()
        }
        _ if node.text().is_empty() => "\"\"".into(),
        _ => safe(node.text()),
    }
}

/// What is left of `room` after a value on one line, if it fits.
fn room_after(node: Node<'_>, room: usize) -> Option<usize> {
    if !node.kind().is_container() {
        return room.checked_sub(width_of(&leaf_text(node)));
    }
    // Two columns for the brackets, and two between children.
    let room = room.checked_sub(2 * node.count().max(1))?;
    node.children().try_fold(room, |room, child| {
        let key_width = if node.kind() == Kind::Object { key_width(child) } else { 0 };
        room_after(child, room.checked_sub(key_width)?)
    })
}
