//! Account names, in the two encodings that psibase has used. The data does not say which it uses.

use super::models::LEGACY_ACCOUNT;
use super::{as_hex, from_hex};

const DIGITS: &[u8; 36] = b"0123456789abcdefghijklmnopqrstuvwxyz";
const MAX_NAME_LENGTH: usize = 10;
const MAX_LEGACY_NAME_LENGTH: usize = 18;
const SUBACCOUNT_BITS: u32 = u8::BITS;

/// For each count of characters that a name has room for: how many endings can follow a hyphen, and
/// how many can follow a letter or a digit.
const ENDINGS: [(u64, u64); MAX_NAME_LENGTH] = {
    let mut endings = [(0, 1); MAX_NAME_LENGTH];
    let mut places = 1;
    while places < MAX_NAME_LENGTH {
        let (after_hyphen, after_other) = endings[places - 1];
        let with_digit = DIGITS.len() as u64 * after_other;
        endings[places] = (with_digit, with_digit + after_hyphen + 1);
        places += 1;
    }
    endings
};

/// How account names are encoded as numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum AccountEncoding {
    /// From psibase 0.24 on: the name's rank among all names, above 8 bits of subaccount.
    Current,
    /// Up to psibase 0.23: the name, compressed by arithmetic coding.
    Legacy,
}

impl AccountEncoding {
    pub(crate) const ALL: [AccountEncoding; 2] =
        [AccountEncoding::Current, AccountEncoding::Legacy];

    pub(crate) fn option_name(self) -> &'static str {
        match self {
            AccountEncoding::Current => "current",
            AccountEncoding::Legacy => "legacy",
        }
    }

    /// The name that encodes to `number`, if there is one.
    pub(crate) fn name(self, number: u64) -> Option<String> {
        match self {
            _ if number == 0 => Some(String::new()),
            AccountEncoding::Current => current_name(number),
            AccountEncoding::Legacy => legacy_name(number),
        }
    }

    /// The name of `number` or, if it has none, `0x` and 16 hex digits.
    pub(crate) fn name_or_hex(self, number: u64) -> String {
        self.name(number).unwrap_or_else(|| as_hex(number))
    }

    /// The number of a name that is written exactly as it prints, or as `0x` and 16 hex digits.
    pub(crate) fn number(self, name: &str) -> Option<u64> {
        let number = match self {
            _ if name.is_empty() => Some(0),
            AccountEncoding::Current => current_number(name),
            AccountEncoding::Legacy => legacy_number(name),
        };
        match number {
            Some(number) if self.name(number).as_deref() == Some(name) => Some(number),
            _ => from_hex(name),
        }
    }
}

/// Whether a number's current name starts with `0-`. Hardly any real name does, but legacy names of
/// up to about 10 characters have such numbers.
#[inline]
pub(crate) fn looks_legacy(number: u64) -> bool {
    // Only the empty name and `0` rank before these names.
    let (after_hyphen, _) = ENDINGS[MAX_NAME_LENGTH - 2];
    (2..2 + after_hyphen).contains(&(number >> SUBACCOUNT_BITS))
}

fn current_name(number: u64) -> Option<String> {
    let base = name_of_rank(number >> SUBACCOUNT_BITS)?;
    match number as u8 {
        0 => Some(base),
        subaccount => Some(format!("{base}+{subaccount}")),
    }
}

fn current_number(name: &str) -> Option<u64> {
    let (base, subaccount) = name.split_once('+').unwrap_or((name, "0"));
    let subaccount: u8 = subaccount.parse().ok()?;
    Some(rank_of(base)? << SUBACCOUNT_BITS | u64::from(subaccount))
}

fn legacy_name(number: u64) -> Option<String> {
    let name = LEGACY_ACCOUNT.decode(number);
    (legacy_number(&name) == Some(number)).then_some(name)
}

fn legacy_number(name: &str) -> Option<u64> {
    if name.len() > MAX_LEGACY_NAME_LENGTH || !name.starts_with(|c: char| c.is_ascii_lowercase()) {
        return None;
    }
    Some(LEGACY_ACCOUNT.encode(name.as_bytes())?.number)
}

/// A name's position among all names in sorted order. An invalid name may get the rank of another,
/// so the caller must check that the rank decodes back.
fn rank_of(name: &str) -> Option<u64> {
    let mut rank = 0;
    let mut previous = None;
    for (character, &(after_hyphen, after_other)) in name.bytes().zip(ENDINGS.iter().rev()) {
        rank += u64::from(previous != Some(b'-'));
        if character != b'-' {
            let hyphen_could_stand = previous.is_some_and(|previous| previous != b'-');
            rank += DIGITS.iter().position(|&digit| digit == character)? as u64 * after_other;
            if hyphen_could_stand {
                rank += after_hyphen;
            }
        }
        previous = Some(character);
    }
    Some(rank)
}

fn name_of_rank(mut rank: u64) -> Option<String> {
    let mut name = String::new();
    for &(after_hyphen, after_other) in ENDINGS.iter().rev() {
        // A name may end here unless a hyphen came last, and then it ranks before all longer ones.
        if !name.ends_with('-') {
            let Some(longer) = rank.checked_sub(1) else { break };
            let with_hyphen = if name.is_empty() { 0 } else { after_hyphen };
            if longer < with_hyphen {
                name.push('-');
                rank = longer;
                continue;
            }
            rank = longer - with_hyphen;
        }
        name.push(char::from(*DIGITS.get((rank / after_other) as usize)?));
        rank %= after_other;
    }
    Some(name)
}
