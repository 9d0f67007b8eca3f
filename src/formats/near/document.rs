//! The entry point for decoding: reads the inputs and the schema, and hands the storage to the
//! decoder of the right SDK.

use super::dump::Dump;
use super::js::{self, Sdk};
use super::present::{Filtered, Layout, StateView};
use super::rust;
use super::schema::{Schema, SourceOptions};
use super::storage::Storage;
use crate::diagnostic::{Error, Locate, Result, Warnings};
use crate::event::{Document, DynSink, Shape, Sink, TableFilter};
use crate::formats::Open;
use crate::input::{Input, SchemaFile};

/// How to read, or write, a contract's state.
#[derive(Clone, Debug, Default)]
pub(crate) struct Options {
    pub(crate) schema: Option<SchemaFile>,
    pub(crate) source: SourceOptions,
    /// The class or Rust type of `STATE`, in place of the marked one.
    pub(crate) state_type: Option<String>,
    pub(crate) sdk: Option<Sdk>,
    /// The account whose state records are read or written.
    pub(crate) account: Option<String>,
    pub(crate) layout: Layout,
    pub(crate) tables: TableFilter,
}

impl Options {
    pub(super) fn load_schema(&self, warnings: &mut Warnings) -> Result<Option<Schema>> {
        if self.schema.is_none() && self.state_type.is_some() {
            return Err(Error::usage("--type needs a schema: give the contract's source with -s"));
        }
        self.schema
            .as_ref()
            .map(|file| Schema::load(file, &self.source, self.state_type.as_deref(), warnings))
            .transpose()
    }
}

impl Open for Options {
    fn open(self, inputs: Vec<Input>, warnings: &mut Warnings) -> Result<impl Document + use<>> {
        let schema = self.load_schema(warnings)?;
        let state_key = match &schema {
            Some(Schema::Rust(_)) if self.layout == Layout::Tagged => {
                return Err(Error::usage(
                    "--tagged is for JavaScript contracts, and the schema is Rust",
                ));
            }
            Some(Schema::Rust(schema)) => &schema.state_key[..],
            _ => js::STATE_KEY,
        };
        let mut dump = Dump::new(state_key, self.account.clone());
        for mut input in inputs {
            let is_state = |bytes: &[u8]| match &schema {
                Some(Schema::Rust(schema)) => rust::is_state(schema, bytes),
                _ => js::is_state(bytes),
            };
            dump.read(&mut input, is_state, warnings).in_file(&input.name)?;
        }
        dump.finish(warnings)?;
        Ok(Near { dump, schema, options: self })
    }
}

/// A contract's storage that has been read, and is ready to be shown.
struct Near {
    dump: Dump,
    schema: Option<Schema>,
    options: Options,
}

impl Document for Near {
    fn shape(&self) -> Shape {
        if self.options.layout == Layout::Records { Shape::Records } else { Shape::Value }
    }

    fn emit<S: Sink>(&mut self, sink: &mut S, warnings: &mut Warnings) -> Result<()> {
        if self.options.tables.keeps_all() {
            self.show(sink, warnings)
        } else {
            self.show(&mut DynSink(&mut Filtered::new(sink, &self.options.tables)), warnings)
        }
    }
}

impl Near {
    fn show(&self, sink: &mut impl Sink, warnings: &mut Warnings) -> Result<()> {
        let storage = Storage::of(&self.dump.parts)?;
        let Options { layout, sdk, ref tables, .. } = self.options;
        let view = StateView { storage: &storage, is_bare: self.dump.is_bare, layout, tables };
        match &self.schema {
            Some(Schema::Rust(schema)) => rust::show(view, schema, sink, warnings),
            Some(Schema::Js(schema)) => js::show(view, Some(schema), sdk, sink, warnings),
            None => js::show(view, None, sdk, sink, warnings),
        }
    }
}
