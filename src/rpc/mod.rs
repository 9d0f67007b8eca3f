//! A blocking client for JSON-RPC and for binary endpoints, shared by the formats that read from a node.
//! Paging is theirs.

mod endpoint;
mod failure;
mod retry;

pub(crate) use failure::Failure;
pub(crate) use retry::Retry;

use std::io::Read;
use std::time::Duration;

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use ureq::Body;
use ureq::http::{Response, Uri};

use crate::diagnostic::{Error, Result};
use crate::input::http;
use crate::json::reply;
use crate::limits::{FETCHED_BYTES, REPLY_BYTES};
use endpoint::Endpoint;
use failure::{Cause, Kind};
use retry::Waits;

/// A reply's result, and its text as it came.
pub(crate) struct Reply<T> {
    pub(crate) result: T,
    text: Vec<u8>,
}

impl<T> Reply<T> {
    pub(crate) fn text(&self) -> &[u8] {
        &self.text
    }
}

/// What a fetch has got, whether it came to its end or not.
#[derive(Default)]
pub(crate) struct Kept {
    /// The replies, one after another, as a file would hold them.
    pub(crate) replies: Vec<u8>,
    /// The options with which another run would fetch only the rest, if there are any.
    pub(crate) options_for_rest: Option<String>,
}

#[derive(Deserialize)]
struct Envelope {
    error: Option<Value>,
}

#[derive(Deserialize)]
struct Success<T> {
    result: T,
}

pub(crate) struct Client {
    endpoint: Endpoint,
    agent: ureq::Agent,
    timeout: Duration,
    kept: Kept,
}

impl Client {
    /// `timeout` bounds each request, from connecting to the last byte.
    pub(crate) fn new(url: &str, timeout: Duration) -> Result<Client> {
        let endpoint = Endpoint::parse(url)?;
        Ok(Client { agent: endpoint.agent(timeout), endpoint, timeout, kept: Kept::default() })
    }

    /// The node's name for messages. The rest of a URL often holds an API key.
    pub(crate) fn host(&self) -> &str {
        &self.endpoint.host
    }

    /// Adds a reply to what the fetch gives.
    pub(crate) fn keep<T>(&mut self, reply: &Reply<T>) -> Result<()> {
        self.keep_text(reply.text.trim_ascii())
    }

    /// Adds a line to what the fetch gives, for a reply that says too little to be read alone.
    pub(crate) fn keep_text(&mut self, line: &[u8]) -> Result<()> {
        let replies = &mut self.kept.replies;
        replies.extend(line);
        replies.push(b'\n');
        if replies.len() as u64 > FETCHED_BYTES {
            return Err(
                self.fault(&format!("has sent more than the limit of {} GiB", FETCHED_BYTES >> 30))
            );
        }
        Ok(())
    }

    /// Records how to go on from the replies that are kept, in case the fetch fails.
    pub(crate) fn set_options_for_rest(&mut self, options: String) {
        self.kept.options_for_rest = Some(options);
    }

    pub(crate) fn into_kept(self) -> Kept {
        self.kept
    }

    /// The error for a node that `does` something which no working node does.
    pub(crate) fn fault(&self, does: &str) -> Error {
        Error::unreadable(self.endpoint.without_secrets(&format!("{} {does}", self.host())))
    }

    /// The error for the node's own `error`, which `explain` turns into ours.
    pub(crate) fn node_error(&self, error: &Value, explain: fn(&Value) -> Error) -> Error {
        let scrubbed = serde_json::from_str(&self.endpoint.without_secrets(&error.to_string()));
        explain(&scrubbed.unwrap_or(Value::Null)).in_file(self.host())
    }

    /// The error for a failure, with `explain` as in [`Client::node_error`].
    pub(crate) fn error(&self, failure: Failure, explain: fn(&Value) -> Error) -> Error {
        let error = match failure.cause {
            Cause::Node(error) => self.node_error(&error, explain),
            Cause::Other(error) => error,
        };
        match (failure.kind, failure.stated_wait) {
            (Kind::Busy, Some(wait)) if !wait.is_zero() => {
                error.help(format!("the node asks to wait {} seconds; try later", wait.as_secs()))
            }
            (Kind::Busy, _) => error.help("waiting did not help; try later, or ask another node"),
            _ => error,
        }
    }

    /// Sends a request that the fetch needs.
    pub(crate) fn call<T: DeserializeOwned>(
        &self,
        method: &str,
        params: &Value,
    ) -> Result<Reply<T>> {
        self.try_call(method, params, Retry::IfBroken)
            .map_err(|failure| self.error(failure, reply::node_error))
    }

    /// Sends a request that the fetch can do without, and gives `None` if the node declines it.
    pub(crate) fn call_optional<T: DeserializeOwned>(
        &self,
        method: &str,
        params: &Value,
    ) -> Result<Option<T>> {
        match self.try_call(method, params, Retry::IfBroken) {
            Ok(reply) => Ok(Some(reply.result)),
            Err(Failure { cause: Cause::Node(_), kind, .. }) if kind != Kind::Busy => Ok(None),
            Err(failure) => Err(self.error(failure, reply::node_error)),
        }
    }

    /// Sends a request, again and again as far as `retry` allows, and leaves its last failure to the
    /// caller.
    pub(crate) fn try_call<T: DeserializeOwned>(
        &self,
        method: &str,
        params: &Value,
        retry: Retry,
    ) -> std::result::Result<Reply<T>, Failure> {
        let request =
            json!({"jsonrpc": "2.0", "id": 1, "method": method, "params": params}).to_string();
        let text = with_retries(retry, || {
            let (response, text) =
                self.post(&self.endpoint.url, "application/json", request.as_bytes())?;
            self.failure_in(&response, &text).map_or(Ok(text), Err)
        })?;
        match serde_json::from_slice::<Success<T>>(&text) {
            Ok(Success { result }) => Ok(Reply { result, text }),
            Err(fault) => Err(Failure::new(
                Kind::Final,
                self.fault(&format!("answered {method} with a reply of another shape: {fault}")),
            )),
        }
    }

    /// Posts `body` to `path` below the node's URL, for an endpoint that does not speak JSON-RPC,
    /// and keeps the reply as it is. `advice` explains an HTTP status. One that it knows is final.
    pub(crate) fn post_bytes(
        &mut self,
        path: &str,
        body: &[u8],
        advice: fn(u16) -> Option<&'static str>,
    ) -> Result<()> {
        let url = self.endpoint.with_path(path)?;
        let reply = with_retries(Retry::IfBroken, || {
            let (response, reply) = self.post(&url, "application/octet-stream", body)?;
            let (status, stated_wait) = (response.status(), stated_wait(&response));
            if status.is_success() {
                return Ok(reply);
            }
            let help = advice(status.as_u16());
            let error = self.fault(&format!("answered with HTTP status {status}"));
            Err(Failure {
                kind: if help.is_some() {
                    Kind::Final
                } else {
                    Kind::of(status, None, stated_wait)
                },
                cause: Cause::Other(error.maybe_help(help.map(str::to_owned))),
                stated_wait,
            })
        });
        self.kept.replies = reply.map_err(|failure| self.error(failure, reply::node_error))?;
        Ok(())
    }

    /// Sends a request once, and returns the response with its body, whatever its status.
    fn post(
        &self,
        url: &Uri,
        content_type: &str,
        request: &[u8],
    ) -> std::result::Result<(Response<Body>, Vec<u8>), Failure> {
        let post = self.agent.post(url).content_type(content_type);
        let mut response = post.send(request).map_err(|cause| self.lost(cause))?;
        let mut text = Vec::new();
        let mut body = response.body_mut().as_reader().take(REPLY_BYTES as u64 + 1);
        body.read_to_end(&mut text).map_err(|cause| self.lost(cause.into()))?;
        if text.len() > REPLY_BYTES {
            let does = format!("sent a reply larger than the limit of {} MiB", REPLY_BYTES >> 20);
            return Err(Failure::new(Kind::Refused, self.fault(&does)));
        }
        Ok((response, text))
    }

    /// An error can come with status 200, and a status can come without an error.
    fn failure_in<B>(&self, response: &Response<B>, text: &[u8]) -> Option<Failure> {
        let status = response.status();
        let envelope = serde_json::from_slice::<Envelope>(text).map(|envelope| envelope.error);
        let stated_wait = stated_wait(response);
        let kind = Kind::of(status, envelope.as_ref().ok().and_then(Option::as_ref), stated_wait);
        let answered = |how: &str| Cause::Other(self.fault(&format!("answered with {how}")));
        let cause = match envelope {
            // These statuses are about the caller's access, and not about what was asked for.
            Ok(Some(error)) if matches!(status.as_u16(), 401 | 403 | 429) => {
                answered(&format!("HTTP status {status}: {}", reply::node_error(&error)))
            }
            Ok(Some(error)) => Cause::Node(error),
            _ if !status.is_success() => answered(&format!("HTTP status {status}")),
            Ok(None) => return None,
            Err(_) if http::web_page_error(text).is_some() => {
                answered("an HTML page, not JSON-RPC")
            }
            Err(fault) => answered(&format!("something that is not JSON-RPC: {fault}")),
        };
        Some(Failure { kind, cause, stated_wait })
    }

    /// The failure for a request that got no whole reply.
    fn lost(&self, cause: ureq::Error) -> Failure {
        use std::io::ErrorKind::{BrokenPipe, ConnectionAborted, ConnectionReset, UnexpectedEof};
        let (kind, error) = match cause {
            ureq::Error::Timeout(ureq::Timeout::Resolve | ureq::Timeout::Connect) => {
                (Kind::Final, self.fault("cannot be reached: connecting timed out"))
            }
            ureq::Error::Timeout(_) => {
                let does = format!("timed out: no whole reply in {} s", self.timeout.as_secs());
                (Kind::Refused, self.fault(&does).help("allow more with --timeout"))
            }
            ureq::Error::Io(cause) => match cause.kind() {
                BrokenPipe | ConnectionAborted | ConnectionReset | UnexpectedEof => {
                    (Kind::Broken, self.fault("closed the connection before its reply was whole"))
                }
                _ => (Kind::Final, Error::io(format_args!("reach {}", self.host()), &cause)),
            },
            other => (Kind::Final, self.fault(&format!("cannot be reached: {other}"))),
        };
        Failure::new(kind, error)
    }
}

/// Calls `send` again and again, as far as `retry` allows, until it succeeds.
fn with_retries(
    retry: Retry,
    send: impl Fn() -> std::result::Result<Vec<u8>, Failure>,
) -> std::result::Result<Vec<u8>, Failure> {
    let mut waits = Waits::new(retry);
    loop {
        match send() {
            Err(failure) if let Some(wait) = waits.after(failure.kind, failure.stated_wait) => {
                std::thread::sleep(wait);
            }
            outcome => return outcome,
        }
    }
}

fn stated_wait<B>(response: &Response<B>) -> Option<Duration> {
    retry::stated_wait(response.headers().get("retry-after")?.to_str().ok()?)
}
