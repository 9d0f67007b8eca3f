//! A value on one line, and how it is cut when the line is short.

use std::borrow::Cow;

use super::transition;
use crate::event::TRANSITION;
use crate::output::screen::{cut_end, head, safe, tail, width_of};
use crate::output::views::sheet::{Cell, Look};
use crate::output::views::tape::{Kind, Node};
use crate::output::{Screen, Tone};

/// Bytes are cut to the width of a hash even where there is more room: nobody reads further.
const MAX_BYTES_WIDTH: usize = 66;
/// The least that cut bytes keep beside an annotation.
const MIN_BYTES_WIDTH: usize = 12;
/// How an annotation starts that guesses what bytes stand for. It says more than they do, so they
/// give way to it altogether.
pub(super) const GUESS_MARK: &str = " ≈";
/// A number with more digits than a `u64` is read by its annotation, such as the amount in coins.
const MAX_READABLE_DIGITS: usize = 20;

/// Appends the text of a node's cell, safe for a terminal.
pub(super) fn write(node: Node<'_>, out: &mut String) -> Look {
    let mut look = Look::of(node.kind());
    match node.kind() {
        Kind::Object if node.type_name() == TRANSITION => return transition::write(node, out),
        Kind::Object | Kind::Array => write_inline(node, out),
        _ if node.text().is_empty() => {
            out.push_str("\"\"");
            look.tone = Tone::Faint;
        }
        Kind::Text | Kind::Remark => out.push_str(&safe(node.text())),
        _ => out.push_str(node.text()),
    }
    if node.kind() == Kind::Bytes {
        look.byte_count = u32::try_from(node.count()).unwrap_or(u32::MAX);
    }
    let annotation_at = out.len();
    write_annotation(node, out);
    look.suffix_length = u32::try_from(out.len() - annotation_at).unwrap_or(0);
    look
}

/// Like [`write`], with what is gone in red and what has come in green.
pub(super) fn write_change(node: Node<'_>, out: &mut String) -> Look {
    let tone = match (node.key(), node.text()) {
        ("old", _) | ("±", "-") => Tone::Removed,
        ("new", _) | ("±", "+") => Tone::Added,
        ("±", _) => Tone::Warning,
        _ => Tone::Normal,
    };
    Look { tone, ..write(node, out) }
}

fn write_annotation(node: Node<'_>, out: &mut String) {
    if !node.annotation().is_empty() {
        out.extend([" ", &safe(node.annotation())]);
    }
}

/// Like JSON, but with spaces, and without quotes where nothing could be mistaken.
fn write_inline(node: Node<'_>, out: &mut String) {
    let is_object = node.kind() == Kind::Object;
    out.push(if is_object { '{' } else { '[' });
    for (index, child) in node.children().enumerate() {
        out.push_str(if index == 0 { "" } else { ", " });
        if is_object {
            out.extend([&safe(child.key()), ": "]);
        }
        match child.kind() {
            Kind::Object | Kind::Array => write_inline(child, out),
            Kind::Remark => out.push_str(&safe(child.text())),
            Kind::Text => out.extend(["\"", &safe(child.text()), "\""]),
            _ => out.push_str(if child.text().is_empty() { "\"\"" } else { child.text() }),
        }
        write_annotation(child, out);
    }
    out.push(if is_object { '}' } else { ']' });
}

impl<'s> Cell<'s> {
    fn value_and_annotation(self) -> (&'s str, &'s str) {
        self.text.split_at(self.text.len() - self.look.suffix_length as usize)
    }

    /// The width that shows the guess beside the cell's bytes whole, if it has one.
    #[inline]
    pub(super) fn guess_width(self) -> Option<usize> {
        let (_, annotation) = self.value_and_annotation();
        (self.look.kind == Kind::Bytes
            && !self.look.is_transition
            && annotation.starts_with(GUESS_MARK))
        .then(|| width_of("…") + width_of(annotation))
    }

    /// The width that the cell would like to have.
    #[inline]
    pub(super) fn natural_width(self, screen: Screen) -> usize {
        if screen.width.is_some() && self.look.kind == Kind::Bytes {
            if self.look.is_transition {
                return width_of(self.text).min(transition::width_of_two(MAX_BYTES_WIDTH));
            }
            let (value, annotation) = self.value_and_annotation();
            return value.len().min(MAX_BYTES_WIDTH) + width_of(annotation);
        }
        width_of(self.text)
    }

    /// The value and the annotation, cut so that together they fit `width`.
    #[inline]
    pub(super) fn fit(self, width: Option<usize>) -> (Cow<'s, str>, Cow<'s, str>) {
        let (value, annotation) = self.value_and_annotation();
        let Some(width) = width else { return (value.into(), annotation.into()) };

        let least = if self.guess_width().is_some() { width_of("…") } else { MIN_BYTES_WIDTH };
        let beside_annotation = width.saturating_sub(width_of(annotation)).max(least.min(width));
        let value_width = match self.look.kind {
            Kind::Bytes => beside_annotation.min(MAX_BYTES_WIDTH),
            Kind::Decimal if value.len() > MAX_READABLE_DIGITS => beside_annotation,
            _ => width,
        };
        let value = cut(value, value_width, self.look);
        let room = width.saturating_sub(width_of(&value));
        let annotation = if room > 3 || width_of(annotation) <= room {
            cut_end(annotation, Some(room))
        } else {
            "".into()
        };
        (value, annotation)
    }

    /// Appends the cell in colour, cut to `width`.
    pub(super) fn paint(self, width: Option<usize>, screen: Screen, out: &mut String) {
        if self.look.is_transition {
            let pieces = transition::fit(self, width);
            return pieces.iter().for_each(|(text, tone)| screen.paint(out, *tone, text));
        }
        let (value, annotation) = self.fit(width);
        screen.paint(out, self.look.tone, &value);
        screen.paint(out, Tone::Faint, &annotation);
    }
}

/// Cuts `text` to `width`. Hashes and addresses are told apart by both ends, so they lose their
/// middle; prose loses its end.
pub(in crate::output::views) fn cut(text: &str, width: usize, look: Look) -> Cow<'_, str> {
    const END_KEPT: usize = 4;
    let is_identifier = matches!(look.kind, Kind::Bytes | Kind::Text) && !text.contains([' ', '(']);
    if width_of(text) <= width || !is_identifier || width < 2 * END_KEPT + 1 {
        return cut_end(text, Some(width));
    }
    let length = format!(" ({})", look.byte_count);
    let has_room_for_length = look.kind == Kind::Bytes && width > 2 * END_KEPT + length.len();
    let length = if has_room_for_length { length.as_str() } else { "" };
    let room = width - length.len() - 1;
    // Of a number that is padded to a word, it is the end that says something.
    let end_kept = if text.starts_with("0x00000000") { room - END_KEPT } else { END_KEPT };
    format!("{}…{}{length}", head(text, room - end_kept), tail(text, end_kept)).into()
}
