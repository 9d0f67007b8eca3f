//! What the reader's screen can show, and text that is safe and short enough for it.

use std::borrow::Cow;
use std::fmt::Write;

use owo_colors::{OwoColorize, Style};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Screen {
    /// The columns that lines must fit. With none, nothing is cut.
    pub(crate) width: Option<usize>,
    pub(crate) has_color: bool,
    pub(crate) is_terminal: bool,
}

/// What a piece of text is, which decides its colour in every view.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tone {
    Normal,
    Faint,
    Title,
    Name,
    Number,
    Text,
    Bytes,
    Literal,
    Added,
    Removed,
    Error,
    Warning,
    Gutter,
}

impl Tone {
    fn style(self) -> Style {
        let style = Style::new();
        match self {
            Tone::Normal => style,
            Tone::Faint => style.dimmed(),
            Tone::Title => style.bold(),
            Tone::Name | Tone::Gutter => style.bright_blue().bold(),
            Tone::Number => style.cyan(),
            Tone::Text | Tone::Added => style.green(),
            Tone::Bytes => style.yellow(),
            Tone::Literal => style.magenta(),
            Tone::Removed => style.red(),
            Tone::Error => style.bright_red().bold(),
            Tone::Warning => style.yellow().bold(),
        }
    }
}

impl Screen {
    /// No terminal, no colour and no limit on lines.
    pub(crate) const PIPE: Screen = Screen { width: None, has_color: false, is_terminal: false };

    /// Whether text must be coloured, or made safe for a terminal, before it is written.
    #[inline]
    pub(crate) fn is_styled(self) -> bool {
        self.has_color || self.is_terminal
    }

    /// Appends `text`, which must already be safe, in the colour of `tone`.
    #[inline]
    pub(crate) fn paint(self, out: &mut String, tone: Tone, text: &str) {
        if self.has_color && !text.is_empty() {
            let _infallible = write!(out, "{}", text.style(tone.style()));
        } else {
            out.push_str(text);
        }
    }

    /// Paints `text` in a column of `width`.
    pub(crate) fn paint_padded(self, out: &mut String, tone: Tone, text: &str, width: usize) {
        self.paint(out, tone, text);
        pad(out, width.saturating_sub(width_of(text)));
    }

    /// The columns that are left after `used`, if lines must fit. A few are always granted.
    pub(crate) fn room_after(self, used: usize) -> Option<usize> {
        self.width.map(|width| width.saturating_sub(used).max(12))
    }
}

#[inline]
pub(crate) fn pad(out: &mut String, mut columns: usize) {
    const SPACES: &str = "                                                                ";
    while columns > SPACES.len() {
        out.push_str(SPACES);
        columns -= SPACES.len();
    }
    out.push_str(&SPACES[..columns]);
}

/// Ends a line, without the padding that its last columns left.
pub(crate) fn end_line(out: &mut String) {
    out.truncate(out.trim_end_matches(' ').len());
    out.push('\n');
}

#[inline]
pub(crate) fn width_of(text: &str) -> usize {
    if text.is_ascii() { text.len() } else { text.width() }
}

/// Whether a character could move the cursor, start an escape sequence or reorder the line.
pub(crate) fn is_dangerous(character: char) -> bool {
    let marks_direction = matches!(character, '\u{61c}' | '\u{200e}' | '\u{200f}');
    let breaks_or_reorders = matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    character.is_control() || marks_direction || breaks_or_reorders || character == '\u{feff}'
}

/// A stranger's text with its dangerous characters escaped.
#[inline]
pub(crate) fn safe(text: &str) -> Cow<'_, str> {
    // Without an early exit this vectorises, and nearly all text passes it.
    let is_printable_ascii = text.bytes().fold(true, |all, byte| all & matches!(byte, b' '..=b'~'));
    if is_printable_ascii || !text.contains(is_dangerous) {
        return Cow::Borrowed(text);
    }
    let mut escaped = String::with_capacity(text.len() + 8);
    for character in text.chars() {
        match character {
            '\0' => escaped.push_str("\\0"),
            _ if is_dangerous(character) => escaped.extend(character.escape_default()),
            _ => escaped.push(character),
        }
    }
    Cow::Owned(escaped)
}

/// JSON text with its dangerous characters as escapes, which mean the same.
pub(super) fn safe_in_json(json: &str) -> Cow<'_, str> {
    if !json.contains(is_dangerous) {
        return Cow::Borrowed(json);
    }
    let escape = |c: char| {
        if is_dangerous(c) { format!("\\u{:04x}", u32::from(c)) } else { c.to_string() }
    };
    json.chars().map(escape).collect()
}

/// The longest start of `text` that fits `width`.
pub(crate) fn head(text: &str, width: usize) -> &str {
    &text[..fitting_length(text.chars(), width)]
}

/// The longest end of `text` that fits `width`.
pub(crate) fn tail(text: &str, width: usize) -> &str {
    &text[text.len() - fitting_length(text.chars().rev(), width)..]
}

fn fitting_length(characters: impl Iterator<Item = char>, width: usize) -> usize {
    let mut used = 0;
    let fits = |character: &char| {
        used += character.width().unwrap_or(0);
        used <= width
    };
    characters.take_while(fits).map(char::len_utf8).sum()
}

/// `text`, with its end replaced by `…` if it is wider than `width`.
pub(crate) fn cut_end(text: &str, width: Option<usize>) -> Cow<'_, str> {
    match width {
        Some(width) if width_of(text) > width => {
            format!("{}…", head(text, width.saturating_sub(1))).into()
        }
        _ => text.into(),
    }
}
