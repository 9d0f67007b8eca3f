//! Telling from a file's content which format it belongs to.

use super::{Format, epee, neo, psibase, store};
use crate::binary::{base64, hex};
use crate::diagnostic::{Result, SourceFile, Warnings};
use crate::input::{Bytes, Candidates, Input, SchemaFile, http, is_zip};
use crate::syntax::{Node, jsonc, rust};

/// Member names that give a JSON schema away even when it does not parse, the surest first.
const SCHEMA_MARKS: &[(&str, Format)] = &[
    ("\"epee\"", Format::Epee),
    ("\"userTypes\": [", Format::Psibase),
    ("\"tables\"", Format::Store),
    ("\"namespaces\"", Format::Store),
    ("\"userTypes\"", Format::Psibase),
    ("\"storage\"", Format::Neo),
    ("\"struct\"", Format::Neo),
    ("\"classes\"", Format::Near),
    ("\"service\"", Format::Psibase),
    ("\"isSigned\"", Format::Psibase),
];

/// Words that tell whose source code a file is.
const SOURCE_MARKS: &[(&str, Format)] = &[
    ("near-sdk-js", Format::Near),
    ("near_sdk", Format::Near),
    ("@NearBindgen", Format::Near),
    ("#[near", Format::Near),
    ("@latticexyz/", Format::Store),
    ("defineWorld", Format::Store),
    ("defineStore", Format::Store),
    ("mudConfig", Format::Store),
];

/// Members that only the dumps of one format have. The earliest in the text decides.
const DUMP_MARKS: &[(&str, Format)] = &[
    ("\"topics\"", Format::Store),
    ("\"keyTuple\"", Format::Store),
    ("- address: 0x", Format::Store),
    ("\nlogsBloom ", Format::Store),
    ("\"rawData\"", Format::Psibase),
    ("\"actionTraces\"", Format::Psibase),
    ("\"proofs\"", Format::Psibase),
    ("\"truncated\"", Format::Neo),
    ("\"results\"", Format::Neo),
    ("\"storages\"", Format::Neo),
    ("\"storage\"", Format::Neo),
    ("\"storagechanges\"", Format::Neo),
    ("contract: 0x", Format::Neo),
    ("\"values\"", Format::Near),
    ("\"data_key\"", Format::Near),
    ("\"keyPrefix\"", Format::Near),
    ("\"Buffer\"", Format::Near),
    ("U1RBVEU=", Format::Near),
    ("'STATE'", Format::Near),
    ("Contract state (values):", Format::Near),
    ("\tkey:   ", Format::Near),
];

/// Members of anvil's saved state. They decide wherever they stand, since the `storage` of its
/// accounts comes before its logs. Only the second is near the start of a large state.
const ANVIL_MARKS: [&str; 2] = ["\"best_block_number\"", "\"prevrandao\""];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Data,
    Schema,
}

/// No schema is larger, and a dump that is need not be read whole to learn what it is.
pub(super) const MAX_SCHEMA_SIZE: usize = 16 << 20;
/// How much of a larger input is looked at.
const START_OF_DUMP: usize = 1 << 20;

/// What an input is, if its start tells.
pub(crate) fn identify_input(mut input: Input) -> Result<Option<(Format, Kind)>> {
    let mut bytes = input.fill(MAX_SCHEMA_SIZE + 1)?.to_vec();
    if psibase::is_snapshot(&bytes) {
        return Ok(Some((Format::Psibase, Kind::Data)));
    }
    if is_zip(&bytes) {
        // A zip lists its entries at its end.
        let is_package = psibase::is_package(&input.read_all()?);
        return Ok(is_package.then_some((Format::Psibase, Kind::Schema)));
    }
    if bytes.len() > MAX_SCHEMA_SIZE {
        bytes.truncate(START_OF_DUMP);
        // Cut so that text stays whole: after ASCII, and at a boundary of UTF-16 and UTF-32.
        let whole = bytes.as_chunks::<4>().0.iter().rposition(|unit| unit[3].is_ascii());
        bytes.truncate(whole.map_or(bytes.len(), |units| 4 * (units + 1)));
    }
    Ok(identify(&SchemaFile { name: input.name, path: input.path, bytes, ..SchemaFile::default() }))
}

fn identify(file: &SchemaFile) -> Option<(Format, Kind)> {
    if is_near_manifest(file) {
        return Some((Format::Near, Kind::Schema));
    }
    let text = file.text().ok();
    if let Some(format) = text.as_deref().and_then(sure_schema_format) {
        return Some((format, Kind::Schema));
    }
    let data = binary_format(file).or_else(|| dump_format(text.as_deref()?));
    data.map(|format| (format, Kind::Data))
        .or_else(|| psibase::is_packed_schema(file).then_some((Format::Psibase, Kind::Schema)))
}

fn is_near_manifest(file: &SchemaFile) -> bool {
    rust::is_manifest(file) && file.text().is_ok_and(|text| text.contains("near-sdk"))
}

/// Whether `old`, an earlier version of the schema `new`, was a schema yet.
pub(crate) fn was_schema(old: &SchemaFile, new: &SchemaFile) -> bool {
    !old.bytes.trim_ascii().is_empty()
        && schema_format(old).is_some()
        && (is_near_manifest(old) || !is_near_manifest(new))
}

/// The format of a file that is said to be a schema, even a broken one.
pub(crate) fn schema_format(file: &SchemaFile) -> Option<Format> {
    if rust::is_manifest(file) {
        return Some(Format::Near);
    }
    if file.is_zip() {
        return Some(Format::Psibase);
    }
    let by_marks = || {
        let text = file.text().ok()?;
        let by_name = match file.extension().as_deref() {
            Some("ts" | "mts" | "js" | "mjs") if file.name.contains("mud.config") => {
                Some(Format::Store)
            }
            Some("rs") => Some(Format::Near),
            _ => None,
        };
        by_name.or_else(|| broken_json_format(&text))
    };
    match identify(file) {
        // The logs of a World hold its schemas.
        Some((format, Kind::Schema) | (format @ Format::Store, Kind::Data)) => Some(format),
        _ => by_marks(),
    }
}

pub(super) fn broken_json_format(text: &str) -> Option<Format> {
    first_mark(text, SCHEMA_MARKS)
}

fn first_mark(text: &str, marks: &[(&str, Format)]) -> Option<Format> {
    marks.iter().find(|(mark, _)| text.contains(mark)).map(|&(_, format)| format)
}

fn sure_schema_format(text: &str) -> Option<Format> {
    if text.len() > MAX_SCHEMA_SIZE {
        return None;
    }
    if !jsonc::starts_like_json(text) {
        return first_mark(text, SOURCE_MARKS);
    }
    json_schema_format(&jsonc::parse(&SourceFile::new("", text)).ok()?)
}

pub(super) fn json_schema_format(document: &Node) -> Option<Format> {
    let has_object = |name| document.get(name).and_then(Node::as_object).is_some();
    let is_table_list = document
        .as_array()
        .and_then(<[Node]>::first)
        .is_some_and(|first| first.get("tableId").and(first.get("rows")).is_some());
    if document.get("epee").is_some() && !has_object("epee") {
        Some(Format::Epee)
    } else if document.get("contract").is_some() && has_object("classes") {
        Some(Format::Near)
    } else if has_object("storage") || has_object("struct") {
        Some(if psibase::is_json_schema(document) { Format::Psibase } else { Format::Neo })
    } else if psibase::is_json_schema(document) {
        Some(Format::Psibase)
    } else if has_object("tables") || has_object("namespaces") || is_table_list {
        Some(Format::Store)
    } else {
        None
    }
}

fn binary_format(file: &SchemaFile) -> Option<Format> {
    let is_epee = |bytes: &[u8]| {
        epee::has_signature(bytes)
            || epee::is_blob(bytes)
            || http::is_message(bytes)
                && http::parse(bytes).is_ok_and(|message| epee::is_http_body(&message))
    };
    if is_epee(&file.bytes) {
        return Some(Format::Epee);
    }
    let bytes = Candidates::of_bytes(&file.name, Bytes::from(file.bytes.clone()), None)
        .choose(&mut Warnings::default(), is_epee)
        .ok()?;
    is_epee(&bytes)
        .then_some(Format::Epee)
        .or_else(|| store::recognize_word(&bytes).map(|_| Format::Store))
}

fn dump_format(text: &str) -> Option<Format> {
    if ANVIL_MARKS.iter().any(|mark| text.contains(mark)) {
        return Some(Format::Store);
    }
    let found = DUMP_MARKS.iter().filter_map(|&(mark, format)| {
        Some((memchr::memmem::find(text.as_bytes(), mark.as_bytes())?, format))
    });
    found.min_by_key(|&(at, _)| at).map(|(_, format)| format).or_else(|| bare_entries_format(text))
}

/// Keys and values with nothing around them.
fn bare_entries_format(text: &str) -> Option<Format> {
    let is_json = jsonc::starts_like_json(text);
    let is_encoded = |line: &str| {
        line.split([' ', '\t', ':', ','])
            .rev()
            .take(2)
            .all(|field| hex::is_valid(field) || base64::is_padded(field))
    };
    let is_lines = !is_json
        && neo::is_entry_lines(text)
        && text.lines().rev().find(|line| line.contains([' ', ',', ':'])).is_some_and(is_encoded);
    // The first member of a `Storage.Export()` is named by a contract's id, 4 bytes in base64.
    let is_export =
        text.split('"').nth(1).is_some_and(|name| name.len() == 8 && name.ends_with("=="));
    let has_pairs = text.contains("\"key\"") && text.contains("\"value\"");
    (is_lines || is_json && (has_pairs || is_export)).then_some(Format::Neo)
}
