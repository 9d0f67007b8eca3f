//! Monero's own messages, kept as schema files and compiled when they are first used.

use std::sync::LazyLock;

use super::decode::DecodeOptions;
use super::schema::Schema;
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

fn compile(name: &str, text: &str) -> Schema {
    Schema::load(&SchemaFile::from_text(name, text)).expect("a test checks the built-in schemas")
}

/// Splits `:request` or `:response` off a name.
fn split_side(full_name: &str) -> (&str, Option<&str>) {
    match full_name.rsplit_once(':') {
        Some((name, side @ ("request" | "response"))) => (name, Some(side)),
        _ => (full_name, None),
    }
}

/// The definition of a `--message`: an endpoint or a command, perhaps with `:request` or
/// `:response`. It is `None` if Monero has no such message, and an error if it has no definition.
pub(super) fn find(full_name: &str) -> Option<Result<DecodeOptions<'_>>> {
    let (name, side) = split_side(full_name);
    let name = name.strip_prefix('/').unwrap_or(name);
    let name = name.strip_suffix(".bin").unwrap_or(name);
    let name = ALIASES.iter().find(|(alias, _)| *alias == name).map_or(name, |(_, name)| name);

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
    let endpoints =
        RPC.type_names().filter_map(|name| Some(format!("{}.bin", name.strip_suffix("_request")?)));
    let commands = P2P.commands.values().filter(|command| command.request.is_some());
    endpoints.chain(commands.map(|command| command.name.clone())).collect()
}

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
