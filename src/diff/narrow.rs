//! Narrowing two large values down to the parts whose JSON differs, before anything is parsed.

use super::values::pair_members;
use crate::diagnostic::Step;
use crate::json::parts::{Parts, members};

/// A value with less text than this is parsed whole.
const WORTH_CUTTING: usize = 4 << 10;
/// Cutting takes a pass over the text at each level, so values deeper than this are parsed whole.
const MAX_LEVELS: usize = 6;

/// Takes a path, and the old and new text where there is one.
type Report<'r, 'a> = dyn FnMut(&[Step<'a>], Option<&'a str>, Option<&'a str>) + 'r;

/// Reports the parts of two values whose text differs, so that only those need be parsed.
pub(super) fn narrow<'a>(
    old: Option<&'a str>,
    new: Option<&'a str>,
    path: &mut Vec<Step<'a>>,
    report: &mut Report<'_, 'a>,
) {
    if old == new {
        return;
    }
    let is_worth_cutting = |text: &&str| text.len() >= WORTH_CUTTING && path.len() < MAX_LEVELS;
    let (Some(before), Some(after)) = (old.filter(is_worth_cutting), new) else {
        return report(path, old, new);
    };
    let mut descend = |step, old, new| {
        path.push(step);
        narrow(old, new, path, report);
        path.pop();
    };
    match [before, after].map(|text| text.bytes().next()) {
        [Some(b'['), Some(b'[')] => {
            let (mut old, mut new) = (Parts::of(before), Parts::of(after));
            for index in 0.. {
                let element = old.next();
                if element.is_some_and(|element| new.skip_if_next(element)) {
                    continue;
                }
                match (element, new.next()) {
                    (None, None) => break,
                    (old, new) => descend(Step::Index(index), old, new),
                }
            }
        }
        [Some(b'{'), Some(b'{')] => {
            let [old, new] = [before, after].map(|text| members(text).collect::<Vec<_>>());
            pair_members(&old, &new, |name, old, new| {
                descend(Step::Field(name.escaped), old.copied(), new.copied());
            });
        }
        _ => report(path, old, new),
    }
}
