//! How long to wait before a request is sent again.

use std::time::Duration;

use time::OffsetDateTime;
use time::format_description::well_known::Rfc2822;

use crate::limits::RETRY_WAIT_SECONDS;

const FIRST_WAIT: Duration = Duration::from_millis(200);

/// The wait after the given number of tries, if the node states none. It doubles each time.
pub(super) fn back_off(tries: u32) -> Duration {
    FIRST_WAIT * 2_u32.pow(tries - 1)
}

/// The wait that a `Retry-After` asks for, in seconds or until a date. One that is longer than
/// the limit is an error that holds its seconds.
pub(super) fn stated_wait(header: &str) -> Option<Result<Duration, u64>> {
    let until = || {
        Some(
            (OffsetDateTime::parse(header, &Rfc2822).ok()? - OffsetDateTime::now_utc())
                .as_seconds_f64()
                .ceil() as u64,
        )
    };
    let seconds = header.trim().parse().ok().or_else(until)?;
    Some(if seconds <= RETRY_WAIT_SECONDS {
        Ok(Duration::from_secs(seconds))
    } else {
        Err(seconds)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn retry_after_is_seconds_or_a_date() {
        assert_eq!(stated_wait("3"), Some(Ok(Duration::from_secs(3))));
        assert_eq!(stated_wait("Wed, 21 Oct 2015 07:28:00 GMT"), Some(Ok(Duration::ZERO)));
        assert_eq!(stated_wait("86400"), Some(Err(86_400)));
        assert_eq!(stated_wait("soon"), None);
    }
}
