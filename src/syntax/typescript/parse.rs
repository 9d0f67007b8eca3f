//! Running oxc's parser safely on a stranger's file.

use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use oxc_allocator::Allocator;
use oxc_parser::Parser;
use oxc_span::SourceType;

use super::lower::Lowering;
use super::nesting::too_deep_at;
use super::program::{Cause, Opaque};
use super::tree::{Module, ModuleId};
use crate::diagnostic::{Error, SourceFile, Span};
use crate::limits::{PARSE_SECONDS, SOURCE_TOKENS};

const LEAST_STACK: usize = 8 << 20;
/// oxc recurses without a limit, and not only on brackets (`!!!!x`, `a ? b : c ? ...`). It takes a
/// token for each level, though, so a stack that grows with the tokens cannot overflow.
const STACK_PER_TOKEN: usize = if cfg!(debug_assertions) { 6 << 10 } else { 2 << 10 };

pub(super) fn parse(
    source: &Arc<SourceFile>,
    id: ModuleId,
    sought_calls: &'static [&str],
) -> Result<Module, Opaque> {
    if let Some((offset, message)) = too_deep_at(&source.text) {
        return Err(Opaque::new(Cause::Syntax, &source.place(Span::at(offset, 1)), message));
    }
    let refuse = |message: String| Opaque::new(Cause::Syntax, &source.start(), message);
    let tokens = most_tokens(&source.text);
    if tokens > SOURCE_TOKENS {
        let message =
            format!("the file has more than the limit of {SOURCE_TOKENS} words and marks");
        return Err(refuse(message));
    }
    let source = Arc::clone(source);
    let stack_size = LEAST_STACK + tokens * STACK_PER_TOKEN;
    run_in_time(stack_size, move || parse_and_lower(&source, id, sought_calls)).map_err(refuse)?
}

/// oxc can backtrack for ever and cannot be interrupted, so a thread that is late is left behind.
fn run_in_time<T: Send + 'static>(
    stack_size: usize,
    work: impl FnOnce() -> T + Send + 'static,
) -> Result<T, String> {
    // Nothing is sent: the channel closes when the work ends, even in a panic.
    let (is_running, watch) = mpsc::channel::<()>();
    let worker = thread::Builder::new().stack_size(stack_size).spawn(move || {
        let _is_running = is_running;
        work()
    });
    let worker = worker.map_err(|cause| Error::io("reserve a stack", &cause).to_string())?;
    if watch.recv_timeout(Duration::from_secs(PARSE_SECONDS)) == Err(RecvTimeoutError::Timeout) {
        return Err(format!("parsing takes more than the limit of {PARSE_SECONDS} seconds"));
    }
    Ok(worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
}

fn parse_and_lower(
    source: &Arc<SourceFile>,
    id: ModuleId,
    sought_calls: &[&str],
) -> Result<Module, Opaque> {
    let allocator = Allocator::default();
    let parsed = Parser::new(&allocator, &source.text, SourceType::ts().with_module(true)).parse();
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
fn most_tokens(text: &str) -> usize {
    let marks = text.bytes().filter(u8::is_ascii_punctuation).count();
    let words = text.split(|c: char| c.is_ascii_punctuation() || c.is_whitespace());
    marks + words.filter(|word| !word.is_empty()).count()
}
