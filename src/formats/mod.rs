//! The formats. Each knows its own bytes and nothing else: none prints, and none uses another.
//!
//! A format's `mod.rs` describes its bytes and lists its files. `docs/architecture.md` names the
//! files that all formats have in common.

mod check;
pub(crate) mod detect;
pub(crate) mod discover;
pub(crate) mod encode;
pub(crate) mod epee;
pub(crate) mod near;
pub(crate) mod neo;
mod open;
pub(crate) mod psibase;
pub(crate) mod store;

pub(crate) use check::format_to_check;
pub(crate) use open::{Compile, Open};

use std::fmt;

use crate::diagnostic::Rule;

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
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
