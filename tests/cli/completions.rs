//! What is made from the definition of the command line: completion scripts and man pages.

use std::fs;

use crate::support::{Scratch, decode, is_updating, project_path, read_text, subcommands};

/// Each shell, and the name under which it looks for the script.
const SCRIPTS: [(&str, &str); 5] = [
    ("bash", "decode.bash"),
    ("elvish", "decode.elv"),
    ("fish", "decode.fish"),
    ("powershell", "_decode.ps1"),
    ("zsh", "_decode"),
];

#[test]
fn scripts_are_current() {
    for (shell, name) in SCRIPTS {
        let script = decode(&["completions", shell], "").succeeds_quietly().text();
        let path = project_path("completions").join(name);
        if is_updating() {
            fs::write(&path, &script).unwrap();
        }
        assert!(
            read_text(&path) == script,
            "completions/{name} is out of date; UPDATE_SNAPSHOTS=1 rewrites it"
        );
    }
}

#[test]
fn man_writes_a_page_for_each_subcommand() {
    let scratch = Scratch::new();
    decode(&["man", &scratch.path("man1")], "").succeeds_quietly();
    for subcommand in subcommands() {
        let name = [vec!["decode".to_owned()], subcommand.words.clone()].concat().join("-");
        let page = read_text(&scratch.folder().join(format!("man1/{name}.1"))).replace("\\-", "-");
        assert!(page.contains(&format!(".TH {name} 1")), "{name}.1 has no title");
        let words = subcommand.section("Options:").flat_map(str::split_whitespace);
        for option in words.filter(|word| word.starts_with("--")) {
            let option = option.trim_end_matches(|last: char| !last.is_alphabetic());
            assert!(page.contains(option), "{name}.1 lacks {option}");
        }
    }
}
