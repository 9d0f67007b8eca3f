//! Reads logs from the text that Foundry's `cast logs` and `cast receipt` print.

use super::Dump;
use super::members::Members;
use crate::diagnostic::wording::quote;
use crate::diagnostic::{Error, Result, Warnings};
use crate::input::text;
use crate::json::reply::Loose;
use crate::json::walk;

pub(super) fn is_cast_output(text: &str) -> bool {
    text.trim_start().starts_with("- address:") || receipt_logs(text).next().is_some()
}

/// The JSON array on each line of `cast receipt` that starts with `logs`, with its line number.
fn receipt_logs(text: &str) -> impl Iterator<Item = (&str, usize)> {
    text.lines().zip(1..).filter_map(|(line, number)| {
        Some((line.trim_start_matches(text::is_blank).strip_prefix("logs ")?, number))
    })
}

impl Dump {
    pub(super) fn read_cast(&mut self, text: &str, warnings: &mut Warnings) -> Result<()> {
        if receipt_logs(text).next().is_some() {
            return receipt_logs(text).try_for_each(|(json, number)| {
                self.read_json(json, warnings).map_err(|error| error.at_line(number, 1))
            });
        }
        let lines = text.lines().map(|line| line.trim_matches(text::is_blank)).zip(1..);
        let mut lines = lines.filter(|(line, _)| !line.is_empty()).peekable();
        while let Some(&(_, first_number)) = lines.peek() {
            let mut members = Members::default();
            let mut is_first = true;
            while let Some((line, number)) =
                lines.next_if(|(line, _)| std::mem::take(&mut is_first) || !line.starts_with("- "))
            {
                read_member(line.strip_prefix("- ").unwrap_or(line), &mut lines, &mut members)
                    .map_err(|error| error.at_line(number, 1))?;
            }
            let log = Loose::Object(Box::new(members.into()));
            walk::objects(log, 0, &mut |item, depth| self.add_item(item, depth, None, warnings))
                .map_err(|error| error.at_line(first_number, 1))?;
        }
        Ok(())
    }
}

/// Reads one `name: value` line of `cast logs`. A list of topics goes on in the lines of `rest`.
fn read_member<'a>(
    line: &'a str,
    rest: &mut impl Iterator<Item = (&'a str, usize)>,
    members: &mut Members<'a>,
) -> Result<()> {
    let (name, value) = line.split_once(':').ok_or_else(|| {
        Error::invalid("this is not a line of `cast logs`").expected("`name: value`", quote(line))
    })?;
    let value = value.trim();
    let text = if value.is_empty() { Loose::Null } else { Loose::Text(value.into()) };
    match name {
        "address" => members.address = Loose::Text(value.into()),
        "blockHash" => members.block_hash = text,
        "blockNumber" => members.block_number = text,
        "logIndex" => members.log_index = text,
        "transactionHash" => members.transaction_hash = text,
        "transactionIndex" => members.transaction_index = text,
        "data" => members.data = Loose::Text(value.into()),
        "removed" => members.removed = value.parse().map_or(text, Loose::Bool),
        "topics" if value == "[]" => members.topics = Loose::Array(Vec::new()),
        "topics" => {
            let topics = rest
                .take_while(|(line, _)| *line != "]")
                .map(|(topic, _)| Loose::Text(topic.trim_end_matches(',').into()));
            members.topics = Loose::Array(topics.collect());
        }
        _ => {}
    }
    Ok(())
}
