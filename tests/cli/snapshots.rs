//! Whole screens, compared with the transcripts in `testdata/snapshots/`.

use std::path::Path;

use crate::support::shell::shell;
use crate::support::transcript::{Mismatch, output_lines, report_or_rewrite, steps};
use crate::support::{assert_no_faults, files_in, project_path, read_text, run};

#[test]
fn screens_are_unchanged() {
    let files = files_in(&project_path("testdata/snapshots"), "txt");
    assert_no_faults(&files.iter().flat_map(|file| faults_of(file)).collect::<Vec<_>>());
}

fn faults_of(file: &Path) -> Vec<String> {
    let text = read_text(file);
    let lines: Vec<&str> = text.lines().collect();
    let steps = steps(&lines, 0..lines.len());
    assert!(!steps.is_empty(), "{} holds no command", file.display());
    let mismatches: Vec<Mismatch> = steps
        .into_iter()
        .map(|step| Mismatch { printed: screen(&step.command), step })
        .filter(|Mismatch { step, printed }| step.output != printed)
        .collect();
    report_or_rewrite(file, &lines, &mismatches)
}

fn screen(command: &str) -> Vec<String> {
    let outcome = run(shell(command), "");
    let mut lines = output_lines(&outcome.text().replace('\x1b', "␛"));
    match outcome.status.expect("a signal ended the shell") {
        0 => {}
        status => lines.push(format!("[exit status {status}]")),
    }
    lines
}
