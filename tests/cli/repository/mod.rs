//! `decode check` and `--since` on real git repositories.

mod git;
mod old_files;
mod reports;
mod schemas;
mod search;

use std::fs;

use crate::support::{Outcome, run};
use git::Repository;
use schemas::*;

const SINCE_HEAD: &[&str] = &["--since", "HEAD", "-o", "json"];
const NOTHING: [&str; 0] = [];

/// Each finding of `-o json`, as its file and its rule.
#[track_caller]
fn findings(outcome: Outcome, status: i32) -> Vec<String> {
    let list = outcome.exits(status).json();
    let brief = |finding: &serde_json::Value| {
        format!("{} {}", finding["file"].as_str().unwrap(), finding["rule"].as_str().unwrap())
    };
    list.as_array().unwrap().iter().map(brief).collect()
}

#[track_caller]
fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "`{part}` is not in:\n{text}");
}

/// A repository with a MUD config at `path`, whose change in the work tree breaks stored data.
fn with_broken_config(path: &str) -> Repository {
    let repository = Repository::with(&[(path, MUD)]);
    repository.replace(path, "uint32", "uint64");
    repository
}

#[test]
fn every_format_is_compared_with_its_own_past() {
    let repository = Repository::with(&[
        ("epee/vote.json", EPEE),
        ("near/contract.ts", NEAR_JS),
        ("neo/storage-schema.json", NEO),
        ("psibase/bank.json", PSIBASE),
        ("store/mud.config.ts", MUD),
        ("package.json", r#"{"name": "no-schema"}"#),
    ]);
    assert_eq!(findings(repository.check(SINCE_HEAD), 0), NOTHING);

    repository.replace("epee/vote.json", "u32", "u8");
    repository.replace("near/contract.ts", "number = 0", "string = ''");
    repository.replace("neo/storage-schema.json", "1", "2");
    repository.replace("psibase/bank.json", "32", "64");
    repository.replace("store/mud.config.ts", "uint32", "uint64");
    let breaks = [
        "epee/vote.json epee/integer-narrowed",
        "near/contract.ts near/type-changed",
        "neo/storage-schema.json neo/prefix-changed",
        "psibase/bank.json psibase/type-changed",
        "store/mud.config.ts store/value-changed",
    ];
    assert_eq!(findings(repository.check(&["-o", "json"]), 0), NOTHING);
    assert_eq!(findings(repository.check(SINCE_HEAD), 1), breaks);

    repository.commit();
    assert_eq!(findings(repository.check(SINCE_HEAD), 0), NOTHING);
    assert_eq!(findings(repository.check(&["--since", "HEAD~", "-o", "json"]), 1), breaks);
}

#[test]
fn a_psibase_package_is_compared() {
    let repository = Repository::with(&[]);
    repository.write("Bank.psi", package(PSIBASE));
    repository.commit();
    repository.write("Bank.psi", package(&PSIBASE.replace("32", "64")));
    let found = findings(repository.check(SINCE_HEAD), 1);
    assert_eq!(found, ["Bank.psi!service/bank.json psibase/type-changed"]);
}

#[test]
fn an_import_is_read_from_the_revision() {
    let repository = Repository::with(&[
        ("game/mud.config.ts", MUD_WITH_IMPORT),
        ("common/tables.ts", MUD_TABLES),
    ]);
    repository.replace("common/tables.ts", "uint32", "uint64");
    for path in [".", "game", "game/mud.config.ts"] {
        let annotations = repository.check(&[path, "--since", "HEAD", "-o", "github"]).exits(1);
        assert_has(&annotations.text(), "::error file=common/tables.ts,line=2,");
        assert_has(&annotations.text(), "title=store/value-changed");
    }
}

#[test]
fn an_import_that_is_gone_is_still_in_the_revision() {
    let repository = Repository::with(&[
        ("game/mud.config.ts", MUD_WITH_IMPORT),
        ("common/tables.ts", MUD_TABLES),
    ]);
    repository.git(&["rm", "common/tables.ts"]);
    repository.write("game/mud.config.ts", MUD);
    assert_eq!(findings(repository.check(SINCE_HEAD), 0), NOTHING);
}

#[test]
fn a_rust_module_is_read_from_the_revision() {
    let repository = Repository::with(&[
        ("Cargo.toml", &contract_manifest("")),
        ("src/lib.rs", &near_rust("mod account;\nuse account::Account;")),
        ("src/account.rs", ACCOUNT),
    ]);
    repository.replace("src/account.rs", "u32", "u64");
    assert_eq!(findings(repository.check(SINCE_HEAD), 1), ["src/account.rs near/layout-changed"]);
}

#[test]
fn a_path_dependency_is_read_from_the_revision() {
    let repository = Repository::with(&[
        ("Cargo.toml", "[workspace]\nmembers = [\"vault\", \"model\"]\n"),
        ("vault/Cargo.toml", &contract_manifest(r#"model = { path = "../model" }"#)),
        ("vault/src/lib.rs", &near_rust("use model::Account;")),
        ("model/Cargo.toml", &manifest("model")),
        ("model/src/lib.rs", ACCOUNT),
    ]);
    repository.replace("model/src/lib.rs", "u32", "u64");
    assert_eq!(findings(repository.check(SINCE_HEAD), 1), ["model/src/lib.rs near/layout-changed"]);

    let from_the_crate = repository.check_in("vault", SINCE_HEAD);
    assert_eq!(findings(from_the_crate, 1), ["../model/src/lib.rs near/layout-changed"]);
}

#[test]
fn a_rename_is_followed() {
    let repository = Repository::with(&[("old/mud.config.ts", MUD)]);
    repository.git(&["mv", "old", "new"]);
    assert_eq!(findings(repository.check(SINCE_HEAD), 0), NOTHING);

    repository.replace("new/mud.config.ts", "uint32", "uint64");
    let breaks = ["new/mud.config.ts store/value-changed"];
    assert_eq!(findings(repository.check(SINCE_HEAD), 1), breaks);

    repository.commit();
    assert_eq!(findings(repository.check(&["new", "--since", "HEAD~", "-o", "json"]), 1), breaks);
}

#[test]
fn a_renamed_crate_is_followed() {
    let repository = Repository::with(&[
        ("old/Cargo.toml", &contract_manifest("")),
        ("old/src/lib.rs", &near_rust("mod account;\nuse account::Account;")),
        ("old/src/account.rs", ACCOUNT),
    ]);
    repository.git(&["mv", "old", "new"]);
    repository.replace("new/src/account.rs", "u32", "u64");
    let found = findings(repository.check(SINCE_HEAD), 1);
    assert_eq!(found, ["new/src/account.rs near/layout-changed"]);
}

#[test]
fn a_new_schema_is_only_checked() {
    let repository = Repository::with(&[("mud.config.ts", MUD)]);
    repository.write("storage-schema.json", NEO);
    assert_eq!(findings(repository.check(SINCE_HEAD), 0), NOTHING);

    repository.replace("storage-schema.json", "Integer", "Intger");
    assert_eq!(findings(repository.check(SINCE_HEAD), 1), ["storage-schema.json neo/unknown-type"]);
}

#[test]
fn a_removed_schema_is_a_warning() {
    let repository = Repository::with(&[("game/mud.config.ts", MUD), ("neo/token.json", NEO)]);
    fs::remove_file(repository.path("neo/token.json")).unwrap();
    let with = |more: &[&str]| repository.check(&[SINCE_HEAD, more].concat());
    let removed = ["neo/token.json check/schema-removed"];
    assert_eq!(findings(with(&[]), 0), removed);
    assert_eq!(findings(with(&["--strict"]), 1), removed);
    assert_eq!(findings(with(&["--strict", "--allow", "check/schema-removed"]), 0), NOTHING);
    assert_eq!(findings(with(&["game"]), 0), NOTHING);
}

#[test]
fn a_schema_that_no_longer_parses_does_not_pass() {
    let repository = Repository::with(&[("mud.config.ts", MUD), ("token.json", NEO)]);
    repository.replace("token.json", "}}}", "");
    assert_eq!(findings(repository.check(SINCE_HEAD), 1), ["token.json neo/syntax"]);
}

#[test]
fn mending_a_broken_schema_can_be_allowed() {
    let repository = Repository::with(&[("token.json", &NEO.replace("Integer", "Intger"))]);
    repository.write("token.json", NEO);
    assert_eq!(findings(repository.check(SINCE_HEAD), 1), ["token.json check/not-compared"]);
    repository.check(&["--since", "HEAD", "--allow", "check/not-compared"]).exits(0);
}

#[test]
fn ignored_files_are_passed_over() {
    let repository = Repository::with(&[(".gitignore", "build\n"), ("mud.config.ts", MUD)]);
    repository.write("build/storage-schema.json", NEO.replace("Integer", "Intger"));
    assert_eq!(findings(repository.check(SINCE_HEAD), 0), NOTHING);
}

#[test]
fn a_repository_without_a_schema_does_not_pass() {
    let repository = Repository::with(&[("src/main.rs", "fn main() {}\n")]);
    assert_has(&repository.check(SINCE_HEAD).exits(2).stderr, "no schema");
}

/// A person opens a path from the working folder; GitHub looks it up from the repository's root.
#[test]
fn paths_are_right_from_a_subfolder() {
    let repository = with_broken_config("apps/game/mud.config.ts");
    repository.write("elsewhere/storage-schema.json", NEO.replace("Integer", "Intger"));
    let output = |name| repository.check_in("apps", &["--since", "HEAD", "-o", name]).exits(1);
    assert_eq!(findings(output("json"), 1), ["game/mud.config.ts store/value-changed"]);
    assert_has(&output("text").text(), "--> game/mud.config.ts:");
    assert_has(&output("github").text(), "::error file=apps/game/mud.config.ts,line=");
    assert_eq!(sarif_uri(output("sarif")), "apps/game/mud.config.ts");
}

fn sarif_uri(outcome: Outcome) -> serde_json::Value {
    let result = &outcome.json()["runs"][0]["results"][0];
    result["locations"][0]["physicalLocation"]["artifactLocation"]["uri"].clone()
}

#[test]
fn a_path_may_have_spaces_and_any_letters() {
    let path = "my games/échecs 2/mud.config.ts";
    let repository = with_broken_config(path);
    assert_eq!(findings(repository.check(SINCE_HEAD), 1), [format!("{path} store/value-changed")]);
    let sarif = repository.check(&["my games", "--since", "HEAD", "-o", "sarif"]).exits(1);
    assert_eq!(sarif_uri(sarif), "my%20games/%C3%A9checs%202/mud.config.ts");
}

#[test]
fn the_repository_is_that_of_the_path() {
    let repository = with_broken_config("game/mud.config.ts");
    let from_outside = repository.check_in("..", &[&["work/game"], SINCE_HEAD].concat());
    assert_eq!(findings(from_outside, 1), ["work/game/mud.config.ts store/value-changed"]);
}

#[test]
fn a_shallow_clone_has_only_its_own_commits() {
    let origin = with_broken_config("mud.config.ts");
    origin.commit();
    let clone = origin.shallow_clone();
    assert_eq!(findings(clone.check(SINCE_HEAD), 0), NOTHING);

    let refusal = clone.check(&["--since", "HEAD~1"]).exits(2);
    assert_has(&refusal.stderr, "HEAD~1");
    assert_has(&refusal.stderr, "shallow");

    clone.git(&["fetch", "--unshallow"]);
    clone.check(&["--since", "HEAD~1"]).exits(1);
}

#[test]
fn only_since_needs_a_repository() {
    let folder = Repository::without_git(&[("mud.config.ts", MUD)]);
    assert_eq!(findings(folder.check(&["-o", "json"]), 0), NOTHING);
    assert_has(&folder.check(SINCE_HEAD).exits(2).stderr, "git repository");
}

#[test]
fn a_revision_is_never_an_option_of_git() {
    let repository = with_broken_config("mud.config.ts");
    let before = repository.files();
    for revision in ["--output=written", "--all", "-h", "--"] {
        let refusal = repository.check(&[&format!("--since={revision}")]).exits(2);
        assert_has(&refusal.stderr, revision);
        assert_eq!(refusal.text(), "");
    }
    assert!(repository.files() == before, "a file has changed");
}

/// git sets these variables for the hooks of a linked work tree.
#[test]
fn the_variables_of_a_hook_do_not_mislead() {
    let repository = with_broken_config("game/mud.config.ts");
    let mut check = repository.check_process("", &[&["game"], SINCE_HEAD].concat());
    check.env("GIT_DIR", repository.path(".git"));
    check.env("GIT_INDEX_FILE", repository.path(".git/index"));
    assert_eq!(findings(run(check, ""), 1), ["game/mud.config.ts store/value-changed"]);
}

#[test]
fn the_work_tree_and_the_index_stay_untouched() {
    let repository = Repository::with(&[("old/mud.config.ts", MUD), ("token.json", NEO)]);
    repository.git(&["mv", "old", "new"]);
    repository.replace("new/mud.config.ts", "uint32", "uint64");
    repository.write("untracked.json", EPEE);
    // A file whose time alone has changed makes `git diff` and `git status` rewrite the index.
    let token = fs::File::options().write(true).open(repository.path("token.json")).unwrap();
    token.set_modified(std::time::UNIX_EPOCH + std::time::Duration::from_secs(1)).unwrap();

    let before = repository.files();
    let found = findings(repository.check(SINCE_HEAD), 1);
    assert_eq!(found, ["new/mud.config.ts store/value-changed"]);
    assert!(repository.files() == before, "a file has changed");
}
