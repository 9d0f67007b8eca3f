//! Keys, type names and titles, which repeat, and so are kept once and referred to by number.

/// The index of a name. The empty name is 0.
pub(super) type NameId = usize;

/// The cache of recent names has 2 to this power pairs of slots.
const CACHE_BITS: u32 = 10;

pub(super) struct Names {
    text: String,
    /// Where each name begins in `text`, and where the last one ends.
    bounds: Vec<usize>,
    /// The two latest names with each hash. A cache needs no defence against names that are made
    /// to collide, and does not grow with the keys of a map, which never repeat.
    recent: Vec<[(Digest, NameId); 2]>,
}

impl Default for Names {
    fn default() -> Names {
        let recent = vec![Default::default(); 1 << CACHE_BITS];
        Names { text: String::new(), bounds: vec![0, 0], recent }
    }
}

impl Names {
    #[inline]
    pub(super) fn get(&self, id: NameId) -> &str {
        &self.text[self.bounds[id]..self.bounds[id + 1]]
    }

    /// A number for `name`: as a rule, the one that it was given before.
    #[inline(always)]
    pub(super) fn intern(&mut self, name: &str) -> NameId {
        if name.is_empty() {
            return 0;
        }
        let digest = Digest::of(name.as_bytes());
        for &(other, id) in &self.recent[digest.slot()] {
            if other == digest && (digest.is_whole() || self.get(id) == name) {
                return id;
            }
        }
        self.add(name, digest)
    }

    #[inline(never)]
    fn add(&mut self, name: &str, digest: Digest) -> NameId {
        let id = self.bounds.len() - 1;
        self.text.push_str(name);
        self.bounds.push(self.text.len());
        let pair = &mut self.recent[digest.slot()];
        *pair = [(digest, id), pair[0]];
        id
    }
}

/// The length and the two ends of a name, which may overlap.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Digest {
    length: usize,
    first: u64,
    last: u64,
}

impl Digest {
    /// `name` must not be empty.
    #[inline(always)]
    fn of(name: &[u8]) -> Digest {
        let length = name.len();
        let (first, last) =
            if let (Some(&first), Some(&last)) = (name.first_chunk(), name.last_chunk()) {
                (u64::from_le_bytes(first), u64::from_le_bytes(last))
            } else if let (Some(&first), Some(&last)) = (name.first_chunk(), name.last_chunk()) {
                (u32::from_le_bytes(first).into(), u32::from_le_bytes(last).into())
            } else {
                (u16::from_le_bytes([name[0], name[length / 2]]).into(), name[length - 1].into())
            };
        Digest { length, first, last }
    }

    /// Whether the ends hold all of the name.
    #[inline(always)]
    fn is_whole(self) -> bool {
        self.length <= 2 * size_of::<u64>()
    }

    #[inline(always)]
    fn slot(self) -> usize {
        let folded = self.first ^ self.last.rotate_left(29) ^ self.length as u64;
        (folded.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (u64::BITS - CACHE_BITS)) as usize
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_that_differ_in_any_one_byte_stay_apart() {
        let mut names = Names::default();
        for length in 1..40 {
            for position in 0..=length {
                let name =
                    String::from_iter((0..length).map(|at| if at == position { 'b' } else { 'a' }));
                let id = names.intern(&name);
                assert_eq!((names.intern(&name), names.get(id)), (id, &*name));
            }
        }
    }
}
