//! The source keeps to the order of layers that `docs/architecture.md` lists.

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::{assert_no_faults, project_path};

/// The names in the first column of the manual's table of layers, the lowest first.
fn layers() -> Vec<String> {
    let page = fs::read_to_string(project_path("docs/architecture.md")).unwrap();
    let section = page.split("\n## ").find(|section| section.starts_with("Layers")).unwrap();
    let names =
        section.lines().filter_map(|line| line.strip_prefix("| `")?.split(['`', '.']).next());
    names.map(str::to_owned).collect()
}

/// Each source file but the crate's roots, with the path of its module.
fn modules() -> Vec<(Vec<String>, String)> {
    fn visit(path: &Path, found: &mut Vec<PathBuf>) {
        match fs::read_dir(path) {
            Ok(entries) => entries.for_each(|entry| visit(&entry.unwrap().path(), found)),
            Err(_) if path.extension().is_some_and(|end| end == "rs") => {
                found.push(path.to_owned())
            }
            Err(_) => {}
        }
    }
    let (root, mut files) = (project_path("src"), Vec::new());
    visit(&root, &mut files);
    let module = |file: &PathBuf| {
        let relative = file.strip_prefix(&root).unwrap().with_extension("");
        let names = relative.iter().map(|name| name.to_str().unwrap().to_owned());
        let path: Vec<String> = names.filter(|name| name != "mod").collect();
        (path, fs::read_to_string(file).unwrap())
    };
    files.iter().map(module).filter(|(path, _)| path != &["lib"] && path != &["main"]).collect()
}

/// The paths from the crate's root that the code of `module` names, up to any `{`.
fn paths_used(module: &[String], code: &str) -> Vec<Vec<String>> {
    let lines = code.lines().filter(|line| !line.trim_start().starts_with("//"));
    let words =
        lines.flat_map(|line| line.split(|c: char| !c.is_alphanumeric() && !"_:".contains(c)));
    let resolve = |word: &str| {
        let names: Vec<String> = word.split("::").map(str::to_owned).collect();
        let levels_up = names.iter().take_while(|name| *name == "super").count();
        match names[0].as_str() {
            "crate" => Some(names[1..].to_vec()),
            "super" => Some([&module[..module.len() - levels_up], &names[levels_up..]].concat()),
            _ => None,
        }
    };
    // Inside a module of tests, `super::*` is the file itself.
    words.filter(|word| word.contains("::") && *word != "super::").filter_map(resolve).collect()
}

#[test]
fn a_layer_uses_only_those_before_it() {
    let layers = layers();
    let rank = |name: &str| layers.iter().position(|layer| layer == name);
    let mut faults = Vec::new();
    for (module, code) in modules() {
        let own = rank(&module[0]).unwrap_or_else(|| panic!("{} is not a listed layer", module[0]));
        for used in paths_used(&module, &code) {
            if rank(&used[0]).is_none_or(|other| other > own) {
                faults.push(format!("{} uses {}", module.join("::"), used.join("::")));
            }
        }
    }
    assert_no_faults(&faults);
}

#[test]
fn a_format_uses_no_other_format_and_never_prints() {
    let modules = modules();
    let is_format = |name: &str| project_path("src/formats").join(name).is_dir();
    let mut faults = Vec::new();
    for (module, code) in &modules {
        let [layer, own, ..] = &module[..] else { continue };
        if layer != "formats" || !is_format(own) {
            continue;
        }
        for used in paths_used(module, code) {
            if matches!(&used[..], [first, other, ..] if first == layer && other != own && is_format(other))
            {
                faults.push(format!("{} uses {}", module.join("::"), used.join("::")));
            }
        }
        for sign in ["print!", "println!", "stdout()", "stderr()"] {
            faults.extend(code.contains(sign).then(|| format!("{} has {sign}", module.join("::"))));
        }
    }
    assert_no_faults(&faults);
}

#[test]
fn only_the_command_line_uses_clap_and_anyhow() {
    let is_fault = |(module, code): &(Vec<String>, String)| {
        module[0] != "cli" && (code.contains("clap::") || code.contains("anyhow::"))
    };
    let faults = modules().into_iter().filter(is_fault).map(|(module, _)| module.join("::"));
    assert_no_faults(&faults.collect::<Vec<_>>());
}
