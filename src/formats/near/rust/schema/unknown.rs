//! Types that the source does not resolve, and the line for `--with` that would stand in for each.
//! Such a type stops nothing until a value of it must be read.

use crate::diagnostic::wording::quote;
use crate::diagnostic::{Finding, Place};
use crate::formats::near::rules;
use crate::formats::near::rust::types::{HASH_SIZE, Type, Unknown};

/// A type that no crate in reach declares, as when a macro or a registry's crate has it.
pub(super) fn undeclared(path: &[String], argument_count: usize, place: &Place) -> Type {
    let (name, own_name) = (path.join("::"), path.last().map_or("", String::as_str));
    let message = format!("the type {} cannot be resolved", quote(&name));
    let help = format!(
        "say how it is stored in a file for --with, in a line such as `{}`",
        example(own_name, argument_count)
    );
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

/// An alias that would replace the type `name`, with the layout that the name suggests.
fn example(name: &str, argument_count: usize) -> String {
    let stem = name.trim_end_matches(|letter: char| letter.is_ascii_digit());
    let bits = name[stem.len()..].parse::<usize>().ok().filter(|bits| bits % 8 == 0);
    match (argument_count, bits) {
        (0, Some(bits @ 128..)) => format!("type {name} = [u8; {}];", bits / 8),
        (0, _) => format!("type {name} = [u8; {HASH_SIZE}];"),
        (2.., _) if name.ends_with("Map") => format!("type {name}<K, V> = Vec<(K, V)>;"),
        _ => format!("type {name}<T> = Vec<T>;"),
    }
}
