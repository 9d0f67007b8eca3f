//! Runs oxc's parser on an untrusted file, with bounded work and a stack that is large enough.

use std::sync::Arc;

use oxc_allocator::Allocator;
use oxc_parser::Parser;
use oxc_span::SourceType;

use super::lower::Lowering;
use super::precheck::precheck;
use super::program::{Cause, Opaque};
use super::tree::{Module, ModuleId};
use crate::diagnostic::{Error, SourceFile, Span};
use crate::limits::SOURCE_TOKENS;
use crate::runtime::stack;

const MIN_STACK: usize = 8 << 20;
/// oxc recurses without a limit, and not only on brackets (`!!!!x`, `a ? b : c ? ...`). It takes a
/// token for each level, though, so a stack that grows with the tokens cannot overflow.
const STACK_PER_TOKEN: usize = 6 << 10;

/// Parses and lowers a file. The outer error is a failure of the system, such as a lack of memory,
/// and the inner one is a mistake in the file.
pub(super) fn parse(
    source: &Arc<SourceFile>,
    id: ModuleId,
    sought_calls: &[&str],
) -> Result<Result<Module, Opaque>, Error> {
    let refuse = |place, message| Ok(Err(Opaque::new(Cause::Syntax, &place, message)));
    let text = match precheck(&source.text) {
        Ok(text) => text,
        Err((offset, message)) => return refuse(source.place(Span::at(offset, 1)), message),
    };
    let tokens = max_tokens(&text);
    if tokens > SOURCE_TOKENS {
        let message =
            format!("the file has more than the limit of {SOURCE_TOKENS} words and marks");
        return refuse(source.start(), message);
    }
    let stack_size = MIN_STACK + tokens * STACK_PER_TOKEN;
    stack::with_stack(stack_size, || parse_and_lower(&text, source, id, sought_calls))
}

/// Parses `text`, which is the text of `source` as `precheck` rewrote it, with the same offsets.
fn parse_and_lower(
    text: &str,
    source: &Arc<SourceFile>,
    id: ModuleId,
    sought_calls: &[&str],
) -> Result<Module, Opaque> {
    let allocator = Allocator::default();
    let parsed = Parser::new(&allocator, text, SourceType::ts().with_module(true)).parse();
    if let Some(fault) = parsed.diagnostics.iter().next() {
        let place = match fault.labels.iter().next() {
            Some(label) => source.place(Span::at(label.offset() as usize, label.len() as usize)),
            None => source.start(),
        };
        return Err(Opaque::new(Cause::Syntax, &place, fault.message.to_string()));
    }
    Ok(Lowering::new(source, id).module(&parsed.program, sought_calls))
}

/// An upper bound on the tokens in `text`, whatever is in strings and comments.
fn max_tokens(text: &str) -> usize {
    let punctuation = text.bytes().filter(u8::is_ascii_punctuation).count();
    let words = text.split(|c: char| !c.is_alphanumeric());
    punctuation + words.filter(|word| !word.is_empty()).count()
}
