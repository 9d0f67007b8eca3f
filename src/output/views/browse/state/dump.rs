//! What the bytes pane holds: the selected value, and its row's bytes as lines.

use std::ops::Range;

use ratatui_core::layout::Rect;

use super::text::Text;
use crate::output::views::browse::model::{ByteRange, Model, Place, Source};

/// The columns for an offset, or for the label that stands in place of a source's first.
pub(crate) const MARGIN: usize = 11;
pub(crate) const BYTES_PER_GROUP: usize = 8;

#[derive(Default)]
pub(crate) struct Dump<'m> {
    /// The first lines of the selected value.
    pub(crate) value: Vec<Text>,
    pub(crate) is_value_cut: bool,
    pub(crate) sources: Vec<Source<'m>>,
    pub(crate) field: Option<ByteRange>,
    /// The bytes at which decoding failed, if they are in this row.
    pub(crate) fault: Option<ByteRange>,
    pub(crate) bytes_per_line: usize,
    /// For each source, how many lines it and those before it have.
    line_ends: Vec<usize>,
    /// How many lines of bytes are in sight, and the first of them.
    pub(crate) height: usize,
    pub(crate) top: usize,
}

impl<'m> Dump<'m> {
    /// The pane for `place` in `area`, scrolled as little from the line `top` as shows its bytes.
    pub(crate) fn new(model: &'m Model, place: &Place, area: Rect, top: usize) -> Dump<'m> {
        let (Some(row), Some(node)) = (model.row(place.table, place.row), model.node(place)) else {
            return Dump::default();
        };
        let (width, height) = (usize::from(area.width), usize::from(area.height).saturating_sub(1));
        let fault = model
            .fault()
            .filter(|fault| (fault.place.table, fault.place.row) == (place.table, place.row));
        let fits = |&count: &usize| MARGIN + 4 * count + count / BYTES_PER_GROUP + 2 <= width;
        let mut dump = Dump {
            sources: row.sources(),
            field: node.bytes(),
            fault: fault.and_then(|fault| fault.bytes.clone()),
            bytes_per_line: [32, 16, 8].into_iter().find(fits).unwrap_or(4),
            ..Dump::default()
        };
        for (index, source) in dump.sources.iter().enumerate() {
            // Bytes that end too soon are marked in the place after their last.
            let fault = dump.fault.as_ref().filter(|fault| fault.source == index);
            let length = source.bytes.len().max(fault.map_or(1, |fault| fault.range.start + 1));
            dump.line_ends.push(dump.line_count() + length.div_ceil(dump.bytes_per_line));
        }

        // The parts of a container are in sight elsewhere, so its bytes come first.
        let share = if node.child_count() > 0 { 1 } else { height.div_ceil(3) };
        let most = share.max(height.saturating_sub(dump.line_count())).min(height);
        let value = Text::of(node, most * width);
        dump.value = if most == 1 { vec![value] } else { value.wrapped(width.saturating_sub(2)) };
        dump.is_value_cut = dump.value.len() > most;
        dump.value.truncate(most);
        dump.height = height - dump.value.len();

        let at_fault =
            dump.fault.as_ref().filter(|_| fault.is_some_and(|fault| fault.place == *place));
        dump.top = at_fault
            .or(dump.field.as_ref())
            .map_or(top, |marked| dump.top_for(marked, top))
            .min(dump.last_top());
        dump
    }

    fn top_for(&self, marked: &ByteRange, top: usize) -> usize {
        let line_of = |offset| self.first_line(marked.source) + offset / self.bytes_per_line;
        let first = line_of(marked.range.start);
        let last = line_of(marked.range.end.saturating_sub(1)).max(first);
        // A line after the field shows where it ends.
        top.max((last + 2).saturating_sub(self.height)).min(first)
    }

    fn first_line(&self, source: usize) -> usize {
        self.line_ends.iter().take(source).next_back().copied().unwrap_or(0)
    }

    pub(crate) fn line_count(&self) -> usize {
        self.line_ends.last().copied().unwrap_or(0)
    }

    pub(crate) fn last_top(&self) -> usize {
        self.line_count().saturating_sub(self.height)
    }

    /// The source of each line in sight, and the offsets that the line has places for.
    pub(crate) fn lines(&self) -> impl Iterator<Item = (usize, Range<usize>)> {
        (self.top..self.line_count()).take(self.height).map(|line| {
            let source = self.line_ends.partition_point(|&end| end <= line);
            let start = (line - self.first_line(source)) * self.bytes_per_line;
            (source, start..start + self.bytes_per_line)
        })
    }
}
