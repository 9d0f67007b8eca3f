//! JSON back to logs, to a record, to a field or to a word.

mod field;
mod words;

use foldhash::HashMap;
use serde_json::{Value, json};

use super::abi::{self, Parameter};
use super::document::{Mode, Options, chosen_field};
use super::log::{Address, EventKind};
use super::schema::{BUILT_IN, Schema};
use super::table::{TABLES_SCHEMA, TableSchema};
use super::word::{Lengths, ResourceId, Word};
use crate::input::hex;
use crate::model::wording::{did_you_mean, quote};
use crate::model::{Error, Locate, Result};
use crate::syntax::Json;

const ROW_MEMBERS: [&str; 7] = ["address", "table", "tableId", "raw", "key", "value", "partial"];

/// The bytes of one record, field or word, as the mode says.
pub(crate) fn encode_value(value: &Json<'_>, options: &Options) -> Result<Vec<u8>> {
    let schema = Schema::load_all(&options.schemas)?;
    match &options.mode {
        Mode::Word(kind) => words::encode(*kind, value).map(Vec::from),
        Mode::Record { table, field } => match chosen_field(&schema, table, field.as_deref())? {
            (_, Some(field)) => field::encode(field, value).in_field(&field.name),
            (table, None) => Ok(abi::encode(&Parts::of(&table.schema, value)?.parameters())),
        },
        Mode::Rows | Mode::Events | Mode::ListTables => {
            Err(Error::usage("one value needs --record or --word"))
        }
    }
}

/// Rows as a JSON array of `Store_SetRecord` logs.
pub(crate) fn encode_logs(rows: &[Json<'_>], options: &Options) -> Result<String> {
    let declared = Schema::load_all(&options.schemas)?;
    let mut catalog = Catalog {
        registered: HashMap::default(),
        by_label: HashMap::default(),
        declared: &declared,
    };
    catalog.by_label.extend(
        BUILT_IN.tables.iter().chain(&declared.tables).map(|table| (table.id.label(), table.id)),
    );
    // A row that is at fault here is reported below, in its turn.
    for row in rows {
        catalog.register(row);
    }

    let logs = rows.iter().enumerate().map(|(index, row)| catalog.log(row).in_element(index));
    Ok(format!("{:#}\n", logs.collect::<Result<Value>>()?))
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
            lengths: Lengths::of(dynamics).to_word(),
            dynamic_data: dynamics.concat(),
        })
    }

    fn raw(value: &Json<'_>) -> Result<Parts> {
        value.expect_only(["staticData", "encodedLengths", "dynamicData"].into_iter())?;
        Ok(Parts {
            static_data: value.required("staticData", Json::expect_hex)?,
            lengths: value.required("encodedLengths", fixed)?,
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

fn fixed<const N: usize>(value: &Json<'_>) -> Result<[u8; N]> {
    hex::decode_array(&value.expect_text()?)
}

/// The schemas that rows can be written by.
struct Catalog<'s> {
    /// From the rows of the Tables table, by Store and label.
    registered: HashMap<(Address, String), (ResourceId, TableSchema)>,
    by_label: HashMap<String, ResourceId>,
    declared: &'s Schema,
}

impl Catalog<'_> {
    fn register(&mut self, row: &Json<'_>) -> Option<()> {
        row.get("table")?.as_text().filter(|label| *label == ResourceId::TABLES.label())?;
        let id = ResourceId(fixed(row.get("key")?.get("tableId")?).ok()?);
        let fields = field::encode_all(&TABLES_SCHEMA.value, row.get("value")?).ok()?;
        let mut schema =
            TableSchema::registered(&fields[..3].concat(), &fields[3], &fields[4]).ok()?;
        if let Some(declared) =
            self.declared.find(id).filter(|declared| declared.schema.agrees_with(&schema))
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
        let by_id = self
            .by_label
            .get(label)
            .and_then(|&id| self.declared.find(id).or_else(|| BUILT_IN.find(id)));
        let table = by_id
            .or_else(|| super::selection::one_table(label, self.declared).ok())
            .ok_or_else(|| {
                let hint = did_you_mean(label, self.by_label.keys().map(String::as_str));
                Error::invalid(format!("table {} has no schema", quote(label)))
                    .maybe_help(hint)
                    .help("give one with -s")
            })?;
        Ok((table.id, &table.schema))
    }

    fn log(&self, row: &Json<'_>) -> Result<Value> {
        row.expect_only(ROW_MEMBERS.into_iter())?;
        if row.optional("partial", Json::expect_bool)? == Some(true) {
            return Err(Error::invalid(
                "a partial row cannot be written: some of its fields are unknown",
            ));
        }
        let address = address_of(row)?;
        let (id, key, parts) = if row.optional("raw", Json::expect_bool)? == Some(true) {
            let words = row.required("key", |key| {
                key.expect_array()?.iter().map(fixed::<32>).collect::<Result<Vec<_>>>()
            })?;
            (
                ResourceId(row.required("tableId", fixed)?),
                words.concat(),
                row.required("value", Parts::raw)?,
            )
        } else {
            let (id, schema) = self.table(address, &row.required("table", Json::expect_text)?)?;
            let key =
                field::encode_key(&schema.key, row.get("key").unwrap_or(&Json::Object(Vec::new())))
                    .in_field("key")?;
            (id, key, row.required("value", |value| Parts::of(schema, value))?)
        };
        let parameters: Vec<_> =
            std::iter::once(Parameter::Words(&key)).chain(parts.parameters()).collect();
        Ok(json!({
            "address": const_hex::encode_prefixed(address),
            "topics": [const_hex::encode_prefixed(EventKind::Set.topic()), id.to_hex()],
            "data": const_hex::encode_prefixed(abi::encode(&parameters)),
        }))
    }
}

fn address_of(row: &Json<'_>) -> Result<Address> {
    Ok(row.optional("address", fixed)?.unwrap_or_default())
}
