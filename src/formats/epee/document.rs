//! Opens the inputs as one `Document`, and hands each storage, stream or capture to its decoder.

use super::blob::{Blob, BlobKind};
use super::decode::{self, DecodeOptions};
use super::dump::{self, BareBlob, Dump, Storage, Traffic, Value};
use super::levin::{self, Commands, RecordWriter};
use super::options::{Options, select_definition};
use super::schema::Schema;
use super::{builtin, capture, recognize, typed};
use crate::diagnostic::{Error, Level, Locate, Result, Warnings};
use crate::event::{Audience, Document, DynSink, Shape, Sink};
use crate::formats::open::{Compile, Open};
use crate::input::Input;

/// The options with their schema compiled.
pub(crate) struct Compiled {
    pub(super) options: Options,
    pub(super) schema: Option<Schema>,
    stated_blob: Option<BlobKind>,
}

impl Compile for Options {
    type Compiled = Compiled;

    fn compile(self, _: &mut Warnings) -> Result<Compiled> {
        let schema = self.schema.as_ref().map(Schema::load).transpose()?;
        let stated_blob = self.stated_blob(schema.as_ref());
        if self.message.is_some() && stated_blob.is_none() {
            select_definition(schema.as_ref(), self.message.as_deref())?;
        }
        if self.is_typed && stated_blob.is_some() {
            return Err(Error::usage(
                "--typed cannot show a block or a transaction: a blob has no wire types",
            ));
        }
        Ok(Compiled { options: self, schema, stated_blob })
    }
}

impl Open for Compiled {
    fn open<'c>(
        &'c self,
        inputs: Vec<Input>,
        warnings: &mut Warnings,
    ) -> Result<impl Document + use<'c>> {
        let Compiled { options, schema, stated_blob } = self;
        let may_be_blob = !options.is_typed && options.message.is_none();
        let (mut values, mut traffic) = (Vec::new(), Vec::new());
        for input in inputs {
            let dump = match *stated_blob {
                Some(kind) => dump::read_blob(input, kind, warnings),
                None => dump::read(input, may_be_blob, warnings),
            };
            match dump? {
                Dump::Value(value) => values.push(value),
                Dump::Traffic(frames) => traffic.push(frames),
            }
        }
        if !traffic.is_empty() && !values.is_empty() {
            return Err(Error::usage("the inputs mix storages with Levin traffic")
                .help("decode them in separate calls"));
        }
        if !traffic.is_empty() && options.message.is_some() {
            return Err(Error::usage(
                "--message does not apply to Levin traffic: each frame names its own command",
            ));
        }
        if traffic.is_empty() && !options.tables.keeps_all() {
            return Err(Error::usage(
                "--table applies to Levin traffic; a storage is one value and has no tables",
            ));
        }
        Ok(Epee { schema: schema.as_ref(), options, values, traffic })
    }
}

/// The opened inputs. They are either all values or all Levin traffic.
struct Epee<'c> {
    schema: Option<&'c Schema>,
    options: &'c Options,
    values: Vec<Value>,
    traffic: Vec<Traffic>,
}

impl Epee<'_> {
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
            let long_arrays = storage.long_arrays.get();
            let decode_options = DecodeOptions {
                long_arrays,
                ..self.decode_options(storage, sink.audience(), warnings)?
            };
            decode::storage(&storage.bytes, 0, decode_options, sink, warnings)
        };
        outcome.map_err(|error| explain(error, &storage.bytes)).in_file(&storage.name)?;
        sink.end_item();
        Ok(())
    }

    /// The definition that the user selected, or else the one that an HTTP request's path implies,
    /// or else, where blobs are opened, that of the message which the storage seems to be.
    fn decode_options<'s>(
        &'s self,
        storage: &'s Storage,
        audience: Audience,
        warnings: &mut Warnings,
    ) -> Result<DecodeOptions<'s>> {
        if self.options.is_typed {
            return Ok(DecodeOptions::default());
        }
        let opening = self.options.opening(audience);
        let by_path = || builtin::find(storage.implied_message.as_ref()?)?.ok();
        let options = select_definition(self.schema, self.options.message.as_deref())?
            .or_else(by_path)
            .or_else(|| self.recognized(storage, opening?, warnings));
        Ok(DecodeOptions { opening, ..options.unwrap_or_default() })
    }

    /// The options for the message that `storage` seems to be. `level` is that of its misfits.
    fn recognized(
        &self,
        storage: &Storage,
        level: Level,
        warnings: &mut Warnings,
    ) -> Option<DecodeOptions<'static>> {
        let names = storage.recognized.get_or_init(|| recognize::messages(&storage.bytes));
        let options = builtin::find(names.first()?)?.ok()?;
        let subject =
            if self.values.len() > 1 { format!("{} is ", storage.name) } else { String::new() };
        warnings.note(format!("{subject}read as {}", names.join(" or ")));
        Some(DecodeOptions { is_lenient: true, is_unasked_guess: level == Level::Note, ..options })
    }

    fn emit_traffic(&mut self, sink: &mut impl Sink, warnings: &mut Warnings) -> Result<()> {
        let commands = Commands { schema: self.schema };
        commands.require_known(&self.options.tables)?;
        let mut records = RecordWriter::new(commands, self.options, sink, warnings);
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

impl Document for Epee<'_> {
    const SHOWS_TYPES: bool = true;

    fn shape(&self) -> Shape {
        if self.traffic.is_empty() { Shape::of_values(self.values.len()) } else { Shape::Messages }
    }

    fn validate(&mut self) -> Result<bool> {
        for value in &self.values {
            let storage = match value {
                Value::Storage(storage) => storage,
                Value::Blob(blob) => {
                    blob.parse()?;
                    continue;
                }
            };
            let options =
                self.decode_options(storage, Audience::Program, &mut Warnings::default())?;
            let found = decode::find_long_arrays(&storage.bytes, options);
            let found =
                found.map_err(|error| explain(error, &storage.bytes)).in_file(&storage.name)?;
            storage.long_arrays.get_or_init(|| found);
        }
        Ok(self.traffic.is_empty())
    }

    fn emit<S: Sink>(&mut self, sink: &mut S, warnings: &mut Warnings) -> Result<()> {
        for value in &self.values {
            match value {
                Value::Storage(storage) => self.emit_storage(storage, sink, warnings)?,
                Value::Blob(blob) => blob.emit(&mut DynSink(sink))?,
            }
        }
        self.emit_traffic(sink, warnings)
    }
}

impl BareBlob {
    fn parse(&self) -> Result<Blob<'_>> {
        Blob::parse(self.kind, &self.bytes).with_excerpt(&self.bytes).in_file(&self.name)
    }

    fn emit(&self, sink: &mut DynSink<'_>) -> Result<()> {
        sink.begin_item(&self.name);
        sink.whole_source(&self.bytes);
        match self.parse() {
            Ok(blob) => blob.emit(0, None, sink).map(|()| sink.end_item()),
            Err(error) => {
                if sink.audience() == Audience::Hexdump {
                    self.kind.emit_up_to_fault(&self.bytes, sink);
                }
                Err(error)
            }
        }
    }
}

/// Attaches the input to `error`, with a hint if the input was damaged by being saved as text.
fn explain(error: Error, bytes: &[u8]) -> Error {
    let was_text = memchr::memmem::find(bytes, "\u{fffd}".as_bytes()).is_some();
    let help = "it holds ef bf bd, so it was probably saved as text, which destroys bytes; save it \
         with `curl -o FILE`";
    error.with_excerpt(bytes).maybe_help(was_text.then(|| help.to_owned()))
}
