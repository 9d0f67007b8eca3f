//! The formats. Each knows its own bytes and nothing else: none prints, and none uses another.
//!
//! A format's `mod.rs` describes its bytes and lists its files. `docs/architecture.md` names the
//! files that all formats have in common.

pub(crate) mod detect;
pub(crate) mod discover;
pub(crate) mod encode;
pub(crate) mod epee;
pub(crate) mod near;
pub(crate) mod neo;
mod open;
pub(crate) mod psibase;
pub(crate) mod store;

pub(crate) use open::{Compile, Open};

use std::fmt;

use crate::diagnostic::{Findings, Result, Rule};
use crate::input::SchemaFile;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Epee,
    Near,
    Neo,
    Psibase,
    Store,
}

impl Format {
    pub(crate) const ALL: &[Format] =
        &[Format::Epee, Format::Near, Format::Neo, Format::Psibase, Format::Store];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Format::Epee => "epee",
            Format::Near => "near",
            Format::Neo => "neo",
            Format::Psibase => "psibase",
            Format::Store => "store",
        }
    }

    pub(crate) fn rules(self) -> &'static [&'static Rule] {
        match self {
            Format::Epee => epee::rules::ALL,
            Format::Near => near::rules::ALL,
            Format::Neo => neo::rules::ALL,
            Format::Psibase => psibase::rules::ALL,
            Format::Store => store::rules::ALL,
        }
    }

    /// Every fault of a schema and, given the `old` one, every change that breaks old data.
    /// It is an error if the old schema cannot be read. `source` is for NEAR's Rust contracts.
    pub(crate) fn check(
        self,
        file: &SchemaFile,
        old: Option<&SchemaFile>,
        source: &near::SourceOptions,
    ) -> Result<Findings> {
        match self {
            Format::Epee => epee::check(file, old),
            Format::Near => near::check(file, old, source),
            Format::Neo => neo::check(file, old),
            Format::Psibase => psibase::check(file, old),
            Format::Store => store::check(file, old),
        }
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
