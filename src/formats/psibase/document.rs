//! Opens the inputs with their schemas, as a `Document` that the outputs can print.

use std::sync::{Mutex, OnceLock};

use super::catalog::{Catalog, Selector};
use super::decode::{Decoder, DecoderCache};
use super::dump::{self, Documents, Dump};
use super::names::AccountEncoding;
use super::snapshot::{Snapshot, is_snapshot};
use super::types::TypeId;
use crate::diagnostic::wording::count;
use crate::diagnostic::{Error, Locate, Part, Result, Span, Warnings};
use crate::event::{Discard, Document, DynSink, Scalar, Shape, Sink, TableFilter};
use crate::formats::open::{Compile, Open};
use crate::input::{Input, SchemaFile};
use crate::json::Json;

/// How to read, or write, fracpack.
#[derive(Clone, Debug, Default)]
pub(crate) struct Options {
    pub(crate) schemas: Vec<SchemaFile>,
    pub(crate) selector: Option<Selector>,
    pub(crate) accounts: Option<AccountEncoding>,
    /// The tables of a snapshot that are kept.
    pub(crate) tables: TableFilter,
    /// Whether the entries of a snapshot's secondary indexes become records too.
    pub(crate) shows_indexes: bool,
}

/// The options with their schemas compiled, and their selector looked up.
pub(crate) struct Compiled {
    options: Options,
    pub(super) catalog: Catalog,
    /// A copy of `catalog` with the built-in types, made when a JSON document first needs them.
    extended_catalog: OnceLock<Catalog>,
    /// The type of packed inputs. It is `None` for the result of an action that returns nothing.
    /// A JSON document needs no selector, so an error counts only if there are packed bytes.
    pub(super) selected: Result<Option<TypeId>>,
    /// Kept from one packed value to the next, since a column of them repeats its names.
    cache: Mutex<DecoderCache>,
}

impl Compile for Options {
    type Compiled = Compiled;

    fn compile(self, warnings: &mut Warnings) -> Result<Compiled> {
        let mut catalog = Catalog::load(&self.schemas, self.accounts, warnings)?;
        let selected = catalog.select(self.selector.as_ref());
        Ok(Compiled {
            options: self,
            catalog,
            extended_catalog: OnceLock::new(),
            selected,
            cache: Mutex::default(),
        })
    }
}

impl Open for Compiled {
    fn open<'c>(
        &'c self,
        inputs: Vec<Input>,
        warnings: &mut Warnings,
    ) -> Result<impl Document + use<'c>> {
        let options = &self.options;
        let has_selector = options.selector.is_some();
        let decodes = |bytes: &[u8]| match has_selector {
            true => self.emit_packed(bytes, &mut Discard, &mut Warnings::default()).is_ok(),
            false => is_snapshot(bytes),
        };
        let (mut dumps, mut snapshots) = (Vec::with_capacity(inputs.len()), Vec::new());
        for mut input in inputs {
            let dump = dump::read(&mut input, has_selector, warnings, decodes)?;
            if matches!(&dump, Dump::Json(documents) if documents.has_schema) {
                // The shell turns `-s *.json` into one schema and many inputs.
                let name = &input.name;
                warnings.add(format!(
                    "{name} is a schema, but is given as an input; each schema needs its own -s"
                ));
            }
            match dump {
                Dump::Packed(bytes) if !has_selector && is_snapshot(&bytes) => {
                    snapshots.push((input.name, bytes));
                }
                dump => dumps.push((input.name, dump)),
            }
        }
        let snapshots = match (dumps.first(), snapshots.first()) {
            (Some((other, _)), Some((snapshot, _))) => {
                let message = format!("{snapshot} is a snapshot, but {other} is not");
                return Err(Error::usage(message).help("decode them in two calls"));
            }
            (Some((other, _)), None) if !options.tables.keeps_all() || options.shows_indexes => {
                let message = format!("--table and --indexes need a snapshot, and {other} is none");
                return Err(Error::usage(message).help("to decode one packed row, give --row"));
            }
            (Some(_), None) => Vec::new(),
            (None, _) => Snapshot::open_all(snapshots, options, warnings)?,
        };
        if dumps.iter().any(|(_, dump)| matches!(dump, Dump::Packed(_))) {
            self.selected.clone()?;
        }
        Ok(Psibase { compiled: self, dumps, snapshots })
    }
}

impl Compiled {
    fn catalog_with_built_in(&self) -> &Catalog {
        if self.catalog.has_built_in() {
            return &self.catalog;
        }
        self.extended_catalog.get_or_init(|| {
            let mut catalog = self.catalog.clone();
            catalog.add_built_in();
            catalog
        })
    }

    fn emit_packed(
        &self,
        bytes: &[u8],
        sink: &mut impl Sink,
        warnings: &mut Warnings,
    ) -> Result<()> {
        match self.selected.clone()? {
            Some(id) => {
                let mut decoder = Decoder::new(&self.catalog, sink, warnings).in_parallel();
                // A thread that finds the cache in use fills one of its own.
                let mut cache = self.cache.try_lock().ok();
                cache.iter_mut().for_each(|cache| decoder.swap_cache(cache));
                let outcome = decoder.decode_all(id, bytes);
                cache.iter_mut().for_each(|cache| decoder.swap_cache(cache));
                outcome?;
            }
            None if bytes.is_empty() => sink.derived(Scalar::Null),
            None => {
                let error = Error::invalid("the action has no result")
                    .expected("no bytes", count(bytes.len(), "byte"));
                return Err(error.at(Span::at(0, bytes.len())).with_excerpt(bytes));
            }
        }
        Ok(())
    }

    /// Emits each document as an item of its own.
    fn emit_documents(
        &self,
        name: &str,
        documents: &Documents,
        sink: &mut DynSink<'_>,
        warnings: &mut Warnings,
    ) -> Result<()> {
        let (catalog, mut has_action) = (self.catalog_with_built_in(), false);
        let mut part = Part::default();
        for (document, number) in Json::parse_each(&documents.text).zip(1_usize..) {
            part.begin(name, "document", number);
            let (title, of_document) = match documents.count {
                1 => (name, &mut *warnings),
                _ => (&*part.name, &mut part.warnings),
            };
            sink.begin_item(title);
            let outcome =
                Decoder::new(catalog, sink, of_document).document(&document?).in_file(title);
            part.pass_on_warnings(warnings);
            has_action |= outcome?;
            sink.end_item();
        }
        if !has_action && !documents.has_schema {
            warnings
                .add(format!("{name} holds no action or transaction, and is printed unchanged"));
        }
        Ok(())
    }
}

struct Psibase<'c> {
    compiled: &'c Compiled,
    /// The name and the content of each input.
    dumps: Vec<(String, Dump)>,
    /// The inputs, in place of `dumps`, if they are snapshots.
    snapshots: Vec<Snapshot>,
}

impl Document for Psibase<'_> {
    fn shape(&self) -> Shape {
        if !self.snapshots.is_empty() {
            return Shape::Records;
        }
        let values = |(_, dump): &(_, Dump)| match dump {
            Dump::Json(documents) => documents.count,
            Dump::Packed(_) => 1,
        };
        Shape::of_values(self.dumps.iter().map(values).sum())
    }

    fn validate(&mut self) -> Result<bool> {
        // A snapshot's records are small, so each can be kept back until it is whole.
        if !self.snapshots.is_empty() {
            return Ok(false);
        }
        self.emit(&mut Discard, &mut Warnings::default()).map(|()| true)
    }

    fn emit<S: Sink>(&mut self, sink: &mut S, warnings: &mut Warnings) -> Result<()> {
        for snapshot in &self.snapshots {
            snapshot.emit_records(sink, warnings)?;
        }
        for (name, dump) in &self.dumps {
            match dump {
                Dump::Packed(bytes) => {
                    sink.begin_item(name);
                    sink.whole_source(bytes);
                    self.compiled.emit_packed(bytes, sink, warnings).in_file(name)?;
                    sink.end_item();
                }
                Dump::Json(documents) => {
                    self.compiled.emit_documents(name, documents, &mut DynSink(sink), warnings)?
                }
            }
        }
        Ok(())
    }
}
