//! Shows a Borsh value that has no parts. Amounts and hashes are spelled for their reader.

use super::borsh::Value;
use crate::diagnostic::Span;
use crate::event::{Audience, BytesFormat, Scalar, Sink};

/// A NEAR is 10 to this power of yoctoNEAR, which is what a `NearToken` stores.
const NEAR_DECIMALS: usize = 24;
/// The exact number stands beside an amount in NEAR, so that needs no more decimals than this.
const DECIMALS_SHOWN: usize = 5;

/// Sends `value` as one scalar, or nothing if it has parts. A program is given an array of bytes
/// as numbers, which is left to the caller.
#[inline]
pub(super) fn emit<S: Sink + ?Sized>(value: &Value<'_>, type_name: &str, span: Span, sink: &mut S) {
    let scalar = match value {
        Value::Null => Scalar::Null,
        Value::Bool(value) => Scalar::Bool(*value),
        Value::Number(digits) => Scalar::Number(digits),
        Value::NearToken(yocto) if sink.is_for_people() => {
            return near_token(yocto, type_name, span, sink);
        }
        Value::Decimal(digits) | Value::NearToken(digits) => Scalar::Decimal(digits),
        Value::NotFinite(value) => Scalar::Float(*value),
        Value::Text(text) => Scalar::Text(text),
        Value::Bytes(bytes) => Scalar::Bytes(bytes, BytesFormat::Hex),
        Value::CryptoHash(hash) => Scalar::Text(&bs58::encode(hash).into_string()),
        Value::Array(_) | Value::Object(_) | Value::Map(..) | Value::Collection(_) => return,
    };
    sink.scalar(scalar, type_name, span);
}

fn near_token<S: Sink + ?Sized>(yocto: &str, type_name: &str, span: Span, sink: &mut S) {
    let near = format!("{} NEAR", in_near(yocto));
    // A row of a hexdump is short and loses its end, so there the readable amount comes first.
    let (value, annotation) = match sink.audience() {
        Audience::Hexdump => (Scalar::Decimal(&near), yocto),
        _ => (Scalar::Decimal(yocto), near.as_str()),
    };
    sink.scalar(value, type_name, span);
    sink.annotate(format_args!("({annotation})"));
}

/// The decimal digits of an amount in yoctoNEAR, as NEAR. `…` marks decimals that are left out.
fn in_near(yocto: &str) -> String {
    let digits = format!("{yocto:0>width$}", width = NEAR_DECIMALS + 1);
    let (whole, fraction) = digits.split_at(digits.len() - NEAR_DECIMALS);
    match fraction.trim_end_matches('0') {
        "" => whole.to_owned(),
        short if short.len() <= DECIMALS_SHOWN => format!("{whole}.{short}"),
        long => format!("{whole}.{}…", &long[..DECIMALS_SHOWN]),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_amount_in_near_is_exact_or_marked_as_cut() {
        for (yocto, near) in [
            (0, "0"),
            (1, "0.00000…"),
            (10_u128.pow(19), "0.00001"),
            (125 * 10_u128.pow(22), "1.25"),
            (100 * 10_u128.pow(24), "100"),
            (u128::MAX, "340282366920938.46346…"),
        ] {
            assert_eq!(in_near(&yocto.to_string()), near);
        }
    }
}
