//! `--key`: reads keys as they are typed, and finds the logs that write to their records.

use std::collections::BTreeSet;

use foldhash::{HashMap, HashSet};

use super::encode::integer_bytes;
use super::field_type::StaticType;
use super::history::History;
use super::log::{Log, TableRef};
use super::replay::{Table, Tables};
use super::schema::Schema;
use super::table::{Field, TableSchema};
use super::word::{ResourceId, Word};
use crate::binary::hex;
use crate::diagnostic::wording::{count, did_you_mean, list, quote, quote_bytes};
use crate::diagnostic::{Error, Result, Warnings};

/// The table that `--key` is for, given the ids that `--table` fits.
pub(super) fn keyed_table(ids: &BTreeSet<ResourceId>) -> Result<ResourceId> {
    let error = Error::usage("--key needs one table");
    match Vec::from_iter(ids)[..] {
        [&id] => Ok(id),
        [] => Err(error.help("name it with --table")),
        ref several => {
            let labels: BTreeSet<String> = several.iter().map(|id| id.label()).collect();
            // An on-chain and an off-chain table can have one label.
            let names = if labels.len() == several.len() {
                list(labels)
            } else {
                list(several.iter().map(|id| id.to_hex()))
            };
            Err(error.help(format!("--table names {names}")))
        }
    }
}

/// The words of a key, end to end. `typed` has the key's values with commas between them.
pub(super) fn words(typed: &str, schema: &TableSchema) -> Result<Vec<u8>> {
    let bad_key = |problem: String| {
        Error::usage(format!("--key {} is not a key of this table{problem}", quote(typed)))
    };
    let values: Vec<&str> = match typed.trim() {
        "" => Vec::new(),
        values => values.split(',').map(str::trim).collect(),
    };
    if schema.key.is_empty() && !values.is_empty() {
        return Err(bad_key(", which has no key fields".to_owned())
            .help("its one row is shown by --key ''"));
    }
    if values.len() != schema.key.len() {
        let declare = |field: &Field| format!("{} {}", field.type_name, field.name);
        let (wanted, fields) = (schema.key.len(), list(schema.key.iter().map(declare)));
        let help = if wanted > 1 {
            Some("put commas between the values".to_owned())
        } else {
            (values.len() > 1).then(|| "for several rows, repeat --key".to_owned())
        };
        let problem = format!(", which takes {}: {fields}", count(wanted, "value"));
        return Err(bad_key(problem).maybe_help(help));
    }
    let mut words = Vec::new();
    for (field, value) in schema.key.iter().zip(values) {
        words.extend(word(field, value).ok_or_else(|| {
            bad_key(format!(": the field {} has the type {}", field.name, field.type_name))
                .expected(what_fits(field), quote(value))
                .maybe_help(hint(field, value))
        })?);
    }
    Ok(words)
}

fn word(field: &Field, value: &str) -> Option<Word> {
    let static_type = field.field_type.as_static()?;
    let member = field.members().and_then(|members| members.iter().position(|name| name == value));
    let bytes = match (member, static_type) {
        (Some(number), _) => vec![number as u8],
        (None, StaticType::Bool) => vec![value.parse::<bool>().ok()?.into()],
        (None, StaticType::Bytes(_) | StaticType::Address) => hex::decode(value).ok()?,
        (None, StaticType::Uint(_) | StaticType::Int(_)) => integer_bytes(static_type, value)?,
    };
    (bytes.len() == static_type.size()).then(|| static_type.to_word(&bytes))
}

/// The values that a key field takes, for a message.
fn what_fits(field: &Field) -> String {
    match (field.members(), field.field_type.as_static()) {
        (Some(members), _) => format!("a number or one of {}", list(members)),
        (None, Some(StaticType::Bool)) => "true or false".to_owned(),
        (None, Some(in_hex @ (StaticType::Bytes(_) | StaticType::Address))) => {
            format!("{} of hex", count(in_hex.size(), "byte"))
        }
        (None, _) => format!("an integer in the range of {}", field.type_name),
    }
}

/// The likely cause of a `value` that does not fit its field.
fn hint(field: &Field, value: &str) -> Option<String> {
    if let Some(members) = field.members() {
        return did_you_mean(value, members.iter().map(String::as_str));
    }
    let hint = match field.field_type.as_static()? {
        StaticType::Uint(1) if value.starts_with(char::is_alphabetic) => {
            "the names of an enum's members come from the config; give it with -s"
        }
        StaticType::Bytes(32) if hex::decode(value).is_ok_and(|bytes| bytes.len() < 32) => {
            "write the zeros too, since some Worlds pad on the left and some on the right"
        }
        _ => return None,
    };
    Some(hint.to_owned())
}

/// The records that `--key` asks for.
pub(super) struct Keys<'o> {
    id: ResourceId,
    typed: &'o [String],
    /// The words of each of `typed`, for each Store: two Stores may give one table different keys.
    words: HashMap<TableRef, Vec<Vec<u8>>>,
}

impl<'o> Keys<'o> {
    /// Reads `typed` as keys of the table `id`, which `tables` has once for each Store. A Store
    /// whose table cannot take them is left out with a warning, unless no Store remains.
    pub(super) fn read(
        typed: &'o [String],
        id: ResourceId,
        tables: &Tables<'_>,
        declared: &Schema,
        warnings: &mut Warnings,
    ) -> Result<Self> {
        let read = |schema: Option<&TableSchema>| -> Result<Vec<Vec<u8>>> {
            let schema = schema.ok_or_else(|| {
                Error::usage(format!("--key needs the schema of {}", id.label()))
                    .help("give it with -s")
            })?;
            typed.iter().map(|typed| words(typed, schema)).collect()
        };
        if tables.tables.is_empty() {
            // There is no row to find, but a mistyped key is still an error.
            read(declared.find_or_built_in(id).map(|table| &*table.schema))?;
        }
        let (mut words, mut left_out) = (HashMap::default(), Vec::new());
        for table in &tables.tables {
            match read(table.schema.as_deref()) {
                Ok(keys) => _ = words.insert(TableRef(table.address, id), keys),
                Err(error) => left_out.push((table.address, error)),
            }
        }
        for (address, error) in left_out {
            if words.is_empty() {
                return Err(error);
            }
            warnings.add(format!("the Store at {} is left out: {error}", quote_bytes(&address)));
        }
        Ok(Keys { id, typed, words })
    }

    /// Drops the logs of all other records. No record depends on another, so none need be replayed.
    pub(super) fn narrow(&self, history: &mut History<'_>) {
        let wanted: HashSet<(TableRef, &[u8])> = self
            .words
            .iter()
            .flat_map(|(&table, keys)| keys.iter().map(move |key| (table, &key[..])))
            .collect();
        history.retain(|log| wanted.contains(&(TableRef::of(log), log.event.key())));
    }

    /// Warns of each key that has no row in any Store, after the replay of the narrowed `history`.
    pub(super) fn warn_of_absent_rows(
        &self,
        tables: &Tables<'_>,
        history: &History<'_>,
        warnings: &mut Warnings,
    ) {
        for (index, typed) in self.typed.iter().enumerate() {
            let is_row = |table: &Table<'_>| {
                let key = self.key(TableRef(table.address, table.id), index);
                key.and_then(|key| table.record(key)).is_some_and(|record| record.exists)
            };
            if tables.tables.iter().any(is_row) {
                continue;
            }
            let cause = match history.logs().filter(|log| self.is_written_by(log, index)).last() {
                Some(log) if log.is_saved_record => "; to getRecord, a row of zeros looks the same",
                Some(_) => "; it was deleted, as --events shows",
                None => "",
            };
            warnings.add(format!("{}: no row has the key `{typed}`{cause}", self.id.label()));
        }
    }

    /// Warns of each key that no event of the narrowed `history` writes to.
    pub(super) fn warn_of_absent_events(&self, history: &History<'_>, warnings: &mut Warnings) {
        for (index, typed) in self.typed.iter().enumerate() {
            if !history.logs().any(|log| !log.is_saved_record && self.is_written_by(log, index)) {
                let label = self.id.label();
                warnings.add(format!("{label}: no row with the key `{typed}` has an event"));
            }
        }
    }

    /// The words of the typed key at `index`, unless the table's Store is left out.
    fn key(&self, table: TableRef, index: usize) -> Option<&[u8]> {
        Some(&self.words.get(&table)?[index])
    }

    fn is_written_by(&self, log: &Log, index: usize) -> bool {
        self.key(TableRef::of(log), index) == Some(log.event.key())
    }
}
