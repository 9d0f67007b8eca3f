//! A cell as SQL that gives SQLite exactly its value.

use std::fmt::Write;

use crate::output::screen::is_dangerous;
use crate::output::views::sheet::Cell;
use crate::output::views::tape::Kind;

/// The significant digits that tell any double from the next.
const DOUBLE_DIGITS: usize = 17;

#[inline]
pub(super) fn write(cell: Cell<'_>, out: &mut String) {
    match cell.look.kind {
        Kind::Null => out.push_str("NULL"),
        Kind::Bool => out.push(if cell.text == "true" { '1' } else { '0' }),
        Kind::Number if cell.text.parse::<i64>().is_ok() => out.push_str(cell.text),
        Kind::Number if let Some(double) = as_double(cell.text) => write_double(double, out),
        _ => write_text(cell.text, out),
    }
}

/// Text with a control character goes as hex, which neither a shell nor a terminal acts on. Pieces
/// joined by `||` would soon pass SQLite's limit on the depth of an expression.
#[inline]
pub(super) fn write_text(text: &str, out: &mut String) {
    // Without an early exit this vectorises, and nearly all text passes it.
    let is_plain = |byte| matches!(byte, b' '..=b'~') & (byte != b'\'');
    if text.bytes().fold(true, |all, byte| all & is_plain(byte)) {
        out.push('\'');
        out.push_str(text);
        out.push('\'');
    } else if text.contains(is_dangerous) {
        out.push_str("CAST(X'");
        let digits = text.bytes().flat_map(|byte| [byte >> 4, byte & 0xf]);
        out.extend(digits.map(|digit| char::from(b"0123456789abcdef"[usize::from(digit)])));
        out.push_str("' AS TEXT)");
    } else {
        text.split('\'').for_each(|piece| out.extend(["'", piece, "'"]));
    }
}

/// The double that a JSON number stands for. There is none for an integer, nor for stored JSON with
/// more digits or a wider range than doubles have.
fn as_double(number: &str) -> Option<f64> {
    let double: f64 = number.parse().ok().filter(|_| number.contains(['.', 'e', 'E']))?;
    let significant = number.split(['e', 'E']).next()?.trim_matches(['-', '0', '.']);
    let digits = significant.bytes().filter(u8::is_ascii_digit).count();
    let is_in_range = double.is_finite() && (double != 0.0 || digits == 0);
    (is_in_range && digits <= DOUBLE_DIGITS).then_some(double)
}

/// SQLite can read a decimal as the double next to the right one. So all but those that are short
/// and exact go as an integer that is scaled by powers of two, in steps that never round.
fn write_double(double: f64, out: &mut String) {
    let mut buffer = zmij::Buffer::new();
    let decimal = buffer.format(double);
    if double.abs() < 1e11 && (double * 16.0).fract() == 0.0 {
        return out.push_str(decimal);
    }
    let (integer, exponent) = integer_and_exponent(double);
    let _infallible = write!(out, "/* {decimal} */ {integer}*1.0");
    let (operator, mut bits_left) = (if exponent < 0 { '/' } else { '*' }, exponent.abs());
    while bits_left > 0 {
        let bits = bits_left.min(62);
        let _infallible = write!(out, "{operator}(1<<{bits})");
        bits_left -= bits;
    }
}

/// A finite double other than zero, as an odd integer and the power of two that it is multiplied by.
fn integer_and_exponent(double: f64) -> (i64, i32) {
    let bits = double.abs().to_bits() as i64;
    let (integer, exponent) = match (bits & ((1 << 52) - 1), (bits >> 52) as i32) {
        (subnormal, 0) => (subnormal, -1074),
        (fraction, biased) => (fraction | 1 << 52, biased - 1075),
    };
    let zeros = integer.trailing_zeros();
    ((integer >> zeros) * double.signum() as i64, exponent + zeros as i32)
}
