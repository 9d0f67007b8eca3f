//! `-o table`: trees and tables for people.

mod calls;
mod cards;
pub(super) mod cell;
mod flow;
pub(super) mod grid;
mod records;
mod transition;
mod tree;
mod widths;

use super::page::Page;
use super::tape::{Collector, Item};
use crate::event::{Audience, FAILURE, Shape};
use crate::output::{Screen, Writer};
use records::Tables;
use tree::Tree;

/// How many elements of a list a terminal shows, in a value and in each of many messages.
const LIST_ROWS_IN_VALUE: usize = 25;
const LIST_ROWS_IN_MESSAGE: usize = 4;

pub(super) struct TableView<'o> {
    shape: Shape,
    shows_types: bool,
    page: Page<'o>,
    tables: Tables,
    has_items: bool,
}

impl<'o> TableView<'o> {
    pub(super) fn new(
        shape: Shape,
        shows_types: bool,
        screen: Screen,
        out: &'o mut dyn Writer,
    ) -> Self {
        TableView {
            shape,
            shows_types,
            page: Page::new(screen, out),
            tables: Tables::default(),
            has_items: false,
        }
    }

    pub(super) fn finish(mut self, is_complete: bool) {
        let noun = if self.shape == Shape::Changes { "change" } else { "row" };
        self.tables.print(noun, &mut self.page);
        if is_complete && !self.has_items {
            self.page.aside(
                0,
                if self.shape == Shape::Changes { "(no differences)" } else { "(no records)" },
            );
        }
        self.page.flush();
    }

    fn tree(&mut self, list_rows: usize) -> Tree<'_, 'o> {
        Tree { page: &mut self.page, shows_types: self.shows_types, list_rows }
    }
}

impl Collector for TableView<'_> {
    const AUDIENCE: Audience = Audience::Table;

    fn item(&mut self, item: Item<'_>) {
        self.has_items = true;
        let has_failed = self.shape == Shape::Messages && item.root.type_name() == FAILURE;
        match if has_failed { Shape::Values } else { self.shape } {
            Shape::Records => self.tables.add(&item, cell::write),
            Shape::Changes => self.tables.add(&item, cell::write_change),
            Shape::Value => self.tree(LIST_ROWS_IN_VALUE).print(item.root, 0),
            Shape::Values => {
                self.page.begin_paragraph();
                self.page.heading(item.title, item.caption);
                self.tree(LIST_ROWS_IN_VALUE).print(item.root, 2);
            }
            Shape::Messages => {
                let number = item.root.get("key").map_or("", |key| key.text());
                self.page.begin_paragraph();
                self.page.heading(&format!("#{number} {}", item.title), item.caption);
                if let Some(value) = item.root.get("value") {
                    self.tree(LIST_ROWS_IN_MESSAGE).print(value, 4);
                }
            }
        }
    }

    fn elements_shown(&self) -> usize {
        let is_tree = !matches!(self.shape, Shape::Records | Shape::Changes);
        // One more is shown in place of a line that says "1 more".
        if is_tree && self.page.screen.width.is_some() {
            LIST_ROWS_IN_VALUE + 1
        } else {
            usize::MAX
        }
    }

    fn flush(&mut self) {
        self.page.flush();
    }
}
