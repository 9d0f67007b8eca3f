//! The library speaks of its own methods, and never of the command's flags. It is given the files
//! of each case that fails or warns. Many flags are left out, which makes more of them fail.

use std::fs;
use std::path::Path;

use decode::{Epee, Error, Finding, Near, Neo, Psibase, Schema, Store};

use super::{CASES, Case};
use crate::support::{assert_no_faults, files_in, project_path, read_text};

/// Advice about other programs, which keeps their flags.
const FOREIGN: &[&str] = &["without --utf8", "curl without -i"];

#[test]
fn messages_name_methods_and_no_flags() {
    let mut faults = Vec::new();
    for format in ["epee", "near", "neo", "psibase", "store"] {
        let folder = project_path(CASES).join(format);
        let mut said = Vec::new();
        for suite in files_in(&folder, "jsonl") {
            for case in read_text(&suite).lines().map(|line| Case::parse(line).unwrap()) {
                if case.exit.is_some_and(|status| status != 0) || !case.stderr_has.is_empty() {
                    said.extend(messages(&case, &folder));
                }
            }
        }
        said.sort();
        said.dedup();
        assert!(said.iter().any(|text| text.contains("()`")), "{format} names no method");
        let source =
            [format, "check", "decoder"].map(|name| project_path(format!("src/api/{name}.rs")));
        let source = source.map(|path| read_text(&path)).concat();
        let flagged =
            said.iter().filter(|text| names_flag(text) || names_other_method(text, &source));
        faults.extend(flagged.map(|text| format!("{format}: {text}")));
    }
    assert_no_faults(&faults);
}

/// Whether `text` names a method of the library that `source` lacks, such as another format's.
fn names_other_method(text: &str, source: &str) -> bool {
    let table = include_str!("../../../src/api/words.rs");
    let calls = text.split('`').filter_map(|quoted| quoted.strip_suffix("()"));
    let mut ours = calls.filter(|call| table.contains(&format!(", \"{call}\")")));
    ours.any(|call| !source.contains(&format!("pub fn {}(", call.rsplit(':').next().unwrap())))
}

fn names_flag(text: &str) -> bool {
    let is_flag = |word: &str| {
        let name = word.trim_start_matches('(').strip_prefix('-');
        name.is_some_and(|name| name.trim_start_matches('-').starts_with(char::is_alphabetic))
    };
    let mut unquoted_words = text.split('`').step_by(2).flat_map(str::split_whitespace);
    text.contains("`decode ")
        || unquoted_words.any(is_flag) && !FOREIGN.iter().any(|advice| text.contains(advice))
}

/// All that the library says about the files of `case`.
fn messages(case: &Case, folder: &Path) -> Vec<String> {
    let scratch = case.write_files(folder);
    let value = |flag: &str| Some(&case.args[case.args.iter().position(|arg| arg == flag)? + 1]);
    let open = |name: &String| Schema::open(scratch.folder().join(name)).ok();
    let Some(subcommand) = case.args.first() else { return Vec::new() };

    if subcommand == "check" {
        let Some(schema) = case.args.get(1).and_then(open) else { return Vec::new() };
        let findings = match value("--against").and_then(open) {
            Some(old) => schema.check_against(&old),
            None => schema.check(),
        };
        return findings.map_or_else(of_error, |findings| of_findings(&findings));
    }

    let files = case.args.iter().filter(|&arg| Some(arg) != value("-s"));
    let data = files.into_iter().find_map(|name| fs::read(scratch.folder().join(name)).ok());
    let data = data.unwrap_or_else(|| case.stdin(folder));
    let schema = value("-s").and_then(open).into_iter();
    macro_rules! compile {
        ($format:ident, $($flag:literal => $method:ident),*) => {{
            let builder = schema.fold($format::new(), $format::schema);
            $(let builder = value($flag).into_iter().fold(builder, |all, text| all.$method(text));)*
            builder.compile()
        }};
    }
    let decoder = match subcommand.as_str() {
        "epee" => compile!(Epee, "--message" => message, "--table" => table),
        "near" => compile!(Near, "--type" => type_name, "--table" => table, "--key" => key),
        "neo" => compile!(Neo, "--type" => type_name, "--key" => key, "--contract" => contract),
        "psibase" => compile!(Psibase, "--type" => type_name, "--table" => table),
        "store" => compile!(Store, "--table" => table, "--key" => key, "--address" => address),
        _ => return Vec::new(),
    };
    let decoded = decoder.and_then(|decoder| decoder.decode(data));
    decoded.map_or_else(of_error, |decoded| decoded.warnings().to_vec())
}

fn of_error(error: Error) -> Vec<String> {
    [&[error.to_string()], error.help_lines(), &of_findings(&error.findings())].concat()
}

fn of_findings(findings: &[Finding]) -> Vec<String> {
    let helps = findings.iter().filter_map(|finding| Some(finding.help()?.to_owned()));
    findings.iter().map(Finding::to_string).chain(helps).collect()
}
