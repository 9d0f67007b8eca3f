//! A blocking JSON-RPC client, shared by the formats that read from a node. Paging is theirs.

mod endpoint;
mod retry;

use std::io::Read;
use std::time::Duration;

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::diagnostic::{Error, Result};
use crate::input::http;
use crate::json::reply;
use crate::limits::{FETCHED_BYTES, REPLY_BYTES, REQUEST_TRIES};
use endpoint::Endpoint;

/// Why a request has no result.
pub(crate) enum Failure {
    /// The node's own `error`.
    Refused(Value),
    /// The reply took too long or was too large. A smaller request may succeed.
    TooMuch(Error),
    Other(Error),
}

/// A reply's result, and its text as it came.
pub(crate) struct Reply<T> {
    pub(crate) result: T,
    text: Vec<u8>,
}

#[derive(Deserialize)]
struct Envelope {
    error: Option<Value>,
}

#[derive(Deserialize)]
struct Success<T> {
    result: T,
}

/// What one try came to, if it is worth another.
struct Setback {
    failure: Failure,
    wait: Option<Duration>,
}

pub(crate) struct Client {
    endpoint: Endpoint,
    agent: ureq::Agent,
    timeout: Duration,
    /// The replies that were kept, one after another, as a file would hold them.
    kept: Vec<u8>,
}

impl Client {
    /// `timeout` bounds each request, from connecting to the last byte.
    pub(crate) fn new(url: &str, timeout: Duration) -> Result<Client> {
        let endpoint = Endpoint::parse(url)?;
        Ok(Client { agent: endpoint.agent(timeout), endpoint, timeout, kept: Vec::new() })
    }

    /// The node's name for messages. The rest of a URL often holds an API key.
    pub(crate) fn host(&self) -> &str {
        &self.endpoint.host
    }

    /// Adds a reply to what the fetch gives.
    pub(crate) fn keep<T>(&mut self, reply: &Reply<T>) -> Result<()> {
        self.kept.extend(reply.text.trim_ascii());
        self.kept.push(b'\n');
        if self.kept.len() as u64 > FETCHED_BYTES {
            return Err(
                self.fault(&format!("has sent more than the limit of {} GiB", FETCHED_BYTES >> 30))
            );
        }
        Ok(())
    }

    pub(crate) fn into_kept(self) -> Vec<u8> {
        self.kept
    }

    /// The error for a node that `does` something which no working node does.
    pub(crate) fn fault(&self, does: &str) -> Error {
        Error::unreadable(self.endpoint.without_secrets(&format!("{} {does}", self.host())))
    }

    /// The error for a failure. `explain` turns the node's own error into ours.
    pub(crate) fn error(&self, failure: Failure, explain: fn(&Value) -> Error) -> Error {
        match failure {
            Failure::Refused(error) => {
                let scrubbed =
                    serde_json::from_str(&self.endpoint.without_secrets(&error.to_string()))
                        .unwrap_or(Value::Null);
                explain(&scrubbed).in_file(self.host())
            }
            Failure::TooMuch(error) | Failure::Other(error) => error,
        }
    }

    /// Like [`Client::try_call`], where every failure is final.
    pub(crate) fn call<T: DeserializeOwned>(
        &self,
        method: &str,
        params: &Value,
    ) -> Result<Reply<T>> {
        self.try_call(method, params).map_err(|failure| self.error(failure, reply::node_error))
    }

    /// Sends a request, and sends it again a few times while the node is busy or failing.
    pub(crate) fn try_call<T: DeserializeOwned>(
        &self,
        method: &str,
        params: &Value,
    ) -> std::result::Result<Reply<T>, Failure> {
        let request =
            json!({"jsonrpc": "2.0", "id": 1, "method": method, "params": params}).to_string();
        let mut tries = 0;
        let text = loop {
            tries += 1;
            match self.try_once(&request)? {
                Ok(text) => break text,
                Err(setback) if tries == REQUEST_TRIES => return Err(setback.failure),
                Err(setback) => {
                    std::thread::sleep(setback.wait.unwrap_or_else(|| retry::back_off(tries)))
                }
            }
        };
        match serde_json::from_slice::<Success<T>>(&text) {
            Ok(Success { result }) => Ok(Reply { result, text }),
            Err(fault) => Err(Failure::Other(
                self.fault(&format!("answered {method} with a reply of another shape: {fault}")),
            )),
        }
    }

    fn try_once(
        &self,
        request: &str,
    ) -> std::result::Result<std::result::Result<Vec<u8>, Setback>, Failure> {
        let mut response = match self
            .agent
            .post(&self.endpoint.url)
            .content_type("application/json")
            .send(request)
        {
            Ok(response) => response,
            Err(cause) => return self.broken(cause).map(Err),
        };
        let mut text = Vec::new();
        if let Err(cause) =
            response.body_mut().as_reader().take(REPLY_BYTES as u64 + 1).read_to_end(&mut text)
        {
            return self.broken(cause.into()).map(Err);
        }
        if text.len() > REPLY_BYTES {
            return Err(Failure::TooMuch(self.fault(&format!(
                "sent a reply larger than the limit of {} MiB",
                REPLY_BYTES >> 20
            ))));
        }
        let status = response.status();
        let Some(failure) = self.failure_in(status, &text) else { return Ok(Ok(text)) };
        if status.as_u16() != 429 && !status.is_server_error() && !failure.is_rate_limit() {
            return Err(failure);
        }
        let wait = response
            .headers()
            .get("retry-after")
            .and_then(|value| retry::stated_wait(value.to_str().ok()?));
        let wait = wait.transpose().map_err(|seconds| {
            Failure::Other(self.fault(&format!("asks to wait {seconds} seconds; try again later")))
        })?;
        Ok(Err(Setback { failure, wait }))
    }

    /// An error can come with status 200, and a status can come without an error.
    fn failure_in(&self, status: ureq::http::StatusCode, text: &[u8]) -> Option<Failure> {
        let envelope = serde_json::from_slice::<Envelope>(text);
        let complaint = match envelope {
            Ok(Envelope { error: Some(error) }) if !matches!(status.as_u16(), 401 | 403 | 429) => {
                return Some(Failure::Refused(error));
            }
            Ok(_) if status.is_success() => return None,
            Ok(Envelope { error: Some(error) }) => {
                format!("answered with HTTP status {status}: {}", reply::node_error(&error))
            }
            Err(_) if status.is_success() && http::web_page_error(text).is_some() => {
                "answered with an HTML page, not JSON-RPC".to_owned()
            }
            Err(fault) if status.is_success() => {
                format!("answered with something that is not JSON-RPC: {fault}")
            }
            _ => format!("answered with HTTP status {status}"),
        };
        Some(if matches!(status.as_u16(), 408 | 413) { Failure::TooMuch } else { Failure::Other }(
            self.fault(&complaint),
        ))
    }

    /// A connection that broke is tried again. One that cannot be made is not.
    fn broken(&self, cause: ureq::Error) -> std::result::Result<Setback, Failure> {
        use std::io::ErrorKind::{BrokenPipe, ConnectionAborted, ConnectionReset, UnexpectedEof};
        match cause {
            ureq::Error::Timeout(ureq::Timeout::Resolve | ureq::Timeout::Connect) => {
                Err(Failure::Other(self.fault("cannot be reached: connecting timed out")))
            }
            ureq::Error::Timeout(_) => Err(Failure::TooMuch(
                self.fault(&format!("timed out: no whole reply in {} s", self.timeout.as_secs()))
                    .help("allow more with --timeout"),
            )),
            ureq::Error::Io(cause)
                if matches!(
                    cause.kind(),
                    BrokenPipe | ConnectionAborted | ConnectionReset | UnexpectedEof
                ) =>
            {
                Ok(Setback {
                    failure: Failure::Other(
                        self.fault("closed the connection before its reply was whole"),
                    ),
                    wait: None,
                })
            }
            ureq::Error::Io(cause) => {
                Err(Failure::Other(Error::io(format_args!("reach {}", self.host()), &cause)))
            }
            other => Err(Failure::Other(self.fault(&format!("cannot be reached: {other}")))),
        }
    }
}

impl Failure {
    /// Whether the node says, in any of the usual words, that it gets too many requests.
    pub(crate) fn is_rate_limit(&self) -> bool {
        let Failure::Refused(error) = self else { return false };
        let said = error.to_string().to_lowercase();
        error["code"] == 429
            || ["rate limit", "rate-limit", "ratelimit", "too many requests", "request rate"]
                .iter()
                .any(|words| said.contains(words))
    }
}
