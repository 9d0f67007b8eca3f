//! Why a request has no result, and whether asking again can help.

use std::time::Duration;

use serde_json::Value;
use ureq::http::StatusCode;

use crate::diagnostic::Error;

const METHOD_NOT_FOUND: i64 = -32_601;
/// Errors that mean "not now" whatever they say: the HTTP status used as a code, QuickNode's two
/// rate limits, and proxyd's for a block that its nodes do not have yet.
const BUSY_CODES: [i64; 4] = [429, -32_007, -32_012, -32_019];
/// Other codes are used for "not now" and for "too much" alike, so only the words tell. The last
/// two come from a node that lags behind the others of its load balancer.
const BUSY_WORDS: [&str; 9] = [
    "rate limit",
    "rate-limit",
    "ratelimit",
    "request limit",
    "request rate",
    "credits limited",
    "too many requests",
    "beyond current head",
    "block is out of range",
];

pub(crate) struct Failure {
    pub(super) kind: Kind,
    pub(super) cause: Cause,
    /// What the reply's `Retry-After` asks for.
    pub(super) stated_wait: Option<Duration>,
}

pub(super) enum Cause {
    /// The reply's `error`, which a format may know how to explain.
    Node(Value),
    Other(Error),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// The node asks for a pause, after which the same request should succeed.
    Busy,
    /// The server or the connection failed, perhaps only this once.
    Broken,
    /// The node will not answer this request, or not within the limits on time and size.
    Refused,
    /// No request for this method would fare better.
    Final,
}

impl Failure {
    pub(super) fn new(kind: Kind, error: Error) -> Failure {
        Failure { kind, cause: Cause::Other(error), stated_wait: None }
    }

    /// Whether a request for less might succeed. Each provider words its limits in its own way and
    /// under its own status, so this holds for every failure that is not known to be something else.
    pub(crate) fn may_be_too_much(&self) -> bool {
        matches!(self.kind, Kind::Broken | Kind::Refused)
    }

    /// Whether the node still said "not now" when waiting for it came to an end.
    pub(crate) fn is_busy(&self) -> bool {
        self.kind == Kind::Busy
    }

    /// Whether the node's error has these lower-case `words`, in any case.
    pub(crate) fn says(&self, words: &str) -> bool {
        matches!(&self.cause, Cause::Node(error) if error.to_string().to_lowercase().contains(words))
    }

    /// The code of the node's error, if it sent one.
    pub(crate) fn code(&self) -> Option<i64> {
        match &self.cause {
            Cause::Node(error) => error["code"].as_i64(),
            Cause::Other(_) => None,
        }
    }
}

impl Kind {
    /// The kind of a reply without a result, by its status, its `error` and its `Retry-After`.
    pub(super) fn of(status: StatusCode, error: Option<&Value>, wait: Option<Duration>) -> Kind {
        let code = error.and_then(|error| error["code"].as_i64());
        let said = error.map(Value::to_string).unwrap_or_default().to_lowercase();
        let says_not_now = code.is_some_and(|code| BUSY_CODES.contains(&code))
            || BUSY_WORDS.iter().any(|words| said.contains(words));
        match status.as_u16() {
            401 | 403 => Kind::Final,
            429 => Kind::Busy,
            _ if says_not_now => Kind::Busy,
            _ if code == Some(METHOD_NOT_FOUND) => Kind::Final,
            500.. if wait.is_some_and(|wait| !wait.is_zero()) => Kind::Busy,
            500.. => Kind::Broken,
            _ => Kind::Refused,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_server_error_that_states_a_wait_is_a_pause() {
        let kind = |wait| Kind::of(StatusCode::SERVICE_UNAVAILABLE, None, wait);
        assert_eq!(kind(Some(Duration::from_secs(30))), Kind::Busy);
        assert_eq!(kind(None), Kind::Broken);
    }
}
