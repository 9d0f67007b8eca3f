//! Blocks and transactions for the table view: what people look for, without wrappers and proofs.

use super::block::Block;
use super::extra::{self, Value};
use super::hash::Hash;
use super::transaction::{Input, Output, Transaction};
use crate::binary::timestamp;
use crate::diagnostic::wording::count;
use crate::event::{BytesFormat, Scalar, Sink};
use crate::formats::epee::text::as_text;

const ATOMIC_UNITS_PER_XMR: u128 = 1_000_000_000_000;

pub(super) fn block(block: &Block<'_>, sink: &mut dyn Sink) {
    let hashes = block.hashes();
    sink.begin_object("block");
    sink.member("id", hex(&hashes.id));
    if let [Input::Gen { height }, ..] = block.miner_tx.prefix.inputs[..] {
        sink.member("height", Scalar::Unsigned(height));
    }
    let versions = format!("major {}, minor {}", block.major_version, block.minor_version);
    sink.member("version", Scalar::Remark(&versions));
    sink.member("timestamp", Scalar::Unsigned(block.timestamp));
    let seconds = i64::try_from(block.timestamp).ok();
    if let Some(time) = seconds.and_then(|seconds| timestamp::format(seconds, 0, 0)) {
        sink.annotate(format_args!("({time})"));
    }
    sink.member("prev_id", hex(block.prev_id));
    sink.member("nonce", Scalar::Unsigned(block.nonce));
    sink.escaped_key("miner_tx");
    sink.begin_object("");
    transaction_members(&block.miner_tx, Some(hashes.miner_tx), sink);
    sink.end_object();
    list("tx_hashes", &block.tx_hashes, sink, |hash, sink| sink.derived(hex(hash)));
    sink.end_object();
}

pub(super) fn transaction(transaction: &Transaction<'_>, hash: Option<Hash>, sink: &mut dyn Sink) {
    sink.begin_object("tx");
    transaction_members(transaction, hash, sink);
    sink.end_object();
}

fn transaction_members(transaction: &Transaction<'_>, hash: Option<Hash>, sink: &mut dyn Sink) {
    let prefix = &transaction.prefix;
    sink.member("hash", hash.as_ref().map_or(Scalar::Remark("? (pruned)"), |hash| hex(hash)));
    let ringct = transaction
        .ringct
        .map(|(rct_type, _)| format!(", RingCT {} ({})", rct_type as u8, rct_type.name()));
    let description = format!("version {}{}", prefix.version, ringct.unwrap_or_default());
    sink.member("type", Scalar::Remark(&description));
    if prefix.unlock_time != 0 {
        sink.member("unlock_time", Scalar::Unsigned(prefix.unlock_time));
    }
    amount("fee", fee(transaction), sink);
    match prefix.inputs[..] {
        [Input::Gen { height }] => {
            sink.member("vin", Scalar::Remark(&format!("new coins of block {height}")));
        }
        _ => list("vin", &prefix.inputs, sink, input),
    }
    list("vout", &prefix.outputs, sink, output);
    extra_fields(prefix.extra, sink);
    match transaction.bytes.len() - transaction.prunable_start {
        _ if transaction.is_pruned => sink.member("proofs", Scalar::Remark("pruned")),
        0 => {}
        size => sink.member("proofs", Scalar::Remark(&count(size, "byte"))),
    }
}

/// Version 1 states no fee: it is what the outputs leave of the inputs.
fn fee(transaction: &Transaction<'_>) -> u128 {
    if let Some((_, fee)) = transaction.ringct {
        return fee.into();
    }
    let spent = transaction.prefix.inputs.iter().map(|input| match *input {
        Input::Gen { .. } => 0,
        Input::Key { amount, .. } => u128::from(amount),
    });
    let paid = transaction.prefix.outputs.iter().map(|output| u128::from(output.amount));
    spent.sum::<u128>().saturating_sub(paid.sum())
}

fn input(input: &Input<'_>, sink: &mut dyn Sink) {
    sink.begin_object("");
    match input {
        Input::Gen { height } => sink.member("height", Scalar::Unsigned(*height)),
        Input::Key { amount: spent, key_offsets, key_image } => {
            amount("amount", (*spent).into(), sink);
            sink.member("k_image", hex(key_image));
            sink.member("ring", Scalar::Remark(&ring(key_offsets)));
        }
    }
    sink.end_object();
}

/// The size of a ring, and its members' absolute indexes, which `get_outs.bin` takes.
fn ring(key_offsets: &[u64]) -> String {
    let indexes = key_offsets.iter().scan(0, |index: &mut u128, &offset| {
        *index += u128::from(offset);
        Some(index.to_string())
    });
    format!("{}: {}", key_offsets.len(), indexes.collect::<Vec<_>>().join(", "))
}

fn output(output: &Output<'_>, sink: &mut dyn Sink) {
    sink.begin_object("");
    amount("amount", output.amount.into(), sink);
    sink.member("key", hex(output.key));
    if let Some(view_tag) = output.view_tag {
        sink.member("view_tag", hex(view_tag));
    }
    sink.end_object();
}

fn extra_fields(extra: &[u8], sink: &mut dyn Sink) {
    sink.escaped_key("extra");
    sink.begin_object("");
    for field in extra::fields(extra) {
        sink.escaped_key(field.name);
        match field.value {
            Value::Bytes(bytes) => {
                sink.derived(hex(bytes));
                annotate_if_text(bytes, sink);
            }
            Value::Padding(length) => sink.derived(Scalar::Remark(&count(length, "byte"))),
            Value::Keys(keys) => {
                sink.begin_array("");
                keys.chunks(size_of::<Hash>()).for_each(|key| sink.derived(hex(key)));
                sink.end_array();
            }
            Value::MergeMining { depth, merkle_root } => {
                sink.derived(hex(merkle_root));
                sink.annotate(format_args!("(depth {depth})"));
            }
        }
    }
    sink.end_object();
}

/// People write words into nonces and payment ids, and pad them with zeros.
fn annotate_if_text(bytes: &[u8], sink: &mut dyn Sink) {
    const MIN_TEXT_LENGTH: usize = 4;
    let length = bytes.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1);
    if let Some(text) = as_text(&bytes[..length]).filter(|text| text.len() >= MIN_TEXT_LENGTH) {
        sink.annotate(format_args!("\"{text}\""));
    }
}

/// An amount with its XMR beside it. RingCT hides amounts as 0, so those are left out.
fn amount(name: &str, atomic_units: u128, sink: &mut dyn Sink) {
    if atomic_units > 0 {
        sink.member(name, Scalar::Number(&atomic_units.to_string()));
        let (whole, fraction) =
            (atomic_units / ATOMIC_UNITS_PER_XMR, atomic_units % ATOMIC_UNITS_PER_XMR);
        let xmr = format!("{whole}.{fraction:012}");
        sink.annotate(format_args!("({} XMR)", xmr.trim_end_matches('0').trim_end_matches('.')));
    }
}

fn list<T>(name: &str, elements: &[T], sink: &mut dyn Sink, emit: impl Fn(&T, &mut dyn Sink)) {
    sink.escaped_key(name);
    sink.begin_array("");
    elements.iter().for_each(|element| emit(element, sink));
    sink.end_array();
}

fn hex(bytes: &[u8]) -> Scalar<'_> {
    Scalar::Bytes(bytes, BytesFormat::Hex)
}
