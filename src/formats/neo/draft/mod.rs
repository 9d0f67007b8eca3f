//! `--draft-schema`: a schema inferred from a dump, for the user to rename.
//!
//! Every guess is one that all entries bear out, so the draft decodes that dump with no mismatch.

mod groups;
mod types;

use serde_json::Value;

use super::decode::as_likely_text;
use super::dump::Entry;
use super::primitive::{MAX_KEY_BYTES, Primitive};
use super::schema::Schema;
use crate::diagnostic::Result;
use crate::diagnostic::wording::{count, quote_bytes};
use crate::input::SchemaFile;
use groups::{Group, Sample};
use types::{Structs, primitive_of};

const HASH160_SIZE: usize = 20;
const HASH256_SIZE: usize = 32;
/// The longest fixed-size segment that is guessed to be an integer.
const MAX_SIZED_INTEGER_BYTES: usize = 2;

/// The schema that the entries of one contract suggest.
pub(super) struct Guess {
    text: String,
}

impl Guess {
    /// `known_addresses` are those that the user has named, beside those that the values hold.
    pub(super) fn new(entries: &[Entry<'_>], _known_addresses: &[[u8; 20]]) -> Guess {
        let sample = |entry: &Entry<'_>| Sample {
            key: entry.key.to_vec(),
            value: entry.value.map(<[u8]>::to_vec),
        };
        let samples: Vec<Sample> = entries.iter().map(sample).collect();
        let mut structs = Structs::default();
        let groups = groups::group_samples(&samples);
        let definitions: Vec<String> =
            groups.iter().map(|group| definition(group, &mut structs)).collect();

        let size = count(samples.len(), "entry");
        let definitions = definitions.join(",\n\n");
        let structs = structs.declarations.join(",\n");
        let text = format!(
            "// A draft, inferred from {size}. Every name and type in it is a guess: rename and \
             correct them.\n\
             {{\n  \"storage\": {{\n{definitions}\n  }},\n  \"struct\": {{\n{structs}\n  }}\n}}\n"
        );
        Guess { text }
    }

    /// The schema as JSON with comments, for the user to correct.
    pub(super) fn text(&self) -> &str {
        &self.text
    }

    /// The schema that [`Guess::text`] compiles to, so that the two cannot differ.
    pub(super) fn schema(&self) -> Result<Schema> {
        Schema::load(&SchemaFile::from_text("the guessed schema", &self.text))
    }
}

/// The text of one member of `storage`, under a comment that shows an example key.
fn definition(group: &Group<'_>, structs: &mut Structs) -> String {
    let (name, prefix) = match as_likely_text(group.prefix) {
        Some(text) if !text.starts_with(|c: char| c.is_ascii_digit()) => {
            (text.to_owned(), Value::from(text))
        }
        _ => (format!("Prefix{}", hex::encode_upper(group.prefix)), Value::from(group.prefix)),
    };
    let name = structs.unused_name(&name);
    let mut key = format!(r#""prefix": {prefix}"#);
    let segments = segments(&group.key_suffixes());
    if !segments.is_empty() {
        key += &format!(r#", "segments": [{}]"#, segments.join(", "));
    }
    let value = structs.type_of_values(&name, &group.values());
    let size = count(group.samples.len(), "entry");
    let example = quote_bytes(&group.samples[0].key);
    format!(
        r#"    // {size}, such as the key {example}
    "{name}": {{
      "key": {{{key}}},
      "value": "{value}"
    }}"#
    )
}

/// The text of the segments that make up `suffixes`, which are keys without their prefix.
fn segments(suffixes: &[&[u8]]) -> Vec<String> {
    let size = suffixes[0].len();
    if size > MAX_KEY_BYTES || suffixes.iter().any(|suffix| suffix.len() != size) {
        return vec![segment("id", suffixes, None)];
    }
    match size.checked_sub(HASH160_SIZE) {
        _ if size == 0 => Vec::new(),
        Some(id_size @ (HASH160_SIZE | HASH256_SIZE)) => {
            let (owners, ids): (Vec<_>, Vec<_>) =
                suffixes.iter().map(|suffix| suffix.split_at(HASH160_SIZE)).unzip();
            vec![segment("owner", &owners, Some(HASH160_SIZE)), segment("id", &ids, Some(id_size))]
        }
        _ => vec![segment("id", suffixes, Some(size))],
    }
}

/// The text of a segment that fits all `parts`. `size` is their length, if all have the same.
fn segment(name: &str, parts: &[&[u8]], size: Option<usize>) -> String {
    let may_be_integer = size.is_none_or(|size| size <= MAX_SIZED_INTEGER_BYTES);
    let likeliest = primitive_of(parts, may_be_integer);
    let (primitive, stated_size) = match (size, likeliest.size_in_key()) {
        // Only a sized segment keeps its kind of entry apart from the others of its prefix.
        (Some(size), None) => (likeliest, format!(r#", "size": {size}"#)),
        (None, Some(_)) => (Primitive::ByteArray, String::new()),
        _ => (likeliest, String::new()),
    };
    format!(r#"{{"name": "{name}", "type": "{}"{stated_size}}}"#, primitive.name())
}
