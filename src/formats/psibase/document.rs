//! Opens the inputs with their schemas, as a `Document` that the outputs can print.

use super::catalog::{Catalog, Selector};
use super::decode::Decoder;
use super::dump::{self, Dump};
use super::names::AccountEncoding;
use super::types::TypeId;
use crate::diagnostic::wording::count;
use crate::diagnostic::{Error, Locate, Result, Span, Warnings};
use crate::event::{Discard, Document, DynSink, Scalar, Shape, Sink};
use crate::formats::Open;
use crate::input::{Input, SchemaFile};
use crate::json::Json;

/// How to read, or write, fracpack.
#[derive(Clone, Debug, Default)]
pub(crate) struct Options {
    pub(crate) schemas: Vec<SchemaFile>,
    pub(crate) selector: Option<Selector>,
    pub(crate) accounts: Option<AccountEncoding>,
}

impl Open for Options {
    fn open(self, inputs: Vec<Input>, warnings: &mut Warnings) -> Result<impl Document + use<>> {
        let mut catalog = Catalog::load(&self.schemas, self.accounts)?;
        // A JSON document needs no selector, so a bad one counts only when packed bytes turn up.
        let selected = catalog.select(self.selector.as_ref());
        let mut psibase =
            Psibase { catalog, selected: selected.clone().unwrap_or_default(), dumps: Vec::new() };
        for mut input in inputs {
            let decodes = |bytes: &[u8]| {
                selected.is_ok()
                    && psibase.emit_packed(bytes, &mut Discard, &mut Warnings::default()).is_ok()
            };
            let dump = dump::read(&mut input, warnings, decodes)?;
            match dump {
                Dump::Document(_) => {
                    psibase.catalog.add_built_in();
                }
                Dump::Packed(_) => {
                    selected.clone()?;
                }
            }
            psibase.dumps.push((input.name, dump));
        }
        Ok(psibase)
    }
}

struct Psibase {
    catalog: Catalog,
    /// The type of packed inputs. It is `None` for the result of an action that returns nothing.
    selected: Option<TypeId>,
    /// The name and the content of each input.
    dumps: Vec<(String, Dump)>,
}

impl Psibase {
    fn emit_packed(
        &self,
        bytes: &[u8],
        sink: &mut impl Sink,
        warnings: &mut Warnings,
    ) -> Result<()> {
        match self.selected {
            Some(id) => {
                Decoder::new(&self.catalog, sink, warnings).in_parallel().decode_all(id, bytes)?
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

    fn emit_document(
        &self,
        name: &str,
        text: &str,
        sink: &mut DynSink<'_>,
        warnings: &mut Warnings,
    ) -> Result<()> {
        if !Decoder::new(&self.catalog, sink, warnings).document(&Json::parse(text)?)? {
            warnings
                .add(format!("{name} holds no action or transaction, and is printed unchanged"));
        }
        Ok(())
    }
}

impl Document for Psibase {
    fn shape(&self) -> Shape {
        Shape::of_values(self.dumps.len())
    }

    fn validate(&mut self) -> Result<bool> {
        self.emit(&mut Discard, &mut Warnings::default()).map(|()| true)
    }

    fn emit<S: Sink>(&mut self, sink: &mut S, warnings: &mut Warnings) -> Result<()> {
        for (name, dump) in &self.dumps {
            sink.begin_item(name);
            match dump {
                Dump::Packed(bytes) => {
                    sink.whole_source(bytes);
                    self.emit_packed(bytes, sink, warnings).in_file(name)?
                }
                Dump::Document(text) => {
                    self.emit_document(name, text, &mut DynSink(sink), warnings).in_file(name)?
                }
            }
            sink.end_item();
        }
        Ok(())
    }
}
