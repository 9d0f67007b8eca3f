//! The two parts of a RingCT signature. Few lengths are on the wire: most follow from the prefix.

use super::reader::{KEY_SIZE, Reader};
use crate::diagnostic::{Error, Result};
use crate::event::Sink;

/// A Borromean range proof covers the 64 bits of an amount: two scalars and a commitment for each
/// bit, and one challenge.
const BORROMEAN_SIGNATURE_SIZE: usize = (2 * 64 + 1) * KEY_SIZE;
const BIT_COMMITMENTS_SIZE: usize = 64 * KEY_SIZE;
/// From type 4 on, an encrypted amount is no longer padded to a key.
const COMPACT_AMOUNT_SIZE: usize = 8;

/// In the order of their numbers on the wire, and of their introduction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum RctType {
    /// A miner's transaction, which proves nothing.
    Null,
    Full,
    Simple,
    Bulletproof,
    Bulletproof2,
    Clsag,
    BulletproofPlus,
}

use RctType::*;

impl RctType {
    const ALL: [RctType; 7] =
        [Null, Full, Simple, Bulletproof, Bulletproof2, Clsag, BulletproofPlus];

    pub(super) fn name(self) -> &'static str {
        match self {
            Null => "coinbase",
            Full => "full",
            Simple => "simple",
            Bulletproof | Bulletproof2 => "Bulletproof",
            Clsag => "CLSAG",
            BulletproofPlus => "Bulletproof+",
        }
    }
}

/// The numbers from the prefix that give the arrays here their lengths.
#[derive(Clone, Copy)]
pub(super) struct Dimensions {
    pub(super) inputs: usize,
    pub(super) outputs: usize,
    /// That of the first input, which all must share. It is 0 for a miner's input.
    pub(super) ring_size: usize,
}

/// `rct_signatures`, the part that pruning keeps. Returns the type and the fee.
pub(super) fn base<S: Sink>(
    reader: &mut Reader<'_, '_, S>,
    Dimensions { inputs, outputs, ring_size }: Dimensions,
) -> Result<(RctType, u64)> {
    reader.object(|reader| {
        let rct_type = reader.member("type", |reader| read_type(reader, ring_size))?;
        if rct_type == Null {
            return Ok((Null, 0));
        }
        let fee = reader.member("txnFee", Reader::varint)?;
        if rct_type == Simple {
            reader.member("pseudoOuts", |reader| reader.keys(inputs))?;
        }
        reader.member("ecdhInfo", |reader| {
            reader
                .array(outputs, |reader| reader.object(|reader| encrypted_amount(reader, rct_type)))
        })?;
        reader.member("outPk", |reader| reader.keys(outputs))?;
        Ok((rct_type, fee))
    })
}

fn read_type<S: Sink>(reader: &mut Reader<'_, '_, S>, ring_size: usize) -> Result<RctType> {
    let start = reader.cursor.position();
    let is_known = |number| number < RctType::ALL.len() as u64;
    let number = reader.checked(Reader::u8, is_known, ["type of RingCT", "0 to 6"])?;
    match RctType::ALL[number as usize] {
        rct_type if rct_type != Null && ring_size == 0 => {
            Err(Error::invalid("the transaction is signed, but its first input has no ring")
                .at(reader.cursor.since(start)))
        }
        rct_type => Ok(rct_type),
    }
}

fn encrypted_amount<S: Sink>(reader: &mut Reader<'_, '_, S>, rct_type: RctType) -> Result<()> {
    if rct_type < Bulletproof2 {
        reader.keys_named(&["mask", "amount"])
    } else {
        reader.member("amount", |reader| reader.bytes(COMPACT_AMOUNT_SIZE)).map(drop)
    }
}

/// `rctsig_prunable`: the range proofs, the ring signatures, and the inputs' commitments.
pub(super) fn prunable<S: Sink>(
    reader: &mut Reader<'_, '_, S>,
    rct_type: RctType,
    Dimensions { inputs, outputs, ring_size }: Dimensions,
) -> Result<()> {
    reader.object(|reader| {
        if rct_type < Bulletproof {
            objects(reader, "rangeSigs", outputs, borromean_proof)?;
        } else {
            let proofs = reader.member("nbp", |reader| proof_count(reader, rct_type))?;
            match rct_type {
                BulletproofPlus => objects(reader, "bpp", proofs, bulletproof_plus)?,
                _ => objects(reader, "bp", proofs, bulletproof)?,
            }
        }
        match rct_type {
            // One signature covers all inputs, with one more column for their commitments.
            Full => objects(reader, "MGs", 1, |reader| mlsag(reader, ring_size, inputs + 1))?,
            Clsag | BulletproofPlus => {
                objects(reader, "CLSAGs", inputs, |reader| clsag(reader, ring_size))?
            }
            _ => objects(reader, "MGs", inputs, |reader| mlsag(reader, ring_size, 2))?,
        }
        if rct_type >= Bulletproof {
            reader.member("pseudoOuts", |reader| reader.keys(inputs))?;
        }
        Ok(())
    })
}

/// The member `name`: an array of `length` objects, each with these `members`.
fn objects<'b, 's, S: Sink>(
    reader: &mut Reader<'b, 's, S>,
    name: &str,
    length: usize,
    members: impl Fn(&mut Reader<'b, 's, S>) -> Result<()>,
) -> Result<()> {
    reader.member(name, |reader| reader.array(length, |reader| reader.object(&members))).map(drop)
}

fn proof_count<S: Sink>(reader: &mut Reader<'_, '_, S>, rct_type: RctType) -> Result<usize> {
    let start = reader.cursor.position();
    let claimed = if rct_type == Bulletproof { reader.u32() } else { reader.varint() }?;
    reader.within_rest(claimed, start)
}

fn borromean_proof<S: Sink>(reader: &mut Reader<'_, '_, S>) -> Result<()> {
    reader.member("asig", |reader| reader.bytes(BORROMEAN_SIGNATURE_SIZE))?;
    reader.member("Ci", |reader| reader.bytes(BIT_COMMITMENTS_SIZE)).map(drop)
}

fn bulletproof<S: Sink>(reader: &mut Reader<'_, '_, S>) -> Result<()> {
    reader.keys_named(&["A", "S", "T1", "T2", "taux", "mu"])?;
    inner_product_rounds(reader)?;
    reader.keys_named(&["a", "b", "t"])
}

fn bulletproof_plus<S: Sink>(reader: &mut Reader<'_, '_, S>) -> Result<()> {
    reader.keys_named(&["A", "A1", "B", "r1", "s1", "d1"])?;
    inner_product_rounds(reader)
}

fn inner_product_rounds<S: Sink>(reader: &mut Reader<'_, '_, S>) -> Result<()> {
    reader.member("L", |reader| reader.counted(Reader::pass_key))?;
    reader.member("R", |reader| reader.counted(Reader::pass_key)).map(drop)
}

fn mlsag<S: Sink>(reader: &mut Reader<'_, '_, S>, rows: usize, columns: usize) -> Result<()> {
    reader.member("ss", |reader| reader.array(rows, |reader| reader.keys(columns)))?;
    reader.keys_named(&["cc"])
}

fn clsag<S: Sink>(reader: &mut Reader<'_, '_, S>, ring_size: usize) -> Result<()> {
    reader.member("s", |reader| reader.keys(ring_size))?;
    reader.keys_named(&["c1", "D"])
}
