//! HTTP messages as `curl -i` saves them, and the error pages that servers send in place of data.

use std::borrow::Cow;

use super::{Bytes, Encoding};
use crate::diagnostic::wording::quote;
use crate::diagnostic::{Error, Result};

/// What matters of a saved HTTP message.
pub(crate) struct Message<'a> {
    /// The path of a request; a response has none.
    pub(crate) path: Option<String>,
    pub(crate) claims_chunks: bool,
    pub(crate) body: &'a [u8],
}

pub(crate) fn is_message(bytes: &[u8]) -> bool {
    [&b"HTTP/"[..], b"POST /", b"GET /"].iter().any(|start| bytes.starts_with(start))
}

/// Takes the heads off a message. Earlier heads (100 Continue, a proxy's, the 401 of digest
/// login) are skipped, and a last status outside 200 to 299 is an error.
pub(crate) fn parse(bytes: &[u8]) -> Result<Message<'_>> {
    let (head, body) = split_last_head(bytes)?;
    let (protocol, rest) = start_line(&head);
    let is_response = protocol.starts_with("HTTP/");
    if is_response && !matches!(status(bytes), Some(200..300)) {
        return Err(Error::invalid(format!(
            "the server answered with HTTP status {}",
            quote(rest)
        )));
    }
    let says_chunked =
        |line: &str| line.starts_with("transfer-encoding:") && line.contains("chunked");
    Ok(Message {
        path: (!is_response).then(|| rest.split([' ', '?']).next().unwrap_or_default().to_owned()),
        claims_chunks: head.to_ascii_lowercase().lines().any(says_chunked),
        body,
    })
}

/// The status in the last head of a response.
pub(crate) fn status(bytes: &[u8]) -> Option<u16> {
    let (head, _) = split_last_head(bytes).ok()?;
    start_line(&head).1.split(' ').next()?.parse().ok()
}

/// The first word of a head, and the rest of its line.
fn start_line(head: &str) -> (&str, &str) {
    let line = head.lines().next().unwrap_or_default().trim_end();
    line.split_once(' ').unwrap_or((line, ""))
}

/// The body, if `bytes` are a response and the user has not `stated` what they are.
pub(crate) fn without_head(bytes: Bytes, stated: Option<Encoding>) -> Result<Bytes> {
    if stated.is_none() && bytes.starts_with(b"HTTP/") {
        Ok(Bytes::from(parse(&bytes)?.body.to_vec()))
    } else {
        Ok(bytes)
    }
}

fn split_last_head(bytes: &[u8]) -> Result<(Cow<'_, str>, &[u8])> {
    let (mut head, mut body) = split_head(bytes)?;
    while body.starts_with(b"HTTP/") {
        (head, body) = split_head(body)?;
    }
    Ok((String::from_utf8_lossy(head), body))
}

fn split_head(bytes: &[u8]) -> Result<(&[u8], &[u8])> {
    for line_end in memchr::memchr_iter(b'\n', bytes) {
        if let [b'\r', b'\n', body @ ..] | [b'\n', body @ ..] = &bytes[line_end + 1..] {
            return Ok((&bytes[..line_end], body));
        }
    }
    Err(Error::invalid("the HTTP head is cut short")
        .expected("a blank line", "the end of the data"))
}

/// Joins the chunks of a body, or gives nothing if it does not start with one.
/// curl keeps the header that announces chunks even when it has joined them itself.
/// What follows the body, such as the next message, stays at the end.
pub(crate) fn join_chunks(body: &[u8]) -> Option<Result<Vec<u8>>> {
    chunk_header(body)?;
    let (mut joined, mut rest) = (Vec::new(), body);
    while let Some((size, after)) = chunk_header(rest) {
        if size == 0 {
            // The last chunk may have headers, and ends like a head.
            let following = split_head(rest).map_or(&[][..], |(_, following)| following);
            joined.extend_from_slice(following.trim_ascii_start());
            return Some(Ok(joined));
        }
        let Some((chunk, after)) = after.split_at_checked(size) else { break };
        joined.extend_from_slice(chunk);
        rest = after.strip_prefix(b"\r\n").or(after.strip_prefix(b"\n")).unwrap_or(after);
    }
    let offset = body.len() - rest.len();
    Some(Err(Error::invalid(format!(
        "the chunked HTTP body is cut short or damaged after {offset} bytes"
    ))))
}

fn chunk_header(bytes: &[u8]) -> Option<(usize, &[u8])> {
    let line_end = memchr::memchr(b'\n', bytes)?;
    let size = str::from_utf8(&bytes[..line_end]).ok()?.split(';').next()?;
    Some((usize::from_str_radix(size.trim(), 16).ok()?, &bytes[line_end + 1..]))
}

/// The error for input that is an HTML page, with the page's title if it has one.
pub(crate) fn web_page_error(bytes: &[u8]) -> Option<Error> {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(4096)]);
    let start = start.trim_start_matches(super::text::is_blank);
    let lower = start.to_ascii_lowercase();
    if !["<!doctype html", "<html", "<head", "<body"].iter().any(|tag| lower.starts_with(tag)) {
        return None;
    }
    let title =
        lower.find("<title>").and_then(|at| start[at + "<title>".len()..].split('<').next());
    let titled = title.map(|title| format!(" titled {}", quote(title.trim()))).unwrap_or_default();
    let error = Error::invalid(format!("this is an HTML page{titled}, not data"));
    Some(
        error.help(
            "the node, or a proxy before it, refused the request; check the URL and try again",
        ),
    )
}
