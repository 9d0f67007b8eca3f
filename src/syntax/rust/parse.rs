//! Running syn safely on a stranger's file.

use std::sync::Arc;

use proc_macro2::{TokenStream, TokenTree};

use super::lower::Lowering;
use super::tree::{Content, Fault};
use crate::input::{SchemaFile, text};
use crate::model::limits::{RUST_STATEMENT_TOKENS, SOURCE_DEPTH};
use crate::model::{SourceFile, Span, stack};

/// syn recurses without a limit, and not only on brackets (`&&&&x`, `A<A<A<`). It takes a token
/// for each level, though, and no level outlasts its statement.
const STACK_PER_TOKEN: usize = if cfg!(debug_assertions) { 48 << 10 } else { 8 << 10 };

pub(super) fn parse(file: &SchemaFile) -> Result<(Arc<SourceFile>, Content), Fault> {
    let fault = |source: &Arc<SourceFile>, span: std::ops::Range<usize>, message: String| Fault {
        place: source.place(Span::new(span.start, span.end)),
        message,
        is_missing_file: false,
    };
    let text = text::decode(&file.bytes)
        .map_err(|error| fault(&SourceFile::derived(&file.name, ""), 0..0, error.to_string()))?;
    let source = SourceFile::new(&file.name, text);

    // Tokens belong to their thread, so they are made once to be measured and again to be parsed.
    let tokenize = || {
        source.text.parse::<TokenStream>().map_err(|error| {
            fault(
                &source,
                error.span().byte_range(),
                "a bracket or a quote is not closed, or a character is out of place".to_owned(),
            )
        })
    };
    let too_deep = || {
        fault(
            &source,
            0..0,
            format!(
                "the source is beyond the limit of {SOURCE_DEPTH} levels of brackets, or {RUST_STATEMENT_TOKENS} words and marks in one statement"
            ),
        )
    };
    let tokens = longest_statement(tokenize()?, 0)
        .filter(|&tokens| tokens <= RUST_STATEMENT_TOKENS)
        .ok_or_else(too_deep)?;
    let parse_and_lower = || {
        let parsed: syn::File = syn::parse2(tokenize()?)
            .map_err(|error| fault(&source, error.span().byte_range(), error.to_string()))?;
        Ok(Lowering::new(&source).content(&parsed.items))
    };
    let content = stack::with_stack((8 << 20) + tokens * STACK_PER_TOKEN, parse_and_lower)
        .map_err(|error| fault(&source, 0..0, error.to_string()))??;
    Ok((source, content))
}

/// The most tokens that can be open at once: those of a statement, and of the statements around
/// it. Nothing if brackets are nested too deeply.
fn longest_statement(tokens: TokenStream, depth: usize) -> Option<usize> {
    let (mut longest, mut own, mut inner) = (0, 0, 0);
    for token in tokens {
        match token {
            TokenTree::Punct(mark) if mark.as_char() == ';' => (own, inner) = (0, 0),
            // A long table of constants nests nothing.
            TokenTree::Literal(_) => {}
            TokenTree::Punct(mark) if mark.as_char() == ',' => {}
            TokenTree::Group(_) if depth == SOURCE_DEPTH => return None,
            TokenTree::Group(group) => {
                (own, inner) = (own + 1, inner.max(longest_statement(group.stream(), depth + 1)?))
            }
            TokenTree::Ident(_) | TokenTree::Punct(_) => own += 1,
        }
        longest = longest.max(own + inner);
    }
    Some(longest)
}
