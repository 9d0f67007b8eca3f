//! Names of tables and columns that SQLite takes and tells apart.

use foldhash::HashMap;

use crate::output::{Screen, screen};

/// SQLite keeps the tables whose names start with this, in any case, for itself.
const RESERVED_PREFIX: &str = "sqlite_";

/// A name for each of `tables`, none of which is `taken`.
pub(super) fn of_tables<'t>(
    tables: impl Iterator<Item = &'t String>,
    taken: &str,
    screen: Screen,
) -> Vec<String> {
    let names = [taken.to_owned()].into_iter().chain(tables.map(|name| writable(name, screen)));
    distinct(names.map(unreserved).collect(), unreserved).split_off(1)
}

pub(super) fn of_columns(headers: &[String], screen: Screen) -> Vec<String> {
    distinct(headers.iter().map(|name| writable(name, screen)).collect(), |name| name)
}

fn unreserved(name: String) -> String {
    if name.to_ascii_lowercase().starts_with(RESERVED_PREFIX) { format!("_{name}") } else { name }
}

pub(super) fn quoted(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}

/// SQL has no escapes for names. A NUL would end the statement, and the `sqlite3` shell drops the
/// CR at the end of a line, so those are spelled out. Other line breaks are safe between quotes,
/// where the shell looks for no commands of its own.
fn writable(name: &str, screen: Screen) -> String {
    if screen.is_terminal {
        return screen::safe(name).into_owned();
    }
    name.replace('\0', "\\0").replace("\r\n", "\\r\n")
}

/// Numbers each name that SQLite would take for an earlier one: it ignores the case of ASCII letters.
/// A numbered name, such as `sqlite_2`, is then made `allowed`.
fn distinct(mut names: Vec<String>, allowed: fn(String) -> String) -> Vec<String> {
    // Every name is claimed before any is numbered, so that a number never displaces a real name.
    let mut last_numbers: HashMap<String, usize> = HashMap::default();
    let is_repeat =
        |name: &&mut String| last_numbers.insert(name.to_ascii_lowercase(), 1).is_some();
    let repeats: Vec<&mut String> = names.iter_mut().filter(is_repeat).collect();
    for name in repeats {
        let folded = name.to_ascii_lowercase();
        let (number, numbered) = (last_numbers[&folded] + 1..)
            .map(|number| (number, allowed(format!("{name}_{number}"))))
            .find(|(_, numbered)| !last_numbers.contains_key(&numbered.to_ascii_lowercase()))
            .expect("there are more numbers than names");
        last_numbers.extend([(folded, number), (numbered.to_ascii_lowercase(), 1)]);
        *name = numbered;
    }
    names
}
