//! Shows people a storage whose state could not be read, so that no key has an owner. The keys are
//! grouped by their likely prefixes, and `≈` marks what is guessed.

use std::ops::Range;

use super::guess::{self, Guess, Origin, Piece};
use super::{STATE, UNCLAIMED, sizes};
use crate::diagnostic::Span;
use crate::event::{Audience, BytesFormat, SETTING, Scalar, Sink};
use crate::formats::near::storage::{KeyId, Storage, escape_bytes};

pub(super) fn show(storage: &Storage<'_>, ids: &[KeyId], sink: &mut dyn Sink) {
    let state = storage.find(STATE.as_bytes()).filter(|id| ids.contains(id));
    if let Some(state) = state {
        show_state(state, storage, sink);
    }
    let others = ids.iter().filter(|&&id| Some(id) != state);
    let mut keys = Vec::from_iter(others.map(|&id| (guess::origin(storage.key(id)), id)));
    keys.sort_unstable();
    for (origin, id) in keys {
        begin_record("", sink);
        let group = match origin {
            Origin::Prefix(prefix) => &format!("≈ prefix \"{}\"", escape_bytes(prefix)),
            Origin::Hashed => "≈ hashed keys",
            Origin::Unknown => "other keys",
        };
        sink.caption(format_args!("{group}"));
        charge(group, id, storage, sink);
        show_key(storage.key(id), origin, sink);
        sink.source("", storage.value(id));
        show_bytes("value", storage.value(id), 0, sink);
        end_record(sink);
    }
}

/// The state has the most to tell, so a table gives each of its pieces a row.
fn show_state(state: KeyId, storage: &Storage<'_>, sink: &mut dyn Sink) {
    let (value, group) = (storage.value(state), format!("key \"{STATE}\""));
    if sink.audience() == Audience::Hexdump || guess::as_text(value).is_some() {
        begin_record("", sink);
        sink.caption(format_args!("{group}"));
        charge(&group, state, storage, sink);
        show_key(STATE.as_bytes(), Origin::Unknown, sink);
        sink.source("", value);
        show_bytes("value", value, 0, sink);
        return end_record(sink);
    }
    for piece in guess::pieces(value) {
        begin_record(SETTING, sink);
        sink.caption(format_args!("{group}"));
        if piece.range.start == 0 {
            charge(&group, state, storage, sink);
        }
        sink.key("key");
        sink.begin_object("");
        sink.member("offset", Scalar::Unsigned(piece.range.start as u64));
        sink.end_object();
        show_pieces("value", value, &[piece], sink);
        end_record(sink);
    }
}

/// States the size of a key under the name of its `group`, which tells more than the one table.
fn charge(group: &str, id: KeyId, storage: &Storage<'_>, sink: &mut dyn Sink) {
    if sink.takes_sizes() {
        let name = format!("{UNCLAIMED} {group}");
        sink.stored(&name, 1, 0);
        sizes::charge(&name, id, storage, sink);
    }
}

fn show_key(key: &[u8], origin: Origin<'_>, sink: &mut dyn Sink) {
    sink.source("", key);
    match origin {
        Origin::Prefix(prefix) => {
            if sink.audience() == Audience::Hexdump {
                leaf("key", Scalar::Remark("≈ prefix"), 0..prefix.len(), sink);
            }
            show_bytes("key", key, prefix.len(), sink);
        }
        Origin::Hashed => leaf("key", Scalar::Bytes(key, BytesFormat::Hex), 0..key.len(), sink),
        Origin::Unknown => leaf("key", Scalar::Remark(&escape_bytes(key)), 0..key.len(), sink),
    }
}

/// Shows `bytes` from `start` on: as they are if they are text, and otherwise as guesses.
fn show_bytes(name: &str, bytes: &[u8], start: usize, sink: &mut dyn Sink) {
    // A lone byte is far more often a tag or a flag than a letter.
    if let Some(text) = guess::as_text(&bytes[start..]).filter(|text| text.len() != 1) {
        return leaf(name, Scalar::Remark(text), start..bytes.len(), sink);
    }
    let mut pieces = guess::pieces(&bytes[start..]);
    for Piece { range, .. } in &mut pieces {
        *range = start + range.start..start + range.end;
    }
    show_pieces(name, bytes, &pieces, sink);
}

/// Gives each piece a row of a hexdump, or all of them one cell of a table.
fn show_pieces(name: &str, bytes: &[u8], pieces: &[Piece<'_>], sink: &mut dyn Sink) {
    let spell = |piece: &Piece<'_>| match piece.guess {
        Guess::Text(text) => format!("\"{text}\""),
        Guess::Prefix(prefix) => format!("prefix \"{}\"", escape_bytes(prefix)),
        Guess::Number(number) => number.to_string(),
        Guess::Unknown => format!("0x{}", hex::encode(&bytes[piece.range.clone()])),
    };
    if sink.audience() != Audience::Hexdump && pieces.len() > 1 {
        let guesses = Vec::from_iter(pieces.iter().map(spell)).join(", ");
        return sink.member(name, Scalar::Remark(&format!("≈ {guesses}")));
    }
    for piece in pieces {
        let range = piece.range.clone();
        let scalar = match piece.guess {
            Guess::Unknown => Scalar::Bytes(&bytes[range.clone()], BytesFormat::PrefixedHex),
            _ => Scalar::Remark(&format!("≈ {}", spell(piece))),
        };
        leaf(name, scalar, range, sink);
    }
}

fn leaf(name: &str, value: Scalar<'_>, range: Range<usize>, sink: &mut dyn Sink) {
    sink.key(name);
    sink.scalar(value, "", Span::new(range.start, range.end));
}

fn begin_record(type_name: &str, sink: &mut dyn Sink) {
    sink.begin_item(UNCLAIMED);
    sink.begin_object(type_name);
}

fn end_record(sink: &mut dyn Sink) {
    sink.end_object();
    sink.end_item();
}
