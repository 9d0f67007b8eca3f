//! Prints what a run of `check` has found.

use std::path::Path;

use clap::ValueEnum;

use super::{Outcome, paths, rules};
use crate::cli::console::{Console, Status};
use crate::diagnostic::wording::count;
use crate::diagnostic::{Finding, Level, SourceFile};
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
            Output::Github => findings::github(&on_files(&found), &path_in_repository),
            Output::Sarif => findings::sarif(&on_files(&found), &path_in_repository),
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

/// GitHub can only mark a file, so a finding in `PACKAGE!ENTRY` moves to the package, and its
/// message tells where in there it is.
fn on_files(found: &[Finding]) -> Vec<Finding> {
    let on_file = |finding: &Finding| {
        let (mut place, mut message) = (finding.place.clone(), finding.message.clone());
        if let Some((package, entry)) = package_and_entry(finding) {
            let position =
                place.line_and_column().map(|(line, column)| format!(":{line}:{column}"));
            message = format!("{entry}{}: {message}", position.unwrap_or_default());
            place = SourceFile::derived(package, "").start();
        }
        Finding { rule: finding.rule, place, message, help: finding.help.clone() }
    };
    found.iter().map(on_file).collect()
}

fn package_and_entry(finding: &Finding) -> Option<(&str, &str)> {
    let name = &finding.place.file.name;
    let mut splits = name.rmatch_indices('!').map(|(at, _)| (&name[..at], &name[at + 1..]));
    splits.find(|(package, _)| !names_file(finding) && Path::new(package).is_file())
}

/// Whether a finding's place is a path, as those of an entry and of a pipe are not.
fn names_file(finding: &Finding) -> bool {
    Path::new(&finding.place.file.name).is_file() || finding.rule == rules::SCHEMA_REMOVED
}

/// GitHub knows a file by its path from the top of the repository, wherever the command ran.
fn path_in_repository(finding: &Finding) -> String {
    let name = &finding.place.file.name;
    let path = names_file(finding).then(|| paths::from_repository(Path::new(name)));
    path.flatten().unwrap_or_else(|| name.clone())
}
