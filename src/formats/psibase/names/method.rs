//! The names of methods, actions and events. A name's number is its compressed code if that fits in
//! 64 bits, and otherwise a hash.

use super::models::METHOD;
use super::{U64_NIBBLES, from_hex};

/// The bit that is set in every hashed name, and in no compressed one.
const HASH_BIT: u64 = 1 << 56;

/// The two numbers of a name. They differ only if its code is just over 64 bits: psibase's Rust
/// library then hashes the name, while the node truncates the code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct MethodNumbers {
    pub node: u64,
    pub rust: u64,
}

impl MethodNumbers {
    /// The numbers of a name, of a hash written as `#` and 16 letters, or of `0x` and 16 hex
    /// digits.
    pub fn of(name: &str) -> Option<MethodNumbers> {
        let literal = if name.is_empty() {
            Some(0)
        } else {
            from_hash_letters(name).or_else(|| from_hex(name))
        };
        if let Some(number) = literal {
            return Some(MethodNumbers { node: number, rust: number });
        }
        let letters: Vec<u8> = name.bytes().map(letter_for).collect();
        let code = METHOD.encode(&letters)?;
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

/// Maps a character into the alphabet. Capitals, digits and `_` all become lowercase letters, so
/// `get_v2` reads back as `getqvi`.
fn letter_for(character: u8) -> u8 {
    match character {
        b'0'..=b'9' => METHOD.alphabet[usize::from(character - b'0')],
        b'_' => b'q',
        other => other.to_ascii_lowercase(),
    }
}

/// Formats a hash as `#` and a letter for each nibble, the lowest first.
fn hash_letters(number: u64) -> String {
    let letter = |nibble| char::from(METHOD.alphabet[(number >> (4 * nibble) & 0xf) as usize]);
    std::iter::once('#').chain((0..U64_NIBBLES).map(letter)).collect()
}

fn from_hash_letters(name: &str) -> Option<u64> {
    let letters = name.strip_prefix('#').filter(|letters| letters.len() == U64_NIBBLES)?;
    let mut number = 0;
    for letter in letters.bytes().rev() {
        let nibble = METHOD.alphabet[..=0xf].iter().position(|&known| known == letter)?;
        number = number << 4 | nibble as u64;
    }
    Some(number)
}

/// The name that the node prints for a number. For a truncated code, its ending may be wrong.
pub(crate) fn name_printed_by_node(number: u64) -> String {
    match number {
        0 => String::new(),
        _ if number & HASH_BIT != 0 => hash_letters(number),
        _ => METHOD.decode(number),
    }
}

/// The name that encodes to `number`, if there is one.
pub(crate) fn method_name(number: u64) -> Option<String> {
    let name = name_printed_by_node(number);
    let numbers = MethodNumbers::of(&name)?;
    numbers.both().contains(&number).then_some(name)
}
