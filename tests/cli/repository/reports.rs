//! What `check` says, and where it points.

use super::*;

#[cfg(unix)]
#[test]
fn a_path_cannot_forge_an_annotation() {
    let folder = Repository::without_git(&[("a\n::error::b ##[error]c/mud.config.ts", MUD)]);
    let notes = folder.check(&["-o", "github"]).exits(0).stderr;
    assert_has(&notes, r"note: checked a\n::error::b ## [error]c/mud.config.ts");
}

#[test]
fn a_finding_in_a_package_marks_the_package() {
    let repository = Repository::with(&[]);
    repository.write("out!/Bank.psi", package(PSIBASE));
    repository.commit();
    repository.write("out!/Bank.psi", package(&PSIBASE.replace("32", "64")));
    let output = |name| repository.check_in("out!", &["--since", "HEAD", "-o", name]).exits(1);
    let annotation = "::error file=out!/Bank.psi,title=psibase/type-changed::service/bank.json:2:";
    assert_has(&output("github").text(), annotation);
    assert_has(&output("sarif").text(), "\"service/bank.json:2:");
    assert_eq!(sarif_uri(output("sarif")), "out%21/Bank.psi");
}

#[test]
fn a_folder_to_compare_with_has_its_schemas_listed() {
    let folder = Repository::without_git(&[]);
    folder.write("Bank.psi", package(PSIBASE));
    folder.write("old/Bank.psi", package(PSIBASE));
    let refusal = folder.check(&["Bank.psi", "--against", "old"]).exits(2).stderr;
    assert_has(&refusal, "name one of its schemas: old");
    assert!(!refusal.contains("Cargo"), "{refusal}");
}

#[test]
fn two_formats_are_both_named() {
    let folder = Repository::without_git(&[("a.json", EPEE), ("b.json", NEO)]);
    let refusal = folder.check(&["a.json", "--against", "b.json"]).exits(1).stderr;
    assert_has(&refusal, "the format of a.json is epee, but that of b.json is neo");
}

#[test]
fn an_empty_psibase_schema_is_called_empty() {
    let folder = Repository::without_git(&[("a.json", ""), ("b.json", " \n")]);
    for name in ["a.json", "b.json"] {
        let outcome = folder.check(&[name, "--format", "psibase"]).exits(1);
        assert_has(&outcome.text(), "the schema is empty");
    }
}
