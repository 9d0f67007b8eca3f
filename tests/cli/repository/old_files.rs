//! Where the files of an earlier schema come from: links, submodules, the disk and pipes.

use std::fs;

use super::git::Repository;
use super::schemas::*;
use super::{NOTHING, SINCE_HEAD, assert_has, findings};
use crate::support::run;

const CHANGED_IMPORT: [&str; 1] = ["game/../common/tables.ts store/value-changed"];

#[test]
fn a_fault_in_an_old_file_names_the_revision() {
    let repository = Repository::with(&[
        ("game/mud.config.ts", MUD_WITH_IMPORT),
        ("common/tables.ts", "export const tables = = 1;"),
    ]);
    repository.write("common/tables.ts", MUD_TABLES);
    let outcome = repository.check_in("game", &["--since", "HEAD"]);
    assert_has(&(outcome.text().to_owned() + &outcome.stderr), "HEAD:common/tables.ts:1:");
}

#[test]
fn a_file_that_the_revision_lacks_is_not_taken_from_the_work_tree() {
    let repository = Repository::with(&[("game/mud.config.ts", MUD_WITH_IMPORT)]);
    repository.write("common/tables.ts", MUD_TABLES);
    let outcome = repository.check(&["--since", "HEAD"]);
    assert_has(&(outcome.text().to_owned() + &outcome.stderr), "HEAD:game/mud.config.ts:2:");
}

#[test]
fn a_workspace_is_read_from_the_revision() {
    let model = manifest("model");
    let repository = Repository::with(&[
        ("Cargo.toml", "[workspace.dependencies]\nmodel = { path = \"narrow\" }\n"),
        ("vault/Cargo.toml", &contract_manifest("model.workspace = true")),
        ("vault/src/lib.rs", &near_rust("use model::Account;")),
        ("narrow/Cargo.toml", &model),
        ("narrow/src/lib.rs", ACCOUNT),
        ("wide/Cargo.toml", &model),
        ("wide/src/lib.rs", &ACCOUNT.replace("u32", "u64")),
    ]);
    repository.replace("Cargo.toml", "narrow", "wide");
    let found = findings(repository.check_in("vault", SINCE_HEAD), 1);
    assert_eq!(found, ["../wide/src/lib.rs near/layout-changed"]);
}

#[test]
fn an_ignored_node_modules_comes_from_the_disk() {
    let repository = Repository::with(&[
        (".gitignore", "node_modules\n"),
        ("mud.config.ts", &MUD_WITH_IMPORT.replace("../common", "./node_modules/common")),
        ("node_modules/common/tables.ts", MUD_TABLES),
    ]);
    assert_eq!(findings(repository.check(SINCE_HEAD), 0), NOTHING);
}

#[cfg(unix)]
#[test]
fn a_link_leads_where_it_led_at_the_revision() {
    use std::os::unix::fs::symlink;

    let repository = Repository::with(&[
        ("game/mud.config.ts", MUD_WITH_IMPORT),
        ("narrow/tables.ts", MUD_TABLES),
        ("wide/tables.ts", &MUD_TABLES.replace("uint32", "uint64")),
    ]);
    let link_to = |target| {
        let _ = fs::remove_file(repository.path("common"));
        symlink(target, repository.path("common")).unwrap();
    };
    link_to("narrow");
    repository.commit();
    link_to("wide");
    assert_eq!(findings(repository.check(SINCE_HEAD), 1), CHANGED_IMPORT);

    link_to("common");
    repository.commit();
    link_to("wide");
    let outcome = repository.check(&["--since", "HEAD"]);
    assert_has(&(outcome.text().to_owned() + &outcome.stderr), "there is no such file");
}

#[test]
fn a_submodule_is_read_at_the_commit_that_the_revision_names() {
    let repository = Repository::with(&[("game/mud.config.ts", MUD_WITH_IMPORT)]);
    let commit_inner = |tables: &str| {
        repository.write("common/tables.ts", tables);
        repository.git(&["-C", "common", "init"]);
        repository.git(&["-C", "common", "add", "--all"]);
        repository.git(&["-C", "common", "commit", "--message=Change"]);
    };
    commit_inner(MUD_TABLES);
    repository.commit();
    let wider = MUD_TABLES.replace("uint32", "uint64");
    commit_inner(&wider);
    assert_eq!(findings(repository.check(SINCE_HEAD), 1), CHANGED_IMPORT);

    fs::remove_dir_all(repository.path("common")).unwrap();
    commit_inner(&wider);
    let outcome = repository.check(&["--since", "HEAD"]);
    assert_has(&(outcome.text().to_owned() + &outcome.stderr), "has not been fetched");
}

#[test]
fn a_missing_git_is_named() {
    let repository = Repository::with(&[("mud.config.ts", MUD)]);
    let mut check = repository.check_process("", SINCE_HEAD);
    check.env("PATH", repository.path(""));
    assert_has(&run(check, "").exits(2).stderr, "needs git");
}

#[test]
fn a_piped_schema_that_needs_another_file_is_told_of_since() {
    let contract = near_rust("mod account;\nuse account::Account;");
    let folder = Repository::without_git(&[
        ("mud.config.ts", MUD),
        ("src/lib.rs", &contract),
        ("src/account.rs", ACCOUNT),
    ]);
    for (new, old) in [("mud.config.ts", MUD_WITH_IMPORT), ("src/lib.rs", &contract)] {
        let refusal = run(folder.check_process("", &[new, "--against", "-"]), old).exits(1);
        assert_has(&refusal.stderr, "came from a pipe");
        assert_has(&refusal.stderr, "--since");
    }
}
