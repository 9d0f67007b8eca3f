//! Runs syn on an untrusted file, with a stack that is large enough for its nesting.

use std::ops::Range;
use std::sync::Arc;

use proc_macro2::{Delimiter, TokenStream, TokenTree};

use super::cfg::Configuration;
use super::lower::Lowering;
use super::tree::{Alias, Binding, Content, Fault, Item, Meaning};
use crate::diagnostic::{Error, SourceFile, Span};
use crate::input::SchemaFile;
use crate::limits::{RUST_STATEMENT_TOKENS, SOURCE_DEPTH};
use crate::runtime::stack;

const MIN_STACK: usize = 8 << 20;
/// syn recurses without a limit, and not only on brackets (`&&&&x`, `A<A<A<`). It takes a token
/// for each level, though, and no level outlasts its statement.
const STACK_PER_TOKEN: usize = if cfg!(debug_assertions) { 48 << 10 } else { 8 << 10 };

pub(super) type Parsed = (Arc<SourceFile>, Content);

/// Parses and lowers a file. The outer error is a failure of the system, such as a lack of memory,
/// and the inner one is a mistake in the file.
pub(super) fn parse(
    file: &SchemaFile,
    configuration: &Configuration,
) -> Result<Result<Parsed, Fault>, Error> {
    // proc-macro2 keeps a copy of all that a thread has tokenized, until that thread ends.
    match stack::with_stack(MIN_STACK, || measure(file))? {
        Ok((source, stack_size)) => {
            let content =
                stack::with_stack(stack_size, || parse_and_lower(&source, configuration))?;
            Ok(content.map(|content| (source, content)))
        }
        Err(fault) => Ok(Err(fault)),
    }
}

/// Parses a type that is in no file, and gives it as an alias. The errors are those of [`parse`].
pub(crate) fn parse_type(text: &str) -> Result<Result<Arc<Alias>, Fault>, Error> {
    let file = SchemaFile::from_text("--type", &format!("type T = {text}\n;"));
    Ok(parse(&file, &Configuration::default())?.and_then(|(source, content)| {
        match &content.items[..] {
            [(_, Binding { meaning: Meaning::Item(Item::Alias(alias)), .. })] => Ok(alias.clone()),
            _ => Err(fault(&source, 0..0, "more follows the type")),
        }
    }))
}

/// The file's text, and the stack that parsing it needs.
fn measure(file: &SchemaFile) -> Result<(Arc<SourceFile>, usize), Fault> {
    let text =
        file.text().map_err(|error| fault(&SourceFile::derived(&file.name, ""), 0..0, error))?;
    let source = SourceFile::new(&file.name, text);
    // Tokens belong to their thread, so they are made once to be measured and again to be parsed.
    let tokens = longest_statement(tokenize(&source)?, 0, &source)?;
    Ok((source, MIN_STACK + tokens * STACK_PER_TOKEN))
}

fn tokenize(source: &Arc<SourceFile>) -> Result<TokenStream, Fault> {
    let message = "a bracket or a quote is not closed, or a character is out of place";
    let tokens = source.text.parse::<TokenStream>();
    tokens.map_err(|error| fault(source, error.span().byte_range(), message))
}

fn parse_and_lower(
    source: &Arc<SourceFile>,
    configuration: &Configuration,
) -> Result<Content, Fault> {
    match syn::parse2::<syn::File>(tokenize(source)?) {
        Ok(file) => Ok(Lowering::new(source, configuration).content(&file.attrs, &file.items)),
        Err(error) => Err(fault(source, error.span().byte_range(), error)),
    }
}

pub(super) fn fault(
    source: &Arc<SourceFile>,
    bytes: Range<usize>,
    message: impl ToString,
) -> Fault {
    let place = source.place(Span::new(bytes.start, bytes.end));
    Fault { place, message: message.to_string(), is_missing_file: false }
}

/// The most tokens that can be open at once: those of a statement, and of the statements around it.
fn longest_statement(
    tokens: TokenStream,
    depth: usize,
    source: &Arc<SourceFile>,
) -> Result<usize, Fault> {
    let mut longest = 0;
    // The current statement's own tokens, and the most that one of its brackets holds.
    let (mut own, mut inner) = (0, 0);
    let mut follows_block = false;
    for token in tokens {
        if is_punct(&token, ';') || (follows_block && starts_item(&token)) {
            (own, inner) = (0, 0);
        }
        follows_block = false;
        match &token {
            TokenTree::Group(group) if depth == SOURCE_DEPTH => {
                let message =
                    format!("brackets are nested deeper than the limit of {SOURCE_DEPTH}");
                return Err(fault(source, group.span_open().byte_range(), message));
            }
            TokenTree::Group(group) => {
                own += 1;
                inner = inner.max(longest_statement(group.stream(), depth + 1, source)?);
                follows_block = group.delimiter() == Delimiter::Brace;
            }
            // A long table of constants nests nothing.
            TokenTree::Literal(_) => {}
            _ if is_punct(&token, ',') => {}
            TokenTree::Ident(_) | TokenTree::Punct(_) => own += 1,
        }
        longest = longest.max(own + inner);
        if longest > RUST_STATEMENT_TOKENS {
            let limit = RUST_STATEMENT_TOKENS;
            let message = format!("a statement has more than the limit of {limit} words and marks");
            let start = token.span().byte_range().start;
            return Err(fault(source, start..start, message));
        }
    }
    Ok(longest)
}

pub(super) fn is_punct(token: &TokenTree, wanted: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == wanted)
}

/// Whether `token`, after a block, starts a new item and cannot continue an expression or a type.
fn starts_item(token: &TokenTree) -> bool {
    const KEYWORDS: [&str; 7] = ["pub", "fn", "impl", "struct", "enum", "mod", "trait"];
    match token {
        TokenTree::Ident(word) => KEYWORDS.iter().any(|keyword| word == keyword),
        other => is_punct(other, '#'),
    }
}
