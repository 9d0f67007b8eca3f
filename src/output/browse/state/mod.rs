//! What the browser shows, and what each key does to it.

mod input;

pub(crate) use input::{Effect, Input, Key};

use ratatui_core::buffer::Buffer;
use ratatui_core::layout::Rect;

use super::model::Model;
use crate::diagnostic::{Error, Level};
use crate::output::Screen;

pub(crate) struct Browser<'m> {
    model: &'m Model,
}

impl<'m> Browser<'m> {
    pub(crate) fn new(
        model: &'m Model,
        _warnings: &[(Level, String)],
        _error: Option<&Error>,
        _screen: Screen,
    ) -> Browser<'m> {
        Browser { model }
    }

    pub(crate) fn handle(&mut self, input: Input) -> Effect {
        match input {
            Input::Key(Key::Char('q') | Key::Ctrl('c')) => Effect::Quit,
            _ => Effect::Nothing,
        }
    }

    /// Whether a search is under way, so that [`Browser::work`] is due whenever no input waits.
    pub(crate) fn is_busy(&self) -> bool {
        false
    }

    /// Searches on for a few milliseconds.
    pub(crate) fn work(&mut self) {}

    pub(crate) fn draw(&self, _area: Rect, _buffer: &mut Buffer) {}
}
