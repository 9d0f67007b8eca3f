//! Finding the objects of a dump, through any arrays around them.

use super::reply::Loose;
use crate::diagnostic::{Error, Locate, Result};
use crate::limits::DUMP_DEPTH;

/// An object of a format's dump: an entry, or a wrapper around entries.
pub(crate) trait DumpObject: Sized {
    /// What an error says should have stood in place of a number or a string.
    const EXPECTED: &str;

    /// How many elements of an array this stands for. A fast path may make one object of a run.
    fn elements(&self) -> usize {
        1
    }

    /// Whether the array that holds this may also hold things of no interest, which are skipped.
    fn is_among_others(&self) -> bool {
        false
    }
}

/// Takes an object, and the depth at which to go on with what it wraps.
type Visit<'v, O> = dyn FnMut(O, usize) -> Result<()> + 'v;

/// Visits the objects in `value`, which lies `depth` levels inside its document.
pub(crate) fn objects<O: DumpObject>(
    value: Loose<'_, O>,
    depth: usize,
    visit: &mut Visit<'_, O>,
) -> Result<()> {
    match value {
        _ if depth > DUMP_DEPTH => Err(Error::invalid(format!(
            "the JSON is nested deeper than the limit of {DUMP_DEPTH} levels"
        ))),
        Loose::Object(object) => visit(*object, depth + 1),
        Loose::Array(elements) => each(elements, depth + 1, visit),
        other => Err(other.mismatch(O::EXPECTED)),
    }
}

/// Visits the objects in all documents of a file.
pub(crate) fn documents<O: DumpObject>(
    documents: Vec<Loose<'_, O>>,
    visit: &mut Visit<'_, O>,
) -> Result<()> {
    match <[_; 1]>::try_from(documents) {
        Ok([only]) => objects(only, 0, visit),
        Err(several) => each(several, 0, visit),
    }
}

fn each<O: DumpObject>(
    elements: Vec<Loose<'_, O>>,
    depth: usize,
    visit: &mut Visit<'_, O>,
) -> Result<()> {
    let is_among_others =
        |element: &Loose<'_, O>| element.as_object().is_some_and(O::is_among_others);
    let skips_others = depth > 0 && elements.iter().any(is_among_others);
    let mut index = 0;
    for element in elements {
        let count = element.as_object().map_or(1, O::elements);
        if !skips_others || is_among_others(&element) {
            objects(element, depth, visit).in_element(index)?;
        }
        index += count;
    }
    Ok(())
}
