//! The arithmetic coder that compresses method names and legacy account names into 64 bits.

/// The sum of the frequencies in each row of a model.
const TOTAL: u32 = 32_767;
/// The width of an interval's bounds, in bits.
const PRECISION: u32 = 17;
const MASK: u32 = (1 << PRECISION) - 1;
const HALF: u32 = 1 << (PRECISION - 1);
const QUARTER: u32 = HALF / 2;
/// The symbol that ends a name, and that is taken to come before it.
const END: usize = 0;
/// Decoding stops once this many bits have been read, zeros after the 64th included.
const MAX_BITS_READ: u32 = 80;

/// How likely each letter is after each other. Symbol 0 is `END`, and symbol `s` is `alphabet[s -
/// 1]`.
pub(super) struct Model {
    pub(super) alphabet: &'static [u8],
    /// For each previous symbol, a row of cumulative frequencies that ends in `TOTAL`.
    pub(super) cumulative: &'static [u16],
}

/// A compressed name.
pub(super) struct Code {
    /// The code's first 64 bits. They fill the number from its lowest byte, and each byte from its
    /// top bit.
    pub(super) number: u64,
    /// The length of the whole code, which may be more than 64.
    pub(super) bits: usize,
    /// How many bits had been emitted before the symbol that ends the name.
    pub(super) bits_before_end: usize,
}

/// The range of codes that start with the symbols so far. Both bounds are inclusive.
struct Interval {
    low: u32,
    high: u32,
}

impl Interval {
    const WHOLE: Interval = Interval { low: 0, high: MASK };

    fn size(&self) -> u32 {
        self.high.wrapping_sub(self.low).wrapping_add(1)
    }

    /// Shrinks the interval to the share of `symbol`. A symbol of frequency 0 leaves `high` just
    /// below `low`, and coding goes on regardless.
    fn narrow(&mut self, row: &[u16], symbol: usize) {
        let size = self.size();
        let bound = |index: usize| self.low + size.wrapping_mul(row[index].into()) / TOTAL;
        *self = Interval { low: bound(symbol), high: bound(symbol + 1).wrapping_sub(1) };
    }

    /// Doubles the interval if it lies in one half or in the middle, and returns what was
    /// subtracted first: 0 for the lower half, `HALF` for the upper, `QUARTER` for the middle.
    fn widen(&mut self) -> Option<u32> {
        let offset = match (self.low, self.high) {
            (_, ..HALF) => 0,
            (HALF.., _) => HALF,
            (QUARTER.., high) if high < 3 * QUARTER => QUARTER,
            _ => return None,
        };
        self.low = (self.low - offset) << 1 & MASK;
        self.high = (self.high.wrapping_sub(offset) << 1 | 1) & MASK;
        Some(offset)
    }
}

/// The encoder's output, of which only the first 64 bits are kept.
#[derive(Default)]
struct Bits {
    first_64: u64,
    count: usize,
    /// How many bits are owed for doublings of the middle. Their value is known only once a half is
    /// chosen.
    pending: usize,
}

impl Bits {
    fn emit(&mut self, bit: bool) {
        self.push(bit);
        for _ in 0..std::mem::take(&mut self.pending) {
            self.push(!bit);
        }
    }

    fn push(&mut self, bit: bool) {
        if self.count < 64 {
            self.first_64 |= u64::from(bit) << (63 - self.count);
        }
        self.count += 1;
    }
}

impl Model {
    fn row(&self, previous: usize) -> &[u16] {
        let width = self.alphabet.len() + 2;
        &self.cumulative[previous * width..][..width]
    }

    fn symbol(&self, letter: u8) -> Option<usize> {
        Some(self.alphabet.iter().position(|&known| known == letter)? + 1)
    }

    /// Compresses a name. Returns `None` if a letter is not in the alphabet.
    pub(super) fn encode(&self, name: &[u8]) -> Option<Code> {
        let mut interval = Interval::WHOLE;
        let mut bits = Bits::default();
        let mut previous = END;
        let mut bits_before_end = 0;
        for symbol in name.iter().map(|&letter| self.symbol(letter)).chain([Some(END)]) {
            let symbol = symbol?;
            bits_before_end = bits.count;
            interval.narrow(self.row(previous), symbol);
            previous = symbol;
            while let Some(offset) = interval.widen() {
                if offset == QUARTER { bits.pending += 1 } else { bits.emit(offset == HALF) }
            }
        }
        bits.pending += 1;
        bits.emit(interval.low >= QUARTER);
        Some(Code { number: bits.first_64.swap_bytes(), bits: bits.count, bits_before_end })
    }

    /// Decompresses a number. Every number gives some text, so the caller must check that the text
    /// encodes back to the number.
    pub(super) fn decode(&self, number: u64) -> String {
        let bits = number.swap_bytes();
        let bit_at = |index: u32| (bits.checked_shl(index).unwrap_or(0) >> 63) as u32;
        let mut value = (bits >> (u64::BITS - PRECISION)) as u32;
        let mut read = PRECISION;
        let mut interval = Interval::WHOLE;
        let mut previous = END;
        let mut name = String::new();
        while read < MAX_BITS_READ {
            let row = self.row(previous);
            let scaled = ((value - interval.low + 1) * TOTAL - 1) / interval.size();
            let symbol = row.partition_point(|&bound| u32::from(bound) <= scaled) - 1;
            let Some(&letter) = self.alphabet.get(symbol.wrapping_sub(1)) else { break };
            name.push(letter.into());
            interval.narrow(row, symbol);
            previous = symbol;
            while let Some(offset) = interval.widen() {
                value = (value - offset) << 1 | bit_at(read);
                read += 1;
            }
        }
        name
    }
}
