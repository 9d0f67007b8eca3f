//! Tells which of Monero's own messages a storage is, from the keys of its root.

use super::builtin::MESSAGES;
use super::schema::Definition;
use super::wire::{Entry, Sections};

/// Nearly every RPC message has some of these, so they alone tell nothing.
const COMMON_KEYS: [&[u8]; 5] = [b"status", b"top_hash", b"credits", b"untrusted", b"client"];

/// The names of the messages that fit the storage in `bytes` best, if they fit more than half of
/// its keys. Messages that tie agree on what those keys mean.
pub(super) fn messages(bytes: &[u8]) -> Vec<&'static str> {
    let Ok(sections) = Sections::after_header(bytes, 0) else { return Vec::new() };
    let entries: Vec<Entry<'_>> = sections.outline().into_iter().map(|(entry, _)| entry).collect();
    let scores: Vec<usize> =
        MESSAGES.iter().map(|&(_, definition)| score(&entries, definition)).collect();
    let best = scores.iter().copied().max().filter(|best| 2 * best > entries.len());
    let tied = MESSAGES.iter().zip(scores).filter(|&(_, score)| Some(score) == best);
    tied.map(|((name, _), _)| name.as_str()).collect()
}

/// How many of the root's `entries` the definition has with a fitting type, or 0 if they are all
/// common ones.
fn score(entries: &[Entry<'_>], definition: Definition<'_>) -> usize {
    let fits = |entry: &&Entry<'_>| {
        let field = definition.ty().field(entry.key);
        field.is_some_and(|field| field.kind.matching(entry.wire, entry.is_array).is_some())
    };
    let fitting = || entries.iter().filter(fits);
    if fitting().all(|entry| COMMON_KEYS.contains(&entry.key)) { 0 } else { fitting().count() }
}
