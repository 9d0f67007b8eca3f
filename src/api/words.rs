//! Puts messages into the library's words. The layers below name the command's flags, and here each
//! becomes the method that does the same. Advice that a program cannot follow is dropped.
//!
//! Text in backticks or double quotes is someone else's, and stays as it is.

use crate::diagnostic::{Error, Finding};

/// Each flag that the library has a method for.
const METHODS: &[(&str, &str)] = &[
    ("-s", "schema"),
    ("--account", "account"),
    ("--account-names", "account_names"),
    ("--action", "action"),
    ("--address", "address"),
    ("--address-version", "address_version"),
    ("--block", "block"),
    ("--contract", "contract"),
    ("--event", "event"),
    ("--events", "events"),
    ("--features", "feature"),
    ("--field", "field"),
    ("--from", "Decoder::encoding"),
    ("--id-prefix", "id_prefix"),
    ("--indexes", "indexes"),
    ("--infer", "infer"),
    ("--key", "key"),
    ("--list-tables", "list_tables"),
    ("--message", "message"),
    ("--native", "native"),
    ("--no-default-features", "no_default_features"),
    ("--open", "open"),
    ("--prefix", "prefix"),
    ("--raw", "raw"),
    ("--record", "record"),
    ("--result", "result"),
    ("--row", "row"),
    ("--sdk", "sdk"),
    ("--structs-as-arrays", "structs_as_arrays"),
    ("--table", "table"),
    ("--tagged", "tagged"),
    ("--to", "Decoder::encoding"),
    ("--tx", "transaction"),
    ("--type", "type_name"),
    ("--typed", "typed"),
    ("--with", "Near::with"),
    ("--word", "word"),
];

/// What only the command has.
const LACKING: &[&str] = &[
    "--allow",
    "--draft-schema",
    "--format",
    "--lines",
    "--no-schema",
    "--rpc",
    "`decode neo DUMP --draft-schema`",
];

/// Wordings that take more than a method in place of a flag. These are tried first.
const PHRASES: &[(&str, &str)] = &[
    ("`decode check`", "`Schema::check()`"),
    ("`decode encode epee`", "`Decoder::encode()`"),
    ("--from raw", "`Decoder::encoding(Encoding::Raw)`"),
    ("--to raw", "`Decoder::encoding(Encoding::Raw)`"),
    ("--message block or --message tx", r#"`message("block")` or `message("tx")`"#),
    ("--account-names legacy", r#"`account_names("legacy")`"#),
    ("--key ''", r#"`key("")`"#),
    ("use --message", "call `message()` with"),
    ("add --table", "call `table()` with"),
    (": -s src/lib.rs", ": give its src/lib.rs to `schema()`"),
    (", or use --rpc", ""),
    ("use --rpc, or ", "use "),
    (", which --rpc asks for", ""),
];

pub(super) fn error(mut error: Error) -> Error {
    let details = error.details_mut();
    details.message = message(&details.message);
    details.help = details.help.iter().filter_map(|line| help(line)).collect();
    details.findings = details.findings.drain(..).map(finding).collect();
    error
}

pub(super) fn finding(finding: Finding) -> Finding {
    let help = finding.help.as_deref().and_then(help);
    Finding { message: message(&finding.message), help, ..finding }
}

/// An error's message or a warning. Its first clause says what happened, and so is always kept.
pub(super) fn message(text: &str) -> String {
    let clauses = clauses(text).into_iter().enumerate();
    let kept = clauses.filter(|(index, clause)| *index == 0 || !clause.is_for_command);
    Vec::from_iter(kept.map(|(_, clause)| clause.text)).join(SEPARATOR)
}

fn help(text: &str) -> Option<String> {
    let kept = clauses(text).into_iter().filter(|clause| !clause.is_for_command);
    let kept = Vec::from_iter(kept.map(|clause| clause.text));
    (!kept.is_empty()).then(|| kept.join(SEPARATOR))
}

const SEPARATOR: &str = "; ";

#[derive(Default)]
struct Clause {
    text: String,
    /// Whether it names something that the library lacks.
    is_for_command: bool,
}

/// The clauses of `text`, reworded.
fn clauses(text: &str) -> Vec<Clause> {
    let (mut done, mut clause, mut at) = (Vec::new(), Clause::default(), 0);
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        let is_here = |words: &str| stands_at(text, at, words);
        if let Some((theirs, ours)) = PHRASES.iter().find(|(phrase, _)| is_here(phrase)) {
            clause.text += ours;
            at += theirs.len();
        } else if let Some((flag, method)) = METHODS.iter().find(|(flag, _)| is_here(flag)) {
            clause.text.extend(["`", method, "()`"]);
            at += flag.len();
        } else if rest.starts_with(SEPARATOR) {
            done.push(std::mem::take(&mut clause));
            at += SEPARATOR.len();
        } else {
            clause.is_for_command |= LACKING.iter().any(|words| is_here(words));
            let length = quotation_length(rest).unwrap_or(first.len_utf8());
            clause.text += &rest[..length];
            at += length;
        }
    }
    done.push(clause);
    done
}

/// Whether `words` start at this offset of `text`, and are no part of a longer word or a file's name.
fn stands_at(text: &str, at: usize, words: &str) -> bool {
    let (before, rest) = text.split_at(at);
    let Some(after) = rest.strip_prefix(words) else { return false };
    let starts = !words.starts_with('-') || before.is_empty() || before.ends_with([' ', '(']);
    let after = after.trim_start_matches([',', '.', ':', ';', ')']);
    starts && (words.ends_with(' ') || after.is_empty() || after.starts_with([' ', '\n']))
}

/// The length of the quotation that `text` starts with. A mark inside a word does not end it.
fn quotation_length(text: &str) -> Option<usize> {
    let mark = text.chars().next().filter(|mark| matches!(mark, '`' | '"'))?;
    let mut ends = text.match_indices(mark).skip(1).map(|(at, _)| at + 1);
    Some(ends.find(|&end| !text[end..].starts_with(char::is_alphanumeric)).unwrap_or(text.len()))
}

#[cfg(test)]
mod tests {
    use super::{help, message};

    #[test]
    fn a_flag_becomes_its_method() {
        assert_eq!(message("give -s or --type."), "give `schema()` or `type_name()`.");
        assert_eq!(message("give --from raw"), "give `Decoder::encoding(Encoding::Raw)`");
        assert_eq!(message("`decode check` lists all"), "`Schema::check()` lists all");
    }

    #[test]
    fn what_only_the_command_can_do_is_dropped() {
        assert_eq!(help("name its format with --format"), None);
        assert_eq!(message("lines are joined; if not, give --lines"), "lines are joined");
        assert_eq!(message("fetch the next pages, or use --rpc"), "fetch the next pages");
    }

    #[test]
    fn text_of_others_stays() {
        for text in [
            "there is no type `--type`, nor `a; -s --rpc b`",
            r#"the key "a --table b" is odd"#,
            "`a`b --type c` is odd",
            "run `tail -s 1` on my-s, -s.json and --typed-é",
            "run it again without --utf8",
        ] {
            assert_eq!((message(text).as_str(), help(text).as_deref()), (text, Some(text)));
        }
    }
}
