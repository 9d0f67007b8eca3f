//! Integers of up to 1,024 bits, between bytes and decimal text.

use num_bigint::{BigInt, Sign};

/// More digits than this cannot be an integer of 1,024 bits, and are slow to parse.
const MAX_DIGITS: usize = 320;

/// How an integer lies in its bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Layout {
    pub(crate) is_big_endian: bool,
    /// In two's complement.
    pub(crate) is_signed: bool,
}

impl Layout {
    /// The integer in `bytes`, if it fits an `i128`.
    #[inline]
    pub(crate) fn to_i128(self, bytes: &[u8]) -> Option<i128> {
        let most_significant = if self.is_big_endian { bytes.first() } else { bytes.last() };
        let start =
            -i128::from(self.is_signed && most_significant.is_some_and(|byte| byte & 0x80 != 0));
        // The top nine bits must agree, or the shift would lose one of them or change the sign.
        let append = |value: i128, byte: &u8| {
            matches!(value >> 119, 0 | -1).then(|| value << 8 | i128::from(*byte))
        };
        if self.is_big_endian {
            bytes.iter().try_fold(start, append)
        } else {
            bytes.iter().rev().try_fold(start, append)
        }
    }

    /// The integer in `bytes`, if it is not negative and fits 64 bits, as nearly all do.
    #[inline(always)]
    fn to_u64(self, bytes: &[u8]) -> Option<u64> {
        let append = |value: u64, byte: &u8| value << 8 | u64::from(*byte);
        let (value, high, most_significant) = if self.is_big_endian {
            let (high, low) = bytes.split_at(bytes.len().saturating_sub(8));
            (low.iter().fold(0, append), high, bytes.first())
        } else {
            let (low, high) = bytes.split_at(bytes.len().min(8));
            (low.iter().rev().fold(0, append), high, bytes.last())
        };
        let is_negative = self.is_signed && most_significant.is_some_and(|byte| byte & 0x80 != 0);
        (!is_negative && high.iter().fold(0, |bits, byte| bits | byte) == 0).then_some(value)
    }

    /// Calls `read` with the decimal digits of the integer in `bytes`.
    #[inline(always)]
    pub(crate) fn with_decimal<T>(self, bytes: &[u8], read: impl FnOnce(&str) -> T) -> T {
        let (mut buffer, large) = (itoa::Buffer::new(), &mut String::new());
        read(match self.to_u64(bytes) {
            Some(value) => buffer.format(value),
            None => self.other_decimal(bytes, &mut buffer, large),
        })
    }

    #[inline(never)]
    fn other_decimal<'d>(
        self,
        bytes: &[u8],
        buffer: &'d mut itoa::Buffer,
        large: &'d mut String,
    ) -> &'d str {
        match self.to_i128(bytes) {
            Some(value) => buffer.format(value),
            None => {
                *large = self.large(bytes).to_string();
                large
            }
        }
    }

    fn large(self, bytes: &[u8]) -> BigInt {
        match (self.is_signed, self.is_big_endian) {
            (true, true) => BigInt::from_signed_bytes_be(bytes),
            (true, false) => BigInt::from_signed_bytes_le(bytes),
            (false, true) => BigInt::from_bytes_be(Sign::Plus, bytes),
            (false, false) => BigInt::from_bytes_le(Sign::Plus, bytes),
        }
    }

    /// `value` in exactly `size` bytes, if it is in their range.
    pub(crate) fn bytes(self, value: &BigInt, size: usize) -> Option<Vec<u8>> {
        let is_negative = value.sign() == Sign::Minus;
        let mut bytes =
            if self.is_signed { value.to_signed_bytes_le() } else { value.to_bytes_le().1 };
        if bytes.len() > size || is_negative && !self.is_signed {
            return None;
        }
        bytes.resize(size, if is_negative { 0xff } else { 0 });
        if self.is_big_endian {
            bytes.reverse();
        }
        Some(bytes)
    }
}

/// Whether `text` is digits with an optional `-`, and nothing else.
pub(crate) fn is_decimal(text: &str) -> bool {
    let digits = text.strip_prefix('-').unwrap_or(text);
    !digits.is_empty() && digits.bytes().fold(true, |all, digit| all & digit.is_ascii_digit())
}

pub(crate) fn parse_decimal(text: &str) -> Option<BigInt> {
    (is_decimal(text) && text.len() <= MAX_DIGITS).then(|| text.parse().ok())?
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_fast_path_agrees_with_the_general_one_around_every_power_of_two() {
        for (is_big_endian, is_signed) in
            [(true, true), (true, false), (false, true), (false, false)]
        {
            let layout = Layout { is_big_endian, is_signed };
            for value in
                (0..255).flat_map(|power| [-1, 0, 1].map(|step| (BigInt::from(1) << power) + step))
            {
                for value in [-&value, value] {
                    if let Some(bytes) = layout.bytes(&value, 32) {
                        assert_eq!(layout.with_decimal(&bytes, str::to_owned), value.to_string());
                    }
                }
            }
        }
    }
}
