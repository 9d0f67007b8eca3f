//! The cell `OLD → NEW`, and how it is cut so that the change stays in sight.

use std::borrow::Cow;

use super::cell::{self, GUESS_MARK};
use crate::output::Tone;
use crate::output::screen::{head, tail, width_of};
use crate::output::views::sheet::{Cell, Look};
use crate::output::views::tape::{Kind, Node};

const ARROW: &str = " → ";
/// The room that a cut value needs after the first difference: a little of it, `…`, and its end.
const ROOM_FOR_DIFFERENCE: usize = 7;
/// How much is kept before the first difference, at least, when the start of a value is left out.
const MIN_CONTEXT: usize = 3;

/// Appends the text of an object that holds an old and a new value.
pub(super) fn write(node: Node<'_>, out: &mut String) -> Look {
    let (mut kind, mut new_at) = (Kind::Remark, out.len());
    for (side, separator) in node.children().zip(["", ARROW]) {
        out.push_str(separator);
        new_at = out.len();
        cell::write(side, out);
        // A remark, such as `?`, does not tell what kind of value it stands for.
        if side.kind() != Kind::Remark {
            kind = side.kind();
        }
    }
    let suffix_length = u32::try_from(out.len() - new_at).unwrap_or(0);
    Look { is_transition: true, suffix_length, ..Look::of(kind) }
}

fn sides(cell: Cell<'_>) -> [&str; 2] {
    let (old, new) = cell.text.split_at(cell.text.len() - cell.look.suffix_length as usize);
    [old.strip_suffix(ARROW).unwrap_or(old), new]
}

/// The width of a transition between two values that are each `side` wide.
pub(super) fn width_of_two(side: usize) -> usize {
    2 * side + width_of(ARROW)
}

/// The width of `cell` if neither value may be wider than `side`.
pub(super) fn width_within(cell: Cell<'_>, side: usize) -> usize {
    sides(cell).map(|text| width_of(text).min(side)).iter().sum::<usize>() + width_of(ARROW)
}

/// The old value, the arrow and the new value, cut so that together they fit `width`.
pub(super) fn fit(cell: Cell<'_>, width: Option<usize>) -> [(Cow<'_, str>, Tone); 3] {
    let [old, new] = match width.filter(|&width| width < width_of(cell.text)) {
        Some(width) => cut_both(sides(cell), width.saturating_sub(width_of(ARROW)), cell.look.kind)
            .map(Cow::Owned),
        None => sides(cell).map(Cow::Borrowed),
    };
    [(old, Tone::Removed), (ARROW.into(), Tone::Faint), (new, Tone::Added)]
}

fn cut_both(sides: [&str; 2], room: usize, kind: Kind) -> [String; 2] {
    let shared = shared_start(sides);
    let has_guess = kind == Kind::Bytes && sides.iter().any(|text| text.contains(GUESS_MARK));
    let hides_change = width_of(shared) + ROOM_FOR_DIFFERENCE > room / 2;
    // A word that pads a small number keeps its end anyway.
    let is_padded = shared.starts_with("0x00000000") && sides[0].len() == sides[1].len();
    let [old, new] = if has_guess {
        sides.map(|text| text.find(GUESS_MARK).map_or(text, |at| &text[at + 1..]).to_owned())
    } else if hides_change && !(is_padded && sides[0].len() - shared.len() < room / 4) {
        without_shared_start(sides, shared, room, kind)
    } else {
        sides.map(str::to_owned)
    };
    // Each value gets half of the room, and what the other leaves of its half.
    let old_width = width_of(&old).min((room / 2).max(room.saturating_sub(width_of(&new))));
    let new_width =
        (room - old_width).min(if width_of(&old) > old_width { room / 2 } else { room });
    let look = Look::of(if kind == Kind::Bytes { Kind::Text } else { kind });
    [cell::cut(&old, old_width, look).into(), cell::cut(&new, new_width, look).into()]
}

fn shared_start([old, new]: [&str; 2]) -> &str {
    let same = old.chars().zip(new.chars()).take_while(|(old, new)| old == new);
    &old[..same.map(|(character, _)| character.len_utf8()).sum()]
}

/// Both values with `…` for as much of their `shared` start as must go for the rest to fit `room`.
/// A list loses only whole elements, and a number nothing: its length is its size.
fn without_shared_start(sides: [&str; 2], shared: &str, room: usize, kind: Kind) -> [String; 2] {
    let mark = match kind {
        Kind::Array => "[…, ",
        Kind::Bytes => "0x…",
        _ => "…",
    };
    let rests: usize = sides.iter().map(|text| width_of(&text[shared.len()..])).sum();
    let context = (room.saturating_sub(rests) / 2).saturating_sub(width_of(mark));
    let start = match kind {
        Kind::Array => {
            let earliest = shared.len() - tail(shared, context).len();
            let mut starts = shared.match_indices(", ").map(|(at, comma)| at + comma.len());
            starts
                .clone()
                .find(|&at| at >= earliest)
                .or_else(|| starts.by_ref().last())
                .unwrap_or(0)
        }
        _ => shared.len() - tail(shared, context.max(MIN_CONTEXT)).len(),
    };
    let saves_room = head(&shared[..start], width_of(mark)).len() < start && !kind.is_numeric();
    sides.map(|text| if saves_room { [mark, &text[start..]].concat() } else { text.to_owned() })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fitted(kind: Kind, old: &str, new: &str, width: usize) -> String {
        let look = Look { is_transition: true, suffix_length: new.len() as u32, ..Look::of(kind) };
        let text = [old, ARROW, new].concat();
        fit(Cell { text: &text, look }, Some(width)).map(|(text, _)| text).concat()
    }

    #[test]
    fn a_cut_cell_shows_where_the_values_differ() {
        let list = "[101, 102, 103, 104, 105";
        let (old, new) = (format!("{list}]"), format!("{list}, 106]"));
        assert_eq!(fitted(Kind::Array, &old, &new, 29), "[…, 105] → […, 105, 106]");
        let (old, new) = ("the gate of the keep is open", "the gate of the keep is shut");
        assert_eq!(fitted(Kind::Text, old, new, 29), "…keep is open → …keep is shut");
        let (old, new) = (format!("0x{:064x}", 7), format!("0x{:064x}", 8));
        assert_eq!(fitted(Kind::Bytes, &old, &new, 29), "0x00…00000007 → 0x00…00000008");
        let (old, new) = (format!("0x{}", "ab".repeat(20)), format!("0x{}", "cd".repeat(20)));
        assert_eq!(fitted(Kind::Bytes, &old, &new, 29), "0xababab…abab → 0xcdcdcd…cdcd");
    }

    #[test]
    fn a_short_value_leaves_its_room_to_the_other() {
        assert_eq!(fitted(Kind::Text, "?", "a long tale of the north", 20), "? → a long tale of …");
        assert_eq!(fitted(Kind::Text, "a long tale of the north", "x", 20), "a long tale of … → x");
    }

    #[test]
    fn a_cell_never_exceeds_its_width() {
        let texts = [
            "?",
            "[]",
            "[1, 2, 3, 4, 5, 6]",
            "[1, 2, 3, 4, 5, 7]",
            "東京東京東京東京",
            "東京東京東京東",
        ];
        for kind in [Kind::Text, Kind::Array, Kind::Bytes, Kind::Decimal] {
            for (old, new) in texts.iter().flat_map(|old| texts.map(|new| (old, new))) {
                for width in 5..45 {
                    let cell = fitted(kind, old, new, width);
                    assert!(width_of(&cell) <= width, "{cell} in {width}");
                }
            }
        }
    }
}
