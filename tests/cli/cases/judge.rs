//! Whether a run gave what its case expects.

use std::path::Path;

use super::case::{Case, read_unpacked};
use crate::support::{Json, Outcome};

type Verdict = Result<(), String>;

pub fn judge(case: &Case, folder: &Path, outcome: &Outcome) -> Verdict {
    judge_status(case, outcome)?;
    judge_messages(case, &outcome.stderr)?;
    judge_output(case, folder, &outcome.text())
}

fn judge_status(case: &Case, Outcome { status, stdout, stderr }: &Outcome) -> Verdict {
    let expected = case.exit.unwrap_or(0);
    if *status != Some(expected) {
        return Err(format!("expected exit status {expected}, found {status:?}: {stderr}"));
    }
    if expected != 0 && stdout.trim_ascii().is_empty() && stderr.trim().is_empty() {
        return Err("it failed without a message".to_owned());
    }
    Ok(())
}

fn judge_messages(case: &Case, stderr: &str) -> Verdict {
    if case.quiet && !stderr.is_empty() {
        return Err(format!("standard error is not empty: {stderr}"));
    }
    let said = stderr.to_lowercase();
    match case.stderr_has.iter().find(|words| !said.contains(&words.to_lowercase())) {
        Some(words) => Err(format!("standard error lacks {words:?}: {stderr}")),
        None => Ok(()),
    }
}

fn judge_output(case: &Case, folder: &Path, stdout: &str) -> Verdict {
    if let Some(expected) = case.stdout.as_ref().filter(|text| text.trim() != stdout.trim()) {
        return Err(format!("expected {expected:?}, found {stdout:?}"));
    }
    if let Some(expected) = &case.json {
        compare(case, expected.get(), Json::parse(stdout)?)?;
    }
    if let Some(path) = &case.json_path {
        let expected = String::from_utf8(read_unpacked(&folder.join(path))).unwrap();
        compare(case, &expected, Json::parse(stdout)?)?;
    }
    if let Some(expected) = &case.jsonl {
        let lines = stdout.lines().map(Json::parse).collect::<Result<_, _>>()?;
        compare(case, expected.get(), Json::Array(lines))?;
    }
    case.contains.iter().flatten().try_for_each(|part| find_element(part.get(), stdout))
}

fn compare(case: &Case, expected: &str, mut found: Json) -> Verdict {
    let mut expected = Json::parse(expected)?;
    if let (true, Json::Array(expected), Json::Array(found)) =
        (case.unordered, &mut expected, &mut found)
    {
        expected.sort();
        found.sort();
    }
    expected.difference(&found).map_or(Ok(()), |difference| Err(format!("output{difference}")))
}

fn find_element(part: &str, stdout: &str) -> Verdict {
    let members = Json::parse(part)?;
    match Json::parse(stdout)? {
        Json::Array(elements) if elements.iter().any(|it| it.has_members_of(&members)) => Ok(()),
        _ => Err(format!("no element agrees with {part} in:\n{stdout}")),
    }
}

#[test]
fn each_expectation_can_fail() {
    let outcome =
        Outcome { status: Some(0), stdout: br#"[{"a":1},2]"#.to_vec(), stderr: "warning".into() };
    for expectation in [
        r#""exit": 1"#,
        r#""stdout": "[]""#,
        r#""json": null"#,
        r#""json": [2, {"a": 1}]"#,
        r#""json": [2, {"a": 2}], "unordered": true"#,
        r#""jsonl": [{"a": 1}, 2]"#,
        r#""contains": [{"a": 2}]"#,
        r#""stderr_has": ["error"]"#,
        r#""quiet": true"#,
    ] {
        let line = format!(r#"{{"name": "n", "source": "s", "args": [], {expectation}}}"#);
        let verdict = judge(&Case::parse(&line).unwrap(), Path::new(""), &outcome);
        assert!(verdict.is_err(), "{expectation} is not checked");
    }
}
