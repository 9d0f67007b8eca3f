//! How wide each column of a table may be, and which are left out for want of room.

use super::transition;
use crate::output::Screen;
use crate::output::screen::{safe, width_of};
use crate::output::views::sheet::{Cell, Group, Sheet};
use crate::output::views::tape::Kind;

pub(super) const GAP: &str = "  ";
pub(super) const RULE_AFTER_KEY: &str = " │ ";
/// Text is not cut below this width.
const MIN_TEXT_WIDTH: usize = 13;
/// Numbers up to this width are never cut.
const MAX_UNCUT_NUMBER: usize = 27;
/// Names, labels and addresses up to this width are cut only after headers and wider cells are.
const MAX_SHORT_TEXT: usize = 34;
/// So are numbers that, with their annotation, have up to this width.
const MAX_ANNOTATED_NUMBER: usize = 48;
/// And so are guesses at bytes, such as an address after a prefix.
const MAX_GUESS: usize = 44;
const MIN_HEADER_WIDTH: usize = 8;
/// Where nothing is cut, a cell wider than this juts out and does not pad all other rows.
pub(super) const MAX_PADDING: usize = 132;

/// A column as it is shown.
pub(super) struct Slot {
    pub(super) column: usize,
    pub(super) header: String,
    pub(super) width: usize,
    /// The least width at which the column reads well, and the least at which it is shown.
    comfortable: usize,
    narrowest: usize,
    pub(super) aligns_right: bool,
    pub(super) separator: &'static str,
}

/// A slot for each column that has any text, as wide as its widest cell.
pub(super) fn measure(sheet: &Sheet, screen: Screen) -> Vec<Slot> {
    let mut contents = vec![Contents::default(); sheet.columns.len()];
    sheet.for_each_row(|row| {
        for (cell, contents) in row.iter().zip(&mut contents) {
            contents.add(*cell, screen);
        }
    });
    let mut order = sheet.column_order();
    order.retain(|&column| contents[column].has_text);
    let last_key = order.iter().copied().rfind(|&column| sheet.columns[column].group == Group::Key);
    let slot = |column: usize| {
        let header = safe(&sheet.columns[column].name).into_owned();
        let separator = if Some(column) == last_key { RULE_AFTER_KEY } else { GAP };
        Slot::new(column, header, contents[column], separator, screen)
    };
    order.into_iter().map(slot).collect()
}

/// What the cells of one column are like.
#[derive(Clone, Copy, Default)]
struct Contents {
    width: usize,
    guess_width: usize,
    /// The least width at which every `OLD → NEW` still shows what changed.
    transition_width: usize,
    has_text: bool,
    has_numbers: bool,
    /// Whether some number is short enough to stay uncut, or has an annotation to be read by.
    has_readable_numbers: bool,
    has_others: bool,
}

impl Contents {
    #[inline]
    fn add(&mut self, cell: Cell<'_>, screen: Screen) {
        let kind = cell.look.kind;
        self.width = self.width.max(cell.natural_width(screen));
        self.guess_width = self.guess_width.max(cell.guess_width().unwrap_or(0));
        self.has_text |= !cell.is_blank();
        if cell.look.is_transition {
            let side = if kind.is_numeric() { MAX_UNCUT_NUMBER } else { MIN_TEXT_WIDTH };
            self.transition_width = self.transition_width.max(transition::width_within(cell, side));
        }
        self.has_numbers |= kind.is_numeric();
        self.has_readable_numbers |= kind.is_numeric()
            && (cell.text.len() <= MAX_UNCUT_NUMBER || cell.look.suffix_length > 0);
        self.has_others |= !kind.is_numeric() && !matches!(kind, Kind::Null | Kind::Remark);
    }
}

impl Slot {
    fn new(
        column: usize,
        header: String,
        contents: Contents,
        separator: &'static str,
        screen: Screen,
    ) -> Slot {
        let has_only_numbers = contents.has_numbers && !contents.has_others;
        let aligns_right = has_only_numbers && contents.transition_width == 0;
        let natural = contents.width.max(width_of(&header));
        let juts_out = screen.width.is_none() && natural > MAX_PADDING;
        let width = if juts_out { MAX_PADDING } else { natural };
        let keeps_numbers = has_only_numbers && contents.has_readable_numbers;
        let kept =
            contents.width.min(if keeps_numbers { MAX_UNCUT_NUMBER } else { MIN_TEXT_WIDTH });
        let narrowest = width.min(kept.max(contents.transition_width).max(MIN_HEADER_WIDTH));
        let comfortable = match contents.width {
            ..=MAX_SHORT_TEXT => narrowest.max(contents.width),
            ..=MAX_ANNOTATED_NUMBER if keeps_numbers => narrowest.max(contents.width),
            _ => narrowest.max(2 * MIN_TEXT_WIDTH).max(contents.guess_width.min(MAX_GUESS)),
        };
        Slot { column, header, width, comfortable, narrowest, aligns_right, separator }
    }
}

/// Narrows the widest columns until all fit `room`. Returns those for which there is none.
pub(super) fn squeeze(slots: &mut Vec<Slot>, room: usize) -> Vec<Slot> {
    let fits = |slots: &[Slot], width: &dyn Fn(&Slot) -> usize| {
        let separators = slots.iter().rev().skip(1).map(|slot| width_of(slot.separator));
        slots.iter().map(width).chain(separators).sum::<usize>() <= room
    };
    if fits(slots, &|slot| slot.comfortable) {
        slots.iter_mut().for_each(|slot| slot.narrowest = slot.comfortable);
    }
    let fitting = (1..=slots.len())
        .take_while(|&kept| fits(&slots[..kept], &|slot| slot.narrowest))
        .last()
        .unwrap_or(1);
    let hidden = slots.split_off(fitting.min(slots.len()));
    let capped = |slot: &Slot, cap: usize| slot.width.min(cap).max(slot.narrowest);
    let cap = (0..=room).rfind(|&cap| fits(slots, &|slot| capped(slot, cap))).unwrap_or(0);
    for slot in slots {
        slot.width = capped(slot, cap);
    }
    hidden
}
