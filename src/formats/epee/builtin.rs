//! Monero's own messages, kept as schema files and compiled when they are first used.

use std::sync::LazyLock;

use super::blob::BlobKind;
use super::decode::DecodeOptions;
use super::kind::Base;
use super::schema::{Definition, Schema};
use crate::diagnostic::wording::quote;
use crate::diagnostic::{Error, Result};
use crate::input::SchemaFile;

/// The Levin commands of the peer-to-peer protocol.
pub(super) static P2P: LazyLock<Schema> =
    LazyLock::new(|| compile("p2p.json", include_str!("p2p.json")));
/// The binary RPC endpoints. Each `NAME.bin` has the types `NAME_request` and `NAME_response`.
static RPC: LazyLock<Schema> = LazyLock::new(|| compile("rpc.json", include_str!("rpc.json")));

/// Other names under which monerod serves the same endpoints.
const ALIASES: [(&str, &str); 3] = [
    ("getblocks", "get_blocks"),
    ("getblocks_by_height", "get_blocks_by_height"),
    ("gethashes", "get_hashes"),
];

/// The one `.bin` endpoint that does not speak Portable Storage.
const JSON_ENDPOINT: &str = "get_transaction_pool_hashes";
pub(super) const JSON_ENDPOINT_HELP: &str = "get_transaction_pool_hashes.bin, despite its name, answers \
    in JSON with raw bytes inside a string; /get_transaction_pool_hashes gives the same in hex";

/// The fields whose strings are blocks or transactions, each after its type's name.
const BLOB_FIELDS: [(&str, &str, BlobKind); 6] = [
    ("Block", "block", BlobKind::Block),
    ("ResponseChainEntry", "first_block", BlobKind::Block),
    ("Block", "txs", BlobKind::Transaction),
    ("NewTransactions", "txs", BlobKind::Transaction),
    ("PrunedTx", "blob", BlobKind::Transaction),
    ("PoolTx", "tx_blob", BlobKind::Transaction),
];

fn compile(name: &str, text: &str) -> Schema {
    let schema = Schema::load(&SchemaFile::from_text(name, text));
    let mut schema = schema.expect("a test checks the built-in schemas");
    for (type_name, key, kind) in BLOB_FIELDS {
        let Some(id) = schema.find(type_name) else { continue };
        let fields = schema.types[id].fields.iter_mut().filter(|field| field.key == key);
        for alternative in fields.flat_map(|field| &mut field.kind.alternatives) {
            alternative.blob = (alternative.base == Base::Bytes(None)).then_some(kind);
        }
    }
    schema
}

/// Splits `:request` or `:response` off a name.
fn split_side(full_name: &str) -> (&str, Option<&str>) {
    match full_name.rsplit_once(':') {
        Some((name, side @ ("request" | "response"))) => (name, Some(side)),
        _ => (full_name, None),
    }
}

/// The name of an endpoint or a command, without a slash or `.bin`, and not as an alias.
fn canonical(name: &str) -> &str {
    let name = name.strip_prefix('/').unwrap_or(name);
    let name = name.strip_suffix(".bin").unwrap_or(name);
    ALIASES.iter().find(|(alias, _)| *alias == name).map_or(name, |(_, name)| name)
}

/// The definition of a `--message`: an endpoint or a command, perhaps with `:request` or
/// `:response`. It is `None` if Monero has no such message, and an error if it has no definition.
pub(super) fn find(full_name: &str) -> Option<Result<DecodeOptions<'_>>> {
    let (name, side) = split_side(full_name);
    let name = canonical(name);
    let options = |definition, expects_ok| DecodeOptions {
        definition: Some(definition),
        name: Some(full_name),
        expects_ok,
        ..DecodeOptions::default()
    };
    let undefined =
        || Error::usage(format!("there is no built-in definition for {}", quote(full_name)));

    if name == JSON_ENDPOINT {
        return Some(Err(undefined().help(JSON_ENDPOINT_HELP)));
    }
    if let Some(id) = RPC.find(&format!("{name}_{}", side.unwrap_or("response"))) {
        return Some(Ok(options(RPC.definition(id), side != Some("request"))));
    }
    let command = P2P.commands.values().find(|command| command.name == name)?;
    let id = match side {
        Some("request") => command.request,
        Some(_) => command.response,
        None => command.response.or(command.request),
    };
    Some(id.map(|id| options(P2P.definition(id), false)).ok_or_else(undefined))
}

/// A hint for a root field that the message `full_name` lacks, if its other side has the field.
pub(super) fn other_side_hint(full_name: &str, key: &[u8]) -> Option<String> {
    let (name, side) = split_side(full_name);
    let other_side = if side == Some("request") { "response" } else { "request" };
    let other_name = format!("{name}:{other_side}");
    find(&other_name)?.ok()?.definition?.ty().field(key)?;
    Some(format!("it is a field of the {other_side}: use --message {other_name}"))
}

/// The built-in messages, as `--message` takes them.
pub(super) fn names() -> Vec<String> {
    let commands = P2P.commands.values().filter(|command| command.request.is_some());
    endpoints().chain(commands.map(|command| command.name.clone())).collect()
}

/// The paths of the binary RPC endpoints, such as `get_outs.bin`.
pub(super) fn endpoints() -> impl Iterator<Item = String> {
    RPC.type_names().filter_map(|name| Some(format!("{}.bin", name.strip_suffix("_request")?)))
}

/// The path of the endpoint that `name` stands for, if it is one.
pub(super) fn endpoint(name: &str) -> Option<String> {
    let path = format!("{}.bin", canonical(name));
    endpoints().find(|known| *known == path)
}

/// Every request, response and notification: its name for `--message`, and its definition.
pub(super) static MESSAGES: LazyLock<Vec<(String, Definition<'static>)>> = LazyLock::new(|| {
    let mut messages = Vec::new();
    for name in names() {
        let [usual, request] = [name.clone(), format!("{name}:request")].map(|name| {
            let id = find(&name).and_then(Result::ok).and_then(|found| Some(found.definition?.id));
            let schema = if name.contains(".bin") { &*RPC } else { &*P2P };
            id.map(|id| (name, schema.definition(id)))
        });
        // A notification has one side, and needs no `:request`.
        let is_other = |(_, own): &(_, Definition<'_>)| {
            usual.as_ref().is_none_or(|(_, usual)| usual.id != own.id)
        };
        let request = request.filter(is_other);
        messages.extend(usual.into_iter().chain(request));
    }
    messages
});

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_built_in_schemas_have_no_findings() {
        for text in [include_str!("p2p.json"), include_str!("rpc.json")] {
            let findings =
                super::super::check(&SchemaFile::from_text("built-in", text), None).unwrap();
            assert_eq!(findings.into_sorted().len(), 0);
        }
        assert!(names().iter().all(|name| matches!(find(name), Some(Ok(_)))));
    }
}
