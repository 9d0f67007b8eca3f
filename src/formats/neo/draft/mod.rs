//! Guesses the schema of one contract from its entries.
//!
//! Every guess is one that all entries bear out, so the schema reads them with no mismatch. Each
//! rule is one function, and the modules come in the order in which they work:
//!
//! | Module | What it guesses |
//! |---|---|
//! | `addresses` | which 20 bytes are addresses, from the values |
//! | `prefixes` | where the prefix of each key ends |
//! | `segments` | how the rest of the keys divides |
//! | `values`, `items` | the type of each table's values |
//! | `names` | what the tables are called |
//!
//! `samples` has the tests that they share, and `write` writes the result.
//!
//! The examples give bytes as hex or as `'text'`. `b2*20` is the byte `b2` twenty times, and `KNOWN`
//! is a known address that starts with a letter.

mod addresses;
#[cfg(test)]
mod examples;
mod items;
mod names;
mod prefixes;
mod samples;
mod segments;
mod values;
mod write;

use super::dump::Entry;
use super::schema::Schema;
use crate::diagnostic::Result;
use crate::input::SchemaFile;
use addresses::KnownAddresses;
use segments::Segment;
use values::{Type, Value};

/// The schema that the entries of one contract suggest.
pub(super) struct Guess {
    text: String,
}

impl Guess {
    /// `known_addresses` are those that the user has named, beside those that the values hold.
    pub(super) fn new(entries: &[Entry<'_>], known_addresses: &[[u8; 20]]) -> Guess {
        let mut known = KnownAddresses::new(known_addresses);
        let mut read = |bytes| {
            let value = Value::new(bytes);
            known.learn_from(value);
            value
        };
        let values: Vec<_> = entries.iter().map(|entry| entry.value.map(&mut read)).collect();
        let keys: Vec<&[u8]> = entries.iter().map(|entry| entry.key).collect();

        let mut tables = lay_out_keys(&keys, &known);
        share_out(&keys, &values, &mut tables);
        for table in &mut tables {
            table.value = values::type_of(&table.samples);
        }
        names::name(&mut tables);
        Guess { text: write::schema(&tables) }
    }

    /// The schema as JSON with comments, for the user to correct.
    pub(super) fn text(&self) -> &str {
        &self.text
    }

    /// The schema that [`Guess::text`] compiles to, so that the two cannot differ.
    pub(super) fn schema(&self) -> Result<Schema> {
        compile(&self.text)
    }
}

/// One definition of the guessed schema.
#[derive(Default)]
struct Table<'e> {
    name: String,
    prefix: &'e [u8],
    segments: Vec<Segment>,
    value: Type,
    /// Names for the first fields of `value`, if that is a struct.
    first_fields: &'static [&'static str],
    entries: usize,
    example_key: &'e [u8],
    /// The values of the entries. A deleted one may have none.
    samples: Vec<Value<'e>>,
}

/// Tables that fit all `keys`, in the order of their prefixes. So far each is named by its index.
fn lay_out_keys<'e>(keys: &[&'e [u8]], known: &KnownAddresses) -> Vec<Table<'e>> {
    let mut tables = Vec::new();
    for (prefix, keys) in prefixes::keys_by_prefix(keys, known) {
        let tails = keys.into_iter().map(|key| &key[prefix.len()..]).collect();
        for segments in segments::layouts(tails, known) {
            let name = tables.len().to_string();
            tables.push(Table { name, prefix, segments, ..Table::default() });
        }
    }
    tables
}

/// Gives each entry to the table that the decoder will choose for it, which may have a longer
/// prefix than was guessed for its key, and drops the tables that get none.
///
/// `'ab' | 'c' 99` goes to the table of `'abc' | 99 99`, whose `Integer` fits it too.
fn share_out<'e>(keys: &[&'e [u8]], values: &[Option<Value<'e>>], tables: &mut Vec<Table<'e>>) {
    let schema = compile(&write::schema(tables)).expect("only valid schemas are written");
    for (&key, &value) in keys.iter().zip(values) {
        let chosen = schema.definition_of(key);
        let index = chosen.and_then(|(chosen, _)| schema.definitions.element_offset(chosen));
        let table = &mut tables[index.expect("a key fits the table that was laid out for it")];
        if table.entries == 0 {
            table.example_key = key;
        }
        table.entries += 1;
        table.samples.extend(value);
    }
    tables.retain(|table| table.entries > 0);
}

fn compile(text: &str) -> Result<Schema> {
    Schema::load(&SchemaFile::from_text("the guessed schema", text))
}

#[cfg(test)]
mod tests {
    use super::examples::schema_of;

    #[test]
    fn a_table_is_typed_by_the_entries_that_it_will_get() {
        let schema =
            schema_of(&[("'abc' 99 99", "'KITE'"), ("'abc' 99", "e803"), ("'ab' 99 99", "'KITE'")]);
        let types: Vec<_> = schema.definitions.iter().map(|it| it.value.describe(&[])).collect();
        assert_eq!(types, ["String", "Integer"]);
    }

    #[test]
    fn a_table_that_gets_no_entry_is_dropped() {
        let schema = schema_of(&[("'own' 'b' b2*19", ""), ("'ownb' b2*25", "")]);
        assert_eq!(schema.definitions.len(), 1);
    }
}
