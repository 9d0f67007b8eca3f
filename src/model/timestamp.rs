//! Points in time as RFC 3339 text.

use time::UtcDateTime;

use super::json_text;

const TEMPLATE: [u8; 30] = *b"0000-00-00T00:00:00.000000000Z";

/// A time in UTC, spelled without an allocation.
pub(crate) struct Timestamp {
    text: [u8; TEMPLATE.len()],
    length: usize,
}

impl Timestamp {
    /// `seconds` from 1970 and a `fraction` of exactly `digits` digits (nine at most).
    /// There is none outside the years 0000 to 9999.
    pub(crate) fn new(seconds: i64, fraction: u32, digits: usize) -> Option<Timestamp> {
        let moment = UtcDateTime::from_unix_timestamp(seconds).ok()?;
        let (year, month, day) = moment.to_calendar_date();
        let (hour, minute, second) = moment.as_hms();

        let mut text = TEMPLATE;
        write_digits(&mut text[..4], u32::try_from(year).ok()?);
        for (at, part) in [(5, month as u8), (8, day), (11, hour), (14, minute), (17, second)] {
            write_digits(&mut text[at..at + 2], part.into());
        }
        write_digits(&mut text[20..20 + digits], fraction);
        let zone_at = if digits == 0 { 19 } else { 20 + digits };
        text[zone_at] = b'Z';
        Some(Timestamp { text, length: zone_at + 1 })
    }

    pub(crate) fn as_str(&self) -> &str {
        json_text::as_plain(&self.text[..self.length]).unwrap_or_default()
    }
}

fn write_digits(place: &mut [u8], mut number: u32) {
    for digit in place.iter_mut().rev() {
        *digit = b'0' + (number % 10) as u8;
        number /= 10;
    }
}
