//! Running oxc's parser safely on a stranger's file.

use std::sync::Arc;

use oxc_allocator::Allocator;
use oxc_parser::Parser;
use oxc_span::SourceType;

use super::lower::Lowering;
use super::tree::{Module, ModuleId};
use crate::model::limits::{SOURCE_DEPTH, SOURCE_TOKENS};
use crate::model::{Place, SourceFile, Span, stack};

/// oxc recurses without a limit, and not only on brackets (`!!!!x`, `a ? b : c ? ...`). It takes a
/// token for each level, though, so a stack that grows with the tokens cannot overflow.
const STACK_PER_TOKEN: usize = if cfg!(debug_assertions) { 6 << 10 } else { 2 << 10 };

pub(super) fn parse(
    source: &Arc<SourceFile>,
    id: ModuleId,
    sought_calls: &[&str],
) -> Result<Module, (Place, String)> {
    if let Some(offset) = too_deep_at(&source.text) {
        return Err((
            source.place(Span::at(offset, 1)),
            format!("brackets are nested deeper than the limit of {SOURCE_DEPTH}"),
        ));
    }
    let tokens = most_tokens(&source.text);
    if tokens > SOURCE_TOKENS {
        return Err((
            source.start(),
            format!("the file has more than the limit of {SOURCE_TOKENS} words and marks"),
        ));
    }
    let parse_and_lower = || {
        let allocator = Allocator::default();
        let parsed =
            Parser::new(&allocator, &source.text, SourceType::ts().with_module(true)).parse();
        let Some(fault) = parsed.diagnostics.iter().next() else {
            return Ok(Lowering::new(source, id).module(&parsed.program, sought_calls));
        };
        let span = fault.labels.iter().next().map_or(Span::new(0, 0), |label| {
            Span::at(label.offset() as usize, label.len() as usize)
        });
        Err((source.place(span), fault.message.to_string()))
    };
    stack::with_stack((8 << 20) + tokens * STACK_PER_TOKEN, parse_and_lower)
        .map_err(|error| (source.start(), error.to_string()))?
}

/// An upper bound on the tokens in `text`, whatever is in strings and comments.
fn most_tokens(text: &str) -> usize {
    let marks = text.bytes().filter(u8::is_ascii_punctuation).count();
    marks
        + text
            .split(|c: char| c.is_ascii_punctuation() || c.is_whitespace())
            .filter(|word| !word.is_empty())
            .count()
}

/// The offset of the first bracket that is nested too deeply, outside strings and comments.
/// Regular expressions can mislead this a little; the size of the stack does not depend on it.
fn too_deep_at(text: &str) -> Option<usize> {
    let (bytes, mut depth, mut at) = (text.as_bytes(), 0_usize, 0);
    let skip_to = |from: usize, end: &[u8]| {
        memchr::memmem::find(&bytes[from..], end)
            .map_or(bytes.len(), |found| from + found + end.len())
    };
    while at < bytes.len() {
        at = match bytes[at..] {
            [b'/', b'/', ..] => skip_to(at, b"\n"),
            [b'/', b'*', ..] => skip_to(at + 2, b"*/"),
            [quote @ (b'"' | b'\'' | b'`'), ..] => end_of_string(bytes, at + 1, quote),
            [b'(' | b'[' | b'{', ..] if depth == SOURCE_DEPTH => return Some(at),
            [byte, ..] => {
                depth = (depth + usize::from(b"([{".contains(&byte)))
                    .saturating_sub(b")]}".contains(&byte).into());
                at + 1
            }
            [] => break,
        };
    }
    None
}

fn end_of_string(bytes: &[u8], mut at: usize, quote: u8) -> usize {
    while let Some(&byte) = bytes.get(at) {
        at += if byte == b'\\' { 2 } else { 1 };
        if byte == quote || byte == b'\n' && quote != b'`' {
            break;
        }
    }
    at
}
