//! What the user does, and what the terminal must do in answer.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Key {
    Char(char),
    /// A lower-case letter with Ctrl held.
    Ctrl(char),
    Up,
    Down,
    Left,
    Right,
    PageUp,
    PageDown,
    Home,
    End,
    Enter,
    Esc,
    Tab,
    BackTab,
    Backspace,
}

/// Columns and rows count from 0 at the top left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Input {
    Key(Key),
    Wheel {
        column: u16,
        row: u16,
        is_up: bool,
    },
    Click {
        column: u16,
        row: u16,
    },
    /// The size of the screen, which must be given before the first drawing too.
    Resize {
        width: u16,
        height: u16,
    },
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Effect {
    Nothing,
    /// Put this text on the clipboard.
    Copy(String),
    Quit,
}
