//! Schema source text, and places in it.

use std::fmt;
use std::sync::{Arc, OnceLock};

use super::Span;

/// The text of a schema file.
#[derive(Debug)]
pub(crate) struct SourceFile {
    pub(crate) name: String,
    pub(crate) text: String,
    /// False if the text was derived, as from a binary schema, so that its lines mean nothing.
    pub(crate) has_lines: bool,
    line_starts: OnceLock<Vec<usize>>,
    /// How many characters come before each block of the text.
    block_starts: OnceLock<Vec<usize>>,
}

impl SourceFile {
    pub(crate) fn new(name: impl Into<String>, text: impl Into<String>) -> Arc<SourceFile> {
        Self::build(name.into(), text.into(), true)
    }

    pub(crate) fn derived(name: impl Into<String>, text: impl Into<String>) -> Arc<SourceFile> {
        Self::build(name.into(), text.into(), false)
    }

    fn build(name: String, text: String, has_lines: bool) -> Arc<SourceFile> {
        Arc::new(SourceFile {
            name,
            text,
            has_lines,
            line_starts: OnceLock::new(),
            block_starts: OnceLock::new(),
        })
    }

    pub(crate) fn place(self: &Arc<Self>, span: Span) -> Place {
        let clamp = |offset| self.text.floor_char_boundary(offset);
        Place { file: Arc::clone(self), span: Span::new(clamp(span.start), clamp(span.end)) }
    }

    /// The place for a finding about the file as a whole.
    pub(crate) fn start(self: &Arc<Self>) -> Place {
        self.place(Span::new(0, 0))
    }

    /// The number, from 1, of the line that holds `offset`, and where that line starts.
    pub(crate) fn line_of(&self, offset: usize) -> (usize, usize) {
        let starts = self.line_starts.get_or_init(|| {
            let after_breaks = memchr::memchr_iter(b'\n', self.text.as_bytes()).map(|at| at + 1);
            std::iter::once(0).chain(after_breaks).collect()
        });
        let line = starts.partition_point(|&start| start <= offset);
        (line, starts[line - 1])
    }

    /// Counts from the nearest block, since a minified schema has all its findings on one line.
    fn characters_before(&self, offset: usize) -> usize {
        const BLOCK: usize = 256;
        let is_first_byte = |byte: &&u8| **byte & 0xc0 != 0x80;
        let count = |bytes: &[u8]| bytes.iter().filter(is_first_byte).count();
        let bytes = self.text.as_bytes();
        let starts = self.block_starts.get_or_init(|| {
            let ends = bytes.chunks(BLOCK).scan(0, |sum, block| {
                *sum += count(block);
                Some(*sum)
            });
            std::iter::once(0).chain(ends).collect()
        });
        starts[offset / BLOCK] + count(&bytes[offset / BLOCK * BLOCK..offset])
    }
}

/// A stretch of a schema file.
#[derive(Clone, Debug)]
pub(crate) struct Place {
    pub(crate) file: Arc<SourceFile>,
    pub(crate) span: Span,
}

impl Place {
    /// The line and column at which the place starts, both from 1. Columns count characters.
    pub(crate) fn line_and_column(&self) -> Option<(usize, usize)> {
        self.file.has_lines.then(|| {
            let (line, start) = self.file.line_of(self.span.start);
            (
                line,
                self.file.characters_before(self.span.start) - self.file.characters_before(start)
                    + 1,
            )
        })
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line_and_column() {
            Some((line, column)) => write!(f, "{}:{line}:{column}", self.file.name),
            None => f.write_str(&self.file.name),
        }
    }
}

/// The line and column of `offset` in `text`, without the index of lines that a
/// [`SourceFile`] keeps.
pub(super) fn line_and_column(text: &str, offset: usize) -> (usize, usize) {
    let before = &text[..text.floor_char_boundary(offset)];
    let line_start = before.rfind('\n').map_or(0, |at| at + 1);
    let breaks = memchr::memchr_iter(b'\n', before.as_bytes()).count();
    (breaks + 1, before[line_start..].chars().count() + 1)
}

#[cfg(test)]
mod tests {
    use super::{SourceFile, Span, line_and_column};

    #[test]
    fn columns_count_characters_across_blocks() {
        let text = format!("a\n{}\n{}", "é€x".repeat(200), "y".repeat(77));
        let file = SourceFile::new("long.json", text.as_str());
        for offset in 0..=text.len() {
            let place = file.place(Span::at(offset, 0));
            assert_eq!(place.line_and_column(), Some(line_and_column(&text, offset)));
        }
    }
}
