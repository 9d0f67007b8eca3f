//! Points in time as RFC 3339 text.

use time::UtcDateTime;

use super::ShortText;

const TEMPLATE: [u8; 30] = *b"0000-00-00T00:00:00.000000000Z";
const FRACTION_AT: usize = 20;

/// A time in UTC.
pub(crate) type Timestamp = ShortText<{ TEMPLATE.len() }>;

/// `seconds` from 1970 and a `fraction` of exactly `digits` digits (nine at most).
/// Returns `None` outside the years 0000 to 9999.
#[inline(always)]
pub(crate) fn format(seconds: i64, fraction: u32, digits: usize) -> Option<Timestamp> {
    let moment = UtcDateTime::from_unix_timestamp(seconds).ok()?;
    let (year, month, day) = moment.to_calendar_date();
    let (hour, minute, second) = moment.as_hms();

    let mut text = TEMPLATE;
    write_digits(&mut text[..4], u32::try_from(year).ok()?);
    for (at, part) in [(5, month as u8), (8, day), (11, hour), (14, minute), (17, second)] {
        write_digits(&mut text[at..at + 2], part.into());
    }
    write_digits(&mut text[FRACTION_AT..][..digits], fraction);
    let zone_at = if digits == 0 { FRACTION_AT - 1 } else { FRACTION_AT + digits };
    text[zone_at] = b'Z';
    Some(ShortText::of_first(zone_at + 1, text))
}

#[inline(always)]
fn write_digits(place: &mut [u8], mut number: u32) {
    const PAIRS: [[u8; 2]; 100] = {
        let (mut pairs, mut number) = ([[0; 2]; 100], 0);
        while number < 100 {
            pairs[number as usize] = [b'0' + number / 10, b'0' + number % 10];
            number += 1;
        }
        pairs
    };
    let (odd_digit, pairs) = place.as_rchunks_mut();
    for pair in pairs.iter_mut().rev() {
        *pair = PAIRS[(number % 100) as usize];
        number /= 100;
    }
    odd_digit.fill(b'0' + (number % 10) as u8);
}
