//! Lines of text on their way to a writer.

use crate::output::{Screen, Tone, Writer, screen};

const SPILL_SIZE: usize = 32 << 10;

/// A buffer of coloured lines, for the table view and the hexdump.
pub(super) struct Page<'o> {
    pub(super) screen: Screen,
    /// The text that is not yet passed on. The open line is at its end.
    pub(super) text: String,
    out: &'o mut dyn Writer,
    is_blank: bool,
}

impl<'o> Page<'o> {
    pub(super) fn new(screen: Screen, out: &'o mut dyn Writer) -> Self {
        Page { screen, text: String::new(), out, is_blank: true }
    }

    pub(super) fn put(&mut self, tone: Tone, text: &str) {
        self.screen.paint(&mut self.text, tone, text);
    }

    pub(super) fn put_padded(&mut self, tone: Tone, text: &str, width: usize) {
        self.screen.paint_padded(&mut self.text, tone, text, width);
    }

    /// Passes on whole lines that another page has made.
    pub(super) fn put_lines(&mut self, lines: &[u8]) {
        self.text.push_str(str::from_utf8(lines).expect("a page writes only text"));
        if self.text.len() >= SPILL_SIZE {
            self.flush();
        }
    }

    pub(super) fn pad(&mut self, columns: usize) {
        screen::pad(&mut self.text, columns);
    }

    pub(super) fn end_line(&mut self) {
        screen::end_line(&mut self.text);
        self.is_blank = false;
        if self.text.len() >= SPILL_SIZE {
            self.flush();
        }
    }

    /// Leaves a blank line, unless nothing has been written yet.
    pub(super) fn begin_paragraph(&mut self) {
        if !self.is_blank {
            self.end_line();
        }
    }

    /// A title in bold and what is said about it. A caption that does not fit goes on below.
    pub(super) fn heading(&mut self, title: &str, caption: &str) {
        let title = screen::safe(title);
        self.put(Tone::Title, &screen::cut_end(&title, self.screen.width));
        let mut used = screen::width_of(&title);
        for phrase in caption.split("  ").filter(|phrase| !phrase.is_empty()) {
            let phrase = screen::safe(phrase);
            let phrase = screen::cut_end(&phrase, self.screen.room_after(2));
            used += 2 + screen::width_of(&phrase);
            if self.screen.width.is_some_and(|width| used > width) {
                self.end_line();
                used = 2 + screen::width_of(&phrase);
            }
            self.pad(2);
            self.put(Tone::Normal, &phrase);
        }
        self.end_line();
    }

    /// A faint line of the view's own, such as one that says what was left out.
    pub(super) fn aside(&mut self, indent: usize, text: &str) {
        self.pad(indent);
        self.put(
            Tone::Faint,
            &screen::cut_end(&screen::safe(text), self.screen.room_after(indent)),
        );
        self.end_line();
    }

    pub(super) fn flush(&mut self) {
        self.out.write(self.text.as_bytes());
        self.text.clear();
    }
}
