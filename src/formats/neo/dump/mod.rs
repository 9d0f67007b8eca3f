//! Storage entries, as nodes and tools print them.

mod batch;
mod collector;
mod json;
mod lines;
mod lone;

pub(super) use batch::{BATCHES_AHEAD, Batch, Batches};
pub(crate) use lines::is_entry_lines;
pub(super) use lone::lone_value;

use std::sync::Arc;

use crate::diagnostic::Result;
use crate::input::{Encoding, Input, text};
use crate::json::reply;

/// How much of an input is looked at to tell its form.
const SNIFFED: usize = 512;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum State {
    Added,
    Changed,
    Deleted,
}

impl State {
    pub(super) fn name(self) -> &'static str {
        ["Added", "Changed", "Deleted"][self as usize]
    }
}

/// What an input says about an entry beside its bytes.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Origin {
    /// neoxp's hash in lower case, or a CSV's name.
    pub(super) contract: Option<Arc<str>>,
    pub(super) id: Option<i32>,
    pub(super) block: Option<u64>,
    pub(super) state: Option<State>,
}

#[derive(Clone, Copy)]
pub(crate) struct Entry<'a> {
    pub(super) key: &'a [u8],
    /// None in a change that deletes the entry.
    pub(super) value: Option<&'a [u8]>,
    pub(super) origin: &'a Origin,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Form {
    Json,
    Lines,
    LoneValue,
}

/// Tells the form of an input from its start, which stays unread.
pub(super) fn form_of(input: &mut Input) -> Result<Form> {
    if input.is_inline || input.encoding == Some(Encoding::Raw) {
        return Ok(Form::LoneValue);
    }
    let start = input.fill(SNIFFED)?;
    let has_old_line_ends = start.contains(&b'\r') && !start.contains(&b'\n');
    if text::is_wide(start) || start.starts_with(b"HTTP/") || has_old_line_ends {
        let bytes = input.read_all()?;
        input.replace(match text::printable(&bytes) {
            None => bytes.to_vec(),
            Some(text) if has_old_line_ends && is_entry_lines(&text.replace('\r', "\n")) => {
                text.replace('\r', "\n").into()
            }
            Some(_) => reply::body_text(&bytes)?.into_owned().into(),
        });
    }
    let mut wanted = SNIFFED;
    loop {
        input.fill(wanted)?;
        let start = &input.window()[..input.window().len().min(wanted)];
        if let Some(form) =
            form_of_start(start, input.has_ended() && start.len() == input.window().len())?
        {
            return Ok(if input.encoding == Some(Encoding::Json) && form == Form::Lines {
                Form::Json
            } else {
                form
            });
        }
        wanted *= 2;
    }
}

fn form_of_start(start: &[u8], is_whole: bool) -> Result<Option<Form>> {
    if start.iter().any(|byte| matches!(byte, 0..9 | 14..0x1b))
        || is_whole
            && start.len() < SNIFFED
            && str::from_utf8(start).is_err()
            && !start.contains(&b'\n')
    {
        return Ok(Some(Form::LoneValue));
    }
    crate::input::http::web_page_error(start).map_or(Ok(()), Err)?;
    let start = String::from_utf8_lossy(start);
    if reply::starts_like_json(&start) {
        return Ok(Some(if reply::has_string_result(&start) {
            Form::LoneValue
        } else {
            Form::Json
        }));
    }
    let whole_lines = if is_whole { &start } else { &start[..start.rfind('\n').unwrap_or(0)] };
    Ok(match lines::first_line(whole_lines) {
        Some(_) => Some(if is_entry_lines(whole_lines) { Form::Lines } else { Form::LoneValue }),
        None => is_whole.then_some(Form::Lines),
    })
}
