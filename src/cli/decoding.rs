//! The run that the five decoding subcommands share.

use clap::Args;

use super::console::{Console, Status};
use super::detect;
use super::view::OutputArgs;
use crate::diagnostic::{Result, Warnings};
use crate::formats::{Format, Open};
use crate::input::Input;
use crate::output::{self, View};
use crate::runtime::teardown;

/// A format's own options, which `decode FORMAT` and `decode diff FORMAT` both take.
pub(super) trait FormatArgs: Args + Sync {
    const FORMAT: Format;
    type Options: Open;

    /// Whether an option is given that only JSON shows, so that a terminal gets JSON too.
    fn prefers_json(&self) -> bool {
        false
    }

    /// The options, with the files that they name read.
    fn load(&self, view: View) -> Result<Self::Options>;

    /// Adds a schema that lies near the `first` input, if the format has such a custom.
    fn find_schema(
        &self,
        _options: &mut Self::Options,
        _first: Option<&Input>,
        _warnings: &mut Warnings,
    ) -> Result<()> {
        Ok(())
    }
}

/// Decodes `inputs` as the format that `args` belong to, and prints the result.
pub(super) fn run<A: FormatArgs>(
    args: &A,
    OutputArgs { output, layout }: &OutputArgs,
    inputs: impl FnOnce() -> anyhow::Result<Vec<Input>>,
    console: &Console,
    warnings: &mut Warnings,
) -> anyhow::Result<Status> {
    let view = layout.view(output.or(args.prefers_json().then_some(View::Json)), console);
    let mut options = args.load(view)?;
    let inputs = inputs()?;
    args.find_schema(&mut options, inputs.first(), warnings)?;
    let first_file = inputs.first().and_then(|input| input.path.clone());
    let with_hint = |error| detect::hint_at_other_format(error, first_file.as_deref(), A::FORMAT);
    let mut document = options.open(inputs, warnings).map_err(with_hint)?;
    let (screen, mut out) = (layout.screen(console), console.stdout(Status::Done));
    output::print(&mut document, view, screen, &mut out, warnings).map_err(with_hint)?;
    teardown::release(document);
    Ok(Status::Done)
}
