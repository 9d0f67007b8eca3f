//! Values as coloured text that is safe for a terminal, and never much longer than is asked for.

use crate::output::Tone;
use crate::output::screen::{head, safe, width_of};
use crate::output::views::browse::model::Node;
use crate::output::views::tape::Kind;

/// A line, or a text that is still to be wrapped.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Text {
    pub(crate) pieces: Vec<(Tone, String)>,
    pub(crate) width: usize,
}

/// The first `most` characters of a stranger's text, made safe, with `…` for any others.
pub(crate) fn clipped(text: &str, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some((end, _)) => format!("{}…", safe(&text[..end])),
        None => safe(text).into_owned(),
    }
}

impl Text {
    pub(crate) fn new(tone: Tone, safe_text: &str) -> Text {
        Text::default().and(tone, safe_text)
    }

    pub(crate) fn and(mut self, tone: Tone, safe_text: &str) -> Text {
        self.push(tone, safe_text);
        self
    }

    pub(crate) fn push(&mut self, tone: Tone, safe_text: &str) {
        self.width += width_of(safe_text);
        match self.pieces.last_mut() {
            Some((last_tone, last)) if *last_tone == tone => last.push_str(safe_text),
            _ if safe_text.is_empty() => {}
            _ => self.pieces.push((tone, safe_text.to_owned())),
        }
    }

    pub(crate) fn append(&mut self, other: &Text) {
        other.pieces.iter().for_each(|(tone, text)| self.push(*tone, text));
    }

    /// A value on one line: like JSON, but with spaces and fewer quotes. One that is wider than
    /// `most` columns ends with `…` soon after them.
    pub(crate) fn of(node: Node<'_>, most: usize) -> Text {
        let mut text = Text::default();
        text.push_value(node, most, "");
        text
    }

    /// Returns `None` if the room ran out.
    fn push_value(&mut self, node: Node<'_>, most: usize, quote: &str) -> Option<()> {
        let [opening, closing] = match node.kind() {
            Kind::Object => ["{", "}"],
            Kind::Array => ["[", "]"],
            _ => return self.push_leaf(node, most, quote),
        };
        self.push(Tone::Faint, opening);
        for (index, child) in node.children().enumerate() {
            self.push(Tone::Faint, if index == 0 { "" } else { ", " });
            if self.width > most {
                self.push(Tone::Faint, "…");
                return None;
            }
            if let Some(key) = child.key() {
                self.push(Tone::Normal, &clipped(&key, most));
                self.push(Tone::Faint, ": ");
            }
            self.push_value(child, most, "\"")?;
        }
        self.push(Tone::Faint, closing);
        Some(())
    }

    fn push_leaf(&mut self, node: Node<'_>, most: usize, quote: &str) -> Option<()> {
        let (kind, room) = (node.kind(), most.saturating_sub(self.width));
        let text = node.text(room);
        let quote = if kind == Kind::Text { quote } else { "" };
        if text.is_empty() {
            self.push(Tone::Faint, "\"\"");
        } else if text.chars().nth(room).is_some() {
            self.push(kind.tone(), &[quote, &clipped(&text, room)].concat());
            return None;
        } else {
            self.push(kind.tone(), &[quote, &safe(&text), quote].concat());
        }
        if !node.annotation().is_empty() {
            self.push(Tone::Faint, &format!(" {}", clipped(node.annotation(), most)));
        }
        Some(())
    }

    /// Lines of at most `width` columns, broken at a space where a word fits a line.
    pub(crate) fn wrapped(&self, width: usize) -> Vec<Text> {
        // A line must hold the widest character.
        let width = width.max(2);
        let (mut lines, mut line) = (Vec::new(), Text::default());
        for (tone, text) in &self.pieces {
            for mut word in text.split_inclusive(' ') {
                let word_width = width_of(word.trim_end());
                if word_width <= width && line.width + word_width > width && word_width > 0 {
                    lines.push(std::mem::take(&mut line));
                }
                loop {
                    let (fitting, rest) =
                        word.split_at(head(word, width.saturating_sub(line.width)).len());
                    line.push(*tone, fitting);
                    if matches!(rest, "" | " ") {
                        break;
                    }
                    lines.push(std::mem::take(&mut line));
                    word = rest;
                }
            }
        }
        lines.push(line);
        lines
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn wrapped(text: &str, width: usize) -> Vec<String> {
        let lines = Text::new(Tone::Normal, text).wrapped(width);
        lines
            .into_iter()
            .map(|line| line.pieces.into_iter().map(|(_, text)| text).collect())
            .collect()
    }

    #[test]
    fn words_stay_whole_unless_they_are_longer_than_a_line() {
        assert_eq!(wrapped("one two three", 7), ["one two", "three"]);
        assert_eq!(wrapped("a 0123456789", 5), ["a 012", "34567", "89"]);
        assert_eq!(wrapped("東京東京東", 5), ["東京", "東京", "東"]);
        assert_eq!(wrapped("東京", 0), ["東", "京"]);
    }

    #[test]
    fn clipped_text_is_safe() {
        assert_eq!(clipped("a\x1b[2Jb", 3), "a\\u{1b}[…");
    }
}
