//! A dump that is nearly all one long array of objects, scanned in chunks on several threads.
//!
//! Where an element starts can only be guessed without reading those before it. Each guess is
//! proved when the chunk before it ends exactly there. If one is not, or anything else is amiss,
//! the dump is parsed in one go, which also gives the error its place.

use memchr::memmem;
use serde::Deserialize;

use super::reply::{self, Loose, scan_first_document};
use super::scanner::{Scan, Scanner};
use crate::diagnostic::{Error, Result};
use crate::runtime::parallel;

const CHUNK_SIZE: usize = 512 << 10;
/// The most text that may stand before the array, and after it.
const MAX_AROUND: usize = 16 << 10;

/// An object of a dump, which may be a wrapper around the data.
pub(crate) trait Wrapping<'a>: Deserialize<'a> + Scan<'a> + Send {
    fn content(&mut self) -> Option<&mut Loose<'a, Self>>;
}

/// How much more text a run of elements is likely to take, for reserving memory: the rest of its
/// chunk.
pub(crate) fn likely_run(scanner: &Scanner<'_>) -> usize {
    scanner.rest().len().min(2 * CHUNK_SIZE)
}

/// Like [`reply::documents`]. `outline` gives room for the text without its long array.
pub(crate) fn documents<'a, O: Wrapping<'a>>(
    text: &'a str,
    outline: &'a mut String,
) -> Result<Vec<Loose<'a, O>>> {
    match in_parallel(text, outline) {
        Some(documents) => Ok(documents),
        None => reply::documents(text),
    }
}

/// Returns `None` if the text cannot be split, or is at fault.
fn in_parallel<'a, O: Wrapping<'a>>(
    text: &'a str,
    outline: &'a mut String,
) -> Option<Vec<Loose<'a, O>>> {
    if text.len() < CHUNK_SIZE {
        return None;
    }
    let inside = memchr::memchr(b'[', &text.as_bytes()[..MAX_AROUND])? + 1;
    let (elements, end) = elements(text, &guess_starts(text, inside)?)?;

    // An empty string holds the place of the elements, and is known again by its address.
    *outline = [&text[..inside], "\"\"", &text[end..]].concat();
    let placeholder = outline[inside + 1..].as_ptr();
    let mut documents = reply::documents::<O>(outline).ok()?;
    let mut value = documents.first_mut()?;
    while let Loose::Object(wrapper) = value {
        value = wrapper.content()?;
    }
    let Loose::Array(array) = value else { return None };
    if array.first()?.as_str()?.as_ptr() != placeholder {
        return None;
    }
    *array = elements;
    Some(documents)
}

/// The offsets of elements about a chunk apart: places that begin as the first element does.
fn guess_starts(text: &str, inside: usize) -> Option<Vec<usize>> {
    let first = text.len() - skip_blanks(&text[inside..]).len();
    let first_name_end = text[first..].strip_prefix('{')?.find(':')?;
    let opening = memmem::Finder::new(&text.as_bytes()[first..=first + first_name_end]);

    let mut starts = vec![first];
    let mut from = first + CHUNK_SIZE;
    while let Some(found) = text.as_bytes().get(from..).and_then(|rest| opening.find(rest)) {
        starts.push(from + found);
        from += found + CHUNK_SIZE;
    }
    Some(starts)
}

/// All elements, and the offset of the array's closing bracket.
fn elements<'a, O: Wrapping<'a>>(
    text: &'a str,
    starts: &[usize],
) -> Option<(Vec<Loose<'a, O>>, usize)> {
    let (mut all, mut end) = (Vec::new(), 0);
    let parse = |chunk: usize, (): &mut (), send: &mut dyn FnMut(_)| {
        send(one_chunk(text, starts[chunk], starts.get(chunk + 1).copied()));
    };
    let gather = |chunk: Option<(Vec<_>, usize)>| {
        let (elements, chunk_end) = chunk.ok_or_else(|| Error::invalid("a guess was wrong"))?;
        all.extend(elements);
        end = chunk_end;
        Ok(())
    };
    parallel::in_order(starts.len(), parse, gather).ok()?;
    (text.len() - end <= MAX_AROUND).then_some((all, end))
}

/// The elements from `start` up to exactly `next`, or else to the array's end, and where that is.
fn one_chunk<'a, O: Wrapping<'a>>(
    text: &'a str,
    start: usize,
    next: Option<usize>,
) -> Option<(Vec<Loose<'a, O>>, usize)> {
    let end = next.unwrap_or(text.len());
    let mut elements = Vec::new();
    let mut rest = &text[start..end];
    while !rest.is_empty() {
        let (element, length) = scan_first_document(rest).ok()?;
        elements.push(element);
        rest = skip_blanks(&rest[length..]);
        if next.is_none() && rest.starts_with(']') {
            return Some((elements, end - rest.len()));
        }
        rest = skip_blanks(rest.strip_prefix(',')?);
    }
    next.map(|end| (elements, end))
}

fn skip_blanks(text: &str) -> &str {
    text.trim_start_matches([' ', '\t', '\r', '\n'])
}
