//! Prints what a run of `check` has found.

use std::path::Path;

use clap::ValueEnum;

use super::{Outcome, paths, rules};
use crate::cli::console::{Console, Status};
use crate::diagnostic::wording::count;
use crate::diagnostic::{Finding, Level};
use crate::output::Writer;
use crate::output::views::findings;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum Output {
    Text,
    Json,
    Github,
    Sarif,
}

/// Prints the findings, the summary and the failures, and returns the exit status.
pub(super) fn print(outcome: Outcome, output: Output, console: &Console) -> Status {
    let found = outcome.findings.into_sorted();
    let is_rejected = found.iter().any(|finding| finding.is_error() || console.is_strict);
    let status = if is_rejected { Status::Rejected } else { Status::Done };

    if outcome.checked > 0 || !found.is_empty() {
        let text = match output {
            Output::Text => findings::text(&found, console.out),
            Output::Json => findings::json(&found),
            Output::Github => findings::github(&found, &path_in_repository),
            Output::Sarif => findings::sarif(&found, &path_in_repository),
        };
        console.stdout(status).write(text.as_bytes());
        if matches!(output, Output::Text | Output::Github) {
            for note in &outcome.notes {
                console.say(Level::Note, &format!("checked {note}"));
            }
            console.say(Level::Note, &summary(&found, outcome.checked));
        }
    }
    let failures = outcome.failures.into_iter();
    failures.map(|error| console.report(&error.into())).fold(status, Status::max)
}

fn summary(found: &[Finding], files: usize) -> String {
    let errors = found.iter().filter(|finding| finding.is_error()).count();
    let (errors, warnings) = (count(errors, "error"), count(found.len() - errors, "warning"));
    format!("checked {}: {errors}, {warnings}", count(files, "file"))
}

/// GitHub knows a file by its path from the top of the repository, wherever the command ran.
fn path_in_repository(finding: &Finding) -> String {
    let name = &finding.place.file.name;
    // An entry of a package is named `PACKAGE!ENTRY`. A pipe's name is no path at all.
    let ends = name.match_indices('!').map(|(at, _)| at).chain([name.len()]);
    let mut splits = ends.rev().map(|end| name.split_at(end));
    splits
        .find(|(file, _)| Path::new(file).is_file() || finding.rule == rules::SCHEMA_REMOVED)
        .and_then(|(file, entry)| Some(paths::from_repository(Path::new(file))? + entry))
        .unwrap_or_else(|| name.clone())
}
