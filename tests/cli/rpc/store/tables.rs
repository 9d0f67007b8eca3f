//! A fetch of logs asks for the registrations that they lack, and only for the logs of `--table`.

use super::contract::*;
use super::*;

/// The second list of topics in each request for logs, without `0x`. An empty one stands for all.
fn tables_asked_of(node: &Node) -> Vec<Vec<String>> {
    let ids = |request: &Request| {
        let ids = request.params[0]["topics"][1].as_array().into_iter().flatten();
        ids.map(|id| id.as_str().unwrap()[2..].to_owned()).collect()
    };
    node.requests().iter().filter(|it| it.method == "eth_getLogs").map(ids).collect()
}

/// Asserts that a fetch without `--save` reads like the chain's logs, and returns the node.
#[track_caller]
fn fetch_like_whole(chain: &Chain, options: &[&str]) -> Node {
    let (node, scratch) = (chain.serve(|_| None), Scratch::new());
    let expected = decode(&[&["store", &chain.write(&scratch)], options].concat(), "");
    assert_eq!(fetch(&node.url(), options).exits(0).json(), expected.exits(0).json());
    node
}

#[test]
fn a_late_start_gets_its_schemas_from_the_store() {
    let (node, scratch) = (Chain::sample().serve(|_| None), Scratch::new());
    let saved = scratch.path("saved.json");
    let outcome = fetch(&node.url(), &["--from-block", "16", "--block", "18", "--save", &saved]);
    let rows = assert_warns(outcome, &["partial"]);
    assert_eq!((&rows[0]["value"], &rows[0]["partial"]), (&json!({"gold": "65"}), &json!(true)));
    assert_eq!(rows[1]["value"]["name"], "Wren");
    assert_eq!(calls_of(&node), [hero_id(), position_id()].map(Call::registration));
    assert_eq!(methods_asked_of(&node)[..3], ["eth_getCode", "eth_blockNumber", "eth_getLogs"]);
    assert_eq!(decode(&["store", &saved, "--block", "18"], "").exits(0).json(), rows);
}

#[test]
fn no_registration_is_asked_for_that_is_in_the_logs_built_in_or_left_out() {
    assert_eq!(calls_of(&fetch_like_whole(&Chain::sample(), &[])), []);

    let built_in = table_id("tb", "world", "Balances");
    let node = Chain::sample().with_id_changed(&position_id(), &built_in).serve(|_| None);
    fetch(&node.url(), &["--from-block", "16"]).exits(0);
    assert_eq!(calls_of(&node), [Call::registration(hero_id())]);

    let node = Chain::sample().serve(|_| None);
    fetch(&node.url(), &["--from-block", "16", "--table", "*Position"]).succeeds_quietly();
    assert_eq!(calls_of(&node), [Call::registration(position_id())]);
}

#[test]
fn a_refused_registration_leaves_its_table_raw() {
    let node = Chain::sample().serve(|request| {
        (Call::of(request)?.key == hero_id()).then(|| Answer::error(3, "execution reverted"))
    });
    let rows = assert_warns(fetch(&node.url(), &["--from-block", "18"]), &["app__Hero"]);
    assert_eq!((&rows[0]["raw"], &rows[1]["value"]), (&json!(true), &json!({"x": 1, "y": 1})));
}

#[test]
fn a_node_without_eth_call_is_asked_once() {
    let node = Chain::sample().serve(for_calls(|| Answer::error(-32601, "method not found")));
    let rows = fetch(&node.url(), &["--from-block", "18", "--table", "app__Hero"]).exits(0).json();
    assert_eq!(rows[0]["raw"], true);
    assert_eq!(calls_of(&node).len(), 1);
    assert_eq!(tables_asked_of(&node), [[""; 0]]);
}

#[test]
fn registered_tables_narrow_the_logs() {
    let node = fetch_like_whole(&Chain::sample(), &["--table", "app__Hero"]);
    assert_eq!(tables_asked_of(&node), [[hero_id(), tables_id()]]);
    let node = fetch_like_whole(&Chain::sample(), &["--table", "app__*", "-s", CONFIG]);
    assert_eq!(tables_asked_of(&node), [[hero_id(), position_id(), tables_id()]]);
}

#[test]
fn nothing_is_narrowed_unless_every_name_has_a_registered_id_and_nothing_is_saved() {
    let scratch = Scratch::new();
    for options in [&["--table", "app__Hero", "--table", "Position"][..], &["--table", "*"]] {
        assert_eq!(tables_asked_of(&fetch_like_whole(&Chain::sample(), options)), [[""; 0]]);
    }
    let node = Chain::sample().serve(|_| None);
    fetch(&node.url(), &["--table", "app__Hero", "--save", &scratch.path("saved.json")]).exits(0);
    assert_eq!(tables_asked_of(&node), [[""; 0]]);
}

#[test]
fn a_name_that_fits_in_another_namespace_too_loses_no_table() {
    let root_hero = table_id("tb", "", "Hero");
    let chain = Chain::sample().with_id_changed(&position_id(), &root_hero);
    let node = fetch_like_whole(&chain, &["--table", "Hero"]);
    assert_eq!(tables_asked_of(&node), [[root_hero, tables_id()], [hero_id(), tables_id()]]);
}

#[test]
fn a_named_table_without_logs_is_empty_and_its_registration_is_asked_for_once() {
    let node = Chain::sample().serve(|_| None);
    let outcome = fetch(&node.url(), &["--from-block", "100", "--table", "app__Hero"]);
    assert_eq!(outcome.exits(0).json(), json!([]));
    assert_eq!(calls_of(&node), [table_id("ot", "app", "Hero"), hero_id()].map(Call::registration));
}
