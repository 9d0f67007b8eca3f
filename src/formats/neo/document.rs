//! Opens the inputs as a [`Document`], which decodes them when it is printed.

use std::sync::Arc;

use super::compiled::{Compiled, Key};
use super::decode::{self, Decoder};
use super::dump::{self, Entry, Form};
use super::infer::{self, Guesses, KeptEntries};
use super::options::{Options, SchemaChoice};
use super::selection::{self, Handling, Selection};
use crate::diagnostic::wording::quote;
use crate::diagnostic::{Error, Result, Warnings};
use crate::event::{Document, Shape, Sink};
use crate::formats::Open;
use crate::input::{Bytes, Input, text};

impl Open for Compiled {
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

impl Compiled {
    fn open_one(&self, inputs: Vec<Input>, warnings: &mut Warnings) -> Result<Neo<'_>> {
        let options = &self.options;
        let has_key_or_type = self.key.is_some() || options.value_type.is_some();
        let (entries, value_inputs) = dump::classify_inputs(inputs, has_key_or_type)?;
        if let Some(input) = value_inputs.first().filter(|_| !has_key_or_type) {
            if let SchemaChoice::Guessed { is_asked_for: true } = options.schema {
                return Err(infer::needs_entries("--infer", input));
            }
            if self.prefix.is_some() {
                return Err(infer::needs_entries("--prefix", input));
            }
            let has_asked_for_schema = self.main_schema().is_some() && !options.is_schema_found;
            if has_asked_for_schema || !entries.is_empty() {
                return Err(value_without_key(input));
            }
        }
        if matches!(options.schema, SchemaChoice::Guessed { .. }) && !value_inputs.is_empty() {
            options.tables.require_known(selection::table_names(None))?;
        }
        let values = value_inputs
            .into_iter()
            .map(|mut input| Ok((dump::single_value(&mut input, warnings)?, input.name)))
            .collect::<Result<_>>()?;
        Ok(Neo { compiled: self, entries, guessed: None, values })
    }
}

/// If schemas are to be guessed, reads the entries of `documents`, which have the same options, and
/// guesses from all of them at once. So an entry gives the same record in each.
fn guess_together(documents: &mut [Neo<'_>], warnings: &mut Warnings) -> Result<()> {
    let compiled @ Compiled { options, .. } = documents[0].compiled;
    if !matches!(options.schema, SchemaChoice::Guessed { .. })
        || documents.iter().any(|document| document.entries.is_empty())
    {
        return Ok(());
    }
    let kept: Vec<_> = documents
        .iter_mut()
        .map(|document| {
            KeptEntries::read(std::mem::take(&mut document.entries), compiled, warnings)
        })
        .collect();
    let batches: Vec<_> = kept.iter().flat_map(|entries| &entries.batches).collect();
    let guesses = Arc::new(infer::guess_schemas(&batches, compiled)?);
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

/// The opened inputs. They hold either entries or single values, never both.
struct Neo<'c> {
    compiled: &'c Compiled,
    entries: Vec<(Input, Form)>,
    /// In place of `entries`, once those have been read to guess their schemas.
    guessed: Option<(KeptEntries, Arc<Guesses>)>,
    /// Each single value, with the name of its input.
    values: Vec<(Bytes, String)>,
}

impl Document for Neo<'_> {
    fn shape(&self) -> Shape {
        if self.values.is_empty() || self.compiled.key.is_some() {
            Shape::Records
        } else {
            Shape::of_values(self.values.len())
        }
    }

    fn emit<S: Sink>(&mut self, sink: &mut S, warnings: &mut Warnings) -> Result<()> {
        if let Some((entries, guesses)) = self.guessed.take() {
            return decode::emit_kept_entries(entries, self.compiled, &guesses, sink, warnings);
        }
        if !self.entries.is_empty() {
            let entries = std::mem::take(&mut self.entries);
            return decode::emit_entries(entries, self.compiled, sink, warnings);
        }
        match &self.compiled.key {
            Some(key) => self.emit_records(key, sink, warnings)?,
            None => self.emit_values(sink, warnings),
        }
        Ok(())
    }
}

impl Neo<'_> {
    /// Emits each single value as the record of an entry with this `key`.
    fn emit_records<S: Sink>(
        &self,
        key: &Key,
        sink: &mut S,
        warnings: &mut Warnings,
    ) -> Result<()> {
        let options = &self.compiled.options;
        let mut schema = self.compiled.main_schema();
        if key.origin.id.is_some() {
            let mut selection = Selection::new(self.compiled);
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
        let Compiled { options, value_type, .. } = self.compiled;
        let schema = self.compiled.main_schema();
        let mut decoder = Decoder::new(sink, warnings, options.address_version());
        for (bytes, name) in &self.values {
            decoder.sink.begin_item(name);
            decoder.single_value(value_type, schema, bytes);
            decoder.sink.end_item();
        }
    }
}
