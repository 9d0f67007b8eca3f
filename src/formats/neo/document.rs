//! Opens the inputs as a [`Document`], which decodes them when it is printed.

use super::decode::{self, Decoder};
use super::dump::{self, Entry, Form, Origin};
use super::options::Options;
use super::schema::{Schema, Type};
use super::selection;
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
        let key = self.key.as_deref().map(|key| parse_key(key, warnings)).transpose()?;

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

/// The bytes of `--key`, which is read as hex if it can be, and else as base64.
fn parse_key(text: &str, warnings: &mut Warnings) -> Result<Vec<u8>> {
    if hex::is_valid(text) && !hex::has_prefix(text) && !text.is_empty() && base64::is_padded(text)
    {
        warnings.add("--key is read as hex, but is base64 too; write hex with 0x");
    }
    let key = hex::decode(text).or_else(|_| base64::decode(text));
    key.map_err(|_| Error::usage(format!("--key {} is neither hex nor base64", quote(text))))
}

/// The opened inputs. They hold either entries or single values, never both.
struct Neo {
    options: Options,
    schema: Option<Schema>,
    value_type: Type,
    key: Option<Vec<u8>>,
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
        let (options, entries) = (&self.options, std::mem::take(&mut self.entries));
        let main_schema = options.main_schema(self.schema.as_ref());
        let mut decoder = Decoder::new(sink, warnings, options.address_version());
        for (bytes, name) in &self.values {
            if let Some(key) = &self.key {
                decoder.record(
                    Entry { key, value: Some(bytes), origin: &Origin::default() },
                    main_schema,
                    &options.tables,
                );
            } else {
                decoder.sink.begin_item(name);
                decoder.single_value(&self.value_type, main_schema, bytes);
                decoder.sink.end_item();
            }
        }
        if entries.is_empty() {
            Ok(())
        } else {
            decode::emit_entries(entries, options, self.schema.as_ref(), sink, warnings)
        }
    }
}
