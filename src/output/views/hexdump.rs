//! `-o hexdump`: every byte once, beside the path, type and value that it decodes to.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::fmt::{Arguments, Write};

use bytes::Bytes;

use super::page::Page;
use super::tape::{Kind, format_scalar};
use crate::diagnostic::wording::count;
use crate::diagnostic::{Span, Step};
use crate::event::{Audience, Scalar, Shape, Sink};
use crate::json::escape;
use crate::output::screen::{cut_end, safe, tail, width_of};
use crate::output::{Screen, Tone, Writer};

/// From this width on, a line has room for 16 bytes instead of 8.
const WIDE_SCREEN: usize = 120;
const TYPE_WIDTH: usize = 7;

/// One range of bytes and what it means.
struct Row {
    span: Span,
    path: String,
    type_name: String,
    meaning: String,
    annotation: String,
    tone: Tone,
}

/// An open object or array.
struct Level {
    /// The length of the path that leads to it.
    path_length: usize,
    /// For an array, the index of its next element.
    next_index: Option<usize>,
}

pub(super) struct HexdumpSink<'o> {
    page: Page<'o>,
    has_headings: bool,
    /// The title and caption of an item whose heading is not yet printed.
    heading: Option<(String, String)>,
    levels: Vec<Level>,
    path: String,
    bytes: Bytes,
    /// How many of the bytes have been printed.
    printed: usize,
    /// Rows that wait for the bytes before them, by offset, then empty ones first, then arrival.
    /// Where offsets lead elsewhere, values do not come in the order of their bytes.
    waiting: BTreeMap<(usize, Reverse<bool>, usize), Row>,
    rows_seen: usize,
    /// The last scalar's row, which is held back because an annotation may follow.
    newest: Option<Row>,
}

impl<'o> HexdumpSink<'o> {
    pub(super) fn new(shape: Shape, screen: Screen, out: &'o mut dyn Writer) -> Self {
        HexdumpSink {
            page: Page::new(screen, out),
            has_headings: shape != Shape::Value,
            heading: None,
            levels: Vec::new(),
            path: String::new(),
            bytes: Bytes::new(),
            printed: 0,
            waiting: BTreeMap::new(),
            rows_seen: 0,
            newest: None,
        }
    }

    /// Ends the output. After an error, it has all that was read up to the error.
    pub(super) fn finish(mut self) {
        self.print_waiting("not read");
        self.page.flush();
    }

    fn add(&mut self, row: Option<Row>) {
        if let Some(row) = std::mem::replace(&mut self.newest, row) {
            self.rows_seen += 1;
            self.waiting
                .insert((row.span.start, Reverse(row.span.len() == 0), self.rows_seen), row);
        }
        while let Some(next) =
            self.waiting.first_entry().filter(|next| next.key().0 <= self.printed)
        {
            let row = next.remove();
            self.print_row(&row);
        }
    }

    /// Prints the rows that still wait, and the gaps before them as `gap_meaning`.
    fn print_waiting(&mut self, gap_meaning: &str) {
        self.add(None);
        while let Some((_, row)) = self.waiting.pop_first() {
            self.print_gap(row.span.start, gap_meaning);
            self.print_row(&row);
        }
    }

    fn end_source(&mut self) {
        self.print_waiting("not decoded");
        self.print_gap(self.bytes.len(), "not decoded");
        self.bytes.clear();
        self.printed = 0;
    }

    fn print_gap(&mut self, end: usize, meaning: &str) {
        if self.printed < end {
            self.print_row(&Row::framing(
                Span::new(self.printed, end),
                String::new(),
                meaning.to_owned(),
            ));
        }
    }

    fn print_heading(&mut self) {
        if let Some((title, caption)) = self.heading.take() {
            self.page.begin_paragraph();
            self.page.heading(&title, &caption);
        }
    }

    fn print_row(&mut self, row: &Row) {
        self.print_heading();
        let per_line =
            if self.page.screen.width.is_some_and(|width| width < WIDE_SCREEN) { 8 } else { 16 };
        let offset_width = format!("{:x}", self.bytes.len()).len().max(4);
        // Bytes that an earlier row has shown are not shown again.
        let end = row.span.end.min(self.bytes.len()).max(self.printed);
        for line_start in (self.printed..end.max(self.printed + 1)).step_by(per_line) {
            let line = &self.bytes[line_start..end.min(line_start + per_line)];
            self.page.put(Tone::Faint, &format!("{line_start:0offset_width$x}  "));
            self.page.put_padded(row.tone, &spaced_hex(line), 3 * per_line + 1);
            if line_start == self.printed {
                row.put_meaning(offset_width + 3 * per_line + 3, &mut self.page);
            }
            self.page.end_line();
        }
        self.printed = end;
    }

    /// Extends the path to the value that begins now.
    fn enter_value(&mut self) {
        if let Some(Level { path_length, next_index: Some(index) }) = self.levels.last_mut() {
            self.path.truncate(*path_length);
            Step::Index(*index).append_to(&mut self.path);
            *index += 1;
        }
    }

    /// Shortens the path to the object or array that holds the value which ended.
    fn leave_value(&mut self) {
        self.path.truncate(self.levels.last().map_or(0, |level| level.path_length));
    }

    fn begin(&mut self, next_index: Option<usize>) {
        self.enter_value();
        self.levels.push(Level { path_length: self.path.len(), next_index });
    }

    fn end(&mut self) {
        self.levels.pop();
        self.leave_value();
    }
}

impl Row {
    fn framing(span: Span, path: String, meaning: String) -> Row {
        Row {
            span,
            path,
            type_name: String::new(),
            meaning,
            annotation: String::new(),
            tone: Tone::Faint,
        }
    }

    fn put_meaning(&self, used: usize, page: &mut Page<'_>) {
        let room = page.screen.room_after(used);
        let path_width = room.map_or(28, |room| (room * 2 / 5).min(44));
        let path = match room {
            // The end of a path says the most.
            Some(_) if width_of(&self.path) > path_width => {
                format!("…{}", tail(&self.path, path_width - 1))
            }
            _ => self.path.clone(),
        };
        page.put_padded(
            if self.tone == Tone::Faint { Tone::Faint } else { Tone::Name },
            &path,
            path_width,
        );
        page.pad(2);

        let mut room = room.map(|room| room.saturating_sub(path_width + 2));
        let type_name =
            format!("{:TYPE_WIDTH$} ", cut_end(&safe(&self.type_name), room.map(|room| room / 2)));
        let type_name = if self.type_name.is_empty() { "" } else { &type_name };
        for (tone, text) in
            [(Tone::Faint, type_name), (self.tone, &self.meaning), (Tone::Faint, &self.annotation)]
        {
            if room.is_none_or(|room| room > 1) {
                let text = safe(text);
                let text = cut_end(&text, room);
                page.put(tone, &text);
                room = room.map(|room| room.saturating_sub(width_of(&text)));
            }
        }
    }
}

pub(super) fn spaced_hex(bytes: &[u8]) -> String {
    let digits = hex::encode(bytes);
    (0..bytes.len()).map(|index| &digits[2 * index..2 * index + 2]).collect::<Vec<_>>().join(" ")
}

impl Sink for HexdumpSink<'_> {
    fn audience(&self) -> Audience {
        Audience::Hexdump
    }

    fn begin_item(&mut self, title: &str) {
        self.heading = self.has_headings.then(|| (title.to_owned(), String::new()));
    }

    fn end_item(&mut self) {
        self.end_source();
    }

    fn begin_object(&mut self, _type_name: &str) {
        self.begin(None);
    }

    fn end_object(&mut self) {
        self.end();
    }

    fn begin_array(&mut self, _type_name: &str) {
        self.begin(Some(0));
    }

    fn end_array(&mut self) {
        self.end();
    }

    fn key(&mut self, name: &str) {
        Step::Field(&safe(name)).append_to(&mut self.path);
    }

    fn escaped_key(&mut self, name: &str) {
        self.key(&escape::unescape(name));
    }

    fn scalar(&mut self, value: Scalar<'_>, type_name: &str, span: Span) {
        self.enter_value();
        let row = (span != Span::NONE).then(|| {
            let mut meaning = String::new();
            let kind = match value {
                // The bytes stand right beside it, so writing them again would say nothing.
                Scalar::Bytes(bytes, _) => {
                    meaning = count(bytes.len(), "byte");
                    Kind::Bytes
                }
                _ => format_scalar(value, &mut meaning, &mut Vec::new()),
            };
            let meaning = if kind == Kind::Text { format!("\"{meaning}\"") } else { meaning };
            Row {
                span,
                path: self.path.clone(),
                type_name: type_name.to_owned(),
                meaning,
                annotation: String::new(),
                tone: kind.tone(),
            }
        });
        self.add(row);
        self.leave_value();
    }

    fn source(&mut self, label: &str, bytes: &[u8]) {
        self.whole_source(&Bytes::copy_from_slice(bytes));
        if !label.is_empty() {
            self.print_heading();
            self.page.aside(0, &format!("{label}, {}", count(bytes.len(), "byte")));
        }
    }

    fn whole_source(&mut self, bytes: &Bytes) {
        self.end_source();
        self.bytes = bytes.clone();
    }

    fn framing(&mut self, span: Span, meaning: Arguments<'_>) {
        if span.len() > 0 {
            self.add(Some(Row::framing(span, self.path.clone(), meaning.to_string())));
        }
    }

    fn caption(&mut self, text: Arguments<'_>) {
        if let Some((_, caption)) = &mut self.heading {
            let _infallible = caption.write_fmt(text);
        }
    }

    fn annotate(&mut self, text: Arguments<'_>) {
        if let Some(row) = &mut self.newest {
            row.annotation = format!(" {text}");
        }
    }

    fn flush(&mut self) {
        self.page.flush();
    }
}
