//! What the browser shows, and what each key does to it.
//!
//! `keys` changes the selection, and [`Browser::settle`] then scrolls each pane to it, so drawing
//! changes nothing. Neither looks at more of the document than is in sight.

pub(super) mod dump;
pub(super) mod grid;
mod input;
mod keys;
pub(super) mod layout;
pub(super) mod page;
mod scroll;
#[cfg(test)]
mod tests;
pub(super) mod text;
pub(super) mod tree;

pub(crate) use input::{Effect, Input, Key};

use ratatui_core::layout::Rect;

use super::model::{Model, Place, Progress, Search, Table};
use crate::diagnostic::{Error, Level};
use crate::event::Shape;
use crate::output::screen::width_of;
use crate::output::{Screen, Tone};
use dump::Dump;
use grid::Grid;
use layout::{Layout, lines_in};
use page::Page;
use scroll::Cursor;
use text::{Text, clipped};
use tree::Tree;

/// How much of a name or a message is read for a line.
pub(super) const MAX_LINE: usize = 300;
/// The columns that a table's size takes in the list, with the gap before it.
const SIZE_WIDTH: usize = 9;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Pane {
    Tables,
    /// The rows of a table, or the tree of one.
    Data,
    Bytes,
}

pub(crate) struct Browser<'m> {
    pub(super) model: &'m Model,
    pub(super) has_color: bool,
    area: Rect,
    pub(super) layout: Layout,
    pub(super) focus: Pane,

    pub(super) tables: Cursor,
    /// The width at which the list of tables cuts nothing, and that of its row counts.
    tables_width: usize,
    pub(super) count_width: usize,
    /// The columns for the sizes in that list: none if the tables have no size, as in a diff.
    pub(super) size_width: usize,
    pub(super) grid: Grid<'m>,
    /// The selected row's tree, which takes the place of the rows while it is open.
    pub(super) tree: Option<Tree<'m>>,
    pub(super) dump: Dump<'m>,
    /// The selection and the area that the dump was made for.
    dumped: Option<(Place, Rect)>,
    pub(super) page: Option<Page>,

    /// A query that is being typed, the last that was entered, and the search for it.
    pub(super) prompt: Option<String>,
    pub(super) query: String,
    pub(super) search: Option<Search>,
    /// The answer to the last key, which the next one clears.
    pub(super) notice: Option<Text>,

    pub(super) error: Option<String>,
    pub(super) warning_count: usize,
    pub(super) report: Vec<Text>,
}

impl<'m> Browser<'m> {
    pub(crate) fn new(
        model: &'m Model,
        warnings: &[(Level, String)],
        error: Option<&Error>,
        screen: Screen,
    ) -> Browser<'m> {
        let tables = model.tables();
        let most_rows = tables.iter().map(Table::row_count).max().unwrap_or(0);
        let count_width = most_rows.to_string().len();
        let size_width = if tables.iter().any(|table| table.bytes > 0) { SIZE_WIDTH } else { 0 };
        let name_width =
            tables.iter().map(|table| width_of(&clipped(&table.title, MAX_LINE))).max();
        let mut browser = Browser {
            model,
            has_color: screen.has_color,
            area: Rect::ZERO,
            layout: Layout::default(),
            focus: if tables.len() > 1 { Pane::Tables } else { Pane::Data },
            tables: Cursor::default(),
            tables_width: (name_width.unwrap_or(0) + count_width + size_width + 4).max(24),
            count_width,
            size_width,
            grid: Grid::new(model, 0),
            tree: None,
            dump: Dump::default(),
            dumped: None,
            page: None,
            prompt: None,
            query: String::new(),
            search: None,
            notice: None,
            error: error.map(|error| clipped(&error.to_string(), MAX_LINE)),
            warning_count: warnings.iter().filter(|(level, _)| *level == Level::Warning).count(),
            report: page::report(warnings, error),
        };
        if !browser.has_rows() {
            browser.open_row();
        }
        if let Some(fault) = model.fault() {
            browser.reveal(fault.place.clone());
        }
        // Where no row has the bad bytes, the error's own excerpt shows them.
        if error.is_some() && model.fault().is_none_or(|fault| fault.bytes.is_none()) {
            browser.open_report();
        }
        browser.settle();
        browser
    }

    pub(crate) fn handle(&mut self, input: Input) -> Effect {
        let mut effect = Effect::Nothing;
        match input {
            Input::Key(key) => effect = self.press(key),
            Input::Wheel { column, row, is_up } => self.turn_wheel((column, row).into(), is_up),
            Input::Click { column, row } => self.click((column, row).into()),
            Input::Resize { width, height } => self.area = Rect::new(0, 0, width, height),
        }
        self.settle();
        effect
    }

    /// Whether a search is under way, so that [`Browser::work`] is due whenever no input waits.
    pub(crate) fn is_busy(&self) -> bool {
        self.search.is_some()
    }

    /// Searches on for a few milliseconds.
    pub(crate) fn work(&mut self) {
        let Some(search) = &mut self.search else { return };
        match search.step(self.model) {
            Progress::Unfinished => return,
            Progress::Found(place) if place == self.place() && self.focus == Pane::Data => {
                self.notice = Some(Text::new(Tone::Normal, "This is the only match"));
            }
            Progress::Found(place) => self.reveal(place),
            Progress::NotFound => {
                let query = clipped(&self.query, MAX_LINE);
                self.notice =
                    Some(Text::new(Tone::Warning, "Not found: ").and(Tone::Normal, &query));
            }
        }
        self.search = None;
        self.settle();
    }

    /// The selected node.
    pub(super) fn place(&self) -> Place {
        let path = self.tree.as_ref().map_or_else(|| self.grid.path(), |tree| tree.cursor.clone());
        Place { table: self.tables.at, row: self.grid.rows.at, path }
    }

    pub(super) fn has_tables(&self) -> bool {
        self.model.tables().len() > 1
    }

    /// Whether there is a list of rows, which one value alone has no use for.
    pub(super) fn has_rows(&self) -> bool {
        self.model.shape() != Shape::Value
    }

    /// The columns before a row's first cell: the cursor, the row's number and a gap.
    pub(super) fn grid_margin(&self) -> usize {
        1 + self.grid.row_count().saturating_sub(1).to_string().len() + grid::GAP
    }

    /// The columns for a row's cells. One is left for the sign that there are more.
    pub(super) fn grid_room(&self) -> usize {
        usize::from(self.layout.data.width).saturating_sub(self.grid_margin() + 1)
    }

    /// How many items of its list `pane` shows.
    pub(super) fn height_of(&self, pane: Pane) -> usize {
        let lines = lines_in(self.layout.area(pane));
        match pane {
            Pane::Data if self.tree.is_none() => lines.saturating_sub(1),
            Pane::Bytes => self.dump.height,
            _ => lines,
        }
    }

    fn select_table(&mut self, table: usize) {
        if table != self.tables.at {
            (self.tables.at, self.grid, self.tree) = (table, Grid::new(self.model, table), None);
        }
    }

    fn open_row(&mut self) {
        let Place { table, row, path } = self.place();
        self.tree = self.model.row(table, row).map(|row| Tree::new(row.root()));
        self.tree.iter_mut().for_each(|tree| tree.reveal(path.clone()));
    }

    fn open_report(&mut self) {
        let title = if self.error.is_some() { "Error" } else { "Warnings" };
        self.page = Some(Page::new(title, self.report.clone()));
    }

    /// Selects `place`: as a cell if it is one and no tree is open, or else in its row's tree.
    fn reveal(&mut self, place: Place) {
        let had_tree = self.tree.is_some();
        self.select_table(place.table);
        if std::mem::replace(&mut self.grid.rows.at, place.row) != place.row {
            self.tree = None;
        }
        self.focus = Pane::Data;
        if self.grid.select(&place.path) && !had_tree {
            return;
        }
        if self.tree.is_none() {
            self.open_row();
        }
        if let Some(tree) = &mut self.tree {
            tree.reveal(place.path);
        }
    }

    /// Lays out the panes, and scrolls each to what is selected.
    fn settle(&mut self) {
        self.layout = Layout::of(self);
        let Layout { body, tables, data, bytes, .. } = self.layout;
        // A pane that is out of sight keeps its place.
        if !tables.is_empty() {
            self.tables.follow(self.model.tables().len(), lines_in(tables));
        }
        let (room, height) = (self.grid_room(), self.height_of(Pane::Data));
        match &mut self.tree {
            _ if data.is_empty() => {}
            Some(tree) => tree.follow(height),
            None => self.grid.follow(room, height),
        }
        let wanted = (self.place(), bytes);
        if self.dumped.as_ref() != Some(&wanted) {
            let row_of = |(place, _): &(Place, Rect)| (place.table, place.row);
            let is_same_row = self.dumped.as_ref().map(row_of) == Some(row_of(&wanted));
            let top = if is_same_row { self.dump.top } else { 0 };
            self.dump = Dump::new(self.model, &wanted.0, bytes, top);
            self.dumped = Some(wanted);
        }
        if let Some(page) = &mut self.page {
            page.fit(usize::from(body.width).saturating_sub(2), lines_in(body));
        }
    }
}
