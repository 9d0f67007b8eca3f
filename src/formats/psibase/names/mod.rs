//! Account and method names, which psibase stores as 64-bit numbers. 0 is the empty name.

mod account;
mod arithmetic;
mod method;
mod models;

pub(crate) use account::AccountEncoding;
pub(super) use account::looks_legacy;
pub(super) use method::{MethodNumbers, method_name, name_printed_by_node};

use crate::binary::hex;

const U64_NIBBLES: usize = 16;

/// Formats a number that has no name, as `0x` and 16 hex digits.
pub(super) fn as_hex(number: u64) -> String {
    format!("0x{number:016X}")
}

fn from_hex(text: &str) -> Option<u64> {
    let digits = text.strip_prefix("0x")?;
    if digits.len() == U64_NIBBLES { hex::parse_quantity(text) } else { None }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_number_is_another_name_in_each_code() {
        assert_eq!(AccountEncoding::Current.number("alice"), Some(0x04DF_AE83_1B2A_B800));
        let legacy = AccountEncoding::Legacy.number("alice").unwrap();
        assert_eq!(AccountEncoding::Legacy.name(legacy).unwrap(), "alice");
        assert_eq!(AccountEncoding::Current.name(legacy).unwrap(), "0-0-0-0i3x+15");
    }

    #[test]
    fn exactly_the_names_that_start_with_a_zero_and_a_hyphen_look_legacy() {
        let looks = |name| looks_legacy(AccountEncoding::Current.number(name).unwrap());
        assert_eq!(["0+255", "0-0", "0-zzzzzzzz+255", "00"].map(looks), [false, true, true, false]);
    }

    #[test]
    fn the_node_and_rust_disagree_on_codes_of_just_over_64_bits() {
        let numbers = MethodNumbers::of("checkFirstAuth").unwrap();
        assert_ne!(numbers.node, numbers.rust);
        assert_eq!(method_name(MethodNumbers::of("get_v2").unwrap().node).unwrap(), "getqvi");
    }
}
