//! Transcripts: lines `$ command`, each followed by what it prints.

use std::fs;
use std::ops::Range;
use std::path::Path;

use super::{is_updating, project_path};

pub struct Step<'a> {
    /// Without the prompt. It goes on to the next line after a `\` or a `|`.
    pub command: String,
    pub output: &'a [&'a str],
    /// The index of the command's first line in the file.
    line: usize,
    output_lines: Range<usize>,
}

/// The steps in one part of a file's lines. Blank lines between steps belong to none.
pub fn steps<'a>(lines: &'a [&'a str], part: Range<usize>) -> Vec<Step<'a>> {
    let prompts: Vec<usize> = part.clone().filter(|&at| lines[at].starts_with("$ ")).collect();
    let ends = prompts.iter().skip(1).chain([&part.end]);
    let step = |(&line, &end): (&usize, &usize)| {
        let last = (line..end).find(|&at| !lines[at].ends_with(['\\', '|'])).unwrap_or(end - 1);
        let last_output = (last..end).rfind(|&at| !lines[at].trim().is_empty()).unwrap_or(last);
        let output_lines = last + 1..last_output + 1;
        let command = lines[line..=last].join("\n")["$ ".len()..].to_owned();
        Step { command, output: &lines[output_lines.clone()], line, output_lines }
    };
    prompts.iter().zip(ends).map(step).collect()
}

/// Output as a transcript holds it: without blanks at the ends of lines, or blank lines at its end.
pub fn output_lines(text: &str) -> Vec<String> {
    text.trim_end().lines().map(|line| line.trim_end().to_owned()).collect()
}

/// A step, and what its command printed instead of its output.
pub struct Mismatch<'a> {
    pub step: Step<'a>,
    pub printed: Vec<String>,
}

/// Describes the mismatches of the file whose lines these are or, when updating, mends them.
pub fn report_or_rewrite(path: &Path, lines: &[&str], mismatches: &[Mismatch]) -> Vec<String> {
    if mismatches.is_empty() || !is_updating() {
        return mismatches.iter().map(|mismatch| describe(path, mismatch)).collect();
    }
    let mut lines = lines.to_vec();
    for Mismatch { step, printed } in mismatches.iter().rev() {
        lines.splice(step.output_lines.clone(), printed.iter().map(String::as_str));
    }
    fs::write(path, lines.join("\n") + "\n").unwrap();
    Vec::new()
}

fn describe(path: &Path, Mismatch { step, printed }: &Mismatch) -> String {
    format!(
        "{}:{}: $ {}\n--- expected\n{}\n--- printed (UPDATE_SNAPSHOTS=1 accepts it)\n{}",
        path.strip_prefix(project_path("")).unwrap().display(),
        step.line + 1,
        step.command,
        step.output.join("\n"),
        printed.join("\n"),
    )
}
