//! Whether a request that failed is sent again, and after how long.

use std::time::Duration;

use time::OffsetDateTime;
use time::format_description::well_known::Rfc2822;

use super::failure::Kind;
use crate::limits::{BUSY_WAIT, REQUEST_TRIES, STATED_WAIT};

const FIRST_WAIT: Duration = Duration::from_millis(200);
const LONGEST_WAIT: Duration = Duration::from_secs(15);

/// Which failures of a request are worth another try. A busy node is always waited for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Retry {
    /// No others, because the caller can ask for less instead.
    OnlyIfBusy,
    /// Server errors and broken connections.
    IfBroken,
    /// Those, and refusals too.
    IfRefused,
}

/// The waits between the tries of one request.
pub(super) struct Waits {
    retry: Retry,
    /// The next wait, unless the node states one.
    back_off: Duration,
    /// The time spent waiting for a busy node, and the tries that failed for other reasons.
    paused: Duration,
    failures: u32,
}

impl Waits {
    pub(super) fn new(retry: Retry) -> Waits {
        Waits { retry, back_off: FIRST_WAIT, paused: Duration::ZERO, failures: 0 }
    }

    /// How long to wait after a failure of this kind, or `None` to give up.
    pub(super) fn after(&mut self, kind: Kind, stated: Option<Duration>) -> Option<Duration> {
        if stated.is_some_and(|stated| stated > STATED_WAIT) {
            return None;
        }
        let back_off = self.back_off;
        self.back_off = LONGEST_WAIT.min(back_off * 2);
        match (kind, self.retry) {
            (Kind::Busy, _) if self.paused < BUSY_WAIT => {
                // A node that is still busy after the wait it stated needs more room than that.
                let wait = back_off.max(stated.unwrap_or_default());
                self.paused += wait;
                Some(wait)
            }
            (Kind::Broken, Retry::IfBroken) | (Kind::Broken | Kind::Refused, Retry::IfRefused) => {
                self.failures += 1;
                (self.failures < REQUEST_TRIES).then(|| stated.unwrap_or(back_off))
            }
            _ => None,
        }
    }
}

/// The wait that a `Retry-After` asks for, in seconds or until a date.
pub(super) fn stated_wait(header: &str) -> Option<Duration> {
    let until_date = || {
        let left = OffsetDateTime::parse(header, &Rfc2822).ok()? - OffsetDateTime::now_utc();
        Some(left.as_seconds_f64().ceil() as u64)
    };
    header.trim().parse().ok().or_else(until_date).map(Duration::from_secs)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The waits, in seconds, for a node that always fails in the same way.
    fn waits(retry: Retry, kind: Kind, stated: Option<u64>) -> Vec<f64> {
        let mut waits = Waits::new(retry);
        std::iter::from_fn(|| waits.after(kind, stated.map(Duration::from_secs)))
            .map(|wait| wait.as_millis() as f64 / 1000.0)
            .collect()
    }

    #[test]
    fn a_busy_node_is_given_two_minutes() {
        let expected = [[0.2, 0.4, 0.8, 1.6, 3.2, 6.4, 12.8], [15.0; 7]].concat();
        assert_eq!(waits(Retry::OnlyIfBusy, Kind::Busy, None), expected);
        assert_eq!(waits(Retry::IfBroken, Kind::Busy, Some(0)), expected);
    }

    #[test]
    fn a_stated_wait_is_obeyed_up_to_its_limit() {
        assert_eq!(waits(Retry::IfBroken, Kind::Busy, Some(90)), [90.0, 90.0]);
        assert_eq!(waits(Retry::IfBroken, Kind::Busy, Some(300)), [300.0]);
        assert!(waits(Retry::IfBroken, Kind::Busy, Some(301)).is_empty());
    }

    #[test]
    fn other_failures_get_six_tries_or_one() {
        assert_eq!(waits(Retry::IfBroken, Kind::Broken, None), [0.2, 0.4, 0.8, 1.6, 3.2]);
        assert_eq!(waits(Retry::IfRefused, Kind::Refused, None).len(), 5);
        assert!(waits(Retry::OnlyIfBusy, Kind::Broken, None).is_empty());
        assert!(waits(Retry::IfBroken, Kind::Refused, None).is_empty());
        assert!(waits(Retry::IfRefused, Kind::Final, None).is_empty());
    }

    #[test]
    fn retry_after_is_seconds_or_a_date() {
        assert_eq!(stated_wait("3"), Some(Duration::from_secs(3)));
        assert_eq!(stated_wait("Wed, 21 Oct 2015 07:28:00 GMT"), Some(Duration::ZERO));
        assert_eq!(stated_wait("soon"), None);
    }
}
