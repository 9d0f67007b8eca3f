//! JSON documents read from a window that moves, so that a dump of any length takes little memory.

use serde::Deserialize;

use super::reply::{Loose, scan_first_document, syntax_error};
use super::scanner::Scan;
use crate::diagnostic::{Error, Result};
use crate::input::{Input, text};

/// A document that is larger than this is tried again only when twice as much of it has come.
const RETRY_EVERY_READ_UP_TO: usize = 256 << 10;

/// What may come next. The elements of a top-level array count as documents of their own.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Next {
    #[default]
    Document,
    FirstElement,
    Element,
    CommaOrEnd,
}

#[derive(Default)]
pub(crate) struct DocumentStream {
    next: Next,
    /// How much of the input's window has been read.
    used: usize,
    documents: usize,
    /// The line and column, from 0, at which the window starts.
    start: (usize, usize),
    has_begun: bool,
    is_done: bool,
}

/// The documents that are whole in one window.
pub(crate) struct Window<'s, 'a> {
    stream: &'s mut DocumentStream,
    text: &'a str,
    is_last: bool,
}

impl DocumentStream {
    /// Drops what was read, and reads on.
    pub(crate) fn next_window<'s, 'a>(
        &'s mut self,
        input: &'a mut Input,
    ) -> Result<Option<Window<'s, 'a>>> {
        if self.is_done {
            return Ok(None);
        }
        let used = &input.window()[..self.used];
        self.start = match memchr::memrchr(b'\n', used) {
            Some(last) => {
                (self.start.0 + memchr::memchr_iter(b'\n', used).count(), used.len() - last - 1)
            }
            None => (self.start.0, self.start.1 + used.len()),
        };
        input.consume(std::mem::take(&mut self.used));
        let left = input.window().len();
        // The first window is there already, and a pipe may have nothing more for now.
        if std::mem::replace(&mut self.has_begun, true) {
            input.fill(if left > RETRY_EVERY_READ_UP_TO { 2 * left } else { left + 1 })?;
        }
        self.is_done = input.has_ended();
        let text = match str::from_utf8(input.window()) {
            Ok(text) => text,
            // A character may be cut in two by the window's end.
            Err(fault) if fault.error_len().is_none() && !self.is_done => {
                text::utf8(&input.window()[..fault.valid_up_to()])?
            }
            Err(_) => text::utf8(input.window()).map_err(|error| self.placed(error))?,
        };
        Ok(Some(Window { is_last: self.is_done, stream: self, text }))
    }

    /// Makes an error's place in the window one in the whole input.
    fn placed(&self, error: Error) -> Error {
        match error.details().line_and_column {
            Some((1, column)) => error.at_line(self.start.0 + 1, self.start.1 + column),
            Some((line, column)) => error.at_line(self.start.0 + line, column),
            None => error,
        }
    }
}

impl<'a> Window<'_, 'a> {
    /// The next whole document, and how many came before it.
    pub(crate) fn next<O: Deserialize<'a> + Scan<'a>>(
        &mut self,
    ) -> Result<Option<(usize, Loose<'a, O>)>> {
        let Some(rest) = self.skip_punctuation()? else { return Ok(None) };
        match scan_first_document(rest) {
            Ok((document, length)) => {
                self.stream.used += length;
                self.stream.documents += 1;
                self.stream.next = if self.stream.next == Next::Document {
                    Next::Document
                } else {
                    Next::CommaOrEnd
                };
                Ok(Some((self.stream.documents - 1, document)))
            }
            Err(fault) if fault.is_eof() && !self.is_last => Ok(None),
            Err(fault) => {
                let (error, offset) = syntax_error(&fault, rest);
                Err(self.error(error, offset))
            }
        }
    }

    /// Passes over blanks and a top-level array's own marks, and returns the text that follows.
    fn skip_punctuation(&mut self) -> Result<Option<&'a str>> {
        loop {
            let rest = self.text[self.stream.used..].trim_start_matches(text::is_blank);
            self.stream.used = self.text.len() - rest.len();
            self.stream.next = match (self.stream.next, rest.bytes().next()) {
                (next, None) if self.is_last && next != Next::Document => {
                    return Err(self.error(Error::invalid("the JSON is cut short"), 0));
                }
                (_, None) => return Ok(None),
                (Next::Document, Some(b'[')) => Next::FirstElement,
                (Next::FirstElement | Next::CommaOrEnd, Some(b']')) => Next::Document,
                (Next::CommaOrEnd, Some(b',')) => Next::Element,
                (Next::CommaOrEnd, _) => {
                    return Err(self
                        .error(Error::invalid("this is not valid JSON: expected `,` or `]`"), 0));
                }
                _ => return Ok(Some(rest)),
            };
            self.stream.used += 1;
        }
    }

    fn error(&self, error: Error, offset: usize) -> Error {
        self.stream.placed(error.in_text(self.text, self.stream.used + offset))
    }
}
