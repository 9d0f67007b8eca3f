//! The run that the five decoding subcommands share.

use clap::Args;

use super::console::{Console, Status};
use super::view::OutputArgs;
use super::{browse, detect};
use crate::diagnostic::wording::count;
use crate::diagnostic::{Error, Result, Warnings};
use crate::event::{Document, Lines};
use crate::formats::{Compile, Format, Open};
use crate::input::Input;
use crate::output::{View, views};
use crate::runtime::teardown;

/// A format's own options, which `decode FORMAT` and `decode diff FORMAT` both take.
pub(super) trait FormatArgs: Args + Sync {
    const FORMAT: Format;
    type Options: Compile;

    /// Whether an option is given that only JSON shows, so that a terminal gets JSON too.
    fn prefers_json(&self) -> bool {
        false
    }

    /// The options, with the files that they name read.
    fn load(&self, view: View) -> Result<Self::Options>;

    /// Settles what the options left open, such as a schema that lies near the `first` input, once
    /// that input and the view are known.
    fn complete(
        &self,
        _options: &mut Self::Options,
        _first: Option<&Input>,
        _view: View,
        _warnings: &mut Warnings,
    ) -> Result<()> {
        Ok(())
    }
}

/// Decodes `inputs` as the format that `args` belong to, and prints the result.
pub(super) fn run<A: FormatArgs>(
    args: &A,
    output: &OutputArgs,
    inputs: impl FnOnce() -> anyhow::Result<Vec<Input>>,
    console: &Console,
    warnings: &mut Warnings,
) -> anyhow::Result<Status> {
    let view = view(args, output, console)?;
    let mut options = args.load(output.decoded_for(view)?)?;
    let mut inputs = inputs()?;
    inputs.iter_mut().for_each(|input| input.is_kept_long = view == View::Browse);
    args.complete(&mut options, inputs.first(), view, warnings)?;
    let first_file = inputs.first().and_then(|input| input.path.as_deref());
    let with_hint = |error| detect::hint_at_other_format(error, first_file, A::FORMAT);
    let compiled = options.compile(warnings).map_err(with_hint)?;
    if inputs.iter().any(|input| input.has_lines) {
        return print_lines(&compiled, inputs, view, output, console, warnings);
    }
    let outcome = print(A::FORMAT, &compiled, inputs, view, output, console, warnings);
    teardown::release(compiled);
    outcome
}

/// Like [`run`], for what `fetch` gets from a node. That can take long and be paid for, so the
/// options and the schemas are checked before it. `fetch` may note in the options what it has left
/// out.
pub(super) fn run_on_fetched<A: FormatArgs>(
    args: &A,
    output: &OutputArgs,
    fetch: impl FnOnce(&mut <A::Options as Compile>::Compiled, &mut Warnings) -> anyhow::Result<Input>,
    console: &Console,
    warnings: &mut Warnings,
) -> anyhow::Result<Status> {
    let view = view(args, output, console)?;
    let mut options = args.load(output.decoded_for(view)?)?;
    args.complete(&mut options, None, view, warnings)?;
    let mut compiled = options.compile(warnings)?;
    let replies = fetch(&mut compiled, warnings)?;
    print(A::FORMAT, &compiled, vec![replies], view, output, console, warnings)
}

fn view(args: &impl FormatArgs, output: &OutputArgs, console: &Console) -> Result<View> {
    let chosen = output.chosen(console)?.or(args.prefers_json().then_some(View::Json));
    Ok(output.layout.view(chosen, console))
}

fn print(
    format: Format,
    compiled: &impl Open,
    inputs: Vec<Input>,
    view: View,
    output: &OutputArgs,
    console: &Console,
    warnings: &mut Warnings,
) -> anyhow::Result<Status> {
    let first_file = inputs.first().and_then(|input| input.path.clone());
    let with_hint = |error| detect::hint_at_other_format(error, first_file.as_deref(), format);
    let mut document = compiled.open(inputs, warnings).map_err(with_hint)?;
    print_document(&mut document, view, output, console, warnings).map_err(with_hint)?;
    teardown::release(document);
    Ok(Status::Done)
}

fn print_document(
    document: &mut impl Document,
    view: View,
    output: &OutputArgs,
    console: &Console,
    warnings: &mut Warnings,
) -> Result<()> {
    if view == View::Browse {
        return browse::run(document, console, warnings);
    }
    let print = if output.sizes { views::print_sizes } else { views::print };
    print(
        document,
        view,
        output.layout.screen(console),
        &mut console.stdout(Status::Done),
        warnings,
    )
}

/// Like [`print`], where each line of `inputs` is an input of its own.
fn print_lines(
    compiled: &impl Open,
    inputs: Vec<Input>,
    view: View,
    output: &OutputArgs,
    console: &Console,
    warnings: &mut Warnings,
) -> anyhow::Result<Status> {
    teardown::free_as_usual();
    let open = |input, warnings: &mut _| compiled.open(vec![input], warnings);
    let report = |error: &_| console.report_and_go_on(error);
    let mut lines = Lines::new(inputs, &open, &report);
    if output.sizes || !view.is_one_json_document() && view != View::JsonLines {
        lines.settle_shape()?;
    }
    print_document(&mut lines, view, output, console, warnings)?;
    if lines.failures > 0 {
        let all = count(lines.count, "line");
        return Err(Error::invalid(format!("{} of {all} failed", lines.failures)).into());
    }
    Ok(Status::Done)
}
