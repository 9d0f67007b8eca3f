//! Inputs and options, made into something to print.

use super::address::USUAL_VERSION;
use super::decode::{self, Decoder};
use super::dump::{self, Entry, Form, Origin};
use super::schema::{Native, Schema, Type};
use super::selection;
use crate::binary::{base64, hex};
use crate::diagnostic::wording::quote;
use crate::diagnostic::{Error, Locate, Result, Warnings};
use crate::event::{Document, Shape, Sink, TableFilter};
use crate::formats::Open;
use crate::input::{Bytes, Input, SchemaFile, text};

#[derive(Clone, Debug, Default)]
pub(crate) enum SchemaChoice {
    /// Only the native contracts have schemas.
    #[default]
    OnlyNatives,
    /// This serves every contract that is not native.
    File(SchemaFile),
    /// The entries are this contract's.
    Native(Native),
    NoSchema,
}

/// How to read, or write, Neo's storage.
#[derive(Clone, Debug, Default)]
pub(crate) struct Options {
    pub(crate) schema: SchemaChoice,
    /// Whether the schema was searched for, and not asked for.
    pub(crate) is_schema_found: bool,
    /// The contract to keep: an id, a hash or a name.
    pub(crate) contract: Option<String>,
    pub(crate) has_id_prefix: bool,
    /// The input is one value, stored under this key, or of this type.
    pub(crate) key: Option<String>,
    pub(crate) value_type: Option<String>,
    pub(crate) address_version: Option<u8>,
    pub(crate) tables: TableFilter,
    pub(crate) writes_structs_as_arrays: bool,
}

impl Options {
    pub(super) fn address_version(&self) -> u8 {
        self.address_version.unwrap_or(USUAL_VERSION)
    }

    pub(super) fn load_schema(&self) -> Result<Option<Schema>> {
        if let SchemaChoice::File(file) = &self.schema {
            Schema::load(file).map(Some)
        } else {
            Ok(None)
        }
    }

    /// The schema that was `loaded`, or the native one that was asked for.
    pub(super) fn main_schema<'s>(&self, loaded: Option<&'s Schema>) -> Option<&'s Schema> {
        if let SchemaChoice::Native(native) = self.schema { Some(native.schema()) } else { loaded }
    }

    pub(super) fn parse_type(&self, schema: Option<&Schema>) -> Result<Type> {
        let parsed = self
            .value_type
            .as_deref()
            .map_or(Ok(Type::Unspecified), |text| Type::parse(text, schema));
        parsed.map_err(|fault| {
            Error::usage(format!("--type is wrong: {}", fault.message)).maybe_help(fault.hint)
        })
    }
}

/// The inputs that hold entries, each with its form.
type EntryInputs = Vec<(Input, Form)>;

/// Sorts inputs into those that hold entries and those that are one value.
pub(super) fn sort_inputs(
    inputs: Vec<Input>,
    are_values: bool,
) -> Result<(EntryInputs, Vec<Input>)> {
    let (mut entries, mut values) = (Vec::new(), Vec::new());
    for mut input in inputs {
        match if are_values {
            Form::LoneValue
        } else {
            dump::form_of(&mut input).in_file(&input.name)?
        } {
            Form::LoneValue => values.push(input),
            form => entries.push((input, form)),
        }
    }
    Ok((entries, values))
}

impl Open for Options {
    fn open(self, inputs: Vec<Input>, warnings: &mut Warnings) -> Result<impl Document + use<>> {
        let schema = self.load_schema()?;
        self.tables.require_known(selection::table_names(schema.as_ref()))?;
        let value_type = self.parse_type(self.main_schema(schema.as_ref()))?;
        let key = self.key.as_deref().map(|key| parse_key(key, warnings)).transpose()?;

        let is_explained = key.is_some() || self.value_type.is_some();
        let (entries, lone) = sort_inputs(inputs, is_explained)?;
        if let Some(input) = lone.first().filter(|_| !is_explained) {
            let has_asked_for_schema =
                self.main_schema(schema.as_ref()).is_some() && !self.is_schema_found;
            if has_asked_for_schema || !entries.is_empty() {
                return Err(value_without_key(input));
            }
        }
        let values = lone
            .into_iter()
            .map(|mut input| Ok((dump::lone_value(&mut input, warnings)?, input.name)))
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

/// Hex if it can be, and else base64.
fn parse_key(text: &str, warnings: &mut Warnings) -> Result<Vec<u8>> {
    if hex::is_valid(text) && !hex::has_prefix(text) && !text.is_empty() && base64::is_padded(text)
    {
        warnings.add("--key is read as hex, but is base64 too; write hex with 0x");
    }
    let key = hex::decode(text).or_else(|_| base64::decode(text));
    key.map_err(|_| Error::usage(format!("--key {} is neither hex nor base64", quote(text))))
}

/// Either entries or lone values.
struct Neo {
    options: Options,
    schema: Option<Schema>,
    value_type: Type,
    key: Option<Vec<u8>>,
    entries: Vec<(Input, Form)>,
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
                decoder.lone_value(&self.value_type, main_schema, bytes);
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
