//! Reads entries from lines of text: the layout of Neo Express (`neoxp`), or one entry a line.

use std::sync::Arc;

use super::Origin;
use super::collector::{Collector, EntryText};
use crate::diagnostic::wording::quote;
use crate::diagnostic::{Error, Result};
use crate::input::pasted;
use crate::input::{Encoding, Input, text};

const NEOXP_LABELS: [&str; 4] = ["contract:", "key:", "value:", "constant:"];
const NEOXP_REFUSAL: &str = "No contracts found";

/// The trimmed line, or `None` if it is empty, a comment, or the banner or farewell of `neo-go vm`.
fn significant(line: &str) -> Option<&str> {
    let line = line.trim_matches(text::is_blank);
    let is_banner = line.bytes().all(|byte| matches!(byte, b'_' | b'/' | b'\\' | b'|' | b' '));
    (!is_banner && !line.starts_with('#') && line != "Bye!").then_some(line)
}

pub(super) fn first_line(text: &str) -> Option<&str> {
    text.lines().find_map(significant)
}

/// Whether `text` starts with an entry, and so is not one value.
pub(crate) fn is_entry_lines(text: &str) -> bool {
    first_line(text).is_some_and(|line| {
        NEOXP_LABELS.iter().chain(&[NEOXP_REFUSAL]).any(|label| line.starts_with(label))
            || !is_hex_dump(line) && fields(line).is_some()
    })
}

/// The contract, key and value of `KEY: VALUE`, `KEY,VALUE`, `KEY VALUE` or `CONTRACT,KEY,VALUE`.
fn fields(line: &str) -> Option<(Option<&str>, &str, &str)> {
    let has_commas = line.contains(',');
    let parts: Vec<&str> = match (has_commas, line.contains(':')) {
        (true, _) => line.splitn(4, ',').collect(),
        (_, true) => line.splitn(4, ':').collect(),
        _ => line.split_whitespace().take(4).collect(),
    };
    // Spreadsheets put fields in quotes.
    let field = |index: usize| parts[index].trim().trim_matches('"');
    let (contract, key, value) = match parts.len() {
        2 => (None, field(0), field(1)),
        3 if has_commas => (Some(field(0)), field(1), field(2)),
        _ => return None,
    };
    (!key.contains(' ') && !value.contains(' ')).then_some((contract, key, value))
}

#[derive(Default)]
struct Reader {
    line_number: usize,
    contract: Option<Arc<str>>,
    /// The `key:` that waits for its `value:`.
    neoxp_key: Option<String>,
}

pub(super) fn read(input: &mut Input, collector: &mut Collector) -> Result<()> {
    let (mut reader, mut searched) = (Reader::default(), 0);
    loop {
        let window = input.window();
        let last_break = memchr::memrchr(b'\n', &window[searched..]).map(|at| searched + at + 1);
        let whole_lines = if input.has_ended() { window.len() } else { last_break.unwrap_or(0) };
        for line in window[..whole_lines].split_inclusive(|&byte| byte == b'\n') {
            reader.line_number += 1;
            let is_placed = |error: &Error| error.details().line_and_column.is_some();
            reader.line(line, collector).map_err(|error| {
                if is_placed(&error) { error } else { error.at_line(reader.line_number, 1) }
            })?;
        }
        if input.has_ended() {
            return reader.require_no_key().map_err(|error| error.at_line(reader.line_number, 1));
        }
        if input.may_wait() {
            collector.send()?;
        }
        input.consume(whole_lines);
        searched = input.window().len();
        input.fill(searched + 1)?;
    }
}

impl Reader {
    fn line(&mut self, line: &[u8], collector: &mut Collector) -> Result<()> {
        let line = String::from_utf8_lossy(line);
        let Some(line) = significant(&line) else { return Ok(()) };
        match line.split_once(':').map(|(label, rest)| (label, rest.trim())) {
            _ if line.starts_with(NEOXP_REFUSAL) => {
                return Err(Error::invalid(format!("neoxp says: {line}")));
            }
            Some(("contract", hash)) => {
                self.require_no_key()?;
                self.contract = Some(hash.to_ascii_lowercase().into());
            }
            Some(("key", key)) => {
                self.require_no_key()?;
                self.neoxp_key = Some(key.to_owned());
            }
            Some(("value", value)) => {
                let key = self
                    .neoxp_key
                    .take()
                    .ok_or_else(|| Error::invalid("a `value:` has no `key:` before it"))?;
                collector.add(
                    EntryText { key: &key, value: Some(value), origin: self.origin() },
                    Encoding::Hex,
                    false,
                )?;
            }
            Some(("constant", _)) => {}
            _ => self.entry(line, collector)?,
        }
        Ok(())
    }

    fn entry(&mut self, line: &str, collector: &mut Collector) -> Result<()> {
        let (contract, key, value) = fields(line).ok_or_else(|| {
            Error::invalid("this line is not an entry").expected("`KEY: VALUE`", quote(line))
        })?;
        if self.contract.as_deref() != contract {
            self.contract = contract.map(Arc::from);
        }
        collector.add_undeclared(
            EntryText { key, value: Some(value), origin: self.origin() },
            Some(self.line_number),
        )
    }

    fn origin(&self) -> Origin {
        Origin { contract: self.contract.clone(), ..Origin::default() }
    }

    fn require_no_key(&self) -> Result<()> {
        self.neoxp_key.as_ref().map_or(Ok(()), |key| {
            Err(Error::invalid(format!("the key {} has no `value:`", quote(key))))
        })
    }
}

/// Whether `line` comes from a hex dump. `00000001: 4b00` counts as a key and a value, unless more
/// columns follow it, as in xxd's output.
fn is_hex_dump(line: &str) -> bool {
    pasted::is_dump(line) && line.split_whitespace().count() > 2
}
