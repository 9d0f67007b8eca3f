//! A glance at how deeply a file nests, before the parser sees it.
//!
//! Regular expressions and templates can mislead it, so the parser has bounds of its own.

use memchr::memmem;

use crate::limits::{SOURCE_DEPTH, TYPE_ARGUMENT_DEPTH};

/// The offset of the first mark that is nested too deeply, and the limit that it passes.
pub(super) fn too_deep_at(text: &str) -> Option<(usize, String)> {
    let bytes = text.as_bytes();
    let mut nesting = Nesting::default();
    let mut at = 0;
    loop {
        at = match bytes[at..] {
            [] => return None,
            [b'/', b'/', ..] => skip_past(bytes, at, b"\n"),
            [b'/', b'*', ..] => skip_past(bytes, at + 2, b"*/"),
            [quote @ (b'"' | b'\'' | b'`'), ..] => end_of_string(bytes, at + 1, quote),
            [b'=', b'>', ..] | [b'<', b'=', ..] => at + 2,
            [mark, ..] => match nesting.pass(mark) {
                Ok(()) => at + 1,
                Err(message) => return Some((at, message)),
            },
        };
    }
}

#[derive(Default)]
struct Nesting {
    /// The `<` in the innermost bracket that no `>` or `;` has closed.
    open_angles: usize,
    /// For each open bracket, the `<` that were open just outside it.
    brackets: Vec<usize>,
}

impl Nesting {
    fn pass(&mut self, mark: u8) -> Result<(), String> {
        match mark {
            b'(' | b'[' | b'{' => return self.open_bracket(),
            b')' | b']' | b'}' => self.open_angles = self.brackets.pop().unwrap_or(0),
            b'<' if self.open_angles == SOURCE_DEPTH => {
                return Err(format!("`<` is nested deeper than the limit of {SOURCE_DEPTH}"));
            }
            b'<' => self.open_angles += 1,
            b'>' => self.open_angles = self.open_angles.saturating_sub(1),
            b';' => self.open_angles = 0,
            _ => {}
        }
        Ok(())
    }

    fn open_bracket(&mut self) -> Result<(), String> {
        self.brackets.push(std::mem::take(&mut self.open_angles));
        if self.brackets.len() > SOURCE_DEPTH {
            return Err(format!("brackets are nested deeper than the limit of {SOURCE_DEPTH}"));
        }
        let after_angles = self.brackets.iter().filter(|&&angles| angles > 0).count();
        if after_angles > TYPE_ARGUMENT_DEPTH {
            let limit = TYPE_ARGUMENT_DEPTH;
            return Err(format!("brackets after `<` are nested deeper than the limit of {limit}"));
        }
        Ok(())
    }
}

fn skip_past(bytes: &[u8], from: usize, end: &[u8]) -> usize {
    memmem::find(&bytes[from..], end).map_or(bytes.len(), |found| from + found + end.len())
}

fn end_of_string(bytes: &[u8], mut at: usize, quote: u8) -> usize {
    while let Some(&byte) = bytes.get(at) {
        at += if byte == b'\\' { 2 } else { 1 };
        let ends_with_line = byte == b'\n' && quote != b'`';
        if byte == quote || ends_with_line {
            break;
        }
    }
    at.min(bytes.len())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_makes_the_parser_backtrack_is_refused() {
        assert!(too_deep_at(&"f<(a=".repeat(TYPE_ARGUMENT_DEPTH)).is_none());
        assert!(too_deep_at(&"f<(a=".repeat(TYPE_ARGUMENT_DEPTH + 1)).is_some());
        assert!(too_deep_at(&"a<".repeat(SOURCE_DEPTH + 1)).is_some());
    }

    #[test]
    fn comparisons_generics_strings_and_comments_do_not_add_up() {
        let line = "if (a < b) { c = d < e; f<G<H>>('(<') } // (<\n";
        assert!(too_deep_at(&line.repeat(1_000)).is_none());
    }

    #[test]
    fn a_file_may_end_inside_an_escape() {
        assert!(too_deep_at("'\\").is_none());
    }
}
