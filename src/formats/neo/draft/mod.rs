//! `--draft-schema`: a schema inferred from a dump, for the user to rename.
//!
//! Every guess is one that all entries bear out, so the draft decodes that dump with no mismatch.

mod shapes;

use std::collections::BTreeMap;

use serde_json::Value;

use super::decode::as_likely_text;
use super::document::{Options, sort_inputs};
use super::dump::Batches;
use super::primitive::{MOST_KEY_BYTES, Primitive};
use super::selection::{Selection, Treatment};
use crate::input::Input;
use crate::model::wording::{count, quote_bytes};
use crate::model::{Error, Result, Warnings};
use shapes::{Structs, primitive_of};

/// Up to this many keys that are all text, under one first byte, are taken for single settings.
const MOST_SETTINGS: usize = 8;
/// Up to this many key lengths under one prefix are taken for that many kinds of entry.
const MOST_KEY_LENGTHS: usize = 3;

/// A key and its value. A deleted entry has none.
type Sample = (Vec<u8>, Option<Vec<u8>>);

/// The entries of one definition.
struct Group<'s> {
    prefix: &'s [u8],
    samples: Vec<&'s Sample>,
}

pub(crate) fn draft_schema(
    inputs: Vec<Input>,
    options: &Options,
    warnings: &mut Warnings,
) -> Result<String> {
    let samples = read_samples(inputs, options, warnings)?;
    let mut by_first_byte: BTreeMap<Option<u8>, Vec<&Sample>> = BTreeMap::new();
    samples.iter().for_each(|sample| {
        by_first_byte.entry(sample.0.first().copied()).or_default().push(sample)
    });

    let mut structs = Structs::default();
    let definitions: Vec<String> = by_first_byte
        .into_values()
        .flat_map(groups)
        .map(|group| group.definition(&mut structs))
        .collect();
    Ok(format!(
        "// A draft, inferred from {}. Every name and type in it is a guess: rename and correct them.\n\
         {{\n  \"storage\": {{\n{}\n  }},\n  \"struct\": {{\n{}\n  }}\n}}\n",
        count(samples.len(), "entry"),
        definitions.join(",\n\n"),
        structs.declarations.join(",\n"),
    ))
}

fn read_samples(
    inputs: Vec<Input>,
    options: &Options,
    warnings: &mut Warnings,
) -> Result<Vec<Sample>> {
    let (inputs, lone) = sort_inputs(inputs, false)?;
    if let Some(input) = lone.first() {
        return Err(Error::usage(format!(
            "--draft-schema needs entries, and {} is one value",
            input.name
        )));
    }
    let (batches, mut selection, mut samples) =
        (Batches::read(inputs, options.has_id_prefix)?, Selection::new(options, None), Vec::new());
    while let Some(batch) = batches.next(|| {})? {
        for entry in batch.entries() {
            if let Treatment::Own(_) = selection.treatment(entry.origin, warnings)? {
                samples.push((entry.key.to_vec(), entry.value.map(<[u8]>::to_vec)));
            }
        }
        warnings.absorb(batch.warnings);
    }
    if selection.has_several_own() {
        warnings
            .add("the draft mixes the entries of several contracts; choose one with --contract");
    }
    selection.finish(warnings);
    Ok(samples)
}

/// Divides the entries of one first byte. No key fits two groups with prefixes of one length.
fn groups(samples: Vec<&Sample>) -> Vec<Group<'_>> {
    let (mut texts, mut others): (BTreeMap<&[u8], Vec<&Sample>>, Vec<&Sample>) = Default::default();
    for sample in samples {
        if as_likely_text(&sample.0).is_some() {
            texts.entry(&sample.0).or_default().push(sample)
        } else {
            others.push(sample)
        }
    }
    if texts.len() > MOST_SETTINGS {
        others.extend(std::mem::take(&mut texts).into_values().flatten());
    }
    let prefix =
        Some(common_word(&others)).filter(|word| word.len() >= 3 && !texts.contains_key(word));
    let prefix = prefix
        .or_else(|| others.first().map(|(key, _)| &key[..key.len().min(1)]))
        .unwrap_or_default();

    let mut by_length: BTreeMap<usize, Vec<&Sample>> = BTreeMap::new();
    others.iter().for_each(|&sample| by_length.entry(sample.0.len()).or_default().push(sample));
    // Short ends of differing lengths are one number, and text is one name.
    let are_kinds = by_length.len() <= MOST_KEY_LENGTHS
        && by_length.keys().all(|length| length - prefix.len() <= MOST_KEY_BYTES)
        && by_length.keys().any(|length| length - prefix.len() >= 20)
        && !others.iter().all(|(key, _)| as_likely_text(&key[prefix.len()..]).is_some());
    let kinds = if are_kinds { by_length.into_values().collect() } else { vec![others] };
    let kinds = kinds
        .into_iter()
        .filter(|samples| !samples.is_empty())
        .map(|samples| Group { prefix, samples });
    kinds.chain(texts.into_iter().map(|(prefix, samples)| Group { prefix, samples })).collect()
}

/// The letters that all keys start with.
fn common_word<'s>(samples: &[&'s Sample]) -> &'s [u8] {
    let Some((first, _)) = samples.first() else { return &[] };
    let is_shared = |&(index, letter): &(usize, &u8)| {
        letter.is_ascii_alphabetic()
            && samples.iter().all(|(key, _)| key.get(index) == Some(letter))
    };
    &first[..first.iter().enumerate().take_while(is_shared).count()]
}

impl Group<'_> {
    fn definition(&self, structs: &mut Structs) -> String {
        let as_text = as_likely_text(self.prefix)
            .filter(|text| !text.starts_with(|c: char| c.is_ascii_digit()));
        let name = structs.unused_name(
            &as_text
                .map_or_else(|| format!("Prefix{}", hex::encode_upper(self.prefix)), str::to_owned),
        );
        let prefix = as_text.map_or_else(|| Value::from(self.prefix), Value::from);
        let values: Vec<&[u8]> =
            self.samples.iter().filter_map(|(_, value)| value.as_deref()).collect();
        let segments = self.segments();
        let segments = if segments.is_empty() {
            String::new()
        } else {
            format!(", \"segments\": [{}]", segments.join(", "))
        };
        format!(
            "    // {}, such as the key {}\n    \"{name}\": {{\n      \"key\": {{\"prefix\": {prefix}{segments}}},\n      \"value\": \"{}\"\n    }}",
            count(self.samples.len(), "entry"),
            quote_bytes(&self.samples[0].0),
            structs.type_of_values(&name, &values),
        )
    }

    fn segments(&self) -> Vec<String> {
        let ends: Vec<&[u8]> =
            self.samples.iter().map(|(key, _)| &key[self.prefix.len()..]).collect();
        let size = Some(ends[0].len())
            .filter(|&size| size <= MOST_KEY_BYTES && ends.iter().all(|end| end.len() == size));
        let segment = |name: &str, parts: &[&[u8]], size: Option<usize>| {
            // Only a sized segment keeps its kind of entry apart from the others of its prefix.
            let primitive = Some(primitive_of(parts, size.is_none_or(|size| size <= 2)))
                .filter(|primitive| size.is_some() || primitive.size_in_key().is_none());
            let primitive = primitive.unwrap_or(Primitive::ByteArray);
            let size = size
                .filter(|_| primitive.size_in_key().is_none())
                .map(|size| format!(", \"size\": {size}"))
                .unwrap_or_default();
            format!("{{\"name\": \"{name}\", \"type\": \"{}\"{size}}}", primitive.name())
        };
        match size {
            Some(0) => Vec::new(),
            // A script hash, then another or a Hash256.
            Some(size @ (40 | 52)) => {
                let (owners, ids): (Vec<&[u8]>, Vec<&[u8]>) =
                    ends.iter().map(|end| end.split_at(20)).unzip();
                vec![segment("owner", &owners, Some(20)), segment("id", &ids, Some(size - 20))]
            }
            _ => vec![segment("id", &ends, size)],
        }
    }
}
