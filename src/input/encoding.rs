//! Deciding whether an input is raw bytes, or hex or base64 that stands for them.

use std::fmt;

use super::{Bytes, Input, gunzip, http, pasted, text};
use crate::binary::hex;
use crate::diagnostic::{Error, Locate, Result, Warnings};

/// How data is written in an input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Encoding {
    Raw,
    Hex,
    Base64,
    Json,
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Encoding::Raw => "raw",
            Encoding::Hex => "hex",
            Encoding::Base64 => "base64",
            Encoding::Json => "json",
        })
    }
}

/// The ways in which one input can be read as binary data, the likeliest first.
pub(crate) struct Candidates {
    name: String,
    is_stated: bool,
    candidates: Vec<(Encoding, Result<Bytes>)>,
    /// What else the input could mean, if it is taken for hex.
    hex_ambiguity: Option<&'static str>,
}

impl Candidates {
    pub(crate) fn of(input: &mut Input) -> Result<Candidates> {
        let bytes = input.read_all()?;
        Ok(Candidates::of_content(input, bytes))
    }

    /// Like [`Candidates::of`], for `bytes` that were already read from `input`.
    pub(crate) fn of_content(input: &Input, bytes: Bytes) -> Candidates {
        let mut all = Candidates::of_bytes(&input.name, bytes, input.encoding);
        // Otherwise the four characters of a damaged line would pass for a 32-bit number.
        if input.is_line && !all.is_stated {
            all.candidates.retain(|(encoding, _)| *encoding != Encoding::Raw);
            if all.candidates.is_empty() {
                let error = Error::invalid("the line is neither hex nor base64")
                    .help("if its text is the data itself, give --from raw");
                all.candidates.push((Encoding::Hex, Err(error)));
            }
        }
        all
    }

    pub(crate) fn of_bytes(name: &str, bytes: Bytes, stated: Option<Encoding>) -> Candidates {
        let unpack = |decoded: Result<Vec<u8>>| gunzip(name, decoded?);
        let as_text = |decode: fn(&str) -> Result<Vec<u8>>| unpack(decode(&text::decode(&bytes)?));
        let candidates = match stated {
            Some(Encoding::Hex) => vec![(Encoding::Hex, as_text(pasted::decode_hex))],
            Some(Encoding::Base64) => vec![(Encoding::Base64, as_text(pasted::decode_base64))],
            Some(Encoding::Raw | Encoding::Json) => {
                let candidates = vec![(Encoding::Raw, Ok(bytes))];
                return Candidates {
                    name: name.to_owned(),
                    is_stated: true,
                    candidates,
                    hex_ambiguity: None,
                };
            }
            None => {
                let textual =
                    text::printable(&bytes).map(|text| text_candidates(&text)).unwrap_or_default();
                let mut candidates: Vec<_> = textual
                    .into_iter()
                    .map(|(encoding, decoded)| (encoding, unpack(decoded)))
                    .collect();
                // Text that says `0x` has said what it is.
                if !bytes.starts_with(b"0x")
                    || candidates.iter().all(|(_, decoded)| decoded.is_err())
                {
                    candidates.push((Encoding::Raw, Ok(bytes.clone())));
                }
                candidates
            }
        };
        let hex_ambiguity = match candidates.first() {
            Some((Encoding::Hex, Ok(decoded))) => {
                text::decode(&bytes).ok().and_then(|text| pasted::ambiguity(&text, decoded))
            }
            _ => None,
        };
        Candidates { name: name.to_owned(), is_stated: stated.is_some(), candidates, hex_ambiguity }
    }

    /// Takes the first candidate that `decodes`, and warns if another does too.
    /// If none does, takes the likeliest, so that the error which follows is about that one.
    pub(crate) fn choose(
        mut self,
        warnings: &mut Warnings,
        mut decodes: impl FnMut(&[u8]) -> bool,
    ) -> Result<Bytes> {
        let mut chosen = 0;
        if let [(Encoding::Raw, Ok(bytes))] = &self.candidates[..]
            && bytes.is_empty()
            && decodes(bytes)
        {
            warnings.add(format!("{} is empty", self.name));
        }
        if self.candidates.len() > 1 {
            let fits = |(_, bytes): &(_, Result<Bytes>)| bytes.as_deref().is_ok_and(&mut decodes);
            let fits: Vec<bool> = self.candidates.iter().map(fits).collect();
            let mut fitting = (0..fits.len()).filter(|&index| fits[index]);
            chosen = fitting.next().unwrap_or(0);
            if let Some(other) = fitting.next() {
                let (name, used, other) =
                    (&self.name, self.candidates[chosen].0, self.candidates[other].0);
                warnings.add(format!(
                    "{name} is read as {used}, but decodes as {other} too; settle it with --from"
                ));
            }
        }
        let (encoding, bytes) = self.candidates.swap_remove(chosen);
        if let (Encoding::Hex, Some(ambiguity)) = (encoding, self.hex_ambiguity) {
            warnings.add(format!("{} {ambiguity}", self.name));
        }
        bytes.in_file(&self.name)
    }

    /// Takes the likeliest candidate, for data in which any bytes are valid.
    pub(crate) fn likeliest(mut self, warnings: &mut Warnings) -> Result<Bytes> {
        if self.candidates.len() > 1 {
            self.candidates.retain(|(encoding, _)| *encoding != Encoding::Raw);
        } else if let ([(Encoding::Raw, Ok(bytes))], false) = (&self.candidates[..], self.is_stated)
        {
            if let Some(error) = http::web_page_error(bytes) {
                return Err(error
                    .help("if the page is the value, give --from raw")
                    .in_file(&self.name));
            }
            // Stored text seldom ends a line, and pasted text nearly always does.
            if text::printable(bytes).is_some_and(|text| text.len() > 4 && text.ends_with('\n')) {
                warnings.add(format!(
                    "{} is text but neither hex nor base64, and is read as raw bytes; settle it \
                     with --from",
                    self.name
                ));
            }
        }
        self.choose(warnings, |_| true)
    }
}

fn text_candidates(text: &str) -> Vec<(Encoding, Result<Vec<u8>>)> {
    let mut candidates = Vec::new();
    if pasted::is_meant_as_hex(text) {
        candidates.push((Encoding::Hex, pasted::decode_hex(text)));
    }
    let says_hex =
        hex::has_prefix(text.trim_start_matches(|c| text::is_blank(c) || text::is_quote(c)));
    let is_settled = says_hex && matches!(candidates[..], [(_, Ok(_))]);
    match pasted::decode_base64(text) {
        Ok(bytes) if !bytes.is_empty() && !is_settled => {
            candidates.push((Encoding::Base64, Ok(bytes)))
        }
        _ => {}
    }
    candidates
}
