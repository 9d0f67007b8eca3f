//! Keys, type names and titles, which repeat, and so are kept once and referred to by number.

/// The index of a name. The empty name is 0.
pub(super) type NameId = usize;

/// The cache of recent names has 2 to this power pairs of slots.
const CACHE_BITS: u32 = 12;

pub(super) struct Names {
    text: String,
    /// Where each name begins in `text`, and where the last one ends.
    bounds: Vec<usize>,
    /// The two latest names with each hash. A cache needs no defence against names that are made
    /// to collide, and does not grow with the keys of a map, which never repeat.
    recent: Vec<[NameId; 2]>,
}

impl Default for Names {
    fn default() -> Names {
        Names { text: String::new(), bounds: vec![0, 0], recent: vec![[0; 2]; 1 << CACHE_BITS] }
    }
}

impl Names {
    #[inline]
    pub(super) fn get(&self, id: NameId) -> &str {
        &self.text[self.bounds[id]..self.bounds[id + 1]]
    }

    /// A number for `name`: as a rule, the one that it was given before.
    #[inline]
    pub(super) fn intern(&mut self, name: &str) -> NameId {
        if name.is_empty() {
            return 0;
        }
        let slot = slot_of(name.as_bytes());
        let recent = self.recent[slot];
        let is_it = |&id: &NameId| {
            &self.text.as_bytes()[self.bounds[id]..self.bounds[id + 1]] == name.as_bytes()
        };
        recent.into_iter().find(is_it).unwrap_or_else(|| self.add(name, slot))
    }

    fn add(&mut self, name: &str, slot: usize) -> NameId {
        let id = self.bounds.len() - 1;
        self.text.push_str(name);
        self.bounds.push(self.text.len());
        self.recent[slot] = [id, self.recent[slot][0]];
        id
    }
}

/// Hashes the length and the two ends of a name that is not empty.
#[inline]
fn slot_of(name: &[u8]) -> usize {
    let ends = match (name.first_chunk(), name.last_chunk()) {
        (Some(&first), Some(&last)) => [first, last],
        _ => [[name[0], name[name.len() / 2], name[name.len() - 1], 0], [0; 4]],
    };
    let [first, last] = ends.map(|end| u64::from(u32::from_le_bytes(end)));
    let mixed = ((first << 32 | last) ^ name.len() as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (mixed >> (u64::BITS - CACHE_BITS)) as usize
}
