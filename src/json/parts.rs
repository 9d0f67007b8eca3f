//! Compact JSON that is known to be valid, cut into its parts without being parsed.

use super::JsonText;
use super::scanner::Scanner;

/// The names and values of an object.
pub(crate) fn members(object: &str) -> impl Iterator<Item = (JsonText<'_>, &str)> {
    let mut parts = Parts::of(object);
    std::iter::from_fn(move || {
        let name = parts.next()?;
        Some((JsonText { escaped: name.get(1..name.len() - 1)? }, parts.next()?))
    })
}

/// The elements of an array, or the names and values of an object in turn.
pub(crate) struct Parts<'a> {
    /// The text still to be cut, which ends with the closing bracket.
    rest: &'a str,
}

impl<'a> Parts<'a> {
    pub(crate) fn of(container: &'a str) -> Self {
        Parts { rest: container.get(1..).unwrap_or_default() }
    }

    /// Passes over the next part if it equals `part`, which is much faster than finding its end.
    pub(crate) fn skip_if_next(&mut self, part: &str) -> bool {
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
