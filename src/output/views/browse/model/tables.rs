//! Gathers items into tables, and adds up what each table takes in storage.

use std::collections::HashMap;

/// The records with one title and caption. Values share one table, and so do messages, whose order
/// is their meaning. No table is empty.
pub(crate) struct Table {
    pub(crate) title: String,
    pub(crate) caption: String,
    /// The stored size of all rows, or 0 if they have none, as in a diff.
    pub(crate) bytes: usize,
    /// The index of each row among the model's items.
    pub(super) items: Vec<usize>,
}

impl Table {
    pub(crate) fn row_count(&self) -> usize {
        self.items.len()
    }
}

#[derive(Default)]
pub(super) struct Tables {
    list: Vec<Table>,
    indexes: HashMap<(String, String), usize>,
    latest: usize,
    /// Stored bytes that belong to no one row, by the title of their table.
    shared_bytes: HashMap<String, usize>,
}

impl Tables {
    /// Adds a row, and returns the index of its table.
    pub(super) fn add_row(
        &mut self,
        title: &str,
        caption: &str,
        item: usize,
        bytes: usize,
    ) -> usize {
        let is_same = |table: &Table| table.title == title && table.caption == caption;
        if !self.list.get(self.latest).is_some_and(is_same) {
            let key = (title.to_owned(), caption.to_owned());
            self.latest = *self.indexes.entry(key).or_insert_with_key(|key| {
                let (title, caption) = key.clone();
                self.list.push(Table { title, caption, bytes: 0, items: Vec::new() });
                self.list.len() - 1
            });
        }
        let table = &mut self.list[self.latest];
        table.items.push(item);
        table.bytes += bytes;
        self.latest
    }

    pub(super) fn add_bytes(&mut self, title: &str, bytes: usize) {
        match self.shared_bytes.get_mut(title) {
            Some(sum) => *sum += bytes,
            None => drop(self.shared_bytes.insert(title.to_owned(), bytes)),
        }
    }

    pub(super) fn finish(mut self) -> Vec<Table> {
        for table in &mut self.list {
            table.bytes += self.shared_bytes.remove(&table.title).unwrap_or(0);
        }
        self.list
    }
}
