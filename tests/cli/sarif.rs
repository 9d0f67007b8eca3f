//! `check -o sarif` has what SARIF 2.1.0 requires, and says what `-o json` says.

use serde_json::Value;

use crate::support::{Scratch, decode};

/// One error and one warning, on different lines.
const FAULTY_SCHEMA: &str = r#"{
  "storage": {"Supply": {"key": {"prefix": 0}, "value": "Intger"}},
  "struct": {"Unused": [{"name": "a", "type": "Integer"}]}
}"#;

/// The only run of a log, once the members that every log needs are found.
fn only_run(log: &Value) -> &Value {
    assert_eq!(log["version"], "2.1.0");
    let [run] = &log["runs"].as_array().unwrap()[..] else { panic!("not one run: {log}") };
    assert_eq!(run["tool"]["driver"]["name"], "decode");
    run
}

#[test]
fn each_finding_is_a_result_with_a_rule_and_a_place() {
    let scratch = Scratch::new();
    let schema = scratch.write("faulty schema.json", FAULTY_SCHEMA);
    let findings = decode(&["check", &schema, "-o", "json"], "").exits(1).json();
    let log = decode(&["check", &schema, "-o", "sarif"], "").exits(1).json();
    let run = only_run(&log);
    let (findings, results) = (findings.as_array().unwrap(), run["results"].as_array().unwrap());
    assert_eq!((findings.len(), results.len()), (2, 2));

    let rules = run["tool"]["driver"]["rules"].as_array().unwrap();
    for (finding, result) in findings.iter().zip(results) {
        assert_eq!(result["ruleId"], finding["rule"]);
        assert_eq!(result["level"], finding["severity"]);
        let message = result["message"]["text"].as_str().unwrap();
        assert!(message.starts_with(finding["message"].as_str().unwrap()), "{message}");

        let rule = rules.iter().find(|rule| rule["id"] == finding["rule"]).unwrap();
        assert!(rule["shortDescription"]["text"].is_string(), "{rule}");

        let place = &result["locations"][0]["physicalLocation"];
        let uri = place["artifactLocation"]["uri"].as_str().unwrap();
        assert!(uri.ends_with("faulty%20schema.json"), "{uri}");
        assert_eq!(place["region"]["startLine"], finding["line"]);
        assert_eq!(place["region"]["startColumn"], finding["column"]);
    }
}

/// In SARIF, a run without `results` is one that did not finish.
#[test]
fn a_good_schema_has_an_empty_list_of_results() {
    let log = decode(&["check", "testdata/neo/token.schema.json", "-o", "sarif"], "");
    assert_eq!(only_run(&log.exits(0).json())["results"], Value::Array(Vec::new()));
}
