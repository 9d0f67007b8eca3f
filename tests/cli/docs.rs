//! The manual tells the truth: its examples print what it shows, its links lead somewhere, and it
//! lists every rule.

use std::fs;
use std::ops::Range;
use std::path::{Path, PathBuf};

use crate::support::shell::shell;
use crate::support::transcript::{Mismatch, output_lines, report_or_rewrite, steps};
use crate::support::{assert_no_faults, files_in, project_path, read_text, run};

fn pages() -> Vec<PathBuf> {
    [vec![project_path("README.md")], files_in(&project_path("docs"), "md")].concat()
}

/// Every block fenced as `console` is a transcript, in which a line `...` stands for any lines.
#[test]
fn examples_print_what_is_shown() {
    let (mut examples, mut faults) = (0, Vec::new());
    for page in pages() {
        let text = read_text(&page);
        let lines: Vec<&str> = text.lines().collect();
        let mut mismatches = Vec::new();
        for step in fenced_blocks(&lines, "console").flat_map(|block| steps(&lines, block)) {
            examples += 1;
            let printed = output_lines(&run(shell(&step.command), "").text());
            if !shows(step.output, &printed) {
                mismatches.push(Mismatch { step, printed });
            }
        }
        faults.extend(report_or_rewrite(&page, &lines, &mismatches));
    }
    assert_ne!(examples, 0, "the manual has no examples");
    assert_no_faults(&faults);
}

/// The lines inside each block whose opening fence has this info string.
fn fenced_blocks(lines: &[&str], info: &str) -> impl Iterator<Item = Range<usize>> {
    let is_fence = |at: &usize| lines[*at].starts_with("```");
    let fences: Vec<usize> = (0..lines.len()).filter(is_fence).collect();
    let blocks: Vec<Range<usize>> = fences
        .chunks_exact(2)
        .filter(|pair| lines[pair[0]].trim_matches(['`', ' ']) == info)
        .map(|pair| pair[0] + 1..pair[1])
        .collect();
    blocks.into_iter()
}

fn shows(shown: &[&str], printed: &[String]) -> bool {
    match shown.split_first() {
        None => printed.is_empty(),
        Some((first, rest)) if first.trim() == "..." => {
            (0..=printed.len()).any(|skipped| shows(rest, &printed[skipped..]))
        }
        Some((first, rest)) => {
            printed.first().is_some_and(|line| line == first.trim_end())
                && shows(rest, &printed[1..])
        }
    }
}

#[test]
fn only_dots_leave_lines_out() {
    let printed = output_lines("a\nb\nc\n");
    assert!(shows(&["a", "...", "c"], &printed));
    assert!(shows(&["...", "a", "b ", "c", "..."], &printed));
    assert!(!shows(&["a", "b"], &printed));
    assert!(!shows(&["...", "b"], &printed));
    assert!(!shows(&["a", "...", "d", "..."], &printed));
}

#[test]
fn every_rule_is_listed() {
    let page = read_text(&project_path("docs/check.md"));
    let words: Vec<&str> =
        page.split(|next: char| !next.is_alphanumeric() && !"/-".contains(next)).collect();
    let mut faults = Vec::new();
    let formats = fs::read_dir(project_path("src/formats")).unwrap().map(|it| it.unwrap().path());
    for folder in formats.filter(|path| path.is_dir()).chain([project_path("src/cli/check")]) {
        let source = read_text(&folder.join("rules.rs"));
        let prefix = format!("{}/", folder.file_name().unwrap().display());
        let ids: Vec<&str> = source.split('"').filter(|text| text.starts_with(&prefix)).collect();
        assert!(!ids.is_empty(), "no rule starts with {prefix}");
        let unlisted = ids.into_iter().filter(|id| !words.contains(id));
        faults.extend(unlisted.map(|id| format!("docs/check.md lacks {id}")));
    }
    assert_no_faults(&faults);
}

#[test]
fn relative_links_resolve() {
    let (mut links, mut faults) = (0, Vec::new());
    for page in pages() {
        for line in prose(&read_text(&page)) {
            for target in link_targets(line).filter(|target| !target.contains(':')) {
                links += 1;
                if !resolves(&page, target) {
                    faults.push(format!("{}: {target} leads nowhere", page.display()));
                }
            }
        }
    }
    assert_ne!(links, 0, "the manual has no relative links");
    assert_no_faults(&faults);
}

/// The lines outside fenced blocks.
fn prose(page: &str) -> impl Iterator<Item = &str> {
    page.split("\n```").step_by(2).flat_map(str::lines)
}

fn link_targets(line: &str) -> impl Iterator<Item = &str> {
    let outside_code = line.split('`').step_by(2);
    outside_code.flat_map(|text| text.split("](").skip(1)).filter_map(|it| it.split(')').next())
}

fn resolves(page: &Path, target: &str) -> bool {
    let (file, fragment) = target.split_once('#').unwrap_or((target, ""));
    let file = if file.is_empty() { page.to_owned() } else { page.parent().unwrap().join(file) };
    let has_heading = || prose(&read_text(&file)).filter_map(anchor).any(|it| it == fragment);
    file.exists() && (fragment.is_empty() || has_heading())
}

/// The fragment by which GitHub links to this line, if it is a heading.
fn anchor(line: &str) -> Option<String> {
    let mut heading = line.strip_prefix('#')?.trim_start_matches('#').trim().to_lowercase();
    heading.retain(|character| character.is_alphanumeric() || " -_".contains(character));
    Some(heading.replace(' ', "-"))
}
