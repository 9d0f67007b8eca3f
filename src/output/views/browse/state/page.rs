//! Text that covers the panes: the keys, the warnings, or one whole value.

use super::text::Text;
use crate::diagnostic::{Error, Level};
use crate::limits::BROWSED_VALUE;
use crate::output::views::browse::model::Node;
use crate::output::views::{error_screen, message_line};
use crate::output::{Screen, Tone};

const KEYS: [(&str, &str); 17] = [
    ("↑ ↓  k j", "move up and down; so does the wheel"),
    ("← →  h l", "choose a column; in a tree, fold and unfold"),
    ("PgUp PgDn", "move by a page; Ctrl-U and Ctrl-D by half"),
    ("Home End  g G", "go to the first and the last line"),
    ("Enter", "open a table, a row, a branch or a whole value"),
    ("Esc", "go back"),
    ("Tab", "go to the next pane"),
    ("Space", "fold or unfold"),
    ("e c", "expand and collapse the whole tree"),
    ("K J", "go to the previous and the next sibling"),
    ("[ ]", "go to the previous and the next row, also from its tree"),
    ("/", "search keys and values; a capital makes case matter"),
    ("n N", "go to the next and the previous match"),
    ("y Y", "copy the value, and its jq path"),
    ("w", "read the warnings and the error"),
    ("?", "list these keys"),
    ("q  Ctrl-C", "leave"),
];

pub(crate) struct Page {
    pub(crate) title: &'static str,
    paragraphs: Vec<Text>,
    pub(crate) lines: Vec<Text>,
    /// The width to which the lines were wrapped.
    width: Option<usize>,
    pub(crate) top: usize,
}

impl Page {
    pub(crate) fn new(title: &'static str, paragraphs: Vec<Text>) -> Page {
        Page { title, paragraphs, lines: Vec::new(), width: None, top: 0 }
    }

    pub(crate) fn of_keys() -> Page {
        let line = |(keys, meaning)| {
            Text::new(Tone::Name, &format!("{keys:15}")).and(Tone::Normal, meaning)
        };
        Page::new("Keys", KEYS.map(line).into())
    }

    pub(crate) fn of_value(node: Node<'_>) -> Page {
        let mut paragraphs = vec![Text::of(node, BROWSED_VALUE)];
        if paragraphs[0].width > BROWSED_VALUE {
            paragraphs.push(Text::new(Tone::Faint, "(-o json prints all of a value this long)"));
        }
        Page::new("Value", paragraphs)
    }

    pub(crate) fn fit(&mut self, width: usize, height: usize) {
        if self.width.replace(width) != Some(width) {
            self.lines = self.paragraphs.iter().flat_map(|text| text.wrapped(width)).collect();
        }
        self.top = self.top.min(self.lines.len().saturating_sub(height));
    }
}

/// The lines that the other views print to standard error.
pub(crate) fn report(warnings: &[(Level, String)], error: Option<&Error>) -> Vec<Text> {
    let mut printed = error.map_or(String::new(), |error| error_screen(error, Screen::PIPE));
    printed.extend(warnings.iter().map(|(level, text)| message_line(*level, text, Screen::PIPE)));
    let labels = [("error:", Tone::Error), ("warning:", Tone::Warning), ("note:", Tone::Gutter)];
    let paint = |line: &str| {
        let label = labels.into_iter().find(|(label, _)| line.starts_with(label));
        let (label, tone) = label.unwrap_or(("", Tone::Normal));
        Text::new(tone, label).and(Tone::Normal, &line[label.len()..])
    };
    printed.lines().map(paint).collect()
}
