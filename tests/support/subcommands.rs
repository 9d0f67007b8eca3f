//! The command line's subcommands, as `--help` lists them.

use super::decode;

pub struct Subcommand {
    /// Such as `["encode", "neo"]`; none for `decode` itself.
    pub words: Vec<String>,
    pub help: String,
}

/// `decode` itself, and its subcommands at every depth.
pub fn subcommands() -> Vec<Subcommand> {
    let all = with_those_below(Vec::new());
    assert!(all.iter().any(|it| it.words == ["encode", "neo"]), "--help lists no subcommands");
    all
}

fn with_those_below(words: Vec<String>) -> Vec<Subcommand> {
    let args: Vec<&str> = words.iter().map(String::as_str).chain(["--help"]).collect();
    let own = Subcommand { help: decode(&args, "").succeeds_quietly().text(), words };
    let below: Vec<Subcommand> = (own.section("Commands:").chain(own.section("Formats:")))
        // A line that is indented further goes on with a description.
        .filter_map(|line| line.strip_prefix("  ")?.split(' ').next())
        .filter(|name| !["", "help"].contains(name))
        .flat_map(|name| with_those_below([&own.words[..], &[name.to_owned()]].concat()))
        .collect();
    [own].into_iter().chain(below).collect()
}

impl Subcommand {
    /// The lines of the help under a heading.
    pub fn section(&self, heading: &str) -> impl Iterator<Item = &str> {
        let from_heading = self.help.lines().skip_while(move |line| *line != heading);
        from_heading.skip(1).take_while(|line| !line.is_empty())
    }
}
