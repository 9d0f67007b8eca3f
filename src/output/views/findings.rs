//! The findings of `check`: as text, as JSON, as GitHub annotations and as SARIF.

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use serde_json::{Value, json};

use crate::diagnostic::{Finding, Place, Rule};
use crate::output::Screen;
use crate::output::screen::{is_dangerous, safe, safe_in_json};

/// A longer line, as in minified JSON, is pointed to and not quoted.
const MAX_QUOTED_LINE: usize = 2_000;

/// The path by which a service knows the file of a finding.
pub(crate) type PathOf<'p> = &'p dyn Fn(&Finding) -> String;

/// The findings in the manner of rustc, each followed by a blank line.
pub(crate) fn text(findings: &[Finding], screen: Screen) -> String {
    let renderer = if screen.has_color { Renderer::styled() } else { Renderer::plain() };
    let renderer = renderer.term_width(screen.width.unwrap_or(140));
    findings.iter().map(|finding| renderer.render(&[report(finding)]) + "\n\n").collect()
}

fn report(finding: &Finding) -> Group<'_> {
    let level = if finding.is_error() { Level::ERROR } else { Level::WARNING };
    let group = Group::with_title(level.primary_title(safe(&finding.message)).id(finding.rule.id));
    let path = safe(&finding.place.file.name);
    let group = match (finding.place.line_and_column(), quoted_line(&finding.place)) {
        (Some((line, _)), Some((source, marked))) => {
            let snippet = Snippet::source(source).line_start(line).path(path);
            group.element(snippet.annotation(AnnotationKind::Primary.span(marked)))
        }
        (Some((line, column)), None) => {
            group.element(Origin::path(path).line(line).char_column(column))
        }
        (None, _) => group.element(Origin::path(path)),
    };
    group.elements(finding.help.iter().map(|help| Level::HELP.message(safe(help))))
}

/// The line in which a place starts, safe to show, and the part of it that the place covers.
fn quoted_line(place: &Place) -> Option<(String, std::ops::Range<usize>)> {
    let (_, line_start) = place.file.line_of(place.span.start);
    // The end of a longer line is not sought, since that would be done for each of its findings.
    let rest = &place.file.text[line_start..];
    let line = rest[..rest.ceil_char_boundary(MAX_QUOTED_LINE + "\r\n".len())]
        .lines()
        .next()
        .filter(|line| line.len() <= MAX_QUOTED_LINE)?;
    // One character for another, so that columns stay right.
    let defused = |end: usize| {
        line[..line.len().min(end)].replace(|c| c != '\t' && is_dangerous(c), "\u{fffd}")
    };
    let marked =
        defused(place.span.start - line_start).len()..defused(place.span.end - line_start).len();
    Some((defused(line.len()), marked))
}

pub(crate) fn json(findings: &[Finding]) -> String {
    let object = |finding: &Finding| {
        let (line, column) = finding.place.line_and_column().unzip();
        json!({
            "file": finding.place.file.name,
            "line": line,
            "column": column,
            "severity": finding.rule.severity.name(),
            "rule": finding.rule.id,
            "message": message_with_help(finding),
        })
    };
    indented(&findings.iter().map(object).collect())
}

fn indented(document: &Value) -> String {
    let text = format!("{document:#}");
    text.lines().map(|line| safe_in_json(line).into_owned() + "\n").collect()
}

/// Workflow commands, which GitHub Actions shows beside the lines of a pull request.
pub(crate) fn github(findings: &[Finding], path_of: PathOf<'_>) -> String {
    // Line breaks are gone after `safe`, so no text can start a command of its own.
    let data = |text: &str| safe(text).replace('%', "%25").replace("##[", "## [");
    let property = |text: &str| data(text).replace(':', "%3A").replace(',', "%2C");
    let command = |finding: &Finding| {
        let position = finding
            .place
            .line_and_column()
            .map(|(line, column)| format!(",line={line},col={column}"));
        format!(
            "::{} file={}{},title={}::{}\n",
            finding.rule.severity.name(),
            property(&path_of(finding)),
            position.unwrap_or_default(),
            property(finding.rule.id),
            data(&message_with_help(finding)),
        )
    };
    findings.iter().map(command).collect()
}

/// A SARIF 2.1.0 log, for code scanning.
pub(crate) fn sarif(findings: &[Finding], path_of: PathOf<'_>) -> String {
    let mut rules: Vec<&Rule> = findings.iter().map(|finding| finding.rule).collect();
    rules.sort_by_key(|rule| rule.id);
    rules.dedup();
    let describe = |rule: &&Rule| {
        json!({
            "id": rule.id,
            "shortDescription": {"text": rule.summary},
            "defaultConfiguration": {"level": rule.severity.name()},
        })
    };
    let log = json!({
        "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
        "version": "2.1.0",
        "runs": [{
            "tool": {"driver": {
                "name": "decode",
                "version": env!("CARGO_PKG_VERSION"),
                "rules": rules.iter().map(describe).collect::<Value>(),
            }},
            "columnKind": "unicodeCodePoints",
            "results": findings.iter().map(|finding| sarif_result(finding, path_of)).collect::<Value>(),
        }],
    });
    indented(&log)
}

fn sarif_result(finding: &Finding, path_of: PathOf<'_>) -> Value {
    let mut location = json!({"artifactLocation": {"uri": uri(&path_of(finding))}});
    if let Some((line, column)) = finding.place.line_and_column() {
        location["region"] = json!({"startLine": line, "startColumn": column});
    }
    // In a SARIF message, `[text](target)` is a link.
    let text = safe(&message_with_help(finding)).replace("](", "\\](");
    json!({
        "ruleId": finding.rule.id,
        "level": finding.rule.severity.name(),
        "message": {"text": text},
        "locations": [{"physicalLocation": location}],
    })
}

fn uri(path: &str) -> String {
    let escape = |byte: u8| match byte {
        b'\\' if cfg!(windows) => "/".to_owned(),
        b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'/' | b'.' | b'-' | b'_' | b'~' => {
            char::from(byte).to_string()
        }
        _ => format!("%{byte:02X}"),
    };
    path.bytes().map(escape).collect()
}

fn message_with_help(finding: &Finding) -> String {
    match &finding.help {
        Some(help) => format!("{}; {help}", finding.message),
        None => finding.message.clone(),
    }
}
