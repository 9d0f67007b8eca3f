//! The flags that say how a NEAR contract's Rust source is read, which `check` has too.

use std::path::PathBuf;

use clap::{Args, ValueHint};

use super::inputs;
use crate::diagnostic::Result;
use crate::formats::near::SourceOptions;
use crate::syntax::rust::Features;

#[derive(Args)]
pub(super) struct SourceArgs {
    /// The Cargo features that a Rust contract was built with
    #[arg(long, value_name = "A,B")]
    features: Vec<String>,
    /// The Rust contract was built without its default features
    #[arg(long)]
    no_default_features: bool,
    /// A Rust file with the types and keys that the contract's source does not tell
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    with: Option<PathBuf>,
}

impl SourceArgs {
    pub(super) fn load(&self) -> Result<SourceOptions> {
        // Cargo takes both commas and spaces between features.
        let names = self.features.iter().flat_map(|list| list.split([',', ' ']));
        let features = Features {
            named: names.filter(|name| !name.is_empty()).map(str::to_owned).collect(),
            omits_default: self.no_default_features,
            may_be_absent: false,
        };
        let with = self.with.as_deref().map(inputs::schema).transpose()?;
        Ok(SourceOptions { features, with, ..SourceOptions::default() })
    }
}
