//! Reads a key by its type, and writes the same value as fracpack.
//!
//! ```text
//! Int                    big-endian, with the top bit flipped if it is signed
//! Float                  big-endian, with the top bit flipped, or every bit if it is negative
//! record, Array          the members in order
//! Variant                u8 tag, value
//! Option of a byte       00 00 for none, 00 01 for the byte 00, or else the byte
//! any other Option       00 for none, or 01 and the value
//! List                   each element as an Option that is there, then a none
//! ```

use crate::diagnostic::wording::count;
use crate::diagnostic::{Error, Result, Span, Step};
use crate::formats::psibase::types::{
    Custom, EMPTY, Int, Member, NONE, OFFSET_SIZE, Record, Type, Types, Wire,
};
use crate::limits::{TABLE_KEY_DEPTH, TABLE_KEY_EMPTY_VALUES};

const TOP_BIT: u8 = 0x80;

/// The memory in which keys are repacked. It is kept from key to key, so that few of them allocate.
#[derive(Default)]
pub(crate) struct KeyBuffer {
    packed: Vec<u8>,
    /// The fixed parts of the open composites. A key has its members in order, whereas fracpack has
    /// all slots first, so each fixed part waits here until it can go in front of its heap.
    slots: Vec<u8>,
    /// For each offset in `slots`, its position there and that of its target in `packed`.
    offsets: Vec<(usize, usize)>,
}

impl KeyBuffer {
    /// Reads `key` as exactly one value of `ty`, and returns that value as fracpack.
    pub(super) fn repack(&mut self, key: &[u8], ty: &Type, types: &Types) -> Result<&[u8]> {
        self.packed.clear();
        self.slots.clear();
        self.offsets.clear();
        let empty_values_left = TABLE_KEY_EMPTY_VALUES + key.len();
        let mut repacker = Repacker { types, key, at: 0, out: self, depth: 0, empty_values_left };
        repacker.value(ty)?;
        let left = Span::new(repacker.at, key.len());
        if left.len() > 0 {
            return Err(Error::invalid("bytes are left over after the key")
                .expected("the end of the key", count(left.len(), "more byte"))
                .at(left));
        }
        if u32::try_from(self.packed.len()).is_err() {
            return Err(Error::invalid("the key's value is larger than fracpack allows"));
        }
        Ok(&self.packed)
    }

    /// Moves what was packed from `start` on into the next slot.
    fn move_to_slot(&mut self, start: usize) {
        self.slots.extend_from_slice(&self.packed[start..]);
        self.packed.truncate(start);
    }

    /// Adds the slot of the value of `ty` that was packed from `start` on.
    fn point_to(&mut self, ty: &Type, start: usize) {
        if ty.is_container() && self.packed.len() == start + OFFSET_SIZE {
            self.packed.truncate(start);
        } else {
            self.offsets.push((self.slots.len(), start));
        }
        self.slots.extend(EMPTY.to_le_bytes());
    }

    /// Begins a composite, whose fixed part has its size in front of it in `size_width` bytes.
    fn open(&mut self, size_width: usize) -> Composite {
        self.packed.extend_from_slice(&[0; OFFSET_SIZE][..size_width]);
        let (heap, slots, offsets) = (self.packed.len(), self.slots.len(), self.offsets.len());
        Composite { size_width, heap, slots, offsets }
    }

    /// Puts a composite's fixed part in front of its heap.
    fn close(&mut self, Composite { size_width, heap, slots, offsets }: Composite) {
        for (slot, target) in self.offsets.drain(offsets..) {
            let distance = (self.slots.len() - slot) + (target - heap);
            self.slots[slot..][..OFFSET_SIZE].copy_from_slice(&(distance as u32).to_le_bytes());
        }
        let (size, end) = (self.slots.len() - slots, self.packed.len());
        self.packed.resize(end + size, 0);
        self.packed.copy_within(heap..end, heap + size);
        self.packed[heap..][..size].copy_from_slice(&self.slots[slots..]);
        self.slots.truncate(slots);
        self.set_size_before(heap, size_width, size);
    }

    fn set_size_before(&mut self, content: usize, width: usize, size: usize) {
        self.packed[content - width..content].copy_from_slice(&size.to_le_bytes()[..width]);
    }
}

/// Where an open composite starts in each part of a [`KeyBuffer`].
struct Composite {
    size_width: usize,
    heap: usize,
    slots: usize,
    offsets: usize,
}

struct Repacker<'a> {
    types: &'a Types,
    key: &'a [u8],
    /// The position of the next byte of `key`.
    at: usize,
    out: &'a mut KeyBuffer,
    depth: usize,
    /// How many more values may use none of the key's bytes. Nothing else bounds them.
    empty_values_left: usize,
}

impl<'a> Repacker<'a> {
    /// Packs a value as it stands alone.
    fn value(&mut self, ty: &Type) -> Result<()> {
        match &ty.wire {
            Wire::Int(int) => self.integer(*int),
            Wire::Float(size) => self.float(*size),
            _ => self.composite(ty),
        }
    }

    fn integer(&mut self, int: Int) -> Result<()> {
        let bytes = self.take(int.size())?;
        if int.bits == 1 && (bytes[0] > 1 || int.is_signed) {
            return Err(self.bad_byte("a 1-bit integer is out of range", "0 or 1"));
        }
        self.out.packed.extend(bytes[1..].iter().rev());
        self.out.packed.push(if int.is_signed { bytes[0] ^ TOP_BIT } else { bytes[0] });
        Ok(())
    }

    fn float(&mut self, size: usize) -> Result<()> {
        let bytes = self.take(size)?;
        let mask = if bytes[0] & TOP_BIT == 0 { u8::MAX } else { 0 };
        self.out.packed.extend(bytes[1..].iter().rev().map(|byte| byte ^ mask));
        self.out.packed.push(bytes[0] ^ (mask | TOP_BIT));
        Ok(())
    }

    fn composite(&mut self, ty: &Type) -> Result<()> {
        let (types, start) = (self.types, self.at);
        if self.depth == TABLE_KEY_DEPTH {
            let message = format!("the key is nested deeper than the limit of {TABLE_KEY_DEPTH}");
            return Err(Error::invalid(message).at(Span::at(start, 0)));
        }
        self.depth += 1;
        match &ty.wire {
            Wire::Record(_, members) if ty.fixed_size.is_some() => {
                self.each_member(members, Self::value)?
            }
            Wire::Record(record, members) => self.record(*record, members)?,
            Wire::Array(element, length) => self.array(&types[*element], *length)?,
            Wire::List(element) if types[*element].is_byte() => self.bytes(ty, &types[*element])?,
            Wire::List(element) => self.list(&types[*element])?,
            Wire::Variant(alternatives) => self.variant(alternatives)?,
            Wire::Option(_) => {
                let option = self.out.open(0);
                self.slot(ty)?;
                self.out.close(option);
            }
            _ => unreachable!("a key that holds a FracPack has no reader"),
        }
        self.depth -= 1;
        if self.at == start {
            self.empty_values_left = self.empty_values_left.checked_sub(1).ok_or_else(|| {
                let message = format!(
                    "the key has more values of size 0 than the limit of {TABLE_KEY_EMPTY_VALUES}"
                );
                Error::invalid(message).at(Span::at(start, 0))
            })?;
        }
        Ok(())
    }

    /// Packs a member of the open composite. Returns false if it is a none.
    fn slot(&mut self, ty: &Type) -> Result<bool> {
        let start = self.out.packed.len();
        if let Wire::Option(inner) = ty.wire {
            // An Option has one slot, never two: unless it is none, the slot is its content's own.
            let inner = &self.types[inner];
            if !self.optional(inner)? {
                self.out.slots.extend(NONE.to_le_bytes());
                return Ok(false);
            }
            self.out.point_to(inner, start);
        } else {
            self.value(ty)?;
            match ty.fixed_size {
                Some(_) => self.out.move_to_slot(start),
                None => self.out.point_to(ty, start),
            }
        }
        Ok(true)
    }

    /// Packs the content of an Option as it stands alone. Returns false if there is none.
    fn optional(&mut self, content: &Type) -> Result<bool> {
        if content.is_byte() {
            let byte = self.optional_byte()?;
            self.out.packed.extend(byte.map(|byte| byte ^ sign_bit(content)));
            return Ok(byte.is_some());
        }
        let is_there = self.is_there()?;
        if is_there {
            self.value(content)?;
        }
        Ok(is_there)
    }

    #[inline]
    fn optional_byte(&mut self) -> Result<Option<u8>> {
        match self.take(1)?[0] {
            0 => Ok(self.is_there()?.then_some(0)),
            byte => Ok(Some(byte)),
        }
    }

    /// Reads the byte that tells a value from a none, or from the end of a List.
    fn is_there(&mut self) -> Result<bool> {
        match self.take(1)?[0] {
            marker @ (0 | 1) => Ok(marker == 1),
            _ => Err(self.bad_byte("an option or a list has a bad marker", "0 or 1")),
        }
    }

    fn each_member(
        &mut self,
        members: &[Member],
        mut pack: impl FnMut(&mut Self, &Type) -> Result<()>,
    ) -> Result<()> {
        members.iter().enumerate().try_for_each(|(index, member)| {
            pack(self, &self.types[member.type_id]).map_err(|error| match member.name.as_str() {
                "" => within(error, Step::Index(index)),
                name => within(error, Step::Field(name)),
            })
        })
    }

    fn record(&mut self, record: Record, members: &[Member]) -> Result<()> {
        let can_grow = record != Record::Struct;
        let composite = self.out.open(if can_grow { size_of::<u16>() } else { 0 });
        // An Object or a Tuple leaves out the nones at its end.
        let mut end_of_slots = composite.slots;
        self.each_member(members, |this, ty| {
            if this.slot(ty)? || !can_grow {
                end_of_slots = this.out.slots.len();
            }
            Ok(())
        })?;
        self.out.slots.truncate(end_of_slots);
        self.out.close(composite);
        Ok(())
    }

    fn array(&mut self, element: &Type, length: u64) -> Result<()> {
        // The size of an Array fits a u32, or else its schema has an error.
        let length = length as usize;
        if element.is_byte() {
            let (bytes, sign_bit) = (self.take(length)?, sign_bit(element));
            self.out.packed.extend(bytes.iter().map(|byte| byte ^ sign_bit));
            return Ok(());
        }
        let array = self.out.open(0);
        for index in 0..length {
            self.slot(element).map_err(|error| within(error, Step::Index(index)))?;
        }
        self.out.close(array);
        Ok(())
    }

    fn list(&mut self, element: &Type) -> Result<()> {
        let (list, mut index) = (self.out.open(OFFSET_SIZE), 0);
        while self.is_there()? {
            self.slot(element).map_err(|error| within(error, Step::Index(index)))?;
            index += 1;
        }
        self.out.close(list);
        Ok(())
    }

    /// Packs a List of bytes. Those of a string sort as unsigned, whatever their type.
    fn bytes(&mut self, list: &Type, element: &Type) -> Result<()> {
        let sign_bit = if list.custom == Some(Custom::String) { 0 } else { sign_bit(element) };
        self.sized(|this| {
            while let Some(byte) = this.optional_byte()? {
                this.out.packed.push(byte ^ sign_bit);
            }
            Ok(())
        })
    }

    fn variant(&mut self, alternatives: &[Member]) -> Result<()> {
        let tag = self.take(1)?[0];
        let Some(alternative) = alternatives.get(usize::from(tag)) else {
            let expected = format!("a tag below {}", alternatives.len());
            return Err(self.bad_byte("a variant has an unknown alternative", &expected));
        };
        self.out.packed.push(tag);
        self.sized(|this| this.value(&this.types[alternative.type_id]))
            .map_err(|error| within(error, Step::Field(alternative.name.as_str())))
    }

    /// Writes what `pack` packs behind its size, a u32.
    fn sized(&mut self, pack: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        self.out.packed.extend([0; OFFSET_SIZE]);
        let content = self.out.packed.len();
        pack(self)?;
        self.out.set_size_before(content, OFFSET_SIZE, self.out.packed.len() - content);
        Ok(())
    }

    #[inline]
    fn take(&mut self, size: usize) -> Result<&'a [u8]> {
        let bytes = self.key[self.at..].get(..size).ok_or_else(|| self.ends_too_soon(size))?;
        self.at += size;
        Ok(bytes)
    }

    #[cold]
    fn ends_too_soon(&self, size: usize) -> Error {
        let left = Span::new(self.at, self.key.len());
        Error::invalid("the key ends too soon").expected(count(size, "byte"), left.len()).at(left)
    }

    /// The error for the byte that was read last.
    #[cold]
    fn bad_byte(&self, message: &'static str, expected: &str) -> Error {
        let at = self.at - 1;
        Error::invalid(message).expected(expected, self.key[at]).at(Span::at(at, 1))
    }
}

/// The bit that a key flips in a byte of this type. A signed byte here is a C++ `char` in `hex`.
fn sign_bit(byte: &Type) -> u8 {
    if matches!(byte.wire, Wire::Int(Int { is_signed: true, .. })) { TOP_BIT } else { 0 }
}

#[cold]
fn within(error: Error, step: Step<'_>) -> Error {
    error.in_path([step])
}
