//! A part of a contract's storage: the entries that `--key` names, or the tables of a small fetch.
//!
//! Only the collections that lead to the wanted tables are entered, and other keys are not remarked
//! on. Showing a part also notes what it needs and storage may lack. So a fetch shows it to nobody,
//! asks the node for that, and goes on until nothing is lacking.

use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

use super::storage::{KeyId, Storage};
use crate::diagnostic::wording::{did_you_mean, list, quote};
use crate::diagnostic::{Error, Result, Warnings};
use crate::event::TableFilter;

/// Something to ask a node for. Prefixes sort first, and short ones before those that they cover.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Need {
    /// All keys that start with these bytes.
    Prefix(Vec<u8>),
    Key(Vec<u8>),
}

impl Need {
    pub(super) const EVERYTHING: Need = Need::Prefix(Vec::new());
}

/// What a node has been asked for. A key that this covers, and that storage lacks, does not exist.
#[derive(Default)]
pub(super) struct Asked {
    prefixes: BTreeSet<Vec<u8>>,
    keys: BTreeSet<Vec<u8>>,
}

impl Asked {
    pub(super) fn add(&mut self, need: Need) {
        match need {
            Need::Prefix(prefix) => self.prefixes.insert(prefix),
            Need::Key(key) => self.keys.insert(key),
        };
    }

    pub(super) fn covers(&self, need: &Need) -> bool {
        let (Need::Prefix(bytes) | Need::Key(bytes)) = need;
        matches!(need, Need::Key(key) if self.keys.contains(key))
            || (0..=bytes.len()).any(|length| self.prefixes.contains(&bytes[..length]))
    }
}

/// The tables and entries that are wanted, and what showing them has found to be lacking.
pub(crate) struct Part<'p> {
    tables: &'p TableFilter,
    /// The values of `--key`, as they were typed.
    keys: &'p [String],
    /// What storage holds so far, while a fetch is under way.
    asked: Option<&'p Asked>,
    lacking: Mutex<BTreeSet<Need>>,
}

impl<'p> Part<'p> {
    pub(super) fn new(
        tables: &'p TableFilter,
        keys: &'p [String],
        asked: Option<&'p Asked>,
    ) -> Self {
        Part { tables, keys, asked, lacking: Mutex::default() }
    }

    pub(super) fn has_keys(&self) -> bool {
        !self.keys.is_empty()
    }

    /// Whether a wanted table is at `path`, or inside the value that is there.
    pub(super) fn leads_through(&self, path: &str) -> bool {
        let mut rests = self.tables.names().filter_map(|name| name.strip_prefix(path));
        rests.any(|rest| rest.is_empty() || rest.starts_with(['.', '[']))
    }

    /// Notes `need` if the node is still to be asked for it, and returns whether it is.
    pub(super) fn lacks(&self, need: Need) -> bool {
        let is_lacking = self.asked.is_some_and(|asked| !asked.covers(&need));
        if is_lacking {
            self.lacking.lock().unwrap_or_else(PoisonError::into_inner).insert(need);
        }
        is_lacking
    }

    pub(super) fn into_lacking(self) -> BTreeSet<Need> {
        self.lacking.into_inner().unwrap_or_else(PoisonError::into_inner)
    }

    /// Finds a key, or else notes that it is needed.
    pub(super) fn find(&self, storage: &Storage<'_>, key: Vec<u8>) -> Option<KeyId> {
        self.find_first(storage, [(key, ())], |_, ()| true).map(|(id, ())| id)
    }

    /// Finds the first of several spellings of a key that exists and `fits`, and returns it with
    /// its label. A node is asked for a spelling only once those before it have failed.
    pub(super) fn find_first<T>(
        &self,
        storage: &Storage<'_>,
        spellings: impl IntoIterator<Item = (Vec<u8>, T)>,
        fits: impl Fn(KeyId, &T) -> bool,
    ) -> Option<(KeyId, T)> {
        for (key, label) in spellings {
            match storage.find(&key) {
                Some(id) if fits(id, &label) => return Some((id, label)),
                None if self.lacks(Need::Key(key)) => return None,
                _ => {}
            }
        }
        None
    }

    /// Of the state's `own` collections, each with its table's name, the one that `--key` is for.
    pub(super) fn keyed_collection<T>(&self, mut own: Vec<(String, T)>) -> Result<T> {
        let table = keyed_table(self.tables)?;
        if let Some(position) = own.iter().position(|(name, _)| name == table) {
            return Ok(own.swap_remove(position).1);
        }
        let names = || own.iter().map(|(name, _)| name.as_str());
        let message =
            format!("{NEEDS_ONE_TABLE}, and {} is not a collection of the state", quote(table));
        Err(Error::usage(message)
            .maybe_help(did_you_mean(table, names()))
            .maybe_help((!own.is_empty()).then(|| format!("the choices are {}", list(names())))))
    }

    /// The entries that `find` gives for the values of `--key`, with a warning for each without one.
    pub(super) fn entries<T>(
        &self,
        mut find: impl FnMut(&'p str) -> Result<Option<T>>,
        warnings: &mut Warnings,
    ) -> Result<Vec<T>> {
        let (table, mut entries) = (keyed_table(self.tables)?, Vec::new());
        for key in self.keys {
            match find(key)? {
                Some(entry) => entries.push(entry),
                None => warnings.add(format!("{table}: no entry has the key `{key}`")),
            }
        }
        Ok(entries)
    }
}

const NEEDS_ONE_TABLE: &str = "--key needs one table";

/// The table that `--key` is for. Any other `--table` must lie inside its entries.
pub(super) fn keyed_table(tables: &TableFilter) -> Result<&str> {
    let outer: BTreeSet<&str> = tables.names().filter_map(|name| name.split("[]").next()).collect();
    let error = Error::usage(NEEDS_ONE_TABLE);
    match Vec::from_iter(outer)[..] {
        [table] if tables.keeps(table) => Ok(table),
        [table] => Err(error.help(format!(
            "the key is that of the outer collection, so add --table {table}; what is nested in \
             that entry is then shown with it"
        ))),
        [] => Err(error.help("name it with --table")),
        ref several => Err(error.help(format!("--table names {}", list(several)))),
    }
}

/// The name of the table of the member `name`, in the value whose table is `path`.
pub(super) fn member_path(path: &str, name: &str) -> String {
    if path.is_empty() { name.to_owned() } else { format!("{path}.{name}") }
}

/// The error for a value of `--key` that is not what the table's keys are, which is `expected`.
pub(super) fn bad_key(typed: &str, expected: &str) -> Error {
    Error::usage(format!(
        "--key {} is not a key of this table, which takes {expected}",
        quote(typed)
    ))
}

/// Reads a value of `--key` as a vector's index.
pub(super) fn parse_index(typed: &str) -> Result<u64> {
    typed.parse().map_err(|_| bad_key(typed, "an index from 0"))
}
