//! Errors and warnings, in the manner of rustc.

use super::findings;
use super::hexdump::spaced_hex;
use crate::diagnostic::{Error, Excerpt, Level, Span};
use crate::output::screen::{end_line, pad, safe};
use crate::output::{Screen, Tone};

const BYTES_PER_LINE: usize = 16;

/// A warning or a note, as one line.
pub(crate) fn message_line(level: Level, message: &str, screen: Screen) -> String {
    let mut out = String::new();
    match level {
        Level::Warning => screen.paint(&mut out, Tone::Warning, "warning:"),
        Level::Note => screen.paint(&mut out, Tone::Gutter, "note:"),
    }
    // A note may end in a Rust item to copy, on a line of its own. Any other line break is escaped:
    // it may come from a path, and what follows it could pass for a message or a CI command.
    match message.split_once("\n#[").filter(|_| level == Level::Note) {
        Some((words, item)) => format!("{out} {}\n      #[{}\n", safe(words), safe(item)),
        None => format!("{out} {}\n", safe(message)),
    }
}

/// An error that has only a message.
pub(crate) fn error_line(message: &str, screen: Screen) -> String {
    let mut out = String::new();
    screen.paint(&mut out, Tone::Error, "error:");
    screen.paint(&mut out, Tone::Title, &format!(" {}", safe(message)));
    end_line(&mut out);
    out
}

/// An error with its place, the bytes around it and its help.
pub(crate) fn error_screen(error: &Error, screen: Screen) -> String {
    let details = error.details();
    let out = findings::text(&details.findings, screen) + &error_line(&details.message, screen);

    let last_offset = details.excerpt.as_ref().map(|excerpt| excerpt.start + excerpt.bytes.len());
    let mut margin = Margin {
        out,
        screen,
        width: last_offset.map_or(1, |offset| format!("{offset:04x}").len()),
    };
    if !error.location().is_empty() {
        margin.line("", "-->", &[(Tone::Normal, &safe(&error.location()))]);
    }
    if let (Some(excerpt), Some(span)) = (&details.excerpt, details.span) {
        margin.excerpt(excerpt, span);
    }
    if let Some((expected, found)) = &details.expected_and_found {
        margin.remark("expected:", expected);
        margin.remark("   found:", found);
    }
    details.help.iter().for_each(|help| margin.remark("help:", help));
    margin.out
}

/// Lines that share a left margin.
struct Margin {
    out: String,
    screen: Screen,
    width: usize,
}

impl Margin {
    fn line(&mut self, label: &str, mark: &str, parts: &[(Tone, &str)]) {
        pad(&mut self.out, self.width - label.len());
        self.screen.paint(&mut self.out, Tone::Gutter, &format!("{label}{mark}"));
        self.out.push(' ');
        parts.iter().for_each(|&(tone, text)| self.screen.paint(&mut self.out, tone, text));
        end_line(&mut self.out);
    }

    fn remark(&mut self, label: &str, text: &str) {
        self.line(
            "",
            " =",
            &[(Tone::Title, label), (Tone::Normal, " "), (Tone::Normal, &safe(text))],
        );
    }

    fn excerpt(&mut self, excerpt: &Excerpt, fault: Span) {
        self.line("", " |", &[]);
        let end = excerpt.start + excerpt.bytes.len();
        // A fault at the very end points just past the last byte, which may open another line.
        for start in (excerpt.start..end.max(fault.start + 1)).step_by(BYTES_PER_LINE) {
            let bytes = &excerpt.bytes
                [start.min(end) - excerpt.start..end.min(start + BYTES_PER_LINE) - excerpt.start];
            let characters: String = bytes
                .iter()
                .map(|&byte| if matches!(byte, b' '..=b'~') { byte.into() } else { '.' })
                .collect();
            let digits = format!("{:1$}", spaced_hex(bytes), 3 * BYTES_PER_LINE + 1);
            self.line(
                &format!("{start:00$x}", self.width),
                " |",
                &[(Tone::Normal, &digits), (Tone::Faint, &characters)],
            );

            if let Some(column) =
                fault.start.checked_sub(start).filter(|&column| column < BYTES_PER_LINE)
            {
                let marked = fault.len().clamp(1, BYTES_PER_LINE - column);
                self.line(
                    "",
                    " |",
                    &[
                        (Tone::Normal, &"   ".repeat(column)),
                        (Tone::Error, &"^".repeat(3 * marked - 1)),
                    ],
                );
            }
        }
        self.line("", " |", &[]);
    }
}
