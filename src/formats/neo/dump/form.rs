//! Tells from the start of an input whether it holds JSON, lines of entries or one value.

use serde::de::IgnoredAny;

use super::lines::{self, is_entry_lines};
use crate::diagnostic::{Error, Locate, Result};
use crate::input::{Encoding, Input, http, pasted, text};
use crate::json::reply;

/// How many bytes of an input are looked at first to tell its form.
const SNIFF_BYTES: usize = 512;

/// What an input holds, and so which reader it needs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Form {
    /// Nothing but white space.
    Empty,
    Json,
    Lines,
    SingleValue,
}

/// The inputs that hold entries, each with its form.
type EntryInputs = Vec<(Input, Form)>;

/// Separates the inputs that hold entries from those that are one value. With `are_values`, all are
/// taken for values.
pub(crate) fn classify_inputs(
    inputs: Vec<Input>,
    are_values: bool,
) -> Result<(EntryInputs, Vec<Input>)> {
    let (mut entries, mut values) = (Vec::new(), Vec::new());
    for mut input in inputs {
        let form = if are_values {
            Form::SingleValue
        } else {
            form_of(&mut input).in_file(&input.name)?
        };
        match form {
            Form::SingleValue => values.push(input),
            form => entries.push((input, form)),
        }
    }
    Ok((entries, values))
}

/// Tells the form of an input from its start, which stays unread.
fn form_of(input: &mut Input) -> Result<Form> {
    if input.is_inline || input.encoding == Some(Encoding::Raw) {
        return Ok(Form::SingleValue);
    }
    let start = input.fill(SNIFF_BYTES)?;
    let has_cr_line_ends = start.contains(&b'\r') && !start.contains(&b'\n');
    let is_wrapped = start.starts_with(b"HTTP/") || text::opens_fence(start);
    if text::is_wide(start) || is_wrapped || has_cr_line_ends {
        let bytes = input.read_all()?;
        input.replace(match text::printable(&bytes) {
            None => bytes.to_vec(),
            Some(text) if has_cr_line_ends && is_entry_lines(&text.replace('\r', "\n")) => {
                text.replace('\r', "\n").into()
            }
            Some(_) => reply::body_text(&bytes)?.into_owned().into(),
        });
    }
    let mut wanted = SNIFF_BYTES;
    loop {
        input.fill(wanted)?;
        let start = &input.window()[..input.window().len().min(wanted)];
        let is_whole = input.has_ended() && start.len() == input.window().len();
        if let Some(form) = form_of_start(start, is_whole)? {
            return Ok(if input.encoding == Some(Encoding::Json) && form == Form::Lines {
                Form::Json
            } else {
                form
            });
        }
        wanted *= 2;
    }
}

/// The form of an input that begins with `start`, or `None` if more of it is needed to tell.
/// `is_whole` says that `start` is all of it.
fn form_of_start(start: &[u8], is_whole: bool) -> Result<Option<Form>> {
    let has_control_bytes = start.iter().any(|byte| matches!(byte, 0..9 | 14..0x1b));
    let is_short_line = is_whole && start.len() < SNIFF_BYTES && !start.contains(&b'\n');
    if has_control_bytes || is_short_line && str::from_utf8(start).is_err() {
        return Ok(Some(Form::SingleValue));
    }
    if let Some(error) = http::web_page_error(start) {
        return Err(error);
    }
    let start = String::from_utf8_lossy(start);
    if is_whole && start.chars().all(text::is_blank) {
        return Ok(Some(Form::Empty));
    }
    if may_be_printed_bytes(&start) {
        if !is_whole {
            return Ok(None);
        }
        if pasted::is_printed_bytes(&start) {
            // A JSON array of numbers may as well be the wrong part of a reply.
            if serde_json::from_str::<Vec<IgnoredAny>>(&start).is_ok() {
                return Err(Error::invalid(
                    "this JSON is a list of numbers, not of storage entries",
                )
                .help("if they are the bytes of one value, give --type or --key"));
            }
            return Ok(Some(Form::SingleValue));
        }
    }
    if reply::starts_like_json(&start) {
        return Ok(Some(if reply::has_string_result(&start) {
            Form::SingleValue
        } else {
            Form::Json
        }));
    }
    let whole_lines = if is_whole { &start } else { &start[..start.rfind('\n').unwrap_or(0)] };
    Ok(match lines::first_line(whole_lines) {
        Some(_) => Some(if is_entry_lines(whole_lines) { Form::Lines } else { Form::SingleValue }),
        None => is_whole.then_some(Form::Lines),
    })
}

/// Whether text that begins with `start` may be bytes as a program prints them. Only the whole text
/// can confirm that, so this rules out dumps, which are read as they come.
fn may_be_printed_bytes(start: &str) -> bool {
    if reply::starts_like_json(start) {
        // The only such JSON with strings is Node's `{"type": "Buffer", ...}`.
        start.split('"').nth(1).is_none_or(|first_string| first_string == "type")
    } else {
        lines::first_line(start).is_some_and(|line| {
            line.starts_with("b\"") || line.contains(['\'', '(', '[', '{', '<'])
        })
    }
}
