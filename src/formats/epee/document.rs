//! Opens the inputs as one `Document`, and hands each storage, stream or capture to its decoder.

use super::decode::{self, DecodeOptions};
use super::dump::{self, Dump, Storage, Traffic};
use super::levin::{self, Commands, RecordWriter};
use super::options::{Options, select_definition};
use super::schema::Schema;
use super::{builtin, capture, typed};
use crate::diagnostic::{Error, Locate, Result, Warnings};
use crate::event::{Audience, Document, Shape, Sink};
use crate::formats::Open;
use crate::input::Input;

impl Open for Options {
    fn open(self, inputs: Vec<Input>, warnings: &mut Warnings) -> Result<impl Document + use<>> {
        let schema = self.schema.as_ref().map(Schema::load).transpose()?;
        if self.message.is_some() {
            select_definition(schema.as_ref(), self.message.as_deref())?;
        }
        let (mut storages, mut traffic) = (Vec::new(), Vec::new());
        for input in inputs {
            match dump::read(input, warnings)? {
                Dump::Storage(storage) => storages.push(storage),
                Dump::Traffic(frames) => traffic.push(frames),
            }
        }
        if !traffic.is_empty() && !storages.is_empty() {
            return Err(Error::usage("the inputs mix storages with Levin traffic")
                .help("decode them in separate calls"));
        }
        if !traffic.is_empty() && self.message.is_some() {
            return Err(Error::usage(
                "--message does not apply to Levin traffic: each frame names its own command",
            ));
        }
        if traffic.is_empty() && !self.tables.keeps_all() {
            return Err(Error::usage(
                "--table applies to Levin traffic; a storage is one value and has no tables",
            ));
        }
        Ok(Epee { schema, options: self, storages, traffic })
    }
}

/// The opened inputs. They are either all storages or all Levin traffic.
struct Epee {
    schema: Option<Schema>,
    options: Options,
    storages: Vec<Storage>,
    traffic: Vec<Traffic>,
}

impl Epee {
    fn emit_storage<S: Sink>(
        &self,
        storage: &Storage,
        sink: &mut S,
        warnings: &mut Warnings,
    ) -> Result<()> {
        sink.begin_item(&storage.name);
        sink.whole_source(&storage.bytes);
        // Tables and hexdumps show wire types anyway, so only output for programs takes the typed
        // form.
        let outcome = if self.options.is_typed && sink.audience() == Audience::Program {
            typed::storage(&storage.bytes, 0, sink, warnings)
        } else {
            let long_arrays = Some(&storage.long_arrays);
            let decode_options = DecodeOptions { long_arrays, ..self.decode_options(storage)? };
            decode::storage(&storage.bytes, 0, decode_options, sink, warnings)
        };
        outcome.map_err(|error| explain(error, &storage.bytes)).in_file(&storage.name)?;
        sink.end_item();
        Ok(())
    }

    /// The definition that the user selected, or else the one that the HTTP request path implies.
    fn decode_options<'s>(&'s self, storage: &'s Storage) -> Result<DecodeOptions<'s>> {
        if self.options.is_typed {
            return Ok(DecodeOptions::default());
        }
        let by_path = || builtin::find(storage.implied_message.as_ref()?)?.ok();
        Ok(select_definition(self.schema.as_ref(), self.options.message.as_deref())?
            .or_else(by_path)
            .unwrap_or_default())
    }

    fn emit_traffic(&mut self, sink: &mut impl Sink, warnings: &mut Warnings) -> Result<()> {
        let commands = Commands { schema: self.schema.as_ref() };
        commands.require_known(&self.options.tables)?;
        let mut records = RecordWriter::new(commands, &self.options, sink, warnings);
        for run in self.traffic.chunk_by_mut(|one, next| one.is_capture && next.is_capture) {
            match run {
                [Traffic { input, is_capture: false }] => {
                    levin::read_stream(input, &mut records).in_file(&input.name)?
                }
                files => capture::read(files.iter_mut().map(|file| &mut file.input), &mut records)?,
            }
        }
        Ok(())
    }
}

impl Document for Epee {
    const SHOWS_TYPES: bool = true;

    fn shape(&self) -> Shape {
        if self.traffic.is_empty() {
            Shape::of_values(self.storages.len())
        } else {
            Shape::Messages
        }
    }

    fn validate(&mut self) -> Result<bool> {
        for index in 0..self.storages.len() {
            let storage = &self.storages[index];
            self.storages[index].long_arrays =
                decode::find_long_arrays(&storage.bytes, self.decode_options(storage)?)
                    .map_err(|error| explain(error, &storage.bytes))
                    .in_file(&storage.name)?;
        }
        Ok(self.traffic.is_empty())
    }

    fn emit<S: Sink>(&mut self, sink: &mut S, warnings: &mut Warnings) -> Result<()> {
        self.storages.iter().try_for_each(|storage| self.emit_storage(storage, sink, warnings))?;
        self.emit_traffic(sink, warnings)
    }
}

/// Attaches the input to `error`, with a hint if the input was damaged by being saved as text.
fn explain(error: Error, bytes: &[u8]) -> Error {
    let was_text = memchr::memmem::find(bytes, "\u{fffd}".as_bytes()).is_some();
    let help = "it holds ef bf bd, so it was probably saved as text, which destroys bytes; save it \
         with `curl -o FILE`";
    error.with_excerpt(bytes).maybe_help(was_text.then(|| help.to_owned()))
}
