//! The addresses that a contract is known to deal with. Where one shows in a key, a segment starts.

use foldhash::HashSet;

use super::samples::{ADDRESS_SIZE, is_printable};
use super::values::Value;
use crate::binary::Cursor;
use crate::formats::neo::item::Head;

pub(super) struct KnownAddresses(HashSet<[u8; ADDRESS_SIZE]>);

impl KnownAddresses {
    pub(super) fn new(given: &[[u8; ADDRESS_SIZE]]) -> KnownAddresses {
        KnownAddresses(given.iter().copied().collect())
    }

    /// Takes for an address any 20 bytes, not all printable, that are a whole value or a byte
    /// string anywhere in a container.
    ///
    /// The Array `4001 2814 b2*20` makes `b2*20` known.
    pub(super) fn learn_from(&mut self, value: Value<'_>) {
        if !value.is_container {
            return self.learn(value.bytes);
        }
        // The heads of an item follow one another, however they nest.
        let mut cursor = Cursor::new(value.bytes);
        while !cursor.rest().is_empty()
            && let Ok(head) = Head::read(&mut cursor)
        {
            if head.tag.is_bytes() {
                self.learn(head.bytes);
            }
        }
    }

    #[inline]
    fn learn(&mut self, bytes: &[u8]) {
        if let Ok(address) = bytes.try_into()
            && !is_printable(bytes)
        {
            self.0.insert(address);
        }
    }

    /// Whether `bytes` start with a known address.
    #[inline]
    pub(super) fn start(&self, bytes: &[u8]) -> bool {
        bytes.first_chunk::<ADDRESS_SIZE>().is_some_and(|start| self.0.contains(start))
    }
}

#[cfg(test)]
mod tests {
    use super::super::examples::bytes;
    use super::*;

    #[test]
    fn addresses_are_learnt_from_whole_values_and_from_byte_strings() {
        let teaches = |value, address| {
            let mut known = KnownAddresses::new(&[]);
            known.learn_from(Value::new(&bytes(value)));
            known.start(&bytes(address))
        };
        assert!(teaches("b2*20", "b2*20"));
        assert!(teaches("4001 2814 b2*20", "b2*20"));
        assert!(teaches("4801 2100 4101 3014 b2*20", "b2*20"));
        assert!(!teaches("61*20", "61*20"));
        assert!(!teaches("4001 2114 b2*20", "b2*20"));
        assert!(!teaches("4002 2814 b2*20", "b2*20"));
    }
}
