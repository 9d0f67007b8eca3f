//! Runs the cases in `testdata/cases/`, whose README describes them.

mod case;
mod judge;
mod library;

use std::collections::HashSet;
use std::path::Path;
use std::{env, fs, thread};

use crate::support::{assert_no_faults, files_in, project_path, read_text};
use case::Case;

const CASES: &str = "testdata/cases";
/// Some expected documents nest thousands of levels deep, and are compared by recursion.
const STACK_BYTES: usize = 64 << 20;

macro_rules! a_test_for_each_folder {
    ($($folder:ident),*) => {
        const FOLDERS: &[&str] = &[$(stringify!($folder)),*];
        $(
            #[test]
            fn $folder() {
                run_folder(stringify!($folder));
            }
        )*
    };
}

a_test_for_each_folder!(common, epee, near, neo, psibase, store);

#[test]
fn every_folder_has_a_test() {
    for entry in fs::read_dir(project_path(CASES)).unwrap().map(Result::unwrap) {
        let name = entry.file_name().into_string().unwrap();
        assert!(entry.path().is_file() || FOLDERS.contains(&&*name), "no test runs {CASES}/{name}");
    }
}

/// The hexdump reads Borsh with code of its own, which must agree with the decoder on every layout.
#[test]
fn near_hexdumps_explain_every_byte_that_decodes() {
    let folder = project_path(CASES).join("near");
    let suite = read_text(&folder.join("borsh.jsonl"));
    let cases = suite.lines().map(|line| Case::parse(line).unwrap());
    let mut checked = 0;
    for mut case in cases.filter(|case| case.quiet && case.args[0] == "near") {
        if let Some(at) = case.args.iter().position(|arg| arg == "-o") {
            case.args.drain(at..at + 2);
        }
        case.args.extend(["-o", "hexdump"].map(str::to_owned));
        let screen = case.run(&folder).succeeds_quietly().text();
        assert!(!screen.contains("not decoded"), "{}:\n{screen}", case.name);
        checked += 1;
    }
    assert!(checked > 0);
}

fn run_folder(name: &str) {
    let suites = files_in(&project_path(CASES).join(name), "jsonl");
    let run_all = move || suites.iter().flat_map(|suite| faults_of(suite)).collect::<Vec<_>>();
    let worker = thread::Builder::new().stack_size(STACK_BYTES).spawn(run_all).unwrap();
    assert_no_faults(&worker.join().unwrap());
}

fn faults_of(suite: &Path) -> Vec<String> {
    let folder = suite.parent().unwrap();
    let label = suite.strip_prefix(project_path("")).unwrap().display();
    let wanted = env::var("CASE").unwrap_or_default();
    let mut names = HashSet::new();
    let mut faults = Vec::new();
    for (line, number) in read_text(suite).lines().zip(1..) {
        let fault = match Case::parse(line) {
            Err(fault) => format!("malformed case: {fault}"),
            Ok(case) if !names.insert(case.name.clone()) => format!("{}: named twice", case.name),
            Ok(case) if !case.name.contains(&wanted) => continue,
            Ok(case) => match judge::judge(&case, folder, &case.run(folder)) {
                Ok(()) => continue,
                Err(fault) => format!("{}\n  decode {}\n  {fault}", case.name, case.args.join(" ")),
            },
        };
        faults.push(format!("{label}:{number}: {fault}"));
    }
    faults
}
