//! Opens the inputs as a [`Document`], which decodes them when it is printed.

use super::decode::{self, Decoder};
use super::dump::{self, Entry, Form, Origin};
use super::options::Options;
use super::schema::{Schema, Type};
use super::selection::{self, Handling, Selection};
use crate::binary::{base64, hex};
use crate::diagnostic::wording::quote;
use crate::diagnostic::{Error, Result, Warnings};
use crate::event::{Document, Shape, Sink};
use crate::formats::Open;
use crate::input::{Bytes, Input, text};

impl Open for Options {
    fn open(self, inputs: Vec<Input>, warnings: &mut Warnings) -> Result<impl Document + use<>> {
        let schema = self.load_schema()?;
        self.tables.require_known(selection::table_names(schema.as_ref()))?;
        let value_type = self.parse_type(self.main_schema(schema.as_ref()))?;
        let key = self.key.as_deref().map(|key| Key::parse(key, self.has_id_prefix, warnings));
        let key = key.transpose()?;

        let has_key_or_type = key.is_some() || self.value_type.is_some();
        let (entries, value_inputs) = dump::classify_inputs(inputs, has_key_or_type)?;
        if let Some(input) = value_inputs.first().filter(|_| !has_key_or_type) {
            let has_asked_for_schema =
                self.main_schema(schema.as_ref()).is_some() && !self.is_schema_found;
            if has_asked_for_schema || !entries.is_empty() {
                return Err(value_without_key(input));
            }
        }
        let values = value_inputs
            .into_iter()
            .map(|mut input| Ok((dump::single_value(&mut input, warnings)?, input.name)))
            .collect::<Result<_>>()?;
        Ok(Neo { options: self, schema, value_type, key, entries, values })
    }
}

fn value_without_key(input: &Input) -> Error {
    let start = text::printable(input.window()).unwrap_or_default();
    let first_line = start.lines().find(|line| !line.trim().is_empty());
    let if_entries =
        first_line.map(|line| format!("if it should hold entries, {} is not one", quote(line)));
    Error::usage(format!("{} is one value, with no key", input.name))
        .help("give its key with --key, or its type with --type")
        .maybe_help(if_entries.filter(|_| !input.is_inline))
}

/// What `--key` gives: a contract's own key, and with `--id-prefix` that contract's id.
struct Key {
    bytes: Vec<u8>,
    origin: Origin,
}

impl Key {
    /// Reads `text` as hex if it can be, and else as base64.
    fn parse(text: &str, has_id: bool, warnings: &mut Warnings) -> Result<Key> {
        if hex::is_valid(text)
            && !hex::has_prefix(text)
            && !text.is_empty()
            && base64::is_padded(text)
        {
            warnings.add("--key is read as hex, but is base64 too; write hex with 0x");
        }
        let wrong = |fault| Error::usage(format!("--key {} {fault}", quote(text)));
        let bytes = hex::decode(text).or_else(|_| base64::decode(text));
        let bytes = bytes.map_err(|_| wrong("is neither hex nor base64"))?;
        if !has_id {
            return Ok(Key { bytes, origin: Origin::default() });
        }
        let (id, own) = dump::split_id(&bytes)
            .ok_or_else(|| wrong("has no room for the 4 bytes of id that --id-prefix announces"))?;
        Ok(Key { bytes: own.to_vec(), origin: Origin { id: Some(id), ..Origin::default() } })
    }
}

/// The opened inputs. They hold either entries or single values, never both.
struct Neo {
    options: Options,
    schema: Option<Schema>,
    value_type: Type,
    key: Option<Key>,
    entries: Vec<(Input, Form)>,
    /// Each single value, with the name of its input.
    values: Vec<(Bytes, String)>,
}

impl Document for Neo {
    fn shape(&self) -> Shape {
        if self.values.is_empty() || self.key.is_some() {
            Shape::Records
        } else {
            Shape::of_values(self.values.len())
        }
    }

    fn emit<S: Sink>(&mut self, sink: &mut S, warnings: &mut Warnings) -> Result<()> {
        if !self.entries.is_empty() {
            let entries = std::mem::take(&mut self.entries);
            return decode::emit_entries(
                entries,
                &self.options,
                self.schema.as_ref(),
                sink,
                warnings,
            );
        }
        match &self.key {
            Some(key) => self.emit_records(key, sink, warnings)?,
            None => self.emit_values(sink, warnings),
        }
        Ok(())
    }
}

impl Neo {
    /// Emits each single value as the record of an entry with this `key`.
    fn emit_records<S: Sink>(
        &self,
        key: &Key,
        sink: &mut S,
        warnings: &mut Warnings,
    ) -> Result<()> {
        let options = &self.options;
        let mut schema = options.main_schema(self.schema.as_ref());
        if key.origin.id.is_some() {
            let mut selection = Selection::new(options, self.schema.as_ref());
            let handling = selection.handling(&key.origin, warnings)?;
            selection.finish(warnings);
            schema = match handling {
                Handling::Skip => return Ok(()),
                Handling::Native(schema) => Some(schema),
                Handling::Deployed(schema) => schema,
            };
        } else if options.contract.is_some() {
            warnings.add(
                "--contract has no effect on a --key without --id-prefix; for a native contract, \
                 give --native",
            );
        }
        let mut decoder = Decoder::new(sink, warnings, options.address_version());
        for (bytes, _) in &self.values {
            let entry = Entry { key: &key.bytes, value: Some(bytes), origin: &key.origin };
            decoder.record(entry, schema, &options.tables);
        }
        Ok(())
    }

    fn emit_values<S: Sink>(&self, sink: &mut S, warnings: &mut Warnings) {
        let schema = self.options.main_schema(self.schema.as_ref());
        let mut decoder = Decoder::new(sink, warnings, self.options.address_version());
        for (bytes, name) in &self.values {
            decoder.sink.begin_item(name);
            decoder.single_value(&self.value_type, schema, bytes);
            decoder.sink.end_item();
        }
    }
}
