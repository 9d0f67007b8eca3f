//! Reads the inputs as the options say, and hands their logs or values to the right decoder.

use super::decode::{self, RowWriter, Rows};
use super::dump::{self, Dump};
use super::history::History;
use super::key::{self, Keys};
use super::log::Address;
use super::replay::Tables;
use super::schema::Schema;
use super::selection::{self, chosen_field};
use super::word::{ResourceId, WordKind};
use crate::diagnostic::wording::quote_bytes;
use crate::diagnostic::{Error, Locate, Result, Warnings};
use crate::event::{Audience, Discard, Document, DynSink, Shape, Sink};
use crate::formats::open::{Compile, Open};
use crate::input::{Bytes, Encoding, Input, SchemaFile, http, text};
use crate::json::reply;
use crate::runtime::teardown;

/// What the input is, and what to make of it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) enum Mode {
    /// Logs, replayed into the final rows.
    #[default]
    Rows,
    /// Logs, printed event by event.
    Events,
    /// Logs, summed up as a list of their tables.
    ListTables,
    /// What `getRecord`, or `getField`, returned.
    Record { table: String, field: Option<String> },
    /// One 32-byte word.
    Word(WordKind),
}

/// How to read, or write, a Store.
#[derive(Clone, Debug, Default)]
pub(crate) struct Options {
    pub(crate) mode: Mode,
    pub(crate) schemas: Vec<SchemaFile>,
    /// The tables to keep. An empty list keeps all.
    pub(crate) tables: Vec<String>,
    /// The keys to keep, as they were typed. An empty list keeps all.
    pub(crate) keys: Vec<String>,
    /// The hash of the one transaction whose events to print, in [`Mode::Events`].
    pub(crate) transaction: Option<[u8; 32]>,
    /// The Stores to keep. An empty list keeps all.
    pub(crate) addresses: Vec<Address>,
    pub(crate) last_block: Option<u64>,
    /// Whether to leave keys and values undecoded (`--raw`).
    pub(crate) is_raw: bool,
}

/// The options with their schemas compiled.
pub(crate) struct Compiled {
    pub(crate) options: Options,
    pub(super) schema: Schema,
}

impl Compile for Options {
    type Compiled = Compiled;

    fn compile(self, _: &mut Warnings) -> Result<Compiled> {
        let schema = Schema::load_all(&self.schemas)?;
        if let Mode::Record { table, field } = &self.mode {
            chosen_field(&schema, table, field.as_deref())?;
        }
        Ok(Compiled { options: self, schema })
    }
}

impl Open for Compiled {
    fn open<'c>(
        &'c self,
        inputs: Vec<Input>,
        warnings: &mut Warnings,
    ) -> Result<impl Document + use<'c>> {
        let Compiled { options, schema } = self;
        let (mut dump, mut values) = (Dump::of(options.addresses.clone()), Vec::new());
        let input_count = inputs.len();
        for mut input in inputs {
            let bytes = input.read_all()?;
            values.extend(
                read(&input, bytes, &options.mode, &mut dump, warnings).in_file(&input.name)?,
            );
        }
        if !values.is_empty() && values.len() < input_count {
            return Err(Error::usage("the inputs mix logs with single words")
                .help("decode them in separate calls"));
        }
        if !values.is_empty() && !options.keys.is_empty() {
            return Err(Error::usage("--key needs logs, and the input is a single word"));
        }
        dump.finish(options.last_block, warnings);
        // `--tx` has a warning of its own for an input without events.
        let is_warned_later = options.transaction.is_some() && options.addresses.is_empty();
        if values.is_empty() && input_count > 0 && !is_warned_later {
            warn_of_absent_stores(&dump, warnings);
        }
        Ok(Store { dump, schema, options, values })
    }
}

/// Warns of a Store without events: a mistyped address, or the wrong file, would otherwise look
/// just like an empty Store.
fn warn_of_absent_stores(dump: &Dump, warnings: &mut Warnings) {
    if dump.addresses.is_empty() && dump.logs().next().is_none() {
        warnings.add("the input has no Store event");
    }
    for address in &dump.addresses {
        if !dump.logs().any(|log| log.address == *address) {
            let address = quote_bytes(address);
            warnings.add(format!("the input has no Store event of --address {address}"));
        }
    }
}

/// Adds an input's logs to `dump`, or returns it as a value.
fn read(
    input: &Input,
    bytes: Bytes,
    mode: &Mode,
    dump: &mut Dump,
    warnings: &mut Warnings,
) -> Result<Option<Value>> {
    let name = input.name.clone();
    if let Mode::Record { .. } | Mode::Word(_) = mode {
        let is_record = matches!(mode, Mode::Record { field: None, .. });
        return Ok(Some(Value {
            bytes: dump::read_return_data(input, bytes, is_record, warnings)?,
            mode: mode.clone(),
            name,
        }));
    }
    if matches!(input.encoding, None | Some(Encoding::Json)) && !is_binary(&bytes) {
        let text = reply::body_text(&bytes)?;
        if text.trim().is_empty() {
            warnings.add(format!("{name} is empty"));
        }
        if dump::may_hold_logs(&text) && !dump::is_call_reply(&text) {
            return dump.read(&text, warnings).map(|()| None);
        }
        if !reply::starts_like_json(&text) && !crate::input::pasted::is_meant_as_hex(&text) {
            let error = Error::invalid(
                "this text is not logs: it is neither JSON nor the output of `cast logs` \
                 or `cast receipt`",
            );
            return Err(error.help("a config is given with -s"));
        }
    }
    let bytes = dump::read_return_data(input, bytes, false, warnings)?;
    let kind = decode::recognize_word(&bytes).filter(|_| *mode == Mode::Rows);
    let kind = kind.ok_or_else(|| {
        Error::usage("these bytes do not say what they are")
            .help("for one word, give its kind with --word")
            .help("for what getRecord returned, give its table with --record")
    })?;
    Ok(Some(Value { name, bytes, mode: Mode::Word(kind) }))
}

/// Whether the input starts with control bytes that no text has, UTF-16 and HTTP messages aside.
fn is_binary(bytes: &[u8]) -> bool {
    let start = &bytes[..bytes.len().min(64)];
    !text::is_wide(bytes)
        && !http::is_message(bytes)
        && start.iter().any(|byte| matches!(byte, 0..9 | 14..0x1b))
}

/// An input that holds one record, field or word instead of logs.
struct Value {
    name: String,
    bytes: Bytes,
    mode: Mode,
}

/// The document to print. Its inputs are either all logs, in `dump`, or all `values`.
struct Store<'c> {
    options: &'c Options,
    schema: &'c Schema,
    dump: Dump,
    values: Vec<Value>,
}

impl Store<'_> {
    fn emit_values(&self, sink: &mut DynSink<'_>, warnings: &mut Warnings) -> Result<()> {
        for Value { name, bytes, mode } in &self.values {
            sink.begin_item(name);
            sink.source("", bytes);
            let outcome = match mode {
                Mode::Record { table, field } => {
                    match chosen_field(self.schema, table, field.as_deref())? {
                        (table, Some(field)) => {
                            decode::field_value(table, field, bytes, sink, warnings)
                        }
                        (table, None) => decode::record_value(table, bytes, sink, warnings),
                    }
                }
                Mode::Word(kind) => decode::word(*kind, bytes, sink, warnings),
                Mode::Rows | Mode::Events | Mode::ListTables => unreachable!("logs are not values"),
            };
            outcome.with_excerpt(bytes).in_file(name)?;
            sink.end_item();
        }
        Ok(())
    }

    fn emit_history<S: Sink>(&self, sink: &mut S, warnings: &mut Warnings) -> Result<()> {
        let mut history = History::new(&self.dump, self.options.last_block)?;
        let tables = Tables::of(&history, self.schema);
        let present: Vec<ResourceId> = tables.tables.iter().map(|table| table.id).collect();
        let chosen =
            selection::tables(&self.options.tables, &present, self.schema).map_err(|error| {
                let cut = self.options.last_block;
                error.maybe_help(
                    cut.map(|block| format!("the logs after block {block} are left out")),
                )
            })?;
        let keeps = |id| chosen.is_empty() || chosen.contains(&id);
        let mut tables = tables.only(keeps);
        if let Some(hash) = &self.options.transaction {
            tables = tables.written_by(hash, &history);
        }
        tables.tables.iter().for_each(|table| table.warn_of_registration(warnings));
        let keys = match &self.options.keys[..] {
            [] => None,
            typed => {
                let id = key::keyed_table(&chosen)?;
                let keys = Keys::read(typed, id, &tables, self.schema, warnings)?;
                keys.narrow(&mut history);
                Some(keys)
            }
        };

        let (is_raw, has_several_stores) = (self.options.is_raw, tables.has_several_stores());
        match self.options.mode {
            Mode::Events => {
                if let Some(keys) = &keys {
                    keys.warn_of_absent_events(&history, warnings);
                }
                let mut sink = DynSink(sink);
                let mut writer = RowWriter::new(&mut sink, warnings, is_raw, has_several_stores);
                match &self.options.transaction {
                    Some(hash) => writer.transaction(hash, &history, &mut tables),
                    None => writer.events(&history, &mut tables),
                }
            }
            Mode::ListTables => {
                tables.replay(&history, &mut Warnings::default())?;
                decode::list_tables(
                    &tables,
                    self.schema.tables.iter().filter(|table| keeps(table.id)),
                    sink,
                );
            }
            _ => {
                tables.replay(&history, warnings)?;
                if let Some(keys) = &keys {
                    keys.warn_of_absent_rows(&tables, &history, warnings);
                }
                let mut in_order: Vec<_> = tables.tables.iter().collect();
                if sink.audience() == Audience::Table {
                    // The application's tables matter most to a reader, so MUD's own go last.
                    in_order.sort_by_key(|table| (table.address, table.id.is_built_in()));
                }
                sink.chunks(&Rows::new(&in_order, is_raw, has_several_stores), warnings)?;
            }
        }
        teardown::release(tables);
        Ok(())
    }
}

impl Document for Store<'_> {
    fn shape(&self) -> Shape {
        if self.values.is_empty() { Shape::Records } else { Shape::of_values(self.values.len()) }
    }

    fn validate(&mut self) -> Result<bool> {
        self.emit_values(&mut DynSink(&mut Discard), &mut Warnings::default())
            .map(|()| !self.values.is_empty())
    }

    fn emit<S: Sink>(&mut self, sink: &mut S, warnings: &mut Warnings) -> Result<()> {
        if self.values.is_empty() {
            self.emit_history(sink, warnings)
        } else {
            self.emit_values(&mut DynSink(sink), warnings)
        }
    }
}
