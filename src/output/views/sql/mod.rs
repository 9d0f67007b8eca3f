//! `-o sql`: every table, as one transaction for SQLite.
//!
//! Columns have no declared type, since a type would make SQLite convert what is put in them.

mod literal;
mod names;

use super::flat::{self, FlatTables};
use super::sheet::Sheet;
use crate::diagnostic::{Error, Result};
use crate::limits::SQL_STATEMENT_BYTES;
use crate::output::{Screen, Writer};

/// An `INSERT` ends with the row that takes it to this size. SQLite parses a statement whole.
const INSERT_BYTES: usize = 32 << 10;

/// The temporary table that lists what stands in the way of a load.
///
/// The `sqlite3` shell goes on after an error, so it would add rows to a table that it failed to
/// create, and commit them. A rollback at the start would only make it commit each later statement.
/// So obstacles are noted first, and any one of them breaks a constraint just before the `COMMIT`.
const OBSTACLES: &str = "decode_obstacles";
const REFUSAL: &str = "nothing was loaded: the database has one of these tables, or is not UTF-8";

/// The transaction is rolled back if the input `has_failures`.
pub(super) fn print(
    tables: &FlatTables,
    has_failures: bool,
    screen: Screen,
    out: &mut dyn Writer,
) -> Result<()> {
    let names = names::of_tables(tables.sheets.keys(), OBSTACLES, screen);
    out.write(opening(&names).as_bytes());
    for (name, sheet) in names.iter().zip(tables.sheets.values()) {
        write_table(&names::quoted(name), sheet, screen, out)?;
    }
    let end = if has_failures { "ROLLBACK" } else { "COMMIT" };
    out.write(format!("UPDATE OR ROLLBACK {OBSTACLES} SET name = NULL;\n{end};\n").as_bytes());
    Ok(())
}

/// Begins the transaction, and notes its [`OBSTACLES`].
fn opening(tables: &[String]) -> String {
    let mut names = String::new();
    for (index, name) in tables.iter().enumerate() {
        names.push_str(if index == 0 { "" } else { ", " });
        literal::write_text(name, &mut names);
    }
    format!(
        "BEGIN;
CREATE TEMP TABLE IF NOT EXISTS {OBSTACLES} (name CONSTRAINT
  \"{REFUSAL}\" CHECK (name NOT NULL));
INSERT INTO {OBSTACLES} SELECT 'UTF-16' WHERE hex('a') <> '61' UNION SELECT name FROM sqlite_master
  WHERE type <> 'trigger' AND name COLLATE NOCASE IN ({names});
"
    )
}

fn write_table(table: &str, sheet: &Sheet, screen: Screen, out: &mut dyn Writer) -> Result<()> {
    let columns = sheet.column_order();
    let mut headers: Vec<_> = columns.iter().map(|&column| flat::header(sheet, column)).collect();
    if headers.is_empty() {
        // An empty list has no columns, and SQLite wants one.
        headers.push(flat::VALUE.to_owned());
    }
    let headers: Vec<_> =
        names::of_columns(&headers, screen).iter().map(|name| names::quoted(name)).collect();
    out.write(format!("CREATE TABLE {table} ({});\n", headers.join(", ")).as_bytes());

    let insert = format!("INSERT INTO {table} VALUES\n(");
    let (mut statement, mut rows_left, mut fits) = (String::new(), sheet.row_count(), true);
    sheet.for_each_row(|row| {
        statement.push_str(if statement.is_empty() { &insert } else { ",\n(" });
        for &column in &columns {
            literal::write(row[column], &mut statement);
            statement.push(',');
        }
        if columns.is_empty() {
            statement.push_str("NULL,");
        }
        statement.pop();
        statement.push(')');
        rows_left -= 1;
        // A long name is repeated no more often than its length in rows pays for.
        if rows_left == 0 || statement.len() >= INSERT_BYTES + 2 * insert.len() {
            statement.push_str(";\n");
            fits &= statement.len() <= SQL_STATEMENT_BYTES;
            if fits {
                out.write(statement.as_bytes());
            }
            statement.clear();
        }
    });
    if !fits {
        return Err(Error::invalid(format!("a row of the table {table} is too long for SQLite")));
    }
    Ok(())
}
