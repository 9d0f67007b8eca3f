//! Compact JSON that our own sink has written, cut into its parts without being parsed.

use super::values::{Step, pair_members};
use crate::json::JsonText;
use crate::json::scanner::Scanner;

/// Less text than this is parsed whole.
const WORTH_CUTTING: usize = 4 << 10;
/// Each level is a pass over its text, so deeper ones are parsed whole too.
const MOST_LEVELS: usize = 6;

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
    let is_worth_cutting = |text: &&str| text.len() >= WORTH_CUTTING && path.len() < MOST_LEVELS;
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
                descend(Step::Member(name.escaped), old.copied(), new.copied());
            });
        }
        _ => report(path, old, new),
    }
}

/// The names and values of an object.
pub(super) fn members(object: &str) -> impl Iterator<Item = (JsonText<'_>, &str)> {
    let mut parts = Parts::of(object);
    std::iter::from_fn(move || {
        let name = parts.next()?;
        Some((JsonText { escaped: name.get(1..name.len() - 1)? }, parts.next()?))
    })
}

/// The elements of an array, or the names and values of an object in turn.
struct Parts<'a> {
    /// It ends with the closing bracket.
    rest: &'a str,
}

impl<'a> Parts<'a> {
    fn of(container: &'a str) -> Self {
        Parts { rest: container.get(1..).unwrap_or_default() }
    }

    /// Comparing is much faster than finding where a part ends.
    fn skip_if_next(&mut self, part: &str) -> bool {
        let rest = self.rest.strip_prefix(part).and_then(|rest| rest.strip_prefix([',', ']']));
        rest.inspect(|rest| self.rest = rest).is_some()
    }
}

impl<'a> Iterator for Parts<'a> {
    type Item = &'a str;

    fn next(&mut self) -> Option<&'a str> {
        let (mut scanner, mut depth) = (Scanner::new(self.rest), 0_usize);
        loop {
            let byte = scanner.peek()?;
            match byte {
                b'"' => {
                    scanner.string().ok()?;
                    continue;
                }
                b',' | b':' | b']' | b'}' if depth == 0 => break,
                b'[' | b'{' => depth += 1,
                b']' | b'}' => depth -= 1,
                _ => {}
            }
            scanner.eat(byte);
        }
        let (part, rest) = self.rest.split_at(scanner.position());
        self.rest = &rest[1..];
        (!part.is_empty()).then_some(part)
    }
}
