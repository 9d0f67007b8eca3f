//! Asks one of monerod's binary endpoints. There is no paging: one request has one reply.

use super::builtin;
use super::encode::encode_storage;
use crate::diagnostic::wording::{did_you_mean, list, quote};
use crate::diagnostic::{Error, Result};
use crate::json::Json;
use crate::rpc::Client;

/// A request that is encoded and not yet sent.
pub(crate) struct Request {
    path: String,
    body: Vec<u8>,
}

impl Request {
    /// The path of the endpoint that `--message` names.
    pub(crate) fn endpoint(message: Option<&str>) -> Result<String> {
        message.and_then(builtin::endpoint).ok_or_else(|| {
            let endpoints: Vec<String> = builtin::endpoints().collect();
            let given = message.map(|name| format!(", and {} is none", quote(name)));
            let hint =
                message.and_then(|name| did_you_mean(name, endpoints.iter().map(String::as_str)));
            Error::usage(format!(
                "--rpc needs --message with an endpoint{}",
                given.unwrap_or_default()
            ))
            .maybe_help(hint)
            .help(format!("the endpoints are {}", list(&endpoints)))
        })
    }

    /// Encodes `fields` as the request of the endpoint at `path`.
    pub(crate) fn new(path: String, fields: &str) -> Result<Request> {
        let fields = Json::parse(fields)?;
        fields.expect_object()?;
        Ok(Request { body: encode_storage(&fields, None, Some(&format!("{path}:request")))?, path })
    }

    pub(crate) fn send(&self, client: &mut Client) -> Result<()> {
        client.post_bytes(&self.path, &self.body, advice)
    }
}

/// What an HTTP status means when monerod sends it, which it does with no body.
fn advice(status: u16) -> Option<&'static str> {
    match status {
        401 => Some(
            "the node wants a login; use `curl --digest -u USER:PASSWORD`, and decode what it saves",
        ),
        403 | 500 => Some(
            "a restricted node refuses this way when a request asks for too much; ask for less",
        ),
        404 => Some("the URL must be that of monerod's RPC port, without /json_rpc"),
        _ => None,
    }
}
