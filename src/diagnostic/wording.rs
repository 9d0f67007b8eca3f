//! Phrases that messages share.

use std::fmt::Display;

use super::Error;

/// Bytes in a message are cut after this many.
const BYTES_QUOTED: usize = 128;
/// Text in a message is cut after this many characters.
const CHARACTERS_QUOTED: usize = 80;
/// A list of choices in a message is cut after this many.
const CHOICES_LISTED: usize = 40;
/// A hint is sought among this many names, so that many faults in a huge schema stay quick.
const NAMES_COMPARED: usize = 500;

/// `1 byte`, `2 bytes`, `3 entries`.
pub(crate) fn count(number: impl Display, noun: &str) -> String {
    let number = number.to_string();
    if number == "1" {
        format!("1 {noun}")
    } else if let Some(stem) = noun.strip_suffix("ry") {
        format!("{number} {stem}ries")
    } else {
        format!("{number} {noun}s")
    }
}

/// Bytes as `0x` and hex, for a message.
pub(crate) fn quote_bytes(bytes: &[u8]) -> String {
    match bytes.get(..BYTES_QUOTED) {
        Some(head) if bytes.len() > BYTES_QUOTED => {
            format!("0x{}… ({} bytes)", hex::encode(head), bytes.len())
        }
        _ => format!("0x{}", hex::encode(bytes)),
    }
}

/// Someone else's text in backticks, for a message.
pub(crate) fn quote(text: &str) -> String {
    match text.char_indices().nth(CHARACTERS_QUOTED) {
        Some((cut, _)) => format!("`{}…`", &text[..cut]),
        None => format!("`{text}`"),
    }
}

/// `a, b, c`, cut if it is long.
pub(crate) fn list(names: impl IntoIterator<Item = impl Display>) -> String {
    let mut names = names.into_iter();
    let shown: Vec<String> =
        names.by_ref().take(CHOICES_LISTED).map(|name| name.to_string()).collect();
    match names.count() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

/// A hint that names the one of `known` which `name` is most likely a typo for.
pub(crate) fn did_you_mean<'a>(
    name: &str,
    known: impl IntoIterator<Item = &'a str>,
) -> Option<String> {
    hint_among(name, &mut known.into_iter())
}

/// The body of [`did_you_mean`], which is compiled once instead of once for each iterator.
fn hint_among(name: &str, known: &mut dyn Iterator<Item = &str>) -> Option<String> {
    let name = name.to_lowercase();
    let is_short = |text: &str| text.len() <= CHARACTERS_QUOTED;
    let tolerance = name.len().div_ceil(3);
    let scored = known.take(NAMES_COMPARED).filter(|known| is_short(known) && is_short(&name));
    let scored = scored.filter_map(|known| {
        let lower = known.to_lowercase();
        // Each character that `known` lacks costs an edit, which rules out most names cheaply.
        if name.chars().filter(|&wanted| !lower.contains(wanted)).count() > tolerance {
            return None;
        }
        // People leave out what comes before a table's own name: `app__Hero`, `gas.Account`.
        let own_name = lower.rsplit("__").next().and_then(|end| end.rsplit('.').next());
        let own_name = own_name.unwrap_or(&lower);
        let is_part = name.len() >= 3 && lower.contains(&name);
        let mut distance = strsim::osa_distance(&name, &lower);
        if own_name.len() < lower.len() {
            distance = distance.min(strsim::osa_distance(&name, own_name) + 1);
        }
        (distance <= tolerance || is_part).then_some((distance, known))
    });
    scored.min().map(|(_, nearest)| format!("did you mean `{nearest}`?"))
}

/// The error for a name on the command line that names no `noun`.
pub(crate) fn unknown_name<'a>(
    noun: &str,
    name: &str,
    known: impl IntoIterator<Item = &'a str>,
) -> Error {
    let known: Vec<&str> = known.into_iter().collect();
    Error::usage(format!("there is no {noun} {}", quote(name)))
        .maybe_help(did_you_mean(name, known.iter().copied()))
        .maybe_help((!known.is_empty()).then(|| format!("the choices are {}", list(&known))))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_hint_is_given_only_for_a_near_name() {
        let known = ["handshake", "timed_sync", "ping"];
        assert_eq!(did_you_mean("Handshkae", known).unwrap(), "did you mean `handshake`?");
        assert_eq!(did_you_mean("sync", known).unwrap(), "did you mean `timed_sync`?");
        assert_eq!(did_you_mean("blocks", known), None);
    }
}
