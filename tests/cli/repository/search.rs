//! Schemas that a search could pass over.

use super::*;

#[test]
fn a_tracked_schema_is_compared_though_a_pattern_ignores_it() {
    let repository = Repository::with(&[
        ("game/mud.config.ts", MUD_WITH_IMPORT),
        ("common/tables.ts", MUD_TABLES),
        ("token.json", NEO),
    ]);
    repository.write(".gitignore", "game\ntoken.json\n");
    assert_eq!(findings(repository.check(SINCE_HEAD), 0), NOTHING);

    repository.replace("common/tables.ts", "uint32", "uint64");
    repository.replace("token.json", "1", "2");
    let breaks = ["game/../common/tables.ts store/value-changed", "token.json neo/prefix-changed"];
    assert_eq!(findings(repository.check(SINCE_HEAD), 1), breaks);
}

#[test]
fn a_schema_is_found_however_it_is_spelled() {
    let constant = MUD.replace("export default", "const config =");
    let renamed = |source: &str, name: &str| {
        source.replace(name, "own").replacen("own", &format!("{name} as own"), 1)
    };
    let attribute = "(\n  serializers = [borsh], contract_state\n)";
    let schemas = [
        ("constant.ts", format!("{constant}export default config;\n")),
        ("listed.ts", format!("{constant}export {{ config as default }};\n")),
        ("world.ts", renamed(MUD, "defineWorld")),
        ("contract.ts", renamed(NEAR_JS, "NearBindgen")),
        ("vault.rs", near_rust(ACCOUNT).replace("(contract_state)", attribute)),
    ];
    let folder = Repository::without_git(&[
        ("test.ts", &constant),
        ("other.ts", &format!("{constant}export default other;\n")),
        ("event.rs", "#[near_bindgen(\n  event_json(standard = \"a\")\n)]\nenum Event {}\n"),
    ]);
    schemas.iter().for_each(|(name, source)| folder.write(name, source));
    let notes = folder.check(&[]).exits(0).stderr;
    schemas.iter().for_each(|(name, _)| assert_has(&notes, &format!("checked {name}")));
    assert_has(&notes, "checked 5 files");
}

#[test]
fn removals_and_renames_are_seen_in_a_submodule() {
    let repository =
        Repository::without_git(&[("inner/old/mud.config.ts", MUD), ("inner/token.json", NEO)]);
    let inner = |args: &[&str]| repository.git(&[&["-C", "inner"], args].concat());
    inner(&["init"]);
    inner(&["add", "--all"]);
    inner(&["commit", "--message=Change"]);
    repository.git(&["init"]);
    repository.commit();

    fs::remove_file(repository.path("inner/token.json")).unwrap();
    inner(&["mv", "old", "new"]);
    repository.replace("inner/new/mud.config.ts", "uint32", "uint64");
    let found =
        ["inner/new/mud.config.ts store/value-changed", "inner/token.json check/schema-removed"];
    assert_eq!(findings(repository.check(SINCE_HEAD), 1), found);
}

#[cfg(unix)]
#[test]
fn a_broken_link_fails_if_it_is_named_like_a_schema() {
    let folder = Repository::without_git(&[("token.json", NEO)]);
    std::os::unix::fs::symlink("gone", folder.path("index.ts")).unwrap();
    folder.check(&[]).exits(0);
    std::os::unix::fs::symlink("gone", folder.path("mud.config.ts")).unwrap();
    assert_has(&folder.check(&[]).exits(2).stderr, "cannot follow the link mud.config.ts");
}
