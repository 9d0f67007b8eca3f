//! What `decode store` prints: rows, events, the list of tables, or one value.

mod events;
mod field;
mod listing;
mod old_values;
mod parallel;
mod rows;
mod value;
mod words;

pub(super) use listing::list_tables;
pub(super) use parallel::Rows;
pub(super) use rows::RowWriter;
pub(super) use value::{field_value, record_value};
pub(crate) use words::recognize_word;
pub(super) use words::word;
