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
use crate::syntax::rust::MANIFEST;
use crate::syntax::{Node, jsonc};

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

/// Whether the name alone promises a schema, so that a file which is not there will be missed.
pub(crate) fn is_named_as_schema(path: &Path) -> bool {
    match path.file_name().unwrap_or_default().to_string_lossy().rsplit_once('.') {
        Some(("storage-schema", "json") | (_, "psi")) => true,
        Some(("mud.config", extension)) => SCRIPT_EXTENSIONS.contains(&extension),
        _ => false,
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
    let config_functions = local_names(source, &["defineWorld", "defineStore", "mudConfig"]);
    let decorators = local_names(source, &["NearBindgen"]);
    if config_functions.is_empty() && decorators.is_empty() {
        return None;
    }
    let is_config = |code: &str| callee(code).is_some_and(|name| config_functions.contains(&name));
    let (mut configs, mut default_export) = (Vec::new(), None);
    let mut start = 0;
    for line in source.split_inclusive('\n') {
        // A statement may go on in the next line.
        let code = &source[start..];
        start += line.len();
        let exported = code.strip_prefix("export default");
        let declaration = exported.or(code.strip_prefix("export ")).unwrap_or(code);
        let decorator = declaration.trim_start_matches([' ', '\t']).strip_prefix('@');
        if decorator.and_then(callee).is_some_and(|name| decorators.contains(&name)) {
            return Some(Format::Near);
        }
        if let Some(value) = exported {
            if is_config(value) {
                return Some(Format::Store);
            }
            default_export = Some(first_name(value));
        } else if let Some(variable) =
            ["const ", "let ", "var "].iter().find_map(|word| declaration.strip_prefix(word))
            && line.find('=').is_some_and(|equals| is_config(&code[equals + 1..]))
        {
            configs.push(first_name(variable));
        }
    }
    let default_export = default_export.or_else(|| {
        let (before, _) = source.split_once(" as default")?;
        before.rsplit(|character| !is_in_name(character)).next()
    });
    configs.contains(&default_export?).then_some(Format::Store)
}

/// Those of `names` that a script mentions, and what it imports them as.
fn local_names<'s>(source: &'s str, names: &[&'s str]) -> Vec<&'s str> {
    let alias = |name: &str| {
        let mut rests = source.split(name).skip(1);
        rests.find_map(|rest| rest.trim_start().strip_prefix("as ")).map(first_name)
    };
    let mentioned = names.iter().filter(|name| source.contains(**name));
    mentioned.flat_map(|&name| alias(name).into_iter().chain([name])).collect()
}

fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '$')
}

fn first_name(code: &str) -> &str {
    code.trim_start().split(|character| !is_in_name(character)).next().unwrap_or_default()
}

/// The function that `code` starts by calling, without the module before it.
fn callee(code: &str) -> Option<&str> {
    let code = code.trim_start();
    let (path, rest) = code.split_at(code.find(|c| !is_in_name(c) && c != '.')?);
    path.rsplit('.').next().filter(|_| rest.trim_start().starts_with('('))
}

/// Whether Rust source marks a type as a contract's state. `#[near_bindgen]` also marks the `impl`
/// blocks that any module may have, and events.
fn declares_state(source: &str) -> bool {
    let mut is_marked = false;
    // An attribute may take several lines.
    let (mut attribute, mut open_brackets) = (String::new(), 0);
    for line in source.lines().map(str::trim_start).filter(|line| !line.starts_with("//")) {
        if line.starts_with("#[") {
            (attribute, open_brackets) = (String::new(), 0);
        }
        if line.starts_with("#[") || open_brackets > 0 {
            attribute += line;
            open_brackets += line.matches('[').count();
            open_brackets = open_brackets.saturating_sub(line.matches(']').count());
            is_marked |= open_brackets == 0
                && (attribute.contains("contract_state")
                    || attribute.contains("near_bindgen") && !attribute.contains("event_json"));
        }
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
