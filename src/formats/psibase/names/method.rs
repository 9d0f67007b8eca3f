//! The names of methods, actions and events: a code if that is short enough, and else a hash.

use super::from_hex;
use super::models::METHOD;

/// Set in every hash, and in no code.
const HASH_BIT: u64 = 1 << 56;

/// psibase's node and its Rust library number a name differently if its code is just over 64 bits:
/// Rust hashes it, and the node cuts the code off.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::formats::psibase) struct MethodNumbers {
    pub node: u64,
    pub rust: u64,
}

impl MethodNumbers {
    /// The numbers of a name, of `#` and 16 letters, or of the `0x` form.
    pub fn of(name: &str) -> Option<MethodNumbers> {
        if let Some(number) = name
            .is_empty()
            .then_some(0)
            .or_else(|| from_hash_letters(name))
            .or_else(|| from_hex(name))
        {
            return Some(MethodNumbers { node: number, rust: number });
        }
        let code = METHOD.encode(&name.bytes().map(letter_for).collect::<Vec<_>>())?;
        let code_if = |is_short: bool| {
            if is_short && code.number != 0 && code.number & HASH_BIT == 0 {
                code.number
            } else {
                seahash::hash(name.as_bytes()) | HASH_BIT
            }
        };
        Some(MethodNumbers {
            node: code_if(code.bits_before_end < 64),
            rust: code_if(code.bits <= 64),
        })
    }

    pub fn both(self) -> [u64; 2] {
        [self.node, self.rust]
    }
}

/// Capitals, digits and `_` all become letters, so `get_v2` reads back as `getqvi`.
fn letter_for(character: u8) -> u8 {
    match character {
        b'0'..=b'9' => METHOD.alphabet[usize::from(character - b'0')],
        b'_' => b'q',
        other => other.to_ascii_lowercase(),
    }
}

fn from_hash_letters(name: &str) -> Option<u64> {
    let letters = name.strip_prefix('#').filter(|letters| letters.len() == 16)?;
    letters.bytes().rev().try_fold(0, |number, letter| {
        Some(number << 4 | METHOD.alphabet[..16].iter().position(|&known| known == letter)? as u64)
    })
}

/// What the node prints for a number, which for a code that it cut off may have a wrong ending.
pub(in crate::formats::psibase) fn node_spelling(number: u64) -> String {
    let hash_letters =
        (0..16).map(|nibble| char::from(METHOD.alphabet[(number >> (4 * nibble) & 0xf) as usize]));
    match number {
        0 => String::new(),
        _ if number & HASH_BIT != 0 => std::iter::once('#').chain(hash_letters).collect(),
        _ => METHOD.decode(number),
    }
}

/// The name that encodes to `number`, if there is one.
pub(in crate::formats::psibase) fn method_name(number: u64) -> Option<String> {
    Some(node_spelling(number)).filter(|name| {
        MethodNumbers::of(name).is_some_and(|numbers| numbers.both().contains(&number))
    })
}
