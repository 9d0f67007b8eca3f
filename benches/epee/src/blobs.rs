//! Blocks and transactions as `decode epee --open` prints them, for those in the workload: RingCT of
//! types 0 and 6, with view tags, a public key and perhaps an encrypted payment id.

use std::io::Write;

use monero::blockdata::transaction::TxOutTarget;
use monero::consensus::deserialize;
use monero::cryptonote::hash::Hashable;
use monero::util::ringct::{EcdhInfo, Key, RctSigBase, RctSigPrunable, RctType};
use monero::{Block, Transaction, TxIn, TxOut};

use crate::Outcome;

pub fn block(blob: &[u8], out: &mut impl Write) -> Outcome {
    let block: Block = deserialize(blob)?;
    let (header, mut json) = (&block.header, Json(out));
    json.hex(r#"{"hash":"#, &block.id().0)?;
    json.number(r#","major_version":"#, header.major_version.0)?;
    json.number(r#","minor_version":"#, header.minor_version.0)?;
    json.number(r#","timestamp":"#, header.timestamp.0)?;
    json.hex(r#","prev_id":"#, &header.prev_id.0)?;
    json.number(r#","nonce":"#, header.nonce.into())?;
    json.put(r#","miner_tx":"#)?;
    json.transaction(&block.miner_tx)?;
    json.array(r#","tx_hashes":"#, &block.tx_hashes, |json, hash| json.hex("", &hash.0))?;
    json.put("}")
}

pub fn transaction(blob: &[u8], out: &mut impl Write) -> Outcome {
    Json(out).transaction(&deserialize(blob)?)
}

/// Each method writes the text `before` a value, and then the value.
struct Json<W>(W);

impl<W: Write> Json<W> {
    fn put(&mut self, text: &str) -> Outcome {
        Ok(self.0.write_all(text.as_bytes())?)
    }

    fn number(&mut self, before: &str, number: u64) -> Outcome {
        self.put(before)?;
        self.put(itoa::Buffer::new().format(number))
    }

    fn hex<const N: usize>(&mut self, before: &str, bytes: &[u8; N]) -> Outcome {
        [before, "\"", const_hex::Buffer::<N>::new().format(bytes), "\""]
            .into_iter()
            .try_for_each(|text| self.put(text))
    }

    fn array<T>(
        &mut self,
        before: &str,
        elements: &[T],
        write: impl Fn(&mut Self, &T) -> Outcome,
    ) -> Outcome {
        self.put(before)?;
        self.put("[")?;
        for (index, element) in elements.iter().enumerate() {
            self.put(if index == 0 { "" } else { "," })?;
            write(self, element)?;
        }
        self.put("]")
    }

    fn keys(&mut self, before: &str, keys: &[Key]) -> Outcome {
        self.array(before, keys, |json, key| json.hex("", &key.key))
    }

    fn transaction(&mut self, transaction: &Transaction) -> Outcome {
        let (prefix, ringct) = (&transaction.prefix, &transaction.rct_signatures);
        self.hex(r#"{"hash":"#, &transaction.hash().0)?;
        self.number(r#","version":"#, prefix.version.0)?;
        self.number(r#","unlock_time":"#, prefix.unlock_time.0)?;
        self.array(r#","vin":"#, &prefix.inputs, Self::input)?;
        self.array(r#","vout":"#, &prefix.outputs, Self::output)?;
        self.extra(&prefix.extra.0)?;
        self.base(ringct.sig.as_ref().ok_or("a transaction of version 1")?)?;
        ringct.p.iter().try_for_each(|prunable| self.prunable(prunable))?;
        self.put("}")
    }

    fn input(&mut self, input: &TxIn) -> Outcome {
        match input {
            TxIn::Gen { height } => self.number(r#"{"gen":{"height":"#, height.0)?,
            TxIn::ToKey { amount, key_offsets, k_image } => {
                self.number(r#"{"key":{"amount":"#, amount.0)?;
                self.array(r#","key_offsets":"#, key_offsets, |json, at| json.number("", at.0))?;
                self.hex(r#","k_image":"#, &k_image.image.0)?;
            }
        }
        self.put("}}")
    }

    fn output(&mut self, output: &TxOut) -> Outcome {
        let TxOutTarget::ToTaggedKey { key, view_tag } = &output.target else {
            return Err("an output without a view tag".into());
        };
        self.number(r#"{"amount":"#, output.amount.0)?;
        self.hex(r#","target":{"tagged_key":{"key":"#, key)?;
        self.hex(r#","view_tag":"#, &[*view_tag])?;
        self.put("}}}")
    }

    /// The crate's own parser would also decompress each public key, which `decode` does not.
    fn extra(&mut self, extra: &[u8]) -> Outcome {
        self.array(r#","extra":"#, extra, |json, &byte| json.number("", byte.into()))?;
        let fields = extra.strip_prefix(&[1]).and_then(<[u8]>::split_first_chunk::<32>);
        let (key, rest) = fields.ok_or("an extra without a public key")?;
        self.hex(r#","extra_fields":[{"pub_key":"#, key)?;
        if let [2, 9, 1, id @ ..] = rest {
            self.hex::<8>(r#"},{"encrypted_payment_id":"#, id.try_into()?)?;
        }
        self.put("}]")
    }

    fn base(&mut self, base: &RctSigBase) -> Outcome {
        if base.rct_type == RctType::Null {
            return self.put(r#","rct_signatures":{"type":0}"#);
        }
        self.number(r#","rct_signatures":{"type":6,"txnFee":"#, base.txn_fee.as_pico())?;
        self.array(r#","ecdhInfo":"#, &base.ecdh_info, |json, info| {
            let EcdhInfo::Bulletproof { amount } = info else { return Err("an old type".into()) };
            json.hex(r#"{"amount":"#, &amount.0)?;
            json.put("}")
        })?;
        self.array(r#","outPk":"#, &base.out_pk, |json, key| json.hex("", &key.mask.key))?;
        self.put("}")
    }

    fn prunable(&mut self, prunable: &RctSigPrunable) -> Outcome {
        self.number(r#","rctsig_prunable":{"nbp":"#, prunable.bulletproofplus.len() as u64)?;
        self.array(r#","bpp":"#, &prunable.bulletproofplus, |json, proof| {
            json.hex(r#"{"A":"#, &proof.A.key)?;
            json.hex(r#","A1":"#, &proof.A1.key)?;
            json.hex(r#","B":"#, &proof.B.key)?;
            json.hex(r#","r1":"#, &proof.r1.key)?;
            json.hex(r#","s1":"#, &proof.s1.key)?;
            json.hex(r#","d1":"#, &proof.d1.key)?;
            json.keys(r#","L":"#, &proof.L)?;
            json.keys(r#","R":"#, &proof.R)?;
            json.put("}")
        })?;
        self.array(r#","CLSAGs":"#, &prunable.Clsags, |json, clsag| {
            json.keys(r#"{"s":"#, &clsag.s)?;
            json.hex(r#","c1":"#, &clsag.c1.key)?;
            json.hex(r#","D":"#, &clsag.D.key)?;
            json.put("}")
        })?;
        self.keys(r#","pseudoOuts":"#, &prunable.pseudo_outs)?;
        self.put("}")
    }
}
