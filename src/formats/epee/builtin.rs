//! Monero's own messages, kept as schema files and compiled when they are first used.

use std::sync::LazyLock;

use super::decode::DecodeOptions;
use super::schema::Schema;
use crate::diagnostic::wording::unknown_name;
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

fn compile(name: &str, text: &str) -> Schema {
    Schema::load(&SchemaFile::from_text(name, text)).expect("a test checks the built-in schemas")
}

/// The definition of a `--message`: an endpoint or a command, perhaps with `:request` or
/// `:response`.
pub(super) fn message(full_name: &str) -> Result<DecodeOptions<'static>> {
    let (name, side) = match full_name.rsplit_once(':') {
        Some((name, side @ ("request" | "response"))) => (name, Some(side)),
        _ => (full_name, None),
    };
    let name = name.strip_prefix('/').unwrap_or(name);
    let name = name.strip_suffix(".bin").unwrap_or(name);
    let name = ALIASES.iter().find(|(alias, _)| *alias == name).map_or(name, |(_, name)| name);

    if let Some(id) = RPC.find(&format!("{name}_{}", side.unwrap_or("response"))) {
        return Ok(DecodeOptions {
            definition: Some(RPC.definition(id)),
            expects_ok: side != Some("request"),
            ..DecodeOptions::default()
        });
    }
    let command = P2P.commands.values().find(|command| command.name == name);
    let command = command.ok_or_else(|| {
        unknown_name("built-in message", full_name, names().iter().map(String::as_str))
    })?;
    let id = match side {
        Some("request") => command.request,
        Some(_) => command.response,
        None => command.response.or(command.request),
    };
    let id = id.ok_or_else(|| {
        Error::usage(format!("there is no built-in definition for `{full_name}`"))
    })?;
    Ok(DecodeOptions { definition: Some(P2P.definition(id)), ..DecodeOptions::default() })
}

/// The built-in messages, as `--message` takes them.
fn names() -> Vec<String> {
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
        assert!(names().iter().all(|name| message(name).is_ok()));
    }
}
