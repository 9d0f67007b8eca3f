//! `encode store`: turns JSON back into logs, a record, a field or a word.

mod field;
mod words;

use foldhash::HashMap;
use serde_json::{Value, json};

use super::abi::{self, Parameter};
use super::document::{Compiled, Mode};
use super::log::{Address, EventKind};
use super::schema::{BUILT_IN, Schema};
use super::selection::{chosen_field, one_table};
use super::table::{TABLES_SCHEMA, TableSchema};
use super::word::{EncodedLengths, ResourceId, Word};
use crate::binary::hex;
use crate::diagnostic::wording::{did_you_mean, quote};
use crate::diagnostic::{Error, Locate, Result, Warnings};
use crate::formats::encode::{Encode, Encoded, Request};
use crate::json::Json;

pub(super) use field::integer_bytes;

impl Encode for Compiled {
    const HEX_PREFIX: &str = "0x";

    fn encode(&self, request: &Request<'_>, _: &mut Warnings) -> Result<Encoded> {
        match (&self.options.mode, request.to) {
            (Mode::Rows, Some(_)) => {
                Err(Error::usage("--to needs --record or --word: rows become logs, which are JSON"))
            }
            (Mode::Rows, None) => encode_logs(request.records(), &self.schema).map(Encoded::Text),
            (mode, _) => encode_value(request.one_value()?, mode, &self.schema).map(Encoded::Bytes),
        }
    }
}

const ROW_MEMBERS: [&str; 7] = ["address", "table", "tableId", "raw", "key", "value", "partial"];

/// The bytes of one record, field or word, as the mode says.
fn encode_value(value: &Json<'_>, mode: &Mode, schema: &Schema) -> Result<Vec<u8>> {
    match mode {
        Mode::Word(kind) => words::encode(*kind, value).map(Vec::from),
        Mode::Record { table, field } => match chosen_field(schema, table, field.as_deref())? {
            (_, Some(field)) => field::encode(field, value).in_field(&field.name),
            (table, None) => Ok(abi::encode(&Parts::of(&table.schema, value)?.parameters())),
        },
        Mode::Rows | Mode::Events | Mode::ListTables => {
            Err(Error::usage("one value needs --record or --word"))
        }
    }
}

/// Rows as a JSON array of `Store_SetRecord` logs.
fn encode_logs(rows: &[Json<'_>], declared: &Schema) -> Result<String> {
    let mut catalog = Catalog::new(declared);
    // An invalid registration is skipped in this pass, and reported when its row is encoded.
    for row in rows {
        catalog.register(row);
    }

    let logs = rows.iter().enumerate().map(|(index, row)| catalog.log(row).in_element(index));
    Ok(format!("{:#}\n", logs.collect::<Result<Value>>()?))
}

/// What one `Store_SetRecord` log says.
struct Record {
    id: ResourceId,
    /// The key's words, end to end.
    key: Vec<u8>,
    parts: Parts,
}

impl Record {
    fn raw(row: &Json<'_>) -> Result<Record> {
        let words: Vec<Word> =
            row.required("key", |key| key.expect_array()?.iter().map(hex_array).collect())?;
        Ok(Record {
            id: ResourceId(row.required("tableId", hex_array)?),
            key: words.concat(),
            parts: row.required("value", Parts::raw)?,
        })
    }
}

/// A record's three parts.
struct Parts {
    static_data: Vec<u8>,
    lengths: Word,
    dynamic_data: Vec<u8>,
}

impl Parts {
    fn of(schema: &TableSchema, value: &Json<'_>) -> Result<Parts> {
        let fields = field::encode_all(&schema.value, value)?;
        let (statics, dynamics) = fields.split_at(schema.static_spans.len());
        Ok(Parts {
            static_data: statics.concat(),
            lengths: EncodedLengths::of(dynamics).to_word(),
            dynamic_data: dynamics.concat(),
        })
    }

    fn raw(value: &Json<'_>) -> Result<Parts> {
        value.expect_only(["staticData", "encodedLengths", "dynamicData"].into_iter())?;
        Ok(Parts {
            static_data: value.required("staticData", Json::expect_hex)?,
            lengths: value.required("encodedLengths", hex_array)?,
            dynamic_data: value.required("dynamicData", Json::expect_hex)?,
        })
    }

    fn parameters(&self) -> Vec<Parameter<'_>> {
        vec![
            Parameter::Bytes(&self.static_data),
            Parameter::Word(self.lengths),
            Parameter::Bytes(&self.dynamic_data),
        ]
    }
}

fn hex_array<const N: usize>(value: &Json<'_>) -> Result<[u8; N]> {
    hex::decode_array(&value.expect_text()?)
}

/// Finds the schema to encode a row with: a registration among the rows, or else `-s`, or else the
/// built-in tables.
struct Catalog<'s> {
    /// The tables that rows of the Tables table register, by Store and label.
    registered: HashMap<(Address, String), (ResourceId, TableSchema)>,
    /// The ids of the declared and the built-in tables.
    by_label: HashMap<String, ResourceId>,
    declared: &'s Schema,
}

impl<'s> Catalog<'s> {
    fn new(declared: &'s Schema) -> Self {
        let tables = BUILT_IN.tables.iter().chain(&declared.tables);
        let by_label = tables.map(|table| (table.id.label(), table.id)).collect();
        Catalog { registered: HashMap::default(), by_label, declared }
    }

    /// Learns the schema that a row of the Tables table registers.
    fn register(&mut self, row: &Json<'_>) -> Option<()> {
        if row.get("table")?.as_text()? != ResourceId::TABLES.label() {
            return None;
        }
        let id = ResourceId(hex_array(row.get("key")?.get("tableId")?).ok()?);
        let fields = field::encode_all(&TABLES_SCHEMA.value, row.get("value")?).ok()?;
        let [words @ .., key_names, field_names] = &fields[..] else { return None };
        let mut schema = TableSchema::registered(&words.concat(), key_names, field_names).ok()?;
        if let Some(declared) = self.declared.find(id)
            && declared.schema.agrees_with(&schema)
        {
            schema.clone_from(&declared.schema);
        }
        self.registered.insert((address_of(row).ok()?, id.label()), (id, schema));
        Some(())
    }

    fn table(&self, address: Address, label: &str) -> Result<(ResourceId, &TableSchema)> {
        if let Some((id, schema)) = self.registered.get(&(address, label.to_owned())) {
            return Ok((*id, schema));
        }
        let find = |&id| self.declared.find_or_built_in(id);
        let by_label = self.by_label.get(label).and_then(find);
        let Some(table) = by_label.or_else(|| one_table(label, self.declared).ok()) else {
            let hint = did_you_mean(label, self.by_label.keys().map(String::as_str));
            let error = Error::invalid(format!("table {} has no schema", quote(label)));
            return Err(error.maybe_help(hint).help("give one with -s"));
        };
        Ok((table.id, &table.schema))
    }

    fn record(&self, address: Address, row: &Json<'_>) -> Result<Record> {
        let (id, schema) = self.table(address, &row.required("table", Json::expect_text)?)?;
        let no_key = Json::Object(Vec::new());
        let key =
            field::encode_key(&schema.key, row.get("key").unwrap_or(&no_key)).in_field("key")?;
        let parts = row.required("value", |value| Parts::of(schema, value))?;
        Ok(Record { id, key, parts })
    }

    fn log(&self, row: &Json<'_>) -> Result<Value> {
        row.expect_only(ROW_MEMBERS.into_iter())?;
        if row.optional("partial", Json::expect_bool)? == Some(true) {
            let message = "a partial row cannot be written: some of its fields are unknown";
            return Err(Error::invalid(message));
        }
        let address = address_of(row)?;
        let is_raw = row.optional("raw", Json::expect_bool)? == Some(true);
        let Record { id, key, parts } =
            if is_raw { Record::raw(row)? } else { self.record(address, row)? };
        let mut parameters = vec![Parameter::Words(&key)];
        parameters.extend(parts.parameters());
        Ok(json!({
            "address": const_hex::encode_prefixed(address),
            "topics": [const_hex::encode_prefixed(EventKind::Set.topic()), id.to_hex()],
            "data": const_hex::encode_prefixed(abi::encode(&parameters)),
        }))
    }
}

fn address_of(row: &Json<'_>) -> Result<Address> {
    Ok(row.optional("address", hex_array)?.unwrap_or_default())
}
