//! Telling the schemas among the files of a repository.
//!
//! Nobody has said that such a file is a schema, so it takes more than a mark to count: a test may
//! mention `defineWorld`, and other tools' JSON has `storage` and `tables` too. A file is opened
//! only if its name allows a schema, and a large one is read whole only if its start does.

use std::path::{Path, PathBuf};

use toml::de::DeTable;

use super::detect::{MAX_SCHEMA_SIZE, broken_json_format, json_schema_format};
use super::{Format, psibase};
use crate::diagnostic::{Result, SourceFile};
use crate::input::{SchemaFile, text};
use crate::limits::{SEARCHED_SOURCE_BYTES, SEARCHED_START_BYTES};
use crate::syntax::{Node, jsonc};

pub(crate) const MANIFEST: &str = "Cargo.toml";
const SCRIPT_EXTENSIONS: [&str; 6] = ["ts", "mts", "cts", "js", "mjs", "cjs"];

/// Members that together give a JSON schema away, even one that does not parse.
const JSON_MARKS: &[(&[&str], Format)] = &[
    (&["\"epee\"", "\"types\""], Format::Epee),
    (&["\"userTypes\"", "\"structFields\""], Format::Psibase),
    (&["\"service\"", "\"types\""], Format::Psibase),
    (&["\"isSigned\"", "\"bits\""], Format::Psibase),
    (&["\"tables\"", "\"schema\"", "\"key\""], Format::Store),
    (&["\"storage\"", "\"key\"", "\"prefix\""], Format::Neo),
    (&["\"contract\"", "\"classes\""], Format::Near),
];

/// Reads the start of a file: all of it, or at least as many bytes as are asked for.
pub(crate) type ReadStart<'r> = &'r dyn Fn(&Path, usize) -> Result<Vec<u8>>;

/// The files in a folder and below it.
pub(crate) struct Listing<'l> {
    pub(crate) folder: &'l Path,
    pub(crate) files: &'l [PathBuf],
    pub(crate) read: ReadStart<'l>,
}

impl Listing<'_> {
    /// The format of the file at `path`, if it is a schema and not just part of one. A Rust
    /// contract is its manifest.
    pub(crate) fn schema_format(&self, path: &Path) -> Result<Option<Format>> {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        Ok(match name.rsplit_once('.').unwrap_or_default() {
            _ if name == MANIFEST => self.is_contract(path)?.then_some(Format::Near),
            ("storage-schema", "json") => Some(Format::Neo),
            (stem, "json" | "jsonc") => self.json_format(path, stem.contains("schema"))?,
            (_, "psi") => self.has_schemas(path)?.then_some(Format::Psibase),
            (_, "rs") if self.manifest_of(path).is_none() => {
                declares_state(&self.source(path)?).then_some(Format::Near)
            }
            (stem, extension) if SCRIPT_EXTENSIONS.contains(&extension) => match stem {
                "mud.config" => Some(Format::Store),
                _ => script_format(&self.source(path)?),
            },
            _ => None,
        })
    }

    /// The text of a file, as far as it is searched.
    fn source(&self, path: &Path) -> Result<String> {
        Ok(lossy_text(&(self.read)(path, SEARCHED_SOURCE_BYTES)?))
    }

    fn manifest_of(&self, source: &Path) -> Option<PathBuf> {
        let manifests = source.ancestors().skip(1).map(|folder| folder.join(MANIFEST));
        manifests.into_iter().find(|manifest| self.files.binary_search(manifest).is_ok())
    }

    /// A contract is built as a `cdylib`, and uses the SDK. The crate of the searched folder itself
    /// counts without the former. A manifest that does not parse gets the benefit of the doubt.
    fn is_contract(&self, manifest: &Path) -> Result<bool> {
        let text = self.source(manifest)?;
        let says = |word: &str| {
            text.lines().any(|line| line.split('#').next().is_some_and(|code| code.contains(word)))
        };
        if says("cdylib") && (says("near-sdk") || DeTable::parse(&text).is_err()) {
            return Ok(true);
        }
        let folder = manifest.parent().unwrap_or(manifest);
        if !says("cdylib") && folder != self.folder {
            return Ok(false);
        }
        // The SDK may come by way of another crate.
        let sources = folder.join("src");
        for file in self.files.iter().filter(|file| file.starts_with(&sources)) {
            let is_rust = file.extension().is_some_and(|extension| extension == "rs");
            if is_rust && declares_state(&self.source(file)?) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// A package that is damaged counts, and one that has only files to serve does not.
    fn has_schemas(&self, path: &Path) -> Result<bool> {
        let package = |bytes| SchemaFile { bytes, ..SchemaFile::default() };
        Ok(package((self.read)(path, SEARCHED_START_BYTES)?).is_zip()
            && !psibase::has_no_schema(&package((self.read)(path, usize::MAX)?)))
    }

    fn json_format(&self, path: &Path, is_named_schema: bool) -> Result<Option<Format>> {
        let start = (self.read)(path, SEARCHED_START_BYTES)?;
        let mut text = lossy_text(&start[..start.len().min(SEARCHED_START_BYTES)]);
        if !jsonc::starts_like_json(&text) || text.trim_start().starts_with('[') {
            return Ok(None);
        }
        if start.len() >= SEARCHED_START_BYTES {
            if !is_named_schema && marked_format(&text).is_none() {
                return Ok(None);
            }
            let whole = (self.read)(path, MAX_SCHEMA_SIZE)?;
            if whole.len() >= MAX_SCHEMA_SIZE {
                return Ok(None);
            }
            text = lossy_text(&whole);
        }
        Ok(match jsonc::parse(&SourceFile::new("", &*text)) {
            Ok(document) => json_schema_format(&document)
                .filter(|&format| has_entries_of(format, &document, is_named_schema)),
            Err(_) if is_named_schema => marked_format(&text).or_else(|| broken_json_format(&text)),
            Err(_) => marked_format(&text),
        })
    }
}

fn lossy_text(bytes: &[u8]) -> String {
    text::decode(bytes).unwrap_or_else(|_| String::from_utf8_lossy(bytes)).into_owned()
}

fn marked_format(json: &str) -> Option<Format> {
    let found = JSON_MARKS.iter().find(|(marks, _)| marks.iter().all(|mark| json.contains(mark)));
    found.map(|&(_, format)| format)
}

/// Whether a document that has the top-level members of `format` has that format's entries in them.
fn has_entries_of(format: Format, document: &Node, is_named_schema: bool) -> bool {
    fn entries(node: Option<&Node>) -> impl Iterator<Item = &Node> {
        node.and_then(Node::as_object).into_iter().flatten().map(|member| &member.value)
    }
    let has = |node: &Node, names: &[&str]| names.iter().any(|name| node.get(name).is_some());
    match format {
        Format::Epee => is_named_schema || has(document, &["types", "root", "commands"]),
        Format::Near => true,
        Format::Neo => {
            is_named_schema
                || entries(document.get("storage")).any(|entry| {
                    has(entry, &["key"]) && has(entry, &["value"])
                        || entry.get("key").is_some_and(|key| has(key, &["prefix"]))
                })
        }
        Format::Psibase => {
            let is_type = |entry: &Node| {
                entry.as_str().is_some() || entry.as_object().is_some_and(|own| own.len() == 1)
            };
            has(document, &["service", "userTypes"])
                || document.get_non_null("schema").is_some()
                || entries(Some(document)).all(is_type)
        }
        Format::Store => {
            let owners = entries(document.get("namespaces")).chain([document]);
            owners.flat_map(|owner| entries(owner.get("tables"))).any(|table| {
                has(table, &["valueSchema"]) || entries(table.get("schema")).next().is_some()
            })
        }
    }
}

/// A MUD config is the default export of its file, and a NEAR contract is a decorated class. What
/// only mentions them, in a comment or in a template, seldom does so at the start of a line.
fn script_format(source: &str) -> Option<Format> {
    let is_config = |code: &str| {
        ["defineWorld(", "defineStore(", "mudConfig("].iter().any(|call| code.starts_with(call))
    };
    source.lines().find_map(|line| {
        let default_export = line.strip_prefix("export default ");
        let declaration = default_export.or(line.strip_prefix("export ")).unwrap_or(line);
        if default_export.is_some_and(is_config) {
            return Some(Format::Store);
        }
        let is_contract = declaration.trim_start().starts_with("@NearBindgen");
        is_contract.then_some(Format::Near)
    })
}

/// Whether Rust source marks a type as a contract's state. `#[near_bindgen]` also marks the `impl`
/// blocks that any module may have, and events.
fn declares_state(source: &str) -> bool {
    let mut is_marked = false;
    for line in source.lines().map(str::trim_start).filter(|line| !line.starts_with("//")) {
        is_marked |= line.starts_with("contract_state")
            || line.starts_with("#[")
                && (line.contains("contract_state")
                    || line.contains("near_bindgen") && !line.contains("event_json"));
        if is_marked {
            match line.split([' ', '<', ']']).find(|word| ["struct", "enum", "impl"].contains(word))
            {
                Some("impl") => is_marked = false,
                Some(_) => return true,
                None => {}
            }
        }
    }
    false
}
