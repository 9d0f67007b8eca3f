//! Types that the source does not resolve, and the line for `--with` that would stand in for each.
//! Such a type stops nothing until a value of it must be read.

use crate::diagnostic::wording::{count, quote};
use crate::diagnostic::{Finding, Place};
use crate::formats::near::rules;
use crate::formats::near::rust::types::{HASH_SIZE, Type, Unknown};

/// A type that no crate in reach declares, as when a macro or a registry's crate has it. The help
/// advises to replace the type `to_replace`, which is given `argument_count` arguments.
pub(super) fn undeclared(
    path: &[String],
    place: &Place,
    to_replace: &str,
    argument_count: usize,
) -> Type {
    let name = path.join("::");
    let message = format!("the type {} cannot be resolved", quote(&name));
    let (layout, line) = example(to_replace, argument_count);
    let help = format!("say how it is stored in a file for --with; for {layout}, write `{line}`");
    unknown(name, place, message, Some(help))
}

/// A type that is written in a way that cannot be read. It has no name to be replaced by, so the
/// help names its `owner`, the item in which it is written.
pub(super) fn unreadable(place: &Place, message: String, owner: Option<&str>) -> Type {
    let written = &place.file.text[place.span.start..place.span.end];
    let help =
        owner.map(|owner| format!("declare `{owner}` as it is stored, in a file for --with"));
    unknown(written.to_owned(), place, message, help)
}

fn unknown(name: String, place: &Place, message: String, help: Option<String>) -> Type {
    let finding = Finding { rule: rules::UNKNOWN_CLASS, place: place.clone(), message, help };
    Type::Unknown(Box::new(Unknown { name, finding }))
}

/// The layout that the `name` of a type suggests, in words and as an alias.
fn example(name: &str, argument_count: usize) -> (String, String) {
    let stem = name.trim_end_matches(|letter: char| letter.is_ascii_digit());
    let bits =
        name[stem.len()..].parse::<usize>().ok().filter(|bits| *bits >= 128 && bits % 8 == 0);
    let is_time = ["Timestamp", "Time", "Duration"].iter().any(|end| name.ends_with(end));
    match argument_count {
        0 if is_time => ("a little-endian u64".to_owned(), format!("type {name} = u64;")),
        0 => {
            let size = bits.map_or(HASH_SIZE, |bits| bits / 8);
            (count(size, "byte"), format!("type {name} = [u8; {size}];"))
        }
        2.. if name.ends_with("Map") => {
            ("a list of pairs".to_owned(), format!("type {name}<K, V> = Vec<(K, V)>;"))
        }
        _ => ("a list".to_owned(), format!("type {name}<T> = Vec<T>;")),
    }
}
