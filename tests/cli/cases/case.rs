//! One line of a suite.

use std::collections::BTreeMap;
use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};

use flate2::read::GzDecoder;
use serde::{Deserialize, Deserializer};
use serde_json::value::RawValue;

use crate::support::{Outcome, Scratch, decode_process, run};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Case {
    pub name: String,
    source: String,
    pub args: Vec<String>,
    #[serde(default)]
    files: BTreeMap<String, Content>,
    stdin: Option<Content>,

    pub exit: Option<i32>,
    pub stdout: Option<String>,
    #[serde(default, deserialize_with = "even_if_null")]
    pub json: Option<Box<RawValue>>,
    pub json_path: Option<PathBuf>,
    pub jsonl: Option<Box<RawValue>>,
    pub contains: Option<Vec<Box<RawValue>>>,
    #[serde(default)]
    pub unordered: bool,
    #[serde(default)]
    pub stderr_has: Vec<String>,
    #[serde(default)]
    pub quiet: bool,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Content {
    Text(String),
    Hex(String),
    Json(Box<RawValue>),
    Path(PathBuf),
}

/// `"json": null` expects the document `null`.
fn even_if_null<'de, D: Deserializer<'de>>(input: D) -> Result<Option<Box<RawValue>>, D::Error> {
    Box::deserialize(input).map(Some)
}

impl Case {
    pub fn parse(line: &str) -> Result<Case, String> {
        let case: Case = serde_json::from_str(line).map_err(|fault| fault.to_string())?;
        if case.source.is_empty() {
            return Err("it names no source".to_owned());
        }
        if !case.expects_something() {
            return Err("it expects nothing".to_owned());
        }
        Ok(case)
    }

    fn expects_something(&self) -> bool {
        self.exit.is_some()
            || self.stdout.is_some()
            || self.json.is_some()
            || self.json_path.is_some()
            || self.jsonl.is_some()
            || self.contains.is_some()
            || !self.stderr_has.is_empty()
            || self.quiet
    }

    /// `folder` is the suite's, where paths start.
    pub fn run(&self, folder: &Path) -> Outcome {
        let scratch = self.write_files(folder);
        let mut command = decode_process(&self.args);
        command.current_dir(scratch.folder());
        run(command, self.stdin(folder))
    }

    pub fn write_files(&self, folder: &Path) -> Scratch {
        let scratch = Scratch::new();
        for (name, content) in &self.files {
            scratch.write(name, content.bytes(folder));
        }
        scratch
    }

    pub fn stdin(&self, folder: &Path) -> Vec<u8> {
        self.stdin.as_ref().map(|content| content.bytes(folder)).unwrap_or_default()
    }
}

impl Content {
    fn bytes(&self, folder: &Path) -> Vec<u8> {
        match self {
            Content::Text(text) => text.as_bytes().to_vec(),
            Content::Hex(digits) => hex::decode(digits).unwrap(),
            Content::Json(document) => document.get().as_bytes().to_vec(),
            Content::Path(path) => read_unpacked(&folder.join(path)),
        }
    }
}

pub fn read_unpacked(path: &Path) -> Vec<u8> {
    let stored = fs::read(path).unwrap_or_else(|cause| panic!("{}: {cause}", path.display()));
    if path.extension().is_none_or(|extension| extension != "gz") {
        return stored;
    }
    let mut unpacked = Vec::new();
    GzDecoder::new(&stored[..]).read_to_end(&mut unpacked).unwrap();
    unpacked
}
