//! Records, gathered into one table for each title and caption.

use foldhash::HashMap;

use super::grid;
use crate::diagnostic::wording::count;
use crate::output::Tone;
use crate::output::screen::{cut_end, safe, width_of};
use crate::output::views::page::Page;
use crate::output::views::sheet::{CellWriter, Sheet};
use crate::output::views::tape::Item;

/// The rows that a terminal shows of each of several tables. One table alone is shown whole.
const ROWS_PER_TABLE: usize = 10;
/// The rows shown of a table of named settings, where no row is like another.
const ROWS_PER_SETTINGS_TABLE: usize = 50;
/// From this many tables on, a list of them comes first.
const TABLES_FOR_OVERVIEW: usize = 5;

struct Table {
    title: String,
    caption: String,
    sheet: Sheet,
    /// The same rows with a column for the variant, as long as each is one that holds an object.
    by_variant: Option<Sheet>,
    rows: usize,
    is_settings: bool,
}

#[derive(Default)]
pub(super) struct Tables {
    tables: Vec<Table>,
    by_heading: HashMap<(String, String), usize>,
    last_used: usize,
}

impl Tables {
    pub(super) fn add(&mut self, item: &Item<'_>, write: CellWriter) {
        let is_same = |table: &Table| table.title == item.title && table.caption == item.caption;
        if !self.tables.get(self.last_used).is_some_and(is_same) {
            let (title, caption) = (item.title.to_owned(), item.caption.to_owned());
            self.last_used =
                *self.by_heading.entry((title.clone(), caption.clone())).or_insert_with(|| {
                    let is_settings = item.root.type_name() == crate::event::SETTING;
                    self.tables.push(Table {
                        title,
                        caption,
                        sheet: Sheet::default(),
                        by_variant: Some(Sheet::default()),
                        rows: 0,
                        is_settings,
                    });
                    self.tables.len() - 1
                });
        }
        let table = &mut self.tables[self.last_used];
        table.sheet.add_record(item.root, write);
        table.by_variant.take_if(|sheet| !sheet.add_variant_record(item.root, write));
        table.rows += 1;
    }

    /// `noun` is what a row stands for.
    pub(super) fn print(&mut self, noun: &str, page: &mut Page<'_>) {
        let fits_screen = page.screen.width.is_some();
        let has_several_titles = self.tables.windows(2).any(|pair| pair[0].title != pair[1].title);
        if fits_screen && has_several_titles && self.tables.len() >= TABLES_FOR_OVERVIEW {
            self.print_overview(noun, page);
        }
        let is_abridged = fits_screen && self.tables.len() > 1;
        for table in &mut self.tables {
            if let Some(sheet) = table.by_variant.take() {
                table.sheet = sheet;
            }
            let most = if table.is_settings { ROWS_PER_SETTINGS_TABLE } else { ROWS_PER_TABLE };
            // A line that says "1 more row" would take that row's place for nothing.
            if is_abridged && table.rows > most + 1 {
                table.sheet.truncate(most);
            }
            page.begin_paragraph();
            page.heading(
                &table.title,
                &format!("{}  ({})", table.caption, count(table.rows, noun)),
            );
            grid::print(&table.sheet, 0, page);
            if table.sheet.row_count() < table.rows {
                let left_out = count(table.rows - table.sheet.row_count(), &format!("more {noun}"));
                page.aside(0, &format!("… {left_out} (see -i, --table or --full)"));
            }
        }
    }

    /// Every table's name and size, in as many columns as fit.
    fn print_overview(&self, noun: &str, page: &mut Page<'_>) {
        let mut sizes: Vec<(&str, usize)> = Vec::new();
        let mut by_title = HashMap::default();
        for table in &self.tables {
            let index = *by_title.entry(&table.title).or_insert(sizes.len());
            sizes.resize(sizes.len().max(index + 1), (&table.title, 0));
            sizes[index].1 += table.rows;
        }
        let total: usize = sizes.iter().map(|(_, rows)| rows).sum();
        page.heading(&format!("{} in {}", count(total, noun), count(sizes.len(), "table")), "");

        let room = page.screen.room_after(0).unwrap_or_default();
        let number_width =
            sizes.iter().map(|(_, rows)| rows.to_string().len()).max().unwrap_or(0) + 2;
        let widest_name = sizes.iter().map(|(title, _)| width_of(&safe(title))).max().unwrap_or(0);
        let name_width = widest_name.min(room.saturating_sub(number_width + 1));
        let lines = sizes.len().div_ceil((room / (number_width + 1 + name_width)).max(1));
        for line in 0..lines {
            for (title, rows) in sizes.iter().skip(line).step_by(lines) {
                page.put(Tone::Number, &format!("{rows:number_width$} "));
                page.put_padded(Tone::Normal, &cut_end(&safe(title), Some(name_width)), name_width);
            }
            page.end_line();
        }
    }
}
