//! Opens the inputs as a [`Document`], which decodes them when it is printed.

use std::sync::Arc;

use super::decode::{self, Decoder};
use super::dump::{self, Entry, Form, Origin};
use super::infer::{self, Guesses, KeptEntries};
use super::options::{Options, SchemaChoice};
use super::schema::{Schema, Type};
use super::selection::{self, Handling, Selection};
use crate::binary::{base64, hex};
use crate::diagnostic::wording::quote;
use crate::diagnostic::{Error, Result, Warnings};
use crate::event::{Document, Shape, Sink};
use crate::formats::{Compile, Open};
use crate::input::{Bytes, Input, text};

impl Compile for Options {
    type Compiled = Options;

    fn compile(self, _: &mut Warnings) -> Result<Options> {
        self.open(Vec::new(), &mut Warnings::default())?;
        Ok(self)
    }
}

impl Open for Options {
    fn open<'c>(
        &'c self,
        inputs: Vec<Input>,
        warnings: &mut Warnings,
    ) -> Result<impl Document + use<'c>> {
        let mut document = self.open_one(inputs, warnings)?;
        guess_together(std::slice::from_mut(&mut document), warnings)?;
        Ok(document)
    }

    fn open_pair<'c>(
        &'c self,
        [old, new]: [Input; 2],
        warnings: &mut Warnings,
    ) -> Result<[impl Document + use<'c>; 2]> {
        let old = self.open_one(vec![old], warnings)?;
        let mut documents = [old, self.open_one(vec![new], warnings)?];
        guess_together(&mut documents, warnings)?;
        Ok(documents)
    }
}

impl Options {
    fn open_one(&self, inputs: Vec<Input>, warnings: &mut Warnings) -> Result<Neo> {
        let schema = self.load_schema()?;
        let may_guess = matches!(self.schema, SchemaChoice::Guessed { .. });
        if !may_guess {
            self.tables.require_known(selection::table_names(schema.as_ref()))?;
        }
        let value_type = self.parse_type(self.main_schema(schema.as_ref()))?;
        let key = self.key.as_deref().map(|key| Key::parse(key, self.has_id_prefix, warnings));
        let key = key.transpose()?;

        let has_key_or_type = key.is_some() || self.value_type.is_some();
        let (entries, value_inputs) = dump::classify_inputs(inputs, has_key_or_type)?;
        if let Some(input) = value_inputs.first().filter(|_| !has_key_or_type) {
            if let SchemaChoice::Guessed { is_asked_for: true } = self.schema {
                return Err(infer::needs_entries("--infer", input));
            }
            if self.prefix.is_some() {
                return Err(infer::needs_entries("--prefix", input));
            }
            let has_asked_for_schema =
                self.main_schema(schema.as_ref()).is_some() && !self.is_schema_found;
            if has_asked_for_schema || !entries.is_empty() {
                return Err(value_without_key(input));
            }
        }
        if may_guess && !value_inputs.is_empty() {
            self.tables.require_known(selection::table_names(None))?;
        }
        let values = value_inputs
            .into_iter()
            .map(|mut input| Ok((dump::single_value(&mut input, warnings)?, input.name)))
            .collect::<Result<_>>()?;
        Ok(Neo { options: self.clone(), schema, value_type, key, entries, guessed: None, values })
    }
}

/// If schemas are to be guessed, reads the entries of `documents`, which have the same options, and
/// guesses from all of them at once. So an entry gives the same record in each.
fn guess_together(documents: &mut [Neo], warnings: &mut Warnings) -> Result<()> {
    let options = &documents[0].options.clone();
    if !matches!(options.schema, SchemaChoice::Guessed { .. })
        || documents.iter().any(|document| document.entries.is_empty())
    {
        return Ok(());
    }
    let kept: Vec<_> = documents
        .iter_mut()
        .map(|document| KeptEntries::read(std::mem::take(&mut document.entries), options, warnings))
        .collect();
    let batches: Vec<_> = kept.iter().flat_map(|entries| &entries.batches).collect();
    let guesses = Arc::new(infer::guess_schemas(&batches, options)?);
    // After an error in reading, a table may be missing only because it comes later.
    if kept.iter().all(|entries| entries.outcome.is_ok()) {
        require_known_tables(options, &guesses)?;
    }
    if !guesses.is_empty() {
        warnings.note(
            "names and types are guesses; --draft-schema writes them out to correct, and \
             --no-schema shows the bytes",
        );
    }
    for (document, entries) in documents.iter_mut().zip(kept) {
        document.guessed = Some((entries, Arc::clone(&guesses)));
    }
    Ok(())
}

/// Checks the names that `--table` gives. If there are guessed names, an error offers only those,
/// since the many built-in ones would hide them.
fn require_known_tables(options: &Options, guesses: &Guesses) -> Result<()> {
    let is_built_in = |name: &&str| selection::table_names(None).any(|known| known == *name);
    let guessed = guesses.values().flat_map(|schema| &schema.definitions);
    let mut known: Vec<&str> = guessed.map(|definition| definition.table.as_str()).collect();
    if known.is_empty() && !options.tables.keeps_all() {
        known.extend(selection::table_names(None));
    }
    options
        .tables
        .require_known(known.into_iter().chain(options.tables.names().filter(is_built_in)))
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
    /// In place of `entries`, once those have been read to guess their schemas.
    guessed: Option<(KeptEntries, Arc<Guesses>)>,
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
        if let Some((entries, guesses)) = self.guessed.take() {
            return decode::emit_kept_entries(entries, &self.options, &guesses, sink, warnings);
        }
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
