//! Movement in a list that is longer than its pane.

use super::Key;

/// A movement up or down.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Motion {
    By(isize),
    First,
    Last,
}

impl Motion {
    /// What `key` asks of a pane with `height` lines.
    pub(crate) fn of(key: Key, height: usize) -> Option<Motion> {
        let page = height.max(1).cast_signed();
        Some(match key {
            Key::Up | Key::Char('k') => Motion::By(-1),
            Key::Down | Key::Char('j') => Motion::By(1),
            Key::PageUp | Key::Ctrl('b') => Motion::By(-page),
            Key::PageDown | Key::Ctrl('f') => Motion::By(page),
            Key::Ctrl('u') => Motion::By(-(page + 1) / 2),
            Key::Ctrl('d') => Motion::By((page + 1) / 2),
            Key::Home | Key::Char('g') => Motion::First,
            Key::End | Key::Char('G') => Motion::Last,
            _ => return None,
        })
    }

    /// Where it leads from `index`, among the indexes up to `last`.
    pub(crate) fn apply(self, index: usize, last: usize) -> usize {
        match self {
            Motion::By(lines) => index.saturating_add_signed(lines).min(last),
            Motion::First => 0,
            Motion::Last => last,
        }
    }
}

/// The selected line of a list, and the first that is shown.
#[derive(Clone, Copy, Default)]
pub(crate) struct Cursor {
    pub(crate) at: usize,
    pub(crate) top: usize,
}

impl Cursor {
    pub(crate) fn go(&mut self, motion: Motion, length: usize) {
        self.at = motion.apply(self.at, length.saturating_sub(1));
    }

    /// Scrolls as little as brings the selected line into sight.
    pub(crate) fn follow(&mut self, length: usize, height: usize) {
        let earliest = (self.at + 1).saturating_sub(height.max(1));
        self.top = self.top.min(length.saturating_sub(height)).clamp(earliest, self.at);
    }
}
