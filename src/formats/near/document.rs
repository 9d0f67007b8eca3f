//! The entry point for decoding: reads the inputs and the schema, and hands the storage to the
//! decoder of the right SDK.

use std::collections::BTreeSet;

use super::dump::Dump;
use super::js::{self, Sdk};
use super::part::{Asked, Need, Part, keyed_table};
use super::present::{Filtered, Layout, StateView};
use super::rust;
use super::schema::{Schema, SourceOptions};
use super::storage::Storage;
use crate::diagnostic::{Error, Locate, Result, Warnings};
use crate::event::{Discard, Document, DynSink, Shape, Sink, TableFilter};
use crate::formats::open::{Compile, Open};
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
    /// The keys of the entries to keep, as they were typed.
    pub(crate) keys: Vec<String>,
}

impl Options {
    fn load_schema(&self, warnings: &mut Warnings) -> Result<Option<Schema>> {
        Schema::load(self.schema.as_ref(), &self.source, self.state_type.as_deref(), warnings)
    }
}

/// The options with their schema compiled.
pub(crate) struct Compiled {
    pub(super) options: Options,
    pub(super) schema: Option<Schema>,
    /// Whether the input has only what the tables and keys need, as after a small fetch.
    pub(super) is_partial: bool,
}

impl Compile for Options {
    type Compiled = Compiled;

    fn compile(self, warnings: &mut Warnings) -> Result<Compiled> {
        if !self.keys.is_empty() {
            keyed_table(&self.tables)?;
        }
        let schema = self.load_schema(warnings)?;
        if matches!(schema, Some(Schema::Rust(_))) && self.layout == Layout::Tagged {
            return Err(Error::usage(
                "--tagged is for JavaScript contracts, and the schema is Rust",
            ));
        }
        Ok(Compiled { options: self, schema, is_partial: false })
    }
}

impl Open for Compiled {
    fn open<'c>(
        &'c self,
        inputs: Vec<Input>,
        warnings: &mut Warnings,
    ) -> Result<impl Document + use<'c>> {
        let mut near = Near::new(self);
        for mut input in inputs {
            let is_state = |bytes: &[u8]| match &self.schema {
                Some(Schema::Rust(schema)) => rust::is_state(schema, bytes),
                _ => js::is_state(bytes),
            };
            near.dump.read(&mut input, is_state, warnings).in_file(&input.name)?;
        }
        near.dump.finish(warnings)?;
        if !self.is_partial {
            near.dump.warn_of_missing_pages(warnings);
        }
        if near.dump.is_bare && !self.options.keys.is_empty() {
            return Err(Error::usage("--key needs a collection's entries, and the input has none")
                .help("it is the value of STATE alone; give a reply to view_state, or use --rpc"));
        }
        Ok(near)
    }
}

/// A contract's storage that has been read, and is ready to be shown.
pub(super) struct Near<'c> {
    dump: Dump,
    compiled: &'c Compiled,
}

impl Document for Near<'_> {
    fn shape(&self) -> Shape {
        if self.compiled.options.layout == Layout::Records { Shape::Records } else { Shape::Value }
    }

    fn emit<S: Sink>(&mut self, sink: &mut S, warnings: &mut Warnings) -> Result<()> {
        let Compiled { options: Options { tables, keys, .. }, is_partial, .. } = self.compiled;
        if tables.keeps_all() {
            return self.show(None, sink, warnings);
        }
        let part = (*is_partial || !keys.is_empty()).then(|| Part::new(tables, keys, None));
        self.show(part.as_ref(), &mut DynSink(&mut Filtered::new(sink, tables)), warnings)
    }
}

impl<'c> Near<'c> {
    /// Starts with no keys at all.
    pub(super) fn new(compiled: &'c Compiled) -> Self {
        let state_key = match &compiled.schema {
            Some(Schema::Rust(schema)) => &schema.state_key[..],
            _ => js::STATE_KEY,
        };
        Near { dump: Dump::new(state_key, compiled.options.account.clone()), compiled }
    }

    /// Adds a node's reply to `view_state`.
    pub(super) fn add_page(&mut self, reply: &[u8]) -> Result<()> {
        self.dump.read_container(reply, |_| false).map(drop)
    }

    /// What the wanted tables and keys are known to need, beyond what a node was `asked` for.
    pub(super) fn lacking(&self, asked: &Asked) -> BTreeSet<Need> {
        let Options { tables, keys, .. } = &self.compiled.options;
        let part = Part::new(tables, keys, Some(asked));
        if !part.lacks(Need::Key(self.dump.state_key.clone())) {
            // A fault may come from what is still lacking. One that stays is met again, and
            // reported, when the result is shown.
            let _ = self.show(Some(&part), &mut DynSink(&mut Discard), &mut Warnings::default());
        }
        part.into_lacking()
    }

    fn show(
        &self,
        part: Option<&Part<'_>>,
        sink: &mut impl Sink,
        warnings: &mut Warnings,
    ) -> Result<()> {
        let storage = Storage::of(&self.dump.parts)?;
        let Options { layout, sdk, ref tables, .. } = self.compiled.options;
        let view =
            StateView { storage: &storage, is_bare: self.dump.is_bare, layout, tables, part };
        match &self.compiled.schema {
            Some(Schema::Rust(schema)) => rust::show(view, schema, sink, warnings),
            Some(Schema::Js(schema)) => js::show(view, Some(schema), sdk, sink, warnings),
            None => js::show(view, None, sdk, sink, warnings),
        }
    }
}
