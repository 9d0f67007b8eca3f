//! Bounds the work of parsing a file, before the parser sees it.
//!
//! TypeScript is ambiguous, so oxc tries one parse and backtracks if that fails. Nested attempts
//! multiply, and oxc can be neither interrupted nor given a budget. One pass over the tokens
//! therefore adds up how often each could be read:
//!
//! | What is tried | Its tokens are read |
//! |---|---|
//! | `<`, as the start of type arguments | once more, with all attempts inside |
//! | `infer`, as having a constraint | the same |
//! | `({` and `([`, as the parameters of a function type | the same |
//! | `(`, as the parameters of an arrow function | once more; oxc remembers a failure |
//! | `? (a) :`, as an arrow function with a result type | the same |
//!
//! The sum holds only if the parser sees the same tokens. Whether `/` divides or starts a regular
//! expression cannot always be told without parsing, so the parser gets a copy that has no `/`
//! outside strings: comments are blank, a regular expression is `~0`, and a division is `%`.
//! Every offset stays as it is, and a schema never needs the value of either.

use memchr::memmem;

use crate::limits::{PARSE_STEPS, SOURCE_DEPTH};

/// After these words comes an operand, so a `/` starts a regular expression.
const BEFORE_OPERAND: [&str; 14] = [
    "await",
    "case",
    "default",
    "delete",
    "do",
    "else",
    "in",
    "instanceof",
    "of",
    "return",
    "throw",
    "typeof",
    "void",
    "yield",
];

/// Returns the text to parse in place of `text`, or the offset and the reason for refusing it.
pub(super) fn precheck(text: &str) -> Result<String, (usize, String)> {
    let mut pass = Pass { text: text.into(), ..Pass::default() };
    let mut at = 0;
    while at < pass.text.len() {
        let end = pass.token(at).map_err(|message| (at, message))?;
        // A long token, such as a string, takes longer to read.
        let steps = pass.level.read_count().saturating_mul(1 + (end - at) as u64 / 8);
        pass.steps = pass.steps.saturating_add(steps);
        if pass.steps > PARSE_STEPS {
            let message = format!(
                "this nests so much ambiguous syntax that parsing could pass the limit of \
                 {PARSE_STEPS} steps"
            );
            return Err((at, message));
        }
        at = end;
    }
    Ok(String::from_utf8(pass.text).expect("only whole characters are replaced"))
}

/// The state of the pass over the tokens, which rewrites `text` as it goes.
#[derive(Default)]
struct Pass {
    text: Vec<u8>,
    /// The innermost open bracket, and those around it.
    level: Level,
    outer: Vec<Level>,
    /// Where the last token is, comments and blanks aside.
    previous: std::ops::Range<usize>,
    follows_operand: bool,
    steps: u64,
}

/// The inside of one bracket, or of the file.
#[derive(Clone, Copy, Default)]
struct Level {
    /// `(`, `[`, `{`, or `$` in a template.
    bracket: u8,
    /// Whether the bracket follows `if`, `for` or `while`, so that a statement follows it.
    is_condition: bool,
    /// Whether anything but a word has come since the bracket.
    has_punctuation: bool,
    /// The extra reads that attempts outside the bracket cause. `outer_repeats` multiply, while
    /// `outer_arrows` only add up, since oxc remembers a failed arrow function.
    outer_repeats: u64,
    outer_arrows: u64,
    /// The attempts that are open in the statement so far.
    angles: u64,
    infers: u64,
    arrows: u64,
    has_question_mark: bool,
}

impl Level {
    fn repeats(&self) -> u64 {
        self.outer_repeats.saturating_add(1).saturating_mul(1 + self.angles + self.infers)
    }

    /// How often a token here may be read.
    fn read_count(&self) -> u64 {
        self.repeats().saturating_mul(1 + self.outer_arrows + self.arrows)
    }

    fn end_attempts(&mut self) {
        *self = Level { angles: 0, infers: 0, arrows: 0, has_question_mark: false, ..*self };
    }
}

impl Pass {
    /// Takes in the token, comment or run of blanks at `at`, and returns its end.
    fn token(&mut self, at: usize) -> Result<usize, String> {
        if let Some(end) = self.blanks_or_comment(at) {
            return Ok(end);
        }
        let (end, is_operand) = match self.text[at..] {
            [first, ..] if is_in_word(first) => {
                let end = self.run_end(at, is_in_word);
                let word = &self.text[at..end];
                self.level.infers += u64::from(word == b"infer");
                self.follows_operand = self.follows(".")
                    || !BEFORE_OPERAND.iter().any(|known| known.as_bytes() == word);
                self.previous = at..end;
                return Ok(end);
            }
            [quote @ (b'"' | b'\''), ..] => (self.string_end(at + 1, quote), true),
            [b'`', ..] => self.template_text(at + 1)?,
            [b'/', ..] => self.slash(at),
            [b'<', b'!', b'-', b'-', ..] => return Err("a module cannot hold `<!--`".to_owned()),
            [bracket @ (b'(' | b'[' | b'{'), ..] => {
                self.open(bracket)?;
                (self.previous, self.follows_operand) = (at..at + 1, false);
                return Ok(at + 1);
            }
            [b')' | b']' | b'}', ..] => self.close(at)?,
            [b'=', b'>', ..] | [b'<', b'=', ..] => (at + 2, false),
            // These stand before an operand or after one, and change nothing.
            [b'+', b'+', ..] | [b'-', b'-', ..] => (at + 2, self.follows_operand),
            [b'!', ..] => (at + 1, self.follows_operand),
            _ => {
                self.punctuation(self.text[at]);
                (at + 1, !self.text[at].is_ascii())
            }
        };
        self.level.has_punctuation |= self.text[at].is_ascii();
        (self.previous, self.follows_operand) = (at..end, is_operand);
        Ok(end)
    }

    fn punctuation(&mut self, punctuation: u8) {
        let follows_parenthesis = self.follows(")");
        let level = &mut self.level;
        match punctuation {
            b'<' => level.angles += 1,
            b'>' => level.angles = level.angles.saturating_sub(1),
            b'?' => level.has_question_mark = true,
            b':' if level.has_question_mark && follows_parenthesis => level.arrows += 1,
            // A word with an escape in it could be `infer`.
            b'\\' => level.infers += 1,
            b';' => level.end_attempts(),
            b',' if level.angles == 0 => level.end_attempts(),
            _ => {}
        }
    }

    fn open(&mut self, bracket: u8) -> Result<(), String> {
        if self.outer.len() == SOURCE_DEPTH {
            return Err(format!("brackets are nested deeper than the limit of {SOURCE_DEPTH}"));
        }
        let around = self.level;
        let may_be_pattern =
            matches!(bracket, b'[' | b'{') && around.bracket == b'(' && !around.has_punctuation;
        self.outer.push(around);
        self.level = Level {
            bracket,
            is_condition: ["if", "for", "while"].iter().any(|word| self.follows(word)),
            outer_repeats: around.repeats().saturating_mul(1 + u64::from(may_be_pattern)) - 1,
            outer_arrows: around.outer_arrows + around.arrows + u64::from(bracket == b'('),
            ..Level::default()
        };
        Ok(())
    }

    /// Closes the innermost bracket. Returns the end of the token, and whether it ends an operand.
    fn close(&mut self, at: usize) -> Result<(usize, bool), String> {
        let closed = std::mem::replace(&mut self.level, self.outer.pop().unwrap_or_default());
        match closed.bracket {
            b'$' => self.template_text(at + 1),
            bracket => Ok((at + 1, bracket != b'{' && !closed.is_condition)),
        }
    }

    /// Reads up to the template's end, or into its next `${`.
    fn template_text(&mut self, mut at: usize) -> Result<(usize, bool), String> {
        loop {
            at += match self.text[at..] {
                [] => return Ok((at, true)),
                [b'`', ..] => return Ok((at + 1, true)),
                [b'$', b'{', ..] => return self.open(b'$').map(|()| (at + 2, false)),
                [b'\\', _, ..] => 2,
                _ => 1,
            };
        }
    }

    fn string_end(&self, mut at: usize, quote: u8) -> usize {
        loop {
            at += match self.text[at..] {
                [] | [b'\n', ..] => return at,
                [byte, ..] if byte == quote => return at + 1,
                [b'\\', b'\r', b'\n', ..] => 3,
                [b'\\', _, ..] => 2,
                _ => 1,
            };
        }
    }

    /// Replaces the division or the regular expression at `at`.
    fn slash(&mut self, at: usize) -> (usize, bool) {
        match self.regular_expression_end(at + 1) {
            Some(end) => {
                self.blank(at, end);
                self.text[at..at + 2].copy_from_slice(b"~0");
                (end, true)
            }
            None => {
                self.text[at] = b'%';
                (at + 1, false)
            }
        }
    }

    fn regular_expression_end(&mut self, start: usize) -> Option<usize> {
        if self.follows_operand {
            return None;
        }
        let (mut at, mut is_in_class) = (start, false);
        loop {
            match self.text[at..] {
                [] | [b'\n' | b'\r', ..] => break,
                [b'/', ..] if !is_in_class => return Some(self.run_end(at + 1, is_in_word)),
                [b'\\', _, ..] => at += 1,
                [bracket @ (b'[' | b']'), ..] => is_in_class = bracket == b'[',
                _ => {}
            }
            at += 1;
        }
        // A failed search counts as work, since every `/` of a long line could repeat it.
        self.steps += (at - start) as u64;
        None
    }

    fn blanks_or_comment(&mut self, at: usize) -> Option<usize> {
        let line_end = || self.run_end(at, |byte| !matches!(byte, b'\n' | b'\r'));
        let end = match self.text[at..] {
            [b'/', b'/', ..] => line_end(),
            [b'#', b'!', ..] if at == 0 => line_end(),
            // A comment that is never closed stays, for the parser to report.
            [b'/', b'*', ..] => match memmem::find(&self.text[at + 2..], b"*/") {
                Some(length) => at + length + 4,
                None => return Some(self.text.len()),
            },
            [first, ..] if is_blank(first) => return Some(self.run_end(at, is_blank)),
            _ => return None,
        };
        self.blank(at, end);
        Some(end)
    }

    /// Overwrites a range with spaces. Line breaks stay, since they can end a statement.
    fn blank(&mut self, start: usize, end: usize) {
        self.text[start..end]
            .iter_mut()
            .filter(|byte| **byte != b'\n')
            .for_each(|byte| *byte = b' ');
    }

    fn run_end(&self, start: usize, belongs: fn(u8) -> bool) -> usize {
        start + self.text[start..].iter().take_while(|&&byte| belongs(byte)).count()
    }

    fn follows(&self, token: &str) -> bool {
        self.text[self.previous.clone()] == *token.as_bytes()
    }
}

fn is_in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$')
}

fn is_blank(byte: u8) -> bool {
    matches!(byte, b'\t'..=b'\r' | b' ')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_parser_sees_no_slash_outside_strings() {
        let cases = [
            ("a / b /* é */ / c // d", "a % b          % c     "),
            ("f(/[/)]\\//g, '/')", "f(~0       , '/')"),
            ("if (a) /b/.test(c)! / 2", "if (a) ~0 .test(c)! % 2"),
            ("`/${a / `/`}/` / a.in / 2", "`/${a % `/`}/` % a.in % 2"),
        ];
        for (text, expected) in cases {
            assert_eq!(precheck(text).unwrap(), expected);
        }
    }

    #[test]
    fn comparisons_generics_strings_and_comments_do_not_add_up() {
        let line = "if (a < b) { c = d < e; f<G<H>>('(<', ({ x: y ? (z) : 1 })) } // (<\n";
        assert!(precheck(&line.repeat(10_000)).is_ok());
    }

    #[test]
    fn a_file_may_end_anywhere() {
        let text = "#!x\n`a\\`${'\\'' + /\\/[\\]]/g}` /* é */";
        for (end, _) in text.char_indices() {
            assert_eq!(precheck(&text[..end]).unwrap().len(), end);
        }
    }
}
